//! Random work in the window, with undo, saves, kills and moves of the folder, held to what was on show before.
//!
//! `KINEGRAPH_SEEDS=100..400` tries other sequences.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::Vec2;

use super::*;
use crate::scene::{Filter, Towards};
use crate::view::{Camera, Mark, Theme};
use crate::world::{Autosave, Pane, Simulation};

const IDS: [&str; 7] = ["Ada", "Grace", "Edsger", "Barbara", "Alan", "Hedy", "Kurt"];
const ACTIONS: usize = 40;

/// What the user has: the scene, and the pictures of the canvas and of every step.
#[derive(Clone, Debug, PartialEq)]
struct Work {
    scene: Scene,
    /// The place in the story.
    place: Option<(usize, bool)>,
    canvas: Vec<Vec<Mark>>,
    steps: Vec<Vec<Vec<Mark>>>,
}

fn marks(loaded: &crate::scene::LoadedScene, pane: usize, positions: &[Vec2]) -> Vec<Mark> {
    let scene = &loaded.scene;
    let mask = crate::scene::FilterMask::tolerating(&loaded.data, &loaded.data.graphs[0], &scene.filters, &[], None)
        .unwrap()
        .0;
    let loaded = loaded.with_scene(Scene { filters: mask.filters, ..Scene::clone(scene) });
    let frame =
        loaded.tolerating(pane, None, |loaded| loaded.frame(pane, Vec2::splat(500.0), positions)).unwrap().result;
    [frame.nodes, frame.edges].concat()
}

struct User {
    window: HeadlessWindow,
    random: fastrand::Rng,
    root: tempfile::TempDir,
    folder: PathBuf,
    /// The work in each step of undo, as it was last seen.
    seen: BTreeMap<u64, Work>,
    /// Whether the data on show is what its files hold.
    has_newest_data: bool,
    log: Vec<String>,
}

impl User {
    fn new(seed: u64) -> Self {
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().canonicalize().unwrap().join("work/first");
        std::fs::create_dir_all(&folder).unwrap();
        let (window, random) = (HeadlessWindow::new(Document::default()), fastrand::Rng::with_seed(seed));
        let mut user = Self {
            window,
            random,
            root,
            folder,
            seen: BTreeMap::new(),
            has_newest_data: true,
            log: vec![format!("seed {seed}")],
        };
        user.write_data(None);
        user.restart();
        let source =
            Source::of(["edges.csv", "nodes.csv"].map(|name| user.folder.join(name)).into(), Default::default());
        user.window.obey(Command::Open(Box::new(Scene { data: vec![source], ..Scene::default() }), None));
        user
    }

    fn write_data(&mut self, renamed: Option<usize>) {
        let id = |node: usize| format!("{}{}", IDS[node], if renamed == Some(node) { " II" } else { "" });
        let edges =
            (1..IDS.len()).flat_map(|node| [node - 1, node / 3].map(|other| format!("{},{}\n", id(other), id(node))));
        let nodes =
            (0..IDS.len()).map(|node| format!("{},{},{}\n", id(node), 20 + node * 17 % 40, ["red", "blue"][node % 2]));
        std::fs::write(self.folder.join("edges.csv"), format!("source,target\n{}", edges.collect::<String>())).unwrap();
        std::fs::write(self.folder.join("nodes.csv"), format!("id,age,party\n{}", nodes.collect::<String>())).unwrap();
    }

    /// Ends the program with no chance to do anything, and starts it again.
    fn restart(&mut self) {
        let state = self.root.path().join("state/kinegraph/recovery");
        let copies = |folder: &Path| {
            std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect::<Vec<_>>()
        };
        let left: Vec<_> = copies(&state)
            .iter()
            .flat_map(|run| copies(run))
            .map(|file| (std::fs::read(&file).unwrap(), file))
            .collect();
        self.window = HeadlessWindow::new(Document::default()).in_fast_time();
        // Whatever the old window did on its way out is taken back. New files are also free of its lock.
        _ = std::fs::remove_dir_all(&state);
        for (content, file) in left {
            std::fs::create_dir_all(file.parent().unwrap()).unwrap();
            std::fs::write(file, content).unwrap();
        }
        self.window.app.insert_resource(Autosave::new(state));
        self.window.come_to_rest();
        self.seen.clear();
    }

    fn work(&mut self) -> Work {
        let (loaded, world) = (self.window.document().loaded_scene(), self.window.app.world_mut());
        let mut layouts = vec![Default::default(); loaded.scene.panes.len()];
        for (pane, layout) in
            world.query::<(&Pane, &Simulation)>().iter(world).filter(|(_, layout)| layout.is_in_view())
        {
            layouts[pane.index] = layout.positions().clone();
        }
        let canvas = layouts.iter().enumerate().map(|(pane, positions)| marks(&loaded, pane, positions)).collect();
        let story = world.resource::<crate::ui::story::StoryState>().settled().cloned();
        let steps = story.iter().flat_map(|story| (0..story.steps().len()).map(|step| story.settled(step)));
        let steps = steps.map(|step| {
            (0..step.loaded.scene.panes.len()).map(|pane| marks(&step.loaded, pane, step.positions(pane))).collect()
        });
        let mut scene = loaded.scene.unplaced();
        // How the files are found and checked is not the user's work.
        let columns =
            |source: &Source| crate::io::ReadOptions { derive: source.options.derive.clone(), ..Default::default() };
        scene.data = scene.data.iter().map(|source| Source::of(Vec::new(), columns(source))).collect();
        scene.at_step = None;
        let place = story.as_ref().map(|_| self.window.place_in_story());
        Work { scene, place, canvas, steps: steps.collect() }
    }

    #[track_caller]
    fn expect(&mut self, expected: &Work, is_reopened: bool) {
        let (now, log) = (self.work(), self.log.join(", "));
        assert_eq!(now.scene, expected.scene, "{log}");
        assert!(now.canvas == expected.canvas, "the canvas differs after {log}");
        assert!(now.steps == expected.steps, "the steps differ after {log}");
        // Where changes have led back to the picture of a step, either may be on show.
        let is_alike = |(step, _): (usize, bool)| now.steps[step - 1] == now.canvas;
        let stays = now.place == expected.place
            || now
                .place
                .zip(expected.place)
                .is_some_and(|(now, old)| is_alike(now) && is_alike(old) && (is_reopened || now.0 == old.0));
        assert!(stays, "{:?} for {:?} after {log}", now.place, expected.place);
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn random_edit(&mut self) -> Edit {
        let scene = self.window.document().scene().clone();
        let graph = self.window.document().data().graphs[0].clone();
        let (id, attribute) =
            (graph.id(self.random.usize(..IDS.len())).to_owned(), self.pick(&["age", "degree", "half"]));
        let mut sources = scene.data.clone();
        sources[0].options.derive =
            if sources[0].options.derive.is_empty() { vec!["half=age / 2".into()] } else { Vec::new() };
        let attribute = if graph.node_attribute(attribute).is_ok() { attribute } else { "party" };
        let edits = [
            Edit::View(self.pick(&["force", "force", "radial", "scatter", "circular"]).into()),
            Edit::Set(self.pick(&["color", "size"]).into(), attribute.into()),
            Edit::Set("attribute".into(), attribute.into()),
            Edit::Set("focus".into(), id.clone().into()),
            Edit::Select(vec![id.clone()]),
            Edit::Pin(id, Vec2::new(self.random.f32(), self.random.f32())),
            Edit::Filters(self.pick(&[vec![], vec![Filter::Nodes("age > 25".into())], vec![Filter::Core(2)]])),
            Edit::Camera(Camera { zoom: 1.0 + self.random.f32(), ..Camera::default() }),
            Edit::Theme(self.pick(&[Theme::Light, Theme::Dark])),
            Edit::Seed(self.random.u64(..4)),
            Edit::ResumeLayout,
            if scene.panes.len() > 1 { Edit::ClosePane } else { Edit::Split(Towards::Right) },
            Edit::Data(sources),
        ];
        let edit = self.pick(&edits);
        if scene.edited(0, std::slice::from_ref(&edit), self.window.document().views()).is_ok() {
            edit
        } else {
            self.random_edit()
        }
    }

    /// Does something that must be one step of undo at most, and none only if it has changed nothing.
    fn act(&mut self, name: String, act: impl FnOnce(&mut Self)) {
        let (before, step) = (self.work(), self.window.document().step());
        self.log.push(name);
        act(self);
        if self.window.document().step() == step {
            self.expect(&before, false);
        } else {
            assert_eq!(self.window.document().previous_step(), Some(step), "{:?}", self.log);
        }
    }

    fn edit_the_story(&mut self) {
        let count = self.window.document().scene().steps.len();
        let [one, other] = [0; 2].map(|_| self.random.usize(..count.max(1)));
        let name = |step: usize| format!("Step {}", step + 1);
        match self.random.usize(..if count == 0 { 1 } else { 6 }) {
            0 | 1 if count < 4 => self.act("add a step".into(), |user| user.window.key(Modifiers::COMMAND, Key::Enter)),
            2 => self.act("update".into(), |user| user.window.click("Update step")),
            3 => self.act(format!("move {one} to {other}"), |user| {
                user.window.drag_step(&name(one), &name(if one == other { (one + 1) % count } else { other }))
            }),
            4 => self.act("delete".into(), |user| user.window.click("Delete step")),
            _ => {
                let (before, step) = (self.work(), self.window.document().step());
                self.log.push(format!("go to {one}"));
                self.window.choose_step(&name(one));
                let after = self.work();
                assert!(after.place == Some((one + 1, true)) && after.canvas == before.steps[one], "{:?}", self.log);
                // What was on the canvas can be had again.
                let is_kept = |work: &Work| work.canvas == before.canvas;
                let is_kept = self.window.document().step() != step
                    || before.steps.contains(&before.canvas)
                    || self.seen.range(..step).any(|(_, work)| is_kept(work));
                assert!(is_kept || !self.seen.values().all(|work| work.steps == before.steps), "{:?}", self.log);
            }
        }
    }

    fn undo_or_redo(&mut self) {
        let (command, data) =
            (self.pick(&[Command::Undo, Command::Undo, Command::Redo]), self.window.document().data().clone());
        self.log.push(format!("{command:?}"));
        self.window.obey(command);
        self.has_newest_data &= !data.differs_from(self.window.document().data());
        if let Some(expected) = self.seen.get(&self.window.document().step()).cloned() {
            self.expect(&expected, false);
        }
    }

    fn reload(&mut self, renamed: Option<usize>) {
        self.write_data(renamed);
        self.act(format!("reload {renamed:?}"), |user| user.window.obey(Command::ReloadData));
        self.has_newest_data = true;
    }

    fn kill_and_recover(&mut self) {
        let (before, path) = (self.work(), self.window.document().path().map(Path::to_owned));
        self.log.push("kill".into());
        self.window.run_until(|window| {
            window.frame(Vec::new());
            window.app.world().resource::<Autosave>().is_up_to_date()
        });
        self.restart();
        self.window.click("Recover");
        self.expect(&before, true);
        assert_eq!((self.window.document().path(), self.window.document().has_unsaved_work()), (path.as_deref(), true));
    }

    fn save_and_reopen(&mut self) {
        let (before, has_data, moves) = (self.work(), self.random.usize(..4) == 0, self.random.bool());
        self.log.push(format!("save (with data: {has_data}, moved: {moves})"));
        if has_data {
            let copy = self.root.path().join("copy.ron");
            self.window.obey(Command::SaveWithData(copy.clone()));
            let own = std::mem::replace(&mut self.window, HeadlessWindow::opening(&copy));
            self.expect(&before, true);
            self.window = own;
        }
        self.window.obey(Command::Save(self.folder.join("scene.ron")));
        self.window.run_until(|window| {
            window.frame(Vec::new());
            window.app.world().resource::<Autosave>().is_up_to_date()
        });
        self.restart();
        assert!(!self.window.shows("Recover"), "{:?}", self.log);
        if moves {
            let moved = self.root.path().canonicalize().unwrap().join(format!("moved {}", self.log.len()));
            std::fs::rename(std::mem::replace(&mut self.folder, moved.clone()), moved).unwrap();
        }
        self.window.drop_files(&[&self.folder.join("scene.ron")]);
        self.expect(&before, true);
        assert!(!self.window.document().has_unsaved_work(), "{:?}", self.log);
    }

    fn do_something(&mut self) {
        let work = self.work();
        assert!(
            work.place.is_none_or(|(step, is_shown)| !is_shown || work.steps[step - 1] == work.canvas),
            "{:?}",
            self.log
        );
        self.seen.insert(self.window.document().step(), work);
        let renamed = self.random.bool().then(|| self.random.usize(..IDS.len()));
        match self.random.usize(..20) {
            0..7 => {
                let edit = self.random_edit();
                let name = format!("{edit:?}").chars().take(40).collect();
                self.act(name, |user| user.window.edit(edit));
            }
            7..12 => self.edit_the_story(),
            12..16 => self.undo_or_redo(),
            16 => self.reload(renamed),
            _ if !self.has_newest_data => self.reload(renamed),
            17 | 18 if self.window.document().has_unsaved_work() => self.kill_and_recover(),
            _ => self.save_and_reopen(),
        }
        assert_eq!(self.window.app.world().resource::<Notices>().errors, [""; 0], "{:?}", self.log);
    }
}

#[test]
fn no_sequence_of_edits_undos_saves_kills_and_moves_loses_work() {
    let seeds = std::env::var("KINEGRAPH_SEEDS").unwrap_or("0..8".into());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let mut user = User::new(seed);
        (0..ACTIONS).for_each(|_| user.do_something());
    }
}
