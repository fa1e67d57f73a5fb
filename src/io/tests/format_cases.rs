//! The small files in `tests/data/cases` that are not tables, each with its right result.

use super::*;
use crate::graph::TimeSpan;

#[track_caller]
fn case(name: &str, nodes: usize, edges: &str) -> Import {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/cases").join(name);
    let import = read(&[path], &ReadOptions::default(), &Progress::default()).unwrap();
    assert_eq!((import.graph.node_count(), import.edges().as_str()), (nodes, edges), "{name}");
    import
}

#[test]
fn osmnx_has_numbers_and_north_is_up() {
    let import = case("osmnx-numbers-as-strings.graphml", 3, "1001>1002 1002>1001 1002>1003 1002>1003");
    assert_eq!(["x", "y", "length"].map(|name| import.kind(name)), [ColumnKind::Number; 3]);
    assert_eq!([import.node("latitude"), import.edge("length")], ["60.2|60.1|60.1", "120.512|120.512|88.1|95"]);
    let at = |name, node| import.graph.node_attribute(name).unwrap().number(node).unwrap();
    // This far north, 0.2 degrees eastward are as long as 0.1 northward.
    let (east, north) = (at("x", 2) - at("x", 1), at("y", 1) - at("y", 0));
    assert!(north > 0.0 && (east / north - 1.0).abs() < 0.01, "{east} {north}");
}

#[test]
fn gephis_graphml_is_the_right_way_up() {
    let import = case("gephi-graphml-upside-down.graphml", 3, "top-left top-right");
    assert_eq!([import.node("x"), import.node("y")], ["0|-100|100", "-100|100|100"]);
}

#[test]
fn pajek_may_put_the_colour_first() {
    let import = case("pajek-colour-first.net", 3, "1>2 2>3");
    assert_eq!([import.node("x"), import.node("y")], ["0.25|0.5|0.875", "0.75|0.125|0.375"]);
    assert_eq!(import.node("color"), "#ff0000|#00ff00|#0000ff");
    let names: Vec<_> = import.graph.node_table().columns().iter().map(|column| column.name()).collect();
    assert_eq!(names, ["label", "x", "y", "color", "shape"]);
}

#[test]
fn pajeks_empty_time_is_never() {
    let graph = case("pajek-empty-time.net", 2, "1>2").graph;
    assert_eq!(graph.time_range(), Some((1.0, 3.0)));
    assert!(!graph.node_spells(1).iter().any(|spell| spell.overlaps(TimeSpan { start: -1e9, end: 1e9 })));
    for format in ["gexf", "json"] {
        assert_eq!(round_trip::through(&graph, format).node_spells(1), [TimeSpan::NEVER], "{format}");
    }
}

#[test]
fn an_infinite_entry_of_a_matrix_has_no_weight() {
    let import = case("mtx-inf.mtx", 3, "1>2 2>3");
    assert_eq!(import.edge("weight"), "|1.5");
    import.assert_warns("not finite");
}

#[test]
fn the_json_of_other_programs() {
    let import = case("json-vosviewer.json", 3, "1-2 2-3");
    assert_eq!([import.edge("weight"), import.node("cluster"), import.node("y")], ["3|1", "1|1|2", "-0.5|0.2|-0.1"]);
    assert_eq!(case("json-kumu.json", 3, "Ash-Birch Birch>Acme").node("type"), "Person|Person|Firm");
    let import = case("json-cx.cx", 3, "0-1 1-2");
    assert_eq!([import.node("name"), import.edge("interaction")], ["A|B|C", "pp|pp"]);
    assert_eq!(case("json-other-end-names.json", 2, "1>2").edge("type"), "KNOWS");
    case("json-list-ids.json", 3, "(0, 0)-(0, 1) (0, 0)-(1, 0)");
    case("json-positions-overlap-ids.json", 5, "3-4 4-5 5-6 6-7").assert_warns("positions");
}

#[test]
fn formats_that_once_were_taken_for_tables() {
    let import = case("nexus.nex", 5, "#1>#2 #2>Ash #2>Birch #1>Cedar");
    assert_eq!([import.node("rate"), import.edge("branch_length")], ["||0.5|0.7|", "1|1|1|2"]);
    let import = case("gdf.gdf", 3, "s1-s2 s2-s3");
    assert_eq!([import.node("label"), import.edge("weight")], ["First|Second|Third", "1.5|2.5"]);
    case("ucinet.dl", 4, "ash>birch birch>cedar cedar>elm elm>ash");
    assert_eq!(case("gedcom.ged", 3, "I1>I3 I2>I3").node("label"), "Ash Tree|Birch Tree|Cedar Tree");
    assert_eq!(case("xgmml.xgmml", 2, "1>2").node("label"), "A|B");
    assert_eq!(case("zipped.zip", 2, "a>b").node("label"), "A|B");
}
