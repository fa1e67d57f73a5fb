//! The node-link view, placed by the force layout.

mod bridges;
mod design;
mod finish;
mod settings;

use std::sync::Arc;

use glam::Vec2;

use self::design::written_kind;
pub(crate) use self::design::{
    FIRST_EXPRESSION, compared_attributes, empty_intervals, patches, scaling, shaping_attribute, shaping_scaling,
    transfer_kind,
};
pub(crate) use self::settings::{SCALINGS, patch_key, range_key, range_value};
use crate::Result;
use crate::force::Model;
use crate::force::transfer::{Axis, ShaderSampler, Term};
use crate::graph::{ColumnKind, Graph};
use crate::view::text::lettering::write_notes;
use crate::view::{Context, Forces, Frame, Label, ScaleShift, Scope, Setting, Settings, Subject, Value, View};

pub(crate) struct Force;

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

    fn forces(
        &self,
        graph: &Graph,
        settings: &Settings,
        sampler: Option<&dyn ShaderSampler>,
    ) -> Result<Option<Forces>> {
        let (model, transfer) = design::design(graph, settings)?.compile(graph, sampler)?;
        let is_plain = || model == Model::plain(graph.node_count(), graph.all_ends());
        let given = stored_positions(graph).filter(|_| settings.flag("stored_positions") && is_plain());
        Ok(Some(Forces { model: Arc::new(model), transfer: transfer.map(Arc::new), given }))
    }

    /// Drops what was written for another function or another attribute, and would now mislead or fail.
    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        let mut stale = Vec::new();
        if written_kind(before) == Some("patch") && written_kind(after) != Some("patch") {
            stale.extend(Term::ALL.map(range_key));
        }
        if before.chosen("attribute").is_some_and(|name| name != after.text("attribute")) {
            stale.extend(["intervals", "table"]);
        }
        let is_written = |key: &&str| matches!(after.get(key), Some(Value::List(items)) if !items.is_empty());
        stale.into_iter().filter(is_written).map(|key| (key.into(), Value::List(Vec::new()))).collect()
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let area = context.area.shrink(Vec2::splat(10.0));
        let annealed = context.settings.flag("anneal").then(|| finish::annealed(context)).transpose()?;
        let positions = annealed.as_deref().unwrap_or(context.positions);
        let fit = ScaleShift::fitting(positions, area);
        frame.motion.fitted_to = Some(area);
        for (anchor, &position) in frame.anchors.iter_mut().zip(positions) {
            *anchor = fit.apply(position);
        }
        let removes_overlap = context.settings.flag("remove_overlap");
        let shrinkage = if removes_overlap { finish::part_discs(context, &mut frame.anchors, area)? } else { 1.0 };
        if context.centres_only {
            return Ok(());
        }
        let (graph, settings) = (context.graph, context.settings);
        let node_scale = settings.number("node_scale") * f64::from(shrinkage);
        let style = context.style_from(&settings.clone().with("node_scale", node_scale))?;
        style.draw_node_link(frame);
        let kind = transfer_kind(graph, settings);
        if let ("cluster-similar", Some(name)) = (kind, shaping_attribute(graph, settings)) {
            for node in bridges::ranked(graph, &Axis::new(graph.node_attribute(&name)?, shaping_scaling(settings))) {
                frame.label(Label::beside(node, frame.anchors[node], style.radius(node)));
            }
        }
        if kind == "similarity" {
            // The edges play no part in this layout, so they should not dominate its picture.
            frame.edges.iter_mut().for_each(|mark| mark.paint = mark.paint.faded(0.35));
        }
        write_notes(frame, context.area, context.area.min.x, &empty_intervals(graph, settings));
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
    let fit = ScaleShift::fitting(&positions, crate::view::Rect::around(Vec2::ZERO, Vec2::splat(side)));
    let fitted: Vec<Vec2> = positions.iter().map(|&position| fit.apply(position)).collect();
    (fitted.iter().all(|at| at.is_finite()) && fitted.iter().any(|at| *at != fitted[0])).then_some(fitted)
}
