//! The forces of docs/layout.md, summed pair by pair in `f64` straight from the model. It shares no code with a kernel.

use glam::{DVec2, Vec2};

use crate::force::{Law, Measure, Model, Similarity};

const SOFTENING: f64 = 1e-6;

/// The forces of one model at one set of positions.
pub(crate) struct Reference<'a> {
    model: &'a Model,
    positions: &'a [Vec2],
    charges: Vec<f64>,
    /// The sum of each mass times one more than its degree.
    linked_mass: f64,
    /// The least and greatest height of G.
    extremes: (f64, f64),
}

impl<'a> Reference<'a> {
    /// Every control point of G must be in use, since the back ends leave out those that are not.
    pub fn new(model: &'a Model, positions: &'a [Vec2]) -> Self {
        let mut charges: Vec<f64> = model.masses.iter().map(|mass| f64::from(*mass)).collect();
        let mut linked_mass = charges.iter().sum();
        if matches!(model.law, Law::ForceAtlas2 | Law::LinLog) && model.similarity.is_none() {
            let mut degrees = vec![0.0; charges.len()];
            for end in model.springs.iter().flat_map(|spring| [spring.source, spring.target]) {
                degrees[end as usize] += 1.0;
                linked_mass += charges[end as usize];
            }
            let mean = 2.0 * model.springs.len() as f64 / charges.len() as f64;
            for (charge, degree) in charges.iter_mut().zip(degrees) {
                *charge *= 1.0 + if degree > 0.0 { degree } else { mean };
            }
        }
        if model.law == Law::Neighbourhood && model.similarity.is_none() {
            let strengths = strengths(model);
            charges.iter_mut().zip(strengths).filter(|(_, sum)| *sum == 0.0).for_each(|(charge, _)| *charge *= 0.3);
        }
        let heights = model.repulsion.heights.iter().map(|height| f64::from(*height));
        let extremes = heights.fold((f64::MAX, f64::MIN), |(low, high), height| (low.min(height), high.max(height)));
        Self { model, positions, charges, linked_mass, extremes }
    }

    /// The force on `row` from all other nodes.
    pub fn pairs(&self, row: usize) -> DVec2 {
        let from = |other: usize| {
            let offset = self.positions[row].as_dvec2() - self.positions[other].as_dvec2();
            let distance = (offset.length_squared() + SOFTENING).sqrt();
            let push = match &self.model.similarity {
                Some(similarity) => similarity_push(similarity, row, other, distance),
                None => self.push(row, other, distance),
            };
            offset / distance * push * self.charges[row] * self.charges[other]
        };
        (0..self.positions.len()).map(from).sum()
    }

    fn push(&self, row: usize, other: usize, distance: f64) -> f64 {
        let (model, nodes) = (self.model, self.positions.len() as f64);
        let edges = model.springs.len().max(1) as f64;
        let (coefficient, power) = match model.law {
            Law::SpringElectrical | Law::FruchtermanReingold => (1.0, 1),
            Law::Eades => (1.0, 2),
            Law::ForceAtlas2 => (0.25, 1),
            Law::LinLog => (4.0 * edges / self.linked_mass.powi(2), 1),
            Law::Stress => (0.002, 1),
            Law::Neighbourhood => (1.8 / nodes.powf(0.75), 1),
        };
        let crowding =
            if model.law == Law::Neighbourhood { 0.5 / (distance * (distance * distance + 3.0)) } else { 0.0 };
        let falloff = |core: f64| coefficient * distance / (distance * distance + core).sqrt().powi(power + 1);
        let factor = f64::from(model.repulsion.at(model.values[row], model.values[other]));
        let (lowest, highest) = self.extremes;
        if lowest >= 0.0 {
            return crowding + factor * falloff(0.0);
        }
        let (height, radius) = (highest.max(-lowest), nodes.powf(0.25).max(2.0) / 4.0);
        crowding + height * falloff(0.0) + (factor - height) * falloff(radius * radius * -lowest / height)
    }

    /// The force on each row from its edges. The stress law has more springs than these.
    #[cfg(test)]
    pub fn springs(&self) -> Vec<DVec2> {
        let (model, mut forces) = (self.model, vec![DVec2::ZERO; self.positions.len()]);
        let (strengths, ends) = (strengths(model), 2.0 * model.springs.len() as f64);
        let degree = ends / strengths.iter().filter(|sum| **sum > 0.0).count() as f64;
        let mean = strengths.iter().sum::<f64>() / ends;
        for spring in model.springs.iter() {
            let (source, target) = (spring.source as usize, spring.target as usize);
            for (own, other, lean) in [(source, target, model.lean), (target, source, -model.lean)] {
                let offset = self.positions[other].as_dvec2() - self.positions[own].as_dvec2();
                let (a, b, distance) = (model.values[own], model.values[other], offset.length().max(1e-12));
                let stiffness = f64::from(spring.stiffness * model.stiffness.at(a, b) * (1.0 + lean));
                let length = f64::from(spring.length * model.length.at(a, b));
                let pull = match model.law {
                    Law::SpringElectrical | Law::FruchtermanReingold => distance.powi(2) / length.powi(3),
                    Law::ForceAtlas2 => distance / length.powi(2),
                    Law::LinLog => 1.0 / length,
                    Law::Eades | Law::Stress => distance - length,
                    Law::Neighbourhood => {
                        let share = mean / strengths[own] + mean / strengths[other] + 6.0 / (degree * degree);
                        let fading = distance / (distance * distance + 3.0).powf(0.75);
                        share / (1.0 + 3.0 / degree) * fading / length.powi(2)
                    }
                };
                forces[own] += offset / distance * stiffness * pull;
            }
        }
        forces
    }

    /// The [`error`] of `forces` from all other nodes, on at most `most` evenly spaced rows.
    pub fn pair_error(&self, forces: &[Vec2], most: usize) -> f64 {
        // The stride is odd, so that it does not keep to one of an even number of planted groups.
        let rows = (0..forces.len()).step_by(forces.len().div_ceil(most.max(1)) | 1);
        error(rows.map(|row| (forces[row], self.pairs(row))))
    }
}

/// For each row, the stiffness of its springs.
fn strengths(model: &Model) -> Vec<f64> {
    let mut strengths = vec![0.0; model.masses.len()];
    for spring in model.springs.iter() {
        [spring.source, spring.target].iter().for_each(|end| strengths[*end as usize] += f64::from(spring.stiffness));
    }
    strengths
}

/// The root mean square of the errors, over that of the true forces.
pub(crate) fn error(found_and_true: impl Iterator<Item = (Vec2, DVec2)>) -> f64 {
    let squares =
        |(found, truth): (Vec2, DVec2)| DVec2::new(found.as_dvec2().distance_squared(truth), truth.dot(truth));
    let sums: DVec2 = found_and_true.map(squares).sum();
    (sums.x / sums.y.max(f64::MIN_POSITIVE)).sqrt()
}

/// How far the distances between rows differ in two layouts, as a share of those distances (root mean squares).
pub(crate) fn distortion(first: &[Vec2], second: &[Vec2]) -> f32 {
    let mut random = fastrand::Rng::with_seed(1);
    let squares = |_| {
        let (a, b) = (random.usize(..first.len()), random.usize(..first.len()));
        Vec2::new(first[a].distance(first[b]) - second[a].distance(second[b]), first[a].distance(first[b])).powf(2.0)
    };
    let sums: Vec2 = (0..20_000).map(squares).sum();
    (sums.x / sums.y).sqrt()
}

fn similarity_push(similarity: &Similarity, row: usize, other: usize, distance: f64) -> f64 {
    let vector = |row: usize, centre: f64| {
        let own = &similarity.vectors[row * similarity.dimensions..][..similarity.dimensions];
        own.iter().map(move |value| f64::from(*value) - centre)
    };
    let cosine = |centre: f64| {
        let dot = |a: usize, b: usize| vector(a, centre).zip(vector(b, centre)).map(|(a, b)| a * b).sum::<f64>();
        match (dot(row, row), dot(other, other)) {
            (0.0, 0.0) => Some(1.0),
            (0.0, _) | (_, 0.0) => None,
            (own, others) => Some(dot(row, other) / (own * others).sqrt()),
        }
    };
    let likeness = match similarity.measure {
        Measure::Distance => {
            let square: f64 = vector(row, 0.0).zip(vector(other, 0.0)).map(|(a, b)| (a - b).powi(2)).sum();
            1.0 - 2.0 * (square / similarity.dimensions as f64).sqrt()
        }
        Measure::Cosine => cosine(0.0).map_or(-1.0, |cosine| 2.0 * cosine - 1.0),
        Measure::CentredCosine => cosine(0.5).unwrap_or(-1.0),
    };
    let threshold = f64::from(similarity.threshold);
    let spacing = 0.4 * threshold * (threshold * threshold / distance - distance).max(0.0);
    match likeness {
        like if like > 0.0 && distance > threshold => -like * distance * distance,
        like if like <= 0.0 && distance < 2.0 + 3.0 * threshold => spacing - like / (distance * distance),
        _ => spacing,
    }
}
