//! The list of what does not apply in the scene and its story, each with its remedies.

use std::ops::RangeInclusive;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, Res};
use bevy_egui::egui;

use crate::Error;
use crate::scene::{Fault, Part, Remedy};
use crate::ui::shared::{SceneEditor, SceneReader};
use crate::ui::story::StoryState;
use crate::ui::widgets::shortened;
use crate::world::Command;

/// A longer list scrolls.
const TALLEST: f32 = 190.0;
/// The most letters of a name on a button.
const LONGEST_NAME: usize = 24;

/// A fault, and the steps that have it.
type Found = (Fault, Vec<RangeInclusive<usize>>);

#[derive(Default)]
pub(crate) struct List {
    found: Vec<Found>,
    /// For each of those. They are worked out once, since that takes a pass over the whole scene.
    remedies: Vec<Vec<Remedy>>,
    is_folded: bool,
}

#[derive(SystemParam)]
pub(crate) struct LeftOut<'w, 's> {
    story: Res<'w, StoryState>,
    list: Local<'s, List>,
}

impl LeftOut<'_, '_> {
    /// Takes up the faults of the story and of the canvas, and those `of_panes` which another name would mend.
    pub(super) fn update(&mut self, reader: &SceneReader, of_panes: &[&Error]) {
        let of_story = self.story.faults().iter().map(|found| (found.fault.clone(), found.steps.clone()));
        let of_panes =
            of_panes.iter().filter(|error| error.unknown_name().is_some_and(|unknown| unknown.what == "view"));
        let of_canvas = reader
            .faults
            .0
            .iter()
            .cloned()
            .chain(of_panes.map(|&error| Fault { part: Part::Pane, error: error.clone() }));
        let mut found: Vec<Found> = Vec::new();
        for (fault, steps) in of_story.chain(of_canvas.map(|fault| (fault, None))) {
            match found.iter_mut().find(|(known, _)| known.is_like(&fault)) {
                Some((_, known)) => known.extend(steps),
                None => found.push((fault, Vec::from_iter(steps))),
            }
        }
        if found != self.list.found {
            let is_known = |(fault, _): &Found| self.list.found.iter().any(|(known, _)| known.is_like(fault));
            let (is_folded, loaded) =
                (self.list.is_folded && found.iter().all(is_known), reader.document.loaded_scene());
            *self.list =
                List { remedies: found.iter().map(|(fault, _)| fault.remedies(&loaded)).collect(), found, is_folded };
        }
    }

    /// Whether the list says why a pane fails.
    pub(super) fn explains(&self, error: &Error) -> bool {
        self.list.found.iter().any(|(fault, _)| fault.error == *error)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.list.found.is_empty() || self.story.faces_an_audience()
    }

    pub(super) fn show(&mut self, ui: &mut egui::Ui, width: f32, editor: &mut SceneEditor) {
        if self.is_empty() {
            return;
        }
        let List { found, remedies, is_folded } = &mut *self.list;
        let count = if found.len() == 1 { "1 thing does".into() } else { format!("{} things do", found.len()) };
        let title = egui::RichText::new(format!("{count} not apply")).color(ui.visuals().warn_fg_color).strong();
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            if *is_folded {
                return *is_folded = !ui
                    .add(egui::Button::new(title).frame_when_inactive(false))
                    .on_hover_text("Show the list")
                    .clicked();
            }
            ui.set_width(width);
            let heading = |ui: &mut egui::Ui| {
                ui.label(title);
                ui.weak("Left out of the picture, and kept in the scene");
            };
            *is_folded =
                egui::Sides::new().shrink_left().truncate().show(ui, heading, |ui| ui.button("Later").clicked()).1;
            egui::ScrollArea::vertical().max_height(TALLEST).min_scrolled_height(TALLEST).show(ui, |ui| {
                for (found, remedies) in found.iter().zip(remedies.iter()) {
                    ui.separator();
                    row(ui, found, remedies)
                        .into_iter()
                        .for_each(|remedy| editor.send(Command::Mend(Box::new(remedy.clone()))));
                }
            });
        });
    }
}

/// Gives the remedy that was chosen.
fn row<'a>(ui: &mut egui::Ui, (fault, steps): &Found, remedies: &'a [Remedy]) -> Option<&'a Remedy> {
    let is_chosen = |ui: &mut egui::Ui, remedy: &Remedy| match &remedy.replacement {
        Some(name) => ui
            .button(format!("Use {}", shortened(name, LONGEST_NAME)))
            .on_hover_text("Wherever the scene has the old name")
            .clicked(),
        None => ui.button("Remove").on_hover_text("Take this out of the scene").clicked(),
    };
    let buttons = |ui: &mut egui::Ui| remedies.iter().rev().filter(|remedy| is_chosen(ui, remedy)).last();
    let text = format!("{}{}", step_numbers(steps), fault.error);
    egui::Sides::new().shrink_left().wrap().show(ui, |ui| ui.label(text), buttons).1
}

/// Such as "Steps 1–3, 5: ".
fn step_numbers(steps: &[RangeInclusive<usize>]) -> String {
    let numbers = steps.iter().map(|steps| match (steps.start() + 1, steps.end() + 1) {
        (first, last) if first == last => first.to_string(),
        (first, last) => format!("{first}–{last}"),
    });
    match steps.iter().cloned().flatten().count() {
        0 => String::new(),
        count => format!("{} {}: ", if count == 1 { "Step" } else { "Steps" }, numbers.collect::<Vec<_>>().join(", ")),
    }
}
