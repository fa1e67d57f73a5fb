//! Presenting: the story fills the window, and keys or a clicker drive it.

use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, Key};
use glam::Vec2;

use super::StoryState;
use crate::export::Size;
use crate::ui::shared::{CanvasArea, Root};
use crate::world::Activity;

/// The seconds that the controls stay after the pointer has moved, and at the start.
const CONTROLS_STAY: f64 = 2.5;

/// How a presentation begins.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Presentation {
    /// Go on to each next step when the last has been held.
    pub autoplay: bool,
    /// Play by itself, again and again.
    pub looping: bool,
    /// Show the speaker's notes in a second window.
    pub notes: bool,
    /// Stay in a window instead of filling the screen.
    pub windowed: bool,
}

pub(super) struct Presenting {
    pub is_windowed: bool,
    pub shows_notes: bool,
    /// The speaker has asked to stop in some other way than by a key or button of the first window.
    pub must_end: bool,
    pub shows_settings: bool,
    is_blank: bool,
    /// When it began, and how the panels were magnified before.
    pub began: Option<(f64, f32)>,
    /// When the controls were last wanted.
    controls_wanted_at: f64,
}

impl Presenting {
    pub fn new(Presentation { windowed, notes, .. }: Presentation) -> Self {
        Self {
            is_windowed: windowed,
            shows_notes: notes,
            must_end: false,
            shows_settings: false,
            is_blank: false,
            began: None,
            controls_wanted_at: 0.0,
        }
    }
}

pub(super) fn leave(context: &egui::Context, state: &mut StoryState) {
    if let Some((_, zoom)) = state.presenting.take().and_then(|presenting| presenting.began) {
        context.set_zoom_factor(zoom);
    }
    state.player.autoplay = false;
}

/// Sizes the interface for the presentation, before any panel is placed.
pub(crate) fn prepare(root: Res<Root>, mut state: ResMut<StoryState>) {
    let (context, now) = (root.ctx(), root.input(|input| input.time));
    let Some(presenting) = &mut state.presenting else { return };
    if presenting.began.is_none() || context.input(|input| input.pointer.delta() != egui::Vec2::ZERO) {
        presenting.controls_wanted_at = now;
    }
    presenting.began.get_or_insert((now, context.zoom_factor()));
    magnify(context);
}

pub(crate) fn shows_settings(state: Res<StoryState>) -> bool {
    state.presenting.as_ref().is_some_and(|presenting| presenting.shows_settings)
}

/// Blanks the window if asked to, and follows the speaker's keys and buttons.
pub(crate) fn show_controls(
    root: Res<Root>,
    area: Res<CanvasArea>,
    mut state: ResMut<StoryState>,
    mut activity: ResMut<Activity>,
) {
    let (context, Some(&Presenting { is_blank, must_end, .. })) = (root.ctx(), state.presenting.as_ref()) else {
        return;
    };
    if is_blank {
        root.painter().rect_filled(context.viewport_rect(), 0.0, egui::Color32::BLACK);
    }
    let is_lost = state.player.film.is_none() && !state.jobs.is_busy();
    let wants_out = controls(context, area.whole, &mut state) | handle_keys(context, &mut state);
    if wants_out || is_lost || must_end {
        leave(context, &mut state);
    }
    activity.working |= state.presenting.is_none() || context.input(|input| !input.keys_down.is_empty());
}

/// Makes a point as large as it is in a video of the window's size, so that the talk and the recording look alike.
fn magnify(context: &egui::Context) {
    let pixels = context.viewport_rect().size() * context.pixels_per_point();
    let wanted = Size(Vec2::new(pixels.x, pixels.y).round().as_uvec2()).pixels_per_point();
    if (wanted / context.pixels_per_point() - 1.0).abs() > 0.01 {
        context.set_pixels_per_point(wanted);
    }
}

/// Acts on the keys pressed in a window. True if the speaker wants to stop.
pub(super) fn handle_keys(context: &egui::Context, state: &mut StoryState) -> bool {
    let (player, is_typing) = (&mut state.player, context.text_edit_focused() || egui::Popup::is_any_open(context));
    let Some(presenting) = state.presenting.as_mut().filter(|_| !is_typing) else { return false };
    let pressed = |event: &egui::Event| match *event {
        egui::Event::Key { key, pressed: true, modifiers, .. } if !modifiers.command => Some(key),
        _ => None,
    };
    for key in context.input(|input| input.events.iter().filter_map(pressed).collect::<Vec<_>>()) {
        match key {
            _ if presenting.is_blank => presenting.is_blank = false,
            Key::Space | Key::ArrowRight | Key::ArrowDown | Key::PageDown | Key::Enter => player.forward(),
            Key::ArrowLeft | Key::ArrowUp | Key::PageUp | Key::Backspace => player.back(),
            Key::Home => player.jump = Some(0),
            Key::End => player.jump = Some(usize::MAX),
            Key::Escape if player.is_exploring => player.forward(),
            Key::Escape => return true,
            Key::A => player.switch_autoplay(),
            Key::L => player.looping ^= true,
            Key::N => presenting.shows_notes ^= true,
            Key::S => presenting.shows_settings ^= true,
            Key::B | Key::Period => presenting.is_blank = true,
            Key::F11 => presenting.is_windowed ^= true,
            _ => {}
        }
    }
    false
}

/// A bar that shows for a moment whenever the pointer moves. True if the speaker wants to stop.
fn controls(context: &egui::Context, area: egui::Rect, state: &mut StoryState) -> bool {
    let (player, now) = (&mut state.player, context.input(|input| input.time));
    let Some(presenting) = state.presenting.as_mut() else { return false };
    if now > presenting.controls_wanted_at + CONTROLS_STAY && !presenting.shows_settings {
        context.set_cursor_icon(egui::CursorIcon::None);
        return false;
    }
    let bar =
        egui::Area::new("presenting".into()).pivot(egui::Align2::LEFT_TOP).fixed_pos(area.min + egui::vec2(10.0, 10.0));
    let shown = bar.show(context, |ui| {
        let row = |ui: &mut egui::Ui| {
            if ui.button("Back").on_hover_text("Left arrow or Page Up").clicked() {
                player.back();
            }
            if ui.button("Next").on_hover_text("Space, right arrow or Page Down").clicked() {
                player.forward();
            }
            if ui.selectable_label(player.autoplay, "Autoplay").on_hover_text("A").clicked() {
                player.switch_autoplay();
            }
            ui.toggle_value(&mut player.looping, "Loop").on_hover_text("L");
            ui.toggle_value(&mut presenting.shows_notes, "Notes").on_hover_text("N");
            ui.toggle_value(&mut presenting.shows_settings, "Settings").on_hover_text("S");
            ui.button("Stop presenting").on_hover_text("Escape").clicked()
        };
        egui::Frame::popup(ui.style()).show(ui, |ui| ui.horizontal(row).inner).inner
    });
    if shown.response.contains_pointer() {
        presenting.controls_wanted_at = now;
    }
    shown.inner
}
