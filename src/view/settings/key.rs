//! Typed keys: the one declaration of a built-in setting, by which it is also read and changed.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::{Choice, Setting, SettingKind, SettingType, Value};

/// A setting that holds a `T`. Views that declare the same key share the user's value, even if they adapt its help,
/// default or choices. Two keys that only have the same name share nothing.
pub(crate) struct Key<T> {
    /// What scenes and `--set` call it.
    pub name: &'static str,
    details: Details,
    holds: PhantomData<fn() -> T>,
}

#[derive(Clone, Copy)]
struct Details {
    label: &'static str,
    kind: Kind,
    help: &'static str,
    /// The help that it was first given, which tells it from other keys of its name.
    meaning: &'static str,
    group: &'static str,
    shown_when: Option<(&'static str, &'static [&'static str])>,
    hidden: bool,
    allows_none: bool,
}

/// A [`SettingKind`] with its default, in a form that a constant can hold and copy.
#[derive(Clone, Copy)]
enum Kind {
    Flag(bool),
    Number { default: f64, min: f64, max: f64 },
    Integer { default: usize, min: usize, max: usize },
    Choice { default: &'static str, words: &'static [&'static str] },
    Plain(&'static SettingKind),
}

impl<T> Clone for Key<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Key<T> {}

impl Key<bool> {
    /// On or off.
    pub const fn flag(name: &'static str, label: &'static str, default: bool, help: &'static str) -> Self {
        Self::new(name, label, Kind::Flag(default), help)
    }

    /// Shows it in the panel only while it is on, so that it can be turned off there but not on.
    pub const fn shown_while_on(self) -> Self {
        self.shown_with(self)
    }
}

impl Key<f64> {
    /// A number in a range.
    pub const fn number(
        name: &'static str,
        label: &'static str,
        default: f64,
        range: RangeInclusive<f64>,
        help: &'static str,
    ) -> Self {
        Self::new(name, label, Kind::Number { default, min: *range.start(), max: *range.end() }, help)
    }
}

impl Key<usize> {
    /// A whole number in a range.
    pub const fn integer(
        name: &'static str,
        label: &'static str,
        default: usize,
        range: RangeInclusive<usize>,
        help: &'static str,
    ) -> Self {
        Self::new(name, label, Kind::Integer { default, min: *range.start(), max: *range.end() }, help)
    }
}

impl<C: Choice> Key<C> {
    /// One of the words of `C`; the first is the default.
    pub const fn choice(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Choice { default: C::WORDS[0], words: C::WORDS }, help)
    }

    /// The same setting in a view that offers only these words, the default first.
    pub const fn limited_to(mut self, words: &'static [&'static str]) -> Self {
        self.details.kind = Kind::Choice { default: words[0], words };
        self
    }
}

impl Key<String> {
    /// The name of a node attribute or metric.
    pub const fn attribute(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Attribute), help)
    }

    /// The name of an edge attribute.
    pub const fn edge_attribute(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::EdgeAttribute), help)
    }

    /// A node's id or label.
    pub const fn node(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Node), help)
    }

    /// Any text.
    pub const fn text(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Text), help)
    }

    /// Lets the user choose `none` for it.
    pub const fn or_none(mut self) -> Self {
        self.details.allows_none = true;
        self
    }

    /// The same setting in a view that takes several attributes for this one.
    pub const fn several(self) -> Key<Vec<String>> {
        let details = Details { kind: Kind::Plain(&SettingKind::Attributes), ..self.details };
        Key { name: self.name, details, holds: PhantomData }
    }
}

impl Key<Vec<String>> {
    /// The names of node attributes or metrics.
    pub const fn attributes(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Attributes), help)
    }

    /// The names of edge attributes.
    pub const fn edge_attributes(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::EdgeAttributes), help)
    }

    /// A list of texts.
    pub const fn texts(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Texts), help)
    }
}

impl Key<Vec<f64>> {
    /// A list of numbers.
    pub const fn numbers(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Numbers), help)
    }
}

impl Key<Value> {
    /// Any value, which the view checks itself.
    pub const fn data(name: &'static str, label: &'static str, help: &'static str) -> Self {
        Self::new(name, label, Kind::Plain(&SettingKind::Data), help)
    }
}

impl<T> Key<T> {
    const fn new(name: &'static str, label: &'static str, kind: Kind, help: &'static str) -> Self {
        let details = Details {
            label,
            kind,
            help,
            meaning: help,
            group: "",
            shown_when: None,
            hidden: false,
            allows_none: false,
        };
        Self { name, details, holds: PhantomData }
    }

    /// Puts it under this heading in the settings panel.
    pub const fn in_group(mut self, group: &'static str) -> Self {
        self.details.group = group;
        self
    }

    /// Shows it in the panel only while `other` is one of these words.
    pub const fn shown_when<C: Choice>(mut self, other: Key<C>, words: &'static [&'static str]) -> Self {
        self.details.shown_when = Some((other.name, words));
        self
    }

    /// Shows it in the panel only while `flag` is on.
    pub const fn shown_with(mut self, flag: Key<bool>) -> Self {
        self.details.shown_when = Some((flag.name, &["true"]));
        self
    }

    /// Leaves it to a gesture or to an editor of its own.
    pub const fn hidden(mut self) -> Self {
        self.details.hidden = true;
        self
    }

    /// The same setting, explained as one view uses it.
    pub const fn with_help(mut self, help: &'static str) -> Self {
        self.details.help = help;
        self
    }

    /// Its entry in [`View::settings`](crate::view::View::settings).
    pub fn declare(self) -> Setting {
        let (name, Details { label, kind, help, meaning, group, shown_when, hidden, allows_none }) =
            (self.name, self.details);
        let (kind, default) = match kind {
            Kind::Flag(default) => (SettingKind::Flag, default.into()),
            Kind::Number { default, min, max } => (SettingKind::Number { min, max }, default.into()),
            Kind::Integer { default, min, max } => (SettingKind::Integer { min, max }, (default as f64).into()),
            Kind::Choice { default, words } => (SettingKind::Choice { choices: words }, default.into()),
            Kind::Plain(kind) => (kind.clone(), kind.least_value()),
        };
        Setting {
            name,
            label: label.into(),
            kind,
            default,
            help,
            meaning: Some(meaning),
            group,
            shown_when,
            hidden,
            allows_none,
        }
    }
}

impl<T: SettingType> Key<T> {
    /// Like [`declare`](Self::declare), for a view that has a default of its own.
    pub fn declare_with_default(self, default: T::Written<'_>) -> Setting {
        self.declare().with_default(T::write(default))
    }

    /// The entry of [`Changes`](super::Changes) that gives it this value.
    pub fn to(self, value: T::Written<'_>) -> (String, Value) {
        (self.name.to_owned(), T::write(value))
    }
}
