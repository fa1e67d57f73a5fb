//! A Gephi Lite workspace: a graphology graph, with its attributes, layout and appearance beside it.

use hashbrown::HashMap;

use super::json::{flatten, node_link};
use super::json_tree::Value;
use super::mapping::{self, Mapping};
use crate::Result;
use crate::io::cells::DeclaredType;
use crate::io::draft::{Draft, Owner};
use crate::io::literals::number;

pub(super) fn read(root: Value, dataset: Value, draft: &mut Draft) -> Result<()> {
    let graph =
        dataset.get("fullGraph").ok_or_else(|| dataset.error("this Gephi Lite workspace has no `fullGraph`"))?;
    node_link(graph, draft)?;
    let members = |name: &str| dataset.get(name).into_iter().flat_map(Value::members);
    let edges = graph.get("edges").into_iter().flat_map(Value::items).zip(0..draft.edge_count());
    let edges: HashMap<_, _> = edges.filter_map(|(edge, row)| Some((edge.text_of("key")?, row))).collect();
    for (owner, kind) in [(Owner::Node, "node"), (Owner::Edge, "edge")] {
        let row =
            |id: &str, draft: &Draft| if owner == Owner::Node { draft.ids().find(id) } else { edges.get(id).copied() };
        for (id, values) in members(&format!("{kind}Data")) {
            row(&id, draft).into_iter().for_each(|row| flatten(values, "", &[], draft.sheet(owner), row, 1));
        }
        // Before version 1 the rest of the drawing was beside the positions.
        for (id, drawn) in
            members(&format!("{kind}RenderingData")).chain(members("layout").filter(|_| owner == Owner::Node))
        {
            let Some(row) = row(&id, draft) else { continue };
            if let Some((x, y)) = drawn.number_of("x").zip(drawn.number_of("y")).filter(|_| owner == Owner::Node) {
                draft.position(row, x, -y);
            }
            draft.color(owner, row, &drawn.text_of("color").unwrap_or_default());
            for (key, name) in [("label", "label"), ("size", "viz_size"), ("weight", "weight")] {
                draft.sheet(owner).set(name, row, &drawn.text_of(key).unwrap_or_default());
            }
        }
        for field in dataset.get(&format!("{kind}Fields")).into_iter().flat_map(Value::items) {
            if let Some((name, kind)) = field.text_of("id").zip(field.text_of("type"))
                && draft.sheet(owner).get(&name).is_some()
            {
                draft.sheet(owner).column(&name).declared = DeclaredType::named(&kind);
            }
        }
        let rule = |name: &str| root.get("appearance")?.get(&format!("{kind}s{name}"));
        if let Some(colors) = rule("Color").and_then(|rule| results(rule, owner, draft)) {
            mapping::set_colors(draft, owner, &colors);
        }
        if let Some(sizes) = rule("Size").and_then(|rule| results(rule, owner, draft)) {
            mapping::set_sizes(draft, owner, &sizes);
        }
        if let Some(name) = rule("Label").and_then(field).filter(|_| owner == Owner::Node) {
            mapping::label_by(draft, &name);
        }
    }
    for (name, value) in members("metadata").filter(|(name, _)| name != "type") {
        value.describe(if name == "title" { "name" } else { &name }, draft);
    }
    Ok(())
}

/// The attribute that a rule of the appearance shows.
fn field(rule: Value) -> Option<String> {
    let field = rule.get("field")?;
    ["field", "id"].iter().find_map(|key| field.text_of(key)).or(field.text()).map(Into::into)
}

/// Each row's colour or size, if the rule makes them differ.
fn results(rule: Value, owner: Owner, draft: &mut Draft) -> Option<Vec<Option<String>>> {
    let name = field(rule)?;
    let mut values = mapping::values_of(draft, owner, &name);
    if draft.sheet(owner).get(&name).is_none() {
        (name == "degree" && owner == Owner::Node).then_some(())?;
        let mut degrees = vec![0_usize; values.len()];
        draft.builder.ends.iter().flatten().for_each(|&node| degrees[node as usize] += 1);
        values = degrees.iter().map(|degree| Some(degree.to_string())).collect();
    }
    let mapping = match &*rule.text_of("type")? {
        "field" => Mapping::Same,
        "partition" => Mapping::discrete(
            rule.get("colorPalette")?.members().filter_map(|(value, color)| Some((value.into(), color.text()?.into()))),
        ),
        "ranking" => {
            let method = rule.get("transformationMethod");
            let power = method.and_then(|method| method.number_of("pow")).unwrap_or(1.0);
            let is_log = method.and_then(Value::text).is_some_and(|method| method == "log");
            let transform = |value: f64| {
                Some(if is_log { value.ln() } else { value.powf(power) }).filter(|value| value.is_finite())
            };
            let numbers: Vec<_> = values.iter().map(|value| transform(number::finite(value.as_ref()?)?)).collect();
            let [least, most] = [f64::min, f64::max].map(|pick| numbers.iter().flatten().copied().reduce(pick));
            let (least, span) = (least?, (most? - least?).max(f64::MIN_POSITIVE));
            values = numbers.iter().map(|value| value.map(|value| ((value - least) / span).to_string())).collect();
            let point = |point: Value| Some((point.number_of("scalePoint")?, point.text_of("color")?.into()));
            Mapping::Continuous(match rule.get("colorScalePoints") {
                Some(points) => points.items().filter_map(point).collect(),
                None => vec![(0.0, rule.text_of("minSize")?.into()), (1.0, rule.text_of("maxSize")?.into())],
            })
        }
        _ => return None,
    };
    let missing = ["missingColor", "missingSize"].iter().find_map(|key| rule.text_of(key)).map(String::from);
    Some(values.iter().map(|value| value.as_ref().and_then(|value| mapping.of(value)).or(missing.clone())).collect())
}
