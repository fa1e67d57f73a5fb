//! Reads the force view's settings as a [`Design`].

use super::settings::{DRIVEN, LAWS, MEASURES, patch_key, range_key};
use crate::force::transfer::{
    Axis, Design, EdgeFunction, Function, Interpolation, Interval, Mass, Pairs, PatchSet, PerTerm, Range, Scaling,
    Term, Transfer, UserShader, named,
};
use crate::graph::{Expression, Graph};
use crate::view::Settings;
use crate::view::style::first_grouping;
use crate::{Error, Result};

/// The expression until the user writes one.
pub(crate) const FIRST_EXPRESSION: &str = "a == b";

/// The `transfer` setting, with `auto` decided by the other settings and the graph.
pub(crate) fn transfer_kind<'a>(graph: &Graph, settings: &'a Settings) -> &'a str {
    let has_attribute = settings.chosen("attribute").is_some();
    let is_drawn = ["x", "y"].iter().all(|name| graph.node_table().get(name).is_some());
    match written_kind(settings) {
        Some(kind) => kind,
        // With no edges, only the attributes can say where a node belongs.
        None if graph.edge_count() == 0 && (has_attribute || !is_drawn) => "similarity",
        None if has_attribute => "cluster-similar",
        None => "none",
    }
}

/// The `transfer` setting or, if that is `auto`, the kind of function that another setting spells out.
pub(super) fn written_kind(settings: &Settings) -> Option<&str> {
    let clues: [(&[&str], &str); 5] = [
        (&["expression"], "expression"),
        (&["wgsl", "wgsl_file"], "wgsl"),
        (&["patch_file", "repulsion_patch", "stiffness_patch", "length_patch"], "patch"),
        (&["table"], "table"),
        (&["intervals"], "ranges"),
    ];
    let is_given = |key: &&str| settings.chosen(key).is_some() || !settings.texts(key).is_empty();
    match settings.text("transfer") {
        "auto" => clues.into_iter().find(|(keys, _)| keys.iter().any(is_given)).map(|(_, kind)| kind),
        "" => Some("none"),
        chosen => Some(chosen),
    }
}

/// The one attribute that shapes the forces: the chosen one, or one that suits the function.
pub(crate) fn shaping_attribute(graph: &Graph, settings: &Settings) -> Option<String> {
    match (transfer_kind(graph, settings), &settings.texts("attributes")[..], settings.chosen("attribute")) {
        ("similarity", &[only], _) => Some(only.into()),
        ("similarity", [_, ..], _) => None,
        (_, _, Some(chosen)) => Some(chosen.into()),
        ("none" | "similarity", ..) => None,
        ("emphasize-high", ..) => Some("betweenness".into()),
        _ => Some(first_grouping(graph).map_or("community".into(), |column| column.name().into())),
    }
}

/// The scaling that the forces give their attribute.
pub(crate) fn shaping_scaling(settings: &Settings) -> Scaling {
    match (written_kind(settings).unwrap_or_default(), scaling(settings, "scaling")) {
        ("table", _) => Scaling::Categories,
        // Spreading a skewed attribute out would hide how far its highest values stand above the rest.
        ("emphasize-high", Scaling::Auto) => Scaling::Linear,
        (_, chosen) => chosen,
    }
}

/// The node attributes that the forces depend on.
pub(crate) fn compared_attributes(graph: &Graph, settings: &Settings) -> Vec<String> {
    match (transfer_kind(graph, settings), shaping_attribute(graph, settings), settings.texts("attributes")) {
        ("none", ..) => Vec::new(),
        (_, Some(only), _) => vec![only],
        (_, None, chosen) if chosen.is_empty() => crate::force::transfer::default_attributes(graph),
        (_, None, chosen) => chosen.into_iter().map(str::to_owned).collect(),
    }
}

/// A note for each of the `intervals` in force that holds no node's value.
pub(crate) fn empty_intervals(graph: &Graph, settings: &Settings) -> Vec<String> {
    let texts = settings.texts("intervals");
    let applies = !texts.is_empty() && matches!(transfer_kind(graph, settings), "ranges" | "differences");
    let column =
        shaping_attribute(graph, settings).filter(|_| applies).and_then(|name| graph.node_attribute(&name).ok());
    let Some(column) = column else { return Vec::new() };
    let axis = Axis::new(column, shaping_scaling(settings));
    let (Some(&least), Some(&most)) = (axis.levels().first(), axis.levels().last()) else { return Vec::new() };
    let is_empty = |interval: Interval| !axis.levels().iter().any(|&level| interval.contains(level));
    let note =
        |text| format!("no {} lies in {text}; it runs from {} to {}", axis.name(), axis.text(least), axis.text(most));
    texts.into_iter().filter(|text| Interval::parse(text, &axis).is_ok_and(is_empty)).map(note).collect()
}

pub(crate) fn scaling(settings: &Settings, key: &str) -> Scaling {
    named(key, &Scaling::NAMED, settings.text(key)).unwrap_or_default()
}

pub(crate) fn design(graph: &Graph, settings: &Settings) -> Result<Design> {
    let bounds = |key, term| range(settings, key, term)?.ok_or_else(|| blame(key, two_numbers()));
    let edges = EdgeFunction {
        attributes: owned(settings, "edge_attributes"),
        expression: parsed(settings, "edge_expression", Expression::parse)?,
        scaling: scaling(settings, "edge_scaling"),
        stiffness: bounds("edge_stiffness", Term::Stiffness)?,
        length: bounds("edge_length", Term::Length)?,
    };
    // A mass has the same limits as a length: above 0.
    let (range, scaling) = (bounds("mass_range", Term::Length)?, scaling(settings, "mass_scaling"));
    let mass = settings.chosen("mass").map(|attribute| Mass { attribute: attribute.into(), scaling, range });
    let (law, lean) = (named("law", &LAWS, settings.text("law"))?, settings.number("lean") as f32);
    Ok(Design { law, pairs: pairs(graph, settings)?, edges, mass, lean })
}

fn pairs(graph: &Graph, settings: &Settings) -> Result<Pairs> {
    let function = match transfer_kind(graph, settings) {
        "none" => return Ok(Pairs::Plain),
        "similarity" => {
            return Ok(Pairs::Similarity {
                attributes: compared_attributes(graph, settings),
                scaling: shaping_scaling(settings),
                measure: named("measure", &MEASURES, settings.text("measure"))?,
                threshold: settings.number("threshold") as f32,
            });
        }
        "emphasize-high" => Function::EmphasizeHigh,
        "ranges" => Function::Ranges(owned(settings, "intervals")),
        "differences" => Function::Differences(owned(settings, "intervals")),
        "patch" => Function::Patches(patches(settings)?),
        "table" => Function::Table(owned(settings, "table")),
        "expression" => Function::Expression(match parsed(settings, "expression", Expression::parse)? {
            Some(expression) => expression,
            None => Expression::parse(FIRST_EXPRESSION)?,
        }),
        "wgsl" => Function::Shader(match settings.read_file("wgsl_file", UserShader::parse)? {
            Some(shader) => shader,
            None => UserShader::parse(settings.chosen("wgsl").unwrap_or(UserShader::EXAMPLE))
                .map_err(|error| blame("wgsl", error))?,
        }),
        _ => Function::ClusterSimilar { tolerance: settings.number("tolerance") as f32 },
    };
    Ok(Pairs::Transfer(Box::new(Transfer {
        attribute: shaping_attribute(graph, settings).unwrap_or_default(),
        scaling: shaping_scaling(settings),
        function,
        drives: named("term", &DRIVEN, settings.text("drives"))?,
        symmetric: settings.flag("symmetric"),
        strength: settings.number("strength") as f32,
        ranges: PerTerm::try_from_fn(|term| range(settings, range_key(term), term))?,
    })))
}

/// The patches of the file that the settings name, or else of the settings themselves.
pub(crate) fn patches(settings: &Settings) -> Result<PatchSet> {
    if let Some(set) = settings.read_file("patch_file", PatchSet::parse)? {
        return Ok(set);
    }
    Ok(PatchSet {
        patches: PerTerm::try_from_fn(|term| parsed(settings, patch_key(term), str::parse))?,
        ranges: PerTerm::default(),
        interpolation: named("interpolation", &Interpolation::NAMED, settings.text("interpolation"))?,
        symmetric: settings.flag("symmetric"),
    })
}

fn range(settings: &Settings, key: &str, term: Term) -> Result<Option<Range>> {
    match settings.numbers(key)[..] {
        [] => Ok(None),
        [low, high] => Range::checked(term, low as f32, high as f32).map(Some),
        _ => Err(two_numbers()),
    }
    .map_err(|error| blame(key, error))
}

fn two_numbers() -> Error {
    Error::usage("expected two numbers, such as 0.5,2")
}

fn parsed<T>(settings: &Settings, key: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    settings.chosen(key).map(parse).transpose().map_err(|error| blame(key, error))
}

fn blame(key: &str, error: Error) -> Error {
    error.within(format_args!("setting `{key}`"))
}

fn owned(settings: &Settings, key: &str) -> Vec<String> {
    settings.texts(key).into_iter().map(str::to_owned).collect()
}
