//! Newick, for a graph that is a tree or has a hierarchy, and NHX, which adds the attributes.

use std::io::{Error, Result, Write};

use super::{Extras, columns};
use crate::graph::metrics::PARENT_COLUMNS;
use crate::graph::{ColumnKind, Graph};
use crate::io::draft::Owner;
use crate::io::report::quoted;

/// The edge attributes that are a branch's length, best first.
const LENGTHS: [&str; 3] = ["branch_length", "length", "distance"];

/// Fails for a graph that is no tree.
pub(in crate::io) fn check(graph: &Graph) -> crate::Result<()> {
    parents(graph).map(drop).map_err(|cause| {
        crate::Error::input(format!("Newick holds only trees, and {cause}; write .gexf or .graphml instead"))
    })
}

/// Each node's parent: by the hierarchy, or else by the edges.
fn parents(graph: &Graph) -> std::result::Result<Vec<Option<usize>>, String> {
    let (nodes, table) = (graph.node_count(), graph.node_table());
    let [fathers, mothers] = PARENT_COLUMNS.map(|names| names.iter().find_map(|name| table.get(name)));
    let has_both =
        |node: &usize| [fathers, mothers].iter().all(|ids| ids.and_then(|ids| graph.row(&ids.text(*node)?)).is_some());
    if let Some(child) = (0..nodes).find(has_both) {
        return Err(format!("{} has two parents", quoted(&graph.label(child))));
    } else if let Some(parents) = graph.parents() {
        return Ok(parents.iter().map(|parent| parent.map(|row| row as usize)).collect());
    } else if nodes == 0 {
        return Err("this graph has no nodes".into());
    }
    let (mut neighbours, mut degrees) = (vec![Vec::new(); nodes], vec![[0_usize; 2]; nodes]);
    for (edge, (source, target)) in graph.all_ends().enumerate() {
        for (side, (near, far)) in [(source, target), (target, source)].into_iter().enumerate() {
            neighbours[near].push((far, edge));
            degrees[near][side] += 1;
        }
    }
    // Edges run away from the root or, if only that makes a tree, toward it.
    let inward = usize::from(degrees.iter().all(|degree| degree[1] <= 1) || degrees.iter().any(|degree| degree[0] > 1));
    let (mut parents, mut reached_by) = (vec![None; nodes], vec![None; nodes]);
    for root in (0..nodes).filter(|&node| degrees[node][inward] == 0).chain(0..nodes) {
        let mut pending = Vec::from_iter(reached_by[root].is_none().then_some(root));
        reached_by[root].get_or_insert(usize::MAX);
        while let Some(node) = pending.pop() {
            for &(next, edge) in &neighbours[node] {
                if reached_by[node] == Some(edge) {
                    continue;
                } else if reached_by[next].replace(edge).is_some() {
                    return Err(format!("this graph has a cycle through {}", quoted(&graph.label(next))));
                }
                parents[next] = Some(node);
                pending.push(next);
            }
        }
    }
    Ok(parents)
}

pub(in crate::io) fn write(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    tree(graph, false, out)
}

pub(in crate::io) fn write_nhx(graph: &Graph, out: &mut dyn Write) -> Result<()> {
    tree(graph, true, out)
}

fn tree(graph: &Graph, annotated: bool, out: &mut dyn Write) -> Result<()> {
    let (parents, nodes) = (parents(graph).map_err(Error::other)?, graph.node_count());
    // One more entry stands for a root above all trees of a forest.
    let mut children = vec![Vec::new(); nodes + 1];
    parents.iter().enumerate().for_each(|(node, parent)| children[parent.unwrap_or(nodes)].push(node));
    let lengths = lengths(graph, &parents);
    let mut attributes = if annotated { columns(graph, Owner::Node, Extras::Uncertainty, &[]) } else { Vec::new() };
    attributes.retain(|column| !["label", "branch_length"].contains(&column.name()));
    let mut open = vec![(if let [root] = children[nodes][..] { root } else { nodes }, 0)];
    while let Some((node, done)) = open.pop() {
        if let Some(&child) = children[node].get(done) {
            out.write_all(if done == 0 { b"(" } else { b"," })?;
            open.extend([(node, done + 1), (child, 0)]);
            continue;
        }
        out.write_all(if done > 0 { b")" } else { b"" })?;
        if node < nodes {
            write!(out, "{}", label(graph, node, done > 0))?;
            lengths[node].iter().try_for_each(|length| write!(out, ":{length}"))?;
            let bare = |text: &str| text.replace(|c: char| c.is_control() || "()[]:;,=\"'{}".contains(c), "_");
            let pairs = attributes
                .iter()
                .filter_map(|column| Some(format!(":{}={}", bare(column.name()), bare(&column.text(node)?))));
            Some(pairs.collect::<String>())
                .filter(|pairs| !pairs.is_empty())
                .map_or(Ok(()), |pairs| write!(out, "[&&NHX{pairs}]"))?;
        }
    }
    writeln!(out, ";")
}

/// The length of the branch above each node.
fn lengths(graph: &Graph, parents: &[Option<usize>]) -> Vec<Option<String>> {
    let own = graph.node_table().get(LENGTHS[0]).filter(|column| column.kind() == ColumnKind::Number);
    let mut lengths: Vec<_> = (0..parents.len()).map(|node| own?.text(node)).collect();
    let named = LENGTHS.iter().filter_map(|name| graph.edge_table().get_ignoring_case(name));
    if let Some(column) = named.into_iter().find(|column| column.kind() == ColumnKind::Number) {
        for (edge, (source, target)) in graph.all_ends().enumerate() {
            let child = [(source, target), (target, source)]
                .into_iter()
                .find(|&(parent, child)| parents[child] == Some(parent));
            child.into_iter().for_each(|(_, child)| lengths[child] = column.text(edge).or(lengths[child].take()));
        }
    }
    lengths
}

fn label(graph: &Graph, node: usize, has_children: bool) -> String {
    let label = graph.label(node);
    // Reading gave a node without a name an id such as #7.
    if label == graph.id(node) && label.strip_prefix('#').is_some_and(|number| number.parse::<usize>().is_ok()) {
        let support = graph.node_table().get("support").filter(|_| has_children);
        return support.and_then(|support| support.text(node)).map(|text| quote(&text)).unwrap_or_default();
    }
    quote(&label)
}

fn quote(label: &str) -> String {
    match label.contains(|letter: char| letter.is_whitespace() || "()[]{}:;,=\\\"'".contains(letter)) {
        true => format!("'{}'", label.replace('\'', "''")),
        false => label.to_owned(),
    }
}
