//! Exporting a figure, a video or the data from the window. The work runs in the background, with progress and Cancel.

pub(super) mod data;
mod data_form;
mod form;
pub(super) mod subjects;

use std::path::PathBuf;
use std::time::Instant;

use bevy::prelude::{App, Commands, In, Res, ResMut, Resource};
use bevy_egui::egui;

use self::form::{Answer, FOLDER, Form};
use crate::export::{Figure, Recorder};
use crate::gpu::ChosenBackends;
use crate::scene::SceneTransition;
use crate::ui::files::PathPrompt;
use crate::ui::shared::{CanvasArea, Feedback, Layouts, Root, SceneReader};
use crate::ui::story::StoryState;
use crate::world::{Activity, Canvas, Job, Playback};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Exports>().init_resource::<data::DataExport>();
}

/// The exports of figures and videos.
#[derive(Resource, Default)]
pub(crate) struct Exports {
    /// The last choices for a figure and for a video, which the next export starts from.
    forms: [Option<Form>; 2],
    /// Which of those is being filled in, and whether it is on show or waits for a path.
    chosen: usize,
    is_open: bool,
    job: Option<Job<PathBuf>>,
    /// The job's stage, and when that began.
    stage: Option<(String, Instant)>,
}

impl Exports {
    pub fn can_start(&self, reader: &SceneReader) -> bool {
        self.job.is_none() && reader.graph().is_some()
    }

    /// Opens the form for a video of one of `subjects`, or for a figure if there are none.
    fn open_form(&mut self, subjects: Vec<subjects::VideoSubject>, canvas: &Canvas) {
        (self.chosen, self.is_open) = (usize::from(!subjects.is_empty()), true);
        let form = &mut self.forms[self.chosen];
        *form = Some(Form::new(subjects, canvas.size, form.take()));
    }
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
pub(crate) fn is_possible(reader: SceneReader, exports: Res<Exports>) -> bool {
    exports.can_start(&reader)
}

pub(crate) fn figure(mut exports: ResMut<Exports>, canvas: Res<Canvas>) {
    exports.open_form(Vec::new(), &canvas);
}

pub(crate) fn video(
    mut exports: ResMut<Exports>,
    canvas: Res<Canvas>,
    reader: SceneReader,
    layouts: Layouts,
    playback: Res<Playback>,
    story: Res<StoryState>,
) {
    let others = subjects::of_scene(&reader, &layouts, &playback);
    exports.open_form(story.video_subject().into_iter().chain(others).collect(), &canvas);
}

pub(crate) fn show(
    root: Res<Root>,
    area: Res<CanvasArea>,
    reader: SceneReader,
    mut exports: ResMut<Exports>,
    mut feedback: Feedback,
    mut commands: Commands,
) {
    let (context, exports) = (root.ctx(), &mut *exports);
    if let Some(form) = exports.forms[exports.chosen].as_mut().filter(|_| exports.is_open) {
        let (answer, ending) = (form.show(context), form.ending());
        exports.is_open = answer == Answer::Undecided;
        if answer == Answer::Export {
            let name = reader.graph().map_or("graph".into(), |graph| graph.name().to_owned());
            let ending = if ending == FOLDER { "-frames" } else { ending };
            commands.insert_resource(PathPrompt::to_export(&reader.document, &name, ending, start));
        }
    }
    if let Some(path) = feedback.finished(&mut exports.job) {
        feedback.notices.status = format!("Exported {}", path.display());
    }
    show_progress(context, area.whole, exports);
}

fn start(
    In(mut path): In<PathBuf>,
    reader: SceneReader,
    layouts: Layouts,
    backends: ChosenBackends,
    canvas: Res<Canvas>,
    mut exports: ResMut<Exports>,
    mut activity: ResMut<Activity>,
) {
    let (loaded, backends, shown) = (subjects::on_show(&reader, &layouts), backends.open(), canvas.size);

    let Some(form) = &exports.forms[exports.chosen] else { return };
    let (subject, mut recording) = (form.subject().cloned(), form.recording());
    let crowds_as_vectors = form.crowds_as_vectors;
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
            recording.captions.iter().try_for_each(|captions| loaded.scene.refuse_as_output(captions, None))?;
            let recorder = Recorder::new(&path, recording)?;
            recorder.record(
                &mut *(subject.make_film)(size.canvas(), &backends, progress)?,
                backends.gpu()?,
                progress,
            )?;
        } else {
            let figure = Figure::new(&path, size, recording.transparent)?.with_vectors(crowds_as_vectors);
            let settled = subjects::settle(loaded, None, &backends, progress)?;
            figure.write(SceneTransition::at_rest(&settled, canvas)?.picture(1.0), &backends, progress)?;
        }
        Ok(path)
    }));
    activity.working = true;
}

fn show_progress(context: &egui::Context, canvas: egui::Rect, exports: &mut Exports) {
    let Exports { job: Some(job), stage, .. } = exports else { return };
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
