//! Where a hierarchy comes from: the file, groups by attributes, or a breadth-first search.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Tree, is_named};
use crate::graph::{Adjacency, Column, Graph, GraphBuilder, Values};
use crate::view::overlays::groups::GROUP_BY;
use crate::view::settings::{Key, choices};
use crate::view::shared::grouping::{Groups, communities};
use crate::view::text::lettering::counted;
use crate::view::{Setting, Settings};
use crate::{Error, Result};

choices! {
    pub(crate) enum TreeSource {
        Auto = "auto",
        File = "file",
        Groups = "groups",
        BreadthFirst = "breadth-first",
    }
}

pub(crate) const HIERARCHY: Key<TreeSource> = Key::choice(
    "hierarchy",
    "Tree from",
    "Where the tree comes from; auto follows group_by, then root, then the file, else searches breadth first",
)
.in_group("Hierarchy");
pub(crate) const ROOT: Key<String> =
    Key::node("root", "Root", "Where a breadth-first tree starts; by default the best connected");

const SEARCH_ROOT: Key<String> =
    ROOT.in_group("Hierarchy").shown_when(HIERARCHY, &[TreeSource::Auto.word(), TreeSource::BreadthFirst.word()]);
const GROUP_BY_LEVELS: Key<Vec<String>> = GROUP_BY
    .several()
    .with_help("The attributes to group by, outermost first")
    .in_group("Hierarchy")
    .shown_when(HIERARCHY, &[TreeSource::Auto.word(), TreeSource::Groups.word()]);

/// Whether two settings ask for the same hierarchy.
pub(super) fn is_same(first: &Settings, second: &Settings) -> bool {
    first.get(HIERARCHY) == second.get(HIERARCHY)
        && first.get(GROUP_BY_LEVELS) == second.get(GROUP_BY_LEVELS)
        && first.get(ROOT) == second.get(ROOT)
}

pub(super) fn settings() -> Vec<Setting> {
    vec![HIERARCHY.declare(), GROUP_BY_LEVELS.declare(), SEARCH_ROOT.declare()]
}

pub(super) enum Origin {
    File,
    /// Grouped, first of all by this attribute.
    Groups(Arc<Column>),
    Search,
}

/// One tree over all nodes.
pub(super) struct Source {
    pub origin: Origin,
    /// The data's nodes and edges in their rows, then any groups and links that the tree adds. It has the tree's
    /// parents.
    pub graph: Arc<Graph>,
    pub tree: Tree,
    pub children: Adjacency,
    /// For each row, the edge to its parent.
    pub links: Vec<Option<u32>>,
    pub notes: Vec<String>,
}

/// Parents for the data's nodes, and for the nodes added after them.
struct Draft {
    parents: Vec<Option<u32>>,
    /// Each added node's id and label.
    added: Vec<(String, String)>,
    notes: Vec<String>,
}

impl Source {
    /// `data` has at least one node.
    pub fn new(data: &Arc<Graph>, settings: &Settings) -> Result<Self> {
        let mut draft = Draft { parents: vec![None; data.node_count()], added: Vec::new(), notes: Vec::new() };
        let (group_by, start) = (settings.get(GROUP_BY_LEVELS), settings.get(ROOT));
        let kind = match settings.get(HIERARCHY) {
            TreeSource::Auto if !group_by.is_empty() => TreeSource::Groups,
            TreeSource::Auto if start.is_none() && data.parents().is_some() => TreeSource::File,
            chosen => chosen,
        };
        let (origin, root) = match kind {
            TreeSource::File => (Origin::File, draft.copy(data)?),
            TreeSource::Groups => {
                let columns = group_by.iter().map(|name| data.node_attribute(name)).collect::<Result<Vec<_>>>()?;
                let columns = if columns.is_empty() { vec![communities(data)?] } else { columns };
                (Origin::Groups(columns[0].clone()), draft.group(data, &columns))
            }
            _ => (Origin::Search, draft.search(data, start.map(|name| data.find(name)).transpose()?)),
        };
        let arcs = draft.parents.iter().enumerate().filter_map(|(child, parent)| Some(((*parent)? as usize, child)));
        let children = Adjacency::from_arcs(draft.parents.len(), arcs);
        let tree = Tree::grow(root, |row, _, rows| rows.extend(children.of(row)));
        let mut links = draft.links(data);
        let is_complete = matches!(origin, Origin::File) && links.iter().flatten().count() + 1 == links.len();
        let graph = if is_complete { data.clone() } else { Arc::new(draft.extended(data, &mut links)) };
        Ok(Self { origin, graph, tree, children, links, notes: draft.notes })
    }
}

impl Draft {
    fn add(&mut self, id: String, label: &str, parent: Option<u32>) -> u32 {
        self.added.push((id, label.to_owned()));
        self.parents.push(parent);
        self.parents.len() as u32 - 1
    }

    fn add_top(&mut self, data: &Graph) -> u32 {
        self.add("/".into(), if data.name().is_empty() { "all" } else { data.name() }, None)
    }

    fn copy(&mut self, data: &Graph) -> Result<usize> {
        let missing = || Error::usage("the data has no hierarchy; set `hierarchy` to `groups` or `breadth-first`");
        self.parents = data.parents().ok_or_else(missing)?.to_vec();
        let roots: Vec<usize> = (0..data.node_count()).filter(|&node| self.parents[node].is_none()).collect();
        if let [root] = roots[..] {
            return Ok(root);
        }
        self.notes.push(format!("a forest of {}", counted(roots.len(), "tree")));
        let top = self.add_top(data);
        roots.into_iter().for_each(|root| self.parents[root] = Some(top));
        Ok(top as usize)
    }

    fn group(&mut self, data: &Graph, columns: &[Arc<Column>]) -> usize {
        let (top, count) = (self.add_top(data), data.node_count());
        self.parents[..count].fill(Some(top));
        for column in columns {
            let (groups, mut known) = (Groups::by(column), HashMap::new());
            for (name, members) in groups.names.iter().zip(groups.members()) {
                known.clear();
                for node in members {
                    let above = self.parents[node].unwrap_or(top);
                    let group = *known.entry(above).or_insert_with(|| {
                        let path = self.added[above as usize - count].0.trim_end_matches('/');
                        self.add(format!("{path}/{name}"), name, Some(above))
                    });
                    self.parents[node] = Some(group);
                }
            }
        }
        let names: Vec<&str> = columns.iter().map(|column| column.name()).collect();
        self.notes.push(format!("grouped by {}", names.join(", ")));
        top as usize
    }

    fn search(&mut self, data: &Graph, start: Option<usize>) -> usize {
        let neighbours = data.adjacency();
        let mut starts: Vec<usize> = (0..data.node_count()).collect();
        starts.sort_by_key(|&node| (Some(node) != start, std::cmp::Reverse(neighbours.of(node).len())));
        let (root, mut apart) = (starts[0], None);
        let (mut reached, mut queue) = (vec![false; starts.len()], std::collections::VecDeque::new());
        for start in starts {
            if std::mem::replace(&mut reached[start], true) {
                continue;
            } else if start != root {
                let add = || self.add("/not reachable".into(), "not reachable", Some(root as u32));
                self.parents[start] = Some(*apart.get_or_insert_with(add));
            }
            queue.push_back(start);
            while let Some(node) = queue.pop_front() {
                for next in neighbours.of(node).iter().map(|&next| next as usize) {
                    if !std::mem::replace(&mut reached[next], true) {
                        self.parents[next] = Some(node as u32);
                        queue.push_back(next);
                    }
                }
            }
        }
        self.notes.push(match data.edge_count() {
            0 if data.node_count() > 1 => {
                "no edges to follow: set group_by, or name a column of parents (--parent)".into()
            }
            _ => format!("breadth-first tree from {}", data.label(root)),
        });
        root
    }

    /// For each node, the first of the data's edges that joins it to its parent.
    fn links(&self, data: &Graph) -> Vec<Option<u32>> {
        let mut links = vec![None; self.parents.len()];
        for (edge, (source, target)) in data.all_ends().enumerate() {
            for (parent, child) in [(source, target), (target, source)] {
                if self.parents[child] == Some(parent as u32) {
                    links[child].get_or_insert(edge as u32);
                }
            }
        }
        links
    }

    /// The data with the added nodes, and with an edge for each of `links` that lacks one.
    fn extended(&self, data: &Graph, links: &mut [Option<u32>]) -> Graph {
        let mut builder = GraphBuilder::new(data.name(), data.is_directed());
        (0..data.node_count()).for_each(|node| _ = builder.node(data.id(node)));
        for (id, _) in &self.added {
            let mut id = id.clone();
            while builder.ids.find(&id).is_some() {
                id.push('\'');
            }
            builder.node(&id);
        }
        data.all_ends().for_each(|(source, target)| _ = builder.edge(source, target));
        for (child, parent) in self.parents.iter().enumerate().filter_map(|(child, parent)| Some((child, (*parent)?))) {
            builder.parent(child, parent as usize);
            links[child].get_or_insert_with(|| builder.edge(parent as usize, child) as u32);
        }
        let padded = |own: usize, all: usize| (0..all).map(|row| (row < own).then_some(row)).collect::<Vec<_>>();
        builder.nodes = data.node_table().select(&padded(data.node_count(), self.parents.len()));
        builder.edges = data.edge_table().select(&padded(data.edge_count(), builder.ends.len()));
        if !self.added.is_empty() {
            let own = (0..data.node_count()).map(|node| is_named(data, node).then(|| data.label(node)));
            let labels = own.chain(self.added.iter().map(|(_, label)| Some(label.clone())));
            builder.node_column(Column::new("label", Values::Text(labels.collect())));
        }
        builder.build()
    }
}
