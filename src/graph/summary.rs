//! A graph or a column in a few words.

use super::{Column, Graph, Values, time_text};

/// Names listed before the rest are only counted.
const EXAMPLES: usize = 3;

impl Graph {
    /// Its size, direction, hierarchy and time, in one line.
    pub(crate) fn summary(&self) -> String {
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let edge = match (self.is_mixed(), self.is_directed()) {
            _ if self.edge_count() == 0 => "edge",
            (true, _) => "partly directed edge",
            (_, true) => "directed edge",
            _ => "undirected edge",
        };
        let moment = if self.times_are_dates() { time_text } else { short_number };
        let time = self.time_range().map(|(start, end)| format!("from {} to {}", moment(start), moment(end)));
        let parts = [count(self.node_count(), "node"), count(self.edge_count(), edge)].into_iter();
        parts.chain(self.parents().map(|_| "a hierarchy".into())).chain(time).collect::<Vec<_>>().join(", ")
    }
}

impl Column {
    /// How many rows have no value.
    pub(crate) fn missing_count(&self) -> usize {
        (0..self.rows()).filter(|&row| self.is_missing(row)).count()
    }

    /// The range or some of the values, for a person to check at a glance.
    pub(crate) fn summary(&self) -> String {
        let short = |text: &String| match text.char_indices().nth(20) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.clone(),
        };
        let listed =
            |texts: &mut dyn Iterator<Item = &String>| texts.take(EXAMPLES).map(short).collect::<Vec<_>>().join(", ");
        let values = match (self.values(), self.range()) {
            (Values::Number(_), Some((least, most))) => format!("{} to {}", short_number(least), short_number(most)),
            (Values::Time(_), Some((first, last))) => format!("{} to {}", time_text(first), time_text(last)),
            (Values::Boolean(rows), _) => format!("{} true", rows.iter().filter(|row| **row == Some(true)).count()),
            (Values::Category { names, .. }, _) if names.len() > EXAMPLES => {
                format!("{} and {} more", listed(&mut names.iter()), names.len() - EXAMPLES)
            }
            (Values::Category { names, .. }, _) => listed(&mut names.iter()),
            (Values::Text(rows), _) if rows.iter().flatten().nth(EXAMPLES).is_some() => {
                format!("{}, …", listed(&mut rows.iter().flatten()))
            }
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
fn short_number(value: f64) -> String {
    super::number_text(if value.fract() == 0.0 { value } else { format!("{value:.4e}").parse().unwrap_or(value) })
}
