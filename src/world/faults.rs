//! What is left out of the picture on the canvas, gathered from the stages that found it.

use bevy::prelude::{DetectChangesMut, Query, Res, ResMut, Resource};

use super::{Document, FilterMasks, ForceJob, FrameJob, Pane};
use crate::scene::{Fault, Part};

/// The faults of the data, the filters and the panes' settings. A story's steps have their own.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct Faults(pub Vec<Fault>);

impl Faults {
    /// The fault of the first part that `is_meant`.
    pub fn of(&self, is_meant: impl Fn(&Part) -> bool) -> Option<&Fault> {
        self.0.iter().find(|fault| is_meant(&fault.part))
    }
}

pub(super) fn gather(
    (document, masks): (Res<Document>, Res<FilterMasks>),
    panes: Query<(&Pane, &ForceJob, &FrameJob)>,
    mut faults: ResMut<Faults>,
) {
    let mut all = document.data().faults.clone();
    for (pane, force_job, frame_job) in panes.iter().sort_by_key::<&Pane, _>(|pane| pane.index) {
        let of_filters = masks.faults(document.scene().panes[pane.index].graph);
        [of_filters, &force_job.left_out, &frame_job.left_out]
            .concat()
            .into_iter()
            .for_each(|fault| fault.add_to(&mut all));
    }
    faults.set_if_neq(Faults(all));
}
