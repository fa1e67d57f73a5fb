//! Web of Science's plain text: a field starts with two letters, goes on in indented lines, and `ER` ends a record.

use super::Grid;
use crate::io::cells::CellTable;

/// The fields that have an item on each line. The others are one text that wraps.
const LISTS: [&str; 6] = ["AU", "AF", "BE", "CA", "CR", "C1"];

/// The same table as its tab-separated export gives, if the text is of this kind.
pub(super) fn read(text: &str) -> Option<Grid> {
    let mut top = text.lines().filter(|line| !line.trim().is_empty());
    if !top.next()?.starts_with("FN ") || !top.next()?.starts_with("VR ") {
        return None;
    }
    let (mut sheet, mut lines, mut fields) = (CellTable::default(), Vec::new(), Vec::<(&str, String)>::new());
    for (line, text) in (1..).zip(text.lines().chain(["ER"])) {
        let Some((tag, value)) = text.split_at_checked(2).map(|(tag, value)| (tag, value.trim())) else { continue };
        match (tag, fields.last_mut()) {
            ("FN" | "VR" | "EF", _) | ("ER" | "  ", None) => {}
            ("ER", Some(_)) => {
                fields.drain(..).for_each(|(tag, value)| sheet.set(tag, lines.len(), &value));
                lines.push(line);
            }
            ("  ", Some((tag, field))) => field.extend([if LISTS.contains(tag) { "; " } else { " " }, value]),
            _ => fields.push((tag, value.into())),
        }
    }
    Some(Grid { medium: "Web of Science", ..Grid::of_records(sheet.columns, lines) })
}
