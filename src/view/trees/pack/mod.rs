//! Circle packing: each node is a circle inside its parent's, and a leaf's area shows its size.

mod enclose;
mod front;
#[cfg(test)]
mod tests;
mod tight;

use glam::{DVec2, Vec2};

use self::enclose::Circle;
use crate::view::shared::hierarchy::{self, Hierarchy, PADDING, SORT, Tree, TreeForm};
use crate::view::text::wrap::Cell;
use crate::view::{Changes, Context, Frame, Gesture, Label, Mark, Setting, Settings, View};
use crate::{ByAddress, Result};

/// Parents smaller than this radius, in points, leave the labelling to their leaves.
const LEAST_TITLED: f32 = 26.0;
/// So many families, from the root down, are packed tightly. Later ones are too small to repay it.
const MOST_TIGHT: usize = 150;

pub(crate) struct Pack;

impl View for Pack {
    fn name(&self) -> &'static str {
        "pack"
    }

    fn help(&self) -> &'static str {
        "Each node is a circle inside its parent's, and a leaf's area shows its size. Double-click to drill down."
    }

    fn settings(&self) -> Vec<Setting> {
        let padding = PADDING.with_help("The space around each circle").declare();
        let mut settings = hierarchy::settings(TreeForm::Areas, vec![padding]);
        settings.retain(|setting| setting.name != SORT.name);
        settings
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::of(context, TreeForm::Areas)? else { return Ok(()) };
        let (tree, theme) = (&hierarchy.tree, context.theme);
        let circles = context.placed(ByAddress::of(&hierarchy), |context, hierarchy| {
            let area = hierarchy.area;
            let whole = Circle { centre: area.centre().as_dvec2(), radius: f64::from(area.size().min_element()) / 2.0 };
            Ok(circles(hierarchy, whole, context.settings.get(PADDING)))
        })?;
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
                let label = Label { cell: Some(Cell::Disc { radius }), ..Label::at(node, centre) };
                leaves.push((slot, label, Vec2::new(1.85, 1.0) * radius, fill));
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
        leaves.sort_by(|a, b| circles[b.0].radius.total_cmp(&circles[a.0].radius));
        leaves.into_iter().for_each(|(slot, label, room, fill)| hierarchy.label_cell(frame, slot, label, room, fill));
        Ok(())
    }
}

/// Each slot's circle, the top's being `whole`.
fn circles(hierarchy: &Hierarchy, whole: Circle, padding: f64) -> Vec<Circle> {
    // Packing from the root however far the view has drilled keeps every circle among the same neighbours.
    let surroundings = hierarchy.whole_around_top();
    let shown = &hierarchy.tree;
    let (tree, totals, top) =
        surroundings.as_ref().map_or((shown, &hierarchy.totals, 0), |(tree, totals, top)| (tree, totals, *top));
    // How much a point of padding is depends on the finished size, which a rough packing tells well enough.
    let margin = if padding > 0.0 { padding / 2.0 * nest(tree, totals, 0.0, 0)[0].radius / whole.radius } else { 0.0 };
    let nested = nest(tree, totals, margin, MOST_TIGHT);
    let scale = if nested[top].radius > 0.0 { whole.radius / nested[top].radius } else { 0.0 };
    let (mut circles, mut twins) = (vec![whole; shown.count()], vec![top; shown.count()]);
    for slot in shown.slots() {
        for (child, twin) in shown.children(slot).zip(tree.children(twins[slot])) {
            let Circle { centre, radius } = nested[twin];
            circles[child] = Circle { centre: circles[slot].centre + centre * scale, radius: radius * scale };
            twins[child] = twin;
        }
    }
    circles
}

/// Each slot's circle about its parent's centre, with up to `margin` clear around it. The first `tight` families
/// are packed tightly.
fn nest(tree: &Tree, totals: &[f64], margin: f64, tight: usize) -> Vec<Circle> {
    let leaf = |total: &f64| Circle { centre: DVec2::ZERO, radius: (total / totals[0].max(f64::MIN_POSITIVE)).sqrt() };
    let mut circles: Vec<Circle> = totals.iter().map(leaf).collect();
    let (mut order, mut siblings) = (Vec::new(), Vec::new());
    let first_loose = tree.slots().filter(|&slot| tree.children(slot).len() > 2).nth(tight).unwrap_or(usize::MAX);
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
        let radius = front::pack(&mut siblings);
        circles[slot].radius = margin + if slot < first_loose { tight::repack(&mut siblings, radius) } else { radius };
        for (&(child, _), packed) in order.iter().zip(&siblings) {
            child.into_iter().for_each(|child| circles[child].centre = packed.centre);
        }
    }
    circles
}
