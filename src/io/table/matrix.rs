//! Adjacency matrices, with or without labels, square or two-mode.

use hashbrown::{HashMap, HashSet};

use super::header::{counts_on, is_number};
use super::{Grid, headings, matrix_labels};
use crate::io::Direction;
use crate::io::cells::Cells;
use crate::io::draft::Draft;
use crate::io::finish::unique_id;
use crate::io::literals::{self, time};
use crate::io::report::quoted;
use crate::{Error, Result};

/// Where a matrix's labels are.
struct Layout<'a> {
    /// The labels above the columns of numbers.
    header: Option<Vec<&'a str>>,
    /// Whether the first column labels the rows.
    row_labels: bool,
}

impl<'a> Layout<'a> {
    /// Like [`of`](Self::of), but numbers that are no ties may label the rows or the columns.
    fn with_numbered_rows(grid: &'a Grid) -> Self {
        let (layout, first) = (Self::of(grid), &grid.columns[0]);
        if layout.header.is_none() && counts_on(grid) {
            return Self { header: Some(grid.row(0)[1..].to_vec()), row_labels: true };
        } else if layout
            .header
            .as_ref()
            .is_some_and(|above| above.len() > 2 && above.iter().all(|text| tie(text).is_some() && is_number(text)))
        {
            // One row more than columns is then no sign of labels.
            return Self { header: None, ..layout };
        }
        let (rows, columns) = layout.size(grid);
        let are_labels = || first.texts().skip(1).any(|text| tie(text).is_none()) && first.is_unique(grid.rows());
        match layout.header {
            Some(above) if !layout.row_labels && rows != columns && are_labels() => {
                Self { header: Some(above[1..].to_vec()), row_labels: true }
            }
            _ => layout,
        }
    }

    fn of(grid: &'a Grid) -> Self {
        let mut first = grid.row(0);
        let side = || grid.columns[0].iter().filter(|cell| cell.0 > 0).map(|cell| cell.1);
        // R writes no corner above the row labels.
        if first.last() == Some(&"") && side().eq(first[..first.len() - 1].iter().copied()) {
            first.rotate_right(1);
        }
        let (labels, above): (HashSet<&str>, HashSet<&str>) =
            (side().take(first.len()).collect(), first[1..].iter().copied().collect());
        let mirrored = labels == above && labels.len() + 1 == first.len() && labels.len() + 1 == grid.rows();
        let row_labels = first[0].is_empty()
            || (mirrored && (labels.len() > 2 || !is_number(first[0])))
            || !side().take(200).all(is_number);
        let header = first[0].is_empty()
            || (mirrored && row_labels)
            || !first[1..].iter().all(|text| is_number(text) || text.is_empty())
            || (!row_labels && grid.rows() == first.len() + 1);
        // A header in other capitals still names the rows.
        let spelled: HashMap<String, &str> =
            labels.iter().map(|label| (label.to_lowercase(), *label)).filter(|_| labels.is_disjoint(&above)).collect();
        let as_in_rows = |label: &&'a str| {
            if spelled.len() == labels.len() {
                spelled.get(&label.to_lowercase()).copied().unwrap_or(label)
            } else {
                label
            }
        };
        Self { header: header.then(|| first[usize::from(row_labels)..].iter().map(as_in_rows).collect()), row_labels }
    }

    /// Each cell's row, column and text.
    fn cells(&self, grid: &'a Grid) -> impl Iterator<Item = (usize, usize, &'a str)> + use<'a> {
        let top = usize::from(self.header.is_some());
        let columns = grid.columns[usize::from(self.row_labels)..].iter().enumerate();
        let cells = columns.flat_map(|(at, cells)| cells.iter().map(move |(row, text)| (row, at, text)));
        cells
            .filter(move |cell| cell.0 >= top && !literals::is_missing(cell.2))
            .map(move |(row, at, text)| (row - top, at, text))
    }

    fn size(&self, grid: &Grid) -> (usize, usize) {
        (grid.rows() - usize::from(self.header.is_some()), grid.columns.len() - usize::from(self.row_labels))
    }

    fn side(&self, grid: &'a Grid) -> Option<Vec<&'a str>> {
        let labels = grid.columns[0].by_row().take(grid.rows()).skip(usize::from(self.header.is_some()));
        self.row_labels.then(|| labels.collect())
    }
}

fn is_zero(text: &str) -> bool {
    text.bytes().all(|byte| b"0.,-+eE ".contains(&byte))
}

/// Yes and no on attendance sheets.
const ANSWERS: [&[&str]; 2] = [
    &["y", "t", "p", "j", "present", "ja", "oui", "si", "sí", "sì", "sim", "tak", "да", "是", "有"],
    &["n", "f", "a", "absent", "nein", "nee", "nej", "non", "não", "nie", "нет", "否", "无"],
];

/// Whether a cell says that there is a tie, or that there is none, without a weight.
fn tie(text: &str) -> Option<bool> {
    match text {
        "1" | "1.0" | "x" | "X" | "×" | "✓" | "✔" | "✗" | "•" | "●" | "*" | "○" | "+" => Some(true),
        "0" | "0.0" => Some(false),
        _ if text.len() > 8 => literals::boolean(text),
        _ => literals::boolean(text).or_else(|| {
            let word = text.to_lowercase();
            [true, false]
                .into_iter()
                .zip(ANSWERS)
                .find(|(_, words)| words.contains(&word.as_str()))
                .map(|found| found.0)
        }),
    }
}

/// What makes a table look like a matrix.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Signs {
    #[default]
    None,
    /// A square with the same nodes above and beside it, or one that only a matrix would be.
    SameLabels,
    /// Nothing but 0 and 1.
    BareTies,
    /// Nothing but small whole numbers, many of them 0.
    BareCounts,
    /// Labelled rows of crosses and blanks.
    Marks,
    /// Labelled rows of 0 and 1 under dates.
    TiesByDate,
    /// Labelled rows of 0 and 1, or of yes and no.
    Ties,
    /// Labelled rows of small whole numbers, many of them 0.
    Counts,
}

pub(super) fn signs(grid: &Grid, as_first_release: bool) -> Signs {
    if is_matrix(grid) {
        return Signs::SameLabels;
    } else if as_first_release || grid.columns.len() < 3 || grid.rows() < 3 || headings::names_both_ends(&grid.row(0)) {
        return Signs::None;
    }
    if grid.rows() > 3 && !describing_columns(grid).is_empty() && grid.columns[0].is_unique(grid.columns[0].len()) {
        return Signs::Ties;
    }
    // The corner at the bottom right is inside any matrix, whatever its labels.
    let corner =
        || grid.columns[1..].iter().take(60).flat_map(|cells| cells.iter().skip_while(|cell| cell.0 == 0).take(60));
    let corner = || corner().map(|cell| cell.1).filter(|text| !literals::is_missing(text));
    if !corner().all(|text| tie(text).is_some() || is_number(text)) || corner().next().is_none() {
        return Signs::None;
    }
    let layout = Layout::with_numbered_rows(grid);
    let (rows, columns) = layout.size(grid);
    if let Some((above, side)) =
        layout.header.as_ref().filter(|_| rows == columns).and_then(|above| Some((above, layout.side(grid)?)))
        && matrix_labels::rows_of(above, &side, || is_of_one_kind(grid, &layout)).is_some()
    {
        return Signs::SameLabels;
    }
    let are_ties = layout.cells(grid).all(|cell| tie(cell.2).is_some());
    let are_counts = || {
        let zeros = corner().filter(|text| is_zero(text)).count();
        zeros * 10 >= corner().count() * 3
            && columns > 3
            && layout.cells(grid).all(|cell| cell.2.parse::<u16>().is_ok())
    };
    match (&layout.header, layout.row_labels) {
        (None, false) if are_ties => Signs::BareTies,
        (None, false) if grid.columns[..2].iter().all(has_many_zeros) && are_counts() => Signs::BareCounts,
        (Some(above), true) if grid.columns[0].is_unique(grid.columns[0].len()) => {
            let is_cross = |text: &str| text.eq_ignore_ascii_case("x") || !text.contains(char::is_alphanumeric);
            let is_date = |label: &&str| time::number_or_date(label).is_some_and(|time| time.1);
            match are_ties {
                true if columns > 2 && corner().all(is_cross) => Signs::Marks,
                true if above.iter().all(is_date) => Signs::TiesByDate,
                true => Signs::Ties,
                false if !is_number(grid.columns[0].get(1)) && are_counts() => Signs::Counts,
                false => Signs::None,
            }
        }
        _ => Signs::None,
    }
}

/// In a labelled matrix of ties, the few columns that say something else of a row, such as its class or its total.
fn describing_columns(grid: &Grid) -> Vec<usize> {
    const ROWS: usize = 60;
    let body = |at: usize| grid.columns[at].iter().skip_while(|cell| cell.0 == 0).take_while(|cell| cell.0 <= ROWS);
    let holds_ties = |&at: &usize| body(at).all(|cell| tie(cell.1).is_some() || literals::is_missing(cell.1));
    let (ties, others): (Vec<usize>, Vec<usize>) = (1..grid.columns.len()).partition(holds_ties);
    let count = |row: usize| ties.iter().filter(|&&at| tie(grid.columns[at].get(row)) == Some(true)).count();
    let describes = |&at: &usize| {
        let is_word = |cell: (usize, &str)| !is_number(cell.1) && tie(cell.1).is_none();
        let is_total = || body(at).all(|(row, text)| text.parse() == Ok(count(row)));
        grid.columns[at].get(0).contains(char::is_alphabetic)
            && (body(at).all(is_word) && body(at).count() > 1 || is_total())
    };
    let is_tied = |at: &&usize| body(**at).next().is_some();
    let are_few = ties.iter().filter(is_tied).count() >= (2 * others.len()).max(4);
    if are_few && others.iter().all(describes) { others } else { Vec::new() }
}

/// A list of edges may begin with many from node 0, but does not go on so.
fn has_many_zeros(cells: &Cells) -> bool {
    cells.sample(100).filter(|text| is_zero(text)).count() * 4 >= cells.sample(100).count()
        && !cells.texts().is_sorted()
}

/// Whether a labelled square has nothing on its diagonal, and is symmetric or only numbers its columns.
fn is_of_one_kind(grid: &Grid, layout: &Layout) -> bool {
    let at = |row: usize, column: usize| grid.columns[column + 1].get(row + 1);
    let is_place = |(place, label): (usize, &&str)| label.trim_start_matches(['V', 'X']).parse() == Ok(place);
    let are_numbered = layout.header.as_ref().is_some_and(|above| (1..).zip(above).all(is_place));
    let fits =
        |(row, column, text)| if row == column { is_zero(text) } else { are_numbered || at(column, row) == text };
    layout.size(grid).0 > 3 && layout.cells(grid).all(fits)
}

fn is_matrix(grid: &Grid) -> bool {
    if grid.columns.len() < 3 || grid.rows() < 3 || headings::names_both_ends(&grid.row(0)) {
        return false;
    }
    let layout = Layout::of(grid);
    let (rows, columns) = layout.size(grid);
    let blank_corner = layout.header.is_some() && grid.columns[0].get(0).is_empty();
    if (rows != columns && !blank_corner) || !layout.cells(grid).all(|cell| is_number(cell.2)) {
        return false;
    }
    let binary = || layout.cells(grid).all(|cell| is_zero(cell.2) || cell.2 == "1");
    match (&layout.header, layout.side(grid)) {
        (Some(above), Some(side)) if side.iter().all(|label| above.contains(label)) && rows == columns => true,
        (Some(_), Some(side)) => blank_corner && binary() && !side.into_iter().all(is_number),
        _ => {
            let at = |row: usize, column: usize| {
                grid.columns[column + usize::from(layout.row_labels)].get(row + usize::from(layout.header.is_some()))
            };
            let symmetric = || layout.cells(grid).all(|(row, column, text)| at(column, row) == text);
            binary() || (0..rows).all(|row| is_zero(at(row, row))) || (rows > 3 && symmetric())
        }
    }
}

/// Whether the row under the labels of a square matrix has no label of its own and no number.
pub(super) fn has_units(grid: &Grid) -> bool {
    let is_units = grid.rows() == grid.columns.len() + 1
        && grid.columns[0].get(1).is_empty()
        && !grid.row(1).into_iter().any(is_number);
    is_units && labels_its_rows_above(grid, 2)
}

/// Whether a table that is no matrix looks like one, as a matrix does with a word in a cell or a column of remarks.
pub(super) fn is_nearly_matrix(grid: &Grid) -> bool {
    let body = || grid.columns[1..].iter().flat_map(|cells| cells.iter()).filter(|cell| cell.0 > 0);
    (4..=grid.columns.len()).contains(&grid.rows())
        && labels_its_rows_above(grid, 1)
        && 2 * body().filter(|cell| is_number(cell.1)).count() > body().count()
}

/// Whether each row from `first` on starts with another of the words in the top row.
fn labels_its_rows_above(grid: &Grid, first: usize) -> bool {
    let mut above: HashSet<&str> = grid.row(0).into_iter().skip(1).filter(|text| !is_number(text)).collect();
    (first..grid.rows()).all(|row| above.remove(grid.columns[0].get(row)))
}

/// Puts the names of records' fields back above them.
fn with_first_row(grid: Grid) -> Grid {
    let mut whole = Grid::default();
    whole.push_row(1, &grid.names());
    (0..grid.rows()).for_each(|row| whole.push_row(grid.lines[row] as usize, &grid.row(row)));
    whole
}

pub(super) fn add(grid: Grid, two_mode: bool, draft: &mut Draft) -> Result<()> {
    let is_new = !draft.options.as_first_release();
    let mut grid = if grid.named && is_new { with_first_row(grid) } else { grid };
    let describing = if is_new { describing_columns(&grid) } else { Vec::new() };
    let mut described: Vec<Cells> = describing.into_iter().rev().map(|at| grid.columns.remove(at)).collect();
    let grid = &grid;
    if grid.columns.len() < 2 {
        return Err(Error::input("a matrix needs at least two columns"));
    }
    let layout = if is_new { Layout::with_numbered_rows(grid) } else { Layout::of(grid) };
    let (rows, columns) = layout.size(grid);
    let numbers = |range: std::ops::Range<usize>| range.map(|number| (number + 1).to_string()).collect::<Vec<_>>();
    let owned = |labels: Vec<&str>| labels.into_iter().map(str::to_owned).collect::<Vec<_>>();
    let (side, above) = match (layout.side(grid).map(owned), layout.header.clone().map(owned)) {
        (Some(side), Some(above)) if is_new && !two_mode => {
            let above = matrix_labels::as_in_rows(above, &side, || is_of_one_kind(grid, &layout), &mut draft.report);
            (side, above)
        }
        (Some(side), Some(above)) => (side, above),
        (Some(labels), None) | (None, Some(labels)) if rows == columns => (labels.clone(), labels),
        (None, None) if rows == columns && !two_mode => (numbers(0..rows), numbers(0..rows)),
        (side, above) => {
            (side.unwrap_or_else(|| numbers(0..rows)), above.unwrap_or_else(|| numbers(rows..rows + columns)))
        }
    };
    let known: HashSet<&String> = side.iter().collect();
    let is_asked = two_mode || draft.options.shape.is_some();
    let two_mode = two_mode || above.iter().filter(|label| known.contains(label)).count() * 2 <= rows.min(columns);
    let sources: Vec<usize> = side.iter().map(|label| draft.node(label)).collect();
    while let Some(cells) = described.pop() {
        let top = grid.rows() - rows;
        cells
            .iter()
            .filter(|cell| cell.0 >= top)
            .for_each(|(row, text)| draft.nodes.set(cells.get(0), sources[row - top], text));
    }
    let mut target =
        |label: &String| if two_mode { draft.node(&unique_id(draft.ids(), label)) } else { draft.node(label) };
    let targets: Vec<usize> = above.iter().map(&mut target).collect();
    if two_mode {
        let guess = "rows and columns have different labels, so they are two kinds of node; --shape changes that";
        if is_asked {
            draft.report.note("rows and columns are two kinds of node")
        } else {
            draft.report.warn(guess)
        }
        sources.iter().for_each(|&node| draft.nodes.set("mode", node, "row"));
        targets.iter().for_each(|&node| draft.nodes.set("mode", node, "column"));
    }
    let mut links = Vec::new();
    let is_diagonal = |row: usize, column: usize| sources[row] == targets[column];
    let only_ties =
        is_new && layout.cells(grid).all(|(row, column, text)| is_diagonal(row, column) || tie(text).is_some());
    let marked = layout.cells(grid).filter(|&(row, column, text)| is_diagonal(row, column) && !is_number(text)).count();
    // A cross on the diagonal strikes the cell out, unless crosses are ties and only some of those cells have one.
    let strikes_diagonal = is_new && (!only_ties || marked == rows || layout.cells(grid).any(|cell| is_number(cell.2)));
    for (row, column, text) in layout.cells(grid) {
        if strikes_diagonal && is_diagonal(row, column) && !is_number(text) {
            continue;
        }
        let text = tie(text).filter(|_| only_ties).map_or(text, |tie| if tie { "1" } else { "0" });
        if is_zero(text) {
            continue;
        } else if !is_number(text) {
            let line = grid.lines[row + usize::from(layout.header.is_some())];
            return Err(Error::input(format!("{} in the matrix is not a number", quoted(text))).at_line(line as usize));
        }
        links.push((sources[row], targets[column], text));
    }
    links.sort_by_key(|link| (link.0, link.1));
    let weights: HashMap<_, _> = links.iter().map(|&(source, target, text)| ((source, target), text)).collect();
    let mirrored = |&(source, target, text): &(usize, usize, &str)| weights.get(&(target, source)) == Some(&text);
    let symmetric = !two_mode && draft.options.direction != Some(Direction::Directed) && links.iter().all(mirrored);
    if symmetric {
        draft.report.note("the matrix is symmetric, so each pair is one undirected edge; --direction changes that");
    }
    draft.directed = Some(!symmetric && !two_mode);
    for (source, target, text) in links.into_iter().filter(|link| !symmetric || link.0 <= link.1) {
        let edge = draft.edge(source, target)?;
        draft.edges.set("weight", edge, text);
    }
    Ok(())
}
