//! One way to read a table, said as the flags would say it. The same value is a guess, the remedy in a warning, a
//! card in the preview and a record in a scene.

use serde::{Deserialize, Serialize};

use super::report::quoted;
use super::{ReadOptions, TableShape};

/// What a table's columns are for. `C` is a column: its name, or its place.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Roles<C: Default = String> {
    /// Given only where no column's role implies it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<TableShape>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<C>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parent: Option<C>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<C>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub target: Vec<C>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub split_cells: Vec<C>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub link_within: Vec<C>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group_by: Option<C>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tree_from: Vec<C>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub two_mode: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub missing: Option<String>,
}

impl<C: Default> Roles<C> {
    pub fn of_shape(shape: TableShape) -> Self {
        Self { shape: Some(shape), ..Self::default() }
    }

    pub fn edges(source: C, target: Vec<C>) -> Self {
        Self { source: Some(source), target, ..Self::default() }
    }

    /// Whether each row is a node, linked to nothing but its parents.
    pub fn lists_nodes(&self) -> bool {
        self.shape == Some(TableShape::Nodes)
    }

    /// The source and the targets.
    pub fn ends(&self) -> impl Iterator<Item = &C> + Clone {
        self.source.iter().chain(&self.target)
    }

    /// The same roles with each column said another way, if every one can be.
    pub fn map<D: Default>(&self, map: impl Fn(&C) -> Option<D>) -> Option<Roles<D>> {
        let one = |column: &Option<C>| column.as_ref().map_or(Some(None), |column| map(column).map(Some));
        let all = |columns: &[C]| columns.iter().map(&map).collect::<Option<Vec<D>>>();
        Some(Roles {
            shape: self.shape,
            id: one(&self.id)?,
            parent: one(&self.parent)?,
            source: one(&self.source)?,
            target: all(&self.target)?,
            split_cells: all(&self.split_cells)?,
            link_within: all(&self.link_within)?,
            group_by: one(&self.group_by)?,
            tree_from: all(&self.tree_from)?,
            two_mode: self.two_mode,
            separator: self.separator.clone(),
            missing: self.missing.clone(),
        })
    }
}

impl Roles<usize> {
    /// With the columns called by these headings.
    pub fn named(&self, headings: &[impl AsRef<str>]) -> Roles {
        self.map(|&at| Some(headings.get(at)?.as_ref().to_owned())).unwrap_or_default()
    }
}

impl Roles {
    /// These roles in a table with these headings, without the targets and linked columns that it lacks. None if what
    /// is left is no reading.
    pub(super) fn among(&self, headings: &[&str]) -> Option<Roles<usize>> {
        let mut left = self.clone();
        for columns in [&mut left.target, &mut left.link_within, &mut left.split_cells] {
            columns.retain(|name| headings.contains(&name.as_str()));
        }
        let is_whole = left.target.is_empty() == self.target.is_empty()
            && left.link_within.is_empty() == self.link_within.is_empty();
        left.map(|name| headings.iter().position(|own| own == name)).filter(|_| is_whole)
    }

    /// Makes the options ask for this reading, in place of any other.
    pub fn ask(&self, options: &mut ReadOptions) {
        let roles = self.clone();
        // A parent column implies the shape, and a shape would hold for every table.
        options.shape = roles.shape.filter(|_| roles.parent.is_none());
        (options.id, options.parent, options.source) = (roles.id, roles.parent, roles.source);
        options.target = Some(roles.target.join(",")).filter(|target| !target.is_empty());
        (options.split_cells, options.link_within) = (roles.split_cells, roles.link_within);
        (options.group_by, options.tree_from, options.two_mode) = (roles.group_by, roles.tree_from, roles.two_mode);
    }

    /// The flags that ask for this reading, as a shell takes them.
    pub fn flags(&self) -> String {
        let shape = self.shape.filter(|_| self.parent.is_none()).map(|shape| format!("{shape:?}").to_lowercase());
        let flags = [
            ("shape", shape.as_slice()),
            ("parent", self.parent.as_slice()),
            ("id", self.id.as_slice()),
            ("source", self.source.as_slice()),
            ("target", &self.target),
            ("split-cells", &self.split_cells),
            ("link-within", &self.link_within),
            ("group-by", self.group_by.as_slice()),
            ("tree-from", &self.tree_from),
        ];
        let given = flags.into_iter().filter(|flag| !flag.1.is_empty());
        let given = given.map(|(flag, columns)| format!("--{flag} {}", shell_word(&columns.join(","))));
        given.chain(self.two_mode.then(|| "--two-mode".into())).collect::<Vec<_>>().join(" ")
    }

    /// What the reading makes, such as "edges from `caller` to `callee`".
    pub fn outcome(&self) -> String {
        let (source, target) = (listed(self.source.as_slice()), listed(&self.target));
        match (self.shape, &self.parent, &self.group_by) {
            (_, Some(parent), _) => format!("a tree with the parents in {}", quoted(parent)),
            (Some(TableShape::Nodes), ..) => "a node for each row".into(),
            (Some(TableShape::Matrix), ..) => "links from the rows to the columns".into(),
            (Some(TableShape::Lists), ..) => "links from each row's first name to the others".into(),
            _ if !self.tree_from.is_empty() => format!("a tree from {}", listed(&self.tree_from)),
            (_, _, Some(group)) => format!("links among {} that share {}", listed(&self.link_within), quoted(group)),
            _ if !self.link_within.is_empty() => format!("links among the names in {}", listed(&self.link_within)),
            _ if self.two_mode => format!("links between two kinds of node, {source} and {target}"),
            _ if self.target.iter().any(|column| self.split_cells.contains(column)) => {
                format!("edges from {source} to each name in {target}")
            }
            _ => format!("edges from {source} to {target}"),
        }
    }
}

fn listed(columns: &[String]) -> String {
    match columns {
        [] => String::new(),
        [only] => quoted(only),
        [first, last] => format!("{} and {}", quoted(first), quoted(last)),
        [first, middle, last] => format!("{}, {} and {}", quoted(first), quoted(middle), quoted(last)),
        [first, others @ ..] => format!("{} and {} more columns", quoted(first), others.len()),
    }
}

/// `text` as one word of a command, which a shell leaves as it is.
pub(super) fn shell_word(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|letter| letter.is_alphanumeric() || "_-.,/:".contains(letter));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
