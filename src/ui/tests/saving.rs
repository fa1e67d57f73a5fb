//! Saving, and leaving a document that has unsaved work.

use super::*;

/// A sample that was saved at `path`, and then edited.
fn edited(path: &Path) -> HeadlessWindow {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.obey(Command::Save(path.to_owned()));
    window.obey(Command::edit(0, Edit::Select(vec!["Medici".into()])));
    window
}

fn is_saved_in(path: &Path) -> bool {
    std::fs::read_to_string(path).unwrap().contains("selection")
}

#[test]
fn closing_asks_about_unsaved_work_and_exits_only_once_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work/scene.ron");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    let mut window = edited(&path);
    window.ask_to_close(true);
    assert!(!window.exits());
    window.click("Cancel");
    assert!(!window.shows("Don't save"));

    std::fs::remove_dir_all(path.parent().unwrap()).unwrap();
    window.ask_to_close(true);
    window.come_to_rest();
    window.press("Save");
    assert!(!window.exits() && window.shows("Don't save"), "a failed save must bring the question back");
    assert_eq!(window.app.world().resource::<Notices>().errors.len(), 1);

    std::fs::create_dir(path.parent().unwrap()).unwrap();
    window.press("Save");
    assert!(window.exits() && is_saved_in(&path));
}

#[test]
fn closing_during_a_save_waits_for_it_and_asks_about_later_edits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let mut window = edited(&path);
    window
        .app
        .world_mut()
        .write_message_batch([Command::Save(path.clone()), Command::edit(0, Edit::Select(Vec::new()))]);
    window.ask_to_close(true);
    assert!(!window.exits() && is_saved_in(&path));
    window.press("Don't save");
    assert!(window.exits() && is_saved_in(&path));
}

#[test]
fn closing_the_speakers_notes_does_not_quit() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.ask_to_close(false);
    assert!(!window.exits());
    window.ask_to_close(true);
    assert!(window.exits());
}

#[test]
fn saving_on_the_way_to_the_same_file_does_not_bring_its_old_scene_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let mut window = edited(&path);
    window.drop_files(&[&path]);
    window.click("Save");
    assert!(is_saved_in(&path) && window.document().scene().selection.contains("Medici"));
}

#[test]
fn the_prompt_names_the_file_that_a_save_would_write() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("work.ron"), "").unwrap();
    std::fs::write(folder.path().join("edges.csv"), "a,b\n").unwrap();
    let mut window = HeadlessWindow::of("sample:florentine");
    window.key(Modifiers::COMMAND, Key::S);
    for (typed, said) in [("edges.csv", "as edges.csv.ron"), ("work", "work.ron exists and will be replaced.")] {
        window.key(Modifiers::COMMAND, Key::A);
        window.type_text(&folder.path().join(typed).to_string_lossy());
        window.find(said);
    }
    window.click("Replace");
    assert_eq!(window.document().path(), Some(&*folder.path().join("work.ron")));
}
