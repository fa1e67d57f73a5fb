//! The sunburst (Stasko and Zhang, 2000): one ring a level, each node outside its parent.

use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::view::core::space::{Sector, Space};
use crate::view::settings::polar::POLAR;
use crate::view::settings::{Key, choices};
use crate::view::shared::hierarchy::{self, Band, Hierarchy, TreeForm};
use crate::view::{Changes, Context, Frame, Gesture, Label, Rings, Setting, Settings, View};

choices! {
    enum RingSpacing {
        Width = "width",
        Area = "area",
    }
}

const RING_SPACING: Key<RingSpacing> = Key::choice(
    "ring_spacing",
    "Ring spacing",
    "Rings of equal width, or of equal area so that areas compare across levels",
);

pub(crate) struct Sunburst;

impl View for Sunburst {
    fn name(&self) -> &'static str {
        "sunburst"
    }

    fn help(&self) -> &'static str {
        "Each level is a ring, and a node's angle shows its size. Double-click to drill down, or the middle to go up."
    }

    fn settings(&self) -> Vec<Setting> {
        let polar = POLAR
            .with_help("Sweep cells in angle and radius when drilling, not in straight lines")
            .in_group("")
            .declare();
        hierarchy::settings(TreeForm::LargestFirst, vec![RING_SPACING.declare(), polar])
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::of(context, TreeForm::LargestFirst)? else { return Ok(()) };
        let (tree, theme, centre) = (&hierarchy.tree, context.theme, hierarchy.area.centre());
        let outermost = hierarchy.area.size().min_element() / 2.0;
        let (levels, by_area) = (tree.height() as f32, context.settings.get(RING_SPACING) == RingSpacing::Area);
        let hub = (0.6 / (levels + 0.6)).max(0.08);
        let outer_radius = |depth: usize| match by_area {
            true => outermost * ((depth as f32 + 1.0) / (levels + 1.0)).sqrt(),
            false => outermost * (hub + (1.0 - hub) * depth as f32 / levels.max(1.0)),
        };
        let sector = |band: Band| Sector {
            centre,
            radii: band.borders.map(|border| border.checked_sub(1).map_or(0.0, outer_radius)),
            angles: band.span.map(|share| TAU * share),
        };
        let sectors: Vec<Sector> = hierarchy.bands(context)?.iter().copied().map(sector).collect();
        hierarchy.place(context, frame, |slot| sectors[tree.row(slot)].middle());
        if context.centres_only {
            return Ok(());
        }
        let mut parents = vec![None; frame.anchors.len()];
        (1..tree.count()).for_each(|slot| parents[tree.row(slot)] = Some(tree.row(tree.parent(slot)) as u32));
        let order = tree.slots().map(|slot| tree.row(slot) as u32).collect();
        frame.motion.rings = Some(Arc::new(Rings { centre, order, parents }));
        let colors = hierarchy.colors(context, frame)?;
        let hub_fill = theme.background().mix(colors[0], 0.25);
        frame.node(tree.row(0), sectors[tree.row(0)].mark(hub_fill).outlined(0.6, theme.background()));
        hierarchy.label_cell(frame, 0, Label::at(tree.row(0), centre), Vec2::new(1.8, 1.0) * outer_radius(0), hub_fill);
        for slot in (1..tree.count()).filter(|&slot| hierarchy.totals[slot] > 0.0) {
            let (sector, fill) = (sectors[tree.row(slot)], hierarchy.level_fill(slot, colors[slot], theme));
            let rim = (sector.extent().min_element() * 0.1).min(0.6);
            frame.node(tree.row(slot), sector.mark(fill).outlined(rim, theme.background()));
            let (angle, room) = label_place(sector);
            let label = Label { angle, size: 11.0, ..Label::at(tree.row(slot), sector.middle()) };
            hierarchy.label_cell(frame, slot, label, room, fill);
        }
        frame.motion.space = context.settings.get(POLAR).then(|| Arc::new(Space::Sectors(sectors)));
        Ok(())
    }
}

/// The turn of a label and its room: along the radius, or along the ring where that is much longer.
fn label_place(sector: Sector) -> (f32, Vec2) {
    let (extent, angle) = (sector.extent(), sector.angles[0].midpoint(sector.angles[1]));
    let [inner, outer] = sector.radii;
    // The longest straight text that stays inside the outer edge.
    let chord = 2.0 * (outer.powi(2) - (inner.midpoint(outer) + 6.0).powi(2)).max(0.0).sqrt();
    let along_ring = chord.min(extent.y * 0.85);
    let (turn, room) = match extent.x < 60.0 && along_ring > 1.3 * extent.x {
        true => (angle, Vec2::new(along_ring, extent.x)),
        false => (angle - FRAC_PI_2, Vec2::new(extent.x * 0.93, extent.y * 0.92)),
    };
    (if turn.cos() < 0.0 { turn - PI } else { turn }, room)
}
