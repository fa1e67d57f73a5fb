//! A film: anything with a length and a picture at every instant. All recording goes through it.

use super::Picture;
use crate::Result;

/// Pictures over time, all on one canvas.
pub(crate) trait Film {
    /// The length in seconds.
    fn seconds(&self) -> f64;

    /// The picture at a time from 0 to [`seconds`](Self::seconds), both included.
    ///
    /// Times usually rise, so a film may keep what the last one needed. The picture must not depend on their order.
    fn picture(&mut self, time: f64) -> Result<Picture>;

    /// Whether the picture stays the same from one time to a later one, so that it need be drawn only once.
    fn is_still(&self, _from: f64, _to: f64) -> bool {
        false
    }

    /// What is said when, for a subtitle file.
    fn cues(&self) -> Vec<Cue> {
        Vec::new()
    }
}

/// Words that belong to a stretch of a film.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cue {
    /// When they appear and when they go, in seconds.
    pub span: [f64; 2],
    /// One or more lines.
    pub text: String,
}

/// A film made of a function from the share of its time, 0 to 1, to the picture.
pub(crate) struct Clip<F> {
    seconds: f64,
    picture: F,
}

impl<F: FnMut(f64) -> Result<Picture>> Clip<F> {
    /// A film of this many seconds.
    pub fn new(seconds: f64, picture: F) -> Self {
        Self { seconds, picture }
    }
}

impl<F: FnMut(f64) -> Result<Picture>> Film for Clip<F> {
    fn seconds(&self) -> f64 {
        self.seconds
    }

    fn picture(&mut self, time: f64) -> Result<Picture> {
        (self.picture)(if self.seconds > 0.0 { time / self.seconds } else { 1.0 })
    }
}

/// Another film played backward, or forward and then backward so that it loops without a jump.
pub(crate) struct Rewound<'a> {
    pub film: Box<dyn Film + 'a>,
    pub forward_first: bool,
}

impl Film for Rewound<'_> {
    fn seconds(&self) -> f64 {
        self.film.seconds() * if self.forward_first { 2.0 } else { 1.0 }
    }

    fn picture(&mut self, time: f64) -> Result<Picture> {
        let backward = self.seconds() - time;
        self.film.picture(if self.forward_first { backward.min(time) } else { backward })
    }
}
