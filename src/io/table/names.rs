//! Several names in one cell, and the parts of a path.

use crate::io::literals;

/// What may separate names, the least likely to be part of one first. Two are from lists in Python and JSON.
const SEPARATORS: [&str; 12] = ["', '", "\", \"", ";", "；", "|", "\n", "、", "，", " and ", ",", " & ", " / "];
const PATH_SEPARATORS: [&str; 8] = ["/", "\\", "::", ">", "|", ";", ".", ":"];
/// What bibliographies write where they have no name.
const NOBODY: [&str; 4] = ["et al.", "et al", "No author name available", "Anonymous"];

/// What separates the names in these cells, if any has several.
pub(super) fn separator<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<&'static str> {
    let count = |mark: &str| cells.clone().filter(|cell| cell.contains(mark)).count();
    // BibTeX has "Ash, A. and Birch, B.", but "Ash, Birch, Elm and Fir" is a list with commas.
    let joins_names = || cells.clone().flat_map(|cell| cell.split(" and ")).all(|name| name.matches(',').count() < 2);
    let counts = SEPARATORS.map(count);
    let most = counts.iter().copied().max().filter(|&most| most > 0)?;
    let fits = |&(mark, count): &(&str, usize)| match mark {
        " and " => count * 3 >= most && joins_names(),
        _ => count * 10 >= most,
    };
    SEPARATORS.into_iter().zip(counts).find(fits).map(|found| found.0)
}

/// Like [`separator`], for cells that the user says are lists. Spaces separate tags and numbers.
pub(super) fn separator_of_lists<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> &'static str {
    let is_tag = |word: &str| word.starts_with(['#', '@']) || word.bytes().all(|byte| byte.is_ascii_digit());
    let otherwise = || match cells.clone().all(|cell| cell.split(' ').all(is_tag)) {
        true => " ",
        false => ["/", "+"].into_iter().find(|mark| cells.clone().any(|cell| cell.contains(mark))).unwrap_or(";"),
    };
    separator(cells.clone()).unwrap_or_else(otherwise)
}

/// Whether a separator is seldom anything else.
pub(super) fn is_telling(separator: &str) -> bool {
    SEPARATORS[..7].contains(&separator) && separator != "\n"
}

/// The names in a cell, in order. With an empty separator there is but one.
pub(super) fn names<'a>(cell: &'a str, separator: &str) -> Vec<&'a str> {
    let bracketed = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|rest| !rest.contains(']'));
    let list = bracketed.unwrap_or(cell);
    let is_initials = |part: &str| {
        part.ends_with('.') && (part == "Jr." || part.chars().all(|c| c.is_uppercase() || ".- ".contains(c)))
    };
    let (mut spans, mut start) = (Vec::<std::ops::Range<usize>>::new(), 0);
    for part in list.splitn(if separator.is_empty() { 1 } else { usize::MAX }, separator) {
        match spans.last_mut() {
            Some(last) if separator == "," && is_initials(part.trim()) && !list[last.clone()].ends_with('.') => {
                last.end = start + part.len();
            }
            _ => spans.push(start..start + part.len()),
        }
        start += part.len() + separator.len();
    }
    let name = |span| match bracketed {
        Some(_) => str::trim(&list[span]).trim_matches(['\'', '"']),
        None => str::trim(&list[span]),
    };
    let is_name = |name: &&str| !name.is_empty() && !NOBODY.contains(name);
    let is_blank = literals::NO_NODE.contains(&cell);
    spans.into_iter().map(name).filter(|name| is_name(name) && !is_blank).collect()
}

/// What separates the parts of these paths, if most have several.
pub(super) fn path_separator<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<&'static str> {
    let counts = PATH_SEPARATORS.map(|mark| cells.clone().filter(|cell| cell.contains(mark)).count());
    let most = counts.iter().copied().max().filter(|&most| most > 0)?;
    // Every file's name has a dot, and only those in folders have a slash.
    PATH_SEPARATORS.into_iter().zip(counts).find(|found| found.1 * 4 >= most).map(|found| found.0)
}

/// The parts of a path, from the top down.
pub(super) fn parts<'a>(path: &'a str, separator: &'a str) -> impl Iterator<Item = &'a str> {
    path.splitn(if separator.is_empty() { 1 } else { usize::MAX }, separator)
        .map(str::trim)
        .filter(|part| !part.is_empty())
}
