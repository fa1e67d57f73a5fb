//! A tree in the hyperbolic plane (Lamping, Rao and Pirolli, 1995).
//!
//! Each node shares its wedge among its children. Space grows so fast with distance that a child, seen from its own
//! place, has a wide wedge again.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use crate::view::geometry::poincare::{OrientedPoint, slide};
use crate::view::shared::hierarchy::Tree;

/// Room follows the number of leaves to this power, so that small subtrees are not squeezed out.
const ROOM_POWER: f64 = 0.7;
const WIDEST_HALF_WEDGE: f64 = 0.6 * PI;

/// Each slot's pose as seen from its parent. `spread` is the least distance between siblings, from 0 to 1.
pub(super) fn steps(tree: &Tree, spread: f64) -> Vec<OrientedPoint> {
    let room: Vec<f64> = tree.leaf_counts().into_iter().map(|leaves| leaves.powf(ROOM_POWER)).collect();
    let (mut steps, mut half_wedges) = (vec![OrientedPoint::MIDDLE; tree.count()], vec![PI; tree.count()]);
    for slot in tree.slots().filter(|&slot| !tree.is_leaf(slot)) {
        let (children, half_wedge) = (tree.children(slot), half_wedges[slot]);
        let all_room: f64 = room[children.clone()].iter().sum();
        // The distance at which a point in the middle of an average wedge is `spread` from its sides.
        let opening =
            (half_wedge / children.len() as f64).min(FRAC_PI_2).sin() * (1.0 - spread * spread) / (2.0 * spread);
        let distance = (opening.hypot(1.0) - opening).clamp(0.3_f64.max(spread), 0.72);
        let mut start = -half_wedge;
        for child in children {
            let half = half_wedge * room[child] / all_room;
            let heading = DVec2::from_angle(start + half);
            steps[child] = OrientedPoint { at: heading * distance, heading };
            let side = slide(DVec2::from_angle(half.min(FRAC_PI_2)), DVec2::NEG_X * distance);
            half_wedges[child] = side.to_angle().abs().min(WIDEST_HALF_WEDGE);
            start += 2.0 * half;
        }
    }
    steps
}

/// Each slot's point when the slot `centre` lies at `offset` and the root keeps its heading.
///
/// Poses are worked out from the centre, so what is in view is exact however deep it lies.
pub(super) fn points(tree: &Tree, steps: &[OrientedPoint], centre: usize, offset: DVec2) -> Vec<DVec2> {
    let upward = std::iter::successors(Some(centre), |&slot| Some(tree.parent(slot)));
    let path: Vec<usize> = upward.take(tree.depth(centre)).collect();
    let heading = path.iter().rev().fold(OrientedPoint::MIDDLE, |pose, &slot| pose.then(steps[slot])).heading;
    let mut poses = vec![None; tree.count()];
    poses[centre] = Some(OrientedPoint { at: offset, heading });
    for slot in path {
        poses[tree.parent(slot)] = poses[slot].map(|pose| pose.then(steps[slot].reversed()));
    }
    for slot in 1..tree.count() {
        poses[slot] = poses[slot].or_else(|| poses[tree.parent(slot)].map(|pose| pose.then(steps[slot])));
    }
    poses.into_iter().map(|pose| pose.map_or(DVec2::ZERO, |pose| pose.at)).collect()
}
