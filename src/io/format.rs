//! Every file format, with how it is recognised, read and written. A new one needs a variant and an entry here.

use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::decode::Decoder;
use super::draft::Draft;
use super::formats::{
    cx, dl, dot, gdf, gedcom, gexf, gml, graphml, json, matrix_market, newick, nexus, obj, pajek, phyloxml, rdf, sif,
    tgf, tlp, vna, xgmml,
};
use super::sniff::{Clue, Head};
use super::table::{self, Grid};
use super::{Choice, Choices, write};
use crate::Result;
use crate::graph::Graph;

/// A file format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// GEXF 1.1 to 1.3
    Gexf,
    /// GraphML
    Graphml,
    /// GML
    Gml,
    /// Pajek .net and .paj
    Pajek,
    /// Graphviz DOT
    Dot,
    /// Matrix Market
    Mtx,
    /// Newick trees
    Newick,
    /// JSON, or one JSON record a line
    Json,
    /// Cytoscape's simple interaction format
    Sif,
    /// Delimited text
    Csv,
    /// Excel and OpenDocument workbooks
    Xlsx,
    /// NEXUS trees
    Nexus,
    /// phyloXML trees
    Phyloxml,
    /// GEDCOM family trees
    Gedcom,
    /// Cytoscape's XGMML
    Xgmml,
    /// Cytoscape's CX and CX2
    Cx,
    /// GUESS's GDF
    Gdf,
    /// UCINET DL
    Dl,
    /// NetDraw's VNA
    Vna,
    /// Tulip's TLP
    Tlp,
    /// Trivial Graph Format
    Tgf,
    /// Wavefront OBJ meshes
    Obj,
    /// RDF as N-Triples, N-Quads, Turtle or TriG
    Rdf,
    /// Parquet tables
    Parquet,
    /// A zip archive of a graph, or of tables
    Zip,
}

pub(super) struct FormatEntry {
    pub format: Format,
    /// What `--format` and a scene call it.
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// What a report calls it.
    pub title: &'static str,
    pub help: &'static str,
    pub extensions: &'static [&'static str],
    pub clue: Clue,
    /// Whether a text with no clue to any format is read as this one when its extension says so.
    pub trusts_name: fn(&Head) -> bool,
    pub reader: Reader,
    /// Whether `--id`, `--source` and `--target` choose in a graph, as they do in a table.
    pub takes_id_flag: bool,
    /// Each extension that can be written, and how.
    pub writers: &'static [(&'static str, Writer)],
}

/// A graph goes into the draft. A table is handed back, since what it is depends on the other inputs.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    /// A graph from text as it comes.
    Stream(fn(&mut Decoder, &mut Draft) -> Result<()>),
    /// A graph from the whole text.
    Text(fn(&str, &mut Draft) -> Result<()>),
    /// Either from the whole text.
    GraphOrTable(fn(&str, &mut Draft) -> Result<Option<Grid>>),
    /// Tables from bytes that are not text.
    Tables(fn(&[u8], &mut Draft) -> Result<Vec<Grid>>),
    /// Other files, each of which is read in its own format.
    Archive,
}

#[derive(Clone, Copy)]
pub(super) enum Writer {
    Graph(fn(&Graph, &mut dyn Write) -> std::io::Result<()>),
    /// The same, of a graph that must be a tree.
    Tree(fn(&Graph, &mut dyn Write) -> std::io::Result<()>),
    /// The nodes or the edges, with this delimiter.
    Table(char),
}

/// In the order of the variants.
pub(super) const FORMATS: &[FormatEntry] = &[
    FormatEntry {
        format: Format::Gexf,
        name: "gexf",
        aliases: &[],
        title: "GEXF",
        help: "GEXF 1.1 to 1.3",
        extensions: &["gexf"],
        clue: Clue::XmlElement("gexf"),
        trusts_name: unless_plain_table,
        reader: Reader::Stream(gexf::read),
        takes_id_flag: false,
        writers: &[("gexf", Writer::Graph(write::gexf::write))],
    },
    FormatEntry {
        format: Format::Graphml,
        name: "graphml",
        aliases: &[],
        title: "GraphML",
        help: "GraphML",
        extensions: &["graphml", "graphmlz"],
        clue: Clue::XmlElement("graphml"),
        trusts_name: unless_plain_table,
        reader: Reader::Stream(graphml::read),
        takes_id_flag: false,
        writers: &[("graphml", Writer::Graph(write::graphml::write))],
    },
    FormatEntry {
        format: Format::Gml,
        name: "gml",
        aliases: &[],
        title: "GML",
        help: "GML",
        extensions: &["gml"],
        clue: Clue::Brackets(gml::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(gml::read),
        takes_id_flag: false,
        writers: &[("gml", Writer::Graph(write::gml::write))],
    },
    FormatEntry {
        format: Format::Pajek,
        name: "pajek",
        aliases: &[],
        title: "Pajek",
        help: "Pajek .net and .paj",
        extensions: &["net", "paj", "pajek"],
        clue: Clue::Keyword(pajek::sniff),
        trusts_name: |head| head.has_line_starting("*") && !head.is_plain_table(),
        reader: Reader::Text(pajek::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Dot,
        name: "dot",
        aliases: &[],
        title: "DOT",
        help: "Graphviz DOT",
        extensions: &["dot", "gv"],
        clue: Clue::Keyword(dot::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(dot::read),
        takes_id_flag: false,
        writers: &[("dot", Writer::Graph(write::dot::write)), ("gv", Writer::Graph(write::dot::write))],
    },
    FormatEntry {
        format: Format::Mtx,
        name: "mtx",
        aliases: &[],
        title: "Matrix Market",
        help: "Matrix Market",
        extensions: &["mtx", "mm"],
        clue: Clue::Opening(matrix_market::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(matrix_market::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Newick,
        name: "newick",
        aliases: &[],
        title: "Newick",
        help: "Newick trees",
        extensions: &["nwk", "newick", "tree", "tre", "dnd", "nh", "nhx", "treefile"],
        clue: Clue::Brackets(newick::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(newick::read),
        takes_id_flag: false,
        writers: &[
            ("nwk", Writer::Tree(write::newick::write)),
            ("newick", Writer::Tree(write::newick::write)),
            ("tre", Writer::Tree(write::newick::write)),
            ("tree", Writer::Tree(write::newick::write)),
            ("nhx", Writer::Tree(write::newick::write_nhx)),
        ],
    },
    FormatEntry {
        format: Format::Json,
        name: "json",
        aliases: &[],
        title: "JSON",
        help: "JSON, or one JSON record a line",
        extensions: &["json", "cyjs", "jsonl", "ndjson", "nx.json"],
        clue: Clue::Opening(json::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::GraphOrTable(json::read),
        takes_id_flag: true,
        writers: &[
            ("json", Writer::Graph(write::json::write)),
            ("nx.json", Writer::Graph(write::json::write_for_networkx)),
        ],
    },
    FormatEntry {
        format: Format::Sif,
        name: "sif",
        aliases: &[],
        title: "SIF",
        help: "Cytoscape's simple interaction format",
        extensions: &["sif"],
        clue: Clue::None,
        trusts_name: |_| true,
        reader: Reader::Text(sif::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Csv,
        name: "csv",
        aliases: &["tsv", "table"],
        title: "table",
        help: "Delimited text",
        extensions: &["csv", "tsv", "tab", "txt", "dat", "edges", "edgelist", "adjlist", "ncol"],
        clue: Clue::None,
        trusts_name: unless_plain_table,
        reader: Reader::GraphOrTable(|text, draft| table::split(text, draft).map(Some)),
        takes_id_flag: false,
        writers: &[("csv", Writer::Table(',')), ("tsv", Writer::Table('\t'))],
    },
    FormatEntry {
        format: Format::Xlsx,
        name: "xlsx",
        aliases: &[],
        title: "workbook",
        help: "Excel and OpenDocument workbooks",
        extensions: &["xlsx", "xlsm", "xlsb", "xls", "ods"],
        clue: Clue::Magic(&[b"PK\x03\x04", b"\xd0\xcf\x11\xe0"]),
        trusts_name: |_| false,
        reader: Reader::Tables(table::read_workbook),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Nexus,
        name: "nexus",
        aliases: &[],
        title: "NEXUS",
        help: "NEXUS trees",
        extensions: &["nex", "nexus", "nxs", "trees"],
        clue: Clue::Signature(nexus::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(nexus::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Phyloxml,
        name: "phyloxml",
        aliases: &[],
        title: "phyloXML",
        help: "phyloXML trees",
        extensions: &["phyloxml"],
        clue: Clue::XmlElement("phyloxml"),
        trusts_name: unless_plain_table,
        reader: Reader::Stream(phyloxml::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Gedcom,
        name: "gedcom",
        aliases: &["ged"],
        title: "GEDCOM",
        help: "GEDCOM family trees",
        extensions: &["ged", "gedcom"],
        clue: Clue::Signature(gedcom::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(gedcom::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Xgmml,
        name: "xgmml",
        aliases: &[],
        title: "XGMML",
        help: "Cytoscape's XGMML",
        extensions: &["xgmml"],
        clue: Clue::XmlElement("graph"),
        trusts_name: unless_plain_table,
        reader: Reader::Stream(xgmml::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Cx,
        name: "cx",
        aliases: &["cx2"],
        title: "CX",
        help: "Cytoscape's CX and CX2",
        extensions: &["cx", "cx2"],
        clue: Clue::Signature(cx::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(cx::read),
        takes_id_flag: false,
        writers: &[("cx2", Writer::Graph(write::cx2::write))],
    },
    FormatEntry {
        format: Format::Gdf,
        name: "gdf",
        aliases: &[],
        title: "GDF",
        help: "GUESS's GDF",
        extensions: &["gdf"],
        clue: Clue::Signature(gdf::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(gdf::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Dl,
        name: "dl",
        aliases: &["ucinet"],
        title: "UCINET DL",
        help: "UCINET DL",
        extensions: &["dl"],
        clue: Clue::Signature(dl::sniff),
        trusts_name: |head| head.first_word().0 == "dl",
        reader: Reader::Text(dl::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Vna,
        name: "vna",
        aliases: &[],
        title: "VNA",
        help: "NetDraw's VNA",
        extensions: &["vna"],
        clue: Clue::Signature(vna::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(vna::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Tlp,
        name: "tlp",
        aliases: &[],
        title: "TLP",
        help: "Tulip's TLP",
        extensions: &["tlp", "tlpz"],
        clue: Clue::Signature(tlp::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(tlp::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Tgf,
        name: "tgf",
        aliases: &[],
        title: "TGF",
        help: "Trivial Graph Format",
        extensions: &["tgf"],
        clue: Clue::Pattern(tgf::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(tgf::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Obj,
        name: "obj",
        aliases: &[],
        title: "OBJ",
        help: "Wavefront OBJ meshes",
        extensions: &["obj"],
        clue: Clue::Signature(obj::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Text(obj::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Rdf,
        name: "rdf",
        aliases: &["ntriples", "nt", "turtle", "ttl"],
        title: "RDF",
        help: "RDF as N-Triples, N-Quads, Turtle or TriG",
        extensions: &["nt", "nq", "ttl", "trig"],
        clue: Clue::Signature(rdf::sniff),
        trusts_name: unless_plain_table,
        reader: Reader::Stream(rdf::read),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Parquet,
        name: "parquet",
        aliases: &[],
        title: "Parquet",
        help: "Parquet tables",
        extensions: &["parquet", "pq"],
        clue: Clue::Magic(&[b"PAR1\x15"]),
        trusts_name: |_| false,
        reader: Reader::Tables(table::read_parquet),
        takes_id_flag: false,
        writers: &[],
    },
    FormatEntry {
        format: Format::Zip,
        name: "zip",
        aliases: &[],
        title: "zip archive",
        help: "A zip archive of a graph, or of tables",
        extensions: &["zip"],
        clue: Clue::Magic(&[b"PK\x03\x04", b"PK\x05\x06"]),
        trusts_name: |_| false,
        reader: Reader::Archive,
        takes_id_flag: false,
        writers: &[],
    },
];

fn unless_plain_table(head: &Head) -> bool {
    !head.is_plain_table()
}

impl Format {
    pub(super) fn entry(self) -> &'static FormatEntry {
        &FORMATS[self as usize]
    }

    /// Whether the first release could read it.
    pub(super) fn is_of_first_release(self) -> bool {
        self as usize <= Self::Xlsx as usize
    }

    pub(super) fn of_name(path: &Path) -> Option<Self> {
        let extension = name_parts(path).1;
        FORMATS.iter().find(|entry| entry.extensions.contains(&extension.as_str())).map(|entry| entry.format)
    }
}

impl Choices for Format {
    fn choices() -> Vec<Choice<Self>> {
        FORMATS.iter().map(|entry| Choice::new(entry.format, entry.name, entry.help).also(entry.aliases)).collect()
    }
}

/// A file's stem and its extension in lower case, both without a final `.gz`.
pub(super) fn name_parts(path: &Path) -> (String, String) {
    let zipped = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let path = if zipped { path.with_extension("") } else { path.to_owned() };
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    (text(path.file_stem()), text(path.extension()).to_lowercase())
}
