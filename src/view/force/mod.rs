//! The node-link view, placed by the force layout.

use std::sync::Arc;

use glam::Vec2;

use super::{Context, Forces, Frame, Setting, SettingKind, Settings, Similitude, View};
use crate::Result;
use crate::force::Model;
use crate::graph::Graph;

pub(super) struct Force;

impl View for Force {
    fn name(&self) -> &'static str {
        "force"
    }

    fn help(&self) -> &'static str {
        "Linked nodes pull together and all nodes push apart; an attribute can change how strongly."
    }

    fn settings(&self) -> Vec<Setting> {
        vec![Setting::new("attribute", SettingKind::Attribute, "The attribute that shapes the forces")]
    }

    fn forces(&self, graph: &Graph, _settings: &Settings) -> Result<Option<Forces>> {
        Ok(Some(Forces { model: Arc::new(Model::plain(graph.node_count(), graph.all_ends())), given: None }))
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let area = context.area.shrink(Vec2::splat(10.0));
        let fit = Similitude::fitting(context.positions, area);
        frame.fitted_to = Some(area);
        for (anchor, &position) in frame.anchors.iter_mut().zip(context.positions) {
            *anchor = fit.apply(position);
        }
        if !context.centres_only {
            context.style()?.draw_node_link(frame);
        }
        Ok(())
    }
}
