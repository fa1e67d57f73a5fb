//! Breaks cycles and gives each node a layer.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shorten::shorten;
use crate::graph::{Adjacency, Graph};
use crate::view::shared::grouping::Groups;

/// Rounds of moving nodes toward their neighbours.
const MOST_ROUNDS: usize = 24;

/// Each node's layer, from 0 at the top. Directed edges point down, but for a few on cycles; undirected ones lead
/// away from `root`. No edge joins two nodes of one layer.
pub(super) fn layers(graph: &Graph, root: Option<usize>) -> Vec<usize> {
    let count = graph.node_count();
    let sequence = match graph.is_directed() {
        true => {
            let edges = graph.all_ends().enumerate().filter(|&(edge, _)| graph.edge_is_directed(edge));
            acyclic_sequence(count, edges.map(|(_, ends)| ends))
        }
        false => graph.breadth_first_forest(root).order,
    };
    let mut places = vec![0; count];
    sequence.iter().enumerate().for_each(|(place, &node)| places[node] = place);
    let side = |node: usize, later: bool| {
        let (all, places) = (graph.adjacency().of(node).iter().map(|&other| other as usize), &places);
        all.filter(move |&other| (places[other] > places[node]) == later)
    };
    let mut layers = vec![0; count];
    for &node in &sequence {
        layers[node] = side(node, false).map(|above| layers[above] + 1).max().unwrap_or(0);
    }
    // Every node is now as high as it can be. Shortening the edges also brings a pedigree's founders beside their mates.
    let arcs: Vec<[usize; 2]> = (0..count).flat_map(|node| side(node, true).map(move |below| [node, below])).collect();
    shorten(&mut layers, &arcs);
    // In a graph too large for that to finish, nodes still gain by sinking one at a time.
    for _ in 0..MOST_ROUNDS {
        let mut moved = false;
        for &node in sequence.iter().rev() {
            let lowest = side(node, true).map(|below| layers[below] - 1).min().unwrap_or(layers[node]);
            if lowest > layers[node] && side(node, true).count() > side(node, false).count() {
                (layers[node], moved) = (lowest, true);
            }
        }
        if !moved {
            break;
        }
    }
    stack_components(graph, &mut layers);
    layers
}

/// Where there are many components, lowers each to the emptiest layers, so that they do not all crowd the top.
fn stack_components(graph: &Graph, layers: &mut [usize]) {
    const MOST_SIDE_BY_SIDE: usize = 12;
    const MOST_OFFSETS: usize = 64;
    let Ok(column) = graph.metric("component", Default::default(), &Default::default()) else { return };
    let mut components = Groups::by(&column).members();
    components.retain(|members| members.len() > 1);
    if components.len() <= MOST_SIDE_BY_SIDE {
        return;
    }
    components.sort_by_key(|members| Reverse(members.len()));
    let square = (components.len() as f64).sqrt() as usize;
    let mut loads = vec![0; layers.iter().max().map_or(0, |last| last + 1).max(square.min(8))];
    for members in components {
        let height = members.iter().map(|&node| layers[node]).max().unwrap_or(0);
        let load = |&offset: &usize| members.iter().map(|&node| loads[layers[node] + offset]).sum::<usize>();
        let offset = (0..loads.len() - height).take(MOST_OFFSETS).min_by_key(load).unwrap_or(0);
        for node in members {
            layers[node] += offset;
            loads[layers[node]] += 1;
        }
    }
}

/// An order in which few arcs point back (Eades, Lin and Smyth, 1993), and none if there is no cycle.
///
/// Sinks go to the end and sources to the front. With neither left, the node with the greatest surplus of outgoing
/// arcs goes to the front.
fn acyclic_sequence(count: usize, arcs: impl Iterator<Item = (usize, usize)> + Clone) -> Vec<usize> {
    let lists =
        [Adjacency::from_arcs(count, arcs.clone()), Adjacency::from_arcs(count, arcs.map(|(from, to)| (to, from)))];
    let mut degrees: Vec<[usize; 2]> =
        (0..count).map(|node| lists.each_ref().map(|list| list.of(node).len())).collect();
    let urgency = |[outgoing, incoming]: [usize; 2]| match outgoing.min(incoming) {
        0 => isize::MAX,
        _ => outgoing as isize - incoming as isize,
    };
    let mut queue: BinaryHeap<_> = (0..count).map(|node| (urgency(degrees[node]), Reverse(node))).collect();
    let (mut front, mut back, mut placed) = (Vec::new(), Vec::new(), vec![false; count]);
    while let Some((queued, Reverse(node))) = queue.pop() {
        if queued != urgency(degrees[node]) || std::mem::replace(&mut placed[node], true) {
            continue;
        }
        if degrees[node][0] == 0 {
            back.push(node)
        } else {
            front.push(node)
        }
        for (side, list) in lists.iter().enumerate() {
            for other in list.of(node).iter().map(|&other| other as usize).filter(|&other| !placed[other]) {
                degrees[other][1 - side] -= 1;
                queue.push((urgency(degrees[other]), Reverse(other)));
            }
        }
    }
    front.extend(back.into_iter().rev());
    front
}
