//! Flows: between two frames of one kind of [`Space`], marks bend on the way, which no blend of their ends can show.

use std::sync::Arc;

use glam::Vec2;

use super::slide::Slide;
use super::{Morph, Phase};
use crate::view::core::space::{Sector, Space};
use crate::view::{Color, Frame, Mark, Rect, Shape};

/// Each node's place at one instant.
pub(super) type Anchors<'a> = Box<dyn Fn(usize) -> Vec2 + Sync + 'a>;

/// How a space changes. Cells are listed by the rows of the morph, each with both of its ends.
#[derive(Debug)]
pub(super) enum Flow {
    Bands(Vec<[Rect; 2]>),
    Tiles(Vec<[Rect; 2]>),
    Sectors(Vec<[Sector; 2]>),
    Slide(Slide),
}

impl Flow {
    /// The flow between the `frames` of which `morph` was made; none if they are of two spaces, or nothing moves.
    pub fn between(morph: &Morph, frames: [&Frame; 2]) -> Option<Self> {
        match (frames[0].motion.space.as_deref()?, frames[1].motion.space.as_deref()?) {
            (Space::Bands(from), Space::Bands(to)) => paired(morph, frames, [from, to]).map(Self::Bands),
            (Space::Tiles(from), Space::Tiles(to)) => paired(morph, frames, [from, to]).map(Self::Tiles),
            (Space::Sectors(from), Space::Sectors(to)) => paired(morph, frames, [from, to]).map(Self::Sectors),
            (&Space::Hyperbolic(from), &Space::Hyperbolic(to)) => Slide::fitting(morph, [from, to]).map(Self::Slide),
            _ => None,
        }
    }

    /// Where each node is after a `share` of the movement.
    pub fn anchors<'a>(&'a self, morph: &'a Morph, share: f32) -> Anchors<'a> {
        match self {
            Self::Bands(cells) | Self::Tiles(cells) => Box::new(move |node| band(cells[node], share).centre()),
            Self::Sectors(cells) => Box::new(move |node| sector(cells[node], share).middle()),
            Self::Slide(slide) => {
                let slid = slide.at(share);
                Box::new(move |node| slid.anchor(morph.anchors[node]))
            }
        }
    }

    /// The marks at a share of the time, with the nodes at their `anchors`.
    pub fn frame_at(&self, morph: &Morph, time: f32, anchors: Vec<Vec2>) -> Frame {
        let share = morph.timing.easing.at(time);
        let (mut frame, space) = match self {
            Self::Bands(cells) | Self::Tiles(cells) => {
                let cells: Vec<Rect> = cells.iter().map(|&ends| band(ends, share)).collect();
                let shape = |node: usize| Mark::rect(cells[node], Color::CLEAR).shape;
                let frame = with_cells(morph.frame_at(time, anchors), shape);
                (frame, if matches!(self, Self::Bands(_)) { Space::Bands(cells) } else { Space::Tiles(cells) })
            }
            Self::Sectors(cells) => {
                let cells: Vec<Sector> = cells.iter().map(|&ends| sector(ends, share)).collect();
                let shape = |node: usize| cells[node].mark(Color::CLEAR).shape;
                (with_cells(morph.frame_at(time, anchors), shape), Space::Sectors(cells))
            }
            Self::Slide(slide) => {
                let slid = slide.at(share);
                let bend = |edge: &mut Mark, ends: [&Mark; 2], phase: Phase| slid.bend(edge, ends, phase);
                (morph.bent_frame_at(time, anchors, bend), Space::Hyperbolic(slid.disk))
            }
        };
        frame.motion.space = Some(Arc::new(space));
        frame
    }
}

fn band([from, to]: [Rect; 2], share: f32) -> Rect {
    from.lerp(to, share)
}

fn sector([from, to]: [Sector; 2], share: f32) -> Sector {
    from.lerp(to, share)
}

fn with_cells(mut frame: Frame, shape: impl Fn(usize) -> Shape) -> Frame {
    frame.nodes.iter_mut().for_each(|mark| mark.shape = shape(mark.row()));
    frame
}

/// Each node's cell in both frames, if every node has the two and some differ.
fn paired<Cell: Copy + PartialEq>(morph: &Morph, frames: [&Frame; 2], cells: [&[Cell]; 2]) -> Option<Vec<[Cell; 2]>> {
    let graph = &morph.ends[1].graph;
    let cell = |node: usize, end: usize| {
        let own = &frames[end].graph;
        cells[end].get(if Arc::ptr_eq(own, graph) { node } else { own.row(graph.id(node))? }).copied()
    };
    let pairs = (0..graph.node_count()).map(|node| Some([cell(node, 0)?, cell(node, 1)?]));
    pairs.collect::<Option<Vec<_>>>().filter(|pairs| pairs.iter().any(|[from, to]| from != to))
}
