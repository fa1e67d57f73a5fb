//! Keeps anything that is written from replacing a file that the scene reads.

use std::path::{Path, PathBuf};

use crate::scene::{Scene, Source};
use crate::{Error, Result};

impl Scene {
    /// Refuses an output that is the scene's data, a file that a setting names, or the scene's `own` file if that is
    /// given. The output would hold less than they may, so work would be lost.
    pub(crate) fn refuse_as_output(&self, output: &Path, own: Option<&Path>) -> Result<()> {
        if !output.is_file() {
            return Ok(());
        }
        let named: Vec<PathBuf> = self.clone().setting_files_mut().into_iter().map(|path| (&*path).into()).collect();
        let mut inputs = self.data.iter().flat_map(Source::paths).chain(named).chain(own.map(Path::to_owned));
        // Comparing opens both, which would wait for ever on a pipe.
        match inputs.any(|input| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false)) {
            true => Err(Error::usage("this is an input; write to another file").in_file(output)),
            false => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Views;

    #[test]
    fn no_input_is_replaced_under_any_of_its_names() {
        let folder = tempfile::tempdir().unwrap();
        let inside = |name: &str| folder.path().join(name);
        let story = r#"(version: 1, data: [(files: ["edges.csv"], options: (nodes: "nodes.csv")), (files: ["b.gml"])],
            steps: [(edits: [Set("patch_file", "patch.ron")])])"#;
        for name in ["edges.csv", "nodes.csv", "b.gml", "patch.ron", "talk.ron", "other.csv"] {
            std::fs::write(inside(name), story).unwrap();
        }
        std::fs::hard_link(inside("edges.csv"), inside("linked.csv")).unwrap();
        let scene = Scene::load(&inside("talk.ron"), &Views::default()).unwrap();
        let is_refused = |name| scene.refuse_as_output(&inside(name), Some(&inside("talk.ron"))).is_err();
        assert_eq!(
            ["./edges.csv", "linked.csv", "nodes.csv", "b.gml", "patch.ron", "talk.ron"].map(is_refused),
            [true; 6]
        );
        assert_eq!(["other.csv", "new.csv"].map(is_refused), [false; 2]);
        assert!(scene.save(&inside("patch.ron")).is_err() && scene.save(&inside("talk.ron")).is_ok());
        assert_eq!(std::fs::read_to_string(inside("patch.ron")).unwrap(), story);
    }
}
