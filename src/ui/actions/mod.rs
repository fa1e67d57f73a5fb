//! What the user can do from a menu, with a key or from the palette. All three offer the one [list](list::all).

pub(super) mod compare;
mod list;
pub(super) mod palette;
mod rings;
mod selection;
pub(super) mod shortcut_sheet;
pub(super) mod shortcuts;

use bevy::ecs::system::ReadOnlySystem;
use bevy::prelude::{App, Commands, Deref, In, IntoSystem, Mut, Res, Resource, Result, World};
use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use crate::ui::shared::{Root, SceneEditor, SceneReader, request_frame};
use crate::ui::widgets::shortened;
use crate::world::Document;

/// The most letters in which a menu says what an action would act on.
const LONGEST_OBJECT: usize = 40;

type Effect = Box<dyn Fn(&mut Commands) + Send + Sync>;
type Condition = Box<dyn Fn(&mut World) -> Result<bool> + Send + Sync>;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(Actions(list::all())).init_resource::<compare::Sampling>();
}

#[derive(Resource, Deref)]
pub(super) struct Actions(Vec<Action>);

pub(super) struct Action {
    pub menu: &'static str,
    pub title: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
    /// Whether a line sets it off from the action before.
    pub is_apart: bool,
    /// As [`refresh`] last found it.
    pub is_enabled: bool,
    /// The title, with what it would now act on, as [`refresh`] last found it.
    pub label: String,
    object: fn(&Document) -> Option<&str>,
    needs_data: bool,
    condition: Option<Condition>,
    effect: Effect,
}

impl Action {
    /// An action that only gives commands, as to open a dialog.
    fn new(menu: &'static str, title: &'static str, effect: impl Fn(&mut Commands) + Send + Sync + 'static) -> Self {
        let effect = Box::new(effect);
        Self {
            menu,
            title,
            shortcut: None,
            is_apart: false,
            is_enabled: false,
            label: title.into(),
            object: |_| None,
            needs_data: true,
            condition: None,
            effect,
        }
    }

    /// An action that is a system, which captures nothing.
    fn system<M: 'static>(
        menu: &'static str,
        title: &'static str,
        system: impl IntoSystem<(), (), M> + Copy + Send + Sync + 'static,
    ) -> Self {
        Self::new(menu, title, move |commands| commands.run_system_cached(system))
    }

    /// An action that only edits the scene. These share one system, which is less to compile.
    fn edit(menu: &'static str, title: &'static str, edit: fn(&mut SceneEditor)) -> Self {
        fn apply(In(edit): In<fn(&mut SceneEditor)>, mut editor: SceneEditor) {
            edit(&mut editor);
        }
        Self::new(menu, title, move |commands| commands.run_system_cached_with(apply, edit))
    }

    fn key(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    /// Enables it only while a system says so.
    fn when<M, S>(self, condition: S) -> Self
    where
        S: IntoSystem<(), bool, M, System: ReadOnlySystem> + Copy + Send + Sync + 'static,
    {
        Self { condition: Some(Box::new(move |world| Ok(world.run_system_cached(condition)?))), ..self }
    }

    /// Like [`when`](Self::when), for what the scene alone decides.
    fn when_scene(self, condition: fn(&SceneReader) -> bool) -> Self {
        fn holds(In(condition): In<fn(&SceneReader) -> bool>, reader: SceneReader) -> bool {
            condition(&reader)
        }
        Self { condition: Some(Box::new(move |world| Ok(world.run_system_cached_with(holds, condition)?))), ..self }
    }

    /// Has the menu say what it would act on.
    fn about(self, object: fn(&Document) -> Option<&str>) -> Self {
        Self { object, ..self }
    }

    fn apart(self) -> Self {
        Self { is_apart: true, ..self }
    }

    /// Offers it on the welcome screen too.
    fn without_data(self) -> Self {
        Self { needs_data: false, ..self }
    }

    pub fn run(&self, commands: &mut Commands) {
        (self.effect)(commands);
        request_frame(commands);
    }

    pub fn keys(&self, context: &egui::Context) -> String {
        self.shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default()
    }
}

/// Whether any action could be shown or chosen in this pass. In all others, their conditions are not worth asking.
pub(super) fn may_be_used(root: Res<Root>, palette: Option<Res<palette::Palette>>) -> bool {
    let is_press = |event: &egui::Event| matches!(event, egui::Event::Key { .. } | egui::Event::PointerButton { .. });
    palette.is_some() || egui::Popup::is_any_open(root.ctx()) || root.input(|input| input.events.iter().any(is_press))
}

/// Finds out which actions are enabled. Their conditions are read-only systems, which it takes the world to run.
pub(super) fn refresh(world: &mut World) -> Result {
    let has_data = !world.resource::<Document>().data().graphs.is_empty();
    world.resource_scope(|world, mut actions: Mut<Actions>| {
        for action in &mut actions.0 {
            action.is_enabled =
                (has_data || !action.needs_data) && action.condition.as_ref().map_or(Ok(true), |holds| holds(world))?;
            action.label = match (action.object)(world.resource()).filter(|object| !object.is_empty()) {
                Some(object) => format!("{}: {}", action.title, shortened(object, LONGEST_OBJECT)),
                None => action.title.into(),
            };
        }
        Ok(())
    })
}
