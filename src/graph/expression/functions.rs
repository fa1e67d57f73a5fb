//! The functions that an expression may call.

use std::ops::RangeInclusive;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::Datum;
use crate::{Error, Result};

#[derive(Debug)]
pub(super) struct Function {
    name: &'static str,
    arguments: RangeInclusive<usize>,
    pub(super) body: Body,
}

/// The parser has checked the number of arguments, so bodies may index them.
#[derive(Debug)]
pub(super) enum Body {
    /// Missing if any argument is.
    Numbers(fn(&[f64]) -> f64),
    /// Missing if any argument is.
    Texts(fn(&[&str]) -> Result<Datum<'static>>),
    If,
    Coalesce,
    IsMissing,
}

const ANY: usize = usize::MAX;

const fn numbers(name: &'static str, arguments: RangeInclusive<usize>, body: fn(&[f64]) -> f64) -> Function {
    Function { name, arguments, body: Body::Numbers(body) }
}

const fn texts(name: &'static str, count: usize, body: fn(&[&str]) -> Result<Datum<'static>>) -> Function {
    Function { name, arguments: count..=count, body: Body::Texts(body) }
}

static FUNCTIONS: &[Function] = &[
    Function { name: "if", arguments: 3..=3, body: Body::If },
    Function { name: "coalesce", arguments: 2..=ANY, body: Body::Coalesce },
    Function { name: "is_missing", arguments: 1..=1, body: Body::IsMissing },
    numbers("abs", 1..=1, |x| x[0].abs()),
    numbers("sign", 1..=1, |x| if x[0] == 0.0 { 0.0 } else { x[0].signum() }),
    numbers("sqrt", 1..=1, |x| x[0].sqrt()),
    numbers("exp", 1..=1, |x| x[0].exp()),
    numbers("ln", 1..=1, |x| x[0].ln()),
    numbers("log", 1..=2, |x| x.get(1).map_or(x[0].ln(), |&base| x[0].log(base))),
    numbers("log2", 1..=1, |x| x[0].log2()),
    numbers("log10", 1..=1, |x| x[0].log10()),
    numbers("pow", 2..=2, |x| x[0].powf(x[1])),
    numbers("floor", 1..=1, |x| x[0].floor()),
    numbers("ceil", 1..=1, |x| x[0].ceil()),
    numbers("round", 1..=2, |x| {
        let scale = 10f64.powf(x.get(1).map_or(0.0, |digits| digits.round()));
        (x[0] * scale).round() / scale
    }),
    numbers("min", 2..=ANY, |x| x.iter().copied().fold(f64::INFINITY, f64::min)),
    numbers("max", 2..=ANY, |x| x.iter().copied().fold(f64::NEG_INFINITY, f64::max)),
    numbers("clamp", 3..=3, |x| x[0].max(x[1]).min(x[2])),
    numbers("sin", 1..=1, |x| x[0].sin()),
    numbers("cos", 1..=1, |x| x[0].cos()),
    numbers("tan", 1..=1, |x| x[0].tan()),
    numbers("tanh", 1..=1, |x| x[0].tanh()),
    numbers("atan2", 2..=2, |x| x[0].atan2(x[1])),
    numbers("hypot", 2..=2, |x| x[0].hypot(x[1])),
    numbers("pi", 0..=0, |_| std::f64::consts::PI),
    numbers("year", 1..=1, |x| date_time(x[0]).map_or(f64::NAN, |time| time.year().into())),
    numbers("month", 1..=1, |x| date_time(x[0]).map_or(f64::NAN, |time| time.month().into())),
    numbers("day", 1..=1, |x| date_time(x[0]).map_or(f64::NAN, |time| time.day().into())),
    numbers("hour", 1..=1, |x| date_time(x[0]).map_or(f64::NAN, |time| time.hour().into())),
    texts("date", 1, |x| date(x[0])),
    texts("text", 1, |x| Ok(Datum::Text(x[0].to_owned().into()))),
    texts("number", 1, |x| Ok(x[0].trim().parse().map_or(Datum::Missing, Datum::finite))),
    texts("length", 1, |x| Ok(Datum::Number(x[0].chars().count() as f64))),
    texts("lower", 1, |x| Ok(Datum::Text(x[0].to_lowercase().into()))),
    texts("upper", 1, |x| Ok(Datum::Text(x[0].to_uppercase().into()))),
    texts("trim", 1, |x| Ok(Datum::Text(x[0].trim().to_owned().into()))),
    texts("contains", 2, |x| Ok(Datum::Boolean(x[0].contains(x[1])))),
    texts("starts_with", 2, |x| Ok(Datum::Boolean(x[0].starts_with(x[1])))),
    texts("ends_with", 2, |x| Ok(Datum::Boolean(x[0].ends_with(x[1])))),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.name)
}

/// The function `name`, if it takes `count` arguments.
pub(super) fn find(name: &str, count: usize) -> Result<&'static Function> {
    let found = FUNCTIONS.iter().find(|function| function.name.eq_ignore_ascii_case(name));
    let function = found.ok_or_else(|| Error::unknown("function", name, names()))?;
    if function.arguments.contains(&count) {
        return Ok(function);
    }
    let wanted = match (*function.arguments.start(), *function.arguments.end()) {
        (1, 1) => "1 argument".into(),
        (least, ANY) => format!("at least {least} arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} or {most} arguments"),
    };
    Err(Error::usage(format!("`{}` takes {wanted}, not {count}", function.name)))
}

fn date_time(seconds: f64) -> Option<DateTime> {
    jiff::Timestamp::from_second(seconds.floor() as i64).ok().map(|instant| TimeZone::UTC.to_datetime(instant))
}

/// The seconds since 1970 of an ISO 8601 date or instant, in UTC unless it names an offset.
pub(crate) fn parse_date(text: &str) -> Option<f64> {
    let instant = text.parse::<jiff::Timestamp>().or_else(|_| TimeZone::UTC.to_timestamp(text.parse()?));
    instant.ok().map(|instant| instant.as_millisecond() as f64 / 1e3)
}

fn date(text: &str) -> Result<Datum<'static>> {
    let refusal = || Error::usage(format!("{text:?} is not a date such as \"2004-11-02\""));
    parse_date(text).map(Datum::Number).ok_or_else(refusal)
}
