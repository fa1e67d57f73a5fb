//! Our GEXF and GraphML by the rules of Gephi's `ImporterGEXF` and `ImporterGraphML`.

use std::collections::BTreeMap;

use quick_xml::events::Event;

use super::round_trip::{through, written};
use super::*;
use crate::io::TableKind;

const TABLE: &str = "id,name,size,r,g,b,color,x,y\na,Ann,4000,0.5,1,2,warm,1,-2\nb,,7,0.25,3,4,cold,3,4\n";

/// The attributes of each element of this name, with what it holds under `text`.
fn elements(xml: &str, name: &str) -> Vec<BTreeMap<String, String>> {
    let (mut reader, mut found, mut is_open) = (quick_xml::Reader::from_str(xml), Vec::<BTreeMap<_, _>>::new(), false);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) if tag.name().0 == name => {
                let attributes = tag.attributes().map(|pair| pair.unwrap());
                found.push(attributes.map(|pair| (pair.key.0.to_owned(), pair.value.to_string())).collect());
                is_open = true;
            }
            Event::Text(text) if is_open => _ = found.last_mut().unwrap().insert("text".into(), (*text).to_owned()),
            Event::Eof => return found,
            _ => is_open = false,
        }
    }
}

/// The values of each GraphML key by its name, with bars between them.
fn keys(graph: &Graph) -> BTreeMap<String, String> {
    let xml = written(graph, "graphml", TableKind::Nodes);
    let data = elements(&xml, "data");
    let values = |id: &str| -> Vec<&str> { data.iter().filter(|it| it["key"] == id).map(|it| &*it["text"]).collect() };
    elements(&xml, "key").iter().map(|key| (key["attr.name"].clone(), values(&key["id"]).join("|"))).collect()
}

fn node_columns(graph: &Graph) -> BTreeMap<String, Vec<Option<String>>> {
    let texts = |column: &crate::graph::Column| (0..column.rows()).map(|row| column.text(row)).collect();
    graph.node_table().columns().iter().map(|column| (column.name().to_owned(), texts(column))).collect()
}

#[test]
fn every_node_of_a_gexf_file_has_a_label_and_reading_adds_none() {
    for (table, labels) in
        [(TABLE, ["Ann", "b"]), ("id,n\na,1\nb,2\n", ["a", "b"]), ("id,label\na,\nb,Bo\n", ["a", "Bo"])]
    {
        let graph = load("a.csv", table).graph;
        let nodes = elements(&written(&graph, "gexf", TableKind::Nodes), "node");
        assert_eq!(nodes.iter().map(|node| &*node["label"]).collect::<Vec<_>>(), labels);
        assert_eq!(node_columns(&through(&graph, "gexf")), node_columns(&graph));
    }
}

#[test]
fn graphml_has_y_up_and_keeps_columns_clear_of_the_names_that_gephi_takes() {
    let graph = load("a.csv", TABLE).graph;
    let expected = [
        ("b_2", "2|4"),
        ("color_2", "warm|cold"),
        ("g_2", "1|3"),
        ("label", "Ann|b"),
        ("name", "Ann"),
        ("r_2", "0.5|0.25"),
        ("size", "4000|7"),
        ("size_2", "4000|7"),
        ("x", "1|3"),
        ("y", "2|-4"),
    ];
    assert_eq!(keys(&graph), expected.map(|(name, values)| (name.to_owned(), values.to_owned())).into());
    assert_eq!(node_columns(&through(&graph, "graphml")), node_columns(&graph));
}

#[test]
fn the_drawing_of_a_file_is_written_as_the_drawing_though_an_attribute_has_its_name() {
    let graph = load("a.csv", "id,size,viz_size,color,viz_color\na,900,3,warm,#ff0000\n").graph;
    let gexf = written(&graph, "gexf", TableKind::Nodes);
    assert_eq!([&elements(&gexf, "viz:size")[0]["value"], &elements(&gexf, "viz:color")[0]["r"]], ["3", "255"]);
    assert_eq!([&keys(&graph)["size"], &keys(&graph)["color"]], ["3", "#ff0000"]);
    for format in ["gexf", "graphml"] {
        assert_eq!(node_columns(&through(&graph, format)), node_columns(&graph), "{format}");
    }
}

#[test]
fn files_of_the_first_release_read_as_they_did() {
    let files = [
        ("a.graphml", include_str!("../../../tests/data/version-1/drawn.graphml")),
        ("a.gexf", include_str!("../../../tests/data/version-1/drawn.gexf")),
    ];
    for (name, content) in files {
        let import = load(name, content);
        let columns = ["label", "size", "r", "color", "x", "y"].map(|name| import.node(name));
        assert_eq!(columns, ["a|", "4000|7", "0.5|0.25", "warm|cold", "1|3", "-2|4"], "{name}");
    }
}
