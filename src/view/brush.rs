//! Brushes: ranges marked on the axes of a view, which select the nodes inside all of them.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::geometry::distance_to_segment;
use super::{Frame, Layer, Mark, Scale, Shape};
use crate::graph::Column;

/// Half a brush's thickness in points, which is also how near the pointer must be to its axis.
pub(crate) const HALF_WIDTH: f32 = 7.0;

/// A range of one attribute, in its own units. Categories count from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Brush {
    /// The attribute's name.
    pub attribute: String,
    /// The least value inside.
    pub low: f64,
    /// The greatest value inside.
    pub high: f64,
}

impl Brush {
    /// Whether a row of the attribute's column is inside. A missing value never is.
    pub(crate) fn holds(&self, column: &Column, row: usize) -> bool {
        column.number(row).is_some_and(|value| (self.low..=self.high).contains(&value))
    }
}

/// A straight axis that can be brushed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Track {
    /// The values along it.
    pub scale: Scale,
    /// Where share 0 lies.
    pub start: Vec2,
    /// Where share 1 lies.
    pub end: Vec2,
}

impl Track {
    pub(crate) fn distance(&self, point: Vec2) -> f32 {
        distance_to_segment(point, self.start, self.end)
    }

    /// The brush between the places beside two points. It reaches just past an end, so the extremes are inside.
    pub(crate) fn brush(&self, points: [Vec2; 2]) -> Brush {
        let along = self.end - self.start;
        let [first, second] =
            points.map(|point| match (point - self.start).dot(along) / along.length_squared().max(1e-6) {
                ..=0.0 => self.scale.value_at(-0.001),
                1.0.. => self.scale.value_at(1.001),
                share => self.scale.value_at(share),
            });
        Brush { attribute: self.scale.column().name().to_owned(), low: first.min(second), high: first.max(second) }
    }

    pub(crate) fn carries(&self, brush: &Brush) -> bool {
        self.scale.column().name() == brush.attribute
    }
}

/// Marks each brush on every axis of its attribute.
pub(super) fn draw(frame: &mut Frame, brushes: &[Brush]) {
    for (index, track) in frame.tracks.clone().iter().enumerate() {
        for brush in brushes.iter().filter(|brush| track.carries(brush)) {
            let (least, most) = (track.scale.value_at(0.0), track.scale.value_at(1.0));
            let share = |value: f64| track.scale.of_value(value.max(least.min(most)).min(most.max(least)));
            let [from, to] = [brush.low, brush.high].map(|value| track.start.lerp(track.end, share(value)));
            let ink = frame.theme.ink();
            let band = Mark::stroke(from, to, 0.0, ink.faded(0.14)).outlined(1.0, ink.faded(0.7));
            let shape = Shape::Bar { from, to, radius: HALF_WIDTH, roundness: 0.0 };
            frame.keyed_guide(format!("brush {index} {}", brush.attribute), Layer::Over, Mark { shape, ..band });
        }
    }
}
