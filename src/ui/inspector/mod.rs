//! The selection's attributes with their uncertainties, and the nodes next to it.

mod summary;

use std::sync::Arc;

use bevy::prelude::{Local, Res};
use bevy_egui::egui;

use self::summary::{Request, Row, Summary};
use crate::scene::Edit;
use crate::ui::canvas::CurrentDrag;
use crate::ui::shared::{CanvasArea, Feedback, Root, SceneEditor, SceneReader};
use crate::ui::table::order::computed_metrics;
use crate::ui::widgets::color;
use crate::world::Job;

const WIDTH: f32 = 264.0;
const ROW: f32 = 17.0;
/// With more rows than this, the list gets a search field.
const SEARCH_FROM: usize = 10;
/// With less height than this for them, the neighbours begin folded away, to leave the picture in view.
const ROOMY_LIST: f32 = 110.0;
/// On a lower canvas it would cover the legend, and goes to the left.
const CLEAR_OF_LEGEND: f32 = 520.0;

/// The summary on show, and the next one, which takes a while for a large selection.
#[derive(Default)]
pub(crate) struct Inspector {
    summary: Option<Arc<Summary>>,
    job: Option<Job<Summary>>,
    corner: egui::Pos2,
}

impl Inspector {
    fn summary(&mut self, request: Option<Request>, feedback: &mut Feedback) -> Option<Arc<Summary>> {
        let Some(request) = request else {
            (self.summary, self.job) = (None, None);
            return None;
        };
        if let Some(summary) = feedback.finished(&mut self.job) {
            self.summary = Some(Arc::new(summary));
        }
        if self.job.is_none() && !self.summary.as_ref().is_some_and(|kept| kept.request.is_same(&request)) {
            self.job = Some(Job::spawn(move |_| Ok(Summary::new(request))));
            feedback.activity.working = true;
        }
        self.summary.clone().filter(|summary| !summary.title.is_empty())
    }
}

fn request(reader: &SceneReader) -> Option<Request> {
    let selection = Some(reader.selection()).filter(|selection| !selection.is_empty())?;
    let (shown, data) = (reader.graph()?, reader.graph_in_time()?);
    let shown = if Arc::ptr_eq(&reader.loaded_graph()?, &shown) { data.clone() } else { shown };
    let metric_count = computed_metrics(&shown).count();
    Some(Request { shown, data, selection, metric_count })
}

pub(crate) fn show(
    root: Res<Root>,
    area: Res<CanvasArea>,
    drag: Res<CurrentDrag>,
    mut inspector: Local<Inspector>,
    mut editor: SceneEditor,
    mut feedback: Feedback,
) {
    let (context, canvas) = (root.ctx(), area.whole);
    let Some(summary) = inspector.summary(request(&editor).filter(|_| !drag.is_under_way()), &mut feedback) else {
        return;
    };
    let id = egui::Id::new("inspector");
    let window = egui::Window::new(egui::RichText::new(&summary.title).size(13.5))
        .id(id)
        .resizable(false)
        .default_width(WIDTH)
        .constrain_to(canvas);
    // It stays where the user has put it, until the canvas's corner moves.
    let (corner, pivot) = match canvas.height() < CLEAR_OF_LEGEND {
        true => (canvas.left_bottom() + egui::vec2(8.0, -8.0), egui::Align2::LEFT_BOTTOM),
        false => (canvas.right_bottom() - egui::vec2(8.0, 8.0), egui::Align2::RIGHT_BOTTOM),
    };
    let has_moved = std::mem::replace(&mut inspector.corner, corner) != corner;
    let window = if has_moved { window.current_pos(corner) } else { window.default_pos(corner) };
    // A window that is dragged only by its title ignores `current_pos`.
    window.drag_area(egui::WindowDrag::Anywhere).pivot(pivot).show(context, |ui| {
        ui.set_width(WIDTH);
        let mut search: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if summary.rows.len() < SEARCH_FROM {
            search.clear();
        } else if ui
            .add(egui::TextEdit::singleline(&mut search).hint_text("Search attributes").desired_width(WIDTH))
            .changed()
        {
            ui.data_mut(|data| data.insert_temp(id, search.clone()));
        }
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding.y) =
            (1.0, ROW, 0.0);
        attributes(ui, &summary, &search.to_lowercase(), canvas.height() * 0.3, editor.document.scene().theme);
        neighbours(ui, &summary, canvas.height() * 0.2, &mut editor);
    });
}

fn attributes(ui: &mut egui::Ui, summary: &Summary, search: &str, height: f32, theme: crate::view::Theme) {
    let rows: Vec<&Row> = summary.rows.iter().filter(|row| row.name.to_lowercase().contains(search)).collect();
    let bar = if summary.rows.iter().any(|row| row.uncertainty.is_some()) { 62.0 } else { 0.0 };
    let cell = |ui: &mut egui::Ui, width: f32, text: egui::RichText| {
        ui.allocate_ui_with_layout(egui::vec2(width, ROW), egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.set_min_width(width);
            ui.add(egui::Label::new(text).truncate())
        })
        .inner
    };
    if bar > 0.0 {
        ui.with_layout(egui::Layout::top_down(egui::Align::Max), |ui| {
            ui.label(egui::RichText::new("uncertainty").small().weak())
        });
    }

    egui::ScrollArea::vertical().id_salt("attributes").max_height(height).show_rows(
        ui,
        ROW,
        rows.len(),
        |ui, visible| {
            for row in &rows[visible] {
                ui.horizontal(|ui| {
                    let name = cell(ui, 96.0, egui::RichText::new(&row.name).weak());
                    if let Some(meaning) = row.meaning {
                        name.on_hover_text(meaning);
                    }
                    cell(ui, WIDTH - 112.0 - bar, egui::RichText::new(&row.value));
                    if let Some(uncertainty) = row.uncertainty {
                        let gauge = egui::ProgressBar::new(uncertainty as f32)
                            .desired_width(bar - 4.0)
                            .desired_height(ROW - 3.0)
                            .corner_radius(2);
                        let text = egui::RichText::new(format!("{uncertainty:.2}")).small().color(color(theme.ink()));
                        ui.add(gauge.fill(color(theme.plate().mix(theme.category(3), 0.6))).text(text));
                    }
                });
            }
        },
    );
}

fn neighbours(ui: &mut egui::Ui, summary: &Summary, height: f32, editor: &mut SceneEditor) {
    let (graph, neighbours) = (&summary.request.shown, &summary.neighbours);
    if neighbours.is_empty() {
        return;
    }
    ui.add_space(5.0);
    let title = if summary.has_nodes { "Neighbours" } else { "Ends" };
    egui::CollapsingHeader::new(format!("{title} ({})", neighbours.len()))
        .id_salt("neighbours")
        .default_open(height >= ROOMY_LIST)
        .show_unindented(ui, |ui| {
            if ui.small_button("Add them to the selection").clicked() {
                let added = neighbours.iter().map(|&node| graph.id(node).to_owned());
                editor.edit(Edit::Select(summary.request.selection.iter().cloned().chain(added).collect()));
            }
            egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show_rows(
                ui,
                ROW,
                neighbours.len(),
                |ui, visible| {
                    for &node in &neighbours[visible] {
                        if ui.add(egui::Button::new(graph.label(node)).frame_when_inactive(false).truncate()).clicked()
                        {
                            editor.edit(Edit::Select(vec![graph.id(node).to_owned()]));
                        }
                    }
                },
            );
        });
}
