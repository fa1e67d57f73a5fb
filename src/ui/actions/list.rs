//! Every action, in the order of the menus.

use bevy::prelude::Commands;
use bevy_egui::egui::{Key, Modifiers};

use super::{Action, compare, palette, rings, selection, shortcut_sheet};
use crate::scene::Edit;
use crate::ui::bars::{layout_controls, search, stream, time};
use crate::ui::files::leaving::{self, LeaveFor};
use crate::ui::files::{Open, import_report, newer_data, opening, saving};
use crate::ui::shared::SceneEditor;
use crate::ui::shell::window;
use crate::ui::{export, story, table};
use crate::view::keys::GroupDisplay;
use crate::view::{Camera, Gesture, Heading, Theme};
use crate::world::Command;

const NONE: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) fn all() -> Vec<Action> {
    [file, edit, view, go, compare, help, story].into_iter().flat_map(|menu| menu()).collect()
}

fn file() -> Vec<Action> {
    const MENU: &str = "File";
    vec![
        Action::new(MENU, "Open…", opening::ask_for_file).key(COMMAND, Key::O).without_data(),
        Action::new(MENU, "Follow a stream…", stream::ask_to_follow).without_data(),
        Action::edit(MENU, "Reload data", |editor| editor.send(Command::ReloadData))
            .key(COMMAND, Key::R)
            .when_scene(newer_data::can_reload),
        Action::system(MENU, "Import report", import_report::toggle).key(COMMAND, Key::I),
        Action::system(MENU, "Save", saving::save).key(COMMAND, Key::S).apart(),
        Action::system(MENU, "Save as…", saving::save_as).key(COMMAND_SHIFT, Key::S),
        Action::system(MENU, "Save a copy with the data…", saving::save_with_data),
        Action::system(MENU, "Export a figure…", export::figure).apart().key(COMMAND, Key::E).when(export::is_possible),
        Action::system(MENU, "Record a video…", export::video).key(COMMAND_SHIFT, Key::E).when(export::is_possible),
        Action::system(MENU, "Export graph…", export::data::graph).when(export::data::is_possible),
        Action::system(MENU, "Export node table…", export::data::nodes).when(export::data::is_possible),
        Action::system(MENU, "Export edge table…", export::data::edges).when(export::data::is_possible),
        Action::new(MENU, "Close", |commands| _ = commands.write_message(Open::Nothing)).apart().key(COMMAND, Key::W),
        Action::new(MENU, "Quit", |commands| leaving::leave(commands, LeaveFor::Quit))
            .key(COMMAND, Key::Q)
            .without_data(),
    ]
}

fn edit() -> Vec<Action> {
    const MENU: &str = "Edit";
    vec![
        Action::edit(MENU, "Undo", |editor| editor.send(Command::Undo))
            .key(COMMAND, Key::Z)
            .about(|document| document.step_names()[0])
            .when_scene(|reader| reader.document.can_step().0),
        Action::edit(MENU, "Redo", |editor| editor.send(Command::Redo))
            .key(COMMAND_SHIFT, Key::Z)
            .about(|document| document.step_names()[1])
            .when_scene(|reader| reader.document.can_step().1),
        Action::system(MENU, "Find a node…", search::focus).apart().key(COMMAND, Key::F),
        Action::edit(MENU, "Select all shown", selection::select_all).key(COMMAND, Key::A),
        Action::edit(MENU, "Select none", |editor| editor.edit(Edit::Select(Vec::new())))
            .key(NONE, Key::Escape)
            .when_scene(|reader| {
                reader.document.scene().selection_of(reader.active_pane()) != (&Default::default(), &[])
            }),
        Action::edit(MENU, "Select the neighbours too", selection::select_neighbours)
            .key(NONE, Key::N)
            .when_scene(|reader| !reader.selection().is_empty()),
        Action::system(MENU, "Show only the neighbourhood", selection::show_neighbourhood)
            .apart()
            .key(NONE, Key::E)
            .when_scene(|reader| selection::has_nodes(reader, 1)),
        Action::edit(MENU, "Shortest path between the two selected", selection::show_path)
            .key(NONE, Key::P)
            .when_scene(|reader| selection::has_nodes(reader, 2)),
        Action::edit(MENU, "Clear the shortest path", selection::clear_path)
            .key(NONE, Key::Escape)
            .when_scene(selection::has_path),
        Action::edit(MENU, "Remove all filters", |editor| editor.edit(Edit::Filters(Vec::new())))
            .when_scene(|reader| !reader.document.scene().filters.is_empty()),
    ]
}

fn view() -> Vec<Action> {
    const MENU: &str = "View";
    vec![
        Action::edit(MENU, "Fit to the window", |editor| editor.edit(Edit::Camera(Camera::default())))
            .key(NONE, Key::F),
        Action::system(MENU, "Run the forces again", layout_controls::run_forces).when(layout_controls::is_settled),
        Action::edit(MENU, "Table of nodes and edges", table::toggle).key(NONE, Key::T),
        Action::edit(MENU, "Hulls around groups", |editor| selection::toggle_groups(editor, GroupDisplay::Hulls))
            .apart()
            .key(NONE, Key::H),
        Action::edit(MENU, "Collapse or expand all groups", |editor| {
            selection::toggle_groups(editor, GroupDisplay::Collapsed)
        })
        .key(NONE, Key::G),
        Action::edit(MENU, "Switch the lens on or off", compare::switch_lens).key(NONE, Key::M),
        Action::edit(MENU, "Switch light and dark", switch_theme).apart().key(COMMAND, Key::D).without_data(),
        Action::system(MENU, "Full screen", window::toggle_full_screen).key(NONE, Key::F11).without_data(),
    ]
}

fn go() -> Vec<Action> {
    const MENU: &str = "Go";
    let answer = |title, key, gesture: Gesture| {
        Action::new(MENU, title, move |commands| commands.run_system_cached_with(rings::go, gesture))
            .key(Modifiers::ALT, key)
    };
    let walk = |title, key, heading: Heading| {
        let effect = move |commands: &mut Commands| commands.run_system_cached_with(rings::walk, heading);
        Action::new(MENU, title, effect).key(NONE, key).when(rings::is_in_rings)
    };
    let step = |title, key, steps: f64| {
        let effect = move |commands: &mut Commands| commands.run_system_cached_with(time::step, steps);
        Action::new(MENU, title, effect).key(NONE, key).when(time::has_timeline)
    };
    vec![
        answer("Back to the last focus", Key::ArrowLeft, Gesture::Back).when(rings::can_go_back),
        answer("Forward to the next focus", Key::ArrowRight, Gesture::Forward).when(rings::can_go_forward),
        Action::system(MENU, "Focus on the selected node", rings::refocus)
            .key(NONE, Key::Enter)
            .when(rings::can_refocus),
        walk("Select inward", Key::ArrowUp, Heading::Inward),
        walk("Select outward", Key::ArrowDown, Heading::Outward),
        walk("Select clockwise", Key::ArrowRight, Heading::Clockwise),
        walk("Select anticlockwise", Key::ArrowLeft, Heading::Anticlockwise),
        Action::system(MENU, "Play or stop time", time::toggle).apart().key(NONE, Key::Space).when(time::has_time),
        step("A step earlier", Key::Comma, -1.0),
        step("A step later", Key::Period, 1.0),
    ]
}

fn compare() -> Vec<Action> {
    const MENU: &str = "Compare";
    vec![
        Action::new(MENU, "Add a graph…", compare::add_graph),
        Action::edit(MENU, "Keep only the first graph", compare::drop_graphs).when_scene(compare::has_several_graphs),
        Action::edit(MENU, "Graphs side by side", compare::graphs_side_by_side).when_scene(compare::has_several_graphs),
        Action::edit(MENU, "Ego networks of the selection", compare::ego_networks),
        Action::system(MENU, "Play or stop sampled graphs", compare::switch_sampling)
            .key(NONE, Key::U)
            .when(compare::can_sample),
        Action::system(MENU, "Back to the probabilities", compare::show_probabilities)
            .when_scene(|reader| !compare::sampled_panes(reader).is_empty()),
        Action::new(MENU, "Open an example", compare::open_example).without_data(),
    ]
}

fn help() -> Vec<Action> {
    const MENU: &str = "Help";
    vec![
        Action::new(MENU, "Command palette…", palette::open).key(COMMAND, Key::K).without_data(),
        Action::new(MENU, "Keys and gestures", shortcut_sheet::open).key(NONE, Key::F1).without_data(),
    ]
}

fn story() -> Vec<Action> {
    const MENU: &str = "Story";
    vec![
        Action::system(MENU, "Story panel", story::toggle_panel).key(COMMAND, Key::J),
        Action::system(MENU, "Add this as a step", story::panel::add_step)
            .key(COMMAND, Key::Enter)
            .when(story::can_add_step),
        Action::system(MENU, "Present from the start", story::present_from_the_start)
            .key(NONE, Key::F5)
            .when_scene(story::has_story),
        Action::system(MENU, "Present from this step", story::present_from_here)
            .key(Modifiers::SHIFT, Key::F5)
            .when_scene(story::has_story),
    ]
}

fn switch_theme(editor: &mut SceneEditor) {
    editor.edit(Edit::Theme(if editor.document.scene().theme == Theme::Light { Theme::Dark } else { Theme::Light }));
}
