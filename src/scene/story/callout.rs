//! Call-outs: a ring around a node, a leader, and words on a plate where they cover least.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2};

use super::{Callout, caption_band};
use crate::motion::Picture;
use crate::view::{Color, Frame, Layer, Mark, Rect, Shape, Text};

const TEXT_SIZE: f32 = 15.0;
const WIDEST: f32 = 230.0;
const PADDING: Vec2 = Vec2::new(10.0, 5.0);
const CORNER: f32 = 6.0;
/// The leaders' lengths that are tried, and the number of directions.
const REACHES: [f32; 4] = [28.0, 60.0, 110.0, 170.0];
const DIRECTIONS: usize = 24;
/// The most nodes, and the most edges, that are looked at to find a clear place.
const MOST_OBSTACLES: usize = 4000;

/// A call-out with its place beside its node.
#[derive(Clone)]
pub(super) struct Placed {
    pane: usize,
    id: String,
    /// From the node's anchor to the mark that is pointed at, and that mark's radius.
    spot: Vec2,
    radius: f32,
    /// The plate, from the mark.
    plate: Rect,
    lines: Vec<Text>,
}

/// Places call-outs on a picture at rest. Those whose nodes it does not show are left out.
pub(super) fn place(callouts: &[Callout], picture: &Picture) -> Vec<Placed> {
    let mut plates: Vec<Rect> = Vec::new();
    let place = |callout: &Callout| {
        let pane = picture.panes.get(callout.pane)?;
        let frame = pane.frozen().frame.projected(pane.projection());
        let node = frame.graph.find(&callout.node).ok()?;
        let anchor = frame.anchors[node];
        let marks = frame.nodes.iter().filter(|mark| mark.row() == node).filter_map(|mark| spot(&mark.shape));
        let (centre, radius) =
            marks.min_by(|own, other| own.0.distance(anchor).total_cmp(&other.0.distance(anchor)))?;
        let words =
            if callout.text.trim().is_empty() { frame.graph.label(node).to_string() } else { callout.text.clone() };
        let mut lines =
            caption_band::wrap(&words, &Text::new("", Vec2::ZERO, TEXT_SIZE, Color::CLEAR).aligned(0.0, 0.5), WIDEST);
        let width = lines.iter().map(|line| line.extent().x).fold(0.0, f32::max);
        let half = Vec2::new(width, caption_band::stack(&mut lines)) / 2.0 + PADDING;

        let sampled = frame.nodes.iter().step_by(frame.nodes.len() / MOST_OBSTACLES + 1);
        let nodes: Vec<Vec2> = sampled.filter_map(|mark| Some(spot(&mark.shape)?.0)).collect();
        let sampled = frame.edges.iter().step_by(frame.edges.len() / MOST_OBSTACLES + 1);
        let edges: Vec<Vec2> = sampled.filter_map(|mark| Some(spot(&mark.shape)?.0)).collect();
        let mut texts: Vec<Rect> =
            pane.texts_on_screen().iter().filter_map(|text| Rect::enclosing(text.corners())).collect();
        let legend = frame.guides.marks.iter().filter(|guide| guide.layer == Layer::Fixed);
        texts.extend(legend.filter_map(|guide| guide.mark.shape.bounds()));
        let room = Rect::new(Vec2::ZERO, pane.area.size()).shrink(Vec2::splat(6.0));
        let cost = |plate: Rect, reach: f32| {
            let (clear, on_canvas) = (plate.shrink(Vec2::splat(-6.0)), shifted(plate, pane.area.min));
            let covered = nodes.iter().filter(|&&node| clear.contains(node)).count()
                + 4 * texts.iter().filter(|text| text.overlaps(clear)).count()
                + 200 * plates.iter().filter(|other| other.overlaps(on_canvas)).count()
                + 1000 * usize::from(room.union(plate) != room);
            covered as f32 + edges.iter().filter(|&&edge| clear.contains(edge)).count() as f32 / 2.0 + reach / 30.0
        };
        let candidates = REACHES.into_iter().flat_map(|reach| {
            (0..DIRECTIONS).map(move |turn| {
                // Up and to the right comes first, and so wins a tie.
                let toward = Vec2::from_angle(TAU * (turn as f32 / DIRECTIONS as f32 - 0.125));
                let corner = (toward * 2.0).clamp(Vec2::NEG_ONE, Vec2::ONE) * half;
                (Rect::around(centre + toward * (radius + reach) + corner, half), reach)
            })
        });
        let costs = candidates.map(|(plate, reach)| (plate, cost(plate, reach)));
        let (plate, _) = costs.min_by(|own, other| own.1.total_cmp(&other.1))?;
        plates.push(shifted(plate, pane.area.min).shrink(Vec2::splat(-6.0)));
        let id = frame.graph.id(node).to_owned();
        Some(Placed { pane: callout.pane, id, spot: centre - anchor, radius, plate: shifted(plate, -centre), lines })
    };
    callouts.iter().filter_map(place).collect()
}

/// A point on a shape, and the radius of a ring that marks it.
fn spot(shape: &Shape) -> Option<(Vec2, f32)> {
    let bounds = shape.bounds()?;
    Some(match *shape {
        Shape::Bar { from, to, radius, .. } if from == to => (from, radius.min(60.0) + 4.0),
        Shape::Path { ref points, .. } => (*points.get(points.len() / 2)?, 5.0),
        _ => (bounds.centre(), 5.0),
    })
}

fn shifted(rect: Rect, by: Vec2) -> Rect {
    Rect::new(rect.min + by, rect.max + by)
}

impl Placed {
    /// Whether the two say the same of the same node.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.pane, &self.id, &self.lines) == (other.pane, &other.id, &other.lines)
    }

    /// A `share` of the way to another place of the same call-out.
    pub fn mix(&self, other: &Self, share: f32) -> Self {
        let plate = Rect::around(self.plate.centre().lerp(other.plate.centre(), share), other.plate.size() / 2.0);
        Self {
            spot: self.spot.lerp(other.spot, share),
            radius: self.radius.lerp(other.radius, share),
            plate,
            ..other.clone()
        }
    }

    /// Draws it at its node's place in `picture`, in the first colour with words in the second.
    pub fn draw(&self, frame: &mut Frame, picture: &Picture, [ink, paper]: [Color; 2], opacity: f32) {
        let Some(pane) = picture.panes.get(self.pane).filter(|_| opacity > 0.0) else { return };
        let Some(node) = pane.morph.ends[1].graph.row(&self.id) else { return };
        let centre = pane.area.min + pane.projection().apply(pane.anchor(node)) + self.spot;
        if !pane.area.contains(centre) {
            return;
        }
        let (ink, half) = (ink.faded(opacity), self.plate.size() / 2.0);
        let room = pane.area.shrink(half + 4.0);
        let plate = Rect::around((centre + self.plate.centre()).max(room.min).min(room.max), half);
        let core = plate.shrink(Vec2::splat(CORNER));
        let foot = centre.max(core.min).min(core.max);
        let toward = (foot - centre).normalize_or_zero();
        frame.guide(Layer::Over, Mark::ring(centre, self.radius, 1.75, ink));
        frame.guide(Layer::Over, Mark::stroke(centre + toward * self.radius, foot - toward * CORNER, 1.5, ink));
        let mut mark = Mark::rect(plate, ink);
        let [from, to] = [0.0, 1.0].map(|side| core.at(Vec2::new(side, 0.5)));
        mark.shape = Shape::Bar { from, to, radius: half.y, roundness: CORNER / half.y.max(CORNER) };
        frame.guide(Layer::Over, mark);
        for line in &self.lines {
            frame.text(Text { at: line.at + plate.min + PADDING, color: paper.faded(opacity), ..line.clone() });
        }
    }
}
