//! Labels in a transition. Where two would cross, the lesser fades out before they meet and in after they part.

use glam::Vec2;

use super::Easing;
use super::text::blend_text;
use crate::view::text::labels::Shown;
use crate::view::text::wrap::Part;
use crate::view::{Rect, Text};

/// The time is searched for crossings in this many steps.
const STEPS: usize = 32;
/// The share of the time in which a label gives way, or returns.
const FADE: f32 = 0.15;
/// Boxes are larger than their letters, so they may touch by this many points.
const TOUCH: f32 = 1.0;

/// Every label of a transition with its two ends.
#[derive(Debug)]
pub(super) struct Labels(Vec<MovingLabel>);

#[derive(Debug)]
struct MovingLabel {
    ends: [Option<Shown>; 2],
    /// From when to when it is hidden. One stretch covers all its crossings, so it never blinks.
    absence: Option<[f32; 2]>,
}

/// An instant of a transition: the share of its time, that of its movement, and where it shows a label.
pub(super) struct Instant<'a> {
    pub time: f32,
    pub share: f32,
    pub on_screen: Box<dyn Fn(&Shown) -> Text + 'a>,
}

impl Labels {
    /// Pairs the labels of both ends. An amount changes its figures at once, and any label its weight halfway.
    pub fn paired(from: &[Shown], to: &[Shown]) -> Self {
        let same = |a: &Shown, b: &Shown| {
            (a.node, a.edge, a.part) == (b.node, b.edge, b.part)
                && (a.part == Part::Amount || a.text.content == b.text.content)
                && (a.text.angle - b.text.angle).abs() < 1.0
        };
        let leaving = from.iter().filter(|old| !to.iter().any(|new| same(old, new))).map(|old| [Some(old), None]);
        let arriving = to.iter().map(|new| [from.iter().find(|old| same(old, new)), Some(new)]);
        Self(
            leaving
                .chain(arriving)
                .map(|ends| MovingLabel { ends: ends.map(|end| end.cloned()), absence: None })
                .collect(),
        )
    }

    /// Hides each label for as long as it would cross a more important one. `at` gives the instant for each time.
    pub fn giving_way<'a>(mut self, at: impl Fn(f32) -> Instant<'a>) -> Self {
        let instants: Vec<Instant> = (0..=STEPS).map(|step| at(step as f32 / STEPS as f32)).collect();
        // For each step, the boxes of the labels so far that show in it.
        let mut taken: Vec<Vec<MovingBox>> = (0..STEPS).map(|_| Vec::new()).collect();
        let mut by_importance: Vec<&mut MovingLabel> = self.0.iter_mut().collect();
        by_importance.sort_by_key(|moving| moving.ends.contains(&None));
        for moving in by_importance {
            let boxes = moving.boxes(&instants);
            let crosses = |step: &usize| {
                boxes[*step].as_ref().is_some_and(|own| taken[*step].iter().any(|other| own.meets(other)))
            };
            let crossings = (0..STEPS).find(crosses).zip((0..STEPS).rfind(crosses));
            let [is_old, is_new] = moving.ends.each_ref().map(Option::is_some);
            // A label that leaves does not return, and one that arrives was not there before.
            let hidden =
                crossings.map(|(first, last)| if is_old { first } else { 0 }..if is_new { last + 1 } else { STEPS });
            moving.absence =
                hidden.clone().map(|steps| [steps.start, steps.end].map(|step| step as f32 / STEPS as f32));
            for (step, step_box) in boxes.into_iter().enumerate() {
                taken[step].extend(step_box.filter(|_| hidden.as_ref().is_none_or(|hidden| !hidden.contains(&step))));
            }
        }
        self
    }

    /// The labels on show at a share of the time and of the movement.
    pub fn at(&self, time: f32, share: f32) -> Vec<Shown> {
        let shown = |moving: &MovingLabel| {
            let label = moving.blended(time, share)?;
            let text = label.text.faded(moving.presence(time));
            (text.color.alpha() > 0.0).then_some(Shown { text, ..label })
        };

        self.0.iter().filter_map(shown).collect()
    }
}

impl MovingLabel {
    /// The label without regard to others; none while it is faded out.
    fn blended(&self, time: f32, share: f32) -> Option<Shown> {
        let [old, new] = self.ends.each_ref().map(Option::as_ref);
        let text = blend_text(old.map(|old| &old.text), new.map(|new| &new.text), time, share)?;
        let (old, new) = (old.or(new)?, new.or(old)?);
        let text = Text { bold: if share < 0.5 { old.text.bold } else { new.text.bold }, ..text };
        let (offset, shift) = (old.offset.lerp(new.offset, share), old.shift.lerp(new.shift, share));
        Some(Shown { node: new.node, edge: new.edge, offset, shift, text, part: new.part })
    }

    /// The factor on its opacity. It is whole at an end that has it, however soon a crossing comes.
    fn presence(&self, time: f32) -> f32 {
        let Some([start, end]) = self.absence else { return 1.0 };
        let least = 0.5 / STEPS as f32;
        let (start, end) = (start.max(least), end.min(1.0 - least));
        let (before, after) = ((start - time) / FADE.min(start), (time - end) / FADE.min(1.0 - end));
        Easing::Smooth.at(before.max(after))
    }

    /// Its box in each step in which it shows.
    fn boxes(&self, instants: &[Instant]) -> Vec<Option<MovingBox>> {
        let place = |instant: &Instant| {
            let label = self.blended(instant.time, instant.share)?;
            Some((label.node, (instant.on_screen)(&label).corners()))
        };
        let places: Vec<_> = instants.iter().map(place).collect();
        let step_box = |ends: &[Option<(usize, [Vec2; 4])>]| {
            let ((node, first), (_, last)) = (ends[0].or(ends[1])?, ends[1].or(ends[0])?);
            Some(MovingBox { node, bounds: Rect::enclosing(first.into_iter().chain(last))?, boxes: [first, last] })
        };
        places.windows(2).map(step_box).collect()
    }
}

/// A label's box at the start and at the end of a step.
struct MovingBox {
    node: usize,
    bounds: Rect,
    boxes: [[Vec2; 4]; 2],
}

impl MovingBox {
    /// The lines of one node's label never hide each other.
    fn meets(&self, other: &Self) -> bool {
        self.node != other.node && self.bounds.overlaps(other.bounds) && !self.excludes(other) && !other.excludes(self)
    }

    /// Whether `other` stays beyond one side of this box throughout the step.
    fn excludes(&self, other: &Self) -> bool {
        let is_beyond = |side: usize, own: &[Vec2; 4], others: &[Vec2; 4]| {
            let inward = (own[(side + 1) % 4] - own[side]).normalize_or_zero();
            others.iter().all(|&corner| (corner - own[side]).dot(inward) <= TOUCH)
        };
        (0..4).any(|side| self.boxes.iter().zip(&other.boxes).all(|(own, others)| is_beyond(side, own, others)))
    }
}
