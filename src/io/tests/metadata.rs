//! What a file says of its graph as a whole survives conversion.

use super::round_trip::through;
use super::*;

const DESCRIBED: &str = r#"{"graph": {"name": "Noël's <club>", "description": "Two \"friends\"\n& more", "creator": "Ash",
    "keywords": "a, b", "year": 1977, "share": 0.5}, "nodes": [{"id": "a"}, {"id": "b"}], "links": [["a", "b"]]}"#;

/// Every entry as `name=JSON`, by name.
pub(super) fn of(graph: &Graph) -> String {
    let mut entries: Vec<_> = graph.metadata().iter().map(|(name, value)| format!("{name}={value}")).collect();
    entries.sort();
    entries.join(" ")
}

#[test]
fn each_format_keeps_what_it_has_room_for() {
    let graph = load("a.json", DESCRIBED).graph;
    let all = of(&graph);
    assert!(all.ends_with(r#"name="Noël's <club>" share=0.5 year=1977"#));
    for format in ["graphml", "gml", "json", "nx.json", "cx2"] {
        assert_eq!(of(&through(&graph, format)), all, "{format}");
    }
    assert_eq!(of(&through(&graph, "dot")), all.replace("0.5", "\"0.5\"").replace("1977", "\"1977\""));
    let twice = through(&through(&graph, "gexf"), "gexf");
    assert_eq!(of(&twice), all.replace(" share=0.5 year=1977", ""));
    assert!(twice.node_table().get("label").is_none());
}

#[test]
fn a_part_of_a_graph_keeps_it() {
    let graph = load("a.json", DESCRIBED).graph;
    assert_eq!(of(&graph.induced(&[1])), of(&graph));
}

#[test]
fn only_the_outermost_graph_is_described() {
    let dot = "digraph G { rankdir=LR; graph [label=all]; subgraph cluster { label=part; a } }";
    assert_eq!(of(&load("a.dot", dot).graph), r#"label="all" name="G" rankdir="LR""#);
    let graphml = r#"<graphml><key id="k" for="graph" attr.name="open" attr.type="boolean"/><graph><data key="k">true</data>
        <node id="a"><graph><data key="k">false</data></graph></node></graph></graphml>"#;
    assert_eq!(of(&load("a.graphml", graphml).graph), "open=true");
}

#[test]
fn names_that_a_format_acts_on_are_changed() {
    let graph = load("a.json", r#"{"graph": {"node": "x", "stylesheet": "y"}, "nodes": ["a"], "links": []}"#).graph;
    assert_eq!(of(&through(&graph, "gml")), r#"anode="x" stylesheet="y""#);
    assert_eq!(of(&through(&graph, "dot")), r#"name="a" node="x" stylesheet_="y""#);
}
