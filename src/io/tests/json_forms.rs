//! JSON in the forms of single programs: CX and CX2, Gephi Lite, VOSviewer, Kumu and GoJS.

use super::*;

pub(super) const CX: &str = r##"[{"numberVerification": [{"longNumber": 281474976710655}]},
{"nodeAttributes": [{"po": [1, 2], "n": "kind", "v": "a,b"}, {"po": 2, "n": "heat", "v": "5", "d": "double"},
  {"po": 3, "n": "heat", "v": "11", "d": "double"}, {"po": 1, "n": "tags", "v": ["x", "y"], "d": "list_of_string"}]},
{"nodes": [{"@id": 1, "n": "Noël"}, {"@id": 2, "n": "B"}]}, {"nodes": [{"@id": 3, "n": "C"}]},
{"edges": [{"@id": 1, "s": 1, "t": 2, "i": "binds"}]},
{"cartesianLayout": [{"node": 1, "x": 1.5, "y": 2}]},
{"networkAttributes": [{"n": "name", "v": "Wnt"}, {"n": "version", "v": "2", "d": "integer"}]},
{"cyVisualProperties": [
  {"properties_of": "nodes:default", "properties": {"NODE_FILL_COLOR": "#111111", "NODE_SIZE": "30.0"}, "mappings": {
    "NODE_FILL_COLOR": {"type": "CONTINUOUS", "definition": "COL=heat,T=double,L=0=#000000,E=0=#000000,G=0=#000000,OV=0=0,L=1=#C80000,E=1=#C80000,G=1=#FFFF00,OV=1=10"},
    "NODE_SIZE": {"type": "DISCRETE", "definition": "COL=kind,T=string,K=0=a,,b,V=0=50.0"}}},
  {"properties_of": "nodes", "applies_to": 2, "properties": {"NODE_SIZE": "9"}},
  {"properties_of": "edges:default", "properties": {"EDGE_TARGET_ARROW_SHAPE": "DELTA"}}]}]"##;

pub(super) const CX2: &str = r##"[{"CXVersion": "2.0", "hasFragments": false},
{"attributeDeclarations": [{"nodes": {"name": {"a": "n", "d": "string"}, "rank": {"d": "integer", "v": 7}, "title": {"d": "string"}}}]},
{"nodes": [{"id": 4, "x": 1, "y": 2, "v": {"n": "A", "rank": 1, "title": "Noël"}}, {"id": 5, "x": 3, "y": 4, "v": {"n": "B"}}]},
{"edges": [{"id": 0, "s": 4, "t": 5}]},
{"visualProperties": [{"default": {"node": {"NODE_BACKGROUND_COLOR": "#111111"}, "edge": {"EDGE_TARGET_ARROW_SHAPE": "none"}}, "nodeMapping": {
  "NODE_LABEL": {"type": "PASSTHROUGH", "definition": {"attribute": "title"}},
  "NODE_BACKGROUND_COLOR": {"type": "DISCRETE", "definition": {"attribute": "rank", "map": [{"v": 7.0, "vp": "#00FF00"}]}},
  "NODE_WIDTH": {"type": "CONTINUOUS", "definition": {"attribute": "rank", "map": [{"max": 2, "maxVPValue": 1},
    {"min": 2, "max": 12, "minVPValue": 10, "maxVPValue": 30}, {"min": 12, "minVPValue": 99}]}}}}]},
{"edgeBypasses": [{"id": 0, "v": {"EDGE_LINE_COLOR": "#0000FF"}}]},
{"status": [{"success": true}]}]"##;

pub(super) const GEPHI_LITE: &str = r##"{"type": "gephi-lite", "graphDataset": {
"nodeData": {"a": {"label": "Noël", "team": 1}, "b": {"team": 2}}, "edgeData": {"e": {"weight": 8}},
"layout": {"a": {"x": 1, "y": 2}, "b": {"x": 3, "y": -4}, "c": {"x": 0, "y": 0}}, "metadata": {"title": "Cast"},
"nodeFields": [{"id": "team", "type": "category"}],
"fullGraph": {"options": {"type": "directed"}, "nodes": [{"key": "b"}, {"key": "a"}, {"key": "c"}],
  "edges": [{"key": "d", "source": "c", "target": "a"}, {"key": "e", "source": "a", "target": "b"}]}},
"appearance": {"nodesSize": {"type": "ranking", "field": {"id": "degree", "dynamic": true}, "minSize": 5, "maxSize": 20},
  "nodesColor": {"type": "partition", "field": {"id": "team"}, "colorPalette": {"1": "#ff0000", "2": "#00ff00"}, "missingColor": "#999999"}}}"##;

pub(super) const VOSVIEWER: &str = r##"{"network": {"items": [
{"id": 2, "label": "a", "x": 1, "y": 2, "cluster": 1, "weights": {"Links": 1, "Documents": 9}, "scores": {"Avg. year": 2012.5}},
{"id": 0, "label": "b", "x": 3, "y": 4, "cluster": 2, "weights": {"Links": 1, "Documents": 4}}],
"links": [{"source_id": 0, "target_id": 2, "strength": 3}], "clusters": [{"cluster": 2, "label": "Roots"}]},
"config": {"color_schemes": {"cluster_colors": [{"cluster": 2, "color": "#000080"}]}}}"##;

pub(super) const KUMU: &str = r#"{"version": 1, "name": "Town", "elements": [
{"_id": "elem-1", "attributes": {"label": "Noël", "tags": ["x", "y"]}}, {"_id": "elem-2", "attributes": {"label": "B"}}],
"connections": [{"_id": "conn-1", "from": "elem-1", "to": "b", "direction": "directed", "attributes": {"connection type": "funds"}}],
"maps": [{"elements": [{"_id": "node-1", "element": "elem-2", "position": {"x": 5, "y": 6}}]}]}"#;

#[test]
fn cx_comes_in_fragments_and_has_a_style() {
    let import = load("a.json", CX);
    assert_eq!(
        [import.edges(), import.node("name"), import.node("tags"), import.node("y")],
        ["1>2", "Noël|B|C", "x|y||", "2||"]
    );
    assert_eq!([import.node("color"), import.node("size")], ["#111111|#640000|#ffff00", "50|9|30"]);
    assert_eq!(metadata::of(&import.graph), r#"name="Wnt" version=2"#);
}

#[test]
fn cx2_has_aliases_defaults_and_a_style() {
    let import = load("a.json", CX2);
    let values = ["name", "label", "rank", "y", "color", "size"].map(|name| import.node(name));
    assert_eq!(values, ["A|B", "Noël|", "1|7", "2|4", "#111111|#00ff00", "1|20"]);
    assert_eq!([import.edges(), import.edge("color")], ["4-5", "#0000ff"]);
    assert!(refusal("a.cx2", CX2.replace("\"success\": true", "\"success\": false"), "").contains("failed"));
}

#[test]
fn gephi_lite_is_drawn_by_its_appearance() {
    let import = load("a.json", GEPHI_LITE);
    assert_eq!([import.edges(), import.edge("weight")], ["c>a a>b", "|8"]);
    let values = ["label", "y", "size", "color"].map(|name| import.node(name));
    assert_eq!(values, ["|Noël|", "4|-2|0", "5|20|5", "#00ff00|#ff0000|#999999"]);
    assert_eq!(import.kind("team"), ColumnKind::Category);
}

#[test]
fn vosviewer_is_coloured_by_cluster_and_sized_by_weight() {
    let import = load("a.json", VOSVIEWER);
    let values = ["cluster", "color", "size", "Avg. year", "y"].map(|name| import.node(name));
    assert_eq!(values, ["1|Roots", "#d62728|#000080", "9|4", "2012.5|", "-2|-4"]);
    assert_eq!([import.edges(), import.edge("weight")], ["0-2", "3"]);
}

#[test]
fn a_kumu_project_has_places_on_its_map() {
    let import = load("a.json", KUMU);
    assert_eq!([import.edges(), import.edge("connection type"), import.node("y")], ["elem-1>elem-2", "funds", "|6"]);
}

#[test]
fn gojs_has_links_groups_and_trees() {
    let nodes = r#"[{"key": 1, "text": "A", "loc": "3 4", "color": "red", "group": 2}, {"key": 2, "isGroup": true}]"#;
    let import = load("a.json", format!(r#"{{"nodeDataArray": {nodes}, "linkDataArray": [{{"from": 1, "to": 1}}]}}"#));
    assert_eq!(
        [import.edges(), import.parents(), import.node("y"), import.node("color")],
        ["1>1", "2|", "4|", "#ff0000|"]
    );
    assert_eq!(load("a.json", r#"{"nodeDataArray": [{"key": 1}, {"key": 2, "parent": 1}]}"#).edges(), "1>2");
}

#[test]
fn ends_go_by_many_names_or_by_the_flags() {
    let file = |edge: &str| format!(r#"{{"nodes": [{{"id": "a"}}, {{"id": "b"}}], "edges": [{edge}]}}"#);
    assert_eq!(load("a.json", file(r#"{"fromId": "a", "toId": "b"}"#)).edges(), "a-b");
    assert_eq!(load("a.json", file(r#"{"start": {"id": "a"}, "end": {"id": "b"}}"#)).edges(), "a>b");
    let unusual = file(r#"{"boss": "a", "aide": "b"}"#);
    assert!(refusal("a.json", &unusual, "").contains("--source and --target"));
    let import = attempt("a.json", &unusual, "--source aide --target boss").unwrap();
    assert_eq!((import.edges().as_str(), import.report.warnings().len()), ("b-a", 0));
    assert!(refusal("a.json", &unusual, "--source aid --target boss").contains("`aide`"));
}

#[test]
fn one_dropped_node_does_not_turn_ids_into_positions() {
    let text = r#"{"nodes": [{"id": 0}, {"id": 1}, {"id": 3}, {"id": 4}], "links": [[0, 1], [1, 3], [3, 2]]}"#;
    assert_eq!(load("a.json", text).edges(), "0-1 1-3 3-2");
}
