//! The breadth-first tree around a focus, and each node's angle in it.

use std::f64::consts::TAU;

use glam::{DVec2, Vec2};

use crate::graph::Adjacency;

/// What a new drawing keeps of the one before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constraints {
    /// The edge between the new focus and its old parent keeps its direction.
    pub orientation: bool,
    /// Each node's new children keep the circular order that their edges had.
    pub order: bool,
}

/// A radial drawing in which ring `k` has radius `k`.
#[derive(Clone, Debug)]
pub(super) struct Drawing {
    /// The reachable nodes, breadth first, siblings in clockwise order.
    pub order: Vec<u32>,
    pub parents: Vec<Option<u32>>,
    /// Steps from the focus; none for unreachable nodes.
    pub depths: Vec<Option<u32>>,
    angles: Vec<f64>,
}

impl Drawing {
    pub fn new(graph: &Adjacency, focus: usize, diameters: &[f32], before: Option<&Self>, keep: Constraints) -> Self {
        let nodes = graph.node_count();
        let mut drawing = Self {
            order: vec![focus as u32],
            parents: vec![None; nodes],
            depths: vec![None; nodes],
            angles: vec![0.0; nodes],
        };
        // A focus in another component has no earlier drawing to keep.
        let before = before.filter(|before| before.depths[focus].is_some());
        if let Some(same) = before.filter(|before| before.order[0] as usize == focus) {
            return same.clone();
        }
        drawing.grow_tree(graph, before.filter(|_| keep.order));
        drawing.share_out_angles(diameters);
        if let Some(before) = before.filter(|_| keep.orientation)
            && let Some(old_parent) = before.parents[focus]
        {
            let turn = before.direction(focus, old_parent as usize) - drawing.angles[old_parent as usize];
            drawing.angles.iter_mut().for_each(|angle| *angle += turn);
        }
        drawing
    }

    pub fn ring_count(&self) -> usize {
        self.order.last().and_then(|&node| self.depths[node as usize]).unwrap_or(0) as usize
    }

    pub fn position(&self, node: usize) -> Vec2 {
        self.point(node).as_vec2()
    }

    fn point(&self, node: usize) -> DVec2 {
        DVec2::from_angle(self.angles[node]) * f64::from(self.depths[node].unwrap_or(0))
    }

    fn direction(&self, from: usize, to: usize) -> f64 {
        (self.point(to) - self.point(from)).to_angle()
    }

    fn grow_tree(&mut self, graph: &Adjacency, before: Option<&Self>) {
        self.depths[self.order[0] as usize] = Some(0);
        let mut next = 0;
        let mut children: Vec<(f64, u32)> = Vec::new();
        while let Some(&node) = self.order.get(next) {
            let node = node as usize;
            next += 1;
            children.clear();
            children.extend(
                graph
                    .of(node)
                    .iter()
                    .filter(|&&other| self.depths[other as usize].is_none())
                    .map(|&child| (0.0, child)),
            );
            if let Some(before) = before.filter(|_| children.len() > 1) {
                // The focus has no new parent, so its order starts from its old one.
                let start = self.parents[node]
                    .or(before.parents[node])
                    .map_or(0.0, |parent| before.direction(node, parent as usize));
                for (turn, child) in &mut children {
                    *turn = (before.direction(node, *child as usize) - start).rem_euclid(TAU);
                }
                children.sort_by(|a, b| a.0.total_cmp(&b.0));
            }
            for &(_, child) in &children {
                self.parents[child as usize] = Some(node as u32);
                self.depths[child as usize] = self.depths[node].map(|depth| depth + 1);
                self.order.push(child);
            }
        }
    }

    /// Gives each subtree a sector in proportion to its angular width, and each node the middle of its own.
    fn share_out_angles(&mut self, diameters: &[f32]) {
        let nodes = self.depths.len();
        let (mut widths, mut children_widths) = (vec![0.0; nodes], vec![0.0; nodes]);
        for &node in self.order.iter().rev() {
            let node = node as usize;
            if let (Some(parent), Some(depth)) = (self.parents[node], self.depths[node]) {
                widths[node] = (f64::from(diameters[node].max(1e-3)) / f64::from(depth)).max(children_widths[node]);
                children_widths[parent as usize] += widths[node];
            }
        }
        let (mut sectors, mut next_start) = (vec![TAU; nodes], vec![0.0; nodes]);
        for &node in &self.order {
            let node = node as usize;
            let Some(parent) = self.parents[node].map(|parent| parent as usize) else { continue };
            sectors[node] = sectors[parent] * widths[node] / children_widths[parent];
            next_start[node] = next_start[parent];
            next_start[parent] += sectors[node];
            self.angles[node] = next_start[node] + sectors[node] / 2.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOTH: Constraints = Constraints { orientation: true, order: true };

    /// A connected graph: a random tree and some more edges.
    fn random_graph(random: &mut fastrand::Rng) -> Adjacency {
        let nodes = random.usize(3..60);
        let mut edges: Vec<_> = (1..nodes).map(|node| (node, random.usize(..node))).collect();
        edges.extend((0..random.usize(..nodes)).map(|_| (random.usize(..nodes), random.usize(..nodes))));
        Adjacency::from_edges(nodes, edges.into_iter())
    }

    #[test]
    fn refocusing_keeps_orientation_and_circular_order() {
        for seed in 0..100 {
            let mut random = fastrand::Rng::with_seed(seed);
            let graph = random_graph(&mut random);
            let diameters: Vec<f32> = (0..graph.node_count()).map(|_| 1.0 + 9.0 * random.f32()).collect();
            let before = Drawing::new(&graph, 0, &diameters, None, BOTH);
            let focus = random.usize(1..graph.node_count());
            let after = Drawing::new(&graph, focus, &diameters, Some(&before), BOTH);

            let old_parent = before.parents[focus].unwrap() as usize;
            let edge = |drawing: &Drawing| (drawing.position(old_parent) - drawing.position(focus)).normalize();
            assert!(edge(&before).distance(edge(&after)) < 1e-3, "seed {seed}");

            for node in (0..graph.node_count()).filter(|&node| node != focus) {
                let mut children: Vec<usize> =
                    (0..graph.node_count()).filter(|&child| after.parents[child] == Some(node as u32)).collect();
                children.sort_by(|&a, &b| after.angles[a].total_cmp(&after.angles[b]));
                let start = before.direction(node, after.parents[node].unwrap() as usize);
                let turns: Vec<f64> =
                    children.iter().map(|&child| (before.direction(node, child) - start).rem_euclid(TAU)).collect();
                assert!(turns.is_sorted(), "seed {seed}");
            }
        }
    }

    #[test]
    fn sectors_are_in_proportion_to_angular_width() {
        // Node 1 needs 6 / 1. Node 2 needs 1 / 1 itself, but its children need 2 / 2 each.
        let graph = Adjacency::from_edges(5, [(0, 1), (0, 2), (2, 3), (2, 4)].into_iter());
        let drawing = Drawing::new(&graph, 0, &[1.0, 6.0, 1.0, 2.0, 2.0], None, BOTH);
        for (node, eighths) in [(1, 3.0), (2, 7.0), (3, 6.5), (4, 7.5)] {
            assert!((drawing.angles[node] - TAU * eighths / 8.0).abs() < 1e-9);
        }
    }
}
