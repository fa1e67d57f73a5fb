//! Messages for the user.

use bevy::prelude::*;

use crate::{Error, ErrorKind, Result};

/// What the user has been told and has not yet dismissed.
#[derive(Resource, Debug, Default)]
pub(crate) struct Notices {
    /// What went wrong, oldest first.
    pub errors: Vec<String>,
    /// The last thing that went well.
    pub status: String,
    /// A scene that could not be opened because a data file is not where it says.
    pub stranded: Option<crate::world::Opening>,
}

impl Notices {
    /// Tells the user of an error, once. Cancelled work is no error.
    pub fn report(&mut self, error: &Error) {
        let message = error.to_string();
        if error.kind() != ErrorKind::Cancelled && !self.errors.contains(&message) {
            self.errors.push(message);
        }
    }

    /// The result's value, or none after reporting its error.
    pub fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.inspect_err(|error| self.report(error)).ok()
    }
}
