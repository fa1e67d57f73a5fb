//! The values that a view is drawn with.

use std::collections::BTreeMap;

use super::reads::Reads;
use super::{Key, Setting, SettingType, Value};
use crate::Result;

/// The values a view is drawn with. Reading a name that was never declared gives an empty value.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) values: BTreeMap<String, Value>,
    pub(super) reads: Reads,
    /// What they were resolved from, so that tests catch a view that reads a key which it does not declare.
    #[cfg(test)]
    pub(super) declared: std::sync::Arc<[Setting]>,
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.reads.note_all();
        other.reads.note_all();
        self.values == other.values
    }
}

impl Settings {
    /// The declared defaults, overridden by `values` in order. Values of undeclared names are kept as they are.
    pub fn resolve<'a>(
        declared: &[Setting],
        values: impl IntoIterator<Item = (&'a String, &'a Value)>,
    ) -> Result<Self> {
        let mut all: BTreeMap<_, _> =
            declared.iter().map(|setting| (setting.name.to_owned(), setting.default.clone())).collect();
        for (name, value) in values {
            let setting = declared.iter().find(|setting| setting.name == name);
            all.insert(name.clone(), setting.map_or_else(|| Ok(value.clone()), |setting| setting.accept(value))?);
        }
        Ok(Self {
            values: all,
            reads: Reads::default(),
            #[cfg(test)]
            declared: declared.into(),
        })
    }

    /// The same settings with one value replaced.
    pub(crate) fn with<V>(mut self, key: impl WriteKey<V>, value: V) -> Self {
        let (name, value) = key.change(value);
        self.values.insert(name, value);
        self
    }

    /// The value of a key that the view declares, in the key's type.
    pub(crate) fn get<K: ReadKey>(&self, key: K) -> K::Read<'_> {
        key.read_from(self)
    }

    /// The value of a key that the view need not declare: what the user gave it in another view, or else nothing.
    pub(crate) fn carried<T: SettingType>(&self, key: Key<T>) -> T::Read<'_> {
        T::read(self.value(key.name))
    }

    /// Whether the view declares a key, or the user gave it a value in another view.
    pub(crate) fn has<T>(&self, key: Key<T>) -> bool {
        self.value(key.name).is_some()
    }

    /// The value as it is. Every read comes here, to be noted.
    pub(crate) fn value(&self, name: &str) -> Option<&Value> {
        self.reads.note(name);
        self.values.get(name)
    }

    /// A flag.
    pub fn flag(&self, name: &str) -> bool {
        bool::read(self.value(name))
    }

    /// A number.
    pub fn number(&self, name: &str) -> f64 {
        f64::read(self.value(name))
    }

    /// A whole number.
    pub fn integer(&self, name: &str) -> usize {
        usize::read(self.value(name))
    }

    /// A choice or other text.
    pub fn text(&self, name: &str) -> &str {
        self.chosen(name).unwrap_or_default()
    }

    /// A text, unless it is empty and so left to the view.
    pub fn chosen(&self, name: &str) -> Option<&str> {
        String::read(self.value(name))
    }

    /// A list of texts.
    pub fn texts(&self, name: &str) -> Vec<&str> {
        Vec::<String>::read(self.value(name))
    }

    /// A list of numbers.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        Vec::<f64>::read(self.value(name))
    }

    #[cfg(test)]
    fn assert_declares(&self, key: Setting) {
        let is_key = |setting: &Setting| setting.means_the_same_as(&key) && setting.kind.is_like(&key.kind);
        assert!(self.declared.is_empty() || self.declared.iter().any(is_key), "the key `{}` is not declared", key.name);
    }
}

/// What [`Settings::get`] takes: a key, or a declaration's name for the value as it is.
pub(crate) trait ReadKey {
    type Read<'a>;

    fn read_from(self, settings: &Settings) -> Self::Read<'_>;
}

impl<T: SettingType> ReadKey for Key<T> {
    type Read<'a> = T::Read<'a>;

    fn read_from(self, settings: &Settings) -> T::Read<'_> {
        #[cfg(test)]
        settings.assert_declares(self.declare());
        settings.carried(self)
    }
}

impl ReadKey for &str {
    type Read<'a> = Option<&'a Value>;

    fn read_from(self, settings: &Settings) -> Option<&Value> {
        settings.value(self)
    }
}

/// What [`Settings::with`] takes: a key with a value of its type, or a name with any value.
pub(crate) trait WriteKey<V> {
    fn change(self, value: V) -> (String, Value);
}

impl<'a, V, T: SettingType<Written<'a> = V>> WriteKey<V> for Key<T> {
    fn change(self, value: V) -> (String, Value) {
        self.to(value)
    }
}

impl<V: Into<Value>> WriteKey<V> for &str {
    fn change(self, value: V) -> (String, Value) {
        (self.to_owned(), value.into())
    }
}
