//! The editors of the force view's transfer function. All that they change is settings.

mod code;
mod heat_map;
mod histogram;
mod intervals;
mod patches;
mod shading;
mod surface;
mod terms;

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, In, Local, Res, ResMut, Resource};
use bevy_egui::egui::{self, Ui};

use self::code::CodeBox;
use self::heat_map::{Plot, Points};
use self::shading::Shading;
use crate::force::transfer::{CategoryTable, CompiledTransfer, Function, Interval, Range, Term, UserShader};
use crate::graph::scaling::MOST_CATEGORIES;
use crate::graph::{Expression, Graph};

use crate::ui::files::PathPrompt;
use crate::ui::shared::{Layouts, Root, SceneEditor, set};
use crate::view::keys::{
    ATTRIBUTES, DRIVES, EXPRESSION, GATHER, INTERVALS, MEASURE, SCALING, STRENGTH, SYMMETRIC, TABLE, THRESHOLD,
    TOLERANCE, TRANSFER, TransferKind, WGSL, WGSL_FILE, range_of, transfer_in_use,
};
use crate::view::networks::force::{FIRST_EXPRESSION, compared_attributes, range_value};
use crate::view::settings::{Key, SettingType};
use crate::view::{Setting, Settings, Value};
use crate::world::Notices;

/// Whether the user has closed the panel.
#[derive(Resource, Default)]
pub(crate) struct Closed(bool);

/// The button that opens and closes the panel.
#[derive(SystemParam)]
pub(crate) struct Toggle<'w, 's> {
    closed: ResMut<'w, Closed>,
    layouts: Layouts<'w, 's>,
}

impl Toggle<'_, '_> {
    /// Says what `law=auto` chose for the pane.
    pub(super) fn show_chosen_law(&self, ui: &mut Ui, pane: usize) {
        if let Some(chosen) = self.layouts.of(pane).and_then(|layout| layout.chosen_law()) {
            ui.weak(format!("Chose {}, since {}.", chosen.word, chosen.reason));
        }
    }

    /// Shows the button if the pane's settings have a function to edit.
    pub(super) fn show(&mut self, ui: &mut Ui, pane: usize, graph: &Graph, settings: &Settings) {
        if transfer_in_use(graph, settings) != TransferKind::None && self.layouts.of(pane).is_some() {
            let is_closed = &mut self.closed.0;
            *is_closed ^= ui.button(if *is_closed { "Show the function" } else { "Hide the function" }).clicked();
        }
    }
}

/// What the editors remember that is no part of the scene.
#[derive(Default)]
pub(crate) struct Drafts {
    /// The term on show.
    term: Option<Term>,
    expression: CodeBox,
    wgsl: CodeBox,
}

/// The panel, for the length of one pass.
struct Form<'a> {
    editor: SceneEditor<'a>,
    notices: &'a mut Notices,
    commands: Commands<'a, 'a>,
    drafts: &'a mut Drafts,
    declared: &'a [Setting],
    settings: &'a Settings,
    graph: &'a Graph,
    kind: TransferKind,
}

/// A panel on the right with the editors that suit the active pane's function, if it has one.
pub(crate) fn show(
    mut root: ResMut<Root>,
    closed: Res<Closed>,
    layouts: Layouts,
    editor: SceneEditor,
    mut notices: ResMut<Notices>,
    mut drafts: Local<Drafts>,
    commands: Commands,
) {
    let (loaded, pane) = (editor.document.loaded_scene(), editor.active_pane());
    let (Ok(view), Ok(settings), Ok(graph)) = (loaded.view(pane), loaded.settings(pane), loaded.graph(pane)) else {
        return;
    };
    let (declared, kind) = (view.settings(), transfer_in_use(graph, &settings));
    if kind == TransferKind::None || closed.0 || declared.iter().all(|setting| setting.name != TRANSFER.name) {
        return;
    }
    let running = layouts.of(pane).and_then(|simulation| simulation.transfer.clone());
    let mut form = Form {
        editor,
        notices: &mut notices,
        commands,
        drafts: &mut drafts,
        declared: &declared,
        settings: &settings,
        graph,
        kind,
    };
    egui::Panel::right("transfer function").default_size(296.0).size_range(270.0..=520.0).show(&mut root, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| form.show(ui, running));
    });
}

impl Form<'_> {
    fn show(&mut self, ui: &mut Ui, running: Option<Arc<CompiledTransfer>>) {
        ui.add_space(4.0);
        let names = compared_attributes(self.graph, self.settings).join(", ");
        ui.add(egui::Label::new(egui::RichText::new(format!("{}: {names}", self.kind.word())).heading()).truncate());
        if let Some(running) = &running {
            self.patch_buttons(ui, running);
        }
        match self.kind {
            TransferKind::Similarity => {
                return self.rows(ui, &[ATTRIBUTES.name, SCALING.name, MEASURE.name, THRESHOLD.name]);
            }
            TransferKind::Table => {}
            _ => self.rows(ui, &[SCALING.name]),
        }
        if Term::ALL.iter().any(|&term| self.settings.get(range_of(term)).is_empty()) {
            self.rows(ui, &[STRENGTH.name]);
        }
        if matches!(self.kind, TransferKind::Expression | TransferKind::Table | TransferKind::Wgsl) {
            self.rows(ui, &[DRIVES.name, SYMMETRIC.name]);
        }
        let running = running.as_deref();
        if let Some(rows @ 1..) = running.map(|running| running.axis().left_out()) {
            ui.weak(format!("{rows} nodes outside the {MOST_CATEGORIES} largest categories feel the plain forces."));
        }
        ui.push_id(self.kind.word(), |ui| match (self.kind, running) {
            (TransferKind::ClusterSimilar, Some(running)) if !running.axis().is_categorical() => {
                self.rows(ui, &[TOLERANCE.name])
            }
            (TransferKind::Ranges | TransferKind::Differences, Some(running)) => self.intervals(ui, running),
            (TransferKind::Table, Some(running)) if running.axis().is_categorical() => self.table(ui, running),
            (TransferKind::Expression, _) => self.expression(ui, running),
            (TransferKind::Wgsl, _) => self.wgsl(ui),
            (TransferKind::Patch, _) => self.patch_options(ui),
            _ => {}
        });
        if let Some(running) = running {
            ui.push_id("terms", |ui| self.terms(ui, running));
        }
    }

    /// The usual widgets of these settings.
    fn rows(&mut self, ui: &mut Ui, names: &[&str]) {
        for setting in names.iter().filter_map(|name| self.declared.iter().find(|setting| setting.name == *name)) {
            super::settings::row(ui, setting, self.settings, self.graph, &mut self.editor);
        }
    }

    /// Changes a setting, as one step of undo for each press of the pointer.
    fn set(&mut self, change: (String, Value)) {
        // Naming the kind keeps `auto` from choosing another when the setting is emptied.
        self.editor.edit_in_drag(vec![set(TRANSFER.to(self.kind)), set(change)]);
    }

    fn texts(&self, key: Key<Vec<String>>) -> Vec<String> {
        self.settings.get(key).into_iter().map(str::to_owned).collect()
    }

    fn intervals(&mut self, ui: &mut Ui, running: &CompiledTransfer) {
        let axis = running.axis();
        // Intervals that were written for another attribute give way to fresh ones.
        let written = Interval::parse_all(&self.texts(INTERVALS), axis);
        let mut intervals = written.or_else(|_| Interval::parse_all(&[], axis)).unwrap_or_default();
        if intervals::show(ui, axis, &mut intervals) {
            let texts: Vec<String> = intervals.iter().map(|interval| interval.text(axis)).collect();
            self.set(INTERVALS.to(texts.iter().map(String::as_str).collect()));
        }
        self.rows(ui, &[INTERVALS.name]);
    }

    fn table(&mut self, ui: &mut Ui, running: &CompiledTransfer) {
        let (axis, symmetric) = (running.axis(), self.settings.get(SYMMETRIC));
        let written = CategoryTable::parse(&self.texts(TABLE), axis, symmetric);
        if let (Ok(mut table), count @ 1..) = (written, axis.levels().len()) {
            let level = |position: f32| (position * (count - 1) as f32).round() as usize;
            let shading = Shading { least: 0.0, middle: 0.5, greatest: 1.0 };
            let plot = Plot { axis, value: &|a, b| table.get(level(a), level(b)), shading };
            let points = Points { counts: (count, count), height: &|row, column| table.get(row, column), rest: 0.5 };
            if self.settings.get(DRIVES).is_none() {
                ui.weak("1 is together, 0 is apart.");
            }
            if let Some((row, column, number)) = plot.show(ui, Some(points)) {
                table.set(row, column, number);
                self.set(TABLE.to(table.entries(axis).iter().map(String::as_str).collect()));
            }
        }
        self.rows(ui, &[TABLE.name, GATHER.name]);
    }

    fn expression(&mut self, ui: &mut Ui, running: Option<&CompiledTransfer>) {
        ui.weak("a and b are two nodes' own values.");
        let check = |source: &str| {
            let function = Function::Expression(Expression::parse(source)?);
            running.map_or(Ok(()), |running| function.check(running.axis()))
        };
        let current = self.settings.get(EXPRESSION).unwrap_or(FIRST_EXPRESSION);
        if let Some(source) = self.drafts.expression.show(ui, current, 2, check) {
            self.set(EXPRESSION.to(&source));
        }
    }

    fn wgsl(&mut self, ui: &mut Ui) {
        if let Some(path) = self.settings.get(WGSL_FILE) {
            ui.label(match path.strip_prefix(crate::view::settings::file::EMBEDDED) {
                Some(name) => format!("Read from the scene's copy of {name}."),
                None => format!("Read from {path} whenever it changes."),
            });
            if ui.button("Stop following the file").clicked() {
                self.set(WGSL_FILE.to(""));
            }
            return;
        }
        let current = self.settings.get(WGSL).unwrap_or(UserShader::EXAMPLE);
        let check = |source: &str| UserShader::parse(source).map(drop);
        if let Some(source) = self.drafts.wgsl.show(ui, current, 6, check) {
            self.set(WGSL.to(&source));
        }
        if ui
            .button("Follow a file…")
            .on_hover_text("Use a .wgsl file, and read it again whenever it changes")
            .clicked()
        {
            self.commands.insert_resource(PathPrompt::to_read(
                "Follow",
                |In(path): In<std::path::PathBuf>, mut editor: SceneEditor| {
                    editor.edit(set(WGSL_FILE.to(&path.to_string_lossy())));
                },
            ));
        }
    }
}

/// The change that gives a term this range, or with none lets it be chosen.
fn range_change(term: Term, range: Option<Range>) -> (String, Value) {
    range_of(term).to(range.map_or(Vec::new(), |range| Vec::<f64>::read(Some(&range_value(range)))))
}
