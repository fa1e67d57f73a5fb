//! Scatter plots side by side: each attribute against the one before it, or against its own uncertainty.

use glam::Vec2;

use crate::Result;
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::attribute_axes::{self, AXES, PlotAttributes};
use crate::view::shared::compared_graphs::ComparedGraphs;
use crate::view::shared::partition::{self, Partition};
use crate::view::shared::plot_items::{self, GRAPHS, GraphsShown};
use crate::view::{
    Axis, Changes, Context, Frame, Layer, Mark, Rect, Scale, Setting, Settings, Side, Subject, Text, View,
};

choices! {
    enum PlotContent {
        Auto = "auto",
        Pairs = "pairs",
        Uncertainty = "uncertainty",
    }
}

const PLOT: Key<PlotContent> = Key::choice(
    "plot",
    "Plot",
    "Each attribute against the one before it, or against its uncertainty; auto is pairs for a list of axes",
);

/// The most that a plot's height may be, as a multiple of its width.
const TALLEST: f32 = 1.45;
/// Plots narrower than this, in points for each bin, go on to another line.
const NARROWEST: f32 = 130.0;
const HEADING: f32 = 20.0;
const BIN_GAP: f32 = 16.0;

pub(crate) struct Scatter;

impl View for Scatter {
    fn name(&self) -> &'static str {
        "scatter"
    }

    fn help(&self) -> &'static str {
        "Each node is one disc in every plot, which shows an attribute against the one before it or its uncertainty."
    }

    fn settings(&self) -> Vec<Setting> {
        let mut settings = attribute_axes::settings(AXES);
        settings.extend([
            PLOT.declare(),
            partition::setting("The attribute whose types get a bin each; otherwise they are mixed"),
            plot_items::graphs_setting(),
        ]);
        [settings, unused::edges_and(&[])].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        plot_items::subject(settings, settings.get(GRAPHS) == GraphsShown::All)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        plot_items::follow_up(self, before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (sides, split) = (ComparedGraphs::chosen(context), Partition::new(context, false)?);
        let pairs = pairs(context, &sides, &split)?;
        let shrinkage = plot_items::shrinkage(sides.count() * split.names.len());
        let style = plot_items::style(context, frame, shrinkage, &[])?;
        let bands = context.area.divided(1, sides.count());
        let mut plots = Vec::new();
        for (side, mut band) in bands.into_iter().enumerate() {
            if sides.count() > 1 {
                let heading = Text::new(sides.name(side), band.min, 13.5, context.theme.ink()).bold().aligned(0.0, 0.0);
                frame.text(heading.fitted(band.size().x));
                band = band.inset(0.0, HEADING, 0.0, 0.0);
            }
            for (pair, cell) in pairs.iter().zip(cells(band, pairs.len(), split.names.len())) {
                plots.push((side, Plot::draw(frame, cell, &pair[side], &split)));
            }
        }
        for node in style.largest_first() {
            for (_, plot) in plots.iter().filter(|(side, _)| sides.row(*side, node).is_some()) {
                let (across, up) = (&plot.bins[split.of(node)], &plot.up);
                let centre = Vec2::new(across.place(node).x, up.place(node).y);
                let is_missing = [across, up].iter().any(|axis| axis.scale.of_row(node).is_none());
                plot_items::place(frame, node, centre, plot_items::disc(&style, frame, node, centre, is_missing));
            }
        }
        plot_items::label(context, frame, &style);
        Ok(())
    }
}

/// For each plot and each graph, the level and the upright scale.
fn pairs(context: &Context, sides: &ComparedGraphs, split: &Partition) -> Result<Vec<Vec<[Scale; 2]>>> {
    let mut attributes = PlotAttributes::new(context.settings, sides, AXES);
    let shows_uncertainty = match context.settings.get(PLOT) {
        PlotContent::Auto => attributes.are_uncertain() && (!attributes.are_chosen || attributes.names.len() == 1),
        plot => plot == PlotContent::Uncertainty,
    };
    attributes.fill(if shows_uncertainty { 1 } else { 2 });
    if split.divides() && !attributes.are_chosen {
        attributes.names.truncate(if shows_uncertainty { 1 } else { 2 });
    }
    let scales = attributes.scales()?;
    Ok(match shows_uncertainty {
        true => {
            scales.iter().map(|each| each.iter().map(|scale| [scale.clone(), scale.uncertainty()]).collect()).collect()
        }
        false => scales
            .windows(2)
            .map(|pair| pair[0].iter().zip(&pair[1]).map(|(across, up)| [across.clone(), up.clone()]).collect())
            .collect(),
    })
}

/// A cell for each of `count` plots, on as few lines as keeps them readable.
fn cells(area: Rect, count: usize, bins: usize) -> Vec<Rect> {
    let fitting = (area.size().x / (60.0 + NARROWEST * (bins as f32).sqrt())) as usize;
    let lines = count.div_ceil(fitting.max(1)).min((area.size().y / NARROWEST) as usize).max(1);
    let columns = count.div_ceil(lines).max(1);
    let height = area.size().y.min(area.size().x / columns as f32 * TALLEST * lines as f32);
    Rect::around(area.centre(), Vec2::new(area.size().x, height) / 2.0).divided(columns, lines)
}

struct Plot {
    up: Axis,
    /// The level axis of each part.
    bins: Vec<Axis>,
}

impl Plot {
    fn draw(frame: &mut Frame, cell: Rect, [across, up]: &[Scale; 2], split: &Partition) -> Self {
        let theme = frame.theme;
        let cell = cell.inset(0.0, if split.divides() { HEADING + 4.0 } else { 10.0 }, 18.0, 46.0);
        let upright = |area: Rect| Axis::new(up.clone(), Side::Left, area.at(Vec2::Y), area.min);
        let level = |area: Rect| Axis::new(across.clone(), Side::Bottom, area.at(Vec2::Y), area.max);
        let area = cell.inset(upright(cell).depth() + 22.0, 0.0, 0.0, 0.0);
        let (up, mut bins) = (upright(area), Vec::new());
        for (name, mut bin) in split.names.iter().zip(area.divided(split.names.len(), 1)) {
            if split.divides() {
                frame.guide(Layer::Under, Mark::rect(bin.inset(3.0, 0.0, 3.0, 0.0), theme.plate()));
                let heading = Text::new(name, bin.at(Vec2::X * 0.5) - Vec2::Y * 12.0, 11.5, theme.ink());
                frame.text(heading.fitted(bin.size().x - 4.0));
                bin = bin.shrink(Vec2::X * BIN_GAP.min(bin.size().x / 6.0));
            }
            let axis = level(bin);
            axis.draw_grid(frame, bin.size().y);
            bins.push(axis);
        }
        up.draw_grid(frame, area.size().x);
        bins.iter().chain([&up]).for_each(|axis| axis.draw(frame, Layer::Under));
        [&level(area), &up].into_iter().for_each(|axis| axis.draw_title(frame));
        Self { up, bins }
    }
}
