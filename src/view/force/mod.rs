//! The node-link view, placed by the force layout.

mod design;
mod finish;
mod settings;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::design::{compared_attributes, scaling, shaping_attribute, shaping_scaling};
pub(crate) use self::settings::SCALINGS;
use super::{Context, Forces, Frame, Setting, Settings, Similitude, View};
use super::{Scope, Subject};
use crate::Result;
use crate::force::Model;
use crate::graph::{ColumnKind, Graph};

pub(super) struct Force;

impl View for Force {
    fn name(&self) -> &'static str {
        "force"
    }

    fn help(&self) -> &'static str {
        "Linked nodes pull together and all nodes push apart; an attribute can change how strongly."
    }

    fn settings(&self) -> Vec<Setting> {
        let shared = Setting::flag("shared_layout", false, "Give each node the same place in every compared graph");
        [settings::all(), vec![shared.in_group("Uncertainty")]].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        Subject { edges: false, scope: if settings.flag("shared_layout") { Scope::SharedLayout } else { Scope::Own } }
    }

    fn forces(&self, graph: &Graph, settings: &Settings) -> Result<Option<Forces>> {
        let (model, _) = design::design(graph, settings)?.compile(graph, None)?;
        let is_plain = || model == Model::plain(graph.node_count(), graph.all_ends());
        let given = stored_positions(graph).filter(|_| settings.flag("stored_positions") && is_plain());
        Ok(Some(Forces { model: Arc::new(model), given }))
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let area = context.area.shrink(Vec2::splat(10.0));
        let annealed = context.settings.flag("anneal").then(|| finish::annealed(context)).transpose()?;
        let positions = annealed.as_deref().unwrap_or(context.positions);
        let fit = Similitude::fitting(positions, area);
        frame.fitted_to = Some(area);
        for (anchor, &position) in frame.anchors.iter_mut().zip(positions) {
            *anchor = fit.apply(position);
        }
        let removes_overlap = context.settings.flag("remove_overlap");
        let shrinkage = if removes_overlap { finish::part_discs(context, &mut frame.anchors, area)? } else { 1.0 };
        if context.centres_only {
            return Ok(());
        }
        context.style()?.draw_node_link(frame);
        if design::transfer_kind(context.settings) == "similarity" {
            // The edges play no part in this layout, so they should not dominate its picture.
            frame.edges.iter_mut().for_each(|mark| mark.paint = mark.paint.faded(0.35));
        }
        frame.nodes.iter_mut().for_each(|mark| mark.shape.thicken(shrinkage));
        Ok(())
    }
}

/// The attributes `x` and `y`, if every node has both and they are not all the same.
fn stored_positions(graph: &Graph) -> Option<Vec<Vec2>> {
    let column = |name| graph.node_table().get(name).filter(|column| column.kind() == ColumnKind::Number);
    let (across, down) = (column("x")?, column("y")?);
    let position = |node| Some(Vec2::new(across.number(node)? as f32, down.number(node)? as f32));
    let positions: Vec<Vec2> = (0..graph.node_count()).map(position).collect::<Option<_>>()?;
    // The solver's unit is about one edge's length, so a drawing that wakes neither explodes nor collapses.
    let side = (positions.len() as f32).sqrt() * 2.0;
    let fit = Similitude::fitting(&positions, super::Rect::around(Vec2::ZERO, Vec2::splat(side)));
    let fitted: Vec<Vec2> = positions.iter().map(|&position| fit.apply(position)).collect();
    (fitted.iter().all(|at| at.is_finite()) && fitted.iter().any(|at| *at != fitted[0])).then_some(fitted)
}
