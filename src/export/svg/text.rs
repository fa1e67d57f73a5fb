//! One line of text as SVG. Emoji become images, since PDF and many SVG programs cannot draw colour fonts.

use std::fmt::Write;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{Affine2, Vec2};

use super::runs::{Run, runs};
use super::{Number, Svg, Target, flat};
use crate::export::png;
use crate::view::text::typeset;
use crate::view::text::typeset::{Bitmap, Glyph, Line};
use crate::view::{Rect, Text};

/// The font size in pixels at which an emoji is kept: about that of the largest pictures in emoji fonts.
const EMOJI_SIZE: f32 = 128.0;

/// An emoji that the PDF has yet to draw.
pub(in crate::export) struct Sticker {
    pub glyph: Glyph,
    pub bitmap: Arc<Bitmap>,
    /// From the bitmap's pixels to the picture's points.
    pub placement: Affine2,
    pub opacity: f32,
    /// The pane that it must stay inside.
    pub clip: Rect,
}

impl Svg {
    pub(super) fn words(&mut self, text: &Text, pane: Rect) {
        let legal = |character: char| match character {
            '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}' => ' ',
            _ if character.is_control() => ' ',
            _ => character,
        };
        let content: String = text.content.chars().map(legal).collect();
        let line = typeset::shape(&content, text.bold);
        let has_emoji = !content.is_ascii() && line.glyphs.iter().any(|&(glyph, _)| self.emoji(glyph).is_some());
        if self.target == Target::Svg && !has_emoji {
            return self.whole_line(text, &content, &line);
        }
        let (emoji, letters): (Vec<Run>, _) =
            runs(&content, &line).into_iter().partition(|run| has_emoji && self.emoji(run.glyphs[0].0).is_some());
        let elements: Vec<_> =
            letters.iter().map(|run| (placed(text, run.left * text.size) + &self.font_of(run), &*run.text)).collect();
        self.paint(text, &elements);
        for run in &emoji {
            run.glyphs.iter().for_each(|&(glyph, offset)| self.sticker(text, glyph, offset, &run.text, pane));
        }
    }

    /// Leaves the fonts and the order of the letters to the program that shows the file.
    fn whole_line(&mut self, text: &Text, content: &str, line: &Line) {
        // Anchoring where the text is attached keeps it in place in a program that lacks the font.
        let (anchor, share) = match text.align.x {
            ..0.25 => ("start", 0.0),
            0.75.. => ("end", 1.0),
            _ => ("middle", 0.5),
        };
        let attributes = format!(r#"{} text-anchor="{anchor}""#, placed(text, text.extent().x * share));
        // Programs disagree on what `direction` does to the anchor, but all obey Unicode's marks of an embedding.
        let content = if line.is_right_to_left { &format!("\u{202b}{content}\u{202c}") } else { content };
        self.paint(text, &[(attributes, content)]);
    }

    /// Writes elements, each given by its attributes and content: all the halos first, then all the letters.
    fn paint(&mut self, text: &Text, elements: &[(String, &str)]) {
        // A halo is an element of its own, since many drawing programs ignore `paint-order`.
        let halo = (text.halo.alpha() > 0.0).then(|| {
            let (stroke, width) = (flat("stroke", text.halo), Number(2.0 * Text::HALO_WIDTH));
            format!(r#" fill="none"{stroke} stroke-width="{width}" stroke-linejoin="round" aria-hidden="true""#)
        });
        for paint in halo.into_iter().chain([flat("fill", text.color)]) {
            for (attributes, content) in elements {
                self.line(format_args!("<text{attributes}{paint}>{}</text>", quick_xml::escape::escape(*content)));
            }
        }
    }

    /// For a PDF, the attribute that gives a run the canvas's font, by its index in the document's list.
    fn font_of(&mut self, run: &Run) -> String {
        if self.target == Target::Svg {
            return String::new();
        }
        let (font, fonts) = (run.glyphs[0].0.font, &mut self.document.fonts);
        let index = fonts.iter().position(|known| *known == font).unwrap_or(fonts.len());
        fonts.extend((index == fonts.len()).then_some(font));
        format!(r#" font-family="'{index}'""#)
    }

    /// The glyph's picture, if it has colours of its own.
    fn emoji(&mut self, glyph: Glyph) -> Option<Arc<Bitmap>> {
        let draw = || typeset::rasterise(glyph, EMOJI_SIZE).filter(|bitmap| bitmap.colored).map(Arc::new);
        self.emoji.entry(glyph).or_insert_with(draw).clone()
    }

    fn sticker(&mut self, text: &Text, glyph: Glyph, offset: Vec2, meaning: &str, pane: Rect) {
        let Some(bitmap) = self.emoji(glyph) else { return };
        let scale = Vec2::splat(text.size / EMOJI_SIZE);
        let placement = Affine2::from_scale_angle_translation(scale, text.angle, text.origin())
            * Affine2::from_translation(offset * EMOJI_SIZE + bitmap.corner.as_vec2());
        let opacity = text.color.alpha();
        if self.target == Target::Pdf {
            let placement = Affine2::from_translation(pane.min) * placement;
            return self.document.stickers.push(Sticker { glyph, bitmap, placement, opacity, clip: pane });
        }
        let known = self.images.iter().position(|known| *known == glyph);
        let index = known.unwrap_or(self.images.len());
        if known.is_none() {
            let Ok(file) = png::of_straight_pixels(&bitmap.pixels, bitmap.size) else { return };
            let ([width, height], data) = (bitmap.size.to_array(), BASE64_STANDARD.encode(file));
            self.images.push(glyph);
            self.line(format_args!(
                r#"<defs><image id="emoji{index}" width="{width}" height="{height}" xlink:href="data:image/png;base64,{data}"/></defs>"#
            ));
        }
        let matrix = placement.to_cols_array().map(|number| Number(number).to_string()).join(" ");
        let (opacity, title) = (Number(opacity), quick_xml::escape::escape(meaning));
        self.line(format_args!(
            r##"<use xlink:href="#emoji{index}" transform="matrix({matrix})" opacity="{opacity}"><title>{title}</title></use>"##
        ));
    }
}

/// The attributes of an element that stands `along` the baseline from the text's left end.
fn placed(text: &Text, along: f32) -> String {
    let at = text.origin() + Vec2::from_angle(text.angle) * along;
    let [x, y, size] = [at.x, at.y, text.size].map(Number);
    let mut attributes = format!(r#" x="{x}" y="{y}" font-size="{size}" xml:space="preserve""#);
    if text.bold {
        attributes += r#" font-weight="600""#;
    }
    if text.angle != 0.0 {
        _ = write!(attributes, r#" transform="rotate({} {x} {y})""#, Number(text.angle.to_degrees()));
    }
    attributes
}
