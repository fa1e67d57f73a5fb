//! Making a story: each action is one step of undo, and the highlighted step is the one on the canvas.

use super::*;
use crate::world::CanvasPicture;

const STORY: &str = r#"(version: 1, data: [(files: ["sample:florentine"])], steps: [
    (title: "A"), (title: "B", edits: [View("radial")]), (title: "C", edits: [View("scatter")])])"#;

fn story() -> HeadlessWindow {
    HeadlessWindow::showing(Scene::parse(STORY).unwrap()).in_fast_time()
}

/// The steps' titles, the view on the canvas, and the place in the story.
fn state(window: &HeadlessWindow) -> (String, String, (usize, bool)) {
    let scene = window.document().scene();
    (scene.steps.iter().map(|step| &*step.title).collect(), scene.panes[0].view.clone(), window.place_in_story())
}

#[test]
fn each_action_is_one_step_of_undo_which_the_menu_names() {
    type Act = fn(&mut HeadlessWindow);
    let actions: [(&str, bool, Act, &str); 6] = [
        ("delete step 2", false, |window| window.click("Delete step"), "AC"),
        ("move step 3", false, |window| window.drag_step("3. C", "1. A"), "CAB"),
        ("add a step", true, |window| window.click("Add step"), "ABC"),
        ("update step 2", true, |window| window.click("Update step"), "ABC"),
        ("delete step 2", true, |window| window.click("Delete step"), "AC"),
        ("go to step 3", true, |window| window.choose_step("3. C"), "ABC"),
    ];
    for (name, explores_first, act, titles) in actions {
        let mut window = story();
        ["3. C", "2. B"].iter().for_each(|step| window.choose_step(step));
        assert_eq!(window.document().can_step(), (false, false), "looking at steps is nothing to undo");
        if explores_first {
            window.edit(Edit::View("circular".into()));
        }
        let before = state(&window);
        act(&mut window);
        let after = state(&window);
        assert!(after.0 == titles && after.2.1, "{name}: {after:?}");
        ["Edit", &format!("Undo: {name}")].iter().for_each(|text| window.click(text));
        assert_eq!((state(&window), window.document().can_step()), (before, (explores_first, true)), "{name}");
        ["Edit", &format!("Redo: {name}")].iter().for_each(|text| window.click(text));
        assert_eq!(state(&window), after, "{name}");
    }
}

#[test]
fn a_change_belongs_to_the_step_that_it_was_made_from() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = (story(), folder.path().join("talk.ron"));
    window.choose_step("3. C");
    window.obey(Command::Save(path.clone()));
    assert_eq!(HeadlessWindow::opening(&path).place_in_story(), (3, true));

    // The edit comes before the canvas has arrived at the other step.
    window.press_at(window.find("1. A") - egui::vec2(0.0, 30.0), Modifiers::NONE);
    window.edit(Edit::Set("color".into(), "wealth".into()));
    assert_eq!(state(&window), ("ABC".into(), "scatter".into(), (3, false)));
    window.obey(Command::Save(path.clone()));
    assert_eq!(HeadlessWindow::opening(&path).place_in_story(), (3, false));

    // A file of the first release does not say which step that is.
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, text.replace("at_step: 2,", "")).unwrap();
    assert!(text.contains("at_step: 2,"));
    assert_eq!(HeadlessWindow::opening(&path).place_in_story(), (3, false));
}

#[test]
fn presenting_begins_in_the_story_after_edits_with_the_panel_hidden() {
    let mut window = story();
    window.click("Hide");
    window.edit(Edit::View("circular".into()));
    window.key(Modifiers::NONE, Key::F5);
    assert!(!window.mentions("Exploring") && window.document().scene().panes[0].view == "force");
}

#[test]
fn f5_presents_from_a_caption_and_keeps_its_words() {
    let mut window = story();
    window.click("Caption");
    window.type_text("Ties");
    window.key(Modifiers::NONE, Key::F5);
    assert!(!window.shows("Add step") && window.document().scene().steps[0].caption == "Ties");
    window.key(Modifiers::NONE, Key::Space);
    assert_eq!(window.document().scene().panes[0].view, "radial");
}

#[test]
fn saving_from_a_field_takes_what_is_typed_there_and_typing_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = (HeadlessWindow::of("sample:florentine"), folder.path().join("scene.ron"));
    window.edit(Edit::Filters(vec![crate::scene::Filter::Nodes(String::new())]));
    window.obey(Command::Save(path.clone()));
    let tab = window.texts().into_iter().map(|(text, _)| text).find(|text| text.starts_with("Filters")).unwrap();
    [&*tab, "degree > 3 and clustering < 0.5"].iter().for_each(|text| window.click(text));
    window.type_text("wealth > 4");
    window.key(Modifiers::COMMAND, Key::S);
    assert!(std::fs::read_to_string(&path).unwrap().contains("wealth > 4"));
    window.type_text("0");
    window.find("wealth > 40");
}

#[test]
fn a_new_call_out_shows_at_once() {
    let mut window = story();
    let called_out = |window: &HeadlessWindow| {
        let cover = window.app.world().resource::<CanvasPicture>().0.panes.get(1).cloned();
        cover.is_some_and(|cover| cover.texts_on_screen().iter().any(|text| text.content == "Pazzi"))
    };
    window.edit(Edit::Select(vec!["Pazzi".into()]));
    window.click("Call-outs (0)…");
    assert!(!called_out(&window));
    window.click("Point at the selected nodes");
    assert!(called_out(&window) && window.place_in_story() == (1, false));
    window.click("Remove");
    assert!(!called_out(&window));
}

#[test]
fn a_double_click_is_one_step_of_undo() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.edit(Edit::Pin("Pazzi".into(), glam::Vec2::ONE));
    let (before, frame) = (window.document().scene().clone(), window.drawn());
    let at = frame.anchors[frame.graph.row("Pazzi").unwrap()];
    let at = window.app.world().resource::<CanvasArea>().whole.min + egui::vec2(at.x, at.y);
    (0..2).for_each(|_| window.press_at(at, Modifiers::NONE));
    window.come_to_rest();
    assert!(window.document().scene().panes[0].pins.0.is_empty());
    window.obey(Command::Undo);
    assert_eq!(*window.document().scene(), before);
}
