//! The edits that lead from one scene to another, as a person would write them.

use crate::scene::presets;
use crate::scene::{Edit, Pane, Scene, Towards};
use crate::view::Views;

/// Edits that turn `from` into `to`, saved layouts apart. What no plain edit reaches is given as a whole scene.
pub(super) fn edits(from: &Scene, to: &Scene, views: &Views) -> Vec<Edit> {
    let mut way = Way { scene: from.clone(), edits: Vec::new(), views };
    way.walk_to(to);
    if leads(from, &way.edits, to, views) { way.edits } else { vec![Edit::Scene(Box::new(to.look().unplaced()))] }
}

/// Whether `edits` turn `from` into `to`, saved layouts apart.
pub(super) fn leads(from: &Scene, edits: &[Edit], to: &Scene, views: &Views) -> bool {
    from.edited(0, edits, views).is_ok_and(|reached| reached.look().unplaced() == to.look().unplaced())
}

/// Edits so far, and the scene that they have reached.
struct Way<'a> {
    scene: Scene,
    edits: Vec<Edit>,
    views: &'a Views,
}

impl Way<'_> {
    /// Makes an edit if it changes anything.
    fn edit(&mut self, pane: usize, edit: Edit) {
        let edited = self.scene.edited(pane, std::slice::from_ref(&edit), self.views);
        let Some(scene) = edited.ok().filter(|scene| *scene != self.scene) else { return };
        self.scene = scene;
        match self.edits.last_mut() {
            Some(Edit::InPane(last, edits)) if *last == pane => edits.push(edit),
            _ if pane > 0 => self.edits.push(Edit::InPane(pane, vec![edit])),
            _ => self.edits.push(edit),
        }
    }

    fn walk_to(&mut self, to: &Scene) {
        self.edit(0, Edit::Seed(to.seed));
        self.edit(0, Edit::Theme(to.theme));
        self.edit(0, Edit::Filters(to.filters.clone()));
        self.edit(0, Edit::When(to.when));
        self.edit(0, Edit::StreamAt(to.data.first().and_then(|source| source.stream.as_ref()?.at)));
        let count = self.scene.panes.len();
        (to.panes.len()..count).rev().for_each(|pane| self.edit(pane, Edit::ClosePane));
        (count..to.panes.len()).for_each(|_| self.edit(0, Edit::Split(Towards::Right)));
        to.arrangement.iter().for_each(|arrangement| self.edit(0, Edit::Arrange(arrangement.clone())));
        for (index, pane) in to.panes.iter().enumerate().take(self.scene.panes.len()) {
            self.edit(index, Edit::Link(pane.unlinked.is_none()));
            let (selection, brushes) = to.selection_of(index);
            if self.scene.selection_of(index).0 != selection {
                self.edit(index, Edit::Select(selection.iter().cloned().collect()));
            }
            self.edit(index, Edit::Brushes(brushes.to_vec()));
            self.walk_pane_to(index, pane);
        }
    }

    fn walk_pane_to(&mut self, index: usize, to: &Pane) {
        let same_preset = |pane: &Pane| (&pane.view, &pane.preset) == (&to.view, &to.preset);
        if !same_preset(&self.scene.panes[index]) {
            let preset = presets(self.views).into_iter().find(|preset| same_preset(&preset.pane));
            self.edit(index, Edit::View(preset.map_or_else(|| to.view.clone(), |preset| preset.name)));
        }
        self.edit(index, Edit::Graph(to.graph));
        // Changing one setting can change another, which the second round puts right.
        for _ in 0..2 {
            to.settings.keys().for_each(|name| self.copy_setting(index, name, to));
            let surplus =
                self.scene.panes[index].settings.clone().into_keys().filter(|name| !to.settings.contains_key(name));
            surplus.for_each(|name| self.edit(index, Edit::Unset(name)));
        }
        self.edit(index, Edit::Camera(to.camera));
        if self.scene.panes[index].pins != to.pins {
            self.edit(index, Edit::UnpinAll);
            to.pins.0.iter().for_each(|(id, &at)| self.edit(index, Edit::Pin(id.clone(), at)));
        }
    }

    /// Sets the view's own value, and what other views hold under its name only if that still differs.
    fn copy_setting(&mut self, index: usize, name: &str, to: &Pane) {
        let wanted = to.own_value(name, self.views);
        if self.scene.panes[index].own_value(name, self.views) != wanted {
            self.edit(
                index,
                wanted.map_or_else(|| Edit::Unset(name.into()), |value| Edit::Set(name.into(), value.clone())),
            );
        }
        if let Some(all) = to.settings.get(name).filter(|&all| self.scene.panes[index].settings.get(name) != Some(all))
        {
            self.edit(index, Edit::Set(name.into(), all.clone()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_that_wait_for_other_views_need_no_edits_of_their_own() {
        let views = Views::default();
        let set = |value: crate::view::Value| Edit::Set("rings".into(), value);
        let view = |name: &str| Edit::View(name.into());
        let steps = [
            vec![view("bullseye"), set(6.0.into())],
            vec![view("radial")],
            vec![set("degree".into())],
            vec![view("matrix")],
            vec![view("bullseye"), Edit::Unset("rings".into())],
        ];
        let mut scenes = vec![Scene::default()];
        for step in steps {
            let from = &scenes[scenes.len() - 1];
            let to = from.edited(0, &step, &views).unwrap();
            assert_eq!(edits(from, &to, &views), step);
            scenes.push(to);
        }
        for (from, to) in scenes.iter().flat_map(|from| scenes.iter().map(move |to| (from, to))) {
            assert!(leads(from, &edits(from, to, &views), to, &views));
        }
    }
}
