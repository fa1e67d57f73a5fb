//! The focuses so far. Each drawing follows from the one before it, so the scene keeps them all.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::layout::{Drawing, Plan};
use super::ties::Ties;
use crate::graph::Graph;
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
        Self { focus: settings.text("focus"), opened: settings.texts("open") }
    }

    /// The stops in a setting: each is a name, or a list of a name and its opened wedges.
    pub fn listed(settings: &'a Settings, name: &str) -> Vec<Self> {
        let text = |value: &'a Value| if let Value::Text(text) = value { Some(&**text) } else { None };
        let alone = |focus| Self { focus, opened: Vec::new() };
        let stop = |value: &'a Value| match value {
            Value::List(names) => {
                let (focus, opened) = names.split_first()?;
                Some(Self { focus: text(focus)?, opened: opened.iter().filter_map(text).collect() })
            }
            name => text(name).map(alone),
        };
        match settings.get(name) {
            Some(Value::List(stops)) => stops.iter().filter_map(stop).collect(),
            _ => settings.chosen(name).into_iter().flat_map(|names| names.split(',')).map(alone).collect(),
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
    let mut trail = Stop::listed(before, "trail");
    if before.text("focus") == after.text("focus") {
        return Vec::new();
    }
    trail.push(Stop::current(before));
    let has_entries = |name: &&str| matches!(after.get(name), Some(Value::List(entries)) if !entries.is_empty());
    let emptied = ["ahead", "open"].into_iter().filter(has_entries).map(|name| (name.into(), Value::List(Vec::new())));
    [("trail".into(), trail.into_iter().collect())].into_iter().chain(emptied).collect()
}

/// The changes that move the last stop of the list `from` to the middle, and the current one onto the list `to`.
pub(super) fn step(settings: &Settings, from: &str, to: &str) -> Changes {
    let (mut behind, mut beyond) = (Stop::listed(settings, from), Stop::listed(settings, to));
    let Some(stop) = behind.pop() else { return Vec::new() };
    beyond.push(Stop::current(settings));
    // The focus goes first, so that the rest overrides what follows from moving it.
    vec![
        ("focus".into(), stop.focus.into()),
        ("open".into(), stop.opened.into_iter().collect()),
        (from.into(), behind.into_iter().collect()),
        (to.into(), beyond.into_iter().collect()),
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
