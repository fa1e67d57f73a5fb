//! A graph as it is being read: ids, edges and cells of text.

use super::cells::{CellTable, DeclaredType};
use super::literals::color;
use super::report::quoted;
use super::spellings::Spellings;
use super::{MergeRule, ReadOptions, Report, limits};
use crate::graph::{GraphBuilder, Ids, TimeSpan};
use crate::{Progress, Result};

/// Nodes or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Node,
    Edge,
}

/// What readers fill. How a file draws a node goes in columns named `viz_x`, `viz_color` and so on, which lose the
/// prefix unless the file has attributes of those names.
pub(super) struct Draft<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) progress: &'a Progress,
    /// The part of a file that `--sheet` names, unless it chose the file from an archive.
    pub(super) part: Option<&'a str>,
    pub(super) report: Report,
    pub(super) builder: GraphBuilder,
    pub(super) nodes: CellTable,
    pub(super) edges: CellTable,
    /// What the file says of edges in general.
    pub(super) directed: Option<bool>,
    /// Whether the file lists its nodes, so that an edge to any other deserves a warning.
    pub(super) lists_nodes: bool,
    /// Whether a table is separated by semicolons, as where the comma is the decimal mark.
    pub(super) semicolons: bool,
    /// The rows of the listed nodes, in the order of the list.
    pub(super) declared: Vec<u32>,
    is_declared: Vec<bool>,
    /// How repeated edges become one, if they do.
    pub(super) merge_edges: Option<MergeRule>,
    /// The ids so far, if those that are nearly equal are one node.
    pub(super) spellings: Option<Spellings>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(name: String, options: &'a ReadOptions, progress: &'a Progress) -> Self {
        Self {
            options,
            progress,
            part: options.sheet.as_deref(),
            report: Report::default(),
            builder: GraphBuilder::new(name, false),
            nodes: CellTable::default(),
            edges: CellTable::default(),
            directed: None,
            lists_nodes: false,
            semicolons: false,
            declared: Vec::new(),
            is_declared: Vec::new(),
            merge_edges: options.merge_edges,
            spellings: options.merge_ids.then(Spellings::default),
        }
    }

    pub(super) fn ids(&self) -> &Ids {
        &self.builder.ids
    }

    pub(super) fn edge_count(&self) -> usize {
        self.builder.ends.len()
    }

    pub(super) fn sheet(&mut self, owner: Owner) -> &mut CellTable {
        match owner {
            Owner::Node => &mut self.nodes,
            Owner::Edge => &mut self.edges,
        }
    }

    /// The row of a node that is only mentioned, as by an edge.
    pub(super) fn node(&mut self, id: &str) -> usize {
        match &mut self.spellings {
            None => self.builder.node(id),
            Some(spellings) => spellings.node(id, &mut self.builder.ids),
        }
    }

    /// The row of a node that the file lists.
    pub(super) fn declare(&mut self, id: &str) -> usize {
        let row = self.node(id);
        if !self.mark_declared(row) {
            self.report.warn_case("nodes listed twice were merged", || quoted(id));
        }
        row
    }

    /// Whether this is the first time.
    pub(super) fn mark_declared(&mut self, row: usize) -> bool {
        self.lists_nodes = true;
        self.is_declared.resize(self.is_declared.len().max(row + 1), false);
        let first = !std::mem::replace(&mut self.is_declared[row], true);
        self.declared.extend(first.then_some(row as u32));
        first
    }

    pub(super) fn is_declared(&self, row: usize) -> bool {
        self.is_declared.get(row) == Some(&true)
    }

    /// Lists nodes with the ids 1 to `count`, in an empty draft.
    pub(super) fn declare_numbered(&mut self, count: usize) -> Result<()> {
        limits::check(count, limits::NODES, "nodes")?;
        (1..=count).for_each(|number| _ = self.declare(&number.to_string()));
        Ok(())
    }

    pub(super) fn edge(&mut self, source: usize, target: usize) -> Result<usize> {
        let row = self.builder.edge(source, target);
        if row.is_multiple_of(1 << 14) {
            self.check_size()?;
        }
        Ok(row)
    }

    pub(super) fn edge_between(&mut self, source: &str, target: &str) -> Result<usize> {
        let (source, target) = (self.node(source), self.node(target));
        self.edge(source, target)
    }

    /// A parent link of a file that is only a tree, which is an edge too.
    pub(super) fn branch(&mut self, parent: usize, child: usize) -> Result<usize> {
        self.directed = Some(true);
        self.builder.parent(child, parent);
        self.edge(parent, child)
    }

    pub(super) fn spell(&mut self, owner: Owner, row: usize, spell: TimeSpan) {
        match owner {
            Owner::Node => self.builder.node_spell(row, spell),
            Owner::Edge => self.builder.edge_spell(row, spell),
        }
    }

    /// Sets where a node is drawn, with y down.
    pub(super) fn position(&mut self, node: usize, x: f64, y: f64) {
        self.nodes.set_number("viz_x", node, x);
        self.nodes.set_number("viz_y", node, y);
    }

    /// Sets the colour that something is drawn in, and says whether `text` is one.
    pub(super) fn color(&mut self, owner: Owner, row: usize, text: &str) -> bool {
        let hex = color::parse(text).or_else(|| color::named(text));
        hex.map(|hex| self.sheet(owner).set_declared("viz_color", row, &hex, DeclaredType::Text)).is_some()
    }

    /// Fails past the limits, or once cancelled.
    pub(super) fn check_size(&self) -> Result<()> {
        limits::check(self.ids().len(), limits::NODES, "nodes")?;
        limits::check(self.edge_count(), limits::EDGES, "edges")?;
        limits::check(self.ids().len() * self.nodes.columns.len(), limits::CELLS, "node values")?;
        limits::check(self.edge_count() * self.edges.columns.len(), limits::CELLS, "edge values")?;
        self.progress.advance(0)
    }
}
