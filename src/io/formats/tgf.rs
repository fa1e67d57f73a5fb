//! The Trivial Graph Format: a line for each node, a `#`, and a line for each edge.

use crate::io::cells::DeclaredType;
use crate::io::draft::Draft;
use crate::io::sniff::Head;
use crate::{Error, Result};

/// A lone `#` may be a comment in an edge list, so the lines after it must link those before it.
pub(in crate::io) fn sniff(head: &Head) -> bool {
    let mut lines = head.text.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut ids = hashbrown::HashSet::new();
    let lists_nodes =
        lines.by_ref().take_while(|line| *line != "#").all(|line| !line.starts_with('#') && ids.insert(word(line).0));
    let links = |line: &str| ids.contains(word(line).0) && ids.contains(word(word(line).1).0);
    let mut edges = lines.take(20).peekable();
    lists_nodes && edges.peek().is_some() && edges.all(links)
}

fn word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim_start()))
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(true);
    let mut in_edges = false;
    for (line, content) in (1..).zip(text.lines().map(str::trim)).filter(|(_, content)| !content.is_empty()) {
        match word(content) {
            ("#", _) => in_edges = true,
            (id, label) if !in_edges => {
                let row = draft.declare(id);
                draft.nodes.set_declared("label", row, label, DeclaredType::Text);
            }
            (_, "") => return Err(Error::input("an edge needs two nodes").at_line(line)),
            (source, rest) => {
                let (target, label) = word(rest);
                let row = draft.edge_between(source, target)?;
                draft.edges.set_declared("label", row, label, DeclaredType::Text);
            }
        }
    }
    Ok(())
}
