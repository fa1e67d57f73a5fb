//! Runs the action whose keys are pressed.

use bevy::prelude::{Commands, Local, Res};
use bevy_egui::egui::{self, Key, KeyboardShortcut};

use super::Actions;
use crate::ui::shared::{Root, request_frame};

/// An action, by its index, that waits for a text field to give up what was typed; and that field.
type Waiting = (usize, egui::Id);

pub(crate) fn follow(
    root: Res<Root>,
    actions: Res<Actions>,
    mut waiting: Local<Option<Waiting>>,
    mut commands: Commands,
) {
    let context = root.ctx();
    if let Some((action, field)) = waiting.take() {
        context.memory_mut(|memory| memory.request_focus(field));
        actions[action].run(&mut commands);
    }
    if context.memory(|memory| memory.top_modal_layer().is_some()) {
        return;
    }
    let field = context.memory(|memory| memory.focused()).filter(|_| context.text_edit_focused());
    let mut keyed: Vec<_> =
        actions.iter().enumerate().filter_map(|(index, action)| Some((index, action.shortcut?))).collect();
    if field.is_some() || egui::Popup::is_any_open(context) {
        keyed.retain(|(_, shortcut)| !is_for_typing(shortcut));
    }
    // A shortcut also matches with Shift held, so those that ask for Shift go first.
    keyed.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (index, shortcut) in keyed {
        if !actions[index].is_enabled || !context.input_mut(|input| input.consume_shortcut(&shortcut)) {
            continue;
        }
        match field {
            // Some fields count only once they are left, and saving or presenting must not miss what they hold.
            Some(field) => {
                context.memory_mut(|memory| memory.surrender_focus(field));
                *waiting = Some((index, field));
                request_frame(&mut commands);
            }
            None => actions[index].run(&mut commands),
        }
    }
}

/// Whether a text field or an open list has a use of its own for these keys.
fn is_for_typing(shortcut: &KeyboardShortcut) -> bool {
    match shortcut.logical_key {
        Key::F1 | Key::F5 | Key::F11 => false,
        Key::A | Key::Z | Key::W => true,
        _ => !shortcut.modifiers.command,
    }
}
