//! SVG files: each mark is one element that a drawing program can edit, and text stays text.

mod crowds;
mod marks;
mod runs;
mod text;

use std::fmt::{self, Display, Write};
use std::sync::Arc;

use cosmic_text::fontdb;
pub(super) use crowds::CrowdImage;
use glam::Vec2;
use hashbrown::HashMap;
pub(super) use text::Sticker;

use super::Size;
use crate::motion::{DrawGroup, PanePicture, Picture};
use crate::view::text::typeset;
use crate::view::text::typeset::{Bitmap, Glyph};
use crate::view::{Color, Layer, Mark, Rect, Text};
use crate::{Progress, Result};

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
    /// For a PDF, what lies beneath that: drawings, each under the image of a crowd.
    pub beneath: Vec<(String, CrowdImage)>,
    /// The fonts, which the text names by their index.
    pub fonts: Vec<fontdb::ID>,
    pub stickers: Vec<Sticker>,
}

struct Svg {
    document: Document,
    target: Target,
    /// The lines that every drawing begins with.
    opening: String,
    /// The pixels for each point in the image of a crowd; none if crowds are vectors.
    resolution: Option<f32>,
    /// How many gradients, clips and filters have been given a name.
    definitions: usize,
    /// The picture of each glyph that was looked at, if it is an emoji.
    emoji: HashMap<Glyph, Option<Arc<Bitmap>>>,
    /// The emoji that have been given a name.
    images: Vec<Glyph>,
}

/// The document for a picture that was drawn on `size.canvas()`.
pub(super) fn of(
    picture: &Picture,
    size: Size,
    target: Target,
    crowds_as_vectors: bool,
    progress: &Progress,
) -> Result<Document> {
    let (document, opening, definitions, emoji, images) = Default::default();
    let resolution = (!crowds_as_vectors).then(|| crowds::resolution(picture, size));
    let mut svg = Svg { document, target, opening, resolution, definitions, emoji, images };
    let (pixels, [width, height]) = (size.0, picture.size.to_array().map(Number));
    svg.line(format_args!(r#"<?xml version="1.0" encoding="UTF-8"?>"#));
    svg.line(format_args!(
        r#"<svg {NAMESPACES} width="{}" height="{}" viewBox="0 0 {width} {height}" {}>"#,
        pixels.x,
        pixels.y,
        format_args!(r#"font-family="{}, Helvetica, Arial, sans-serif""#, typeset::FAMILY),
    ));
    svg.opening.clone_from(&svg.document.text);
    if picture.background.alpha() > 0.0 {
        svg.line(format_args!(r#"<rect width="{width}" height="{height}"{}/>"#, flat("fill", picture.background)));
    }
    picture.panes.iter().try_for_each(|pane| svg.pane(pane, progress))?;
    svg.line(format_args!("</svg>"));
    Ok(svg.document)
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

    fn open_pane(&mut self, area: Rect) {
        let [width, height] = area.size().to_array().map(Number);
        let clip = self.define("clipPath", "", format_args!(r#"<rect width="{width}" height="{height}"/>"#));
        self.line(format_args!(r#"<g class="pane" transform="translate({})" clip-path="{clip}">"#, Point(area.min)));
    }

    fn pane(&mut self, pane: &PanePicture, progress: &Progress) -> Result<()> {
        let (frame, view) = (self.marks_of(pane), Rect::new(Vec2::ZERO, pane.area.size()));
        self.open_pane(pane.area);
        let in_view = |mark: &&Mark| {
            let reach = Vec2::splat(-1.0 - mark.paint.blur);
            mark.shape.bounds().is_some_and(|bounds| bounds.size().is_finite() && bounds.shrink(reach).overlaps(view))
        };
        let (lower, upper) = if frame.edges_on_top {
            (DrawGroup::Nodes, DrawGroup::Edges)
        } else {
            (DrawGroup::Edges, DrawGroup::Nodes)
        };
        let [under, over, fixed] = [Layer::Under, Layer::Over, Layer::Fixed].map(DrawGroup::Guides);
        for group in [under, lower, upper, over, fixed] {
            let (class, marks): (_, Vec<&Mark>) = match group {
                DrawGroup::Edges => ("edges", frame.edges.iter().collect()),
                DrawGroup::Nodes => ("nodes", frame.nodes.iter().collect()),
                DrawGroup::Guides(layer) => (
                    "guides",
                    frame.guides.marks.iter().filter(|guide| guide.layer == layer).map(|guide| &guide.mark).collect(),
                ),
            };
            group.layers().into_iter().flatten().try_for_each(|layer| self.crowd(pane, layer, progress))?;
            if !marks.is_empty() {
                self.line(format_args!(r#"<g class="{class}">"#));
                marks.into_iter().filter(in_view).for_each(|mark| self.mark(mark));
                self.line(format_args!("</g>"));
            }
        }
        self.line(format_args!(r#"<g class="text">"#));
        let in_view = |text: &&Text| Rect::enclosing(text.corners()).is_some_and(|bounds| bounds.overlaps(view));
        pane.texts_on_screen().iter().filter(in_view).for_each(|text| self.words(text, pane.area));
        self.line(format_args!("</g>\n</g>"));
        Ok(())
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
