//! A picture's marks as JSON: polygons in pixels, with y pointing down.

use std::io::Write;

use glam::Vec2;
use serde::Serialize;

use super::Size;
use crate::motion::Picture;
use crate::view::Mark;
use crate::{Error, Result};

#[derive(Serialize)]
struct Geometry<'a> {
    width: u32,
    height: u32,
    nodes: Vec<Item<'a>>,
    edges: Vec<Item<'a>>,
}

#[derive(Serialize)]
struct Item<'a> {
    #[serde(flatten)]
    name: Name<'a>,
    pane: usize,
    polygons: Vec<Vec<Vec2>>,
    colors: Vec<String>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Name<'a> {
    Node { id: &'a str },
    Edge { source: &'a str, target: &'a str },
}

pub(super) fn write(picture: &Picture, size: Size, output: &mut dyn Write) -> Result<()> {
    let frames: Vec<_> = picture.panes.iter().map(|pane| pane.marks_on_screen()).collect();
    let mut geometry = Geometry { width: size.0.x, height: size.0.y, nodes: Vec::new(), edges: Vec::new() };
    for (pane, frame) in frames.iter().enumerate() {
        let graph = &frame.graph;
        let to_pixels = |point: Vec2| (picture.panes[pane].area.min + point) * (size.0.x as f32 / picture.size.x);
        let nodes = (0..graph.node_count()).map(|node| Name::Node { id: graph.id(node) });
        geometry.nodes.extend(items(nodes, &frame.nodes, pane, to_pixels));
        let edges =
            graph.all_ends().map(|(source, target)| Name::Edge { source: graph.id(source), target: graph.id(target) });
        geometry.edges.extend(items(edges, &frame.edges, pane, to_pixels));
    }
    serde_json::to_writer(output, &geometry).map_err(|error| Error::system(error.to_string()))
}

/// One item for each name, holding the marks of its row.
fn items<'a>(
    names: impl Iterator<Item = Name<'a>>,
    marks: &[Mark],
    pane: usize,
    to_pixels: impl Fn(Vec2) -> Vec2,
) -> Vec<Item<'a>> {
    let mut items: Vec<Item> =
        names.map(|name| Item { name, pane, polygons: Vec::new(), colors: Vec::new() }).collect();
    for mark in marks {
        items[mark.row()].polygons.push(mark.shape.outline().into_iter().map(&to_pixels).collect());
        items[mark.row()].colors.push(mark.paint.fill.mix(mark.paint.fill_end, 0.5).to_string());
    }
    items
}
