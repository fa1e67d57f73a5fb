//! Keeps clicks, drags and shortcuts whole when several come within one slow frame.
//!
//! egui looks for the widget under the pointer once in a frame, where the pointer ends, and a slider misses a press that
//! is released in the same frame. bevy_egui puts the pointer's events before the keys, and gives all of them the
//! modifiers that are down at the end. What would be misread so is held back for the next frames.

use std::collections::VecDeque;

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy_egui::{EguiInput, EguiPreUpdateSet};

/// How far egui's clock moves in a frame that goes on with a click, in seconds. It takes a long press for no click.
const QUICK_FRAME: f64 = 0.05;

pub(crate) fn plugin(app: &mut App) {
    let hold_back = hold_back.before(bevy::input::InputSystems).before(EguiPreUpdateSet::InitContexts);
    let slow_the_clock = slow_the_clock.after(EguiPreUpdateSet::ProcessInput).before(super::drop_idle_input);
    app.init_resource::<HeldInput>().add_systems(PreUpdate, (hold_back, slow_the_clock).chain());
}

#[derive(Resource, Default)]
struct HeldInput {
    cursor: MessageCursor<WindowEvent>,
    events: VecDeque<WindowEvent>,
    is_in_shortcut: bool,
    /// Whether this frame, and whether the last, had a button's event or left events waiting.
    is_hurried: [bool; 2],
}

impl HeldInput {
    /// The events that one frame can be given.
    fn take_due(&mut self) -> Vec<WindowEvent> {
        let (mut has_key, mut has_text, mut has_move, mut has_button) = (false, false, false, false);
        let must_wait = |event: &WindowEvent| {
            match event {
                _ if has_button => return true,
                // A drag must have moved before it ends.
                WindowEvent::MouseButtonInput(input)
                    if has_key || has_text || has_move && !input.state.is_pressed() =>
                {
                    return true;
                }
                WindowEvent::MouseButtonInput(_) => has_button = true,
                WindowEvent::KeyboardInput(input) => match input.logical_key {
                    // Typed text carries its own case, so Shift need not wait for it.
                    Key::Shift => return has_key,
                    Key::Control | Key::Alt | Key::Super | Key::Meta if has_key || has_text => return true,
                    Key::Control | Key::Alt | Key::Super | Key::Meta => self.is_in_shortcut = input.state.is_pressed(),
                    Key::Character(_) | Key::Space if !self.is_in_shortcut => has_text |= input.state.is_pressed(),
                    _ => has_key |= input.state.is_pressed(),
                },
                _ => has_move = true,
            }
            false
        };
        let due = self.events.iter().position(must_wait).unwrap_or(self.events.len());
        self.is_hurried = [has_button || due < self.events.len(), self.is_hurried[0]];
        self.events.drain(..due).collect()
    }
}

fn hold_back(
    mut events: ResMut<Messages<WindowEvent>>,
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut held: ResMut<HeldInput>,
) {
    use WindowEvent::{CursorMoved, KeyboardInput, MouseButtonInput};
    let is_input = |event: &WindowEvent| matches!(event, CursorMoved(_) | MouseButtonInput(_) | KeyboardInput(_));
    let (input, others): (Vec<_>, Vec<_>) = held.cursor.read(&events).cloned().partition(is_input);
    held.events.extend(input);
    let due = held.take_due();
    keys.clear();
    keys.write_batch(
        due.iter().filter_map(|event| if let KeyboardInput(key) = event { Some(key.clone()) } else { None }),
    );
    events.clear();
    events.write_batch(others.into_iter().chain(due));
    held.cursor.clear(&events);
    if !held.events.is_empty() {
        redraw.write(RequestRedraw);
    }
}

/// What follows a press in the very next frame came quickly, however long that frame took. The clock catches up later.
fn slow_the_clock(
    held: Res<HeldInput>,
    time: Res<Time<Real>>,
    mut inputs: Query<&mut EguiInput>,
    mut clock: Local<f64>,
) {
    *clock =
        if held.is_hurried[1] { time.elapsed_secs_f64().min(*clock + QUICK_FRAME) } else { time.elapsed_secs_f64() };
    inputs.iter_mut().for_each(|mut input| input.time = Some(*clock));
}

#[cfg(test)]
mod tests {
    use bevy::input::ButtonState::{Pressed, Released};
    use bevy::input::mouse::MouseButtonInput;

    use super::*;

    /// `m` moves, `v` presses the button and `^` releases it; `S` and `C` press Shift and Control, and `s` and `c` release them.
    fn event(letter: char) -> WindowEvent {
        let window = Entity::PLACEHOLDER;
        let key = |logical_key, state| KeyboardInput {
            key_code: KeyCode::KeyA,
            logical_key,
            state,
            text: None,
            repeat: false,
            window,
        };
        match letter {
            'm' => CursorMoved { window, position: Vec2::ZERO, delta: None }.into(),
            'v' | '^' => MouseButtonInput {
                button: MouseButton::Left,
                state: if letter == 'v' { Pressed } else { Released },
                window,
            }
            .into(),
            'S' | 's' => key(Key::Shift, if letter == 'S' { Pressed } else { Released }).into(),
            'C' | 'c' => key(Key::Control, if letter == 'C' { Pressed } else { Released }).into(),
            _ => key(Key::Character(letter.to_string().into()), Pressed).into(),
        }
    }

    #[test]
    fn each_frame_is_given_only_what_it_would_read_rightly() {
        for frames in ["mmv ^ mm", "v mm ^", "v ^ v ^", "Sv ^ s", "Cz cxy", "xy v ^ z", "xSysz", "mmm"] {
            let mut held =
                HeldInput { events: frames.replace(' ', "").chars().map(event).collect(), ..Default::default() };
            for frame in frames.split(' ') {
                assert_eq!(held.take_due(), frame.chars().map(event).collect::<Vec<_>>(), "{frames}");
            }
        }
    }
}
