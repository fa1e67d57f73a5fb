//! Finds the marks of the hovered node or edge in each pane. The window outlines them over the canvas, which is
//! therefore not drawn again.

use std::sync::{Arc, Weak};

use bevy::prelude::{Added, Component, Query, RemovedComponents, Res, With};

use crate::motion::PanePicture;
use crate::view::{Frame, Mark, Shape};
use crate::world::entities::Item;
use crate::world::{Entities, Hovered, Tween};

/// Where the hovered marks are in the frame that a pane shows.
#[derive(Component, Debug, Default)]
pub(crate) struct HoveredMarks {
    frame: Weak<Frame>,
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

impl HoveredMarks {
    /// Those marks where the pane shows them, from its top left corner; none in mid-morph.
    pub fn on_screen(&self, picture: &PanePicture) -> Vec<Mark> {
        let (frame, projection) = (&picture.morph.ends[1], picture.projection());
        if !picture.morph.is_still() || Arc::as_ptr(frame) != self.frame.as_ptr() {
            return Vec::new();
        }
        let nodes = self.nodes.iter().map(|&index| {
            let mut mark = frame.nodes[index].clone();
            let drift = picture.anchor(mark.row()) - frame.anchors[mark.row()];
            mark.shape.map_points(|point, _| point + drift);
            mark.projected(projection)
        });
        let edges = self.edges.iter().flat_map(|&index| {
            let (source, target) = frame.graph.ends(frame.edge_row(index));
            let ends = [source, target].map(|node| picture.anchor(node));
            let (mark, ends) = (
                frame.tied(&frame.edge_mark(index), ends).projected(projection),
                ends.map(|end| projection.apply(end)),
            );
            let Shape::Link(link) = mark.shape else { return vec![mark] };
            link.laid(&mark, ends[0], (source != target).then_some(ends[1])).collect()
        });
        nodes.chain(edges).collect()
    }
}

pub(in crate::world) fn follow(
    entities: Res<Entities>,
    hovered: Query<Item, With<Hovered>>,
    (added, mut removed): (Query<(), Added<Hovered>>, RemovedComponents<Hovered>),
    mut panes: Query<(&Tween, &mut HoveredMarks)>,
) {
    let has_changed = removed.read().count() > 0 || !added.is_empty();
    for (tween, mut marks) in &mut panes {
        let frame = &tween.transition.target.frame;
        if !has_changed && Arc::as_ptr(frame) == marks.frame.as_ptr() {
            continue;
        }
        let ids: std::collections::BTreeSet<_> = hovered.iter().map(|item| entities.id_of(item)).collect();
        let nodes = ids.iter().filter_map(|id| frame.graph.row(id)).flat_map(|node| frame.marks_of(node));
        let edges = ids.iter().filter_map(|id| frame.graph.edge_like(id)).flat_map(|edge| frame.marks_of_edge(edge));
        *marks = HoveredMarks { frame: Arc::downgrade(frame), nodes: nodes.collect(), edges: edges.collect() };
    }
}
