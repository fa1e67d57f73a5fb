//! Every view keeps its settings, and every setting takes all that it took.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::Program;

fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().into_iter().flatten().find(|entry| entry["name"] == name).unwrap_or(&Value::Null)
}

/// How a setting's declaration takes less than the released one, if it does.
fn narrowing(released: &Value, current: &Value) -> Option<String> {
    let range = |setting: &Value| setting["min"].as_f64().zip(setting["max"].as_f64());
    let choices = |setting: &Value| setting["choices"].as_array().cloned().unwrap_or_default();
    if current.is_null() {
        return Some("is gone".into());
    } else if current["type"] != released["type"] {
        return Some(format!("was of type {} and is of type {}", released["type"], current["type"]));
    } else if let (Some((low, high)), Some((min, max))) = (range(released), range(current))
        && (min > low || max < high)
    {
        return Some(format!("took {low} to {high} and takes {min} to {max}"));
    }
    let lost = choices(released).into_iter().find(|choice| !choices(current).contains(choice))?;
    Some(format!("has lost the choice {lost}"))
}

#[test]
fn no_view_has_lost_or_narrowed_a_setting() {
    let released: BTreeMap<String, BTreeMap<String, Value>> =
        serde_json::from_str(&super::read("settings.json")).unwrap();
    let views: Value = serde_json::from_str(&Program::new().run("views --json")).unwrap();
    let mut faults = Vec::new();
    for (view, settings) in &released {
        for (name, setting) in settings {
            let current = named(&named(&views, view)["settings"], name);
            faults.extend(narrowing(setting, current).map(|fault| format!("{view}.{name} {fault}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_setting_may_widen_but_not_narrow() {
    let number = |min: i32, max: i32| json!({"type": "number", "min": min, "max": max});
    let choice = |choices: &[&str]| json!({"type": "choice", "choices": choices});
    assert_eq!(narrowing(&number(0, 2), &number(-1, 3)), None);
    assert_eq!(narrowing(&choice(&["a", "b"]), &choice(&["c", "b", "a"])), None);
    for narrower in [number(1, 2), number(0, 1), json!({"type": "integer", "min": 0, "max": 2}), Value::Null] {
        assert!(narrowing(&number(0, 2), &narrower).is_some(), "{narrower}");
    }
    assert!(narrowing(&choice(&["a", "b"]), &choice(&["a", "c"])).is_some());
}
