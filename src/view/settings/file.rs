//! Settings that name a small text file, which lies on disk or is a copy inside the scene.

use std::collections::BTreeMap;
use std::path::Path;

use crate::io::read_small_file;
use crate::view::{Settings, Value};
use crate::{Error, ErrorKind, Result};

/// A setting whose name ends so holds a path.
pub(crate) const FILE_SUFFIX: &str = "_file";
/// What stands before the name of a copy inside the scene, in place of a folder.
pub(crate) const EMBEDDED: &str = "embedded:";

impl Settings {
    /// Parses the file that a setting ending in `_file` names, if it names one. An error names the file.
    pub fn read_file<T>(&self, name: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let Some(path) = self.chosen(name) else { return Ok(None) };
        let parsed = match (path.starts_with(EMBEDDED), self.value(path)) {
            (true, Some(Value::Text(copy))) => parse(copy),
            (true, _) => Err(Error::input("the scene has no copy of this name under `embedded`")),
            (false, _) => read_small_file(Path::new(path)).and_then(|text| parse(&text)),
        };
        parsed.map(Some).map_err(|error| error.with_kind(ErrorKind::Input).in_file(path))
    }

    /// Brings a scene's copies within reach of [`read_file`](Self::read_file).
    pub(crate) fn with_copies(self, copies: &BTreeMap<String, String>) -> Self {
        copies.iter().fold(self, |settings, (name, text)| settings.with(&*format!("{EMBEDDED}{name}"), text.as_str()))
    }
}
