//! Reads the inputs into one graph.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::decode::{Decoder, Source};
use super::draft::Draft;
use super::finish::{apply_options, assignment, finish};
use super::format::{Reader, name_parts};
use super::table::{self, Grid};
use super::{Format, ReadOptions, Report, foreign, samples};
use crate::graph::Graph;
use crate::graph::expression::Expression;
use crate::{Error, Progress, Result};

/// A graph, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The graph.
    pub graph: Graph,
    /// What was read, guessed and repaired.
    pub report: Report,
}

/// Reads a graph file, tables of edges and of nodes in any order, or a graph file with tables to join to it.
/// `sample:NAME` is an embedded sample, and `-` is standard input.
pub fn read(inputs: &[PathBuf], options: &ReadOptions, progress: &Progress) -> Result<Import> {
    read_through(inputs, options, progress, &open)
}

/// A file's content and its size in bytes.
type Content = (Box<dyn Read>, u64);

/// Like [`read`], with each file's content coming from `open`.
pub(crate) fn read_through(
    inputs: &[PathBuf],
    options: &ReadOptions,
    progress: &Progress,
    open: &dyn Fn(&Path) -> Result<Content>,
) -> Result<Import> {
    let marked = options.nodes.iter().filter(|nodes| !inputs.contains(nodes));
    let paths: Vec<&PathBuf> = inputs.iter().chain(marked).collect();
    let first = paths.first().ok_or_else(|| Error::usage("there is no file to read"))?;
    if let Some(name) = paths.iter().find_map(|path| path.to_str()?.strip_prefix("sample:")) {
        if paths.len() > 1 {
            return Err(Error::usage("a sample is read alone; add a second graph with --compare"));
        }
        let (mut builder, mut report) = (samples::builder(name)?, Report::default());
        report.read_as(first.to_string_lossy(), "sample");
        apply_options(&mut builder, options, &mut report)?;
        return derive(Import { graph: builder.build(), report }, options);
    }
    let mut importer = Importer::new(first, paths.len() > 1, options, progress);
    for path in &paths {
        let added = open(path).and_then(|(reader, size)| importer.add(path, reader, size));
        added.map_err(|error| error.in_file(path))?;
    }
    importer.finish(first)
}

/// Like [`read`], for content that is in memory. `name` stands in for its file's name.
#[cfg(test)]
pub(crate) fn read_bytes(name: &Path, bytes: &[u8], options: &ReadOptions, progress: &Progress) -> Result<Import> {
    let mut importer = Importer::new(name, false, options, progress);
    importer.add(name, bytes, bytes.len() as u64).map_err(|error| error.in_file(name))?;
    importer.finish(name)
}

pub(crate) fn open(path: &Path) -> Result<Content> {
    if path == Path::new("-") {
        return Ok((Box::new(std::io::stdin()), 0));
    }
    let size = inspect(path)?.len();
    Ok((Box::new(File::open(path).map_err(unreadable)?), size))
}

/// What the system knows of a file or a pipe; a folder is refused.
pub(super) fn inspect(path: &Path) -> Result<std::fs::Metadata> {
    match path.metadata().map_err(unreadable)? {
        metadata if metadata.is_dir() => Err(Error::input("this is a folder; name a file in it")),
        metadata => Ok(metadata),
    }
}

pub(crate) fn unreadable(error: std::io::Error) -> Error {
    match error.kind() {
        std::io::ErrorKind::NotFound => Error::input("there is no such file"),
        _ => Error::input(format!("cannot read: {error}")),
    }
}

/// Tables wait until all are known, since what each one is depends on the others.
struct Importer<'a> {
    draft: Draft<'a>,
    grids: Vec<Grid>,
    several: bool,
    has_graph: bool,
    takes_id_flag: bool,
}

impl<'a> Importer<'a> {
    fn new(first: &Path, several: bool, options: &'a ReadOptions, progress: &'a Progress) -> Self {
        Self {
            draft: Draft::new(name_parts(first).0, options, progress),
            grids: Vec::new(),
            several,
            has_graph: false,
            takes_id_flag: false,
        }
    }

    fn add(&mut self, path: &Path, reader: impl Read, size: u64) -> Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.draft.report.file = self.several.then(|| name.clone());
        self.draft.progress.begin(format!("reading {name}"), size);
        let marked = self.draft.options.nodes.as_deref() == Some(path);
        let grids = self.file(path, Source::new(reader, size, self.draft.progress)?, marked, false)?;
        self.grids.extend(grids);
        Ok(())
    }

    /// Reads a graph into the draft, or gives tables. The file is `marked` as nodes, or is a `member` of an archive.
    fn file(&mut self, path: &Path, source: Source, marked: bool, member: bool) -> Result<Vec<Grid>> {
        let options = self.draft.options;
        let (gzipped, named) = (source.gzipped, Format::of_name(path));
        let forced = options.format.filter(|&format| !marked && (!member || format != Format::Zip));
        let foreign = || foreign::of_extension(&name_parts(path).1).or_else(|| foreign::of_bytes(&source.head));
        let known = Format::of_magic(&source.head).or(forced).map(|format| (format, format.entry().reader));
        let (format, grids) = if let Some((format, reader @ (Reader::Tables(_) | Reader::Archive))) = known {
            let (refusal, bytes) = (foreign(), source.into_bytes()?);
            let is_zip = format == Format::Zip || (format == Format::Xlsx && bytes.starts_with(b"PK"));
            match (is_zip.then(|| Archive::open(&bytes)), reader, refusal) {
                (Some(Ok(archive)), ..) if archive.is_workbook() => {
                    (Format::Xlsx, table::read_workbook(&bytes, &mut self.draft)?)
                }
                (.., Some(refusal)) => return Err(refusal),
                (None, Reader::Tables(read), _) => (format, read(&bytes, &mut self.draft)?),
                (Some(Err(_)), Reader::Tables(read), _) if named == Some(format) => {
                    (format, read(&bytes, &mut self.draft)?)
                }
                (Some(archive), ..) if !member => return self.members(path, archive?, marked),
                _ => return Err(Error::input("this is an archive within an archive; unpack the outer one first")),
            }
        } else {
            if let Some(refusal) = foreign().filter(|_| forced.is_none() && !options.as_first_release()) {
                return Err(refusal);
            }
            let mut text = Decoder::new(source, options.encoding.as_deref())?;
            if text.head().trim().is_empty() {
                return Err(Error::input("the file is empty"));
            }
            let format = match forced {
                Some(format) => format,
                None if options.as_first_release() => Format::of_text_at_first_release(text.head(), named)?,
                None => Format::of_text(text.head(), named)?,
            };
            let grid = self.parse(format, &mut text)?;
            text.report(&mut self.draft.report);
            (format, Vec::from_iter(grid))
        };
        let title = format.entry().title;
        if forced.is_none() && named.is_some_and(|named| named != format) {
            self.draft.report.note(format!("read as {title} in spite of its name; --format changes that"));
        }
        if grids.is_empty() {
            let packing = if gzipped {
                ", gzipped"
            } else if member {
                ", zipped"
            } else {
                ""
            };
            self.draft
                .report
                .read_as(path.file_name().unwrap_or_default().to_string_lossy(), format!("{title}{packing}"));
        }
        Ok(grids.into_iter().map(|grid| grid.of_file(path, marked)).collect())
    }

    /// Reads an archive's graph into the draft, or gives its tables. Two are read as two files would be.
    fn members(&mut self, path: &Path, mut archive: Archive, marked: bool) -> Result<Vec<Grid>> {
        let (members, mut all) = (archive.choose(&mut self.draft)?, Vec::new());
        for &member in &members {
            let name = archive.name(member).trim_start_matches('/').to_owned();
            let (inner, progress) = (path.join(&name), self.draft.progress);
            self.draft.report.file = (self.several || members.len() > 1).then(|| name.clone());
            progress.begin(format!("unpacking {name}"), 0);
            let source = archive.content(member).and_then(|(content, size)| Source::new(content, size, progress));
            let grids = source
                .and_then(|source| self.file(&inner, source, marked, true))
                .map_err(|error| error.in_file(&inner))?;
            all.extend(
                grids.into_iter().map(|grid| if members.len() > 2 { grid.of_member(path, &name) } else { grid }),
            );
        }
        Ok(all)
    }

    /// Reads a graph into the draft, or gives a table.
    fn parse(&mut self, format: Format, text: &mut Decoder) -> Result<Option<Grid>> {
        let draft = &mut self.draft;
        self.takes_id_flag |= format.entry().takes_id_flag;
        let grid = match format.entry().reader {
            Reader::GraphOrTable(read) => read(&text.read_all()?, draft)?,
            // A second graph is refused below, unread.
            _ if self.has_graph => None,
            Reader::Stream(read) => read(text, draft).map(|()| None)?,
            Reader::Text(read) => read(&text.read_all()?, draft).map(|()| None)?,
            Reader::Tables(_) | Reader::Archive => {
                return Err(Error::input(format!("this is text, not a {}", format.entry().title)));
            }
        };
        if grid.is_none() && std::mem::replace(&mut self.has_graph, true) {
            return Err(Error::usage("only tables can be joined to a graph; add a second graph with --compare"));
        }
        Ok(grid)
    }

    fn finish(mut self, first: &Path) -> Result<Import> {
        let options = self.draft.options;
        if self.grids.is_empty() {
            let flags = [
                ("--source", options.source.is_some() && !self.takes_id_flag),
                ("--target", options.target.is_some() && !self.takes_id_flag),
                ("--id", options.id.is_some() && !self.takes_id_flag),
                ("--parent", options.parent.is_some()),
                ("--columns", !options.columns.is_empty()),
                ("--split-cells", !options.split_cells.is_empty()),
                ("--link-within", !options.link_within.is_empty()),
                ("--tree-from", !options.tree_from.is_empty()),
                ("--two-mode", options.two_mode),
            ];
            for (flag, _) in flags.into_iter().filter(|flag| flag.1) {
                self.draft.report.warn(format!("{flag} has no effect, because no input is a table"));
            }
        }
        table::add_all(self.grids, &mut self.draft)?;
        derive(finish(self.draft).map_err(|error| error.in_file(first))?, options)
    }
}

/// Adds the derived columns in order, so that each can use those before it.
pub(crate) fn derive(mut import: Import, options: &ReadOptions) -> Result<Import> {
    for (flag, definitions) in [("--derive", &options.derive), ("--derive-edge", &options.derive_edge)] {
        for definition in definitions {
            let (name, source) = assignment(definition, "NAME=EXPRESSION")?;
            let graph = &import.graph;
            let derived = Expression::parse(source).and_then(|expression| match flag {
                "--derive" => expression.node_column(graph, name).map(|column| graph.with_node_column(column)),
                _ => expression.edge_column(graph, name).map(|column| graph.with_edge_column(column)),
            });
            import.graph =
                derived.map_err(|error| error.with_place_in_cause().within(format_args!("{flag} {name}")))?;
        }
    }
    Ok(import)
}
