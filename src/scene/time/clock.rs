//! The clock in the corner of a picture of a timeline or a stream.

use glam::Vec2;

use super::timeline::TimeAxis;
use crate::graph::Graph;
use crate::scene::FilterMask;
use crate::view::{Frame, Layer, Mark, Text};

/// Says in a picture's corner which time it shows.
pub(crate) fn draw(frame: &mut Frame, graph: &Graph, mask: &FilterMask) {
    const LENGTH: f32 = 150.0;
    let (theme, left) = (frame.theme, Vec2::new(14.0, frame.guides.floor - 12.0));
    let caption = match (mask.when.and_then(|when| Some((when, TimeAxis::of(graph)?))), graph.traffic()) {
        (Some((when, axis)), _) => {
            let [from, to] =
                [when.spell().start, when.to].map(|time| left + Vec2::X * LENGTH * axis.share(time) as f32);
            frame.keyed_guide("all time", Layer::Fixed, Mark::stroke(left, left + Vec2::X * LENGTH, 3.0, theme.grid()));
            frame.keyed_guide("window", Layer::Fixed, Mark::stroke(from, to, 4.0, theme.ink()));
            if frame.nodes.is_empty() && !mask.filters_hide_all {
                frame.text(Text::new("Nothing exists at this time", frame.size / 2.0, 13.0, theme.muted()).fixed());
            }
            axis.caption(when)
        }
        (None, Some(traffic)) => {
            let what = if traffic.is_simulated { "Simulated network," } else { "at" };
            format!("{what} {}:{:02}", traffic.now as u64 / 60, traffic.now as u64 % 60)
        }
        (None, None) => return,
    };
    let text = Text::new(caption, left - Vec2::new(2.0, 7.0), 12.5, theme.ink());
    frame.text(text.aligned(0.0, 1.0).bold().fixed().with_halo(theme.background()));
}
