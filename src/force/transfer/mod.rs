//! Force transfer functions (Cesario's thesis): how attributes shape a layout.
//!
//! A [`Design`] holds the user's choices. Whichever [`Function`] it names is sampled into the small grids of a
//! [`Model`](super::Model), so the solvers know of one kind only and cost the same for all.

mod axis;
mod census;
mod design;
mod function;
mod interval;
mod patch;
mod patch_file;
mod range;
mod shader;
mod similarity;
mod surface;
mod table;
mod template;
mod term;
#[cfg(test)]
mod tests;
mod weights;

pub use axis::{Axis, Scaling};
pub use design::{Compiled, Design, Pairs, Transfer};
pub use function::Function;
pub use interval::Interval;
pub use patch::{Interpolation, Patch};
pub use patch_file::PatchSet;
pub use range::Range;
pub use shader::{ShaderSampler, UserShader};
pub use similarity::default_attributes;
pub use table::CategoryTable;
pub use term::{PerTerm, Term};
pub use weights::{EdgeFunction, Mass};

use crate::{Error, Result};

/// The one of `choices` called `name`; `what` says what they are.
pub(crate) fn named<T: Copy>(what: &str, choices: &[(&str, T)], name: &str) -> Result<T> {
    let found = choices.iter().find(|(known, _)| *known == name).map(|(_, choice)| *choice);
    found.ok_or_else(|| Error::unknown(what, name, choices.iter().map(|(known, _)| known)))
}
