//! The sheet of every key and gesture.

use bevy::prelude::{Commands, If, Res, Resource};
use bevy_egui::egui;

use super::Actions;
use crate::ui::shared::Root;
use crate::ui::widgets::{dialog, with_own_keys};

const GESTURES: &[(&str, &str)] = &[
    ("Pan", "Drag the background"),
    ("Zoom", "Scroll or pinch"),
    ("Select a node or an edge", "Click it"),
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

/// Present while the sheet is open.
#[derive(Resource)]
pub(crate) struct ShortcutSheet;

pub(super) fn open(commands: &mut Commands) {
    commands.insert_resource(ShortcutSheet);
}

pub(crate) fn show(root: Res<Root>, _: If<Res<ShortcutSheet>>, actions: Res<Actions>, mut commands: Commands) {
    let context = root.ctx();
    let keys = actions.iter().filter(|action| action.shortcut.is_some());
    let keys: Vec<_> = keys.map(|action| (action.title.trim_end_matches('…'), action.keys(context))).collect();
    let gestures: Vec<_> = GESTURES.iter().map(|&(title, gesture)| (title, with_own_keys(context, gesture))).collect();
    let modal = dialog(context, "shortcuts").show(context, |ui| {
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
    if modal.inner || modal.should_close() {
        commands.remove_resource::<ShortcutSheet>();
    }
}
