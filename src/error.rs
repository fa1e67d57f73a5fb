//! The one error type: a cause, and the place it was found.

use std::fmt;
use std::path::{Path, PathBuf};

/// A result whose error is Kinegraph's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an error is, which decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file's content is wrong.
    Input,
    /// A flag or setting is wrong.
    Usage,
    /// The machine lacks something, or a device or disk failed.
    System,
    /// The user stopped the work.
    Cancelled,
}

/// What went wrong and where, printed as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    column: Option<usize>,
    unknown: Option<Box<UnknownName>>,
}

/// A name that was looked for and is not there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct UnknownName {
    /// What it should have named, such as "node".
    pub what: String,
    pub name: String,
    pub nearest: Option<String>,
}

impl Error {
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self { kind, cause, file: None, line: None, column: None, unknown: None }
    }

    /// A fault in a file's content.
    pub fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, cause.into())
    }

    /// A fault in a flag or setting.
    pub fn usage(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, cause.into())
    }

    /// A fault of the machine.
    pub fn system(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::System, cause.into())
    }

    /// A file has a `version` of some `format` that is beyond the `newest` known here.
    pub(crate) fn too_new(format: &str, version: u32, newest: u32) -> Self {
        Self::input(format!(
            "this file has {format} version {version}, but Kinegraph {} reads up to version {newest}; \
             open it with a newer Kinegraph",
            env!("CARGO_PKG_VERSION")
        ))
    }

    /// The user stopped the work.
    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "cancelled".into())
    }

    /// There is no `what` (such as "view") called `name`; the message offers the nearest of `known`.
    pub(crate) fn unknown(what: &str, name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let nearest = nearest(name, known);
        let cause = match &nearest {
            Some(best) => format!("unknown {what} `{name}`; did you mean `{best}`?"),
            None => format!("unknown {what} `{name}`; there are none"),
        };
        Self {
            unknown: Some(Box::new(UnknownName { what: what.into(), name: name.into(), nearest })),
            ..Self::usage(cause)
        }
    }

    /// The name that it is about, if it was made by [`unknown`](Self::unknown).
    pub(crate) fn unknown_name(&self) -> Option<&UnknownName> {
        self.unknown.as_deref()
    }

    /// Fails with all of these at once, a line for each, and the kind of the first.
    pub(crate) fn refuse_all(mut errors: Vec<Self>) -> Result<()> {
        if errors.len() < 2 {
            return errors.pop().map_or(Ok(()), Err);
        }
        let lines: String = errors.iter().map(|error| format!("\n  {error}")).collect();
        Err(Self::new(errors[0].kind, format!("{} things do not apply:{lines}", errors.len())))
    }

    /// Makes the place a part of the cause, as for a place in a formula that some file holds.
    pub(crate) fn with_place_in_cause(self) -> Self {
        Self { unknown: self.unknown.clone(), ..Self::new(self.kind, self.to_string()) }
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the line, counted from 1, unless one is named already.
    pub fn at_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Names the column, counted from 1.
    pub fn at_column(mut self, column: usize) -> Self {
        self.column = Some(column);
        self
    }

    /// Puts what was being done before the cause.
    pub(crate) fn within(mut self, context: impl fmt::Display) -> Self {
        self.cause = format!("{context}: {}", self.cause);
        self
    }

    /// Moves the blame, as when a wrong setting came from a file.
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.kind = kind;
        self
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line, counted from 1, if known.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line, self.column) {
            (Some(file), Some(line), Some(column)) => write!(f, "{}:{line}:{column}: ", file.display())?,
            (Some(file), Some(line), None) => write!(f, "{}:{line}: ", file.display())?,
            (Some(file), None, _) => write!(f, "{}: ", file.display())?,
            (None, Some(line), Some(column)) => write!(f, "line {line}, column {column}: ")?,
            (None, Some(line), None) => write!(f, "line {line}: ")?,
            (None, None, Some(column)) => write!(f, "column {column}: ")?,
            (None, None, None) => {}
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::system(error.to_string())
    }
}

/// The known word most like `name`; the first of equals.
pub(crate) fn nearest(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let name = name.to_lowercase();
    known
        .into_iter()
        .map(|word| (1.0 - strsim::jaro_winkler(&name, &word.as_ref().to_lowercase()), word))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, word)| word.as_ref().to_owned())
}
