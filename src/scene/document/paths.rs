//! The files that a scene names: relative to it on disk, absolute in memory, or copied into it.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::Result;
use crate::io::read_small_file;
use crate::scene::{Edit, Pane, Scene, Source};
use crate::view::Value;
use crate::view::settings::file::{EMBEDDED, FILE_SUFFIX};

impl Scene {
    /// Copies the data, and the files that settings name, into the scene, so that it can be shared as one file.
    pub(crate) fn embed_data(&mut self) -> Result<()> {
        self.data.iter_mut().try_for_each(Source::embed)?;
        let (mut copies, mut names) = (BTreeMap::clone(&self.embedded), BTreeMap::<String, String>::new());
        for path in self.setting_files_mut().into_iter().filter(|path| is_on_disk(path)) {
            if !names.contains_key(path) {
                let name = copy_name(Path::new(path), |name| copies.contains_key(name));
                copies.insert(name.clone(), read_small_file(Path::new(path))?);
                names.insert(path.clone(), name);
            }
            *path = format!("{EMBEDDED}{}", names[&*path]);
        }
        self.embedded = Arc::new(copies);
        Ok(())
    }

    /// The first data file that is not where the scene says.
    pub(crate) fn missing_file(&self) -> Option<PathBuf> {
        self.data.iter().flat_map(Source::paths).find(|path| !path.exists())
    }

    /// Follows a data file to its new place, along with any other missing ones that lie beside it there.
    pub(crate) fn relocate(&mut self, old: &Path, new: &Path) {
        for path in self.data.iter_mut().flat_map(Source::paths_mut) {
            let beside = new.with_file_name(path.file_name().unwrap_or_default());
            if path == old {
                *path = new.to_owned();
            } else if !path.exists() && beside.is_file() {
                *path = beside;
            }
        }
    }

    /// Shows other files in place of the first graph's. Files that have only moved are read as they were;
    /// others keep just the computed columns, which settings may name.
    pub(crate) fn replace_files(&mut self, files: Vec<PathBuf>) {
        let missing: Vec<PathBuf> = self.data.iter().flat_map(Source::paths).filter(|path| !path.exists()).collect();
        let old_place = |file: &PathBuf| missing.iter().find(|old| old.file_name() == file.file_name());
        if let Some(old) = files.iter().map(old_place).collect::<Option<Vec<_>>>() {
            return old.into_iter().zip(&files).for_each(|(old, new)| self.relocate(old, new));
        }
        let mut source = Source::of(files, Default::default());
        if let Some(old) = self.data.first().map(|old| old.options.clone()) {
            (source.options.derive, source.options.derive_edge) = (old.derive, old.derive_edge);
        }
        self.data.splice(..self.data.len().min(1), [source]);
    }

    /// Makes the paths of a scene that was read from `file` absolute.
    pub(crate) fn resolve_paths(&mut self, file: &Path) -> Result<()> {
        let folder = folder_of(file)?;
        self.map_paths(|path| Ok(without_detours(&folder.join(path))))?;
        self.data.iter_mut().for_each(|source| look_beside(source, &folder));
        Ok(())
    }

    /// Makes the paths relative to `file`, and drops the copies that no setting names any more.
    pub(crate) fn relativise_paths(&mut self, file: &Path) -> Result<()> {
        let named: Vec<String> = self.setting_files_mut().into_iter().map(|path| path.clone()).collect();
        Arc::make_mut(&mut self.embedded).retain(|name, _| named.contains(&format!("{EMBEDDED}{name}")));
        let folder = folder_of(file)?;
        self.map_paths(|path| Ok(relative(&folder_of(path)?.join(path.file_name().unwrap_or_default()), &folder)))
    }

    fn map_paths(&mut self, map: impl Fn(&Path) -> Result<PathBuf>) -> Result<()> {
        for path in self.data.iter_mut().flat_map(Source::paths_mut) {
            *path = map(path)?;
        }
        for path in self.setting_files_mut().into_iter().filter(|path| is_on_disk(path)) {
            *path = map(Path::new(path))?.to_string_lossy().into();
        }
        Ok(())
    }

    /// What every setting that names a file holds: in the panes, and anywhere in the story.
    pub(super) fn setting_files_mut(&mut self) -> Vec<&mut String> {
        let settings = self.panes.iter_mut().flat_map(|pane| pane.preset.iter_mut().chain(&mut pane.settings));
        let opening = self.opening.iter_mut().flat_map(|opening| Arc::make_mut(opening).setting_files_mut());
        let edits = Arc::make_mut(&mut self.steps).iter_mut().flat_map(|step| &mut step.edits);
        let own = settings.filter_map(|(name, value)| file_mut(name, value));
        own.chain(opening).chain(edits.flat_map(files_of_edit)).collect()
    }
}

impl Pane {
    /// The paths on disk that the pane's settings hold.
    pub(crate) fn files(&self) -> impl Iterator<Item = &str> {
        self.preset.iter().chain(&self.settings).filter_map(|(name, value)| match value {
            Value::Text(path) if name.ends_with(FILE_SUFFIX) && is_on_disk(path) => Some(path.as_str()),
            _ => None,
        })
    }
}

fn is_on_disk(path: &str) -> bool {
    !path.is_empty() && !path.starts_with(EMBEDDED)
}

fn file_mut<'a>(setting: &str, value: &'a mut Value) -> Option<&'a mut String> {
    match value {
        Value::Text(path) if setting.ends_with(FILE_SUFFIX) => Some(path),
        _ => None,
    }
}

fn files_of_edit(edit: &mut Edit) -> Vec<&mut String> {
    match edit {
        Edit::Set(name, value) => Vec::from_iter(file_mut(name, value)),
        Edit::InPane(_, edits) => edits.iter_mut().flat_map(files_of_edit).collect(),
        Edit::Scene(scene) => scene.setting_files_mut(),
        _ => Vec::new(),
    }
}

/// What to call the copy of a file: its name without the folder, and with its extension kept.
pub(crate) fn copy_name(path: &Path, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    while is_taken(&name) {
        name.insert(0, '_');
    }
    name
}

/// The absolute folder that holds `file`, with links followed if it exists.
fn folder_of(file: &Path) -> Result<PathBuf> {
    let file = std::path::absolute(file)?;
    let folder = file.parent().unwrap_or(&file);
    Ok(folder.canonicalize().unwrap_or_else(|_| without_detours(folder)))
}

/// The same absolute path with no `..` in it. The system follows such a path only while every folder on it exists.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir {
            direct.push(part);
            continue;
        }
        // Going up from a link leads to the folder above its target.
        if direct.is_symlink() {
            direct = direct.canonicalize().unwrap_or(direct);
        }
        direct.pop();
    }
    direct
}

/// Takes files of the same names in `folder` for missing ones, if the checksum shows that they hold the same data.
fn look_beside(source: &mut Source, folder: &Path) {
    let mut moved = source.clone();
    for path in moved.paths_mut().filter(|path| !path.exists()) {
        *path = folder.join(path.file_name().unwrap_or_default());
    }
    if moved != *source && source.checksum.is_some() && moved.checksum_now() == source.checksum {
        *source = moved;
    }
}

/// `path` as seen from `folder`; unchanged if they share no root, as on different drives.
fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.components().zip(folder.components()).take_while(|(own, other)| own == other).count();
    if shared == 0 {
        return path.to_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    // Every system reads forward slashes, so a scene saved on Windows opens elsewhere.
    let parts: Vec<_> = up.chain(path.components().skip(shared)).map(Component::as_os_str).collect();
    parts.join("/".as_ref() as &std::ffi::OsStr).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Views;

    const STORY: &str = r#"(version: 1, panes: [(settings: {"wgsl_file": "a/f.wgsl"})],
        opening: (panes: [(settings: {"wgsl_file": "b/f.wgsl"})]),
        steps: [(edits: [InPane(0, [Set("patch_file", "a/p.xml")]), Scene((panes: [(preset: {"wgsl_file": "a/f.wgsl"})]))])])"#;

    fn story_on_disk() -> (tempfile::TempDir, Scene) {
        let folder = tempfile::tempdir().unwrap();
        ["a", "b"].iter().for_each(|name| std::fs::create_dir(folder.path().join(name)).unwrap());
        for (name, text) in [("a/f.wgsl", "first"), ("b/f.wgsl", "second"), ("a/p.xml", "third"), ("talk.ron", STORY)] {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let scene = Scene::load(&folder.path().join("talk.ron"), &Views::default()).unwrap();
        (folder, scene)
    }

    fn as_saved(scene: &Scene, path: &Path) -> Scene {
        scene.save(path).unwrap();
        Scene::parse(&std::fs::read_to_string(path).unwrap()).unwrap()
    }

    #[test]
    fn files_anywhere_in_a_story_stay_relative_to_it() {
        let (folder, scene) = story_on_disk();
        let mut saved = as_saved(&scene, &folder.path().join("b/moved.ron"));
        assert_eq!(saved.setting_files_mut(), ["../a/f.wgsl", "f.wgsl", "../a/p.xml", "../a/f.wgsl"]);
    }

    fn data_of(folder: &Path, source: &str) -> PathBuf {
        let path = folder.join("talk.ron");
        std::fs::write(&path, format!("(version: 1, data: [({source})])")).unwrap();
        Scene::load(&path, &Views::default()).unwrap().data[0].files[0].clone()
    }

    #[test]
    fn a_path_through_a_folder_that_has_gone_still_leads_to_its_file() {
        let (folder, _) = story_on_disk();
        let found = data_of(&folder.path().join("a"), r#"files: ["../state/recovery/run-1/../../../b/f.wgsl"]"#);
        assert_eq!(found, folder.path().canonicalize().unwrap().join("b").join("f.wgsl"));
    }

    #[cfg(unix)]
    #[test]
    fn going_up_from_a_link_leads_where_the_system_would_go() {
        let (folder, _) = story_on_disk();
        std::fs::create_dir(folder.path().join("b/inner")).unwrap();
        std::os::unix::fs::symlink("../b/inner", folder.path().join("a/link")).unwrap();
        let found = data_of(&folder.path().join("a"), r#"files: ["link/../f.wgsl"]"#);
        assert_eq!(std::fs::read_to_string(found).unwrap(), "second");
    }

    #[test]
    fn missing_data_is_taken_from_beside_the_scene_only_if_it_is_the_same() {
        let (folder, _) = story_on_disk();
        let checksum = Source::new(folder.path().join("a/f.wgsl")).checksum_now().unwrap();
        let source = format!(r#"files: ["../gone/f.wgsl"], checksum: {checksum}"#);
        assert_eq!(["a", "b"].map(|name| data_of(&folder.path().join(name), &source).exists()), [true, false]);
    }

    #[test]
    fn each_file_is_copied_once_and_only_while_a_setting_names_it() {
        let (folder, mut scene) = story_on_disk();
        let path = folder.path().join("shared.ron");
        scene.embed_data().unwrap();
        let mut saved = as_saved(&scene, &path);
        let copy = |name: &mut String| scene.embedded[name.strip_prefix(EMBEDDED).unwrap()].as_str();
        let texts: Vec<&str> = saved.setting_files_mut().into_iter().map(copy).collect();
        assert_eq!((texts, saved.embedded.len()), (vec!["first", "second", "third", "first"], 3));
        (saved.opening, saved.steps) = Default::default();
        assert_eq!(as_saved(&saved, &path).embedded.keys().collect::<Vec<_>>(), ["f.wgsl"]);
    }
}
