//! Circle packing: each node is a circle inside its parent's, and a leaf's area shows its size.

mod enclose;
mod front;
#[cfg(test)]
mod tests;

use glam::{DVec2, Vec2};

use self::enclose::Circle;
use super::hierarchy::{self, Form, Hierarchy, Tree};
use super::{Context, Frame, Gesture, Label, Mark, Setting, Settings, Value, View};
use crate::Result;

/// Parents smaller than this radius, in points, leave the labelling to their leaves.
const LEAST_TITLED: f32 = 26.0;

pub(super) struct Pack;

impl View for Pack {
    fn name(&self) -> &'static str {
        "pack"
    }

    fn help(&self) -> &'static str {
        "Each node is a circle inside its parent's, and a leaf's area shows its size. Double-click to drill down."
    }

    fn settings(&self) -> Vec<Setting> {
        let padding = Setting::number("padding", 3.0, 0.0..=20.0, "The space around each circle");
        let mut settings = hierarchy::settings(Form::Areas, vec![padding]);
        settings.retain(|setting| setting.name != "sort");
        settings
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Vec<(String, Value)> {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::new(context, Form::Areas)? else { return Ok(()) };
        let (tree, theme, area) = (&hierarchy.tree, context.theme, hierarchy.area);
        let whole = Circle { centre: area.centre().as_dvec2(), radius: f64::from(area.size().min_element()) / 2.0 };
        let circles = circles(tree, &hierarchy.totals, whole, context.settings.number("padding"));
        hierarchy.place(context, frame, |slot| circles[slot].centre.as_vec2());
        if context.centres_only {
            return Ok(());
        }
        let colors = hierarchy.colors(context, frame)?;
        let mut leaves = Vec::new();
        for slot in tree.slots().filter(|&slot| circles[slot].radius > 0.0) {
            let (node, centre, radius) = (tree.row(slot), circles[slot].centre.as_vec2(), circles[slot].radius as f32);
            if tree.is_leaf(slot) {
                let fill = hierarchy.leaf_fill(slot, colors[slot], theme);
                frame.node(node, Mark::disc(centre, radius, fill).to_scale());
                leaves.push((slot, Label::at(node, centre), Vec2::new(1.85, 1.0) * radius, fill));
                continue;
            }
            let fill = hierarchy.parent_fill(slot, colors[slot], theme).mix(theme.plate(), 0.35);
            let rim = (radius * 0.05).min(0.8);
            frame.node(node, Mark::disc(centre, radius, fill).outlined(rim, fill.mix(colors[slot], 0.45)).to_scale());
            if slot > 0 && hierarchy.is_named(slot) {
                let room = Some(Vec2::new(2.2, 13.0 / LEAST_TITLED) * radius);
                frame.label(Label { bold: true, room, size: 11.0, ..Label::at(node, centre - Vec2::Y * radius) });
            }
        }
        leaves.into_iter().for_each(|(slot, label, room, fill)| hierarchy.label_cell(frame, slot, label, room, fill));
        Ok(())
    }
}

/// Each slot's circle, the root's being `whole`.
fn circles(tree: &Tree, totals: &[f64], whole: Circle, padding: f64) -> Vec<Circle> {
    // How much a point of padding is depends on the finished size, which a packing without any tells well enough.
    let mut circles = nest(tree, totals, 0.0);
    if padding > 0.0 {
        circles = nest(tree, totals, padding / 2.0 * circles[0].radius / whole.radius);
    }
    let scale = whole.radius / circles[0].radius.max(f64::MIN_POSITIVE);
    circles[0] = whole;
    for slot in 1..tree.count() {
        let Circle { centre, radius } = circles[slot];
        circles[slot] = Circle { centre: circles[tree.parent(slot)].centre + centre * scale, radius: radius * scale };
    }
    circles
}

/// Each slot's circle about its parent's centre, with up to `margin` clear around it.
fn nest(tree: &Tree, totals: &[f64], margin: f64) -> Vec<Circle> {
    let leaf = |total: &f64| Circle { centre: DVec2::ZERO, radius: (total / totals[0].max(f64::MIN_POSITIVE)).sqrt() };
    let mut circles: Vec<Circle> = totals.iter().map(leaf).collect();
    let (mut order, mut siblings) = (Vec::new(), Vec::new());
    for slot in tree.slots().rev().filter(|&slot| !tree.is_leaf(slot)) {
        let children = tree.children(slot);
        // A parent's own size is one more circle, which is not drawn.
        let own = totals[slot] - totals[children.clone()].iter().sum::<f64>();
        let own = (own > totals[slot] * 1e-9).then(|| (None, leaf(&own).radius));
        order.clear();
        order.extend(children.map(|child| (Some(child), circles[child].radius)).chain(own));
        order.sort_by(|a, b| b.1.total_cmp(&a.1));
        // Among specks, a full margin would leave more gap than data.
        let margin = margin.min(order[order.len() / 2].1.max(order[0].1 * 0.05) * 0.25);
        siblings.clear();
        siblings.extend(order.iter().map(|&(_, radius)| Circle { centre: DVec2::ZERO, radius: radius + margin }));
        circles[slot].radius = front::pack(&mut siblings) + margin;
        for (&(child, _), packed) in order.iter().zip(&siblings) {
            child.into_iter().for_each(|child| circles[child].centre = packed.centre);
        }
    }
    circles
}
