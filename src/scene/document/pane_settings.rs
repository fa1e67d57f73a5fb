//! How edits change a pane's view and settings.

use crate::scene::{Pane, declared_settings, presets};
use crate::view::{SettingKind, Value, Views};
use crate::{Error, Result};

impl Pane {
    /// Changes a setting as if it had always been so: unlike an edit, it leaves no past for the view to follow.
    pub(crate) fn set(&mut self, name: &str, value: &Value, views: &Views) -> Result<()> {
        let declared = declared_settings(&**views.get(&self.view)?);
        let unknown = || {
            let names = declared.iter().map(|setting| setting.name);
            Error::unknown("setting", name, names).within(format_args!("view `{}`", self.view))
        };
        let setting = declared.iter().find(|setting| setting.name == name).ok_or_else(unknown)?;
        self.settings.insert(name.to_owned(), setting.accept(value)?);
        Ok(())
    }

    pub(super) fn unset(&mut self, name: &str, views: &Views) -> Result<()> {
        // A pane keeps the settings of views that it showed earlier, so any view's names will do.
        let known = || views.iter().flat_map(declared_settings).map(|setting| setting.name);
        match self.settings.remove(name).is_some() || known().any(|known| known == name) {
            true => Ok(()),
            false => Err(Error::unknown("setting", name, known())),
        }
    }

    pub(super) fn change(&mut self, views: &Views, change: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let before = self.resolve(views)?;
        change(self)?;
        let follow_up = views.get(&self.view)?.follow_up(&before, &self.resolve(views)?);
        follow_up.iter().try_for_each(|(name, value)| self.set(name, value, views))
    }

    pub(super) fn switch(&mut self, name: &str, views: &Views) -> Result<()> {
        let presets = presets(views);
        let unknown = || Error::unknown("view", name, presets.iter().map(|preset| &preset.name));
        let preset = &presets.iter().find(|preset| preset.name == name).ok_or_else(unknown)?.pane;
        let declared = declared_settings(&**views.get(&preset.view)?);
        // A plain view yields to the user's settings, while a scene made for a purpose insists on its own.
        let insists = name != preset.view;
        self.settings.retain(|name, value| {
            let fits = declared.iter().all(|setting| setting.name != name || setting.accept(value).is_ok());
            fits && !(insists && preset.preset.contains_key(name))
        });
        if self.view != preset.view {
            self.camera = preset.camera;
        }
        let showed_edges = self.subject(views).edges;
        (self.view, self.preset) = (preset.view.clone(), preset.preset.clone());
        if self.subject(views).edges != showed_edges {
            // Nodes and edges have different attributes.
            let of_items = declared
                .iter()
                .filter(|setting| matches!(setting.kind, SettingKind::Attribute | SettingKind::Attributes));
            of_items.for_each(|setting| _ = self.settings.remove(setting.name));
        }
        Ok(())
    }
}
