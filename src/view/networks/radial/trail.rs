//! The focuses so far. Each drawing follows from the one before it, so the scene keeps them all.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::layout::{Drawing, Plan};
use super::ties::Ties;
use super::{AHEAD, FOCUS, OPEN, TRAIL};
use crate::graph::Graph;
use crate::view::settings::Key;
use crate::view::{Changes, Settings, Value};

/// How many drawings are kept, over all panes.
const REMEMBERED: usize = 12;

/// One focus, with the wedges that were opened around it. Nodes are named, or given by row.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stop<Node> {
    pub focus: Node,
    pub opened: Vec<Node>,
}

impl<'a> Stop<&'a str> {
    pub fn current(settings: &'a Settings) -> Self {
        Self { focus: settings.get(FOCUS).unwrap_or_default(), opened: settings.get(OPEN) }
    }

    /// The stops in a setting: each is a name, or a list of a name and its opened wedges.
    pub fn listed(settings: &'a Settings, key: Key<Value>) -> Vec<Self> {
        let text = |value: &'a Value| if let Value::Text(text) = value { Some(&**text) } else { None };
        let alone = |focus| Self { focus, opened: Vec::new() };
        let stop = |value: &'a Value| match value {
            Value::List(names) => {
                let (focus, opened) = names.split_first()?;
                Some(Self { focus: text(focus)?, opened: opened.iter().filter_map(text).collect() })
            }
            name => text(name).map(alone),
        };
        match settings.get(key) {
            Some(Value::List(stops)) => stops.iter().filter_map(stop).collect(),
            Some(Value::Text(names)) if !names.is_empty() => names.split(',').map(alone).collect(),
            _ => Vec::new(),
        }
    }
}

impl From<Stop<&str>> for Value {
    fn from(Stop { focus, opened }: Stop<&str>) -> Self {
        if opened.is_empty() { focus.into() } else { [focus].into_iter().chain(opened).collect() }
    }
}

/// The changes that record a move to a new focus.
pub(super) fn follow_up(before: &Settings, after: &Settings) -> Changes {
    let mut trail = Stop::listed(before, TRAIL);
    if before.get(FOCUS) == after.get(FOCUS) {
        return Vec::new();
    }
    trail.push(Stop::current(before));
    let mut changes = vec![TRAIL.to(trail.into_iter().collect())];
    if matches!(after.get(AHEAD), Some(Value::List(entries)) if !entries.is_empty()) {
        changes.push(AHEAD.to(Value::List(Vec::new())));
    }
    changes.extend((!after.get(OPEN).is_empty()).then(|| OPEN.to(Vec::new())));
    changes
}

/// The changes that move the last stop of the list `from` to the middle, and the current one onto the list `to`.
pub(super) fn step(settings: &Settings, from: Key<Value>, to: Key<Value>) -> Changes {
    let (mut behind, mut beyond) = (Stop::listed(settings, from), Stop::listed(settings, to));
    let Some(stop) = behind.pop() else { return Vec::new() };
    beyond.push(Stop::current(settings));
    // The focus goes first, so that the rest overrides what follows from moving it.
    vec![
        FOCUS.to(stop.focus),
        OPEN.to(stop.opened),
        from.to(behind.into_iter().collect()),
        to.to(beyond.into_iter().collect()),
    ]
}

/// The latest drawings, so that a refocus lays out one tree however long the trail is. It changes no result.
#[derive(Default)]
pub(super) struct Memory(Mutex<Vec<Remembered>>);

struct Remembered {
    graph: Weak<Graph>,
    counted: Vec<bool>,
    plan: Plan,
    stops: Vec<Stop<usize>>,
    drawing: Arc<Drawing>,
}

impl Memory {
    /// The drawing at `stop`, reached by way of `trail`.
    pub fn drawing(&self, ties: &Ties, plan: &Plan, trail: &[Stop<usize>], stop: &Stop<usize>) -> Arc<Drawing> {
        let graph = Arc::downgrade(ties.graph);
        let stops = [trail, std::slice::from_ref(stop)].concat();
        let all = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let leads_here = |kept: &&Remembered| {
            kept.graph.ptr_eq(&graph)
                && stops.starts_with(&kept.stops)
                && kept.counted == ties.counted
                && kept.plan == *plan
        };
        let known = all()
            .iter()
            .filter(leads_here)
            .map(|kept| (kept.stops.len(), kept.drawing.clone()))
            .max_by_key(|kept| kept.0);
        let (done, mut before) = known.map_or((0, None), |(done, drawing)| (done, Some(drawing)));
        let lay_out = |count: usize, before: Option<Arc<Drawing>>| {
            let Stop { focus, opened } = &stops[count - 1];
            let drawing = Arc::new(Drawing::new(ties.adjacency(), plan, *focus, opened, before.as_deref()));
            if count + REMEMBERED / 2 > stops.len() {
                let mut all = all();
                all.retain(|kept| kept.graph.strong_count() > 0);
                let excess = (all.len() + 1).saturating_sub(REMEMBERED);
                all.drain(..excess);
                let (counted, plan, stops) = (ties.counted.clone(), plan.clone(), stops[..count].to_vec());
                all.push(Remembered { graph: graph.clone(), counted, plan, stops, drawing: drawing.clone() });
            }
            drawing
        };
        for count in done + 1..stops.len() {
            before = Some(lay_out(count, before));
        }
        match before {
            Some(drawing) if done == stops.len() => drawing,
            before => lay_out(stops.len(), before),
        }
    }
}
