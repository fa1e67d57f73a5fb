//! Zip archives of graphs and of tables.

use std::io::{Cursor, Write};

use super::*;

const EDGES: &str = "source,target\na,b\n";
const NODES: &str = "id,age\nb,30\na,40\nc,50\n";

pub(super) fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn the_graph_is_found_among_its_notes() {
    let files = [
        ("set/about.txt", "Made in 1977, by hand.\n"),
        ("__MACOSX/set/._a.dot", "\0"),
        ("set/a.dot", "graph { a -- b }"),
        ("set/a.png", ""),
    ];
    let import = load("a.dat", zipped(&files));
    assert_eq!((import.edges().as_str(), import.report.warnings().len()), ("a-b", 0));
    assert_eq!(load("a.zip", zipped(&[("data.xml", network_programs::XGMML)])).graph.edge_count(), 2);
}

#[test]
fn an_edge_table_and_a_node_table_are_joined() {
    let two = [("README.txt", "See the paper"), ("ties.csv", EDGES), ("people.csv", NODES)];
    let three = [("edges.csv", EDGES), ("nodes.csv", NODES), ("codes.csv", "code,meaning\n1,yes\n")];
    for files in [two, three] {
        let import = load("a.zip", zipped(&files));
        assert_eq!([import.edges(), import.node("age")], ["a-b", "30|40|50"]);
    }
    let import = load("a.zip", zipped(&[("edges.parquet", super::parquet::edges()), ("nodes.csv", NODES.into())]));
    assert_eq!([import.edges(), import.node("age")], ["a-b b-c", "30|40|50"]);
}

#[test]
fn a_flag_chooses_the_file_or_a_part_of_the_only_one() {
    let two = zipped(&[("one.nwk", "(a)b;"), ("more/two.nwk", "(c)d;")]);
    load("a.zip", &two).assert_warns("`more/two.nwk`");
    for flag in ["--sheet two", "--sheet two.nwk", "--sheet 2"] {
        assert_eq!(attempt("a.zip", &two, flag).unwrap().edges(), "d>c");
    }
    assert_eq!(attempt("a.zip", zipped(&[("one.nwk", "(a)b;(c)d;")]), "--sheet 2").unwrap().edges(), "d>c");
}

#[test]
fn faults_name_the_file_inside() {
    let message = refusal("a.zip", zipped(&[("in/a.dot", "graph {\na --\n}")]), "");
    assert_eq!(message.replace('\\', "/"), "a.zip/in/a.dot:3: expected a name, not `}`");
    assert!(refusal("a.zip", zipped(&[("a.png", ""), ("b.png", "")]), "").contains("no graph and no table"));
    assert!(refusal("a.zip", zipped(&[("b.zip", zipped(&[("a.csv", EDGES)]))]), "").contains("within an archive"));
    let whole = zipped(&[("a.csv", EDGES)]);
    assert!(refusal("a.zip", &whole[..whole.len() - 30], "").contains("cut short"));
}

#[test]
fn an_archive_is_held_to_the_sizes_that_it_states() {
    let with_size = |size: u32| {
        let mut bytes = zipped(&[("a.csv", EDGES.repeat(100))]);
        let entry = memchr::memmem::find(&bytes, b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        refusal("a.zip", bytes, "")
    };
    assert!(with_size(1 << 30).contains("limit"));
    assert!(with_size(20).contains("larger than"), "{}", with_size(20));
}
