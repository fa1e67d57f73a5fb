//! Lets time pass in the window: a timeline or a stream plays, or a followed stream catches up.

use std::sync::Arc;

use bevy::prelude::{Query, Real, Res, ResMut, Resource, Time};

use crate::scene::{Dataset, STEP_SECONDS, Scene, Source, Timeline};
use crate::world::picture::frame_job::FrameJob;
use crate::world::{Activity, Document, Job, Notices, Pane, Tween};

/// The next step is prepared when this little is left of the transition to the last, in seconds.
const LEAD_SECONDS: f32 = 0.05;
/// A followed stream that has been quiet for so long, in seconds, lets the window sleep between looks at it.
const QUIET_SECONDS: f64 = 3.0;

/// Whether and how fast time passes. The time itself is part of the scene.
#[derive(Resource)]
pub(crate) struct Playback {
    /// Whether the timeline or the stream is playing. A followed stream moves on either way.
    pub playing: bool,
    /// 1 is a stream's own pace.
    pub speed: f64,
    timeline: Option<Arc<Timeline>>,
    /// The data that the timeline was made from, and the count of opened scenes then.
    data: Arc<Dataset>,
    opened: u64,
    /// The stream's next reading, if there is anything new, and the sources that it follows from.
    job: Option<Job<Option<Reading>>>,
    based_on: Vec<Source>,
    since_step: f64,
    since_news: f64,
}

type Reading = (Vec<Source>, Dataset);

impl Default for Playback {
    fn default() -> Self {
        let (playing, timeline, data, opened, job, based_on, since_step, since_news) = Default::default();
        Self { playing, speed: 1.0, timeline, data, opened, job, based_on, since_step, since_news }
    }
}

impl Playback {
    /// The timeline of the open data, if that has times.
    pub fn timeline(&self) -> Option<&Arc<Timeline>> {
        self.timeline.as_ref()
    }

    fn notice_changes(&mut self, document: &Document) {
        if !Arc::ptr_eq(&self.data, document.data()) {
            self.data = document.data().clone();
            self.timeline = Timeline::of(&self.data.graphs).map(Arc::new);
        }
        if std::mem::replace(&mut self.opened, document.opened) != document.opened {
            self.playing = document.scene().stream().is_some_and(|stream| stream.at == Some(0.0));
            self.job = None;
        }
    }

    fn step_timeline(&mut self, document: &mut Document) {
        let Some(timeline) = &self.timeline else { return self.playing = false };
        let next = document.scene().when.map(|when| timeline.step(when, self.speed.max(1.0).round()));
        self.playing = next.is_some_and(|next| next.to < timeline.axis.last);
        let mut scene = Scene::clone(document.scene());
        scene.when = next;
        document.pass_time(scene, None);
    }

    fn read_on(&mut self, document: &Document, seconds: f64) {
        self.based_on.clone_from(&document.scene().data);
        let (mut scene, data, speed) = (Scene::clone(document.scene()), document.data().clone(), self.speed);
        self.job = Some(Job::spawn(move |progress| {
            match &mut scene.stream_mut()?.at {
                // A stall should not make a replay leap.
                Some(at) => *at = ((*at + seconds.min(1.0) * speed) * 1e3).round() / 1e3,
                None if !data.players.catch_up(seconds)? => return Ok(None),
                None => {}
            }
            let data = data.update(&scene.data, progress)?;
            Ok(Some((scene.data, data)))
        }));
    }

    fn take_reading(&mut self, document: &mut Document, (sources, data): Reading) {
        let is_quiet = data.graphs.first().and_then(|graph| graph.traffic()).is_some_and(|traffic| !traffic.is_busy());
        self.playing &= !(is_quiet && data.tally.is_caught_up);
        self.since_news = 0.0;
        let mut scene = Scene::clone(document.scene());
        scene.data = sources;
        document.pass_time(scene, Some(Arc::new(data)));
    }
}

pub(crate) fn play(
    time: Res<Time<Real>>,
    mut document: ResMut<Document>,
    mut playback: ResMut<Playback>,
    panes: Query<(&Pane, &FrameJob, Option<&Tween>)>,
    mut notices: ResMut<Notices>,
    mut activity: ResMut<Activity>,
) {
    playback.notice_changes(&document);
    let is_following = document.scene().stream().is_some_and(|stream| stream.at.is_none());
    if let Some(result) = Job::finished(&mut playback.job) {
        let is_current = playback.based_on == document.scene().data && document.loading().is_none();
        match notices.accept(result) {
            Some(Some(reading)) if is_current => playback.take_reading(&mut document, reading),
            Some(_) => {}
            None => playback.playing = false,
        }
    }
    activity.working |= playback.job.is_some();
    if !playback.playing && !is_following {
        playback.since_step = 0.0;
        return;
    }
    playback.since_step += time.delta_secs_f64();
    playback.since_news += time.delta_secs_f64();
    activity.moving |= !is_following || playback.since_news < QUIET_SECONDS;

    // Waiting for the picture keeps the window responsive however fast the events come, and lets a refocus finish.
    let has_arrived = |(pane, frame_job, tween): (&Pane, &FrameJob, Option<&Tween>)| {
        let is_shown = frame_job.shows_time_of(&document) || pane.fault.is_some();
        is_shown && tween.is_none_or(|tween| tween.remaining() <= LEAD_SECONDS)
    };
    let is_stream = document.scene().stream().is_some();
    let pause = if is_stream { STEP_SECONDS } else { STEP_SECONDS / playback.speed.min(1.0) };
    let is_due = playback.since_step >= pause - f64::from(LEAD_SECONDS) && playback.job.is_none();
    if is_due && document.loading().is_none() && panes.iter().all(has_arrived) {
        let seconds = std::mem::take(&mut playback.since_step);
        if is_stream {
            playback.read_on(&document, seconds)
        } else {
            playback.step_timeline(&mut document)
        }
        activity.working = true;
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use bevy::prelude::App;

    use super::*;
    use crate::scene::Edit;
    use crate::world::Command;
    use crate::world::tests::{app_with, come_to_rest, run_until, send, shown};

    fn document(app: &App) -> &Document {
        app.world().resource::<Document>()
    }

    fn shown_nodes(app: &App) -> usize {
        app.world()
            .resource::<crate::world::CanvasPicture>()
            .0
            .panes
            .first()
            .map_or(0, |_| shown(app).frozen().frame.nodes.len())
    }

    #[test]
    fn a_timeline_plays_to_its_end_with_animation_and_no_steps_of_undo() {
        let mut file = tempfile::Builder::new().suffix(".csv").tempfile().unwrap();
        file.write_all(b"source,target,year\na,b,2001\nb,c,2002\nc,d,2003\n").unwrap();
        let mut app = app_with("florentine", &[Edit::Data(vec![Source::new(file.path())])]);
        send(&mut app, Command::edit(0, Edit::When(Some("..2001".parse().unwrap()))));
        come_to_rest(&mut app);
        app.world_mut().resource_mut::<Playback>().playing = true;
        run_until(&mut app, |app| shown_nodes(app) == 3 && shown(app).time < 1.0);
        come_to_rest(&mut app);
        assert_eq!((shown_nodes(&app), document(&app).scene().when.map(|when| when.to)), (4, Some(2003.0)));
        send(&mut app, Command::Undo);
        come_to_rest(&mut app);
        assert_eq!((document(&app).scene().when, document(&app).can_step().0), (None, false));
    }

    #[test]
    fn a_followed_file_shows_as_it_grows_in_rings_and_by_force() {
        for view in ["radial", "force"] {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            let mut app = app_with("florentine", &[]);
            let views = document(&app).views().clone();
            let scene = Scene::following(file.path(), &views).unwrap().edited(0, &[Edit::View(view.into())], &views);
            send(&mut app, Command::Open(Box::new(scene.unwrap()), None));
            run_until(&mut app, |app| document(app).scene().stream().is_some());
            for nodes in 2..5 {
                writeln!(file, r#"{{"event":"add_edge","source":1,"target":{nodes}}}"#).unwrap();
                run_until(&mut app, |app| shown_nodes(app) == nodes);
            }
            assert!(!document(&app).is_modified());
        }
    }
}
