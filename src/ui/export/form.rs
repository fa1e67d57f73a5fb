//! The choices for an export.

use bevy_egui::egui;
use glam::{UVec2, Vec2};

use super::subjects::VideoSubject;
use crate::export::{Recording, Size};
use crate::ui::widgets::{dialog, main_button, takes_enter};

struct Format {
    title: &'static str,
    ending: &'static str,
    can_be_transparent: bool,
    help: &'static str,
}

const fn format(title: &'static str, ending: &'static str, can_be_transparent: bool, help: &'static str) -> Format {
    Format { title, ending, can_be_transparent, help }
}

/// How the name of a folder ends.
pub(super) const FOLDER: &str = "/";

const FIGURES: &[Format] = &[
    format("PNG", ".png", true, "Pixels, for slides and the web."),
    format("SVG", ".svg", true, "Shapes and text that a drawing program can edit."),
    format("PDF", ".pdf", true, "Shapes and text with the font embedded, for print."),
];
const VIDEOS: &[Format] = &[
    format("MP4", ".mp4", false, "Plays everywhere. Needs ffmpeg."),
    format("WebM", ".webm", true, "For the web. Needs ffmpeg."),
    format("GIF", ".gif", false, "For chats and READMEs; best kept small and short."),
    format("PNG frames", FOLDER, true, "A folder of numbered pictures, for a video editor."),
];
const VIDEO_SIZES: [(&str, UVec2); 3] =
    [("720p", UVec2::new(1280, 720)), ("1080p", UVec2::new(1920, 1080)), ("4K", UVec2::new(3840, 2160))];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Undecided,
    Export,
    Cancel,
}

/// Shows a dialog of choices, as `rows` of two columns, that leads on to the question for a file.
pub(super) fn ask(context: &egui::Context, title: &str, rows: impl FnOnce(&mut egui::Ui)) -> Answer {
    let modal = dialog(context, "export").show(context, |ui| {
        ui.set_width(440.0);
        ui.heading(title);
        egui::Grid::new(title).num_columns(2).spacing([14.0, 8.0]).show(ui, rows);
        ui.add_space(4.0);
        let buttons = ui.horizontal(|ui| {
            let entered = takes_enter(ui);
            (main_button(ui, "Choose a file…").clicked() || entered, ui.button("Cancel").clicked())
        });
        buttons.inner
    });
    match modal.inner {
        (true, _) => Answer::Export,
        (_, cancelled) if cancelled || modal.should_close() => Answer::Cancel,
        _ => Answer::Undecided,
    }
}

pub(super) struct Form {
    /// What a video could be of; none for a figure.
    subjects: Vec<VideoSubject>,
    subject: usize,
    format: usize,
    /// The sizes on offer, by name.
    sizes: Vec<(&'static str, UVec2)>,
    size: UVec2,
    transparent: bool,
    pub crowds_as_vectors: bool,
    fps: f64,
    seconds: f64,
    subtitles: bool,
}

impl Form {
    /// For a canvas of this size, starting from the `last` choices.
    pub fn new(subjects: Vec<VideoSubject>, canvas: Vec2, last: Option<Self>) -> Self {
        let times = |factor: f32| (canvas * factor).round().as_uvec2().max(UVec2::ONE);
        let sizes: Vec<_> = match subjects.is_empty() {
            true => vec![("As shown", times(1.0)), ("Twice", times(2.0)), ("For print", times(4.0))],
            false => VIDEO_SIZES.into(),
        };
        let seconds = subjects.first().map_or(0.0, |subject| subject.seconds);
        let crowds_as_vectors = last.as_ref().is_some_and(|last| last.crowds_as_vectors);
        let (format, size, transparent, fps, subtitles) = last.map_or((0, sizes[1].1, false, 30.0, false), |last| {
            // "Twice" means twice the canvas as it is now.
            let named = last.sizes.iter().zip(&sizes).find(|(old, _)| old.1 == last.size);
            (last.format, named.map_or(last.size, |(_, new)| new.1), last.transparent, last.fps, last.subtitles)
        });
        Self { subjects, subject: 0, format, sizes, size, transparent, crowds_as_vectors, fps, seconds, subtitles }
    }

    pub fn subject(&self) -> Option<&VideoSubject> {
        self.subjects.get(self.subject)
    }

    /// How the file's name should end.
    pub fn ending(&self) -> &'static str {
        self.formats()[self.format].ending
    }

    pub fn wants_subtitles(&self) -> bool {
        self.subtitles && self.subject().is_some_and(|subject| subject.has_cues)
    }

    pub fn recording(&self) -> Recording {
        let transparent = self.transparent && self.formats()[self.format].can_be_transparent;
        Recording { seconds: Some(self.seconds), transparent, ..Recording::new(Size(self.size), self.fps) }
    }

    fn formats(&self) -> &'static [Format] {
        if self.subjects.is_empty() { FIGURES } else { VIDEOS }
    }

    pub fn show(&mut self, context: &egui::Context) -> Answer {
        ask(context, if self.subjects.is_empty() { "Export a figure" } else { "Record a video" }, |ui| {
            self.film_rows(ui);
            self.picture_rows(ui);
        })
    }

    fn film_rows(&mut self, ui: &mut egui::Ui) {
        let Some(VideoSubject { title, has_cues, .. }) = self.subject().cloned() else { return };
        ui.label("Record");
        egui::ComboBox::from_id_salt("subject").width(280.0).selected_text(title).show_ui(ui, |ui| {
            for (index, subject) in self.subjects.iter().enumerate() {
                if ui.selectable_value(&mut self.subject, index, &subject.title).clicked() {
                    self.seconds = subject.seconds;
                }
            }
        });
        ui.end_row();
        ui.label("Length");
        ui.horizontal(|ui| {
            ui.add(egui::DragValue::new(&mut self.seconds).range(0.1..=86_400.0).speed(0.1).suffix(" s"));
            ui.add(egui::DragValue::new(&mut self.fps).range(1.0..=240.0).max_decimals(3).suffix(" frames a second"));
            if has_cues {
                ui.checkbox(&mut self.subtitles, "Subtitles").on_hover_text("Also write a .vtt file of the same name");
            }
        });
        ui.end_row();
    }

    fn picture_rows(&mut self, ui: &mut egui::Ui) {
        ui.label("Format");
        ui.horizontal(|ui| {
            for (index, format) in self.formats().iter().enumerate() {
                ui.selectable_value(&mut self.format, index, format.title);
            }
        });
        ui.end_row();
        let format = &self.formats()[self.format];
        ui.label("");
        ui.weak(format.help);
        ui.end_row();
        ui.label("Size");
        ui.horizontal(|ui| {
            self.sizes.iter().for_each(|&(title, size)| _ = ui.selectable_value(&mut self.size, size, title));
            ui.add(egui::DragValue::new(&mut self.size.x).range(1..=u16::MAX));
            ui.label("×");
            ui.add(egui::DragValue::new(&mut self.size.y).range(1..=u16::MAX));
        });
        ui.end_row();
        ui.label("Background");
        ui.add_enabled(format.can_be_transparent, egui::Checkbox::new(&mut self.transparent, "Transparent"));
        ui.end_row();
        if self.subjects.is_empty() {
            ui.label("Crowds");
            let help =
                "Dense edges and tiny nodes are embedded as an image. A shape for each can make a very large file";
            let as_shapes = egui::Checkbox::new(&mut self.crowds_as_vectors, "A shape for every mark");
            ui.add_enabled(format.ending != ".png", as_shapes).on_hover_text(help);
            ui.end_row();
        }
    }
}
