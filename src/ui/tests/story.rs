//! Presenting a story.

use super::*;
use crate::world::StoryTween;

#[test]
fn a_story_is_presented_forward_and_back_from_steps_prepared_in_the_background() {
    let story = r#"(version: 1, data: [(files: ["sample:florentine"])], steps: [
        (seconds: 0.05), (seconds: 0.05, edits: [View("radial")]), (seconds: 0.05, edits: [View("scatter")])])"#;
    let mut window = HeadlessWindow::showing(Scene::parse(story).unwrap());
    window.key(Modifiers::NONE, Key::F5);
    for (key, view) in [
        (Key::Space, "radial"),
        (Key::Space, "scatter"),
        (Key::ArrowLeft, "radial"),
        (Key::ArrowLeft, "force"),
        (Key::End, "scatter"),
    ] {
        window.key(Modifiers::NONE, key);
        assert_eq!(
            (&*window.document().scene().panes[0].view, window.app.world().contains_resource::<StoryTween>()),
            (view, true)
        );
    }
    assert!(!window.document().has_unsaved_work());
}
