//! Reads data without the options and computed columns that name what it no longer has.

use serde_json::Value;

use super::mentions::{mentions, replace_word};
use super::{Fault, Part};
use crate::io::{self, Import, ReadOptions};
use crate::scene::Source;
use crate::{ErrorKind, Progress, Result};

/// The options that hold no name of a column.
const PATHS_AND_FORMULAS: [&str; 3] = ["nodes", "derive", "derive_edge"];

/// Reads a source. Where that fails for a name in its options, what they would have said is worked out from the content.
pub(crate) fn read_tolerantly(source: &Source, progress: &Progress) -> Result<(Import, Vec<Fault>)> {
    let (mut source, mut faults) = (source.clone(), Vec::<Fault>::new());
    loop {
        let error = match source.read(progress) {
            Ok(import) => return Ok((import, faults)),
            Err(error) => error,
        };
        let name = error.unknown_name().map_or("", |unknown| &unknown.name).to_owned();
        let mut options = with_name_replaced(&source.options, &name, None);
        // One end of an edge says nothing without the other.
        if options.source.is_some() != options.target.is_some()
            && (&options.source, &options.target) != (&source.options.source, &source.options.target)
        {
            (options.source, options.target, options.split_cells) = Default::default();
        }
        if options == source.options {
            let first = faults.into_iter().next().filter(|_| error.kind() != ErrorKind::Cancelled);
            return Err(first.map_or(error, |fault| fault.error));
        }
        source.options = options;
        faults.push(Fault { part: Part::Reading(name), error });
    }
}

/// Adds the computed columns that can be computed.
pub(crate) fn derive_tolerantly(mut import: Import, options: &ReadOptions, faults: &mut Vec<Fault>) -> Result<Import> {
    let of_nodes =
        options.derive.iter().map(|own| (own, ReadOptions { derive: vec![own.clone()], ..Default::default() }));
    let of_edges = options
        .derive_edge
        .iter()
        .map(|own| (own, ReadOptions { derive_edge: vec![own.clone()], ..Default::default() }));
    for (definition, alone) in of_nodes.chain(of_edges) {
        match io::derive(import.clone(), &alone) {
            Ok(derived) => import = derived,
            Err(error) if super::is_of_the_scene(&error) => {
                faults.push(Fault { part: Part::Column(definition.clone()), error })
            }
            Err(error) => return Err(error),
        }
    }
    Ok(import)
}

/// The options with another name in place of `old`, or else without those that hold it.
///
/// They are gone through as they are saved, so that this needs no list of those that name columns.
pub(super) fn with_name_replaced(options: &ReadOptions, old: &str, new: Option<&str>) -> ReadOptions {
    let Ok(Value::Object(mut fields)) = serde_json::to_value(options) else { return options.clone() };
    fields.retain(|field, value| PATHS_AND_FORMULAS.contains(&field.as_str()) || replace_in(value, old, new));
    serde_json::from_value(Value::Object(fields)).unwrap_or_else(|_| options.clone())
}

/// False if the value must go.
fn replace_in(value: &mut Value, old: &str, new: Option<&str>) -> bool {
    match value {
        Value::String(text) if mentions(text, old) => new.map(|new| replace_word(text, old, new)).is_some(),
        // Assignments such as `age=number` stand alone, while a start without its end means something else.
        Value::Array(items) if items.iter().all(|item| item.as_str().is_some_and(|text| text.contains('='))) => {
            items.retain_mut(|item| replace_in(item, old, new));
            true
        }
        Value::Array(items) => items.iter_mut().all(|item| replace_in(item, old, new)),
        _ => true,
    }
}
