//! The bullseye's geometry and guides: rings, sectors and their labels. Angles run clockwise from the top.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use crate::view::geometry::curve::{arc, polar};
use crate::view::guides::axis::band_spread;
use crate::view::guides::scale::number_text;
use crate::view::{Color, Frame, Layer, Mark, Rect, Scale, Text};

/// The width of the band beyond the rim for items whose radius is missing, in points.
const MISSING_BAND: f32 = 16.0;
/// How far beyond the rim the ticks' labels, the sectors' titles and the graphs' names lie.
const TICK_LABELS: f32 = 12.0;
const TITLES: f32 = 29.0;
const NAMES: f32 = 44.0;
const SMALL_TEXT: f32 = 10.5;

/// A range of radii or of angles.
pub(super) type Span = [f32; 2];

pub(super) fn within([start, end]: Span, share: f32) -> f32 {
    start + (end - start) * share
}

/// `count` equal parts of `span` with `gap` between them.
pub(super) fn parts(span: Span, count: usize, gap: f32) -> impl Iterator<Item = Span> {
    let gap = gap.min((span[1] - span[0]) / count as f32 / 3.0);
    let whole = [span[0], span[1] + gap];
    (0..count).map(move |index| {
        [within(whole, index as f32 / count as f32), within(whole, (index + 1) as f32 / count as f32) - gap]
    })
}

pub(super) struct PolarAxes {
    pub centre: Vec2,
    /// The outer radius of the plot.
    pub rim: f32,
    /// The outer radius of the band for missing values; the same as the rim if there is none.
    edge: f32,
}

impl PolarAxes {
    pub fn new(area: Rect, has_names: bool, has_missing: bool) -> Self {
        let reach = area.size().min_element() / 2.0;
        let edge = (reach - if has_names { NAMES + 16.0 } else { TITLES + 4.0 }).max(reach / 2.0);
        Self {
            centre: area.centre(),
            rim: if has_missing { (edge - MISSING_BAND - 4.0).max(edge / 2.0) } else { edge },
            edge,
        }
    }

    pub fn at(&self, angle: f32, radius: f32) -> Vec2 {
        polar(self.centre, radius, angle)
    }

    /// The angle that `length` points take at the rim.
    pub fn angle_of(&self, length: f32) -> f32 {
        (length / self.edge.max(1.0)).min(0.5)
    }

    /// The whole turn but for a gap at the top, which holds the rings' labels.
    pub fn turn(&self) -> Span {
        [self.angle_of(36.0), TAU - self.angle_of(36.0)]
    }

    /// The radius of a row on a scale laid across `ring`.
    pub fn radius_of(&self, scale: &Scale, ring: Span, row: usize) -> f32 {
        let missing = self.edge - (self.edge - self.rim) * 0.4;
        scale.of_row(row).map_or(missing, |share| within(ring, share + band_spread(row) * scale.band()))
    }

    fn draw_arc(&self, frame: &mut Frame, angles: Span, radius: f32, width: f32, color: Color) {
        frame.guide(
            Layer::Under,
            Mark::path(arc(self.centre, radius.max(0.0), angles[0], angles[1]).collect(), width, color),
        );
    }

    /// Text along the circle, never upside down.
    fn along(&self, content: impl Into<String>, angle: f32, radius: f32, size: f32, color: Color) -> Text {
        Text::new(content, self.at(angle, radius), size, color).turned(if angle.cos() < -1e-3 {
            angle - PI
        } else {
            angle
        })
    }

    /// Shades a ring's bands of uncertainty in turn and labels their borders. Outer rings must be drawn first.
    pub fn draw_bands(&self, frame: &mut Frame, key: &str, ring: Span, bands: usize) {
        let theme = frame.theme;
        let every = (13.0 * bands as f32 / (ring[1] - ring[0]).max(1.0)).ceil() as usize;
        for band in (0..=bands).rev() {
            let share = band as f32 / bands as f32;
            let fill = if band % 2 == 1 { theme.plate() } else { theme.background() };
            let disc = Mark::disc(self.centre, within(ring, share), fill).outlined(1.0, theme.grid()).to_scale();
            frame.keyed_guide(format!("{key} {band}"), Layer::Under, disc);
            if band % every.max(1) == 0 {
                let label = number_text((f64::from(share) * 100.0).round() / 100.0);
                frame.text(
                    self.along(label, 0.0, within(ring, share), SMALL_TEXT, theme.muted())
                        .with_halo(theme.background()),
                );
            }
        }
    }

    /// Shades the part of a ring that is at least as confident as `confidence`.
    pub fn draw_threshold(&self, frame: &mut Frame, key: &str, ring: Span, confidence: f32) {
        let (color, outer) = (threshold_color(frame), within(ring, 1.0 - confidence));
        let band = Mark::disc(self.centre, outer, Color::CLEAR).outlined(outer - ring[0], color.faded(0.1));
        frame.keyed_guide(format!("{key} threshold"), Layer::Under, band.to_scale());
        frame.keyed_guide(format!("{key} threshold line"), Layer::Under, Mark::ring(self.centre, outer, 1.25, color));
    }

    /// Writes what the radius means in the gap at the top, and marks the band for missing radii if there is one.
    pub fn draw_radius_title(&self, frame: &mut Frame, title: &str) {
        let theme = frame.theme;
        frame.text(self.along(title, 0.0, self.edge + TITLES, 12.0, theme.ink()).bold());
        if self.edge > self.rim {
            let radius = self.edge - (self.edge - self.rim) * 0.4;
            let [start, end] = self.turn();
            self.draw_arc(frame, [start, end], radius, (self.edge - self.rim) * 0.7, theme.plate());
            frame.text(self.along("missing", 0.0, radius + 2.0, SMALL_TEXT, theme.muted()));
        }
    }

    /// Draws an arc around a graph's sectors, with its name.
    pub fn draw_name(&self, frame: &mut Frame, angles: Span, name: &str) {
        let theme = frame.theme;
        self.draw_arc(frame, angles, self.edge + NAMES, 2.0, theme.missing());
        let name = self.along(name, within(angles, 0.5), self.edge + NAMES + 12.0, 13.5, theme.ink()).bold();
        frame.text(name.fitted(((angles[1] - angles[0]) * self.edge).min(self.edge * 1.4)));
    }
}

pub(super) fn threshold_color(frame: &Frame) -> Color {
    frame.theme.category(8)
}

/// A wedge across which one attribute's values run.
pub(super) struct Sector {
    pub scale: Scale,
    angles: Span,
    /// The part that holds values. Missing ones lie before it.
    values: Span,
}

impl Sector {
    pub fn new(axes: &PolarAxes, scale: Scale, angles: Span, has_missing: bool) -> Self {
        let slot = if has_missing { axes.angle_of(48.0).min((angles[1] - angles[0]) / 3.0) } else { 0.0 };
        Self { scale, angles, values: [angles[0] + slot, angles[1]] }
    }

    pub fn angle_of(&self, row: usize) -> f32 {
        let place = |share: f32| within(self.values, share + band_spread(row) * self.scale.band());
        self.scale.of_row(row).map_or(self.missing(), place)
    }

    fn missing(&self) -> f32 {
        within([self.angles[0], self.values[0]], 0.35)
    }

    /// Draws the sides from radius `inner` outward, the rim with its ticks, and the title.
    pub fn draw(&self, axes: &PolarAxes, frame: &mut Frame, inner: f32, title: &str) {
        let theme = frame.theme;
        let length = (self.angles[1] - self.angles[0]) * axes.edge;
        let ticks = self.scale.ticks(((length / 75.0) as usize).min(12));
        let ticks = ticks.into_iter().map(|(share, label)| (within(self.values, share), label));
        let missing = (self.values[0] > self.angles[0]).then(|| (self.missing(), "missing".to_owned()));
        // Labels may reach a little into the gap between sectors.
        let mut free_from = self.angles[0] - axes.angle_of(11.0);
        for (angle, label) in missing.into_iter().chain(ticks) {
            frame.guide(Layer::Under, Mark::stroke(axes.at(angle, inner), axes.at(angle, axes.rim), 1.0, theme.grid()));
            frame.guide(
                Layer::Under,
                Mark::stroke(axes.at(angle, axes.edge), axes.at(angle, axes.edge + 4.0), 1.0, theme.muted()),
            );
            let text = axes.along(label, angle, axes.edge + TICK_LABELS, SMALL_TEXT, theme.muted()).fitted(70.0);
            let half = axes.angle_of(text.extent().x / 2.0 + 2.0);
            let angle =
                angle.max(self.angles[0] + half - axes.angle_of(10.0)).min(self.angles[1] - half + axes.angle_of(10.0));
            if angle - half >= free_from {
                free_from = angle + half;
                frame.text(axes.along(text.content, angle, axes.edge + TICK_LABELS, SMALL_TEXT, theme.muted()));
            }
        }
        for angle in self.angles {
            frame.guide(
                Layer::Under,
                Mark::stroke(axes.at(angle, inner), axes.at(angle, axes.edge), 1.0, theme.missing()),
            );
        }
        axes.draw_arc(frame, self.angles, axes.edge, 1.0, theme.muted());
        let title = axes.along(title, within(self.angles, 0.5), axes.edge + TITLES, 12.0, theme.ink()).bold();
        frame.text(title.fitted(length.min(axes.edge * 1.2)));
    }

    /// Draws a scale of its own across `ring`: an arc for each tick, labelled along the first side.
    pub fn draw_radial_scale(&self, axes: &PolarAxes, frame: &mut Frame, scale: &Scale, ring: Span) {
        let theme = frame.theme;
        let mut free_from = 0.0;
        for (share, label) in scale.ticks((((ring[1] - ring[0]) / 45.0) as usize).min(6)) {
            let radius = within(ring, share);
            axes.draw_arc(frame, self.angles, radius, 1.0, theme.grid());
            let text =
                Text::new(label, Vec2::ZERO, SMALL_TEXT, theme.muted()).with_halo(theme.background()).fitted(60.0);
            let (outward, extent) = (axes.at(self.angles[0], 1.0) - axes.centre, text.extent());
            let [deep, wide] = [outward, outward.perp()].map(|direction| extent.dot(direction.abs()) / 2.0);
            if radius - deep >= free_from {
                free_from = radius + deep + 2.0;
                frame.text(Text {
                    at: axes.at(self.angles[0], radius.min(ring[1] - deep)) - outward.perp() * (wide + 2.0),
                    ..text
                });
            }
        }
    }
}
