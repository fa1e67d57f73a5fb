//! All of a user's choices about forces, and how they become a [`Model`].

use super::contrast::AffinityStats;
use super::function::Sampled;
use super::gathering::gathered;
use super::surface::{Knots, Surface};
use super::{EdgeFunction, Function, Mass, Patch, PatchSet, PerTerm, Range, ShaderSampler, Term, similarity};
use crate::Result;
use crate::force::{Grid, Law, Measure, Model};
use crate::graph::Graph;
use crate::graph::scaling::{ScaledColumn, Scaling};

/// How attributes shape a layout. The default is the plain law.
#[derive(Clone, Debug, Default)]
pub(crate) struct Design {
    /// The force law.
    pub law: Law,
    /// What pairs of nodes make of each other's values.
    pub pairs: Pairs,
    /// What each edge makes of its own attributes.
    pub edges: EdgeFunction,
    /// Where masses come from; otherwise all are 1.
    pub mass: Option<Mass>,
    /// [`Model::lean`], for a directed graph.
    pub lean: f32,
}

/// What pairs of nodes make of each other's values.
#[derive(Clone, Debug, Default)]
pub(crate) enum Pairs {
    /// Nothing.
    #[default]
    Plain,
    /// A function of one attribute scales the law's terms.
    Transfer(Box<Transfer>),
    /// Like nodes attract and unlike ones repel, whatever the edges.
    Similarity {
        /// The attributes to compare, at least one.
        attributes: Vec<String>,
        /// How each is scaled.
        scaling: Scaling,
        /// How vectors are compared.
        measure: Measure,
        /// Like nodes closer than this stop attracting.
        threshold: f32,
    },
}

/// A function applied to an attribute.
#[derive(Clone, Debug)]
pub(crate) struct Transfer {
    /// The node attribute.
    pub attribute: String,
    /// How it is scaled.
    pub scaling: Scaling,
    /// The function.
    pub function: Function,
    /// Makes the function's result one term's intensity, instead of an affinity that drives all three.
    pub drives: Option<Term>,
    /// Whether two categories that a table puts together attract, where G has no range of its own.
    pub gathers: bool,
    /// Whether a pair gets the same force in both orders: the higher of the function's two results.
    pub symmetric: bool,
    /// Widens (above 1) or narrows the ranges that are not given. 0 is the plain law.
    pub strength: f32,
    /// The factors that each term's intensities stand for; otherwise they are chosen to suit the graph.
    pub ranges: PerTerm<Option<Range>>,
}

impl Transfer {
    /// `function` on `attribute`, with the usual options.
    #[cfg(test)]
    pub fn new(attribute: impl Into<String>, function: Function) -> Self {
        let (attribute, scaling, ranges) = (attribute.into(), Scaling::Auto, PerTerm::default());
        Self { attribute, scaling, function, drives: None, gathers: true, symmetric: true, strength: 1.0, ranges }
    }

    fn compile(
        &self,
        graph: &Graph,
        plain: &Model,
        sampler: Option<&dyn ShaderSampler>,
    ) -> Result<(CompiledTransfer, Vec<f32>)> {
        let scaling = if matches!(self.function, Function::Table(_)) { Scaling::Categories } else { self.scaling };
        let axis = ScaledColumn::new(graph.node_attribute(&self.attribute)?, scaling);
        let Sampled { knots, mut affinity, mut intensities } = self.function.sample(&axis, self.symmetric, sampler)?;
        let coordinate = |node| axis.position(node).map_or(f32::NAN, |position| knots.coordinate(position));
        let coordinates: Vec<f32> = (0..graph.node_count()).map(coordinate).collect();
        if let Some(term) = self.drives {
            intensities[term] = intensities[term].take().or(affinity.take());
        }
        let stats = affinity.as_ref().map(|affinity| AffinityStats::of(affinity, &coordinates, &plain.springs));
        let contrast = |stats: AffinityStats| match self.function {
            Function::EmphasizeHigh => stats.singling_out(plain.law, self.strength),
            _ => stats.grouping(plain.law, self.strength),
        };
        let mut ranges = PerTerm::from_fn(|term| {
            let saved = if let Function::Patches(set) = &self.function { set.ranges[term] } else { None };
            let suited = stats.filter(|_| intensities[term].is_none()).map(|stats| stats.range(term, contrast(stats)));
            self.ranges[term].or(saved).or(suited).unwrap_or_else(|| Range::centred(self.strength))
        });
        if self.gathers
            && let (Function::Table(_), Some(affinity), None) =
                (&self.function, &affinity, self.ranges[Term::Repulsion])
            && let Some((surface, range)) = gathered(affinity, &coordinates, ranges[Term::Repulsion], self.strength)
        {
            (intensities[Term::Repulsion], ranges[Term::Repulsion]) = (Some(surface), range);
        }
        let grids = PerTerm::from_fn(|term| {
            let driven = || affinity.as_ref().map(|affinity| affinity.map(|height| term.intensity_for(height)));
            intensities[term].take().or_else(driven).map(|surface: Surface| surface.grid(ranges[term]))
        });
        Ok((CompiledTransfer { axis, knots, grids, ranges }, coordinates))
    }
}

/// A [`Transfer`] as it came out on one graph.
#[derive(Clone, Debug)]
pub(crate) struct CompiledTransfer {
    axis: ScaledColumn,
    knots: Knots,
    grids: PerTerm<Option<Grid>>,
    ranges: PerTerm<Range>,
}

impl CompiledTransfer {
    /// The attribute and its scaling.
    pub fn axis(&self) -> &ScaledColumn {
        &self.axis
    }

    /// The range that `term` was given.
    pub fn range(&self, term: Term) -> Range {
        self.ranges[term]
    }

    /// The factor on `term` for a node at the position `a` of the axis, from one at `b`.
    pub fn factor(&self, term: Term, a: f32, b: f32) -> f32 {
        let coordinate = |position: f32| self.knots.coordinate(position.into());
        self.grids[term].as_ref().map_or(1.0, |grid| grid.at(coordinate(a), coordinate(b)))
    }

    /// Whether the function changes `term` at all.
    pub fn drives(&self, term: Term) -> bool {
        self.grids[term].is_some()
    }

    /// Patches of the same shape, to be tuned by hand. They need the same scaling.
    pub fn to_patches(&self, symmetric: bool) -> PatchSet {
        const FOR_UNEVEN_KNOTS: usize = 17;
        let evenly = super::surface::evenly(self.knots.count());
        let is_even = evenly.zip(&self.knots.positions).all(|(even, position)| (even - position).abs() < 1e-3);
        let size = if is_even { self.knots.count() } else { FOR_UNEVEN_KNOTS };
        let patch = |term| Patch::from_fn(size, size, |a, b| self.ranges[term].intensity_of(self.factor(term, a, b)));
        let patches = PerTerm::from_fn(|term| self.grids[term].as_ref().map(|_| patch(term)));
        PatchSet { patches, ranges: PerTerm::from_fn(|term| Some(self.ranges[term])), symmetric, ..PatchSet::default() }
    }
}

impl Design {
    /// The forces on `graph`, and the transfer function among them if there is one. Only WGSL needs `sampler`.
    pub fn compile(
        &self,
        graph: &Graph,
        sampler: Option<&dyn ShaderSampler>,
    ) -> Result<(Model, Option<CompiledTransfer>)> {
        let mut model = Model::plain(graph.node_count(), std::iter::empty());
        model.law = self.law;
        model.lean = if graph.is_directed() { self.lean } else { 0.0 };
        model.springs = self.edges.springs(graph)?;
        if let Some(mass) = &self.mass {
            model.masses = mass.masses(graph)?;
        }
        match &self.pairs {
            Pairs::Plain => {}
            Pairs::Transfer(transfer) => {
                let (compiled, values) = transfer.compile(graph, &model, sampler)?;
                model.values = values;
                [model.repulsion, model.stiffness, model.length] =
                    Term::ALL.map(|term| compiled.grids[term].clone().unwrap_or_else(|| Grid::constant(1.0)));
                return Ok((model, Some(compiled)));
            }
            Pairs::Similarity { attributes, scaling, measure, threshold } => {
                let axes = attributes.iter().map(|name| Ok(ScaledColumn::new(graph.node_attribute(name)?, *scaling)));
                model.similarity = Some(similarity::vectors(
                    &axes.collect::<Result<Vec<_>>>()?,
                    graph.node_count(),
                    *measure,
                    *threshold,
                ));
            }
        }
        Ok((model, None))
    }
}
