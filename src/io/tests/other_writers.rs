//! Writing Newick, CX2 and networkx's JSON.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::round_trip::{through, written};
use super::*;
use crate::graph::{Column, GraphBuilder};
use crate::io::{TableKind, write};

fn newick(name: &str, text: &str) -> String {
    written(&load(name, text).graph, "nwk", TableKind::Nodes)
}

#[test]
fn newick_is_written_as_it_was_read() {
    let text = "((Ash_tree:1,'Birch''s (kin)':2.5)95:0.5,,Cedar)root;\n";
    assert_eq!(newick("a.nwk", text), text);
    let annotated = load("a.nwk", "(a[&host=oak,note=\"x:y\"],b);").graph;
    assert_eq!(written(&annotated, "nhx", TableKind::Nodes), "(a[&&NHX:host=oak:note=x_y],b);\n");
}

#[test]
fn any_tree_or_forest_is_written_from_its_root() {
    assert_eq!(newick("a.dot", "digraph { b -> c [length=2]; a -> b; a -> d }"), "((c:2)b,d)a;\n");
    assert_eq!(newick("a.dot", "digraph { c -> a; b -> a }"), "(c,b)a;\n");
    assert_eq!(newick("a.dot", "graph { a -- b; c -- d }"), "((b)a,(d)c);\n");
}

#[test]
fn what_is_no_tree_is_refused_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    for (text, cause) in [
        ("graph { a -- b -- c -- a }", "cycle"),
        ("graph { a -- a }", "cycle"),
        (lineages::GEDCOM, "`Cy` has two parents"),
    ] {
        let error = write(&load("a", text).graph, None, &folder.path().join("a.nwk"), TableKind::Nodes).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_very_deep_tree_is_written() {
    let text = format!("{}a{};\n", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(newick("a.nwk", &text), text);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_tree_survives_newick(seed: u64) {
        const PIECES: [&str; 12] = ["'", "\"", "(", ")", "[", "]", ":", ";", ",", " ", "_", "é"];
        let (mut random, mut builder) = (fastrand::Rng::with_seed(seed), GraphBuilder::new("tree", true));
        let (numbered, count) = (random.bool(), random.usize(2..12));
        for node in 0..count {
            let pieces: String = (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
            builder.node(&if numbered { node.to_string() } else { format!("{pieces}n{node}{pieces}") });
        }
        (1..count).for_each(|node| _ = builder.edge(random.usize(..node), node));
        builder.edge_column(Column::numbers("branch_length", (1..count).map(|_| random.f64() * 10_f64.powi(random.i32(-9..9))).collect()));
        let branches = |graph: &Graph| {
            let lengths = graph.edge_attribute("branch_length").unwrap();
            let branch = |(edge, (parent, child))| (graph.id(parent).to_owned(), graph.id(child).to_owned(), lengths.text(edge));
            graph.all_ends().enumerate().map(branch).collect::<std::collections::BTreeSet<_>>()
        };
        let graph = builder.build();
        prop_assert_eq!(branches(&through(&graph, "nwk")), branches(&graph));
    }
}

#[test]
fn cx2_has_a_style_and_room_for_its_nodes() {
    let graph = load("a.gdf", network_programs::GDF).graph;
    let aspects: Vec<Value> = serde_json::from_str(&written(&graph, "cx2", TableKind::Nodes)).unwrap();
    let aspect = |name: &str| aspects.iter().find_map(|aspect| aspect.get(name)).unwrap();
    for listed in aspect("metaData").as_array().unwrap() {
        assert_eq!(aspect(listed["name"].as_str().unwrap()).as_array().unwrap().len(), listed["elementCount"]);
    }
    assert_eq!([&aspect("nodes")[0]["y"], &aspect("nodes")[0]["v"]["name"]], [&json!(-32.0), &json!("a")]);
    let mappings = &aspect("visualProperties")[0]["nodeMapping"];
    let shown =
        ["NODE_BACKGROUND_COLOR", "NODE_WIDTH", "NODE_LABEL"].map(|name| &mappings[name]["definition"]["attribute"]);
    assert_eq!(shown, ["color", "size", "label"]);
    let columns = |graph: &Graph| graph.node_table().columns().len();
    assert_eq!(columns(&through(&graph, "cx2")), columns(&graph));
}

#[test]
fn the_name_chooses_what_the_list_of_edges_is_called() {
    let (graph, folder) = (load("a.dot", "graph { a -- b }").graph, tempfile::tempdir().unwrap());
    for (name, list, other) in [("a.json", "links", "edges"), ("a.nx.json", "edges", "links")] {
        write(&graph, None, &folder.path().join(name), TableKind::Nodes).unwrap();
        let file: Value = serde_json::from_slice(&std::fs::read(folder.path().join(name)).unwrap()).unwrap();
        assert_eq!((&file[list], file.get(other)), (&json!([{"source": "a", "target": "b"}]), None));
    }
}
