//! VOSviewer's JSON: items with clusters, weights and scores, and links with strengths.

use hashbrown::HashMap;

use super::json::{add_edges, flatten};
use super::json_tree::Value;
use crate::Result;
use crate::io::cells::{DeclaredType, plain};
use crate::io::draft::{Draft, Owner};

/// The colours of the first clusters, where the file chooses none. The rest are grey.
const CLUSTER_COLORS: [&str; 18] = [
    "#d62728", "#2ca02c", "#1f77b4", "#bcbd22", "#9467bd", "#17becf", "#ff7f0e", "#8c564b", "#e377c2", "#ff9896",
    "#98df8a", "#aec7e8", "#dbdb8d", "#c5b0d5", "#9edae5", "#ffbb78", "#c49c94", "#f7b6d2",
];

fn list<'a>(owner: Option<Value<'a>>, name: &str) -> Vec<Value<'a>> {
    owner.and_then(|owner| owner.get(name)).into_iter().flat_map(Value::items).collect()
}

pub(super) fn read(root: Value, network: Value, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(false);
    let items = list(Some(network), "items");
    let chosen = list(root.get("config").and_then(|config| config.get("color_schemes")), "cluster_colors");
    let chosen: HashMap<_, _> =
        chosen.iter().filter_map(|one| one.text_of("cluster").zip(one.text_of("color"))).collect();
    let names = list(Some(network), "clusters");
    let names: HashMap<_, _> =
        names.iter().filter_map(|one| one.text_of("cluster").zip(one.text_of("label"))).collect();
    for &item in &items {
        let id =
            item.text_of("id").or_else(|| item.text_of("label")).ok_or_else(|| item.error("an item has no `id`"))?;
        let row = draft.declare(&id);
        flatten(item, "", &["id", "x", "y", "cluster", "weights", "scores"], &mut draft.nodes, row, 0);
        if let Some(cluster) = item.text_of("cluster") {
            draft.nodes.set_declared("cluster", row, names.get(&cluster).unwrap_or(&cluster), DeclaredType::Text);
            let usual = cluster.parse::<usize>().ok().and_then(|number| CLUSTER_COLORS.get(number.checked_sub(1)?));
            draft.color(Owner::Node, row, chosen.get(&cluster).map_or(usual.map_or("#c8c8c8", |hex| hex), |hex| hex));
        }
        if let Some((x, y)) = item.number_of("x").zip(item.number_of("y")) {
            draft.position(row, x, -y);
        }
        for measures in ["weights", "scores"].into_iter().filter_map(|name| item.get(name)) {
            flatten(measures, "", &[], &mut draft.nodes, row, 1);
        }
        // VOSviewer sizes by the first weight that does not merely count links.
        let weights = item.get("weights").into_iter().flat_map(Value::members);
        if let Some((_, size)) = weights.min_by_key(|(name, _)| ["links", "totallinkstrength"].contains(&&*plain(name)))
        {
            draft.nodes.set("viz_size", row, &size.text().unwrap_or_default());
        }
    }
    for (name, value) in root.get("info").into_iter().flat_map(Value::members) {
        value.describe(if name == "title" { "name" } else { &name }, draft);
    }
    add_edges(&list(Some(network), "links"), None, draft)
}
