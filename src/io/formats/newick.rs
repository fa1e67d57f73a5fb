//! Newick trees, with quoted labels, support values, and NHX and BEAST annotations.

use std::borrow::Cow;

use super::{chosen_of_several, cut_short};
use crate::io::decode::line_at;
use crate::io::draft::Draft;
use crate::io::finish::unique_id;
use crate::io::limits;
use crate::io::literals::number;
use crate::io::report::quoted;
use crate::io::sniff::{Head, opens_with};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Clade<'a> {
    parent: Option<usize>,
    pub has_children: bool,
    pub label: Cow<'a, str>,
    length: &'a str,
    comments: Vec<&'a str>,
}

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let tree =
        if head.body.starts_with('[') { head.body.split_once(']').map_or("", |parts| parts.1) } else { head.body };
    opens_with(tree, '(') && (tree.trim_end().ends_with(';') || opens_with(&tree.trim_start()[1..], '('))
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let (mut rest, mut trees) = (text, Vec::new());
    while !rest.trim().is_empty() {
        let tree = tree(&mut rest, draft).map_err(|error| error.at_line(line_at(text, text.len() - rest.len())))?;
        trees.extend((tree.len() > 1 || !tree[0].label.is_empty()).then_some(tree));
    }
    let numbers: Vec<String> = (1..=trees.len()).map(|number| number.to_string()).collect();
    let chosen = trees.get(chosen_of_several("tree", &numbers, draft)?);
    add(chosen.ok_or_else(|| Error::input("there is no tree"))?, draft)
}

/// The clades of the next tree, each before its children.
pub(super) fn tree<'a>(rest: &mut &'a str, draft: &mut Draft) -> Result<Vec<Clade<'a>>> {
    let (mut clades, mut current, mut in_length) = (vec![Clade::default()], 0, false);
    loop {
        *rest = rest.trim_start();
        let clade = &mut clades[current];
        let length = match rest.as_bytes().first() {
            None if clade.parent.is_some() => return Err(cut_short("a bracket")),
            None => {
                if clade.has_children {
                    draft.report.warn("the tree does not end with a semicolon");
                }
                return Ok(clades);
            }
            Some(b';') if clade.parent.is_some() => return Err(Error::input("a `(` is not closed before the `;`")),
            Some(b';') => {
                *rest = &rest[1..];
                return Ok(clades);
            }
            Some(b'(') if clade.has_children || !clade.label.is_empty() => {
                return Err(Error::input("a `(` follows a label or a `)`; quote labels that hold brackets"));
            }
            Some(&mark @ (b'(' | b',' | b')')) => {
                let outside = || Error::input(format!("this `{}` is outside all brackets", char::from(mark)));
                current = if mark == b'(' { current } else { clade.parent.ok_or_else(outside)? };
                if mark != b')' {
                    clades[current].has_children = true;
                    clades.push(Clade { parent: Some(current), ..Clade::default() });
                    current = clades.len() - 1;
                    limits::check(current, limits::NODES, "nodes")?;
                }
                in_length = false;
                1
            }
            Some(b':') => {
                in_length = true;
                1
            }
            Some(b'[') => {
                let length = comment_length(rest).ok_or_else(|| cut_short("a comment"))?;
                clade.comments.push(&rest[1..length - 1]);
                length
            }
            Some(&quote @ (b'\'' | b'"')) => {
                let end = closing(rest.as_bytes(), quote).ok_or_else(|| cut_short("a quoted label"))?;
                clade.label = rest[1..end].replace(&rest[..1].repeat(2), &rest[..1]).into();
                end + 1
            }
            Some(_) => {
                let end = rest.find(['(', ')', ',', ':', ';', '[']).unwrap_or(rest.len());
                let word = rest[..end].trim_end();
                match in_length {
                    true if word.parse::<f64>().is_err() => {
                        return Err(Error::input(format!("{} is not a branch length", quoted(word))));
                    }
                    true if clade.length.is_empty() => clade.length = word,
                    true => {}
                    false => clade.label.to_mut().push_str(&word.replace('\n', "")),
                }
                end
            }
        };
        *rest = &rest[length..];
    }
}

/// The length of the comment that opens `text`, with those inside it.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += if text.as_bytes()[at] == b'[' { 1_i64 } else { -1 };
        depth == 0
    };
    memchr::memchr2_iter(b'[', b']', text.as_bytes()).find(closes).map(|end| end + 1)
}

/// The quote that ends a label: not a doubled one, and not an apostrophe that more of the label follows.
fn closing(bytes: &[u8], quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr(quote, bytes.get(at..)?)?;
        match bytes[at + 1..].trim_ascii_start().first() {
            _ if bytes.get(at + 1) == Some(&quote) => at += 2,
            None | Some(b':' | b',' | b')' | b';' | b'[') => return Some(at),
            _ => at += 1,
        }
    }
}

pub(super) fn add(clades: &[Clade], draft: &mut Draft) -> Result<()> {
    // Where every node has a whole number of its own, those are names.
    let mut seen = hashbrown::HashSet::new();
    let numbered = clades.iter().all(|clade| clade.label.parse::<u64>().is_ok_and(|number| seen.insert(number)))
        && !draft.options.as_first_release();
    let is_support = |label: &str| !numbered && label.split('/').all(|part| number::finite(part).is_some());
    for clade in clades {
        let support = clade.has_children && is_support(&clade.label);
        let label = if support { "" } else { &clade.label };
        if draft.ids().find(label).is_some() {
            draft.report.warn_case("repeated labels were given ids of their own", || quoted(label));
        }
        let row = draft.declare(&unique_id(draft.ids(), label));
        draft.nodes.set(if support { "support" } else { "label" }, row, &clade.label);
        draft.nodes.set("branch_length", row, clade.length);
        if let Some(parent) = clade.parent {
            let edge = draft.branch(parent, row)?;
            draft.edges.set("branch_length", edge, clade.length);
        }
        for comment in &clade.comments {
            let (pairs, separator) = match comment.strip_prefix("&&NHX") {
                Some(pairs) => (pairs, ':'),
                None => (comment.strip_prefix('&').unwrap_or_default(), ','),
            };
            let (mut depth, mut in_quotes) = (0_i64, false);
            let separates = |letter: char| {
                in_quotes ^= letter == '"';
                depth += i64::from(letter == '{') - i64::from(letter == '}');
                letter == separator && depth <= 0 && !in_quotes
            };
            for (name, value) in pairs.split(separates).filter_map(|pair| pair.split_once('=')) {
                draft.nodes.set(name.trim_start_matches(['!', ' ']), row, value.trim_matches(['"', ' ']));
            }
            if number::finite(comment).is_some() {
                draft.nodes.set("support", row, comment);
            }
        }
    }
    Ok(())
}
