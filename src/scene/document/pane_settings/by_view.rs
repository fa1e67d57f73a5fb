//! The values that a pane holds under one name, which views may use for different things.
//!
//! A plain value belongs to the pane's view or, if that has no such setting, to the view that it suits best. Where
//! that would mislead, the pane holds a map from views to values: `"rings": {"bullseye": 6}`.

use crate::Result;
use crate::scene::declared_settings;
use crate::view::{Setting, SettingKind, Value, Views};

pub(super) struct ValuesByView<'a> {
    /// Every view that has a setting of this name, with that setting.
    declarations: Vec<(&'static str, Setting)>,
    /// Each value, after the index of the declaration that it was given to.
    values: Vec<(usize, &'a Value)>,
}

impl<'a> ValuesByView<'a> {
    fn empty(name: &str, views: &Views) -> Self {
        let declarations = views.iter().filter_map(|view| {
            Some((view.name(), declared_settings(view).into_iter().find(|setting| setting.name == name)?))
        });
        Self { declarations: declarations.collect(), values: Vec::new() }
    }

    /// None unless `stored` is a map whose keys are all views with a setting of this name.
    pub fn of_map(name: &str, stored: &'a Value, views: &Views) -> Option<Self> {
        let Value::Map(map) = stored else { return None };
        let mut all = Self::empty(name, views);
        all.values = map.iter().map(|(view, value)| Some((all.index_of(view)?, value))).collect::<Option<_>>()?;
        (!map.is_empty()).then_some(all)
    }

    /// What a pane that shows `view` has stored. None if no view can hold it.
    pub fn of_stored(name: &str, stored: &'a Value, view: &str, views: &Views) -> Option<Self> {
        Self::of_map(name, stored, views).or_else(|| {
            let mut all = Self::empty(name, views);
            all.values.push((all.owner_of_plain(stored, view)?, stored));
            Some(all)
        })
    }

    /// Checks that each view can hold its value.
    pub fn check(&self) -> Result<()> {
        self.values.iter().try_for_each(|&(owner, value)| self.setting(owner).accept(value).map(drop))
    }

    /// The view's own value, or else one that carries over to it.
    pub fn value_for(&self, view: &str) -> Option<&'a Value> {
        let reader = self.index_of(view)?;
        let distance =
            |&&(owner, _): &&(usize, &Value)| (owner != reader, self.setting(owner).kind != self.setting(reader).kind);
        self.values.iter().filter(|entry| self.applies(entry, reader)).min_by_key(distance).map(|entry| entry.1)
    }

    /// With `value` in place of all that apply to `view`.
    pub fn replaced(mut self, view: &str, value: Option<&'a Value>) -> Self {
        if let Some(writer) = self.index_of(view) {
            let others = self.values.iter().copied().filter(|entry| !self.applies(entry, writer));
            self.values = others.chain(value.map(|value| (writer, value))).collect();
        }
        self
    }

    /// What a pane that shows `view` stores: a plain value if that would be read back the same.
    pub fn stored_in(&self, view: &str) -> Option<Value> {
        let is_plain = |entry: &(usize, &Value)| {
            self.owner_of_plain(entry.1, view).is_some_and(|reader| self.applies(entry, reader))
        };
        let named = |&(owner, value): &(usize, &Value)| (self.declarations[owner].0.to_owned(), value.clone());
        match &self.values[..] {
            [] => None,
            [only] if is_plain(only) => Some(only.1.clone()),
            several => Some(Value::Map(several.iter().map(named).collect())),
        }
    }

    fn applies(&self, &(owner, value): &(usize, &Value), reader: usize) -> bool {
        let setting = self.setting(reader);
        owner == reader || setting.means_the_same_as(self.setting(owner)) && setting.accept(value).is_ok()
    }

    fn owner_of_plain(&self, value: &Value, view: &str) -> Option<usize> {
        // Nearly anything can be read as a name, so a type that takes the value as it is, or lists it, is likelier.
        let misfit = |index: usize| {
            let setting = self.setting(index);
            Some((setting.accept(value).ok()? != *value, !matches!(setting.kind, SettingKind::Choice { .. }), index))
        };
        self.index_of(view).or_else(|| (0..self.declarations.len()).filter_map(misfit).min().map(|(.., index)| index))
    }

    fn index_of(&self, view: &str) -> Option<usize> {
        self.declarations.iter().position(|(name, _)| *name == view)
    }

    fn setting(&self, index: usize) -> &Setting {
        &self.declarations[index].1
    }
}
