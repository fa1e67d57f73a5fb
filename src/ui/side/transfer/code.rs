//! A text box for code. Only text that passes its check reaches the scene, so the last good function keeps running.

use bevy_egui::egui::text::{LayoutJob, TextFormat};
use bevy_egui::egui::{FontId, Response, TextBuffer, TextEdit, Ui};

use crate::{Error, Result};

#[derive(Default)]
pub(super) struct CodeBox {
    /// The setting's value when last seen, to notice an undo or another pane.
    seen: String,
    draft: String,
    error: Option<Error>,
}

impl CodeBox {
    /// Shows the draft of `current`, and gives it once the user has changed it and `check` accepts it.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        current: &str,
        rows: usize,
        check: impl Fn(&str) -> Result<()>,
    ) -> Option<String> {
        if self.seen != current {
            self.seen = current.to_owned();
            if !ui.memory(|memory| memory.has_focus(ui.id().with("code"))) {
                (self.draft, self.error) = (current.to_owned(), None);
            }
        }
        let is_changed = self.text_box(ui, rows).changed();
        if is_changed {
            self.error = check(&self.draft).err();
        }
        if let Some(error) = &self.error {
            show_mistake(ui, error);
        }
        (is_changed && self.error.is_none()).then(|| self.draft.clone())
    }

    fn text_box(&mut self, ui: &mut Ui, rows: usize) -> Response {
        let faulty_line = self.error.as_ref().and_then(Error::line);
        let mut lay_out = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
            let mut job = LayoutJob::default();
            job.wrap.max_width = width;
            let plain = TextFormat::simple(FontId::monospace(11.5), ui.visuals().text_color());
            let alarm = ui.visuals().extreme_bg_color.lerp_to_gamma(ui.visuals().error_fg_color, 0.25);
            job.append("", 0.0, plain.clone());
            for (line, number) in text.as_str().split_inclusive('\n').zip(1..) {
                let background = if faulty_line == Some(number) { alarm } else { plain.background };
                job.append(line, 0.0, TextFormat { background, ..plain.clone() });
            }
            ui.painter().layout_job(job)
        };
        let text_box = TextEdit::multiline(&mut self.draft).id(ui.id().with("code")).code_editor();
        ui.add(text_box.desired_rows(rows).desired_width(f32::INFINITY).layouter(&mut lay_out))
    }
}

pub(super) fn show_mistake(ui: &mut Ui, error: &Error) {
    ui.colored_label(ui.visuals().error_fg_color, error.to_string());
    ui.small("The last good function is still running.");
}
