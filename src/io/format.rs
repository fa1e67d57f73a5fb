//! Tells formats apart, by content first and by name second.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::decode::after_fence;
use crate::{Error, Result};

/// A file format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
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
    #[value(alias = "tsv", alias = "table")]
    Csv,
    /// Excel and OpenDocument workbooks
    Xlsx,
}

const FORMATS: [(Format, &str, &[&str]); 11] = [
    (Format::Gexf, "GEXF", &["gexf"]),
    (Format::Graphml, "GraphML", &["graphml", "graphmlz"]),
    (Format::Gml, "GML", &["gml"]),
    (Format::Pajek, "Pajek", &["net", "paj", "pajek"]),
    (Format::Dot, "DOT", &["dot", "gv"]),
    (Format::Mtx, "Matrix Market", &["mtx", "mm"]),
    (Format::Newick, "Newick", &["nwk", "newick", "tree", "tre", "dnd", "nh", "nhx", "treefile"]),
    (Format::Json, "JSON", &["json", "cyjs", "jsonl", "ndjson"]),
    (Format::Sif, "SIF", &["sif"]),
    (Format::Csv, "table", &["csv", "tsv", "tab", "txt", "dat", "edges", "edgelist", "adjlist", "ncol"]),
    (Format::Xlsx, "workbook", &["xlsx", "xlsm", "xlsb", "xls", "ods"]),
];

impl Format {
    /// The format's usual name.
    pub(crate) fn title(self) -> &'static str {
        FORMATS.iter().find(|format| format.0 == self).map_or("", |format| format.1)
    }

    pub(super) fn of_name(path: &Path) -> Option<Self> {
        let extension = name_parts(path).1;
        FORMATS.iter().find(|format| format.2.contains(&extension.as_str())).map(|format| format.0)
    }

    /// The format of a text that starts with `head`, in a file whose name suggests `named`.
    pub(super) fn detect(head: &str, named: Option<Self>) -> Result<Self> {
        let head = after_fence(head).unwrap_or(head);
        let head = &head[..head.floor_char_boundary(1 << 16)];
        let lower = head.to_ascii_lowercase();
        let body = without_comments(&lower);
        let first_line = body.lines().next().unwrap_or_default();
        let starts_line = |word: &str| lower.lines().take(200).any(|line| line.trim_start().starts_with(word));
        let opens = |text: &str, mark: char| text.trim_start().starts_with(mark);
        let (word, after) = body.split_at(body.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(body.len()));

        if body.starts_with('<') && !body.starts_with("<http") {
            let has = |tag: &str| lower.contains(&format!("<{tag}")) || lower.contains(&format!(":{tag}"));
            match (has("gexf"), has("graphml"), named) {
                (true, false, _) => return Ok(Self::Gexf),
                (false, true, _) => return Ok(Self::Graphml),
                (_, _, Some(format @ (Self::Gexf | Self::Graphml))) => return Ok(format),
                _ if has("html") => {
                    return Err(Error::input("this is a web page, not the data; download the raw file"));
                }
                _ if has("?xml") || has("/") => return Err(Error::input("this XML is neither GEXF nor GraphML")),
                _ => {}
            }
        }
        if lower.starts_with("version https://git-lfs") {
            return Err(Error::input("this is a Git LFS pointer, not the data; fetch it with `git lfs pull`"));
        }
        let gml_list = |key: &str| body.match_indices(key).any(|(at, _)| opens(&body[at + key.len()..], '['));
        let dot_head = after.split_once('{').is_some_and(|(name, _)| !name.contains([',', '[']) || opens(name, '"'));
        let json = match body.split_at_checked(1) {
            Some(("{", rest)) => opens(rest, '"') || opens(rest, '}') || opens(rest, '/'),
            Some(("[", rest)) => ['{', '[', ']'].into_iter().any(|mark| opens(rest, mark)),
            _ => false,
        };
        let tree = if body.starts_with('[') { body.split_once(']').map_or("", |parts| parts.1) } else { body };
        Ok(if lower.trim_start().trim_start_matches(['%', ' ']).starts_with("matrixmarket") {
            Self::Mtx
        } else if json {
            Self::Json
        } else if starts_line("*vertices") || starts_line("*network") {
            Self::Pajek
        } else if ["graph", "digraph", "strict"].contains(&word) && dot_head {
            Self::Dot
        } else if gml_list("graph") && (gml_list("node") || word == "graph") && !first_line.contains(['{', ';']) {
            Self::Gml
        } else if opens(tree, '(') && (tree.trim_end().ends_with(';') || opens(&tree.trim_start()[1..], '(')) {
            Self::Newick
        } else {
            match named {
                Some(Self::Pajek) if !starts_line("*") => Self::Csv,
                Some(Self::Xlsx) | None => Self::Csv,
                Some(Self::Sif) => Self::Sif,
                Some(_) if plain_table(body) => Self::Csv,
                Some(format) => format,
            }
        })
    }
}

/// Rows of equal width, with none of the brackets that every other format has.
fn plain_table(body: &str) -> bool {
    let even = |mark: char| {
        let mut widths = body.lines().take(5).map(|line| line.matches(mark).count());
        widths.next().is_some_and(|first| first > 0 && widths.all(|width| width == first))
    };
    let first_line = body.lines().next().unwrap_or_default();
    body.lines().count() > 1 && !first_line.contains(['{', '[', '(', '<', '*']) && (even(',') || even(';'))
}

fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text {
            _ if text.starts_with("/*") => "*/",
            _ if text.starts_with("//") || text.starts_with('#') => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |parts| parts.1);
    }
}

/// A file's stem and its extension in lower case, both without a final `.gz`.
pub(super) fn name_parts(path: &Path) -> (String, String) {
    let zipped = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let path = if zipped { path.with_extension("") } else { path.to_owned() };
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
    (text(path.file_stem()), text(path.extension()).to_lowercase())
}
