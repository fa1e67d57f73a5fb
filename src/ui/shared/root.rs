//! What the panels draw into.

use bevy::prelude::{Deref, DerefMut, Res, ResMut, Resource};
use bevy_egui::egui;

/// The whole window, less the panels that have been docked so far. It exists only while the panels run.
#[derive(Resource, Deref, DerefMut)]
pub(crate) struct Root(pub egui::Ui);

/// A `Ui` that fills a window.
pub(crate) fn whole_window(context: &egui::Context, id: &'static str) -> egui::Ui {
    let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    egui::Ui::new(context.clone(), id.into(), builder)
}

/// Where the canvas lies in the window.
#[derive(Resource)]
pub(crate) struct CanvasArea {
    /// All that the docked panels leave. It lies on whole pixels, so that the image is shown without resampling.
    pub whole: egui::Rect,
    /// The part that the panes take; none while a story moves in their place.
    pub panes: Option<egui::Rect>,
}

impl Default for CanvasArea {
    fn default() -> Self {
        Self { whole: egui::Rect::ZERO, panes: None }
    }
}

pub(crate) fn measure_canvas(root: Res<Root>, mut area: ResMut<CanvasArea>) {
    let whole = egui::emath::GuiRounding::round_to_pixels(root.available_rect_before_wrap(), root.pixels_per_point());
    *area = CanvasArea { whole, panes: Some(whole) };
}
