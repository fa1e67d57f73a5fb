//! Data that changes under a scene: reloading it, and mending what then no longer applies.

use std::path::PathBuf;

use super::*;
use crate::world::Simulation;

const EDGES: &str = "source,target\nAda,Grace\nGrace,Edsger\nEdsger,Ada\nEdsger,Barbara\n";

fn scene_in(folder: &Path, rest: &str) -> PathBuf {
    let data = r#"data: [(files: ["edges.csv"], options: (derive: ["twice=2 * degree"]))]"#;
    std::fs::write(folder.join("edges.csv"), EDGES).unwrap();
    std::fs::write(folder.join("scene.ron"), format!("(version: 1, {data}, {rest})")).unwrap();
    folder.join("scene.ron")
}

fn position(window: &mut HeadlessWindow, id: &str) -> Option<glam::Vec2> {
    let world = window.app.world_mut();
    let layout = world.query::<&Simulation>().single(world).unwrap();
    Some(layout.positions()[layout.graph.row(id)?])
}

#[test]
fn changed_data_is_offered_reloaded_in_place_and_undone() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = HeadlessWindow::opening(&scene_in(folder.path(), "")).in_fast_time();
    let places = |window: &mut HeadlessWindow| ["Ada", "Barbara", "Alan"].map(|id| position(window, id));
    let before = places(&mut window);
    window.key(Modifiers::COMMAND, Key::R);
    assert!(window.shows("The data is as it was") && !window.document().is_modified());

    std::fs::write(folder.path().join("edges.csv"), EDGES.replace("Barbara", "Alan")).unwrap();
    window.wait_for("edges.csv has changed on disk.");
    window.click("Reload data");
    let after = places(&mut window);
    assert!(after[0] == before[0] && after[1].is_none() && after[2].is_some() && !window.mentions("on disk"));
    window.obey(Command::Undo);
    assert_eq!((places(&mut window), window.document().is_modified()), (before, false));
    window.click("Not now");
    assert!(!window.mentions("on disk"));
    window.obey(Command::Redo);
    assert_eq!(places(&mut window), after);

    // A file that cannot be read changes nothing.
    std::fs::remove_file(folder.path().join("edges.csv")).unwrap();
    window.key(Modifiers::COMMAND, Key::R);
    assert!(window.shows("Dismiss") && places(&mut window) == after && window.document().can_step() == (true, false));
}

#[test]
fn a_scene_opens_on_what_applies_follows_other_edits_and_keeps_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let rest =
        r#"filters: [Nodes("twize > 0"), Core(2)], panes: [(settings: {"attribute": "twize", "size": "twize"})]"#;
    let path = scene_in(folder.path(), rest);
    let mut window = HeadlessWindow::opening(&path).in_fast_time();
    assert!(window.shows("3 things do not apply") && window.drawn().nodes.len() == 3);
    let before = window.drawn();
    window.edit(Edit::Set("color".into(), "twice".into()));
    assert_ne!(window.drawn().nodes, before.nodes);
    window.click("Later");
    assert!(!window.shows("Use twice"));
    window.key(Modifiers::COMMAND, Key::S);
    assert_eq!(std::fs::read_to_string(&path).unwrap().matches("twize").count(), 3);
    ["3 things do not apply", "Use twice"].iter().for_each(|text| window.click(text));
    assert!(!window.mentions("not apply") && window.setting("size") == "twice");
    window.obey(Command::Undo);
    assert!(window.shows("3 things do not apply"));
}

#[test]
fn a_story_is_edited_presented_and_mended_after_its_data_has_lost_a_node_and_a_column() {
    let folder = tempfile::tempdir().unwrap();
    let steps = r#"steps: [(title: "A", callouts: [(node: "Grace")]), (title: "B", edits: [Set("size", "twice")]), (title: "C")]"#;
    let path = scene_in(folder.path(), steps);
    let mut window = HeadlessWindow::opening(&path).in_fast_time();
    let mut sources = window.document().scene().data.clone();
    sources[0].options.derive.clear();
    window.edit(Edit::Data(sources));
    window.key(Modifiers::COMMAND, Key::S);
    std::fs::write(folder.path().join("edges.csv"), EDGES.replace("Grace", "Grace H")).unwrap();

    let mut window = HeadlessWindow::opening(&path).in_fast_time();
    window.click("Continue");
    assert!(window.mentions("Step 1: call-out: unknown node `Grace`") && window.mentions("Steps 2–3: setting `size`"));
    window.key(Modifiers::NONE, Key::F5);
    window.key(Modifiers::NONE, Key::End);
    assert!(!window.mentions("not apply") && window.document().scene().at_step == Some(2));
    window.key(Modifiers::NONE, Key::Escape);

    let record = |window: &HeadlessWindow| {
        let story = window.app.world().resource::<crate::ui::story::StoryState>();
        story.settled().unwrap().check(None).map_err(|error| error.to_string())
    };
    assert!(record(&window).unwrap_err().starts_with("2 things"));
    ["Use Grace H", "Remove"].iter().for_each(|text| window.click(text));
    assert_eq!((record(&window), window.place_in_story()), (Ok(()), (3, true)));
    assert!(!window.mentions("not apply") && window.document().scene().steps[0].callouts[0].node == "Grace H");
}
