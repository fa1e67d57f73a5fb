//! The import report: what was read, guessed and repaired.

use std::fmt;

use super::{Guesses, TablePreview};

/// More findings than this would not be read, and a damaged file can have millions.
const MOST_FINDINGS: usize = 200;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// A choice that the content makes very likely.
    Note,
    /// A repair, or a guess that deserves a look.
    Warning,
}

/// One guess or repair, however many times it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    file: Option<String>,
    text: String,
    /// How many times it happened, and the first case.
    cases: Option<(usize, String)>,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        let (what, advice) = self.text.split_at(self.text.find("; ").unwrap_or(self.text.len()));
        match &self.cases {
            None => f.write_str(&self.text),
            Some((1, first)) => write!(f, "{what}: 1 ({first}){advice}"),
            Some((count, first)) => write!(f, "{what}: {count} (first: {first}){advice}"),
        }
    }
}

/// What was read, guessed and repaired.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    inputs: Vec<(String, String)>,
    findings: Vec<Finding>,
    /// The file that new findings are about, when there are several.
    pub(super) file: Option<String>,
    /// What a scene keeps, to read the data the same way again.
    pub(crate) guesses: Guesses,
    /// The start of each table that was read.
    pub(crate) tables: Vec<TablePreview>,
    /// The column that the weights came from, unless it is called `weight`.
    pub(crate) weight_column: Option<String>,
    /// The columns that say when things exist: one, or a start and an end.
    pub(crate) time_columns: Vec<String>,
}

impl Report {
    /// Each input's name and what it was read as.
    pub(crate) fn inputs(&self) -> &[(String, String)] {
        &self.inputs
    }

    /// Every guess and repair, in the order they were made.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The repairs, and the guesses that deserve a look.
    pub(crate) fn warnings(&self) -> Vec<String> {
        self.texts(Severity::Warning)
    }

    /// The choices that the content made very likely.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.texts(Severity::Note)
    }

    fn texts(&self, severity: Severity) -> Vec<String> {
        self.findings.iter().filter(|finding| finding.severity == severity).map(Finding::to_string).collect()
    }

    pub(crate) fn read_as(&mut self, name: impl Into<String>, kind: impl Into<String>) {
        self.inputs.push((name.into(), kind.into()));
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.add(Severity::Note, text.into(), None);
    }

    pub(crate) fn warn(&mut self, text: impl Into<String>) {
        self.add(Severity::Warning, text.into(), None);
    }

    /// Counts more cases of `what`; only the first is described.
    pub(super) fn warn_cases(&mut self, what: &str, more: usize, describe: impl FnOnce() -> String) {
        let same = self.findings.iter_mut().find(|finding| finding.text == what && finding.file == self.file);
        match same.and_then(|finding| finding.cases.as_mut()) {
            Some((count, _)) => *count += more,
            None if more > 0 => self.add(Severity::Warning, what.to_owned(), Some((more, describe()))),
            None => {}
        }
    }

    pub(super) fn warn_case(&mut self, what: &str, describe: impl FnOnce() -> String) {
        self.warn_cases(what, 1, describe);
    }

    fn add(&mut self, severity: Severity, text: String, cases: Option<(usize, String)>) {
        let finding = Finding { severity, file: self.file.clone(), text, cases };
        if self.findings.len() == MOST_FINDINGS {
            let text = "further findings are left out".into();
            self.findings.push(Finding { severity: Severity::Warning, file: None, text, cases: None });
        } else if self.findings.len() < MOST_FINDINGS && !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }
}

/// A user's text in backticks, cut short and with control characters spelled out.
pub(super) fn quoted(text: &str) -> String {
    let spell = |letter: char| if letter.is_control() { letter.escape_debug().to_string() } else { letter.into() };
    let shown: String = text.chars().take(40).map(spell).collect();
    format!("`{shown}{}`", if text.chars().nth(40).is_some() { "…" } else { "" })
}
