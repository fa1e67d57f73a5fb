//! A function of two attribute values as a small surface in three dimensions, which turns when dragged.

use bevy_egui::egui::{Align2, Color32, CursorIcon, Mesh, Pos2, Sense, Shape, Ui, Vec2, vec2};
use glam::{Vec2 as Ground, Vec3};

use super::heat_map::Plot;
use super::histogram;

const CELLS: usize = 24;
const FIRST_TURN: f32 = 0.5;
/// The highest value's height, where the ground is 1 wide.
const PEAK: f32 = 0.5;
/// How much the ground is foreshortened.
const TILT: f32 = 0.45;

pub(super) fn show(ui: &mut Ui, plot: Plot, size: Vec2) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::drag());
    let response = response.on_hover_cursor(CursorIcon::Grab);
    let turn = ui.data_mut(|data| {
        let turn = data.get_temp_mut_or(response.id, FIRST_TURN);
        *turn += response.drag_delta().x / 60.0;
        *turn
    });
    let scale = (size.x / 1.5).min(size.y / (1.5 * TILT + PEAK));
    let turned = |point: Vec3| Ground::from_angle(turn).rotate(point.truncate() - 0.5);
    let project = |point: Vec3| -> Pos2 {
        rect.center() + vec2(turned(point).x, PEAK / 2.0 - turned(point).y * TILT - point.z) * scale
    };
    let painter = ui.painter_at(rect);
    let ground = [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y].map(project);
    painter.add(Shape::convex_polygon(ground.to_vec(), ui.visuals().faint_bg_color, ui.visuals().window_stroke));
    for (name, place) in [("a", Vec3::new(0.5, -0.12, 0.0)), ("b", Vec3::new(-0.12, 0.5, 0.0))] {
        painter.text(project(place), Align2::CENTER_CENTER, name, histogram::label_font(), ui.visuals().text_color());
    }

    let corner = |across: usize, up: usize| {
        let [a, b] = [across, up].map(|step| step as f32 / CELLS as f32);
        let value = (plot.value)(histogram::position_at(plot.axis, a), histogram::position_at(plot.axis, b));
        (Vec3::new(a, b, plot.shading.height(value) * PEAK), plot.shading.color(value))
    };
    let corners: Vec<Vec<_>> = (0..=CELLS).map(|across| (0..=CELLS).map(|up| corner(across, up)).collect()).collect();
    let cell = |(a, b): (usize, usize)| [corners[a][b], corners[a + 1][b], corners[a + 1][b + 1], corners[a][b + 1]];
    let mut cells: Vec<_> = (0..CELLS).flat_map(|a| (0..CELLS).map(move |b| (a, b))).map(cell).collect();
    // Far cells first, so that near ones cover them.
    cells.sort_by(|first, second| turned(second[0].0).y.total_cmp(&turned(first[0].0).y));
    let mut mesh = Mesh::default();
    for cell in cells {
        let normal = (cell[2].0 - cell[0].0).cross(cell[3].0 - cell[1].0).normalize_or(Vec3::Z);
        let shadow = 0.3 * (1.0 - normal.dot(Vec3::new(-0.5, -0.35, 0.79)).max(0.0));
        let first = mesh.vertices.len() as u32;
        for (point, color) in cell {
            mesh.colored_vertex(project(point), color.lerp_to_gamma(Color32::BLACK, shadow));
        }
        mesh.add_triangle(first, first + 1, first + 2);
        mesh.add_triangle(first, first + 2, first + 3);
    }
    painter.add(mesh);
}
