//! Leads links around the matrices: by the shortest way from corner to corner, rounded as far as there is room.

use glam::Vec2;
use hashbrown::HashMap;

use crate::view::Rect;
use crate::view::geometry::curve::cubic;

/// A matrix that links keep off.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Obstacle {
    pub matrix: usize,
    pub cells: Rect,
    /// The cells with their labels, which only the matrix's own links may cross.
    pub outline: Rect,
}

/// Where a link leaves its node.
#[derive(Clone, Copy)]
pub(super) struct Port {
    pub matrix: Option<usize>,
    pub at: Vec2,
    /// The direction in which it leaves; zero for any.
    pub outward: Vec2,
    /// The point in that direction where it is clear of its matrix.
    pub clear: Vec2,
}

pub(super) struct Detours {
    obstacles: Vec<Obstacle>,
    clearance: f32,
    /// Detours stay inside this.
    area: Rect,
    /// A point off each corner of each obstacle, and the direction away from it.
    corners: Vec<(Vec2, Vec2)>,
    /// From each corner to each other, the length of the shortest way and the next corner on it.
    ways: Vec<Vec<(f32, usize)>>,
    /// The corners in sight of the points asked about so far.
    sights: HashMap<[u32; 2], Vec<usize>>,
}

impl Detours {
    pub fn new(obstacles: Vec<Obstacle>, clearance: f32, area: Rect) -> Self {
        let corners = obstacles.iter().flat_map(|obstacle| {
            let around = obstacle.outline.shrink(Vec2::splat(-clearance));
            around.corners().map(|corner| (corner, (corner - around.centre()).signum()))
        });
        let corners: Vec<_> = corners.collect();
        let mut detours = Self { obstacles, clearance, area, corners, ways: Vec::new(), sights: HashMap::new() };
        let direct = |&(from, _): &(Vec2, Vec2)| {
            let length =
                |to: Vec2| if detours.is_clear(&[from, to], [None; 2]) { from.distance(to) } else { f32::INFINITY };
            detours.corners.iter().map(|corner| length(corner.0)).zip(0..).collect()
        };
        let mut ways: Vec<Vec<(f32, usize)>> = detours.corners.iter().map(direct).collect();
        // Floyd and Warshall's shortest paths.
        for via in 0..ways.len() {
            let onward = ways[via].clone();
            for row in &mut ways {
                let (to_via, first) = row[via];
                for (way, onward) in row.iter_mut().zip(&onward).filter(|(way, onward)| to_via + onward.0 < way.0) {
                    *way = (to_via + onward.0, first);
                }
            }
        }
        detours.ways = ways;
        detours
    }

    pub fn is_clear(&self, line: &[Vec2], own: [Option<usize>; 2]) -> bool {
        keeps_off(&self.obstacles, line, own, self.clearance / 2.0)
    }

    /// A line between two ports that is clear, if there is one. Links with other `lane`s, 0 to 1, run beside it.
    pub fn around(&mut self, [from, to]: [Port; 2], lane: f32, steps: usize) -> Option<Vec<Vec2>> {
        /// How far turns are pushed out, in clearances, and how much of the way they round off: the widest first.
        const SWEEPS: [(f32, f32); 5] = [(7.0, 40.0), (4.0, 14.0), (2.0, 6.0), (1.0, 2.5), (0.0, 1.0)];
        let corners = self.corners_between(from.clear, to.clear)?.into_iter().map(|corner| self.corners[corner]);
        let turns: Vec<(Vec2, Vec2)> =
            std::iter::once((from.clear, from.outward)).chain(corners).chain([(to.clear, to.outward)]).collect();
        let line = |(push, reach): (f32, f32)| {
            let push = push * self.clearance * (0.6 + 0.8 * lane);
            let pushed =
                turns.iter().map(|&(at, away)| (at + away * push).clamp(self.area.min.min(at), self.area.max.max(at)));
            let mut stops: Vec<Vec2> = std::iter::once(from.at).chain(pushed).chain([to.at]).collect();
            stops.dedup();
            rounded(&stops, reach * self.clearance, steps)
        };
        SWEEPS.into_iter().map(line).find(|line| self.is_clear(line, [from.matrix, to.matrix]))
    }

    /// The corners on the shortest way between two points.
    fn corners_between(&mut self, from: Vec2, to: Vec2) -> Option<Vec<usize>> {
        if self.is_clear(&[from, to], [None; 2]) {
            return Some(Vec::new());
        }
        let [firsts, lasts] = [from, to].map(|point| self.in_sight(point));
        let length = |&(first, last): &(usize, usize)| {
            from.distance(self.corners[first].0) + self.ways[first][last].0 + self.corners[last].0.distance(to)
        };
        let pairs = firsts.iter().flat_map(|&first| lasts.iter().map(move |&last| (first, last)));
        let (_, (first, last)) = pairs
            .map(|pair| (length(&pair), pair))
            .filter(|way| way.0.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        let way = std::iter::successors(Some(first), |&corner| (corner != last).then(|| self.ways[corner][last].1));
        Some(way.take(self.corners.len()).collect())
    }

    fn in_sight(&mut self, point: Vec2) -> Vec<usize> {
        let key = point.to_array().map(f32::to_bits);
        if !self.sights.contains_key(&key) {
            let seen =
                (0..self.corners.len()).filter(|&corner| self.is_clear(&[point, self.corners[corner].0], [None; 2]));
            self.sights.insert(key, seen.collect());
        }
        self.sights[&key].clone()
    }
}

/// Whether a line stays a `margin` away from the `obstacles`. It may touch its `own` matrices and cross their labels.
pub(super) fn keeps_off(obstacles: &[Obstacle], line: &[Vec2], own: [Option<usize>; 2], margin: f32) -> bool {
    let bounds = Rect::enclosing(line.iter().copied()).unwrap_or_default();
    obstacles.iter().all(|obstacle| {
        let rect = match own.contains(&Some(obstacle.matrix)) {
            true => obstacle.cells.shrink(Vec2::splat(0.01)),
            false => obstacle.outline.shrink(Vec2::splat(-margin)),
        };
        !rect.overlaps(bounds) || !line.windows(2).any(|piece| cuts(rect, piece[0], piece[1]))
    })
}

/// Whether a segment passes through the inside of `rect`.
fn cuts(rect: Rect, from: Vec2, to: Vec2) -> bool {
    let across = (to - from).perp();
    rect.overlaps(Rect::new(from, to)) && across.dot(rect.centre() - from).abs() < across.abs().dot(rect.size() / 2.0)
}

/// The line through `stops`, with each turn rounded off for up to `reach` each way, in `steps` pieces.
fn rounded(stops: &[Vec2], reach: f32, steps: usize) -> Vec<Vec2> {
    let turns = stops.windows(3).flat_map(|near| {
        let [start, end] = [near[0], near[2]].map(|next| near[1].move_towards(near[1].midpoint(next), reach));
        cubic([start, start.lerp(near[1], 2.0 / 3.0), end.lerp(near[1], 2.0 / 3.0), end], steps)
    });
    let mut line: Vec<Vec2> = stops.first().copied().into_iter().chain(turns).chain(stops.last().copied()).collect();
    line.dedup_by(|later, earlier| later.distance_squared(*earlier) < 1e-4);
    line
}
