//! What headings say about their columns. Only the usual names of the two ends settle a reading; the rest is a hint.

use super::header::is_number;
use crate::io::cells::plain;

/// Names for the two ends of an edge, clearest first. Each may end in one of `END_SUFFIXES`.
const ENDS: [(&str, &str); 22] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("parent", "child"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("follower", "followed"),
    ("subject", "object"),
    ("startid", "endid"),
    ("startnode", "endnode"),
    ("quelle", "ziel"),
    ("source", "cible"),
];
const END_SUFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "name", "key", "label"];
/// Names that are the two ends only when they are the first two columns.
pub(super) const SHORT_ENDS: [(&str, &str); 5] =
    [("u", "v"), ("i", "j"), ("s", "t"), ("tail", "head"), ("von", "nach")];
/// Names for a column of ids, clearest first.
pub(super) const IDS: [&str; 10] =
    ["id", "nodeid", "node", "key", "vertex", "vertexid", "identifier", "animal", "individual", "index"];
pub(super) const NAMES: [&str; 3] = ["name", "label", "sharedname"];

pub(super) fn unnamed(at: usize) -> String {
    format!("column_{}", at + 1)
}

pub(super) fn is_id(key: &str) -> bool {
    IDS.contains(&key) || NAMES.contains(&key)
}

/// The source and target among columns with these plain names.
pub(super) fn named_ends(keys: &[String]) -> Option<[usize; 2]> {
    let find = |word: &str, suffix: &str| keys.iter().position(|key| key.strip_suffix(suffix) == Some(word));
    let pairs = ENDS.iter().flat_map(|pair| END_SUFFIXES.map(|suffix| (pair, suffix)));
    let mut found = pairs.filter_map(|((source, target), suffix)| Some([find(source, suffix)?, find(target, suffix)?]));
    found.next().or_else(|| {
        let stem = |key: &str| ["node", "vertex", "id", "protein", "gene", "actor", "user", "person"].contains(&key);
        numbered_pair(keys).filter(|&[first, _]| stem(&keys[first][..keys[first].len() - 1]))
    })
}

/// Two columns such as `node1` and `node2`, with no third.
pub(super) fn numbered_pair(keys: &[String]) -> Option<[usize; 2]> {
    let find = |stem: &str, mark: char| keys.iter().position(|key| key.strip_suffix(mark) == Some(stem));
    keys.iter().take(4).enumerate().find_map(|(at, key)| {
        [['1', '2', '3'], ['a', 'b', 'c']].into_iter().find_map(|[first, second, third]| {
            let stem = key.strip_suffix(first).filter(|stem| !stem.is_empty() && find(stem, third).is_none())?;
            Some([at, find(stem, second)?])
        })
    })
}

pub(super) fn names_both_ends(cells: &[impl AsRef<str>]) -> bool {
    named_ends(&cells.iter().take(64).map(|text| plain(text.as_ref())).collect::<Vec<_>>()).is_some()
}

/// Whether a row has names that only a header would.
pub(super) fn is_header(cells: &[impl AsRef<str>]) -> bool {
    let keys: Vec<String> = cells.iter().take(64).map(|text| plain(text.as_ref())).collect();
    let has_number = cells.iter().take(3).any(|text| is_number(text.as_ref()));
    let telling = |key: &String| ["id", "name", "label", "weight", "parent", "sire"].contains(&key.as_str());
    // Nodes are often called `node1` and `node2`, so a numbered pair alone proves nothing.
    let numbered = named_ends(&keys).is_some_and(|ends| numbered_pair(&keys) == Some(ends));
    (named_ends(&keys).is_some() && !numbered)
        || (!has_number && keys.iter().any(telling))
        || keys.first().is_some_and(|key| key == "id")
}

/// What two headings differ in when the first does something to the second.
const ACTS: [(&str, &str); 21] = [
    ("sender", "recipient"),
    ("sender", "receiver"),
    ("donor", "recipient"),
    ("giver", "receiver"),
    ("lender", "borrower"),
    ("seller", "buyer"),
    ("supplier", "customer"),
    ("exporter", "importer"),
    ("winner", "loser"),
    ("predator", "prey"),
    ("regulator", "target"),
    ("origin", "dest"),
    ("origin", "destination"),
    ("absender", "empfänger"),
    ("sender", "empfänger"),
    ("expéditeur", "destinataire"),
    ("remitente", "destinatario"),
    ("remetente", "destinatário"),
    ("mittente", "destinatario"),
    ("отправитель", "получатель"),
    ("送信者", "受信者"),
];
/// The same for the endings of one word, as in citing and cited, or caller and callee.
const ACT_ENDINGS: [(&str, &str); 6] =
    [("ing", "ed"), ("er", "ee"), ("er", "ed"), ("or", "ee"), ("ant", "é"), ("ante", "ado")];
/// What they differ in when they are two ends, with or without a direction.
const SIDES: [(&str, &str); 5] =
    [("start", "end"), ("home", "away"), ("head", "tail"), ("von", "nach"), ("de", "para")];

/// Whether `second` is `first` with one part for the other, after at least `stem` bytes.
fn differ_by(first: &str, second: &str, (own, other): (&str, &str), stem: usize) -> bool {
    first.len() + other.len() == second.len() + own.len()
        && first.match_indices(own).any(|(at, _)| {
            let rest = second.strip_prefix(&first[..at]).and_then(|rest| rest.strip_prefix(other));
            at >= stem && rest == Some(&first[at + own.len()..])
        })
}

/// Whether these plain names say that edges run from the first to the second, and not back.
pub(super) fn have_direction(first: &str, second: &str) -> bool {
    ACTS.iter().any(|&words| differ_by(first, second, words, 0))
        || ACT_ENDINGS.iter().any(|&endings| differ_by(first, second, endings, 3))
}

/// Whether these plain names sound like a source and a target, in that order.
pub(super) fn sound_like_ends(first: &str, second: &str) -> bool {
    have_direction(first, second)
        || SHORT_ENDS.contains(&(first, second))
        || ENDS.iter().chain(&SIDES).any(|&words| differ_by(first, second, words, 0))
}

/// Whether two plain names differ only in a number or a last letter, as `friend1` and `friend2` do.
pub(super) fn are_siblings(first: &str, second: &str) -> bool {
    let words = |key: &str| key.chars().filter(|letter| !letter.is_numeric()).collect::<String>();
    let lettered = |key| str::strip_suffix(key, ['a', 'b', 'c', 'd', 'e']).filter(|stem| stem.len() > 2);
    first != second
        && (words(first) == words(second) || lettered(first).is_some_and(|stem| Some(stem) == lettered(second)))
}

/// Whether a program made this plain name up for want of one, as pandas does with `0` and R with `V1`.
pub(super) fn is_made_up(key: &str) -> bool {
    let number = ["column", "col", "v", "x"].iter().find_map(|word| key.strip_prefix(word)).unwrap_or(key);
    number.len() == 1 && number.parse::<u8>().is_ok()
}

/// Whether this plain name heads the authors in a bibliography, such as one from Scopus or Web of Science.
pub(super) fn names_authors(key: &str) -> bool {
    ["authors", "author", "au", "autoren", "auteurs", "autores", "autori"].contains(&key)
}
