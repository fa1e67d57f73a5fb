//! Draws a pane's crowds on the CPU. It is the twin of the summing in `shaders/marks.wgsl` and `shaders/crowd.wgsl`.
//!
//! Marks become strokes in pixels, which are sorted into strips of rows. Each strip is summed in a buffer that fits the
//! cache, in the marks' order, so the result does not depend on the number of threads.

mod batch;
mod strip;
#[cfg(test)]
mod tests;

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use self::batch::{Batch, Gatherer};
use self::strip::{ROWS, Strip};
use crate::motion::{DrawGroup, PanePicture};
use crate::view::geometry::bundles::PIECES;
use crate::view::{CrowdLayer, ScaleShift};
use crate::{Progress, Result};

/// Bundled links are thinned out to about so many strokes. They lie on top of each other, so that does not show.
const MOST_BUNDLED_STROKES: usize = 6_000_000;

/// The part of a pane that is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Region {
    /// The pane's pixel at the image's top left corner.
    pub corner: Vec2,
    pub size: UVec2,
    pub pixels_per_point: f32,
}

impl Region {
    /// The map from a pane's frame to the image.
    pub fn projection(self, pane: &PanePicture) -> ScaleShift {
        let ScaleShift { scale, offset } = pane.projection();
        ScaleShift { scale: scale * self.pixels_per_point, offset: offset * self.pixels_per_point - self.corner }
    }
}

/// About how many strokes a layer takes.
pub(crate) fn strokes_in(pane: &PanePicture, layer: CrowdLayer) -> usize {
    let (ends, group) = (&pane.morph.ends, DrawGroup::of(layer));
    let count = |end: &std::sync::Arc<crate::view::Frame>| match layer {
        CrowdLayer::Edges if end.links.as_ref().is_some_and(|links| links.bundles.is_some()) => {
            end.edge_mark_count() * PIECES / 2
        }
        CrowdLayer::Edges => end.edge_mark_count(),
        CrowdLayer::RaisedEdges if pane.highlight.is_none() => end.edges.len(),
        CrowdLayer::Nodes | CrowdLayer::RaisedNodes if pane.highlight.is_none() || layer == CrowdLayer::Nodes => {
            end.nodes.len()
        }
        _ => pane.highlight.as_ref().map_or(0, |highlight| highlight.count(group)),
    };
    ends.iter().map(count).max().unwrap_or(0)
}

/// One layer at full strength, as rows of premultiplied RGBA.
///
/// With a `share` below 1, only so many of the marks are summed, and stand in for the others.
pub(crate) fn paint(
    pane: &PanePicture,
    layer: CrowdLayer,
    region: Region,
    share: f32,
    progress: &Progress,
) -> Result<Vec<[u8; 4]>> {
    let (width, group) = (region.size.x as usize, DrawGroup::of(layer));
    let mut pixels = vec![[0; 4]; width * region.size.y as usize];
    let Some(tone) = pane.crowds().tone(layer).filter(|_| !pixels.is_empty()) else { return Ok(pixels) };
    let is_bundled = pane.morph.ends.iter().any(|end| end.links.as_ref().is_some_and(|links| links.bundles.is_some()));
    let most = if is_bundled && layer == CrowdLayer::Edges {
        MOST_BUNDLED_STROKES as f32 / strokes_in(pane, layer) as f32
    } else {
        1.0
    };
    let gatherer = Gatherer::new(pane, layer, region, share.min(most).min(1.0));

    let of_morph = pane.morph.parts(group);
    let first = if layer == CrowdLayer::Edges { 0 } else { pane.morph.link_parts(group) };
    let parts = first
        ..of_morph
            + pane
                .highlight
                .as_ref()
                .filter(|_| group.layers().is_some_and(|layers| layers[1] == layer))
                .map_or(0, |highlight| highlight.parts(group));
    let strips = region.size.y.div_ceil(ROWS as u32) as u64;
    // A strip counts for about as much as all parts together take.
    progress.begin("Drawing", 3 * strips * parts.len() as u64);
    let gather = |part: usize| progress.advance(strips).map(|()| gatherer.batch(part, of_morph));
    let batches: Vec<Batch> = parts.into_par_iter().map(gather).collect::<Result<_>>()?;

    let curve = tone.curve(pane.camera.zoom);
    let draw = |strip: &mut Strip, (index, rows): (usize, &mut [[u8; 4]])| {
        if batches.iter().any(|batch| batch.touches(index)) {
            strip.begin(index * ROWS);
            let mut strokes = Vec::new();
            for batch in &batches {
                // Copying them first lets the fetches from memory overlap.
                strokes.clear();
                strokes.extend(batch.strokes.in_strip(index).copied());
                strokes.iter().for_each(|stroke| strip.add(stroke));
            }
            strip.map_to_tone(curve);
            batches.iter().flat_map(|batch| batch.discs.in_strip(index)).for_each(|disc| strip.lay(disc));
            strip.write(rows);
        }
        progress.advance(2 * batches.len() as u64)
    };
    pixels.par_chunks_mut(ROWS * width).enumerate().try_for_each_init(|| Strip::new(width), draw)?;
    Ok(pixels)
}
