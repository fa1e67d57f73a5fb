//! The way that a force layout takes, kept so that any instant of it can be shown, in any order.

use std::sync::Arc;

use glam::Vec2;

use crate::motion::{PaneTween, Placement};
use crate::scene::layout::LayoutState;
use crate::scene::{SettledScene, Solvers};
use crate::view::{Rect, ScaleShift};
use crate::{Progress, Result};

/// The most snapshots kept. When there are more, every other one goes.
const SNAPSHOTS: usize = 96;
/// How often each snapshot is averaged with its neighbours. A hot layout jitters, which would flicker on film.
const SMOOTHING_ROUNDS: usize = 3;

pub(super) struct Trajectory {
    /// At least two.
    snapshots: Vec<Vec<Vec2>>,
    /// For each snapshot, the share of all movement that lies before it.
    travelled: Vec<f32>,
}

impl Trajectory {
    /// Runs the forces that a pane has in `to`, from where it was in `from` or else afresh. None if nothing runs.
    pub fn record(
        from: Option<&SettledScene>,
        to: &SettledScene,
        pane: usize,
        solvers: Solvers,
        progress: &Progress,
    ) -> Result<Option<Self>> {
        // The step may place the layout that the forces led to. The way there is still theirs.
        let mut scene = to.loaded.scene.unplaced();
        scene.panes[pane].resume_layout.reopen();
        let layout = SettledScene::continued(&to.loaded.with_scene(scene), from, pane, &[])?;
        let Some(layout) = layout.filter(|layout| layout.state == LayoutState::Running) else { return Ok(None) };
        let (model, start) = (layout.inputs.forces.model.clone(), layout.start());
        let mut snapshots: Vec<Vec<Vec2>> = start.positions.iter().cloned().collect();
        let (mut solver, mut stride) = (solvers(model, start)?, 1);
        while solver.settled() < 1.0 {
            (0..stride).try_for_each(|_| solver.step().and(progress.advance(0)))?;
            if snapshots.len() == SNAPSHOTS {
                (snapshots, stride) = (snapshots.into_iter().step_by(2).collect(), 2 * stride);
            }
            snapshots.push(solver.positions()?.to_vec());
        }
        Ok((snapshots.len() >= 2).then(|| Self::through(snapshots)))
    }

    fn through(mut snapshots: Vec<Vec<Vec2>>) -> Self {
        for snapshot in &mut snapshots {
            let fit = ScaleShift::fitting(snapshot, Rect::around(Vec2::ZERO, Vec2::splat(100.0)));
            snapshot.iter_mut().for_each(|position| *position = fit.apply(*position));
        }
        for _ in 0..SMOOTHING_ROUNDS {
            let rough = snapshots.clone();
            for (snapshot, around) in snapshots[1..].iter_mut().zip(rough.windows(3)) {
                for (node, position) in snapshot.iter_mut().enumerate() {
                    *position = position.midpoint(around[0][node].midpoint(around[2][node]));
                }
            }
        }
        let mut travelled = vec![0.0];
        for pair in snapshots.windows(2) {
            let distances = pair[0].iter().zip(&pair[1]).map(|(from, to)| from.distance(*to));
            let moved: f32 = distances.filter(|distance| distance.is_finite()).sum();
            travelled.push(travelled[travelled.len() - 1] + moved.max(1e-3));
        }
        let total = travelled[travelled.len() - 1];
        Self { snapshots, travelled: travelled.into_iter().map(|distance| distance / total).collect() }
    }

    /// The positions after a share of all movement, fitted to `area`.
    fn at(&self, share: f32, area: Rect) -> Vec<Vec2> {
        let next = self.travelled.partition_point(|&travelled| travelled <= share).clamp(1, self.snapshots.len() - 1);
        let (from, to) = (self.travelled[next - 1], self.travelled[next]);
        let between = (share - from) / (to - from).max(f32::MIN_POSITIVE);
        let pairs = self.snapshots[next - 1].iter().zip(&self.snapshots[next]);
        let positions: Vec<Vec2> = pairs.map(|(from, to)| from.lerp(*to, between)).collect();
        let fit = ScaleShift::fitting(&positions, area);
        positions.into_iter().map(|position| fit.apply(position)).collect()
    }

    /// Puts a pane's nodes where the layout has them after a share of its movement.
    ///
    /// The pictures at the ends may differ from the layout's, so what differs is blended in, unless it `opens` a story.
    pub fn place(&self, pane: &mut PaneTween, share: f32, opens: bool) {
        let morph = pane.transition.morph_at(pane.time);
        let Some(area) = morph.ends[1].motion.fitted_to else { return };
        let [first, now, last] = [0.0, share, 1.0].map(|share| self.at(share, area));
        let anchors = morph.anchors.iter().enumerate().map(|(node, &[from, to])| {
            let on_the_way = now.get(node).map(|&now| {
                let from = if opens { first[node] } else { from };
                now + (from - first[node]).lerp(to - last[node], share)
            });
            on_the_way.filter(|anchor| anchor.is_finite()).unwrap_or(from.lerp(to, share))
        });
        pane.placement = Some(Placement::Direct(Arc::new(anchors.collect())));
    }
}
