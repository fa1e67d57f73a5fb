//! The fields of one step: its words, its timing and its call-outs.

use std::sync::Arc;

use bevy_egui::egui;

use crate::motion::Easing;
use crate::scene::{Callout, Edit, Step};
use crate::ui::shared::{SceneEditor, SceneReader};
use crate::world::{Action, Command};

/// The most selected nodes that one click gives a call-out.
const MOST_CALLOUTS: usize = 8;

pub(super) fn show(ui: &mut egui::Ui, index: usize, editor: &mut SceneEditor) {
    let scene = editor.document.scene().clone();
    let Some(mut step) = scene.steps.get(index).cloned() else { return };
    ui.spacing_mut().item_spacing.y = 4.0;
    for (hint, text) in
        [("Title", &mut step.title), ("Caption", &mut step.caption), ("Speaker's notes", &mut step.notes)]
    {
        // A single line would turn the breaks of a text that has several into spaces.
        let field = if text.contains('\n') {
            egui::TextEdit::multiline(text).desired_rows(1)
        } else {
            egui::TextEdit::singleline(text)
        };
        egui::ScrollArea::vertical().id_salt(hint).min_scrolled_height(0.0).max_height(22.0).show(ui, |ui| {
            ui.add(field.id(egui::Id::new((hint, index))).hint_text(hint).desired_width(f32::INFINITY));
        });
    }
    ui.horizontal(|ui| {
        for (name, seconds) in [("Move", &mut step.seconds), ("Hold", &mut step.hold)] {
            ui.label(name);
            ui.add(egui::DragValue::new(seconds).range(0.0..=3600.0).speed(0.05).suffix(" s"));
        }
        let stays_open =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let menu = |title: String| egui::containers::menu::MenuButton::new(title).config(stays_open.clone());
        menu("Motion…".into()).ui(ui, |ui| motion(ui, &mut step));
        menu(format!("Call-outs ({})…", step.callouts.len())).ui(ui, |ui| callouts(ui, &mut step, editor));
    });
    if step != scene.steps[index] {
        let (mut steps, name) =
            (scene.steps.clone(), format!("change {} of step {}", changed_part(&scene.steps[index], &step), index + 1));
        Arc::make_mut(&mut steps)[index] = step;
        // All typing between two clicks is one step of undo.
        let (edits, group) = (vec![Edit::Story(scene.opening.clone(), steps)], Some(editor.press_count()));
        editor.send(Command::Act(Action { edits, name: Some(name), group, ..Action::default() }));
    }
}

fn changed_part(old: &Step, new: &Step) -> &'static str {
    let parts = [
        (old.title != new.title, "the title"),
        (old.caption != new.caption, "the caption"),
        (old.notes != new.notes, "the notes"),
        (old.callouts != new.callouts, "the call-outs"),
        ((old.seconds, old.hold) != (new.seconds, new.hold), "the timing"),
    ];
    parts.into_iter().find(|(differs, _)| *differs).map_or("the motion", |(_, name)| name)
}

fn motion(ui: &mut egui::Ui, step: &mut Step) {
    ui.horizontal(|ui| {
        ui.label("Easing");
        ui.selectable_value(&mut step.easing, None, "The view's");
        for easing in [Easing::Smooth, Easing::Arctan, Easing::Linear] {
            ui.selectable_value(&mut step.easing, Some(easing), format!("{easing:?}"));
        }
    });
    let (mut is_staged, mut stagger) = (step.staged.unwrap_or_default(), step.stagger.unwrap_or_default());
    if ui.checkbox(&mut is_staged, "Move first, then change shape").changed() {
        step.staged = Some(is_staged);
    }
    if ui.add(egui::Slider::new(&mut stagger, 0.0..=0.9).text("Sweep from left to right")).changed() {
        step.stagger = Some(stagger);
    }
    ui.checkbox(&mut step.run_layout, "Let the force layout run")
        .on_hover_text("Nodes go the way that the forces take them, instead of straight");
}

fn callouts(ui: &mut egui::Ui, step: &mut Step, reader: &SceneReader) {
    ui.set_min_width(320.0);
    let (pane, graph) = (reader.active_pane(), reader.graph());
    step.callouts.retain_mut(|callout| {
        let label = graph.as_ref().and_then(|graph| Some(graph.label(graph.row(&callout.node)?).to_string()));
        let row = ui.horizontal(|ui| {
            let name = label.unwrap_or_else(|| callout.node.clone());
            ui.add(egui::TextEdit::singleline(&mut callout.text).hint_text(&name).desired_width(240.0))
                .on_hover_text(name);
            ui.button("Remove").clicked()
        });
        !row.inner
    });

    let is_new = |id: &&String| step.callouts.iter().all(|callout| (&callout.node, callout.pane) != (*id, pane));
    let new = reader.selected_nodes().filter(is_new).take(MOST_CALLOUTS);
    let new: Vec<Callout> = new.map(|id| Callout { node: id.clone(), text: String::new(), pane }).collect();
    let button = ui.add_enabled(!new.is_empty(), egui::Button::new("Point at the selected nodes"));
    if button.on_disabled_hover_text("Click a node first").clicked() {
        step.callouts.extend(new);
    }
}
