//! Does a pane's work without the settings that keep it from being done.

use super::mentions::{mentions, take_out};
use super::{Fault, Part, is_of_the_scene};
use crate::scene::{LoadedScene, Pane, Scene, declared_settings};
use crate::view::{Setting, SettingKind};
use crate::{Error, Result};

/// What some work gave once the faulty settings were left out.
pub(crate) struct Tolerated<T> {
    pub result: T,
    /// The scene that it was done with.
    pub loaded: LoadedScene,
    pub faults: Vec<Fault>,
}

/// A setting's name, and the value or item to leave out.
type Suspect = (String, String);

impl LoadedScene {
    /// The attributes, nodes and settings that a pane names and that do not exist. Nothing is computed.
    pub(crate) fn unknown_names(&self, pane: usize) -> Vec<Fault> {
        let (Ok(graph), Ok(view), Ok(settings)) = (self.graph(pane), self.view(pane), self.settings(pane)) else {
            return Vec::new();
        };
        let (declared, attributes) = (declared_settings(view), graph.node_attribute_names());
        let mut faults = self.scene.panes[pane].unknown_settings(&self.views);
        for setting in &declared {
            for name in settings.texts(setting.name).into_iter().chain(settings.chosen(setting.name)) {
                let checked = match setting.kind {
                    _ if setting.allows_none && name == "none" => Ok(()),
                    SettingKind::Attribute | SettingKind::Attributes
                        if !attributes.iter().any(|known| known == name) =>
                    {
                        graph.node_attribute(name).map(drop)
                    }
                    SettingKind::Node => graph.find(name).map(drop),
                    _ => Ok(()),
                };
                faults.extend(checked.err().map(|error| fault((setting.name.into(), name.into()), &error)));
            }
        }
        faults
    }

    /// Does `work`, again and again without one more of the pane's settings, until it succeeds.
    ///
    /// A faulty setting takes the value that it had in the `last_good` pane, or else its default. The error is that of
    /// the scene as it is, if no setting is to blame.
    pub(crate) fn tolerating<T>(
        &self,
        pane: usize,
        last_good: Option<&Pane>,
        work: impl Fn(&Self) -> Result<T>,
    ) -> Result<Tolerated<T>> {
        // What a stream lacks may be still to come.
        let mut faults = if self.scene.stream().is_some() { Vec::new() } else { self.unknown_names(pane) };
        let first_error = match work(self) {
            Err(error) if is_of_the_scene(&error) => error,
            outcome => return outcome.map(|result| Tolerated { result, loaded: self.clone(), faults }),
        };
        let mut last_good = last_good.filter(|last| last.view == self.scene.panes[pane].view).cloned();
        let unknown: Vec<Suspect> = faults.iter().filter_map(suspect_of).collect();
        let mut loaded = self.without(pane, &unknown, last_good.as_ref());
        let mut outcome = if unknown.is_empty() { Err(first_error.clone()) } else { work(&loaded) };
        loop {
            let error = match outcome {
                Err(error) if is_of_the_scene(&error) => error,
                outcome => return outcome.map(|result| Tolerated { result, loaded, faults }),
            };
            let mut best = None;
            for (suspects, is_likely) in loaded.suspects(pane, &error, last_good.as_ref()) {
                let trial = loaded.without(pane, &suspects, last_good.as_ref());
                if trial.scene == loaded.scene || trial.subject(pane) != loaded.subject(pane) {
                    continue;
                }
                let tried = work(&trial);
                // Another error is progress only where the first pointed at the setting, or nothing else helps.
                let is_final =
                    tried.as_ref().err().is_none_or(|other| !is_of_the_scene(other) || is_likely && *other != error);
                if is_final || best.is_none() && tried.as_ref().err() != Some(&error) {
                    best = Some((suspects, trial, tried));
                }
                if is_final {
                    break;
                }
            }
            let Some((suspects, trial, tried)) = best else { return Err(first_error) };
            // Each earlier value has one try, so that this comes to an end.
            last_good
                .iter_mut()
                .for_each(|last| last.settings.retain(|own, _| suspects.iter().all(|(name, _)| name != own)));
            let own = suspects.into_iter().filter(|(name, value)| self.scene.panes[pane].holds(name, value));
            own.for_each(|suspect| fault(suspect, &error).add_to(&mut faults));
            (loaded, outcome) = (trial, tried);
        }
    }

    /// Groups of settings that may have caused `error`, the likeliest first, each with whether the error points at it.
    fn suspects(&self, pane: usize, error: &Error, last_good: Option<&Pane>) -> Vec<(Vec<Suspect>, bool)> {
        let (own, message) = (&self.scene.panes[pane], error.to_string());
        let declared = self.view(pane).map(declared_settings).unwrap_or_default();
        let value_of =
            |pane: &Pane, name| pane.own_value(name, &self.views).or(pane.preset.get(name)).map(ToString::to_string);
        let mut given: Vec<(&Setting, String)> =
            declared.iter().filter_map(|setting| Some((setting, value_of(own, setting.name)?))).collect();
        given.sort_by_key(|(setting, value)| {
            last_good.is_some_and(|last| value_of(last, setting.name).as_ref() == Some(value))
        });

        let name = error.unknown_name().map_or("", |unknown| &unknown.name);
        let naming = given.iter().filter(|(setting, value)| holds_names(setting) && mentions(value, name));
        let naming = naming.map(|(setting, value)| {
            let is_item = is_list(setting) && value.split(',').any(|item| item == name);
            (setting.name.to_owned(), if is_item { name } else { value }.to_owned())
        });
        let mut groups = vec![(naming.collect::<Vec<_>>(), true)];
        groups.extend(given.iter().map(|(setting, value)| {
            let is_named = message.contains(&format!("setting `{}`", setting.name))
                || holds_names(setting) && mentions(&message, value);
            (vec![(setting.name.to_owned(), value.clone())], is_named)
        }));
        groups.sort_by_key(|(_, is_likely)| !is_likely);
        groups
    }

    fn without(&self, pane: usize, suspects: &[Suspect], last_good: Option<&Pane>) -> Self {
        let mut scene = Scene::clone(&self.scene);
        let own = &mut scene.panes[pane];
        for (name, value) in suspects {
            match last_good.filter(|last| !last.holds(name, value)).and_then(|last| last.settings.get(name)) {
                Some(earlier) if own.settings.get(name).is_some_and(|now| now != earlier) => {
                    own.settings.insert(name.clone(), earlier.clone());
                }
                _ => own.leave_out(name, value),
            }
        }
        self.with_scene(scene)
    }
}

impl Pane {
    /// The settings that no view has. A pane keeps those of views that it showed earlier, so any view's names will do.
    pub(crate) fn unknown_settings(&self, views: &crate::view::Views) -> Vec<Fault> {
        let own = views.get(&self.view).map(|view| declared_settings(&**view)).unwrap_or_default();
        let known = || views.iter().flat_map(declared_settings).map(|setting| setting.name);
        let is_known =
            |name: &str| own.iter().any(|setting| setting.name == name) || known().any(|known| known == name);
        let unknown = self.written_settings().into_iter().flatten().filter(|(name, _)| !is_known(name));
        let fault = |(name, value): (&String, &crate::view::Value)| Fault {
            part: Part::Setting { name: name.clone(), value: value.to_string() },
            error: Error::unknown("setting", name, known()),
        };
        unknown.map(fault).collect()
    }

    /// Takes a value, or an item of it, out of the setting of this name.
    pub(super) fn leave_out(&mut self, name: &str, faulty: &str) {
        for values in [&mut self.defaults, &mut self.preset, &mut self.settings] {
            values.retain(|own, value| own != name || take_out(value, faulty));
        }
    }

    fn holds(&self, name: &str, faulty: &str) -> bool {
        self.written_settings().into_iter().filter_map(|values| values.get(name)).any(|value| {
            let mut rest = value.clone();
            !take_out(&mut rest, faulty) || rest != *value
        })
    }
}

fn holds_names(setting: &Setting) -> bool {
    use SettingKind::{Choice, Flag, Integer, Number, Numbers};
    !matches!(setting.kind, Flag | Number { .. } | Integer { .. } | Numbers | Choice { .. })
}

fn is_list(setting: &Setting) -> bool {
    matches!(setting.kind, SettingKind::Attributes | SettingKind::EdgeAttributes | SettingKind::Texts)
}

fn fault((name, value): Suspect, error: &Error) -> Fault {
    let place = format!("setting `{name}`");
    let error = if error.to_string().contains(&place) {
        error.clone()
    } else {
        error.clone().with_place_in_cause().within(place)
    };
    Fault { part: Part::Setting { name, value }, error }
}

fn suspect_of(fault: &Fault) -> Option<Suspect> {
    if let Part::Setting { name, value } = &fault.part { Some((name.clone(), value.clone())) } else { None }
}
