//! The bottom bar, with the graph's size and the layout's controls, and the errors shown over the canvas.

use bevy_egui::egui;

use super::workbench::Workbench;
use crate::Progress;
use crate::scene::{Edit, Items};
use crate::view::guides::scale::grouped;
use crate::world::{Backend, Command};

/// A number with its noun, such as `1 node` or `20,000 edges`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub(super) fn progress_bar(ui: &mut egui::Ui, progress: &Progress) {
    let (done, total) = progress.counts();
    let bar = egui::ProgressBar::new(done as f32 / total.max(1) as f32).desired_width(140.0).desired_height(8.0);
    ui.add(bar.fill(ui.visuals().hyperlink_color));
    ui.label(progress.stage());
}

fn size_of_graph(bench: &Workbench) -> Option<String> {
    let graph = bench.loaded_graph()?;
    let parts = [(Items::Nodes, "node"), (Items::Edges, "edge")].map(|(items, noun)| {
        let count = items.count(&graph);
        match bench.mask().map_or(0, |mask| mask.hidden_count(items)) {
            0 => counted(count, noun),
            hidden => format!("{} of {}", grouped(count.saturating_sub(hidden)), counted(count, noun)),
        }
    });
    Some(parts.join(", "))
}

/// The long work under way: reading a scene or data, or a metric for a view or a panel.
fn long_work<'a>(bench: &'a Workbench) -> Vec<&'a Progress> {
    let metrics = bench
        .pane_jobs
        .iter()
        .filter_map(|(force_job, frame_job)| force_job.progress().or(frame_job.progress()))
        .chain(bench.session.computing.job.iter().map(|job| &job.progress))
        .chain(bench.session.reading.iter().map(|job| &job.progress));
    bench
        .document
        .loading()
        .into_iter()
        .chain(metrics.filter(|progress| progress.counts().0 < progress.counts().1))
        .collect()
}

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    ui.horizontal(|ui| {
        if let Some(size) = size_of_graph(bench) {
            let table = ui.selectable_label(bench.document.scene().table.open, "Table");
            if table.on_hover_text("Show the table of nodes and edges (T)").clicked() {
                super::table::toggle(bench);
            }
            ui.label(size);
        }
        let work = long_work(bench);
        if let Some(progress) = work.first() {
            progress_bar(ui, progress);
            if ui.button("Cancel").clicked() {
                work.into_iter().for_each(Progress::cancel);
            }
        }
        super::import_report::badge(ui, bench);
        let status = egui::Label::new(egui::RichText::new(&bench.notices.status).weak());
        egui::Sides::new().shrink_left().truncate().show(ui, |ui| ui.add(status), |ui| layout_controls(ui, bench));
    });
}

fn layout_controls(ui: &mut egui::Ui, bench: &mut Workbench) {
    let pane = bench.active_pane();
    let Some(simulation) = bench.simulation(pane) else { return };
    let (settled, paused, on_gpu) = (simulation.settled(), simulation.paused, simulation.is_on_gpu());
    ui.menu_button(if on_gpu { "GPU" } else { "CPU" }, |ui| {
        for (backend, title) in
            [(Backend::Auto, "Choose for me"), (Backend::Gpu, "Use the GPU"), (Backend::Cpu, "Use the CPU")]
        {
            bench.activity.working |= ui.selectable_value(&mut *bench.backend, backend, title).changed();
        }
    })
    .response
    .on_hover_text("Where the forces are computed");
    if ui.button("Reseed").on_hover_text("Lay the graph out afresh from another start").clicked() {
        bench.edit(Edit::Seed(bench.document.scene().seed.wrapping_add(1)));
    }
    if ui
        .add_enabled(paused && settled < 1.0, egui::Button::new("Step"))
        .on_hover_text("Take one step of the paused layout")
        .clicked()
    {
        bench.change_simulation(pane, |simulation| simulation.step_once());
    }
    if ui.button(if paused { "Resume" } else { "Pause" }).clicked() {
        bench.change_simulation(pane, |simulation| simulation.paused = !paused);
    }
    let pins = bench.document.scene().panes[pane].pins.0.len();
    if pins > 0 && ui.button(format!("Unpin {pins}")).on_hover_text("A double click unpins one node").clicked() {
        bench.edit(Edit::UnpinAll);
    }
    ui.weak(if settled < 1.0 { format!("Settling, {:.0} %", (settled * 100.0).floor()) } else { "Settled".into() });
}

/// Shows why a pane is out of date, and any errors not yet dismissed.
pub(super) fn show_errors(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    let faults: Vec<String> =
        bench.panes.iter().filter_map(|(pane, ..)| Some(pane.fault.as_ref()?.to_string())).collect();
    if faults.is_empty() && bench.notices.errors.is_empty() {
        return;
    }
    let area = egui::Area::new("errors".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(canvas.center_top() + egui::vec2(0.0, 10.0));
    area.show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width((canvas.width() - 60.0).clamp(100.0, 560.0));
            for message in faults.iter().chain(&bench.notices.errors) {
                ui.colored_label(ui.visuals().error_fg_color, message);
            }
            if !faults.is_empty() && bench.document.can_step().0 && ui.button("Undo").clicked() {
                bench.send(Command::Undo);
            }
            let escapes = ui.input(|input| input.key_pressed(egui::Key::Escape));
            if !bench.notices.errors.is_empty() && (ui.button("Dismiss").clicked() || escapes) {
                bench.notices.errors.clear();
            }
        });
    });
}
