//! The programs whose `x` and `y` in GraphML have y up, which the format has no way to say.

use crate::io::cells::{Cells, DeclaredType};
use crate::io::draft::Draft;
use crate::io::literals::number;

/// Gephi alone gives its keys these ids. Each of `keys` is an id and a name.
pub(super) fn is_gephis<'a>(keys: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> bool {
    let has = |name: &str| keys.clone().any(|key| key == (name, name));
    has("x") && has("y") && (["r", "g", "b"].into_iter().all(has) || has("size") && has("label"))
}

/// OSMnx declares every attribute as text, and names the coordinates' system in `crs`.
pub(super) fn adopt_osmnx(draft: &mut Draft) {
    let is_text = |name| draft.nodes.get(name).is_some_and(|cells| cells.declared == DeclaredType::Text);
    let Some(system) = draft.builder.metadata.text("crs").filter(|_| is_text("x") && is_text("y")) else { return };
    for cells in draft.nodes.columns.iter_mut().chain(&mut draft.edges.columns) {
        cells.declared = DeclaredType::Unknown;
    }
    let system = system.to_lowercase();
    let in_degrees = system.contains("4326") || system.contains("longlat");
    let [xs, ys] = ["x", "y"].map(|name| draft.nodes.get(name).cloned().unwrap_or_default());
    let numbers =
        |cells: &Cells| cells.iter().filter_map(|(row, text)| Some((row, number::finite(text)?))).collect::<Vec<_>>();
    let northings = numbers(&ys);
    let middle = northings.iter().map(|entry| entry.1).sum::<f64>() / northings.len().max(1) as f64;
    // A degree of latitude is longer than one of longitude, by this much.
    let stretch = if in_degrees { 1.0 / middle.clamp(-85.0, 85.0).to_radians().cos() } else { 1.0 };
    numbers(&xs).into_iter().for_each(|(row, x)| draft.nodes.set_number("viz_x", row, x));
    northings.into_iter().for_each(|(row, y)| draft.nodes.set_number("viz_y", row, -y * stretch));
    let names = if in_degrees { ["longitude", "latitude"] } else { ["easting", "northing"] };
    for (mut cells, name) in [xs, ys].into_iter().zip(names) {
        draft.nodes.remove(&cells.name);
        name.clone_into(&mut cells.name);
        draft.nodes.merge(cells);
    }
    draft
        .report
        .note(format!("this is OSMnx's map: north is up, and its x and y are `{}` and `{}`", names[0], names[1]));
}
