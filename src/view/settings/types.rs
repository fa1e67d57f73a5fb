//! The Rust types that keys hold, to and from [`Value`].

use super::{Choice, Value};

/// What a [`Key`](super::Key) can hold.
pub(crate) trait SettingType {
    /// What reading gives. It may borrow from the settings.
    type Read<'a>;
    /// What a change takes.
    type Written<'a>;

    /// A value that is missing or of another type reads as off, 0, empty or the first choice.
    fn read(value: Option<&Value>) -> Self::Read<'_>;

    fn write(value: Self::Written<'_>) -> Value;
}

impl SettingType for bool {
    type Read<'a> = bool;
    type Written<'a> = bool;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        value == Some(&Value::Flag(true))
    }

    fn write(value: Self::Written<'_>) -> Value {
        value.into()
    }
}

impl SettingType for f64 {
    type Read<'a> = f64;
    type Written<'a> = f64;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        value.and_then(number).unwrap_or(0.0)
    }

    fn write(value: Self::Written<'_>) -> Value {
        value.into()
    }
}

impl SettingType for usize {
    type Read<'a> = usize;
    type Written<'a> = usize;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        f64::read(value) as usize
    }

    fn write(value: Self::Written<'_>) -> Value {
        (value as f64).into()
    }
}

/// An empty text leaves the choice to the view, and reads as `None`.
impl SettingType for String {
    type Read<'a> = Option<&'a str>;
    type Written<'a> = &'a str;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        value.and_then(text).filter(|text| !text.is_empty())
    }

    fn write(value: Self::Written<'_>) -> Value {
        value.into()
    }
}

impl SettingType for Vec<String> {
    type Read<'a> = Vec<&'a str>;
    type Written<'a> = Vec<&'a str>;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        items(value).iter().filter_map(text).collect()
    }

    fn write(value: Self::Written<'_>) -> Value {
        value.into_iter().collect()
    }
}

impl SettingType for Vec<f64> {
    type Read<'a> = Vec<f64>;
    type Written<'a> = Vec<f64>;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        items(value).iter().filter_map(number).collect()
    }

    fn write(value: Self::Written<'_>) -> Value {
        value.into_iter().collect()
    }
}

impl SettingType for Value {
    type Read<'a> = Option<&'a Value>;
    type Written<'a> = Value;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        value
    }

    fn write(value: Self::Written<'_>) -> Value {
        value
    }
}

impl<C: Choice> SettingType for C {
    type Read<'a> = C;
    type Written<'a> = C;

    fn read(value: Option<&Value>) -> Self::Read<'_> {
        let word = value.and_then(text);
        C::CHOICES.iter().find(|choice| Some(choice.0) == word).unwrap_or(&C::CHOICES[0]).1
    }

    fn write(value: Self::Written<'_>) -> Value {
        C::CHOICES.iter().find(|choice| choice.1 == value).unwrap_or(&C::CHOICES[0]).0.into()
    }
}

fn number(value: &Value) -> Option<f64> {
    if let Value::Number(number) = value { Some(*number) } else { None }
}

fn text(value: &Value) -> Option<&str> {
    if let Value::Text(text) = value { Some(text) } else { None }
}

fn items(value: Option<&Value>) -> &[Value] {
    if let Some(Value::List(items)) = value { items } else { &[] }
}
