//! The canvas in the window, and what the pointer does on it.

pub(super) mod dividers;
mod dragging;
mod go_to;
pub(super) mod overlay;
mod pane_on_screen;
mod picking;
pub(super) mod pointer;
mod selecting;
pub(super) mod toolbar;

use bevy::prelude::{App, Res, ResMut, Resource};
use bevy_egui::egui::{self, Color32};
use glam::{UVec2, Vec2};

use crate::ui::shared::{CanvasArea, Root};
use crate::ui::widgets::color;
use crate::world::{Activity, Canvas, Document};

pub(super) use self::dragging::CurrentDrag;
pub(super) use self::go_to::{go_to_edge, go_to_node};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CanvasTexture>()
        .init_resource::<CurrentDrag>()
        .init_resource::<picking::Picker>()
        .init_resource::<pointer::UnderPointer>()
        .init_resource::<toolbar::Tool>();
}

/// The canvas's image as egui knows it, with its size in pixels. There is none without a graphics device.
#[derive(Resource, Default)]
pub(super) struct CanvasTexture(pub Option<(egui::TextureId, UVec2)>);

impl CanvasTexture {
    /// Shows the image pixel for pixel, from its top left `corner`.
    pub fn paint(&self, painter: &egui::Painter, corner: egui::Pos2) {
        let Some((image, pixels)) = self.0 else { return };
        let size = egui::vec2(pixels.x as f32, pixels.y as f32) / painter.pixels_per_point();
        let whole = egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0));
        painter.image(image, egui::Rect::from_min_size(corner, size), whole, Color32::WHITE);
    }
}

/// Tells the world how much room the panes have, and shows their picture.
pub(super) fn paint(
    root: Res<Root>,
    area: Res<CanvasArea>,
    document: Res<Document>,
    texture: Res<CanvasTexture>,
    mut canvas: ResMut<Canvas>,
    mut activity: ResMut<Activity>,
) {
    let Some(area) = area.panes else { return };
    let size = Vec2::new(area.width(), area.height()).max(Vec2::ZERO);
    let wanted = Canvas { size, pixels_per_point: root.pixels_per_point() };
    if *canvas != wanted {
        (*canvas, activity.working) = (wanted, true);
    }
    let painter = root.painter_at(area);
    painter.rect_filled(area, 0.0, color(document.scene().theme.background()));
    texture.paint(&painter, area.min);
}
