//! Kumu's blueprints and exported projects: elements, connections, and the places on the first map.

use hashbrown::HashMap;

use super::json::flatten;
use super::json_tree::Value;
use crate::Result;
use crate::io::draft::Draft;
use crate::io::finish::unique_id;

pub(super) fn read(root: Value, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(false);
    let list = |name| root.get(name).into_iter().flat_map(Value::items);
    // A connection names an element by its id or by its label.
    let mut by_label = HashMap::new();
    for element in list("elements") {
        let label = element.get("attributes").unwrap_or(element).text_of("label");
        let row = match element.text_of("_id").or_else(|| element.text_of("id")) {
            Some(id) => draft.declare(&id),
            None => draft.declare(&unique_id(draft.ids(), label.as_deref().unwrap_or_default())),
        };
        by_label.entry(label.unwrap_or_default().to_lowercase()).or_insert(row);
        flatten(element, "", &["_id", "id"], &mut draft.nodes, row, 0);
    }
    for connection in list("connections") {
        let mut end = |name| {
            let id = connection.text_of(name).ok_or_else(|| connection.error("a connection has no `from` and `to`"))?;
            let known = draft.ids().find(&id).or_else(|| by_label.get(&id.to_lowercase()).copied());
            Ok::<_, crate::Error>(known.unwrap_or_else(|| draft.node(&id)))
        };
        let (source, target) = (end("from")?, end("to")?);
        let row = draft.edge(source, target)?;
        if connection.text_of("direction").is_some_and(|direction| direction.trim().eq_ignore_ascii_case("directed")) {
            draft.builder.edge_direction(row, true);
        }
        // `reversed` only bends the curve the other way.
        flatten(connection, "", &["_id", "id", "from", "to", "direction", "reversed"], &mut draft.edges, row, 0);
    }
    for node in list("maps").take(1).filter_map(|map| map.get("elements")).flat_map(Value::items) {
        let row = node.text_of("element").and_then(|id| draft.ids().find(&id));
        let place = node.get("position").and_then(|place| place.number_of("x").zip(place.number_of("y")));
        row.zip(place).into_iter().for_each(|(row, (x, y))| draft.position(row, x, y));
    }
    for name in ["name", "description"] {
        root.get(name).into_iter().for_each(|value| value.describe(name, draft));
    }
    Ok(())
}
