//! The hyperbolic browser: a whole tree in one disk, large in the middle and ever smaller toward the rim.

mod layout;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DVec2, Vec2};

use crate::view::core::space::Space;
use crate::view::geometry::poincare::{from_page, geodesic, magnification, slide, slide_between, to_page};
use crate::view::settings::Key;
use crate::view::shared::hierarchy::{self, CENTRE, DRILL, Hierarchy, TreeForm};
use crate::view::{Changes, Context, Frame, Gesture, Label, Layer, Mark, Rect, Setting, Settings, View};
use crate::{ByAddress, Error, Result};

const SPREAD: Key<f64> = Key::number("spread", "Spread", 0.14, 0.03..=0.5, "How far apart siblings lie");
const OFFSET: Key<Vec<f64>> =
    Key::numbers("offset", "Offset", "How far that node is dragged, as x and y in the unit disk").hidden();

const DISK: &str = "hyperbolic disk";
/// Nodes that have shrunk below this are too near the rim to draw.
const LEAST_SCALE: f32 = 3e-4;
const LEAST_LABELLED_SCALE: f32 = 0.09;
/// Only so many parents are labelled in level, bold text.
const MOST_TITLED: usize = 24;
/// A drag holds points no further out than this, where a small move would fling the whole tree.
const FURTHEST_GRIP: f64 = 0.97;
const FURTHEST_OFFSET: f64 = 1.0 - 1e-7;

pub(crate) struct Hyperbolic;

impl View for Hyperbolic {
    fn name(&self) -> &'static str {
        "hyperbolic"
    }

    fn help(&self) -> &'static str {
        "The whole tree in a disk, magnified in the middle. Click a node to bring it there, or drag the disk."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![CENTRE.declare(), SPREAD.declare(), OFFSET.declare()];
        hierarchy::settings(TreeForm::Linked, own)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        match gesture {
            Gesture::Click(node) => {
                let id = frame.graph.id(node);
                // A click on the node that is in the middle already selects it.
                let is_there = settings.get(CENTRE) == Some(id) && settings.get(OFFSET).is_empty();
                if is_there { Vec::new() } else { vec![CENTRE.to(id), OFFSET.to(Vec::new())] }
            }
            Gesture::Drag { start, from, to } => {
                let disk = frame.guides.marks.iter().find(|guide| guide.key.as_deref() == Some(DISK));
                let Some(disk) = disk.and_then(|guide| guide.mark.shape.bounds()) else { return Vec::new() };
                if start.distance(disk.centre()) > disk.size().x / 2.0 {
                    return Vec::new();
                }
                let [from, to] = [from, to].map(|point| from_page(disk, point).clamp_length_max(FURTHEST_GRIP));
                let moved = slide_between(slide(from, -offset(settings)), to).clamp_length_max(FURTHEST_OFFSET);
                vec![OFFSET.to(moved.to_array().into())]
            }
            _ => hierarchy::react(gesture, frame, settings),
        }
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        let mut changes = hierarchy::follow_up(before, after);
        let moved = [CENTRE, DRILL].into_iter().any(|key| before.get(key) != after.get(key));
        if moved && before.get(OFFSET) == after.get(OFFSET) && offset(after) != DVec2::ZERO {
            changes.push(OFFSET.to(Vec::new()));
        }
        changes
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::of(context, TreeForm::Linked)? else { return Ok(()) };
        let (tree, theme) = (&hierarchy.tree, context.theme);
        let steps = context.placed(ByAddress::of(&hierarchy), |context, hierarchy| {
            Ok(layout::steps(&hierarchy.tree, context.settings.get(SPREAD)))
        })?;
        let points = context.placed((ByAddress::of(&hierarchy), ByAddress(steps)), |context, (hierarchy, steps)| {
            Ok(layout::points(&hierarchy.tree, steps, centre(hierarchy, context.settings)?, offset(context.settings)))
        })?;
        let disk = Rect::around(hierarchy.area.centre(), Vec2::splat(hierarchy.area.size().min_element() * 0.485));
        let on_page = |point: DVec2| to_page(disk, point);
        hierarchy.place(context, frame, |slot| on_page(points[slot]));
        if context.centres_only {
            return Ok(());
        }
        let plate = Mark::disc(disk.centre(), disk.size().x / 2.0, theme.plate()).outlined(1.0, theme.grid());
        frame.keyed_guide(DISK, Layer::Under, plate.to_scale());
        frame.motion.space = Some(Arc::new(Space::Hyperbolic(disk)));

        let look = hierarchy.node_link_style(context, frame, disk.size().x / 50.0, true)?;
        let scale = |slot: usize| magnification(points[slot]) as f32;
        let line = |from: usize, to: usize| {
            let length = on_page(points[from]).distance(on_page(points[to]));
            geodesic(points[from], points[to], (length.sqrt() * 1.2).clamp(1.0, 28.0) as usize).map(on_page).collect()
        };
        for (edge, [source, target], link) in look.other_edges() {
            if source != target {
                frame.route(edge, &link, line(source, target));
            }
        }
        for slot in 1..tree.count() {
            let nearest = scale(slot).max(scale(tree.parent(slot)));
            if nearest > LEAST_SCALE {
                look.draw_link(frame, slot, Some(line(tree.parent(slot), slot)), 0.45 + 0.75 * nearest);
            }
        }
        let mut shown: Vec<usize> = tree.slots().filter(|&slot| scale(slot) > LEAST_SCALE).collect();
        shown.sort_by(|&a, &b| scale(a).total_cmp(&scale(b)));
        let disc_scale = |slot: usize| {
            let siblings = [slot.saturating_sub(1), slot + 1]
                .into_iter()
                .filter(|other| tree.children(tree.parent(slot)).contains(other));
            let room =
                siblings.map(|other| on_page(points[other]).distance(on_page(points[slot]))).fold(f32::MAX, f32::min);
            (0.14 + 1.5 * scale(slot).powf(0.8)).min(if slot == 0 { f32::MAX } else { (room / 9.0).max(0.3) })
        };
        for &slot in &shown {
            frame.node(tree.row(slot), look.disc(slot, on_page(points[slot]), disc_scale(slot)));
        }
        shown.retain(|&slot| scale(slot) > LEAST_LABELLED_SCALE && hierarchy.is_named(slot));
        let weight = |slot: usize| scale(slot).powi(2) * (hierarchy.totals[slot] as f32).sqrt();
        shown.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        for (rank, slot) in shown.into_iter().enumerate() {
            let (node, at, radius) = (tree.row(slot), on_page(points[slot]), look.radius(slot) * disc_scale(slot));
            let label = if slot > 0 && (tree.is_leaf(slot) || rank >= MOST_TITLED) {
                let onward =
                    slide(-slide(points[tree.parent(slot)], -points[slot]) * 0.01, points[slot]) - points[slot];
                let room = Some(Vec2::new(50.0 + 160.0 * scale(slot), f32::MAX));
                Label { room, ..Label::outward(node, at, radius, onward.to_angle() as f32) }
            } else {
                Label { bold: true, align: Vec2::new(0.5, 1.0), clearance: radius, ..Label::at(node, at) }
            };
            frame.label(Label { size: 8.0 + 5.0 * scale(slot), ..label });
        }
        Ok(())
    }
}

fn offset(settings: &Settings) -> DVec2 {
    let point = <[f64; 2]>::try_from(settings.get(OFFSET)).map_or(DVec2::ZERO, DVec2::from);
    point.clamp(DVec2::NEG_ONE, DVec2::ONE).clamp_length_max(FURTHEST_OFFSET)
}

/// The slot of the chosen centre or, if it is folded away, of its nearest ancestor on show.
fn centre(hierarchy: &Hierarchy, settings: &Settings) -> Result<usize> {
    let (graph, tree) = (hierarchy.graph(), &hierarchy.tree);
    let Some(name) = settings.get(CENTRE) else { return Ok(0) };
    let node = graph.find(name).map_err(|error: Error| error.within("setting `centre`"))?;
    let mut slots = vec![None; graph.node_count()];
    tree.slots().for_each(|slot| slots[tree.row(slot)] = Some(slot));
    let mut upward = std::iter::successors(Some(node), |&node| Some(graph.parents()?[node]? as usize));
    Ok(upward.find_map(|node| slots[node]).unwrap_or(0))
}
