//! What presenting does to the windows: the first fills the screen, and a second shows the speaker's notes.

use std::sync::Arc;

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCloseRequested, WindowMode, WindowRef};
use bevy_egui::egui::{self, RichText};
use bevy_egui::{EguiContext, EguiSchedule, PrimaryEguiContext};

use super::{Presentation, StoryState, present};
use crate::scene::SettledStory;
use crate::ui::font_fallback::Known;
use crate::ui::workbench::Session;
use crate::world::{Activity, Step};

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct NotesPass;

/// A story to present as soon as the window is open.
#[derive(Resource)]
pub(in crate::ui) struct StoryToPresent(pub Arc<SettledStory>, pub Presentation);

/// Marks the notes' window and its camera.
#[derive(Component)]
struct Notes;

pub(in crate::ui) fn plugin(app: &mut App) {
    app.add_systems(Update, (take_story_to_present, arrange_windows).chain().after(Step::Edit).before(Step::Mirror))
        .add_systems(NotesPass, show_notes);
}

fn take_story_to_present(
    mut commands: Commands,
    mut session: ResMut<Session>,
    to_present: Option<Res<StoryToPresent>>,
) {
    if let Some(StoryToPresent(settled_story, presentation)) = to_present.as_deref() {
        (session.story.prepared, session.story.awaited) = (Some(settled_story.clone()), Some(*presentation));
        commands.remove_resource::<StoryToPresent>();
    }
}

fn arrange_windows(
    mut commands: Commands,
    mut session: ResMut<Session>,
    mut first: Single<&mut Window, With<PrimaryWindow>>,
    notes: Query<Entity, With<Notes>>,
    mut closing: MessageReader<WindowCloseRequested>,
    mut filled: Local<bool>,
) {
    let fills_screen = session.fills_screen;
    let mut presenting = session.story.presenting.as_mut();
    for (request, presenting) in closing.read().last().into_iter().zip(&mut presenting) {
        presenting.shows_notes = false;
        presenting.must_end |= !notes.contains(request.window);
    }
    let fills = presenting.as_ref().map_or(fills_screen, |presenting| !presenting.is_windowed);
    if std::mem::replace(&mut *filled, fills) != fills {
        first.mode =
            if fills { WindowMode::BorderlessFullscreen(MonitorSelection::Current) } else { WindowMode::Windowed };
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
    mut session: ResMut<Session>,
    mut activity: ResMut<Activity>,
    document: Res<crate::world::Document>,
    mut scripts: Local<Known>,
) {
    let (context, story) = (context.get_mut().clone(), &mut session.story);
    if context.cumulative_pass_nr() == 0 {
        crate::ui::look::dress(&context, document.scene().theme, &mut None);
        *scripts = Known::default();
    }
    let root = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let mut root = egui::Ui::new(context.clone(), "notes".into(), root);
    let frame = egui::Frame::central_panel(root.style()).inner_margin(16);
    egui::CentralPanel::default().frame(frame).show(&mut root, |ui| notes(ui, story));
    scripts.mend(&context);
    let wants_out = present::obey_keys(&context, story);
    story.presenting.iter_mut().for_each(|presenting| presenting.must_end |= wants_out);
    activity.working |= context.input(|input| !input.keys_down.is_empty() || input.pointer.any_released());
    activity.working |= story.player.jump.is_some() || !story.player.is_tangible() || wants_out;
}

fn notes(ui: &mut egui::Ui, story: &mut StoryState) {
    let Some(settled_story) = story.player.settled_story().cloned() else { return };
    let (steps, index) = (settled_story.steps(), story.player.playhead.destination());
    let began = story.presenting.as_ref().and_then(|presenting| presenting.began);
    let elapsed = began.map_or(0, |(began, _)| (ui.input(|input| input.time) - began) as u64);
    ui.horizontal(|ui| {
        ui.label(RichText::new(format!("{}:{:02}", elapsed / 60, elapsed % 60)).size(20.0));
        ui.weak(format!("Step {} of {}", index + 1, steps.len()));
        if ui.button("Back").clicked() {
            story.player.back();
        }
        if ui.button("Next").clicked() {
            story.player.forward();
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
