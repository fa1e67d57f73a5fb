//! Where the groups of nodes lie: which are neighbours, and where each has its middle.

use glam::{IVec2, Vec2};

use super::coloring::ColorGroups;
use crate::view::Rect;

/// The nodes that are looked at, at most.
const SAMPLES: usize = 40_000;
const STEPS: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

/// A grid in which each cell belongs to the group that has most nodes in and around it.
pub(crate) struct GroupMap {
    groups: usize,
    side: i32,
    cell: f32,
    /// A sample of the nodes, each with its group, its cell and its place.
    nodes: Vec<(usize, usize, usize, Vec2)>,
    owners: Vec<Option<usize>>,
}

/// The largest connected part of a group's cells.
pub(crate) struct Region {
    pub group: usize,
    /// The share of the group that lies in it.
    pub gathered: f32,
    /// The member nearest to its middle.
    pub middle: usize,
    pub width: f32,
}

impl GroupMap {
    pub fn new(groups: &ColorGroups, places: &[Vec2]) -> Self {
        let rows = (0..places.len()).step_by(places.len() / SAMPLES + 1).filter(|&node| places[node].is_finite());
        let bounds = Rect::enclosing(rows.clone().map(|node| places[node])).unwrap_or_default();
        let side = (((places.len() as f32).sqrt() * 0.8) as i32).clamp(16, 64);
        let cell = (bounds.size().max_element() / side as f32).max(1e-9);
        let mut map = Self { groups: groups.names.len(), side, cell, nodes: Vec::new(), owners: Vec::new() };
        let mut counts = vec![0u32; (side * side) as usize * map.groups];
        for (node, group) in rows.filter_map(|node| Some((node, groups.of(node)?))) {
            let at = ((places[node] - bounds.min) / cell).as_ivec2().clamp(IVec2::ZERO, IVec2::splat(side - 1));
            let own = (at.y * side + at.x) as usize;
            map.nodes.push((node, group, own, places[node]));
            counts[own * map.groups + group] += 3;
            map.beside(own).for_each(|cell| counts[cell * map.groups + group] += 1);
        }
        // Where groups are mixed, a cell is nobody's.
        let owner = |counts: &[u32]| (0..counts.len()).find(|&group| 2 * counts[group] > counts.iter().sum());
        map.owners = counts.chunks(map.groups.max(1)).map(owner).collect();
        map
    }

    fn beside(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (side, at) = (self.side, IVec2::new(cell as i32 % self.side, cell as i32 / self.side));
        let inside = move |at: &IVec2| at.min_element() >= 0 && at.max_element() < side;
        STEPS.into_iter().map(move |step| at + step).filter(inside).map(move |at| (at.y * side + at.x) as usize)
    }

    /// For each two groups, row by row, the length of their border once they have shared out the empty cells.
    pub fn borders(&self) -> Vec<f32> {
        let mut owners = self.owners.clone();
        let mut queue: std::collections::VecDeque<usize> =
            (0..owners.len()).filter(|&cell| owners[cell].is_some()).collect();
        let mut borders = vec![0.0; self.groups * self.groups];
        while let Some(cell) = queue.pop_front() {
            for next in self.beside(cell) {
                match owners[cell].zip(owners[next]) {
                    Some((own, other)) => borders[own * self.groups + other] += 1.0,
                    None => {
                        owners[next] = owners[cell];
                        queue.push_back(next);
                    }
                }
            }
        }
        borders
    }

    /// The region of each group that has one.
    pub fn regions(&self) -> Vec<Region> {
        // Each cell's part is named by its first cell.
        let mut parts = vec![None; self.owners.len()];
        for first in (0..parts.len()).filter(|&cell| self.owners[cell].is_some()) {
            let mut stack = vec![first];
            while let Some(cell) = stack.pop() {
                if parts[cell].is_none() && self.owners[cell] == self.owners[first] {
                    parts[cell] = Some(first);
                    stack.extend(self.beside(cell));
                }
            }
        }
        let mut members = vec![Vec::new(); self.groups];
        for &(node, group, cell, at) in &self.nodes {
            members[group].push((parts[cell].filter(|_| self.owners[cell] == Some(group)), node, at));
        }
        let region = |(group, mut members): (usize, Vec<(Option<usize>, usize, Vec2)>)| {
            members.sort_by_key(|member| member.0);
            let parts = members.chunk_by(|one, other| one.0 == other.0).filter(|part| part[0].0.is_some());
            let part = parts.max_by_key(|part| part.len())?;
            let centre = part.iter().map(|member| member.2).sum::<Vec2>() / part.len() as f32;
            let away = |member: &(_, _, Vec2)| member.2.distance_squared(centre);
            let middle = part.iter().min_by(|one, other| away(one).total_cmp(&away(other)))?.1;
            let spread = (part.iter().map(away).sum::<f32>() / part.len() as f32).sqrt();
            let gathered = part.len() as f32 / members.len() as f32;
            Some(Region { group, gathered, middle, width: (3.0 * spread).max(self.cell / 4.0) })
        };
        members.into_iter().enumerate().filter_map(region).collect()
    }
}
