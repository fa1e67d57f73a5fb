//! Filters, computed columns, saving and recovery, stepped with no window.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::{App, With};

use super::{app_with, come_to_rest, obey, only, run_until, send, shown};
use crate::scene::{Edit, Filter, Scene, Source};
use crate::world::*;

fn document(app: &App) -> &Document {
    app.world().resource()
}

fn open(app: &mut App, path: &Path) {
    obey(app, Command::Open(Box::new(Scene::load(path, &Default::default()).unwrap()), Some(path.to_owned())));
}

/// An app that shows `folder/edges.csv` with `folder/nodes.csv`, saved as the scene whose path it gives.
fn saved_tables(folder: &Path) -> (App, PathBuf) {
    std::fs::write(folder.join("edges.csv"), "source,target\na,b\nb,c\nc,a\nc,d\n").unwrap();
    std::fs::write(folder.join("nodes.csv"), "id,age\na,1\nb,2\nc,3\nd,4\n").unwrap();
    let source = Source::of(["edges.csv", "nodes.csv"].map(|name| folder.join(name)).into(), Default::default());
    let mut app = app_with("florentine", &[]);
    obey(&mut app, Command::edit(0, Edit::Data(vec![source])));
    obey(&mut app, Command::Save(folder.join("scene.ron")));
    (app, folder.join("scene.ron"))
}

#[test]
fn filtered_nodes_and_their_edges_are_marked_hidden_until_undone() {
    let hidden = |app: &mut App| {
        let nodes = app.world_mut().query_filtered::<&Node, With<Hidden>>().iter(app.world()).count();
        (nodes, app.world_mut().query_filtered::<&Edge, With<Hidden>>().iter(app.world()).count())
    };
    let mut app = app_with("florentine", &[]);
    obey(&mut app, Command::edit(0, Edit::Filters(vec![Filter::Nodes("id != 'Medici'".into())])));
    assert_eq!(hidden(&mut app), (1, 11));
    obey(&mut app, Command::edit(0, Edit::Filters(vec![Filter::Edges("type == 'marriage'".into())])));
    assert_eq!(hidden(&mut app), (0, 15));
    obey(&mut app, Command::Undo);
    obey(&mut app, Command::Undo);
    assert_eq!(hidden(&mut app), (0, 0));
}

#[test]
fn a_computed_column_needs_no_file_moves_no_node_and_is_undone() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, _) = saved_tables(folder.path());
    std::fs::remove_file(folder.path().join("edges.csv")).unwrap();
    let (before, mut sources) = (only::<Simulation>(&mut app).positions().clone(), document(&app).scene().data.clone());
    sources[0].options.derive.push("twice=2 * age".into());
    obey(&mut app, Command::edit(0, Edit::Data(sources)));
    assert_eq!(document(&app).data().graphs[0].node_attribute("twice").unwrap().number(3), Some(8.0));
    assert_eq!(*only::<Simulation>(&mut app).positions(), before);
    obey(&mut app, Command::Undo);
    assert!(document(&app).data().graphs[0].node_attribute("twice").is_err());
}

#[test]
fn a_copy_with_the_data_opens_alone_to_the_same_picture() {
    let (folder, elsewhere) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let ((mut app, _), copy) = (saved_tables(folder.path()), elsewhere.path().join("copy.ron"));
    obey(&mut app, Command::SaveWithData(copy.clone()));
    let (before, private) = (shown(&app).anchors(), folder.path().file_name().unwrap().to_owned());
    drop(folder);
    open(&mut app, &copy);
    assert_eq!(shown(&app).anchors(), before);
    assert_eq!(document(&app).data().graphs[0].node_attribute("age").unwrap().number(3), Some(4.0));
    assert!(!std::fs::read_to_string(copy).unwrap().contains(private.to_str().unwrap()));
}

#[test]
fn changed_data_is_noticed_until_the_scene_is_saved_again() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, path) = saved_tables(folder.path());
    open(&mut app, &path);
    assert!(document(&app).data().changed_files().is_empty());
    std::fs::write(folder.path().join("nodes.csv"), "id,age\na,1\nb,2\nc,3\nd,5\n").unwrap();
    open(&mut app, &path);
    assert_eq!(document(&app).data().changed_files().len(), 2);
    obey(&mut app, Command::Save(path.clone()));
    open(&mut app, &path);
    assert!(document(&app).data().changed_files().is_empty());
}

#[test]
fn moved_data_is_followed_from_one_of_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let ((_, path), moved) = (saved_tables(folder.path()), folder.path().join("moved"));
    std::fs::create_dir(&moved).unwrap();
    ["edges.csv", "nodes.csv"]
        .iter()
        .for_each(|name| std::fs::rename(folder.path().join(name), moved.join(name)).unwrap());
    let mut app = app_with("florentine", &[]);
    open(&mut app, &path);
    assert_eq!(document(&app).name(), "florentine");
    let mut opening = app.world_mut().resource_mut::<Notices>().stranded.take().unwrap();
    opening.scene.relocate(&opening.scene.missing_file().unwrap(), &moved.join("edges.csv"));
    obey(&mut app, Command::Replace(Box::new(opening)));
    assert_eq!(document(&app).data().graphs[0].node_count(), 4);
    assert!(document(&app).data().changed_files().is_empty());
}

#[test]
fn unsaved_work_is_offered_only_once_its_run_has_ended_and_goes_when_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (root, (mut app, path)) = (folder.path().join("recovery"), saved_tables(folder.path()));
    let runs = || std::fs::read_dir(&root).into_iter().flatten().map(|run| run.unwrap().path()).collect::<Vec<_>>();
    app.insert_resource(Autosave::new(root.clone()));
    obey(&mut app, Command::edit(0, Edit::Select(vec!["c".into()])));
    run_until(&mut app, |_| runs().iter().any(|run| run.join("scene.ron").exists()));
    assert!(Autosave::new(root.clone()).found.is_empty());
    let before = shown(&app).anchors();
    drop(app);
    let stillborn = root.join("killed-in-its-first-copy");
    std::fs::create_dir(&stillborn).unwrap();
    std::fs::write(stillborn.join("origin"), "florentine\n").unwrap();

    let mut app = app_with("florentine", &[]);
    // A process that another test is starting shares the lock for an instant.
    let autosave = std::iter::repeat_with(|| Autosave::new(root.clone()))
        .take(10_000)
        .find(|found| !found.found.is_empty())
        .unwrap();
    let opening = autosave.found[0].read(Default::default()).wait().unwrap();
    app.insert_resource(autosave);
    obey(&mut app, Command::Replace(Box::new(opening)));
    assert_eq!(document(&app).scene().selection, Arc::new(["c".into()].into()));
    assert_eq!((document(&app).path(), document(&app).has_unsaved_work()), (Some(&*path), true));
    assert_eq!(shown(&app).anchors(), before);
    obey(&mut app, Command::Save(path));
    run_until(&mut app, |_| runs().is_empty());
}

fn select(id: &str) -> Command {
    Command::edit(0, Edit::Select(vec![id.into()]))
}

fn selection_in(path: &Path) -> Vec<String> {
    Scene::load(path, &Default::default()).unwrap().selection.iter().cloned().collect()
}

#[test]
fn an_edit_made_during_a_save_stays_unsaved() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, path) = saved_tables(folder.path());
    [select("a"), Command::Save(path.clone()), select("b")].into_iter().for_each(|command| send(&mut app, command));
    app.update();
    assert!(document(&app).is_saving());
    come_to_rest(&mut app);
    assert_eq!((selection_in(&path), document(&app).has_unsaved_work()), (vec!["a".into()], true));
    obey(&mut app, Command::Undo);
    assert!(!document(&app).has_unsaved_work());
}

#[test]
fn the_last_of_several_saves_wins_even_if_the_app_ends_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let ((mut app, first), second) = (saved_tables(folder.path()), folder.path().join("second.ron"));
    for (id, path) in [("a", &first), ("b", &first), ("c", &first), ("d", &second)] {
        [select(id), Command::Save(path.clone())].into_iter().for_each(|command| send(&mut app, command));
    }
    app.update();
    assert_eq!((document(&app).path(), document(&app).destination()), (Some(&*first), Some(&*second)));
    drop(app);
    assert_eq!([selection_in(&first), selection_in(&second)], [["c"], ["d"]]);
}

#[test]
fn a_save_does_not_name_the_document_that_is_opened_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let (mut app, path) = saved_tables(folder.path());
    [select("a"), Command::Save(path.clone())].into_iter().for_each(|command| send(&mut app, command));
    app.update();
    app.world_mut().resource_mut::<Document>().open(Scene::default(), Arc::default(), None);
    come_to_rest(&mut app);
    assert_eq!((selection_in(&path), document(&app).path()), (vec!["a".into()], None));
}

#[test]
fn unreadable_data_is_taken_back_without_the_edits_made_meanwhile() {
    let mut app = app_with("florentine", &[]);
    let sources = document(&app).scene().data.clone();
    send(&mut app, Command::edit(0, Edit::Data(vec![Source::new("sample:none such")])));
    send(&mut app, select("Medici"));
    run_until(&mut app, |app| !app.world().resource::<Notices>().errors.is_empty());
    assert_eq!((&document(&app).scene().data, document(&app).scene().selection.len()), (&sources, 1));
}
