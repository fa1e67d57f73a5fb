//! Hierarchical edge bundling (Holten, 2006): an edge follows the groups between its two ends.

use glam::Vec2;

use crate::view::geometry::curve::{polar, spline};
use crate::view::shared::ordering::Ordering;

pub(super) struct Bundles<'a> {
    ordering: &'a Ordering,
    /// The point that each group's edges pass.
    hubs: Vec<Vec2>,
    /// Each node's innermost group.
    homes: Vec<usize>,
}

impl<'a> Bundles<'a> {
    /// For nodes at these `angles` on a circle.
    pub fn new(ordering: &'a Ordering, angles: &[f32], centre: Vec2, radius: f32) -> Self {
        let groups = &ordering.groups;
        let mut heights = vec![1.0_f32; groups.len()];
        for (index, group) in groups.iter().enumerate().skip(1).rev() {
            heights[group.parent] = heights[group.parent].max(heights[index] + 1.0);
        }
        let (mut hubs, mut homes) = (Vec::new(), vec![0; angles.len()]);
        for (index, (group, height)) in groups.iter().zip(heights).enumerate() {
            let members = &ordering.nodes[group.places.clone()];
            members.iter().for_each(|&node| homes[node] = index);
            let [first, last] = [members[0], members[members.len() - 1]].map(|node| angles[node]);
            // A wide group's hub lies further in, so that its edges do not double back.
            let inward = (0.6 + 0.4 * ((last - first) / 2.0).cos()).max(0.45);
            let level = group.depth as f32 / (group.depth as f32 + height * 0.55);
            hubs.push(polar(centre, radius * level * inward, first.midpoint(last)));
        }
        Self { ordering, hubs, homes }
    }

    /// The curve between two nodes at `ends`: straight at `strength` 0, and through the hubs at 1.
    pub fn curve(&self, nodes: [usize; 2], ends: [Vec2; 2], strength: f32, steps: usize) -> Vec<Vec2> {
        let groups = &self.ordering.groups;
        let (mut at, mut sides) = (nodes.map(|node| self.homes[node]), ends.map(|end| vec![end]));
        while at[0] != at[1] {
            let deeper = usize::from(groups[at[1]].depth > groups[at[0]].depth);
            sides[deeper].push(self.hubs[at[deeper]]);
            at[deeper] = groups[at[deeper]].parent;
        }
        let [mut controls, back] = sides;
        // The common group's hub would gather all edges that cross it, and hide which goes where.
        if controls.len() == 1 || back.len() == 1 {
            let (hub, middle) = (self.hubs[at[0]], ends[0].midpoint(ends[1]));
            controls.push(middle.move_towards(hub, ends[0].distance(ends[1]) * 0.5 + 14.0));
        }
        controls.extend(back.into_iter().rev());
        let last = (controls.len() - 1) as f32;
        for (index, control) in controls.iter_mut().enumerate() {
            *control = ends[0].lerp(ends[1], index as f32 / last).lerp(*control, strength);
        }
        spline(&controls, steps.div_ceil(controls.len() - 1))
    }
}
