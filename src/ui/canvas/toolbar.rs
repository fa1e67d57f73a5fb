//! The strip above the canvas: the pointer's tools, the active pane's commands, and the replay of a morph.

use bevy::prelude::{Commands, Entity, Query, Res, ResMut, Resource, With};
use bevy_egui::egui;

use crate::scene::{Edit, Towards};
use crate::ui::shared::{ActivePane, Root, SceneEditor, request_frame};
use crate::world::{Pane, Replay};

/// The least room in which the replay's controls fit.
const REPLAY_WIDTH: f32 = 260.0;

/// What a drag with the main button does.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Move,
    Box,
    Lasso,
}

type Replays<'w, 's> = Query<'w, 's, (Entity, &'static Pane, Option<&'static mut Replay>)>;

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut tool: ResMut<Tool>,
    mut editor: SceneEditor,
    drag: Res<super::CurrentDrag>,
    selected: Query<&crate::world::Node, With<crate::world::Selected>>,
    mut replays: Replays,
    mut commands: Commands,
) {
    let row = |ui: &mut egui::Ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for (choice, title, help) in [
            (Tool::Move, "Move", "Drag to pan, to move a node, or to brush along an axis"),
            (Tool::Box, "Box", "Drag a box to select; Shift adds. With Move, hold Shift"),
            (Tool::Lasso, "Lasso", "Draw around nodes to select them; Shift adds. With Move, hold Ctrl"),
        ] {
            ui.selectable_value(&mut *tool, choice, title)
                .on_hover_text(crate::ui::widgets::with_own_keys(ui.ctx(), help));
        }
        ui.separator();
        pane_commands(ui, &mut editor, &mut commands);
        if drag.is_under_way() && !selected.is_empty() {
            let graph = editor.document.scene().panes[editor.active_pane()].graph as u32;
            ui.weak(format!("{} selected", selected.iter().filter(|node| node.graph == graph).count()));
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            replay_controls(ui, editor.active_pane(), &mut replays, &mut commands)
        });
    };
    egui::Panel::top("tools").show(&mut root, |ui| ui.horizontal(row));
}

fn pane_commands(ui: &mut egui::Ui, editor: &mut SceneEditor, commands: &mut Commands) {
    let (scene, data, index) = (editor.document.scene().clone(), editor.document.data().clone(), editor.active_pane());
    ui.menu_button("Split", |ui| {
        for (towards, title) in [(Towards::Right, "New pane to the right"), (Towards::Down, "New pane below")] {
            if ui.button(title).clicked() {
                editor.edit(Edit::Split(towards));
                commands.insert_resource(ActivePane(scene.panes.len()));
            }
        }
    });
    if scene.panes.len() > 1 {
        if ui.button("Close pane").clicked() {
            editor.edit(Edit::ClosePane);
        }
        let mut linked = scene.panes[index].unlinked.is_none();
        if ui
            .checkbox(&mut linked, "Linked")
            .on_hover_text("Share hovering and the selection with the other panes")
            .changed()
        {
            editor.edit(Edit::Link(linked));
        }
    }
    if let Some(shown) = data.graphs.get(scene.panes[index].graph).filter(|_| data.graphs.len() > 1) {
        egui::ComboBox::from_id_salt("graph").selected_text(shown.name()).truncate().show_ui(ui, |ui| {
            for (graph, name) in data.graphs.iter().map(|graph| graph.name()).enumerate() {
                if ui.selectable_label(graph == scene.panes[index].graph, name).clicked() {
                    editor.edit(Edit::Graph(graph));
                }
            }
        });
    }
}

fn replay_controls(ui: &mut egui::Ui, index: usize, replays: &mut Replays, commands: &mut Commands) {
    let found = replays.iter_mut().find(|(_, pane, _)| pane.index == index && pane.can_replay);
    let Some((entity, _, replay)) = found.filter(|_| ui.available_width() >= REPLAY_WIDTH) else { return };
    let before = replay
        .as_ref()
        .map_or((1.0, 0.0, false), |replay| (replay.time.clamp(0.0, 1.0), replay.direction, replay.looping));
    let (mut time, mut direction, mut looping) = before;
    if ui.toggle_value(&mut looping, "Loop").on_hover_text("Play the last morph back and forth").changed() {
        direction = if time < 1.0 { 1.0 } else { -1.0 };
    }
    for (way, title, from) in [(1.0, "Replay", 0.0), (-1.0, "Reverse", 1.0)] {
        if ui
            .selectable_label(direction == way, title)
            .on_hover_text("Play the last morph this way, or hold it")
            .clicked()
        {
            direction = if direction == way { 0.0 } else { way };
            time = if time == 1.0 - from { from } else { time };
        }
    }
    ui.spacing_mut().slider_width = (ui.available_width() - 60.0).clamp(30.0, 170.0);
    if ui
        .add(egui::Slider::new(&mut time, 0.0..=1.0).show_value(false))
        .on_hover_text("Scrub through the last morph")
        .changed()
    {
        direction = 0.0;
    }
    ui.weak("Morph");
    if (time, direction, looping) != before {
        let set = |replay: &mut Replay| (replay.time, replay.direction, replay.looping) = (time, direction, looping);
        match replay {
            Some(mut replay) => set(&mut replay),
            None => {
                let mut replay = Replay::default();
                set(&mut replay);
                commands.entity(entity).try_insert(replay);
            }
        }
        request_frame(commands);
    }
}
