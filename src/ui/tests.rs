//! The panels, clicked and typed into with no window.

use std::path::Path;

use bevy::prelude::{AppExit, Entity};
use bevy::window::{FileDragAndDrop, PrimaryWindow, WindowCloseRequested};
use bevy_egui::egui::{self, Event, Key, Modifiers};

use super::rig::{Rig, Screen};
use super::workbench::Session;
use crate::scene::{Edit, Filter, Scene, Source};
use crate::world::{Command, Document, Notices, StoryTween};

impl Rig {
    fn showing(scene: Scene) -> Self {
        let mut rig = Self::new(Document::default());
        rig.0.world_mut().resource_mut::<Session>().owns_window = true;
        rig.obey(Command::Open(Box::new(scene), None));
        rig
    }

    fn of(file: impl AsRef<Path>) -> Self {
        Self::showing(Scene { data: vec![Source::new(file.as_ref())], ..Scene::default() })
    }

    fn document(&self) -> &Document {
        self.0.world().resource()
    }

    /// The frame of the only pane.
    fn drawn(&mut self) -> std::sync::Arc<crate::view::Frame> {
        let world = self.0.world_mut();
        world.query::<&crate::world::Tween>().single(world).unwrap().transition.target.frame.clone()
    }

    fn obey(&mut self, command: Command) {
        self.0.world_mut().write_message(command);
        self.come_to_rest();
    }

    /// Each text on show with its place, the topmost last.
    fn texts(&self) -> Vec<(String, egui::Pos2)> {
        let (screen, mut texts) = (self.0.world().resource::<Screen>(), Vec::new());
        screen.shapes.iter().for_each(|entry| super::probe::gather_text(&entry.shape, entry.clip_rect, &mut texts));
        let read = |mut text: serde_json::Value| {
            let at: [f32; 2] = serde_json::from_value(text["at"].take()).unwrap();
            (text["text"].as_str().unwrap().to_owned(), at.into())
        };
        texts.into_iter().map(read).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|(shown, _)| shown == text)
    }

    #[track_caller]
    fn find(&self, text: &str) -> egui::Pos2 {
        let texts = self.texts();
        texts.iter().rev().find(|(shown, _)| shown == text).unwrap_or_else(|| panic!("no {text} in {texts:?}")).1
    }

    /// Clicks, and runs only the frame that sees the click.
    #[track_caller]
    fn press(&mut self, text: &str) {
        let (pos, button, modifiers) = (self.find(text), egui::PointerButton::Primary, Modifiers::NONE);
        self.frame(vec![Event::PointerMoved(pos)]);
        self.frame([true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers }).into());
    }

    #[track_caller]
    fn click(&mut self, text: &str) {
        self.press(text);
        self.come_to_rest();
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([true, false].map(event).into());
        self.come_to_rest();
    }

    fn ask_to_close(&mut self, is_primary: bool) {
        let mut window = self.0.world_mut().spawn_empty();
        let window = if is_primary { window.insert(PrimaryWindow).id() } else { window.id() };
        self.0.world_mut().write_message(WindowCloseRequested { window });
    }

    /// Whether the app exits before it comes to rest.
    fn exits(&mut self) -> bool {
        crate::world::tests::run_until(&mut self.0, |app| {
            app.should_exit().is_some() || !app.world().resource::<crate::world::Activity>().working
        });
        let exits = self.0.should_exit() == Some(AppExit::Success);
        self.come_to_rest();
        exits
    }

    fn drop_files(&mut self, paths: &[&Path]) {
        for path in paths {
            let drop = FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: path.into() };
            self.0.world_mut().write_message(drop);
        }
        self.come_to_rest();
    }
}

/// A sample that was saved at `path`, and then edited.
fn edited(path: &Path) -> Rig {
    let mut rig = Rig::of("sample:florentine");
    rig.obey(Command::Save(path.to_owned()));
    rig.obey(Command::edit(0, Edit::Select(vec!["Medici".into()])));
    rig
}

fn is_saved_in(path: &Path) -> bool {
    std::fs::read_to_string(path).unwrap().contains("selection")
}

#[test]
fn closing_asks_about_unsaved_work_and_exits_only_once_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work/scene.ron");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    let mut rig = edited(&path);
    rig.ask_to_close(true);
    assert!(!rig.exits());
    rig.click("Cancel");
    assert!(!rig.shows("Don't save"));

    std::fs::remove_dir_all(path.parent().unwrap()).unwrap();
    rig.ask_to_close(true);
    rig.come_to_rest();
    rig.press("Save");
    assert!(!rig.exits() && rig.shows("Don't save"), "a failed save must bring the question back");
    assert_eq!(rig.0.world().resource::<Notices>().errors.len(), 1);

    std::fs::create_dir(path.parent().unwrap()).unwrap();
    rig.press("Save");
    assert!(rig.exits() && is_saved_in(&path));
}

#[test]
fn closing_during_a_save_waits_for_it_and_asks_about_later_edits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let mut rig = edited(&path);
    rig.0.world_mut().write_message_batch([Command::Save(path.clone()), Command::edit(0, Edit::Select(Vec::new()))]);
    rig.ask_to_close(true);
    assert!(!rig.exits() && is_saved_in(&path));
    rig.press("Don't save");
    assert!(rig.exits() && is_saved_in(&path));
}

#[test]
fn closing_the_speakers_notes_does_not_quit() {
    let mut rig = Rig::of("sample:florentine");
    rig.ask_to_close(false);
    assert!(!rig.exits());
    rig.ask_to_close(true);
    assert!(rig.exits());
}

#[test]
fn tables_that_are_dropped_together_are_previewed_as_one_graph() {
    let folder = tempfile::tempdir().unwrap();
    let [edges, nodes] = ["edges.csv", "nodes.csv"].map(|name| folder.path().join(name));
    std::fs::write(&edges, "source,target\na,b\nb,c\n").unwrap();
    std::fs::write(&nodes, "id,age\na,1\nb,2\nc,3\nd,4\n").unwrap();
    let mut rig = Rig::of("sample:florentine");
    rig.drop_files(&[&edges, &nodes]);
    rig.find("4 nodes");
    rig.key(Modifiers::NONE, Key::Enter);
    rig.find("4 nodes, 2 edges");
}

#[test]
fn saving_on_the_way_to_the_same_file_does_not_bring_its_old_scene_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    let mut rig = edited(&path);
    rig.drop_files(&[&path]);
    rig.click("Save");
    assert!(is_saved_in(&path) && rig.document().scene().selection.contains("Medici"));
}

#[test]
fn the_table_is_saved_with_the_scene_and_undone() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut rig) = (folder.path().join("scene.ron"), Rig::of("sample:florentine"));
    ["Table", "Edge table", "source", "source ↑"].iter().for_each(|text| rig.click(text));
    let rows = |rig: &Rig| {
        rig.texts().into_iter().filter(|(_, at)| at.x > 300.0 && (470.0..690.0).contains(&at.y)).collect::<Vec<_>>()
    };
    rig.obey(Command::Save(path.clone()));
    let reopened = Rig::showing(Scene::load(&path, &Default::default()).unwrap());
    assert!(reopened.shows("source ↓") && reopened.shows("35 rows"));
    assert_eq!(rows(&reopened), rows(&rig));
    rig.key(Modifiers::COMMAND, Key::Z);
    rig.find("source ↑");

    let by_metric = r#"(version: 1, data: [(files: ["sample:florentine"])], table: (open: true, sort: "betweenness", descending: true))"#;
    let rig = Rig::showing(Scene::parse(by_metric).unwrap());
    assert!(rig.find("Medici").y - rig.find("betweenness ↓").y < 25.0);
}

#[test]
fn the_table_lists_what_exists_in_the_time_window() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("calls.csv");
    std::fs::write(&path, "source,target,time\nn1,n2,1\nn2,n3,2\nn3,n4,3\nn4,n5,4\n").unwrap();
    let mut rig = Rig::of(path);
    rig.click("Table");
    rig.find("5 rows");
    rig.obey(Command::edit(0, Edit::When(Some("2..3".parse().unwrap()))));
    assert_eq!(["n1", "n2", "n3", "n4", "n5"].map(|id| rig.shows(id)), [false, true, true, true, false]);
    rig.find("3 of 5 nodes, 2 of 4 edges");
}

#[test]
fn a_story_is_presented_forward_and_back_from_steps_prepared_in_the_background() {
    let story = r#"(version: 1, data: [(files: ["sample:florentine"])], steps: [
        (seconds: 0.05), (seconds: 0.05, edits: [View("radial")]), (seconds: 0.05, edits: [View("scatter")])])"#;
    let mut rig = Rig::showing(Scene::parse(story).unwrap());
    rig.key(Modifiers::NONE, Key::F5);
    for (key, view) in [
        (Key::Space, "radial"),
        (Key::Space, "scatter"),
        (Key::ArrowLeft, "radial"),
        (Key::ArrowLeft, "force"),
        (Key::End, "scatter"),
    ] {
        rig.key(Modifiers::NONE, key);
        assert_eq!(
            (&*rig.document().scene().panes[0].view, rig.0.world().contains_resource::<StoryTween>()),
            (view, true)
        );
    }
    assert!(!rig.document().has_unsaved_work());
}

#[test]
fn the_inspector_lists_computed_metrics_and_keeps_to_the_canvas_corner() {
    let mut rig = Rig::of("sample:florentine");
    rig.obey(Command::edit(0, Edit::Select(vec!["Medici".into()])));
    rig.obey(Command::edit(0, Edit::Set("size".into(), "closeness".into())));
    assert!(rig.find("closeness").x > 900.0);
    let before = rig.find("Neighbours (8)");
    rig.click("Table");
    assert!(rig.find("Neighbours (8)").y < rig.find("Node table").y && rig.find("Neighbours (8)").x < 600.0);
    rig.click("Table");
    assert_eq!(rig.find("Neighbours (8)"), before);
}

#[test]
fn a_blank_canvas_says_why() {
    let mut rig = Rig::of("sample:florentine");
    rig.obey(Command::edit(0, Edit::Filters(vec![Filter::Core(99)])));
    let says_why =
        |rig: &mut Rig| rig.drawn().guides.texts.iter().any(|text| text.content == "The filters hide every node");
    assert!(says_why(&mut rig));
    rig.key(Modifiers::COMMAND, Key::Z);
    assert!(!says_why(&mut rig));
}

#[test]
fn a_matrix_cell_names_and_selects_its_two_nodes() {
    let mut rig = Rig::of("sample:florentine");
    rig.click("matrix");
    let frame = rig.drawn();
    let (cell, corner) = (&frame.edges[0], rig.0.world().resource::<Session>().canvas_corner);
    let pos = corner + egui::Vec2::from(cell.shape.bounds().unwrap().centre().to_array());
    (0..3).for_each(|_| _ = rig.frame(vec![Event::PointerMoved(pos)]));
    let (source, target) = frame.graph.ends(cell.row());
    rig.find(&format!("{} – {}", frame.graph.label(source), frame.graph.label(target)));
    let (button, modifiers) = (egui::PointerButton::Primary, Modifiers::NONE);
    rig.frame([true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers }).into());
    rig.come_to_rest();
    assert_eq!(rig.drawn().selection.nodes, [source.min(target), source.max(target)]);
}

#[test]
fn a_texture_that_egui_makes_is_announced_to_the_renderer_in_the_same_frame() {
    use bevy::prelude::*;

    let mut app = App::new();
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), super::upload_glyphs_at_once));
    app.init_asset::<Image>().edit_schedule(PostUpdate, |schedule| {
        let ambiguity_detection = bevy::ecs::schedule::LogLevel::Error;
        schedule.set_build_settings(bevy::ecs::schedule::ScheduleBuildSettings { ambiguity_detection, ..default() });
    });
    let grow = |mut images: ResMut<Assets<Image>>| drop(images.add(Image::default()));
    app.add_systems(PostUpdate, grow.in_set(bevy_egui::EguiPostUpdateSet::PostProcessOutput));
    app.update();
    assert_eq!(app.world().resource::<Messages<AssetEvent<Image>>>().len(), 1);
}

#[test]
fn a_look_at_the_table_costs_no_redo_and_survives_undo() {
    let mut rig = Rig::of("sample:florentine");
    rig.obey(Command::edit(0, Edit::Seed(7)));
    rig.obey(Command::Undo);
    rig.click("Table");
    assert!(rig.document().scene().table.open && !rig.document().is_modified());
    for (command, seed) in [(Command::Redo, 7), (Command::Undo, Scene::default().seed)] {
        rig.obey(command);
        assert_eq!((rig.document().scene().seed, rig.document().scene().table.open), (seed, true));
    }
}

impl Rig {
    fn type_text(&mut self, text: &str) {
        self.frame(vec![Event::Text(text.into())]);
        self.come_to_rest();
    }

    fn ask_the_palette(&mut self, words: &str) {
        self.key(Modifiers::COMMAND, Key::K);
        self.type_text(words);
        self.key(Modifiers::NONE, Key::Enter);
    }

    fn setting(&self, name: &str) -> String {
        self.document().loaded_scene().settings(0).unwrap().text(name).into()
    }
}

#[test]
fn the_palette_knows_settings_other_words_and_typos() {
    let mut rig = Rig::of("sample:florentine");
    ["forceatlas", "colour modularity", "size betwen"].iter().for_each(|words| rig.ask_the_palette(words));
    assert_eq!(["law", "color", "size"].map(|name| rig.setting(name)), ["forceatlas2", "community", "betweenness"]);
}

#[test]
fn any_attribute_can_name_the_nodes() {
    let mut rig = Rig::of("sample:florentine");
    let label =
        |rig: &Rig| rig.document().data().graphs[0].label(rig.document().data().graphs[0].row("Medici").unwrap());
    rig.ask_the_palette("label by wealth");
    assert_eq!(label(&rig), "103");
    ["Nodes", "Labels", "wealth", "the data's names"].iter().for_each(|text| rig.click(text));
    assert_eq!(label(&rig), "Medici");
}

#[test]
fn escape_clears_a_path_and_an_error() {
    let mut rig = Rig::of("sample:florentine");
    rig.obey(Command::edit(0, Edit::Select(vec!["Pazzi".into(), "Strozzi".into()])));
    rig.key(Modifiers::NONE, Key::P);
    assert_eq!(rig.setting("path_from"), "Pazzi");
    rig.key(Modifiers::NONE, Key::Escape);
    assert_eq!(rig.setting("path_from"), "");
    rig.obey(Command::edit(0, Edit::View("nothing".into())));
    rig.find("Dismiss");
    rig.key(Modifiers::NONE, Key::Escape);
    assert!(!rig.shows("Dismiss"));
}

#[test]
fn the_prompt_names_the_file_that_a_save_would_write() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("work.ron"), "").unwrap();
    std::fs::write(folder.path().join("edges.csv"), "a,b\n").unwrap();
    let mut rig = Rig::of("sample:florentine");
    rig.key(Modifiers::COMMAND, Key::S);
    for (typed, said) in [("edges.csv", "as edges.csv.ron"), ("work", "work.ron exists and will be replaced.")] {
        rig.key(Modifiers::COMMAND, Key::A);
        rig.type_text(&folder.path().join(typed).to_string_lossy());
        rig.find(said);
    }
    rig.click("Replace");
    assert_eq!(rig.document().path(), Some(&*folder.path().join("work.ron")));
}

#[test]
fn edges_can_be_added_to_a_previewed_table_of_nodes() {
    let folder = tempfile::tempdir().unwrap();
    let [nodes, edges] = ["nodes.csv", "edges.csv"].map(|name| folder.path().join(name));
    std::fs::write(&nodes, "id,age\na,20\nb,30\nc,40\n").unwrap();
    std::fs::write(&edges, "source,target\na,b\n").unwrap();
    let mut rig = Rig::of("sample:florentine");
    rig.0.world_mut().write_message(FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: nodes });
    rig.come_to_rest();
    rig.click("Add an edge table…");
    rig.type_text(&edges.to_string_lossy());
    ["Add", "Import"].iter().for_each(|text| rig.click(text));
    let graph = &rig.document().data().graphs[0];
    assert_eq!((graph.node_count(), graph.edge_count(), graph.node_table().get("age").is_some()), (3, 1, true));
}

#[test]
fn a_layout_is_paused_reseeded_stepped_and_resumed() {
    let mut rig = Rig::of("sample:florentine");
    let mut after = |button: &str| {
        rig.click(button);
        let layout = crate::world::tests::only::<crate::world::Simulation>(&mut rig.0);
        (layout.settled(), layout.positions().clone())
    };
    let [paused, reseeded, first, second, resumed] = ["Pause", "Reseed", "Step", "Step", "Resume"].map(&mut after);
    assert!(0.0 < reseeded.0 && second.0 < 0.1 && (paused.0, resumed.0) == (1.0, 1.0));
    assert!(
        (second.0 - first.0 - reseeded.0).abs() < 1e-6 && (first.0 - 2.0 * reseeded.0).abs() < 1e-6,
        "not single steps"
    );
    assert!(first.1 != second.1 && paused.1 != resumed.1 && rig.shows("Settled"));
}

#[test]
fn long_work_shows_its_progress_until_it_is_cancelled() {
    let (mut rig, (began, has_begun)) = (Rig::of("sample:florentine"), std::sync::mpsc::channel());
    rig.0.world_mut().resource_mut::<Session>().computing.job = Some(crate::world::Job::spawn(move |progress| {
        progress.begin("Endless work", 2);
        _ = began.send(());
        loop {
            progress.advance(0)?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }));
    has_begun.recv().unwrap();
    (0..3).for_each(|_| _ = rig.frame(Vec::new()));
    rig.find("Endless work");
    rig.click("Cancel");
    assert!(!rig.shows("Endless work"));
}
