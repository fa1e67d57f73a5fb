//! Force transfer functions (Cesario's thesis): how attributes shape a layout.
//!
//! A [`Design`] holds the user's choices. Whichever [`Function`] it names is sampled into the small grids of a
//! [`Model`](super::Model), so the solvers know of one kind only and cost the same for all.

mod contrast;
mod design;
mod function;
mod gathering;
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

pub(crate) use design::{CompiledTransfer, Design, Pairs, Transfer};
pub(crate) use function::Function;
pub(crate) use interval::Interval;
pub(crate) use patch::{Interpolation, Patch};
pub(crate) use patch_file::PatchSet;
pub(crate) use range::Range;
pub(crate) use shader::{ShaderSampler, UserShader};
pub(crate) use similarity::default_attributes;
pub(crate) use table::CategoryTable;
pub(crate) use term::{PerTerm, Term};
pub(crate) use weights::{EdgeFunction, Mass};

use crate::{Error, Result};

/// The one of `choices` called `name`; `what` says what they are.
pub(crate) fn named<T: Copy>(what: &str, choices: &[(&str, T)], name: &str) -> Result<T> {
    let found = choices.iter().find(|(known, _)| *known == name).map(|(_, choice)| *choice);
    found.ok_or_else(|| Error::unknown(what, name, choices.iter().map(|(known, _)| known)))
}
