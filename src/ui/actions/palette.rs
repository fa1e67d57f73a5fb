//! The command palette, which reaches every action, view, choice and attribute by typing.

use bevy::prelude::{Commands, If, Res, ResMut, Resource};
use bevy_egui::egui;

use super::{Action, Actions};
use crate::graph::metrics;
use crate::io::Sample;
use crate::scene::{Edit, declared_settings, presets};
use crate::ui::files::Open;
use crate::ui::shared::{Root, SceneEditor, SceneReader, set};
use crate::ui::side::columns;
use crate::ui::widgets::ListCursor;
use crate::view::keys::{COLOR, SIZE};
use crate::view::{SettingKind, Value};

const LISTED: usize = 12;

/// Present while the palette is open.
#[derive(Resource, Default)]
pub(crate) struct Palette {
    query: String,
    cursor: ListCursor,
}

pub(super) fn open(commands: &mut Commands) {
    commands.insert_resource(Palette::default());
}

/// What choosing an entry does.
enum Choice<'a> {
    Run(&'a Action),
    Edit(Edit),
    LabelBy(String),
    Open(&'static Sample),
}

struct Entry<'a> {
    title: String,
    note: String,
    /// Further words that find it, and are not shown.
    keywords: String,
    choice: Choice<'a>,
}

impl<'a> Entry<'a> {
    fn new(title: String, note: impl Into<String>, choice: Choice<'a>) -> Self {
        Self { title, note: note.into(), keywords: String::new(), choice }
    }
}

fn entries<'a>(context: &egui::Context, actions: &'a Actions, reader: &SceneReader) -> Vec<Entry<'a>> {
    let enabled = actions.iter().filter(|action| action.is_enabled);
    let mut all: Vec<Entry> =
        enabled.map(|action| Entry::new(action.label.clone(), action.keys(context), Choice::Run(action))).collect();
    if let Some(graph) = reader.graph() {
        for preset in presets(reader.document.views()) {
            all.push(Entry::new(
                format!("View as {}", preset.name),
                preset.title,
                Choice::Edit(Edit::View(preset.name)),
            ));
        }
        for (verb, key) in [("Colour", COLOR), ("Size", SIZE)] {
            for name in graph.node_attribute_names() {
                let (title, note) = (format!("{verb} by {name}"), metrics::meaning(&name).unwrap_or(key.name));
                all.push(Entry::new(title, note, Choice::Edit(set(key.to(&name)))));
            }
        }
        for name in graph.node_attribute_names() {
            all.push(Entry::new(format!("Label by {name}"), "", Choice::LabelBy(name)));
        }
        all.extend(setting_entries(reader).unwrap_or_default());
    }
    for sample in crate::io::samples() {
        all.push(Entry::new(format!("Open the sample {}", sample.title), "", Choice::Open(sample)));
    }
    all
}

/// Each choice and switch of the active view.
fn setting_entries(reader: &SceneReader) -> crate::Result<Vec<Entry<'static>>> {
    let (loaded, pane, mut all) = (reader.document.loaded_scene(), reader.active_pane(), Vec::new());
    let current = loaded.settings(pane)?;
    for setting in declared_settings(loaded.view(pane)?).into_iter().filter(|setting| !setting.hidden) {
        let (key, name) = (setting.name, in_mid_sentence(&setting.label));
        let keywords = format!("{key} {}", key.replace('_', " "));
        let mut offer = |title: String, value: Value| {
            let entry = Entry::new(title, setting.group, Choice::Edit(Edit::Set(key.into(), value)));
            all.push(Entry { keywords: keywords.clone(), ..entry });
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

/// A label without its first capital, unless that begins an abbreviation.
fn in_mid_sentence(label: &str) -> String {
    let mut letters = label.chars();
    match letters.next().filter(|_| letters.as_str().starts_with(char::is_lowercase)) {
        Some(first) => first.to_lowercase().chain(letters).collect(),
        None => label.to_owned(),
    }
}

/// Whether `text` holds `word` or, if the search `allows_typos`, a word that begins nearly like it.
fn mentions(text: &str, word: &str, allows_typos: bool) -> bool {
    let is_near = |known: &str| strsim::jaro_winkler(known, word) > 0.88;
    text.contains(word) || allows_typos && text.split(|letter: char| !letter.is_alphanumeric()).any(is_near)
}

pub(crate) fn show(
    root: Res<Root>,
    If(mut palette): If<ResMut<Palette>>,
    actions: Res<Actions>,
    mut editor: SceneEditor,
    mut commands: Commands,
) {
    let context = root.ctx();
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
        let (query, mut found) = (palette.query.to_lowercase(), entries(context, &actions, &editor));
        let matches = |entry: &Entry, allows_typos: bool| {
            let text = format!("{} {} {}", entry.title, entry.note, entry.keywords).to_lowercase();
            query.split_whitespace().all(|word| mentions(&text, word, allows_typos))
        };
        let allows_typos = !found.iter().any(|entry| matches(entry, false));
        found.retain(|entry| matches(entry, allows_typos));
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
    if modal.should_close() || modal.inner.is_some() {
        commands.remove_resource::<Palette>();
    }
    match modal.inner.map(|(_, entry)| entry.choice) {
        Some(Choice::Run(action)) => action.run(&mut commands),
        Some(Choice::Edit(edit)) => editor.edit(edit),
        Some(Choice::LabelBy(name)) => columns::label_by(&mut editor, Some(&name)),
        Some(Choice::Open(sample)) => _ = commands.write_message(Open::sample(sample)),
        None => {}
    }
}
