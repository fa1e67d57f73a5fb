//! Opening, importing and saving, and the questions that keep work from being lost.

pub(super) mod changed_data;
pub(super) mod drops;
pub(super) mod import_report;
pub(super) mod leaving;
pub(super) mod newer_data;
pub(super) mod opening;
pub(super) mod other_reading;
pub(super) mod path_prompt;
pub(super) mod preview;
mod reading_options;
pub(super) mod recent;
pub(super) mod recovery;
pub(super) mod saving;
mod thumbnail;
pub(super) mod welcome;
mod wording;

use bevy::prelude::{App, IntoScheduleConfigs, Update, not, resource_exists};

use crate::world::Step;

pub(super) use opening::Open;
pub(super) use path_prompt::PathPrompt;

pub(super) fn plugin(app: &mut App) {
    let leaving = (leaving::follow_close_requests, leaving::leave_when_safe.run_if(not(resource_exists::<PathPrompt>)));
    app.add_message::<Open>()
        .init_resource::<opening::SceneReading>()
        .init_resource::<recent::Recent>()
        .add_systems(Update, leaving.chain().after(Step::Draw));
}
