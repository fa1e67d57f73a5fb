//! The start of a table as the file has it, with a menu of roles on each heading.

use bevy_egui::egui::{self, Align2, Color32, Rect, Sense, pos2, vec2};

use super::marks::{Mark, Marked, Role};
use crate::io::TableShape;
use crate::ui::table::grid::ROW_HEIGHT;
use crate::ui::widgets::{color, counted};
use crate::view::{Color, Theme};

const HEADING_HEIGHT: f32 = 54.0;
const PADDING: f32 = 8.0;
const LETTER_WIDTH: f32 = 7.0;

fn tint(role: Role, theme: Theme) -> Option<Color> {
    match role {
        Role::Attribute => None,
        Role::Source | Role::Linked | Role::Level | Role::Id => Some(theme.category(0)),
        Role::Target | Role::OtherTarget | Role::Group | Role::Parent => Some(theme.category(1)),
        Role::Label | Role::Weight | Role::Time | Role::End => Some(theme.category(2)),
    }
}

/// Fills what is left of `ui`. Gives the column that the user marked, and how.
pub(super) fn show(ui: &mut egui::Ui, marked: &Marked, theme: Theme) -> Option<(usize, Mark)> {
    let whole = ui.available_rect_before_wrap();
    ui.painter().rect(whole, 4.0, color(theme.background()), ui.visuals().window_stroke, egui::StrokeKind::Outside);
    let table = marked.table;
    // A matrix or a list of neighbours has no headings to mark.
    let top = if table.headings.iter().all(String::is_empty) { 0.0 } else { HEADING_HEIGHT };
    let room = ((whole.height() - top - PADDING) / ROW_HEIGHT) as usize;
    let rows = if table.row_count <= room.min(table.rows.len()) {
        table.row_count
    } else {
        room.saturating_sub(1).min(table.rows.len())
    };
    let area = egui::ScrollArea::horizontal().id_salt(&table.title).auto_shrink(false);
    let mark = area.show(ui, |ui| columns(ui, marked, vec2(whole.width(), whole.height()), top, rows, theme)).inner;
    if rows < table.row_count {
        let line =
            Rect::from_min_size(whole.min + vec2(0.0, top + rows as f32 * ROW_HEIGHT), vec2(whole.width(), ROW_HEIGHT));
        write(
            ui.painter(),
            line,
            &format!("and {}", counted(table.row_count - rows, "more row")),
            12.5,
            color(theme.muted()),
        );
    }
    mark
}

fn columns(
    ui: &mut egui::Ui,
    marked: &Marked,
    room: egui::Vec2,
    top: f32,
    rows: usize,
    theme: Theme,
) -> Option<(usize, Mark)> {
    let table = marked.table;
    let width = |column: usize| {
        let texts = table.rows.iter().map(|row| &row[column]).chain([&table.headings[column]]);
        let text = texts.map(|text| text.chars().count()).max().unwrap_or(0) as f32 * LETTER_WIDTH + 2.0 * PADDING;
        text.clamp(if top > 0.0 { 124.0 } else { 36.0 }, (room.x / table.headings.len() as f32).max(250.0))
    };
    let widths: Vec<f32> = (0..table.headings.len()).map(width).collect();
    let (whole, _) = ui.allocate_exact_size(vec2(widths.iter().sum::<f32>().max(room.x), room.y), Sense::hover());
    ui.painter().rect_filled(whole.with_max_y(whole.top() + top), 0.0, color(theme.plate()));
    let is_labelled = marked.roles.shape != Some(TableShape::Matrix)
        || table.rows.first().is_some_and(|first| first[0].parse::<f64>().is_err());
    let (mut left, mut mark) = (whole.left(), None);
    for (column, width) in widths.into_iter().enumerate() {
        let strip = Rect::from_min_size(pos2(left, whole.top()), vec2(width, top + rows as f32 * ROW_HEIGHT));
        left += width;
        if !ui.clip_rect().intersects(strip) {
            continue;
        }
        let tint = if top > 0.0 {
            tint(marked.role(column), theme)
        } else {
            (column == 0 && is_labelled).then(|| theme.category(0))
        };
        let (body, painter) = (strip.with_min_y(strip.top() + top), ui.painter());
        if let Some(tint) = tint {
            painter.rect_filled(body, 0.0, color(theme.background().mix(tint, 0.1)));
        }
        if marked.roles.shape == Some(TableShape::Matrix) && top == 0.0 && column > 0 && is_labelled {
            painter.rect_filled(
                body.with_max_y(body.top() + ROW_HEIGHT),
                0.0,
                color(theme.background().mix(theme.category(1), 0.12)),
            );
        }
        for (row, cells) in table.rows.iter().take(rows).enumerate() {
            let cell = Rect::from_min_size(body.min + vec2(0.0, row as f32 * ROW_HEIGHT), vec2(width, ROW_HEIGHT));
            write(painter, cell, &cells[column], 12.5, color(theme.ink()));
        }
        painter.vline(strip.right(), strip.y_range(), ui.visuals().window_stroke);
        if top > 0.0 {
            mark = heading(ui, strip.with_max_y(body.top()), marked, column, theme).map(|mark| (column, mark)).or(mark);
        }
    }
    mark
}

fn heading(ui: &egui::Ui, rect: Rect, marked: &Marked, column: usize, theme: Theme) -> Option<Mark> {
    let (role, name, painter) = (marked.role(column), &marked.table.headings[column], ui.painter());
    let response = ui
        .interact(rect, ui.id().with(("heading", column)), Sense::click())
        .on_hover_cursor(egui::CursorIcon::PointingHand);
    write(painter, rect.with_max_y(rect.top() + 26.0), name, 13.0, color(theme.ink()));
    let chip = Rect::from_min_size(rect.min + vec2(5.0, 26.0), vec2((rect.width() - 10.0).min(150.0), 22.0));
    let is_lit = response.hovered() || response.has_focus();
    let fill = tint(role, theme).map_or(theme.plate(), |tint| theme.plate().mix(tint, 0.32));
    let rim =
        egui::Stroke::new(1.0, color(if is_lit { theme.category(0) } else { theme.grid().mix(theme.ink(), 0.06) }));
    painter.rect(chip, 11.0, color(fill), rim, egui::StrokeKind::Inside);
    let ink = color(if role == Role::Attribute { theme.muted() } else { theme.ink() });
    let title = match (role, marked.roles.tree_from.iter().position(|&at| at == column)) {
        (Role::Level, Some(_)) if marked.roles.tree_from.len() == 1 => "Paths".to_owned(),
        (Role::Level, Some(depth)) => format!("Level {}", depth + 1),
        _ if marked.roles.split_cells.contains(&column) => format!("{}s", role.title()),
        _ => role.title().to_owned(),
    };
    write(painter, chip.with_max_x(chip.right() - 10.0), &title, 12.0, ink);
    let arrow = [vec2(-4.0, -2.0), vec2(4.0, -2.0), vec2(0.0, 3.0)]
        .map(|corner| chip.right_center() - vec2(12.0, 0.0) + corner);
    painter.add(egui::Shape::convex_polygon(arrow.into(), ink, egui::Stroke::NONE));
    let menu = egui::Popup::menu(&response).show(|ui| menu(ui, marked, column))?;
    // A press raises the dialog, which would cover a menu that opens in the same frame.
    ui.ctx().move_to_top(menu.response.layer_id);
    menu.inner
}

fn menu(ui: &mut egui::Ui, marked: &Marked, column: usize) -> Option<Mark> {
    let (own, mut mark) = (marked.role(column), None);
    ui.set_width(280.0);
    ui.spacing_mut().item_spacing.y = 1.0;
    if matches!(own, Role::Source | Role::Target) {
        let switches = [
            (Mark::Split, marked.roles.split_cells.contains(&column), "Several names in a cell"),
            (Mark::TwoMode, marked.roles.two_mode, "Sources and targets are two kinds"),
        ];
        for (switch, mut is_on, title) in switches {
            mark = ui.checkbox(&mut is_on, title).clicked().then_some(switch).or(mark);
        }
        ui.separator();
    }
    for (group, roles) in marked.offered(column).into_iter().enumerate() {
        if group > 0 {
            ui.separator();
        }
        for role in roles {
            let button = egui::Button::selectable(role == own, role.title()).shortcut_text(role.help());
            mark = ui.add(button).clicked().then_some(Mark::Role(role)).or(mark);
        }
    }
    mark
}

/// One line of text in a cell, cut short if it must be.
fn write(painter: &egui::Painter, cell: Rect, text: &str, size: f32, ink: Color32) {
    let inside = cell.shrink2(vec2(PADDING, 0.0));
    let mut job =
        egui::text::LayoutJob::simple_singleline(text.replace('\n', " ⏎ "), egui::FontId::proportional(size), ink);
    job.wrap = egui::text::TextWrapping::truncate_at_width(inside.width());
    let galley = painter.layout_job(job);
    painter.galley(Align2::LEFT_CENTER.align_size_within_rect(galley.size(), inside).min, galley, ink);
}
