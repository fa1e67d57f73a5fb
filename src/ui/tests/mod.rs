//! The panels, clicked and typed into with no window.

mod actions;
mod canvas;
mod edges;
mod exporting;
mod faults;
mod importing;
mod random_work;
mod saving;
mod settings;
mod status_bar;
mod story;
mod story_editing;
mod table;

use std::path::Path;

use bevy::prelude::{AppExit, Entity};
use bevy::window::{FileDragAndDrop, PrimaryWindow, WindowCloseRequested};
use bevy_egui::egui::{self, Event, Key, Modifiers};

use super::shared::CanvasArea;
use super::shell::headless::{HeadlessWindow, Screen};
use super::shell::window::OwnsWindow;
use crate::scene::{Edit, Scene, Source};
use crate::world::{Command, Document, Notices};

impl HeadlessWindow {
    fn showing(scene: Scene) -> Self {
        let mut window = Self::new(Document::default());
        window.app.insert_resource(OwnsWindow);
        window.obey(Command::Open(Box::new(scene), None));
        window
    }

    /// Opens a scene's file as a user does.
    fn opening(path: &Path) -> Self {
        let mut window = Self::new(Document::default());
        window.app.insert_resource(OwnsWindow);
        window.drop_files(&[path]);
        window
    }

    pub(super) fn of(file: impl AsRef<Path>) -> Self {
        Self::showing(Scene { data: vec![Source::new(file.as_ref())], ..Scene::default() })
    }

    fn document(&self) -> &Document {
        self.app.world().resource()
    }

    /// The frame of the only pane.
    fn drawn(&mut self) -> std::sync::Arc<crate::view::Frame> {
        let world = self.app.world_mut();
        world.query::<&crate::world::Tween>().single(world).unwrap().transition.target.frame.clone()
    }

    pub(super) fn obey(&mut self, command: Command) {
        self.app.world_mut().write_message(command);
        self.come_to_rest();
    }

    /// Each text on show with its place, the topmost last.
    fn texts(&self) -> Vec<(String, egui::Pos2)> {
        let (screen, mut texts) = (self.app.world().resource::<Screen>(), Vec::new());
        screen
            .shapes
            .iter()
            .for_each(|entry| super::shell::probe::gather_text(&entry.shape, entry.clip_rect, &mut texts));
        let read = |mut text: serde_json::Value| {
            let at: [f32; 2] = serde_json::from_value(text["at"].take()).unwrap();
            (text["text"].as_str().unwrap().to_owned(), at.into())
        };
        texts.into_iter().map(read).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|(shown, _)| shown == text)
    }

    fn mentions(&self, words: &str) -> bool {
        self.texts().iter().any(|(shown, _)| shown.contains(words))
    }

    /// Runs frames until a text is on show, for what waits on a clock.
    fn wait_for(&mut self, words: &str) {
        self.run_until(|window| {
            window.come_to_rest();
            window.mentions(words)
        });
    }

    fn edit(&mut self, edit: Edit) {
        self.obey(Command::edit(0, edit));
    }

    /// Clicks on the thumbnail of the step with this name.
    #[track_caller]
    fn choose_step(&mut self, name: &str) {
        self.press_at(self.find(name) - egui::vec2(0.0, 30.0), Modifiers::NONE);
        self.come_to_rest();
    }

    #[track_caller]
    fn drag_step(&mut self, name: &str, onto: &str) {
        let [from, to] = [name, onto].map(|name| self.find(name) - egui::vec2(0.0, 30.0));
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: egui::PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let moves = [0.5, 1.0, 1.0].map(|share| Event::PointerMoved(from.lerp(to, share)));
        for event in [[Event::PointerMoved(from), button(from, true)].as_slice(), &moves, &[button(to, false)]].concat()
        {
            self.frame(vec![event]);
        }
        self.come_to_rest();
    }

    /// The number of the highlighted step, and whether the canvas shows that step and not the user's changes.
    #[track_caller]
    fn place_in_story(&self) -> (usize, bool) {
        let number = |(text, _): &(String, egui::Pos2)| text.strip_prefix("Step ")?.split_once(" of ")?.0.parse().ok();
        (
            self.texts().iter().find_map(number).unwrap(),
            self.app.world().contains_resource::<crate::world::StoryTween>(),
        )
    }

    /// Has each frame take a quarter of a second, so that transitions need no waiting for.
    fn in_fast_time(mut self) -> Self {
        self.app.insert_resource(bevy::time::TimeUpdateStrategy::ManualDuration(std::time::Duration::from_millis(250)));
        self.app.world_mut().resource_mut::<Screen>().follows_the_apps_clock = true;
        self
    }

    #[track_caller]
    fn find(&self, text: &str) -> egui::Pos2 {
        let texts = self.texts();
        texts.iter().rev().find(|(shown, _)| shown == text).unwrap_or_else(|| panic!("no {text} in {texts:?}")).1
    }

    /// Clicks, and runs only the frame that sees the click.
    #[track_caller]
    fn press(&mut self, text: &str) {
        self.press_at(self.find(text), Modifiers::NONE);
    }

    fn press_at(&mut self, pos: egui::Pos2, modifiers: Modifiers) {
        let button = egui::PointerButton::Primary;
        self.frame(vec![Event::ModifiersChanged(modifiers), Event::PointerMoved(pos)]);
        self.frame([true, false].map(|pressed| Event::PointerButton { pos, button, pressed, modifiers }).into());
    }

    pub(super) fn hover(&mut self, pos: egui::Pos2) {
        self.frame(vec![Event::PointerMoved(pos)]);
        self.come_to_rest();
    }

    #[track_caller]
    pub(super) fn click(&mut self, text: &str) {
        self.press(text);
        self.come_to_rest();
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        let event = |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        self.frame([true, false].map(event).into());
        self.come_to_rest();
    }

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

    fn ask_to_close(&mut self, is_primary: bool) {
        let mut window = self.app.world_mut().spawn_empty();
        let window = if is_primary { window.insert(PrimaryWindow).id() } else { window.id() };
        self.app.world_mut().write_message(WindowCloseRequested { window });
    }

    /// Whether the app exits before it comes to rest.
    fn exits(&mut self) -> bool {
        crate::world::tests::run_until(&mut self.app, |app| {
            app.should_exit().is_some() || !app.world().resource::<crate::world::Activity>().working
        });
        let exits = self.app.should_exit() == Some(AppExit::Success);
        self.come_to_rest();
        exits
    }

    fn drop_files(&mut self, paths: &[&Path]) {
        for path in paths {
            let drop = FileDragAndDrop::DroppedFile { window: Entity::PLACEHOLDER, path_buf: path.into() };
            self.app.world_mut().write_message(drop);
        }
        self.come_to_rest();
    }
}
