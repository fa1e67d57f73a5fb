//! What surrounds the panels: the app and its window, egui's input and output, and the stand-in for both in tests.

mod crashes;
pub(super) mod font_fallback;
pub(super) mod headless;
pub(super) mod launch;
pub(super) mod probe;
mod quit_requests;
mod slow_frames;
pub(super) mod style;
#[cfg(test)]
mod tests;
pub(super) mod window;

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{
    EguiContext, EguiContexts, EguiGlobalSettings, EguiInput, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet,
    EguiPrimaryContextPass, EguiTextureHandle, PrimaryEguiContext, egui,
};

use super::{canvas, files, panels, story};
use crate::gpu::CanvasImage;
use crate::world::{Activity, Step};

/// The panels and the canvas's input.
#[derive(Default)]
pub(crate) struct UiPlugin;

impl Plugin for UiPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
        }
        app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
        app.add_plugins((panels::plugin, upload_glyphs_at_once, story::notes::plugin))
            .add_systems(Startup, spawn_camera)
            .add_systems(
                EguiPrimaryContextPass,
                (
                    style::follow_theme,
                    share_canvas_image,
                    show_panels,
                    probe::write.run_if(probe::is_wanted),
                    font_fallback::apply,
                )
                    .chain(),
            )
            .add_systems(
                PreUpdate,
                drop_idle_input.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
            )
            // Bevy overlooks a change to a window that is made in `Last`, if any event for that window follows.
            .add_systems(Update, (window::set_mode, window::set_title).chain().after(Step::Draw))
            .add_systems(Last, (keep_awake, files::recent::remember));
    }
}

fn share_canvas_image(
    mut contexts: EguiContexts,
    image: Option<Res<CanvasImage>>,
    mut texture: ResMut<canvas::CanvasTexture>,
) {
    let id = contexts.add_image(EguiTextureHandle::Weak(CanvasImage::ID));
    texture.0 = image.and_then(|image| image.size()).map(|pixels| (id, pixels));
}

fn show_panels(world: &mut World, contexts: &mut QueryState<&mut EguiContext, With<PrimaryEguiContext>>) -> Result {
    let context = contexts.single_mut(world)?.get_mut().clone();
    panels::run(world, &context);
    Ok(())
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
