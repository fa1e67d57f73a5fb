//! Entities outlast changes of the data, and their components reach the scene and the picture.

use std::collections::BTreeMap;
use std::path::Path;

use bevy::prelude::{App, Entity};
use proptest::prelude::*;

use super::{app_with, come_to_rest, count, fault, obey, only, run_until, send, shown};
use crate::scene::{Edit, Filter, Items, Scene, Source};
use crate::view::Mark;
use crate::world::*;

/// Every node and edge entity by its id, after checking that each is where its component says.
fn by_id(app: &mut App) -> BTreeMap<String, Entity> {
    let (mut nodes, mut edges) =
        (app.world_mut().query::<(Entity, &Node)>(), app.world_mut().query::<(Entity, &Edge)>());
    let (world, mut found) = (app.world(), BTreeMap::new());
    let (entities, graph) = (world.resource::<Entities>(), &world.resource::<Document>().data().graphs[0]);
    found.extend(nodes.iter(world).map(|(entity, &node)| (entities.id(node).to_owned(), entity)));
    for (entity, &edge) in edges.iter(world) {
        let (source, target) = graph.ends(edge.row as usize);
        assert_eq!([edge.source, edge.target], [found[graph.id(source)], found[graph.id(target)]]);
        found.insert(entities.edge_id(edge), entity);
    }
    assert_eq!(found.len(), graph.node_count() + graph.edge_count());
    assert!(found.iter().all(|(id, &entity)| entities.named(id).eq([entity])));
    found
}

/// The edit that makes a new file with these edges the data.
fn data(folder: &Path, edges: &str) -> Edit {
    let path = folder.join(format!("{}.csv", std::fs::read_dir(folder).unwrap().count()));
    std::fs::write(&path, format!("source,target\n{edges}\n")).unwrap();
    Edit::Data(vec![Source::new(path)])
}

fn circle_of(folder: &Path, edges: &str) -> App {
    let mut app = app_with("florentine", &[data(folder, edges), Edit::View("circular".into())]);
    come_to_rest(&mut app);
    app
}

fn scene(app: &App) -> &Scene {
    app.world().resource::<Document>().scene()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 6, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn an_id_keeps_its_entity_through_any_change_of_the_data(
        versions in prop::collection::vec(prop::collection::vec((0..5u8, 0..5u8), 2..9), 4),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let text = |edges: &[(u8, u8)]| edges.iter().map(|(a, b)| format!("n{a},n{b}\n")).collect::<String>();
        let mut app = circle_of(folder.path(), &text(&versions[0]));
        for edges in &versions[1..] {
            let before = by_id(&mut app);
            obey(&mut app, Command::edit(0, data(folder.path(), &text(edges))));
            let after = by_id(&mut app);
            for (id, &entity) in &before {
                prop_assert_eq!(after.get(id).copied(), app.world().get_entity(entity).is_ok().then_some(entity));
            }
        }
    }
}

#[test]
fn reopening_a_changed_file_keeps_the_entities_of_what_remains() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c");
    let (before, again) = (by_id(&mut app), Box::new(scene(&app).clone()));
    std::fs::write(folder.path().join("0.csv"), "source,target\nd,c\nb,c\n").unwrap();
    obey(&mut app, Command::Open(again, None));
    let after = by_id(&mut app);
    assert_eq!(before.iter().filter(|&(id, entity)| after.get(id) == Some(entity)).count(), 3);
    assert!(app.world().get_entity(before["a"]).is_err());
}

#[test]
fn items_enter_and_leave_with_the_picture_even_in_a_gesture_and_may_turn_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c");
    let before = by_id(&mut app);
    send(&mut app, Command::Edit { pane: 0, edits: vec![data(folder.path(), "b,c\nc,d")], gesture: Some(1) });
    run_until(&mut app, |app| shown(app).time < 1.0);
    assert_eq!((count::<Entering>(&mut app), count::<Leaving>(&mut app), count::<Node>(&mut app)), (2, 2, 3));
    assert_eq!(app.world().get::<Leaving>(before["a"]).unwrap().id(), "a");
    // The clock stands still, so that reading the file takes none of the transition's time.
    app.insert_resource(bevy::time::TimeUpdateStrategy::ManualDuration(std::time::Duration::ZERO));
    send(&mut app, Command::Undo);
    run_until(&mut app, |app| app.world().get::<Entering>(before["a"]).is_some());
    assert_eq!(by_id(&mut app), before);
    app.insert_resource(bevy::time::TimeUpdateStrategy::ManualDuration(std::time::Duration::from_millis(50)));
    come_to_rest(&mut app);
    assert_eq!((count::<Entering>(&mut app), count::<Leaving>(&mut app)), (0, 0));
}

#[test]
fn markers_stay_with_their_items_when_rows_move() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c");
    let filter = Edit::Filters(vec![Filter::Nodes("id != 'a'".into())]);
    obey(
        &mut app,
        Command::Edit { pane: 0, edits: vec![Edit::Select(vec!["c".into(), "d".into()]), filter], gesture: None },
    );
    let entities = by_id(&mut app);
    app.world_mut().entity_mut(entities["b"]).insert(Hovered);
    obey(&mut app, Command::edit(0, data(folder.path(), "d,c\nc,b\nb,a")));
    let entities = by_id(&mut app);
    let has = |id: &str| {
        let entity = app.world().entity(entities[id]);
        [entity.contains::<Hidden>(), entity.contains::<Hovered>(), entity.contains::<Selected>()].map(u8::from)
    };
    assert_eq!(["a", "b", "c", "d"].map(has), [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, 1]]);
    assert_eq!(scene(&app).selection.len(), 2);
}

#[test]
fn selecting_an_entity_is_an_edit_that_shows_and_is_undone() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c\nc,d");
    let entities = by_id(&mut app);
    let edge = entities.keys().find(|id| id.starts_with("c ")).unwrap();
    for (id, named) in [("a", &[0][..]), (edge, &[0, 2, 3])] {
        app.world_mut().entity_mut(entities[id]).insert(Selected);
        come_to_rest(&mut app);
        assert!(scene(&app).selection.contains(id));
        assert_eq!(shown(&app).frozen().frame.selection.nodes, named);
    }
    app.world_mut().entity_mut(entities["a"]).remove::<Selected>();
    come_to_rest(&mut app);
    assert!(scene(&app).selection.iter().eq([edge]));
    [2, 1, 0].into_iter().for_each(|selected| {
        obey(&mut app, Command::Undo);
        assert_eq!((count::<Selected>(&mut app), scene(&app).selection.len()), (selected, selected));
    });
}

#[test]
fn pinning_an_entity_holds_it_where_it_is() {
    let mut app = app_with("florentine", &[]);
    come_to_rest(&mut app);
    let medici = by_id(&mut app)["Medici"];
    let row = app.world().get::<Node>(medici).unwrap().row as usize;
    let at = only::<Simulation>(&mut app).positions()[row];
    app.world_mut().entity_mut(medici).insert(Pinned);
    come_to_rest(&mut app);
    assert_eq!(scene(&app).panes[0].pins.0.get("Medici"), Some(&at));
    app.world_mut().entity_mut(medici).remove::<Pinned>();
    come_to_rest(&mut app);
    assert!(scene(&app).panes[0].pins.0.is_empty());
}

#[test]
fn the_picture_leaves_out_whatever_is_hidden() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c\nc,d");
    let entities = by_id(&mut app);
    let drawn = |app: &mut App| {
        come_to_rest(app);
        let frame = shown(app).frozen().frame;
        [&frame.nodes, &frame.edges]
            .map(|marks| marks.iter().map(Mark::row).collect::<std::collections::BTreeSet<_>>().len())
    };
    app.world_mut().entity_mut(entities["b"]).insert(Hidden);
    assert_eq!(drawn(&mut app), [3, 1]);
    assert_eq!(app.world().resource::<FilterMasks>().of(0).unwrap().hidden_count(Items::Edges), 2);
    app.world_mut().entity_mut(entities["b"]).remove::<Hidden>();
    assert_eq!(drawn(&mut app), [4, 3]);
}

#[test]
fn a_faulty_filter_hides_what_the_last_good_one_did() {
    let filter = |text: &str| Command::edit(0, Edit::Filters(vec![Filter::Nodes(text.into())]));
    let mut app = app_with("florentine", &[Edit::View("circular".into())]);
    obey(&mut app, filter("id != 'Medici'"));
    obey(&mut app, filter("id != Medici"));
    assert!(fault(&app).unwrap().contains("`Medici`"));
    assert_eq!((count::<Hidden>(&mut app), shown(&app).frozen().frame.nodes.len()), (12, 15));
    obey(&mut app, Command::Undo);
    assert!(fault(&app).is_none());
}

#[test]
fn hovering_finds_the_marks_and_leaves_the_canvas_alone() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = circle_of(folder.path(), "a,b\nb,c");
    let drawn_at = |app: &App| app.world().get_resource_change_ticks::<CanvasPicture>().unwrap().changed;
    let (picture, before) = (shown(&app), drawn_at(&app));
    let whole = picture.marks_on_screen();
    for (id, entity) in by_id(&mut app) {
        app.world_mut().entity_mut(entity).insert(Hovered);
        app.update();
        let (marks, row) = match whole.graph.row(&id) {
            Some(row) => (&whole.nodes, row),
            None => (&whole.edges, whole.graph.edge_row(&id).unwrap()),
        };
        let outlines =
            |marks: &mut dyn Iterator<Item = &Mark>| marks.map(|mark| mark.shape.bounds()).collect::<Vec<_>>();
        let expected = outlines(&mut marks.iter().filter(|mark| mark.row() == row));
        assert!(!expected.is_empty());
        assert_eq!(outlines(&mut only::<HoveredMarks>(&mut app).on_screen(&picture).iter()), expected);
        app.world_mut().entity_mut(entity).remove::<Hovered>();
    }
    app.update();
    assert!(only::<HoveredMarks>(&mut app).on_screen(&picture).is_empty() && drawn_at(&app) == before);
}

#[test]
fn the_entities_of_a_large_graph_follow_a_filter_over_several_frames() {
    let mut app = app_with(
        "scale-free-45000",
        &[Edit::View("scatter".into()), Edit::Set("axes".into(), "degree,pagerank".into())],
    );
    let filter = |least: usize| Command::edit(0, Edit::Filters(vec![Filter::Nodes(format!("degree > {least}"))]));
    come_to_rest(&mut app);
    for least in [9, 3, 5] {
        send(&mut app, filter(least));
        app.update();
    }
    come_to_rest(&mut app);
    let graph = app.world().resource::<Document>().data().graphs[0].clone();
    let is_hidden = |node: usize| graph.adjacency().of(node).len() <= 5;
    let nodes = (0..graph.node_count()).filter(|&node| is_hidden(node)).count();
    let edges = graph.all_ends().filter(|&(source, target)| is_hidden(source) || is_hidden(target)).count();
    assert!(graph.node_count() + graph.edge_count() > 150_000);
    assert_eq!((count::<Hidden>(&mut app), shown(&app).frozen().frame.nodes.len()), (nodes + edges, 45_000 - nodes));
    obey(&mut app, Command::edit(0, Edit::Filters(Vec::new())));
    assert_eq!((count::<Hidden>(&mut app), shown(&app).frozen().frame.nodes.len()), (0, 45_000));
}
