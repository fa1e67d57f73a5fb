//! Applies the finishing passes to the picture. The simulation keeps its own positions.

use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::force::finish::{anneal, remove_overlap};
use crate::view::{Context, Rect, ScaleShift};

/// The space kept round each disc, in points.
const GAP: f32 = 0.5;

fn pinned(context: &Context) -> Vec<bool> {
    let mut pinned = vec![false; context.positions.len()];
    context.pinned.iter().for_each(|&node| pinned[node] = true);
    pinned
}

pub(super) fn annealed(context: &Context) -> Result<Arc<Vec<Vec2>>> {
    context.placed((context.positions.to_vec(), pinned(context)), |context, (positions, pinned)| {
        let mut positions = positions.clone();
        anneal(&mut positions, context.graph.adjacency(), pinned, context.seed)?;
        Ok(positions)
    })
}

/// Moves `anchors` until no discs overlap. If they then outgrow `area`, shrinks them back and gives the factor.
pub(super) fn part_discs(context: &Context, anchors: &mut [Vec2], area: Rect) -> Result<f32> {
    let style = context.style_with(context.settings, context.area)?;
    let radii: Vec<f32> = (0..anchors.len()).map(|node| style.radius(node) + GAP).collect();
    let parted = context.placed((anchors.to_vec(), radii, pinned(context)), |_, (anchors, radii, pinned)| {
        let mut anchors = anchors.clone();
        remove_overlap(&mut anchors, radii, pinned);
        Ok(anchors)
    })?;
    anchors.copy_from_slice(&parted);
    let fit = ScaleShift::fitting(anchors, area);
    if fit.scale >= 1.0 && anchors.iter().all(|&anchor| area.contains(anchor)) {
        return Ok(1.0);
    }
    anchors.iter_mut().for_each(|anchor| *anchor = fit.apply(*anchor));
    Ok(fit.scale.min(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::networks::force::Force;
    use crate::view::{Layer, Mark, Request, Settings, Shape, Value, View};

    #[test]
    fn discs_that_shrink_to_fit_keep_the_sizes_that_their_legend_shows() -> Result<()> {
        let graph = Arc::new(crate::io::sample("communities")?);
        let positions: Vec<Vec2> = (0..graph.node_count()).map(|node| Vec2::from_angle(node as f32)).collect();
        let [kept, shrunk] = [false, true].map(|removes| {
            let values = [("remove_overlap".to_owned(), Value::from(removes)), ("node_scale".into(), 5.0.into())];
            let settings = Settings::resolve(
                &(&Force as &dyn View).drawing_settings(),
                values.iter().map(|(key, value)| (key, value)),
            );
            let settings = settings.unwrap();
            let request = Request { positions: &positions, ..Request::new(&graph, &settings, Vec2::splat(500.0)) };
            let frame = request.frame(&Force).unwrap();
            let radius = |mark: &Mark| if let Shape::Bar { radius, .. } = mark.shape { radius } else { 0.0 };
            let swatches = frame.guides.marks.iter().filter(|guide| guide.layer == Layer::Fixed && guide.key.is_none());
            Vec2::new(radius(&frame.nodes[0]), swatches.map(|guide| radius(&guide.mark)).fold(0.0, f32::max))
        });
        let factors = shrunk / kept;
        assert!(factors.x < 0.95 && (factors.x - factors.y).abs() < 1e-4, "{factors}");
        Ok(())
    }
}
