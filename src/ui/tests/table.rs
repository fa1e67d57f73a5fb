//! The table of nodes and edges.

use super::*;

#[test]
fn the_table_is_saved_with_the_scene_and_undone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut window) = (folder.path().join("scene.ron"), HeadlessWindow::of("sample:florentine"));
    ["Table", "Edge table", "source", "source ↑"].iter().for_each(|text| window.click(text));
    let rows = |window: &HeadlessWindow| {
        window.texts().into_iter().filter(|(_, at)| at.x > 300.0 && (470.0..690.0).contains(&at.y)).collect::<Vec<_>>()
    };
    window.obey(Command::Save(path.clone()));
    let reopened = HeadlessWindow::showing(Scene::load(&path, &Default::default()).unwrap());
    assert!(reopened.shows("source ↓") && reopened.shows("35 rows"));
    assert_eq!(rows(&reopened), rows(&window));
    window.key(Modifiers::COMMAND, Key::Z);
    window.find("source ↑");

    let by_metric = r#"(version: 1, data: [(files: ["sample:florentine"])], table: (open: true, sort: "betweenness", descending: true))"#;
    let window = HeadlessWindow::showing(Scene::parse(by_metric).unwrap());
    assert!(window.find("Medici").y - window.find("betweenness ↓").y < 25.0);
}

#[test]
fn the_table_lists_what_exists_in_the_time_window() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("calls.csv");
    std::fs::write(&path, "source,target,time\nn1,n2,1\nn2,n3,2\nn3,n4,3\nn4,n5,4\n").unwrap();
    let mut window = HeadlessWindow::of(path);
    window.click("Table");
    window.find("5 rows");
    window.obey(Command::edit(0, Edit::When(Some("2..3".parse().unwrap()))));
    assert_eq!(["n1", "n2", "n3", "n4", "n5"].map(|id| window.shows(id)), [false, true, true, true, false]);
    window.find("3 of 5 nodes, 2 of 4 edges");
}

#[test]
fn a_look_at_the_table_costs_no_redo_and_survives_undo() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.obey(Command::edit(0, Edit::Seed(7)));
    window.obey(Command::Undo);
    window.click("Table");
    assert!(window.document().scene().table.open && !window.document().is_modified());
    for (command, seed) in [(Command::Redo, 7), (Command::Undo, Scene::default().seed)] {
        window.obey(command);
        assert_eq!((window.document().scene().seed, window.document().scene().table.open), (seed, true));
    }
}
