//! The formats of single programs: XGMML, GDF, DL, VNA, TLP, TGF and OBJ; and RDF.

use super::*;

pub(super) const XGMML: &str = r##"<graph label="Yeast" directed="1" xmlns:cy="http://www.cytoscape.org" xmlns="http://www.cs.rpi.edu/XGMML">
<att name="organism" value="yeast" type="string"/>
<node id="1" label="Noël"><att name="score" type="real" value="1.5"/><att name="selected" type="boolean" value="1"/>
  <att name="aliases" type="list"><att value="a" type="string"/><att value="b" type="string"/></att>
  <graphics x="10" y="20" w="30" h="40" fill="#FF0000" width="2"><att name="NODE_LABEL" value="no"/></graphics></node>
<node id="g" label="Group"><att><graph><att name="inner" value="no"/><node xlink:href="#1"/><node id="2" label="B"/></graph></att></node>
<edge source="1" target="2" cy:directed="0"><graphics width="3" fill="#0000ff"/></edge>
<edge source="2" target="1" weight="4"/>
</graph>"##;

pub(super) const GDF: &str =
    "nodedef> name,label VARCHAR(32),x DOUBLE,y DOUBLE,width DOUBLE,color VARCHAR,zip code VARCHAR default '01'
a,'Noël's, \"first\"',1,2,5,'255,0,0',7
b,\"B\",-1,-2,6,blue
edgedef>node1,node2,weight DOUBLE default 1,directed BOOLEAN
a,b,2.5,true
b,a,,false
";

pub(super) const DL: &str = "DL N=3, NM=2
FORMAT = LOWERHALF DIAGONAL ABSENT
LABELS:
Noël \"B b\" data
LEVEL LABELS:
likes
helps
DATA:
1
0 2.5
0
1E38 -1
";

pub(super) const VNA: &str = "*node data
ID age \"home town\"
Noël 30 \"New York\"
b 40 Rome
*Node properties
ID x y color shape size shortlabel
Noël 10 20 255 1 12 \"N N\"
b 30 40 16711680 1 8 B
*tie data
from, to, strength
Noël, b, 2
*Tie properties
FROM TO color size
Noël b 32768 3
";

pub(super) const TLP: &str = r#"(tlp "2.3"
(author "Noël")
;(nodes <node_id> ...)
(nodes 0..2 7)
(edge 0 0 1) (edge 5 1 7)
(cluster 1 (nodes 0..1) (edges 0) (cluster 2 "inner" (nodes 1)))
(property 0 layout "viewLayout" (default "(0,0,0)" "()") (node 1 "(1,2,0)") (edge 0 "((5,5,0))"))
(property 0 color "viewColor" (default "(255,0,0,255)" "(0,0,0,255)") (node 7 "(0,0,255,128)"))
(property 0 string "viewLabel" (default "" "") (node 0 "a \"(b)\""))
(property 0 double "cost" (default "0" "1") (edge 5 "2.5"))
(property 0 int "viewShape" (default "14" "0") (node 0 "2"))
(property 2 double "local" (default "0" "0") (node 1 "3"))
(graph_attributes 1 (string "name" "outer"))
)"#;

pub(super) const TGF: &str = "1 Noël Ash\n2\nx Third\n#\n1 2 knows well\n2 x\n";

pub(super) const OBJ: &str = "# A square and a tail
mtllib a.mtl
o square
v 0 0 0
v 1 0 0 1 0 0
v 1 2 0.5
v 0 2 0
vt 0 0
f 1/1 2/1 3/1
f -4//1 -2//1 \\
  -1//1 # the other half
v 5 5 5
l 4 5
";

pub(super) const TURTLE: &str = r#"@prefix : <http://example.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:ash a :Tree ; rdfs:label "Frêne"@fr, "Ash"@en ; :height 30 ; :tag "x", "y" ; :near :elm, :elm, [ :height 2.5 ] ."#;

#[test]
fn xgmml_has_lists_groups_and_a_drawing() {
    let import = load("a.xml", XGMML);
    assert_eq!([import.ids(), import.edges(), import.parents()], ["1 g 2", "1-2 2>1", "g||g"]);
    let values = ["label", "score", "aliases", "y", "size", "color"].map(|name| import.node(name));
    assert_eq!(values, ["Noël|Group|B", "1.5||", "a|b||", "20||", "40||", "#ff0000||"]);
    assert_eq!(["thickness", "color", "weight"].map(|name| import.edge(name)), ["3|", "#0000ff|", "|4"]);
    assert!(["selected", "NODE_LABEL", "inner"].iter().all(|name| import.graph.node_table().get(name).is_none()));
    assert_eq!(metadata::of(&import.graph), r#"name="Yeast" organism="yeast""#);
}

#[test]
fn gdf_has_loose_quotes_defaults_and_y_up() {
    let import = load("a.csv", GDF);
    assert_eq!([import.edges(), import.edge("weight")], ["a>b b-a", "2.5|1"]);
    let values = ["label", "x", "y", "size", "color", "zip code"].map(|name| import.node(name));
    assert_eq!(values, ["Noël's, \"first\"|B", "1|-1", "-2|2", "5|6", "#ff0000|#0000ff", "7|01"]);
    load("a.gdf", "nodedef>name,label\na,b,c\n").assert_warns("line 2");
}

#[test]
fn dl_has_half_matrices_and_relations() {
    let import = load("a.dat", DL);
    assert_eq!([import.edges(), import.edge("weight")], ["B b-Noël data-B b data-B b", "1|2.5|-1"]);
    assert_eq!(import.edge("relation"), "likes|likes|helps");
}

#[test]
fn dl_in_each_layout() {
    let layouts = [
        ("n=2 labels embedded data:\na b\na 0 1\nb 0 0", "a b", "a>b"),
        ("n 3 format=uh data: 0 1 0 0 1 0", "1 2 3", "1-2 2-3"),
        ("nr=2, nc=2\nrow labels:\na,b\ncol labels:\nx,y\ndata:\n1 0\n1 1", "a b x y", "a-x b-x b-y"),
        ("nr=1 nc=2 data: 0 1", "1 2 3", "1-3"),
        ("nr=2 nc=1 format=edgelist2 labels embedded\ndata:\na x\nb x 3", "a x b", "a-x b-x"),
        ("n=3 format=nodelist1 labels embedded:\ndata:\na b c\nb", "a b c", "a>b a>c"),
        ("n=3 format=nodelist1b data:\n2 2 3\n0\n1 1", "1 2 3", "1>2 1>3 3>1"),
        ("n=2 nm=2 format=edgearray1 data:\n1 2 0 1\n2 1 1 1", "1 2", "1>2 2>1 2>1"),
        ("n=2 format=el1\nlabels:\nAsh, a tree\nElm tree\ndata:\n1 2", "Ash, a tree Elm tree", "Ash, a tree>Elm tree"),
    ];
    for (text, ids, edges) in layouts {
        let import = load("a", format!("dl {text}"));
        assert_eq!([import.ids(), import.edges()], [ids, edges], "{text}");
    }
    assert_eq!(load("a", "dl n=2 nm=2 format=edgelist1 data:\n1 2 3\n!\n2 1").edge("relation"), "1|2");
    assert!(refusal("a", "dl n=2 data:\n0 1\n1", "").contains("cut short"));
    assert!(refusal("a", "dl n=2 data:\n0 1\n1 0\n1 1", "").starts_with("a:4: there are more values"));
    assert!(refusal("a", "dl n=2 format=el1 data:\na b", "").contains("LABELS EMBEDDED"));
}

#[test]
fn vna_has_a_drawing_that_gephi_turns_over() {
    let import = load("a.txt", VNA);
    let values = ["home town", "y", "size", "color", "label"].map(|name| import.node(name));
    assert_eq!(values, ["New York|Rome", "20|40", "12|8", "#ff0000|#0000ff", "N N|B"]);
    assert_eq!([import.edges(), import.edge("weight"), import.edge("color")], ["Noël>b", "2", "#008000"]);
    let gephis = load("a.vna", "*Node properties\nID x y size color shortlabel\n1 5.0 7.0 10.0 153 A\n");
    assert_eq!((gephis.node("y").as_str(), gephis.graph.node_table().get("color").is_none()), ("-7", true));
}

#[test]
fn tlp_has_ranges_clusters_and_defaults() {
    let import = load("a.txt", TLP);
    assert_eq!([import.ids(), import.edges(), import.edge("cost")], ["0 1 2 7", "0>1 1>7", "1|2.5"]);
    let values = ["label", "y", "color", "cluster"].map(|name| import.node(name));
    assert_eq!(values, ["a \"(b)\"|||", "0|-2|0|0", "#ff0000|#ff0000|#ff0000|#0000ff80", "outer|inner||"]);
    assert_eq!(import.graph.node_table().columns().len(), 5);
}

#[test]
fn tgf_is_told_from_an_edge_list_with_a_comment() {
    let import = load("a.txt", TGF);
    assert_eq!(
        [import.edges(), import.node("label"), import.edge("label")],
        ["1>2 2>x", "Noël Ash||Third", "knows well|"]
    );
    assert_eq!(load("a.txt", "1 2\n2 3\n#\n3 4\n").graph.edge_count(), 3);
}

#[test]
fn obj_keeps_each_side_once() {
    let import = load("a.txt", OBJ);
    assert_eq!(import.edges(), "1-2 2-3 3-1 3-4 4-1 4-5");
    assert_eq!(["y", "z", "color"].map(|name| import.node(name)), ["0|0|-2|-2|-5", "0|0|0.5|0|5", "|#ff0000|||"]);
    assert_eq!(refusal("a.obj", "v 0 0 0\nv 1 1 1\nf 1 2 3\n", ""), "a.obj:3: `3` is not one of the 2 vertices");
}

#[test]
fn rdf_resources_are_nodes_and_literals_are_attributes() {
    let import = load("a.txt", TURTLE);
    assert_eq!([import.node("label"), import.edge("predicate")], ["Ash|Tree|elm|_:1", "type|near|near"]);
    assert_eq!(["type", "height", "tag"].map(|name| import.node(name)), ["Tree|||", "30|||2.5", "x|y|||"]);
    for graph in ["", "<urn:g> "] {
        let import = load("a.txt", format!("<urn:a> <urn:p> _:x {graph}.\n_:x <urn:p> <urn:b> {graph}.\n"));
        assert_eq!(import.edges(), "urn:a>_:1 _:1>urn:b");
    }
    assert!(refusal("a.nt", "<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n", "").starts_with("a.nt:2:"));
}

#[test]
fn tables_that_resemble_these_formats_stay_tables() {
    for text in [
        "dl,n\n1,2\n",
        "DL N\nN X\n",
        "PAR1 PAR2\nPAR2 F2\n",
        "v f\nf g\nv g\n",
        "0 head\ntail 0\n",
        "base top\ntop a\n",
    ] {
        let import = load("a.txt", text);
        assert!(import.report.inputs()[0].1.contains("separated"), "{text}");
    }
}

#[test]
fn rounding_errors_make_no_node_of_xgmml_larger() {
    let nodes =
        r#"<graph><node id="a"><graphics w="40.0006"/></node><node id="b"><graphics w="39.9999"/></node></graph>"#;
    assert_eq!(load("a.xgmml", nodes).node("size"), "40|40");
}
