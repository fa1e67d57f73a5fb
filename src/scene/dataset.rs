//! The data that a scene names, and the graphs read from it.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::document::is_default;
use super::subject::Derived;
use crate::graph::Graph;
use crate::io::{self, ReadOptions, Report};
use crate::{Progress, Result};

/// Where one graph comes from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    /// A data file, an edge table with a node table, or `sample:NAME`.
    pub files: Vec<PathBuf>,
    /// How to read them.
    #[serde(skip_serializing_if = "is_default")]
    pub options: ReadOptions,
}

impl Source {
    /// One file or sample, read with no options.
    pub fn new(file: impl Into<PathBuf>) -> Self {
        Self { files: vec![file.into()], ..Self::default() }
    }

    /// Every path on disk that it names.
    pub(super) fn paths_mut(&mut self) -> impl Iterator<Item = &mut PathBuf> {
        let paths = self.files.iter_mut().chain(&mut self.options.nodes);
        paths.filter(|path| !path.to_string_lossy().starts_with("sample:"))
    }
}

/// The graphs of a scene, with what reading each one found.
#[derive(Clone, Debug, Default)]
pub struct Dataset {
    /// One for each source.
    pub graphs: Vec<Arc<Graph>>,
    /// One for each source.
    pub reports: Vec<Report>,
    pub(crate) derived: Derived,
}

impl Dataset {
    /// Reads every source.
    pub fn read(sources: &[Source], progress: &Progress) -> Result<Self> {
        let mut dataset = Self::default();
        for source in sources {
            let import = io::read(&source.files, &source.options, progress)?;
            dataset.graphs.push(Arc::new(import.graph));
            dataset.reports.push(import.report);
        }
        dataset.warn_of_strangers();
        Ok(dataset)
    }
}

impl From<Graph> for Dataset {
    fn from(graph: Graph) -> Self {
        Self { graphs: vec![Arc::new(graph)], reports: vec![Report::default()], ..Self::default() }
    }
}
