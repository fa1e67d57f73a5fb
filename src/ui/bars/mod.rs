//! The strips along the top and the bottom of the window.

pub(super) mod errors;
pub(super) mod layout_controls;
mod left_out;
pub(super) mod menu;
pub(super) mod search;
pub(super) mod status;
pub(super) mod stream;
pub(super) mod time;

use bevy::prelude::App;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<search::Search>();
}
