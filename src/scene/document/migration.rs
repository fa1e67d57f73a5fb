//! Brings a scene of an earlier format version up to date, so that it looks as it did.

use std::sync::Arc;

use super::FORMAT_VERSION;
use crate::scene::{Edit, Scene};
use crate::view::Value;

/// Each setting whose default has changed since version 1, with the value that it had then.
///
/// The value goes to every view that has a setting of the name. A map from views to values narrows that.
fn version_1_defaults() -> Vec<(&'static str, Value)> {
    vec![
        ("law", "spring-electrical".into()),
        ("weighted", false.into()),
        ("gather", false.into()),
        ("crowds", "off".into()),
        ("map_style", false.into()),
    ]
}

impl Scene {
    /// The scene of a file of `version`, in the current format.
    pub(super) fn migrated(mut self, version: u32) -> Self {
        if version == 1 {
            self.keep_defaults(&version_1_defaults());
        }
        self
    }

    /// Gives `defaults` to every pane: its own, its opening's, and those of the scenes in its steps.
    ///
    /// They outlast a switch of view, a split and an `Unset`, so no other edit needs rewriting.
    fn keep_defaults(&mut self, defaults: &[(&str, Value)]) {
        self.version = FORMAT_VERSION;
        for pane in &mut self.panes {
            pane.defaults.extend(defaults.iter().map(|(name, value)| ((*name).to_owned(), value.clone())));
        }
        self.opening.iter_mut().for_each(|opening| Arc::make_mut(opening).keep_defaults(defaults));
        Arc::make_mut(&mut self.steps).iter_mut().for_each(|step| keep_in_edits(&mut step.edits, defaults));
    }
}

fn keep_in_edits(edits: &mut [Edit], defaults: &[(&str, Value)]) {
    for edit in edits {
        match edit {
            Edit::Scene(scene) => scene.keep_defaults(defaults),
            Edit::InPane(_, edits) => keep_in_edits(edits, defaults),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Pane, declared_settings};
    use crate::view::Views;

    fn law(scene: &Scene, pane: usize) -> String {
        scene.panes[pane].resolve(&Views::default()).unwrap().text("law").to_owned()
    }

    #[test]
    fn every_old_default_suits_every_view_that_has_the_setting() {
        let (views, scene) = (Views::default(), Scene::parse("(version: 1)").unwrap());
        scene.check(&views).unwrap();
        for view in views.iter() {
            let settings = Pane { view: view.name().into(), ..scene.panes[0].clone() }.resolve(&views).unwrap();
            for (name, old) in version_1_defaults().into_iter().filter(|(_, old)| !matches!(old, Value::Map(_))) {
                let declared = declared_settings(view).into_iter().find(|setting| setting.name == name);
                assert_eq!(settings.value(name).cloned(), declared.map(|setting| setting.accept(&old).unwrap()));
            }
        }
    }

    #[test]
    fn a_panes_defaults_yield_to_its_preset_and_settings_and_outlast_every_edit() {
        let views = Views::default();
        let text = r#"(version: 2, panes: [(defaults: {"law": "eades"}, preset: {"law": "stress"})])"#;
        let scene = Scene::parse(text).unwrap();
        let after = |edits: &str, pane| {
            law(&scene.edited(0, &ron::from_str::<Vec<Edit>>(edits).unwrap(), &views).unwrap(), pane)
        };
        assert_eq!(after("[]", 0), "stress");
        assert_eq!(after(r#"[View("radial"), View("force"), Set("law", "linlog")]"#, 0), "linlog");
        assert_eq!(after(r#"[Set("law", "linlog"), View("matrix"), View("force"), Unset("law")]"#, 0), "eades");
        assert_eq!(after(r#"[View("radial"), Split(Right), InPane(1, [View("force")])]"#, 1), "eades");
        let misspelt = Scene::parse(r#"(version: 2, panes: [(defaults: {"lawn": "eades"})])"#).unwrap();
        assert!(misspelt.check(&views).unwrap_err().to_string().contains("`law`"));
    }

    #[test]
    fn every_pane_of_a_version_1_story_gets_the_old_defaults_and_is_saved_with_them() {
        let story = |version: u32| {
            let rest = "panes: [(), ()], opening: (), steps: [(edits: [Scene(()), InPane(0, [Scene(())])])]";
            Scene::parse(&format!("(version: {version}, {rest})")).unwrap()
        };
        let (old, views) = (story(1), Views::default());
        let stepped = old.steps[0].edits.chunks(1).map(|edit| old.edited(0, edit, &views).unwrap());
        for scene in stepped.chain([old.clone(), old.rewound()]) {
            assert!(scene.panes.iter().all(|pane| pane.defaults.len() == version_1_defaults().len()));
            assert_eq!(law(&scene, 0), "spring-electrical");
        }
        assert!(story(2).panes[0].defaults.is_empty() && law(&story(2), 0) == "auto");

        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("again.ron");
        old.save(&path).unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(text.contains("version: 2") && !text.contains("version: 1"));
        assert_eq!(Scene::load(&path, &views).unwrap().panes[1].defaults, old.panes[1].defaults);
    }
}
