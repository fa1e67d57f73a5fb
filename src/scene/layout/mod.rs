//! A pane's force layout, with no window and no solver. The window and the commands both ask here how it goes on.

mod continuation;
mod forces;
mod inputs;
mod state;

pub(crate) use continuation::Continuation;
pub(crate) use forces::{ForceRequest, PaneForces};
pub(crate) use inputs::LayoutInputs;
pub(crate) use state::{Layout, LayoutState};
