//! Excel and OpenDocument workbooks.

use std::io::Cursor;

use calamine::{Data, Reader};

use super::Grid;
use super::roles::{self, Shape};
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
            let range = book.worksheet_range(&name).map_err(|error| damaged(&error))?;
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
    // The library can panic on a damaged file.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read)).unwrap_or_else(|_| Err(damaged(&"it is damaged")))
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
pub(super) fn choose_sheets(tables: &mut Vec<(Shape, Grid)>, draft: &mut Draft) {
    let clarity = |grid: &Grid| {
        let name = grid.part.as_deref().unwrap_or_default().to_lowercase();
        let named = ["node", "vert", "edge", "link", "element", "connection"].iter().any(|word| name.contains(word));
        let keys = grid.keys();
        2 * u8::from(named) + u8::from(roles::named_ends(&keys).is_some() || keys.iter().any(|key| roles::is_id(key)))
    };
    let rank = |at: usize| (clarity(&tables[at].1), tables[at].1.columns.len() > 1, std::cmp::Reverse(at));
    let is_nodes = |at: usize| matches!(tables[at].0, Shape::Nodes);
    let keep = |at: usize| {
        let mut siblings = (0..tables.len()).filter(|&other| other != at && tables[other].1.file == tables[at].1.file);
        let outranks = |other: usize| rank(other) > rank(at) && (is_nodes(other) == is_nodes(at) || rank(at).0 == 0);
        !siblings.any(outranks)
    };
    let mut kept = (0..tables.len()).map(keep).collect::<Vec<_>>().into_iter();
    draft.report.file = None;
    tables.retain(|(_, grid)| {
        let keep = kept.next().unwrap_or(true);
        if !keep {
            let name = quoted(grid.part.as_deref().unwrap_or_default());
            draft.report.warn(format!("the sheet {name} was left out; --sheet reads it"));
        }
        keep
    });
}
