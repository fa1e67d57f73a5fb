//! The command palette, which reaches every action, view, choice and attribute by typing.

use bevy_egui::egui::{self, Key, Modifiers};

use super::menu::ACTIONS;
use super::workbench::Workbench;
use super::{columns, files};
use crate::graph::metrics;
use crate::scene::presets;
use crate::scene::{Edit, declared_settings};
use crate::view::{SettingKind, Value};

const LISTED: usize = 12;

/// The highlighted row of a list under a text field.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor(pub usize);

impl Cursor {
    /// Follows the arrow keys among `count` rows, and says whether Enter was pressed.
    pub fn take_keys(&mut self, ui: &egui::Ui, count: usize) -> bool {
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        self.0 = (self.0 + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp)).min(count.saturating_sub(1));
        pressed(Key::Enter) > 0
    }

    /// Shows a row, and says whether it was clicked.
    pub fn row(self, ui: &mut egui::Ui, index: usize, title: &str, note: &str) -> bool {
        ui.spacing_mut().item_spacing.y = 1.0;
        let button = egui::Button::selectable(index == self.0, title).shortcut_text(note).truncate();
        ui.add(button.min_size(egui::vec2(ui.available_width(), 0.0))).clicked()
    }
}

#[derive(Default)]
pub(super) struct Palette {
    query: String,
    cursor: Cursor,
}

struct Entry {
    title: String,
    note: String,
    run: Box<dyn FnOnce(&mut Workbench)>,
}

impl Entry {
    fn new(title: String, note: impl Into<String>, run: impl FnOnce(&mut Workbench) + 'static) -> Self {
        Self { title, note: note.into(), run: Box::new(run) }
    }
}

fn entries(context: &egui::Context, bench: &Workbench) -> Vec<Entry> {
    let actions = ACTIONS.iter().filter(|action| action.is_enabled(bench));
    let mut all: Vec<Entry> =
        actions.map(|action| Entry::new(action.title.into(), action.keys(context), action.run)).collect();
    if let Some(graph) = bench.graph() {
        for preset in presets(bench.document.views()) {
            all.push(Entry::new(format!("View as {}", preset.name), preset.title, |bench| {
                bench.edit(Edit::View(preset.name))
            }));
        }
        for (verb, setting) in [("Colour", "color"), ("Size", "size")] {
            for name in graph.node_attribute_names() {
                let note = metrics::meaning(&name).unwrap_or(setting);
                all.push(Entry::new(format!("{verb} by {name}"), note, move |bench| {
                    bench.edit(Edit::Set(setting.into(), name.into()))
                }));
            }
        }
        for name in graph.node_attribute_names() {
            all.push(Entry::new(format!("Label by {name}"), "", move |bench| columns::label_by(bench, Some(&name))));
        }
        all.extend(setting_entries(bench).unwrap_or_default());
    }
    for sample in crate::io::samples() {
        let open = |bench: &mut Workbench| files::open_data(bench, files::source_of(sample));
        all.push(Entry::new(format!("Open the sample {}", sample.title), "", open));
    }
    all
}

/// Each choice and switch of the active view.
fn setting_entries(bench: &Workbench) -> crate::Result<Vec<Entry>> {
    let (loaded, pane, mut all) = (bench.document.loaded_scene(), bench.active_pane(), Vec::new());
    let current = loaded.settings(pane)?;
    for setting in declared_settings(loaded.view(pane)?).into_iter().filter(|setting| !setting.hidden) {
        let (key, name) = (setting.name, setting.name.replace('_', " "));
        let mut offer = |title: String, value: Value| {
            all.push(Entry::new(title, setting.group, move |bench| bench.edit(Edit::Set(key.into(), value))));
        };
        match setting.kind {
            SettingKind::Choice { choices } => {
                choices.iter().for_each(|&choice| offer(format!("Set {name} to {choice}"), choice.into()));
            }
            SettingKind::Flag if current.flag(key) => offer(format!("Turn {name} off"), false.into()),
            SettingKind::Flag => offer(format!("Turn {name} on"), true.into()),
            _ => {}
        }
    }
    Ok(all)
}

/// Whether `text` holds `word` or, if the search `forgives`, a word that begins nearly like it.
fn mentions(text: &str, word: &str, forgives: bool) -> bool {
    let is_near = |known: &str| strsim::jaro_winkler(known, word) > 0.88;
    text.contains(word) || forgives && text.split(|letter: char| !letter.is_alphanumeric()).any(is_near)
}

pub(super) fn show(context: &egui::Context, bench: &mut Workbench) {
    let Some(mut palette) = bench.session.palette.take() else { return };
    let id = egui::Id::new("palette");
    let area = egui::Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, 70.0]);
    let modal = egui::Modal::new(id).area(area).show(context, |ui| {
        ui.set_width(480.0);
        let entered = palette.cursor.take_keys(ui, LISTED);
        let field = ui.add(
            egui::TextEdit::singleline(&mut palette.query)
                .hint_text("Type a command, a view, a setting or an attribute")
                .desired_width(f32::INFINITY),
        );
        field.request_focus();
        let (query, mut found) = (palette.query.to_lowercase(), entries(context, bench));
        let matches = |entry: &Entry, forgives: bool| {
            let text = format!("{} {}", entry.title, entry.note).to_lowercase();
            query.split_whitespace().all(|word| mentions(&text, word, forgives))
        };
        let forgives = !found.iter().any(|entry| matches(entry, false));
        found.retain(|entry| matches(entry, forgives));
        found.sort_by_key(|entry| !entry.title.to_lowercase().contains(query.trim()));
        found.truncate(LISTED);
        palette.cursor.0 = if field.changed() { 0 } else { palette.cursor.0.min(found.len().saturating_sub(1)) };
        if found.is_empty() {
            ui.weak("Nothing matches");
        }
        let mut is_chosen = |index, entry: &Entry| {
            palette.cursor.row(ui, index, &entry.title, &entry.note) || entered && index == palette.cursor.0
        };
        found.into_iter().enumerate().filter(|(index, entry)| is_chosen(*index, entry)).last()
    });
    let is_closed = modal.should_close();
    match modal.inner {
        Some((_, entry)) => (entry.run)(bench),
        None if !is_closed => bench.session.palette = Some(palette),
        None => {}
    }
}
