//! A radial drawing: the radius of each ring, and the sector of each subtree.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::DVec2;

use super::tree::{Branch, Folding, Tree};
use crate::graph::Adjacency;

/// The room at the rim for the band of unreachable nodes, in points.
pub(super) const BAND_ROOM: f64 = 28.0;
/// The room at the rim for the wedges' counts, and the arc that one count needs, in points.
pub(super) const COUNT_ROOM: f64 = 30.0;
const COUNT_ARC: f64 = 11.0;
/// The share of the radius that is kept for wedges beyond the last ring.
const WEDGE_SHARE: f64 = 0.24;
/// The gap before a nearly empty ring, as a share of that before the fullest.
const LEAST_GAP: f64 = 0.13;
const UNTANGLING_ROUNDS: usize = 24;
/// Untangling looks at no more edges than this.
const MOST_UNTANGLED: usize = 20_000;

/// All that a drawing depends on, apart from the graph, the focus and the drawing before it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LayoutOptions {
    /// How far from the centre the picture may reach, in points.
    pub rim: f64,
    pub diameters: Vec<f32>,
    pub folding: Folding,
    pub even_rings: bool,
    /// Spread children over their possible parents, and start with linked subtrees side by side.
    pub untangle: bool,
    /// The edge between the new focus and its old parent keeps its direction.
    pub keep_orientation: bool,
    /// Each node's new children keep the circular order that their edges had.
    pub keep_order: bool,
}

/// Where everything lies around one focus, in points from the centre.
#[derive(Clone, Debug)]
pub(super) struct Drawing {
    pub tree: Tree,
    pub branches: Vec<Branch>,
    /// For each reachable node, its own branch or that whose wedge holds it.
    pub holders: Vec<u32>,
    /// The radius of each ring that shows, from the focus's 0.
    pub radii: Vec<f64>,
    /// How far the wedges may reach.
    pub reach: f64,
}

impl Drawing {
    pub fn new(
        graph: &Adjacency,
        options: &LayoutOptions,
        focus: usize,
        opened: &[usize],
        before: Option<&Self>,
    ) -> Self {
        // A focus in another component has no earlier drawing to keep.
        let before = before.filter(|before| before.tree.depths[focus].is_some());
        let old_parent = before.and_then(|before| before.tree.parents[focus]);
        let tree = Tree::new(graph, focus, options.untangle, before.map(|before| &before.tree));
        let branches = tree.unfold(graph, options.folding, opened, old_parent);
        let mut holders = vec![u32::MAX; graph.node_count()];
        (0..).zip(&branches).for_each(|(index, branch)| holders[branch.node] = index);
        for &node in &tree.reached {
            if let (u32::MAX, Some(parent)) = (holders[node as usize], tree.parents[node as usize]) {
                holders[node as usize] = holders[parent as usize];
            }
        }
        let mut drawing = Self { tree, branches, holders, radii: Vec::new(), reach: 0.0 };
        drawing.space_rings(options);
        drawing.measure(options);
        match before.filter(|_| options.keep_order) {
            Some(before) => drawing.keep_order(before),
            None if options.untangle => drawing.untangle(graph),
            None => {}
        }
        drawing.share_out(-FRAC_PI_2);
        if let Some(before) = before.filter(|_| options.keep_orientation) {
            let turn = match old_parent.map(|parent| parent as usize) {
                Some(parent) => before.direction(focus, parent) - drawing.point(parent).to_angle(),
                None => before.branches[0].start + FRAC_PI_2,
            };
            drawing.share_out(turn - FRAC_PI_2);
        }
        drawing
    }

    /// The branch of a node that shows.
    pub fn branch_of(&self, node: usize) -> Option<&Branch> {
        self.branches.get(self.holders[node] as usize).filter(|branch| branch.node == node)
    }

    /// Where a reachable node lies. A folded one lies along its wedge, a point further out for each step.
    pub fn point(&self, node: usize) -> DVec2 {
        let holder = &self.branches[self.holders[node] as usize];
        let (depth, held_at) = (self.tree.depth(node), self.tree.depth(holder.node));
        let angle = if holder.node == node { holder.angle() } else { holder.wedge_angle() };
        DVec2::from_angle(angle) * (self.radii[held_at] + (depth - held_at) as f64)
    }

    pub fn direction(&self, from: usize, to: usize) -> f64 {
        (self.point(to) - self.point(from)).to_angle()
    }

    /// How many times over the nodes would fill the circle.
    pub fn fullness(&self) -> f64 {
        self.branches[0].width / TAU
    }

    /// The nodes that show, ring by ring and clockwise.
    pub fn clockwise(&self) -> Vec<u32> {
        let mut order = vec![0];
        for next in 0..self.branches.len() {
            order.extend(&self.branches[order[next]].children);
        }
        order.into_iter().map(|index| self.branches[index].node as u32).collect()
    }

    /// A full ring gets a wide gap, and moves outward to where its nodes have room.
    fn space_rings(&mut self, options: &LayoutOptions) {
        let has_wedges = self.branches.iter().any(|branch| branch.folded > 0);
        let has_band = self.tree.reached.len() < self.holders.len();
        let margin = f64::from(has_band) * BAND_ROOM + f64::from(has_wedges) * COUNT_ROOM;
        self.reach = (options.rim - margin).max(options.rim / 2.0);
        let outermost = self.reach * if has_wedges { 1.0 - WEDGE_SHARE } else { 1.0 };

        let rings = self.branches.last().map_or(0, |last| self.tree.depth(last.node));
        let mut loads = vec![0.0; rings];
        for branch in &self.branches[1..] {
            loads[self.tree.depth(branch.node) - 1] += f64::from(options.diameters[branch.node].max(1e-3));
        }
        let fullest = loads.iter().copied().fold(0.0, f64::max);
        let gap = |load: f64| if options.even_rings { 1.0 } else { (load / fullest).sqrt().max(LEAST_GAP) };
        let unit = outermost / loads.iter().map(|&load| gap(load)).sum::<f64>();
        let mut radius = 0.0;
        self.radii = vec![radius];
        for load in loads {
            let needed = if options.even_rings { 0.0 } else { (load / TAU).min(outermost * 0.7) };
            radius = (radius + gap(load) * unit).max(needed);
            self.radii.push(radius);
        }
        self.radii.iter_mut().skip(1).for_each(|own| *own *= outermost / radius);
    }

    /// A subtree's angular width is the larger of its root's and the sum of its children's.
    fn measure(&mut self, options: &LayoutOptions) {
        for index in (0..self.branches.len()).rev() {
            let Branch { node, folded, ref children, .. } = self.branches[index];
            let wedge = if folded > 0 { COUNT_ARC / self.reach } else { 0.0 };
            let own = if index == 0 { 0.0 } else { f64::from(options.diameters[node].max(1e-3)) / self.radius(node) };
            let width = own.max(wedge + children.iter().map(|&child| self.branches[child].width).sum::<f64>());
            (self.branches[index].width, self.branches[index].wedge_width) = (width, wedge);
        }
    }

    fn radius(&self, node: usize) -> f64 {
        self.radii[self.tree.depth(node)]
    }

    /// Gives each subtree a sector of its parent's in proportion to its width, going round from `start`.
    fn share_out(&mut self, start: f64) {
        (self.branches[0].start, self.branches[0].sector) = (start, TAU);
        for index in 0..self.branches.len() {
            let children = std::mem::take(&mut self.branches[index].children);
            let Branch { mut start, sector, wedge_width, .. } = self.branches[index];
            let widths = wedge_width + children.iter().map(|&child| self.branches[child].width).sum::<f64>();
            for &child in &children {
                let child = &mut self.branches[child];
                (child.start, child.sector) = (start, sector * child.width / widths);
                start += child.sector;
            }
            self.branches[index].wedge_sector = if wedge_width > 0.0 { sector * wedge_width / widths } else { 0.0 };
            self.branches[index].children = children;
        }
    }

    fn sort_children(&mut self, index: usize, key: impl Fn(usize, &Branch) -> f64) {
        let children = self.branches[index].children.iter();
        let mut keyed: Vec<(f64, usize)> = children.map(|&child| (key(child, &self.branches[child]), child)).collect();
        keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.branches[index].children = keyed.into_iter().map(|(_, child)| child).collect();
    }

    fn keep_order(&mut self, before: &Self) {
        for index in 0..self.branches.len() {
            let node = self.branches[index].node;
            // The focus has no new parent, so its order starts from its old one.
            let parent = self.tree.parents[node].or(before.tree.parents[node]);
            let start = parent.map_or(before.branches[0].start, |parent| before.direction(node, parent as usize));
            self.sort_children(index, |_, child| (before.direction(node, child.node) - start).rem_euclid(TAU));
        }
    }

    /// Shortens the edges outside the tree: round by round, each subtree moves toward what it is linked to.
    fn untangle(&mut self, graph: &Adjacency) {
        let mut links = Vec::new();
        for (index, &Branch { node, parent, .. }) in self.branches.iter().enumerate().skip(1) {
            let others = graph.of(node).iter().map(|&other| other as usize);
            let others = others.filter(|&other| self.branch_of(other).is_some());
            let others = others.map(|other| self.holders[other] as usize);
            links.extend(others.filter(|&other| other < index && other != parent).map(|other| [index, other]));
        }
        let stride = links.len() / MOST_UNTANGLED + 1;
        for _ in 0..if links.is_empty() { 0 } else { UNTANGLING_ROUNDS } {
            self.share_out(0.0);
            let bearings: Vec<DVec2> = self.branches.iter().map(|branch| DVec2::from_angle(branch.angle())).collect();
            // A subtree's own bearing damps the movement, and keeps one with no links in its place.
            let mut pulls: Vec<DVec2> = bearings.iter().map(|&bearing| bearing * 0.3).collect();
            for &[one, other] in links.iter().step_by(stride) {
                pulls[one] += bearings[other];
                pulls[other] += bearings[one];
            }
            for (index, branch) in self.branches.iter().enumerate().skip(1).rev() {
                pulls[branch.parent] = pulls[branch.parent] + pulls[index];
            }
            for (index, &bearing) in bearings.iter().enumerate() {
                if self.branches[index].children.len() > 1 {
                    self.sort_children(index, |child, _| bearing.angle_to(pulls[child]));
                }
            }
        }
    }
}
