//! Ids that differ only in capitals, spaces or Unicode form.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::Report;
use super::draft::Draft;
use super::report::quoted;
use crate::graph::Ids;

/// How many ids are searched for such pairs when nobody asked.
const SEARCHED: usize = 10_000;

/// Gives all spellings of an id the node of the first.
#[derive(Default)]
pub(super) struct Spellings {
    by_fold: HashMap<String, usize>,
    /// The later spellings.
    merged: HashMap<String, usize>,
    first_case: Option<String>,
}

impl Spellings {
    pub(super) fn node(&mut self, id: &str, ids: &mut Ids) -> usize {
        if let Some(row) = ids.find(id).or_else(|| self.merged.get(id).copied()) {
            return row;
        }
        let row = *self.by_fold.entry(folded(id)).or_insert_with(|| ids.intern(id));
        if ids.get(row) != id {
            self.merged.insert(id.to_owned(), row);
            self.first_case.get_or_insert_with(|| format!("{} into {}", quoted(id), quoted(ids.get(row))));
        }
        row
    }

    pub(super) fn report(&self, report: &mut Report) {
        if let Some(first) = &self.first_case {
            report.note(format!("other spellings of an id were merged: {} (first: {first})", self.merged.len()));
        }
    }
}

/// What all spellings of `id` have in common.
fn folded(id: &str) -> String {
    let shows = |letter: &char| !letter.is_whitespace() && !matches!(letter, '\u{200b}' | '\u{feff}' | '\u{ad}');
    if id.is_ascii() {
        let mut text = id.to_ascii_lowercase();
        text.retain(|letter| shows(&letter));
        return text;
    }
    // By way of capitals, ß meets ss and ς meets σ.
    id.nfkd()
        .filter(shows)
        .flat_map(char::to_lowercase)
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
        .collect()
}

/// Warns of ids that `--merge-ids` would merge. Those that a file lists apart are meant to be.
pub(super) fn point_out(draft: &mut Draft) {
    if draft.spellings.is_some() || draft.declared.len() == draft.ids().len() {
        return;
    }
    let (ids, mut seen, mut count, mut first) = (&draft.builder.ids, HashMap::new(), 0, None);
    // A short hash of each fold is enough to find the few pairs that are worth comparing.
    let mark = |id: &str| {
        let hash = |text: &str| {
            let letters = text.bytes().filter(|byte| !byte.is_ascii_whitespace());
            letters
                .fold(0_u64, |hash, byte| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01b3))
        };
        if id.is_ascii() { hash(id) } else { hash(&folded(id)) }
    };
    for row in (0..ids.len().min(SEARCHED)).filter(|&row| !ids.get(row).bytes().all(|byte| byte.is_ascii_digit())) {
        let other = *seen.entry(mark(ids.get(row))).or_insert(row);
        if other != row && !draft.is_declared(row) && folded(ids.get(other)) == folded(ids.get(row)) {
            count += 1;
            first.get_or_insert_with(|| format!("{} and {}", quoted(ids.get(other)), quoted(ids.get(row))));
        }
    }
    let what = "ids that differ only in capitals, spaces or Unicode form were kept apart; --merge-ids merges them";
    draft.report.warn_cases(what, count, || first.unwrap_or_default());
}
