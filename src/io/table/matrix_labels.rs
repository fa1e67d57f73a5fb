//! Matches the labels above a square matrix with those beside it.

use hashbrown::HashMap;

use crate::io::Report;
use crate::io::cells::plain;
use crate::io::report::quoted;

/// The row that each column stands for, and whether its label says so; none if they are other things.
pub(super) fn rows_of(
    above: &[impl AsRef<str>],
    side: &[impl AsRef<str>],
    is_of_one_kind: impl Fn() -> bool,
) -> Option<Vec<(usize, bool)>> {
    if above.len() != side.len() {
        return None;
    }
    let side = || side.iter().map(AsRef::as_ref).zip(0..);
    let exact: HashMap<&str, usize> = side().collect();
    let loose: HashMap<String, usize> = side().map(|(label, row)| (plain(label), row)).collect();
    // R writes V1 above the row 1, X101 above 101, and Ann.Lee above Ann Lee.
    let find = |label: &str| {
        let loosely = |label: &str| loose.get(&plain(label)).filter(|_| loose.len() == exact.len());
        exact.get(label).or_else(|| loosely(label)).or_else(|| loosely(label.strip_prefix(['V', 'X'])?)).copied()
    };
    let found: Vec<Option<usize>> = above.iter().map(|label| find(label.as_ref())).collect();
    let mut is_taken = vec![false; found.len()];
    let count = found.iter().flatten().filter(|&&row| !std::mem::replace(&mut is_taken[row], true)).count();
    let by_place = |(column, row): (usize, &Option<usize>)| match row {
        Some(row) => Some((*row, true)),
        None => (!is_taken[column]).then_some((column, false)),
    };
    let enough = count * 2 > found.len() || (count == 0 && is_of_one_kind());
    found.iter().enumerate().map(by_place).collect::<Option<_>>().filter(|_| enough)
}

/// The labels above the columns, spelled as their rows are if they have any.
pub(super) fn as_in_rows(
    above: Vec<String>,
    side: &[String],
    is_of_one_kind: impl Fn() -> bool,
    report: &mut Report,
) -> Vec<String> {
    let Some(rows) = rows_of(&above, side, is_of_one_kind) else { return above };
    for (label, &(row, _)) in above.iter().zip(&rows).filter(|(_, found)| !found.1) {
        let what =
            "columns were taken for the row in their place, though their labels differ; --two-mode keeps them apart";
        report.warn_case(what, || format!("{} as {}", quoted(label), quoted(&side[row])));
    }
    rows.into_iter().map(|(row, _)| side[row].clone()).collect()
}
