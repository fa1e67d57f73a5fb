//! Makes every script legible in the panels.
//!
//! egui knows no system fonts, no right-to-left order and no colour emoji. So after each pass, fonts are added for
//! any new characters, and lines that egui would still get wrong are replaced with the canvas's own typesetting.

use bevy::prelude::{Local, Result};
use bevy_egui::EguiContexts;
use bevy_egui::egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use bevy_egui::egui::epaint::{RectShape, TextShape};
use bevy_egui::egui::{self, Color32, ColorImage, FontFamily, Rect, Shape, TextureHandle, pos2, vec2};
use glam::Vec2;
use hashbrown::{HashMap, HashSet};

use crate::scene::wrap;
use crate::view::text::typeset;
use crate::view::{Color, Text};

/// Pictures of lines kept before the cache starts afresh.
const MOST_LINES: usize = 400;
/// A picture's height and its baseline, as multiples of the font size.
const PICTURE_HEIGHT: f32 = 1.7;
const BASELINE: f32 = 1.21;
const WIDEST_PICTURE: usize = 2048;

#[derive(Default)]
pub(crate) struct FontFallback {
    characters: HashSet<char>,
    fonts: HashSet<String>,
    /// By text, font size in pixels and colour.
    lines: HashMap<(String, u32, Color32), TextureHandle>,
}

fn is_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

fn is_emoji(character: char) -> bool {
    matches!(character, '\u{fe0f}' | '\u{1f000}'..='\u{1faff}')
}

/// A line of a wrapped text, and whether its paragraph runs from right to left.
type Line = (String, bool);

/// Breaks a text into no more lines than egui has left room for, even if they must be a little wider.
fn wrapped(text: &str, size: f32, width: f32, rows: usize) -> Vec<Line> {
    let style = Text::new("", Vec2::ZERO, size, Color::CLEAR);
    let paragraph = |paragraph: &str, width: f32| {
        let runs_left = paragraph.chars().find(|character| character.is_alphabetic()).is_some_and(is_right_to_left);
        // Without the mark, a line would take its direction from its own first word.
        let mark = if runs_left { '\u{200f}' } else { '\u{200e}' };
        let lines =
            wrap(paragraph, &style, width).into_iter().map(|line| (format!("{mark}{}", line.content), runs_left));
        lines.chain(paragraph.trim().is_empty().then(Line::default)).collect::<Vec<_>>()
    };
    let mut lines = Vec::new();
    for stretch in [1.0, 1.05, 1.1, 1.2, 1.4] {
        lines = text.lines().flat_map(|text| paragraph(text, (width + 1.0) * stretch)).collect();
        if lines.len() <= rows {
            break;
        }
    }
    lines
}

pub(crate) fn apply(mut contexts: EguiContexts, mut fallback: Local<FontFallback>) -> Result {
    fallback.apply(contexts.ctx_mut()?);
    Ok(())
}

impl FontFallback {
    /// Corrects what a window has drawn in this pass.
    pub fn apply(&mut self, context: &egui::Context) {
        if self.lines.len() > MOST_LINES {
            self.lines.clear();
        }
        for layer in context.memory(|memory| memory.layer_ids().collect::<Vec<_>>()) {
            let foreign = context.graphics(|graphics| {
                let entries = graphics.get(layer).into_iter().flat_map(|list| list.all_entries()).enumerate();
                let texts = entries.filter_map(|(index, entry)| match &entry.shape {
                    Shape::Text(text) if !text.galley.text().is_ascii() => Some((index, text.clone())),
                    _ => None,
                });
                texts.collect::<Vec<_>>()
            });
            for (index, text) in foreign {
                self.add_fonts(context, text.galley.text());
                if let Some(picture) = self.picture(context, &text) {
                    let place = egui::layers::ShapeIdx(index);
                    context.graphics_mut(|graphics| {
                        graphics.entry(layer).mutate_shape(place, |entry| entry.shape = picture)
                    });
                }
            }
        }
    }

    fn add_fonts(&mut self, context: &egui::Context, text: &str) {
        for character in text.chars().filter(|&character| !character.is_ascii() && self.characters.insert(character)) {
            if context.fonts_mut(|fonts| fonts.has_glyph(&egui::FontId::default(), character)) {
                continue;
            }
            let Some((name, bytes, index)) = typeset::font_for(character, |name| self.fonts.insert(name.to_owned()))
            else {
                continue;
            };
            let families = [FontFamily::Proportional, FontFamily::Monospace]
                .map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
            context.add_font(FontInsert::new(
                &name,
                egui::FontData { index, ..egui::FontData::from_owned(bytes) },
                families.into(),
            ));
            context.request_repaint();
        }
    }

    /// What to draw in place of a text that egui cannot set.
    fn picture(&mut self, context: &egui::Context, shape: &TextShape) -> Option<Shape> {
        let (galley, text) = (&shape.galley, shape.galley.text());
        let is_one_line = galley.rows.len() == 1;
        let is_wrong = text.contains(is_right_to_left) || is_one_line && text.contains(is_emoji);
        let format = &galley.job.sections.first().filter(|_| is_wrong)?.format;
        let own = Some(format.color).filter(|&color| color != Color32::PLACEHOLDER);
        let (color, density) =
            (shape.override_text_color.or(own).unwrap_or(shape.fallback_color), context.pixels_per_point());
        let (room, size) = (galley.rect.translate(shape.pos.to_vec2()), format.font_id.size);
        let lines = if is_one_line {
            let whole = Text::new(text, Vec2::ZERO, size, Color::CLEAR);
            vec![(if galley.elided { whole.fitted(room.width()) } else { whole }.content, false)]
        } else {
            wrapped(text, size, room.width(), galley.rows.len())
        };
        let pictures = lines.into_iter().zip(&galley.rows).map(|((content, runs_left), row)| {
            let key = (content, (size * density).round() as u32, color);
            let texture = self.lines.entry(key).or_insert_with_key(|(content, size, color)| {
                context.load_texture("line", paint(content, *size as f32, *color), egui::TextureOptions::LINEAR)
            });
            let extent = (texture.size_vec2() / density).min(vec2(room.width() + size / 2.0, f32::INFINITY));
            let left = if runs_left { room.left().max(room.right() - extent.x) } else { room.left() };
            let corner = pos2(left, shape.pos.y + row.rect().center().y - extent.y / 2.0);
            let area = Rect::from_min_size(egui::emath::GuiRounding::round_to_pixels(corner, density), extent);
            let image = RectShape::filled(area, 0.0, Color32::WHITE.gamma_multiply(shape.opacity_factor));
            image.with_texture(texture.id(), Rect::from_min_max(egui::Pos2::ZERO, pos2(1.0, 1.0))).into()
        });
        Some(Shape::Vec(pictures.collect()))
    }
}

/// A line at a font size in pixels.
fn paint(text: &str, size: f32, color: Color32) -> ColorImage {
    let line = typeset::shape(text, false);
    let extent =
        [(((line.width * size).ceil() as usize) + 1).min(WIDEST_PICTURE), (size * PICTURE_HEIGHT) as usize + 1];
    let mut image = ColorImage::filled(extent, Color32::TRANSPARENT);
    for &(glyph, offset) in &line.glyphs {
        let Some(bitmap) = typeset::rasterise(glyph, size) else { continue };
        let corner = ((offset + Vec2::Y * BASELINE) * size).round().as_ivec2() + bitmap.corner;
        for (index, &[red, green, blue, alpha]) in (0..).zip(&bitmap.pixels) {
            let (across, down) = (corner.x + index % bitmap.size.x as i32, corner.y + index / bitmap.size.x as i32);
            if (0..extent[0] as i32).contains(&across) && (0..extent[1] as i32).contains(&down) {
                let ink = if bitmap.colored { Color32::from_rgb(red, green, blue) } else { color };
                let pixel = &mut image[(across as usize, down as usize)];
                *pixel = pixel.blend(ink.gamma_multiply_u8(alpha));
            }
        }
    }
    image
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_script_finds_a_font_and_emoji_keep_their_colours() {
        for character in ['网', 'ネ', '한', 'ش', 'ש', 'न'] {
            assert!(typeset::font_for(character, |_| true).is_some(), "{character}");
        }
        let is_colourful =
            |text| paint(text, 26.0, Color32::BLACK).pixels.iter().any(|pixel| pixel.r() > 150 && pixel.b() < 80);
        assert!(is_colourful("🦊") && !is_colourful("שלום"));
    }

    #[test]
    fn hebrew_words_run_from_right_to_left() {
        let glyphs = |text| {
            let mut glyphs = typeset::shape(text, false).glyphs.clone();
            glyphs.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
            glyphs.into_iter().map(|(glyph, _)| glyph).collect::<Vec<_>>()
        };
        let phrase = glyphs("אב גד");
        assert_eq!([phrase[0], phrase[1], phrase[3], phrase[4]], ["ד", "ג", "ב", "א"].map(|letter| glyphs(letter)[0]));
    }

    #[test]
    fn a_wrapped_paragraph_keeps_its_order_and_its_direction() {
        let size = 13.0;
        let lines = wrapped("אב גד xy הו\n\nxy", size, typeset::shape("אב גד ", false).width * size + 2.0, 4);
        let texts: Vec<_> =
            lines.iter().map(|(text, runs_left)| (text.replace(['\u{200e}', '\u{200f}'], ""), *runs_left)).collect();
        assert_eq!(
            texts,
            [("אב גד", true), ("xy הו", true), ("", false), ("xy", false)].map(|(text, way)| (text.to_owned(), way))
        );
        let place = |letter| {
            let glyph = typeset::shape(letter, false).glyphs[0].0;
            typeset::shape(&lines[1].0, false).glyphs.iter().find(|(other, _)| *other == glyph).unwrap().1.x
        };
        assert!(place("x") > place("ה"), "the line's first word is not on the right");
    }

    #[test]
    fn arabic_letters_take_their_joined_forms() {
        let alone = typeset::shape("ع", false).glyphs[0].0;
        assert!(typeset::shape("ععع", false).glyphs.iter().all(|(glyph, _)| *glyph != alone));
    }
}
