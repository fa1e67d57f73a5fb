use super::*;
use crate::graph::TimeSpan;

pub(super) const GEXF: &str = r##"<?xml version="1.0"?>
<g:gexf xmlns:g="urn:any" xmlns:viz="urn:other"><g:graph defaultedgetype="directed" mode="dynamic">
<g:attributes class="node">
  <g:attribute id="0" title="size" type="integer"/>
  <g:attribute id="1" title="ok" type="boolean"><g:default> TRUE </g:default></g:attribute>
  <g:attribute id="2" title="rank" type="double"/>
</g:attributes>
<g:nodes>
  <g:node id="a" label="A &amp; B &#233; R&D" pid="c">
    <g:attvalues><g:attvalue for="0" value="900"/><g:attvalue for="extra" value="x"/>
      <g:attvalue for="2" value="1" start="1" endopen="3"/><g:attvalue for="2" value="2" start="3" end="9"/></g:attvalues>
    <viz:position x="1" y="2"/><viz:color r="255" g="0" b="16" a="0.5"/><viz:size value="4"/>
    <g:nodes><g:node id="b"><g:attvalues><g:attvalue for="1" value="False"/></g:attvalues></g:node></g:nodes>
  </g:node>
  <g:node id="d"/><g:node id="c"/>
</g:nodes>
<g:edges>
  <g:edge source="a" target="b" weight="2"><g:spells><g:spell start="1" end="2"/><g:spell start="5"/></g:spells></g:edge>
  <g:edge source="b" target="z" type="undirected"/>
</g:edges></g:graph></g:gexf>"##;

pub(super) const GRAPHML: &str = r##"<graphml xmlns:y="urn:yed">
<key id="k" for="node" attr.name="ok" attr.type="boolean"><default>1</default></key>
<graph edgedefault="undirected">
  <edge source="b" target="a" directed="TRUE"><data key="w"> 2.5 </data></edge>
  <node id="g"><data key="art"><y:GroupNode><y:Geometry x="0" y="10" width="20" height="40"/><y:Fill color="#FFCC00"/>
    <y:NodeLabel>Group<y:LabelModel/></y:NodeLabel></y:GroupNode><y:GroupNode><y:NodeLabel>Closed</y:NodeLabel></y:GroupNode></data>
    <graph><node id="a"><data key="k"> fAlSe </data><data key="note"><![CDATA[<b>]]>&lt;</data></node></graph>
  </node>
  <node id="b"/><edge source="a" target="g"/>
</graph><key id="w" for="edge" attr.name="Weight" attr.type="double"/></graphml>"##;

pub(super) const GML: &str = r##"#add a comment
Creator "x" Graph [ directed 1
  node [ id 1 mass 1.5E+3 kind plant code "007" graphics [ x 1 y 2 w 3 fill "#F00" ] ]
  node [ id b label "say "hi" to Caf&eacute;"
    mass -2e-2 ]
  edge [ source 1 target b value 4 ] edge [ source b target 9 ] ]"##;

pub(super) const PAJEK: &str = "% a comment\n*Network one\n*Vertices 3\n1 \"A b\" 0.1 0.2 box ic Red [1-2,5-*]\n3 c\n\
    *Arcs :1 \"likes\"\n1 2 2.5\n*Edges\n2 3\n*Arcslist\n3 1 2\n*Partition side.clu\n*Vertices 3\n1\n2\n1\n\
    *Vector age\n*Vertices 3\n30\n9999998\n50\n";

pub(super) const DOT: &str = r#"/* a comment */ strict digraph "g" {
  rankdir=LR; early; node [shape=box] edge [weight=2]
  {a b} -> c [color=red][label="x\ny"]; a -> c [weight=3] // merged
  subgraph cluster_left { node [shape=oval]; d:port:n -> e [dir=none] }
  "f \"1\"" + "!" [label=<<b>bold</b> &amp; more>, pos="1,2!"]
}"#;

pub(super) const NEWICK: &str =
    "[&R] (('a, b':1[x, (y)],'it''s':2e-1[&rate=3,range={1,2}])95:0.5,\nwitches'-broom[&&NHX:S=x])root;";

pub(super) const MATRIX: &str = "%%MatrixMarket matrix coordinate real symmetric\n% note\n4 4 2\n2 1 .5\n3 3 -1e1\n";

pub(super) const JSON: &str = r#"{"directed": true, "nodes": [{"id": 1, "tags": ["a", "b"], "at": {"lat": 2}},
    {"id": 1.0, "at": {"lat": NaN}}, {"id": "\u00e9", "color": "rgb(1,2,3)"}],
    "links": [{"source": 1, "target": 1.0, "value": 3}, {"source": {"id": "é"}, "target": 12345678901234567890}]}"#;

#[test]
fn gexf_with_any_prefix_drawing_and_hierarchy() {
    let import = load("a.gexf", GEXF);
    assert_eq!([import.ids(), import.edges(), import.parents()], ["a b d c z", "a>b b-z", "c|a|||"]);
    assert_eq!(
        [import.graph.label(0), import.node("ok"), import.edge("weight")],
        ["A & B é R&D", "true|false|true|true|true", "2|1"]
    );
    let first = ["x", "y", "color", "size", "viz_size", "extra"].map(|name| import.node(name).replace('|', ""));
    assert_eq!(first, ["1", "-2", "#ff001080", "900", "4", "x"]);
    import.assert_warns("undeclared attributes");
    import.assert_warns("not listed were created: 1 (`z`)");
}

#[test]
fn an_edge_is_absent_between_two_spells() {
    let graph = load("a.gexf", GEXF).graph;
    assert_eq!(
        [0.5, 2.0, 3.0, 99.0].map(|time| graph.edge_exists(0, TimeSpan::instant(time))),
        [false, true, false, true]
    );
    assert_eq!(edges_of(&graph.during(TimeSpan { start: 3.0, end: 4.0 })), "b-z");
}

#[test]
fn changing_values_follow_the_time() {
    let graph = load("a.gexf", GEXF).graph;
    let rank = |graph: Graph| graph.node_attribute("rank").unwrap().number(0);
    assert_eq!([0.0, 2.9, 3.0, 10.0].map(|time| rank(graph.at_time(time))), [None, Some(1.0), Some(2.0), None]);
    assert_eq!(rank(graph), Some(2.0));
}

#[test]
fn time_zones_count() {
    let node = |id: &str, start: &str| format!(r#"<node id="{id}" start="{start}"/>"#);
    let nodes =
        [node("a", "1970-01-01T03:00:00Z"), node("b", "1970-01-01T01:00:00-02:00"), node("c", "1970-01-01T04:00:00")];
    let graph = load("a.gexf", format!(r#"<gexf><graph timezone="+01:00">{}</graph></gexf>"#, nodes.concat())).graph;
    assert_eq!(
        ([0, 1, 2].map(|node| graph.node_spells(node)[0].start), graph.times_are_dates()),
        ([10_800.0; 3], true)
    );
}

#[test]
fn a_hierarchy_alone_becomes_edges() {
    assert_eq!(load("a.gexf", r#"<gexf><graph><node id="a"/><node id="b" pid="a"/></graph></gexf>"#).edges(), "a>b");
}

#[test]
fn graphml_with_groups_late_keys_and_yed_labels() {
    let import = load("a.graphml", GRAPHML);
    assert_eq!([import.ids(), import.edges(), import.parents()], ["g a b", "b>a a-g", "|g|"]);
    let values = ["label", "ok", "note", "y", "color"].map(|name| import.node(name));
    assert_eq!(values, ["Group||", "true|false|true", "|<b><|", "30||", "#ffcc00||"]);
    assert_eq!(import.edge("weight"), "2.5|");
}

#[test]
fn graphml_reads_one_of_several_graphs() {
    let text = r#"<graphml><graph id="x"><node id="a"/></graph><graph id="y"><node id="b"/></graph></graphml>"#;
    load("a.graphml", text).assert_warns("first of 2 graphs");
    assert_eq!([load("a.graphml", text).ids(), attempt("a.graphml", text, "--sheet y").unwrap().ids()], ["a", "b"]);
}

#[test]
fn xml_entities_of_its_own_are_not_expanded() {
    let text = r#"<!DOCTYPE g [<!ENTITY e SYSTEM "secret.txt">]><graphml><graph><node id="&e;"/></graph></graphml>"#;
    assert_eq!(load("a.graphml", text).ids(), "&e;");
}

#[test]
fn gml_without_labels_with_bare_words_and_exponents() {
    let import = load("a.gml", GML);
    let values = ["mass", "kind", "code", "label", "y", "color"].map(|name| import.node(name));
    assert_eq!(values, ["1500|-0.02|", "plant||", "007||", "|say \"hi\" to Café|", "2||", "#ff0000||"]);
    assert_eq!([import.edges(), import.edge("weight"), import.graph.label(0)], ["1>b b>9", "4|", "1"]);
}

#[test]
fn pajek_with_arcs_edges_relations_and_vectors() {
    let import = load("a.paj", PAJEK);
    assert_eq!(
        [import.edges(), import.edge("weight"), import.edge("relation")],
        ["1>2 2-3 3>1 3>2", "2.5|1|1|1", "likes|||"]
    );
    assert_eq!(
        ["label", "side", "age", "color"].map(|name| import.node(name)),
        ["A b||c", "1|2|1", "30||50", "#ff0000||"]
    );
    assert_eq!(import.graph.node_spells(0)[1], TimeSpan { start: 5.0, end: f64::INFINITY });
}

#[test]
fn pajek_with_no_vertex_lines_or_two_modes() {
    let import = load("a.net", "*vertices 4\n*edges\n1 2\n");
    assert_eq!([import.ids(), import.edges()], ["1 2 3 4", "1-2"]);
    let two_mode = load("a.net", "*Vertices 5 2\n*Matrix\n1 0 0\n0 2 3\n");
    assert_eq!([two_mode.edges(), two_mode.node("mode")], ["1-3 2-4 2-5", "1|1|2|2|2"]);
}

#[test]
fn dot_with_defaults_two_lists_and_sets_of_ends() {
    let import = load("a.dot", DOT);
    assert_eq!([import.ids(), import.edges()], ["early a b c d e f \"1\"!", "a>c b>c d-e"]);
    assert_eq!(["weight", "label", "color"].map(|name| import.edge(name)), ["3|2|2", "x\ny|x\ny|", "#ff0000|#ff0000|"]);
    let values = ["shape", "cluster", "label", "y"].map(|name| import.node(name));
    assert_eq!(values, ["|box|box|box|oval|oval|box", "||||left|left|", "||||||bold & more", "||||||-2"]);
}

#[test]
fn newick_with_quoted_labels_and_commas_in_comments() {
    let import = load("a.nwk", NEWICK);
    assert_eq!([import.node("label"), import.parents()], ["root||a, b|it's|witches'-broom", "|root|#2|#2|root"]);
    let values = ["branch_length", "support", "rate", "S"].map(|name| import.node(name));
    assert_eq!(values, ["|0.5|1|0.2|", "|95|||", "|||3|", "||||x"]);
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let newick = format!("{}a{};", "(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(load("a.nwk", newick).graph.edge_count(), 50_000);
    let json = format!("{}{{}}{}", r#"{"children":["#.repeat(4000), "]}".repeat(4000));
    assert_eq!(load("a.json", json).graph.edge_count(), 4000);
}

#[test]
fn matrix_market_with_any_banner() {
    let import = load("a.mtx", MATRIX);
    assert_eq!([import.ids(), import.edges(), import.edge("weight")], ["1 2 3 4", "2-1 3-3", "0.5|-10"]);
    for banner in ["%%MatrixMarket", "%MatrixMarket Matrix Coordinate", "% nothing"] {
        assert_eq!(load("a.mtx", format!("{banner}\n3 3 1\n1 2\n")).edges(), "1-2");
    }
    assert_eq!(load("a.mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n5\n0\n0\n").edges(), "2>1");
    assert_eq!(load("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n2 1\n").edges(), "2-3");
}

#[test]
fn json_keeps_ids_as_spelled() {
    let import = load("a.json", JSON);
    assert_eq!([import.edges(), import.edge("weight")], ["1>1.0 é>12345678901234567890", "3|"]);
    assert_eq!(["tags", "at.lat", "color"].map(|name| import.node(name)), ["a|b|||", "2|||", "||#010203|"]);
}

#[test]
fn json_in_every_dialect() {
    let dialects = [
        r#"{"nodes": [{"name": "a", "n": 1}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}"#,
        r#"{"nodes": [{"id": "a", "n": 1}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}"#,
        r#"{"nodes": [{"key": "a", "attributes": {"n": 1}}, {"key": "b"}], "edges": [{"source": "a", "target": "b"}]}"#,
        r#"{"elements": {"nodes": [{"data": {"id": "a", "n": 1}}], "edges": [{"data": {"source": "a", "target": "b"}}]}}"#,
        r#"[{"data": {"id": "a", "n": 1}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b"}}]"#,
        r#"{"graph": {"nodes": {"a": {"metadata": {"n": 1}}, "b": {}}, "edges": [{"from": "a", "to": "b"}]}}"#,
        r#"{"nodes": [{"id": "a", "n": 1}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]}"#,
        r#"{"name": "a", "n": 1, "children": [{"name": "b"}]}"#,
        r#"[{"id": "a", "n": 1}, {"id": "b", "parent": "a"}]"#,
        "{\"id\": \"a\", \"n\": 1}\n{\"id\": \"b\", \"parent\": \"a\"}\n",
    ];
    for text in dialects {
        let import = attempt("a.json", text, "--direction directed").unwrap();
        assert_eq!([import.edges(), import.node("n")], ["a>b", "1|"], "{text}");
    }
    for text in [r#"[["a", "b"]]"#, r#"{"a": ["b"], "b": []}"#, r#"{"source": ["a"], "target": ["b"]}"#] {
        assert_eq!(load("a.json", text).edges(), "a-b", "{text}");
    }
}

#[test]
fn sif_lists_targets_after_an_interaction() {
    let import = load("a.sif", "a pp b c\nd\n");
    assert_eq!([import.ids(), import.edges(), import.edge("interaction")], ["a b c d", "a-b a-c", "pp|pp"]);
}

#[test]
fn sif_passes_over_comments_and_a_header() {
    let import = load("a.sif", "# made by a script\nPARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\na 1\tpp\tb\n");
    assert_eq!(import.edges(), "a 1-b");
    import.assert_warns("line 2 was skipped");
    assert_eq!(load("a.sif", "a\u{a0}pp b\t\n").edges(), "a-b");
}

#[test]
fn a_markdown_fence_is_passed_over_in_every_format() {
    for text in [GEXF, GRAPHML, GML, PAJEK, DOT, NEWICK, MATRIX, JSON] {
        assert_eq!(load("a.txt", format!("```code\n{text}\n```\n")).edges(), load("a.txt", text).edges(), "{text}");
    }
    assert!(refusal("a.json", "```json\n{\"nodes\": [1 2]}\n```", "").starts_with("a.json:2:"));
}

#[test]
fn only_flags_without_effect_are_said_to_have_none() {
    let json = attempt("a.json", r#"{"nodes": [{"code": "a"}]}"#, "--id code").unwrap();
    assert_eq!((json.ids().as_str(), json.report.warnings().len()), ("a", 0));
    attempt("a.gml", GML, "--parent kind").unwrap().assert_warns("--parent has no effect");
}

#[test]
fn content_outranks_a_misleading_name() {
    let table = "source,target\na,b\n";
    for text in [GEXF, GRAPHML, GML, PAJEK, DOT, NEWICK, MATRIX, JSON, table] {
        let expected = load("no-extension", text).edges();
        for name in ["a.txt", "a.xml", "a.gml", "a.json", "a.net", "a.xlsx", "a.gexf.gz"] {
            assert_eq!(load(name, text).edges(), expected, "{name}: {text}");
        }
    }
}
