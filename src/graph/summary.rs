//! A column in a few words.

use super::{Column, Values, time_text};

/// Names listed before the rest are only counted.
const EXAMPLES: usize = 3;

impl Column {
    /// How many rows have no value.
    pub fn missing_count(&self) -> usize {
        (0..self.rows()).filter(|&row| self.is_missing(row)).count()
    }

    /// The range or some of the values, for a person to check at a glance.
    pub fn summary(&self) -> String {
        let short = |text: &String| match text.char_indices().nth(20) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.clone(),
        };
        let listed = |texts: &mut dyn Iterator<Item = &String>| texts.take(EXAMPLES).map(short).collect::<Vec<_>>().join(", ");
        let values = match (self.values(), self.range()) {
            (Values::Number(_), Some((least, most))) => format!("{} to {}", rough(least), rough(most)),
            (Values::Time(_), Some((first, last))) => format!("{} to {}", time_text(first), time_text(last)),
            (Values::Boolean(rows), _) => format!("{} true", rows.iter().filter(|row| **row == Some(true)).count()),
            (Values::Category { names, .. }, _) if names.len() > EXAMPLES => {
                format!("{} and {} more", listed(&mut names.iter()), names.len() - EXAMPLES)
            }
            (Values::Category { names, .. }, _) => listed(&mut names.iter()),
            (Values::Text(rows), _) if rows.iter().flatten().nth(EXAMPLES).is_some() => format!("{}, …", listed(&mut rows.iter().flatten())),
            (Values::Text(rows), _) => listed(&mut rows.iter().flatten()),
            _ => String::new(),
        };
        let missing = Some(self.missing_count()).filter(|&count| count > 0).map(|count| format!("{count} missing"));
        let uncertain = self.uncertainty().map(|_| "with uncertainty".to_owned());
        let parts = Some(values).filter(|values| !values.is_empty()).into_iter().chain(missing).chain(uncertain);
        parts.collect::<Vec<_>>().join("; ").replace(char::is_control, " ")
    }
}

/// Whole numbers in full, and others to five digits.
fn rough(value: f64) -> String {
    super::number_text(if value.fract() == 0.0 { value } else { format!("{value:.4e}").parse().unwrap_or(value) })
}
