//! Edges as people type them: `A -> B`.

use super::Grid;
use crate::io::cells::Cells;
use crate::io::draft::Draft;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Forward,
    Back,
    Both,
}

/// Those that contain others come first.
const ARROWS: [(&str, Way); 13] = [
    ("<-->", Way::Both),
    ("<->", Way::Both),
    ("<=>", Way::Both),
    ("-->", Way::Forward),
    ("==>", Way::Forward),
    ("<--", Way::Back),
    ("->", Way::Forward),
    ("=>", Way::Forward),
    ("<-", Way::Back),
    ("--", Way::Both),
    ("→", Way::Forward),
    ("←", Way::Back),
    ("↔", Way::Both),
];

/// Signs that stand for an arrow only where every line has just one.
const SIGNS: [(&str, &str); 3] = [(" > ", " -> "), (" - ", " -- "), (" – ", " -- ")];

/// What comes before a line's first arrow, the arrow, and what follows it.
fn at_arrow(line: &str) -> Option<(&str, &'static str, &str)> {
    let mut starts = line.match_indices(['<', '-', '=', '→', '←', '↔']).map(|found| found.0);
    let arrow_at = |at: usize| Some((at, ARROWS.iter().find(|arrow| line[at..].starts_with(arrow.0))?.0));
    let (at, arrow) = starts.find_map(arrow_at)?;
    Some((&line[..at], arrow, &line[at + arrow.len()..]))
}

/// The table of a text whose lines are all names with arrows between them. Names may hold spaces.
pub(super) fn read(text: &str, first_line: usize, sample: &[&str]) -> Option<Grid> {
    let parts_names = |line: &&str, sign: &str| {
        let are_names = line.split(sign).all(|name| name.starts_with(char::is_alphabetic));
        are_names && line.matches(sign).count() == 1 && !line.contains([',', ';', '\t']) && at_arrow(line).is_none()
    };
    match SIGNS.iter().find(|(sign, _)| sample.len() > 1 && sample.iter().all(|line| parts_names(line, sign))) {
        Some((sign, arrow)) => Some(table(&text.replace(sign, arrow), first_line)),
        None => are_arrows(sample).then(|| table(text, first_line)),
    }
}

fn are_arrows(sample: &[&str]) -> bool {
    // With cells after the second name, it is an ordinary table that has a column of arrows.
    let is_plain = |line: &&str| {
        let ends_in_number =
            |rest: &str| rest.trim().rsplit_once(' ').is_some_and(|last| super::header::is_number(last.1));
        !line.contains([',', '\t'])
            && at_arrow(line).is_some_and(|(name, _, rest)| {
                name.contains(char::is_alphanumeric) && (!ends_in_number(rest) || name.trim().contains(' '))
            })
    };
    !sample.is_empty() && sample.iter().filter(|line| is_plain(line)).count() * 10 >= sample.len() * 6
}

fn table(text: &str, first_line: usize) -> Grid {
    let mut grid = Grid { named: true, medium: "arrows", ..Grid::default() };
    grid.columns = ["source", "target", "arrow"].map(Cells::named).into();
    let name = |text| str::trim(text).trim_end_matches(';').trim_matches('"');
    for (line, text) in (first_line..).zip(text.lines()).filter(|line| !line.1.starts_with(['#', '%'])) {
        let mut link = at_arrow(text);
        if link.is_none() {
            grid.push_row(line, &[name(text)]);
        }
        while let Some((source, arrow, rest)) = link {
            link = at_arrow(rest);
            grid.push_row(line, &[name(source), name(link.map_or(rest, |next| next.0)), arrow]);
        }
    }
    grid
}

/// Gives each edge the direction of its arrow, if that is what all the cells hold.
pub(super) fn take(cells: &Cells, draft: &mut Draft) -> bool {
    let way = |(edge, text): (usize, &str)| Some((edge, ARROWS.iter().find(|arrow| arrow.0 == text)?.1));
    let Some(ways) = cells.iter().map(way).collect::<Option<Vec<_>>>().filter(|ways| !ways.is_empty()) else {
        return false;
    };
    let directed = *draft.directed.get_or_insert(ways[0].1 != Way::Both);
    for (edge, way) in ways {
        if way == Way::Back {
            draft.builder.ends[edge].reverse();
        }
        if (way != Way::Both) != directed {
            draft.builder.edge_direction(edge, !directed);
        }
    }
    true
}
