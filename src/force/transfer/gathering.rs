//! Makes two categories that a table puts together attract each other.
//!
//! Less repulsion alone would not bring them together, since their edges to all the others hold them where they are.

use super::Range;
use super::surface::Surface;

/// The pull of its partners on a category, as a share of the push that it gets from all the others.
const PULL: f32 = 0.6;
/// The share of that pull that the categories make up for by repelling their own, or they would fall into one point.
const SPREAD: f32 = 0.5;

/// G as intensities and their range, where an `affinity` between categories drove it over `range`.
/// `coordinates` are the nodes' places in the grid. None if no two categories belong together.
pub(super) fn gathered(
    affinity: &Surface,
    coordinates: &[f32],
    range: Range,
    strength: f32,
) -> Option<(Surface, Range)> {
    let count = affinity.0.len().isqrt();
    let mut sizes = vec![0.0f32; count];
    let known = coordinates.iter().filter(|coordinate| !coordinate.is_nan());
    known.for_each(|coordinate| sizes[(coordinate * (count - 1) as f32).round() as usize] += 1.0);
    // Halfway is indifference.
    let liking = |a: usize, b: usize| match a != b && sizes[a] * sizes[b] > 0.0 {
        true => (2.0 * affinity.0[a * count + b] - 1.0).max(0.0),
        false => 0.0,
    };
    let partners: Vec<f32> = (0..count).map(|a| (0..count).map(|b| liking(a, b).ceil() * sizes[b]).sum()).collect();
    let strangers = |a: usize| coordinates.len() as f32 - sizes[a] - partners[a];
    let mut factors: Vec<f32> = affinity.0.iter().map(|height| range.at(1.0 - height)).collect();
    let mut has_gathered = false;
    for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))).filter(|(a, b)| liking(*a, *b) > 0.0) {
        let pull = PULL * strength * liking(a, b) * strangers(a).min(strangers(b)) / partners[a].max(partners[b]);
        factors[a * count + b] -= pull;
        factors[a * count + a] += SPREAD * pull * (sizes[b] / sizes[a]).min(1.0);
        has_gathered |= pull > 0.0;
    }
    let low = factors.iter().fold(range.low, |low, factor| low.min(*factor)).max(-Range::MOST);
    let high = factors.iter().fold(range.high, |high, factor| high.max(*factor)).min(Range::MOST);
    let range = Range { low: (low * 100.0).floor() / 100.0, high: (high * 100.0).ceil() / 100.0 };
    let intensities = Surface(factors).map(|factor| range.intensity_of(factor).clamp(0.0, 1.0));
    has_gathered.then_some((intensities, range))
}
