//! Dropping tables on the window, and choosing how they are read.

use serde_json::json;

use super::*;

#[test]
fn tables_that_are_dropped_together_are_previewed_as_one_graph() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["edges.csv", "nodes.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "source,target\na,b\nb,c\n").unwrap();
    std::fs::write(&nodes, "id,age\na,1\nb,2\nc,3\nd,4\n").unwrap();
    let mut window = HeadlessWindow::of("sample:florentine");
    window.drop_files(&[&edges, &nodes]);
    window.find("4 nodes");
    window.key(Modifiers::NONE, Key::Enter);
    window.find("4 nodes, 2 edges");
}

#[test]
fn edges_can_be_added_to_a_previewed_table_of_nodes() {
    let folder = tempfile::tempdir().unwrap();
    let [nodes, edges] = ["nodes.csv", "edges.csv"].map(|name| folder.path().join(name));
    std::fs::write(&nodes, "id,age\na,20\nb,30\nc,40\n").unwrap();
    std::fs::write(&edges, "source,target\na,b\n").unwrap();
    let mut window = HeadlessWindow::of("sample:florentine");
    window.app.world_mut().write_message(FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: nodes });
    window.come_to_rest();
    window.click("Add an edge table…");
    window.type_text(&edges.to_string_lossy());
    ["Add", "Import"].iter().for_each(|text| window.click(text));
    let graph = &window.document().data().graphs[0];
    assert_eq!((graph.node_count(), graph.edge_count(), graph.node_table().get("age").is_some()), (3, 1, true));
}

const PAPERS: &str = "Title,Team,Year,Cited\nOn roots,Ash; Birch; Cedar,2019,4\nOn bark,Birch; Ash,2020,1\nOn leaves,Cedar; Elm,2021,2\n";

/// The window with a table in its preview.
fn previewing(table: &str) -> (tempfile::TempDir, HeadlessWindow) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), table).unwrap();
    let window = HeadlessWindow::opening(&folder.path().join("t.csv"));
    (folder, window)
}

impl HeadlessWindow {
    #[track_caller]
    fn mark(&mut self, heading: &str, role: &str) {
        // The first is the heading; a card or a cell may say the same.
        let at = self.texts().into_iter().find(|(text, _)| text == heading).unwrap().1;
        self.press_at(at, Modifiers::NONE);
        self.come_to_rest();
        self.click(role);
    }

    fn reading(&self) -> serde_json::Value {
        serde_json::to_value(&self.document().scene().data[0].options).unwrap()
    }
}

#[test]
fn cards_count_each_reading_and_nothing_names_a_flag() {
    let (_folder, mut window) = previewing(PAPERS);
    assert!(
        window.shows("3 nodes · no edges") && window.shows("4 nodes · 4 edges") && window.shows("7 nodes · 7 edges")
    );
    assert!(window.mentions("several names in a cell") && !window.shows("Encoding"));
    for tab in ["Guesses and repairs", "More options", "Likely readings", "t.csv"] {
        window.click(tab);
        assert!(!window.mentions("--"), "{tab}");
    }
    window.click("Links among the names in “Team”");
    assert!(window.shows("Linked names"));
    window.click("Import");
    assert!(window.shows("4 nodes, 4 edges"));
    assert_eq!(window.reading(), json!({"link_within": ["Team"]}));
}

#[test]
fn headings_are_marked_one_end_after_the_other() {
    let (_folder, mut window) = previewing(PAPERS);
    window.mark("Title", "Source");
    window.key(Modifiers::NONE, Key::Enter);
    assert!(window.mentions("Now mark the column where the edges end"));
    window.mark("Team", "Target");
    assert!(window.shows("6 nodes · 3 edges"));
    window.mark("Team", "Several names in a cell");
    window.mark("Cited", "Weight");
    window.mark("Year", "Attribute");
    window.mark("Team", "Source");
    window.click("Import");
    let expected =
        json!({"source": "Team", "target": "Title", "weight": "Cited", "time": ["none"], "split_cells": ["Team"]});
    assert_eq!(window.reading(), expected);
    let graph = &window.document().data().graphs[0];
    assert_eq!(
        (graph.edge_count(), graph.edge_attribute("weight").unwrap().number(0), graph.time_range()),
        (7, Some(4.0), None)
    );
}

#[test]
fn a_mark_that_cannot_be_is_explained_and_taken_back() {
    let (_folder, mut window) = previewing("source,target,kind,n\na,b,kin,1\nb,c,work,2\n");
    window.mark("kind", "Weight");
    assert!(window.mentions("are not all numbers"));
    window.mark("n", "Weight");
    window.click("Import");
    assert_eq!(window.reading(), json!({"weight": "n"}));
}

#[test]
fn a_warning_brings_out_its_control() {
    let (_folder, mut window) = previewing("source,target\nAsh,Birch\nbirch,Cedar\n");
    window.click("Ignore case and spaces");
    assert!(window.shows("3 nodes · 2 edges") && window.shows("Merge ids") && !window.mentions("kept apart"));
}

#[test]
fn each_of_two_tables_keeps_its_marks() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["calls.csv", "people.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "By,Via,Dest\na,b,c\nb,c,a\na,c,d\n").unwrap();
    std::fs::write(&nodes, "code,nick\na,Al\nb,Bo\nc,Cy\nd,Di\n").unwrap();
    let mut window = HeadlessWindow::of("sample:florentine");
    window.drop_files(&[&edges, &nodes]);
    window.mark("By", "Source");
    window.mark("Dest", "Target");
    window.click("people.csv");
    window.mark("nick", "Label");
    window.click("Import");
    let graph = &window.document().data().graphs[0];
    assert_eq!((graph.node_count(), graph.ends(2), graph.label(3).as_str()), (4, (0, 3), "Di"));
}

#[test]
fn an_open_table_without_edges_is_read_another_way_in_one_edit() {
    let (folder, mut window) = previewing(PAPERS);
    window.click("Import");
    assert!(!window.mentions("could make a network") && window.reading() == json!({"shape": "nodes"}));

    let mut window = HeadlessWindow::of(folder.path().join("t.csv"));
    window.click("Choose a reading…");
    window.mark("Team", "Linked names");
    window.click("Apply");
    assert!(window.shows("4 nodes, 4 edges") && !window.mentions("could make a network"));
    window.obey(Command::Undo);
    window.click("Not now");
    assert!(window.reading() == json!({}) && !window.mentions("could make a network"));
}

#[test]
fn reloaded_rows_are_read_as_the_earlier_ones_were() {
    let (folder, mut window) = previewing("id,p,q\n1,a,b\n2,b,c\n");
    window.click("Import");
    std::fs::write(folder.path().join("t.csv"), "id,p,q\n1,a,a\n2,b,b\n3,c,d\n4,d,c\n5,e,e\n6,f,f\n").unwrap();
    window.obey(Command::ReloadData);
    assert!(window.shows("6 nodes, 6 edges"));
    window.obey(Command::Undo);
    assert!(window.shows("3 nodes, 2 edges"));
}

#[test]
fn a_scene_whose_table_lost_a_column_of_ends_opens_with_what_is_left() {
    let (folder, mut window) = previewing("who,f1,f2,f3\na,b,c,d\nb,c,d,a\nc,d,a,b\nd,a,b,c\n");
    window.click("Import");
    window.obey(Command::Save(folder.path().join("guessed.ron")));
    let asked = r#"(version: 1, data: [(files: ["t.csv"], options: (source: "who", target: "f1,f2,f3"))])"#;
    std::fs::write(folder.path().join("asked.ron"), asked).unwrap();
    std::fs::write(folder.path().join("t.csv"), "who,f1,f2\na,b,c\nb,c,d\nc,d,a\nd,a,b\n").unwrap();
    for name in ["guessed.ron", "asked.ron"] {
        assert!(HeadlessWindow::opening(&folder.path().join(name)).shows("4 nodes, 8 edges"), "{name}");
    }
}
