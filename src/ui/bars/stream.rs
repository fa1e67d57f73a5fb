//! The bar under the canvas for a stream of events: stop, replay, follow, save, and what went wrong.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, MessageWriter, ResMut};
use bevy_egui::egui;

use super::time;
use crate::scene::Edit;
use crate::ui::files::{Open, PathPrompt};
use crate::ui::shared::{Root, SceneEditor, SceneReader};
use crate::view::guides::scale::number_text;
use crate::world::{Notices, Playback};

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut editor: SceneEditor,
    mut playback: ResMut<Playback>,
    mut commands: Commands,
) {
    if editor.document.scene().stream().is_some() {
        egui::Panel::bottom("stream").show(&mut root, |ui| controls(ui, &mut editor, &mut playback, &mut commands));
    }
}

fn controls(ui: &mut egui::Ui, editor: &mut SceneEditor, playback: &mut Playback, commands: &mut Commands) {
    let (scene, data) = (editor.document.scene().clone(), editor.document.data().clone());
    let Some(stream) = scene.stream() else { return };
    let is_simulation = scene.data[0].is_simulation();
    let now = data.graphs.first().and_then(|graph| graph.traffic()).map_or(0.0, |traffic| traffic.now);
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        time::play_button(ui, playback.playing || stream.at.is_none(), commands);
        if ui.button("Replay").on_hover_text("Play the stream from its start").clicked() {
            playback.playing = true;
            editor.edit(Edit::StreamAt(Some(0.0)));
        }
        let follow = egui::Button::selectable(stream.at.is_none(), "Follow");
        if !is_simulation && ui.add(follow).on_hover_text("Show events as soon as they arrive").clicked() {
            playback.playing = false;
            editor.edit(Edit::StreamAt(None));
        }
        time::speed_menu(ui, playback);
        scrubber(ui, stream.at.unwrap_or(now), editor, playback);
        ui.label(format!("{} events", number_text(data.tally.events as f64)));
        if let Some(last) = data.tally.faults.last() {
            let count = format!("{} skipped, the last at line {}", data.tally.skipped, last.line().unwrap_or(0));
            let label = ui.colored_label(ui.visuals().warn_fg_color, count);
            label.on_hover_ui(|ui| data.tally.faults.iter().for_each(|fault| _ = ui.label(fault.to_string())));
        }
        if ui.button("Save the events…").clicked() {
            commands.insert_resource(PathPrompt::to_write("Save the events", "events.jsonl".into(), save));
        }
        if is_simulation {
            ui.add(egui::Label::new(egui::RichText::new("Click a host to trace a query from it.").weak()).truncate());
        }
    });
}

/// The edit with which a host of the simulation answers a click.
pub(crate) fn trace(reader: &SceneReader, id: &str) -> Option<Edit> {
    let source = reader.document.scene().data.first()?;
    (source.is_simulation() && source.stream.is_some()).then(|| Edit::Trace(id.to_owned()))
}

/// A slider over as much of the stream as has been seen.
fn scrubber(ui: &mut egui::Ui, mut at: f64, editor: &mut SceneEditor, playback: &mut Playback) {
    let key = egui::Id::new(("stream seen", editor.document.opened));
    let seen = ui.data(|data| data.get_temp(key)).map_or(at, |seen: f64| seen.max(at));
    ui.data_mut(|data| _ = data.insert_temp(key, seen));
    ui.spacing_mut().slider_width = 160.0;
    let slider = egui::Slider::new(&mut at, 0.0..=seen.max(0.1)).clamping(egui::SliderClamping::Never);
    if ui.add(slider.custom_formatter(|seconds, _| format!("{seconds:.0} s"))).changed() {
        playback.playing = false;
        editor.edit_in_drag(vec![Edit::StreamAt(Some(at.max(0.0)))]);
    }
}

pub(super) fn toggle(editor: &mut SceneEditor, playback: &mut Playback) {
    if editor.document.scene().stream().is_some_and(|stream| stream.at.is_none()) {
        let now = source(editor).and_then(|path| editor.document.data().players.now(&path));
        playback.playing = false;
        editor.edit(Edit::StreamAt(now));
    } else {
        playback.playing ^= true;
    }
}

fn source(reader: &SceneReader) -> Option<PathBuf> {
    reader.document.scene().data.first()?.files.first().cloned()
}

fn save(In(output): In<PathBuf>, reader: SceneReader, mut notices: ResMut<Notices>) {
    let saved = reader.document.data().players.save(&source(&reader).unwrap_or_default(), &output);
    if notices.accept(saved).is_some() {
        notices.status = format!("Saved {}", output.display());
    }
}

pub(crate) fn ask_to_follow(commands: &mut Commands) {
    let follow = |In(path): In<PathBuf>, mut open: MessageWriter<Open>| _ = open.write(Open::Stream(path));
    commands.insert_resource(PathPrompt::to_read("Follow", follow));
}
