//! Reads the force view's settings as a [`Design`].

use super::settings::{
    DRIVES, EDGE_ATTRIBUTES, EDGE_EXPRESSION, EDGE_LENGTH, EDGE_SCALING, EDGE_STIFFNESS, GATHER, INTERPOLATION, LAW,
    LEAN, MASS, MASS_RANGE, MASS_SCALING, MEASURE, STRENGTH, SYMMETRIC, THRESHOLD, TOLERANCE, WEIGHTED, patch_of,
    range_of,
};
use crate::force::transfer::{
    Design, EdgeFunction, Function, Interval, Mass, Pairs, PatchSet, PerTerm, Range, Term, Transfer, UserShader,
};
use crate::force::{Law, suited_law};
use crate::graph::scaling::ScaledColumn;
use crate::graph::{Expression, Graph};
use crate::view::settings::{Choice, Key};
use crate::view::style::force_attributes::{
    EXPRESSION, INTERVALS, PATCH_FILE, TABLE, TransferKind, WGSL, WGSL_FILE, compared_attributes, shaping_attribute,
    shaping_scaling, transfer_in_use,
};
use crate::view::{ChosenLaw, Settings};
use crate::{Error, Result};

/// The expression until the user writes one.
pub(crate) const FIRST_EXPRESSION: &str = "a == b";

/// A note for each of the `intervals` in force that holds no node's value.
pub(crate) fn empty_intervals(graph: &Graph, settings: &Settings) -> Vec<String> {
    let texts = settings.get(INTERVALS);
    let applies = !texts.is_empty()
        && matches!(transfer_in_use(graph, settings), TransferKind::Ranges | TransferKind::Differences);
    let column =
        shaping_attribute(graph, settings).filter(|_| applies).and_then(|name| graph.node_attribute(&name).ok());
    let Some(column) = column else { return Vec::new() };
    let axis = ScaledColumn::new(column, shaping_scaling(settings));
    let (Some(&least), Some(&most)) = (axis.levels().first(), axis.levels().last()) else { return Vec::new() };
    let is_empty = |interval: Interval| !axis.levels().iter().any(|&level| interval.contains(level));
    let note =
        |text| format!("no {} lies in {text}; it runs from {} to {}", axis.name(), axis.text(least), axis.text(most));
    texts.into_iter().filter(|text| Interval::parse(text, &axis).is_ok_and(is_empty)).map(note).collect()
}

/// The law that `auto` takes, as the setting spells it, and why. None if the law is set, or plays no part.
pub(super) fn chosen_law(graph: &Graph, settings: &Settings) -> Option<ChosenLaw> {
    let is_open = settings.get(LAW).is_none() && transfer_in_use(graph, settings) != TransferKind::Similarity;
    let (law, reason) = is_open.then(|| suited_law(graph))?;
    let (word, _) = <Option<Law>>::CHOICES.iter().find(|choice| choice.1 == Some(law))?;
    Some(ChosenLaw { word, reason })
}

pub(crate) fn design(graph: &Graph, settings: &Settings) -> Result<Design> {
    let bounds = |key, term| range(settings, key, term)?.ok_or_else(|| blame(key, two_numbers()));
    let edges = EdgeFunction {
        attributes: owned(settings, EDGE_ATTRIBUTES),
        expression: parsed(settings, EDGE_EXPRESSION, Expression::parse)?,
        weighted: settings.get(WEIGHTED),
        scaling: settings.get(EDGE_SCALING),
        stiffness: bounds(EDGE_STIFFNESS, Term::Stiffness)?,
        length: bounds(EDGE_LENGTH, Term::Length)?,
    };
    // A mass has the same limits as a length: above 0.
    let (range, scaling) = (bounds(MASS_RANGE, Term::Length)?, settings.get(MASS_SCALING));
    let mass = settings.get(MASS).map(|attribute| Mass { attribute: attribute.into(), scaling, range });
    let (law, lean) = (settings.get(LAW).unwrap_or_else(|| suited_law(graph).0), settings.get(LEAN) as f32);
    Ok(Design { law, pairs: pairs(graph, settings)?, edges, mass, lean })
}

fn pairs(graph: &Graph, settings: &Settings) -> Result<Pairs> {
    let function = match transfer_in_use(graph, settings) {
        TransferKind::None => return Ok(Pairs::Plain),
        TransferKind::Similarity => {
            return Ok(Pairs::Similarity {
                attributes: compared_attributes(graph, settings),
                scaling: shaping_scaling(settings),
                measure: settings.get(MEASURE),
                threshold: settings.get(THRESHOLD) as f32,
            });
        }
        TransferKind::EmphasizeHigh => Function::EmphasizeHigh,
        TransferKind::Ranges => Function::Ranges(owned(settings, INTERVALS)),
        TransferKind::Differences => Function::Differences(owned(settings, INTERVALS)),
        TransferKind::Patch => Function::Patches(patches(settings)?),
        TransferKind::Table => Function::Table(owned(settings, TABLE)),
        TransferKind::Expression => Function::Expression(match parsed(settings, EXPRESSION, Expression::parse)? {
            Some(expression) => expression,
            None => Expression::parse(FIRST_EXPRESSION)?,
        }),
        TransferKind::Wgsl => Function::Shader(match settings.read_file(WGSL_FILE.name, UserShader::parse)? {
            Some(shader) => shader,
            None => UserShader::parse(settings.get(WGSL).unwrap_or(UserShader::EXAMPLE))
                .map_err(|error| blame(WGSL, error))?,
        }),
        TransferKind::Auto | TransferKind::ClusterSimilar => {
            Function::ClusterSimilar { tolerance: settings.get(TOLERANCE) as f32 }
        }
    };
    Ok(Pairs::Transfer(Box::new(Transfer {
        attribute: shaping_attribute(graph, settings).unwrap_or_default(),
        scaling: shaping_scaling(settings),
        function,
        drives: settings.get(DRIVES),
        gathers: settings.get(GATHER),
        symmetric: settings.get(SYMMETRIC),
        strength: settings.get(STRENGTH) as f32,
        ranges: PerTerm::try_from_fn(|term| range(settings, range_of(term), term))?,
    })))
}

/// The patches of the file that the settings name, or else of the settings themselves.
pub(crate) fn patches(settings: &Settings) -> Result<PatchSet> {
    if let Some(set) = settings.read_file(PATCH_FILE.name, PatchSet::parse)? {
        return Ok(set);
    }
    Ok(PatchSet {
        patches: PerTerm::try_from_fn(|term| parsed(settings, patch_of(term), str::parse))?,
        ranges: PerTerm::default(),
        interpolation: settings.get(INTERPOLATION),
        symmetric: settings.get(SYMMETRIC),
    })
}

fn range(settings: &Settings, key: Key<Vec<f64>>, term: Term) -> Result<Option<Range>> {
    match settings.get(key)[..] {
        [] => Ok(None),
        [low, high] => Range::checked(term, low as f32, high as f32).map(Some),
        _ => Err(two_numbers()),
    }
    .map_err(|error| blame(key, error))
}

fn two_numbers() -> Error {
    Error::usage("expected two numbers, such as 0.5,2")
}

fn parsed<T>(settings: &Settings, key: Key<String>, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    settings.get(key).map(parse).transpose().map_err(|error| blame(key, error))
}

fn blame<T>(key: Key<T>, error: Error) -> Error {
    error.within(format_args!("setting `{}`", key.name))
}

fn owned(settings: &Settings, key: Key<Vec<String>>) -> Vec<String> {
    settings.get(key).into_iter().map(str::to_owned).collect()
}
