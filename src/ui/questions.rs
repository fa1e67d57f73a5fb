//! The questions that keep work from being lost: unsaved changes, moved or changed data, and copies to recover.

use std::time::SystemTime;

use bevy::prelude::AppExit;
use bevy_egui::egui;

use super::workbench::Workbench;
use super::{files, look};
use crate::world::{Command, Opening};

/// What the user is leaving the document for.
pub(super) enum Leaving {
    Quit,
    For(Box<Opening>),
}

#[derive(Default)]
pub(super) struct Questions {
    leaving: Option<Leaving>,
    /// Frames left for the save that `leaving` waits for to be obeyed.
    saving: Option<u8>,
    /// The last document whose changed data the user was told of.
    told_of_changes: u64,
    recovery_put_off: bool,
}

pub(super) fn leave(bench: &mut Workbench, leaving: Leaving) {
    match bench.document.has_unsaved_work() {
        true => (bench.session.questions.leaving, bench.session.questions.saving) = (Some(leaving), None),
        false => go(bench, leaving),
    }
}

fn go(bench: &mut Workbench, leaving: Leaving) {
    match leaving {
        Leaving::For(opening) => bench.send(Command::Replace(opening)),
        Leaving::Quit => {
            bench.autosave.iter_mut().for_each(|autosave| autosave.discard());
            bench.commands.remove_resource::<crate::world::Autosave>();
            bench.exit.write(AppExit::Success);
        }
    }
}

/// Shows a question and gives the index of the answer. The first is the usual one, and Escape is the last.
fn ask(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let modal = egui::Modal::new("question".into()).show(context, |ui| {
        ui.set_width(420.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(6.0);
        let clicked = ui.horizontal(|ui| {
            let mut button =
                |index: usize| if index == 0 { look::main_button(ui, answers[0]) } else { ui.button(answers[index]) };
            (0..answers.len()).filter(|&index| button(index).clicked()).last()
        });
        clicked.inner
    });
    modal.inner.or(modal.should_close().then(|| answers.len() - 1))
}

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    if bench.close_requests.read().count() > 0 && bench.session.owns_window {
        bench.session.prompt = None;
        leave(bench, Leaving::Quit);
    }
    if bench.session.prompt.is_some() {
        return;
    }
    if let Some(leaving) = bench.session.questions.leaving.take() {
        unsaved_work(context, bench, leaving);
    } else if bench.notices.stranded.is_some() {
        moved_data(context, bench);
    } else if bench.session.questions.told_of_changes != bench.document.opened {
        changed_data(context, bench);
    }
}

fn unsaved_work(context: &egui::Context, bench: &mut Workbench, leaving: Leaving) {
    if !bench.document.has_unsaved_work() {
        return go(bench, leaving);
    }
    // A save that was cancelled or failed brings the question back.
    let saving = &mut bench.session.questions.saving;
    *saving = saving.and_then(|frames| frames.checked_sub(1));
    if saving.is_some() {
        bench.activity.working = true;
    } else {
        let title = format!("Save the changes to {}?", bench.document.name());
        match ask(context, &title, "They will be lost otherwise.", &["Save", "Don't save", "Cancel"]) {
            Some(0) => {
                bench.session.questions.saving = Some(4);
                files::save(bench);
            }
            Some(1) => return go(bench, leaving),
            Some(_) => return,
            None => {}
        }
    }
    bench.session.questions.leaving = Some(leaving);
}

fn moved_data(context: &egui::Context, bench: &mut Workbench) {
    let Some(missing) = bench.notices.stranded.as_ref().and_then(|opening| opening.scene.missing_file()) else {
        let found = bench.notices.stranded.take();
        return found.into_iter().for_each(|opening| bench.send(Command::Replace(Box::new(opening))));
    };
    let text = format!("There is no file at {}. If it was moved or renamed, say where it is now.", missing.display());
    match ask(context, "The data has moved", &text, &["Locate…", "Cancel"]) {
        Some(0) => files::ask(bench, "Locate", false, String::new(), |bench, found| {
            if let Some(opening) = &mut bench.notices.stranded
                && let Some(missing) = opening.scene.missing_file()
            {
                opening.scene.relocate(&missing, &found);
                opening.unsaved = true;
            }
        }),
        Some(_) => bench.notices.stranded = None,
        None => {}
    }
}

fn changed_data(context: &egui::Context, bench: &mut Workbench) {
    let names: Vec<String> =
        bench.document.data().changed_files().iter().map(|path| path.display().to_string()).collect();
    let text = format!(
        "{} no longer holds what it did when this scene was saved. The scene now shows the new data: nodes that \
         remain start from their places, and metrics are computed afresh.",
        names.join(" or ")
    );
    let answer = if names.is_empty() { Some(0) } else { ask(context, "The data has changed", &text, &["Continue"]) };
    if answer.is_some() {
        bench.session.questions.told_of_changes = bench.document.opened;
    }
}

/// A bar that offers the unsaved work of an earlier run.
pub(super) fn offer_recovery(root: &mut egui::Ui, bench: &mut Workbench) {
    let Some(autosave) = bench.autosave.as_mut().filter(|_| !bench.session.questions.recovery_put_off) else { return };
    let Some(index) = autosave.found.iter().position(|copy| !copy.is_in(bench.document.recovered_from())) else {
        return;
    };
    let (theme, mut opening) = (bench.document.scene().theme, None);
    let frame = egui::Frame::side_top_panel(root.style()).fill(look::color(theme.plate().mix(theme.category(3), 0.22)));
    egui::Panel::top("recovery").frame(frame.inner_margin(egui::Margin::symmetric(8, 5))).show(root, |ui| {
        ui.horizontal(|ui| {
            let copy = &autosave.found[index];
            ui.label(format!("Unsaved work on {} was kept{}.", copy.name, age(copy.written)));
            if ui.button("Recover").clicked() {
                opening = Some(copy.opening(bench.document.views()));
            }
            bench.session.questions.recovery_put_off =
                ui.button("Not now").on_hover_text("Ask again at the next start").clicked();
            if ui.button("Discard").on_hover_text("Delete this copy for good").clicked() {
                autosave.found.remove(index).discard();
            }
        });
    });
    if let Some(opening) = opening.and_then(|opening| bench.notices.accept(opening)) {
        files::replace(bench, opening);
    }
}

fn age(written: Option<SystemTime>) -> String {
    match written.and_then(|written| written.elapsed().ok()).map_or(0, |age| age.as_secs() / 60) {
        0..2 => String::new(),
        minutes @ 2..120 => format!(" {minutes} minutes ago"),
        minutes @ 120..2880 => format!(" {} hours ago", minutes / 60),
        minutes => format!(" {} days ago", minutes / 1440),
    }
}
