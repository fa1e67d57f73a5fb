//! The bar that offers another reading of a table that gave no edges.

use bevy::prelude::{Commands, Local, Res, ResMut};

use super::preview::Preview;
use crate::ui::shared::Root;
use crate::ui::widgets::notice_bar;
use crate::world::Document;

/// `put_off` is the last document for which the user wanted none, by its count.
pub(crate) fn offer(
    mut root: ResMut<Root>,
    document: Res<Document>,
    mut put_off: Local<Option<u64>>,
    mut commands: Commands,
) {
    let data = document.data();
    let Some((graph, report)) = data.graphs.first().zip(data.reports.first()) else { return };
    let Some(table) = report.tables.iter().find(|table| table.is_doubtful && graph.edge_count() == 0) else { return };
    if *put_off == Some(document.opened) || !Preview::can_review(&document, 0) {
        return;
    }
    notice_bar(&mut root, "other reading", document.scene().theme, |ui| {
        ui.label(format!("{} was read as nodes without edges, but could make a network.", table.title));
        if ui.button("Choose a reading…").clicked() {
            commands.insert_resource(Preview::review(&document, 0));
        }
        if ui.button("Not now").clicked() {
            *put_off = Some(document.opened);
        }
    });
}
