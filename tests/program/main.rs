//! Tests that run the built program as a user would. They are one binary, so that Bevy is linked once.

mod commands;
mod export;
mod panes;
mod data;
mod support;
mod window;
