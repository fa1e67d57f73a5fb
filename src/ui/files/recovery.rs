//! The bar that offers the unsaved work of an earlier run.

use std::time::SystemTime;

use bevy::prelude::{If, Local, Res, ResMut};

use super::opening::SceneReading;
use crate::ui::shared::Root;
use crate::ui::widgets::notice_bar;
use crate::world::{Autosave, Document};

pub(crate) fn show(
    mut root: ResMut<Root>,
    If(mut autosave): If<ResMut<Autosave>>,
    document: Res<Document>,
    mut reading: ResMut<SceneReading>,
    mut is_put_off: Local<bool>,
) {
    if *is_put_off {
        return;
    }
    let Some(index) = autosave.found.iter().position(|copy| !copy.is_in(document.recovered_from())) else {
        return;
    };
    notice_bar(&mut root, "recovery", document.scene().theme, |ui| {
        let copy = &autosave.found[index];
        ui.label(format!("Unsaved work on {} was kept{}.", copy.name, age(copy.written)));
        if ui.button("Recover").clicked() {
            reading.0 = Some(copy.read(document.views().clone()));
        }
        *is_put_off = ui.button("Not now").on_hover_text("Ask again at the next start").clicked();
        if ui.button("Discard").on_hover_text("Delete this copy for good").clicked() {
            autosave.found.remove(index).discard();
        }
    });
}

fn age(written: Option<SystemTime>) -> String {
    match written.and_then(|written| written.elapsed().ok()).map_or(0, |age| age.as_secs() / 60) {
        0..2 => String::new(),
        minutes @ 2..120 => format!(" {minutes} minutes ago"),
        minutes @ 120..2880 => format!(" {} hours ago", minutes / 60),
        minutes => format!(" {} days ago", minutes / 1440),
    }
}
