//! Turning any function into patches, and loading and saving them.

use std::path::{Path, PathBuf};

use bevy::prelude::{In, ResMut};
use bevy_egui::egui::Ui;

use super::{Form, range_change};
use crate::force::transfer::{CompiledTransfer, PatchSet, PerTerm, Term};
use crate::graph::Graph;
use crate::io::write_atomically;
use crate::scene::Edit;
use crate::ui::files::PathPrompt;
use crate::ui::shared::{Layouts, SceneEditor, SceneReader, set};
use crate::view::Settings;
use crate::view::keys::{
    ATTRIBUTE, INTERPOLATION, PATCH_FILE, SCALING, SYMMETRIC, TRANSFER, TransferKind, patch_of, transfer_in_use,
};
use crate::view::networks::force::{patches, shaping_attribute, shaping_scaling};
use crate::world::Notices;
use crate::{Error, Result};

impl Form<'_> {
    /// The patches that the settings hold, if those are the function.
    pub(super) fn drawn_patches(&self) -> Option<PatchSet> {
        let are_in_use = self.kind == TransferKind::Patch && self.settings.get(PATCH_FILE).is_none();
        are_in_use.then(|| patches(self.settings).ok())?
    }

    pub(super) fn patch_options(&mut self, ui: &mut Ui) {
        let is_from_file = self.settings.get(PATCH_FILE).is_some();
        self.rows(ui, if is_from_file { &[PATCH_FILE.name] } else { &[INTERPOLATION.name, SYMMETRIC.name] });
    }

    pub(super) fn patch_buttons(&mut self, ui: &mut Ui, running: &CompiledTransfer) {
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
                && let Some(patches) = self.notices.accept(as_patches(self.graph, self.settings, running))
            {
                let mut edits = edits_for(&patches);
                // A patch means the same only on the same axis, which the template may have chosen.

                edits.extend(shaping_attribute(self.graph, self.settings).map(|name| set(ATTRIBUTE.to(&name))));
                edits.push(set(SCALING.to(shaping_scaling(self.settings))));
                self.editor.edit_together(edits);
            }
        });
    }
}

/// The running function as patches, with the ranges in use.
fn as_patches(graph: &Graph, settings: &Settings, running: &CompiledTransfer) -> Result<PatchSet> {
    if transfer_in_use(graph, settings) != TransferKind::Patch {
        return Ok(running.to_patches(settings.get(SYMMETRIC)));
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
        set(TRANSFER.to(TransferKind::Patch)),
        set(PATCH_FILE.to("")),
        set(INTERPOLATION.to(patches.interpolation)),
        set(SYMMETRIC.to(patches.symmetric)),
    ];
    for term in Term::ALL {
        edits
            .push(set(patch_of(term).to(&patches.patches[term].as_ref().map(ToString::to_string).unwrap_or_default())));
        edits.push(set(range_change(term, patches.ranges[term])));
    }
    edits
}
