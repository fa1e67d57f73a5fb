//! The common settings that have no meaning in some views. Those views declare them again, out of the panel.

use crate::view::{Setting, style};

/// Those that give discs their sizes.
pub(crate) const SIZES: &[&str] = &["size", "size_scaling"];
/// Those that only an edge drawn as a line can show.
pub(crate) const LINES: &[&str] = &["edge_gradient", "edge_similarity", "arrows", "fan"];

/// The common settings of these names, hidden.
pub(crate) fn named(names: &[&[&str]]) -> Vec<Setting> {
    common(&names.concat()).map(Setting::hidden).collect()
}

/// The same, and with them all that style edges.
pub(crate) fn edges_and(names: &[&[&str]]) -> Vec<Setting> {
    let of_edges = style::settings().into_iter().filter(|setting| setting.group == "Edges");
    let of_edges: Vec<&str> = of_edges.map(|setting| setting.name).collect();
    named(&[&of_edges, LINES, &names.concat()])
}

/// The common settings of these names, shown only while the setting `other` has one of the `values`.
pub(crate) fn unless(other: &'static str, values: &'static [&'static str], names: &[&[&str]]) -> Vec<Setting> {
    common(&names.concat()).map(|setting| setting.shown_when(other, values)).collect()
}

/// Whether a view's setting is a common one that it only keeps out of its panel.
pub(crate) fn is_common(setting: &Setting) -> bool {
    common(&[setting.name]).any(|common| common.help == setting.help)
}

fn common(names: &[&str]) -> impl Iterator<Item = Setting> {
    style::settings().into_iter().filter(|setting| names.contains(&setting.name))
}
