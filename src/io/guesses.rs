//! What a scene keeps of the guesses that read its data, so that later guesses cannot change it.

use serde::{Deserialize, Serialize};

use super::{Direction, Roles};

/// The first release's rules.
const FIRST_RULES: u32 = 1;
/// Today's rules. A change that reads some file another way, in anything that [`Guesses`] does not hold, takes a new
/// number and leaves the old way in place for the old one.
pub(super) const RULES: u32 = 2;

/// What was guessed when some files were read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Guesses {
    /// Which rules decide whatever is not listed here.
    pub(super) rules: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) tables: Vec<TableGuess>,
    /// The direction of the edges, where nothing stated it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) direction: Option<Direction>,
}

/// How one table was read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct TableGuess {
    /// Which of the files of tables it is in, counted from 0. Files are renamed when they move or are embedded.
    pub file: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    pub roles: Roles,
}

impl Default for Guesses {
    fn default() -> Self {
        Self { rules: RULES, tables: Vec::new(), direction: None }
    }
}

impl Guesses {
    /// Whatever the first release would have guessed.
    pub(crate) fn of_first_release() -> Self {
        Self { rules: FIRST_RULES, ..Self::default() }
    }

    pub(crate) fn are_of_first_release(&self) -> bool {
        self.rules <= FIRST_RULES
    }

    /// Only the rules, for when the tables are to be judged again.
    pub(super) fn forgotten(&self) -> Self {
        Self { rules: self.rules, ..Self::default() }
    }
}
