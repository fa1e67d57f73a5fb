//! Dates and times as people write them, in seconds since 1970. A time without a zone is in UTC.

use super::number::finite;
use crate::graph::TimeSpan;
use crate::io::DateOrder;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A time as a user types it: a plain number, or a date in seconds since 1970 with its day and month not in doubt.
pub(crate) fn parse_time(text: &str) -> Option<f64> {
    number_or_date(text).map(|(time, _)| time)
}

/// Like [`parse_time`], also saying whether it was a date.
pub(in crate::io) fn number_or_date(text: &str) -> Option<(f64, bool)> {
    if let Ok(number) = text.trim().parse::<f64>() {
        return (!number.is_nan()).then_some((number, false));
    }
    match (parse(text, DateOrder::Dmy), parse(text, DateOrder::Mdy)) {
        (Some(first), Some(second)) if first != second => None,
        (first, second) => first.or(second).map(|time| (time, true)),
    }
}

/// A date, perhaps with a time of day and a zone. `order` settles only dates such as 01/02/2024.
pub(in crate::io) fn parse(text: &str, order: DateOrder) -> Option<f64> {
    let text = text.trim();
    if text.len() > 64 || !text.starts_with(|first: char| first.is_ascii_alphanumeric()) {
        return None;
    }
    let Some(colon) = text.find(':') else { return date(text.trim_end_matches('Z'), order) };
    let (day, clock) = text.split_at(text[..colon].trim_end_matches(|digit: char| digit.is_ascii_digit()).len());
    if let Some(day) = day.strip_suffix(['+', '-']) {
        // XML Schema lets a date have a zone without a time.
        return Some(date(day, order)? - zone(&text[day.len()..])?);
    }
    let day = day.trim_end_matches(['T', 't', ' ', ',']);
    // The C library and Twitter put the year last: Tue Aug 15 10:00:00 +0000 2006.
    let year_last = || {
        let (clock, year) = clock.rsplit_once(' ')?;
        Some(date(&format!("{day} {year}"), order)? + time_of_day(clock)?)
    };
    date(day, order).and_then(|day| Some(day + time_of_day(clock)?)).or_else(year_last)
}

pub(in crate::io) fn midnight(year: i16, month: i8, day: i8) -> Option<f64> {
    let date = jiff::civil::Date::new(year, month, day).ok()?;
    Some(date.duration_since(jiff::civil::date(1970, 1, 1)).as_secs_f64())
}

fn date(text: &str, order: DateOrder) -> Option<f64> {
    let abbreviates = |word: &str, full: &str| {
        word.len() >= 3 && full.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let mut words = text.split(['-', '/', '.', ' ', ',']).filter(|word| !word.is_empty()).peekable();
    words.next_if(|word| WEEKDAYS.iter().any(|weekday| abbreviates(word, weekday)));
    let (Some(first), Some(second), Some(third), None) = (words.next(), words.next(), words.next(), words.next())
    else {
        return None;
    };
    let month_named = |word: &str| MONTHS.iter().position(|month| abbreviates(word, month)).map(|at| at as i8 + 1);
    let year_first =
        first.len() == 4 && first.starts_with(|digit: char| digit.is_ascii_digit()) && first.parse::<u16>().is_ok();
    let named = month_named(first).or_else(|| month_named(second)).is_some();
    let day_first = month_named(second).is_some() || text.contains('.') || order == DateOrder::Dmy;
    let (year, month, day) = match () {
        () if year_first => (first, second, third),
        () if month_named(first).is_some() || !day_first => (third, first, second),
        () => (third, second, first),
    };
    // Without these rules a version such as 1.2.10, or three numbers in a row, would be a date.
    let short_year = year.len() == 2 && (named || text.contains('/') || (first.len() == 2 && second.len() == 2));
    if !(year.len() == 4 || short_year) || !(named || text.contains(['-', '/', '.'])) {
        return None;
    }
    let year = match year.parse().ok()? {
        year @ 0..69 if short_year => year + 2000,
        year if short_year => year + 1900,
        year => year,
    };
    let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
    midnight(year, month.parse().ok().or_else(|| month_named(month))?, day.parse().ok()?)
}

/// Seconds since midnight in UTC.
fn time_of_day(text: &str) -> Option<f64> {
    let (clock, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len()));
    let mut parts = clock.splitn(3, ':');
    let (hour, minute) = (parts.next()?.parse::<u8>().ok()?, parts.next()?.parse::<u8>().ok()?);
    let second =
        parts.next().map_or(Some(0.0), |second| finite(second).or_else(|| finite(&second.replace(',', "."))))?;
    let rest = rest.trim_start();
    let (hour, rest) = match rest.split_at_checked(2) {
        Some((half, rest)) if half.eq_ignore_ascii_case("am") && hour <= 12 => (hour % 12, rest),
        Some((half, rest)) if half.eq_ignore_ascii_case("pm") && hour <= 12 => (hour % 12 + 12, rest),
        _ => (hour, rest),
    };
    let valid = hour <= 24 && minute < 60 && second < 61.0;
    valid.then_some(f64::from(hour) * 3600.0 + f64::from(minute) * 60.0 + second - zone(rest)?)
}

/// Seconds ahead of UTC. A zone's name in brackets after the offset adds nothing.
fn zone(text: &str) -> Option<f64> {
    let text = text.split(['[', '(']).next()?.trim();
    let offset = ["UTC", "GMT", "Z", "z"].iter().find_map(|name| text.strip_prefix(name)).unwrap_or(text);
    if offset.is_empty() {
        return Some(0.0);
    }
    let digits = offset.strip_prefix(['+', '-'])?;
    let (hours, minutes) = digits.split_once(':').or_else(|| digits.split_at_checked(2)).unwrap_or((digits, ""));
    let minutes: u8 = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
    let seconds = f64::from(hours.parse::<u8>().ok().filter(|hours| *hours < 24)?) * 3600.0 + f64::from(minutes) * 60.0;
    Some(if offset.starts_with('-') { -seconds } else { seconds })
}

/// Gephi's sets of times: intervals `<[1, 2]; (3, 4]>`, or else instants `<[1, 2, 3]>`. Also says whether they were
/// dates. One pair is an interval unless `instants` says otherwise.
pub(in crate::io) fn parse_set(text: &str, instants: bool) -> Option<(Vec<TimeSpan>, bool)> {
    let (mut spells, mut dates) = (Vec::new(), false);
    let inside = text.trim().trim_start_matches('<').trim_end_matches('>');
    for group in inside.split(';').map(str::trim).filter(|group| !group.is_empty() && *group != "empty") {
        let mut time = |text: &str| number_or_date(text.trim().trim_matches('"')).inspect(|time| dates |= time.1);
        let parts = group.trim_matches(['[', ']', '(', ')']).split(',');
        let times: Vec<f64> = parts.map(|part| Some(time(part)?.0)).collect::<Option<_>>()?;
        match times[..] {
            [start, end] if !instants => spells.push(TimeSpan {
                start: if group.starts_with('(') && start.is_finite() { start.next_up() } else { start },
                end: if group.ends_with(')') && end.is_finite() { end.next_down() } else { end },
            }),
            _ => spells.extend(times.into_iter().map(TimeSpan::instant)),
        }
    }
    Some((spells, dates))
}
