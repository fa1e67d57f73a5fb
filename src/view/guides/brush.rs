//! Brushes: ranges marked on the axes of a view, which select the nodes inside all of them.

use std::collections::BTreeSet;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::graph::Graph;
use crate::view::geometry::distance_to_segment;
use crate::view::{Frame, Guide, Layer, Mark, Scale, Spacing};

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

/// The ids of the nodes that lie inside every brush, each on the scale beside it. A missing value is inside none.
pub(crate) fn ids_inside(graph: &Graph, brushes: &[(Brush, Scale)]) -> BTreeSet<String> {
    let holds = |(brush, scale): &(Brush, Scale), node: usize| {
        let value = (node < scale.column().rows()).then(|| scale.column().number(node)).flatten();
        value.is_some_and(|value| (brush.low..=brush.high).contains(&value))
    };
    let inside = |&node: &usize| !brushes.is_empty() && brushes.iter().all(|brush| holds(brush, node));
    (0..graph.node_count()).filter(inside).map(|node| graph.id(node).to_owned()).collect()
}

impl Brush {
    /// The brush with the scale of the attribute that it names.
    pub(crate) fn on(&self, graph: &Graph) -> Result<(Self, Scale)> {
        Ok((self.clone(), Scale::new(graph.node_attribute(&self.attribute)?, Spacing::Linear)))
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

/// A mark for each brush on every axis of its attribute.
pub(crate) fn guides(frame: &Frame, brushes: &[Brush]) -> Vec<Guide> {
    let mut guides = Vec::new();
    for (index, track) in frame.controls.tracks.iter().enumerate() {
        for brush in brushes.iter().filter(|brush| track.carries(brush)) {
            let (least, most) = (track.scale.value_at(0.0), track.scale.value_at(1.0));
            let share = |value: f64| track.scale.of_value(value.max(least.min(most)).min(most.max(least)));
            let [from, to] = [brush.low, brush.high].map(|value| track.start.lerp(track.end, share(value)));
            let ink = frame.theme.ink();
            let band = Mark::band(from, to, 2.0 * HALF_WIDTH, ink.faded(0.14)).outlined(1.0, ink.faded(0.7));
            guides.push(Guide {
                mark: band,
                layer: Layer::Over,
                key: Some(format!("brush {index} {}", brush.attribute)),
            });
        }
    }
    guides
}
