//! Formats that cannot be read. Each is named, with the way to a file that can, and so is never taken for a table.

use super::sniff::Head;
use crate::Error;

const SAVE_TABLE: &str = "save its table as CSV or Parquet";
const UNPACK: &str = "unpack it first; only zip and gzip are read as they are";
const SAVE_WITH_NETWORKX: &str = "load it in Python, and save it with networkx's write_graphml or pandas's to_csv";
const SAVE_WITH_R: &str = "load it in R, and save it with igraph's write_graph(format = \"graphml\") or write.csv";
const SAVE_REFERENCES: &str = "export the references as CSV or tab-delimited text";
const INFER_TREE: &str = "infer a tree from it first, as with IQ-TREE, and open that";
const SAVE_MESH: &str = "export it as OBJ from Blender or MeshLab";
const NOT_DATA: &str = "open the data that it was made from";
const LIST_EDGES: &str = "list its edges in a table of `source` and `target`";
const GEPHI: [&str; 2] = ["a Gephi project", "in Gephi, choose File > Export > Graph file and save it as GEXF"];
const CYTOSCAPE: [&str; 2] =
    ["a Cytoscape session", "in Cytoscape, choose File > Export > Network to File and save it as CX2, CX or XGMML"];

/// By the bytes at an offset.
const BINARY: [(usize, &[u8], [&str; 2]); 25] = [
    (0, b"%PDF-", ["a PDF document", NOT_DATA]),
    (0, b"\x89PNG", ["a picture", NOT_DATA]),
    (0, b"\xff\xd8\xff", ["a picture", NOT_DATA]),
    (0, b"GIF89a", ["a picture", NOT_DATA]),
    (0, b"SQLite format 3\0", ["an SQLite database", SAVE_TABLE]),
    (4, b"Standard Jet DB", ["an Access database", SAVE_TABLE]),
    (4, b"Standard ACE DB", ["an Access database", SAVE_TABLE]),
    (0, b"\x89HDF", ["an HDF5 file", SAVE_TABLE]),
    (0, b"ARROW1\0", ["an Arrow or Feather file", SAVE_TABLE]),
    (0, b"Obj\x01", ["an Avro file", SAVE_TABLE]),
    (0, b"$FL2@", ["an SPSS file", SAVE_TABLE]),
    (0, b"<stata_dta>", ["a Stata file", SAVE_TABLE]),
    (0, b"MATLAB 5.0 MAT", ["a MATLAB file", "save its matrix with writematrix, or with SciPy's mmwrite"]),
    (0, b"\x93NUMPY", ["a NumPy array", "save it with numpy.savetxt"]),
    (0, b"\x80\x04\x95", ["a Python pickle", SAVE_WITH_NETWORKX]),
    (0, b"\x80\x05\x95", ["a Python pickle", SAVE_WITH_NETWORKX]),
    (0, b"X\n\0\0\0", ["R data", SAVE_WITH_R]),
    (4, b"\nX\n\0\0\0", ["R data", SAVE_WITH_R]),
    (0, b"\xe2\x9b\xbe gt", ["a graph-tool file", "in graph-tool, save it under a name that ends in .graphml"]),
    (4, b"1AY&SY", ["a bzip2 archive", UNPACK]),
    (0, b"\xfd7zXZ\0", ["an xz archive", UNPACK]),
    (0, b"\x28\xb5\x2f\xfd", ["a Zstandard archive", UNPACK]),
    (0, b"7z\xbc\xaf", ["a 7-Zip archive", UNPACK]),
    (0, b"Rar!\x1a", ["a RAR archive", UNPACK]),
    (256, b"\0ustar", ["a tar archive", UNPACK]),
];

/// Files that nothing in their first bytes gives away.
const EXTENSIONS: [(&[&str], [&str; 2]); 7] = [
    (&["gephi"], GEPHI),
    (&["cys"], CYTOSCAPE),
    (&["##h", "##d"], ["a UCINET data set", "in UCINET, choose Data > Export > DL"]),
    (&["tlpb", "tlpbz"], ["a binary Tulip file", "in Tulip, export it as TLP"]),
    (&["pkl", "pickle", "gpickle"], ["a Python pickle", SAVE_WITH_NETWORKX]),
    (&["shp"], ["a shapefile", "export its table as CSV from QGIS"]),
    (&["g6", "s6"], ["a graph6 file", SAVE_WITH_NETWORKX]),
];

/// By the start of a member's name.
const ARCHIVES: [(&str, [&str; 2]); 6] = [
    ("Project_xml", GEPHI),
    ("CytoscapeSession", CYTOSCAPE),
    ("word/document", ["a Word document", "paste its table into a spreadsheet, and save that"]),
    ("ppt/presentation", ["a PowerPoint presentation", NOT_DATA]),
    ("Index/Document.iwa", ["a Numbers, Pages or Keynote document", "choose File > Export To > Excel or CSV"]),
    ("visio/document", ["a Visio drawing", LIST_EDGES]),
];

/// By the root element.
const XML: [(&str, [&str; 2]); 10] = [
    ("rdf", ["RDF/XML", "convert it to Turtle, as with Protégé or rdflib's rdfpipe"]),
    ("nexml", ["NeXML", "save it as NEXUS or Newick, as with Mesquite or DendroPy"]),
    ("sbml", ["an SBML model", "import it into Cytoscape, and export the network as CX2"]),
    ("pathway", ["a KGML or GPML pathway", "import it into Cytoscape, and export the network as CX2"]),
    ("gxl", ["GXL", "convert it with Graphviz's gxl2gv"]),
    ("osm", ["OpenStreetMap data", "load it with OSMnx's graph_from_xml, and save it with save_graphml"]),
    ("svg", ["a picture", NOT_DATA]),
    ("mxfile", ["a draw.io diagram", LIST_EDGES]),
    ("workbook", ["an Excel 2003 XML workbook", "in Excel, save it as .xlsx"]),
    ("database", ["a Gramps or other database", "export it as GEDCOM or CSV"]),
];

fn refusal([what, remedy]: [&str; 2]) -> Error {
    Error::input(format!("this is {what}, which cannot be read; {remedy}"))
}

pub(super) fn of_bytes(head: &[u8]) -> Option<Error> {
    let known =
        BINARY.iter().find(|(offset, magic, _)| head.get(*offset..).is_some_and(|rest| rest.starts_with(magic)));
    known.map(|known| refusal(known.2))
}

pub(super) fn of_extension(extension: &str) -> Option<Error> {
    EXTENSIONS.iter().find(|known| known.0.contains(&extension)).map(|known| refusal(known.1))
}

pub(super) fn of_member(name: &str) -> Option<Error> {
    ARCHIVES.iter().find(|known| name.starts_with(known.0)).map(|known| refusal(known.1))
}

pub(super) fn of_xml(root: &str) -> Option<Error> {
    XML.iter().find(|known| known.0 == root).map(|known| refusal(known.1))
}

/// For a text that would otherwise be read as a table.
pub(super) fn of_text(head: &Head) -> Option<Error> {
    let lines: Vec<&str> = head.body.lines().map(str::trim).filter(|line| !line.is_empty()).take(200).collect();
    let (first, second) = (*lines.first()?, lines.get(1).copied().unwrap_or_default());
    let opens = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    let has = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let is_entry = |line: &&str| {
        line.split_once('{')
            .is_some_and(|(kind, _)| kind.starts_with('@') && kind[1..].trim().chars().all(char::is_alphabetic))
    };
    let is_sequence =
        |line: &str| line.len() >= 10 && line.bytes().all(|byte| byte.is_ascii_alphabetic() || b"-*?".contains(&byte));
    let words: Vec<&str> = first.split_whitespace().collect();
    let known = match first {
        _ if lines.iter().find(|line| !line.starts_with('%')).is_some_and(is_entry) || has("@article{") => {
            ["BibTeX", SAVE_REFERENCES]
        }
        _ if has("ty  - ") && lines.iter().filter(|line| line.get(2..5) == Some("  -")).count() > 2 => {
            ["RIS", SAVE_REFERENCES]
        }
        _ if opens(&["pmid- "]) => ["PubMed's text", SAVE_REFERENCES],
        _ if opens(&[">"]) && is_sequence(second) => ["FASTA", INFER_TREE],
        _ if opens(&["clustal "]) || head.text.starts_with("# stockholm") => ["an alignment", INFER_TREE],
        "ply" if second.starts_with("format ") => ["a PLY mesh", SAVE_MESH],
        "off" | "coff" if second.split_whitespace().count() == 3 => ["an OFF mesh", SAVE_MESH],
        _ if opens(&["solid"]) && second.starts_with("facet normal") => ["an STL mesh", SAVE_MESH],
        "leda.graph" => ["a LEDA graph", SAVE_WITH_NETWORKX],
        _ if opens(&[">>graph6<<", ">>sparse6<<"]) => ["a graph6 file", SAVE_WITH_NETWORKX],
        _ if lines.iter().find(|line| !line.starts_with('c')).is_some_and(|line| is_dimacs_problem(line)) => {
            ["a DIMACS graph", "keep only the lines of its edges, without their first letter"]
        }
        _ if matches!(words[..], ["graph" | "flowchart", "td" | "tb" | "bt" | "lr" | "rl" | "td;" | "lr;", ..]) => {
            ["a Mermaid diagram", LIST_EDGES]
        }
        _ if opens(&["@startuml"]) => ["a PlantUML diagram", LIST_EDGES],
        _ if opens(&["format-version:"]) => ["an OBO ontology", "convert it to Turtle, as with ROBOT or Protégé"],
        _ if opens(&["create (", "merge (", "match ("]) => {
            ["Cypher", "run it in Neo4j, and export with apoc.export.graphml.all"]
        }
        _ if (opens(&["--", "create table", "begin transaction", "pragma ", "drop table"]) && has("create table "))
            || opens(&["insert into "]) =>
        {
            ["SQL", "run it in a database, and export the tables as CSV"]
        }
        _ if ["nodes:", "edges:", "links:"].iter().any(|key| lines.contains(key)) && has("- ") => {
            ["YAML", "convert it to JSON, as with `yq -o json`"]
        }
        _ if has("j=") && has("i=") && lines.iter().any(|line| line.contains("s=") && line.contains("e=")) => {
            ["an HTK lattice", LIST_EDGES]
        }
        _ if opens(&["begin:vcard"]) => ["a list of vCards", "export the contacts as CSV"],
        _ if opens(&["{\\rtf"]) => ["rich text", "save it as plain text"],
        _ if opens(&["%!ps", "\\documentclass", "\\begin{"]) => ["a PostScript or LaTeX document", NOT_DATA],
        _ => return None,
    };
    Some(Error::input(format!("{}. If it is a table after all, use --format csv", refusal(known))))
}

fn is_dimacs_problem(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    matches!(words[..], ["p", "edge" | "col" | "sp" | "max" | "min", nodes, edges] if [nodes, edges].iter().all(|count| count.parse::<u64>().is_ok()))
}
