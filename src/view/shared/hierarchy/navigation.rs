//! Drilling down, collapsing, and the breadcrumbs that lead back.

use glam::Vec2;

use super::{Hierarchy, is_named, whole_tree};
use crate::graph::Graph;
use crate::view::settings::{Key, choices};
use crate::view::text::label_room::{counted, write_notes};
use crate::view::{Changes, Frame, Gesture, Handle, Rect, Setting, Settings, Text, Value};

choices! {
    pub(crate) enum DoubleClick {
        Drill = "drill",
        Collapse = "collapse",
    }
}

pub(crate) const DRILL: Key<String> =
    Key::text("drill", "Drill into", "The node or group whose subtree fills the view").in_group("Hierarchy");
pub(crate) const COLLAPSED: Key<Vec<String>> =
    Key::texts("collapsed", "Collapsed", "The nodes or groups whose subtrees are folded away").in_group("Hierarchy");
pub(crate) const LEVELS: Key<usize> =
    Key::integer("levels", "Levels", 0, 0..=50, "How many levels show below the top; 0 for all").in_group("Hierarchy");
const DOUBLE_CLICK: Key<DoubleClick> =
    Key::choice("double_click", "Double click", "What a double click on a parent does").in_group("Hierarchy");
pub(crate) const CENTRE: Key<String> =
    Key::text("centre", "Centre", "The node or group in the middle; by default the root");

const CRUMB_SIZE: f32 = 12.0;
const WIDEST_CRUMB: f32 = 130.0;
/// How many crumbs stay at the end of a long trail.
const LAST_CRUMBS: usize = 4;

pub(super) fn settings(double_click: DoubleClick) -> Vec<Setting> {
    vec![DRILL.declare(), COLLAPSED.declare(), LEVELS.declare(), DOUBLE_CLICK.declare_with_default(double_click)]
}

/// A double click on a parent drills into it or folds it; one on the top or the background goes up a level.
pub(crate) fn react(gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
    let (Gesture::DoubleClick(node), graph) = (gesture, &frame.graph) else { return Vec::new() };
    let parent = |node: usize| graph.parents()?.get(node).copied().flatten().map(|parent| parent as usize);
    let drill = |node: usize| {
        let id = if parent(node).is_some() { graph.id(node) } else { "" };
        vec![DRILL.to(id)]
    };
    let top = settings.get(DRILL).and_then(|name| graph.find(name).ok());
    let Some(node) = node.filter(|&node| Some(node) != top) else {
        return top.and_then(parent).map_or(Vec::new(), drill);
    };
    let (same, mut others): (Vec<&str>, Vec<&str>) =
        settings.get(COLLAPSED).into_iter().partition(|name| graph.find(name) == Ok(node));
    let has_children = graph.parents().is_some_and(|parents| parents.contains(&Some(node as u32)));
    match (settings.get(DOUBLE_CLICK), has_children) {
        _ if !same.is_empty() => {}
        (DoubleClick::Collapse, true) => others.push(graph.id(node)),
        (DoubleClick::Collapse, false) => return Vec::new(),
        (DoubleClick::Drill, true) => return drill(node),
        // Leaves cover most of a treemap, so a leaf stands for the outermost subtree that holds it.
        (DoubleClick::Drill, false) => {
            let above = std::iter::successors(parent(node), |&node| parent(node));
            let outermost = above.take_while(|&node| Some(node) != top && parent(node).is_some()).last();
            return outermost.map_or(Vec::new(), drill);
        }
    }
    vec![COLLAPSED.to(others)]
}

/// Forgets the places in a hierarchy that an edit has replaced.
pub(crate) fn follow_up(before: &Settings, after: &Settings) -> Changes {
    if whole_tree::is_same(before, after) {
        return Vec::new();
    }
    let named = [DRILL, CENTRE].into_iter().filter(|&key| after.carried(key).is_some()).map(|key| key.to(""));
    named.chain((!after.get(COLLAPSED).is_empty()).then(|| COLLAPSED.to(Vec::new()))).collect()
}

/// Writes the way from the root to the top of the view, and the notes, along the top of `area`.
pub(super) fn draw_bar(hierarchy: &Hierarchy, frame: &mut Frame, area: Rect, notes: &[String]) {
    let (graph, theme): (&Graph, _) = (&hierarchy.source.graph, frame.theme);
    let parent = |&node: &usize| graph.parents()?[node].map(|parent| parent as usize);
    let mut trail: Vec<usize> = std::iter::successors(Some(hierarchy.tree.row(0)), parent).collect();
    trail.reverse();
    let mut cursor = Vec2::new(area.min.x, area.min.y + 4.0);
    let mut write = |frame: &mut Frame, text: Text, action: Option<(String, (String, Value))>| {
        let text =
            Text { at: cursor, ..text }.aligned(0.0, 0.5).with_halo(theme.background()).fixed().fitted(WIDEST_CRUMB);
        let area = text.bounds().shrink(Vec2::splat(-4.0));
        let handle = |(hint, change)| Handle { area, fixed: true, hint, changes: vec![change] };
        frame.controls.handles.extend(action.map(handle));
        cursor.x += text.extent().x + 7.0;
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
            write(frame, text(&label, theme.category(0)), Some((format!("Go up to {label}"), DRILL.to(target))));
            write(frame, text("›", theme.muted()), None);
        } else if place == 1 {
            write(frame, text("…  ›", theme.muted()), None);
        }
    }
    if hierarchy.collapsed > 0 {
        let action = ("Unfold every collapsed subtree".into(), COLLAPSED.to(Vec::new()));
        write(frame, text("·", theme.muted()), None);
        write(
            frame,
            text(&format!("expand {}", counted(hierarchy.collapsed, "subtree")), theme.category(0)),
            Some(action),
        );
    }
    write_notes(frame, area, cursor.x + 16.0, notes);
}
