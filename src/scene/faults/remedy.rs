//! Mends a fault wherever the scene and its story have it: by another name, or by removing the part.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::mentions::{change_texts, replace_item, replace_word, take_out};
use super::reading::with_name_replaced;
use super::{Fault, Part};
use crate::graph::expression::renamed;
use crate::scene::{Edit, Filter, Items, LoadedScene, Pane, Positions, Scene, Source, Step, declared_settings};
use crate::view::{Brush, Setting, SettingKind, Value};

/// A change that mends a fault.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    fault: Fault,
    /// What takes the place of the unknown name; with none, the faulty part goes.
    pub(crate) replacement: Option<String>,
}

impl Fault {
    /// Using the nearest name, and removing the part, as far as they would change the scene.
    pub fn remedies(&self, loaded: &LoadedScene) -> Vec<Remedy> {
        let nearest = self.error.unknown_name().and_then(|unknown| unknown.nearest.clone());
        let all =
            nearest.map(Some).into_iter().chain([None]).map(|replacement| Remedy { fault: self.clone(), replacement });
        all.filter(|remedy| remedy.apply(loaded) != *loaded.scene).collect()
    }
}

impl Remedy {
    /// What the menu calls it.
    pub(crate) fn name(&self) -> String {
        match (&self.replacement, &self.fault.part) {
            (Some(new), _) => format!("use {new}"),
            (None, Part::Setting { name, .. }) => format!("remove the setting {name}"),
            (None, Part::Filter(_)) => "remove a filter".into(),
            (None, Part::Callout { node, .. }) => format!("remove the call-out of {node}"),
            (None, Part::Selected(id)) => format!("deselect {id}"),
            (None, Part::Edit(step, _)) => format!("remove an edit of step {}", step + 1),
            (None, Part::Column(_)) => "remove a computed column".into(),
            (None, Part::Reading(_) | Part::Pane) => "remove what does not apply".into(),
        }
    }

    pub(crate) fn apply(&self, loaded: &LoadedScene) -> Scene {
        let (mut scene, part) = (Scene::clone(&loaded.scene), &self.fault.part);
        match self.fault.error.unknown_name().zip(self.replacement.as_deref()) {
            None => mend_scene(&Removal(part), &mut scene),
            Some((unknown, new)) => {
                // The nearest name may be a label, where the scene holds ids.
                let id = loaded
                    .data
                    .graphs
                    .iter()
                    .filter(|_| unknown.what == NODE)
                    .find_map(|graph| Some(graph.id(graph.find(new).ok()?)));
                let declared = loaded.views.iter().flat_map(declared_settings).collect();
                let renaming =
                    Renaming { part, what: &unknown.what, old: &unknown.name, new: id.unwrap_or(new), declared };
                mend_scene(&renaming, &mut scene);
            }
        }
        scene
    }
}

/// What errors call the names that a scene may hold in many places.
const NODE: &str = "node";
const ATTRIBUTE: &str = "attribute";
const EDGE_ATTRIBUTE: &str = "edge attribute";

/// A change to each kind of part. Those that give false are removed.
trait Mending {
    fn setting(&self, name: &mut String, value: &mut Value) -> bool;
    fn filter(&self, filter: &mut Filter) -> bool;
    fn step(&self, index: usize, step: &mut Step);
    fn source(&self, source: &mut Source);
    /// A selected id.
    fn selected(&self, id: &mut String) -> bool;
    /// The id of a node that has a position, and another to give that position to.
    fn moved_id(&self) -> Option<(&str, &str)> {
        None
    }
    fn view(&self, _: &mut String) {}
    fn attribute(&self, _: &mut String) {}
}

fn mend_scene(mending: &dyn Mending, scene: &mut Scene) {
    scene.data.iter_mut().for_each(|source| mending.source(source));
    scene.filters.retain_mut(|filter| mending.filter(filter));
    for index in 0..scene.panes.len() {
        let (selection, brushes) = scene.selection_mut(index);
        *selection =
            Arc::new(selection.iter().cloned().filter_map(|mut id| mending.selected(&mut id).then_some(id)).collect());
        mend_brushes(mending, brushes);
        mend_pane(mending, &mut scene.panes[index]);
    }
    scene.opening.iter_mut().for_each(|opening| mend_scene(mending, Arc::make_mut(opening)));
    for (index, step) in Arc::make_mut(&mut scene.steps).iter_mut().enumerate() {
        mending.step(index, step);
        step.edits.iter_mut().for_each(|edit| mend_edit(mending, edit));
    }
}

fn mend_pane(mending: &dyn Mending, pane: &mut Pane) {
    mending.view(&mut pane.view);
    for values in [&mut pane.defaults, &mut pane.preset, &mut pane.settings] {
        let mend =
            |(mut name, mut value): (String, Value)| mending.setting(&mut name, &mut value).then_some((name, value));
        *values = std::mem::take(values).into_iter().filter_map(mend).collect::<BTreeMap<_, _>>();
    }
    [&mut pane.pins, &mut pane.positions].into_iter().for_each(|positions| mend_positions(mending, positions));
}

fn mend_brushes(mending: &dyn Mending, brushes: &mut [Brush]) {
    brushes.iter_mut().for_each(|brush| mending.attribute(&mut brush.attribute));
}

/// A node that has been renamed takes its place along. One that has a place of its own keeps that.
fn mend_positions(mending: &dyn Mending, Positions(positions): &mut Positions) {
    if let Some((old, new)) = mending.moved_id().filter(|(old, _)| positions.contains_key(*old))
        && let Some(at) = Arc::make_mut(positions).remove(old)
    {
        Arc::make_mut(positions).entry(new.to_owned()).or_insert(at);
    }
}

fn mend_edit(mending: &dyn Mending, edit: &mut Edit) {
    match edit {
        Edit::Set(name, value) => {
            let is_kept = mending.setting(name, value);
            if !is_kept {
                *edit = Edit::Unset(name.clone());
            }
        }
        Edit::Pin(id, _) | Edit::Unpin(id) | Edit::Trace(id) => {
            mending.moved_id().filter(|(old, _)| old == id).into_iter().for_each(|(_, new)| new.clone_into(id));
        }
        Edit::Select(ids) => ids.retain_mut(|id| mending.selected(id)),
        Edit::Brushes(brushes) => mend_brushes(mending, brushes),
        Edit::Filters(filters) => filters.retain_mut(|filter| mending.filter(filter)),
        Edit::Place(positions) => mend_positions(mending, positions),
        Edit::InPane(_, edits) => edits.iter_mut().for_each(|edit| mend_edit(mending, edit)),
        Edit::Scene(scene) => mend_scene(mending, scene),
        _ => {}
    }
}

/// Lets `change` have each of `edits` that is the `faulty` one, which is alone in any `InPane` around it.
fn mend_faulty_edit(edits: &mut Vec<Edit>, faulty: &Edit, change: &dyn Fn(&mut Edit) -> bool) {
    edits.retain_mut(|edit| match (edit, faulty) {
        (Edit::InPane(pane, edits), Edit::InPane(faulty_pane, faulty)) if pane == faulty_pane => {
            faulty.iter().for_each(|faulty| mend_faulty_edit(edits, faulty, change));
            !edits.is_empty()
        }
        (edit, _) => edit != faulty || change(edit),
    });
}

struct Removal<'a>(&'a Part);

impl Mending for Removal<'_> {
    fn setting(&self, own: &mut String, own_value: &mut Value) -> bool {
        !matches!(self.0, Part::Setting { name, value } if name == own && !take_out(own_value, value))
    }

    fn filter(&self, own: &mut Filter) -> bool {
        !matches!(self.0, Part::Filter(filter) if filter == own)
    }

    fn step(&self, index: usize, step: &mut Step) {
        match self.0 {
            Part::Callout { node, pane } => step.callouts.retain(|own| (&own.node, own.pane) != (node, *pane)),
            Part::Edit(faulty_step, edit) if *faulty_step == index => {
                mend_faulty_edit(&mut step.edits, edit, &|_| false)
            }
            _ => {}
        }
    }

    fn source(&self, Source { options, .. }: &mut Source) {
        match self.0 {
            Part::Column(faulty) => {
                [&mut options.derive, &mut options.derive_edge]
                    .into_iter()
                    .for_each(|all| all.retain(|own| own != faulty));
            }
            Part::Reading(name) => *options = with_name_replaced(options, name, None),
            _ => {}
        }
    }

    fn selected(&self, own: &mut String) -> bool {
        !matches!(self.0, Part::Selected(id) if id == own)
    }
}

/// A node or an attribute is renamed everywhere; any other name only in the faulty part.
struct Renaming<'a> {
    part: &'a Part,
    what: &'a str,
    old: &'a str,
    new: &'a str,
    /// The settings of all views.
    declared: Vec<Setting>,
}

impl Renaming<'_> {
    fn rename(&self, what: &str, name: &mut String) {
        if self.what == what && name == self.old && !matches!(self.part, Part::Reading(_)) {
            self.new.clone_into(name);
        }
    }

    fn rename_attribute(&self, of: Items, name: &mut String) {
        self.rename(if of == Items::Nodes { ATTRIBUTE } else { EDGE_ATTRIBUTE }, name);
    }

    fn rename_in_expression(&self, of: Items, source: &str) -> String {
        renamed(source, |variable| {
            let of_an_end =
                variable.split_once('.').filter(|(end, _)| of == Items::Edges && ["source", "target"].contains(end));
            let mut name = of_an_end.map_or(variable, |(_, name)| name).to_owned();
            self.rename_attribute(if of_an_end.is_some() { Items::Nodes } else { of }, &mut name);
            Some(of_an_end.map_or(name.clone(), |(end, _)| format!("{end}.{name}"))).filter(|new| new != variable)
        })
    }

    fn is_held_by(&self, setting: &Setting) -> bool {
        match setting.kind {
            SettingKind::Node => self.what == NODE,
            SettingKind::Attribute | SettingKind::Attributes => self.what == ATTRIBUTE,
            SettingKind::EdgeAttribute | SettingKind::EdgeAttributes => self.what == EDGE_ATTRIBUTE,
            _ => false,
        }
    }

    fn rename_in_edit(&self, edit: &mut Edit) {
        match edit {
            Edit::View(name) => self.rename("view", name),
            Edit::Set(name, _) | Edit::Unset(name) if self.what == "setting" => self.rename("setting", name),
            Edit::Set(_, value) => change_texts(value, &|text| replace_word(text, self.old, self.new)),
            _ => {}
        }
    }
}

impl Mending for Renaming<'_> {
    fn setting(&self, own: &mut String, value: &mut Value) -> bool {
        let is_faulty = matches!(self.part, Part::Setting { name, .. } if name == own);
        if matches!(self.part, Part::Reading(_)) {
            return true;
        } else if self.declared.iter().any(|setting| setting.name == own && self.is_held_by(setting)) {
            change_texts(value, &|text| replace_item(text, self.old, self.new));
        } else if is_faulty && self.what == "setting" {
            self.rename("setting", own);
        } else if is_faulty {
            change_texts(value, &|text| replace_word(text, self.old, self.new));
        }
        true
    }

    fn filter(&self, filter: &mut Filter) -> bool {
        match filter {
            Filter::Nodes(source) => *source = self.rename_in_expression(Items::Nodes, source),
            Filter::Edges(source) => *source = self.rename_in_expression(Items::Edges, source),
            Filter::Range { of, attribute, .. } | Filter::Categories { of, attribute, .. } => {
                self.rename_attribute(*of, attribute)
            }
            Filter::Ego { node, .. } => self.rename(NODE, node),
            Filter::Off(inner) => return self.filter(inner),
            Filter::Components(_) | Filter::Core(_) => {}
        }
        true
    }

    fn step(&self, index: usize, step: &mut Step) {
        step.callouts.iter_mut().for_each(|callout| self.rename(NODE, &mut callout.node));
        if let Part::Edit(faulty_step, faulty) = self.part
            && *faulty_step == index
        {
            mend_faulty_edit(&mut step.edits, faulty, &|edit| {
                self.rename_in_edit(edit);
                true
            });
        }
    }

    fn source(&self, Source { options, .. }: &mut Source) {
        if matches!(self.part, Part::Reading(_)) {
            *options = with_name_replaced(options, self.old, Some(self.new));
        }
        for (of, definitions) in [(Items::Nodes, &mut options.derive), (Items::Edges, &mut options.derive_edge)] {
            for definition in definitions {
                if let Some((name, source)) = definition.split_once('=') {
                    *definition = format!("{name}={}", self.rename_in_expression(of, source));
                }
            }
        }
    }

    fn selected(&self, id: &mut String) -> bool {
        self.rename(NODE, id);
        true
    }

    fn moved_id(&self) -> Option<(&str, &str)> {
        (self.what == NODE).then_some((self.old, self.new))
    }

    fn view(&self, name: &mut String) {
        if *self.part == Part::Pane {
            self.rename("view", name);
        }
    }

    fn attribute(&self, name: &mut String) {
        self.rename(ATTRIBUTE, name);
    }
}
