//! Edges under the pointer and in the selection.

use bevy::prelude::{Component, With};

use super::*;
use crate::view::{Frame, Mark, Shape, Views};
use crate::world::{Edge, Entities, Hovered, Selected};

const EDGE: &str = "Medici – Salviati";

impl HeadlessWindow {
    /// The ids of the edges whose entities have a marker.
    fn edges_with<M: Component>(&mut self) -> Vec<String> {
        let world = self.app.world_mut();
        let edges: Vec<Edge> = world.query_filtered::<&Edge, With<M>>().iter(world).copied().collect();
        edges.into_iter().map(|edge| world.resource::<Entities>().edge_id(edge)).collect()
    }

    fn select(&mut self, ids: &[&str]) {
        self.obey(Command::edit(0, Edit::Select(ids.iter().map(|&id| id.into()).collect())));
    }

    fn selection(&self) -> Vec<&str> {
        self.document().scene().selection.iter().map(String::as_str).collect()
    }

    fn in_window(&self, point: glam::Vec2) -> egui::Pos2 {
        self.app.world().resource::<CanvasArea>().whole.min + egui::vec2(point.x, point.y)
    }
}

/// A few points on an edge's mark, away from its ends.
fn points_on(mark: &Mark, frame: &Frame) -> Vec<glam::Vec2> {
    let [source, target] = frame.edge_anchors(mark.row());
    let outline = match mark.shape {
        Shape::Link(link) => link.laid(mark, source, Some(target)).next().unwrap().shape.outline(),
        Shape::Path { ref points, .. } if points.len() > 3 => {
            return vec![points[points.len() / 2], points[points.len() / 3]];
        }
        ref shape => shape.outline(),
    };
    let mut sides: Vec<_> = outline.iter().zip(outline.iter().cycle().skip(1)).collect();
    sides.sort_by(|a, b| b.0.distance(*b.1).total_cmp(&a.0.distance(*a.1)));
    sides.into_iter().take(2).map(|(from, to)| from.midpoint(*to)).collect()
}

#[test]
fn in_every_view_that_draws_edges_one_is_hovered_clicked_and_undone() {
    let (mut window, mut tried, mut failed) = (HeadlessWindow::of("sample:florentine"), Vec::new(), Vec::new());
    for view in Views::default().iter().map(|view| view.name()) {
        window.obey(Command::edit(0, Edit::View(view.into())));
        let frame = window.drawn();
        if frame.edges.is_empty() {
            continue;
        }
        tried.push(view);
        // Other marks cover some of these points.
        let mut candidates =
            frame.edges.iter().flat_map(|mark| points_on(mark, &frame).into_iter().map(move |point| (mark, point)));
        let found = candidates.find_map(|(mark, point)| {
            let (id, at) = (frame.graph.edge_id(mark.row()), window.in_window(point));
            window.hover(at);
            (window.edges_with::<Hovered>() == [id.clone()]).then_some((id, at))
        });
        let Some((id, at)) = found else {
            failed.push(view);
            continue;
        };
        window.press_at(at, Modifiers::NONE);
        window.come_to_rest();
        assert_eq!(window.edges_with::<Selected>(), [id], "{view}");
        window.key(Modifiers::COMMAND, Key::Z);
        assert_eq!((window.edges_with::<Selected>().len(), &*window.document().scene().panes[0].view), (0, view));
        window.hover(egui::Pos2::ZERO);
        assert_eq!(window.edges_with::<Hovered>(), [""; 0], "{view}");
    }
    assert_eq!(failed, [""; 0], "no edge could be hovered in these of {tried:?}");
    assert!(["force", "radial", "arc", "matrix"].iter().all(|view| tried.contains(view)), "{tried:?}");
}

#[test]
fn a_matrix_cell_names_its_two_nodes_and_selects_their_edge() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.click("matrix");
    let frame = window.drawn();
    let (cell, corner) = (&frame.edges[0], window.app.world().resource::<CanvasArea>().whole.min);
    let pos = corner + egui::Vec2::from(cell.shape.bounds().unwrap().centre().to_array());
    (0..3).for_each(|_| _ = window.frame(vec![Event::PointerMoved(pos)]));
    let (source, target) = frame.graph.ends(cell.row());
    window.find(&format!("{} – {}", frame.graph.label(source), frame.graph.label(target)));
    let (button, modifiers) = (egui::PointerButton::Primary, Modifiers::NONE);
    window.frame([true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers }).into());
    window.come_to_rest();
    assert_eq!(window.selection(), [frame.graph.edge_id(cell.row())]);
    window.find("Ends (2)");
}

#[test]
fn the_inspector_shows_an_edges_ends_and_attributes_and_the_status_bar_counts_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("roads.csv");
    std::fs::write(&path, "source,target,toll\na,b,17\nb,c,22\nc,d,5\n").unwrap();
    let mut window = HeadlessWindow::of(path);
    let [first, second] = [0, 1].map(|edge| window.document().data().graphs[0].edge_id(edge));
    for (ids, texts) in [
        (vec![&*first], vec![&*first, "source", "a", "target", "b", "toll", "17", "Ends (2)", "Selected: 1 edge"]),
        (vec![&first, &second], vec!["2 edges selected", "mean 19.5", "Ends (3)", "Selected: 2 edges"]),
        (vec![&first, "d"], vec!["1 node, 1 edge selected", "edge toll", "Neighbours (3)", "Selected: 1 node, 1 edge"]),
    ] {
        window.select(&ids);
        texts.iter().for_each(|text| _ = window.find(text));
    }
    window.click("Add them to the selection");
    window.find("Selected: 4 nodes, 1 edge");
}

#[test]
fn the_edge_table_sets_and_follows_the_selection() {
    let mut window = HeadlessWindow::of("sample:florentine");
    ["Table", "Edge table"].iter().for_each(|text| window.click(text));
    let graph = window.document().data().graphs[0].clone();
    let row =
        |window: &HeadlessWindow, row: usize| egui::pos2(900.0, window.find("target").y + 20.0 * (row + 1) as f32);
    let [first, third] = [0, 2].map(|index| row(&window, index));
    for (at, modifiers, rows) in [
        (first, Modifiers::NONE, &[0][..]),
        (third, Modifiers::SHIFT, &[0, 1, 2]),
        (first, Modifiers::COMMAND, &[1, 2]),
    ] {
        // Without a pause, this would be the second of a double click.
        (0..40).for_each(|_| _ = window.frame(Vec::new()));
        window.press_at(at, modifiers);
        window.come_to_rest();
        let expected: std::collections::BTreeSet<_> = rows.iter().map(|&row| graph.edge_id(row)).collect();
        assert_eq!(*window.document().scene().selection, expected);
        assert_eq!(window.highlighted_table_rows(), rows.len());
    }
    window.select(&[&graph.edge_id(graph.edge_count() - 1)]);
    assert_eq!(window.highlighted_table_rows(), 1, "the table did not scroll to the selected edge");
    window.click("Only the selection");
    window.find("1 row");
    window.click("Node table");
    window.find("2 rows");
}

impl HeadlessWindow {
    fn highlighted_table_rows(&self) -> usize {
        let screen = self.app.world().resource::<Screen>();
        let fill = screen.context.global_style().visuals.selection.bg_fill;
        let is_row = |shape: &egui::Shape| matches!(shape, egui::Shape::Rect(band) if band.fill == fill && band.rect.width() > 500.0);
        screen.shapes.iter().filter(|entry| is_row(&entry.shape)).count()
    }
}

#[test]
fn actions_on_the_selection_tell_edges_from_nodes() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.select(&[EDGE]);
    window.key(Modifiers::NONE, Key::E);
    assert!(window.document().scene().filters.is_empty(), "an edge has no neighbourhood");
    window.key(Modifiers::NONE, Key::N);
    assert_eq!(window.selection(), ["Medici", EDGE, "Salviati"]);
    window.key(Modifiers::NONE, Key::P);
    assert_eq!(["path_from", "path_to"].map(|name| window.setting(name)), ["Medici", "Salviati"]);
    window.select(&[EDGE, "Pazzi"]);
    window.key(Modifiers::NONE, Key::E);
    assert_eq!(window.document().scene().filters, [crate::scene::Filter::Ego { node: "Pazzi".into(), distance: 1 }]);
}
