//! Numbers as spreadsheets and people write them.

use crate::io::DecimalMark;

/// A number as programs write it.
pub(in crate::io) fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// Digits that a number would not give back: leading zeros, or more than a float holds.
pub(in crate::io) fn is_code(text: &str) -> bool {
    let too_long = || text.len() > 15 && text.parse::<u64>().ok().is_none_or(|value| value > 1 << 53);
    ((text.len() > 1 && text.starts_with('0')) || too_long()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// A number with this decimal mark, perhaps with grouped thousands, a currency sign or a percent sign.
pub(in crate::io) fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, group) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    if (mark == DecimalMark::Point || !text.contains('.'))
        && let Some(value) = finite(text)
    {
        return Some(value);
    }
    if text.contains(|letter| ('０'..='９').contains(&letter)) {
        let narrow =
            |letter: char| char::from_u32(u32::from(letter).wrapping_sub(0xfee0)).filter(char::is_ascii_graphic);
        return parse(&text.chars().map(|letter| narrow(letter).unwrap_or(letter)).collect::<String>(), mark);
    }
    let unit = |letter: char| letter.is_whitespace() || "$€£¥₹".contains(letter);
    let text = text.trim_matches(unit);
    let accounting = || {
        text.strip_suffix('-').or_else(|| {
            text.strip_prefix('(')?.strip_suffix(')').filter(|inside| !inside.contains(',') || inside.contains('.'))
        })
    };
    let (negative, text) = match text.strip_prefix(['-', '−', '–']).or_else(accounting) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    };
    let (percent, text) = text.strip_suffix('%').map_or((false, text), |rest| (true, rest));
    let text = text.trim_matches(unit);
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let grouped =
        (1..=3).contains(&groups[0].len()) && !whole.starts_with('0') && groups[1..].iter().all(|g| g.len() == 3);
    if (groups.len() > 1 && !grouped) || text.starts_with(['-', '+']) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    let value = finite(&format!("{}{point}{fraction}{}", groups.concat(), if percent { "e-2" } else { "" }))?;
    Some(if negative { -value } else { value })
}
