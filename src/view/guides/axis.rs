//! Axes: a line with ticks, labels and a title.

use glam::Vec2;

use crate::view::{Color, Frame, Layer, Mark, Scale, Text};

const TICK: f32 = 4.0;
const TICK_SIZE: f32 = 10.5;
const TITLE_SIZE: f32 = 12.0;
const WIDEST_LABEL: f32 = 80.0;

/// A row's own share from 0 to 1. Those of any run of rows lie evenly, being multiples of the golden ratio.
pub(crate) fn even_share(row: usize) -> f64 {
    (row as f64 * 0.618_033_988_749_895).fract()
}

/// How far from the middle of its category's band a row lies, as a share of the band.
pub(crate) fn band_spread(row: usize) -> f32 {
    (even_share(row) as f32 - 0.5) * 0.5
}

/// Which way an axis runs, and so where its labels go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Upright, with labels on its left.
    Left,
    /// Level, with labels below.
    Bottom,
}

impl Side {
    /// How far before the start of an axis the missing values lie, in points.
    fn missing_gap(self) -> f32 {
        if self == Self::Left { 18.0 } else { 40.0 }
    }
}

/// A scale laid along a line.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// The values along it.
    pub(crate) scale: Scale,
    /// Which way it runs.
    pub(crate) side: Side,
    /// Where share 0 lies.
    pub(crate) start: Vec2,
    /// Where share 1 lies.
    pub(crate) end: Vec2,
    has_missing: bool,
}

impl Axis {
    /// An axis between two points. Missing values get a labelled place of their own, at the `start` end.
    pub fn new(scale: Scale, side: Side, start: Vec2, end: Vec2) -> Self {
        let has_missing = scale.has_missing();
        let gap = side.missing_gap();
        let start = if has_missing { start.move_towards(end, gap.min(start.distance(end) / 2.0)) } else { start };
        Self { scale, side, start, end, has_missing }
    }

    /// Where a row lies. Rows of one category are spread over its band, each always the same way.
    pub fn place(&self, row: usize) -> Vec2 {
        let spread = band_spread(row) * self.scale.band();
        self.scale.of_row(row).map_or_else(|| self.missing(), |share| self.start.lerp(self.end, share + spread))
    }

    fn missing(&self) -> Vec2 {
        self.start - (self.end - self.start).normalize_or_zero() * self.side.missing_gap()
    }

    fn outward(&self) -> Vec2 {
        if self.side == Side::Left { Vec2::NEG_X } else { Vec2::Y }
    }

    /// The ticks' points and labels, as many as fit.
    fn ticks(&self) -> Vec<(Vec2, Text)> {
        let length = self.start.distance(self.end);
        let count = (length / if self.side == Side::Left { 70.0 } else { 80.0 }) as usize;
        let marked =
            self.scale.ticks(count.min(8)).into_iter().map(|(share, label)| (self.start.lerp(self.end, share), label));
        let missing = self.has_missing.then(|| (self.missing(), "missing".to_owned()));
        let (mut ticks, mut previous) = (Vec::new(), None::<(Vec2, f32)>);
        for (point, label) in missing.into_iter().chain(marked) {
            let align = 0.5 - self.outward() / 2.0;
            let text = Text::new(label, point + self.outward() * (TICK + 3.0), TICK_SIZE, Color::CLEAR);
            let text = text.aligned(align.x, align.y).fitted(WIDEST_LABEL);
            let half = text.extent().dot(self.outward().perp().abs()) / 2.0 + 1.5;
            if previous.is_none_or(|(last, last_half)| last.distance(point) >= half + last_half) {
                previous = Some((point, half));
                ticks.push((point, text));
            }
        }
        ticks
    }

    /// How far the ticks and their labels reach from the line.
    pub fn depth(&self) -> f32 {
        let reach = self.ticks().into_iter().map(|(_, text)| text.extent().dot(self.outward().abs()));
        reach.fold(0.0, f32::max) + TICK + 3.0
    }

    /// Draws the line, the ticks and their labels.
    pub fn draw(&self, frame: &mut Frame, layer: Layer) {
        let theme = frame.theme;
        // Over marks, the labels need more contrast and a halo.
        let (ink, halo) = match layer {
            Layer::Under => (theme.muted(), Color::CLEAR),
            _ => (theme.ink(), theme.background().faded(0.9)),
        };
        frame.guide(layer, Mark::stroke(self.start, self.end, 1.0, ink));
        frame.controls.tracks.push(crate::view::Track { scale: self.scale.clone(), start: self.start, end: self.end });
        for (point, text) in self.ticks() {
            frame.guide(layer, Mark::stroke(point, point + self.outward() * TICK, 1.0, ink));
            frame.text(Text { color: ink, ..text }.with_halo(halo));
        }
    }

    /// Draws a faint line from each tick, `length` points across the plot.
    pub fn draw_grid(&self, frame: &mut Frame, length: f32) {
        for (point, _) in self.ticks() {
            frame.guide(Layer::Under, Mark::stroke(point, point - self.outward() * length, 1.0, frame.theme.grid()));
        }
    }

    /// Writes the title along the axis, beyond its labels.
    pub fn draw_title(&self, frame: &mut Frame) {
        let at = (self.start + self.end) / 2.0 + self.outward() * (self.depth() + TITLE_SIZE);
        let angle = if self.side == Side::Left { -std::f32::consts::FRAC_PI_2 } else { 0.0 };
        let title = Text::new(self.scale.title(), at, TITLE_SIZE, frame.theme.ink()).bold().turned(angle);
        frame.text(title.fitted(self.start.distance(self.end) + 30.0));
    }
}
