//! The tidy layout: Walker's algorithm in the linear-time form of Buchheim, Jünger and Leipert (2002).
//!
//! Subtrees are laid out bottom up and pushed together until their facing contours are a gap apart. Smaller subtrees
//! caught between two larger ones are spaced evenly.

use crate::view::shared::hierarchy::Tree;

/// Each slot's position across the tree. `gap` gives the least distance between two neighbours on a level.
pub(super) fn positions(tree: &Tree, gap: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let place = |slot| Place { ancestor: slot as u32, ..Place::default() };
    let mut layout = Layout { tree, gap, places: tree.slots().map(place).collect() };
    for slot in tree.slots().rev().filter(|&slot| !tree.is_leaf(slot)) {
        layout.arrange_children(slot);
    }
    let mut places = layout.places;
    for slot in 1..tree.count() {
        let inherited = places[tree.parent(slot)].offset_below;
        places[slot].position += inherited;
        places[slot].offset_below += inherited;
    }
    places.into_iter().map(|place| place.position).collect()
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// Among its siblings; until they are arranged, the middle of its own children.
    position: f64,
    /// Added to the position of everything below.
    offset_below: f64,
    /// A push that the siblings to its left have yet to share.
    push: f64,
    /// The change here in how much of the pushes each sibling gets.
    push_slope: f64,
    /// For a leaf, the next node down the contour that it lies on.
    thread: Option<u32>,
    /// The root of the latest subtree whose right contour it was on.
    ancestor: u32,
}

/// A walk down one contour.
#[derive(Clone, Copy)]
struct Contour {
    slot: usize,
    /// The offset that applies to the next node down.
    offset: f64,
}

struct Layout<'a, Gap> {
    tree: &'a Tree,
    gap: Gap,
    places: Vec<Place>,
}

impl<Gap: Fn(usize, usize) -> f64> Layout<'_, Gap> {
    fn arrange_children(&mut self, parent: usize) {
        let children = self.tree.children(parent);
        let mut deepest = children.start;
        for child in children.clone().skip(1) {
            let beside = self.places[child - 1].position + (self.gap)(child - 1, child);
            self.shift(child, beside - self.places[child].position);
            deepest = self.clear_of_earlier_siblings(child, children.start, deepest);
        }
        let (mut push, mut slope) = (0.0, 0.0);
        for child in children.clone().rev() {
            self.shift(child, push);
            slope += self.places[child].push_slope;
            push += self.places[child].push + slope;
        }
        self.places[parent].position =
            self.places[children.start].position.midpoint(self.places[children.end - 1].position);
    }

    fn shift(&mut self, slot: usize, distance: f64) {
        self.places[slot].position += distance;
        self.places[slot].offset_below += distance;
    }

    fn next_left(&self, slot: usize) -> Option<usize> {
        self.tree.children(slot).next().or(self.places[slot].thread.map(|next| next as usize))
    }

    fn next_right(&self, slot: usize) -> Option<usize> {
        self.tree.children(slot).next_back().or(self.places[slot].thread.map(|next| next as usize))
    }

    /// Pushes the subtree of `child` right until it clears those of its earlier siblings, and joins their contours.
    /// `deepest` is the earlier sibling that reaches furthest down; the result is the same with `child` counted.
    fn clear_of_earlier_siblings(&mut self, child: usize, first: usize, deepest: usize) -> usize {
        let start = |slot: usize| Contour { slot, offset: self.places[slot].offset_below };
        let [mut far_left, mut near_left, mut near_right, mut far_right] = [first, child - 1, child, child].map(start);
        while let (Some(left), Some(right)) = (self.next_right(near_left.slot), self.next_left(near_right.slot)) {
            (near_left.slot, near_right.slot) = (left, right);
            far_left.slot = self.next_left(far_left.slot).unwrap_or(left);
            far_right.slot = self.next_right(far_right.slot).unwrap_or(right);
            self.places[far_right.slot].ancestor = child as u32;
            let overlap = self.places[left].position + near_left.offset + (self.gap)(left, right)
                - (self.places[right].position + near_right.offset);
            if overlap > 0.0 {
                let ancestor = self.places[left].ancestor as usize;
                let obstacle = if (first..child).contains(&ancestor) { ancestor } else { deepest };
                let share = overlap / (child - obstacle) as f64;
                self.places[obstacle].push_slope += share;
                self.places[child].push_slope -= share;
                self.places[child].push += overlap;
                self.shift(child, overlap);
                near_right.offset += overlap;
                far_right.offset += overlap;
            }
            for contour in [&mut far_left, &mut near_left, &mut near_right, &mut far_right] {
                contour.offset += self.places[contour.slot].offset_below;
            }
        }
        if let Some(next) = self.next_right(near_left.slot) {
            self.thread(far_right, next, near_left.offset);
        } else if let Some(next) = self.next_left(near_right.slot) {
            self.thread(far_left, next, near_right.offset);
            return child;
        }
        deepest
    }

    /// Continues a contour that has ended at `next`, to which `offset` applies.
    fn thread(&mut self, ended: Contour, next: usize, offset: f64) {
        self.places[ended.slot].thread = Some(next as u32);
        self.places[ended.slot].offset_below += offset - ended.offset;
    }
}
