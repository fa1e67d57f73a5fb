//! The band below the picture that holds a step's title and caption. It never covers the data.

use glam::Vec2;

use super::Step;
use crate::view::{Color, Frame, Layer, Mark, Rect, Text, Theme};

const TITLE_SIZE: f32 = 24.0;
const CAPTION_SIZE: f32 = 18.0;
const LINE_SPACING: f32 = 1.36;
const MARGIN: Vec2 = Vec2::new(32.0, 14.0);
/// The room at the right for the marks that count the steps.
const COUNTER_WIDTH: f32 = 110.0;
/// The text shrinks until the band takes no more than this share of the height.
const LARGEST_SHARE: f32 = 0.34;

/// Every step's words, set for one canvas. The band is as tall as the wordiest step needs.
pub(super) struct Band {
    pub area: Rect,
    lines: Vec<Vec<Text>>,
}

impl Band {
    pub fn new(steps: &[Step], canvas: Vec2) -> Self {
        let set = |scale: f32| {
            let width = (canvas.x - 2.0 * MARGIN.x - COUNTER_WIDTH).max(100.0);
            let (lines, heights): (Vec<_>, Vec<f32>) = steps.iter().map(|step| typeset(step, width, scale)).unzip();
            let tallest = heights.into_iter().fold(0.0, f32::max);
            (lines, if tallest > 0.0 { (tallest + 2.0 * MARGIN.y).ceil() } else { 0.0 })
        };
        let fitting = [1.0, 0.85, 0.7].into_iter().map(set).find(|(_, height)| *height <= canvas.y * LARGEST_SHARE);
        let (lines, height) = fitting.unwrap_or_else(|| set(0.55));
        Self { area: Rect::new(Vec2::new(0.0, canvas.y - height.min(canvas.y / 2.0)), canvas), lines }
    }

    /// Draws the plate and the counter; `position` counts steps, and is fractional between two.
    pub fn draw_plate(&self, frame: &mut Frame, tint: impl Fn(fn(Theme) -> Color) -> Color, position: f32) {
        if self.area.size().y == 0.0 {
            return;
        }
        frame.guide(Layer::Under, Mark::rect(self.area, tint(Theme::plate)));
        frame.guide(
            Layer::Under,
            Mark::rect(Rect::new(self.area.min, self.area.at(Vec2::X) + Vec2::Y), tint(Theme::grid)),
        );
        let count = self.lines.len();
        let pitch = ((COUNTER_WIDTH - 20.0) / count as f32).min(12.0);
        for step in (0..count).filter(|_| count > 1) {
            let inset =
                Vec2::new(-MARGIN.x - (count - 1 - step) as f32 * pitch, MARGIN.y + TITLE_SIZE * LINE_SPACING / 2.0);
            let nearness = (1.0 - (position - step as f32).abs()).max(0.0);
            let color = tint(Theme::missing).mix(tint(|theme| theme.category(0)), nearness);
            let radius = (pitch * 0.22).max(0.6) * (1.0 + 0.5 * nearness);
            frame.guide(Layer::Under, Mark::disc(self.area.at(Vec2::X) + inset, radius, color));
        }
    }

    /// Draws a step's words. Lines that the step `beside` it has too stay opaque.
    pub fn draw_words(&self, frame: &mut Frame, step: usize, beside: Option<usize>, ink: Color, opacity: f32) {
        for line in &self.lines[step] {
            let shared = beside.filter(|&beside| self.lines[beside].contains(line));
            let opacity = shared.map_or(opacity, |beside| f32::from(step > beside));
            if opacity > 0.0 {
                let color = ink.faded(opacity * if line.bold { 1.0 } else { 0.82 });
                frame.text(Text { at: line.at + self.area.min + MARGIN, color, ..line.clone() });
            }
        }
    }
}

/// A step's lines, from the origin downward, and their height.
fn typeset(step: &Step, width: f32, scale: f32) -> (Vec<Text>, f32) {
    let style = |size: f32| Text::new("", Vec2::ZERO, size * scale, Color::CLEAR).aligned(0.0, 0.5).fixed();
    let mut lines = wrap(&step.title, &style(TITLE_SIZE).bold(), width);
    lines.extend(wrap(&step.caption, &style(CAPTION_SIZE), width));
    let height = stack(&mut lines);
    (lines, height)
}

/// Puts lines below each other from the origin, and gives their height.
pub(super) fn stack(lines: &mut [Text]) -> f32 {
    lines.iter_mut().fold(0.0, |top, line| {
        line.at.y = top + line.size * LINE_SPACING / 2.0;
        top + line.size * LINE_SPACING
    })
}

/// Breaks text into lines no wider than `width`: at its own breaks, then at spaces, and within a word if it must.
pub(crate) fn wrap(text: &str, style: &Text, width: f32) -> Vec<Text> {
    let styled = |content: &str| Text { content: content.trim().to_owned(), ..style.clone() };
    let mut lines = Vec::new();
    for mut rest in text.lines().map(str::trim) {
        while !rest.is_empty() {
            // No line holds more characters than it is points wide, which bounds the search in a long text.
            let ends = rest.char_indices().map(|(at, character)| at + character.len_utf8());
            let ends: Vec<usize> = ends.take(width as usize + 1).collect();
            let fitting = ends.partition_point(|&end| styled(&rest[..end]).extent().x <= width);
            let end = ends[fitting.saturating_sub(1)];
            let at_a_space = rest[end..].chars().next().is_none_or(char::is_whitespace);
            let end = if at_a_space { end } else { rest[..end].rfind(char::is_whitespace).unwrap_or(end) };
            lines.push(styled(&rest[..end]));
            rest = rest[end..].trim_start();
        }
    }
    lines
}
