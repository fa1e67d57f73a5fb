//! A GoJS model: nodes by `key`, with a place such as `"10 20"` and the key of a group or a parent.

use std::borrow::Cow;

use super::json::{add_edges, flatten};
use super::json_tree::Value;
use crate::Result;
use crate::io::draft::{Draft, Owner};
use crate::io::finish::unique_id;
use crate::io::literals::number;

pub(super) fn read(model: Value, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(true);
    let list = |name| model.get(name).into_iter().flat_map(Value::items);
    let id_key =
        draft.options.id.as_deref().map(Cow::from).or(model.text_of("nodeKeyProperty")).unwrap_or("key".into());
    for node in list("nodeDataArray") {
        let id = node.text_of(&id_key).map_or_else(|| unique_id(draft.ids(), ""), Cow::into_owned);
        let row = draft.declare(&id);
        let place = node.text_of("loc").unwrap_or_default();
        let place = place.split_once(' ').and_then(|(x, y)| number::finite(x).zip(number::finite(y)));
        place.into_iter().for_each(|(x, y)| draft.position(row, x, y));
        draft.nodes.set("label", row, &node.text_of("text").unwrap_or_default());
        let is_color = draft.color(Owner::Node, row, &node.text_of("color").unwrap_or_default());
        let used = [&*id_key, "text", "isGroup", place.map_or("", |_| "loc"), if is_color { "color" } else { "" }];
        flatten(node, "", &used, &mut draft.nodes, row, 0);
    }
    for (row, node) in draft.declared.clone().into_iter().zip(list("nodeDataArray")) {
        if let Some(group) = node.text_of("group").and_then(|id| draft.ids().find(&id)) {
            draft.builder.parent(row as usize, group);
        }
    }
    add_edges(&list("linkDataArray").collect::<Vec<_>>(), None, draft)
}
