//! Labels keep their places during a zoom. Once it ends, they fade to those that any export of the scene would show.

use bevy::prelude::{Component, DetectChanges, Query, Real, Res, ResMut, Time};

use crate::motion::PanePicture;
use crate::world::{Activity, Shown};

/// The seconds without a change after which a zoom has ended, and those that the fade then takes.
const PAUSE: f32 = 0.2;
const FADE: f32 = 0.2;

#[derive(Component, Default)]
pub(crate) struct Zooming {
    zoom: Option<f32>,
    /// The picture at the last change of zoom, and the seconds since then.
    held: Option<(PanePicture, f32)>,
}

pub(crate) fn settle(
    time: Res<Time<Real>>,
    mut panes: Query<(&mut Shown, &mut Zooming)>,
    mut activity: ResMut<Activity>,
) {
    for (mut shown, mut zooming) in &mut panes {
        if shown.is_changed() {
            let zoom = shown.0.camera.zoom;
            let is_zoomed = zooming.zoom.replace(zoom).is_some_and(|before| before != zoom);
            zooming.held = (is_zoomed && shown.0.is_at_rest()).then(|| (shown.0.clone(), 0.0));
        } else if let Some((held, seconds)) = &mut zooming.held {
            *seconds += time.delta_secs();
            let share = (*seconds - PAUSE) / FADE;
            let labels = (share > 0.0).then(|| held.labels_toward_their_best(share));
            if let Some(labels) = labels.filter(|labels| *labels != shown.0.labels) {
                shown.0.labels = labels;
            }
            zooming.held.take_if(|_| share >= 1.0);
        }
        activity.working |= zooming.held.is_some();
    }
}

#[cfg(test)]
mod tests {
    use crate::scene::Edit;
    use crate::view::Camera;
    use crate::world::Command;
    use crate::world::tests::{app_with, come_to_rest, send, shown};

    #[test]
    fn labels_hold_still_in_a_zoom_and_end_as_if_the_scene_had_been_opened_there() {
        let camera = |step: usize| Camera { zoom: 4f32.powf(step as f32 / 120.0), ..Camera::default() };
        let mut app = app_with("scale-free-600", &[]);
        come_to_rest(&mut app);
        let zoom = |step: usize| {
            send(&mut app, Command::Edit { pane: 0, edits: vec![Edit::Camera(camera(step))], gesture: Some(1) });
            app.update();
            shown(&app).labels
        };
        let frames: Vec<_> = (0..=120).map(zoom).collect();
        for node in 0..600 {
            let side = |labels: &Vec<_>| {
                labels.iter().find_map(|label: &crate::view::text::labels::Shown| {
                    (label.node == node).then_some(label.text.align)
                })
            };
            let sides: Vec<_> = frames.iter().map(side).collect();
            let runs: Vec<_> = sides.chunk_by(|a, b| a == b).collect();
            // To change and change back within six frames, a tenth of a second, is to flicker.
            assert!(runs.windows(3).all(|runs| runs[0][0] != runs[2][0] || runs[1].len() >= 6), "node {node}");
        }
        come_to_rest(&mut app);
        let mut opened = app_with("scale-free-600", &[Edit::Camera(camera(120))]);
        come_to_rest(&mut opened);
        assert_ne!(frames[120], shown(&opened).labels);
        assert_eq!(shown(&app).labels, shown(&opened).labels);
    }
}
