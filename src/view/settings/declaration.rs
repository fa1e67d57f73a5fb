//! What a setting is called, what it may hold, and what it does.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use serde::Serialize;

use super::Value;
use crate::{Error, Result};

/// What a setting may hold.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SettingKind {
    /// On or off.
    Flag,
    /// A number in a range.
    Number {
        /// The least.
        min: f64,
        /// The greatest.
        max: f64,
    },
    /// A whole number in a range.
    Integer {
        /// The least.
        min: usize,
        /// The greatest.
        max: usize,
    },
    /// One of a few words.
    Choice {
        /// The words.
        choices: &'static [&'static str],
    },
    /// The name of a node attribute or metric.
    Attribute,
    /// Several of those.
    Attributes,
    /// The name of an edge attribute.
    EdgeAttribute,
    /// Several of those.
    EdgeAttributes,
    /// A node's id or label.
    Node,
    /// Any text.
    Text,
    /// A list of texts.
    Texts,
    /// A list of numbers.
    Numbers,
    /// Any value, which the view checks itself. On the command line it is RON, or else plain text.
    Data,
}

/// The declaration of a setting.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Setting {
    /// Its key.
    pub name: &'static str,
    /// What the panel calls it.
    pub(crate) label: Cow<'static, str>,
    /// What it may hold.
    #[serde(flatten)]
    pub(crate) kind: SettingKind,
    /// Its value until someone sets it.
    pub(crate) default: Value,
    /// One sentence on what it does.
    pub help: &'static str,
    /// What tells its key from others of the same name; none if it was declared without a key.
    #[serde(skip)]
    pub(super) meaning: Option<&'static str>,
    /// The panel section it appears in; the view's own section is "".
    #[serde(skip)]
    pub(crate) group: &'static str,
    /// The panel shows it only while the named setting has one of these values.
    #[serde(skip)]
    pub(crate) shown_when: Option<(&'static str, &'static [&'static str])>,
    /// The panel leaves it to a gesture or to an editor of its own.
    #[serde(skip)]
    pub(crate) hidden: bool,
    /// It also takes the word `none`, for no attribute at all.
    #[serde(skip)]
    pub(crate) allows_none: bool,
}

impl Setting {
    /// A setting of any kind, whose default is off, the least number, the first choice or else empty.
    pub fn new(name: &'static str, kind: SettingKind, help: &'static str) -> Self {
        let mut letters = name.chars().map(|letter| if letter == '_' { ' ' } else { letter });
        let label = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let default = kind.least_value();
        Self {
            name,
            label,
            kind,
            default,
            help,
            meaning: None,
            group: "",
            shown_when: None,
            hidden: false,
            allows_none: false,
        }
    }

    /// On or off.
    pub fn flag(name: &'static str, default: bool, help: &'static str) -> Self {
        Self::new(name, SettingKind::Flag, help).with_default(default)
    }

    /// A number in a range.
    pub fn number(name: &'static str, default: f64, range: RangeInclusive<f64>, help: &'static str) -> Self {
        Self::new(name, SettingKind::Number { min: *range.start(), max: *range.end() }, help).with_default(default)
    }

    /// A whole number in a range.
    pub fn integer(name: &'static str, default: usize, range: RangeInclusive<usize>, help: &'static str) -> Self {
        let kind = SettingKind::Integer { min: *range.start(), max: *range.end() };
        Self::new(name, kind, help).with_default(default as f64)
    }

    /// One of a few words; the first is the default.
    pub fn choice(name: &'static str, choices: &'static [&'static str], help: &'static str) -> Self {
        Self::new(name, SettingKind::Choice { choices }, help)
    }

    /// Gives it the value that it has until the user sets one.
    pub fn with_default(self, default: impl Into<Value>) -> Self {
        Self { default: default.into(), ..self }
    }

    /// Gives it a short name for people, such as "Colour by", in place of the one made from its key.
    pub fn with_label(self, label: &'static str) -> Self {
        Self { label: label.into(), ..self }
    }

    /// Puts it under this heading in the settings panel.
    pub fn in_group(self, group: &'static str) -> Self {
        Self { group, ..self }
    }

    /// Shows it in the panel only while another setting has one of these values.
    pub fn shown_when(self, other: &'static str, values: &'static [&'static str]) -> Self {
        Self { shown_when: Some((other, values)), ..self }
    }

    /// Leaves it out of the settings panel.
    pub(crate) fn hidden(self) -> Self {
        Self { hidden: true, ..self }
    }

    /// Lets the user choose `none` for it.
    pub fn or_none(self) -> Self {
        Self { allows_none: true, ..self }
    }

    /// Whether a value given to one of the two also applies to the other: they come from one key or, where either has
    /// none, they have the same name and the same type.
    pub(crate) fn means_the_same_as(&self, other: &Self) -> bool {
        let by_key = self.meaning.zip(other.meaning).map(|(own, other)| own == other);
        self.name == other.name && by_key.unwrap_or_else(|| self.kind.is_like(&other.kind))
    }

    /// The value in this setting's own type. Text is read as the command line spells it.
    pub(crate) fn accept(&self, value: &Value) -> Result<Value> {
        self.kind.accept(value).map_err(|error| error.within(format_args!("setting `{}`", self.name)))
    }
}

impl SettingKind {
    /// Whether the two are of one type, whatever their ranges or choices.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Off, the least number, the first choice or else empty.
    pub(super) fn least_value(&self) -> Value {
        match *self {
            Self::Flag => false.into(),
            Self::Number { min, .. } => min.into(),
            Self::Integer { min, .. } => (min as f64).into(),
            Self::Choice { choices } => choices.first().copied().unwrap_or("").into(),
            _ if self.is_list() => Value::List(Vec::new()),
            _ => "".into(),
        }
    }

    fn is_list(&self) -> bool {
        matches!(self, Self::Attributes | Self::EdgeAttributes | Self::Texts | Self::Numbers)
    }

    fn accept(&self, value: &Value) -> Result<Value> {
        let refuse = |wanted: &str| Error::usage(format!("expected {wanted}, found `{value}`"));
        let number = || value.to_string().trim().parse::<f64>().ok().filter(|number| number.is_finite());
        match (self, value) {
            (Self::Data, Value::Text(text)) if text.trim_start().starts_with(['[', '{']) => {
                ron::from_str(text).map_err(|error| Error::usage(error.to_string()))
            }
            (Self::Data, _) => Ok(value.clone()),
            (_, Value::List(items)) if self.is_list() => {
                let each =
                    if *self == Self::Numbers { Self::Number { min: f64::MIN, max: f64::MAX } } else { Self::Text };
                items.iter().map(|item| each.accept(item)).collect::<Result<Vec<_>>>().map(Value::List)
            }
            (_, Value::List(_) | Value::Map(_)) => {
                Err(refuse(if self.is_list() { "a list" } else { "a single value" }))
            }
            _ if self.is_list() => {
                self.accept(&value.to_string().split(',').map(str::trim).filter(|item| !item.is_empty()).collect())
            }
            (Self::Flag, _) => match value.to_string().to_lowercase().as_str() {
                "true" | "on" | "yes" | "1" => Ok(true.into()),
                "false" | "off" | "no" | "0" => Ok(false.into()),
                _ => Err(refuse("true or false")),
            },
            (&Self::Number { min, max }, _) => {
                let number = number().ok_or_else(|| refuse("a number"))?;
                let within = (min..=max).contains(&number);
                within.then_some(number.into()).ok_or_else(|| refuse(&format!("a number from {min} to {max}")))
            }
            (&Self::Integer { min, max }, _) => number()
                .filter(|number| number.fract() == 0.0 && (min as f64..=max as f64).contains(number))
                .map(Value::Number)
                .ok_or_else(|| refuse(&format!("a whole number from {min} to {max}"))),
            (Self::Choice { choices }, _) if !choices.contains(&value.to_string().as_str()) => {
                Err(Error::unknown("choice", &value.to_string(), *choices))
            }
            _ => Ok(value.to_string().into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn command_line_text_becomes_the_declared_type() {
        let accepted = |setting: Setting, text: &str| setting.accept(&text.into()).unwrap();
        assert_eq!(accepted(Setting::flag("a", false, ""), "On"), Value::Flag(true));
        assert_eq!(accepted(Setting::number("a", 0.0, 0.0..=2.0, ""), "1.5"), Value::Number(1.5));
        assert_eq!(accepted(Setting::new("a", SettingKind::Attributes, ""), "x, y"), ["x", "y"].into_iter().collect());
        assert_eq!(accepted(Setting::new("a", SettingKind::Numbers, ""), "1,-2"), [1.0, -2.0].into_iter().collect());
        assert_eq!(accepted(Setting::new("a", SettingKind::Node, ""), "007"), "007".into());
    }

    #[test]
    fn a_label_is_made_from_the_name_until_one_is_given() {
        let setting = Setting::flag("show_all_bins", false, "");
        assert_eq!(setting.label, "Show all bins");
        assert_eq!(setting.with_label("Empty bins").label, "Empty bins");
    }

    #[test]
    fn a_bare_declaration_accepts_its_own_default() {
        use SettingKind::*;
        let choice = Choice { choices: &["one", "two"] };
        for kind in [Flag, Number { min: 1.0, max: 2.0 }, Integer { min: 3, max: 4 }, choice, Texts, Node] {
            let setting = Setting::new("a", kind, "");
            assert_eq!(setting.accept(&setting.default).unwrap(), setting.default);
        }
    }

    #[test]
    fn wrong_values_name_the_setting_and_the_remedy() {
        let refusal = |setting: Setting, text: &str| setting.accept(&text.into()).unwrap_err().to_string();
        assert!(refusal(Setting::choice("law", &["eades", "linlog"], ""), "linlgo").contains("`linlog`"));
        assert!(
            refusal(Setting::number("gap", 0.0, 0.0..=2.0, ""), "3").contains("`gap`: expected a number from 0 to 2")
        );
        assert!(refusal(Setting::number("gap", 0.0, 0.0..=2.0, ""), "NaN").contains("expected a number"));
        assert!(refusal(Setting::integer("depth", 1, 0..=9, ""), "1.5").contains("whole number"));
    }
}
