//! The story's panel: its controls, a scrubber, and a strip of steps to click and reorder.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Color32, Sense, Stroke, vec2};

use super::playhead::Playhead;
use super::{Presentation, StoryState, step_form};
use crate::scene::{Scene, SettledStory, Step, StoryDraft};
use crate::ui::export;
use crate::ui::shared::{Layouts, Root, SceneEditor, request_frame};
use crate::world::{Action, Command, Document};

const THUMBNAIL: egui::Vec2 = vec2(112.0, 63.0);
const LABEL_HEIGHT: f32 = 20.0;
const FORM_WIDTH: f32 = 470.0;

/// The step that is being dragged to another place.
struct Dragged(usize);

/// Changes the list of steps as one step of undo with this name. `change` gives the step to show afterward.
fn revise(
    state: &mut StoryState,
    editor: &mut SceneEditor,
    name: String,
    change: impl FnOnce(&mut Vec<(Step, Scene)>) -> usize,
) {
    let mut draft = StoryDraft::of(state.player.story().map(|story| &**story));
    state.player.jump = Some(change(&mut draft.entries)).filter(|_| !draft.entries.is_empty());
    // The panes stay in view until the new story is ready.
    state.jobs.await_command();
    state.shows_panel = true;
    let edits = vec![draft.edit(editor.document.views())];
    editor.send(Command::Act(Action { edits, name: Some(name), ..Action::default() }));
}

/// What the canvas shows, with the layouts that are in view.
fn on_show(state: &StoryState, document: &Document, layouts: &Layouts) -> Scene {
    if let Some(story) = state.player.story().filter(|_| !state.player.is_exploring) {
        return story.scene(state.player.playhead.destination());
    }
    let mut scene = layouts.snapshot(document);
    let unseen = scene.panes.iter_mut().enumerate().filter(|&(index, _)| layouts.of(index).is_none());
    unseen.for_each(|(_, pane)| pane.positions = Default::default());
    scene
}

/// Adds what the canvas shows after the current step.
pub(crate) fn add_step(mut state: ResMut<StoryState>, mut editor: SceneEditor, layouts: Layouts) {
    let (scene, after) = (on_show(&state, &editor.document, &layouts), state.player.playhead.destination());
    revise(&mut state, &mut editor, "add a step".into(), |entries| {
        let index = (after + 1).min(entries.len());
        entries.insert(index, (Step::default(), scene));
        index
    });
}

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut state: ResMut<StoryState>,
    mut editor: SceneEditor,
    layouts: Layouts,
    exports: Res<export::Exports>,
    mut commands: Commands,
) {
    if state.shows_panel {
        let frame = egui::Frame::side_top_panel(root.style()).inner_margin(8);
        egui::Panel::bottom("story").frame(frame).resizable(false).show(&mut root, |ui| {
            let can_record = exports.can_start(&editor);
            ui.horizontal(|ui| controls(ui, &mut state, &mut editor, &layouts, can_record, &mut commands));
            steps(ui, &mut state, &mut editor, &mut commands);
        });
    }
}

fn steps(ui: &mut egui::Ui, state: &mut StoryState, editor: &mut SceneEditor, commands: &mut Commands) {
    let Some(story) = state.player.story().cloned() else {
        let is_waiting = editor.document.scene().is_story() && state.jobs.is_busy();
        ui.weak(match is_waiting {
            true => "Laying out the steps…",
            false => "Arrange the canvas, add it as a step, change something, and add another. The morphs between them make the story.",
        });
        return;
    };
    state.jobs.ask_for_thumbnails(&story);
    ui.horizontal_top(|ui| {
        let width = (ui.available_width() - FORM_WIDTH - 16.0).max(THUMBNAIL.x + 20.0);
        ui.vertical(|ui| {
            ui.set_width(width);
            scrubber(ui, state, &story);
            egui::ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    (0..story.steps().len()).for_each(|index| card(ui, index, &story, state, editor, commands))
                });
                ui.add_space(8.0);
            });
        });
        ui.add_space(8.0);
        ui.vertical(|ui| step_form::show(ui, state.player.playhead.destination(), editor));
    });
}

fn controls(
    ui: &mut egui::Ui,
    state: &mut StoryState,
    editor: &mut SceneEditor,
    layouts: &Layouts,
    can_record: bool,
    commands: &mut Commands,
) {
    let (step, has_story) = (state.player.playhead.destination(), state.player.film.is_some());
    let (is_ready, is_changed) =
        (state.jobs.is_current, has_story && state.player.is_exploring && state.player.jump.is_none());
    let button = |ui: &mut egui::Ui, enabled: bool, title: &str, help: &str| {
        ui.add_enabled(enabled, egui::Button::new(title)).on_hover_text(help).on_disabled_hover_text(help).clicked()
    };
    ui.heading("Story");
    if button(ui, true, "Add step", "Add what the canvas shows, after this step") && is_ready {
        commands.run_system_cached(add_step);
    }
    if button(ui, is_changed, "Update step", "Make this step show what the canvas does") && is_ready {
        let scene = on_show(state, &editor.document, layouts);
        revise(state, editor, format!("update step {}", step + 1), |entries| {
            entries[step].1 = scene;
            step
        });
    }
    if button(ui, has_story, "Delete step", "The other steps stay as they are") && is_ready {
        revise(state, editor, format!("delete step {}", step + 1), |entries| {
            entries.remove(step);
            step.saturating_sub(1)
        });
    }
    ui.separator();
    if button(
        ui,
        has_story,
        if state.player.autoplay { "Stop" } else { "Preview" },
        "Play here, as it will be recorded",
    ) {
        state.player.switch_autoplay();
    }
    if button(ui, has_story, "Present", "Fill the screen, from the first step (F5)") {
        state.begin(Presentation::default(), true);
        request_frame(commands);
    }
    if button(ui, has_story && can_record, "Record…", "Save the story as a video") {
        commands.run_system_cached(export::video);
    }
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        state.shows_panel &= !ui.button("Hide").clicked();
        if let Some(story) = state.player.story() {
            let time = state.player.playhead.time(story);
            ui.weak(format!("Step {} of {}, {time:.1} of {:.1} s", step + 1, story.steps().len(), story.seconds()));
        }
    });
}

/// The story's time as a bar: thick where something moves, thin where it is held.
fn scrubber(ui: &mut egui::Ui, state: &mut StoryState, story: &SettledStory) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 18.0), Sense::click_and_drag());
    let (track, seconds) = (rect.shrink2(vec2(6.0, 0.0)), story.seconds().max(1e-3));
    let at = |time: f64| egui::pos2(track.left() + track.width() * (time / seconds) as f32, track.center().y);
    let (painter, visuals) = (ui.painter(), ui.visuals());
    painter.line_segment([at(0.0), at(seconds)], Stroke::new(2.0, visuals.widgets.inactive.bg_fill));
    for index in 0..story.steps().len() {
        painter.line_segment(story.span(index).map(at), Stroke::new(7.0, visuals.selection.bg_fill));
    }
    painter.circle_filled(at(state.player.playhead.time(story)), 6.0, visuals.selection.stroke.color);
    if let Some(pointer) = response.on_hover_text("Drag to see any instant").interact_pointer_pos() {
        let share = ((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0);
        let mut playhead = Playhead::scrubbed(f64::from(share) * seconds, story);
        // Letting go in a hold is the same as choosing that step.
        playhead.goal = (playhead.share >= 1.0 && !ui.input(|input| input.pointer.any_down())).then_some(playhead.step);
        state.player.autoplay = false;
        state.player.cut_to(playhead);
    }
}

fn mark_as_faulty(ui: &egui::Ui, centre: egui::Pos2) {
    let (painter, visuals) = (ui.painter(), ui.visuals());
    painter.circle_filled(centre, 8.0, visuals.warn_fg_color);
    painter.text(centre, egui::Align2::CENTER_CENTER, "!", egui::FontId::proportional(12.0), visuals.extreme_bg_color);
}

fn card(
    ui: &mut egui::Ui,
    index: usize,
    story: &SettledStory,
    state: &mut StoryState,
    editor: &mut SceneEditor,
    commands: &mut Commands,
) {
    let (rect, response) = ui.allocate_exact_size(THUMBNAIL + vec2(0.0, LABEL_HEIGHT), Sense::click_and_drag());
    let (picture, visuals) = (egui::Rect::from_min_size(rect.min, THUMBNAIL).shrink(2.0), ui.visuals().clone());
    ui.painter().rect_filled(picture, 0.0, visuals.extreme_bg_color);
    if let Some(Some(texture)) = state.jobs.thumbnails.get(index) {
        let tint = if response.dragged() { Color32::from_white_alpha(90) } else { Color32::WHITE };
        egui::Image::new(texture).tint(tint).paint_at(ui, picture);
    }
    let is_chosen = index == state.player.playhead.destination();
    let rim = if is_chosen { Stroke::new(2.0, visuals.selection.stroke.color) } else { visuals.window_stroke };
    ui.painter().rect_stroke(picture, 2.0, rim, egui::StrokeKind::Outside);
    let title = &story.steps()[index].title;
    let name = if title.is_empty() { format!("Step {}", index + 1) } else { format!("{}. {title}", index + 1) };
    ui.place(rect.with_min_y(picture.bottom() + 2.0), egui::Label::new(egui::RichText::new(name).small()).truncate());
    if story.has_faults_in(index) {
        mark_as_faulty(ui, picture.right_top() + vec2(-10.0, 10.0));
    }
    if is_chosen && !state.player.accepts_pointer() {
        response.scroll_to_me(None);
    }

    if response.clicked() {
        (state.player.jump, state.player.autoplay) = (Some(index), false);
        request_frame(commands);
    }
    response.dnd_set_drag_payload(Dragged(index));
    if let Some(dragged) = response.dnd_hover_payload::<Dragged>().filter(|dragged| dragged.0 != index) {
        let side = if dragged.0 < index { rect.right() + 2.0 } else { rect.left() - 1.0 };
        ui.painter().vline(side, picture.y_range(), Stroke::new(3.0, visuals.selection.stroke.color));
    }
    let dropped = response.dnd_release_payload::<Dragged>().map(|dragged| dragged.0);
    if let Some(from) = dropped.filter(|&from| from != index && from < story.steps().len() && state.jobs.is_current) {
        revise(state, editor, format!("move step {}", from + 1), |entries| {
            let entry = entries.remove(from);
            entries.insert(index, entry);
            index
        });
    }
}
