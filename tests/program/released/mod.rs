//! What the first release offered still works. `tests/data/released` records it, so nothing there is edited.

mod examples;
mod flags;
mod scenes;
mod settings;

use std::path::PathBuf;

use crate::support::in_project;

fn folder() -> PathBuf {
    in_project("tests/data/released")
}

fn read(name: &str) -> String {
    std::fs::read_to_string(folder().join(name)).unwrap()
}
