//! The sheet of every key and gesture.

use bevy_egui::egui;

use super::menu::ACTIONS;
use super::workbench::Workbench;

const GESTURES: &[(&str, &str)] = &[
    ("Pan", "Drag the background"),
    ("Zoom", "Scroll or pinch"),
    ("Select a node", "Click it"),
    ("Add to the selection", "Shift+click"),
    ("Select in a box", "Shift+drag"),
    ("Select with a lasso", "Ctrl+drag"),
    ("Select a range", "Drag along an axis"),
    ("Move and pin a node", "Drag it"),
    ("Unpin a node", "Double-click it"),
    ("Fit to the window", "Double-click the background"),
    ("Collapse a group", "Click its hull's title"),
    ("Expand a group", "Click it"),
    ("Reset a setting", "Right-click its name"),
    ("Sort the table", "Click a heading"),
    ("Go to a node in the table", "Double-click its row"),
];

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    if !bench.session.shows_shortcuts {
        return;
    }
    let keys = ACTIONS.iter().filter(|action| action.shortcut.is_some());
    let keys: Vec<_> = keys.map(|action| (action.title.trim_end_matches('…'), action.keys(context))).collect();
    let gestures: Vec<_> = GESTURES.iter().map(|&(title, gesture)| (title, gesture.to_owned())).collect();
    let modal = super::look::dialog(context, "shortcuts").show(context, |ui| {
        let height = context.viewport_rect().height() - 110.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            ui.horizontal_top(|ui| {
                let (first, second) = keys.split_at(keys.len().div_ceil(2));
                for (title, rows) in [("Keys", first), ("", second), ("Pointer", &gestures)] {
                    ui.vertical(|ui| {
                        ui.heading(title);
                        egui::Grid::new(title).min_row_height(16.0).spacing([20.0, 3.0]).show(ui, |ui| {
                            for (title, how) in rows {
                                ui.label(*title);
                                ui.weak(how);
                                ui.end_row();
                            }
                        });
                    });
                    ui.add_space(16.0);
                }
            });
        });
        ui.button("Close").clicked()
    });
    bench.session.shows_shortcuts = !modal.inner && !modal.should_close();
}
