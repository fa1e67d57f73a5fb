//! Orders each layer so that few edges cross: barycentre sweeps, then swaps of neighbours.

use super::layered_graph::LayeredGraph;

const SWEEPS: usize = 24;
/// Points with more neighbours than this are too costly to swap.
const MOST_COMPARED: usize = 400;
/// A small graph is ordered from several starts: up to so many, and to so many points and arcs in all.
const MOST_STARTS: usize = 16;
const STARTS_BUDGET: usize = 4_000;

/// Each layer's points from left to right. Points that are not `included` are left out.
pub(super) fn order(layered: &LayeredGraph, included: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let mut order = Order::depth_first(layered, included);
    let (mut best, mut random) = ((order.crossings(), order.rows.clone()), fastrand::Rng::with_seed(0));
    let (starts, sweeps) = ((STARTS_BUDGET / layered.size()).clamp(1, MOST_STARTS), layered.affordable(SWEEPS));
    for sweep in 0..starts * sweeps {
        if best.0 == 0 {
            break;
        } else if sweep > 0 && sweep % sweeps == 0 {
            order.rows.iter_mut().for_each(|row| random.shuffle(row));
            order.gather_components();
        }
        let (side, count) = (sweep % 2, order.rows.len());
        for step in 0..count {
            order.sort_by_neighbours(if side == 0 { step } else { count - 1 - step }, side);
        }
        for pass in 0..3 {
            // Swaps that gain nothing lead out of a dead end.
            (0..count).for_each(|layer| order.swap_neighbours(layer, pass == 0 && sweep % 4 >= 2));
        }
        let crossings = order.crossings();
        if crossings < best.0 {
            best = (crossings, order.rows.clone());
        }
    }
    best.1
}

struct Order<'a> {
    layered: &'a LayeredGraph,
    rows: Vec<Vec<usize>>,
    /// Each point's place in its row.
    places: Vec<usize>,
    /// Each point's component. Components keep their order, so they never mingle.
    components: Vec<usize>,
}

impl<'a> Order<'a> {
    /// The order in which a depth-first search meets the points, which draws a tree without crossings.
    fn depth_first(layered: &'a LayeredGraph, included: impl Fn(usize) -> bool) -> Self {
        let count = layered.layers.len();
        let rows = vec![Vec::new(); layered.layers.iter().max().map_or(0, |last| last + 1)];
        let mut order = Self { layered, rows, places: vec![0; count], components: vec![usize::MAX; count] };
        let mut starts: Vec<usize> = (0..layered.node_count).filter(|&node| included(node)).collect();
        starts.sort_by_key(|&node| (layered.layers[node], std::cmp::Reverse(layered.sides[1].of(node).len())));
        let mut pending = Vec::new();
        for (component, start) in starts.into_iter().enumerate() {
            pending.push(start);
            while let Some(point) = pending.pop() {
                if order.components[point] == usize::MAX {
                    let row = &mut order.rows[layered.layers[point]];
                    (order.components[point], order.places[point]) = (component, row.len());
                    row.push(point);
                    pending.extend(
                        layered.sides.iter().flat_map(|side| side.of(point).iter().rev()).map(|&next| next as usize),
                    );
                }
            }
        }
        order.sort_components();
        order
    }

    /// Puts the largest component on the left and the next on the right. The rest then fill the room between them.
    fn sort_components(&mut self) {
        let mut sizes = vec![0; self.components.len()];
        self.rows.iter().flatten().for_each(|&point| sizes[self.components[point]] += 1);
        let mut by_size: Vec<usize> = (0..sizes.len()).collect();
        by_size.sort_by_key(|&component| std::cmp::Reverse(sizes[component]));
        let mut ranks = vec![0; sizes.len()];
        for (rank, component) in by_size.into_iter().enumerate() {
            ranks[component] = if rank == 1 { sizes.len() } else { rank };
        }
        self.rows.iter().flatten().for_each(|&point| self.components[point] = ranks[self.components[point]]);
        self.gather_components();
    }

    fn gather_components(&mut self) {
        for row in &mut self.rows {
            row.sort_by_key(|&point| self.components[point]);
            row.iter().enumerate().for_each(|(place, &point)| self.places[point] = place);
        }
    }

    /// A point's share of the way along its row, which compares across layers.
    fn share(&self, point: usize) -> f64 {
        (self.places[point] as f64 + 0.5) / self.rows[self.layered.layers[point]].len() as f64
    }

    /// Sorts a row by the mean place of each point's neighbours on one side. A point with none keeps its place.
    fn sort_by_neighbours(&mut self, layer: usize, side: usize) {
        let centre = |&point: &usize| {
            let neighbours = self.layered.neighbours(point, side);
            let count = neighbours.len() as f64;
            (count > 0.0).then(|| (neighbours.map(|other| self.share(other)).sum::<f64>() / count, point))
        };
        let mut movable: Vec<(f64, usize)> = self.rows[layer].iter().filter_map(centre).collect();
        let free: Vec<usize> = movable.iter().map(|&(_, point)| self.places[point]).collect();
        movable.sort_by(|a, b| self.components[a.1].cmp(&self.components[b.1]).then(a.0.total_cmp(&b.0)));
        for (place, (_, point)) in free.into_iter().zip(movable) {
            (self.rows[layer][place], self.places[point]) = (point, place);
        }
    }

    fn swap_neighbours(&mut self, layer: usize, also_ties: bool) {
        for place in 1..self.rows[layer].len() {
            let [left, right] = [self.rows[layer][place - 1], self.rows[layer][place]];
            let mut gain = 0;
            for side in 0..2 {
                let [of_left, of_right] = [left, right].map(|point| self.layered.neighbours(point, side));
                if of_left.len() * of_right.len() <= MOST_COMPARED {
                    let pairs = of_left.flat_map(|one| of_right.clone().map(move |other| (one, other)));
                    gain += pairs.map(|(one, other)| self.share(one).total_cmp(&self.share(other)) as i32).sum::<i32>();
                }
            }
            if gain + i32::from(also_ties) > 0 && self.components[left] == self.components[right] {
                self.rows[layer].swap(place - 1, place);
                self.places.swap(left, right);
            }
        }
    }

    /// Counts crossings between neighbouring layers as inversions, in a Fenwick tree (Barth, Jünger and Mutzel, 2002).
    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for (layer, pair) in self.rows.windows(2).enumerate() {
            // Indexed from the right, so that a prefix holds the ends further right.
            let (width, mut seen) = (pair[1].len(), vec![0; pair[1].len() + 1]);
            for &point in &pair[0] {
                let below = self.layered.neighbours(point, 1).filter(|&other| self.layered.layers[other] == layer + 1);
                let ends = below.map(|other| width - self.places[other]);
                for end in ends.clone() {
                    let prefix =
                        std::iter::successors(Some(end - 1), |&index| (index > 0).then(|| index & (index - 1)));
                    crossings += prefix.map(|index| seen[index]).sum::<usize>();
                }
                for mut index in ends {
                    while index <= width {
                        seen[index] += 1;
                        index += index & index.wrapping_neg();
                    }
                }
            }
        }
        crossings
    }
}
