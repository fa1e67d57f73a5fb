//! What every view's frame goes through once the view has drawn it, in order.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;

use super::groups::StandIns;
use super::{Frame, Request, Settings, Style, Text, brush, emphasis, groups, labels, legend, lens, route};
use super::{sampling, traffic};
use crate::Result;

/// Finishes a frame. `style` is the common style, if the view asked for it.
pub(super) fn apply(frame: &mut Frame, request: &Request, style: Option<&Style>) -> Result<()> {
    let (settings, draws_edges) = (request.settings, !frame.edges.is_empty());
    let mut captions = Vec::new();
    frame.floor = legend::room_left(settings, frame.size).max.y;

    // What there is to see.
    frame.hide(request.graph, request.hidden_nodes, request.hidden_edges);
    let absent_edges = sampling::apply(frame, request, &mut captions)?;
    traffic::apply(frame, request);
    let stand_ins = groups::apply(frame, request, &mut captions)?;

    // What stands out.
    let path = route::apply(frame, request, absent_edges.as_deref().unwrap_or(request.hidden_edges), &stand_ins)?;
    frame.selected = selected_rows(frame, request, &stand_ins);
    bring_out(frame, &path, settings, style.filter(|_| Arc::ptr_eq(&frame.graph, request.graph)));
    brush::draw(frame, request.brushes);

    // The lens distorts all of that, but not what explains it.
    lens::apply(frame, request.graph, settings)?;
    if settings.flag("legend") {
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
    Ok(())
}

/// The settings in force that move nodes away from where their view put them.
pub(crate) fn displacing(settings: &Settings) -> Vec<&'static str> {
    let all = [
        ("sample", settings.integer("sample") > 0),
        ("groups", settings.text("groups") == "collapsed"),
        ("lens", settings.flag("lens")),
    ];
    all.into_iter().filter_map(|(name, is_on)| is_on.then_some(name)).collect()
}

/// The frame's rows that show the selection, ascending.
fn selected_rows(frame: &Frame, request: &Request, stand_ins: &StandIns) -> Vec<usize> {
    if Arc::ptr_eq(&frame.graph, request.graph) {
        return request.selected.to_vec();
    }
    let ids =
        request.selected.iter().map(|&node| request.graph.id(node)).chain(request.selection.iter().map(|id| &**id));
    let rows: BTreeSet<usize> = ids.filter_map(|id| frame.graph.row(id)).map(|row| stand_ins.of(row)).collect();
    rows.into_iter().collect()
}

/// Labels the path and the selection first, and lets the rest recede from a selection that is not on the path.
fn bring_out(frame: &mut Frame, path: &[usize], settings: &Settings, style: Option<&Style>) {
    let foremost: BTreeSet<usize> = path.iter().chain(&frame.selected).copied().collect();
    labels::complete(frame, settings, style, &foremost);
    if let (Some(labels), false) = (&mut frame.labels, path.is_empty()) {
        labels.retain(|label| !label.optional || foremost.contains(&label.node));
    }
    if !frame.shows_selection && !frame.selected.iter().all(|node| path.contains(node)) {
        emphasis::apply(frame);
    }
}

/// Writes the captions on one line, in the margin at the lower right.
fn write_captions(frame: &mut Frame, captions: &[String]) {
    if !captions.is_empty() {
        let at = Vec2::new(frame.size.x - 10.0, frame.floor - 4.0);
        let text = Text::new(captions.join("  ·  "), at, 11.5, frame.theme.ink()).aligned(1.0, 1.0);
        frame.text(text.with_halo(frame.theme.background()).fixed().fitted(frame.size.x - 20.0));
    }
}
