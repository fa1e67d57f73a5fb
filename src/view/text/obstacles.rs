//! What lies in the way of a label on screen: the pane's sides, other text, the legend, axes and discs.

use std::borrow::Cow;

use glam::Vec2;
use hashbrown::HashSet;

use crate::view::core::mark::DISC_GROWTH;
use crate::view::guides::legend;
use crate::view::{Frame, Label, Mark, Rect, ScaleShift, Text};

/// Among more marks than this, labels do not look for a side that is clear of them.
const MOST_AVOIDED: usize = 5_000;

pub(crate) struct Obstacles {
    pane: Rect,
    taken: Boxes,
    axes: Boxes,
    /// The discs in the pane, each as its node and the square inside it.
    discs: Vec<(usize, Rect)>,
}

impl Obstacles {
    /// A frame through a camera, with no label yet. `on_screen` says where a point of a node's mark is now.
    pub fn new<'a>(
        frame: &Frame,
        labels: impl Iterator<Item = Cow<'a, Label>>,
        projection: ScaleShift,
        on_screen: &dyn Fn(usize, Vec2) -> Vec2,
    ) -> Self {
        let pane = Rect::new(Vec2::ZERO, frame.size);
        let mut obstacles = Self { pane, taken: Boxes::default(), axes: Boxes::default(), discs: Vec::new() };
        frame.guides.texts.iter().for_each(|text| obstacles.take(text.on_screen(projection).corners()));
        legend::covered(frame).into_iter().for_each(|plate| obstacles.take(plate.corners()));
        for track in &frame.controls.tracks {
            let line = Rect::new(projection.apply(track.start), projection.apply(track.end));
            obstacles.axes.add(line.shrink(Vec2::splat(-0.5)).corners());
        }
        if frame.nodes.len() <= MOST_AVOIDED {
            // Nodes that have receded offer no label, and may be covered.
            let offering: HashSet<usize> = labels.filter(|label| label.optional).map(|label| label.node).collect();
            let growth = projection.scale.powf(DISC_GROWTH);
            let core = |mark: &Mark| {
                let (centre, radius) = mark.as_disc().filter(|_| offering.contains(&mark.row()))?;
                Some((mark.row(), Rect::around(on_screen(mark.row(), centre), Vec2::splat(radius * growth * 0.7))))
            };
            obstacles.discs = frame.nodes.iter().filter_map(core).filter(|&(_, core)| core.overlaps(pane)).collect();
        }
        obstacles
    }

    /// Whether a box lies inside the pane, clear of all that is taken.
    pub fn is_free(&self, corners: [Vec2; 4]) -> bool {
        corners.iter().all(|&corner| self.pane.contains(corner)) && !self.taken.overlaps(corners)
    }

    pub fn take(&mut self, corners: [Vec2; 4]) {
        self.taken.add(corners);
    }

    /// A name that crosses an axis reads as part of the next plot.
    pub fn crosses_axis(&self, corners: [Vec2; 4]) -> bool {
        self.axes.overlaps(corners)
    }

    /// How many discs of other nodes lie under a node's text.
    pub fn discs_under(&self, text: &Text, node: usize) -> usize {
        // A line's box is taller than its letters.
        let letters = text.bounds().shrink(Vec2::Y * text.size * 0.2);
        self.discs.iter().filter(|&&(other, core)| other != node && core.overlaps(letters)).count()
    }
}

/// Rectangles at any angle, each with its upright bounds.
#[derive(Default)]
struct Boxes(Vec<(Rect, [Vec2; 4])>);

impl Boxes {
    fn add(&mut self, corners: [Vec2; 4]) {
        self.0.extend(Rect::enclosing(corners).map(|bounds| (bounds, corners)));
    }

    fn overlaps(&self, corners: [Vec2; 4]) -> bool {
        let bounds = Rect::enclosing(corners).unwrap_or_default();
        self.0
            .iter()
            .any(|&(other, others)| bounds.overlaps(other) && !apart(corners, others) && !apart(others, corners))
    }
}

/// Whether a side of the first rectangle separates it from the second.
fn apart(first: [Vec2; 4], second: [Vec2; 4]) -> bool {
    [first[1] - first[0], first[3] - first[0]].into_iter().any(|side| {
        let along = second.map(|corner| (corner - first[0]).dot(side));
        along.iter().all(|&share| share <= 0.0) || along.iter().all(|&share| share >= side.length_squared())
    })
}
