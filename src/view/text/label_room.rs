//! Room for labels that stand in rows or lie in cells, and the line of notes above a picture.

use glam::Vec2;

use super::labels::{FONT_SIZE, LABEL_SIZE, LABELS};
use crate::graph::Graph;
use crate::view::{Color, Context, Frame, Label, Rect, Text};

/// The least size that is still easy to read.
const SMALLEST: f32 = 8.0;
const NOTE_SIZE: f32 = 11.0;
/// The height of the line of notes.
pub(crate) const NOTE_BAND: f32 = 24.0;

/// Labels side by side, all of one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LabelRow {
    /// The font size.
    pub size: f32,
    /// How far they reach from their nodes.
    pub reach: f32,
}

impl LabelRow {
    /// For the labels of `nodes` that lie `spacing` apart and may reach as far as `most`.
    pub fn new(context: &Context, graph: &Graph, nodes: &[usize], spacing: f32, most: f32) -> Self {
        const MEASURED: usize = 12;
        // Smaller print is worth it only if every label then shows.
        let size = Some(spacing / 1.205).filter(|&size| size >= SMALLEST - 1.7).unwrap_or(SMALLEST).min(FONT_SIZE);
        let sample = nodes.iter().step_by(nodes.len() / 2000 + 1);
        let mut texts: Vec<String> = sample.map(|&node| graph.label(node)).collect();
        texts.sort_by_key(|text| std::cmp::Reverse(text.len()));
        let widest = texts.iter().take(MEASURED).map(|text| width(text, size)).fold(0.0, f32::max);
        let widest = widest * context.settings.get(LABEL_SIZE) as f32;
        Self { size, reach: if context.settings.get(LABELS) == 0 { 0.0 } else { (widest + 6.0).min(most) } }
    }

    /// The label at this size, cut short at the reach.
    pub fn fit(self, label: Label) -> Label {
        Label { size: self.size, room: Some(Vec2::new(self.reach - 3.0, f32::MAX)), ..label }
    }
}

pub(crate) fn width(text: &str, size: f32) -> f32 {
    Text::new(text, Vec2::ZERO, size, Color::CLEAR).extent().x
}

/// The items in their own order if they are few, and otherwise so that the first ones lie evenly among all.
pub(crate) fn evenly<T: Copy>(items: &[T]) -> impl Iterator<Item = T> + '_ {
    let stride = items.len() / 1500 + 1;
    (0..stride).flat_map(move |first| items.iter().skip(first).step_by(stride).copied())
}

/// A label that lies on `fill`, shrunk a little if it then fits its `room` whole.
pub(crate) fn in_cell(graph: &Graph, label: Label, room: Vec2, fill: Color) -> Label {
    let mut size = label.size.min(room.y / 1.2).max(SMALLEST + 1.0);
    if room.min_element() > SMALLEST {
        let boldness = if label.bold { 1.06 } else { 1.01 };
        size = size.min(room.x / (width(&graph.label(label.node), 1.0) * boldness)).max(SMALLEST + 1.0);
    }
    Label { size, room: Some(room), color: Some(fill.contrasting()), ..label }
}

/// Writes `notes` at the top right of `area`, no further left than `left`.
pub(crate) fn write_notes(frame: &mut Frame, area: Rect, left: f32, notes: &[String]) {
    let text = Text::new(notes.join("  ·  "), Vec2::new(area.max.x, area.min.y + 4.0), NOTE_SIZE, frame.theme.muted());
    let text = text.aligned(1.0, 0.5).with_halo(frame.theme.background()).fixed().fitted(area.max.x - left);
    if !text.content.is_empty() {
        frame.text(text);
    }
}

/// A count with its noun, such as "1 tree" or "2 trees".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", crate::view::guides::scale::number_text(count as f64), if count == 1 { "" } else { "s" })
}
