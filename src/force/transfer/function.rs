//! Every way to say how a pair's values shape the force between them.

use super::surface::{Knots, Surface};
use super::{CategoryTable, Interpolation, Interval, PatchSet, PerTerm, ShaderSampler, Term, UserShader, template};
use crate::graph::Expression;
use crate::graph::scaling::ScaledColumn;
use crate::{Error, Result};

const BEZIER_KNOTS: usize = 17;

/// A transfer function of one attribute.
#[derive(Clone, Debug)]
pub(crate) enum Function {
    /// Like values together.
    ClusterSimilar {
        /// How far apart on the axis, from 0 to 1, two numbers may be and still count as like.
        tolerance: f32,
    },
    /// Low values packed, and room round the high ones.
    EmphasizeHigh,
    /// The values inside each of these [`Interval`]s together.
    Ranges(Vec<String>),
    /// Pairs from two different ones of these [`Interval`]s together.
    Differences(Vec<String>),
    /// G, Ks and L drawn by hand.
    Patches(PatchSet),
    /// An expression in `a` and `b`, in the attribute's own units.
    Expression(Expression),
    /// The entries of a [`CategoryTable`].
    Table(Vec<String>),
    /// The user's WGSL.
    Shader(UserShader),
}

/// A function's values at its knots.
pub(super) struct Sampled {
    pub(super) knots: Knots,
    /// Drives every term that has no intensities of its own.
    pub(super) affinity: Option<Surface>,
    pub(super) intensities: PerTerm<Option<Surface>>,
}

impl Function {
    /// Finds what applying the function to `axis` would, such as an unknown category, without needing a device.
    pub fn check(&self, axis: &ScaledColumn) -> Result<()> {
        if matches!(self, Self::Shader(_)) { Ok(()) } else { self.sample(axis, false, None).map(drop) }
    }

    pub(super) fn sample(
        &self,
        axis: &ScaledColumn,
        symmetric: bool,
        sampler: Option<&dyn ShaderSampler>,
    ) -> Result<Sampled> {
        let (knots, affinity) = match self {
            Self::ClusterSimilar { tolerance } => template::cluster_similar(axis, f64::from(*tolerance).max(1e-3)),
            Self::EmphasizeHigh => template::emphasize_high(axis),
            Self::Ranges(intervals) => template::ranges(axis, &Interval::parse_all(intervals, axis)?)?,
            Self::Differences(intervals) => template::differences(axis, &Interval::parse_all(intervals, axis)?)?,
            Self::Expression(expression) => sample_expression(expression, axis)?,
            Self::Table(entries) => {
                let (table, knots) = (CategoryTable::parse(entries, axis, symmetric)?, Knots::even(axis, 0));
                let surface = Surface(knots.pairs().map(|(a, b)| table.get(a, b)).collect());
                (knots, surface)
            }
            Self::Patches(set) => return Ok(sample_patches(set, axis)),
            Self::Shader(shader) => return Ok(shader.sample(axis, sampler)?.mirrored_if(symmetric)),
        };
        Ok(Sampled { knots, affinity: Some(affinity), intensities: PerTerm::default() }.mirrored_if(symmetric))
    }
}

impl Sampled {
    fn mirrored_if(mut self, symmetric: bool) -> Self {
        if symmetric {
            let mirror = |surface: &Option<Surface>| surface.as_ref().map(|surface| surface.symmetric(&self.knots));
            self.affinity = mirror(&self.affinity);
            self.intensities = PerTerm::from_fn(|term| mirror(&self.intensities[term]));
        }
        self
    }
}

fn sample_expression(expression: &Expression, axis: &ScaledColumn) -> Result<(Knots, Surface)> {
    let is_a = expression.bind(|name| match name {
        "a" | "b" => Ok(name == "a"),
        _ => Err(Error::usage(format!("unknown variable `{name}`; the two nodes' values are `a` and `b`"))),
    })?;
    let at = |a: f64, b: f64| {
        let result = expression.evaluate(&|variable| axis.datum(if is_a[variable] { a } else { b }))?;
        Ok(result.number()?.unwrap_or(f64::NAN))
    };
    let knots = Knots::following(axis, at)?;
    let numbers = knots.pairs().map(|(a, b)| at(knots.values[a], knots.values[b])).collect::<Result<Vec<_>>>()?;
    Ok((knots, Surface::normalized(&numbers)))
}

fn sample_patches(set: &PatchSet, axis: &ScaledColumn) -> Sampled {
    let sizes = Term::ALL.iter().filter_map(|&term| set.patches[term].as_ref()).map(|patch| patch.size());
    let cells: Vec<usize> = sizes.flat_map(|(rows, columns)| [rows - 1, columns - 1]).collect();
    // With a knot on every control point, the grid is the bilinear patch exactly.
    let most = super::Patch::MOST_POINTS;
    let exact = (2..most).find(|count| cells.iter().all(|cells| (count - 1) % cells == 0)).unwrap_or(most);
    let knots =
        Knots::even(axis, if set.interpolation == Interpolation::Bezier { exact.max(BEZIER_KNOTS) } else { exact });
    let positions: Vec<f32> = knots.positions.iter().map(|&position| position as f32).collect();
    let intensities = PerTerm::from_fn(|term| {
        set.patches[term].as_ref().map(|patch| Surface(patch.sample(&positions, set.interpolation, set.symmetric)))
    });
    Sampled { knots, affinity: None, intensities }
}
