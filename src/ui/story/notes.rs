//! The second window of a presentation, which shows the speaker's notes.

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::window::{WindowCloseRequested, WindowRef};
use bevy_egui::egui::{self, RichText};
use bevy_egui::{EguiContext, EguiSchedule, PrimaryEguiContext};

use super::{StoryState, present};
use crate::ui::shared::root::whole_window;
use crate::ui::shell::font_fallback::FontFallback;
use crate::world::{Activity, Step};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct NotesPass;

/// Marks the notes' window and its camera.
#[derive(Component)]
struct Notes;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(Update, open_or_close.after(Step::Edit).before(Step::Mirror)).add_systems(NotesPass, show_notes);
}

fn open_or_close(
    mut commands: Commands,
    mut state: ResMut<StoryState>,
    notes: Query<Entity, With<Notes>>,
    mut closing: MessageReader<WindowCloseRequested>,
) {
    let mut presenting = state.presenting.as_mut();
    for (request, presenting) in closing.read().last().into_iter().zip(&mut presenting) {
        presenting.shows_notes = false;
        presenting.must_end |= !notes.contains(request.window);
    }
    if !presenting.is_some_and(|presenting| presenting.shows_notes) {
        notes.iter().for_each(|entity| commands.entity(entity).try_despawn());
    } else if notes.is_empty() {
        let window = Window { title: "Kinegraph notes".into(), resolution: (560, 440).into(), ..default() };
        let target = RenderTarget::Window(WindowRef::Entity(commands.spawn((window, Notes)).id()));
        commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, target, EguiSchedule::new(NotesPass), Notes));
    }
}

type NotesContext<'w, 's> = Single<'w, 's, &'static mut EguiContext, (With<Notes>, Without<PrimaryEguiContext>)>;

fn show_notes(
    mut context: NotesContext,
    mut state: ResMut<StoryState>,
    mut activity: ResMut<Activity>,
    document: Res<crate::world::Document>,
    mut fallback: Local<FontFallback>,
) {
    let (context, state) = (context.get_mut().clone(), &mut *state);
    if context.cumulative_pass_nr() == 0 {
        crate::ui::shell::style::apply_theme(&context, document.scene().theme, &mut None);
        *fallback = FontFallback::default();
    }
    let mut root = whole_window(&context, "notes");
    let frame = egui::Frame::central_panel(root.style()).inner_margin(16);
    egui::CentralPanel::default().frame(frame).show(&mut root, |ui| notes(ui, state));
    fallback.apply(&context);
    let wants_out = present::handle_keys(&context, state);
    state.presenting.iter_mut().for_each(|presenting| presenting.must_end |= wants_out);
    activity.working |= context.input(|input| !input.keys_down.is_empty() || input.pointer.any_released());
    activity.working |= state.player.jump.is_some() || !state.player.accepts_pointer() || wants_out;
}

fn notes(ui: &mut egui::Ui, state: &mut StoryState) {
    let Some(story) = state.player.story().cloned() else { return };
    let (steps, index) = (story.steps(), state.player.playhead.destination());
    let began = state.presenting.as_ref().and_then(|presenting| presenting.began);
    let elapsed = began.map_or(0, |(began, _)| (ui.input(|input| input.time) - began) as u64);
    ui.horizontal(|ui| {
        ui.label(RichText::new(format!("{}:{:02}", elapsed / 60, elapsed % 60)).size(20.0));
        ui.weak(format!("Step {} of {}", index + 1, steps.len()));
        if ui.button("Back").clicked() {
            state.player.back();
        }
        if ui.button("Next").clicked() {
            state.player.forward();
        }
    });
    ui.weak(match steps.get(index + 1) {
        Some(next) if next.title.is_empty() => format!("Next: step {}", index + 2),
        Some(next) => format!("Next: {}", next.title),
        None => "This is the last step.".into(),
    });
    ui.separator();
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let step = &steps[index];
        ui.label(RichText::new(&step.title).size(24.0).strong());
        ui.label(RichText::new(if step.notes.is_empty() { &step.caption } else { &step.notes }).size(20.0));
    });
}
