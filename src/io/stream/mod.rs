//! Streams of events in JSON Lines, from a file, a pipe or a simulation, and the player that applies them.

mod gnutella;
mod parse;
mod tail;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use self::gnutella::Gnutella;
use self::parse::Line;
use self::tail::Tail;
use crate::graph::Graph;
use crate::graph::live::{Event, LiveGraph};
use crate::{Error, Progress, Result};

/// The source that stands for the simulated file-sharing network.
pub(crate) const SIMULATION: &str = "sample:gnutella";
/// When replayed, a line with no time comes this many seconds after the one before it.
const UNTIMED_GAP: f64 = 0.05;
/// How many bad lines are kept to be shown. All are counted.
const MOST_FAULTS: usize = 20;

/// The simulation as menus offer it. Read as a plain graph, it is its tenth second.
pub(super) const SAMPLE: super::Sample = super::Sample {
    name: "gnutella",
    title: "Live file sharing (simulated)",
    description: "Hosts join, drop and search in a simulation of an early Gnutella network. Nothing in it is real.",
    build: || {
        let (mut network, mut graph) = (Gnutella::new(0, Vec::new()), LiveGraph::default());
        std::iter::from_fn(|| network.next(10.0)).for_each(|(_, event)| _ = graph.apply(&event));
        graph.builder("")
    },
};

enum Feed {
    Lines(Tail),
    Simulated(Box<Gnutella>),
}

/// How a stream has gone so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct StreamCounts {
    /// The events that have happened.
    pub events: u64,
    /// The lines that were skipped, in whole or in part.
    pub skipped: u64,
    /// What was wrong with the latest of those, each with its file and line.
    pub faults: Vec<Error>,
    /// Whether every line that has been written has been played.
    pub is_caught_up: bool,
}

/// Plays a stream into a live graph. Its clock counts seconds from the first event.
pub(crate) struct Player {
    source: PathBuf,
    feed: Feed,
    graph: LiveGraph,
    tally: StreamCounts,
    /// The stream's own time at which the clock stood at 0, and the time of the last line read.
    origin: Option<f64>,
    last_time: Option<f64>,
    /// A line that has been read and is not yet due, with its time.
    waiting: Option<(f64, Line)>,
    journal: Option<BufWriter<File>>,
}

impl Player {
    /// Opens a file, `-` for standard input, or the [`SIMULATION`], which alone uses the seed and the traced
    /// queries: each is a time and a node's id.
    pub fn open(source: &Path, seed: u64, queries: &[(f64, String)]) -> Result<Self> {
        let feed = match source.to_str() {
            Some(SIMULATION) => Feed::Simulated(Box::new(Gnutella::new(seed, queries.to_vec()))),
            Some(name) if name.starts_with("sample:") => return Err(Error::unknown("stream", name, [SIMULATION])),
            _ => Feed::Lines(Tail::open(source).map_err(|error| error.in_file(source))?),
        };
        let (mut graph, (tally, origin, last_time, waiting, journal)) = (LiveGraph::default(), Default::default());
        if matches!(feed, Feed::Simulated(_)) {
            graph.mark_as_simulated();
        }
        Ok(Self { source: source.to_owned(), feed, graph, tally, origin, last_time, waiting, journal })
    }

    /// Waits for a pipe to close, and takes a file to be whole, so that a last line with no line end counts.
    pub fn wait_for_end(&mut self, progress: &Progress) -> Result<()> {
        if let Feed::Lines(tail) = &mut self.feed { tail.wait_for_end(progress) } else { Ok(()) }
    }

    /// Keeps every event from now on in a temporary file, for [`save`](Self::save).
    pub fn keep_journal(&mut self) -> Result<()> {
        self.journal = Some(BufWriter::new(tempfile::tempfile()?));
        Ok(())
    }

    /// Writes the events that were kept, each with its time.
    pub fn save(&mut self, path: &Path) -> Result<()> {
        let journal = self.journal.as_mut().ok_or_else(|| Error::usage("the stream's events were not kept"))?;
        journal.rewind()?;
        let saved = super::write_atomically(path, |file| Ok(std::io::copy(journal.get_mut(), file).map(drop)?));
        journal.seek(SeekFrom::End(0))?;
        saved
    }

    /// The clock, in seconds.
    pub fn now(&self) -> f64 {
        self.graph.traffic().now
    }

    /// How the stream has gone so far.
    pub fn tally(&self) -> &StreamCounts {
        &self.tally
    }

    /// Whether messages are on show, which move with time alone.
    pub fn is_busy(&self) -> bool {
        self.graph.traffic().is_busy()
    }

    /// Whether the file has been cut short, so that it must be played again from its start.
    pub fn is_stale(&self) -> bool {
        matches!(&self.feed, Feed::Lines(tail) if tail.has_shrunk())
    }

    /// The graph as it is now, and what is going on in it.
    pub fn snapshot(&self) -> Graph {
        let name = match self.feed {
            Feed::Simulated(_) => "gnutella (simulated)".into(),
            Feed::Lines(_) if self.source == Path::new("-") => "standard input".into(),
            Feed::Lines(_) => self.source.file_stem().unwrap_or_default().to_string_lossy(),
        };
        self.graph.snapshot(&name)
    }

    /// Plays the events up to `time` and stops the clock there. An infinite time stops it at a file's last event.
    pub fn play_to(&mut self, time: f64, progress: &Progress) -> Result<()> {
        while self.play_line(time, false)? {
            progress.advance(0)?;
        }
        self.graph.advance(if time.is_finite() { time } else { 0.0 });
        Ok(())
    }

    /// Moves the clock on by `seconds`, then plays up to `most` of the lines that are there, whatever their times.
    pub fn catch_up(&mut self, seconds: f64, most: usize) -> Result<()> {
        self.graph.advance(self.now() + seconds);
        let until = if matches!(self.feed, Feed::Simulated(_)) { self.now() } else { f64::INFINITY };
        for _ in 0..most {
            if !self.play_line(until, true)? {
                break;
            }
        }
        Ok(())
    }

    /// Plays one line if one is due by `until`. One with no time happens at once if it is `arriving` just now.
    fn play_line(&mut self, until: f64, arriving: bool) -> Result<bool> {
        let tail = match &mut self.feed {
            Feed::Simulated(network) => {
                let Some((time, event)) = network.next(until) else { return Ok(false) };
                return self.apply_event(time, &event)?.map(|()| true);
            }
            Feed::Lines(tail) => tail,
        };
        if self.waiting.is_none() {
            let line = tail.next_line().map_err(|error| error.in_file(&self.source))?;
            self.tally.is_caught_up = line.is_none();
            let parsed = match line {
                None => return Ok(false),
                Some(Ok(bytes)) if bytes.trim_ascii().is_empty() => return Ok(true),
                Some(line) => line.and_then(parse::line),
            };
            match parsed {
                Ok(line) => self.waiting = Some((self.time_of(&line, arriving), line)),
                Err(fault) => self.skip(fault),
            }
        }
        let Some((time, line)) = self.waiting.take_if(|(time, _)| *time <= until) else {
            return Ok(self.waiting.is_none());
        };
        if line.is_simulated {
            self.graph.mark_as_simulated();
        }
        let mut fault = None;
        for (event, choice) in &line.events {
            let each = choice.as_ref().map(|choice| self.graph.for_each(choice, event));
            for event in each.as_deref().unwrap_or(std::slice::from_ref(event)) {
                fault = fault.or(self.apply_event(time, event)?.err());
            }
        }
        fault.into_iter().for_each(|fault| self.skip(fault));
        Ok(true)
    }

    fn time_of(&mut self, line: &Line, arriving: bool) -> f64 {
        let now = self.now();
        let time = match line.time {
            Some(own) => {
                own - *self.origin.get_or_insert(own - if arriving { now } else { self.last_time.unwrap_or(0.0) })
            }
            None if arriving => now,
            None => self.last_time.map_or(0.0, |last| ((last + UNTIMED_GAP) * 1e3).round() / 1e3),
        };
        *self.last_time.insert(time)
    }

    /// The inner error is the event's own fault; the outer one is a failure to keep it.
    fn apply_event(&mut self, time: f64, event: &Event) -> Result<Result<()>> {
        self.graph.advance(time);
        let outcome = self.graph.apply(event);
        if outcome.is_ok() {
            let says_simulated = self.graph.traffic().is_simulated && self.tally.events == 0;
            if let Some(journal) = &mut self.journal {
                journal.write_all(&parse::to_line(self.graph.traffic().now, event, says_simulated)?)?;
            }
            self.tally.events += 1;
        }
        Ok(outcome)
    }

    fn skip(&mut self, fault: Error) {
        let line = if let Feed::Lines(tail) = &self.feed { tail.line } else { 0 };
        self.tally.skipped += 1;
        self.tally.faults.drain(..(self.tally.faults.len() + 1).saturating_sub(MOST_FAULTS));
        self.tally.faults.push(fault.in_file(&self.source).at_line(line));
    }
}
