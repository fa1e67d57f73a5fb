//! The icicle plot (Kruskal and Landwehr, 1983): one band a level, each node beside its parent.

use std::sync::Arc;

use glam::Vec2;

use crate::Result;
use crate::view::core::space::Space;
use crate::view::settings::Key;
use crate::view::shared::hierarchy::{self, Band, Hierarchy, TreeForm};
use crate::view::shared::orientation::{ORIENTATION, Orientation};
use crate::view::{Changes, Context, Frame, Gesture, Mark, Rect, Setting, Settings, View};

const DIRECTION: Key<Orientation> = ORIENTATION
    .limited_to(&[Orientation::Sideways.word(), Orientation::TopDown.word()])
    .with_help("Which way the levels follow");

pub(crate) struct Icicle;

impl View for Icicle {
    fn name(&self) -> &'static str {
        "icicle"
    }

    fn help(&self) -> &'static str {
        "Each level is a band, and a node's share of it shows its size. Double-click to drill down."
    }

    fn settings(&self) -> Vec<Setting> {
        hierarchy::settings(TreeForm::LargestFirst, vec![DIRECTION.declare()])
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        hierarchy::react(gesture, frame, settings)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        hierarchy::follow_up(before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let Some(hierarchy) = Hierarchy::of(context, TreeForm::LargestFirst)? else { return Ok(()) };
        let (tree, theme) = (&hierarchy.tree, context.theme);
        let (bands, is_sideways) =
            (hierarchy.bands(context)?, context.settings.get(DIRECTION) == Orientation::Sideways);
        // The root says little, so its band is half as deep as the others.
        let level = |depth: usize| (depth as f32 - 0.5).max(0.0) / (tree.height() as f32 + 0.5);
        let cell = |band: &Band| {
            let [near, far] = [0, 1].map(|end| {
                let (across, along) = (band.span[end], level(band.borders[end]));
                hierarchy.area.at(if is_sideways { Vec2::new(along, across) } else { Vec2::new(across, along) })
            });
            Rect::new(near, far)
        };
        let cells: Vec<Rect> = bands.iter().map(cell).collect();
        hierarchy.place(context, frame, |slot| cells[tree.row(slot)].centre());
        if context.centres_only {
            return Ok(());
        }
        let colors = hierarchy.colors(context, frame)?;
        for slot in tree.slots().filter(|&slot| hierarchy.totals[slot] > 0.0) {
            let (rect, fill) = (cells[tree.row(slot)], hierarchy.level_fill(slot, colors[slot], theme));
            let rim = (rect.size().min_element() * 0.1).min(0.6);
            frame.node(tree.row(slot), Mark::rect(rect, fill).outlined(rim, theme.background()));
            hierarchy.label_box(frame, slot, rect, fill);
        }
        frame.motion.space = Some(Arc::new(Space::Bands(cells)));
        Ok(())
    }
}
