//! Where a hierarchy comes from: the file, groups by attributes, or a breadth-first search.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{Tree, is_named};
use crate::graph::{Adjacency, Column, Graph, Values};
use crate::view::overlays::groups::GROUP_BY;
use crate::view::settings::{Key, choices};
use crate::view::shared::grouping::{Groups, communities};
use crate::view::text::label_room::counted;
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
pub(crate) struct WholeTree {
    pub(super) origin: Origin,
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
struct ParentList {
    parents: Vec<Option<u32>>,
    /// Each added node's id and label.
    added: Vec<(String, String)>,
    notes: Vec<String>,
}

impl WholeTree {
    /// `data` has at least one node.
    pub fn new(data: &Arc<Graph>, settings: &Settings) -> Result<Self> {
        let mut draft = ParentList::new(data);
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
        Ok(Self::of(data, draft, origin, root))
    }

    /// The file's own hierarchy, whatever the settings.
    pub fn of_file(data: &Arc<Graph>) -> Result<Self> {
        let mut draft = ParentList::new(data);
        let root = draft.copy(data)?;
        Ok(Self::of(data, draft, Origin::File, root))
    }

    fn of(data: &Arc<Graph>, draft: ParentList, origin: Origin, root: usize) -> Self {
        let arcs = draft.parents.iter().enumerate().filter_map(|(child, parent)| Some(((*parent)? as usize, child)));
        let children = Adjacency::from_arcs(draft.parents.len(), arcs);
        let tree = Tree::grow(root, |row, _, rows| rows.extend(children.of(row)));
        let mut links = draft.links(data);
        let is_complete = matches!(origin, Origin::File) && links.iter().flatten().count() + 1 == links.len();
        let graph = if is_complete { data.clone() } else { Arc::new(draft.extended(data, &mut links)) };
        Self { origin, graph, tree, children, links, notes: draft.notes }
    }
}

impl ParentList {
    fn new(data: &Graph) -> Self {
        Self { parents: vec![None; data.node_count()], added: Vec::new(), notes: Vec::new() }
    }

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
        let forest = data.breadth_first_forest(start);
        let root = forest.order[0];
        self.parents = forest.parents;
        let apart: Vec<usize> =
            (0..data.node_count()).filter(|&node| node != root && self.parents[node].is_none()).collect();
        if !apart.is_empty() {
            let group = self.add("/not reachable".into(), "not reachable", Some(root as u32));
            apart.into_iter().for_each(|node| self.parents[node] = Some(group));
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
        let arcs = || self.parents.iter().enumerate().filter_map(|(child, parent)| Some(((*parent)? as usize, child)));
        let unlinked: Vec<(usize, usize)> = arcs().filter(|&(_, child)| links[child].is_none()).collect();
        (data.edge_count()..).zip(&unlinked).for_each(|(edge, &(_, child))| links[child] = Some(edge as u32));
        let mut builder = data.extended(self.added.iter().map(|(id, _)| id.clone()), '\'', unlinked);
        arcs().for_each(|(parent, child)| builder.parent(child, parent));
        if !self.added.is_empty() {
            let own = (0..data.node_count()).map(|node| is_named(data, node).then(|| data.label(node)));
            let labels = own.chain(self.added.iter().map(|(_, label)| Some(label.clone())));
            builder.node_column(Column::new("label", Values::Text(labels.collect())));
        }
        builder.build()
    }
}
