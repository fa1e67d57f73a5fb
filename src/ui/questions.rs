//! The questions that keep work from being lost: unsaved changes, moved or changed data, and copies to recover.

use std::time::SystemTime;

use bevy_egui::egui;

use super::workbench::Workbench;
use super::{files, leaving, look};
use crate::world::Command;

#[derive(Default)]
pub(super) struct Questions {
    /// The last document whose changed data the user was told of.
    told_of_changes: u64,
    recovery_put_off: bool,
}

/// Shows a question and gives the index of the answer.
/// The first is the usual one, which Enter gives, and Escape gives the last.
pub(super) fn ask(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let modal = look::dialog(context, "question").show(context, |ui| {
        ui.set_width(420.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(6.0);
        let clicked = ui.horizontal(|ui| {
            let mut button =
                |index: usize| if index == 0 { look::main_button(ui, answers[0]) } else { ui.button(answers[index]) };
            (0..answers.len()).filter(|&index| button(index).clicked()).last()
        });
        clicked.inner.or_else(|| look::takes_enter(ui).then_some(0))
    });
    modal.inner.or(modal.should_close().then(|| answers.len() - 1))
}

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    if bench.session.prompt.is_some() {
        return;
    }
    if bench.session.departure.is_some() {
        leaving::show(context, bench);
    } else if bench.notices.stranded.is_some() {
        moved_data(context, bench);
    } else if bench.session.questions.told_of_changes != bench.document.opened {
        changed_data(context, bench);
    }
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
    let theme = bench.document.scene().theme;
    let frame = egui::Frame::side_top_panel(root.style()).fill(look::color(theme.plate().mix(theme.category(3), 0.22)));
    egui::Panel::top("recovery").frame(frame.inner_margin(egui::Margin::symmetric(8, 5))).show(root, |ui| {
        ui.horizontal(|ui| {
            let copy = &autosave.found[index];
            ui.label(format!("Unsaved work on {} was kept{}.", copy.name, age(copy.written)));
            if ui.button("Recover").clicked() {
                bench.session.reading = Some(copy.read(bench.document.views().clone()));
            }
            bench.session.questions.recovery_put_off =
                ui.button("Not now").on_hover_text("Ask again at the next start").clicked();
            if ui.button("Discard").on_hover_text("Delete this copy for good").clicked() {
                autosave.found.remove(index).discard();
            }
        });
    });
}

fn age(written: Option<SystemTime>) -> String {
    match written.and_then(|written| written.elapsed().ok()).map_or(0, |age| age.as_secs() / 60) {
        0..2 => String::new(),
        minutes @ 2..120 => format!(" {minutes} minutes ago"),
        minutes @ 120..2880 => format!(" {} hours ago", minutes / 60),
        minutes => format!(" {} days ago", minutes / 1440),
    }
}
