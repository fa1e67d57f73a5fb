//! The rules by which Cytoscape and Gephi Lite turn an attribute into a colour or a size.

use hashbrown::HashMap;

use crate::graph::number_text;
use crate::io::cells::DeclaredType;
use crate::io::draft::{Draft, Owner};
use crate::io::literals::{color, number};

pub(super) enum Mapping {
    /// The attribute's value is the result.
    Same,
    Discrete(HashMap<String, String>),
    /// Values in rising order with their results. Results between them are blended, and a value that is listed twice
    /// makes a step.
    Continuous(Vec<(f64, String)>),
}

impl Mapping {
    pub(super) fn of(&self, value: &str) -> Option<String> {
        match self {
            Self::Same => Some(value.to_owned()),
            // One side may spell 3 as 3.0.
            Self::Discrete(results) => results.get(value).or_else(|| results.get(&key(value))).cloned(),
            Self::Continuous(stops) => {
                let value = number::finite(value)?;
                let above = stops.partition_point(|stop| stop.0 < value);
                match (above.checked_sub(1).map(|below| &stops[below]), stops.get(above)) {
                    // Of the results at a step, the first is for the values below it.
                    (_, Some(at)) if at.0 == value => {
                        Some(stops.get(above + 1).filter(|next| next.0 == value).unwrap_or(at).1.clone())
                    }
                    (Some(low), Some(high)) => blend(&low.1, &high.1, (value - low.0) / (high.0 - low.0)),
                    (low, high) => low.or(high).map(|stop| stop.1.clone()),
                }
            }
        }
    }

    pub(super) fn discrete(pairs: impl Iterator<Item = (String, String)>) -> Self {
        Self::Discrete(pairs.flat_map(|(value, result)| [(key(&value), result.clone()), (value, result)]).collect())
    }
}

fn key(value: &str) -> String {
    number::finite(value).map_or_else(|| value.to_owned(), number_text)
}

fn blend(low: &str, high: &str, share: f64) -> Option<String> {
    let mix = |low: f64, high: f64| low + (high - low) * share;
    match (color::channels(low), color::channels(high)) {
        (Some((low, _)), Some((high, _))) => Some(color::hex(std::array::from_fn(|at| mix(low[at], high[at])), 1.0)),
        _ => Some(number_text((mix(number::finite(low)?, number::finite(high)?) * 1e3).round() / 1e3)),
    }
}

/// Each row's text of the attribute `name`.
pub(super) fn values_of(draft: &mut Draft, owner: Owner, name: &str) -> Vec<Option<String>> {
    let rows = if owner == Owner::Node { draft.ids().len() } else { draft.edge_count() };
    let cells = draft.sheet(owner).get(name);
    let mut values = vec![cells.and_then(|cells| cells.default.clone()); rows];
    cells.into_iter().flat_map(|cells| cells.iter()).for_each(|(row, text)| values[row] = Some(text.to_owned()));
    values
}

/// Sets the colour that each row is drawn in.
pub(super) fn set_colors(draft: &mut Draft, owner: Owner, colors: &[Option<String>]) {
    for (row, text) in colors.iter().enumerate() {
        draft.color(owner, row, text.as_deref().unwrap_or_default());
    }
}

/// Sets each node's size, or each edge's thickness.
pub(super) fn set_sizes(draft: &mut Draft, owner: Owner, sizes: &[Option<String>]) {
    let name = if owner == Owner::Node { "viz_size" } else { "viz_thickness" };
    for (row, size) in sizes.iter().enumerate().filter_map(|(row, size)| Some((row, number::finite(size.as_ref()?)?))) {
        draft.sheet(owner).set_number(name, row, size);
    }
}

/// Labels the nodes by an attribute that would not label them anyway.
pub(super) fn label_by(draft: &mut Draft, name: &str) {
    if draft.nodes.get("label").is_none() && !["name", "shared name"].contains(&name) {
        for (row, label) in values_of(draft, Owner::Node, name).into_iter().enumerate() {
            draft.nodes.set_declared("label", row, &label.unwrap_or_default(), DeclaredType::Text);
        }
    }
}
