//! Chooses a frame's colours by splitting, again and again, the set of colours that one stands for worst.

use glam::DVec3;
use hashbrown::HashMap;

pub(super) type Rgb = [u8; 3];

/// A few colours that stand for many.
pub(super) struct Palette {
    pub colors: Vec<Rgb>,
    /// For each of the many, the index of the one that stands for it.
    pub indices: HashMap<Rgb, u8>,
}

/// Colours with their numbers of pixels.
struct Cluster {
    members: Vec<(Rgb, u32)>,
    mean: DVec3,
    /// For each channel, the sum of the squared distances from the mean.
    spread: DVec3,
}

impl Palette {
    /// At most `most` colours, which is more than the number of those that must stay `exact`.
    pub fn of(pixels: impl Iterator<Item = Rgb>, most: u8, exact: &[Rgb]) -> Self {
        let (kept, others): (Vec<_>, _) = census(pixels).into_iter().partition(|(color, _)| exact.contains(color));
        let mut clusters: Vec<_> =
            kept.into_iter().map(|member| vec![member]).chain([others]).map(Cluster::new).collect();
        while clusters.len() < usize::from(most) {
            let splittable = (0..clusters.len()).filter(|&index| clusters[index].members.len() > 1);
            let error = |index: usize| clusters[index].spread.element_sum();
            let Some(worst) = splittable.max_by(|&left, &right| error(left).total_cmp(&error(right))) else { break };
            let halves = clusters.swap_remove(worst).split();
            clusters.extend(halves);
        }
        let indices = clusters
            .iter()
            .zip(0..=u8::MAX)
            .flat_map(|(cluster, index)| cluster.members.iter().map(move |&(color, _)| (color, index)));
        Self { indices: indices.collect(), colors: clusters.iter().map(Cluster::color).collect() }
    }
}

/// Each colour with its number of pixels, in order of colour.
pub(super) fn census(pixels: impl Iterator<Item = Rgb>) -> Vec<(Rgb, u32)> {
    let mut counts: HashMap<Rgb, u32> = HashMap::new();
    pixels.for_each(|color| *counts.entry(color).or_default() += 1);
    let mut members: Vec<(Rgb, u32)> = counts.into_iter().collect();
    members.sort_unstable();
    members
}

impl Cluster {
    fn new(members: Vec<(Rgb, u32)>) -> Self {
        let weighted = || members.iter().map(|&(color, count)| (DVec3::from(color.map(f64::from)), f64::from(count)));
        let total = weighted().map(|(_, count)| count).sum::<f64>().max(1.0);
        let mean = weighted().map(|(color, count)| color * count).sum::<DVec3>() / total;
        let spread = weighted().map(|(color, count)| (color - mean) * (color - mean) * count).sum();
        Self { members, mean, spread }
    }

    fn split(self) -> [Self; 2] {
        let channel = self.spread.max_position();
        let halves = self.members.iter().partition(|(color, _)| f64::from(color[channel]) < self.mean[channel]);
        <[Vec<_>; 2]>::from(halves).map(Self::new)
    }

    fn color(&self) -> Rgb {
        let total: u64 = self.members.iter().map(|&(_, count)| u64::from(count)).sum();
        let commonest = self.members.iter().max_by_key(|(_, count)| count);
        let dominant = commonest.filter(|&&(_, count)| 5 * u64::from(count) >= total);
        dominant.map_or(self.mean.round().to_array().map(|channel| channel as u8), |&(color, _)| color)
    }
}
