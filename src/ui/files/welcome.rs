//! The screen shown while no data is open: a way to open files, the recent ones, and the samples.

use bevy::prelude::{Commands, Local, Res, ResMut};
use bevy_egui::egui::{self, Align, Layout, RichText, vec2};

use super::recent::Recent;
use super::thumbnail::Thumbnail;
use super::{Open, opening};
use crate::io::{Sample, samples};
use crate::scene::{Dataset, LoadedScene, stories};
use crate::ui::shared::Root;
use crate::ui::story;
use crate::ui::widgets::{color, main_button};
use crate::view::Theme;
use crate::world::{Activity, Document, Job};
use crate::{Progress, Result};

const CARD: egui::Vec2 = vec2(204.0, 170.0);
const CAPTION_HEIGHT: f32 = 30.0;
const GAP: f32 = 10.0;
const SIDE_WIDTH: f32 = 270.0;

/// The samples' pictures, made one after another in the background.
#[derive(Default)]
pub(crate) struct Thumbnails {
    made: Vec<Option<Thumbnail>>,
    job: Option<Job<Thumbnail>>,
}

fn picture_of(sample: &Sample, loaded: LoadedScene, progress: &Progress) -> Result<Thumbnail> {
    let data = Dataset::read(&[opening::source_of(sample)], progress)?;
    Thumbnail::of(&data.graphs[0], CARD - vec2(0.0, CAPTION_HEIGHT), loaded, progress)
}

pub(crate) fn show(
    mut root: ResMut<Root>,
    document: Res<Document>,
    recent: Res<Recent>,
    mut thumbnails: Local<Thumbnails>,
    mut activity: ResMut<Activity>,
    mut commands: Commands,
) {
    let (ui, thumbnails, theme) = (&mut root.0, &mut *thumbnails, document.scene().theme);
    thumbnails.made.extend(Job::finished(&mut thumbnails.job).map(Result::ok));
    if let (None, Some(sample)) = (&thumbnails.job, samples().get(thumbnails.made.len())) {
        let loaded = document.loaded_scene();
        thumbnails.job = Some(Job::spawn(move |progress| picture_of(sample, loaded, progress)));
    }
    activity.working |= thumbnails.job.is_some();

    let area = ui.available_rect_before_wrap();
    ui.painter().rect_filled(area, 0.0, color(theme.background()));
    let columns = (((area.width() - SIDE_WIDTH - 100.0) / (CARD.x + GAP)) as usize).clamp(1, 4);
    let width = SIDE_WIDTH + 40.0 + columns as f32 * (CARD.x + GAP);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(((area.height() - 500.0) / 2.5).max(16.0));
        ui.horizontal_top(|ui| {
            ui.add_space(((area.width() - width) / 2.0).max(0.0));
            ui.allocate_ui_with_layout(vec2(SIDE_WIDTH, 0.0), Layout::top_down(Align::Min), |ui| {
                ui.set_width(SIDE_WIDTH);
                start(ui, &recent, &mut commands);
            });
            ui.add_space(34.0);
            ui.vertical(|ui| {
                ui.add_space(12.0);
                ui.heading("Try a sample");
                ui.spacing_mut().item_spacing = vec2(GAP, GAP);
                for (row, samples) in samples().chunks(columns).enumerate() {
                    ui.horizontal(|ui| {
                        for (sample, index) in samples.iter().zip(row * columns..) {
                            card(ui, sample, thumbnails.made.get(index).and_then(Option::as_ref), theme, &mut commands);
                        }
                    });
                }
                ui.add_space(6.0);
                ui.heading("Watch a story");
                ui.horizontal_wrapped(|ui| {
                    for shipped in &stories()[1..] {
                        if ui.button(shipped.title).on_hover_text(shipped.description).clicked() {
                            story::watch(&mut commands, shipped);
                        }
                    }
                });
            });
        });
    });
}

fn start(ui: &mut egui::Ui, recent: &Recent, commands: &mut Commands) {
    ui.label(RichText::new("Kinegraph").size(32.0));
    ui.weak("Explore networks, present them, and record the transitions as video.");
    ui.add_space(12.0);
    let tour = &stories()[0];
    if ui.vertical_centered_justified(|ui| main_button(ui, "Take the one-minute tour")).inner.clicked() {
        story::watch(commands, tour);
    }
    if ui.vertical_centered_justified(|ui| main_button(ui, "Open a file…")).inner.clicked() {
        opening::ask_for_file(commands);
    }
    ui.weak("Or drop files on this window: a spreadsheet, a bibliography, a family tree, a phylogeny, a network from Gephi, Cytoscape, R or Python, or a scene.");
    ui.add_space(16.0);
    ui.heading("Recent");
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| recent.list(ui, commands));
}

fn card(ui: &mut egui::Ui, sample: &Sample, thumbnail: Option<&Thumbnail>, theme: Theme, commands: &mut Commands) {
    let (rect, response) = ui.allocate_exact_size(CARD, egui::Sense::click());
    let painter = ui.painter();
    let rim = egui::Stroke::new(1.0, color(if response.hovered() { theme.category(0) } else { theme.grid() }));
    painter.rect(rect, 6.0, color(theme.plate()), rim, egui::StrokeKind::Inside);
    if let Some(thumbnail) = thumbnail {
        thumbnail.paint(painter, rect.min, theme);
    }
    let caption = egui::Rect::from_min_max(rect.left_bottom() - vec2(-8.0, CAPTION_HEIGHT), rect.max - vec2(8.0, 4.0));
    ui.place(caption, egui::Label::new(sample.title).truncate().show_tooltip_when_elided(false));
    if response.on_hover_text(sample.description).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        commands.write_message(Open::sample(sample));
    }
}
