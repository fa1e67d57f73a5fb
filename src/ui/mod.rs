//! The window: egui panels around the canvas. They read the document and change it only through commands.

mod attributes;
mod canvas;
mod columns;
mod compare;
mod data_export;
mod export;
mod faults;
mod files;
mod filters;
mod font_fallback;
mod import_report;
mod inspector;
mod keyboard;
mod launch;
mod leaving;
mod look;
mod menu;
mod palette;
mod path_prompt;
mod preview;
mod probe;
mod questions;
mod recent;
pub(crate) mod rig;
mod ring_keys;
mod search;
mod selection_actions;
mod setting_editor;
mod settings_panel;
mod shortcut_sheet;
mod status_bar;
mod story;
mod stream_bar;
mod table;
#[cfg(test)]
mod tests;
mod time_bar;
mod transfer;
mod welcome;
mod workbench;

use bevy::app::PluginGroupBuilder;
use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiInput, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet,
    EguiPrimaryContextPass, PrimaryEguiContext, egui,
};

pub(crate) use launch::{open_window, present};
pub(crate) use story::Presentation;

use crate::gpu::GpuPlugin;
use crate::world::{Activity, Step, WorldPlugin};

/// All of Kinegraph, for an app that has Bevy's default plugins. Insert a [`Document`](crate::world::Document) to show.
pub struct KinegraphPlugins;

impl PluginGroup for KinegraphPlugins {
    fn build(self) -> PluginGroupBuilder {
        PluginGroupBuilder::start::<Self>().add(WorldPlugin).add(GpuPlugin).add(UiPlugin)
    }
}

/// The panels and the canvas's input.
#[derive(Default)]
pub(crate) struct UiPlugin;

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
        }
        app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
        app.add_plugins((keep_session, upload_glyphs_at_once, story::plugin))
            .add_systems(Startup, spawn_camera)
            .add_systems(
                EguiPrimaryContextPass,
                (look::apply, workbench::show, probe::write.run_if(probe::is_wanted), font_fallback::mend).chain(),
            )
            .add_systems(
                PreUpdate,
                drop_idle_input.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
            )
            // Bevy overlooks a change to a window that is made in `Last`, if any event for that window follows.
            .add_systems(Update, look::title_window.after(Step::Draw))
            .add_systems(Last, (keep_awake, recent::remember));
    }
}

/// What the panels need besides the world, with or without a window.
fn keep_session(app: &mut App) {
    app.init_resource::<workbench::Session>()
        .init_resource::<recent::Recent>()
        .add_systems(Update, leaving::depart.after(Step::Draw));
}

/// Has the glyphs that egui adds to its texture reach the GPU in the same frame. bevy_egui leaves that order open, and
/// a frame could then lack letters, or all panels when the texture had grown.
fn upload_glyphs_at_once(app: &mut App) {
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(bevy::asset::AssetEventSystems));
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Msaa::Off, bevy::core_pipeline::tonemapping::Tonemapping::None, PrimaryEguiContext));
}

/// Asks for another frame while anything is under way; otherwise the window sleeps until there is input.
fn keep_awake(activity: Res<Activity>, mut redraw: MessageWriter<RequestRedraw>) {
    if activity.moving || activity.working {
        redraw.write(RequestRedraw);
    }
}

/// bevy_egui reports the modifier keys in every frame, and egui answers any event with another frame, for ever.
fn drop_idle_input(mut contexts: Query<(&mut EguiContext, &mut EguiInput)>) {
    for (mut context, mut input) in &mut contexts {
        let known = context.get_mut().input(|input| input.modifiers);
        if input.events == [egui::Event::ModifiersChanged(known)] {
            input.events.clear();
        }
    }
}
