//! One reader for each graph format, and what they share.

mod ansel;
pub(super) mod cx;
mod cx_style;
pub(super) mod dl;
mod dl_header;
pub(super) mod dot;
mod dot_tokens;
pub(super) mod gdf;
pub(super) mod gedcom;
mod gephi_lite;
pub(super) mod gexf;
pub(super) mod gml;
mod gojs;
pub(super) mod graphml;
mod graphml_places;
pub(super) mod json;
mod json_ends;
mod json_tree;
mod kumu;
pub(super) mod labels;
mod mapping;
pub(super) mod matrix_market;
pub(super) mod newick;
pub(super) mod nexus;
pub(super) mod obj;
pub(super) mod pajek;
pub(super) mod phyloxml;
pub(super) mod rdf;
pub(super) mod sif;
pub(super) mod tgf;
pub(super) mod tlp;
pub(super) mod vna;
mod vosviewer;
pub(super) mod xgmml;
mod xml;

use std::borrow::Cow;

use super::cells::DeclaredType;
use super::draft::Draft;
use super::literals::{self, number};
use crate::{Error, Result};

/// Whether a word for a kind of edge means directed.
pub(super) fn direction_named(word: &str) -> Option<bool> {
    let is = |known: &str| word.trim().eq_ignore_ascii_case(known);
    (is("directed") || is("undirected") || is("mutual")).then(|| is("directed"))
}

/// Which of a file's parts `--sheet` names; the first if it names none.
pub(super) fn chosen_part(what: &str, chosen: Option<&str>, names: &[String]) -> Result<usize> {
    let Some(chosen) = chosen else { return Ok(0) };
    let by_name = names.iter().position(|name| name.eq_ignore_ascii_case(chosen));
    let by_number = || chosen.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    by_name.or_else(by_number).ok_or_else(|| Error::unknown(what, chosen, names))
}

/// Like [`chosen_part`], with a warning if the first of several is read unasked.
fn chosen_of_several(what: &str, names: &[String], draft: &mut Draft) -> Result<usize> {
    if names.len() > 1 && draft.part.is_none() {
        draft.report.warn(format!("the first of {} {what}s was read; --sheet 2 reads the next", names.len()));
    }
    chosen_part(what, draft.part, names)
}

/// Keeps a value that the file gives the graph as a whole.
fn describe(draft: &mut Draft, name: &str, text: &str, declared: DeclaredType) {
    let typed = match declared {
        DeclaredType::Boolean => literals::flag(text).map(Into::into),
        DeclaredType::Number => {
            text.trim().parse::<i64>().ok().map(Into::into).or_else(|| number::finite(text).map(Into::into))
        }
        _ => None,
    };
    draft.builder.metadata.set(name, typed.unwrap_or_else(|| serde_json::Value::from(text)));
}

/// From a type's name in XGMML or CX.
fn cytoscape_type(name: &str) -> DeclaredType {
    match name {
        "real" => DeclaredType::Number,
        _ if name.starts_with("list") => DeclaredType::Text,
        _ => DeclaredType::named(name),
    }
}

/// Whether a column is Cytoscape's own, and says nothing about the data.
fn is_cytoscape_state(name: &str) -> bool {
    ["selected", "SUID"].contains(&name) || name.starts_with("__")
}

pub(super) fn cut_short(inside: &str) -> Error {
    Error::input(format!("the file is cut short: it ends inside {inside}"))
}

/// Replaces XML's entities, numbered characters and the Latin-1 letters that GML names. Anything else stays.
fn unescape(text: &str) -> Cow<'_, str> {
    /// The names of the characters from U+00C0 on.
    const LATIN: &str = "Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
        Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
        agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde \
        ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
    let letter = |name: &str| match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        "nbsp" => Some('\u{a0}'),
        _ => char::from_u32(match name.strip_prefix('#') {
            Some(code) if code.starts_with(['x', 'X']) => u32::from_str_radix(&code[1..], 16).ok()?,
            Some(code) => code.parse().ok()?,
            None => 0xc0 + LATIN.split(' ').position(|known| known == name)? as u32,
        }),
    };
    let Some((start, rest)) = text.split_once('&') else { return text.into() };
    let mut plain = start.to_owned();
    for part in rest.split('&') {
        let (letter, rest) =
            part.split_once(';').and_then(|(name, rest)| Some((letter(name)?, rest))).unwrap_or(('&', part));
        plain.push(letter);
        plain.push_str(rest);
    }
    plain.into()
}

/// Where the string that starts `text`, after its opening quote, closes. Many programs escape no quote inside a
/// string, so the close is the first quote before a gap that leaves the rest of the line paired.
fn closing_quote(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let first = memchr::memchr(b'"', bytes)?;
    let near = &bytes[..bytes.len().min(first + 512)];
    let line_end = memchr::memchr(b'\n', &near[first..])
        .map(|length| first + length)
        .or((near.len() == bytes.len()).then_some(near.len()));
    let quotes = || memchr::memchr_iter(b'"', &near[first..line_end.unwrap_or(near.len())]).map(|at| first + at);
    let before_gap = |at: usize| bytes.get(at + 1).is_none_or(|next| next.is_ascii_whitespace() || *next == b']');
    let escaped = |at: usize| at > 0 && bytes[at - 1] == b'\\';
    let leaves_pairs =
        |at: usize| line_end.is_none() || quotes().filter(|&later| later > at && !escaped(later)).count() % 2 == 0;
    quotes().find(|&at| before_gap(at) && leaves_pairs(at) && (line_end.is_some() || !escaped(at))).or(Some(first))
}

/// A column that our writers describe in a comment, for formats that have no types or only simple names:
/// `column node KEY TYPE NAME`.
struct ColumnComment {
    declared: DeclaredType,
    name: String,
}

/// The described columns by their keys, for nodes and for edges.
type ColumnComments<'a> = [hashbrown::HashMap<&'a str, ColumnComment>; 2];

fn column_comments<'a>(text: &'a str, mark: &str) -> ColumnComments<'a> {
    let mut comments = ColumnComments::default();
    for line in text.lines().map_while(|line| line.strip_prefix(mark)) {
        if let ["", "column", owner, key, kind, name] = line.splitn(6, ' ').collect::<Vec<_>>()[..] {
            let comment = ColumnComment { declared: DeclaredType::named(kind), name: unescape(name).into_owned() };
            comments[usize::from(owner == "edge")].insert(key, comment);
        }
    }
    comments
}
