//! Labels that lie in a cell: they break into lines between words, and are followed by the cell's amount.

use glam::Vec2;

use crate::view::Text;
use crate::view::style::short_number;

const MOST_LINES: usize = 4;
/// From one line to the next, as a share of the font size.
const LEADING: f32 = 1.15;
/// A line that is cut shorter than this, its ellipsis included, says nothing.
const FEWEST_LETTERS: usize = 4;

/// The room around a label's point, at no magnification.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell {
    /// The first line starts at the point, and more may follow in the `room` to the right and below.
    Box { room: Vec2, amount: Option<f64> },
    /// The lines are centred on the point.
    Disc { radius: f32 },
}

/// Which part of its label a text is. In a transition, only like parts become each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// One of so many lines.
    LineOf(usize),
    Amount,
}

impl Cell {
    /// The same cell as a lens shows it.
    pub fn scaled(self, factor: f32) -> Self {
        match self {
            Self::Box { room, amount } => Self::Box { room: room * factor, amount },
            Self::Disc { radius } => Self::Disc { radius: radius * factor },
        }
    }

    /// The lines of `text`, each at its offset from the label's point. None if it is best cut short in one line.
    pub fn lines(self, text: &Text) -> Option<Vec<(Text, Part)>> {
        let leading = text.size * LEADING;
        let stacked = |lines: Vec<Text>, first: f32| {
            let part = Part::LineOf(lines.len());
            let place = |(index, line)| (Text { at: Vec2::Y * (first + index as f32 * leading), ..line }, part);
            lines.into_iter().enumerate().map(place).collect()
        };
        match self {
            Self::Box { room, amount } => {
                let most = 1 + ((room.y - 0.6 * text.size) / leading) as usize;
                let mut lines: Vec<_> = stacked(broken(text, room.x, most.min(MOST_LINES), true)?, 0.0);
                let at = match (lines.len() < most, lines.last()?) {
                    (true, (last, _)) => last.at + Vec2::Y * leading,
                    (false, (last, _)) => last.at + Vec2::X * (last.extent().x + 0.5 * text.size),
                };
                let (size, color) = (text.size.min(text.size * 0.5 + 4.5), text.color.faded(0.72));
                let amount = amount.map(|amount| Text::new(short_number(amount), at, size, color).aligned(0.0, 0.5));
                lines.extend(
                    amount.filter(|amount| at.x + amount.extent().x <= room.x).map(|amount| (amount, Part::Amount)),
                );
                Some(lines)
            }
            Self::Disc { radius } => {
                // The corners of a block of text are empty, so they may touch the circle.
                let width =
                    |count: usize| 2.0 * (radius.powi(2) - (count as f32 * leading * 0.4).powi(2)).max(0.0).sqrt();
                let whole = (1..=MOST_LINES).find_map(|count| broken(text, width(count), count, false));
                let lines = whole.or_else(|| broken(text, width(2), 2, true))?;
                let first = (1.0 - lines.len() as f32) * leading / 2.0;
                Some(stacked(lines, first))
            }
        }
    }
}

/// `text` in at most `most` lines of this `width`. None if that takes cutting where it `may_cut` not, or too much.
fn broken(text: &Text, width: f32, most: usize, may_cut: bool) -> Option<Vec<Text>> {
    let line = |content: &str| Text { content: content.trim_end().to_owned(), ..text.clone() };
    let (mut rest, mut lines) = (&*text.content, Vec::new());
    while !rest.is_empty() {
        let fits = |end: &usize| line(&rest[..*end]).extent().x <= width;
        let end = match lines.len() + 1 >= most || fits(&rest.len()) {
            true => None,
            false => breaks(rest).take_while(fits).last().or(breaks(rest).next()),
        };
        let (first, later) = rest.split_at(end.unwrap_or(rest.len()));
        let fitted = line(first).fitted(width);
        if fitted.content != first.trim_end() && (!may_cut || fitted.content.chars().count() <= FEWEST_LETTERS) {
            return None;
        }
        lines.push(fitted);
        rest = later;
    }
    Some(lines)
}

/// Where a line may end: after a space or a separator, and between the words of a name in camel case.
fn breaks(text: &str) -> impl Iterator<Item = usize> + '_ {
    let is_separator = |letter: char| letter.is_whitespace() || "_-/".contains(letter);
    let pairs = text.chars().zip(text.char_indices().skip(1));
    pairs.filter_map(move |(before, (index, after))| {
        (is_separator(before) && !is_separator(after) || before.is_lowercase() && after.is_uppercase()).then_some(index)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Color;

    fn lines(cell: Cell, content: &str) -> Vec<Text> {
        let across = if matches!(cell, Cell::Disc { .. }) { 0.5 } else { 0.0 };
        let lines = cell.lines(&Text::new(content, Vec2::ZERO, 10.0, Color::CLEAR).aligned(across, 0.5));
        lines.into_iter().flatten().map(|(line, _)| line).collect()
    }

    #[test]
    fn a_label_breaks_between_words_and_is_followed_by_its_amount() {
        let words = |width, depth, content| {
            let lines = lines(Cell::Box { room: Vec2::new(width, depth), amount: Some(12.0) }, content);
            lines.iter().map(|line| &*line.content).collect::<Vec<_>>().join("|")
        };
        assert_eq!(words(200.0, 6.0, "RadialTreeLayout"), "RadialTreeLayout|12");
        assert_eq!(words(40.0, 60.0, "RadialTreeLayout"), "Radial|Tree|Layout|12");
        assert_eq!(words(40.0, 20.0, "größte Übung"), "größte|Übung");
        assert_eq!(words(12.0, 60.0, "RadialTreeLayout"), "");
    }

    #[test]
    fn lines_stay_in_their_cell() {
        for size in (8..90).step_by(3).map(|size| size as f32) {
            for content in ["a", "Escherichia_coli_K12", "one two three four five six seven", "Incomprehensibilities"] {
                let room = Vec2::new(size, 100.0 - size);
                let corners = |cell| lines(cell, content).iter().flat_map(Text::corners).collect::<Vec<_>>();
                let in_box = corners(Cell::Box { room, amount: Some(1e4) });
                assert!(in_box.iter().all(|corner| corner.cmple(room + 0.01).all()), "{content} in {room}");
                assert!(corners(Cell::Disc { radius: size }).iter().all(|corner| corner.length() < size + 5.0));
            }
        }
    }
}
