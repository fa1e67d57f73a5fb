//! Turning any function into patches, and loading and saving them.

use std::path::{Path, PathBuf};

use bevy::prelude::{In, ResMut};
use bevy_egui::egui::Ui;

use super::{Form, set};
use crate::force::transfer::{Compiled, Interpolation, PatchSet, PerTerm, Scaling, Term};
use crate::graph::Graph;
use crate::io::write_atomically;
use crate::scene::Edit;
use crate::ui::files::PathPrompt;
use crate::ui::shared::{Layouts, SceneEditor, SceneReader};
use crate::view::networks::force::{
    patch_key, patches, range_key, range_value, shaping_attribute, shaping_scaling, transfer_kind,
};
use crate::view::{Settings, Value};
use crate::world::Notices;
use crate::{Error, Result};

impl Form<'_> {
    /// The patches that the settings hold, if those are the function.
    pub(super) fn drawn_patches(&self) -> Option<PatchSet> {
        let are_in_use = self.kind == "patch" && self.settings.chosen("patch_file").is_none();
        are_in_use.then(|| patches(self.settings).ok())?
    }

    pub(super) fn patch_options(&mut self, ui: &mut Ui) {
        let is_from_file = self.settings.chosen("patch_file").is_some();
        self.rows(ui, if is_from_file { &["patch_file"] } else { &["interpolation", "symmetric"] });
    }

    pub(super) fn patch_buttons(&mut self, ui: &mut Ui, running: &Compiled) {
        ui.horizontal_wrapped(|ui| {
            if ui.button("Load…").on_hover_text("Read patches from a RON or XML file").clicked() {
                self.commands.insert_resource(PathPrompt::to_read("Load patches", load));
            }
            if ui.button("Save…").on_hover_text("Write the function as patches, to a .ron or .xml file").clicked() {
                self.commands.insert_resource(PathPrompt::to_write("Save patches", "patches.ron".into(), save));
            }
            // It comes last, so that no other button takes its place under the pointer.
            if self.drawn_patches().is_none()
                && ui.button("Open as patch").on_hover_text("Tune this function by dragging control points").clicked()
                && let Some(set) = self.notices.accept(as_patches(self.graph, self.settings, running))
            {
                let mut edits = edits_for(&set);
                // A patch means the same only on the same axis, which the template may have chosen.
                let scaling = Scaling::NAMED[shaping_scaling(self.settings) as usize].0;
                edits.extend(shaping_attribute(self.graph, self.settings).map(|name| super::set("attribute", name)));
                edits.push(super::set("scaling", scaling));
                self.editor.edit_together(edits);
            }
        });
    }
}

/// The running function as patches, with the ranges in use.
fn as_patches(graph: &Graph, settings: &Settings, running: &Compiled) -> Result<PatchSet> {
    if transfer_kind(graph, settings) != "patch" {
        return Ok(running.to_patches(settings.flag("symmetric")));
    }
    Ok(PatchSet { ranges: PerTerm::from_fn(|term| Some(running.range(term))), ..patches(settings)? })
}

fn load(In(path): In<PathBuf>, mut editor: SceneEditor, mut notices: ResMut<Notices>) {
    if let Some(set) = notices.accept(PatchSet::load(&path)) {
        editor.edit_together(edits_for(&set));
    }
}

fn save(In(path): In<PathBuf>, reader: SceneReader, layouts: Layouts, mut notices: ResMut<Notices>) {
    if notices.accept(write(&reader, &layouts, &path)).is_some() {
        notices.status = format!("Saved {}", path.display());
    }
}

fn write(reader: &SceneReader, layouts: &Layouts, path: &Path) -> Result<()> {
    let (loaded, pane) = (reader.document.loaded_scene(), reader.active_pane());
    let running = layouts.of(pane).and_then(|simulation| simulation.transfer.as_deref());
    let running = running.ok_or_else(|| Error::usage("there is no transfer function to save"))?;
    let text = as_patches(loaded.graph(pane)?, &loaded.settings(pane)?, running)?.file_text(path)?;
    write_atomically(path, |file| Ok(file.write_all(text.as_bytes())?))
}

fn edits_for(patches: &PatchSet) -> Vec<Edit> {
    let mut edits = vec![
        set("transfer", "patch"),
        set("patch_file", ""),
        set("interpolation", Interpolation::NAMED[patches.interpolation as usize].0),
        set("symmetric", patches.symmetric),
    ];
    for term in Term::ALL {
        edits.push(set(patch_key(term), patches.patches[term].as_ref().map(ToString::to_string).unwrap_or_default()));
        edits.push(set(range_key(term), patches.ranges[term].map_or(Value::List(Vec::new()), range_value)));
    }
    edits
}
