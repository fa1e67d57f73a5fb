//! Packs sibling circles along a front chain (Wang, Wang, Dai and Wang, 2006).
//!
//! The outermost circles form a ring. Each new circle goes against the two neighbours in it that are nearest the
//! middle; where it would hit another one, the ring is cut short and it tries again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;

use super::enclose::{Circle, enclose};

/// A new circle is tested against the whole ring, unless the family would take more tests than this in all.
const MOST_TESTS: usize = 4_000_000;
/// Then it is tested against at least so many each way. The ring of so large a family is round, and a circle can hit
/// only those near it.
const LEAST_TESTED: usize = 48;

/// Sets the centres of `circles`, which come largest first, around the origin. Gives the radius that holds them.
pub(super) fn pack(circles: &mut [Circle]) -> f64 {
    let count = circles.iter().take_while(|circle| circle.radius > circles[0].radius * 1e-7).count();
    let (circles, specks) = circles.split_at_mut(count);
    specks.fill(Circle::default());
    let around = match circles {
        [] => return 0.0,
        [only] => {
            only.centre = DVec2::ZERO;
            *only
        }
        [first, second, ..] => {
            (first.centre, second.centre) = (DVec2::ZERO, DVec2::X * (first.radius + second.radius));
            let mut front = Front::of_two(circles);
            (2..count).for_each(|circle| front.add(circle));
            enclose(&front.circles())
        }
    };
    circles.iter_mut().for_each(|circle| circle.centre -= around.centre);
    around.radius
}

struct Front<'a> {
    circles: &'a mut [Circle],
    /// Each circle's neighbours in the ring: the one before, and the one after.
    neighbours: Vec<[usize; 2]>,
    in_ring: Vec<bool>,
    length: usize,
    /// Pairs of neighbours by their distance from the middle. Some have been parted since.
    gaps: BinaryHeap<Reverse<(u64, usize, usize)>>,
}

impl<'a> Front<'a> {
    fn of_two(circles: &'a mut [Circle]) -> Self {
        let (neighbours, mut in_ring) = (vec![[0; 2]; circles.len()], vec![false; circles.len()]);
        in_ring[..2].fill(true);
        let mut front = Self { circles, neighbours, in_ring, length: 2, gaps: BinaryHeap::new() };
        front.join(0, 1);
        front.join(1, 0);
        front
    }

    fn join(&mut self, before: usize, after: usize) {
        (self.neighbours[before][1], self.neighbours[after][0]) = (after, before);
        let (one, other) = (self.circles[before], self.circles[after]);
        let contact = one.centre.lerp(other.centre, one.radius / (one.radius + other.radius));
        // The bits of numbers that are not negative sort as the numbers do.
        self.gaps.push(Reverse((contact.length_squared().to_bits(), before, after)));
    }

    fn add(&mut self, new: usize) {
        let mut gaps = std::iter::from_fn(|| self.gaps.pop()).map(|Reverse((_, before, after))| [before, after]);
        let is_open = |&[before, after]: &[usize; 2]| self.in_ring[before] && self.neighbours[before][1] == after;
        let Some(mut ends) = gaps.find(is_open) else { return };
        loop {
            let radius = self.circles[new].radius;
            self.circles[new].centre = against(self.circles[ends[0]], self.circles[ends[1]], radius);
            let Some((side, obstacle)) = self.first_hit(new, ends) else { break };
            while ends[side] != obstacle {
                (self.in_ring[ends[side]], self.length) = (false, self.length - 1);
                ends[side] = self.neighbours[ends[side]][side];
            }
        }
        (self.in_ring[new], self.length) = (true, self.length + 1);
        self.join(ends[0], new);
        self.join(new, ends[1]);
    }

    /// The circle that `new` overlaps and that is nearest to `ends` along the ring, with the side it is on.
    fn first_hit(&self, new: usize, mut ends: [usize; 2]) -> Option<(usize, usize)> {
        let new = self.circles[new];
        let mut walked = ends.map(|end| self.circles[end].radius);
        let (mut steps, reach) = ([0; 2], (MOST_TESTS / self.circles.len()).max(LEAST_TESTED));
        for _ in 2..self.length {
            let nearer = usize::from(walked[1] <= walked[0]);
            let side = [nearer, 1 - nearer].into_iter().find(|&side| steps[side] < reach)?;
            ends[side] = self.neighbours[ends[side]][side];
            let other = self.circles[ends[side]];
            if other.centre.distance_squared(new.centre) < (other.radius + new.radius * (1.0 - 1e-6)).powi(2) {
                return Some((side, ends[side]));
            }
            walked[side] += other.radius;
            steps[side] += 1;
        }
        None
    }

    fn circles(&self) -> Vec<Circle> {
        self.circles.iter().zip(&self.in_ring).filter(|(_, in_ring)| **in_ring).map(|(circle, _)| *circle).collect()
    }
}

/// The centre of a circle of this `radius` that touches both, on the outer side of the ring.
pub(super) fn against(before: Circle, after: Circle, radius: f64) -> DVec2 {
    // Measuring from the smaller circle keeps its contact exact when the other is vast.
    let (near, far, side) = if before.radius <= after.radius { (before, after, 1.0) } else { (after, before, -1.0) };
    let (to_near, to_far, between) = (near.radius + radius, far.radius + radius, far.centre - near.centre);
    let distance = between.length();
    let along = (to_near * to_near + (distance - to_far) * (distance + to_far)) / (2.0 * distance);
    let aside = (to_near * to_near - along * along).max(0.0).sqrt();
    near.centre + (between * along + between.perp() * aside * side) / distance
}
