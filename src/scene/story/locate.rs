//! Finds the step that an error is about in a story's text.

use std::path::Path;

use ron::value::RawValue;
use serde::Deserialize;

use crate::scene::Scene;
use crate::scene::document::file;
use crate::{Error, ErrorKind};

const PREFIX: &str = "step ";

/// Says which step an error is about. Steps are counted from 1, as the audience counts them.
pub(super) fn in_step(index: usize) -> impl Fn(Error) -> Error {
    move |error| match error.kind() {
        ErrorKind::Cancelled => error,
        _ => error.within(format_args!("{PREFIX}{}", index + 1)),
    }
}

/// Where in `text` the step lies that `message` is about, if it is about one.
pub(in crate::scene) fn step_span(message: &str, text: &str) -> Option<std::ops::Range<usize>> {
    #[derive(Deserialize)]
    struct Outline<'a> {
        #[serde(borrow)]
        steps: Vec<&'a RawValue>,
    }
    let number: usize = message.strip_prefix(PREFIX)?.split(':').next()?.parse().ok()?;
    let outline: Outline = ron::from_str(text.trim_start_matches('\u{feff}')).ok()?;
    let step = outline.steps.get(number.checked_sub(1)?)?.trim().get_ron();
    let start = step.as_ptr().addr().checked_sub(text.as_ptr().addr()).filter(|&offset| offset < text.len())?;
    Some(start..start + step.len())
}

impl Scene {
    /// Points an error that only the data revealed in a step, such as an unknown attribute, at its place in the file.
    pub(crate) fn blame(error: Error, path: Option<&Path>) -> Error {
        match path.map(|path| (path, std::fs::read_to_string(path))) {
            Some((path, Ok(text))) if error.to_string().starts_with(PREFIX) => {
                file::locate(error, &text).with_kind(ErrorKind::Input).in_file(path)
            }
            _ => error,
        }
    }
}
