//! The node-link view, placed by the force layout.

mod bridges;
mod design;
mod finish;
pub(crate) mod settings;

use std::sync::Arc;

use glam::Vec2;

pub(crate) use self::design::{FIRST_EXPRESSION, empty_intervals, patches};
pub(crate) use self::settings::range_value;
use self::settings::{ANNEAL, LAW, REMOVE_OVERLAP, SHARED_LAYOUT, STORED_POSITIONS, range_of};
use crate::Result;
use crate::force::Model;
use crate::force::transfer::{ShaderSampler, Term};
use crate::graph::scaling::ScaledColumn;
use crate::graph::{ColumnKind, Graph};
use crate::view::style::force_attributes::{
    ATTRIBUTE, INTERVALS, TABLE, TransferKind, transfer_in_use, written_transfer,
};
pub(crate) use crate::view::style::force_attributes::{compared_attributes, shaping_attribute, shaping_scaling};
use crate::view::style::nodes::NODE_SCALE;
use crate::view::text::label_room::write_notes;
use crate::view::{Changes, Context, Forces, Frame, Label, ScaleShift, Scope, Setting, Settings, Subject, View};

pub(crate) struct Force;

impl View for Force {
    fn name(&self) -> &'static str {
        "force"
    }

    fn help(&self) -> &'static str {
        "Linked nodes pull together and all nodes push apart; an attribute can change how strongly."
    }

    fn settings(&self) -> Vec<Setting> {
        settings::all()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        Subject { edges: false, scope: if settings.get(SHARED_LAYOUT) { Scope::SharedLayout } else { Scope::Own } }
    }

    fn forces(
        &self,
        graph: &Graph,
        settings: &Settings,
        sampler: Option<&dyn ShaderSampler>,
    ) -> Result<Option<Forces>> {
        let design = design::design(graph, settings)?;
        let (model, transfer) = design.compile(graph, sampler)?;
        // What the user did not ask for, a law or the pull of weights, is no reason to leave the data's positions.
        let is_plain = || {
            let plain = Model::plain(graph.node_count(), graph.all_ends());
            let law = if settings.get(LAW).is_none() { plain.law } else { model.law };
            let springs = if design.edges.is_set() { &model.springs } else { &plain.springs };
            plain == Model { law, springs: springs.clone(), ..model.clone() }
        };
        let given = stored_positions(graph).filter(|_| settings.get(STORED_POSITIONS) && is_plain());
        let chosen_law = design::chosen_law(graph, settings);
        Ok(Some(Forces { model: Arc::new(model), transfer: transfer.map(Arc::new), given, chosen_law }))
    }

    /// Drops what was written for another function or another attribute, and would now mislead or fail.
    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        let mut stale = Vec::new();
        let is_patch = |settings| written_transfer(settings) == Some(TransferKind::Patch);
        if is_patch(before) && !is_patch(after) {
            let written = Term::ALL.map(range_of).into_iter().filter(|&key| !after.get(key).is_empty());
            stale.extend(written.map(|key| key.to(Vec::new())));
        }
        if before.get(ATTRIBUTE).is_some() && before.get(ATTRIBUTE) != after.get(ATTRIBUTE) {
            let written = [INTERVALS, TABLE].into_iter().filter(|&key| !after.get(key).is_empty());
            stale.extend(written.map(|key| key.to(Vec::new())));
        }
        stale
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let area = context.area.shrink(Vec2::splat(10.0));
        let annealed = context.settings.get(ANNEAL).then(|| finish::annealed(context)).transpose()?;
        let positions = annealed.as_deref().map_or(context.positions, Vec::as_slice);
        let fit = ScaleShift::fitting(positions, area);
        frame.motion.fitted_to = Some(area);
        for (anchor, &position) in frame.anchors.iter_mut().zip(positions) {
            *anchor = fit.apply(position);
        }
        let removes_overlap = context.settings.get(REMOVE_OVERLAP);
        let shrinkage = if removes_overlap { finish::part_discs(context, &mut frame.anchors, area)? } else { 1.0 };
        if context.centres_only {
            return Ok(());
        }
        let (graph, settings) = (context.graph, context.settings);
        let node_scale = settings.get(NODE_SCALE) * f64::from(shrinkage);
        let style = context.style_from(&settings.clone().with(NODE_SCALE, node_scale))?;
        context.draw_node_link(frame)?;
        let kind = transfer_in_use(graph, settings);
        if let (TransferKind::ClusterSimilar, Some(name)) = (kind, shaping_attribute(graph, settings)) {
            let ranked = context.placed((name, shaping_scaling(settings)), |context, (name, scaling)| {
                Ok(bridges::ranked(context.graph, &ScaledColumn::new(context.graph.node_attribute(name)?, *scaling)))
            })?;
            for &node in ranked.iter() {
                frame.label(Label::beside(node, frame.anchors[node], style.radius(node)));
            }
        }
        if kind == TransferKind::Similarity {
            // The edges play no part in this layout, so they should not dominate its picture.
            frame.edges.iter_mut().for_each(|mark| mark.paint = mark.paint.faded(0.35));
            frame.links.iter_mut().for_each(|links| links.opacity = 0.35);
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
