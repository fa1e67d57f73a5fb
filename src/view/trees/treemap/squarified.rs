//! The squarified tiling (Bruls, Huizing and van Wijk, 2000).

use super::piece::{Piece, Tiles, aspect};

/// Fills rows along the shorter side. A row takes items for as long as its worst cell gets no worse.
pub(super) fn tile(tiles: &mut Tiles, mut rest: Piece) {
    while !rest.items.is_empty() {
        let direction = rest.lengthwise();
        let (length, breadth) = rest.extents(direction);
        let (start, all) = (rest.items.start, tiles.size(rest.items.clone()));
        let (mut least, mut most, mut best) = (f64::INFINITY, 0.0_f64, f64::INFINITY);
        let spoils = |&item: &usize| {
            let (size, row) = (tiles.size(item..item + 1), tiles.size(start..item + 1));
            if size <= 0.0 {
                return false;
            }
            (least, most) = (least.min(size), most.max(size));
            let of = |size: f64| aspect(length * row / all, breadth * size / row);
            let worst = of(least).max(of(most));
            worst > std::mem::replace(&mut best, worst)
        };
        let end = rest.items.clone().find(spoils).unwrap_or(rest.items.end);
        let [row, after] = tiles.cut(&rest, end, direction);
        tiles.line_up(&row, direction.turned());
        rest = after;
    }
}
