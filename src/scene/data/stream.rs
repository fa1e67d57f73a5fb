//! Sources that are streams of events, and the players that keep their place between readings.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use crate::io::stream::{Player, SIMULATION, StreamCounts};
use crate::io::{Import, Report};
use crate::scene::document::is_default;
use crate::scene::{Edit, LoadedScene, Scene, Source};
use crate::view::{Views, keys};
use crate::{Error, Progress, Result};

/// The longest that the simulation runs, in seconds, since every instant of it is reached from its start.
const LONGEST_SIMULATION: f64 = 86_400.0;
/// The most lines played between two pictures of a followed stream, so that a backlog does not freeze it.
const MOST_LINES: usize = 100_000;

/// Which instant of a stream of events a source gives.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Stream {
    /// Seconds since its first event. With none, the source follows the stream and gives its latest state.
    #[serde(skip_serializing_if = "is_default")]
    pub at: Option<f64>,
    /// The seed of the simulation.
    #[serde(skip_serializing_if = "is_default")]
    pub seed: u64,
    /// The traced queries of the simulation: when each is sent, and from which node.
    #[serde(skip_serializing_if = "is_default")]
    pub queries: Vec<(f64, String)>,
}

impl Source {
    /// A file of events, `-` for standard input, or the simulation, which starts at its beginning.
    pub(crate) fn following(path: impl Into<PathBuf>) -> Self {
        let source = Self::new(path);
        Self { stream: Some(Stream { at: source.is_simulation().then_some(0.0), ..Stream::default() }), ..source }
    }

    /// Whether it names the simulated network.
    pub(crate) fn is_simulation(&self) -> bool {
        self.files == [Path::new(SIMULATION)]
    }
}

impl Scene {
    /// A scene that shows a stream as the Gnutella viewer of Yee and others did.
    pub(crate) fn following(path: impl Into<PathBuf>, views: &Views) -> Result<Self> {
        let source = Source::following(path);
        let simulated = [keys::SIZE.to("files"), keys::COLOR.to("none"), keys::LABELS.to(0)]
            .into_iter()
            .filter(|_| source.is_simulation());
        let settings =
            simulated.chain([keys::CLICK.to(keys::Click::Select)]).map(|(name, value)| Edit::Set(name, value));
        let edits = [Edit::View("radial".into()), Edit::Data(vec![source.clone()])].into_iter().chain(settings);
        Self::default().edited(0, &edits.collect::<Vec<_>>(), views)
    }

    /// The stream that the first source gives, if it is one.
    pub(crate) fn stream(&self) -> Option<&Stream> {
        self.data.first()?.stream.as_ref()
    }

    pub(crate) fn stream_mut(&mut self) -> Result<&mut Stream> {
        let stream = self.data.first_mut().and_then(|source| source.stream.as_mut());
        stream.ok_or_else(|| Error::usage("the scene's data is not a stream"))
    }

    /// Has a node of the simulation send a traced query at the instant on show.
    pub(crate) fn trace(&mut self, id: &str) -> Result<()> {
        if !self.data.first().is_some_and(Source::is_simulation) {
            return Err(Error::usage(format!("only the hosts of {SIMULATION} can be made to send a query")));
        }
        let stream = self.stream_mut()?;
        stream.queries.push((stream.at.unwrap_or(0.0), id.to_owned()));
        Ok(())
    }
}

impl LoadedScene {
    /// The scene with its streams read at the instants that its scene names.
    pub(crate) fn caught_up(self, progress: &Progress) -> Result<Self> {
        if self.data.has_instants_of(&self.scene.data) {
            return Ok(self);
        }
        Ok(Self { data: Arc::new(self.data.update(&self.scene.data, progress)?), ..self })
    }
}

struct Running {
    path: PathBuf,
    /// What was last read.
    stream: Stream,
    player: Player,
}

/// The players of a dataset's streams, shared with its later versions so that playing on costs only the new events.
#[derive(Clone, Default)]
pub(crate) struct Players {
    running: Arc<Mutex<Vec<Running>>>,
    /// Streams are read as finished wholes: a pipe is waited for, and nothing is kept for saving.
    is_batch: bool,
}

impl std::fmt::Debug for Players {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Players").finish_non_exhaustive()
    }
}

impl Players {
    pub fn batch() -> Self {
        Self { is_batch: true, ..Self::default() }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Running>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The graph at the stream's instant, and how the stream has gone until then.
    pub fn read(&self, source: &Source, stream: &Stream, progress: &Progress) -> Result<(Import, StreamCounts)> {
        let [path] = &source.files[..] else { return Err(Error::usage("a stream is one file")) };
        let at = stream.at.or(source.is_simulation().then_some(0.0));
        let latest = if source.is_simulation() { LONGEST_SIMULATION } else { f64::MAX };
        if at.is_some_and(|at| !(0.0..=latest).contains(&at)) {
            return Err(Error::usage("a stream's time counts seconds from 0, and the simulation lasts one day"));
        }
        let mut all = self.lock();
        let known = all.iter().position(|running| running.path == *path).map(|index| all.swap_remove(index));
        let leads_there = |known: &Running| {
            (known.stream.seed, &known.stream.queries) == (stream.seed, &stream.queries)
                && at.is_none_or(|at| at >= known.player.now())
                && !known.player.is_stale()
        };
        let (mut player, is_following) = match known.filter(leads_there) {
            Some(known) => (known.player, known.stream.at.is_none()),
            None => (self.open(path, stream, progress)?, false),
        };
        if at.is_some() || !is_following {
            player.play_to(at.unwrap_or(f64::INFINITY), progress).map_err(|error| error.in_file(path))?;
        }
        let (tally, mut report) = (player.tally().clone(), Report::default());
        report.read_as(path.to_string_lossy(), "stream of events");
        if tally.skipped > tally.faults.len() as u64 {
            report.warn(format!("{} lines were skipped, of which these are the last", tally.skipped));
        }
        tally.faults.iter().for_each(|fault| report.warn(format!("{fault}; the line is skipped")));
        let graph = player.snapshot();
        all.push(Running { path: path.clone(), stream: stream.clone(), player });
        Ok((Import { graph, report }, tally))
    }

    fn open(&self, path: &Path, stream: &Stream, progress: &Progress) -> Result<Player> {
        let mut player = Player::open(path, stream.seed, &stream.queries)?;
        if self.is_batch { player.wait_for_end(progress) } else { player.keep_journal() }.map(|()| player)
    }

    /// Lets `seconds` pass in the followed streams and plays what has arrived. Says whether there is anything to see.
    pub fn catch_up(&self, seconds: f64) -> Result<bool> {
        let mut is_eventful = false;
        for Running { player, .. } in self.lock().iter_mut().filter(|running| running.stream.at.is_none()) {
            let lines = |player: &Player| player.tally().events + player.tally().skipped;
            let (before, was_busy) = (lines(player), player.is_busy());
            player.catch_up(seconds, MOST_LINES)?;
            is_eventful |= was_busy || lines(player) > before || player.is_stale();
        }
        Ok(is_eventful)
    }

    /// The clock of the stream at `path`, which may be ahead of the last reading.
    pub fn now(&self, path: &Path) -> Option<f64> {
        self.lock().iter().find(|running| running.path == path).map(|running| running.player.now())
    }

    /// Writes the events of the stream at `path`, up to its last reading.
    pub fn save(&self, path: &Path, output: &Path) -> Result<()> {
        let mut all = self.lock();
        let running = all.iter_mut().find(|running| running.path == path);
        running.ok_or_else(|| Error::usage("the stream is not open yet"))?.player.save(output)
    }
}
