//! The colours, sizes, labels and arrowheads of a Cytoscape style, in CX or in CX2.

use hashbrown::HashMap;

use super::cx::{Aspects, Rows};
use super::json_tree::Value;
use super::mapping::{self, Mapping};
use crate::io::draft::{Draft, Owner};
use crate::io::literals::{color, number};

/// How one visual property gets its values.
#[derive(Default)]
struct Property {
    default: Option<String>,
    /// The attribute, and what is made of it.
    mapping: Option<(String, Mapping)>,
    /// Rows with a value of their own.
    bypasses: Vec<(usize, String)>,
}

pub(super) fn apply(aspects: &Aspects, rows: &Rows, draft: &mut Draft) {
    let property = |owner: Owner, name: &str| Property::named(name, owner, aspects, &rows[owner as usize]);
    let colors: [&[&str]; 2] = [
        &["NODE_BACKGROUND_COLOR", "NODE_FILL_COLOR"],
        &["EDGE_LINE_COLOR", "EDGE_STROKE_UNSELECTED_PAINT", "EDGE_UNSELECTED_PAINT"],
    ];
    let sizes: [&[&str]; 2] = [&["NODE_SIZE", "NODE_WIDTH", "NODE_HEIGHT"], &["EDGE_WIDTH"]];
    for owner in [Owner::Node, Owner::Edge] {
        // A value that all share says nothing about any of them.
        let varying = |names: &[&str]| names.iter().map(|name| property(owner, name)).find(Property::varies);
        if let Some(colors) = varying(colors[owner as usize]).filter(|colors| !colors.repeats_drawing()) {
            let colors = colors.values(owner, draft);
            mapping::set_colors(draft, owner, &colors);
        }
        if let Some(sizes) = varying(sizes[owner as usize]).filter(|sizes| !sizes.repeats_drawing()) {
            let sizes = sizes.values(owner, draft);
            mapping::set_sizes(draft, owner, &sizes);
        }
    }
    if let Some((attribute, Mapping::Same)) = property(Owner::Node, "NODE_LABEL").mapping {
        mapping::label_by(draft, &attribute);
    }
    let heads = ["EDGE_TARGET_ARROW_SHAPE", "EDGE_SOURCE_ARROW_SHAPE"].map(|name| property(Owner::Edge, name));
    let is_drawn = |head: &Property| {
        head.varies() || head.default.as_ref().is_some_and(|shape| !shape.eq_ignore_ascii_case("none"))
    };
    draft.directed =
        heads.iter().any(|head| head.default.is_some() || head.varies()).then(|| heads.iter().any(is_drawn));
}

impl Property {
    fn named(name: &str, owner: Owner, aspects: &Aspects, rows: &HashMap<std::borrow::Cow<str>, usize>) -> Self {
        let (kind, mut property) = (["node", "edge"][owner as usize], Self::default());
        let text = |values: Option<Value>| Some(values?.text_of(name)?.into_owned());
        let bypass = |id: Option<Value>, values| Some((*rows.get(&id?.text()?)?, text(values)?));
        for style in aspects.all("visualProperties").filter(|style| style.get("default").is_some()) {
            property.default = text(style.get("default").and_then(|defaults| defaults.get(kind)));
            property.mapping = style.get(&format!("{kind}Mapping")).and_then(|all| cx2_mapping(all.get(name)?));
        }
        property
            .bypasses
            .extend(aspects.all(&format!("{kind}Bypasses")).filter_map(|one| bypass(one.get("id"), one.get("v"))));
        for style in aspects.all("cyVisualProperties").chain(aspects.all("visualProperties")) {
            match style.text_of("properties_of").as_deref().and_then(|scope| scope.strip_prefix(kind)) {
                Some("s:default") => {
                    property.default = text(style.get("properties"));
                    property.mapping = style.get("mappings").and_then(|all| cx_mapping(all.get(name)?));
                }
                Some("s") => property.bypasses.extend(bypass(style.get("applies_to"), style.get("properties"))),
                _ => {}
            }
        }
        property
    }

    fn varies(&self) -> bool {
        self.mapping.is_some() || !self.bypasses.is_empty()
    }

    /// Whether it only shows an attribute that is taken for the drawing anyway, as in the files that we write.
    fn repeats_drawing(&self) -> bool {
        let Some((attribute, mapping)) = self.mapping.as_ref().filter(|_| self.bypasses.is_empty()) else {
            return false;
        };
        match (attribute.strip_prefix("viz_").unwrap_or(attribute), mapping) {
            ("color", Mapping::Discrete(results)) => results.keys().all(|value| color::channels(value).is_some()),
            ("color", Mapping::Same) | ("size" | "thickness", Mapping::Same | Mapping::Continuous(_)) => true,
            _ => false,
        }
    }

    fn values(self, owner: Owner, draft: &mut Draft) -> Vec<Option<String>> {
        let (attribute, mapping) = self.mapping.unwrap_or((String::new(), Mapping::Same));
        // Cytoscape copies `name` and `interaction` to columns that the file may leave out.
        let is_listed = draft.sheet(owner).get(&attribute).is_some();
        let attribute = attribute.strip_prefix("shared ").filter(|_| !is_listed).unwrap_or(&attribute);
        let result =
            |value: Option<String>| value.and_then(|value| mapping.of(&value)).or_else(|| self.default.clone());
        let mut values: Vec<_> = mapping::values_of(draft, owner, attribute).into_iter().map(result).collect();
        self.bypasses.into_iter().for_each(|(row, value)| values[row] = Some(value));
        values
    }
}

fn cx2_mapping(mapping: Value) -> Option<(String, Mapping)> {
    let definition = mapping.get("definition")?;
    let entries = || definition.get("map").into_iter().flat_map(Value::items);
    let rule = match &*mapping.text_of("type")? {
        "PASSTHROUGH" => Mapping::Same,
        "DISCRETE" => Mapping::discrete(
            entries().filter_map(|entry| Some((entry.text_of("v")?.into(), entry.text_of("vp")?.into()))),
        ),
        _ => {
            let stop = |entry: Value, end: &str| {
                Some((entry.number_of(end)?, entry.text_of(&format!("{end}VPValue"))?.into()))
            };
            Mapping::Continuous(
                entries().flat_map(|entry| [stop(entry, "min"), stop(entry, "max")]).flatten().collect(),
            )
        }
    };
    Some((definition.text_of("attribute")?.into(), rule))
}

/// From a text such as `COL=kind,T=string,K=0=gene,V=0=#FF0000`, in which a comma of a value is doubled.
fn cx_mapping(mapping: Value) -> Option<(String, Mapping)> {
    let definition = mapping.text_of("definition")?.replace(",,", "\0");
    let mut fields = HashMap::new();
    for (key, rest) in definition.split(',').filter_map(|field| field.split_once('=')) {
        let (number, value) = if ["COL", "T"].contains(&key) { ("0", rest) } else { rest.split_once('=')? };
        fields.insert((key, number.parse::<usize>().ok()?), value.replace('\0', ","));
    }
    let field = |key: &'static str, number: usize| fields.get(&(key, number)).cloned();
    let rule = match &*mapping.text_of("type")? {
        "PASSTHROUGH" => Mapping::Same,
        "DISCRETE" => Mapping::discrete((0..).map_while(|number| field("K", number).zip(field("V", number)))),
        // Each point has a result for the values less than it, equal to it and greater.
        _ => {
            let points = (0..).map_while(|number| Some((number::finite(&field("OV", number)?)?, number)));
            let stops =
                points.flat_map(|(value, number)| ["L", "E", "G"].map(|key| Some((value, field(key, number)?))));
            Mapping::Continuous(stops.flatten().collect())
        }
    };
    Some((field("COL", 0)?, rule))
}
