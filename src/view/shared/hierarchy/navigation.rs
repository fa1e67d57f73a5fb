//! Drilling down, collapsing, and the breadcrumbs that lead back.

use glam::Vec2;

use super::{Hierarchy, is_named, source};
use crate::graph::Graph;
use crate::view::text::lettering::{counted, write_notes};
use crate::view::{Frame, Gesture, Handle, Rect, Setting, SettingKind, Settings, Text, Value};

const CRUMB_SIZE: f32 = 12.0;
const WIDEST_CRUMB: f32 = 130.0;
/// How many crumbs stay at the end of a long trail.
const LAST_CRUMBS: usize = 4;

pub(super) fn settings(double_click: &'static str) -> Vec<Setting> {
    vec![
        Setting::new("drill", SettingKind::Text, "The node or group whose subtree fills the view"),
        Setting::new("collapsed", SettingKind::Texts, "The nodes or groups whose subtrees are folded away"),
        Setting::integer("levels", 0, 0..=50, "How many levels show below the top; 0 for all"),
        Setting::choice("double_click", &["drill", "collapse"], "What a double click on a parent does")
            .with_default(double_click),
    ]
}

/// A double click on a parent drills into it or folds it; one on the top or the background goes up a level.
pub(crate) fn react(gesture: Gesture, frame: &Frame, settings: &Settings) -> Vec<(String, Value)> {
    let (Gesture::DoubleClick(node), graph) = (gesture, &frame.graph) else { return Vec::new() };
    let parent = |node: usize| graph.parents()?.get(node).copied().flatten().map(|parent| parent as usize);
    let drill = |node: usize| {
        let id = if parent(node).is_some() { graph.id(node) } else { "" };
        vec![("drill".into(), id.into())]
    };
    let top = settings.chosen("drill").and_then(|name| graph.find(name).ok());
    let Some(node) = node.filter(|&node| Some(node) != top) else {
        return top.and_then(parent).map_or(Vec::new(), drill);
    };
    let (same, mut others): (Vec<&str>, Vec<&str>) =
        settings.texts("collapsed").into_iter().partition(|name| graph.find(name) == Ok(node));
    let has_children = graph.parents().is_some_and(|parents| parents.contains(&Some(node as u32)));
    match (settings.text("double_click"), has_children) {
        _ if !same.is_empty() => {}
        ("collapse", true) => others.push(graph.id(node)),
        ("collapse", false) => return Vec::new(),
        (_, true) => return drill(node),
        // Leaves cover most of a treemap, so a leaf stands for the outermost subtree that holds it.
        (_, false) => {
            let above = std::iter::successors(parent(node), |&node| parent(node));
            let outermost = above.take_while(|&node| Some(node) != top && parent(node).is_some()).last();
            return outermost.map_or(Vec::new(), drill);
        }
    }
    vec![("collapsed".into(), others.into_iter().collect())]
}

/// Forgets the places in a hierarchy that an edit has replaced.
pub(crate) fn follow_up(before: &Settings, after: &Settings) -> Vec<(String, Value)> {
    if source::KEYS.iter().all(|key| before.get(key) == after.get(key)) {
        return Vec::new();
    }
    let cleared = [("drill", "".into()), ("centre", "".into()), ("collapsed", Value::List(Vec::new()))];
    let stale = cleared.into_iter().filter(|(key, empty)| after.get(key).is_some_and(|value| value != empty));
    stale.map(|(key, empty)| (key.to_owned(), empty)).collect()
}

/// Writes the way from the root to the top of the view, and the notes, along the top of `area`.
pub(super) fn draw_bar(hierarchy: &Hierarchy, frame: &mut Frame, area: Rect, collapsed: usize) {
    let (graph, theme): (&Graph, _) = (&hierarchy.source.graph, frame.theme);
    let parent = |&node: &usize| graph.parents()?[node].map(|parent| parent as usize);
    let mut trail: Vec<usize> = std::iter::successors(Some(hierarchy.tree.row(0)), parent).collect();
    trail.reverse();
    let mut pen = Vec2::new(area.min.x, area.min.y + 4.0);
    let mut write = |frame: &mut Frame, text: Text, action: Option<(String, &str, Value)>| {
        let text =
            Text { at: pen, ..text }.aligned(0.0, 0.5).with_halo(theme.background()).fixed().fitted(WIDEST_CRUMB);
        let area = text.bounds().shrink(Vec2::splat(-4.0));
        let handle = |(hint, key, value): (String, &str, Value)| Handle {
            area,
            fixed: true,
            hint,
            changes: vec![(key.to_owned(), value)],
        };
        frame.controls.handles.extend(action.map(handle));
        pen.x += text.extent().x + 7.0;
        frame.text(text);
    };
    let text = |content: &str, color| Text::new(content, Vec2::ZERO, CRUMB_SIZE, color);
    for (place, &node) in trail.iter().enumerate() {
        let label = match (is_named(graph, node), place) {
            (true, _) => graph.label(node),
            (false, 0) => graph.name().to_owned(),
            (false, _) => format!("level {place}"),
        };
        if place + 1 == trail.len() {
            write(frame, text(&label, theme.ink()).bold(), None);
        } else if place == 0 || place + LAST_CRUMBS >= trail.len() {
            let target = if place == 0 { "" } else { graph.id(node) };
            write(frame, text(&label, theme.category(0)), Some((format!("Go up to {label}"), "drill", target.into())));
            write(frame, text("›", theme.muted()), None);
        } else if place == 1 {
            write(frame, text("…  ›", theme.muted()), None);
        }
    }
    if collapsed > 0 {
        let action = ("Unfold every collapsed subtree".into(), "collapsed", Value::List(Vec::new()));
        write(frame, text("·", theme.muted()), None);
        write(frame, text(&format!("expand {}", counted(collapsed, "subtree")), theme.category(0)), Some(action));
    }
    write_notes(frame, area, pen.x + 16.0, &hierarchy.notes);
}
