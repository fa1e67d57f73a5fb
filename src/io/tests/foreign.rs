//! What cannot be read is named, and is never taken for a table.

use super::archives::zipped;
use super::*;

#[test]
fn projects_name_the_export_that_works() {
    let gephi = zipped(&[("Project_xml", "<projectFile/>"), ("Workspace_1_xml", "")]);
    let session = zipped(&[("CytoscapeSession-2024/networks/1-a.xgmml", "<graph/>")]);
    for name in ["a.gephi", "a.zip"] {
        assert!(refusal(name, &gephi, "").ends_with("File > Export > Graph file and save it as GEXF"));
    }
    for name in ["a.cys", "a"] {
        assert!(refusal(name, &session, "").contains("a Cytoscape session"));
    }
    assert!(refusal("a.gephi", b"PK\x03\x04cut", "").contains("a Gephi project"));
}

#[test]
fn other_formats_are_named() {
    let files: [(&[u8], &str); 16] = [
        (b"%PDF-1.4\n1 0 obj\n", "PDF"),
        (b"SQLite format 3\0", "SQLite"),
        (b"BZh91AY&SY\x01", "bzip2"),
        (b"\x80\x04\x95\x10", "pickle"),
        (b"% Encoding: UTF-8\n@Article{key,\n  author = {A and B},\n}\n", "BibTeX"),
        (b"TY  - JOUR\nAU  - Ash\nAU  - Birch\nER  - \n", "RIS"),
        (b">seq1 human\nACGTACGTACGT\n", "FASTA"),
        (b"ply\nformat ascii 1.0\n", "PLY"),
        (b"c a colouring\np edge 2 1\ne 1 2\n", "DIMACS"),
        (b"flowchart LR\n  a --> b\n", "Mermaid"),
        (b"CREATE (a:Person)-[:KNOWS]->(b)\n", "Cypher"),
        (b"nodes:\n  - id: a\n", "YAML"),
        (b"VERSION=1.0\nN=2 L=1\nI=0\nI=1\nJ=0 S=0 E=1\n", "HTK"),
        (b"<?xml version=\"1.0\"?>\n<!-- <b> --><rdf:RDF></rdf:RDF>", "RDF/XML"),
        (b"<gxl><graph><node id=\"a\"/></graph></gxl>", "GXL"),
        (&zipped(&[("word/document.xml", "")]), "Word"),
    ];
    for (content, name) in files {
        let message = refusal("a.txt", content, "");
        assert!(message.contains(name) && message.contains("cannot be read; "), "{message}");
    }
}

#[test]
fn a_flag_makes_it_a_table_all_the_same() {
    let text = "graph LR\nLR b\n";
    assert!(refusal("a.txt", text, "").ends_with("use --format csv"));
    assert_eq!(attempt("a.txt", text, "--format csv --header no").unwrap().graph.edge_count(), 2);
}
