//! Moves discs apart until none overlaps, keeping each near where it was.

use glam::Vec2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

/// Rounds of pushing, times the number of discs, that one call may spend.
const PUSH_BUDGET: usize = 1_000_000;
/// In a dense heap a few neighbours show the way out, and looking at all would be quadratic.
const MOST_NEIGHBOURS: usize = 48;
/// Pushing a little further than needed ends a crowd's jostling much sooner.
const OVERSHOOT: f32 = 1.05;
const GOLDEN_ANGLE: f32 = 2.399_963;

type Entry = GeomWithData<Rectangle<[f32; 2]>, usize>;

/// Parts the discs with these `centres` and `radii`. Those that are `fixed` stay, even on each other.
///
/// Overlapping pairs push each other apart for some rounds, which keeps neighbours together; any disc still in the
/// way then steps outward to the first free place, so the result is certain.
pub(crate) fn remove_overlap(centres: &mut [Vec2], radii: &[f32], fixed: &[bool]) {
    let present = (0..centres.len()).filter(|&disc| centres[disc].is_finite() && radii[disc] > 0.0).collect();
    let mut discs = Discs { centres, radii, fixed, present };
    for _ in 0..(PUSH_BUDGET / discs.present.len().max(1)).clamp(4, 200) {
        if !discs.push_apart() {
            return;
        }
    }
    discs.place_one_by_one();
}

struct Discs<'a> {
    centres: &'a mut [Vec2],
    radii: &'a [f32],
    fixed: &'a [bool],
    present: Vec<usize>,
}

/// A direction of its own for each disc, for when nothing else gives one.
fn fallback_direction(disc: usize) -> Vec2 {
    Vec2::from_angle((disc % 4096) as f32 * GOLDEN_ANGLE)
}

impl Discs<'_> {
    fn bounds(&self, disc: usize) -> AABB<[f32; 2]> {
        let (centre, radius) = (self.centres[disc], self.radii[disc]);
        AABB::from_corners((centre - radius).into(), (centre + radius).into())
    }

    fn entry(&self, disc: usize) -> Entry {
        GeomWithData::new(self.bounds(disc).into(), disc)
    }

    fn overlaps(&self, disc: usize, other: usize) -> bool {
        disc != other && self.centres[disc].distance(self.centres[other]) < self.radii[disc] + self.radii[other]
    }

    /// One round; tells whether anything moved.
    fn push_apart(&mut self) -> bool {
        let tree = RTree::bulk_load(self.present.iter().map(|&disc| self.entry(disc)).collect());
        let mut moved = false;
        for &disc in &self.present {
            let mut near = tree.locate_in_envelope_intersecting(self.bounds(disc)).map(|entry| entry.data);
            for other in near.by_ref().take(MOST_NEIGHBOURS) {
                // The larger disc gives way less.
                let yielding = |one: usize| if self.fixed[one] { 0.0 } else { 1.0 / self.radii[one] };
                let both = yielding(disc) + yielding(other);
                if self.overlaps(disc, other) && both > 0.0 {
                    let apart = self.centres[disc] - self.centres[other];
                    let depth = (self.radii[disc] + self.radii[other]) * OVERSHOOT - apart.length();
                    let push = apart.normalize_or(fallback_direction(disc)) * depth / both;
                    let (forward, backward) = (push * yielding(disc), push * yielding(other));
                    self.centres[disc] += forward;
                    self.centres[other] -= backward;
                    moved = true;
                }
            }
            moved |= near.next().is_some();
        }
        moved
    }

    fn place_one_by_one(&mut self) {
        let middle = self.present.iter().map(|&disc| self.centres[disc]).sum::<Vec2>() / self.present.len() as f32;
        let mut order = self.present.clone();
        let outward = |disc: usize| if self.fixed[disc] { -1.0 } else { self.centres[disc].distance(middle) };
        order.sort_by(|&a, &b| outward(a).total_cmp(&outward(b)));
        let mut placed = RTree::<Entry>::new();
        for disc in order {
            let (start, mut turn) = (self.centres[disc], 0);
            let is_blocked = |discs: &Self| {
                placed.locate_in_envelope_intersecting(discs.bounds(disc)).any(|entry| discs.overlaps(disc, entry.data))
            };
            while !self.fixed[disc] && is_blocked(self) {
                turn += 1;
                self.centres[disc] = start + fallback_direction(disc + turn) * self.radii[disc] * turn as f32 / 4.0;
            }
            placed.insert(self.entry(disc));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_overlap_is_left_and_fixed_discs_stay() {
        let mut random = fastrand::Rng::with_seed(2);
        for spread in [0.0, 20.0, 150.0] {
            let before: Vec<Vec2> = (0..300).map(|_| Vec2::new(random.f32(), random.f32()) * spread).collect();
            let radii: Vec<f32> = (0..300).map(|_| 1.0 + 6.0 * random.f32().powi(6)).collect();
            let (mut after, fixed) = (before.clone(), (0..300).map(|disc| disc == 7).collect::<Vec<_>>());
            remove_overlap(&mut after, &radii, &fixed);
            assert_eq!(after[7], before[7]);
            assert!((0..300).all(|a| (0..a).all(|b| after[a].distance(after[b]) >= radii[a] + radii[b])));
            let needed = radii.iter().map(|radius| radius * radius).sum::<f32>().sqrt();
            let mean_move = before.iter().zip(&after).map(|(from, to)| from.distance(*to)).sum::<f32>() / 300.0;
            assert!(mean_move < if spread > 100.0 { 2.0 } else { 1.2 * needed }, "{spread}: {mean_move}");
        }
    }
}
