//! The built-in views declare their settings by keys, and read only those.

use super::{measured, measured_tree, positions, random_value, resolved};
use crate::scene::declared_settings;
use crate::view::settings::Key;
use crate::view::shared::hierarchy::tests::{SIZE, settings};
use crate::view::{Gesture, Request, SettingKind, Views};

#[test]
fn names_and_labels_are_distinct_in_a_view_and_defaults_and_conditions_fit() {
    for view in Views::default().iter() {
        let declared = declared_settings(view);
        for (index, setting) in declared.iter().enumerate() {
            let case = format!("{} in {}", setting.name, view.name());
            assert!(setting.label.starts_with(char::is_uppercase) && setting.label.len() <= 24, "{case}");
            assert!(
                declared[..index].iter().all(|other| other.name != setting.name && other.label != setting.label),
                "{case}"
            );
            assert_eq!(setting.accept(&setting.default).unwrap(), setting.default, "{case}");
            if let Some((name, words)) = setting.shown_when {
                let other = declared.iter().find(|other| other.name == name).expect(&case);
                assert!(words.iter().all(|&word| other.accept(&word.into()).is_ok()), "{case}");
            }
        }
    }
}

#[test]
#[should_panic(expected = "the key `rings` is not declared")]
fn reading_another_key_of_the_same_name_fails() {
    settings("bullseye", &[]).get(Key::integer("rings", "Rings", 4, 1..=20, "Something else"));
}

#[test]
#[should_panic(expected = "the key `group_by` is not declared")]
fn reading_a_key_as_another_kind_fails() {
    settings("treemap", &[]).get(crate::view::overlays::groups::GROUP_BY);
}

/// Reading an undeclared key panics, so this takes each view down the branch of every choice and flag of its own.
#[test]
fn every_view_declares_the_keys_that_it_reads() {
    let mut random = fastrand::Rng::with_seed(1);
    for view in Views::default().iter() {
        let (declared, mut drawn) = (declared_settings(view), 0);
        for setting in view.settings().into_iter().filter(|setting| !crate::view::settings::unused::is_common(setting))
        {
            for graph in [measured(), measured_tree()] {
                let values = match setting.kind {
                    SettingKind::Choice { choices } => choices.iter().map(|&word| word.into()).collect(),
                    SettingKind::Flag => vec![true.into(), false.into()],
                    _ => vec![random_value(&setting, &graph, &mut random)],
                };
                for value in values {
                    let (settings, positions) =
                        (resolved(&declared, &[(setting.name.into(), value)]), positions(&graph));
                    _ = (view.forces(&graph, &settings, None), view.subject(&settings));
                    let mut changes = view.follow_up(&resolved(&declared, &[]), &settings);
                    if let Ok(frame) =
                        (Request { positions: &positions, ..Request::new(&graph, &settings, SIZE) }).paint(view)
                    {
                        let gestures = [Gesture::Click(1), Gesture::DoubleClick(Some(1)), Gesture::Back];
                        changes.extend(gestures.into_iter().flat_map(|gesture| view.react(gesture, &frame, &settings)));
                        drawn += 1;
                    }
                    let is_declared = |name: &str| declared.iter().any(|setting| setting.name == name);
                    assert!(changes.iter().all(|(name, _)| is_declared(name)), "{changes:?} in {}", view.name());
                }
            }
        }
        assert!(drawn > 0, "{}", view.name());
    }
}
