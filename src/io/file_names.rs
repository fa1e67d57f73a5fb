//! Names and paths that every system takes, and that people can read.

use std::path::PathBuf;

/// Any text as the start of a file's name. Files travel, so Windows' rules hold everywhere.
pub(crate) fn file_stem_for(text: &str) -> String {
    let is_forbidden = |letter: char| letter.is_control() || r#"<>:"/\|?*"#.contains(letter);
    let stem: String = text.chars().take(60).map(|letter| if is_forbidden(letter) { '-' } else { letter }).collect();
    let stem = stem.trim_matches([' ', '.', '-']);
    match stem.split('.').next().unwrap_or_default().to_ascii_lowercase().as_bytes() {
        [] => "graph".into(),
        b"con" | b"prn" | b"aux" | b"nul" => format!("_{stem}"),
        [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9'] => format!("_{stem}"),
        _ => stem.into(),
    }
}

/// The path without the `\\?\` that Windows puts before a canonical one, under which `..` and `/` mean nothing.
/// A long path keeps it, since other programs then need it.
pub(crate) fn as_typed(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")).filter(|rest| rest.len() < 230) else {
        return path;
    };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None if rest.get(1..3) == Some(r":\") => rest.into(),
        None => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_becomes_a_name_that_windows_allows() {
        let stems = ["Trade: EU/US?", "../up", "AUX", "com1.old", "", "Noël 下"].map(file_stem_for);
        assert_eq!(stems, ["Trade- EU-US", "up", "_AUX", "_com1.old", "graph", "Noël 下"]);
    }

    #[test]
    fn a_canonical_path_of_windows_is_spelled_as_people_type_it() {
        let typed = |path: &str| as_typed(path.into()).into_os_string();
        let paths = [r"\\?\C:\a\b.csv", r"\\?\UNC\host\share\b", r"\\?\Volume{1}\b", "/a/b"];
        assert_eq!(paths.map(typed), [r"C:\a\b.csv", r"\\host\share\b", r"\\?\Volume{1}\b", "/a/b"]);
    }
}
