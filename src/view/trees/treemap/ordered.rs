//! The ordered tiling with the pivot that halves the size (Shneiderman and Wattenberg, 2001): neighbours in the order stay close.

use super::piece::{Piece, Tiles, aspect};

/// The items before the pivot take one end. The pivot comes next, above as many of the later items as make it
/// squarest, and the others take the far end.
pub(super) fn tile(tiles: &mut Tiles, whole: Piece) {
    let mut pending = vec![whole];
    while let Some(piece) = pending.pop() {
        let direction = piece.lengthwise();
        if piece.items.len() <= 2 {
            tiles.line_up(&piece, direction);
            continue;
        }
        let ((length, breadth), all) = (piece.extents(direction), tiles.size(piece.items.clone()));
        let (start, count) = (piece.items.start, piece.items.len());
        let halving = piece.items.clone().find(|&item| tiles.size(start..item + 1) >= all / 2.0).unwrap_or(start);
        // However uneven the sizes, each round must leave a share of the items behind.
        let pivot = halving.clamp(start + count / 16, start + count - 1 - count / 16);
        let shape = |end: usize| {
            let column = tiles.size(pivot..end);
            aspect(length * column / all, breadth * tiles.size(pivot..pivot + 1) / column)
        };
        // One item left over for the far end would be a sliver.
        let ends = (pivot + 1..=piece.items.end).filter(|&end| end + 1 != piece.items.end);
        let end = ends.min_by(|&a, &b| shape(a).total_cmp(&shape(b))).unwrap_or(piece.items.end);
        let [before, rest] = tiles.cut(&piece, pivot, direction);
        let [column, after] = tiles.cut(&rest, end, direction);
        pending.extend(tiles.cut(&column, pivot + 1, direction.turned()));
        pending.extend([before, after]);
    }
}
