//! The graphs read from a scene's sources.

use std::path::PathBuf;
use std::sync::Arc;

use super::stream::Players;
use super::subject::Derived;
use crate::graph::Graph;
use crate::io::stream::StreamCounts;
use crate::io::{Import, ReadOptions, Report};
use crate::scene::faults::{derive_tolerantly, read_tolerantly};
use crate::scene::{Fault, Scene, Source};
use crate::{Error, FileVersion, Progress, Result};

/// How many reloads can be undone. Beyond that, undoing one reads the files as they are.
const MOST_EARLIER_READINGS: usize = 4;

/// The graphs of a scene, with what reading each one found.
#[derive(Clone, Debug, Default)]
pub struct Dataset {
    /// One for each source.
    pub graphs: Vec<Arc<Graph>>,
    /// One for each source.
    pub reports: Vec<Report>,
    pub(crate) derived: Derived,
    pub(crate) readings: Vec<Reading>,
    /// What the same files held before they were reloaded, or after a reload that was undone; the latest first.
    pub(crate) earlier: Vec<Reading>,
    /// The reading options and computed columns that were left out.
    pub(crate) faults: Vec<Fault>,
    pub(crate) players: Players,
    pub(crate) tally: StreamCounts,
}

/// A source's graph before its computed columns, so that changing those does not read the files again.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    source: Source,
    import: Import,
    faults: Vec<Fault>,
    checksum: Option<u32>,
    /// The files just before they were read.
    versions: Vec<FileVersion>,
}

impl Reading {
    fn of(source: Source, progress: &Progress) -> Result<Self> {
        let (versions, checksum) = (source.paths().iter().map(FileVersion::of).collect(), source.checksum_now());
        let (import, faults) = read_tolerantly(&source, progress)?;
        let mut reading = Self { source, import, faults, checksum, versions };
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
        let data = Self::read_what_applies(sources, progress)?;
        data.check().map(|()| data)
    }

    /// Like [`read`](Self::read), leaving out the reading options and computed columns that are faulty.
    pub(crate) fn read_what_applies(sources: &[Source], progress: &Progress) -> Result<Self> {
        Self { players: Players::batch(), ..Self::default() }.update(sources, progress)
    }

    /// Fails if anything was left out.
    pub(crate) fn check(&self) -> Result<()> {
        Error::refuse_all(self.faults.iter().map(|fault| fault.error.clone()).collect())
    }

    /// The data of other sources. Those that differ from this data's only in computed columns are not read again.
    pub(crate) fn update(&self, sources: &[Source], progress: &Progress) -> Result<Self> {
        let mut dataset = Self { players: self.players.clone(), ..Self::default() };
        for source in sources {
            let plain = without_computed_columns(source);
            let kept = self.readings.iter().chain(&self.earlier).find(|reading| reading.source == plain).cloned();
            let reading = match &source.stream {
                None => kept.map_or_else(|| Reading::of(plain, progress), Ok)?,
                Some(stream) => {
                    let import;
                    (import, dataset.tally) = self.players.read(source, stream, progress)?;
                    Reading { source: plain, import, faults: Vec::new(), checksum: None, versions: Vec::new() }
                }
            };
            dataset.faults.extend_from_slice(&reading.faults);
            let import = derive_tolerantly(reading.import.clone(), &source.options, &mut dataset.faults)?;
            dataset.graphs.push(Arc::new(import.graph));
            dataset.reports.push(import.report);
            dataset.readings.push(reading);
        }
        dataset.warn_of_strangers();
        dataset.keep_earlier_readings_of(self);
        Ok(dataset)
    }

    /// Reads again the files whose content has changed. Their sources get the new checksum, which tells them apart.
    pub(crate) fn reload(&self, sources: &[Source], progress: &Progress) -> Result<(Vec<Source>, Self)> {
        let (mut sources, mut unchanged) =
            (sources.to_vec(), Self { players: self.players.clone(), ..Self::default() });
        for source in sources.iter_mut().filter(|source| source.stream.is_none()) {
            let (versions, checksum) = (source.paths().iter().map(FileVersion::of).collect(), source.checksum_now());
            let plain = without_computed_columns(source);
            match self.readings.iter().find(|reading| reading.source == plain) {
                Some(reading) if reading.checksum == checksum => {
                    unchanged.readings.push(Reading { versions, ..reading.clone() })
                }
                earlier => {
                    // New rows must not change what the rows are taken for.
                    let guesses =
                        earlier.filter(|_| source.is_guessed()).map(|reading| reading.import.report.guesses.clone());
                    source.set_options(ReadOptions {
                        guessed: guesses.or(source.options.guessed.clone()),
                        ..source.options.clone()
                    });
                    source.checksum = checksum;
                }
            }
        }
        let mut dataset = unchanged.update(&sources, progress)?;
        dataset.keep_earlier_readings_of(self);
        Ok((sources, dataset))
    }

    fn keep_earlier_readings_of(&mut self, old: &Self) {
        let is_replaced_by = |old: &Source, new: &Source| old.files == new.files && old.checksum != new.checksum;
        let is_replaced = |old: &&Reading| self.readings.iter().any(|new| is_replaced_by(&old.source, &new.source));
        let replaced = old.readings.iter().chain(&old.earlier).filter(is_replaced);
        self.earlier = replaced.take(MOST_EARLIER_READINGS).cloned().collect();
    }

    /// Whether the files of the two held different things.
    pub(crate) fn differs_from(&self, other: &Self) -> bool {
        self.readings.iter().zip(&other.readings).any(|(own, other)| own.checksum != other.checksum)
    }

    /// The files that have been written since they were read, as they are now.
    pub(crate) fn newer_files(&self) -> Vec<FileVersion> {
        let versions = self.readings.iter().flat_map(|reading| &reading.versions);
        versions
            .filter_map(|read| Some(FileVersion::of(&read.path)).filter(|now| now.exists() && now != read))
            .collect()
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

    /// Notes in a scene of this data what its files held when they were read, and what was guessed of them.
    pub(crate) fn stamp(&self, scene: &mut Scene) {
        for (source, reading) in scene.data.iter_mut().zip(&self.readings) {
            source.checksum = reading.checksum.filter(|_| source.paths() == reading.source.paths());
            let options = ReadOptions { derive: Vec::new(), derive_edge: Vec::new(), ..source.options.clone() };
            if source.is_guessed() && source.files == reading.source.files && options == reading.source.options {
                source.options.guessed = Some(reading.import.report.guesses.clone());
            } else if source.checksum.is_some() || !source.embedded.is_empty() {
                // Its data is still being read. With no record, it would be taken for one of the first release.
                source.options.guessed.get_or_insert_default();
            }
        }
    }
}

fn without_computed_columns(source: &Source) -> Source {
    let options = ReadOptions { derive: Vec::new(), derive_edge: Vec::new(), ..source.options.clone() };
    Source { options, ..source.clone() }
}

impl From<Graph> for Dataset {
    fn from(graph: Graph) -> Self {
        Self { graphs: vec![Arc::new(graph)], reports: vec![Report::default()], ..Self::default() }
    }
}
