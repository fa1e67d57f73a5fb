//! The three parts of a force law that a transfer function can drive.

use std::ops::{Index, IndexMut};

/// A part of a force law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// G, between every pair of nodes.
    Repulsion,
    /// Ks, the springs' stiffness.
    Stiffness,
    /// L, the springs' rest length.
    Length,
}

impl Term {
    /// G, Ks and L.
    pub const ALL: [Self; 3] = [Self::Repulsion, Self::Stiffness, Self::Length];

    /// The name in settings and files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Repulsion => "repulsion",
            Self::Stiffness => "stiffness",
            Self::Length => "length",
        }
    }

    /// The intensity that draws a pair together in proportion to `affinity`.
    pub(super) fn intensity_for(self, affinity: f32) -> f32 {
        if self == Self::Stiffness { affinity } else { 1.0 - affinity }
    }
}

/// One `T` for each of G, Ks and L.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PerTerm<T>([T; 3]);

impl<T> PerTerm<T> {
    /// Calls `make` for each term.
    pub fn from_fn(make: impl FnMut(Term) -> T) -> Self {
        Self(Term::ALL.map(make))
    }

    /// Calls `make` for each term, and fails with the first failure.
    pub fn try_from_fn<E>(make: impl FnMut(Term) -> Result<T, E>) -> Result<Self, E> {
        let [repulsion, stiffness, length] = Term::ALL.map(make);
        Ok(Self([repulsion?, stiffness?, length?]))
    }
}

impl<T> Index<Term> for PerTerm<T> {
    type Output = T;

    fn index(&self, term: Term) -> &T {
        &self.0[term as usize]
    }
}

impl<T> IndexMut<Term> for PerTerm<T> {
    fn index_mut(&mut self, term: Term) -> &mut T {
        &mut self.0[term as usize]
    }
}
