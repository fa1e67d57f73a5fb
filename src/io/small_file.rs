//! Reads the small text files that settings name, such as patches and shaders.

use std::io::Read;
use std::path::Path;

use crate::{Error, ErrorKind, Result};

const MOST_BYTES: u64 = 1 << 20;

/// The text of a small file. A scene may name any path, so devices, pipes and huge files are refused.
pub(crate) fn read_small_file(path: &Path) -> Result<String> {
    let read = || {
        let metadata = std::fs::metadata(path)?;
        if !metadata.is_file() || metadata.len() > MOST_BYTES {
            return Err(Error::input("this is not an ordinary file of at most 1 MiB"));
        }
        let mut text = String::new();
        std::fs::File::open(path)?.take(MOST_BYTES).read_to_string(&mut text)?;
        Ok(text.trim_start_matches('\u{feff}').to_owned())
    };
    read().map_err(|error: Error| error.with_kind(ErrorKind::Input).in_file(path))
}
