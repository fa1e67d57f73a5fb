//! The recent past of a live graph. Every part of it has a fixed greatest size.

use std::collections::{BTreeMap, VecDeque};

use super::Message;

/// How long a message takes along its edge, and how long its text floats, in seconds.
pub(crate) const PULSE_SECONDS: f64 = 0.9;
pub(crate) const SPEECH_SECONDS: f64 = 2.75;
const MOST_PULSES: usize = 200;
const MOST_SPEECHES: usize = 12;
const MOST_TRACES: usize = 64;
const MOST_HEIRS: usize = 1024;
/// The characters of a message's text that are kept.
const LONGEST_TEXT: usize = 80;

/// A message on show.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ShownMessage {
    /// Counts the messages of the stream.
    pub serial: u64,
    pub sent: f64,
    pub source: String,
    /// Its receiver's id if it is under way, or its text if that is floating.
    pub content: String,
    pub is_traced: bool,
}

/// What is going on in a live graph at one instant.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Traffic {
    /// Seconds since the stream began.
    pub now: f64,
    /// Whether the events are made up.
    pub is_simulated: bool,
    pub(crate) pulses: VecDeque<ShownMessage>,
    pub(crate) speeches: VecDeque<ShownMessage>,
    /// The ids of the nodes that have sent the latest traced message.
    pub(crate) traced: Vec<String>,
    /// The first node or, once that has left, its heir.
    pub(crate) home: Option<String>,
    /// For each node that left lately, a neighbour that it had and the number of its departure.
    heirs: BTreeMap<String, (String, u64)>,
    departures: BTreeMap<u64, String>,
    departed: u64,
    /// The latest tags, oldest first, and how many there have been.
    traces: VecDeque<String>,
    pub(super) trace_count: u64,
    messages: u64,
}

impl Traffic {
    /// The node itself, then the neighbour that took its place when it left, then that one's heir, and so on.
    pub(crate) fn succession<'a>(&'a self, id: &'a str) -> impl Iterator<Item = &'a str> {
        std::iter::successors(Some(id), |id| self.heirs.get(*id).map(|(heir, _)| &**heir)).take(MOST_HEIRS)
    }

    pub(super) fn note_departure(&mut self, id: &str, heir: Option<&str>) {
        if self.home.as_deref() == Some(id) {
            self.home = heir.map(str::to_owned);
        }
        let Some(heir) = heir else { return };
        self.departed += 1;
        if let Some((_, earlier)) = self.heirs.insert(id.to_owned(), (heir.to_owned(), self.departed)) {
            self.departures.remove(&earlier);
        }
        self.departures.insert(self.departed, id.to_owned());
        if self.departures.len() > MOST_HEIRS {
            self.departures.pop_first().and_then(|(_, oldest)| self.heirs.remove(&oldest));
        }
    }

    /// Takes note of a message, and says whether it belongs to the latest trace.
    pub(super) fn note_message(&mut self, message: &Message) -> bool {
        let begins_trace = message.trace.as_ref().filter(|tag| !self.traces.contains(tag));
        if let Some(tag) = begins_trace {
            self.traces.drain(..(self.traces.len() + 1).saturating_sub(MOST_TRACES));
            self.traces.push_back(tag.clone());
            self.trace_count += 1;
        }
        let is_traced = message.trace.is_some() && message.trace.as_ref() == self.traces.back();
        self.messages += 1;
        let (serial, sent) = (self.messages, self.now);
        let passing = |content| ShownMessage { serial, sent, source: message.source.clone(), content, is_traced };
        // In a flood the messages on show run their course, instead of all being replaced at once.
        if let Some(target) = message.target.as_ref().filter(|_| self.pulses.len() < MOST_PULSES) {
            self.pulses.push_back(passing(target.clone()));
        }
        let has_room = self.speeches.len() < MOST_SPEECHES + usize::from(begins_trace.is_some());
        if let Some(text) = message.text.as_ref().filter(|_| has_room) {
            let text: String = text.chars().take(LONGEST_TEXT).map(|c| if c.is_control() { ' ' } else { c }).collect();
            if self.speeches.iter().all(|speech| speech.content != text) {
                self.speeches.push_back(passing(text));
            }
        }
        is_traced
    }

    pub(super) fn advance(&mut self, time: f64) {
        self.now = self.now.max(time);
        for (shown, seconds) in [(&mut self.pulses, PULSE_SECONDS), (&mut self.speeches, SPEECH_SECONDS)] {
            shown.drain(..shown.partition_point(|passing| passing.sent + seconds < self.now));
        }
    }

    /// Whether the picture would change with time alone.
    pub fn is_busy(&self) -> bool {
        !self.pulses.is_empty() || !self.speeches.is_empty()
    }
}
