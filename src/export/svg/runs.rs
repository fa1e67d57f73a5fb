//! Cuts a shaped line into runs that any program sets as the canvas did, with no fallback font and no reordering.

use std::ops::Range;

use glam::Vec2;

use crate::view::text::typeset::{Glyph, Line};

/// Signs that swap with their partner in text that runs right to left.
const MIRRORED: [[char; 2]; 6] = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»'], ['‹', '›']];

/// Letters of one font and one direction.
pub(super) struct Run {
    pub text: String,
    /// Where it begins, in multiples of the font size.
    pub left: f32,
    /// At least one, each with its place in the line.
    pub glyphs: Vec<(Glyph, Vec2)>,
}

/// The runs of `line`, which is `content` shaped, in the order of reading. Those of only spaces are left out.
pub(super) fn runs(content: &str, line: &Line) -> Vec<Run> {
    let mut order: Vec<usize> = (0..line.glyphs.len()).collect();
    order.sort_by_key(|&at| line.clusters[at].bytes.start);
    let text = |bytes: Range<usize>| content.get(bytes).unwrap_or_default();
    // Set from the left, a sign would land on the wrong side of a word that is read from the right.
    let stands_alone = |at: usize| {
        line.clusters[at].is_right_to_left && !text(line.clusters[at].bytes.clone()).starts_with(char::is_alphabetic)
    };
    let continues = |&before: &usize, &next: &usize| {
        let [own, other] = [before, next].map(|at| &line.clusters[at]);
        let is_alike =
            line.glyphs[before].0.font == line.glyphs[next].0.font && own.is_right_to_left == other.is_right_to_left;
        own.bytes == other.bytes || is_alike && !stands_alone(before) && !stands_alone(next)
    };
    let run = |members: &[usize]| {
        let clusters = || members.iter().map(|&at| &line.clusters[at]);
        let text = text(clusters().next()?.bytes.start..clusters().map(|cluster| cluster.bytes.end).max()?);
        (!text.trim().is_empty()).then(|| Run {
            text: if stands_alone(members[0]) { text.chars().map(mirrored).collect() } else { text.to_owned() },
            left: clusters().map(|cluster| cluster.left).fold(f32::INFINITY, f32::min),
            glyphs: members.iter().map(|&at| line.glyphs[at]).collect(),
        })
    };
    order.chunk_by(continues).filter_map(run).collect()
}

fn mirrored(sign: char) -> char {
    let partner = |pair: &[char; 2]| Some(pair[1 - pair.iter().position(|known| *known == sign)?]);
    MIRRORED.iter().find_map(partner).unwrap_or(sign)
}
