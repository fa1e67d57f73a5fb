//! The refocus: node entities carry their polar paths, and a system moves them along.

use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, Res};
use glam::Vec2;

use super::{Entities, Tween};
use crate::motion::{PolarPath, Transition};

/// A refocusing pane, a node's row there, and its path.
type Orbit = (Entity, usize, PolarPath);

/// A node's polar paths. There is seldom more than one, and keeping that one in place spares a cache miss a node.
#[derive(Component, Debug)]
pub(super) struct Orbits(Orbit, Vec<Orbit>);

/// On a pane while it refocuses.
#[derive(Component, Debug)]
pub(super) struct Refocus {
    transition: Arc<Transition>,
    /// Where its nodes are now.
    pub anchors: Arc<Vec<Vec2>>,
}

/// Hands out the paths when a refocus begins, and takes them back when it ends.
pub(super) fn launch(
    mut commands: Commands,
    entities: Res<Entities>,
    panes: Query<(Entity, &Tween, Option<&Refocus>)>,
    orbiting: Query<Entity, bevy::prelude::With<Orbits>>,
) {
    let is_refocusing = |tween: &Tween| tween.time < 1.0 && !tween.transition.polar_paths().is_empty();
    let is_in_step = |(_, tween, refocus): (Entity, &Tween, Option<&Refocus>)| match refocus {
        Some(refocus) => is_refocusing(tween) && Arc::ptr_eq(&refocus.transition, &tween.transition),
        None => !is_refocusing(tween),
    };
    if panes.iter().all(is_in_step) {
        return;
    }
    orbiting.iter().for_each(|node| _ = commands.entity(node).try_remove::<Orbits>());
    let mut orbits = bevy::ecs::entity::EntityHashMap::<Orbits>::default();
    for (pane, tween, _) in &panes {
        commands.entity(pane).remove::<Refocus>();
        if is_refocusing(tween) {
            let (graph, paths) = (tween.transition.graph(), tween.transition.polar_paths());
            for (row, path) in paths.iter().enumerate() {
                if let Some(node) = entities.with_id(graph.id(row)).next() {
                    let orbit = (pane, row, *path);
                    orbits.entry(node).and_modify(|orbits| orbits.1.push(orbit)).or_insert(Orbits(orbit, Vec::new()));
                }
            }
            // What has no entity, such as a node that has left the data, waits at the end of its path.
            let anchors = Arc::new(paths.iter().map(|path| path.at(1.0)).collect());
            commands.entity(pane).insert(Refocus { transition: tween.transition.clone(), anchors });
        }
    }
    // In the order of their rows, the system below writes its anchors in one sweep.
    let mut orbits: Vec<_> = orbits.into_iter().collect();
    orbits.sort_unstable_by_key(|(_, Orbits((_, row, _), _))| *row);
    commands.try_insert_batch(orbits);
}

pub(super) fn refocus(nodes: Query<&Orbits>, mut panes: Query<(Entity, &Tween, &mut Refocus)>) {
    for (pane, tween, mut refocus) in &mut panes {
        let share = tween.transition.eased(tween.time);
        let anchors = Arc::make_mut(&mut refocus.anchors);
        for Orbits(first, others) in &nodes {
            for (_, row, path) in std::iter::once(first).chain(others).filter(|orbit| orbit.0 == pane) {
                anchors[*row] = path.at(share);
            }
        }
    }
}
