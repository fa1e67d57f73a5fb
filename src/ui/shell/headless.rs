//! Runs the panels with no window and no graphics device, for tests and benchmarks.

use std::time::{Duration, Instant};

use bevy::prelude::{App, PostUpdate, Real, Resource, Time, World};
use bevy::time::TimePlugin;
use bevy::window::{FileDragAndDrop, WindowCloseRequested};
use bevy_egui::egui;

use crate::ui::panels;
use crate::view::Theme;
use crate::world::{Activity, Document, WorldPlugin};

const SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
/// Far beyond any real wait; it only turns a hang into a failure.
const TIMEOUT: Duration = Duration::from_secs(600);

/// What stands in for the window.
#[derive(Resource, Default)]
pub(crate) struct Screen {
    pub context: egui::Context,
    /// The input for the next frame.
    events: Vec<egui::Event>,
    /// What the last frame drew.
    pub shapes: Vec<egui::epaint::ClippedShape>,
    /// Otherwise egui takes each frame for a sixtieth of a second.
    pub follows_the_apps_clock: bool,
    theme: Option<Theme>,
}

/// The app with all its panels, which is given its input frame by frame.
pub(crate) struct HeadlessWindow {
    pub app: App,
}

impl HeadlessWindow {
    pub fn new(document: Document) -> Self {
        let mut app = App::new();
        app.insert_resource(document)
            .init_resource::<Screen>()
            .add_message::<FileDragAndDrop>()
            .add_message::<WindowCloseRequested>()
            .add_plugins((TimePlugin, WorldPlugin, panels::plugin))
            .add_systems(PostUpdate, draw);
        Self { app }
    }

    /// Runs one frame with this input.
    pub fn frame(&mut self, events: Vec<egui::Event>) -> &Screen {
        self.app.world_mut().resource_mut::<Screen>().events = events;
        self.app.update();
        self.app.world().resource()
    }

    /// Runs frames until nothing is under way, and then two more, in which egui places what has just appeared.
    pub fn come_to_rest(&mut self) {
        let mut quiet = 0;
        self.run_until(|window| {
            window.frame(Vec::new());
            let Activity { moving, working } = *window.app.world().resource();
            quiet = if moving || working { 0 } else { quiet + 1 };
            quiet == 3
        });
    }

    /// Repeats a `step` until it says that it is done, leaving time for background work in between.
    pub fn run_until(&mut self, mut step: impl FnMut(&mut Self) -> bool) {
        let began = Instant::now();
        while !step(self) {
            assert!(began.elapsed() < TIMEOUT, "the panels never got there");
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

fn draw(world: &mut World) {
    let theme = world.resource::<Document>().scene().theme;
    let now = world.resource::<Time<Real>>().elapsed_secs_f64();
    let mut screen = world.resource_mut::<Screen>();
    let (context, screen_rect) = (screen.context.clone(), Some(egui::Rect::from_min_size(egui::Pos2::ZERO, SIZE)));
    super::style::apply_theme(&context, theme, &mut screen.theme);
    context.all_styles_mut(|style| style.animation_time = 0.0);
    let time = screen.follows_the_apps_clock.then_some(now);
    let input = egui::RawInput { screen_rect, time, events: std::mem::take(&mut screen.events), ..Default::default() };
    let mut output = context.run_ui(input, |_| panels::run(world, &context));
    output.textures_delta.clear();
    world.resource_mut::<Screen>().shapes = std::mem::take(&mut output.shapes);
}
