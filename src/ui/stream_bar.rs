//! The bar under the canvas for a stream of events: stop, replay, follow, save, and what went wrong.

use std::path::PathBuf;

use bevy_egui::egui;

use super::workbench::Workbench;
use super::{files, time_bar};
use crate::scene::{Edit, Scene};
use crate::view::guides::scale::number_text;
use crate::world::Opening;

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    let (scene, data) = (bench.document.scene().clone(), bench.document.data().clone());
    let Some(stream) = scene.stream() else { return };
    let is_simulation = scene.data[0].is_simulation();
    let now = data.graphs.first().and_then(|graph| graph.traffic()).map_or(0.0, |traffic| traffic.now);
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        time_bar::play_button(ui, bench.playback.playing || stream.at.is_none(), bench);
        if ui.button("Replay").on_hover_text("Play the stream from its start").clicked() {
            bench.playback.playing = true;
            bench.edit(Edit::StreamAt(Some(0.0)));
        }
        let follow = egui::Button::selectable(stream.at.is_none(), "Follow");
        if !is_simulation && ui.add(follow).on_hover_text("Show events as soon as they arrive").clicked() {
            bench.playback.playing = false;
            bench.edit(Edit::StreamAt(None));
        }
        time_bar::speed_menu(ui, bench);
        scrubber(ui, stream.at.unwrap_or(now), bench);
        ui.label(format!("{} events", number_text(data.tally.events as f64)));
        if let Some(last) = data.tally.faults.last() {
            let count = format!("{} skipped, the last at line {}", data.tally.skipped, last.line().unwrap_or(0));
            let label = ui.colored_label(ui.visuals().warn_fg_color, count);
            label.on_hover_ui(|ui| data.tally.faults.iter().for_each(|fault| _ = ui.label(fault.to_string())));
        }
        if ui.button("Save the events…").clicked() {
            save(bench);
        }
        if is_simulation {
            ui.add(egui::Label::new(egui::RichText::new("Click a host to trace a query from it.").weak()).truncate());
        }
    });
}

/// The edit with which a host of the simulation answers a click.
pub(super) fn trace(bench: &Workbench, id: &str) -> Option<Edit> {
    let source = bench.document.scene().data.first()?;
    (source.is_simulation() && source.stream.is_some()).then(|| Edit::Trace(id.to_owned()))
}

/// A slider over as much of the stream as has been seen.
fn scrubber(ui: &mut egui::Ui, mut at: f64, bench: &mut Workbench) {
    let key = egui::Id::new(("stream seen", bench.document.opened));
    let seen = ui.data(|data| data.get_temp(key)).map_or(at, |seen: f64| seen.max(at));
    ui.data_mut(|data| _ = data.insert_temp(key, seen));
    ui.spacing_mut().slider_width = 160.0;
    let slider = egui::Slider::new(&mut at, 0.0..=seen.max(0.1)).clamping(egui::SliderClamping::Never);
    if ui.add(slider.custom_formatter(|seconds, _| format!("{seconds:.0} s"))).changed() {
        bench.playback.playing = false;
        bench.edit_in_drag(vec![Edit::StreamAt(Some(at.max(0.0)))]);
    }
}

pub(super) fn toggle(bench: &mut Workbench) {
    if bench.document.scene().stream().is_some_and(|stream| stream.at.is_none()) {
        let now = source(bench).and_then(|path| bench.document.data().players.now(&path));
        bench.playback.playing = false;
        bench.edit(Edit::StreamAt(now));
    } else {
        bench.playback.playing ^= true;
        bench.activity.working = true;
    }
}

fn source(bench: &Workbench) -> Option<PathBuf> {
    bench.document.scene().data.first()?.files.first().cloned()
}

pub(super) fn save(bench: &mut Workbench) {
    files::ask(bench, "Save the events", true, "events.jsonl".into(), |bench, output| {
        let saved = bench.document.data().players.save(&source(bench).unwrap_or_default(), &output);
        if bench.notices.accept(saved).is_some() {
            bench.notices.status = format!("Saved {}", output.display());
        }
    });
}

pub(super) fn ask_to_follow(bench: &mut Workbench) {
    files::ask(bench, "Follow", false, String::new(), follow);
}

pub(super) fn follow(bench: &mut Workbench, path: PathBuf) {
    if let Some(mut scene) = bench.notices.accept(Scene::following(path, bench.document.views())) {
        scene.theme = bench.document.scene().theme;
        files::replace(bench, Opening::new(scene, None));
    }
}
