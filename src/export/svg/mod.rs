//! SVG files: each mark is one element that a drawing program can edit, and text stays text.

mod marks;
mod runs;
mod text;

use std::fmt::{self, Display, Write};
use std::sync::Arc;

use cosmic_text::fontdb;
use glam::Vec2;
use hashbrown::HashMap;
pub(super) use text::Sticker;

use super::Size;
use crate::motion::{PanePicture, Picture};
use crate::view::text::typeset;
use crate::view::text::typeset::{Bitmap, Glyph};
use crate::view::{Color, Layer, Mark, Rect, Text};

const NAMESPACES: &str = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;

/// What the document is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Svg,
    /// To be converted. A PDF has no filters, so blurred marks other than discs stay sharp.
    Pdf,
}

/// An SVG file and, for a PDF, what converting it needs.
#[derive(Default)]
pub(super) struct Document {
    pub text: String,
    /// The fonts, which the text names by their index.
    pub fonts: Vec<fontdb::ID>,
    pub stickers: Vec<Sticker>,
}

struct Svg {
    document: Document,
    target: Target,
    /// How many gradients, clips and filters have been given a name.
    definitions: usize,
    /// The picture of each glyph that was looked at, if it is an emoji.
    emoji: HashMap<Glyph, Option<Arc<Bitmap>>>,
    /// The emoji that have been given a name.
    images: Vec<Glyph>,
}

/// The document for a picture that was drawn on `size.canvas()`.
pub(super) fn of(picture: &Picture, size: Size, target: Target) -> Document {
    let mut svg =
        Svg { document: Document::default(), target, definitions: 0, emoji: HashMap::new(), images: Vec::new() };
    let (pixels, [width, height]) = (size.0, picture.size.to_array().map(Number));
    svg.line(format_args!(r#"<?xml version="1.0" encoding="UTF-8"?>"#));
    svg.line(format_args!(
        r#"<svg {NAMESPACES} width="{}" height="{}" viewBox="0 0 {width} {height}" {}>"#,
        pixels.x,
        pixels.y,
        format_args!(r#"font-family="{}, Helvetica, Arial, sans-serif""#, typeset::FAMILY),
    ));
    if picture.background.alpha() > 0.0 {
        svg.line(format_args!(r#"<rect width="{width}" height="{height}"{}/>"#, flat("fill", picture.background)));
    }
    picture.panes.iter().for_each(|pane| svg.pane(pane));
    svg.line(format_args!("</svg>"));
    svg.document
}

impl Svg {
    fn line(&mut self, line: fmt::Arguments) {
        _ = writeln!(self.document.text, "{line}");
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
            (
                "guides",
                frame.guides.marks.iter().filter(|guide| guide.layer == layer).map(|guide| &guide.mark).collect(),
            )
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
        pane.texts_on_screen().iter().filter(in_view).for_each(|text| self.words(text, pane.area));
        self.line(format_args!("</g>\n</g>"));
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
