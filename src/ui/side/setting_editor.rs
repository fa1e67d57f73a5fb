//! The widget for each kind of setting.

use bevy_egui::egui;

use crate::graph::Graph;
use crate::view::{Setting, SettingKind, Value};

/// What an empty value is shown as.
const AUTOMATIC: &str = "automatic";
/// A longer list of choices gets a search field.
const SEARCH_FROM: usize = 20;
const VALUE_WIDTH: f32 = 58.0;

/// Shows `value`, and gives the new one if the user changed it.
pub(crate) fn show(ui: &mut egui::Ui, setting: &Setting, value: &Value, graph: &Graph) -> Option<Value> {
    let edge_attributes =
        || graph.edge_table().columns().iter().map(|column| column.name().to_owned()).collect::<Vec<_>>();
    let or_automatic = |names: Vec<String>| {
        [vec![String::new()], setting.allows_none.then(|| "none".into()).into_iter().collect(), names].concat()
    };
    ui.spacing_mut().slider_width = (ui.available_width() - VALUE_WIDTH).max(20.0);
    match (&setting.kind, value) {
        (SettingKind::Flag, &Value::Flag(mut flag)) => ui.checkbox(&mut flag, "").changed().then_some(flag.into()),
        (&SettingKind::Number { min, max }, &Value::Number(mut number)) => {
            let slider = egui::Slider::new(&mut number, min..=max).logarithmic(min > 0.0 && max / min >= 20.0);
            ui.add(slider.clamping(egui::SliderClamping::Edits)).changed().then_some(number.into())
        }
        (&SettingKind::Integer { min, max }, &Value::Number(number)) => {
            let mut whole = number as usize;
            ui.add(egui::Slider::new(&mut whole, min..=max).logarithmic(max > 100))
                .changed()
                .then_some((whole as f64).into())
        }
        (SettingKind::Choice { choices }, _) => {
            one_of(ui, value, &choices.iter().map(|&choice| choice.to_owned()).collect::<Vec<_>>())
        }
        (SettingKind::Attribute, _) => one_of(ui, value, &or_automatic(graph.node_attribute_names())),
        (SettingKind::EdgeAttribute, _) => one_of(ui, value, &or_automatic(edge_attributes())),
        (SettingKind::Attributes, Value::List(chosen)) => several_of(ui, chosen, &graph.node_attribute_names()),
        (SettingKind::EdgeAttributes, Value::List(chosen)) => several_of(ui, chosen, &edge_attributes()),
        (SettingKind::Node, Value::Text(name)) => {
            typed(ui, graph.row(name).map_or_else(|| name.clone(), |node| graph.label(node)), "id or label")
        }
        _ => typed(ui, value.to_string(), AUTOMATIC),
    }
}

fn shown(name: &str) -> &str {
    if name.is_empty() { AUTOMATIC } else { name }
}

/// A drop-down list that calls `item` for each name that matches the search.
fn list(ui: &mut egui::Ui, summary: &str, names: &[String], mut item: impl FnMut(&mut egui::Ui, &str)) {
    let combo =
        egui::ComboBox::from_id_salt("choices").selected_text(shown(summary)).width(ui.available_width()).truncate();
    combo.height(420.0).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show_ui(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut search = ui.data(|data| data.get_temp::<String>(ui.id())).unwrap_or_default();
        if names.len() >= SEARCH_FROM && ui.add(egui::TextEdit::singleline(&mut search).hint_text("Search")).changed() {
            ui.data_mut(|data| data.insert_temp(ui.id(), search.clone()));
        }
        names
            .iter()
            .filter(|name| name.to_lowercase().contains(&search.to_lowercase()))
            .for_each(|name| item(ui, name));
    });
}

pub(crate) fn one_of(ui: &mut egui::Ui, value: &Value, names: &[String]) -> Option<Value> {
    let (current, mut picked) = (value.to_string(), None);
    list(ui, &current, names, |ui, name| {
        if ui.selectable_label(name == current, shown(name)).clicked() {
            picked = Some(name.into());
            ui.close();
        }
    });
    picked
}

/// Names are listed in the order they were ticked.
fn several_of(ui: &mut egui::Ui, chosen: &[Value], names: &[String]) -> Option<Value> {
    let mut changed = None;
    list(ui, &Value::List(chosen.to_vec()).to_string(), names, |ui, name| {
        let name = Value::from(name);
        let mut ticked = chosen.contains(&name);
        if ui.checkbox(&mut ticked, name.to_string()).changed() {
            let others = chosen.iter().filter(|other| **other != name).cloned();
            changed = Some(others.chain(ticked.then(|| name.clone())).collect());
        }
    });
    changed
}

/// A text field whose value counts once the user leaves it.
pub(crate) fn typed(ui: &mut egui::Ui, current: String, hint: &str) -> Option<Value> {
    let id = ui.id().with("draft");
    let mut draft = ui.data_mut(|data| data.remove_temp::<String>(id)).unwrap_or_else(|| current.clone());
    let field = ui.add(egui::TextEdit::singleline(&mut draft).hint_text(hint).desired_width(f32::INFINITY));
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft.clone()));
    }
    (field.lost_focus() && draft != current).then(|| draft.into())
}
