//! Legends, stacked in a column at the pane's right.

use glam::Vec2;

use super::{Color, Frame, Layer, Mark, Rect, Setting, Text};

const WIDTH: f32 = 150.0;
const PADDING: f32 = 10.0;
const ROW: f32 = 18.0;
const FONT_SIZE: f32 = 11.5;
const RAMP_HEIGHT: f32 = 96.0;

pub(super) fn settings() -> Vec<Setting> {
    vec![Setting::flag("legend", true, "Explain the colours and sizes beside the picture").in_group("Labels")]
}

/// The sample beside a legend's line of text.
#[derive(Clone, Debug, PartialEq)]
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

/// The strip kept for legends. It does not depend on their content, so views line up with each other.
pub(super) fn column(pane: Vec2) -> Rect {
    let width = if pane.x < 3.0 * WIDTH { 0.0 } else { WIDTH };
    Rect::new(Vec2::new(pane.x - width, 0.0), pane)
}

pub(super) fn draw<'a>(frame: &mut Frame, legends: impl Iterator<Item = &'a Legend>, column: Rect) {
    if column.size().x == 0.0 {
        return;
    }
    let area = column.inset(PADDING, 2.0 * PADDING, 1.5 * PADDING, PADDING);
    let plate = frame.guides.len();
    let mut pen = Pen { frame, area, top: area.min.y };
    for legend in legends {
        match legend {
            Legend::Swatches { title, entries } => pen.swatches(title, entries),
            Legend::Ramp { title, colors, ticks } => pen.ramp(title, colors, ticks),
        }
    }
    if pen.top > area.min.y {
        // Keeps the legend readable when the picture is panned beneath it.
        let cover = Rect::new(area.min, Vec2::new(area.max.x, pen.top - ROW * 0.7)).shrink(Vec2::splat(-PADDING * 0.8));
        frame.keyed_guide("legend", Layer::Fixed, Mark::rect(cover, frame.theme.background().faded(0.88)));
        frame.guides[plate..].rotate_right(1);
    }
}

struct Pen<'a> {
    frame: &'a mut Frame,
    area: Rect,
    top: f32,
}

impl Pen<'_> {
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
        let extent = |mark: &Mark| mark.shape.bounds().unwrap_or_default().size();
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
            self.write(self.line(meaning, width + 7.0, middle));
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
            let shape = super::Shape::Bar { from: ends[0], to: ends[1], radius: 6.0, roundness: 0.0 };
            self.frame.guide(Layer::Fixed, Mark { shape, ..Mark::disc(ends[0], 0.0, pair[0]).shading_to(pair[1]) });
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
