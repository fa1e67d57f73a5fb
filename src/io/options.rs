//! What the user says about a file, where its content leaves doubt.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Choice, Choices, Format, Guesses};

/// How to read the inputs. Whatever is left empty is worked out from the content.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A table of nodes to join to the edges
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<PathBuf>,
    /// Names for the columns of a table, such as time,source,target or id,department
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// The column where edges start: a name, or a number from 1
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The column where edges end, or several with commas between them
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// The column of node ids
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The column that holds each node's parent
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<String>,
    /// The attribute to label nodes with
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The edge attribute to use as weight, or none
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<String>,
    /// When nodes or edges exist: one attribute, START,END, or none
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub time: Vec<String>,
    /// Whether edges have a direction, whatever the file says
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Direction>,
    /// The format, whatever the name and content suggest
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<Format>,
    /// What a table's rows are
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<TableShape>,
    /// Whether a table's first row names its columns
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    /// Lines to pass over at the top of a table
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip_lines: Option<usize>,
    /// The text encoding, such as utf-8, windows-1252 or shift_jis
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// What separates a table's cells: one character, tab or space
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<String>,
    /// The decimal mark, which settles 1,234
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// The order of day and month, which settles 01/02/2024
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    /// Which sheet, graph, network or tree of a file that has several: a name, or a number from 1
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// Pair an attribute with the column that holds its uncertainty; may be repeated
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub uncertainty: Vec<String>,
    /// Pair an attribute with the column that holds its confidence; may be repeated
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub confidence: Vec<String>,
    /// Add a node attribute computed from others, such as 'ratio=wealth/degree'; may be repeated
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub derive: Vec<String>,
    /// Add an edge attribute computed from others; may be repeated
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub derive_edge: Vec<String>,
    /// Columns of ends whose cells hold several names, each of which gets an edge
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub split_cells: Vec<String>,
    /// Columns whose names are linked when they share a row
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub link_within: Vec<String>,
    /// With `link_within`, the column whose equal values make several rows count as one
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_by: Option<String>,
    /// The columns of a tree's levels from the top down, or one column of paths
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tree_from: Vec<String>,
    /// What separates the names in a cell, or the parts of a path
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<String>,
    /// The word that stands for no node at an end of an edge; if empty, every word is a node
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missing: Option<String>,
    /// Whether sources and targets are two kinds of node, even where their ids are equal
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub two_mode: bool,
    /// Whether ids that differ only in capitals, spaces or Unicode form are one node
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub merge_ids: bool,
    /// How repeated edges become one
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merge_edges: Option<MergeRule>,
    /// What was guessed when the scene was saved. It stands in for new guesses, and yields to the options above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) guessed: Option<Guesses>,
    /// Whether the reading is only being tried, for a preview, and so may make few pairs.
    #[serde(skip)]
    pub(crate) is_trial: bool,
}

impl ReadOptions {
    /// These options, with `base` deciding whatever they leave open. Pairings and computed columns add up.
    pub(crate) fn over(self, mut base: Self) -> Self {
        let before = base.clone();
        // These ask for different kinds of reading, so a new one takes the old one's place.
        if !self.link_within.is_empty() || !self.tree_from.is_empty() || self.shape.is_some() {
            (base.link_within, base.tree_from, base.group_by, base.split_cells) = Default::default();
        } else if self.source.is_some() || self.target.is_some() {
            (base.link_within, base.tree_from, base.group_by) = Default::default();
        }
        let either = |own: Vec<String>, base| if own.is_empty() { base } else { own };
        Self {
            columns: either(self.columns, base.columns),
            time: either(self.time, base.time),
            nodes: self.nodes.or(base.nodes),
            source: self.source.or(base.source),
            target: self.target.or(base.target),
            id: self.id.or(base.id),
            parent: self.parent.or(base.parent),
            label: self.label.or(base.label),
            weight: self.weight.or(base.weight),
            direction: self.direction.or(base.direction),
            format: self.format.or(base.format),
            shape: self.shape.or(base.shape),
            header: self.header.or(base.header),
            skip_lines: self.skip_lines.or(base.skip_lines),
            encoding: self.encoding.or(base.encoding),
            delimiter: self.delimiter.or(base.delimiter),
            decimal: self.decimal.or(base.decimal),
            date_order: self.date_order.or(base.date_order),
            sheet: self.sheet.or(base.sheet),
            uncertainty: [base.uncertainty, self.uncertainty].concat(),
            confidence: [base.confidence, self.confidence].concat(),
            derive: [base.derive, self.derive].concat(),
            derive_edge: [base.derive_edge, self.derive_edge].concat(),
            split_cells: either(self.split_cells, base.split_cells),
            link_within: either(self.link_within, base.link_within),
            group_by: self.group_by.or(base.group_by),
            tree_from: either(self.tree_from, base.tree_from),
            separator: self.separator.or(base.separator),
            missing: self.missing.or(base.missing),
            two_mode: self.two_mode || base.two_mode,
            merge_ids: self.merge_ids || base.merge_ids,
            merge_edges: self.merge_edges.or(base.merge_edges),
            guessed: base.guessed,
            is_trial: self.is_trial,
        }
        .in_place_of(&before)
    }

    /// These options as the successors of `old`. What was guessed of the tables goes if they are now cut or read
    /// another way.
    pub(crate) fn in_place_of(mut self, old: &Self) -> Self {
        if self.of_tables() != old.of_tables() {
            self.guessed = self.guessed.as_ref().map(Guesses::forgotten);
        }
        self
    }

    /// Only the options that bear on what a table's rows and columns are.
    pub(crate) fn of_tables(&self) -> Self {
        let mut own = self.clone();
        (own.nodes, own.label, own.weight, own.time, own.direction, own.decimal, own.date_order) = Default::default();
        (own.uncertainty, own.confidence, own.derive, own.derive_edge) = Default::default();
        (own.merge_ids, own.merge_edges, own.guessed) = Default::default();
        own
    }

    /// Whether the data must be read as the first release read it.
    pub(super) fn as_first_release(&self) -> bool {
        self.guessed.as_ref().is_some_and(Guesses::are_of_first_release)
    }

    /// The columns that the options give a part in making nodes or edges.
    pub(super) fn named_columns(&self) -> impl Iterator<Item = &String> {
        let single = [&self.source, &self.target, &self.id].into_iter().flatten();
        single.chain(&self.split_cells).chain(&self.link_within).chain(&self.tree_from)
    }
}

/// How the weights and other numbers of repeated edges become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum MergeRule {
    /// Their total; an edge without a weight counts 1
    Sum,
    /// Their mean
    Mean,
    /// The least
    Min,
    /// The greatest
    Max,
    /// The first edge's
    First,
}

impl Choices for MergeRule {
    fn choices() -> Vec<Choice<Self>> {
        vec![
            Choice::new(Self::Sum, "sum", "Add the weights; an edge without one counts 1"),
            Choice::new(Self::Mean, "mean", "Take the mean weight"),
            Choice::new(Self::Min, "min", "Take the least weight"),
            Choice::new(Self::Max, "max", "Take the greatest weight"),
            Choice::new(Self::First, "first", "Keep the first edge's values"),
        ]
    }
}

/// Whether edges have a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Direction {
    /// From source to target
    Directed,
    /// Both ways
    Undirected,
}

impl Choices for Direction {
    fn choices() -> Vec<Choice<Self>> {
        vec![
            Choice::new(Self::Directed, "directed", "From source to target"),
            Choice::new(Self::Undirected, "undirected", "Both ways"),
        ]
    }
}

/// What a table's rows are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TableShape {
    /// One edge each
    Edges,
    /// One node each, perhaps with its parents
    Nodes,
    /// The rows of an adjacency matrix
    Matrix,
    /// A node, then its neighbours
    Lists,
}

impl Choices for TableShape {
    fn choices() -> Vec<Choice<Self>> {
        vec![
            Choice::new(Self::Edges, "edges", "One edge each"),
            Choice::new(Self::Nodes, "nodes", "One node each, perhaps with its parents"),
            Choice::new(Self::Matrix, "matrix", "The rows of an adjacency matrix"),
            Choice::new(Self::Lists, "lists", "A node, then its neighbours"),
        ]
    }
}

/// What separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl Choices for DecimalMark {
    fn choices() -> Vec<Choice<Self>> {
        vec![
            Choice::new(Self::Point, "point", "1,234.5").also(&[".", "dot"]),
            Choice::new(Self::Comma, "comma", "1.234,5").also(&[","]),
        ]
    }
}

/// The order of a date's parts, where the year is last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DateOrder {
    /// Day first
    Dmy,
    /// Month first
    Mdy,
}

impl Choices for DateOrder {
    fn choices() -> Vec<Choice<Self>> {
        vec![Choice::new(Self::Dmy, "dmy", "Day first"), Choice::new(Self::Mdy, "mdy", "Month first")]
    }
}
