//! Edge bundles by kernel density estimation (Hurter, Ersoy and Telea, 2012): points along the edges climb toward
//! where edges are dense, under an ever narrower kernel. Edges between the same two cells share one route.

use glam::{IVec2, UVec2, Vec2};
use hashbrown::HashMap;
use rayon::prelude::*;

use crate::view::Rect;

/// The pieces of a route. Short edges take every second point, or every fourth, and so on.
pub(crate) const PIECES: usize = 32;
const MOST_ROUTES: usize = 40_000;
/// The cells along the longer side in which edges are merged; the first that gives few enough routes is taken.
const MERGING_CELLS: [f32; 7] = [4096.0, 160.0, 80.0, 48.0, 32.0, 22.0, 16.0];
/// The cells along the longer side in which density is estimated.
const DENSITY_CELLS: f32 = 320.0;
/// The kernel's radius in those cells, in each round.
const RADII: [usize; 14] = [9, 9, 7, 7, 5, 5, 4, 3, 3, 2, 2, 1, 1, 1];
/// The share of its length in which an edge joins a route that begins beside its node.
const JOINING: f32 = 0.3;
/// A route is at most so many times as long as the straight line.
const LONGEST_DETOUR: f32 = 1.5;
const NO_ROUTE: u32 = u32::MAX;

type Points = [Vec2; PIECES + 1];

/// Where each edge runs when it is fully bundled.
#[derive(Debug, Default)]
pub(crate) struct Routes {
    /// Twice the index of each edge's route, plus one if the edge runs against it.
    of_edge: Vec<u32>,
    routes: Vec<Points>,
    /// The longer side of the drawing.
    side: f32,
}

impl Routes {
    /// Routes the `edges`, out of so many `rows`, whose `ends` are given.
    pub fn new(rows: usize, edges: impl Iterator<Item = usize> + Clone, ends: impl Fn(usize) -> [Vec2; 2]) -> Self {
        let edges = edges.map(|edge| (edge, ends(edge))).filter(|(_, [from, to])| (*from - *to).is_finite());
        let bounds = Rect::enclosing(edges.clone().flat_map(|(_, ends)| ends)).unwrap_or_default();
        let side = bounds.size().max_element();
        let merged = |&cells: &f32| merge(rows, edges.clone(), bounds.min, side / cells);
        let Some((of_edge, merged)) = MERGING_CELLS.iter().filter(|_| side > 1e-3).find_map(merged) else {
            return Self::default();
        };
        let straight =
            |&([from, to], count): &([Vec2; 2], f32)| std::array::from_fn(|at| from.lerp(to, share(at)) / count);
        let mut routes: Vec<Points> = merged.iter().map(straight).collect();
        for radius in RADII {
            let density = Density::new(&routes, merged.iter().map(|route| route.1), bounds, radius);
            routes.par_iter_mut().with_min_len(256).for_each(|route| climb(route, &density));
        }
        routes.iter_mut().for_each(limit_detour);
        Self { of_edge, routes, side }
    }

    /// An edge's line between its `ends`, a `strength` of the way from straight to its route. None if it has no route.
    pub fn points(&self, edge: usize, [from, to]: [Vec2; 2], strength: f32) -> Option<Vec<Vec2>> {
        let code = *self.of_edge.get(edge).filter(|&&code| code != NO_ROUTE)?;
        let route = &self.routes[code as usize / 2];
        let on_route = |at: usize| route[if code % 2 == 1 { PIECES - at } else { at }];
        let misses = [from - on_route(0), to - on_route(PIECES)];
        let left = |share: f32| (1.0 - share / JOINING).max(0.0).powi(2);
        let point = |at: usize| {
            let bundled = on_route(at) + misses[0] * left(share(at)) + misses[1] * left(1.0 - share(at));
            from.lerp(to, share(at)).lerp(bundled, strength)
        };
        let pieces = ((200.0 * from.distance(to) / self.side) as usize).clamp(4, PIECES).next_power_of_two();
        Some((0..=PIECES).step_by(PIECES / pieces).map(point).collect())
    }
}

fn share(point: usize) -> f32 {
    point as f32 / PIECES as f32
}

/// Each edge's route, and each route's summed ends and count of edges. None if there would be too many.
#[expect(clippy::type_complexity, reason = "it is taken apart at once")]
fn merge(
    rows: usize,
    edges: impl Iterator<Item = (usize, [Vec2; 2])>,
    corner: Vec2,
    cell: f32,
) -> Option<(Vec<u32>, Vec<([Vec2; 2], f32)>)> {
    let (mut known, mut of_edge, mut routes) = (HashMap::new(), vec![NO_ROUTE; rows], Vec::new());
    for (edge, mut ends) in edges {
        let mut cells = ends.map(|end| ((end - corner) / cell).as_u16vec2().to_array());
        // An edge no longer than a cell would gain nothing but a detour.
        if ends[0].distance(ends[1]) <= 1.5 * cell {
            continue;
        }
        let is_reversed = cells[0] > cells[1];
        if is_reversed {
            (cells, ends) = ([cells[1], cells[0]], [ends[1], ends[0]]);
        }
        let route = *known.entry(cells).or_insert_with(|| {
            routes.push(([Vec2::ZERO; 2], 0.0));
            routes.len() - 1
        });
        if routes.len() > MOST_ROUTES {
            return None;
        }
        let (sums, count) = &mut routes[route];
        (*sums, *count) = ([sums[0] + ends[0], sums[1] + ends[1]], *count + 1.0);
        of_edge[edge] = 2 * route as u32 + u32::from(is_reversed);
    }
    Some((of_edge, routes))
}

/// Moves a route's inner points across it, uphill, then smooths it and spreads the points evenly again.
fn climb(route: &mut Points, density: &Density) {
    let before = *route;
    // A short edge takes only a short step, so that no edge makes a long detour.
    let longest = before[0].distance(before[PIECES]) * 0.035;
    for at in 1..PIECES {
        let across = (before[at + 1] - before[at - 1]).normalize_or_zero().perp();
        route[at] += across * density.step(before[at]).dot(across).clamp(-longest, longest);
    }
    for _ in 0..2 {
        let rough = *route;
        (1..PIECES).for_each(|at| route[at] = rough[at].midpoint(rough[at - 1].midpoint(rough[at + 1])));
    }
    let (uneven, mut reached) = (*route, [0.0; PIECES + 1]);
    (1..=PIECES).for_each(|at| reached[at] = reached[at - 1] + uneven[at].distance(uneven[at - 1]));
    let mut piece = 0;
    for (at, point) in route.iter_mut().enumerate().take(PIECES).skip(1) {
        let wanted = reached[PIECES] * share(at);
        while piece + 1 < PIECES && reached[piece + 1] < wanted {
            piece += 1;
        }
        let along = (wanted - reached[piece]) / (reached[piece + 1] - reached[piece]).max(1e-9);
        *point = uneven[piece].lerp(uneven[piece + 1], along);
    }
}

fn limit_detour(route: &mut Points) {
    let (from, to) = (route[0], route[PIECES]);
    let detour = route.windows(2).map(|ends| ends[0].distance(ends[1])).sum::<f32>() / from.distance(to);
    if detour > LONGEST_DETOUR {
        let kept = (LONGEST_DETOUR - 1.0) / (detour - 1.0);
        (0..).zip(route).for_each(|(at, point)| *point = from.lerp(to, share(at)).lerp(*point, kept));
    }
}

/// The length of edges in each cell, blurred.
struct Density {
    corner: Vec2,
    cell: f32,
    size: UVec2,
    values: Vec<f32>,
    /// The kernel's variance, in cells.
    variance: f32,
}

impl Density {
    fn new(routes: &[Points], counts: impl Iterator<Item = f32>, bounds: Rect, radius: usize) -> Self {
        let cell = bounds.size().max_element() / DENSITY_CELLS;
        let bounds = bounds.shrink(Vec2::splat(-16.0 * cell));
        let size = (bounds.size() / cell).as_uvec2() + 2;
        let (values, variance) = (vec![0.0; size.element_product() as usize], (radius * (radius + 1)) as f32);
        let mut density = Self { corner: bounds.min, cell, size, values, variance };
        for (ends, count) in
            routes.iter().zip(counts).flat_map(|(route, count)| route.windows(2).map(move |ends| (ends, count)))
        {
            let length = ends[0].distance(ends[1]) / cell;
            let steps = (length / (1.5 * radius as f32)) as usize + 1;
            for step in 0..steps {
                let at = ends[0].lerp(ends[1], (step as f32 + 0.5) / steps as f32);
                density
                    .around(at)
                    .into_iter()
                    .for_each(|(index, share)| density.values[index] += share * count * length / steps as f32);
            }
        }
        // Three box blurs are nearly a Gaussian.
        let [width, height] = size.to_array().map(|side| side as usize);
        for _ in 0..3 {
            (0..height).for_each(|row| blur(&mut density.values[row * width..], 1, width, radius));
            (0..width).for_each(|column| blur(&mut density.values[column..], width, height, radius));
        }
        density
    }

    /// The four cells around a point, each with its share of it.
    fn around(&self, point: Vec2) -> [(usize, f32); 4] {
        let at = ((point - self.corner) / self.cell).clamp(Vec2::ZERO, self.size.as_vec2() - 1.001);
        let (first, beyond) = (at.as_ivec2(), at - at.as_ivec2().as_vec2());
        [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(|step| {
            let (cell, shares) = (first + step, (1.0 - step.as_vec2() - beyond).abs());
            (cell.y as usize * self.size.x as usize + cell.x as usize, shares.element_product())
        })
    }

    /// The way to the nearest ridge, if that were a single line under the kernel.
    fn step(&self, point: Vec2) -> Vec2 {
        let value =
            |point: Vec2| self.around(point).into_iter().map(|(index, share)| self.values[index] * share).sum::<f32>();
        let [right, left, below, above] =
            [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(|step| value(point + step * self.cell));
        let slope = Vec2::new(right - left, below - above) * 2.0 / (right + left + below + above).max(1e-12);
        // In a crowd the slopes are gentle, and would take many rounds to climb at their own pace.
        let step = slope * self.variance;
        (step * 3.0).clamp_length_max(step.length().max(0.6 * self.variance.sqrt())) * self.cell
    }
}

/// Replaces each of `count` values, which lie `stride` apart, with the sum of those within `radius`.
fn blur(values: &mut [f32], stride: usize, count: usize, radius: usize) {
    let mut sums = vec![0f64; count + 1];
    (0..count).for_each(|at| sums[at + 1] = sums[at] + f64::from(values[at * stride]));
    (0..count).for_each(|at| {
        values[at * stride] = (sums[(at + radius + 1).min(count)] - sums[at.saturating_sub(radius)]) as f32
    });
}
