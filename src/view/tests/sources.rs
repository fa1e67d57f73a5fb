//! Rules that are read from the sources: who may import whom, and how settings and the selection are read.

use std::path::Path;

/// The folders that hold the views.
const FAMILIES: [&str; 3] = ["attributes", "networks", "trees"];

/// Each module under `folder`, as its path below `view`, with its code less comments, tests and white space.
fn modules(folder: &Path, path: &[String]) -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = if name == "mod" { path.to_vec() } else { [path, std::slice::from_ref(&name)].concat() };
        if name == "tests" {
            continue;
        } else if file.is_dir() {
            found.extend(modules(&file, &own));
        } else {
            let text = std::fs::read_to_string(file).unwrap();
            let lines = text.lines().take_while(|line| *line != "mod tests {").map(str::trim);
            found.push((own, lines.filter(|line| !line.starts_with("//")).collect()));
        }
    }
    found
}

fn all_modules() -> Vec<(Vec<String>, String)> {
    let all = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/view"), &[]);
    assert!(all.len() > 100);
    all
}

/// The first path by which a module reaches a view that it is no part of.
fn import_of_a_view<'a>(path: &[String], code: &'a str) -> Option<&'a str> {
    let own = path.get(..2).filter(|own| FAMILIES.contains(&&*own[0]));
    code.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)).find(|used| {
        let names: Vec<&str> = used.split("::").collect();
        let climbs = names.iter().filter(|name| **name == "super").count();
        let family = names[..names.len() - 1].iter().position(|name| FAMILIES.contains(name) || *name == "keys");
        let is_other = |at: usize| own.is_none_or(|own| !names[at..].starts_with(&[&own[0], &own[1]]));
        family.is_some_and(is_other) || own.is_some() && climbs > path.len() - 2
    })
}

#[test]
fn no_view_imports_another_and_nothing_that_they_share_imports_one() {
    for (path, code) in all_modules().into_iter().filter(|(path, _)| *path != ["built_in"] && *path != ["keys"]) {
        assert_eq!(import_of_a_view(&path, &code), None, "in {path:?}");
    }
}

#[test]
fn imports_of_views_are_recognised() {
    let breaks =
        |path: &str, code| import_of_a_view(&Vec::from_iter(path.split('/').map(String::from)), code).is_some();
    assert!(breaks("style/nodes", "use crate::view::networks::force::{A, B};"));
    assert!(breaks("style/nodes", "use crate::view::{Color, trees::pack};"));
    assert!(breaks("networks/nodetrix", "use super::matrix::Grid;"));
    assert!(breaks("trees/pack/front", "let x = crate::view::trees::tree::GAP;"));
    assert!(!breaks("trees/pack/front", "use super::enclose; use crate::view::trees::pack::GAP;"));
}

#[test]
fn settings_are_read_by_key_and_views_ask_for_the_selection() {
    for (path, code) in all_modules() {
        for reader in ["flag", "number", "integer", "text", "chosen", "texts", "numbers", "value", "with", "read_file"]
        {
            assert!(!code.contains(&format!(".{reader}(\"")), "{path:?} gives `{reader}` a string");
        }
        assert!(!code.contains("settings.get(\""), "{path:?} gives `get` a string");
        assert!(!code.contains("context.selected"), "{path:?} does not ask for the selection");
    }
}
