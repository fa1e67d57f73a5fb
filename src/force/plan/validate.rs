//! Refuses a model that the kernels could not run.

use crate::force::{Grid, Model};
use crate::{Error, Result};

/// Links are counted in 32 bits, two for each edge.
const MOST_ITEMS: usize = (u32::MAX / 4) as usize;

pub(super) fn check(model: &Model) -> Result<()> {
    let nodes = model.masses.len();
    let refuse = |cause: String| Err(Error::input(cause).within("force layout"));
    if nodes.max(model.springs.len()) > MOST_ITEMS {
        return refuse(format!("the graph has more than {MOST_ITEMS} nodes or edges"));
    }
    if model.values.len() != nodes {
        return refuse(format!("{} attribute values for {nodes} nodes", model.values.len()));
    }
    if let Some(row) = model.masses.iter().position(|mass| mass.is_nan() || *mass <= 0.0) {
        return refuse(format!("the mass of node {row} is {}, not above 0", model.masses[row]));
    }
    if model.lean.is_nan() {
        return refuse("the lean of the edges is not a number".into());
    }
    for (row, spring) in model.springs.iter().enumerate() {
        if spring.source.max(spring.target) as usize >= nodes {
            return refuse(format!("edge {row} ends outside the {nodes} nodes"));
        }
        if spring.stiffness.is_nan() || spring.length.is_nan() {
            return refuse(format!("the stiffness or length of edge {row} is not a number"));
        }
    }
    for (name, grid) in [("repulsion", &model.repulsion), ("stiffness", &model.stiffness), ("length", &model.length)] {
        if !is_sound(grid) {
            return refuse(format!("the {name} patch must be a square of at least 2 x 2 numbers"));
        }
    }
    if let Some(similarity) = &model.similarity {
        if similarity.dimensions == 0 || similarity.dimensions.checked_mul(nodes) != Some(similarity.vectors.len()) {
            return refuse("similarity needs at least one attribute, with a value for every node".into());
        }
        if !similarity.vectors.iter().chain([&similarity.threshold]).all(|value| value.is_finite()) {
            return refuse("a similarity value or the threshold is not a finite number".into());
        }
    }
    Ok(())
}

/// Refuses a model that is not on the `nodes` nodes of a running layout.
pub(crate) fn check_same_nodes(model: &Model, nodes: usize) -> Result<()> {
    match model.masses.len() {
        given if given == nodes => Ok(()),
        given => Err(Error::input(format!("the layout has {nodes} nodes, and the new forces are for {given}"))),
    }
}

fn is_sound(grid: &Grid) -> bool {
    grid.size >= 2
        && grid.size.checked_mul(grid.size) == Some(grid.heights.len())
        && !grid.heights.iter().chain([&grid.neutral]).any(|height| height.is_nan())
}
