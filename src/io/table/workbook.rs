//! Excel and OpenDocument workbooks.

use std::io::Cursor;

use calamine::{Data, Dimensions, Range, Reader, Sheets};

use super::Grid;
use super::choice::Table;
use super::{headings, panics};
use crate::graph::number_text;
use crate::io::draft::Draft;
use crate::io::formats::chosen_part;
use crate::io::limits;
use crate::io::report::quoted;
use crate::{Error, Result};

/// A grid for every sheet that has cells, or for the one that the user chose.
pub(in crate::io) fn read_workbook(bytes: &[u8], draft: &mut Draft) -> Result<Vec<Grid>> {
    limits::check_size(unpacked_size(bytes), bytes.len() as u64)?;
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::input(format!("this is not a readable workbook ({cause}); if it is a zip archive, unpack it first"))
    };
    let chosen = draft.options.sheet.as_deref();
    let read = || -> Result<Vec<Grid>> {
        let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
        let mut names = book.sheet_names();
        if chosen.is_some() {
            names = vec![names.swap_remove(chosen_part("sheet", chosen, &names)?)];
        }
        let mut grids = Vec::new();
        for name in names {
            let mut range = book.worksheet_range(&name).map_err(|error| damaged(&error))?;
            // Finding the merged cells takes a second pass over the sheet.
            if !draft.options.as_first_release() && range.cells().any(|cell| *cell.2 == Data::Empty) {
                let merged = match &mut book {
                    Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(&name).map_err(|error| damaged(&error))?,
                    Sheets::Xls(book) => book.merge_cells_by_sheet_name(&name).map_err(|error| damaged(&error))?,
                    _ => Vec::new(),
                };
                fill_down(&mut range, &merged);
            }
            let first_line = range.start().map_or(1, |start| start.0 as usize + 1);
            let mut grid = Grid { part: Some(name), medium: "workbook", ..Grid::default() };
            for (line, row) in (first_line..).zip(range.rows()) {
                if line > draft.options.skip_lines.unwrap_or(0) {
                    grid.push_row(line, &row.iter().map(text).collect::<Vec<_>>());
                }
            }
            grids.extend((grid.rows() > 0).then_some(grid));
        }
        if grids.is_empty() { Err(Error::input("the workbook is empty")) } else { Ok(grids) }
    };
    panics::caught(read).unwrap_or_else(|| Err(damaged(&"it is damaged")))
}

/// Repeats each merged cell in all its rows. One that spans columns is a title, and stays in the first.
fn fill_down(range: &mut Range<Data>, merged: &[Dimensions]) {
    let (last_row, mut left) = (range.end().map_or(0, |end| end.0), range.height() * range.width());
    for &Dimensions { start, end } in merged.iter().filter(|cell| cell.start.1 == cell.end.1) {
        let Some(value) = range.get_value(start).cloned() else { continue };
        // Only a damaged file has merged cells that overlap.
        for row in (start.0..=end.0.min(last_row)).skip(1).take(left) {
            range.set_value((row, start.1), value.clone());
            left -= 1;
        }
    }
}

/// The sizes that a zip archive's directory gives for its files, summed.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let start =
        memchr::memmem::rfind(bytes, b"PK\x05\x06").and_then(|end| number(end + 16)).unwrap_or(u32::MAX) as usize;
    let entries = memchr::memmem::find_iter(bytes.get(start..).unwrap_or_default(), b"PK\x01\x02");
    entries.filter_map(|entry| number(start + entry + 24)).map(u64::from).sum()
}

fn text(cell: &Data) -> String {
    match cell {
        Data::Empty | Data::Error(_) => String::new(),
        Data::Float(value) => number_text(*value),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            match (hour, minute, second, milli) {
                (0, 0, 0, 0) => format!("{year:04}-{month:02}-{day:02}"),
                _ => format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}"),
            }
        }
        other => other.to_string().trim().to_owned(),
    }
}

/// Keeps of each workbook its clearest sheet of edges and its clearest sheet of nodes; the rest are notes or extracts.
pub(super) fn choose_sheets(tables: &mut Vec<Table>, draft: &mut Draft) {
    let clarity = |grid: &Grid| {
        let name = grid.part.as_deref().unwrap_or_default().to_lowercase();
        let named = ["node", "vert", "edge", "link", "element", "connection"].iter().any(|word| name.contains(word));
        let keys = grid.keys();
        2 * u8::from(named)
            + u8::from(headings::named_ends(&keys).is_some() || keys.iter().any(|key| headings::is_id(key)))
    };
    let is_nodes = |at: usize| tables[at].roles.lists_nodes();
    // Under any names, a sheet of edges belongs if it plainly is one, and a sheet of nodes if edges use its ids.
    let belongs = |at: usize| match is_nodes(at) {
        _ if draft.options.as_first_release() => false,
        true => tables.iter().any(|other| names_rows_of(other, &tables[at].grid)),
        false => {
            tables[at].is_sure()
                || tables.iter().any(|other| other.roles.lists_nodes() && names_rows_of(&tables[at], &other.grid))
        }
    };
    let is_asked =
        |at: usize| !is_nodes(at) && tables[at].readings.is_empty() && super::flags::ask_for_links(draft.options);
    let rank = |at: usize| {
        let (grid, is_new) = (&tables[at].grid, !draft.options.as_first_release());
        let evidence = if is_new && is_asked(at) { 8 } else { u8::from(belongs(at)) };
        (clarity(grid) + evidence, grid.columns.len() > 1, std::cmp::Reverse(at))
    };
    let ranks: Vec<_> = (0..tables.len()).map(rank).collect();
    let keep = |at: usize| {
        let mut siblings =
            (0..tables.len()).filter(|&other| other != at && tables[other].grid.file == tables[at].grid.file);
        let outranks = |other: usize| ranks[other] > ranks[at] && (is_nodes(other) == is_nodes(at) || ranks[at].0 == 0);
        tables[at].is_saved || !siblings.any(outranks)
    };
    let mut kept = (0..tables.len()).map(keep).collect::<Vec<_>>().into_iter();
    draft.report.file = None;
    tables.retain(|Table { grid, .. }| {
        let keep = kept.next().unwrap_or(true);
        if !keep {
            let name = quoted(grid.part.as_deref().unwrap_or_default());
            draft.report.warn(format!("the sheet {name} was left out; --sheet reads it"));
        }
        keep
    });
}

/// Whether most of a table's first sources are in one of the first columns of `nodes`.
fn names_rows_of(edges: &Table, nodes: &Grid) -> bool {
    let Some(source) = edges.roles.source.filter(|_| edges.grid.rows() > 0) else { return false };
    let sources: hashbrown::HashSet<&str> = edges.grid.columns[source].texts().take(100).collect();
    let found = |cells: &crate::io::cells::Cells| cells.texts().filter(|id| sources.contains(id)).count();
    nodes.columns.iter().take(3).any(|cells| found(cells) * 2 > sources.len())
}
