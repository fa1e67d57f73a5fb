//! The force view's settings. The hidden ones have editors of their own.

use crate::force::transfer::{EdgeFunction, Interpolation, Range, Scaling, Term};
use crate::force::{Law, Measure};
use crate::view::{Setting, SettingKind, Value};

/// The words of a table of named choices.
const fn words<T, const COUNT: usize>(named: &[(&'static str, T); COUNT]) -> [&'static str; COUNT] {
    let (mut words, mut index) = ([""; COUNT], 0);
    while index < COUNT {
        words[index] = named[index].0;
        index += 1;
    }
    words
}

pub(super) const LAWS: [(&str, Law); 6] = [
    ("spring-electrical", Law::SpringElectrical),
    ("eades", Law::Eades),
    ("fruchterman-reingold", Law::FruchtermanReingold),
    ("forceatlas2", Law::ForceAtlas2),
    ("linlog", Law::LinLog),
    ("stress", Law::Stress),
];
pub(super) const MEASURES: [(&str, Measure); 3] =
    [("distance", Measure::Distance), ("cosine", Measure::Cosine), ("centred-cosine", Measure::CentredCosine)];
pub(super) const DRIVEN: [(&str, Option<Term>); 4] = [
    ("all", None),
    ("repulsion", Some(Term::Repulsion)),
    ("stiffness", Some(Term::Stiffness)),
    ("length", Some(Term::Length)),
];
pub(crate) const SCALINGS: &[&str] = &words(&Scaling::NAMED);
const TRANSFERS: &[&str] = &[
    "auto",
    "none",
    "cluster-similar",
    "emphasize-high",
    "ranges",
    "differences",
    "patch",
    "expression",
    "table",
    "wgsl",
    "similarity",
];

/// The setting that holds a term's patch.
pub(crate) fn patch_key(term: Term) -> &'static str {
    ["repulsion_patch", "stiffness_patch", "length_patch"][term as usize]
}

/// The setting that holds a term's range.
pub(crate) fn range_key(term: Term) -> &'static str {
    ["repulsion_range", "stiffness_range", "length_range"][term as usize]
}

/// A range as a setting holds it, without the digits that widening would add.
pub(crate) fn range_value(range: Range) -> Value {
    [range.low, range.high].map(|factor| factor.to_string().parse().unwrap_or(1.0)).into_iter().collect()
}

pub(super) fn all() -> Vec<Setting> {
    const LAW_WORDS: &[&str] = &words(&LAWS);
    let mut all = vec![
        Setting::new("attribute", SettingKind::Attribute, "The attribute that shapes the forces"),
        Setting::choice("transfer", TRANSFERS, "How the attribute shapes them; auto goes by the other settings"),
        Setting::choice("law", LAW_WORDS, "How repulsion and attraction depend on distance"),
    ];
    all.extend(function().into_iter().map(Setting::hidden));
    all.extend(weights().into_iter().map(|setting| setting.in_group("Mass and springs")));
    all.extend(finish().into_iter().map(|setting| setting.in_group("Finish")));
    all
}

fn function() -> Vec<Setting> {
    const MEASURE_WORDS: &[&str] = &words(&MEASURES);
    const DRIVEN_WORDS: &[&str] = &words(&DRIVEN);
    const INTERPOLATIONS: &[&str] = &words(&Interpolation::NAMED);
    let text = |name, help| Setting::new(name, SettingKind::Text, help);
    let range = |term, help| Setting::new(range_key(term), SettingKind::Numbers, help);
    vec![
        Setting::choice("scaling", SCALINGS, "How the attribute is spread over 0 to 1"),
        Setting::number(
            "strength",
            1.0,
            0.0..=2.0,
            "How far the forces depart from the plain law, where no range is set",
        ),
        Setting::number(
            "tolerance",
            0.25,
            0.05..=1.0,
            "cluster-similar: the share of the axis within which values are alike",
        ),
        Setting::new(
            "intervals",
            SettingKind::Texts,
            "ranges, differences: spans such as 20..30 or 50.., or category names",
        ),
        text("expression", "A formula in a and b, in the attribute's units; true or high means together"),
        Setting::new(
            "table",
            SettingKind::Texts,
            "Entries such as left:right=0.2; unless set, like pairs have 1 and others 0",
        ),
        text("wgsl", "WGSL that defines affinity, repulsion, stiffness or rest_length"),
        text("wgsl_file", "A file of such WGSL, used instead and read again when it changes"),
        Setting::choice(
            "drives",
            DRIVEN_WORDS,
            "Whether the function is an affinity for all three terms, or one term's intensity",
        ),
        Setting::flag("symmetric", true, "Both nodes of a pair feel the same force"),
        text(patch_key(Term::Repulsion), "G's control points, from 0 to 1, row by row: 0 1 / 1 0"),
        text(patch_key(Term::Stiffness), "Ks's control points"),
        text(patch_key(Term::Length), "L's control points"),
        Setting::choice("interpolation", INTERPOLATIONS, "How patches are filled in between their control points"),
        text("patch_file", "A RON or XML file of patches, used instead of the patch settings"),
        range(Term::Repulsion, "The factors on G at intensities 0 and 1; below 0 attracts"),
        range(Term::Stiffness, "The factors on Ks at intensities 0 and 1"),
        range(Term::Length, "The factors on L at intensities 0 and 1"),
        Setting::new(
            "attributes",
            SettingKind::Attributes,
            "similarity: the attributes to compare; by default the stored numbers",
        ),
        Setting::choice("measure", MEASURE_WORDS, "similarity: how two nodes' attributes are compared"),
        Setting::number("threshold", 0.6, 0.0..=10.0, "similarity: like nodes closer than this stop attracting"),
    ]
}

fn weights() -> Vec<Setting> {
    let bounds = |name, range, help| Setting::new(name, SettingKind::Numbers, help).with_default(range_value(range));
    let edges = EdgeFunction::default();
    vec![
        Setting::new("mass", SettingKind::Attribute, "The attribute that gives a node more mass, and so more room"),
        bounds("mass_range", Range { low: 1.0, high: 8.0 }, "The masses of the lowest and the highest node"),
        Setting::choice("mass_scaling", SCALINGS, "How that attribute is spread between them"),
        Setting::new("edge_attributes", SettingKind::EdgeAttributes, "The edge attributes whose mean sets each spring"),
        Setting::new("edge_expression", SettingKind::Text, "A formula over an edge and its ends, as one more of them"),
        bounds("edge_stiffness", edges.stiffness, "The factors on the stiffness of the lowest and the highest edge"),
        bounds("edge_length", edges.length, "The factors on their length"),
        Setting::choice("edge_scaling", SCALINGS, "How edge attributes are spread between those bounds"),
        Setting::number(
            "lean",
            0.0,
            -0.95..=0.95,
            "Above 0 a directed edge pulls its source more; below 0, its target",
        ),
    ]
}

fn finish() -> Vec<Setting> {
    vec![
        Setting::flag("remove_overlap", false, "Move nodes apart until no discs overlap"),
        Setting::flag("anneal", false, "Lessen crossings and crowding by simulated annealing; for small graphs"),
        Setting::flag(
            "stored_positions",
            true,
            "Start from the data's x and y, if every node has them and no force is set",
        ),
    ]
}
