//! The focuses so far. Each drawing follows from the one before it, so the scene keeps them all.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::counted_edges::CountedEdges;
use super::layout::{Drawing, LayoutOptions};
use super::{AHEAD, FOCUS, OPEN, TRAIL};
use crate::graph::Graph;
use crate::view::settings::Key;
use crate::view::{Changes, Settings, Value};

/// How many drawings are kept, over all panes.
const MOST_CACHED: usize = 12;

/// One focus, with the wedges that were opened around it. Nodes are named, or given by row.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Visit<Node> {
    pub focus: Node,
    pub opened: Vec<Node>,
}

impl<'a> Visit<&'a str> {
    pub fn current(settings: &'a Settings) -> Self {
        Self { focus: settings.get(FOCUS).unwrap_or_default(), opened: settings.get(OPEN) }
    }

    /// The visits in a setting: each is a name, or a list of a name and its opened wedges.
    pub fn listed(settings: &'a Settings, key: Key<Value>) -> Vec<Self> {
        let text = |value: &'a Value| if let Value::Text(text) = value { Some(&**text) } else { None };
        let alone = |focus| Self { focus, opened: Vec::new() };
        let visit = |value: &'a Value| match value {
            Value::List(names) => {
                let (focus, opened) = names.split_first()?;
                Some(Self { focus: text(focus)?, opened: opened.iter().filter_map(text).collect() })
            }
            name => text(name).map(alone),
        };
        match settings.get(key) {
            Some(Value::List(visits)) => visits.iter().filter_map(visit).collect(),
            Some(Value::Text(names)) if !names.is_empty() => names.split(',').map(alone).collect(),
            _ => Vec::new(),
        }
    }
}

impl From<Visit<&str>> for Value {
    fn from(Visit { focus, opened }: Visit<&str>) -> Self {
        if opened.is_empty() { focus.into() } else { [focus].into_iter().chain(opened).collect() }
    }
}

/// The changes that record a move to a new focus.
pub(super) fn follow_up(before: &Settings, after: &Settings) -> Changes {
    let mut trail = Visit::listed(before, TRAIL);
    if before.get(FOCUS) == after.get(FOCUS) {
        return Vec::new();
    }
    trail.push(Visit::current(before));
    let mut changes = vec![TRAIL.to(trail.into_iter().collect())];
    if matches!(after.get(AHEAD), Some(Value::List(entries)) if !entries.is_empty()) {
        changes.push(AHEAD.to(Value::List(Vec::new())));
    }
    changes.extend((!after.get(OPEN).is_empty()).then(|| OPEN.to(Vec::new())));
    changes
}

/// The changes that move the last visit of the list `from` to the middle, and the current one onto the list `to`.
pub(super) fn step(settings: &Settings, from: Key<Value>, to: Key<Value>) -> Changes {
    let (mut behind, mut beyond) = (Visit::listed(settings, from), Visit::listed(settings, to));
    let Some(visit) = behind.pop() else { return Vec::new() };
    beyond.push(Visit::current(settings));
    // The focus goes first, so that the rest overrides what follows from moving it.
    vec![
        FOCUS.to(visit.focus),
        OPEN.to(visit.opened),
        from.to(behind.into_iter().collect()),
        to.to(beyond.into_iter().collect()),
    ]
}

/// The latest drawings, so that a refocus lays out one tree however long the trail is. It changes no result.
#[derive(Default)]
pub(super) struct DrawingCache(Mutex<Vec<CachedDrawing>>);

struct CachedDrawing {
    graph: Weak<Graph>,
    counted: Vec<bool>,
    options: LayoutOptions,
    visits: Vec<Visit<usize>>,
    drawing: Arc<Drawing>,
}

impl DrawingCache {
    /// The drawing at `visit`, reached by way of `trail`.
    pub fn drawing(
        &self,
        counted: &CountedEdges,
        options: &LayoutOptions,
        trail: &[Visit<usize>],
        visit: &Visit<usize>,
    ) -> Arc<Drawing> {
        let graph = Arc::downgrade(&counted.graph);
        let visits = [trail, std::slice::from_ref(visit)].concat();
        let all = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let leads_here = |kept: &&CachedDrawing| {
            kept.graph.ptr_eq(&graph)
                && visits.starts_with(&kept.visits)
                && kept.counted == counted.is_counted
                && kept.options == *options
        };
        let known = all()
            .iter()
            .filter(leads_here)
            .map(|kept| (kept.visits.len(), kept.drawing.clone()))
            .max_by_key(|kept| kept.0);
        let (done, mut before) = known.map_or((0, None), |(done, drawing)| (done, Some(drawing)));
        let lay_out = |count: usize, before: Option<Arc<Drawing>>| {
            let Visit { focus, opened } = &visits[count - 1];
            let drawing = Arc::new(Drawing::new(counted.adjacency(), options, *focus, opened, before.as_deref()));
            if count + MOST_CACHED / 2 > visits.len() {
                let mut all = all();
                all.retain(|kept| kept.graph.strong_count() > 0);
                let excess = (all.len() + 1).saturating_sub(MOST_CACHED);
                all.drain(..excess);
                let (counted, options, visits) =
                    (counted.is_counted.clone(), options.clone(), visits[..count].to_vec());
                all.push(CachedDrawing { graph: graph.clone(), counted, options, visits, drawing: drawing.clone() });
            }
            drawing
        };
        for count in done + 1..visits.len() {
            before = Some(lay_out(count, before));
        }
        match before {
            Some(drawing) if done == visits.len() => drawing,
            before => lay_out(visits.len(), before),
        }
    }
}
