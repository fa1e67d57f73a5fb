use crate::scene::{Edit, Scene, declared_settings};
use crate::view::{Setting, SettingKind, Value, Views};

/// The scene after steps such as `bullseye` and `rings=6`; `rings=` takes the value back.
fn after(scene: &Scene, steps: &str) -> Scene {
    let edit = |step: &str| match step.split_once('=') {
        Some((name, "")) => Edit::Unset(name.into()),
        Some((name, value)) => Edit::Set(name.into(), value.into()),
        None => Edit::View(step.into()),
    };
    scene.edited(0, &steps.split(' ').map(edit).collect::<Vec<_>>(), &Views::default()).unwrap()
}

fn value(scene: &Scene, name: &str) -> String {
    scene.panes[0].resolve(&Views::default()).unwrap().value(name).map(Value::to_string).unwrap_or_default()
}

fn reopened(scene: &Scene) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.ron");
    scene.save(&path).unwrap();
    Scene::load(&path, &Views::default()).unwrap()
}

/// Values of a setting, among them words that are choices of other settings.
fn samples(setting: &Setting) -> Vec<Value> {
    let texts: Vec<Value> = match setting.kind {
        SettingKind::Flag => vec![true.into(), false.into()],
        SettingKind::Number { min, max } => vec![min.into(), max.into()],
        SettingKind::Integer { max, .. } => vec![(max as f64).into()],
        SettingKind::Choice { choices } => choices.iter().map(|&word| word.into()).collect(),
        SettingKind::Numbers => vec!["1,2".into()],
        _ => vec!["label".into(), "6".into()],
    };
    texts.iter().map(|text| setting.accept(text).unwrap()).collect()
}

#[test]
fn between_any_two_views_a_value_carries_just_if_it_means_the_same_and_is_there_on_return() {
    let views = Views::default();
    let all: Vec<(&str, Vec<Setting>)> = views.iter().map(|view| (view.name(), declared_settings(view))).collect();
    let (mut tried, mut kept_apart) = (Vec::new(), std::collections::BTreeSet::new());
    let declarations = || all.iter().flat_map(|(view, settings)| settings.iter().map(move |setting| (*view, setting)));
    for (first, own) in declarations() {
        for (second, other) in declarations().filter(|&(view, other)| view != first && other.name == own.name) {
            // Views that declare a setting alike treat it alike.
            if tried.contains(&(own, other)) {
                continue;
            }
            tried.push((own, other));
            let third = all.iter().find(|(_, settings)| settings.iter().all(|setting| setting.name != own.name));
            let routes = [vec![second], vec![third.map_or("matrix", |third| third.0), second]];
            for (given, route) in samples(own).iter().flat_map(|given| routes.iter().map(move |route| (given, route))) {
                let mut pane = Scene::default().panes.remove(0);
                pane.switch(first, &views).unwrap();
                pane.set(own.name, given, &views).unwrap();
                route.iter().for_each(|view| pane.switch(view, &views).unwrap());
                let carries = own.means_the_same_as(other) && other.accept(given).is_ok();
                let case = format!("{}={given} from {first} by {route:?}", own.name);
                assert_eq!(pane.own_value(own.name, &views), carries.then_some(given), "{case}");
                assert!(pane.resolve(&views).is_ok(), "{case}");
                pane.switch(first, &views).unwrap();
                assert_eq!(pane.settings.get(own.name), Some(given), "{case}");
            }
            kept_apart.extend((!own.means_the_same_as(other)).then_some(own.name));
        }
    }
    assert_eq!(Vec::from_iter(kept_apart), ["other_edges", "ring_spacing", "rings", "sides", "sort", "threshold"]);
}

#[test]
fn each_view_keeps_its_own_value_through_saving_and_reopening() {
    let radial = reopened(&after(&Scene::default(), "bullseye rings=6 force radial"));
    assert_eq!(value(&radial, "rings"), "");
    let both = reopened(&after(&radial, "rings=degree matrix"));
    assert_eq!(["bullseye", "radial"].map(|view| value(&after(&both, view), "rings")), ["6", "degree"]);
    let reset = after(&both, "bullseye rings=");
    assert_eq!([value(&reset, "rings"), value(&after(&reset, "radial"), "rings")], ["4", "degree"]);
}

#[test]
fn a_shared_setting_follows_the_last_change_and_keeps_a_word_that_a_view_lacks() {
    let changed = after(&Scene::default(), "tree orientation=sideways layered orientation=top-down icicle");
    assert_eq!(value(&changed, "orientation"), "top-down");
    let icicle = after(&Scene::default(), "tree orientation=radial icicle");
    assert_eq!(value(&icicle, "orientation"), "sideways");
    assert_eq!(value(&after(&icicle, "orientation=top-down tree"), "orientation"), "radial");
}

#[test]
fn a_plain_value_that_an_older_scene_left_waiting_goes_to_the_view_that_it_suits() {
    let scene =
        Scene::parse(r#"(version: 1, panes: [(view: "force", settings: {"rings": 6, "sort": "label"})])"#).unwrap();
    assert_eq!(["radial", "bullseye"].map(|view| value(&after(&scene, view), "rings")), ["", "6"]);
    assert_eq!(["glyph", "tree"].map(|view| value(&after(&scene, view), "sort")), ["", "label"]);
}

#[test]
fn a_map_of_views_is_checked_against_each() {
    let set = |text: &str| {
        let edit = Edit::Set("rings".into(), ron::from_str(text).unwrap());
        Scene::default().edited(0, &[edit], &Views::default())
    };
    assert_eq!(value(&after(&set(r#"{"bullseye": 6, "radial": "age"}"#).unwrap(), "radial"), "rings"), "age");
    assert!(set(r#"{"bullseye": 60}"#).unwrap_err().to_string().contains("from 1 to 20"));
    assert!(set(r#"{"matrix": 6}"#).is_err());
}

#[test]
fn another_hierarchy_drops_the_centre_that_waits_for_the_hyperbolic_view() {
    let scene = after(&Scene::default(), "hyperbolic centre=/a tree hierarchy=groups hyperbolic");
    assert_eq!(value(&scene, "centre"), "");
}
