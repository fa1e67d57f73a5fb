//! The menu bar and the keyboard shortcuts, which offer the same actions.

use bevy::prelude::AppExit;
use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::files;
use super::workbench::Workbench;
use crate::scene::{Edit, Source};
use crate::view::{Camera, Theme};
use crate::world::Command;

/// Something the user can do from a menu or with a key.
pub(super) struct Action {
    pub menu: &'static str,
    pub title: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    pub enabled: fn(&Workbench) -> bool,
    pub run: fn(&mut Workbench),
}

impl Action {
    const fn new(menu: &'static str, title: &'static str, run: fn(&mut Workbench)) -> Self {
        Self { menu, title, shortcut: None, enabled: |_| true, run }
    }

    const fn key(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    const fn when(self, enabled: fn(&Workbench) -> bool) -> Self {
        Self { enabled, ..self }
    }
}

const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) const ACTIONS: &[Action] = &[
    Action::new("File", "Open…", files::open).key(COMMAND, Key::O),
    Action::new("File", "Save", files::save).key(COMMAND, Key::S),
    Action::new("File", "Save as…", files::save_as).key(COMMAND_SHIFT, Key::S),
    Action::new("File", "Export a figure…", super::export::figure)
        .key(COMMAND, Key::E)
        .when(super::export::is_possible),
    Action::new("File", "Record a video…", super::export::video)
        .key(COMMAND_SHIFT, Key::E)
        .when(super::export::is_possible),
    Action::new("File", "Import report", super::import_report::toggle)
        .key(COMMAND, Key::I)
        .when(|bench| bench.graph().is_some()),
    Action::new("File", "Export graph…", super::data_export::graph).when(super::data_export::is_possible),
    Action::new("File", "Export node table…", super::data_export::nodes).when(super::data_export::is_possible),
    Action::new("File", "Export edge table…", super::data_export::edges).when(super::data_export::is_possible),
    Action::new("File", "Quit", |bench| _ = bench.exit.write(AppExit::Success)).key(COMMAND, Key::Q),
    Action::new("Edit", "Undo", |bench| bench.send(Command::Undo))
        .key(COMMAND, Key::Z)
        .when(|bench| bench.document.can_step().0),
    Action::new("Edit", "Redo", |bench| bench.send(Command::Redo))
        .key(COMMAND_SHIFT, Key::Z)
        .when(|bench| bench.document.can_step().1),
    Action::new("Edit", "Select none", |bench| bench.edit(Edit::Select(Vec::new())))
        .key(Modifiers::NONE, Key::Escape)
        .when(|bench| bench.document.scene().selection_of(bench.active_pane()) != (&Default::default(), &[])),
    Action::new("View", "Fit to the window", |bench| bench.edit(Edit::Camera(Camera::default())))
        .key(Modifiers::NONE, Key::F),
    Action::new("View", "Switch light and dark", switch_theme).key(COMMAND, Key::D),
];

fn switch_theme(bench: &mut Workbench) {
    bench.edit(Edit::Theme(if bench.document.scene().theme == Theme::Light { Theme::Dark } else { Theme::Light }));
}

pub(super) fn shortcuts(context: &egui::Context, bench: &mut Workbench) {
    if context.text_edit_focused() || bench.session.prompt.is_some() || egui::Popup::is_any_open(context) {
        return;
    }
    // A shortcut also matches with Shift held, so those that ask for Shift go first.
    let mut keyed: Vec<_> = ACTIONS.iter().filter_map(|action| Some((action, action.shortcut?))).collect();
    keyed.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (action, shortcut) in keyed {
        if context.input_mut(|input| input.consume_shortcut(&shortcut)) && (action.enabled)(bench) {
            (action.run)(bench);
        }
    }
}

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    egui::MenuBar::new().ui(ui, |ui| {
        for menu in ["File", "Edit", "View"] {
            ui.menu_button(menu, |ui| {
                for action in ACTIONS.iter().filter(|action| action.menu == menu) {
                    let keys = action.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
                    if ui
                        .add_enabled((action.enabled)(bench), egui::Button::new(action.title).shortcut_text(keys))
                        .clicked()
                    {
                        (action.run)(bench);
                    }
                }
            });
        }
        ui.menu_button("Samples", |ui| {
            for sample in crate::io::samples() {
                if ui.button(sample.title).on_hover_text(sample.description).clicked() {
                    files::open_data(bench, Source::new(format!("sample:{}", sample.name)));
                }
            }
        });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            let file =
                bench.document.path().and_then(|path| path.file_name()).map(|name| name.to_string_lossy().into_owned());
            let name = file.or_else(|| Some(bench.graph()?.name().to_owned())).unwrap_or_default();
            ui.weak(if bench.document.is_modified() { format!("{name} (edited)") } else { name });
        });
    });
}
