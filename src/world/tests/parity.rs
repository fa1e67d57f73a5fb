//! From the same resting state, the same edit gives the same layouts in the window as in the commands.

use std::path::Path;
use std::sync::Arc;

use bevy::prelude::App;
use glam::Vec2;

use super::{app_with, come_to_rest, run_until, send, settled};
use crate::io::stream::SIMULATION;
use crate::scene::{Arrangement, Edit, Filter, Positions, Scene, SettledScene, Source, Step, Table, Towards};
use crate::view::{Brush, Camera, Theme};
use crate::world::{Command, Document, Pane, Simulation};

const NODES: usize = 9;

/// What becomes of the nodes that the first pane had.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Moved {
    None,
    One,
    Most,
}

/// A path of nodes with a few chords. Each has an `age`, and a place on a map if asked.
pub(super) fn tables(folder: &Path, nodes: usize, has_map: bool) -> Source {
    let edge = |node: usize| format!("n{},n{node},{}\n", if node % 3 == 2 { node / 3 } else { node - 1 }, 2000 + node);
    let place = |node: usize| if has_map { format!(",{},{}", node * node, node % 4 * 20) } else { String::new() };
    let rows = (0..nodes).map(|node| format!("n{node},{}{}\n", 20 + node * 7 % 10, place(node)));
    let texts = [
        format!("source,target,year\n{}", (1..nodes).map(edge).collect::<String>()),
        format!("id,age{}\n{}", if has_map { ",x,y" } else { "" }, rows.collect::<String>()),
    ];
    let files = ["edges", "nodes"].map(|name| folder.join(format!("{name}-{nodes}-{has_map}.csv")));
    files.iter().zip(texts).for_each(|(file, text)| std::fs::write(file, text).unwrap());
    Source::of(files.into(), Default::default())
}

fn set(key: &str, value: &str) -> Edit {
    Edit::Set(key.into(), value.into())
}

fn pin(id: &str) -> Edit {
    Edit::Pin(id.into(), Vec2::new(3.0, -2.0))
}

fn place(nodes: usize) -> Edit {
    let places = (0..nodes).map(|node| (format!("n{node}"), Vec2::new(node as f32, (node % 2) as f32)));
    Edit::Place(Positions(Arc::new(places.collect())))
}

/// The window and the commands, taken through the same edits.
struct Both {
    app: App,
    settled: SettledScene,
}

impl Both {
    fn open(edits: &[Edit]) -> Self {
        let mut app = app_with("florentine", edits);
        come_to_rest(&mut app);
        let mut both = Self { settled: settled(&app, None), app };
        both.assert_alike(edits);
        both
    }

    fn of_tables(folder: &Path, has_map: bool) -> Self {
        Self::open(&[Edit::Data(vec![tables(folder, NODES, has_map), tables(folder, NODES - 1, false)])])
    }

    /// Applies the edits as one command.
    fn edit(&mut self, edits: &[Edit]) -> Moved {
        let before = self.by_id(0);
        send(&mut self.app, Command::Edit { pane: 0, edits: edits.to_vec(), gesture: None });
        come_to_rest(&mut self.app);
        self.settled = settled(&self.app, Some(&self.settled));
        self.assert_alike(edits);
        let after = self.by_id(0);
        match before.0.iter().filter(|(id, at)| after.0.get(*id).is_some_and(|now| now != *at)).count() {
            0 => Moved::None,
            1 => Moved::One,
            _ => Moved::Most,
        }
    }

    fn by_id(&self, pane: usize) -> Positions {
        self.settled.to_scene().panes[pane].positions.clone()
    }

    fn window(&mut self) -> Vec<Vec<Vec2>> {
        let mut panes = self.app.world_mut().query::<(&Pane, Option<&Simulation>)>();
        let panes = panes.iter(self.app.world()).sort_by_key::<&Pane, _>(|pane| pane.index);
        panes.map(|(_, layout)| layout.map_or(Vec::new(), |layout| layout.positions().to_vec())).collect()
    }

    /// Equal to the last bit, which takes the same start and the same number of steps.
    fn assert_alike(&mut self, edits: &[Edit]) {
        let panes = 0..self.settled.loaded.scene.panes.len();
        let commands: Vec<_> = panes.map(|pane| self.settled.positions(pane).to_vec()).collect();
        assert_eq!(self.window(), commands, "after {edits:?}");
    }
}

/// For each kind of edit: what comes first, an edit of that kind, and what it moves. No kind can be left out.
macro_rules! cases {
    ($($kind:pat => $case:expr,)*) => {{
        let kind_of = |edit: &Edit| match edit { $($kind => stringify!($kind),)* };
        [$({
            let case: (Vec<Edit>, Edit, Moved) = $case;
            assert_eq!(kind_of(&case.1), stringify!($kind));
            case
        },)*]
    }};
}

fn assert_every_kind_of_edit_is_alike(has_map: bool) {
    let folder = tempfile::tempdir().unwrap();
    let (split, stream) = (Edit::Split(Towards::Right), Edit::Data(vec![Source::following(SIMULATION)]));
    let (shaped, radial) = (set("attribute", "age"), Edit::View("radial".into()));
    let column = Arrangement::Column(vec![(1.0, Arrangement::Pane(1)), (2.0, Arrangement::Pane(0))]);
    let brush = Brush { attribute: "age".into(), low: 20.0, high: 25.0 };
    let cases = cases! {
        Edit::View(_) => (vec![pin("n1"), Edit::UnpinAll, radial], Edit::View("force".into()), Moved::None),
        Edit::Set(..) => (vec![pin("n1")], shaped.clone(), Moved::Most),
        Edit::Unset(_) => (vec![shaped.clone()], Edit::Unset("attribute".into()), Moved::Most),
        Edit::Camera(_) => (vec![], Edit::Camera(Camera { zoom: 2.0, ..Camera::default() }), Moved::None),
        Edit::Pin(..) => (vec![], pin("n1"), Moved::One),
        Edit::Unpin(_) => (vec![pin("n1")], Edit::Unpin("n1".into()), Moved::None),
        Edit::UnpinAll => (vec![pin("n1")], Edit::UnpinAll, Moved::None),
        Edit::Select(_) => (vec![], Edit::Select(vec!["n1".into()]), Moved::None),
        Edit::Brushes(_) => (vec![], Edit::Brushes(vec![brush]), Moved::None),
        Edit::Link(_) => (vec![], Edit::Link(false), Moved::None),
        Edit::Graph(_) => (vec![], Edit::Graph(1), Moved::Most),
        Edit::Split(_) => (vec![shaped.clone()], split.clone(), Moved::None),
        Edit::ClosePane => (vec![split.clone(), pin("n1")], Edit::ClosePane, Moved::One),
        Edit::Arrange(_) => (vec![split.clone()], Edit::Arrange(column), Moved::None),
        Edit::Filters(_) => (vec![], Edit::Filters(vec![Filter::Nodes("age > 22".into())]), Moved::None),
        Edit::When(_) => (vec![], Edit::When(Some("..2004".parse().unwrap())), Moved::None),
        Edit::StreamAt(_) => (vec![stream.clone(), Edit::StreamAt(Some(2.0))], Edit::StreamAt(Some(40.0)), Moved::Most),
        Edit::Trace(_) => (vec![stream, Edit::StreamAt(Some(2.0))], Edit::Trace("host 5".into()), Moved::None),
        Edit::Theme(_) => (vec![], Edit::Theme(Theme::Dark), Moved::None),
        Edit::Seed(_) => (vec![pin("n1")], Edit::Seed(3), Moved::Most),
        Edit::Data(_) => (vec![], Edit::Data(vec![tables(folder.path(), NODES + 2, false)]), Moved::None),
        Edit::InPane(..) => (vec![split], Edit::InPane(1, vec![shaped.clone()]), Moved::None),
        Edit::Place(_) => (vec![], place(NODES), Moved::Most),
        Edit::Scene(_) => (vec![shaped], Edit::Scene(Box::default()), Moved::Most),
        Edit::Table(_) => (vec![], Edit::Table(Table { descending: true, ..Table::default() }), Moved::None),
        Edit::Story(..) => (vec![], Edit::Story(None, Arc::new(vec![Step::default()])), Moved::None),
        Edit::ResumeLayout => (vec![pin("n1")], Edit::ResumeLayout, Moved::Most),
    };
    for (first, edit, moved) in cases {
        let mut both = Both::of_tables(folder.path(), has_map);
        first.iter().for_each(|edit| _ = both.edit(std::slice::from_ref(edit)));
        assert_eq!(both.edit(std::slice::from_ref(&edit)), moved, "{edit:?}");
    }
}

#[test]
fn every_kind_of_edit_is_alike_on_a_layout_that_forces_made() {
    assert_every_kind_of_edit_is_alike(false);
}

#[test]
fn every_kind_of_edit_is_alike_on_stored_positions() {
    assert_every_kind_of_edit_is_alike(true);
}

#[test]
fn a_split_copies_the_pane_that_was_split() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::of_tables(folder.path(), false);
    both.edit(&[Edit::Split(Towards::Right), Edit::InPane(1, vec![set("attribute", "age")])]);
    both.edit(&[Edit::InPane(1, vec![Edit::Split(Towards::Down)]), Edit::InPane(2, vec![Edit::Split(Towards::Down)])]);
    let panes = both.window();
    assert!(panes[0] != panes[1] && panes[1] == panes[2] && panes[1] == panes[3]);
}

#[test]
fn a_pane_split_from_a_running_layout_ends_where_that_does() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::of_tables(folder.path(), false);
    send(&mut both.app, Command::edit(0, set("attribute", "age")));
    run_until(&mut both.app, |app| (0.1..1.0).contains(&super::only::<Simulation>(app).settled()));
    assert_eq!(both.edit(&[Edit::Split(Towards::Right)]), Moved::Most);
}

#[test]
fn undo_gives_a_closed_pane_its_layout_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::of_tables(folder.path(), false);
    both.edit(&[Edit::Split(Towards::Right), Edit::InPane(1, vec![place(NODES), Edit::ResumeLayout])]);
    let before = both.window();
    both.edit(&[Edit::InPane(1, vec![Edit::ClosePane])]);
    send(&mut both.app, Command::Undo);
    come_to_rest(&mut both.app);
    assert!(both.window() == before && before[0] != before[1]);
}

#[test]
fn a_shared_layout_takes_an_edit_to_either_pane() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::of_tables(folder.path(), false);
    both.edit(&[set("shared_layout", "true"), Edit::Split(Towards::Right), Edit::InPane(1, vec![Edit::Graph(1)])]);
    for (edit, moved) in [(pin("n1"), Moved::One), (Edit::ResumeLayout, Moved::Most), (place(NODES), Moved::Most)] {
        assert_eq!(both.edit(&[Edit::InPane(1, vec![edit])]), moved);
        assert_eq!(both.by_id(0), both.by_id(1));
    }
    assert_eq!(both.edit(&[Edit::InPane(1, vec![set("attribute", "degree")])]), Moved::None);
    assert_ne!(both.by_id(0), both.by_id(1));
    both.edit(&[Edit::InPane(1, vec![Edit::Unset("attribute".into())])]);
    assert_eq!(both.by_id(0), both.by_id(1));
}

#[test]
fn positions_win_over_the_forces_that_come_with_them_each_time_they_are_given() {
    let folder = tempfile::tempdir().unwrap();
    let (mut both, placing) = (Both::of_tables(folder.path(), false), place(NODES));
    both.edit(&[set("attribute", "age"), placing.clone()]);
    assert_eq!(Edit::Place(both.by_id(0)), placing);
    assert_eq!(both.edit(&[set("law", "linlog")]), Moved::Most);
    both.edit(std::slice::from_ref(&placing));
    assert_eq!(Edit::Place(both.by_id(0)), placing);
}

#[test]
fn new_nodes_find_their_places_among_those_that_stay() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::open(&[Edit::Data(vec![tables(folder.path(), NODES + 1, false)]), place(NODES)]);
    let (Edit::Place(saved), now) = (place(NODES), both.by_id(0)) else { panic!("no positions") };
    assert!(saved.0.iter().all(|(id, at)| now.0[id] == *at));
    assert!((0.3..4.0).contains(&now.0["n9"].distance(now.0["n8"])), "{now:?}");
    // With most of the nodes new, there is no picture to keep.
    assert_eq!(both.edit(&[Edit::Data(vec![tables(folder.path(), 3 * NODES, false)])]), Moved::Most);
}

#[test]
fn changed_data_brings_its_own_positions_until_the_forces_have_moved_them() {
    let folder = tempfile::tempdir().unwrap();
    let data = |nodes| [Edit::Data(vec![tables(folder.path(), nodes, true)])];
    let mut both = Both::open(&data(NODES));
    both.edit(&data(NODES + 1));
    assert_eq!(both.window(), Both::open(&data(NODES + 1)).window());
    both.edit(&[Edit::ResumeLayout]);
    assert_eq!(both.edit(&data(NODES + 2)), Moved::None);
}

#[test]
fn stored_positions_are_switched_off_and_on() {
    let folder = tempfile::tempdir().unwrap();
    let mut both = Both::of_tables(folder.path(), true);
    let stored = both.window();
    both.edit(&[set("stored_positions", "false")]);
    assert_eq!(both.window(), Both::of_tables(folder.path(), false).window());
    both.edit(&[set("stored_positions", "true")]);
    assert_eq!(both.window(), stored);
}

#[test]
fn a_computed_column_moves_nodes_only_if_the_forces_use_it() {
    let folder = tempfile::tempdir().unwrap();
    let data = |formulas: [&str; 2]| {
        let mut source = tables(folder.path(), NODES, false);
        source.options.derive = formulas.map(Into::into).into();
        Edit::Data(vec![source])
    };
    let mut both = Both::open(&[data(["used=age", "unused=age"]), set("attribute", "used")]);
    assert_eq!(both.edit(&[data(["used=age", "unused=degree"])]), Moved::None);
    assert_eq!(both.edit(&[data(["used=degree", "unused=degree"])]), Moved::Most);
}

#[test]
fn a_request_to_resume_is_kept_in_a_file_until_a_layout_has_answered_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut asked) = (folder.path().join("scene.ron"), Both::of_tables(folder.path(), true));
    asked.edit(&[Edit::ResumeLayout]);
    let unanswered = asked.app.world().resource::<Document>().scene().clone();
    for (scene, is_open) in [(Scene::clone(&unanswered), true), (asked.settled.to_scene(), false)] {
        scene.save(&path).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap().contains("resume_layout: true"), is_open);
        let loaded = Scene::load(&path, &Default::default()).unwrap();
        assert_eq!(
            Both::open(&[Edit::Data(loaded.data.clone()), Edit::Scene(Box::new(loaded))]).window(),
            asked.window()
        );
    }
}

#[test]
fn flags_that_change_the_forces_of_a_saved_layout_resume_it_in_the_window_too() {
    let folder = tempfile::tempdir().unwrap();
    let saved = Both::open(&[Edit::Data(vec![tables(folder.path(), NODES, false)]), place(NODES)]);
    let loaded = &saved.settled.loaded;
    for (flag, stays) in [(set("attribute", "age"), false), (set("color", "age"), true)] {
        let flagged = loaded.with_scene(loaded.scene.edited(0, std::slice::from_ref(&flag), &loaded.views).unwrap());
        let opened = Edit::Scene(Box::new(flagged.resumed_where_edited(&loaded.scene)));
        let mut edited = Both::open(&[Edit::Data(loaded.scene.data.clone()), place(NODES)]);
        assert_eq!(edited.edit(&[flag]) == Moved::None, stays);
        assert_eq!(Both::open(&[Edit::Data(loaded.scene.data.clone()), opened]).window(), edited.window());
    }
}
