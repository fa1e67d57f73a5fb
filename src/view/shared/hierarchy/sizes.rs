//! How much room each subtree gets in the views that show sizes as areas.

use std::sync::Arc;

use super::Tree;
use crate::graph::{Column, ColumnKind, Graph};
use crate::view::settings::{Key, choices};
use crate::view::style::nodes::SIZE;
use crate::view::text::label_room::counted;
use crate::view::{Setting, Settings};
use crate::{Error, Result};

choices! {
    enum InnerSizes {
        Auto = "auto",
        Own = "own",
        Total = "total",
    }
}

const INNER_SIZES: Key<InnerSizes> = Key::choice(
    "inner_sizes",
    "Parents' sizes",
    "Whether a parent's size adds to its children's or includes them; auto is total if every parent's can be",
);
pub(crate) const STABLE: Key<bool> =
    Key::flag("stable", "Stable", true, "Keep each cell beside the same neighbours while sizes change");
pub(crate) const ARRANGED_BY: Key<String> = Key::attribute(
    "arranged_by",
    "Arrange by",
    "The sizes that decide a stable arrangement, or none to count leaves; by default the first shown",
)
.or_none();
pub(crate) const ARRANGED_BY_DEFAULT: Key<bool> = Key::flag(
    "arranged_by_default",
    "Arrange by default size",
    false,
    "Without arranged_by, arrange by the default size, whichever is shown",
)
.shown_while_on();

/// Sizes are capped so that no sum of them overflows.
const GREATEST: f64 = 1e290;

pub(super) fn settings() -> Vec<Setting> {
    let help = "The attribute that areas show, or none to count leaves; by default the data's size or value";
    vec![SIZE.with_help(help).in_group("").declare(), INNER_SIZES.declare()]
}

/// The attribute that the setting `key` names, if any. With no name it is the data's own size.
pub(super) fn column(data: &Graph, settings: &Settings, key: Key<String>) -> Result<Option<Arc<Column>>> {
    let is_number = |column: &&Arc<Column>| column.kind() == ColumnKind::Number;
    let column = match settings.carried(key) {
        Some("none") if data.node_table().get("none").is_none() => None,
        Some(name) => Some(data.node_attribute(name)?),
        // Without a hierarchy, `value` is as likely to be a code.
        None => {
            let names: &[&str] = if data.parents().is_some() { &["size", "value"] } else { &["size"] };
            names.iter().filter_map(|name| data.node_table().get(name)).find(is_number).cloned()
        }
    };
    match column {
        Some(column) if !is_number(&&column) => Err(Error::usage(format!(
            "setting `{}`: `{}` holds no numbers, so it gives no areas",
            key.name,
            column.name()
        ))),
        column => Ok(column),
    }
}

/// The sizes that decide a stable arrangement: those of `arranged_by`, or else the default or the `shown` ones, and
/// their means if they change with time. None if that is just what is shown; the inner `None` counts leaves.
pub(super) fn steady(data: &Graph, settings: &Settings, shown: Option<&Column>) -> Result<Option<Option<Arc<Column>>>> {
    if !settings.carried(STABLE) {
        return Ok(None);
    } else if settings.carried(ARRANGED_BY).is_none() && !settings.carried(ARRANGED_BY_DEFAULT) {
        return Ok(shown.and_then(|shown| mean_over_time(data, shown)).map(Some));
    }
    let chosen = column(data, settings, ARRANGED_BY)?;
    Ok(Some(chosen.map(|column| mean_over_time(data, &column).unwrap_or(column))))
}

/// The mean of each node's values, if the attribute changes with time.
fn mean_over_time(data: &Graph, column: &Column) -> Option<Arc<Column>> {
    let series = data.node_series().iter().find(|series| series.values.name() == column.name())?;
    let mean = |node: usize| {
        let values: Vec<f64> = series.entries_of(node).filter_map(|entry| series.values.number(entry)).collect();
        let mean =
            (!values.is_empty()).then(|| values.iter().map(|value| value.max(0.0)).sum::<f64>() / values.len() as f64);
        mean.or(column.number(node)).unwrap_or(f64::NAN)
    };
    Some(Arc::new(Column::numbers(column.name(), (0..data.node_count()).map(mean).collect())))
}

/// Each slot's total, and notes on what could not be counted.
pub(super) fn totals(tree: &Tree, column: Option<&Column>, settings: &Settings) -> (Vec<f64>, Vec<String>) {
    let Some(column) = column else { return (tree.leaf_counts(), Vec::new()) };
    let value =
        |slot: usize| Some(tree.row(slot)).filter(|&row| row < column.rows()).and_then(|row| column.number(row));
    let own = |slot: usize| value(slot).unwrap_or(0.0).clamp(0.0, GREATEST);
    let (mut inclusive, mut all_include) = (vec![0.0; tree.count()], true);
    for slot in tree.slots().rev() {
        let below: f64 = inclusive[tree.children(slot)].iter().sum();
        all_include &= value(slot).is_none() || own(slot) >= below * 0.999;
        inclusive[slot] = own(slot).max(below);
    }
    let totals = match settings.get(INNER_SIZES) {
        InnerSizes::Total => inclusive,
        InnerSizes::Auto if all_include => inclusive,
        _ => tree.sums(own),
    };
    if totals[0] <= 0.0 {
        return (tree.leaf_counts(), vec![format!("no {} is above 0, so leaves are counted", column.name())]);
    }
    let negative = tree.slots().filter(|&slot| value(slot).is_some_and(|value| value < 0.0)).count();
    let missing = tree.slots().filter(|&slot| tree.is_leaf(slot) && value(slot).is_none()).count();
    let faults = [(negative, "negative size"), (missing, "missing size")].into_iter().filter(|fault| fault.0 > 0);
    let faults = faults.map(|(count, what)| format!("{} taken as 0", counted(count, what)));
    (totals, faults.chain([format!("size: {}", column.name())]).collect())
}
