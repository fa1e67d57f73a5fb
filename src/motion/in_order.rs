//! Marks that pair up as they lie, as after a change of colour, size or filter. They need no sorting and no copies.

use crate::view::{Mark, Shape};

/// Walks two lists together. A mark of the longer whose row is not the next in the shorter stands alone.
pub(super) fn in_order(marks: [&[Mark]; 2]) -> impl Iterator<Item = [Option<&Mark>; 2]> {
    let longer = usize::from(marks[1].len() > marks[0].len());
    let mut shorter = marks[1 - longer].iter().peekable();
    marks[longer].iter().map(move |mark| {
        let partner = shorter.next_if(|other| other.row == mark.row);
        if longer == 0 { [Some(mark), partner] } else { [partner, Some(mark)] }
    })
}

/// Whether [`in_order`] gives the pairs that pairing each of so many `rows` would.
pub(super) fn are_in_order(marks: [&[Mark]; 2], rows: usize, may_turn: bool) -> bool {
    const PAIRED: u8 = 1;
    const ALONE: u8 = 2;
    let (mut seen, mut paired) = (vec![0u8; rows], 0);
    let fits = |pair: [Option<&Mark>; 2]| {
        let Some(row) = pair[0].or(pair[1]).map(Mark::row) else { return true };
        let both = pair[0].zip(pair[1]);
        paired += usize::from(both.is_some());
        seen[row] |= if both.is_some() { PAIRED } else { ALONE };
        seen[row] != PAIRED | ALONE && both.is_none_or(|(from, to)| blend_as_they_are(&from.shape, &to.shape, may_turn))
    };
    in_order(marks).all(fits) && paired == marks[0].len().min(marks[1].len())
}

fn blend_as_they_are(from: &Shape, to: &Shape, may_turn: bool) -> bool {
    match (from, to) {
        (Shape::Bar { from: start, to: end, .. }, Shape::Bar { from, to, .. }) => {
            !may_turn || (*end - *start).dot(*to - *from) >= 0.0
        }
        (Shape::Path { points: old, .. }, Shape::Path { points: new, .. }) => old.len() == new.len(),
        (Shape::Polygon(old), Shape::Polygon(new)) => old == new,
        (Shape::Link(_), Shape::Link(_)) => true,
        _ => false,
    }
}
