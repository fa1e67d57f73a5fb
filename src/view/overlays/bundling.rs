//! Bundles the straight edges of any view.

use crate::view::geometry::bundles::Routes;
use crate::view::settings::Key;
use crate::view::{Context, Frame, Setting, Shape};
use crate::{ByAddress, Result};

pub(crate) const BUNDLE: Key<f64> =
    Key::number("bundle", "Bundle", 0.0, 0.0..=1.0, "How closely straight edges that run alike are drawn together")
        .in_group("Edges");

pub(crate) fn settings() -> Vec<Setting> {
    vec![BUNDLE.declare()]
}

/// It comes before the filters, so that what they leave keeps its route.
pub(crate) fn apply(frame: &mut Frame, context: &Context) -> Result<()> {
    let strength = if frame.edge_mark_count() > 0 { context.settings.get(BUNDLE) as f32 } else { 0.0 };
    if strength == 0.0 {
        return Ok(());
    } else if frame.links.as_ref().is_some_and(|links| links.has_arrows()) {
        frame.spell_out_links();
    }
    let straight = frame.edges.iter().filter(|mark| matches!(mark.shape, Shape::Link(_))).map(|mark| mark.row);
    let rows: Option<Vec<u32>> = frame.links.is_none().then(|| straight.collect());
    let key = (ByAddress::of(&frame.graph), frame.anchors.clone(), rows);
    let routes = context.placed(key, |_, (graph, anchors, rows)| {
        let ends = |edge: usize| <[usize; 2]>::from(graph.ends(edge)).map(|node| anchors[node]);
        Ok(match rows {
            Some(rows) => Routes::new(graph.edge_count(), rows.iter().map(|&edge| edge as usize), ends),
            None => Routes::new(graph.edge_count(), 0..graph.edge_count(), ends),
        })
    })?;
    for mark in std::mem::take(&mut frame.edges) {
        let is_straight = matches!(mark.shape, Shape::Link(_));
        match is_straight.then(|| routes.points(mark.row(), frame.edge_anchors(mark.row()), strength)).flatten() {
            Some(points) => frame.route(mark.row(), &mark, points),
            None => frame.edges.push(mark),
        }
    }
    frame.links.iter_mut().for_each(|links| links.bundles = Some((routes.clone(), strength)));
    Ok(())
}
