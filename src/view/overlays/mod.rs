//! What every view's frame goes through once the view has drawn it, in order.

pub(crate) mod bundling;
mod collapse;
pub(crate) mod crowds;
pub(crate) mod emphasis;
pub(crate) mod groups;
pub(crate) mod highlight;
pub(crate) mod lens;
pub(crate) mod sampling;
pub(super) mod shortest_path;
mod traffic;

use std::sync::Arc;

use glam::Vec2;

use self::groups::{GROUPS, GroupDisplay};
use self::lens::LENS;
use self::sampling::SAMPLE;
use crate::Result;
use crate::view::guides::legend::{self, LEGEND};
use crate::view::text::{group_names, labels};
use crate::view::{Frame, Request, Settings, Style, Text};

/// Finishes a frame. `style` is the common style, if the view asked for it.
pub(crate) fn apply(frame: &mut Frame, request: &Request, style: Option<&Style>) -> Result<()> {
    let (settings, draws_edges) = (request.settings, frame.edge_mark_count() > 0);
    let mut captions = Vec::new();
    frame.guides.floor = legend::room_left(settings, frame.size).max.y;

    // What there is to see.
    frame.hide(request.graph, request.hidden_nodes, request.hidden_edges);
    if frame.links.is_some() && (!displacing(settings).is_empty() || request.graph.traffic().is_some()) {
        frame.spell_out_links();
    }
    let absent_edges = sampling::apply(frame, request, &mut captions)?;
    traffic::apply(frame, request);
    let stand_ins = groups::apply(frame, request, &mut captions)?;
    crowds::gather(frame, settings);

    // What stands out.
    let path =
        shortest_path::apply(frame, request, absent_edges.as_deref().unwrap_or(request.hidden_edges), &stand_ins)?;
    let own_style = style.filter(|_| Arc::ptr_eq(&frame.graph, request.graph));
    labels::complete(frame, settings, own_style, &path);
    if let Some(style) = own_style.filter(|_| path.is_empty() && settings.get(GROUPS) == GroupDisplay::Off) {
        group_names::place(frame, request, style);
    }

    // The lens distorts all of that, but not what explains it.
    lens::apply(frame, request.graph, settings)?;
    if settings.get(LEGEND) {
        let common = match style {
            // The keys to single nodes would be misread beside nothing but collapsed groups.
            Some(style) if !stand_ins.are_all_of(frame) => {
                if draws_edges {
                    style.legends()
                } else {
                    style.node_legends()
                }
            }
            _ => &[],
        };
        let own = std::mem::take(&mut frame.legends);
        legend::draw(frame, common.iter().chain(&own));
    }
    write_captions(frame, &captions);
    (frame.selection.path, frame.selection.stand_ins) = (path, stand_ins);
    Ok(())
}

/// The settings in force that move nodes away from where their view put them.
pub(crate) fn displacing(settings: &Settings) -> Vec<&'static str> {
    let all = [
        (SAMPLE.name, settings.get(SAMPLE) > 0),
        (GROUPS.name, settings.get(GROUPS) == GroupDisplay::Collapsed),
        (LENS.name, settings.get(LENS)),
    ];
    all.into_iter().filter_map(|(name, is_on)| is_on.then_some(name)).collect()
}

/// Writes the captions on one line, in the margin at the lower right.
fn write_captions(frame: &mut Frame, captions: &[String]) {
    if !captions.is_empty() {
        let at = Vec2::new(frame.size.x - 10.0, frame.guides.floor - 4.0);
        let text = Text::new(captions.join("  ·  "), at, 11.5, frame.theme.ink()).aligned(1.0, 1.0);
        frame.text(text.with_halo(frame.theme.background()).fixed().fitted(frame.size.x - 20.0));
    }
}
