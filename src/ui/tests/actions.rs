//! Menus, keys and the palette.

use super::*;
use crate::ui::actions::Actions;

#[test]
fn the_palette_knows_settings_other_words_and_typos() {
    let mut window = HeadlessWindow::of("sample:florentine");
    ["forceatlas", "colour modularity", "size betwen"].iter().for_each(|words| window.ask_the_palette(words));
    assert_eq!(["law", "color", "size"].map(|name| window.setting(name)), ["forceatlas2", "community", "betweenness"]);
}

#[test]
fn any_attribute_can_name_the_nodes() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let label = |window: &HeadlessWindow| {
        window.document().data().graphs[0].label(window.document().data().graphs[0].row("Medici").unwrap())
    };
    window.ask_the_palette("label by wealth");
    assert_eq!(label(&window), "103");
    ["Nodes", "Labels", "wealth", "the data's names"].iter().for_each(|text| window.click(text));
    assert_eq!(label(&window), "Medici");
}

#[test]
fn escape_clears_a_path_and_an_error() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.obey(Command::edit(0, Edit::Select(vec!["Pazzi".into(), "Strozzi".into()])));
    window.key(Modifiers::NONE, Key::P);
    assert_eq!(window.setting("path_from"), "Pazzi");
    window.key(Modifiers::NONE, Key::Escape);
    assert_eq!(window.setting("path_from"), "");
    window.obey(Command::edit(0, Edit::View("nothing".into())));
    window.find("Dismiss");
    window.key(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("Dismiss"));
}

#[test]
fn a_menu_enables_an_action_only_while_it_applies() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let enabled = |window: &mut HeadlessWindow, title: &str| {
        window.click("Edit");
        let is_enabled =
            window.app.world().resource::<Actions>().iter().any(|action| action.title == title && action.is_enabled);
        window.click("Edit");
        is_enabled
    };
    assert!(!enabled(&mut window, "Undo"));
    window.obey(Command::edit(0, Edit::Seed(7)));
    assert!(enabled(&mut window, "Undo") && !enabled(&mut window, "Redo"));
    ["Edit", "Undo: reseed"].iter().for_each(|text| window.click(text));
    assert_eq!(window.document().scene().seed, Scene::default().seed);
}

#[test]
fn actions_open_and_close_what_they_name() {
    let mut window = HeadlessWindow::of("sample:florentine");
    for (modifiers, key, text) in
        [(Modifiers::COMMAND, Key::I, "Guesses and repairs"), (Modifiers::COMMAND, Key::J, "Add step")]
    {
        for is_open in [true, false] {
            window.key(modifiers, key);
            assert_eq!(window.shows(text), is_open, "{text}");
        }
    }
    for (words, text) in [
        ("keys and gestures", "Pointer"),
        ("export a figure", "For print"),
        ("record a video", "1080p"),
        ("export edge table", "Export the edge table"),
        ("follow a stream", "Follow"),
        ("add a graph", "Type a path, or choose below"),
    ] {
        window.ask_the_palette(words);
        window.find(text);
        window.key(Modifiers::NONE, Key::Escape);
        assert!(!window.shows(text), "{text}");
    }
    window.key(Modifiers::COMMAND, Key::W);
    window.find("Try a sample");
}

#[test]
fn on_a_mac_no_hint_names_ctrl() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let context = window.app.world().resource::<Screen>().context.clone();
    context.set_os(egui::os::OperatingSystem::Mac);
    context.all_styles_mut(|style| {
        (style.interaction.tooltip_delay, style.interaction.show_tooltips_only_when_still) = (0.0, false);
    });
    let says = |window: &HeadlessWindow, word| window.texts().iter().any(|(text, _)| text.contains(word));
    window.hover(window.find("Lasso"));
    assert!(says(&window, "hold Cmd"));
    window.key(Modifiers::NONE, Key::F1);
    assert!(says(&window, "Cmd+drag") && !says(&window, "Ctrl"));
}
