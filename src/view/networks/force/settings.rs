//! The force view's settings. The hidden ones have editors of their own.

use crate::force::transfer::{EdgeFunction, Interpolation, Range, Term};
use crate::force::{Law, Measure};
use crate::graph::scaling::Scaling;
use crate::view::settings::{Key, choices};
use crate::view::style::force_attributes::{
    ATTRIBUTE, ATTRIBUTES, EXPRESSION, INTERVALS, LENGTH_PATCH, PATCH_FILE, REPULSION_PATCH, SCALING, STIFFNESS_PATCH,
    TABLE, TRANSFER, WGSL, WGSL_FILE,
};
use crate::view::{Setting, Value};

pub(crate) const LAW: Key<Option<Law>> =
    Key::choice("law", "Force law", "How repulsion and attraction depend on distance; auto goes by the graph");
pub(crate) const STRENGTH: Key<f64> = Key::number(
    "strength",
    "Strength",
    1.0,
    0.0..=2.0,
    "How far the forces depart from the plain law, where no range is set",
)
.hidden();
pub(crate) const TOLERANCE: Key<f64> = Key::number(
    "tolerance",
    "Tolerance",
    0.25,
    0.05..=1.0,
    "cluster-similar: the share of the axis within which values are alike",
)
.hidden();
pub(crate) const DRIVES: Key<Option<Term>> =
    Key::choice("drives", "Drives", "Whether the function is an affinity for all three terms, or one term's intensity")
        .hidden();
pub(crate) const GATHER: Key<bool> =
    Key::flag("gather", "Gather", true, "table: two categories that belong together attract, whatever their edges")
        .hidden();
pub(crate) const SYMMETRIC: Key<bool> =
    Key::flag("symmetric", "Symmetric", true, "Both nodes of a pair feel the same force").hidden();
pub(crate) const INTERPOLATION: Key<Interpolation> =
    Key::choice("interpolation", "Interpolation", "How patches are filled in between their control points").hidden();
pub(crate) const REPULSION_RANGE: Key<Vec<f64>> =
    Key::numbers("repulsion_range", "Repulsion range", "The factors on G at intensities 0 and 1; below 0 attracts")
        .hidden();
pub(crate) const STIFFNESS_RANGE: Key<Vec<f64>> =
    Key::numbers("stiffness_range", "Stiffness range", "The factors on Ks at intensities 0 and 1").hidden();
pub(crate) const LENGTH_RANGE: Key<Vec<f64>> =
    Key::numbers("length_range", "Length range", "The factors on L at intensities 0 and 1").hidden();
pub(crate) const MEASURE: Key<Measure> =
    Key::choice("measure", "Measure", "similarity: how two nodes' attributes are compared").hidden();
pub(crate) const THRESHOLD: Key<f64> =
    Key::number("threshold", "Threshold", 0.6, 0.0..=10.0, "similarity: like nodes closer than this stop attracting")
        .hidden();
pub(crate) const MASS: Key<String> =
    Key::attribute("mass", "Mass by", "The attribute that gives a node more mass, and so more room")
        .in_group("Mass and springs");
pub(crate) const MASS_RANGE: Key<Vec<f64>> =
    Key::numbers("mass_range", "Mass range", "The masses of the lowest and the highest node")
        .in_group("Mass and springs");
pub(crate) const MASS_SCALING: Key<Scaling> =
    Key::choice("mass_scaling", "Mass scaling", "How that attribute is spread between them")
        .in_group("Mass and springs");
pub(crate) const WEIGHTED: Key<bool> = Key::flag(
    "weighted",
    "Weights pull",
    true,
    "An edge pulls in proportion to its weight, unless springs are set below",
)
.in_group("Mass and springs");
pub(crate) const EDGE_ATTRIBUTES: Key<Vec<String>> =
    Key::edge_attributes("edge_attributes", "Springs by", "The edge attributes whose mean sets each spring")
        .in_group("Mass and springs");
pub(crate) const EDGE_EXPRESSION: Key<String> =
    Key::text("edge_expression", "Spring formula", "A formula over an edge and its ends, as one more of them")
        .in_group("Mass and springs");
pub(crate) const EDGE_STIFFNESS: Key<Vec<f64>> = Key::numbers(
    "edge_stiffness",
    "Spring stiffness",
    "The factors on the stiffness of the lowest and the highest edge",
)
.in_group("Mass and springs");
pub(crate) const EDGE_LENGTH: Key<Vec<f64>> =
    Key::numbers("edge_length", "Spring length", "The factors on their length").in_group("Mass and springs");
pub(crate) const EDGE_SCALING: Key<Scaling> =
    Key::choice("edge_scaling", "Spring scaling", "How edge attributes are spread between those bounds")
        .in_group("Mass and springs");
pub(crate) const LEAN: Key<f64> = Key::number(
    "lean",
    "Lean",
    0.0,
    -0.95..=0.95,
    "Above 0 a directed edge pulls its source more; below 0, its target",
)
.in_group("Mass and springs");
pub(crate) const REMOVE_OVERLAP: Key<bool> =
    Key::flag("remove_overlap", "Remove overlap", false, "Move nodes apart until no discs overlap").in_group("Finish");
pub(crate) const ANNEAL: Key<bool> =
    Key::flag("anneal", "Anneal", false, "Lessen crossings and crowding by simulated annealing; for small graphs")
        .in_group("Finish");
pub(crate) const STORED_POSITIONS: Key<bool> = Key::flag(
    "stored_positions",
    "Stored positions",
    true,
    "Start from the data's x and y, if every node has them and no force is set",
)
.in_group("Finish");
pub(crate) const SHARED_LAYOUT: Key<bool> =
    Key::flag("shared_layout", "Shared layout", false, "Give each node the same place in every compared graph")
        .in_group("Uncertainty");

choices!(
    Option<Law> = [
        ("auto", None),
        ("spring-electrical", Some(Law::SpringElectrical)),
        ("neighbourhood", Some(Law::Neighbourhood)),
        ("eades", Some(Law::Eades)),
        ("fruchterman-reingold", Some(Law::FruchtermanReingold)),
        ("forceatlas2", Some(Law::ForceAtlas2)),
        ("linlog", Some(Law::LinLog)),
        ("stress", Some(Law::Stress)),
    ]
);
choices!(
    Measure =
        [("distance", Measure::Distance), ("cosine", Measure::Cosine), ("centred-cosine", Measure::CentredCosine)]
);
choices!(Option<Term> = [
    ("all", None),
    ("repulsion", Some(Term::Repulsion)),
    ("stiffness", Some(Term::Stiffness)),
    ("length", Some(Term::Length)),
]);
choices!(Interpolation = Interpolation::NAMED);

/// The setting that holds a term's patch.
pub(crate) fn patch_of(term: Term) -> Key<String> {
    [REPULSION_PATCH, STIFFNESS_PATCH, LENGTH_PATCH][term as usize]
}

/// The setting that holds a term's range.
pub(crate) fn range_of(term: Term) -> Key<Vec<f64>> {
    [REPULSION_RANGE, STIFFNESS_RANGE, LENGTH_RANGE][term as usize]
}

/// A range as a setting holds it, without the digits that widening would add.
pub(crate) fn range_value(range: Range) -> Value {
    [range.low, range.high].map(|factor| factor.to_string().parse().unwrap_or(1.0)).into_iter().collect()
}

pub(super) fn all() -> Vec<Setting> {
    let mut all = vec![ATTRIBUTE.declare(), TRANSFER.declare(), LAW.declare()];
    all.extend(function());
    all.extend(weights());
    all.extend(finish());
    all.push(SHARED_LAYOUT.declare());
    all
}

fn function() -> Vec<Setting> {
    vec![
        SCALING.declare(),
        STRENGTH.declare(),
        TOLERANCE.declare(),
        INTERVALS.declare(),
        EXPRESSION.declare(),
        TABLE.declare(),
        GATHER.declare(),
        WGSL.declare(),
        WGSL_FILE.declare(),
        DRIVES.declare(),
        SYMMETRIC.declare(),
        REPULSION_PATCH.declare(),
        STIFFNESS_PATCH.declare(),
        LENGTH_PATCH.declare(),
        INTERPOLATION.declare(),
        PATCH_FILE.declare(),
        REPULSION_RANGE.declare(),
        STIFFNESS_RANGE.declare(),
        LENGTH_RANGE.declare(),
        ATTRIBUTES.hidden().declare(),
        MEASURE.declare(),
        THRESHOLD.declare(),
    ]
}

fn weights() -> Vec<Setting> {
    let edges = EdgeFunction::default();
    vec![
        MASS.declare(),
        MASS_RANGE.declare().with_default(range_value(Range { low: 1.0, high: 8.0 })),
        MASS_SCALING.declare(),
        WEIGHTED.declare(),
        EDGE_ATTRIBUTES.declare(),
        EDGE_EXPRESSION.declare(),
        EDGE_STIFFNESS.declare().with_default(range_value(edges.stiffness)),
        EDGE_LENGTH.declare().with_default(range_value(edges.length)),
        EDGE_SCALING.declare(),
        LEAN.declare(),
    ]
}

fn finish() -> Vec<Setting> {
    vec![REMOVE_OVERLAP.declare(), ANNEAL.declare(), STORED_POSITIONS.declare()]
}
