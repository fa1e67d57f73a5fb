//! The common settings that have no meaning in some views. Those views declare them again, out of the panel.

use super::{Choice, Key};
use crate::view::overlays::bundling::BUNDLE;
use crate::view::style::edges::{ARROWS, EDGE_COLOR, EDGE_GRADIENT, FAN};
use crate::view::style::nodes::{SIZE, SIZE_SCALING};
use crate::view::style::uncertain::EDGE_SIMILARITY;
use crate::view::{Setting, style};

/// Those that give discs their sizes.
pub(crate) const SIZES: &[&str] = &[SIZE.name, SIZE_SCALING.name];
/// Those that only an edge drawn as a line can show.
pub(crate) const LINES: &[&str] = &[EDGE_GRADIENT.name, EDGE_SIMILARITY.name, ARROWS.name, FAN.name, BUNDLE.name];

/// The common settings of these names, hidden.
pub(crate) fn named(names: &[&[&str]]) -> Vec<Setting> {
    common(&names.concat()).map(Setting::hidden).collect()
}

/// The same, and with them all that style edges.
pub(crate) fn edges_and(names: &[&[&str]]) -> Vec<Setting> {
    let of_edges = style::settings().into_iter().filter(|setting| setting.group == EDGE_COLOR.declare().group);
    let of_edges: Vec<&str> = of_edges.map(|setting| setting.name).collect();
    named(&[&of_edges, LINES, &names.concat()])
}

/// The common settings of these names, shown only while the setting `other` has one of the `values`.
pub(crate) fn unless<C: Choice>(other: Key<C>, values: &'static [&'static str], names: &[&[&str]]) -> Vec<Setting> {
    common(&names.concat()).map(|setting| setting.shown_when(other.name, values)).collect()
}

/// Whether a view's setting is a common one that it only keeps out of its panel.
pub(crate) fn is_common(setting: &Setting) -> bool {
    common(&[setting.name]).any(|common| common.help == setting.help)
}

fn common(names: &[&str]) -> impl Iterator<Item = Setting> {
    style::settings().into_iter().filter(|setting| names.contains(&setting.name))
}
