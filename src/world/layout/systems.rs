//! The systems that keep each pane's simulation in line with its scene, with other panes and with its picture.

use bevy::prelude::{Commands, Entity, Query, Real, Res, Time};

use crate::scene::layout::Layout;
use crate::world::{ForceJob, Pane, Simulation, Tween};

/// Continues every layout. In a frame with no edit, that compares a few addresses.
pub(crate) fn follow_scene(
    mut commands: Commands,
    mut panes: Query<(Entity, &Pane, &ForceJob, Option<&mut Simulation>)>,
) {
    let mut earlier_panes: Vec<Option<Layout>> = Vec::new();
    for (entity, _, force_job, simulation) in panes.iter_mut().sort_by_key::<&Pane, _>(|pane| pane.index) {
        let layout = match (force_job.inputs(), simulation) {
            (Some(Some(inputs)), Some(mut simulation)) => {
                Simulation::follow(&mut simulation, inputs, &earlier_panes);
                Some(simulation.layout().clone())
            }
            (Some(Some(inputs)), None) => {
                let simulation = Simulation::first(inputs, &earlier_panes);
                let layout = simulation.layout().clone();
                commands.entity(entity).insert(simulation);
                Some(layout)
            }
            (Some(None), Some(mut simulation)) if simulation.is_in_view() => {
                simulation.leave_view();
                None
            }
            _ => None,
        };
        earlier_panes.push(layout);
    }
}

/// Passes what the solvers have just reached on to the panes that copy it.
pub(crate) fn copy(mut panes: Query<(&Pane, &mut Simulation)>) {
    let mut panes: Vec<_> = panes.iter_mut().sort_by_key::<&Pane, _>(|pane| pane.index).collect();
    for next in 1..panes.len() {
        let (earlier, later) = panes.split_at_mut(next);
        let copier = &mut later[0].1;
        if let Some((_, source)) = earlier.iter().find(|(pane, _)| Some(pane.index) == copier.copied_pane())
            && !copier.has_positions_of(source)
        {
            copier.copy(source);
        }
    }
}

/// Keeps each layout fitted to its pane.
pub(crate) fn fit(time: Res<Time<Real>>, mut panes: Query<(&mut Simulation, &Tween)>) {
    for (mut simulation, tween) in &mut panes {
        if let Some(fit) = simulation.next_fit(tween, time.delta_secs()) {
            simulation.set_fit(fit);
        }
    }
}
