//! Leaving the document, by quitting or for another, which waits until its work is saved or given up.

use std::path::Path;

use bevy::prelude::{AppExit, Commands, If, MessageReader, Query, Res, ResMut, Resource, With};
use bevy::window::{PrimaryWindow, WindowCloseRequested};

use super::PathPrompt;
use crate::ui::export::data::DataExport;
use crate::ui::shared::{Root, SceneEditor, request_frame};
use crate::ui::shell::window::OwnsWindow;
use crate::ui::widgets::ask_question;
use crate::world::{Autosave, Command, Document, Opening};

/// What the user is leaving the document for.
pub(crate) enum LeaveFor {
    Quit,
    Another(Box<Opening>),
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The document has yet to obey the last commands.
    Undecided,
    Asking,
    /// A file is still being written.
    Waiting,
    /// The user has given the unsaved work up.
    Discarded,
}

/// Present from when the user asks to leave until that is done or called off.
#[derive(Resource)]
pub(crate) struct PendingLeave {
    next: LeaveFor,
    state: State,
    /// Whether the document has been saved since the user asked.
    has_saved: bool,
}

pub(crate) fn leave(commands: &mut Commands, next: LeaveFor) {
    commands.insert_resource(PendingLeave { next, state: State::Undecided, has_saved: false });
    request_frame(commands);
}

pub(super) fn follow_close_requests(
    mut requests: MessageReader<WindowCloseRequested>,
    primary: Query<(), With<PrimaryWindow>>,
    owns_window: Option<Res<OwnsWindow>>,
    mut commands: Commands,
) {
    if requests.read().filter(|request| primary.contains(request.window)).count() > 0 && owns_window.is_some() {
        commands.remove_resource::<PathPrompt>();
        leave(&mut commands, LeaveFor::Quit);
    }
}

/// Leaves as soon as nothing would be lost. It runs once the document has obeyed all that the panels have sent.
pub(super) fn leave_when_safe(
    If(mut pending): If<ResMut<PendingLeave>>,
    mut editor: SceneEditor,
    export: Res<DataExport>,
    mut autosave: Option<ResMut<Autosave>>,
    mut commands: Commands,
) {
    pending.has_saved |= editor.document.is_saving();
    if editor.document.is_saving() || matches!(pending.next, LeaveFor::Quit) && export.is_running() {
        return pending.state = State::Waiting;
    }
    // A save that was cancelled or has failed leaves the work unsaved, which brings the question back.
    if pending.state != State::Discarded && editor.document.has_unsaved_work() {
        return pending.state = State::Asking;
    }
    commands.remove_resource::<PendingLeave>();
    match std::mem::replace(&mut pending.next, LeaveFor::Quit) {
        // The scene was read before the save, so it is older than its file, which the document shows already.
        LeaveFor::Another(opening) if pending.has_saved && is_file_of(&opening, editor.document.path()) => {}
        LeaveFor::Another(opening) => editor.send(Command::Replace(opening)),
        LeaveFor::Quit => {
            autosave.iter_mut().for_each(|autosave| autosave.discard());
            commands.remove_resource::<Autosave>();
            commands.write_message(AppExit::Success);
        }
    }
}

fn is_file_of(opening: &Opening, path: Option<&Path>) -> bool {
    let [theirs, ours] = [opening.path.as_deref(), path].map(|path| path?.canonicalize().ok());
    opening.recovered_from.is_none() && ours.is_some() && ours == theirs
}

pub(crate) fn ask(
    root: Res<Root>,
    If(mut pending): If<ResMut<PendingLeave>>,
    document: Res<Document>,
    mut commands: Commands,
) {
    let title = format!("Save the changes to {}?", document.name());
    match pending.state {
        State::Asking => {
            match ask_question(root.ctx(), &title, "They will be lost otherwise.", &["Save", "Don't save", "Cancel"]) {
                Some(0) => commands.run_system_cached(super::saving::save),
                Some(1) => {
                    pending.state = State::Discarded;
                    request_frame(&mut commands);
                }
                Some(_) => commands.remove_resource::<PendingLeave>(),
                None => {}
            }
        }
        State::Waiting
            if ask_question(root.ctx(), "Saving…", "A file is being written.", &["Keep working"]).is_some() =>
        {
            commands.remove_resource::<PendingLeave>();
        }
        _ => {}
    }
}
