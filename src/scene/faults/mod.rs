//! Parts of a scene that do not apply, as when the data has lost a name that they use.
//!
//! The scene keeps them. The window draws without them and offers a [`Remedy`]; commands that write a result refuse.

mod mentions;
mod reading;
mod remedy;
mod settings;
mod settling;
#[cfg(test)]
mod tests;

pub(crate) use reading::{derive_tolerantly, read_tolerantly};
pub(crate) use remedy::Remedy;
pub(crate) use settings::Tolerated;
pub(crate) use settling::UsableScene;

use crate::scene::{Edit, Filter};
use crate::{Error, ErrorKind};

/// A part that is left out, and why.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub part: Part,
    pub error: Error,
}

/// A part of a scene, told by what it holds, since steps repeat it and its place changes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    /// A setting, with its value or the one item of it that is at fault.
    Setting {
        name: String,
        value: String,
    },
    Filter(Filter),
    Callout {
        node: String,
        pane: usize,
    },
    /// An id that a step selects.
    Selected(String),
    /// An edit of the step with this index.
    Edit(usize, Box<Edit>),
    /// The definition of a computed column.
    Column(String),
    /// The reading options that hold this name.
    Reading(String),
    /// A whole pane, whose view cannot be drawn.
    Pane,
}

impl Fault {
    /// Whether a result is wrong without the part. A selection may hold ids that the data lacks for now.
    pub fn is_serious(&self) -> bool {
        !matches!(self.part, Part::Selected(_))
    }

    /// Adds it to a list, unless that has a fault of the same part.
    pub fn add_to(self, faults: &mut Vec<Self>) {
        if !faults.iter().any(|other| other.is_like(&self)) {
            faults.push(self);
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.part == other.part && (self.part != Part::Pane || self.error == other.error)
    }
}

/// Whether leaving some part out could help.
fn is_of_the_scene(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Input | ErrorKind::Usage)
}
