//! Finds the node or edge under a point, and the nodes inside an outline.

use std::sync::{Arc, PoisonError};

use glam::Vec2;
use rayon::prelude::*;

use super::mark::{DISC_GROWTH, bar_direction};
use crate::view::geometry::{distance_to_segment, encloses, sides};
use crate::view::{CrowdLayer, Frame, Mark, Rect, Shape};

/// Links are picked only once zooming has thinned their typical depth out to this. Until then none can be told apart.
const PICKABLE_DEPTH: f32 = 0.1;

/// Where each node is now, unless all are at their anchors.
pub(crate) type Moved<'a> = Option<&'a (dyn Fn(usize) -> Vec2 + Sync)>;

impl Frame {
    /// The topmost node whose marks hold `point` or, failing that, the nearest within `reach`.
    ///
    /// `moved` says where a node is now, if not at its anchor, and `zoom` is the camera's; lengths are the frame's.
    pub(crate) fn node_at(&self, point: Vec2, reach: f32, zoom: f32, moved: Moved) -> Option<usize> {
        let anchor = |node: usize| moved.map_or(self.anchors[node], |anchor| anchor(node));
        let mut nearest = None;
        let (mut least, mut growth, mut thickness) = (reach, 1.0, 1.0);
        let near = self.discs_near(point, reach, zoom, moved);
        let (near, all) =
            (near.iter().flatten().map(|&index| &self.nodes[index]), near.is_none().then_some(&self.nodes));
        for mark in near.chain(all.into_iter().flatten()).rev() {
            let row = mark.row();
            if mark.growth != growth {
                (growth, thickness) = (mark.growth, zoom.powf(mark.growth - 1.0));
            }
            let distance = distance(&mark.shape, point - (anchor(row) - self.anchors[row]), thickness);
            if distance <= 0.0 {
                return Some(row);
            } else if distance < least {
                (nearest, least) = (Some(row), distance);
            }
        }
        nearest
    }

    /// Where the marks that may be within reach are, ascending, in a frame with links. Its discs lie around their
    /// anchors, which are much quicker to go through.
    fn discs_near(&self, point: Vec2, reach: f32, zoom: f32, moved: Moved) -> Option<Vec<usize>> {
        const RUN: usize = 64;
        self.links.as_ref().filter(|_| moved.is_none())?;
        let farthest = (reach + self.largest_disc() * zoom.powf(DISC_GROWTH - 1.0)).powi(2);
        let is_near = |anchor: &Vec2| anchor.distance_squared(point) <= farthest;
        let mut marks = Vec::new();
        for (run, anchors) in self.anchors.chunks(RUN).enumerate() {
            // With no early exit, the test of a run is vectorised.
            if anchors.iter().fold(false, |any, anchor| any | is_near(anchor)) {
                let nodes = (RUN * run..).zip(anchors).filter(|(_, anchor)| is_near(anchor));
                marks.extend(nodes.flat_map(|(node, _)| self.marks_of(node)));
            }
        }
        marks.sort_unstable();
        Some(marks)
    }

    /// The rows of the links that may pass near `point`. Those of a pane's worth around it are kept.
    fn links_near(&self, point: Vec2, reach: f32, zoom: f32) -> Arc<Vec<u32>> {
        let is_sparse = self.crowds.tone(CrowdLayer::Edges).is_none_or(|tone| tone.depths[0] / zoom <= PICKABLE_DEPTH);
        let Some(links) = self.links.as_ref().filter(|_| is_sparse) else { return Arc::default() };
        let (wanted, around) =
            (Rect::around(point, Vec2::splat(reach)), Rect::around(point, self.size / zoom / 4.0 + reach));
        let mut kept = self.index.near_links.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|(part, _)| part.union(wanted) != *part || part.size().x > 2.0 * around.size().x);
        let radius = around.size().length() / 2.0;
        let passes = |&edge: &u32| {
            let [from, to] = self.edge_anchors(edge as usize);
            let straying = links.bundles.as_ref().map_or(0.0, |_| from.distance(to) / 2.0);
            distance_to_segment(point, from, to) <= radius + straying
        };
        let find =
            || (0..self.graph.edge_count() as u32).into_par_iter().with_min_len(1 << 14).filter(passes).collect();
        kept.get_or_insert_with(|| (around, Arc::new(find()))).1.clone()
    }

    /// The edge's mark that is nearest to `point`, if any is within `reach`, and how far that is: not above 0 inside it.
    pub(crate) fn edge_at(&self, point: Vec2, reach: f32, zoom: f32, moved: Moved) -> Option<(Mark, f32)> {
        let anchor = |node: usize| moved.map_or(self.anchors[node], |anchor| anchor(node));
        let link_scale = zoom.powf(DISC_GROWTH - 1.0);
        let measure = |(index, mark): (usize, &Mark)| {
            let (source, target) = self.graph.ends(mark.row());
            let ends = [anchor(source), anchor(target)];
            let thickness = |mark: &Mark| zoom.powf(mark.growth - 1.0);
            let distance = match mark.shape {
                Shape::Link(link) => {
                    let link = link.scaled(link_scale);
                    // Most links are far away, and need not be laid to tell.
                    let straying = 2.0 * link.bend.abs() + link.bow.abs() * ends[0].distance(ends[1]) + link.head;
                    if distance_to_segment(point, ends[0], ends[1]) > reach + straying + link.radius / zoom {
                        return None;
                    }
                    let laid = link.laid(mark, ends[0], (source != target).then_some(ends[1]));
                    laid.map(|part| distance(&part.shape, point, thickness(&part))).fold(f32::INFINITY, f32::min)
                }
                _ if ends == self.edge_anchors(mark.row()) => distance(&mark.shape, point, thickness(mark)),
                _ => distance(&self.tied(mark, ends).shape, point, thickness(mark)),
            };
            (distance <= reach).then_some((distance, index))
        };
        // Of marks that are as near, the topmost wins.
        let order = |a: &(f32, usize), b: &(f32, usize)| a.0.max(0.0).total_cmp(&b.0.max(0.0)).then(b.1.cmp(&a.1));
        let near = if moved.is_none() { self.links_near(point, reach, zoom) } else { Arc::default() };
        let link = |&edge: &u32| measure((self.edges.len() + edge as usize, &self.link(edge as usize)?));
        let nearest = self.edges.par_iter().with_min_len(4096).enumerate().filter_map(measure).min_by(order);
        let nearest = nearest.or_else(|| near.par_iter().with_min_len(4096).filter_map(link).min_by(order));
        nearest.map(|(distance, index)| (self.edge_mark(index).into_owned(), distance))
    }

    /// An edge's mark, moved along with its nodes to these places.
    pub(crate) fn tied(&self, mark: &Mark, ends: [Vec2; 2]) -> Mark {
        let (drawn, mut mark) = (self.edge_anchors(mark.row()), mark.clone());
        mark.shape.map_points(|point, along| point + (ends[0] - drawn[0]).lerp(ends[1] - drawn[1], along));
        mark
    }

    /// The rows, ascending, of the nodes with a disc or area centred inside `outline` or a line that crosses it.
    pub(crate) fn nodes_within(&self, outline: &[Vec2], anchor: &dyn Fn(usize) -> Vec2) -> Vec<usize> {
        let Some(bounds) = Rect::enclosing(outline.iter().copied()) else { return Vec::new() };
        let is_inside = |mark: &&Mark| {
            let drift = anchor(mark.row()) - self.anchors[mark.row()];
            let crosses = |line: &[Vec2]| {
                let line = [line[0] + drift, line[1] + drift];
                Rect::new(line[0], line[1]).shrink(Vec2::NEG_ONE).overlaps(bounds)
                    && (encloses(outline, line[0]) || sides(outline).any(|side| cross(line, side.into())))
            };
            match mark.shape {
                Shape::Bar { from, to, .. } if !mark.is_area() => crosses(&[from, to]),
                Shape::Path { ref points, .. } => points.windows(2).any(crosses),
                ref area => area.bounds().is_some_and(|area| crosses(&[area.centre(); 2])),
            }
        };
        let rows: std::collections::BTreeSet<usize> = self.nodes.iter().filter(is_inside).map(Mark::row).collect();
        rows.into_iter().collect()
    }
}

/// Whether two segments cross.
fn cross(first: [Vec2; 2], second: [Vec2; 2]) -> bool {
    let straddles = |line: [Vec2; 2], ends: [Vec2; 2]| {
        ends.map(|end| (line[1] - line[0]).perp_dot(end - line[0])).iter().product::<f32>() < 0.0
    };
    straddles(first, second) && straddles(second, first)
}

/// The distance to a shape's border: not above 0 inside it.
fn distance(shape: &Shape, point: Vec2, thickness: f32) -> f32 {
    let nearest = |segments: &mut dyn Iterator<Item = (Vec2, Vec2)>| {
        segments.map(|(from, to)| distance_to_segment(point, from, to)).fold(f32::INFINITY, f32::min)
    };
    match *shape {
        Shape::Bar { from, to, radius, roundness } => {
            let (along, offset) = (bar_direction(from, to), point - (from + to) / 2.0);
            let (radius, local) = (radius * thickness, Vec2::new(offset.dot(along), offset.perp_dot(along)));
            let core = Vec2::new(from.distance(to) / 2.0, radius * (1.0 - roundness));
            (local.abs() - core).max(Vec2::ZERO).length() - radius * roundness
        }
        Shape::Path { ref points, radius } => {
            nearest(&mut points.windows(2).map(|pair| (pair[0], pair[1]))) - radius * thickness
        }
        Shape::Polygon(ref points) if encloses(points, point) => 0.0,
        Shape::Polygon(ref points) => nearest(&mut sides(points)),
        Shape::Link(_) => f32::INFINITY,
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::graph::GraphBuilder;
    use crate::view::{Color, Theme};

    #[test]
    fn a_lasso_takes_discs_inside_it_and_lines_across_it() {
        let mut builder = GraphBuilder::new("", false);
        ["inside", "in the notch", "across", "past"].into_iter().for_each(|id| _ = builder.node(id));
        let mut frame = Frame::new(Arc::new(builder.build()), Vec2::splat(100.0), Theme::Light);
        let at = |x: u8, y: u8| Vec2::new(x.into(), y.into());
        frame.node(0, Mark::disc(at(15, 30), 2.0, Color::CLEAR));
        frame.node(1, Mark::disc(at(30, 45), 2.0, Color::CLEAR));
        frame.node(2, Mark::stroke(at(0, 15), at(90, 20), 1.0, Color::CLEAR));
        frame.node(3, Mark::stroke(at(0, 70), at(90, 55), 1.0, Color::CLEAR));
        frame.anchor_the_rest();
        let notched = [at(10, 10), at(50, 10), at(50, 50), at(30, 25), at(10, 50)];
        assert_eq!(frame.nodes_within(&notched, &|node| frame.anchors[node]), [0, 2]);
        assert_eq!(frame.node_at(at(30, 50), 5.0, 1.0, None), Some(1));
        assert_eq!(frame.node_at(at(30, 53), 5.0, 1.0, None), None);
    }
}
