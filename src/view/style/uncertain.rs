//! Uncertainty in node-link views: blur for nodes, width and opacity for an edge's probability, and colour for
//! how alike its ends are.

use std::sync::Arc;

use glam::Vec2;

use super::attribute;
use super::coloring::{Coloring, first_grouping};
use super::edges::EDGE_RAMP;
use super::force_attributes::ATTRIBUTE;
use super::nodes::{COLOR, SIZE};
use crate::graph::scaling::Scaling;
use crate::graph::{Column, Graph};
use crate::view::overlays::sampling::SAMPLE;
use crate::view::settings::Key;
use crate::view::{Color, Legend, Mark, Scale, Setting, Settings, Shape, Spacing, Swatch, Theme};
use crate::{Error, Result};

pub(crate) const BLUR: Key<String> =
    Key::attribute("blur", "Blur by", "The attribute whose uncertainty blurs a node, or none; by default the colour's")
        .in_group("Uncertainty")
        .or_none();
pub(crate) const EDGE_PROBABILITY: Key<String> = Key::edge_attribute(
    "edge_probability",
    "Edge probability",
    "The chance that an edge exists, or none; by default `probability`",
)
.in_group("Uncertainty")
.or_none();
pub(crate) const EDGE_SIMILARITY: Key<Vec<String>> = Key::attributes(
    "edge_similarity",
    "Likeness of ends",
    "Colour each edge by how alike its ends are in these attributes",
)
.in_group("Uncertainty");

pub(super) fn settings() -> Vec<Setting> {
    vec![BLUR.declare(), EDGE_PROBABILITY.declare(), EDGE_SIMILARITY.declare()]
}

/// The chance that each edge exists, if the settings or the data give any; NaN is missing.
pub(crate) fn probabilities(graph: &Graph, settings: &Settings) -> Result<Option<Vec<f64>>> {
    let Some(name) = settings.get(EDGE_PROBABILITY) else { return Ok(graph.edge_probabilities()) };
    let shares = attribute(graph.edge_attribute(name), name)?.map(|column| column.shares()).transpose();
    shares.map_err(|error| error.within("setting `edge_probability`"))
}

pub(super) struct UncertaintyStyle {
    /// Each node's uncertainty; NaN is missing.
    nodes: Option<Vec<f64>>,
    chances: Option<Vec<f64>>,
    /// Whether the probability also sets the width, which it leaves to any other attribute that has it.
    sets_width: bool,
    similarities: Option<Vec<Option<Color>>>,
    theme: Theme,
}

impl UncertaintyStyle {
    pub(super) fn new(
        graph: &Graph,
        settings: &Settings,
        theme: Theme,
        width_is_free: bool,
        legends: &mut Vec<Legend>,
        edge_legends: &mut Vec<Legend>,
    ) -> Result<Self> {
        let blurring = blurring(graph, settings)?;
        if let Some((title, values)) = &blurring {
            let steps = [0.0, 0.5, 1.0, f64::NAN]
                .into_iter()
                .filter(|step| !step.is_nan() || values.iter().any(|value| value.is_nan()));
            let entry = |step| {
                (Swatch::Mark(blurred(Mark::disc(Vec2::ZERO, 5.5, theme.muted()), step, theme)), step_text(step))
            };
            legends.push(Legend::Swatches { title: title.clone(), entries: steps.map(entry).collect() });
        }
        // In a sampled graph an edge is either there or not, so all look alike.
        let is_sample = settings.get(SAMPLE) > 0;
        let chances =
            probabilities(graph, settings)?.map(|chances| if is_sample { vec![0.9; chances.len()] } else { chances });
        let similarities = similarities(graph, &settings.get(EDGE_SIMILARITY))?.map(|column| {
            let swatch = |color| Swatch::Line(color, 2.5);
            let coloring = Coloring::new(Arc::new(column), Scaling::Linear, settings.get(EDGE_RAMP), theme, swatch);
            edge_legends.extend(coloring.legend);
            coloring.colors
        });
        let uncertain =
            Self { nodes: blurring.map(|(_, values)| values), chances, sets_width: width_is_free, similarities, theme };
        if let Some(chances) = uncertain.chances.as_ref().filter(|_| !is_sample) {
            let steps = [0.25, 0.5, 0.75, 1.0, f64::NAN]
                .into_iter()
                .filter(|step| !step.is_nan() || chances.iter().any(|chance| chance.is_nan()));
            let line = Mark::stroke(Vec2::X * -7.0, Vec2::X * 7.0, 1.5, theme.edge().faded(0.6));
            let entries =
                steps.map(|step| (Swatch::Mark(uncertain.weighed(line.clone(), step)), step_text(step))).collect();
            edge_legends.push(Legend::Swatches { title: "edge probability".into(), entries });
        }
        Ok(uncertain)
    }

    pub(super) fn node(&self, node: usize, disc: Mark) -> Mark {
        match &self.nodes {
            Some(values) => blurred(disc, values[node], self.theme),
            None => disc,
        }
    }

    pub(super) fn edge(&self, edge: usize, mut link: Mark) -> Mark {
        if let Some(colors) = &self.similarities {
            let color = colors[edge].unwrap_or(self.theme.missing());
            link.paint = link.paint.map_colors(|old| color.with_alpha((old.alpha() * 1.4).min(1.0)));
        }
        match &self.chances {
            Some(chances) => self.weighed(link, chances[edge]),
            None => link,
        }
    }

    fn weighed(&self, mut link: Mark, chance: f64) -> Mark {
        if chance.is_nan() {
            link.paint = link.paint.map_colors(|old| self.theme.category(4).with_alpha(old.alpha()));
            return link;
        }
        let chance = chance as f32;
        link.paint =
            link.paint.map_colors(|color| color.with_alpha((color.alpha() * (0.15 + 1.6 * chance * chance)).min(1.0)));
        link.shape.thicken(if self.sets_width { 0.5 + 1.3 * chance } else { 1.0 });
        link
    }
}

fn step_text(step: f64) -> String {
    if step.is_nan() { "missing".into() } else { step.to_string() }
}

/// A disc smeared by its uncertainty; one whose uncertainty is missing gets a grey border instead.
fn blurred(disc: Mark, uncertainty: f64, theme: Theme) -> Mark {
    let Shape::Bar { radius, .. } = disc.shape else { return disc };
    match uncertainty as f32 {
        unknown if unknown.is_nan() => disc.outlined((radius * 0.35).min(2.0), theme.missing()),
        share if share < 0.02 => disc,
        share => disc.outlined(0.0, Color::CLEAR).blurred(share * (radius * 0.9 + 2.0)),
    }
}

/// A title and each node's uncertainty: that of the chosen attribute, else of what colours or sizes the nodes, else
/// the mean over all attributes.
fn blurring(graph: &Graph, settings: &Settings) -> Result<Option<(String, Vec<f64>)>> {
    let of = |column: &Column| Some((format!("{} uncertainty", column.name()), column.uncertainty()?.to_vec()));
    if let Some(name) = settings.get(BLUR) {
        let Some(column) = attribute(graph.node_attribute(name), name)? else { return Ok(None) };
        let itself = || column.shares().ok().map(|shares| (name.to_owned(), shares));
        let refusal =
            || Error::usage(format!("setting `blur`: `{name}` has no uncertainty, and is not from 0 to 1 itself"));
        return of(&column).or_else(itself).map(Some).ok_or_else(refusal);
    }
    let named = [settings.get(COLOR), settings.carried(ATTRIBUTE), settings.get(SIZE)]
        .into_iter()
        .filter_map(|name| graph.node_attribute(name?).ok());
    let grouping = first_grouping(graph).filter(|_| settings.get(COLOR).is_none()).cloned();
    let uncertain: Vec<_> =
        graph.node_table().columns().iter().filter(|column| column.uncertainty().is_some()).collect();
    let mean = |node: usize| {
        let known =
            uncertain.iter().filter_map(|column| Some(column.uncertainty()?[node])).filter(|value| !value.is_nan());
        known.clone().sum::<f64>() / known.count() as f64
    };
    Ok(named.chain(grouping).find_map(|column| of(&column)).or_else(|| match uncertain[..] {
        [] => None,
        [only] => of(only),
        _ => Some(("mean uncertainty".into(), (0..graph.node_count()).map(mean).collect())),
    }))
}

/// For each edge, 1 less the root mean square difference between its ends, each attribute scaled from 0 to 1.
fn similarities(graph: &Graph, names: &[&str]) -> Result<Option<Column>> {
    let scales = names
        .iter()
        .map(|name| Ok(Scale::new(graph.node_attribute(name)?, Spacing::Auto)))
        .collect::<Result<Vec<_>>>()?;
    let similarity = |(source, target)| {
        let squares = scales.iter().filter_map(|scale| {
            let difference = scale.of_row(source)? - scale.of_row(target)?;
            Some(if scale.band() > 0.0 { f32::from(difference != 0.0) } else { difference * difference })
        });
        f64::from(1.0 - (squares.clone().sum::<f32>() / squares.count() as f32).sqrt())
    };
    Ok((!scales.is_empty()).then(|| Column::numbers("similarity of ends", graph.all_ends().map(similarity).collect())))
}
