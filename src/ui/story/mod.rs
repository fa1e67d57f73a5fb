//! Stories in the window: the panel that authors them, and presenting.

mod jobs;
mod panel;
mod player;
mod playhead;
mod preparation;
mod present;
mod step_form;
mod windows;

use std::sync::Arc;

use bevy_egui::egui;
use glam::Vec2;

pub(crate) use present::Presentation;
pub(super) use windows::{StoryToPresent, plugin};

use self::jobs::StoryJobs;
use self::player::Player;
use self::playhead::Playhead;
use super::export::subjects::{Shoot, Subject};
use super::workbench::Workbench;
use super::{canvas, files};
use crate::scene::{SettledStory, ShippedStory, StoryFilm};
use crate::world::Canvas;

/// The longest step that one frame takes in a story, in seconds, so that a stall does not skip a transition.
const LONGEST_FRAME: f64 = 0.25;

/// The window's state for the document's story.
#[derive(Default)]
pub(super) struct StoryState {
    player: Player,
    jobs: StoryJobs,
    shows_panel: bool,
    presenting: Option<present::Presenting>,
    /// The document that all this is about, by its count.
    opened: u64,
    /// How to present the next story that is opened, if it is to be presented at once.
    awaited: Option<Presentation>,
    /// That story, if it is settled already.
    prepared: Option<Arc<SettledStory>>,
    /// The time of the last frame, if something moved in it.
    clock: Option<f64>,
}

/// Lends the state out, so that it can be changed along with the rest of the workbench.
fn with<T>(bench: &mut Workbench, work: impl FnOnce(&mut StoryState, &mut Workbench) -> T) -> T {
    let mut story = std::mem::take(&mut bench.session.story);
    let result = work(&mut story, bench);
    bench.session.story = story;
    result
}

/// Opens a shipped story and plays it.
pub(super) fn watch(bench: &mut Workbench, story: &ShippedStory) {
    bench.session.story.awaited = Some(Presentation { autoplay: true, windowed: true, ..Presentation::default() });
    files::open_files(bench, vec![story.path()]);
}

pub(super) fn has_story(bench: &Workbench) -> bool {
    bench.document.scene().is_story()
}

pub(super) fn switch_panel(bench: &mut Workbench) {
    bench.session.story.shows_panel ^= true;
}

pub(super) fn can_capture(bench: &Workbench) -> bool {
    bench.graph().is_some() && bench.session.story.jobs.is_current
}

pub(super) fn capture(bench: &mut Workbench) {
    with(bench, panel::add_step);
}

pub(super) fn present_from_the_start(bench: &mut Workbench) {
    bench.session.story.begin(Presentation::default(), true);
    bench.activity.working = true;
}

pub(super) fn present_from_here(bench: &mut Workbench) {
    bench.session.story.begin(Presentation::default(), false);
    bench.activity.working = true;
}

/// The story as something to record.
pub(super) fn subject(bench: &Workbench) -> Option<Subject> {
    let settled_story = bench.session.story.player.settled_story()?.clone();
    let seconds = settled_story.seconds();
    let shoot: Shoot = Arc::new(move |canvas, _, _| Ok(Box::new(StoryFilm::new(settled_story.clone(), canvas))));
    Some(Subject { title: "The story".into(), seconds, has_cues: true, shoot })
}

/// Keeps up with the document. While a story is presented, fills the window with it and returns true.
pub(super) fn takes_over(root: &mut egui::Ui, image: egui::TextureId, bench: &mut Workbench) -> bool {
    with(bench, |story, bench| {
        if story.opened != bench.document.opened {
            story.start_afresh(root.ctx(), bench);
        }
        story.jobs.follow(root.ctx(), &mut story.player, bench);
        let is_presenting = story.presenting.is_some();
        if is_presenting {
            present::show(root, image, story, bench);
        }
        is_presenting
    })
}

/// The story's panel, if it is open.
pub(super) fn show_panel(root: &mut egui::Ui, bench: &mut Workbench) {
    if bench.session.story.shows_panel {
        let frame = egui::Frame::side_top_panel(root.style()).inner_margin(8);
        let panel = egui::Panel::bottom("story").frame(frame).resizable(false);
        panel.show(root, |ui| with(bench, |story, bench| panel::show(ui, story, bench)));
    }
}

/// The canvas, with the story on it while its panel is open.
pub(super) fn show_canvas(root: &mut egui::Ui, area: egui::Rect, image: egui::TextureId, bench: &mut Workbench) {
    with(bench, |story, bench| story.show_canvas(root, area, image, bench));
}

impl StoryState {
    fn start_afresh(&mut self, context: &egui::Context, bench: &mut Workbench) {
        present::leave(context, self);
        self.player.withdraw(bench);
        let (scene, awaited, prepared) = (bench.document.scene(), self.awaited.take(), self.prepared.take());
        // The user may have called off opening a shipped story, and opened a file since.
        let is_the_awaited = prepared.is_some() || bench.document.path().is_none();
        *self = Self { opened: bench.document.opened, shows_panel: scene.is_story(), ..Self::default() };
        // Work that was saved beside the story is shown as it was left.
        self.player.is_exploring = !scene.is_story() || scene.look() != scene.rewound().look();
        self.player.expect(scene);
        prepared.into_iter().for_each(|settled_story| self.jobs.hand_over(settled_story, &mut self.player));
        if let Some(presentation) = awaited.filter(|_| scene.is_story() && is_the_awaited) {
            self.begin(presentation, true);
        }
    }

    fn begin(&mut self, presentation: Presentation, from_the_start: bool) {
        let step = self.player.playhead.destination();
        self.player.cut_to(if from_the_start {
            Playhead { share: 0.0, ..Playhead::at(0) }
        } else {
            Playhead::at(step)
        });
        (self.player.autoplay, self.player.looping) =
            (presentation.autoplay || presentation.looping, presentation.looping);
        self.presenting = Some(present::Presenting::new(presentation));
    }

    fn show_canvas(&mut self, ui: &mut egui::Ui, area: egui::Rect, image: egui::TextureId, bench: &mut Workbench) {
        if self.player.film.is_none() || !self.shows_panel && self.presenting.is_none() {
            if !self.jobs.is_busy() {
                self.player.withdraw(bench);
            }
            return canvas::show(ui, area, image, bench);
        }
        let (now, pixels_per_point) = (ui.input(|input| input.time), ui.pixels_per_point());
        let area = egui::emath::GuiRounding::round_to_pixels(area, pixels_per_point);
        let whole = Vec2::new(area.width(), area.height()).max(Vec2::ONE);
        let seconds = self.clock.map_or(0.0, |last| (now - last).clamp(0.0, LONGEST_FRAME));
        let played = self.player.play(seconds, whole, self.jobs.is_current, bench);
        if bench.notices.accept(played).is_none() {
            self.player.withdraw(bench);
        }
        self.clock = (self.player.autoplay || !self.player.is_tangible()).then_some(now);

        // The panes keep to the part above the captions, so that nothing jumps when they take over.
        let size = self.player.film.as_ref().map_or(whole, StoryFilm::panes_size);
        let loaded = egui::Rect::from_min_size(area.min, egui::vec2(size.x, size.y));
        let (painter, theme) = (ui.painter_at(area), bench.document.scene().theme);
        painter.rect_filled(area, 0.0, super::look::color(theme.plate()));
        canvas::paint(&painter, area.min, image, bench);
        if self.player.is_exploring && loaded.bottom() < area.bottom() {
            let hint = match self.presenting {
                Some(_) => "Exploring. Space returns to the story.",
                None => "Add this as a step, or click a step to return to it.",
            };
            let (at, font) = (area.with_min_y(loaded.bottom()).center(), egui::FontId::proportional(15.0));
            painter.text(at, egui::Align2::CENTER_CENTER, hint, font, super::look::color(theme.muted()));
        }
        if self.player.is_tangible() {
            canvas::show(ui, loaded, image, bench);
        } else if bench.canvas.pixels_per_point != pixels_per_point {
            *bench.canvas = Canvas { size, pixels_per_point };
        }
    }
}
