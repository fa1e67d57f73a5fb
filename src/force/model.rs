//! Everything a back end needs to know about the forces, with no attribute names left in it.

use super::{Spring, Springs};

/// How repulsion and attraction depend on distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Law {
    /// Repulsion 1/r and attraction r^2, with a cooling schedule and a multilevel start (Hu 2005).
    #[default]
    SpringElectrical,
    /// Repulsion 1/r^2 and linear springs.
    Eades,
    /// Fruchterman and Reingold (1991).
    FruchtermanReingold,
    /// Jacomy and others (2014): repulsion weighted by degree, linear attraction.
    ForceAtlas2,
    /// Noack (2007): repulsion 1/r, constant attraction.
    LinLog,
    /// Kamada and Kawai's energy: drawn distances follow graph distances.
    Stress,
    /// After t-SNE (van der Maaten and Hinton 2008): a pull that fades with distance, and a push that keeps room.
    Neighbourhood,
}

impl Law {
    pub const ALL: [Self; 7] = [
        Self::SpringElectrical,
        Self::Eades,
        Self::FruchtermanReingold,
        Self::ForceAtlas2,
        Self::LinLog,
        Self::Stress,
        Self::Neighbourhood,
    ];
}

/// A transfer function as the kernels see it: a factor on the law's term, bilinear over [0, 1]^2.
///
/// Categories use one row each: category `c` of `size` has the value `c / (size - 1)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    /// Control points along each side, at least 2.
    pub size: usize,
    /// `size * size` factors; `heights[p * size + q]` acts on a node at `p` from a node at `q`.
    pub heights: Vec<f32>,
    /// The factor when either value is missing.
    pub neutral: f32,
}

impl Grid {
    /// The same factor for every pair.
    pub fn constant(factor: f32) -> Self {
        Self { size: 2, heights: vec![factor; 4], neutral: factor }
    }

    /// The factor felt by a node with value `a` from one with value `b`; NaN is missing.
    pub fn at(&self, a: f32, b: f32) -> f32 {
        if a.is_nan() || b.is_nan() {
            return self.neutral;
        }
        let locate = |value: f32| {
            let scaled = value.clamp(0.0, 1.0) * (self.size - 1) as f32;
            let cell = (scaled as usize).min(self.size - 2);
            (cell, scaled - cell as f32)
        };
        let ((p, s), (q, t)) = (locate(a), locate(b));
        let row = |p: usize| self.heights[p * self.size + q] * (1.0 - t) + self.heights[p * self.size + q + 1] * t;
        row(p) * (1.0 - s) + row(p + 1) * s
    }
}

/// How alike two attribute vectors are, from -1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Measure {
    /// `1 - 2 |A - B| / sqrt(p)`.
    #[default]
    Distance,
    /// `2 cos(A, B) - 1`.
    Cosine,
    /// The cosine after subtracting 1/2 from each coordinate.
    CentredCosine,
}

/// Clustering by many attributes at once, which ignores the edges.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Similarity {
    /// Attributes for each node.
    pub dimensions: usize,
    /// `dimensions` values for each node in turn; none is missing, and no two vectors are over `sqrt(dimensions)` apart.
    pub vectors: Vec<f32>,
    /// How vectors are compared.
    pub measure: Measure,
    /// Like nodes closer than this stop attracting.
    pub threshold: f32,
}

/// The forces on a graph. A factor of 1 leaves the law as it is, and lengths are in plain edge lengths.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    /// The force law.
    pub law: Law,
    /// Each node's mass, above 0.
    pub masses: Vec<f32>,
    /// Each node's attribute scaled to [0, 1]; NaN is missing.
    pub values: Vec<f32>,
    /// The edges, without loops.
    pub springs: Springs,
    /// From -1 to 1: every spring pulls its source `1 + lean` times as hard, and its target `1 - lean` times.
    pub lean: f32,
    /// G: positive repels, negative attracts.
    pub repulsion: Grid,
    /// Ks: a spring's source feels `at(source, target)` and its target `at(target, source)`.
    pub stiffness: Grid,
    /// L, read like the stiffness.
    pub length: Grid,
    /// When set, replaces the law, the springs and the grids.
    pub similarity: Option<Similarity>,
}

impl PartialEq for Model {
    /// A missing value equals another, though each is NaN.
    fn eq(&self, other: &Self) -> bool {
        let Self { law, masses, values, springs, lean, repulsion, stiffness, length, similarity } = self;
        let known = |value: &f32| Some(*value).filter(|value| !value.is_nan());
        (law, lean, repulsion, stiffness, length)
            == (&other.law, &other.lean, &other.repulsion, &other.stiffness, &other.length)
            && (masses, springs, similarity) == (&other.masses, &other.springs, &other.similarity)
            && values.iter().map(known).eq(other.values.iter().map(known))
    }
}

impl Model {
    /// Unit masses and no transfer functions.
    pub fn plain(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Self {
        let spring = |(source, target): (usize, usize)| Spring {
            source: source as u32,
            target: target as u32,
            stiffness: 1.0,
            length: 1.0,
        };
        Self {
            law: Law::default(),
            masses: vec![1.0; nodes],
            values: vec![0.0; nodes],
            springs: edges.filter(|(source, target)| source != target).map(spring).collect(),
            lean: 0.0,
            repulsion: Grid::constant(1.0),
            stiffness: Grid::constant(1.0),
            length: Grid::constant(1.0),
            similarity: None,
        }
    }
}
