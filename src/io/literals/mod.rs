//! The ways people spell numbers, dates, colours, truth and nothing.

pub(super) mod color;
pub(super) mod number;
pub(super) mod time;

fn is_any(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether `text` stands for no value. Only columns that are otherwise not text ask: `NA` is also Namibia.
pub(super) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 24] = [
        "", "na", "n/a", "n.a.", "nan", "nat", "<na>", "null", "none", "nil", "\\n", "-", "--", "–", "—", ".", "?",
        "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!",
    ];
    is_any(text, &WORDS)
}

/// What programs write in place of a node. Capitals count: `Nan` and `Na` are names.
pub(super) const NO_NODE: [&str; 13] =
    ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "\\N", "-"];

/// True or false, in the words of programs and of spreadsheets in several languages.
pub(super) fn boolean(text: &str) -> Option<bool> {
    let truth = is_any(text, &["true", "yes", "wahr", "vrai", "verdadero"]);
    (truth || is_any(text, &["false", "no", "falsch", "faux", "falso"])).then_some(truth)
}

/// Like [`boolean`], where a boolean is expected.
pub(super) fn flag(text: &str) -> Option<bool> {
    let truth = is_any(text.trim(), &["1", "t", "y"]);
    (truth || is_any(text.trim(), &["0", "f", "n"])).then_some(truth).or_else(|| boolean(text.trim()))
}

/// Whether a spreadsheet would run `text` as a formula, once any apostrophes before it were gone. Writing adds one
/// apostrophe to such a text and reading takes one off.
pub(super) fn is_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) && number::finite(bare).is_none()
}
