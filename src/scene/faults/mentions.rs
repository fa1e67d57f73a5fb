//! Finds, replaces and removes a name in free text and in the values of settings.

use crate::view::Value;

/// Where `name` stands in `text` as a whole, and not as part of a longer word.
fn places<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_word = |letter: Option<char>| letter.is_some_and(|letter| letter.is_alphanumeric() || letter == '_');
    text.match_indices(name).map(|(start, _)| start).filter(move |&start| {
        !name.is_empty()
            && !is_word(text[..start].chars().next_back())
            && !is_word(text[start + name.len()..].chars().next())
    })
}

pub(super) fn mentions(text: &str, name: &str) -> bool {
    places(text, name).next().is_some()
}

pub(super) fn replace_word(text: &mut String, old: &str, new: &str) {
    let starts: Vec<usize> = places(text, old).collect();
    starts.into_iter().rev().for_each(|start| text.replace_range(start..start + old.len(), new));
}

/// Replaces `old` where it is the whole of a text, or one item of a list written with commas.
pub(super) fn replace_item(text: &mut String, old: &str, new: &str) {
    if text == old {
        new.clone_into(text);
    } else if text.split(',').any(|item| item.trim() == old) {
        *text = text.split(',').map(|item| if item.trim() == old { new } else { item }).collect::<Vec<_>>().join(",");
    }
}

pub(super) fn change_texts(value: &mut Value, change: &dyn Fn(&mut String)) {
    match value {
        Value::Text(text) => change(text),
        Value::List(items) => items.iter_mut().for_each(|item| change_texts(item, change)),
        Value::Map(entries) => entries.values_mut().for_each(|entry| change_texts(entry, change)),
        Value::Flag(_) | Value::Number(_) => {}
    }
}

/// Takes `faulty` out of a value, of which it is all or an item. False if nothing is left.
pub(super) fn take_out(value: &mut Value, faulty: &str) -> bool {
    if value.to_string() == faulty {
        return false;
    }
    match value {
        Value::List(items) => items.retain_mut(|item| take_out(item, faulty)),
        Value::Map(entries) if !entries.is_empty() => {
            entries.retain(|_, entry| take_out(entry, faulty));
            return !entries.is_empty();
        }
        Value::Text(text) if text.split(',').any(|item| item.trim() == faulty) => {
            *text = text.split(',').filter(|item| item.trim() != faulty).collect::<Vec<_>>().join(",");
        }
        _ => {}
    }
    true
}
