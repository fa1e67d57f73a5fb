//! Tests that run the built program as a user would. They are one binary, so that Bevy is linked once.

mod bench;
mod commands;
mod data;
mod docs;
mod export;
mod gpu;
mod panes;
mod pictures;
mod released;
mod scenes;
mod sitting;
mod stories;
mod support;
mod time;
mod transfer;
mod uncertainty;
mod versions;
mod views;
mod window;
