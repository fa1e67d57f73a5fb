//! Writes graphs and tables, by atomic replace.

pub(super) mod cx2;
pub(super) mod dot;
mod drawing;
pub(super) mod gexf;
pub(super) mod gml;
pub(super) mod graphml;
pub(super) mod json;
mod metadata;
pub(super) mod newick;
mod table;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use glam::Vec2;

use super::cells::unused_name;
use super::draft::Owner;
use super::finish::companion;
use super::format::{FORMATS, Writer, name_parts};
use super::time_columns::time_columns;
use super::{Choice, Choices, write_atomically};
use crate::graph::{Column, ColumnKind, Graph, Table, TimeSpan, Values, number_text, time_text};
use crate::{Error, Result};

/// Which table a CSV file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableKind {
    /// Ids and node attributes
    #[default]
    Nodes,
    /// Sources, targets and edge attributes
    Edges,
}

impl Choices for TableKind {
    fn choices() -> Vec<Choice<Self>> {
        vec![
            Choice::new(Self::Nodes, "nodes", "Ids and node attributes"),
            Choice::new(Self::Edges, "edges", "Sources, targets and edge attributes"),
        ]
    }
}

impl Writer {
    pub(super) fn of_extension(extension: &str) -> Result<Self> {
        let mut known: Vec<_> = FORMATS.iter().flat_map(|entry| entry.writers).collect();
        if let Some((_, writer)) = known.iter().find(|(known, _)| *known == extension) {
            return Ok(*writer);
        }
        known.sort_by_key(|(_, writer)| !matches!(writer, Self::Table(_)));
        let extensions: Vec<&str> = known.iter().map(|(extension, _)| *extension).collect();
        Err(Error::usage(format!("cannot write this kind of file; end its name in .{}", extensions.join(", ."))))
    }

    fn of_name(path: &Path) -> Result<Self> {
        let (stem, extension) = name_parts(path);
        let extension = match extension.as_str() {
            _ if path == Path::new("-") => "csv".into(),
            "json" if stem.to_lowercase().ends_with(".nx") => "nx.json".into(),
            _ => extension,
        };
        Self::of_extension(&extension).map_err(|error| error.in_file(path))
    }

    pub(super) fn encode(self, graph: &Graph, kind: TableKind, out: &mut dyn Write) -> std::io::Result<()> {
        match self {
            Self::Graph(write) | Self::Tree(write) => write(graph, out),
            Self::Table(delimiter) => table::write(graph, kind, delimiter, out),
        }
    }
}

/// Fails if `path` names no format that can be written, or is in use, so that this is known before any long work.
pub(crate) fn check_output(path: &Path) -> Result<()> {
    Writer::of_name(path).and_then(|_| super::check_replaceable(path))
}

/// Writes the graph in the format that the extension names, gzipped after `.gz`; `-` is CSV on standard output.
/// `positions`, with y down, replace the columns `x` and `y`. `table` matters only for CSV and TSV.
pub fn write(graph: &Graph, positions: Option<&[Vec2]>, path: &Path, table: TableKind) -> Result<()> {
    let writer = Writer::of_name(path)?;
    if let Writer::Tree(_) = writer {
        newick::check(graph).map_err(|error| error.in_file(path))?;
    }
    let placed = positions.map(|positions| coordinates(graph, positions)).transpose()?;
    let graph = placed.into_iter().flatten().fold(graph.clone(), |graph, column| graph.with_node_column(column));
    send(path, |out| writer.encode(&graph, table, out))
}

/// Writes `id,x,y` to a table, and the whole graph with its positions to any other format.
pub(crate) fn write_positions(graph: &Graph, positions: &[Vec2], path: &Path) -> Result<()> {
    let Writer::Table(delimiter) = Writer::of_name(path)? else {
        return write(graph, Some(positions), path, TableKind::Nodes);
    };
    let columns = coordinates(graph, positions)?.map(Arc::new);
    send(path, |out| table::nodes(graph, &columns, delimiter, out))
}

fn send(path: &Path, encode: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    if path == Path::new("-") {
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        return match encode(&mut out).and_then(|()| out.flush()) {
            // The reader, such as `head`, has all it wants.
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
            written => Ok(written?),
        };
    }
    write_atomically(path, |out| {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            return Ok(encode(out)?);
        }
        let mut packed = std::io::BufWriter::new(flate2::write::GzEncoder::new(out, flate2::Compression::default()));
        encode(&mut packed)?;
        packed.into_inner().map_err(std::io::IntoInnerError::into_error)?.finish()?;
        Ok(())
    })
}

fn coordinates(graph: &Graph, positions: &[Vec2]) -> Result<[Column; 2]> {
    if positions.len() != graph.node_count() {
        return Err(Error::usage(format!("there are {} positions for {} nodes", positions.len(), graph.node_count())));
    }
    // Through text, since widening 0.1 directly would print seventeen digits.
    let widen = |value: f32| super::literals::number::finite(&value.to_string()).unwrap_or(f64::NAN);
    let column = |name, axis: usize| Column::numbers(name, positions.iter().map(|place| widen(place[axis])).collect());
    Ok([column("x", 0), column("y", 1)])
}

/// What a format has no place of its own for, and so gets as columns.
#[derive(Clone, Copy, PartialEq)]
enum Extras {
    Uncertainty,
    /// Spells and parents too.
    All,
}

/// The columns to write, with none called by a `reserved` name.
fn columns(graph: &Graph, owner: Owner, extras: Extras, reserved: &[&str]) -> Vec<Arc<Column>> {
    let (stored, rows) = match owner {
        Owner::Node => (graph.node_table(), graph.node_count()),
        Owner::Edge => (graph.edge_table(), graph.edge_count()),
    };
    let mut table = Table::default();
    let free = |table: &Table, name: &str| {
        unused_name(name, |name| {
            reserved.iter().any(|word| word.eq_ignore_ascii_case(name))
                || table.get(name).is_some()
                || stored.get(name).is_some()
        })
    };
    for column in stored.columns() {
        match reserved.iter().any(|word| word.eq_ignore_ascii_case(column.name())) {
            true => table.insert(Column::clone(column).renamed(free(&table, column.name()))),
            false => table.insert(column.clone()),
        }
        if let Some(values) = column.uncertainty().filter(|_| companion(stored, column.name()).is_none()) {
            table.insert(Column::numbers(free(&table, &format!("{}_uncertainty", column.name())), values.to_vec()));
        }
    }
    let spells = |row| if owner == Owner::Node { graph.node_spells(row) } else { graph.edge_spells(row) };
    if extras == Extras::All && time_columns(stored).is_none() && (0..rows).any(|row| !spells(row).is_empty()) {
        let span = |spell: &TimeSpan| format!("[{}, {}]", moment(graph, spell.start), moment(graph, spell.end));
        let set = |row| {
            Some(spells(row))
                .filter(|all| !all.is_empty())
                .map(|all| format!("<{}>", all.iter().map(span).collect::<Vec<_>>().join("; ")))
        };
        table.insert(Column::new(free(&table, "timeset"), Values::Text((0..rows).map(set).collect())));
    }
    let has_couples =
        crate::graph::metrics::PARENT_COLUMNS.iter().all(|names| names.iter().any(|name| stored.get(name).is_some()));
    if let Some(parents) = graph.parents().filter(|_| extras == Extras::All && owner == Owner::Node && !has_couples) {
        let ids = parents.iter().map(|parent| parent.map(|row| graph.id(row as usize).to_owned()));
        table.insert(Column::new(free(&table, "parent"), Values::Text(ids.collect())));
    }
    table.columns().to_vec()
}

/// The columns to write beside a drawing that has a place of its own, and that drawing.
fn columns_and_drawing(graph: &Graph, owner: Owner) -> (Vec<Arc<Column>>, drawing::Drawing<'_>) {
    let (mut columns, drawing) = (columns(graph, owner, Extras::All, &[]), drawing::Drawing::of(graph, owner).stated());
    columns.retain(|column| !drawing.is_all_of(column.name()));
    (columns, drawing)
}

/// A time of the graph's spells as text.
fn moment(graph: &Graph, time: f64) -> String {
    match time {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if graph.times_are_dates() => time_text(time),
        _ => number_text(time),
    }
}

/// The columns `x` and `y`, if both hold numbers.
fn position_columns(graph: &Graph) -> Option<[&Column; 2]> {
    let numbers = |name| graph.node_table().get(name).filter(|column| column.kind() == ColumnKind::Number);
    Some([numbers("x")?, numbers("y")?])
}

fn has_repeats(graph: &Graph) -> bool {
    let key = |(source, target): (usize, usize)| {
        if graph.is_directed() || source < target { (source, target) } else { (target, source) }
    };
    let mut seen = hashbrown::HashSet::new();
    !graph.all_ends().all(|ends| seen.insert(key(ends)))
}

/// A column's type as GEXF and GraphML call it.
fn xml_type(column: &Column) -> &'static str {
    let whole = |value: &f64| value.is_nan() || (value.fract() == 0.0 && value.abs() < 1e15);
    match column.values() {
        Values::Number(values)
            if values.iter().all(whole) && !["x", "y", "size", "weight"].contains(&column.name()) =>
        {
            "long"
        }
        Values::Number(_) => "double",
        Values::Boolean(_) => "boolean",
        _ => "string",
    }
}

/// Describes columns under the simple keys that GML and DOT allow, and gives the keys.
fn keys_with_comments(
    out: &mut dyn Write,
    mark: &str,
    owner: &str,
    columns: &[Arc<Column>],
    reserved: &[&str],
) -> std::io::Result<Vec<String>> {
    let mut keys: Vec<String> = Vec::new();
    for column in columns {
        let simple: String = column.name().chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        let simple =
            if simple.starts_with(|first: char| first.is_ascii_alphabetic()) { simple } else { format!("a{simple}") };
        let key = unused_name(&simple, |key| {
            keys.iter().any(|taken| taken == key) || reserved.iter().any(|word| word.eq_ignore_ascii_case(key))
        });
        writeln!(out, "{mark} column {owner} {key} {} {}", column.kind().name(), Ascii(column.name()))?;
        keys.push(key);
    }
    Ok(keys)
}

/// Text with numbered entities for all but plain ASCII, as GML asks.
struct Ascii<'a>(&'a str);

impl std::fmt::Display for Ascii<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            ' '..='~' => std::fmt::Write::write_char(f, letter),
            _ => write!(f, "&#{};", u32::from(letter)),
        })
    }
}

/// Text as the content or an attribute of an XML element. What XML cannot hold at all becomes U+FFFD.
struct Xml<'a>(&'a str);

impl std::fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let special = |letter: char| letter < ' ' || "&<>\"\u{fffe}\u{ffff}".contains(letter);
        for part in self.0.split_inclusive(special) {
            let last = part.chars().next_back().filter(|&last| special(last));
            f.write_str(&part[..part.len() - last.map_or(0, char::len_utf8)])?;
            f.write_str(match last {
                None => "",
                Some('&') => "&amp;",
                Some('<') => "&lt;",
                Some('>') => "&gt;",
                Some('"') => "&quot;",
                Some('\n') => "&#10;",
                Some('\r') => "&#13;",
                Some('\t') => "&#9;",
                Some(_) => "\u{fffd}",
            })?;
        }
        Ok(())
    }
}
