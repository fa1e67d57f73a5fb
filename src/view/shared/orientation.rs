//! Which way the levels of a tree or a layered graph follow each other.

use crate::view::settings::{Key, choices};

choices! {
    pub(crate) enum Orientation {
        TopDown = "top-down",
        Sideways = "sideways",
        Radial = "radial",
    }
}

pub(crate) const ORIENTATION: Key<Orientation> = Key::choice("orientation", "Orientation", "Which way the tree grows");
