//! Where a story is and where it is going. It knows nothing of the window, so it is tested by itself.

use crate::scene::SettledStory;

/// How much faster steps pass when the speaker has asked for a further one.
const CATCH_UP_SPEED: f64 = 3.0;

/// A place in a story.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Playhead {
    pub step: usize,
    /// The share of that step's transition that has passed.
    pub share: f32,
    /// The step to come to rest at; none while scrubbing.
    pub goal: Option<usize>,
    /// The seconds since it came to rest.
    pub rested: f64,
}

impl Default for Playhead {
    fn default() -> Self {
        Self::at(0)
    }
}

impl Playhead {
    /// At rest at a step.
    pub fn at(step: usize) -> Self {
        Self { step, share: 1.0, goal: Some(step), rested: 0.0 }
    }

    /// Held at a time in seconds.
    pub fn scrubbed(time: f64, story: &SettledStory) -> Self {
        let (step, share) = story.step_at(time);
        Self { step, share, goal: None, rested: (time - story.span(step)[1]).max(0.0) }
    }

    /// The time in seconds that it stands for.
    pub fn time(&self, story: &SettledStory) -> f64 {
        let [start, end] = story.span(self.step);
        start + (end - start) * f64::from(self.share) + self.rested.min(story.steps()[self.step].hold)
    }

    pub fn is_at_rest(&self) -> bool {
        self.goal == Some(self.step) && self.share >= 1.0
    }

    /// The step that it is at or going to.
    pub fn destination(&self) -> usize {
        self.goal.unwrap_or(self.step)
    }

    pub fn forward(&mut self, story: &SettledStory) {
        let is_short_of_it = self.goal.is_none() && self.share < 1.0;
        self.goal = Some((self.destination() + usize::from(!is_short_of_it)).min(story.steps().len() - 1));
    }

    pub fn back(&mut self) {
        self.goal = Some(self.destination().saturating_sub(1));
    }

    /// Moves toward the goal, forward or in reverse, passing over the holds on the way.
    pub fn advance(&mut self, seconds: f64, story: &SettledStory) {
        let Some(goal) = self.goal else { return };
        if self.is_at_rest() {
            return self.rested += seconds;
        } else if self.step < goal && self.share >= 1.0 {
            (self.step, self.share) = (self.step + 1, 0.0);
        }
        let ([start, end], is_forward) = (story.span(self.step), self.step <= goal);
        let pace = if self.step.abs_diff(goal) > usize::from(!is_forward) { CATCH_UP_SPEED } else { 1.0 };
        let progress = if end > start { (seconds * pace / (end - start)) as f32 } else { 1.0 };
        (self.share, self.rested) = ((self.share + if is_forward { progress } else { -progress }).clamp(0.0, 1.0), 0.0);
        if !is_forward && self.share == 0.0 {
            (self.step, self.share) = (self.step - 1, 1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn going_back_retraces_going_forward_and_holds_are_passed_over() {
        let story = crate::scene::story_for_tests("[(hold: 50), (seconds: 2, hold: 50), (seconds: 3)]");
        let mut playhead = Playhead::default();
        let run = |playhead: &mut Playhead| {
            let mut times = Vec::new();
            while !playhead.is_at_rest() {
                playhead.advance(0.5, &story);
                times.push(playhead.time(&story));
            }
            times
        };
        playhead.forward(&story);
        assert_eq!(run(&mut playhead), [50.5, 51.0, 51.5, 52.0]);
        playhead.back();
        assert_eq!(run(&mut playhead), [51.5, 51.0, 50.5, 0.0]);
        (0..9).for_each(|_| playhead.forward(&story));
        assert!(run(&mut playhead).len() < 10 && playhead == Playhead::at(2));
    }
}
