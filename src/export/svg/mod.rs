//! SVG files: each mark is one element that a drawing program can edit, and text stays text.

mod marks;

use std::fmt::{self, Display, Write};

use glam::Vec2;

use super::Size;
use crate::motion::{PanePicture, Picture};
use crate::view::{Color, Layer, Mark, Rect, Text, typeset};

/// What becomes of a blurred mark that is not a disc.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blur {
    Filtered,
    /// For PDF, which has no filters.
    Sharp,
}

struct Svg {
    text: String,
    /// How many gradients, clips and filters have been given a name.
    definitions: usize,
    blur: Blur,
}

/// The document for a picture that was drawn on `size.canvas()`.
pub(super) fn of(picture: &Picture, size: Size, blur: Blur) -> String {
    let mut svg = Svg { text: String::new(), definitions: 0, blur };
    let (pixels, [width, height]) = (size.0, picture.size.to_array().map(Number));
    svg.line(format_args!(r#"<?xml version="1.0" encoding="UTF-8"?>"#));
    svg.line(format_args!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {width} {height}" {}>"#,
        pixels.x,
        pixels.y,
        format_args!(r#"font-family="{}, Helvetica, Arial, sans-serif""#, typeset::FAMILY),
    ));
    if picture.background.alpha() > 0.0 {
        svg.line(format_args!(r#"<rect width="{width}" height="{height}"{}/>"#, flat("fill", picture.background)));
    }
    picture.panes.iter().for_each(|pane| svg.pane(pane));
    svg.line(format_args!("</svg>"));
    svg.text
}

impl Svg {
    fn line(&mut self, line: fmt::Arguments) {
        _ = writeln!(self.text, "{line}");
    }

    /// Defines an element, and gives the reference to it.
    fn define(&mut self, element: &str, attributes: impl Display, content: impl Display) -> String {
        self.definitions += 1;
        let id = format!("{element}{}", self.definitions);
        self.line(format_args!(r#"<{element} id="{id}"{attributes}>{content}</{element}>"#));
        format!("url(#{id})")
    }

    fn pane(&mut self, pane: &PanePicture) {
        let (frame, view) = (pane.marks_on_screen(), Rect::new(Vec2::ZERO, pane.area.size()));
        let [width, height] = view.max.to_array().map(Number);
        let clip = self.define("clipPath", "", format_args!(r#"<rect width="{width}" height="{height}"/>"#));
        self.line(format_args!(
            r#"<g class="pane" transform="translate({})" clip-path="{clip}">"#,
            Point(pane.area.min)
        ));
        let guides = |layer: Layer| -> (&str, Vec<&Mark>) {
            ("guides", frame.guides.iter().filter(|guide| guide.layer == layer).map(|guide| &guide.mark).collect())
        };
        let (edges, nodes) = (("edges", frame.edges.iter().collect()), ("nodes", frame.nodes.iter().collect()));
        let (lower, upper) = if frame.edges_on_top { (nodes, edges) } else { (edges, nodes) };
        let groups = [guides(Layer::Under), lower, upper, guides(Layer::Over), guides(Layer::Fixed)];
        for (class, marks) in groups.into_iter().filter(|(_, marks)| !marks.is_empty()) {
            self.line(format_args!(r#"<g class="{class}">"#));
            let in_view = |mark: &&Mark| {
                let reach = Vec2::splat(-1.0 - mark.paint.blur);
                mark.shape
                    .bounds()
                    .is_some_and(|bounds| bounds.size().is_finite() && bounds.shrink(reach).overlaps(view))
            };
            marks.into_iter().filter(in_view).for_each(|mark| self.mark(mark));
            self.line(format_args!("</g>"));
        }
        self.line(format_args!(r#"<g class="text">"#));
        let in_view = |text: &&Text| Rect::enclosing(text.corners()).is_some_and(|bounds| bounds.overlaps(view));
        pane.texts_on_screen().iter().filter(in_view).for_each(|text| self.words(text));
        self.line(format_args!("</g>\n</g>"));
    }

    fn words(&mut self, text: &Text) {
        // Anchoring where the text is attached keeps it in place in a program that lacks the font.
        let (anchor, share) = match text.align.x {
            ..0.25 => ("start", 0.0),
            0.75.. => ("end", 1.0),
            _ => ("middle", 0.5),
        };
        let at = text.origin() + Vec2::from_angle(text.angle) * text.extent().x * share;
        let [x, y, size] = [at.x, at.y, text.size].map(Number);
        let mut style = format!(r#" x="{x}" y="{y}" font-size="{size}" text-anchor="{anchor}" xml:space="preserve""#);
        if text.bold {
            style += r#" font-weight="600""#;
        }
        if text.angle != 0.0 {
            _ = write!(style, r#" transform="rotate({} {x} {y})""#, Number(text.angle.to_degrees()));
        }
        let legal = |character: char| match character {
            '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}' => ' ',
            _ if character.is_control() => ' ',
            _ => character,
        };
        let content = quick_xml::escape::escape(text.content.chars().map(legal).collect::<String>());
        if text.halo.alpha() > 0.0 {
            // An element of its own, since many drawing programs ignore `paint-order`.
            let rim = format!(r#"{} stroke-width="{}""#, flat("stroke", text.halo), Number(2.0 * Text::HALO_WIDTH));
            self.line(format_args!(
                r#"<text{style} fill="none"{rim} stroke-linejoin="round" aria-hidden="true">{content}</text>"#
            ));
        }
        self.line(format_args!("<text{style}{}>{content}</text>", flat("fill", text.color)));
    }
}

/// The attributes that give `property`, which is `fill` or `stroke`, one colour.
fn flat(property: &str, color: Color) -> String {
    match color.0[3] {
        0 => format!(r#" {property}="none""#),
        _ => format!(r#" {property}="{}"{}"#, hex(color), opacity(property, color.alpha())),
    }
}

fn opacity(property: &str, alpha: f32) -> String {
    if alpha < 1.0 { format!(r#" {property}-opacity="{}""#, Number(alpha)) } else { String::new() }
}

fn hex(color: Color) -> String {
    format!("#{:06x}", u32::from_be_bytes(color.0) >> 8)
}

/// A number to three decimals at most.
struct Number(f32);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let value = if self.0.is_finite() { f64::from(self.0) } else { 0.0 };
        write!(formatter, "{}", (value * 1000.0).round() / 1000.0 + 0.0)
    }
}

struct Point(Vec2);

impl Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{},{}", Number(self.0.x), Number(self.0.y))
    }
}
