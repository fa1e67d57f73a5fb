//! The flags that make a transition without a story.

use clap::Args;

use super::showing::settle;
use super::values::Assignment;
use crate::export::Size;
use crate::gpu::Backends;
use crate::scene::{Edit, LoadedScene, SceneTransition, SettledScene, Timeframe};
use crate::{Progress, Result};

/// Where a transition goes.
#[derive(Args)]
pub(super) struct Destination {
    /// Make a transition to this view or built-in scene
    #[arg(long, value_name = "NAME")]
    to: Option<String>,
    /// Make a transition to this value of a setting, given as for --set; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    to_set: Vec<Assignment>,
    /// Make a transition to this time, given as for --when
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to_when: Option<Timeframe>,
}

impl Destination {
    pub fn is_given(&self) -> bool {
        self.to.is_some() || self.to_when.is_some() || !self.to_set.is_empty()
    }

    /// The pictures from `from` to the destination; all the same if none was given.
    pub fn transition(
        &self,
        from: &SettledScene,
        size: Size,
        backends: &Backends,
        progress: &Progress,
    ) -> Result<SceneTransition> {
        if !self.is_given() {
            return SceneTransition::at_rest(from, size.canvas());
        }
        let LoadedScene { scene, views, .. } = &from.loaded;
        let mut target = scene.edited(0, self.to.clone().map(Edit::View).as_slice(), views)?;
        if let Some(when) = self.to_when {
            target = target.edited(0, &[super::time::edit(scene, when)?], views)?;
            super::time::check(&from.loaded.with_scene(target.clone()))?;
        }
        for assignment @ Assignment { pane, name, value } in &self.to_set {
            let changed = assignment.pane_in(&mut target)?;
            // Only a view that was on show has a past for its new settings to follow from.
            if changed.view == scene.panes[*pane].view {
                target = target.edited(*pane, &[Edit::Set(name.clone(), value.clone())], views)?;
            } else {
                changed.set(name, value, views)?;
            }
        }
        SceneTransition::between(
            from,
            &settle(from.loaded.with_scene(target), Some(from), backends, progress)?,
            size.canvas(),
        )
    }
}
