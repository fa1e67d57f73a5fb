//! A random graph, spelled here in each format that is only read, reads back the same.

use ::parquet::data_type::ByteArray;
use proptest::prelude::*;
use serde_json::json;

use super::*;

/// Labels, and edges with weights. No two edges have the same ends, and each runs to a later node.
struct Sketch {
    labels: Vec<String>,
    edges: Vec<(usize, usize, u8)>,
}

impl Sketch {
    fn random(seed: u64) -> Self {
        const PIECES: [&str; 10] = [" a", "é", "下", "'s", "(", ";", "&", "<", "%", "="];
        let mut random = fastrand::Rng::with_seed(seed);
        let count = random.usize(2..9);
        let labels = (0..count).map(|node| format!("n{}{node}", PIECES[random.usize(..PIECES.len())])).collect();
        let pairs = (0..count).flat_map(|source| (source + 1..count).map(move |target| (source, target)));
        let edges = pairs.map(|(source, target)| (source, target, if target == 1 { 1 } else { random.u8(..3) }));
        Self { labels, edges: edges.filter(|edge| edge.2 > 0).collect() }
    }

    /// `node` with `$i` and `$l` filled in, for each node; `$i` counts from 1.
    fn nodes(&self, node: &str) -> String {
        let escaped = |label: &str| {
            if node.contains("/>") { label.replace('&', "&amp;").replace('<', "&lt;") } else { label.into() }
        };
        (1..)
            .zip(&self.labels)
            .map(|(id, label): (u8, _)| node.replace("$i", &id.to_string()).replace("$l", &escaped(label)))
            .collect()
    }

    /// `edge` with `$e`, `$s`, `$t` and `$w` filled in, for each edge.
    fn edges(&self, edge: &str) -> String {
        let filled = |(at, &(source, target, weight)): (usize, &(usize, usize, u8))| {
            let values = [("$e", at), ("$s", source + 1), ("$t", target + 1), ("$w", weight.into())];
            values.iter().fold(edge.to_owned(), |text, (mark, value)| text.replace(mark, &value.to_string()))
        };
        self.edges.iter().enumerate().map(filled).collect()
    }

    fn texts(&self) -> [String; 12] {
        let (n, e, count) = (|node| self.nodes(node), |edge| self.edges(edge), self.labels.len());
        [
            format!(
                "<graph>{}{}</graph>",
                n(r#"<node id="$i" label="$l"/>"#),
                e(r#"<edge source="$s" target="$t" weight="$w"/>"#)
            ),
            format!("nodedef>name,label\n{}edgedef>node1,node2,weight\n{}", n("$i,'$l'\n"), e("$s,$t,$w\n")),
            format!("dl n={count} format=edgelist1\nlabels:\n{}data:\n{}", n("\"$l\"\n"), e("$s $t $w\n")),
            format!("*node data\nID label\n{}*tie data\nfrom to strength\n{}", n("$i \"$l\"\n"), e("$s $t $w\n")),
            format!(
                r#"(tlp "2.3" (nodes 1..{count}) {} (property 0 string "viewLabel" {}))"#,
                e("(edge $e $s $t)"),
                n(r#"(node $i "$l")"#)
            ),
            format!("{}#\n{}", n("$i $l\n"), e("$s $t\n")),
            format!("{}{}", n("<urn:$i> <urn:x/label> \"$l\" .\n"), e("<urn:$s> <urn:p> <urn:$t> .\n")),
            format!(
                "0 HEAD\n{}{}0 TRLR\n",
                n("0 @$i@ INDI\n1 NAME $l\n"),
                e("0 @F$e@ FAM\n1 HUSB @$s@\n1 CHIL @$t@\n")
            ),
            format!(
                r#"[{{"nodes": [{}]}}, {{"edges": [{}]}}]"#,
                n(r#"{"@id": $i, "n": "$l"},"#),
                e(r#"{"@id": $e, "s": $s, "t": $t},"#)
            ),
            format!(
                r#"{{"network": {{"items": [{}], "links": [{}]}}}}"#,
                n(r#"{"id": $i, "label": "$l"},"#),
                e(r#"{"source_id": $s, "target_id": $t, "strength": $w},"#)
            ),
            format!(
                r#"{{"elements": [{}], "connections": [{}]}}"#,
                n(r#"{"id": $i, "label": "$l"},"#),
                e(r#"{"from": $s, "to": $t, "weight": $w},"#)
            ),
            format!(
                r#"{{"graphDataset": {{"nodeData": {{{}}}, "fullGraph": {{"nodes": [{}], "edges": [{}]}}}}}}"#,
                n(r#""$i": {"label": "$l"},"#),
                n(r#"{"key": "$i"},"#),
                e(r#"{"source": "$s", "target": "$t"},"#)
            ),
        ]
    }

    fn parquet(&self) -> Vec<u8> {
        let column = |end: fn(&(usize, usize, u8)) -> usize| {
            self.edges.iter().map(|edge| ByteArray::from(&*self.labels[end(edge)])).collect()
        };
        super::parquet::file(super::parquet::ENDS, &[column(|edge| edge.0), column(|edge| edge.1)])
    }

    #[track_caller]
    fn assert_edges_of(&self, graph: &Graph, what: &str) {
        let read: Vec<_> =
            graph.all_ends().map(|(source, target)| [graph.label(source), graph.label(target)]).collect();
        let own: Vec<_> =
            self.edges.iter().map(|edge| [edge.0, edge.1].map(|node| self.labels[node].clone())).collect();
        assert_eq!(json!(read), json!(own), "{what}");
        if let Ok(weights) = graph.edge_attribute("weight") {
            assert!(
                self.edges.iter().enumerate().all(|(at, edge)| weights.number(at) == Some(edge.2.into())),
                "{what}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_graph_is_read_back(seed: u64) {
        let sketch = Sketch::random(seed);
        for text in sketch.texts() {
            for graph in [load("data", &text).graph, load("data", archives::zipped(&[("data", &text)])).graph] {
                prop_assert_eq!(graph.node_count(), sketch.labels.len(), "{}", text);
                sketch.assert_edges_of(&graph, &text);
            }
        }
        sketch.assert_edges_of(&load("data", sketch.parquet()).graph, "Parquet");
        let mesh = load("data", sketch.nodes("v $i 0 0\n") + &sketch.edges("l $s $t\n"));
        prop_assert_eq!(mesh.edges() + " ", sketch.edges("$s-$t "));
    }

    #[test]
    fn any_tree_is_read_back(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        // Joins random subtrees, as Newick and as phyloXML, until one is left.
        let leaf = |name: usize| [format!("t{name}:1"), format!("<clade branch_length=\"1\"><name>t{name}</name></clade>")];
        let mut trees: Vec<_> = (0..random.usize(2..12)).map(leaf).collect();
        while trees.len() > 1 {
            random.shuffle(&mut trees);
            let (parts, length) = (trees.split_off(random.usize(..trees.len() - 1)), random.f64());
            let all = |form: usize| parts.iter().map(|part| &*part[form]).collect::<Vec<_>>();
            trees.push([format!("({}):{length}", all(0).join(",")), format!("<clade branch_length=\"{length}\">{}</clade>", all(1).concat())]);
        }
        let [newick, clades] = &trees[0];
        let expected = load("a.nwk", format!("{newick};"));
        for text in [format!("#NEXUS begin trees; tree t = {newick}; end;"), format!("<phyloxml><phylogeny>{clades}</phylogeny></phyloxml>")] {
            let import = load("data", text);
            prop_assert_eq!([import.edges(), import.edge("branch_length")], [expected.edges(), expected.edge("branch_length")]);
        }
    }
}
