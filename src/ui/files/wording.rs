//! Findings and errors are written for the command line. The window says them without their flags.

/// Where each flag starts in a message. What the file holds is in backticks, and has none.
fn flag_starts(message: &str) -> impl Iterator<Item = usize> {
    message.match_indices("--").map(|found| found.0).filter(|&at| {
        let (before, after) = (&message[..at], &message[at + 2..]);
        (before.is_empty() || before.ends_with(' '))
            && after.starts_with(|next: char| next.is_ascii_lowercase())
            && before.matches('`').count().is_multiple_of(2)
    })
}

/// The flags that a message names, without their dashes.
pub(super) fn flags_in(message: &str) -> impl Iterator<Item = &str> {
    flag_starts(message).filter_map(|at| message[at + 2..].split(|c: char| !c.is_ascii_lowercase() && c != '-').next())
}

/// A message with each flag as plain words, so `name its --encoding` becomes `name its encoding`.
pub(super) fn in_words(message: &str) -> String {
    let mut text = message.to_owned();
    for (at, flag) in flag_starts(message).zip(flags_in(message)).collect::<Vec<_>>().into_iter().rev() {
        text.replace_range(at..at + 2 + flag.len(), &flag.replace('-', " "));
    }
    sentence(&text)
}

/// A finding without its advice on flags, for which the window has controls.
pub(super) fn without_advice(finding: &str) -> String {
    let advice = flag_starts(finding).next().and_then(|at| finding[..at].rfind("; "));
    in_words(&finding[..advice.unwrap_or(finding.len())])
}

fn sentence(message: &str) -> String {
    title(message) + "."
}

/// A text with a capital, and with quotation marks for its backticks.
pub(super) fn title(message: &str) -> String {
    let parts = message.split('`').zip(["", "“"].into_iter().chain(["”", "“"].into_iter().cycle()));
    let text: String = parts.flat_map(|(part, mark)| [mark, part]).collect();
    let mut letters = text.chars();
    // A file's name keeps its case.
    let is_word = text.split(' ').next().is_some_and(|word| !word.contains('.'));
    let first = letters.next().map(|first| if is_word { first.to_ascii_uppercase() } else { first });
    first.into_iter().chain(letters).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_go_and_the_users_dashes_stay() {
        let finding = "`a; --b` is listed twice; --merge-edges mean --direction undirected makes one";
        assert_eq!(without_advice(finding), "“a; --b” is listed twice.");
        assert_eq!(flags_in(finding).collect::<Vec<_>>(), ["merge-edges", "direction"]);
        assert_eq!(
            in_words("a--b.csv: it is no date; --date-order may settle it"),
            "a--b.csv: it is no date; date order may settle it."
        );
    }
}
