//! A function of two attribute values as a heat map, with histograms on its axes and control points to drag.

use bevy_egui::egui::{
    Align2, Color32, CursorIcon, Label, Mesh, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, pos2, vec2,
};

use super::histogram::{self, LABEL_HEIGHT};
use super::shading::Shading;
use crate::graph::scaling::ScaledColumn;
use crate::view::short_number;

const CELLS: usize = 48;
const BARS: f32 = 20.0;
const LABEL_WIDTH: f32 = 40.0;
const LARGEST_SIDE: f32 = 300.0;
/// How far the pointer travels to take a control point from 0 to 1.
const FULL_DRAG: f32 = 120.0;

/// What is plotted: `a` runs across and `b` upward.
#[derive(Clone, Copy)]
pub(super) struct Plot<'a> {
    pub(super) axis: &'a ScaledColumn,
    /// The value at the positions `a` and `b`.
    pub(super) value: &'a dyn Fn(f32, f32) -> f32,
    pub(super) shading: Shading,
}

/// Heights from 0 to 1 that the user may drag, evenly spaced along both axes.
#[derive(Clone, Copy)]
pub(super) struct Points<'a> {
    /// How many there are along `a` and along `b`.
    pub(super) counts: (usize, usize),
    pub(super) height: &'a dyn Fn(usize, usize) -> f32,
    /// The height that a double click restores.
    pub(super) rest: f32,
}

/// A control point and its height.
pub(super) type Moved = (usize, usize, f32);

impl Plot<'_> {
    /// Fills `square` with the function's colours.
    pub(super) fn fill(&self, ui: &Ui, square: Rect) {
        let cells =
            if self.axis.is_categorical() { self.axis.levels().len() } else { CELLS.min(square.width() as usize / 3) };
        let mut mesh = Mesh::default();
        for (across, up) in (0..cells).flat_map(|across| (0..cells).map(move |up| (across, up))) {
            let [a, b] = [across, up].map(|cell| histogram::position_at(self.axis, (cell as f32 + 0.5) / cells as f32));
            let corner =
                |step: usize| at(square, (across + step) as f32 / cells as f32, (up + step) as f32 / cells as f32);
            mesh.add_colored_rect(Rect::from_two_pos(corner(0), corner(1)), self.shading.color((self.value)(a, b)));
        }
        ui.painter().add(mesh);
    }

    /// Draws the plot as wide as `ui`, and gives the control point that the user moved.
    pub(super) fn show(&self, ui: &mut Ui, points: Option<Points>) -> Option<Moved> {
        let left = LABEL_WIDTH + BARS + 8.0;
        let side = (ui.available_width() - left - 8.0).clamp(60.0, LARGEST_SIDE);
        let (whole, _) =
            ui.allocate_exact_size(vec2(left + side + 8.0, side + BARS + LABEL_HEIGHT + 14.0), Sense::hover());
        let square = Rect::from_min_size(whole.min + vec2(left, 7.0), vec2(side, side));
        let below = |top: f32, height| Rect::from_min_size(square.left_bottom() + vec2(0.0, top), vec2(side, height));
        let beside =
            |start: f32, width| Rect::from_min_size(pos2(whole.left() + start, square.top()), vec2(width, side));
        histogram::bars(ui, self.axis, below(6.0, BARS), false);
        histogram::labels(ui, self.axis, below(7.0 + BARS, LABEL_HEIGHT), false);
        histogram::bars(ui, self.axis, beside(LABEL_WIDTH + 2.0, BARS), true);
        histogram::labels(ui, self.axis, beside(0.0, LABEL_WIDTH), true);
        self.fill(ui, square);
        ui.painter().rect_stroke(square, 0.0, ui.visuals().window_stroke, StrokeKind::Outside);

        let sense = if points.is_some() { Sense::click_and_drag() } else { Sense::hover() };
        let response = ui.interact(square.expand(7.0), ui.id().with("heat map"), sense);
        let mut pointed = response.hover_pos().map(|pointer| self.positions_under(square, pointer));
        let mut moved = None;
        if let Some(points) = points {
            let nearest = |pointer: Pos2| {
                let (a, b) = self.positions_under(square, pointer);
                let index = |position: f32, count: usize| (position * (count - 1) as f32).round() as usize;
                (index(a, points.counts.0), index(b, points.counts.1))
            };
            let origin = ui.input(|input| input.pointer.press_origin()).filter(|_| response.dragged());
            let active = origin.or(response.hover_pos()).map(nearest);
            if let Some((row, column)) = active {
                if response.drag_started() {
                    ui.data_mut(|data| data.insert_temp(response.id, (points.height)(row, column)));
                }
                let start = ui.data(|data| data.get_temp::<f32>(response.id));
                if let (Some(start), Some(origin), Some(pointer)) = (start, origin, response.interact_pointer_pos()) {
                    let height = ((start + (origin.y - pointer.y) / FULL_DRAG).clamp(0.0, 1.0) * 100.0).round() / 100.0;
                    moved = Some((row, column, height));
                } else if response.double_clicked() {
                    moved = Some((row, column, points.rest));
                }
                pointed = Some(points.positions(row, column));
                ui.ctx().set_cursor_icon(CursorIcon::ResizeVertical);
            }
            self.draw_points(ui, square, points, active);
        }
        self.read_out(ui, pointed, points.is_some());
        moved.filter(|&(row, column, height)| points.is_some_and(|points| (points.height)(row, column) != height))
    }

    fn positions_under(&self, square: Rect, pointer: Pos2) -> (f32, f32) {
        let shares = vec2(pointer.x - square.left(), square.bottom() - pointer.y) / square.size();
        (histogram::position_at(self.axis, shares.x), histogram::position_at(self.axis, shares.y))
    }

    fn draw_points(&self, ui: &Ui, square: Rect, points: Points, active: Option<(usize, usize)>) {
        let (rows, columns) = points.counts;
        let gap = square.width() / rows.max(columns) as f32;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let (a, b) = points.positions(row, column);
            let centre = at(square, histogram::share_of(self.axis, a), histogram::share_of(self.axis, b));
            let is_active = active == Some((row, column));
            if is_active || gap >= 9.0 {
                // A point's size shows its height, which a smooth patch does not pass through.
                let radius = (gap * 0.25).clamp(2.5, 6.5) * (0.55 + 0.45 * (points.height)(row, column));
                let fill = if is_active { ui.visuals().selection.bg_fill } else { Color32::WHITE };
                ui.painter().circle(
                    centre,
                    radius + f32::from(is_active) * 2.0,
                    fill,
                    Stroke::new(1.0, Color32::from_gray(30)),
                );
            }
            if self.axis.is_categorical() && gap >= 40.0 {
                let value = (self.value)(a, b);
                let (text, ink) =
                    (short_number(value.into()), if value < 0.0 { Color32::WHITE } else { Color32::BLACK });
                ui.painter().text(centre + vec2(0.0, 8.0), Align2::CENTER_TOP, text, histogram::label_font(), ink);
            }
        }
    }

    fn read_out(&self, ui: &mut Ui, pointed: Option<(f32, f32)>, is_editable: bool) {
        let name = |position: f32| histogram::label(self.axis, self.axis.value_at(position.into()));
        let text = match pointed {
            Some((a, b)) => format!("a = {}, b = {}: {}", name(a), name(b), short_number((self.value)(a, b).into())),
            None if is_editable => "Drag a point up or down; double-click to reset".into(),
            None => format!("{}: a across, b upward", self.axis.name()),
        };
        ui.add(Label::new(RichText::new(text).small().weak()).truncate());
    }
}

impl Points<'_> {
    fn positions(&self, row: usize, column: usize) -> (f32, f32) {
        let position = |index: usize, count: usize| index as f32 / (count - 1).max(1) as f32;
        (position(row, self.counts.0), position(column, self.counts.1))
    }
}

fn at(square: Rect, across: f32, up: f32) -> Pos2 {
    square.left_bottom() + vec2(across, -up) * square.size()
}
