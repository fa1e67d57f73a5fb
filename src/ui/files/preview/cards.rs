//! The likely readings of a file, each tried in the background and shown as a card with its counts and a picture.

use std::sync::Arc;

use bevy_egui::egui::{self, Rect, vec2};

use super::marks;
use crate::io::{ReadOptions, Report, Roles, TablePreview, TableShape};
use crate::scene::{Dataset, LoadedScene, Source};
use crate::ui::files::thumbnail::Thumbnail;
use crate::ui::files::wording;
use crate::ui::widgets::{color, counted};
use crate::view::Theme;
use crate::world::{Document, Job};
use crate::{Progress, Result};

const MOST_CARDS: usize = 5;
const HEIGHT: f32 = 88.0;
const PICTURE: egui::Vec2 = vec2(108.0, HEIGHT - 8.0);

#[derive(Default)]
pub(super) struct Cards {
    /// The source with no word on its reading, which the first card shows.
    unasked: Option<Source>,
    cards: Vec<Card>,
    /// The trial of the first card that has none.
    job: Option<Job<Trial>>,
}

struct Card {
    title: String,
    options: ReadOptions,
    /// Whether it is there only because the data is now read so.
    is_own: bool,
    trial: Option<Result<Trial>>,
}

struct Trial {
    nodes: usize,
    edges: usize,
    report: Report,
    picture: Option<Thumbnail>,
}

impl Trial {
    /// Reads the source, unless its data is `known`.
    fn of(mut source: Source, known: Option<Arc<Dataset>>, loaded: LoadedScene, progress: &Progress) -> Result<Self> {
        source.options.is_trial = true;
        let data = known.map_or_else(|| Dataset::read(&[source], progress).map(Arc::new), Ok)?;
        let (graph, report) = (&data.graphs[0], data.reports[0].clone());
        let picture = Thumbnail::of(graph, PICTURE, loaded, progress).ok();
        Ok(Self { nodes: graph.node_count(), edges: graph.edge_count(), report, picture })
    }
}

/// The table that gives the edges, or that could.
pub(super) fn main_table(report: &Report) -> Option<&TablePreview> {
    let tables = || report.tables.iter();
    tables()
        .find(|table| !table.roles.lists_nodes())
        .or_else(|| tables().find(|table| table.is_doubtful))
        .or_else(|| tables().next())
}

fn title_of(report: &Report) -> String {
    match (main_table(report), report.inputs().first()) {
        (Some(table), Some((_, kind))) if kind.starts_with("pedigree") && table.roles.lists_nodes() => {
            "A pedigree".into()
        }
        (Some(table), _) if !table.roles.lists_nodes() || report.inputs().len() == report.tables.len() => {
            wording::title(&table.roles.named(&table.headings).outcome())
        }
        (_, input) => input.map(|(_, kind)| kind.clone()).unwrap_or_default(),
    }
}

impl Card {
    fn reads_as(&self, report: &Report) -> bool {
        let Some(Ok(trial)) = &self.trial else { return false };
        trial.report.tables.iter().map(|table| &table.roles).eq(report.tables.iter().map(|table| &table.roles))
    }

    fn show(&self, ui: &mut egui::Ui, is_chosen: bool, theme: Theme) -> egui::Response {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), egui::Sense::click());
        let (painter, accent) = (ui.painter(), theme.category(0));
        let is_lit = is_chosen || response.hovered() || response.has_focus();
        let rim =
            egui::Stroke::new(if is_chosen { 2.0 } else { 1.0 }, color(if is_lit { accent } else { theme.grid() }));
        painter.rect(
            rect,
            6.0,
            color(theme.plate().mix(accent, if is_chosen { 0.12 } else { 0.0 })),
            rim,
            egui::StrokeKind::Inside,
        );
        let picture = Rect::from_min_size(rect.min + vec2(4.0, 4.0), PICTURE);
        painter.rect_filled(picture, 4.0, color(theme.background()));
        let counts = match &self.trial {
            None => "Counting…".into(),
            Some(Err(_)) => "Not counted".into(),
            Some(Ok(trial)) => {
                trial.picture.iter().for_each(|thumbnail| thumbnail.paint(painter, picture.min, theme));
                let edges = if trial.edges > 0 { counted(trial.edges, "edge") } else { "no edges".into() };
                format!("{} · {edges}", counted(trial.nodes, "node"))
            }
        };
        let words = Rect::from_min_max(picture.right_top() + vec2(10.0, 4.0), rect.max - vec2(6.0, 8.0));
        let mut title = egui::text::LayoutJob::simple(
            self.title.clone(),
            egui::FontId::proportional(13.0),
            color(theme.ink()),
            words.width(),
        );
        title.wrap.max_rows = 3;
        painter.galley(words.min, painter.layout_job(title), color(theme.ink()));
        painter.text(
            words.left_bottom(),
            egui::Align2::LEFT_BOTTOM,
            counts,
            egui::FontId::proportional(12.0),
            color(theme.muted()),
        );
        match &self.trial {
            Some(Err(error)) => response.on_hover_text(wording::in_words(&error.to_string())),
            _ => response,
        }
        .on_hover_cursor(egui::CursorIcon::PointingHand)
    }
}

impl Cards {
    pub fn is_working(&self) -> bool {
        self.job.is_some()
    }

    /// Takes in a trial that has ended and starts the next. `data` is what `source` gave, if it could be read.
    pub fn follow(&mut self, source: &Source, data: Option<&Arc<Dataset>>, document: &Document) {
        let mut options =
            ReadOptions { label: None, weight: None, time: Vec::new(), guessed: None, ..source.options.clone() };
        Roles::default().ask(&mut options);
        let mut unasked = source.clone();
        unasked.set_options(options.clone());
        if self.unasked.as_ref() != Some(&unasked) {
            let title =
                data.filter(|_| options == source.options).map(|data| title_of(&data.reports[0])).unwrap_or_default();
            *self = Self {
                unasked: Some(unasked.clone()),
                cards: vec![Card { title, options, is_own: false, trial: None }],
                job: None,
            };
        }
        if let Some((trial, at)) = Job::finished(&mut self.job).zip(self.waiting()) {
            self.take(at, trial);
        }
        let is_listed = |data: &&Arc<Dataset>| {
            self.cards.iter().any(|card| card.reads_as(&data.reports[0]) || card.options == source.options)
        };
        if let Some(data) = data.filter(|data| self.waiting().is_none() && !is_listed(data)) {
            self.cards.retain(|card| !card.is_own);
            self.cards.insert(
                0,
                Card { title: title_of(&data.reports[0]), options: source.options.clone(), is_own: true, trial: None },
            );
        }
        if let Some(card) = self.waiting().filter(|_| self.job.is_none()).map(|at| &self.cards[at]) {
            let (known, loaded) = (data.filter(|_| card.options == source.options).cloned(), document.loaded_scene());
            unasked.set_options(card.options.clone());
            self.job = Some(Job::spawn(move |progress| Trial::of(unasked, known, loaded, progress)));
        }
    }

    fn waiting(&self) -> Option<usize> {
        self.cards.iter().position(|card| card.trial.is_none())
    }

    fn take(&mut self, at: usize, trial: Result<Trial>) {
        if let Ok(Trial { report, .. }) = &trial {
            if !self.cards[at].is_own && self.cards.iter().any(|card| card.reads_as(report)) {
                self.cards.remove(at);
                return;
            }
            self.cards[at].title = title_of(report);
            if let Some(table) = main_table(report).filter(|_| at == 0 && !self.cards[0].is_own) {
                self.add_others(table, &report.tables);
            }
        }
        self.cards[at].trial = Some(trial);
    }

    fn add_others(&mut self, table: &TablePreview, tables: &[TablePreview]) {
        // A shape holds for every table.
        let fits = |roles: &&Roles| tables.len() == 1 || roles.shape.is_none();
        let mut others: Vec<&Roles> = table.readings.iter().skip(1).filter(fits).collect();
        // Nodes without edges are the reading that is least often wanted, but is always on offer.
        let plain = Roles::of_shape(TableShape::Nodes);
        let has_plain = others.contains(&&plain);
        others.retain(|roles| **roles != plain);
        others.truncate(MOST_CARDS - 1 - usize::from(has_plain));
        for roles in others.into_iter().chain(has_plain.then_some(&plain)) {
            let mut options = self.cards[0].options.clone();
            marks::ask(roles, table, tables, &mut options);
            self.cards.push(Card { title: wording::title(&roles.outcome()), options, is_own: false, trial: None });
        }
    }

    /// Gives the options of the card that was clicked. `report` is of the data as `options` read it.
    pub fn show(
        &self,
        ui: &mut egui::Ui,
        options: &ReadOptions,
        report: Option<&Report>,
        theme: Theme,
    ) -> Option<ReadOptions> {
        let asked = self.cards.iter().position(|card| card.options == *options);
        let chosen =
            asked.or_else(|| self.cards.iter().position(|card| report.is_some_and(|report| card.reads_as(report))));
        let cards = self.cards.iter().enumerate().filter(|(_, card)| !card.title.is_empty());
        let clicked = cards.filter(|&(at, card)| card.show(ui, chosen == Some(at), theme).clicked()).last();
        clicked.map(|(_, card)| card.options.clone())
    }
}
