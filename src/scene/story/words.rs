//! The words over a story's picture at one instant: the band with its caption, and the call-outs.

use std::sync::Arc;

use glam::Vec2;

use super::SettledStory;
use super::callout::Placed;
use super::caption_band::Band;
use crate::graph::Graph;
use crate::motion::{Easing, PanePicture, Picture, Transition};
use crate::view::{Camera, Color, Frame, Rect, Theme};

/// The seconds in which words fade, if the transition is long enough.
const FADE_SECONDS: f64 = 0.35;

pub(super) struct Words {
    pub story: Arc<SettledStory>,
    pub band: Arc<Band>,
    /// The graph of their pane, which has no nodes.
    pub no_graph: Arc<Graph>,
    pub step: usize,
    /// The step whose words are leaving.
    pub before: Option<usize>,
    pub time: f32,
    /// The call-outs of that step, and of this one.
    pub callouts: [Arc<Vec<Placed>>; 2],
}

impl Words {
    /// A pane over the whole of `picture`, whose nodes the call-outs follow.
    pub fn pane(&self, picture: &Picture) -> PanePicture {
        let (&Self { step, before, time, .. }, [leaving, arriving]) = (self, &self.callouts);
        let themes = [self.story.before(step), self.story.settled(step)].map(|settled| settled.loaded.scene.theme);
        let (share, old_theme) = (Easing::Smooth.at(time), if before.is_some() { themes[0] } else { themes[1] });
        let tint = |color: fn(Theme) -> Color| color(old_theme).mix(color(themes[1]), share);
        // The old words go and the new come early, so that they can be read while the picture moves.
        let fade = (FADE_SECONDS / self.story.steps()[step].seconds).min(0.4) as f32;
        let ramp = |from: f32| if time >= 1.0 { 1.0 } else { Easing::Smooth.at((time - from) / fade) };
        let mut frame = Frame::new(self.no_graph.clone(), picture.size, themes[1]);
        self.band.draw_plate(&mut frame, tint, before.map_or(step as f32, |before| before as f32 + share));
        if let Some(before) = before {
            self.band.draw_words(&mut frame, before, Some(step), tint(Theme::ink), 1.0 - ramp(0.0));
        }
        self.band.draw_words(&mut frame, step, before, tint(Theme::ink), before.map_or(1.0, |_| ramp(fade)));

        let colors = [tint(Theme::ink), tint(Theme::background)];
        for old in leaving.iter().filter(|old| !arriving.iter().any(|new| new.is_like(old))) {
            old.draw(&mut frame, picture, colors, 1.0 - ramp(0.0));
        }
        for new in arriving.iter() {
            match leaving.iter().find(|old| old.is_like(new)) {
                Some(old) => old.mix(new, share).draw(&mut frame, picture, colors, 1.0),
                None => new.draw(&mut frame, picture, colors, ramp(1.0 - fade)),
            }
        }
        covering(frame)
    }
}

/// A frame as a pane over the whole canvas.
pub(super) fn covering(frame: Frame) -> PanePicture {
    let area = Rect::new(Vec2::ZERO, frame.size);
    Transition::at_rest(Arc::new(frame)).picture(area, 1.0, Camera::default())
}
