//! Wavefront OBJ: a mesh's vertices, and the sides of its faces and lines, each kept once.

use crate::io::cells::DeclaredType;
use crate::io::draft::{Draft, Owner};
use crate::io::limits;
use crate::io::literals::{color, number};
use crate::io::report::quoted;
use crate::io::sniff::Head;
use crate::{Error, Result};

const KEYWORDS: [&str; 12] = ["v", "vt", "vn", "vp", "f", "l", "p", "o", "g", "s", "mtllib", "usemtl"];

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let lines = || statements(head.body).take(30).map(|(_, keyword, rest)| (keyword, rest));
    let is_vertex = |rest: &str| rest.split_whitespace().map_while(number::finite).count() >= 3;
    lines().all(|(keyword, rest)| KEYWORDS.contains(&keyword) && (keyword != "v" || is_vertex(rest)))
        && lines().filter(|line| line.0 == "v").count() > 1
}

/// Each statement's line, its keyword, and the rest with the lines that continue it.
fn statements(mut text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let mut next_line = 1;
    let statements = std::iter::from_fn(move || {
        let (line, mut length) = (next_line, 0);
        for part in text.split_inclusive('\n') {
            (length, next_line) = (length + part.len(), next_line + 1);
            if !part.trim_end().ends_with('\\') || part.contains('#') {
                break;
            }
        }
        let statement;
        (statement, text) = text.split_at(length);
        (length > 0).then(|| (line, statement.split('#').next().unwrap_or_default().trim()))
    });
    statements.filter(|(_, statement)| !statement.is_empty()).map(|(line, statement)| {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        (line, keyword, rest.trim_start())
    })
}

fn words(rest: &str) -> impl Iterator<Item = &str> {
    rest.split_whitespace().filter(|word| *word != "\\")
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let count = statements(text).filter(|statement| statement.1 == "v").count();
    if count == 0 {
        return Err(Error::input("there is no vertex"));
    }
    draft.declare_numbered(count)?;
    draft.directed = Some(false);
    let (mut seen, mut object, mut sides) = (0, "", hashbrown::HashSet::new());
    for (line, keyword, rest) in statements(text) {
        match keyword {
            "o" => object = rest,
            "v" => {
                vertex(seen, rest, draft).map_err(|error| error.at_line(line))?;
                draft.nodes.set_declared("object", seen, object, DeclaredType::Text);
                seen += 1;
            }
            "f" | "l" => {
                let corners: Result<Vec<usize>> = words(rest).map(|word| corner(word, seen, count)).collect();
                let mut corners = corners.map_err(|error| error.at_line(line))?;
                corners.extend(corners.first().copied().filter(|_| keyword == "f"));
                for pair in corners.windows(2).filter(|pair| pair[0] != pair[1]) {
                    if sides.insert([pair[0].min(pair[1]) as u32, pair[0].max(pair[1]) as u32]) {
                        draft.edge(pair[0], pair[1])?;
                    }
                }
                limits::check(sides.len(), limits::EDGES, "edges")?;
            }
            "curv" | "curv2" | "surf" => {
                draft.report.warn_case("curves and surfaces were left out", || format!("line {line}"))
            }
            _ => {}
        }
    }
    Ok(())
}

fn vertex(row: usize, rest: &str, draft: &mut Draft) -> Result<()> {
    let values: Vec<f64> =
        words(rest).map_while(|word| number::finite(word).or(number::finite(&word.replace(',', ".")))).collect();
    let [x, y, z, ref more @ ..] = values[..] else { return Err(Error::input("a vertex needs three numbers")) };
    draft.position(row, x, -y);
    draft.nodes.set_number("viz_z", row, z);
    if let [red, green, blue, ..] = *more {
        let scale = if red.max(green).max(blue) > 1.0 { 1.0 } else { 255.0 };
        draft.color(Owner::Node, row, &color::hex([red, green, blue].map(|channel| channel * scale), 1.0));
    }
    Ok(())
}

/// The row of a corner such as `7/2/7`. A negative index counts back from the vertices `seen` so far.
fn corner(word: &str, seen: usize, count: usize) -> Result<usize> {
    let row = match word.split('/').next().unwrap_or_default().parse::<isize>() {
        Ok(index @ 1..) => Some(index as usize - 1).filter(|&row| row < count),
        Ok(back @ ..=-1) => seen.checked_add_signed(back),
        _ => None,
    };
    row.ok_or_else(|| Error::input(format!("{} is not one of the {count} vertices", quoted(word))))
}
