//! Which members of an edge in JSON are its ends, and which nodes they name.

use std::borrow::Cow;

use super::json_tree::Value;
use crate::io::cells::plain;
use crate::io::draft::Draft;
use crate::io::report::quoted;
use crate::{Error, Result};

const USUAL: [[&str; 2]; 4] = [["source", "target"], ["from", "to"], ["src", "dst"], ["source_id", "target_id"]];
/// Words for the two ends, to which a name may add one of the `SUFFIXES`.
const WORDS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["from", "to"],
    ["start", "end"],
    ["src", "dst"],
    ["src", "tgt"],
    ["src", "dest"],
    ["source", "destination"],
    ["origin", "destination"],
    ["subject", "object"],
    ["outv", "inv"],
    ["node1", "node2"],
    ["u", "v"],
];
const SUFFIXES: [&str; 8] = ["id", "node", "nodeid", "key", "index", "name", "vertex", ""];

/// A member of an item, or of its `data`.
pub(super) fn member<'a>(item: Value<'a>, name: &str) -> Option<Value<'a>> {
    item.get(name).or_else(|| item.get("data")?.get(name))
}

/// The ends of an edge that is a pair or has usual names for them, and those names.
pub(super) fn usual_ends(edge: Value<'_>) -> Option<([Value<'_>; 2], [&'static str; 2])> {
    let mut pair = edge.items();
    let listed = pair.next().zip(pair.next()).map(|(source, target)| ([source, target], ["", ""]));
    listed.or_else(|| USUAL.iter().find_map(|names| Some(([member(edge, names[0])?, member(edge, names[1])?], *names))))
}

/// The names of the ends in one file, where they are not the usual ones.
pub(super) struct EndNames(Option<[String; 2]>);

impl EndNames {
    /// From the flags, or else from the `first` edge.
    pub(super) fn of(first: Option<Value>, draft: &mut Draft) -> Result<Self> {
        let Some(first) = first.filter(|first| first.is_object()) else { return Ok(Self(None)) };
        let keys: Vec<_> = first
            .members()
            .chain(first.get("data").into_iter().flat_map(Value::members))
            .map(|member| member.0)
            .collect();
        let find = |name: &str| keys.iter().find(|key| plain(key) == name).map(|key| key.to_string());
        let usual = usual_ends(first).map(|(_, names)| names.map(str::to_owned));
        let mut spellings =
            WORDS.iter().flat_map(|words| SUFFIXES.map(|suffix| words.map(|word| format!("{word}{suffix}"))));
        let guess =
            usual.clone().or_else(|| spellings.find_map(|[source, target]| Some([find(&source)?, find(&target)?])));
        let flags = [&draft.options.source, &draft.options.target];
        if flags == [&None; 2] {
            let guess = guess.filter(|_| usual.is_none());
            if let Some([source, target]) = guess.as_ref().map(|names| names.each_ref().map(|name| quoted(name))) {
                draft.report.note(format!("edges run from {source} to {target}; --source and --target change that"));
            }
            // These are the words of graph databases, whose edges all have a direction.
            if guess.as_ref().is_some_and(|[source, _]| {
                ["start", "outv", "subject"].iter().any(|word| plain(source).starts_with(word))
            }) {
                draft.directed.get_or_insert(true);
            }
            return Ok(Self(guess));
        }
        let name = |end: usize, flag: &str| match flags[end] {
            Some(name) => find(&plain(name)).ok_or_else(|| Error::unknown(&format!("{flag} member"), name, &keys)),
            None => guess
                .as_ref()
                .map(|names| names[end].clone())
                .ok_or_else(|| Error::usage(format!("name the other end with {flag}"))),
        };
        Ok(Self(Some([name(0, "--source")?, name(1, "--target")?])))
    }

    /// An edge's ends, and their names.
    pub(super) fn ends<'a>(&self, edge: Value<'a>) -> Option<([Value<'a>; 2], [&str; 2])> {
        match &self.0 {
            Some([source, target]) => Some(([member(edge, source)?, member(edge, target)?], [source, target])),
            None => usual_ends(edge),
        }
    }
}

/// The text of an id. networkx writes a tuple as a list.
pub(super) fn id_text(id: Value<'_>) -> Option<Cow<'_, str>> {
    let part = |part: Value| part.text().map_or_else(|| part.source().split_whitespace().collect(), Cow::into_owned);
    id.text()
        .or_else(|| id.is_array().then(|| format!("({})", id.items().map(part).collect::<Vec<_>>().join(", ")).into()))
}

/// The id that an end of an edge names. d3 replaces ends by the nodes themselves once it has run.
pub(super) fn end_id(end: Value<'_>) -> Option<Cow<'_, str>> {
    id_text(end).or_else(|| ["id", "name", "index"].iter().find_map(|name| id_text(end.get(name)?)))
}

/// Whether the `ends` are positions in the list of nodes. A few ends that are no ids may be nodes that were dropped,
/// so those count only if they include the first position or most of the ends.
pub(super) fn are_positions<'a>(
    ends: impl Iterator<Item = Value<'a>> + Clone,
    nodes: &[Value],
    id_key: Option<&str>,
    draft: &mut Draft,
) -> bool {
    let is_index = |end: Value| end.source().parse::<usize>().is_ok_and(|index| index < draft.declared.len());
    if ends.clone().next().is_none() || !ends.clone().all(is_index) {
        return false;
    }
    let unknown = || ends.clone().filter(|end| draft.ids().find(end.source()).is_none());
    let (strangers, all) = (unknown().count(), ends.clone().count());
    let text_ids = || nodes.iter().all(|node| id_key.and_then(|key| member(*node, key)).is_none_or(Value::is_string));
    let is_clear = id_key.is_none() || strangers == all || (strangers > 0 && text_ids());
    let is_likely =
        !draft.options.as_first_release() && (strangers * 2 >= all || unknown().any(|end| end.source() == "0"));
    if is_clear {
        draft.report.note("edges name their ends by position in the list of nodes");
    } else if is_likely {
        draft.report.warn("not all ends of edges are ids, so they were read as positions in the list of nodes");
    }
    is_clear || is_likely
}
