//! Leaving the document, by quitting or for another, which waits until its work is saved or given up.

use std::path::Path;

use bevy::prelude::{AppExit, MessageReader, Query, With};
use bevy::window::{PrimaryWindow, WindowCloseRequested};
use bevy_egui::egui;

use super::workbench::Workbench;
use super::{files, questions};
use crate::world::{Autosave, Command, Opening};

/// What the user is leaving the document for.
pub(super) enum Leaving {
    Quit,
    For(Box<Opening>),
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// The document has yet to obey the last commands.
    Undecided,
    Asking,
    /// A file is still being written.
    Waiting,
    GivenUp,
}

pub(super) struct Departure {
    leaving: Leaving,
    state: State,
    /// Whether the document has been saved since the user set out.
    has_saved: bool,
}

pub(super) fn leave(bench: &mut Workbench, leaving: Leaving) {
    bench.session.departure = Some(Departure { leaving, state: State::Undecided, has_saved: false });
    bench.activity.working = true;
}

/// Leaves as soon as nothing would be lost. It runs once the document has obeyed all that the panels have sent.
pub(super) fn depart(
    mut bench: Workbench,

    mut close_requests: MessageReader<WindowCloseRequested>,
    primary: Query<(), With<PrimaryWindow>>,
) {
    if close_requests.read().filter(|request| primary.contains(request.window)).count() > 0 && bench.session.owns_window
    {
        bench.session.prompt = None;
        leave(&mut bench, Leaving::Quit);
    }
    let is_free = bench.session.prompt.is_none();
    let Some(mut departure) = bench.session.departure.take_if(|_| is_free) else { return };
    departure.has_saved |= bench.document.is_saving();
    let is_exporting = matches!(departure.leaving, Leaving::Quit) && bench.session.data_export.is_some();
    // A save that was cancelled or has failed leaves the work unsaved, which brings the question back.
    departure.state = match departure.state {
        _ if bench.document.is_saving() || is_exporting => State::Waiting,
        state if state != State::GivenUp && bench.document.has_unsaved_work() => State::Asking,
        _ => return go(&mut bench, departure),
    };
    bench.session.departure = Some(departure);
}

fn go(bench: &mut Workbench, departure: Departure) {
    match departure.leaving {
        // The scene was read before the save, so it is older than its file, which the document shows already.
        Leaving::For(opening) if departure.has_saved && is_file_of(&opening, bench.document.path()) => {}
        Leaving::For(opening) => bench.send(Command::Replace(opening)),
        Leaving::Quit => {
            bench.autosave.iter_mut().for_each(|autosave| autosave.discard());
            bench.commands.remove_resource::<Autosave>();
            bench.commands.write_message(AppExit::Success);
        }
    }
}

fn is_file_of(opening: &Opening, path: Option<&Path>) -> bool {
    let [theirs, ours] = [opening.path.as_deref(), path].map(|path| path?.canonicalize().ok());
    opening.recovered_from.is_none() && ours.is_some() && ours == theirs
}

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    let Some(mut departure) = bench.session.departure.take() else { return };
    let title = format!("Save the changes to {}?", bench.document.name());
    match departure.state {
        State::Asking => {
            match questions::ask(context, &title, "They will be lost otherwise.", &["Save", "Don't save", "Cancel"]) {
                Some(0) => files::save(bench),
                Some(1) => (departure.state, bench.activity.working) = (State::GivenUp, true),
                Some(_) => return,
                None => {}
            }
        }
        State::Waiting
            if questions::ask(context, "Saving…", "A file is being written.", &["Keep working"]).is_some() =>
        {
            return;
        }
        _ => {}
    }
    bench.session.departure = Some(departure);
}
