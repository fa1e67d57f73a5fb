//! Keeps a quick shortcut whole on a slow frame.
//!
//! bevy_egui gives all keys of a frame the modifiers that are down at its end, so a Ctrl+Z that begins and ends within
//! one frame would be a plain Z. A modifier that changes after a key is therefore held back for the next frame.

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::RequestRedraw;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        hold_back.before(bevy::input::InputSystems).before(bevy_egui::EguiPreUpdateSet::InitContexts),
    );
}

#[derive(Default)]
struct HeldKeys {
    cursor: MessageCursor<KeyboardInput>,
    keys: Vec<KeyboardInput>,
    is_in_shortcut: bool,
}

fn hold_back(
    mut messages: ResMut<Messages<KeyboardInput>>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut held: Local<HeldKeys>,
) {
    let HeldKeys { cursor, keys, is_in_shortcut } = &mut *held;
    keys.extend(cursor.read(&messages).cloned());
    let (mut has_key, mut has_text) = (false, false);
    let must_wait = |input: &KeyboardInput| {
        match input.logical_key {
            // Typed text carries its own case, so Shift need not wait for it.
            Key::Shift => return has_key,
            Key::Control | Key::Alt | Key::Super | Key::Meta if has_key || has_text => return true,
            Key::Control | Key::Alt | Key::Super | Key::Meta => *is_in_shortcut = input.state.is_pressed(),
            Key::Character(_) | Key::Space if !*is_in_shortcut => has_text |= input.state.is_pressed(),
            _ => has_key |= input.state.is_pressed(),
        }
        false
    };
    let due = keys.iter().position(must_wait).unwrap_or(keys.len());
    messages.clear();
    messages.write_batch(keys.drain(..due));
    cursor.clear(&messages);
    if !keys.is_empty() {
        redraw.write(RequestRedraw);
    }
}
