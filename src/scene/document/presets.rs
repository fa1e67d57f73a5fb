//! The scenes in `scenes/`, embedded. Switching view applies one of them to a pane.

use std::sync::LazyLock;

use crate::scene::{Pane, Scene};
use crate::view::Views;

pub(crate) const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/scenes.rs"));

/// A view with settings that suit it, which applies to any graph.
#[derive(Clone, Debug)]
pub(crate) struct Preset {
    /// The name that `--view` takes: its file's stem.
    pub name: String,
    /// What menus call it.
    pub title: String,
    /// The view and its settings.
    pub pane: Pane,
}

/// One preset for each view, in the views' order, then the other built-in scenes of one pane and no data.
pub(crate) fn presets(views: &Views) -> Vec<Preset> {
    static BUILT_IN: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let preset = |(name, text): &(&str, &str)| {
            let Scene { title, data, panes, .. } = Scene::parse(text).ok()?;
            let [mut pane] = <[Pane; 1]>::try_from(panes).ok().filter(|_| data.is_empty())?;
            pane.preset.append(&mut pane.settings);
            Some(Preset { name: (*name).to_owned(), title, pane })
        };
        FILES.iter().filter_map(preset).collect()
    });
    let of_view = |name: &str| {
        let bare =
            || Preset { name: name.into(), title: name.into(), pane: Pane { view: name.into(), ..Pane::default() } };
        BUILT_IN.iter().find(|preset| preset.name == name).cloned().unwrap_or_else(bare)
    };
    let others = BUILT_IN.iter().filter(|preset| views.iter().all(|view| view.name() != preset.name));
    views.iter().map(|view| of_view(view.name())).chain(others.cloned()).collect()
}
