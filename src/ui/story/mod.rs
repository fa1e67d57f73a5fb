//! Stories in the window: the panel that authors them, and presenting.

pub(super) mod callouts;
mod jobs;
pub(super) mod notes;
pub(super) mod panel;
mod player;
mod playhead;
mod preparation;
pub(super) mod present;
mod step_form;

use std::sync::Arc;

use bevy::prelude::{App, Commands, Res, ResMut, Resource};
use bevy_egui::egui;
use glam::Vec2;

use self::jobs::StoryJobs;
use self::player::{Player, PlayerOutput};
use self::playhead::Playhead;
use crate::gpu::ChosenBackends;
use crate::scene::{SettledStory, ShippedStory, StoryFault, StoryFilm};
use crate::ui::canvas;
use crate::ui::export::subjects::{MakeFilm, VideoSubject};
use crate::ui::files::Open;
use crate::ui::shared::{CanvasArea, Root, SceneReader};
use crate::ui::widgets::color;
use crate::world::{Canvas, Document};

pub(crate) use present::Presentation;

/// The longest step that one frame takes in a story, in seconds, so that a stall does not skip a transition.
const LONGEST_FRAME: f64 = 0.25;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<StoryState>();
}

/// Insert it to have the next story that is opened presented at once.
#[derive(Resource)]
pub(crate) struct StoryToPresent {
    /// That story, if it is settled already.
    pub settled: Option<Arc<SettledStory>>,
    pub presentation: Presentation,
}

/// The window's state for the document's story.
#[derive(Resource, Default)]
pub(crate) struct StoryState {
    player: Player,
    jobs: StoryJobs,
    shows_panel: bool,
    presenting: Option<present::Presenting>,
    /// The document that all this is about, by its count.
    opened: u64,
    /// The time of the last frame, if something moved in it.
    clock: Option<f64>,
}

pub(crate) fn has_story(reader: &SceneReader) -> bool {
    reader.document.scene().is_story()
}

/// Opens a shipped story and plays it.
pub(crate) fn watch(commands: &mut Commands, story: &ShippedStory) {
    let presentation = Presentation { autoplay: true, windowed: true, ..Presentation::default() };
    commands.insert_resource(StoryToPresent { settled: None, presentation });
    commands.write_message(Open::Files(vec![story.path()]));
}

pub(crate) fn toggle_panel(mut state: ResMut<StoryState>) {
    state.shows_panel ^= true;
    state.player.is_lost |= state.shows_panel;
}

pub(crate) fn can_add_step(reader: SceneReader, state: Res<StoryState>) -> bool {
    reader.graph().is_some() && state.jobs.is_current
}

pub(crate) fn present_from_the_start(mut state: ResMut<StoryState>) {
    state.begin(Presentation::default(), true);
}

pub(crate) fn present_from_here(mut state: ResMut<StoryState>) {
    state.begin(Presentation::default(), false);
}

/// Keeps the story as the document has it, and starts afresh with each document.
pub(crate) fn follow_document(
    root: Res<Root>,
    mut state: ResMut<StoryState>,
    to_present: Option<Res<StoryToPresent>>,
    backends: ChosenBackends,
    mut output: PlayerOutput,
) {
    let state = &mut *state;
    if state.opened != output.editor.document.opened {
        present::leave(root.ctx(), state);
        state.player.show_panes(&mut output);
        *state = StoryState::new(&output.editor.document, to_present.as_deref());
        output.commands.remove_resource::<StoryToPresent>();
    }
    state.player.follow(&output.editor.document);
    state.jobs.follow(root.ctx(), &mut state.player, &backends, &mut output.editor, &mut output.feedback);
}

/// Plays the story on the canvas while its panel is open or it is presented, and says what room that leaves the panes.
pub(crate) fn show_on_canvas(
    root: Res<Root>,
    mut state: ResMut<StoryState>,
    mut canvas_area: ResMut<CanvasArea>,
    texture: Res<canvas::CanvasTexture>,
    mut output: PlayerOutput,
) {
    if state.player.film.is_none() || !state.shows_panel && state.presenting.is_none() {
        if !state.jobs.is_busy() {
            state.player.show_panes(&mut output);
        }
        return;
    }
    let (now, pixels_per_point) = (root.input(|input| input.time), root.pixels_per_point());
    let (state, area) = (&mut *state, canvas_area.whole);
    let whole = Vec2::new(area.width(), area.height()).max(Vec2::ONE);
    let seconds = state.clock.map_or(0.0, |last| (now - last).clamp(0.0, LONGEST_FRAME));
    let played = state.player.play(seconds, whole, state.jobs.is_current, &mut output);
    if output.feedback.notices.accept(played).is_none() {
        state.player.show_panes(&mut output);
    }
    state.clock = (state.player.autoplay || !state.player.accepts_pointer()).then_some(now);

    // The panes keep to the part above the captions, so that nothing jumps when they take over.
    let size = state.player.film.as_ref().map_or(whole, StoryFilm::panes_size);
    let panes = egui::Rect::from_min_size(area.min, egui::vec2(size.x, size.y));
    let (painter, theme) = (root.painter_at(area), output.editor.document.scene().theme);
    painter.rect_filled(area, 0.0, color(theme.plate()));
    texture.paint(&painter, area.min);
    if state.player.is_exploring && panes.bottom() < area.bottom() {
        let hint = match state.presenting {
            Some(_) => "Exploring. Space returns to the story.",
            None => "Update the step or add another to keep this, or click a step to return to it.",
        };
        let (at, font) = (area.with_min_y(panes.bottom()).center(), egui::FontId::proportional(15.0));
        painter.text(at, egui::Align2::CENTER_CENTER, hint, font, color(theme.muted()));
    }
    canvas_area.panes =
        state.player.accepts_pointer().then(|| egui::emath::GuiRounding::round_to_pixels(panes, pixels_per_point));
    if canvas_area.panes.is_none() && output.canvas.pixels_per_point != pixels_per_point {
        *output.canvas = Canvas { size, pixels_per_point };
    }
}

impl StoryState {
    fn new(document: &Document, to_present: Option<&StoryToPresent>) -> Self {
        let scene = document.scene();
        let mut state = Self {
            opened: document.opened,
            shows_panel: scene.is_story(),
            player: Player::new(scene),
            ..Self::default()
        };
        if let Some(StoryToPresent { settled, presentation }) = to_present {
            settled.iter().for_each(|story| state.jobs.give_to_player(story.clone(), &mut state.player));
            // The user may have called off opening a shipped story, and opened a file since.
            if scene.is_story() && (settled.is_some() || document.path().is_none()) {
                state.begin(*presentation, true);
            }
        }
        state
    }

    pub fn is_presenting(&self) -> bool {
        self.presenting.is_some()
    }

    /// The story, once its steps are laid out.
    pub fn settled(&self) -> Option<&Arc<SettledStory>> {
        self.player.story()
    }

    /// What is left out of the story.
    pub fn faults(&self) -> &[StoryFault] {
        if self.player.film.is_some() { &self.player.faults } else { &[] }
    }

    /// Whether the audience would see what is on the canvas, and no panel beside it.
    pub fn faces_an_audience(&self) -> bool {
        self.presenting.as_ref().is_some_and(|presenting| !presenting.shows_settings)
    }

    /// Whether the presentation fills the screen, if there is one.
    pub fn fills_screen(&self) -> Option<bool> {
        self.presenting.as_ref().map(|presenting| !presenting.is_windowed)
    }

    /// The story as something to record.
    pub fn video_subject(&self) -> Option<VideoSubject> {
        let story = self.settled()?.clone();
        let seconds = story.seconds();
        let make_film: MakeFilm = Arc::new(move |canvas, _, _| {
            story.check(None)?;
            Ok(Box::new(StoryFilm::new(story.clone(), canvas)))
        });
        Some(VideoSubject { title: "The story".into(), seconds, has_cues: true, make_film })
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
}
