//! Exporting the data, and keeping every export off the files that are open.

use super::*;
use crate::graph::{Column, Graph};
use crate::io::{self, ReadOptions};
use crate::scene::Filter;
use crate::ui::files::PathPrompt;
use crate::view::Color;

const CALLS: &str = "source,target,weight\na,b,1\nb,c,5\nc,a,2\nc,d,1\n";

fn calls() -> (tempfile::TempDir, HeadlessWindow) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("calls.csv"), CALLS).unwrap();
    let scene = Scene { data: vec![Source::new(folder.path().join("calls.csv"))], ..Scene::default() };
    (folder, HeadlessWindow::showing(scene))
}

fn read(path: &Path) -> Graph {
    io::read(&[path.to_owned()], &ReadOptions::default(), &Default::default()).unwrap().graph
}

impl HeadlessWindow {
    fn type_path(&mut self, path: &Path) {
        self.key(Modifiers::COMMAND, Key::A);
        self.type_text(&path.to_string_lossy());
    }
}

#[test]
fn no_export_replaces_the_data_or_the_scene() {
    let (folder, mut window) = calls();
    window.obey(Command::Save(folder.path().join("work.ron")));
    for action in ["export a figure", "record a video", "export graph", "export node table", "export edge table"] {
        window.ask_the_palette(action);
        window.click("Choose a file…");
        for name in ["calls.csv", "work.ron"] {
            window.type_path(&folder.path().join(".").join(name));
            window.find(&format!("{name} belongs to this scene; choose another name."));
            window.key(Modifiers::NONE, Key::Enter);
            assert!(window.app.world().contains_resource::<PathPrompt>(), "{action}");
        }
        window.click("Cancel");
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("calls.csv")).unwrap(), CALLS);
}

#[test]
fn an_export_holds_all_or_what_is_shown_and_goes_beside_the_data() {
    let (folder, mut window) = calls();
    window.obey(Command::edit(0, Edit::Filters(vec![Filter::Nodes("degree > 1".into())])));
    for (action, choice, name, counts) in [
        ("export graph", "Shown: 3 nodes, 3 edges", "calls-export.gexf", (3, 3)),
        ("export graph", "All: 4 nodes, 4 edges", "calls-export.gexf", (4, 4)),
        ("export node table", "Shown: 3 nodes", "calls-nodes.csv", (3, 0)),
        ("export edge table", "Shown: 3 edges", "calls-edges.csv", (3, 3)),
    ] {
        window.ask_the_palette(action);
        window.click(choice);
        window.click("Choose a file…");
        window.key(Modifiers::NONE, Key::Enter);
        let graph = read(&folder.path().join(name));
        assert_eq!((graph.node_count(), graph.edge_count()), counts, "{choice}");
    }
}

#[test]
fn an_export_leaves_out_what_another_system_has_hidden() {
    let (_folder, mut window) = calls();
    let world = window.app.world_mut();
    let edge = world.query_filtered::<Entity, bevy::prelude::With<crate::world::Edge>>().iter(world).next().unwrap();
    world.entity_mut(edge).insert(crate::world::Hidden);
    window.come_to_rest();
    window.ask_the_palette("export graph");
    window.find("Shown: 4 nodes, 3 edges");
}

#[test]
fn an_exported_graph_has_the_places_colours_and_sizes_on_show_whatever_is_selected() {
    let (folder, mut window) = calls();
    window.obey(Command::edit(0, Edit::Set("color".into(), crate::view::Value::Text("degree".into()))));
    let frame = window.drawn();
    window.obey(Command::edit(0, Edit::Select(vec!["d".into()])));
    window.ask_the_palette("export graph");
    window.click("Choose a file…");
    window.key(Modifiers::NONE, Key::Enter);
    let graph = read(&folder.path().join("calls-export.gexf"));
    let number = |name, row| graph.node_attribute(name).unwrap().number(row).unwrap() as f32;
    let color = |column: crate::Result<std::sync::Arc<Column>>, row| Color::parse(&column.unwrap().text(row)?);
    assert_eq!((frame.nodes.len(), frame.edges.len()), (4, 4));
    for mark in &frame.nodes {
        let (row, crate::view::Shape::Bar { from, radius, .. }) = (mark.row(), &mark.shape) else { panic!() };
        assert_eq!(color(graph.node_attribute("color"), row), Some(mark.paint.fill));
        assert!((number("size", row) - radius).abs() < 0.01);
        assert!(from.distance([number("x", row), number("y", row)].into()) < 0.01);
    }
    for mark in &frame.edges {
        let crate::view::Shape::Link(link) = mark.shape else { panic!() };
        let width = graph.edge_attribute("thickness").unwrap().number(mark.row()).unwrap() as f32;
        assert!((width - 2.0 * link.radius).abs() < 0.01);
        let middle = mark.paint.fill.mix(mark.paint.fill_end, 0.5);
        assert_eq!(color(graph.edge_attribute("color"), mark.row()), Some(middle));
    }
}

#[test]
fn a_tree_is_exported_for_cytoscape_networkx_and_phylogenies() {
    let (folder, mut window) = calls();
    std::fs::write(folder.path().join("calls.csv"), "source,target\na,b\nb,c\nb,d\n").unwrap();
    window.obey(Command::ReloadData);
    for (format, ending) in [("CX2", "cx2"), ("networkx", "nx.json"), ("Newick", "nwk")] {
        window.ask_the_palette("export graph");
        [format, "Choose a file…"].iter().for_each(|text| window.click(text));
        window.key(Modifiers::NONE, Key::Enter);
        let graph = read(&folder.path().join(format!("calls-export.{ending}")));
        assert_eq!((graph.node_count(), graph.edge_count()), (4, 3), "{format}");
    }
}
