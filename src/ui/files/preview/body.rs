//! The inside of the preview: cards or options at the side, the table or its result, and what deserves a look below.

use std::sync::Arc;

use bevy_egui::egui::{self, Rect, vec2};

use super::cards::{Cards, main_table};
use super::marks::{self, Marked};
use super::table;
use crate::graph::Graph;
use crate::io::{ReadOptions, Report, Roles};
use crate::scene::{Dataset, Items};
use crate::ui::files::{import_report, reading_options, wording};
use crate::ui::table::grid::Grid;
use crate::ui::table::order::Field;
use crate::ui::widgets::{counted, shortened};
use crate::view::Theme;
use crate::{Error, Result};

const LARGEST: egui::Vec2 = vec2(1140.0, 520.0);
const SIDE_WIDTH: f32 = 324.0;
const FAILURE_WIDTH: f32 = 570.0;
const GAP: f32 = 16.0;
const SHOWN_ROWS: usize = 200;
const SHOWN_WARNINGS: usize = 3;

#[derive(Clone, Default, PartialEq)]
enum Tab {
    /// A table of the input, by its title.
    Table(String),
    Result(Items),
    #[default]
    Findings,
}

#[derive(Default)]
pub(super) struct Body {
    pub cards: Cards,
    /// The last data that could be read. It stays on show beside an error, so that a wrong mark can be taken back.
    data: Option<Arc<Dataset>>,
    /// The start of a file that could not be read.
    raw: Option<String>,
    /// The user's marks on the table of this title, until it has been read with them.
    marks: Option<(String, Roles<usize>)>,
    tab: Tab,
    shows_options: bool,
    /// The first row in view of the result.
    top: f64,
    /// The room that the warnings took in the last frame.
    notes_height: f32,
}

fn within<T>(ui: &mut egui::Ui, id: &str, rect: Rect, contents: impl FnOnce(&mut egui::Ui) -> T) -> T {
    contents(
        &mut ui.new_child(
            egui::UiBuilder::new().id_salt(id).max_rect(rect).layout(egui::Layout::top_down(egui::Align::Min)),
        ),
    )
}

impl Body {
    /// Takes in a new reading.
    pub fn take(&mut self, outcome: &Result<Arc<Dataset>>, raw: Option<String>) {
        self.raw = raw;
        let Ok(data) = outcome else { return };
        let titles = |data: &Dataset| {
            data.reports[0].tables.iter().map(|table| table.title.clone()).collect::<std::collections::BTreeSet<_>>()
        };
        if self.data.as_deref().map(titles) != Some(titles(data)) {
            self.tab =
                main_table(&data.reports[0]).map_or(Tab::Result(Items::Nodes), |table| Tab::Table(table.title.clone()));
        }
        self.marks.take_if(|marks| marks::lacking(&marks.1).is_none());
        self.data = Some(data.clone());
    }

    pub fn has_data(&self) -> bool {
        self.data.is_some()
    }

    /// What the user must still mark.
    pub fn lacking(&self) -> Option<&'static str> {
        marks::lacking(&self.marks.as_ref()?.1)
    }

    pub fn show(&mut self, ui: &mut egui::Ui, options: &mut ReadOptions, error: Option<&Error>, theme: Theme) {
        let size = (ui.ctx().viewport_rect().size() - vec2(64.0, 130.0)).clamp(vec2(560.0, 200.0), LARGEST);
        let Some(data) = self.data.clone() else { return self.failure(ui, options, error, size) };
        let (graph, report) = (&data.graphs[0], &data.reports[0]);
        ui.heading("Is this how the data should be read?");
        let (whole, _) = ui.allocate_exact_size(size, egui::Sense::hover());
        let side = whole.with_max_x(whole.left() + SIDE_WIDTH.min(whole.width() * 0.48));
        let main = whole.with_min_x(side.right() + GAP);
        let notes = main.with_min_y(main.bottom() - self.notes_height.min(main.height() / 2.0));
        within(ui, "side", side, |ui| self.side(ui, options, graph, report, error.is_none(), theme));
        within(ui, "main", main.with_max_y(notes.top() - 10.0), |ui| self.main(ui, options, graph, report, theme));
        let height = within(ui, "notes", notes, |ui| {
            ui.set_clip_rect(notes.expand(2.0));
            self.notes(ui, options, graph, report, error);
            ui.min_rect().height()
        });
        if std::mem::replace(&mut self.notes_height, height) != height {
            ui.ctx().request_repaint();
        }
    }

    fn side(
        &mut self,
        ui: &mut egui::Ui,
        options: &mut ReadOptions,
        graph: &Graph,
        report: &Report,
        is_read: bool,
        theme: Theme,
    ) {
        ui.horizontal(|ui| {
            ui.selectable_value(&mut self.shows_options, false, "Likely readings");
            ui.selectable_value(&mut self.shows_options, true, "More options");
        });
        egui::ScrollArea::vertical().id_salt(self.shows_options).auto_shrink(false).show(ui, |ui| {
            if self.shows_options {
                reading_options::show(ui, options, graph, !report.tables.is_empty());
            } else if let Some(chosen) = self.cards.show(ui, options, is_read.then_some(report), theme) {
                (*options, self.marks) = (chosen, None);
            }
        });
    }

    /// What is shown until the file has once been read.
    fn failure(&self, ui: &mut egui::Ui, options: &mut ReadOptions, error: Option<&Error>, room: egui::Vec2) {
        let (error, graph) = (error.map(ToString::to_string).unwrap_or_default(), Graph::default());
        ui.set_width(FAILURE_WIDTH);
        ui.heading("The data could not be read");
        egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
            ui.colored_label(ui.visuals().error_fg_color, wording::in_words(&error));
            if let Some(raw) = self.raw.as_ref().filter(|raw| !raw.is_empty()) {
                ui.weak("The file begins:");
                egui::Frame::group(ui.style()).fill(ui.visuals().extreme_bg_color).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.spacing_mut().item_spacing.y = 2.0;
                    raw.lines().for_each(|line| {
                        _ = ui.add(egui::Label::new(egui::RichText::new(line).monospace()).truncate())
                    });
                });
            }
            reading_options::show_needed(ui, options, &graph, &wording::flags_in(&error).collect::<Vec<_>>());
            ui.collapsing("More options", |ui| reading_options::show(ui, options, &graph, false));
        });
    }

    fn main(&mut self, ui: &mut egui::Ui, options: &mut ReadOptions, graph: &Graph, report: &Report, theme: Theme) {
        ui.horizontal(|ui| {
            for table in &report.tables {
                ui.selectable_value(&mut self.tab, Tab::Table(table.title.clone()), shortened(&table.title, 32));
            }
            if !report.tables.is_empty() {
                ui.weak("gives");
            }
            ui.selectable_value(&mut self.tab, Tab::Result(Items::Nodes), counted(graph.node_count(), "node"));
            ui.selectable_value(&mut self.tab, Tab::Result(Items::Edges), counted(graph.edge_count(), "edge"));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.selectable_value(&mut self.tab, Tab::Findings, "Guesses and repairs");
            });
        });
        match self.tab.clone() {
            Tab::Table(title) => self.table(ui, &title, options, report, theme),
            Tab::Result(items) => {
                let rows: Vec<u32> = (0..items.count(graph).min(SHOWN_ROWS) as u32).collect();
                let grid = Grid {
                    graph,
                    fields: &Field::all(graph, items),
                    rows: &rows,
                    sorting: None,
                    is_selected: &|_| false,
                };
                grid.show(ui, &mut self.top);
            }
            Tab::Findings => {
                egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    report.inputs().iter().for_each(|(name, kind)| _ = ui.label(format!("{name}: {kind}")));
                    ui.add_space(4.0);
                    import_report::findings(ui, report);
                });
            }
        }
    }

    fn table(&mut self, ui: &mut egui::Ui, title: &str, options: &mut ReadOptions, report: &Report, theme: Theme) {
        let Some(table) = report.tables.iter().find(|table| table.title == title) else { return };
        let roles = self.marks.as_ref().filter(|marks| marks.0 == title).map_or(&table.roles, |marks| &marks.1);
        let marked = Marked { table, roles, report, options };
        let Some((column, mark)) = table::show(ui, &marked, theme) else { return };
        let (new_roles, mut changed) = marked.after(column, mark);
        let is_whole = marks::lacking(&new_roles).is_none();
        if is_whole && new_roles != *roles {
            marks::ask(&new_roles.named(&table.headings), table, &report.tables, &mut changed);
        }
        self.marks = (!is_whole || changed != *options).then(|| (title.to_owned(), new_roles));
        *options = changed;
    }

    /// The first warnings, with the controls that answer them.
    fn notes(
        &self,
        ui: &mut egui::Ui,
        options: &mut ReadOptions,
        graph: &Graph,
        report: &Report,
        error: Option<&Error>,
    ) {
        let (warnings, error) = (report.warnings(), error.map(ToString::to_string));
        let line = |ui: &mut egui::Ui, text: String, ink| {
            _ = ui.add(egui::Label::new(egui::RichText::new(text).color(ink)).truncate())
        };
        let (amber, weak) = (ui.visuals().warn_fg_color, ui.visuals().weak_text_color());
        ui.spacing_mut().item_spacing.y = 3.0;
        if let Some(lacking) = self.lacking() {
            line(ui, lacking.into(), ui.visuals().hyperlink_color);
        } else if let Some(error) = &error {
            ui.colored_label(ui.visuals().error_fg_color, wording::in_words(error));
        } else {
            let mut texts: Vec<String> = warnings.iter().map(|warning| wording::without_advice(warning)).collect();
            texts.dedup();
            let shown = if texts.len() > SHOWN_WARNINGS { SHOWN_WARNINGS - 1 } else { texts.len() };
            let more = texts.split_off(shown).len();
            texts.into_iter().for_each(|text| line(ui, text, amber));
            if more > 0 {
                line(ui, format!("{} under Guesses and repairs.", counted(more, "more warning")), weak);
            } else if shown < 2
                && main_table(report).is_some_and(|table| table.headings.iter().any(|name| !name.is_empty()))
            {
                line(ui, "Click a heading to say what its column is for.".into(), weak);
            }
        }
        ui.add_space(3.0);
        let named = warnings.iter().chain(&error).flat_map(|text| wording::flags_in(text));
        let flags: Vec<&str> = named.chain((graph.edge_count() > 0).then_some("direction")).collect();
        reading_options::show_needed(ui, options, graph, &flags);
    }
}
