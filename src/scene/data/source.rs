//! Where a scene's data comes from: files beside it, or copies of them inside it.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use crate::io;
use crate::io::{Guesses, Import, ReadOptions};
use crate::scene::Scene;
use crate::scene::document::is_default;
use crate::scene::document::paths::copy_name;
use crate::{Error, Progress, Result};

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Where one graph comes from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Source {
    /// A data file, an edge table with a node table, or `sample:NAME`.
    pub files: Vec<PathBuf>,
    /// How to read them.
    #[serde(skip_serializing_if = "is_default")]
    pub options: ReadOptions,
    /// If given, the one file holds events, and this says which instant of them is meant.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) stream: Option<crate::scene::Stream>,
    /// The files' CRC-32 when the scene was saved, which shows whether they have changed since.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) checksum: Option<u32>,
    /// Each file's content, gzipped and in Base64. If given, nothing is read from disk.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) embedded: BTreeMap<PathBuf, Arc<str>>,
    #[serde(skip)]
    pub(crate) saved_nodes: SavedNodes,
}

/// Some of the nodes that a scene placed or selected, where it does not say how its data was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct SavedNodes(Arc<[String]>);

impl PartialEq for SavedNodes {
    /// They are a clue, and no part of what the source says.
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Scene {
    /// Works out how to read the sources of a scene from before scenes recorded that.
    pub(crate) fn with_readings_recalled(mut self) -> Self {
        const MOST: usize = 500;
        for (graph, source) in self.data.iter_mut().enumerate().filter(|(_, source)| source.options.guessed.is_none()) {
            // Only saving writes these two, and it has since written its guesses with them.
            if source.checksum.is_some() || !source.embedded.is_empty() {
                source.options.guessed = Some(Guesses::of_first_release());
            }
            let panes = self.panes.iter().filter(|pane| pane.graph == graph);
            let placed = panes.flat_map(|pane| pane.positions.0.keys().chain(pane.pins.0.keys()));
            source.saved_nodes =
                SavedNodes(placed.take(MOST).chain(self.selection.iter().take(MOST)).cloned().collect());
        }
        self
    }
}

impl Source {
    /// One file or sample, read with no options.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self::of(vec![file.into()], ReadOptions::default())
    }

    /// Files that make one graph together.
    pub(crate) fn of(files: Vec<PathBuf>, options: ReadOptions) -> Self {
        Self { files, options, ..Self::default() }
    }

    /// Every path on disk that it names.
    pub(crate) fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let paths = self.files.iter_mut().chain(&mut self.options.nodes);
        paths.filter(|path| {
            !path.to_string_lossy().starts_with("sample:")
                && *path != Path::new("-")
                && !self.embedded.contains_key(*path)
        })
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.clone().paths_mut().map(|path| path.clone()).collect()
    }

    pub(crate) fn read(&self, progress: &Progress) -> Result<Import> {
        let open = |path: &Path| {
            let Some(text) = self.embedded.get(path) else { return io::open(path) };
            let damaged = |error| Error::input(format!("the copy inside the scene is damaged: {error}"));
            let bytes = BASE64_STANDARD.decode(&**text).map_err(damaged)?;
            let size = bytes.len() as u64;
            Ok((Box::new(Cursor::new(bytes)) as Box<dyn Read>, size))
        };
        let read = |options: &ReadOptions| io::read_through(&self.files, options, progress, &open);
        let (import, saved) = (read(&self.options), &self.saved_nodes.0);
        let found = |import: &Result<Import>| {
            import.as_ref().map_or(0, |import| saved.iter().filter(|id| import.graph.row(id).is_some()).count())
        };
        if found(&import) == saved.len() || self.paths().iter().any(|path| !path.is_file()) || self.reads_input() {
            return import;
        }
        let is_old = self.options.guessed.as_ref().is_some_and(Guesses::are_of_first_release);
        let other = read(&ReadOptions { guessed: (!is_old).then(Guesses::of_first_release), ..self.options.clone() });
        if found(&other) > found(&import) { other } else { import }
    }

    /// Whether it names standard input, and has no copy of it.
    pub(crate) fn reads_input(&self) -> bool {
        self.files.iter().any(|file| file == Path::new("-") && !self.embedded.contains_key(file))
    }

    /// Whether reading it takes any guess, which a sample or a stream does not.
    pub(crate) fn is_guessed(&self) -> bool {
        self.stream.is_none() && !self.files.iter().any(|file| file.to_string_lossy().starts_with("sample:"))
    }

    /// Reads it with other options. What the scene knew of its tables goes if they change those, unless they bring
    /// guesses of their own.
    pub(crate) fn set_options(&mut self, options: ReadOptions) {
        let keeps_guesses = options.guessed == self.options.guessed;
        if options.of_tables() != self.options.of_tables() || !keeps_guesses {
            self.saved_nodes = SavedNodes::default();
        }
        self.checksum = self.checksum.filter(|_| options.nodes == self.options.nodes);
        self.options = if keeps_guesses { options.in_place_of(&self.options) } else { options };
    }

    /// The checksum of the files as they are now; none if there are none, or one cannot be read twice.
    pub(crate) fn checksum_now(&self) -> Option<u32> {
        let paths = Some(self.paths()).filter(|paths| !paths.is_empty() && paths.iter().all(|path| path.is_file()))?;
        let mut sum = flate2::CrcWriter::new(std::io::sink());
        for path in paths {
            std::io::copy(&mut std::fs::File::open(path).ok()?, &mut sum).ok()?;
        }
        Some(sum.crc().sum())
    }

    /// Takes a copy of standard input, if it names that, since a saved scene could not read it again.
    pub(crate) fn embed_standard_input(&mut self) -> Result<()> {
        let name = PathBuf::from("-");
        if self.stream.is_none() && self.reads_input() {
            self.embedded.insert(name.clone(), packed(&name)?.into());
        }
        Ok(())
    }

    /// Takes a copy of every file, and names it without its folder.
    pub(crate) fn embed(&mut self) -> Result<()> {
        if self.stream.is_some() && !self.is_simulation() {
            return Err(Error::usage("a stream cannot be copied into a scene; save its events beside the scene"));
        }
        if self.checksum.take().is_some_and(|saved| self.checksum_now().is_some_and(|now| now != saved)) {
            let first = self.paths().into_iter().next().unwrap_or_default();
            return Err(Error::input("the data has changed since it was read; reload it first").in_file(first));
        }
        let (mut copies, mut names) = (self.embedded.clone(), BTreeMap::new());
        for path in self.paths_mut() {
            if !names.contains_key(path) {
                let name = copy_name(path, |name| copies.contains_key(Path::new(name)));
                copies.insert(name.clone().into(), packed(path).map_err(|error| error.in_file(&*path))?.into());
                names.insert(path.clone(), name);
            }
            *path = names[&*path].clone().into();
        }
        self.embedded = copies;
        Ok(())
    }
}

fn packed(path: &Path) -> Result<String> {
    let mut content = Vec::new();
    io::open(path)?.0.read_to_end(&mut content).map_err(io::unreadable)?;
    if content.starts_with(&GZIP_MAGIC) {
        return Ok(BASE64_STANDARD.encode(content));
    }
    let mut gzipped = Vec::new();
    flate2::read::GzEncoder::new(&content[..], flate2::Compression::default()).read_to_end(&mut gzipped)?;
    Ok(BASE64_STANDARD.encode(gzipped))
}
