//! The graphs read from a scene's sources.

use std::path::PathBuf;
use std::sync::Arc;

use super::stream::Players;
use super::subject::Derived;
use crate::graph::Graph;
use crate::io;
use crate::io::stream::StreamCounts;
use crate::io::{Import, ReadOptions, Report};
use crate::scene::{Scene, Source};
use crate::{Progress, Result};

/// The graphs of a scene, with what reading each one found.
#[derive(Clone, Debug, Default)]
pub struct Dataset {
    /// One for each source.
    pub graphs: Vec<Arc<Graph>>,
    /// One for each source.
    pub reports: Vec<Report>,
    pub(crate) derived: Derived,
    pub(crate) readings: Vec<Reading>,
    pub(crate) players: Players,
    pub(crate) tally: StreamCounts,
}

/// A source's graph before its computed columns, so that changing those does not read the files again.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    source: Source,
    import: Import,
    checksum: Option<u32>,
}

impl Reading {
    fn of(source: Source, progress: &Progress) -> Result<Self> {
        let checksum = source.checksum_now();
        let mut reading = Self { import: source.read(progress)?, source, checksum };
        if reading.has_changed() {
            reading.import.report.warn("the data has changed since the scene was saved");
        }
        Ok(reading)
    }

    fn has_changed(&self) -> bool {
        self.source.checksum.zip(self.checksum).is_some_and(|(saved, found)| saved != found)
    }
}

impl Dataset {
    /// Reads every source.
    pub fn read(sources: &[Source], progress: &Progress) -> Result<Self> {
        Self { players: Players::batch(), ..Self::default() }.update(sources, progress)
    }

    /// The data of other sources. Those that differ from this data's only in computed columns are not read again.
    pub(crate) fn update(&self, sources: &[Source], progress: &Progress) -> Result<Self> {
        let mut dataset = Self { players: self.players.clone(), ..Self::default() };
        for source in sources {
            let options = ReadOptions { derive: Vec::new(), derive_edge: Vec::new(), ..source.options.clone() };
            let plain = Source { options, ..source.clone() };
            let kept = self.readings.iter().find(|reading| reading.source == plain).cloned();
            let reading = match &source.stream {
                None => kept.map_or_else(|| Reading::of(plain, progress), Ok)?,
                Some(stream) => {
                    let import;
                    (import, dataset.tally) = self.players.read(source, stream, progress)?;
                    Reading { source: plain, import, checksum: None }
                }
            };
            let import = io::derive(reading.import.clone(), &source.options)?;
            dataset.graphs.push(Arc::new(import.graph));
            dataset.reports.push(import.report);
            dataset.readings.push(reading);
        }
        dataset.warn_of_strangers();
        Ok(dataset)
    }

    /// How the scene's stream had gone when it was read.
    pub(crate) fn tally(&self) -> &StreamCounts {
        &self.tally
    }

    /// Whether its streams were read at the instants that these sources name.
    pub(crate) fn has_instants_of(&self, sources: &[Source]) -> bool {
        self.readings.iter().zip(sources).all(|(reading, source)| reading.source.stream == source.stream)
    }

    /// The files of the sources that no longer hold what they held when the scene was saved.
    pub(crate) fn changed_files(&self) -> Vec<PathBuf> {
        self.readings
            .iter()
            .filter(|reading| reading.has_changed())
            .flat_map(|reading| reading.source.paths())
            .collect()
    }

    /// Notes in a scene of this data what its files held when they were read.
    pub(crate) fn stamp(&self, scene: &mut Scene) {
        for (source, reading) in scene.data.iter_mut().zip(&self.readings) {
            source.checksum = reading.checksum.filter(|_| source.paths() == reading.source.paths());
        }
    }
}

impl From<Graph> for Dataset {
    fn from(graph: Graph) -> Self {
        Self { graphs: vec![Arc::new(graph)], reports: vec![Report::default()], ..Self::default() }
    }
}
