//! The menu bar and the keyboard shortcuts, which offer the same actions.

use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::compare;
use super::leaving::{self, Leaving};
use super::selection_actions::{
    clear_path, select, select_neighbours, selected, setting, show_neighbourhood, show_path, toggle_groups,
};
use super::workbench::Workbench;
use super::{files, recent, search, story};
use super::{ring_keys, stream_bar, time_bar};
use crate::scene::Edit;
use crate::view::{Camera, Gesture, Heading, Theme};
use crate::world::Command;

/// Something the user can do from a menu or with a key.
pub(super) struct Action {
    pub menu: &'static str,
    pub title: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    needs_data: bool,
    /// Whether a line sets it off from the action before.
    is_apart: bool,
    pub enabled: fn(&Workbench) -> bool,
    pub run: fn(&mut Workbench),
}

impl Action {
    const fn new(menu: &'static str, title: &'static str, run: fn(&mut Workbench)) -> Self {
        Self { menu, title, shortcut: None, needs_data: true, is_apart: false, enabled: |_| true, run }
    }

    const fn key(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    const fn when(self, enabled: fn(&Workbench) -> bool) -> Self {
        Self { enabled, ..self }
    }

    const fn apart(self) -> Self {
        Self { is_apart: true, ..self }
    }

    /// Offers it on the welcome screen too.
    const fn without_data(self) -> Self {
        Self { needs_data: false, ..self }
    }

    pub fn is_enabled(&self, bench: &Workbench) -> bool {
        !(self.needs_data && bench.document.data().graphs.is_empty()) && (self.enabled)(bench)
    }

    pub fn keys(&self, context: &egui::Context) -> String {
        self.shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default()
    }
}

const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) const ACTIONS: &[Action] = &[
    Action::new("File", "Open…", files::open).key(COMMAND, Key::O).without_data(),
    Action::new("File", "Follow a stream…", stream_bar::ask_to_follow).without_data(),
    Action::new("File", "Import report", super::import_report::toggle).key(COMMAND, Key::I),
    Action::new("File", "Save", files::save).key(COMMAND, Key::S).apart(),
    Action::new("File", "Save as…", files::save_as).key(COMMAND_SHIFT, Key::S),
    Action::new("File", "Save a copy with the data…", files::save_with_data),
    Action::new("File", "Export a figure…", super::export::figure)
        .apart()
        .key(COMMAND, Key::E)
        .when(super::export::is_possible),
    Action::new("File", "Record a video…", super::export::video)
        .key(COMMAND_SHIFT, Key::E)
        .when(super::export::is_possible),
    Action::new("File", "Export graph…", super::data_export::graph).when(super::data_export::is_possible),
    Action::new("File", "Export node table…", super::data_export::nodes).when(super::data_export::is_possible),
    Action::new("File", "Export edge table…", super::data_export::edges).when(super::data_export::is_possible),
    Action::new("File", "Close", files::close).apart().key(COMMAND, Key::W),
    Action::new("File", "Quit", |bench| leaving::leave(bench, Leaving::Quit)).key(COMMAND, Key::Q).without_data(),
    Action::new("Edit", "Undo", |bench| bench.send(Command::Undo))
        .key(COMMAND, Key::Z)
        .when(|bench| bench.document.can_step().0),
    Action::new("Edit", "Redo", |bench| bench.send(Command::Redo))
        .key(COMMAND_SHIFT, Key::Z)
        .when(|bench| bench.document.can_step().1),
    Action::new("Edit", "Find a node…", |bench| bench.session.search.is_wanted = true).apart().key(COMMAND, Key::F),
    Action::new("Edit", "Select all shown", |bench| select(bench, |graph| (0..graph.node_count()).collect()))
        .key(COMMAND, Key::A),
    Action::new("Edit", "Select none", |bench| bench.edit(Edit::Select(Vec::new())))
        .key(Modifiers::NONE, Key::Escape)
        .when(|bench| bench.document.scene().selection_of(bench.active_pane()) != (&Default::default(), &[])),
    Action::new("Edit", "Select the neighbours too", select_neighbours)
        .key(Modifiers::NONE, Key::N)
        .when(|bench| selected(bench) > 0),
    Action::new("Edit", "Show only the neighbourhood", show_neighbourhood)
        .apart()
        .key(Modifiers::NONE, Key::E)
        .when(|bench| selected(bench) == 1),
    Action::new("Edit", "Shortest path between the two selected", show_path)
        .key(Modifiers::NONE, Key::P)
        .when(|bench| selected(bench) == 2),
    Action::new("Edit", "Clear the shortest path", clear_path)
        .key(Modifiers::NONE, Key::Escape)
        .when(|bench| !setting(bench, "path_from").is_empty()),
    Action::new("Edit", "Remove all filters", |bench| bench.edit(Edit::Filters(Vec::new())))
        .when(|bench| !bench.document.scene().filters.is_empty()),
    Action::new("View", "Fit to the window", |bench| bench.edit(Edit::Camera(Camera::default())))
        .key(Modifiers::NONE, Key::F),
    Action::new("View", "Table of nodes and edges", super::table::toggle).key(Modifiers::NONE, Key::T),
    Action::new("View", "Hulls around groups", |bench| toggle_groups(bench, "hulls"))
        .apart()
        .key(Modifiers::NONE, Key::H),
    Action::new("View", "Collapse or expand all groups", |bench| toggle_groups(bench, "collapsed"))
        .key(Modifiers::NONE, Key::G),
    Action::new("View", "Switch the lens on or off", compare::switch_lens).key(Modifiers::NONE, Key::M),
    Action::new("View", "Switch light and dark", switch_theme).apart().key(COMMAND, Key::D).without_data(),
    Action::new("View", "Full screen", |bench| bench.session.fills_screen ^= true)
        .key(Modifiers::NONE, Key::F11)
        .without_data(),
    Action::new("Go", "Back to the last focus", |bench| ring_keys::go(bench, Gesture::Back))
        .key(Modifiers::ALT, Key::ArrowLeft)
        .when(|bench| ring_keys::can_go(bench, Gesture::Back)),
    Action::new("Go", "Forward to the next focus", |bench| ring_keys::go(bench, Gesture::Forward))
        .key(Modifiers::ALT, Key::ArrowRight)
        .when(|bench| ring_keys::can_go(bench, Gesture::Forward)),
    Action::new("Go", "Focus on the selected node", ring_keys::refocus)
        .key(Modifiers::NONE, Key::Enter)
        .when(|bench| ring_keys::refocusing(bench).is_some()),
    Action::new("Go", "Select inward", |bench| ring_keys::walk(bench, Heading::Inward))
        .key(Modifiers::NONE, Key::ArrowUp)
        .when(ring_keys::is_in_rings),
    Action::new("Go", "Select outward", |bench| ring_keys::walk(bench, Heading::Outward))
        .key(Modifiers::NONE, Key::ArrowDown)
        .when(ring_keys::is_in_rings),
    Action::new("Go", "Select clockwise", |bench| ring_keys::walk(bench, Heading::Clockwise))
        .key(Modifiers::NONE, Key::ArrowRight)
        .when(ring_keys::is_in_rings),
    Action::new("Go", "Select anticlockwise", |bench| ring_keys::walk(bench, Heading::Anticlockwise))
        .key(Modifiers::NONE, Key::ArrowLeft)
        .when(ring_keys::is_in_rings),
    Action::new("Go", "Play or stop time", time_bar::toggle)
        .apart()
        .key(Modifiers::NONE, Key::Space)
        .when(time_bar::has_time),
    Action::new("Go", "A step earlier", |bench| time_bar::step(bench, -1.0))
        .key(Modifiers::NONE, Key::Comma)
        .when(|bench| bench.playback.timeline().is_some()),
    Action::new("Go", "A step later", |bench| time_bar::step(bench, 1.0))
        .key(Modifiers::NONE, Key::Period)
        .when(|bench| bench.playback.timeline().is_some()),
    Action::new("Compare", "Add a graph…", compare::add_graph),
    Action::new("Compare", "Keep only the first graph", compare::drop_graphs).when(compare::has_several_graphs),
    Action::new("Compare", "Graphs side by side", compare::graphs_side_by_side).when(compare::has_several_graphs),
    Action::new("Compare", "Ego networks of the selection", compare::ego_networks),
    Action::new("Compare", "Play or stop sampled graphs", compare::switch_sampling)
        .key(Modifiers::NONE, Key::U)
        .when(compare::can_sample),
    Action::new("Compare", "Back to the probabilities", compare::show_probabilities)
        .when(|bench| !compare::sampled_panes(bench).is_empty()),
    Action::new("Compare", "Open an example", compare::open_example).without_data(),
    Action::new("Help", "Command palette…", |bench| bench.session.palette = Some(Default::default()))
        .key(COMMAND, Key::K)
        .without_data(),
    Action::new("Help", "Keys and gestures", |bench| bench.session.shows_shortcuts = true)
        .key(Modifiers::NONE, Key::F1)
        .without_data(),
    Action::new("Story", "Story panel", story::switch_panel).key(COMMAND, Key::J),
    Action::new("Story", "Add this as a step", story::capture).key(COMMAND, Key::Enter).when(story::can_capture),
    Action::new("Story", "Present from the start", story::present_from_the_start)
        .key(Modifiers::NONE, Key::F5)
        .when(story::has_story),
    Action::new("Story", "Present from this step", story::present_from_here)
        .key(Modifiers::SHIFT, Key::F5)
        .when(story::has_story),
];

fn switch_theme(bench: &mut Workbench) {
    bench.edit(Edit::Theme(if bench.document.scene().theme == Theme::Light { Theme::Dark } else { Theme::Light }));
}

pub(super) fn shortcuts(context: &egui::Context, bench: &mut Workbench) {
    if context.memory(|memory| memory.top_modal_layer().is_some()) || egui::Popup::is_any_open(context) {
        return;
    }
    let mut keyed: Vec<_> = ACTIONS.iter().filter_map(|action| Some((action, action.shortcut?))).collect();
    if context.text_edit_focused() {
        let edits_text = |key| matches!(key, Key::A | Key::Z | Key::W);
        keyed.retain(|(_, shortcut)| shortcut.modifiers.command && !edits_text(shortcut.logical_key));
    }
    // A shortcut also matches with Shift held, so those that ask for Shift go first.
    keyed.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (action, shortcut) in keyed {
        if action.is_enabled(bench) && context.input_mut(|input| input.consume_shortcut(&shortcut)) {
            (action.run)(bench);
            bench.activity.working = true;
        }
    }
}

pub(super) fn show(ui: &mut egui::Ui, bench: &mut Workbench) {
    let mut menus: Vec<&str> = Vec::new();
    for menu in ACTIONS.iter().map(|action| action.menu).filter(|&menu| menu != "Help") {
        menus.extend((!menus.contains(&menu)).then_some(menu));
    }
    egui::MenuBar::new().ui(ui, |ui| {
        menus.into_iter().for_each(|menu| actions(ui, menu, bench));
        ui.menu_button("Samples", |ui| {
            for shipped in crate::scene::stories() {
                if ui.button(format!("Watch: {}", shipped.title)).on_hover_text(shipped.description).clicked() {
                    story::watch(bench, shipped);
                }
            }
            ui.separator();
            for sample in crate::io::samples() {
                if ui.button(sample.title).on_hover_text(sample.description).clicked() {
                    files::open_data(bench, files::source_of(sample));
                }
            }
        });
        actions(ui, "Help", bench);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            search::show(ui, bench);
            ui.add_space(6.0);
            ui.add(
                egui::Label::new(egui::RichText::new(super::look::document_title(&bench.document)).weak()).truncate(),
            );
        });
    });
}

fn actions(ui: &mut egui::Ui, menu: &str, bench: &mut Workbench) {
    ui.menu_button(menu, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for action in ACTIONS.iter().filter(|action| action.menu == menu) {
            if action.is_apart {
                ui.separator();
            }
            let button = egui::Button::new(action.title).shortcut_text(action.keys(ui.ctx()));
            if ui.add_enabled(action.is_enabled(bench), button).clicked() {
                (action.run)(bench);
                bench.activity.working = true;
            }
            if action.title == "Open…" {
                ui.menu_button("Open recent", |ui| recent::list(ui, bench));
            }
        }
    });
}
