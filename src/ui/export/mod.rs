//! Exporting a figure or a video from the window. The work runs in the background, with progress and Cancel.

mod form;
pub(super) mod subjects;

use std::path::PathBuf;
use std::time::Instant;

use bevy_egui::egui;

use self::form::{FOLDER, Form, Verdict};
use super::files;
use super::workbench::Workbench;
use crate::export::{Figure, Recorder};
use crate::gpu::Backends;
use crate::scene::SceneTransition;
use crate::world::Job;

/// The window's exports.
#[derive(Default)]
pub(super) struct Exports {
    /// The last choices for a figure and for a video, which the next export starts from.
    forms: [Option<Form>; 2],
    /// Which of those is being filled in, and whether it is on show or waits for a path.
    chosen: usize,
    is_open: bool,
    job: Option<Job<PathBuf>>,
    /// The job's stage, and when that began.
    stage: Option<(String, Instant)>,
}

impl Drop for Exports {
    /// Waits for a running export to stop, so that quitting leaves no partial file.
    fn drop(&mut self) {
        if let Some(job) = self.job.take() {
            job.progress.cancel();
            _ = job.wait();
        }
    }
}

/// One export runs at a time.
pub(super) fn is_possible(bench: &Workbench) -> bool {
    bench.session.exports.job.is_none() && bench.graph().is_some()
}

pub(super) fn figure(bench: &mut Workbench) {
    open(bench, Vec::new());
}

pub(super) fn video(bench: &mut Workbench) {
    let subjects = subjects::all(bench);
    open(bench, subjects);
}

/// Opens the form for a video of one of `subjects`, or for a figure if there are none.
fn open(bench: &mut Workbench, subjects: Vec<subjects::Subject>) {
    let exports = &mut bench.session.exports;
    (exports.chosen, exports.is_open) = (usize::from(!subjects.is_empty()), true);
    let form = &mut exports.forms[exports.chosen];
    *form = Some(Form::new(subjects, bench.canvas.size, form.take()));
}

pub(super) fn show(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    let exports = &mut bench.session.exports;
    if let Some(form) = exports.forms[exports.chosen].as_mut().filter(|_| exports.is_open) {
        let (verdict, ending) = (form.show(context), form.ending());
        exports.is_open = verdict == Verdict::Undecided;
        if verdict == Verdict::Export {
            let name = bench.graph().map_or("graph".into(), |graph| graph.name().to_owned());
            files::ask(
                bench,
                "Export",
                true,
                format!("{name}{}", if ending == FOLDER { "-frames" } else { ending }),
                start,
            );
        }
    }
    if let Some(path) = Job::finished(&mut bench.session.exports.job).and_then(|result| bench.notices.accept(result)) {
        bench.notices.status = format!("Exported {}", path.display());
    }
    show_progress(context, canvas, bench);
}

fn start(bench: &mut Workbench, mut path: PathBuf) {
    let (loaded, backends, shown) = (subjects::on_show(bench), Backends::new(*bench.backend), bench.canvas.size);
    let exports = &mut bench.session.exports;
    let Some(form) = &exports.forms[exports.chosen] else { return };
    let (subject, mut recording) = (form.subject().cloned(), form.recording());
    // Nobody was asked about replacing a file of the completed name.
    let completed = path.with_extension(form.ending().trim_start_matches(['.', '/']));
    recording.captions = form.wants_subtitles().then(|| path.with_extension("vtt"));
    if form.ending() == FOLDER {
        path.push("");
    } else if path.extension().is_none() && !completed.exists() {
        path = completed;
    }
    // A figure is the canvas on show, magnified, so the same labels fit.
    let size = recording.size;
    let canvas = size.0.as_vec2() / (size.0.as_vec2() / shown.max(glam::Vec2::ONE)).min_element();
    exports.stage = None;
    exports.job = Some(Job::spawn(move |progress| {
        if let Some(subject) = subject {
            let recorder = Recorder::new(&path, recording)?;
            recorder.record(&mut *(subject.shoot)(size.canvas(), &backends, progress)?, backends.gpu()?, progress)?;
        } else {
            let figure = Figure::new(&path, size, recording.transparent)?;
            let settled = subjects::settle(loaded, None, &backends, progress)?;
            figure.write(SceneTransition::at_rest(&settled, canvas)?.picture(1.0), &backends, progress)?;
        }
        Ok(path)
    }));
    bench.activity.working = true;
}

fn show_progress(context: &egui::Context, canvas: egui::Rect, bench: &mut Workbench) {
    let Exports { job: Some(job), stage, .. } = &mut bench.session.exports else { return };
    bench.activity.working = true;
    let (name, (done, total)) = (job.progress.stage(), job.progress.counts());
    stage.take_if(|(timed, _)| *timed != name);
    let elapsed = stage.get_or_insert_with(|| (name.clone(), Instant::now())).1.elapsed().as_secs_f64();
    let text = match (name.is_empty(), done > 0 && elapsed > 1.0) {
        (true, _) => "Exporting".to_owned(),
        (false, false) => name,
        (false, true) => format!("{name}, {:.0} s left", elapsed * total.saturating_sub(done) as f64 / done as f64),
    };
    let area = egui::Area::new("export progress".into()).pivot(egui::Align2::RIGHT_BOTTOM);
    area.fixed_pos(canvas.right_bottom() - egui::vec2(12.0, 12.0)).show(context, |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.add(egui::ProgressBar::new(done as f32 / total.max(1) as f32).desired_width(240.0).text(text));
                if ui.button("Cancel export").clicked() {
                    job.progress.cancel();
                }
            });
        });
    });
}
