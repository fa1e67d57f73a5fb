//! Holds what `render` draws to stored pictures. docs/testing.md says how to renew and add them.

mod catalogue;
mod compare;
mod file;
mod store;

use serde_json::Value;

use crate::support::{Image, Program, in_project};
use catalogue::Snapshot;
use store::Store;

/// A folder with the graphs and scenes that the pictures show.
fn with_inputs() -> Program {
    let program = Program::new();
    program.copy_from(&in_project("tests/data/pictures/inputs"));
    program
}

fn render(program: &Program, arguments: &str) -> Image {
    program.run(&format!("render {arguments} --size 560x350 --backend cpu -o picture.png"));
    file::read(&program.path("picture.png")).unwrap()
}

fn check(snapshots: &[Snapshot]) {
    let (program, store) = (with_inputs(), Store::of_project());
    let faults = snapshots.iter().filter_map(|(name, arguments)| {
        Some(format!("{}\n  drawn by: render {arguments}", store.check(name, &render(&program, arguments)).err()?))
    });
    let faults = faults.collect::<Vec<_>>().join("\n");
    assert!(faults.is_empty(), "{faults}\nIf that is meant, run: {}", store::RENEW);
}

#[test]
fn views_look_as_they_did() {
    check(catalogue::VIEWS);
}

#[test]
fn awkward_graphs_look_as_they_did() {
    check(catalogue::AWKWARD);
}

#[test]
fn selections_look_as_they_did() {
    check(catalogue::SELECTIONS);
}

#[test]
fn styles_and_filters_look_as_they_did() {
    check(catalogue::STYLES);
}

#[test]
fn transitions_look_as_they_did() {
    check(catalogue::TRANSITIONS);
}

#[test]
fn every_view_has_a_picture() {
    let views: Vec<Value> = serde_json::from_str(&Program::new().run("views --json")).unwrap();
    let is_shown = |view: &&str| {
        let shows = |arguments: &str| arguments.split(' ').skip_while(|word| *word != "--view").nth(1) == Some(view);
        catalogue::VIEWS.iter().any(|(_, arguments)| shows(arguments))
    };
    let missing: Vec<&str> =
        views.iter().map(|view| view["name"].as_str().unwrap()).filter(|view| !is_shown(view)).collect();
    assert!(missing.is_empty(), "add {missing:?} to VIEWS in tests/program/pictures/catalogue.rs");
}

#[test]
fn every_stored_picture_belongs_to_one_snapshot() {
    let mut names: Vec<&str> = catalogue::ALL.concat().into_iter().map(|(name, _)| name).collect();
    names.sort_unstable();
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None, "two snapshots share a name");
    let stale = Store::of_project().stale(&names);
    assert!(stale.is_empty(), "no snapshot uses {stale:?}; remove them with: {}", store::RENEW);
}
