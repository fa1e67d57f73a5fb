//! The status bar's controls for the active pane's force layout.

use bevy::ecs::system::SystemParam;
use bevy::prelude::ResMut;
use bevy_egui::egui;

use crate::scene::Edit;
use crate::ui::shared::{Layouts, LayoutsMut, SceneEditor, SceneReader};
use crate::world::{Activity, Backend};

#[derive(SystemParam)]
pub(crate) struct LayoutControls<'w, 's> {
    layouts: LayoutsMut<'w, 's>,
    backend: ResMut<'w, Backend>,
    activity: ResMut<'w, Activity>,
}

impl LayoutControls<'_, '_> {
    pub(super) fn show(&mut self, ui: &mut egui::Ui, editor: &mut SceneEditor) {
        let pane = editor.active_pane();
        // A layout that copies another pane's is paused and stepped there.
        let copied = |&pane: &usize| self.layouts.of(pane)?.copied_pane();
        let source = std::iter::successors(Some(pane), copied).last().unwrap_or(pane);
        let Some(simulation) = self.layouts.of(source) else { return };
        let (settled, paused, on_gpu) = (simulation.settled(), simulation.paused, simulation.is_on_gpu());
        ui.menu_button(if on_gpu { "GPU" } else { "CPU" }, |ui| {
            for (backend, title) in
                [(Backend::Auto, "Choose for me"), (Backend::Gpu, "Use the GPU"), (Backend::Cpu, "Use the CPU")]
            {
                self.activity.working |= ui.selectable_value(&mut *self.backend, backend, title).changed();
            }
        })
        .response
        .on_hover_text("Where the forces are computed");
        let help = "Let the forces move a layout that is at rest on from where it stands";
        if ui
            .add_enabled(settled >= 1.0, egui::Button::new("Run forces"))
            .on_hover_text(help)
            .on_disabled_hover_text(help)
            .clicked()
        {
            resume_layout(editor, &mut self.layouts);
        }
        if ui.button("Reseed").on_hover_text("Lay the graph out afresh from another start").clicked() {
            editor.edit(Edit::Seed(editor.document.scene().seed.wrapping_add(1)));
        }
        if ui
            .add_enabled(paused && settled < 1.0, egui::Button::new("Step"))
            .on_hover_text("Take one step of the paused layout")
            .clicked()
        {
            self.layouts.change(source, |simulation| simulation.step_once());
        }
        if ui.button(if paused { "Resume" } else { "Pause" }).clicked() {
            self.layouts.change(source, |simulation| simulation.paused = !paused);
        }
        let pins = editor.document.scene().panes[pane].pins.0.len();
        if pins > 0 && ui.button(format!("Unpin {pins}")).on_hover_text("A double click unpins one node").clicked() {
            editor.edit(Edit::UnpinAll);
        }
        ui.weak(if settled < 1.0 { format!("Settling, {:.0} %", (settled * 100.0).floor()) } else { "Settled".into() });
    }
}

fn resume_layout(editor: &mut SceneEditor, layouts: &mut LayoutsMut) {
    editor.edit(Edit::ResumeLayout);
    // A pause would make the request look ignored.
    layouts.change(editor.active_pane(), |layout| layout.paused = false);
}

pub(crate) fn run_forces(mut editor: SceneEditor, mut layouts: LayoutsMut) {
    resume_layout(&mut editor, &mut layouts);
}

pub(crate) fn is_settled(reader: SceneReader, layouts: Layouts) -> bool {
    layouts.of(reader.active_pane()).is_some_and(|layout| layout.settled() >= 1.0)
}
