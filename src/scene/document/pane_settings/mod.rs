//! How edits change a pane's view and settings.

mod by_view;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use self::by_view::ValuesByView;
use crate::scene::{Pane, declared_settings, presets};
use crate::view::{Setting, SettingKind, Settings, Value, Views};
use crate::{Error, Result};

impl Pane {
    /// The view's defaults, overridden by the pane's, by the preset, and then by the user's settings that apply to it.
    pub(crate) fn resolve(&self, views: &Views) -> Result<Settings> {
        let declared = declared_settings(&**views.get(&self.view)?);
        let defaults = self.defaults.iter().filter(|(name, _)| declared.iter().any(|setting| setting.name == *name));
        let defaults = defaults.filter_map(|(name, stored)| Some((name, self.for_view(name, stored, views)?)));
        let own = self.settings.keys().filter_map(|name| Some((name, self.own_value(name, views)?)));
        Settings::resolve(&declared, defaults.chain(&self.preset).chain(own))
    }

    /// The settings as the scene has them, which are cheaper to compare than to resolve.
    pub(crate) fn written_settings(&self) -> [&BTreeMap<String, Value>; 3] {
        [&self.defaults, &self.preset, &self.settings]
    }

    /// The user's value of a setting, unless it was meant for another view's setting of the same name.
    pub(crate) fn own_value(&self, name: &str, views: &Views) -> Option<&Value> {
        self.for_view(name, self.settings.get(name)?, views)
    }

    fn for_view<'a>(&self, name: &str, stored: &'a Value, views: &Views) -> Option<&'a Value> {
        ValuesByView::of_map(name, stored, views).map_or(Some(stored), |values| values.value_for(&self.view))
    }

    /// Changes a setting as if it had always been so: unlike an edit, it leaves no past for the view to follow.
    ///
    /// A map from views to values replaces what the pane holds under that name for all of them.
    pub(crate) fn set(&mut self, name: &str, value: &Value, views: &Views) -> Result<()> {
        if let Some(values) = ValuesByView::of_map(name, value, views) {
            values.check()?;
            self.store(name, values.stored_in(&self.view));
            return Ok(());
        }
        let declared = declared_settings(&**views.get(&self.view)?);
        let unknown = || {
            let names = declared.iter().map(|setting| setting.name);
            Error::unknown("setting", name, names).within(format_args!("view `{}`", self.view))
        };
        let setting = declared.iter().find(|setting| setting.name == name).ok_or_else(unknown)?;
        self.replace(setting, Some(setting.accept(value)?), views);
        Ok(())
    }

    pub(super) fn unset(&mut self, name: &str, views: &Views) -> Result<()> {
        let declared = declared_settings(&**views.get(&self.view)?);
        if let Some(setting) = declared.iter().find(|setting| setting.name == name) {
            self.replace(setting, None, views);
            return Ok(());
        }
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
        let view = views.get(&self.view)?;
        for (name, value) in view.follow_up(&before, &self.resolve(views)?) {
            // An edit may also outdate what waits for another view.
            let is_declared = declared_settings(&**view).iter().any(|setting| setting.name == name);
            if is_declared || self.settings.remove(&name).is_none() {
                self.set(&name, &value, views)?;
            }
        }
        Ok(())
    }

    pub(super) fn switch(&mut self, name: &str, views: &Views) -> Result<()> {
        let presets = presets(views);
        let unknown = || Error::unknown("view", name, presets.iter().map(|preset| &preset.name));
        let preset = &presets.iter().find(|preset| preset.name == name).ok_or_else(unknown)?.pane;
        let declared = declared_settings(&**views.get(&preset.view)?);
        let showed_edges = self.subject(views).edges;
        if self.view != preset.view {
            self.camera = preset.camera;
            for (name, stored) in std::mem::take(&mut self.settings) {
                let values = ValuesByView::of_stored(&name, &stored, &self.view, views);
                // What no view can hold does no harm until a view would read it.
                let unclaimed = || declared.iter().all(|setting| setting.name != name).then(|| stored.clone());
                self.store(&name, values.map_or_else(unclaimed, |values| values.stored_in(&preset.view)));
            }
        }
        (self.view, self.preset) = (preset.view.clone(), preset.preset.clone());

        // A plain view yields to the user's settings, while a scene made for a purpose insists on its own.
        if name != preset.view {
            let insisted = declared.iter().filter(|setting| preset.preset.contains_key(setting.name));
            insisted.for_each(|setting| self.replace(setting, None, views));
        }
        if self.subject(views).edges != showed_edges {
            // Nodes and edges have different attributes.
            let of_items = declared
                .iter()
                .filter(|setting| matches!(setting.kind, SettingKind::Attribute | SettingKind::Attributes));
            of_items.for_each(|setting| self.replace(setting, None, views));
        }
        Ok(())
    }

    /// Replaces the value of one of the view's settings, and leaves what other views have under its name.
    fn replace(&mut self, setting: &Setting, value: Option<Value>, views: &Views) {
        let values =
            self.settings.get(setting.name).and_then(|stored| ValuesByView::of_map(setting.name, stored, views));
        let stored = match values {
            Some(values) => values.replaced(&self.view, value.as_ref()).stored_in(&self.view),
            None => value,
        };
        self.store(setting.name, stored);
    }

    fn store(&mut self, name: &str, value: Option<Value>) {
        match value {
            Some(value) => self.settings.insert(name.to_owned(), value),
            None => self.settings.remove(name),
        };
    }
}
