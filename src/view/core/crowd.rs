//! Crowds: marks so many that they are summed, and the sum is mapped to a tone. `shaders/crowd.wgsl` has the same curve.

use glam::FloatExt;

use crate::view::{Mark, MarkKind, Shape};

/// The depth of an opaque mark, which would otherwise be infinite. `shaders/marks.wgsl` has it too.
const DEEPEST: f32 = 2.5;
/// Zooming in thins a crowd out by this power of the magnification: less than in proportion, since the camera
/// usually goes to a dense part.
const THINNING: f32 = 0.6;

/// How a mark joins the picture. Where the two ends of a morph differ, the later of these holds for both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// It is laid over the marks before it, unless it is on its way to or from a crowd.
    #[default]
    Plain,
    /// It is summed with its crowd.
    Crowd,
    /// It is summed with the many others that stand out from its crowd.
    Raised,
    /// It is never summed.
    Alone,
}

impl Tier {
    pub fn is_summed(self) -> bool {
        matches!(self, Self::Crowd | Self::Raised)
    }
}

impl Mark {
    pub(crate) fn can_be_summed(&self) -> bool {
        self.kind != MarkKind::Area && !matches!(self.shape, Shape::Polygon(_))
    }
}

/// What a mark of this opacity adds to the sum. With no compression, the tone of a sum is then that of the same marks
/// laid over each other.
pub(crate) fn depth(opacity: f32) -> f32 {
    (-(-opacity).ln_1p()).min(DEEPEST)
}

/// The marks that are summed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrowdLayer {
    Edges,
    Nodes,
    RaisedEdges,
    RaisedNodes,
}

impl CrowdLayer {
    pub const ALL: [Self; 4] = [Self::Edges, Self::Nodes, Self::RaisedEdges, Self::RaisedNodes];

    pub fn is_of_edges(self) -> bool {
        matches!(self, Self::Edges | Self::RaisedEdges)
    }

    pub fn tier(self) -> Tier {
        if matches!(self, Self::Edges | Self::Nodes) { Tier::Crowd } else { Tier::Raised }
    }
}

/// How dense a crowd is, and how dark it may get. It is measured once for each frame, so no picture depends on its own
/// pixels, and nothing flickers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tone {
    /// The summed depth where the crowd is typical, and where it is densest.
    pub depths: [f32; 2],
    /// What those are compressed to, at most.
    pub limits: [f32; 2],
    /// The opacity that no sum reaches.
    pub ceiling: f32,
    /// How far tiny discs are summed instead of being laid over the sum: 1 in a crowd of them, and 0 in any other.
    pub discs: f32,
}

impl Tone {
    /// The curve under a camera's magnification.
    pub fn curve(self, zoom: f32) -> ToneCurve {
        let depths = self.depths.map(|depth| depth / zoom.powf(THINNING));
        let knee = |at: usize| 4.0 * (depths[at] - self.limits[at]) / self.limits[at].powi(2);
        let knee = knee(0).max(knee(1)).max(0.0);
        ToneCurve { knee, roll_off: (depths[1] - 1.0).clamp(0.0, 1.0), ceiling: self.ceiling }
    }

    /// The factor on a mark's opacity that gives about the same picture where the marks cannot be summed.
    pub fn gain(self, zoom: f32) -> f32 {
        let middle = (self.depths[0] * self.depths[1]).sqrt().max(1e-3) / zoom.powf(THINNING);
        (depth(self.curve(zoom).opacity(middle)) / middle).min(1.0)
    }

    /// Under this tone, marks look as if they were not summed.
    fn plain(self) -> Self {
        Self { depths: [0.0; 2], discs: 0.0, ..self }
    }

    fn mix(self, other: Self, share: f32) -> Self {
        if self == other {
            return self;
        }
        Self {
            depths: [0, 1].map(|at| self.depths[at].ln_1p().lerp(other.depths[at].ln_1p(), share).exp_m1()),
            limits: [0, 1].map(|at| self.limits[at].lerp(other.limits[at], share)),
            ceiling: self.ceiling.lerp(other.ceiling, share),
            discs: self.discs.lerp(other.discs, share),
        }
    }
}

/// The map from a summed depth to an opacity. It always rises, at first as fast as the depth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ToneCurve {
    /// Beyond the reciprocal of this, depths grow as their square root.
    pub knee: f32,
    /// From 0, for an opacity that soon reaches 1, to 1, for one that nears the ceiling slowly.
    pub roll_off: f32,
    pub ceiling: f32,
}

impl ToneCurve {
    #[inline]
    pub fn opacity(self, depth: f32) -> f32 {
        let compressed = 2.0 * depth / (1.0 + (1.0 + self.knee * depth).sqrt());
        let slow = compressed * self.ceiling / (self.ceiling + compressed);
        if self.roll_off >= 1.0 { slow } else { (1.0 - (-compressed).exp()).lerp(slow, self.roll_off) }
    }
}

/// The crowds of a frame or of an instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crowds {
    /// By [`CrowdLayer`]; none where no mark is summed.
    pub tones: [Option<Tone>; 4],
    /// The share of its opacity that each layer keeps while something else stands out.
    pub kept: [f32; 4],
}

impl Default for Crowds {
    fn default() -> Self {
        Self { tones: [None; 4], kept: [1.0; 4] }
    }
}

impl Crowds {
    pub fn tone(&self, layer: CrowdLayer) -> Option<Tone> {
        self.tones[layer as usize]
    }

    pub fn kept(&self, layer: CrowdLayer) -> f32 {
        self.kept[layer as usize]
    }

    pub fn layers(self) -> impl Iterator<Item = CrowdLayer> {
        CrowdLayer::ALL.into_iter().filter(move |&layer| self.tone(layer).is_some())
    }

    /// Leaves the crowds of edges and of nodes these shares of their opacity.
    pub fn recede(&mut self, edges: f32, nodes: f32) {
        for (layer, share) in [(CrowdLayer::Edges, edges), (CrowdLayer::Nodes, nodes)] {
            self.kept[layer as usize] *= if self.tone(layer).is_some() { share } else { 1.0 };
        }
    }

    /// A `share` of the way between two `ends`. `has_marks` says whether an end has plain marks in a layer's place.
    pub fn between(ends: [&Self; 2], share: f32, has_marks: impl Fn(usize, CrowdLayer) -> bool) -> Self {
        let tone = |layer: CrowdLayer| {
            let [from, to] = [0, 1].map(|end| {
                let borrowed = |other: Tone| if has_marks(end, layer) { other.plain() } else { other };
                ends[end].tone(layer).or(ends[1 - end].tone(layer).map(borrowed))
            });
            Some(from?.mix(to?, share))
        };
        let kept = |layer: CrowdLayer| ends[0].kept(layer).lerp(ends[1].kept(layer), share);
        Self { tones: CrowdLayer::ALL.map(tone), kept: CrowdLayer::ALL.map(kept) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sparse_crowd_looks_like_marks_laid_over_each_other() {
        let curve = Tone { depths: [0.05, 0.5], limits: [0.15, 2.0], ceiling: 0.8, discs: 0.0 }.curve(1.0);
        for (opacity, count) in [(0.04, 1), (0.3, 4), (0.65, 2)] {
            let laid = 1.0 - (1.0f32 - opacity).powi(count);
            assert!((curve.opacity(depth(opacity) * count as f32) - laid).abs() < 1e-4);
        }
    }

    #[test]
    fn a_dense_crowd_keeps_its_limits_and_tells_depths_apart_far_beyond_them() {
        for typical in [0.5, 20.0, 3000.0] {
            let curve =
                Tone { depths: [typical, 10.0 * typical], limits: [0.15, 2.0], ceiling: 0.8, discs: 0.0 }.curve(1.0);
            assert!((curve.opacity(typical) - 0.15 * 0.8 / 0.95).abs() < 1e-3);
            let levels: Vec<f32> = (-3..12).map(|power| 255.0 * curve.opacity(typical * 2f32.powi(power))).collect();
            assert!(levels.windows(2).all(|pair| pair[1] - pair[0] > 3.0 && pair[1] < 0.8 * 255.0), "{levels:?}");
        }
    }
}
