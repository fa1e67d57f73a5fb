//! The selected node's attributes.

use bevy_egui::egui;

use super::workbench::Workbench;

pub(super) fn show(context: &egui::Context, canvas: egui::Rect, bench: &Workbench) {
    let Some(node) = bench.selected.iter().min_by_key(|node| (node.graph, node.row)) else { return };
    let Some(graph) = bench.document.data().graphs.get(node.graph as usize) else { return };
    let (row, count) = (node.row as usize, bench.document.scene().selection.len());
    let corner = canvas.right_bottom() - egui::vec2(10.0, 10.0);
    egui::Area::new("inspector".into()).pivot(egui::Align2::RIGHT_BOTTOM).fixed_pos(corner).show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_width(220.0);
            if count > 1 {
                ui.heading(format!("{count} nodes selected"));
                return;
            }
            ui.add(egui::Label::new(egui::RichText::new(graph.label(row)).heading()).truncate());
            let stored = graph.node_table().columns().iter().map(|column| (column.name(), column.text(row)));
            let known =
                [("id", Some(graph.id(row).to_owned())), ("degree", Some(graph.adjacency().of(row).len().to_string()))];
            egui::ScrollArea::vertical().max_height(canvas.height() / 2.0).show(ui, |ui| {
                egui::Grid::new("attributes").num_columns(2).min_row_height(14.0).show(ui, |ui| {
                    for (name, value) in known.into_iter().chain(stored) {
                        ui.weak(name);
                        ui.add(egui::Label::new(value.unwrap_or_else(|| "missing".into())).truncate());
                        ui.end_row();
                    }
                });
            });
        });
    });
}
