//! Runs the panels with no window and no graphics device, for tests and benchmarks.

use std::time::{Duration, Instant};

use bevy::prelude::{App, PostUpdate, ResMut, Resource};
use bevy::time::TimePlugin;
use bevy::window::{FileDragAndDrop, WindowCloseRequested};
use bevy_egui::egui;

use super::workbench::{self, Workbench};
use super::{keep_session, look};
use crate::view::Theme;
use crate::world::{Activity, Document, WorldPlugin};

const SIZE: egui::Vec2 = egui::vec2(1280.0, 720.0);
/// Far beyond any real wait; it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(600);

/// What stands in for the window.
#[derive(Resource, Default)]
pub(crate) struct Screen {
    pub context: egui::Context,
    /// The input for the next frame.
    events: Vec<egui::Event>,
    /// What the last frame drew.
    pub shapes: Vec<egui::epaint::ClippedShape>,
    theme: Option<Theme>,
}

pub(crate) struct Rig(pub App);

impl Rig {
    pub fn new(document: Document) -> Self {
        let mut app = App::new();
        app.insert_resource(document)
            .init_resource::<Screen>()
            .add_message::<FileDragAndDrop>()
            .add_message::<WindowCloseRequested>()
            .add_plugins((TimePlugin, WorldPlugin, keep_session))
            .add_systems(PostUpdate, draw);
        Self(app)
    }

    /// Runs one frame with this input.
    pub fn frame(&mut self, events: Vec<egui::Event>) -> &Screen {
        self.0.world_mut().resource_mut::<Screen>().events = events;
        self.0.update();
        self.0.world().resource()
    }

    /// Runs frames until nothing is under way, and then two more, in which egui places what has just appeared.
    pub fn come_to_rest(&mut self) {
        let (began, mut quiet) = (Instant::now(), 0);
        while quiet < 3 {
            assert!(began.elapsed() < PATIENCE, "the panels never came to rest");
            self.frame(Vec::new());
            let Activity { moving, working } = *self.0.world().resource();
            quiet = if moving || working { 0 } else { quiet + 1 };
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}

fn draw(mut screen: ResMut<Screen>, mut bench: Workbench) {
    let (context, screen_rect) = (screen.context.clone(), Some(egui::Rect::from_min_size(egui::Pos2::ZERO, SIZE)));
    look::dress(&context, bench.document.scene().theme, &mut screen.theme);
    context.all_styles_mut(|style| style.animation_time = 0.0);
    let input = egui::RawInput { screen_rect, events: std::mem::take(&mut screen.events), ..Default::default() };
    let mut output = context.run_ui(input, |root| workbench::lay_out(root, egui::TextureId::User(0), &mut bench));
    output.textures_delta.clear();
    screen.shapes = std::mem::take(&mut output.shapes);
}
