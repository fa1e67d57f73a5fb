//! Values that change with time, as Gephi writes them in a table: `<[2010, 5]; [2011, 1]>` or `<[1, 4, red]>`.

use crate::graph::TimeSpan;
use crate::io::cells::{Cells, plain};
use crate::io::draft::Draft;
use crate::io::literals::time;
use crate::io::time_columns;

/// Gives each such value its own entry and spell.
pub(super) fn take_spells(draft: &mut Draft) {
    if draft.options.as_first_release() {
        return;
    }
    let is_flagged = |key: &str| draft.options.time.iter().any(|name| plain(name) == key);
    for cells in draft.nodes.columns.iter_mut().chain(&mut draft.edges.columns) {
        let key = plain(&cells.name);
        if !time_columns::names_time(&key)
            && !is_flagged(&key)
            && cells.spells.is_empty()
            && let Some((changing, dates)) = spread(cells)
        {
            *cells = changing;
            draft.builder.dates |= dates;
        }
    }
}

/// Also says whether the times are dates.
fn spread(cells: &Cells) -> Option<(Cells, bool)> {
    let (mut changing, mut dates) = (Cells::named(&*cells.name), false);
    for (row, text) in cells.iter().filter(|cell| cell.1 != "<empty>") {
        for group in unquoted_split(text.strip_prefix('<')?.strip_suffix('>')?, ';') {
            let inside = group.strip_prefix(['[', '('])?.strip_suffix([']', ')'])?;
            let mut time = |text: &str| time::number_or_date(text).inspect(|time| dates |= time.1).map(|time| time.0);
            let (spell, value) = match unquoted_split(inside, ',').collect::<Vec<_>>()[..] {
                [at, value] => (TimeSpan::instant(time(at)?), value),
                [start, end, value] => (TimeSpan { start: time(start)?, end: time(end)? }, value),
                _ => return None,
            };
            changing.push_during(row, value.trim_matches('"'), spell);
        }
    }
    (changing.len() > 0).then_some((changing, dates))
}

fn unquoted_split(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let splits = move |letter: char| {
        quoted ^= letter == '"';
        letter == mark && !quoted
    };
    text.split(splits).map(str::trim)
}
