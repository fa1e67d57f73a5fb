//! The settings panel, and the panel of the transfer function.

use super::*;

#[test]
fn a_setting_is_shown_by_its_label_and_its_tooltip_gives_its_name() {
    let mut window = HeadlessWindow::of("sample:florentine");
    assert!(!window.shows("law"));
    window.hover(window.find("Force law"));
    (0..90).for_each(|_| _ = window.frame(Vec::new()));
    window.find("law");
}

#[test]
fn the_panel_says_which_law_was_chosen_until_one_is_set() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let note = "Chose spring-electrical, since no part of the graph is large.";
    window.find(note);
    window.ask_the_palette("law linlog");
    assert!(window.setting("law") == "linlog" && !window.shows(note));
}

#[test]
fn the_palette_finds_a_setting_by_its_label_and_by_its_name() {
    let mut window = HeadlessWindow::of("sample:florentine");
    for (words, groups) in [("show groups hulls", "hulls"), ("groups off", "off")] {
        window.ask_the_palette(words);
        assert_eq!(window.setting("groups"), groups);
    }
    window.ask_the_palette("transfer emphasize");
    assert_eq!(window.setting("transfer"), "emphasize-high");
}

#[test]
fn each_kind_of_function_has_its_editor_and_opens_as_a_patch() {
    let mut window = HeadlessWindow::of("sample:florentine");
    let choose = |window: &mut HeadlessWindow, kind: &str| {
        let edits =
            [("attribute", "wealth"), ("transfer", kind)].map(|(name, value)| Edit::Set(name.into(), value.into()));
        window.obey(Command::Edit { pane: 0, edits: edits.into(), gesture: None });
    };
    for (kind, text) in [
        ("ranges", "Drag an end to move it, or elsewhere to add one."),
        ("wgsl", "Follow a file…"),
        ("expression", "a and b are two nodes' own values."),
    ] {
        choose(&mut window, kind);
        window.find(text);
    }
    window.click("Open as patch");
    window.find("patch: wealth");
    window.click("Hide the function");
    assert!(!window.shows("patch: wealth"));
}
