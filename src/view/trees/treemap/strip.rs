//! The strip tiling (Bederson, Shneiderman and Wattenberg, 2002): cells in reading order.

use std::ops::Range;

use super::piece::{Direction, Piece, Tiles, aspect};

/// Fills level strips. A strip takes items for as long as its cells get squarer on average, and takes the last
/// strip too if that would be a sliver.
pub(super) fn tile(tiles: &mut Tiles, mut rest: Piece) {
    while !rest.items.is_empty() {
        let (height, width) = rest.extents(Direction::Downward);
        let (Range { start, end: last }, all) = (rest.items.clone(), tiles.size(rest.items.clone()));
        let summed_aspects = |items: Range<usize>| -> f64 {
            let strip = tiles.size(items.clone());
            let sizes = items.map(|item| tiles.size(item..item + 1)).filter(|&size| size > 0.0);
            sizes.map(|size| aspect(height * strip / all, width * size / strip)).sum()
        };
        let mean_aspect = |items: Range<usize>| summed_aspects(items.clone()) / items.len() as f64;
        let strip_end = |start: usize| {
            let mut end = start + 1;
            // Long strips grow by several items at once, which keeps the cost near linear.
            let longer = |end: usize| (end + 1 + (end - start) / 16).min(last);
            while end < last
                && (tiles.size(start..end) <= 0.0 || mean_aspect(start..longer(end)) <= mean_aspect(start..end))
            {
                end = longer(end);
            }
            end
        };
        let mut end = strip_end(start);
        if end < last
            && strip_end(end) == last
            && summed_aspects(start..last) < summed_aspects(start..end) + summed_aspects(end..last)
        {
            end = last;
        }
        let [strip, after] = tiles.cut(&rest, end, Direction::Downward);
        tiles.line_up(&strip, Direction::Rightward);
        rest = after;
    }
}
