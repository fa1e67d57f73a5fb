//! Dropping tables on the window.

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
