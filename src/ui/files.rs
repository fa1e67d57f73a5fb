//! Opening and saving: a prompt for a path, with the system's file chooser beside it.

use std::path::{Path, PathBuf};

use bevy_egui::egui;

use super::workbench::Workbench;
use crate::scene::{Edit, Scene, Source};
use crate::world::{Command, Job};

/// A question for a path.
pub(super) struct Prompt {
    title: &'static str,
    writes: bool,
    text: String,
    chooser: Option<Job<Option<PathBuf>>>,
    then: fn(&mut Workbench, PathBuf),
}

/// Asks for a file to read or to write, then calls `then` with it.
pub(super) fn ask(
    bench: &mut Workbench,
    title: &'static str,
    writes: bool,
    suggestion: String,
    then: fn(&mut Workbench, PathBuf),
) {
    bench.session.prompt = Some(Prompt { title, writes, text: suggestion, chooser: None, then });
}

pub(super) fn open(bench: &mut Workbench) {
    ask(bench, "Open", false, String::new(), |bench, path| {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")) {
            return open_data(bench, Source::new(path));
        }
        let Some(mut scene) = bench.notices.accept(Scene::load(&path, bench.document.views())) else { return };
        // A scene with no data of its own applies to the data that is open.
        let path = Some(path).filter(|_| !scene.data.is_empty());
        if path.is_none() {
            scene.data.clone_from(&bench.document.scene().data);
        }
        bench.send(Command::Open(Box::new(scene), path));
    });
}

pub(super) fn open_data(bench: &mut Workbench, source: Source) {
    let edits = [Edit::Data(vec![source]), Edit::View("force".into()), Edit::Theme(bench.document.scene().theme)];
    if let Some(scene) = bench.notices.accept(Scene::default().edited(0, &edits, bench.document.views())) {
        bench.send(Command::Open(Box::new(scene), None));
    }
}

pub(super) fn save(bench: &mut Workbench) {
    match bench.document.path() {
        Some(path) => bench.send(Command::Save(path.to_owned())),
        None => save_as(bench),
    }
}

pub(super) fn save_as(bench: &mut Workbench) {
    let suggestion = format!("{}.ron", bench.graph().map_or("scene".into(), |graph| graph.name().to_owned()));
    ask(bench, "Save", true, suggestion, |bench, path| bench.send(Command::Save(path)));
}

pub(super) fn show_prompt(context: &egui::Context, bench: &mut Workbench) {
    let Some(mut prompt) = bench.session.prompt.take() else { return };
    let mut chosen = Job::finished(&mut prompt.chooser).and_then(|result| result.ok()?);
    bench.activity.working |= prompt.chooser.is_some();
    let modal = egui::Modal::new("path prompt".into()).show(context, |ui| {
        ui.set_width(420.0);
        ui.heading(prompt.title);
        let field = ui.add(egui::TextEdit::singleline(&mut prompt.text).hint_text("Path").desired_width(f32::INFINITY));
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        let replaces = prompt.writes && Path::new(prompt.text.trim()).exists();
        if replaces {
            ui.colored_label(ui.visuals().warn_fg_color, "This file exists and will be replaced.");
        }
        ui.horizontal(|ui| {
            let confirmed = ui.button(if replaces { "Replace" } else { prompt.title }).clicked();
            if (confirmed || entered) && !prompt.text.trim().is_empty() {
                chosen = Some(prompt.text.trim().into());
            }
            if ui.add_enabled(prompt.chooser.is_none(), egui::Button::new("Browse…")).clicked() {
                let (dialog, writes) = (rfd::AsyncFileDialog::new().set_file_name(&prompt.text), prompt.writes);
                prompt.chooser = Some(Job::spawn(move |_| {
                    let file = if writes {
                        pollster::block_on(dialog.save_file())
                    } else {
                        pollster::block_on(dialog.pick_file())
                    };
                    Ok(file.map(|file| file.path().to_owned()))
                }));
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    });
    match chosen {
        Some(path) => (prompt.then)(bench, path),
        None if !modal.should_close() => bench.session.prompt = Some(prompt),
        None => {}
    }
}
