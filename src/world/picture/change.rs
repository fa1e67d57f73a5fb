//! What kind of change lies between two frames of a pane, and so how long its transition takes.

use super::frame_job::Inputs;
use crate::scene::STEP_SECONDS;
use crate::view::keys::SAMPLE;

/// How long transitions take, in seconds: to another view or focus, for other settings, and for small things.
pub(super) const SWITCH_SECONDS: f32 = 1.3;
const SETTING_SECONDS: f32 = 0.7;
const TOUCH_SECONDS: f32 = 0.25;

/// The greatest thing that has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    View,
    /// One step of a timeline or a stream.
    Time,
    Sample,
    Size,
    /// Nodes or edges enter or leave the data.
    Items,
    Settings,
    Filters,
    /// The selection, the theme and the like.
    Detail,
    /// Only the layout's positions.
    Layout,
}

impl Change {
    /// `has_turnover` says whether any entity is entering or leaving.
    pub fn between(before: &Inputs, after: &Inputs, has_turnover: bool) -> Self {
        let (old, new) = (&before.request, &after.request);
        let is_other_time = match before.loaded.scene.stream().and(after.loaded.scene.stream()) {
            Some(_) => old.data != new.data,
            None => old.mask.when.zip(new.mask.when).is_some_and(|(old, new)| old != new),
        };
        let is_reshaped = reshapes(before, after);
        if old.view != new.view {
            Self::View
        } else if is_other_time && !is_reshaped && old.size == new.size {
            Self::Time
        } else if before.pane().settings.get(SAMPLE.name) != after.pane().settings.get(SAMPLE.name) {
            Self::Sample
        } else if old.size != new.size {
            Self::Size
        } else if has_turnover && old.data != new.data && !is_reshaped {
            Self::Items
        } else if is_reshaped || old.data != new.data {
            Self::Settings
        } else if old.mask != new.mask {
            Self::Filters
        } else if old != new || before.selection != after.selection {
            Self::Detail
        } else {
            Self::Layout
        }
    }

    /// The picture follows a gesture at once.
    pub fn seconds(self, is_refocus: bool, in_gesture: bool) -> f32 {
        match self {
            Self::View => SWITCH_SECONDS,
            Self::Time => STEP_SECONDS as f32,
            Self::Items => SETTING_SECONDS,
            Self::Sample | Self::Layout => TOUCH_SECONDS,
            Self::Size => 0.0,
            _ if in_gesture => 0.0,
            Self::Settings if is_refocus => SWITCH_SECONDS,
            Self::Settings | Self::Filters => SETTING_SECONDS,
            Self::Detail => TOUCH_SECONDS,
        }
    }
}

/// Whether the pane shows something else, or in another way, so that there is a morph to replay.
pub(super) fn is_replayable(before: &Inputs, after: &Inputs) -> bool {
    let (old, new) = (&before.request, &after.request);
    old.view != new.view || old.mask.filters != new.mask.filters || reshapes(before, after)
}

/// Whether the pane's graph or settings differ in more than how they move.
fn reshapes(before: &Inputs, after: &Inputs) -> bool {
    let (motion, old, new) = (crate::motion::settings(), before.pane(), after.pane());
    let shapes = |name: &&String| motion.iter().all(|setting| setting.name != *name);
    let mut shaping = old.settings.keys().chain(new.settings.keys()).filter(shapes);
    (old.graph, &old.defaults, &old.preset) != (new.graph, &new.defaults, &new.preset)
        || shaping.any(|name| old.settings.get(name) != new.settings.get(name))
}
