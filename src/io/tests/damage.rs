//! Damaged and oversized input is refused, and never panics or hangs.

use std::io::Write;

use proptest::prelude::*;

use super::formats::{DOT, GEXF, GML, GRAPHML, JSON, MATRIX, NEWICK, PAJEK};
use super::json_forms::{CX, CX2, GEPHI_LITE, KUMU, VOSVIEWER};
use super::lineages::{GEDCOM, NEXUS, PHYLOXML};
use super::network_programs::{DL, GDF, OBJ, TGF, TLP, TURTLE, VNA, XGMML};
use super::*;
use crate::ErrorKind;
use crate::io::TableKind;
use crate::io::format::Writer;

const FILES: &[(&str, &str)] = &[
    ("a.gexf", GEXF),
    ("a.graphml", GRAPHML),
    ("a.gml", GML),
    ("a.dot", DOT),
    ("a.json", JSON),
    ("a.phyloxml", PHYLOXML),
    ("a.xgmml", XGMML),
    ("a.cx", CX),
    ("a.cx2", CX2),
    ("a.json", GEPHI_LITE),
    ("a.json", VOSVIEWER),
    ("a.json", KUMU),
    ("a.tlp", TLP),
    ("a.nex", NEXUS),
    ("a.ged", GEDCOM),
    ("a.gdf", GDF),
    ("a.dl", DL),
    ("a.vna", VNA),
    ("a.tgf", TGF),
    ("a.obj", OBJ),
    ("a.ttl", TURTLE),
    ("a.paj", PAJEK),
    ("a.nwk", NEWICK),
    ("a.mtx", MATRIX),
    ("a.csv", "Title\n\nsource;target;weight;date\n\"a \"\"é\";b;1,5;13.01.2024 10:00\nb;c;2;\nTotal;;3,5;\n"),
    ("a.csv", ",a,b,c\na,0,1,0\nb,1,0,2\nc,0,0,0\n"),
    ("a.csv", "id,sire,dam,x_confidence,x,timeset\na,,,0.5,1,\"<[1,2]>\"\nb,a,a,1,2,\nc,a,b,,,\n"),
    ("a.csv", "Authors,Title,Year\n\"a; b, J.; c\",t/u,2001\nb;A,t/v,2002\n"),
    ("a.csv", "who,f 1,f 2,w\na,b,c,\"<[1, 2]; [2, 3, 4]>\"\nb,a,NA,\nc,,b,\n"),
    ("a.csv", "_id,name,_start,_end\n0,a,,\n1,b,,\n2,c,,\n,,0,1.0\n,,1,2.0\n"),
    ("a.csv", "who,Va,b,c\na,X,x,\nb,,X,x\nc,1,,X\n"),
    ("a.txt", "a -> b <- c\nd -- a\ne\n"),
    ("a.txt", "FN x\nVR 1\nAU a\n   b\nPY 1\nER\nEF"),
    ("a.txt", "# from to\na b {'w': 1}\nb c d e\nf\n"),
    ("a.json", r#"[{"id": 1, "children": [{"name": "b", "children": []}]}]"#),
    ("a.json", r#"{"nodes": [{"id": "a"}, "b"], "adjacency": [[{"id": "b"}], []], "edges": [[0, 1, 2]]}"#),
];

#[test]
fn a_file_cut_anywhere_is_refused() {
    for (name, text) in &FILES[..13] {
        for end in (0..text.len()).filter(|&end| text.is_char_boundary(end)) {
            let error = attempt(name, &text[..end], "").map(|import| import.ids()).expect_err(&text[..end]);
            assert!(error.kind() == ErrorKind::Input && error.to_string().starts_with(name), "{error}");
        }
    }
    let cut = [
        ("a.nwk", "((a,b),(c"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n"),
        ("a.net", "*Vertices 2\n*Matrix\n0 1\n1"),
        ("a.csv", "source,target\na,\"b c"),
    ];
    cut.iter().for_each(|(name, text)| assert!(refusal(name, text, "").contains("cut short"), "{text}"));
}

#[test]
fn errors_name_the_line() {
    let faults = [
        ("a.gml", "graph [\nnode [ id 1 ]\nedge [ source 1 ]\n]", "a.gml:3: an edge has no `target`"),
        ("a.gexf", "<gexf>\n<graph>\n<node/></graph></gexf>", "a.gexf:3: <node> has no `id`"),
        ("a.dot", "graph {\na --\n}", "a.dot:3: expected a name, not `}`"),
        ("a.json", "{\n\"nodes\": [1 2]}", "a.json:2:13: expected `,` or the closing bracket"),
        ("a.net", "*Vertices 2\n*Arcs\n1 x", "a.net:3: `x` is not the number of a vertex"),
        ("a.mtx", "%%MatrixMarket\n2 2 1\n1 3", "a.mtx:3: `3` is not an index from 1 to 2"),
    ];
    faults.iter().for_each(|(name, text, message)| assert_eq!(refusal(name, text, ""), *message));
}

#[test]
fn limits_refuse_at_once() {
    let many = |word: &str| (0..12_000).map(|number| format!("{word}{number} ")).collect::<String>();
    let oversized = [
        ("a.json", r#"{"children":["#.repeat(20_000)),
        ("a.gml", "graph [ ".repeat(20_000)),
        ("a.graphml", format!("<graphml>{}", "<graph>".repeat(20_000))),
        ("a.dot", format!("graph {}", "{".repeat(20_000))),
        ("a.dot", format!("graph {{ {{{}}} -- {{{}}} }}", many("a"), many("b"))),
        ("a.xgmml", "<graph>".repeat(20_000)),
        ("a.phyloxml", format!("<phyloxml><phylogeny>{}", "<clade>".repeat(20_000))),
        ("a.cx", "[".repeat(20_000)),
        ("a.tlp", format!("(tlp \"2.3\" {}", "(cluster 1 ".repeat(20_000))),
        ("a.tlp", "(tlp \"2.3\" (nodes 0..4000000000))".into()),
        ("a.dl", "dl n=4000000000 data:".into()),
        ("a.net", "*Vertices 4000000000\n".into()),
        ("a.mtx", "%%MatrixMarket\n4000000000 4000000000 0\n".into()),
    ];
    oversized.iter().for_each(|(name, text)| assert!(refusal(name, text, "").contains("limit"), "{name}"));
}

#[test]
fn gzip_that_is_cut_or_grows_without_end_is_refused() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    packed.write_all(format!("<!--{}-->", " ".repeat(1 << 20)).as_bytes()).unwrap();
    let member = packed.finish().unwrap();
    assert!(refusal("a.gexf.gz", &member[..member.len() - 9], "").contains("cut short"));
    assert!(refusal("a.gexf.gz", member.repeat(300), "--format gexf").contains("limit"));
}

#[test]
fn reading_stops_when_cancelled() {
    let progress = Progress::default();
    progress.cancel();
    let error = read_bytes(Path::new("a.gml"), GML.as_bytes(), &ReadOptions::default(), &progress).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

/// Whatever reads must also compute and write.
fn exercise(name: &str, bytes: &[u8], flags: &str) {
    let Ok(Import { graph, .. }) = attempt(name, bytes, flags) else { return };
    let whole = |table: &crate::graph::Table, rows| table.columns().iter().all(|column| column.rows() == rows);
    assert!(whole(graph.node_table(), graph.node_count()) && whole(graph.edge_table(), graph.edge_count()));
    if graph.node_count() < 100 {
        graph.node_attribute_names().iter().for_each(|name| _ = graph.node_attribute(name));
        for extension in ["gexf", "gml", "cx2", "csv"] {
            Writer::of_extension(extension)
                .unwrap()
                .encode(&graph.at_time(2.0), TableKind::Nodes, &mut std::io::sink())
                .unwrap();
        }
    }
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn mutated_files_never_panic(seed: u64) {
        const MARKS: &str = "\"'<>[]{}(),;:=\\/#%*&@-+. \t\n\r\0é€019eE";
        const FLAGS: [&str; 16] = [
            "--shape matrix", "--shape lists", "--shape edges", "--shape nodes", "--header yes", "--skip-lines 2",
            "--link-within 1", "--link-within 2 --group-by 1", "--tree-from 1,2", "--tree-from 1", "--split-cells 2",
            "--source 1 --target 2,3", "--two-mode", "--merge-ids", "--merge-edges sum", "--merge-edges max --two-mode",
        ];
        let mut random = fastrand::Rng::with_seed(seed);
        let (name, mut bytes) = match FILES.get(random.usize(..FILES.len() + 3)) {
            Some((name, text)) => (*name, text.as_bytes().to_vec()),
            None if random.u8(..3) == 0 => ("a.parquet", super::parquet::TYPES.to_vec()),
            None if random.bool() => ("a.zip", archives::zipped(&[("a.dot", DOT), ("b.gdf", GDF)])),
            None => ("a.xlsx", workbook::workbook(&[("a", "source,target\n1,@2")])),
        };
        for _ in 0..random.usize(1..6) {
            let start = random.usize(..=bytes.len());
            let end = bytes.len().min(start + random.usize(..12));
            match random.u8(..9) {
                0 => bytes.truncate(start),
                1 => bytes.insert(start, random.u8(..)),
                2 | 3 => _ = bytes.drain(start..end),
                4 => _ = bytes.splice(start..start, bytes[start..end].to_vec()),
                _ => _ = bytes.splice(start..end.min(start + 1), random.choice(MARKS.chars().collect::<Vec<_>>()).unwrap().to_string().into_bytes()),
            }
        }
        exercise(name, &bytes, FLAGS.get(random.usize(..32)).unwrap_or(&""));
    }
}
