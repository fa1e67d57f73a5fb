//! Which ego networks to compare, and what they have in common.

use super::compared_graphs::ComparedGraphs;
use crate::view::settings::Key;
use crate::view::{Context, Setting};
use crate::{Error, Result};

const EGOS: Key<Vec<String>> =
    Key::texts("egos", "Egos", "The one or two nodes whose networks to compare; by default the selection");
const ACROSS_GRAPHS: Key<bool> = Key::flag(
    "across_graphs",
    "Across graphs",
    false,
    "Take the second of two egos from the next graph, not from the same",
);

pub(crate) fn settings() -> Vec<Setting> {
    vec![EGOS.declare(), ACROSS_GRAPHS.declare()]
}

/// How a node stands to one ego.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Stranger,
    /// A neighbour of this ego but not of every one.
    Own,
    /// A neighbour of every ego.
    Common,
    Ego,
}

/// Ego networks side by side.
pub(crate) struct EgoNetworks<'a> {
    /// The graph of each network.
    pub sides: ComparedGraphs<'a>,
    /// The ego of each network, as a row of the frame.
    pub egos: Vec<usize>,
    /// For each network, the role of each of the frame's nodes.
    pub roles: Vec<Vec<Role>>,
}

impl<'a> EgoNetworks<'a> {
    /// The nodes that the `egos` setting names or, failing that, the selection if it is one or two.
    pub fn chosen_egos(context: &Context) -> Result<Vec<usize>> {
        let named = context.settings.get(EGOS);
        if named.len() > 2 {
            return Err(Error::usage(format!("setting `egos`: expected one or two nodes, found {}", named.len())));
        } else if named.is_empty() {
            return Ok(if context.selection().len() <= 2 { context.selection().to_vec() } else { Vec::new() });
        }
        named.into_iter().map(|name| context.graph.find(name).map_err(|error| error.within("setting `egos`"))).collect()
    }

    /// One ego in each of the loaded graphs, or two in the pane's.
    pub fn new(context: &Context<'a>, egos: &[usize]) -> Self {
        let (own, loaded) = (context.graph_index, context.graphs.len());
        let (graphs, egos): (Vec<usize>, Vec<usize>) = match *egos {
            [ego] => (0..loaded).map(|graph| (graph, ego)).unzip(),
            _ if context.settings.get(ACROSS_GRAPHS) => (vec![own, (own + 1) % loaded], egos.to_vec()),
            _ => (vec![own; egos.len()], egos.to_vec()),
        };
        let sides = ComparedGraphs::new(context, graphs);
        let roles_about = |(side, &ego): (usize, &usize)| {
            let (graph, mut roles) = (sides.graph(side), vec![Role::Stranger; context.graph.node_count()]);
            if let Some(row) = sides.row(side, ego) {
                let neighbours = graph.adjacency().of(row).iter();
                neighbours
                    .filter_map(|&other| context.graph.row(graph.id(other as usize)))
                    .for_each(|node| roles[node] = Role::Own);
                roles[ego] = Role::Ego;
            }
            roles
        };
        let mut roles: Vec<Vec<Role>> = egos.iter().enumerate().map(roles_about).collect();
        for node in 0..context.graph.node_count() {
            if roles.len() > 1 && roles.iter().all(|roles| roles[node] == Role::Own) {
                roles.iter_mut().for_each(|roles| roles[node] = Role::Common);
            }
        }
        Self { sides, egos, roles }
    }

    pub fn count(&self, side: usize, role: Role) -> usize {
        self.roles[side].iter().filter(|&&other| other == role).count()
    }

    /// The ego's name, and its graph's if several are loaded.
    pub fn title(&self, context: &Context, side: usize) -> String {
        let (ego, graph) = (context.graph.label(self.egos[side]), self.sides.graph(side).name());
        match self.sides.row(side, self.egos[side]) {
            None => format!("{ego} is not in {graph}"),
            Some(_) if context.graphs.len() > 1 => format!("{ego} in {graph}"),
            Some(_) => ego,
        }
    }
}
