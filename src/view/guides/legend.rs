//! Legends: stacked in a column at the pane's right, or in lines along the foot of a narrow pane.

use std::sync::Arc;

use glam::Vec2;

use crate::view::settings::Key;
use crate::view::{Color, Frame, Layer, Mark, Rect, Setting, Settings, Text};

pub(crate) const LEGEND: Key<bool> =
    Key::flag("legend", "Legend", true, "Explain the colours and sizes beside the picture").in_group("Labels");

/// The key of the guide beneath the legends.
const PLATE: &str = "legend";
const WIDTH: f32 = 150.0;
const PADDING: f32 = 10.0;
const ROW: f32 = 18.0;
/// How far an entry's second line lies below its first.
const SECOND_LINE: f32 = 14.0;
const FONT_SIZE: f32 = 11.5;
const RAMP_HEIGHT: f32 = 96.0;
/// The lines kept for legends in a narrow pane.
const FOOT_LINES: f32 = 3.0;

pub(crate) fn settings() -> Vec<Setting> {
    vec![LEGEND.declare()]
}

/// The sample beside a legend's line of text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Swatch {
    /// A disc of this colour and radius.
    Disc(Color, f32),
    /// A line of this colour and width.
    Line(Color, f32),
    /// Any mark, drawn about the origin.
    Mark(Mark),
}

/// The key to one mapping.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Legend {
    /// Samples with their meanings.
    Swatches {
        /// What is mapped.
        title: String,
        /// One line each.
        entries: Vec<(Swatch, String)>,
    },
    /// A continuous range of colours.
    Ramp {
        /// What is mapped.
        title: String,
        /// Evenly spaced colours, from the least value to the greatest.
        colors: Vec<Color>,
        /// Labels, each at its share of the range.
        ticks: Vec<(f32, String)>,
    },
}

/// The part of a pane that the legends leave to the view.
pub(crate) fn room_left(settings: &Settings, pane: Vec2) -> Rect {
    if settings.get(LEGEND) { divide(pane).0 } else { Rect::new(Vec2::ZERO, pane) }
}

/// The part of a frame that its legends cover.
pub(crate) fn covered(frame: &Frame) -> Option<Rect> {
    frame.guides.marks.iter().rev().find(|guide| guide.key.as_deref() == Some(PLATE))?.mark.shape.bounds()
}

/// The pane's two parts: the view's and the legends'. They do not depend on the content, so views line up.
fn divide(pane: Vec2) -> (Rect, Rect) {
    let foot = FOOT_LINES * ROW + PADDING;
    let taken = match pane {
        _ if pane.x >= 3.0 * WIDTH => Vec2::new(WIDTH, 0.0),
        _ if pane.x >= WIDTH && pane.y >= 4.0 * foot => Vec2::new(0.0, foot),
        _ => return (Rect::new(Vec2::ZERO, pane), Rect::default()),
    };
    let corner = Vec2::select(taken.cmpgt(Vec2::ZERO), pane - taken, Vec2::ZERO);
    (Rect::new(Vec2::ZERO, pane - taken), Rect::new(corner, pane))
}

pub(crate) fn draw<'a>(frame: &mut Frame, legends: impl Iterator<Item = &'a Legend>) {
    let (part, first_guide) = (divide(frame.size).1, frame.guides.marks.len());
    let used = match part.min.x > 0.0 {
        true => draw_column(frame, legends, part.inset(PADDING, 2.0 * PADDING, 1.5 * PADDING, PADDING)),
        false => draw_foot(frame, legends, part.inset(2.0 * PADDING, 0.0, PADDING, PADDING)),
    };
    if let Some(used) = used {
        // Keeps the legends readable when the picture is panned beneath them.
        frame.keyed_guide(PLATE, Layer::Fixed, Mark::rect(used, frame.theme.background().faded(0.88)));
        frame.guides.marks[first_guide..].rotate_right(1);
    }
}

/// Stacks the legends, and gives the part used.
fn draw_column<'a>(frame: &mut Frame, legends: impl Iterator<Item = &'a Legend>, area: Rect) -> Option<Rect> {
    let mut writer = LegendWriter { frame, area, top: area.min.y };
    for legend in legends {
        let first_text = writer.frame.guides.texts.len();
        match legend {
            Legend::Swatches { title, entries } => writer.swatches(title, entries),
            Legend::Ramp { title, colors, ticks } => writer.ramp(title, colors, ticks),
        }
        tie_to_title(&mut writer.frame.guides.texts[first_text..]);
    }
    let used = Rect::new(area.min, Vec2::new(area.max.x, writer.top - ROW * 0.7));
    (writer.top > area.min.y).then(|| used.shrink(Vec2::splat(-PADDING * 0.8)))
}

/// Runs each legend along a line or more, and leaves out those that do not fit whole. Gives the part used.
fn draw_foot<'a>(frame: &mut Frame, legends: impl Iterator<Item = &'a Legend>, area: Rect) -> Option<Rect> {
    let mut top = area.min.y;
    for legend in legends {
        let (title, entries) = match legend {
            Legend::Swatches { title, entries } => (title, entries.clone()),
            Legend::Ramp { title, colors, ticks } => {
                let color = |share: f32| colors.get((share * (colors.len() as f32 - 1.0)).round() as usize).copied();
                let sample = |(share, label): &(f32, String)| Some((Swatch::Disc(color(*share)?, 5.0), label.clone()));
                (title, ticks.iter().filter_map(sample).collect())
            }
        };
        let write =
            |content: &str, at: Vec2| Text::new(content, at, FONT_SIZE, frame.theme.ink()).aligned(0.0, 0.5).fixed();
        let height = entries.iter().map(|(swatch, _)| extent(&swatch.mark()).y + 2.0).fold(ROW, f32::max);
        let mut writer = Vec2::new(area.min.x, top + height / 2.0);
        let (mut marks, mut texts) = (Vec::new(), vec![write(title, writer).bold().fitted(area.size().x / 2.0)]);
        writer.x += texts[0].extent().x + PADDING;
        for (swatch, meaning) in &entries {
            let (mut mark, text) = (swatch.mark(), write(meaning, writer).fitted(area.size().x / 2.0));
            let (indent, width) = (extent(&mark).x + 4.0, text.extent().x);
            if writer.x + indent + width > area.max.x {
                writer = Vec2::new(area.min.x, writer.y + height);
            }
            mark.shape.map_points(|point, _| point + writer + Vec2::X * (indent - 4.0) / 2.0);
            marks.push(mark);
            texts.push(Text { at: writer + Vec2::X * indent, ..text });
            writer.x += indent + width + PADDING;
        }
        if !entries.is_empty() && writer.y + height / 2.0 <= area.max.y + 0.5 {
            top = writer.y + height / 2.0;
            marks.into_iter().for_each(|mark| frame.guide(Layer::Fixed, mark));
            tie_to_title(&mut texts);
            frame.guides.texts.extend(texts);
        }
    }
    (top > area.min.y).then(|| Rect::new(area.min - Vec2::X * PADDING, Vec2::new(area.max.x, top)))
}

/// Marks the texts of one legend, its title first, as belonging to that title in that place.
fn tie_to_title(texts: &mut [Text]) {
    let legend: Option<Arc<str>> = texts.first().map(|title| format!("{} {}", title.content, title.at).into());
    texts.iter_mut().for_each(|text| text.legend = legend.clone());
}

fn extent(mark: &Mark) -> Vec2 {
    mark.shape.bounds().unwrap_or_default().size()
}

struct LegendWriter<'a> {
    frame: &'a mut Frame,
    area: Rect,
    top: f32,
}

impl LegendWriter<'_> {
    fn has_room(&self, height: f32) -> bool {
        self.top + height <= self.area.max.y
    }

    fn line(&self, content: &str, indent: f32, middle: f32) -> Text {
        let at = Vec2::new(self.area.min.x + indent, middle);
        Text::new(content, at, FONT_SIZE, self.frame.theme.ink()).aligned(0.0, 0.5).fixed()
    }

    fn write(&mut self, text: Text) {
        let width = self.area.max.x - text.at.x;
        self.frame.text(text.fitted(width));
    }

    /// The two lines of an entry that is too long for one, if it can be broken between words.
    fn broken<'a>(&self, meaning: &'a str, indent: f32) -> Option<[&'a str; 2]> {
        let fits = |part: &str| self.line(part, indent, 0.0).extent().x <= self.area.size().x - indent;
        let spaces = meaning.match_indices(' ').map(|(at, _)| at).take_while(|&at| fits(&meaning[..at]));
        spaces.last().filter(|_| !fits(meaning)).map(|at| [&meaning[..at], &meaning[at + 1..]])
    }

    fn title(&mut self, title: &str) {
        self.write(self.line(title, 0.0, self.top + ROW / 2.0).bold());
        self.top += ROW + 2.0;
    }

    fn swatches(&mut self, title: &str, entries: &[(Swatch, String)]) {
        if entries.is_empty() || !self.has_room(3.0 * ROW) {
            return;
        }
        self.title(title);
        let marks: Vec<Mark> = entries.iter().map(|(swatch, _)| swatch.mark()).collect();
        let width = marks.iter().map(|mark| extent(mark).x).fold(12.0, f32::max);
        for (index, (mut mark, (_, meaning))) in marks.into_iter().zip(entries).enumerate() {
            let height = ROW.max(extent(&mark).y + 4.0);
            let (middle, left) = (self.top + height / 2.0, entries.len() - index);
            let last_line = left > 1 && !self.has_room(height + ROW);
            self.top += height;
            if last_line {
                self.write(self.line(&format!("and {left} more"), 0.0, middle));
                break;
            }
            mark.shape.map_points(|point, _| point + Vec2::new(self.area.min.x + width / 2.0, middle));
            self.frame.guide(Layer::Fixed, mark);
            // A second line must leave room for the entries still to come.
            let may_break = self.has_room(SECOND_LINE + ROW * (left - 1) as f32);
            match self.broken(meaning, width + 7.0).filter(|_| may_break) {
                Some([first, second]) => {
                    self.write(self.line(first, width + 7.0, middle));
                    self.write(self.line(second, width + 7.0, middle + SECOND_LINE));
                    self.top += SECOND_LINE;
                }
                None => self.write(self.line(meaning, width + 7.0, middle)),
            }
        }
        self.top += ROW * 0.7;
    }

    fn ramp(&mut self, title: &str, colors: &[Color], ticks: &[(f32, String)]) {
        if colors.len() < 2 || !self.has_room(RAMP_HEIGHT + 2.0 * ROW) {
            return;
        }
        self.title(title);
        let (x, bottom) = (self.area.min.x + 6.0, self.top + 6.0 + RAMP_HEIGHT);
        let level = |share: f32| bottom - RAMP_HEIGHT * share;
        for (index, pair) in colors.windows(2).enumerate() {
            let [from, to] = [index, index + 1].map(|step| level(step as f32 / (colors.len() - 1) as f32));
            // Each piece overlaps the one before it, which hides the seam.
            let ends = [from + f32::from(index > 0), to].map(|y| Vec2::new(x, y));
            self.frame.guide(Layer::Fixed, Mark::band(ends[0], ends[1], 12.0, pair[0]).shading_to(pair[1]));
        }
        let mut last = f32::INFINITY;
        for (share, label) in ticks {
            if (level(*share) - last).abs() > FONT_SIZE * 1.1 {
                last = level(*share);
                self.write(self.line(label, 19.0, last));
            }
        }
        self.top = bottom + ROW;
    }
}

impl Swatch {
    fn mark(&self) -> Mark {
        match *self {
            Self::Disc(color, radius) => Mark::disc(Vec2::ZERO, radius, color),
            Self::Line(color, width) => Mark::stroke(Vec2::X * -7.0, Vec2::X * 7.0, width, color),
            Self::Mark(ref mark) => mark.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Theme;

    #[test]
    fn a_long_entry_takes_a_second_line() {
        let entries = vec![(Swatch::Disc(Color::CLEAR, 5.0), "Struthioniformes and others".into())];
        let mut frame = Frame::new(Default::default(), Vec2::new(900.0, 600.0), Theme::Light);
        draw(&mut frame, std::iter::once(&Legend::Swatches { title: "kind".into(), entries }));
        let lines: Vec<&str> = frame.guides.texts.iter().map(|text| &*text.content).collect();
        assert_eq!(lines, ["kind", "Struthioniformes", "and others"]);
        assert!(
            frame.guides.texts.iter().all(|text| text.legend.as_ref().is_some_and(|legend| legend.starts_with("kind")))
        );
    }

    #[test]
    fn a_legend_stays_in_its_part_of_a_wide_or_narrow_pane() {
        let entries = (0..7).map(|index| (Swatch::Disc(Color::CLEAR, 5.0), format!("group {index}"))).collect();
        let legend = Legend::Swatches { title: "kind".into(), entries };
        for size in [Vec2::new(900.0, 600.0), Vec2::new(320.0, 600.0)] {
            let mut frame = Frame::new(Default::default(), size, Theme::Light);
            draw(&mut frame, std::iter::once(&legend));
            assert_eq!(frame.guides.texts.len(), 8);
            assert!(frame.guides.texts.iter().flat_map(Text::corners).all(|corner| divide(size).1.contains(corner)));
        }
    }
}
