//! PDF files: the SVG converted, with the glyphs that it uses embedded as fonts, and its crowds and emoji as images.

mod order;

use std::io::Read;
use std::sync::Arc;

use glam::{Affine2, UVec2, Vec2};
use hashbrown::HashMap;
use pdf_writer::{Content, Filter, Name, Pdf, Ref};
use svg2pdf::ConversionOptions;
use svg2pdf::usvg::{self, FontFamily, FontResolver};

use super::Size;
use super::svg::{CrowdImage, Document, Sticker};
use crate::view::text::typeset;
use crate::view::text::typeset::{Bitmap, Glyph};
use crate::{Error, Result};

/// A PDF counts 72 to the inch and CSS 96 pixels, so that the page is as large as the SVG prints.
const UNITS_PER_PIXEL: f32 = 72.0 / 96.0;

/// The file of a `document` that was drawn on a `canvas` of so many points.
pub(super) fn of(document: &Document, canvas: Vec2, size: Size) -> Result<Vec<u8>> {
    let mut file = File { pdf: Pdf::new(), next: Ref::new(1), images: Vec::new() };
    let beneath = document.beneath.iter().map(|(text, image)| (text, Some(image)));
    let layers =
        beneath.chain([(&document.text, None)]).map(|(text, image)| Ok((file.drawing(text, document)?, image)));
    let layers = layers.collect::<Result<Vec<_>>>()?;
    let file = file.finish(&layers, &document.stickers, canvas, size.0.as_vec2() * UNITS_PER_PIXEL)?;
    Ok(order::fixed(&file).unwrap_or(file))
}

/// Reads one of a document's drawings with the very fonts that the canvas chose for it.
pub(super) fn parse(drawing: &str, document: &Document) -> Result<usvg::Tree, usvg::Error> {
    let listed = |family: &FontFamily| match family {
        FontFamily::Named(index) => document.fonts.get(index.parse::<usize>().ok()?).copied(),
        _ => None,
    };
    let font_resolver = FontResolver {
        select_font: Box::new(move |font, _| font.families().first().and_then(listed)),
        select_fallback: Box::new(|_, _, _| None),
    };
    let options = usvg::Options { fontdb: Arc::new(typeset::fonts()), font_resolver, ..Default::default() };
    usvg::Tree::from_str(drawing, &options)
}

struct File {
    pdf: Pdf,
    next: Ref,
    images: Vec<(Glyph, Ref)>,
}

impl File {
    fn drawing(&mut self, text: &str, document: &Document) -> Result<Ref> {
        let failed = |cause: &dyn std::fmt::Display| Error::system(format!("cannot make the PDF: {cause}"));
        let tree = parse(text, document).map_err(|error| failed(&error))?;
        let convert = |embed_text| svg2pdf::to_chunk(&tree, ConversionOptions { embed_text, ..Default::default() });
        // Some system fonts cannot be embedded. Outlines look the same, though they cannot be searched.
        let (chunk, drawing) = convert(true).or_else(|_| convert(false)).map_err(|error| failed(&error))?;
        let mut numbers = HashMap::new();
        let mut renumbered = |old: Ref| *numbers.entry(old).or_insert_with(|| self.next.bump());
        chunk.renumber_into(&mut self.pdf, &mut renumbered);
        Ok(renumbered(drawing))
    }

    /// Adds the one page, which shows a `canvas` of points on so much `paper`: drawings, each under any image.
    fn finish(
        mut self,
        layers: &[(Ref, Option<&CrowdImage>)],
        stickers: &[Sticker],
        canvas: Vec2,
        paper: Vec2,
    ) -> Result<Vec<u8>> {
        let (mut content, mut objects, mut states) = (Content::new(), Vec::new(), Vec::new());
        for (index, &(drawing, image)) in layers.iter().enumerate() {
            let name = format!("drawing{index}");
            content
                .save_state()
                .transform([paper.x, 0.0, 0.0, paper.y, 0.0, 0.0])
                .x_object(Name(name.as_bytes()))
                .restore_state();
            objects.push((name, drawing));
            let Some(CrowdImage { pixels, size, area }) = image else { continue };
            let (name, [corner, extent]) =
                (format!("crowd{index}"), [area.min, area.size()].map(|points| points * paper / canvas));
            content.save_state().transform([extent.x, 0.0, 0.0, extent.y, corner.x, paper.y - corner.y - extent.y]);
            content.x_object(Name(name.as_bytes())).restore_state();
            objects.push((name, self.image(pixels, *size)?));
        }
        content.transform(upside_down(paper / canvas, paper.y));
        for (index, Sticker { glyph, bitmap, placement, opacity, clip }) in stickers.iter().enumerate() {
            let (name, state, size) = (format!("emoji{index}"), self.next.bump(), bitmap.size.as_vec2());
            self.pdf.ext_graphics(state).non_stroking_alpha(*opacity);
            content.save_state().rect(clip.min.x, clip.min.y, clip.size().x, clip.size().y).clip_nonzero().end_path();
            content.transform(placement.to_cols_array()).transform(upside_down(size, size.y));
            content.set_parameters(Name(name.as_bytes())).x_object(Name(name.as_bytes())).restore_state();
            objects.push((name.clone(), self.emoji(*glyph, bitmap)?));
            states.push((name, state));
        }
        let [catalog, pages, page, contents] = [(); 4].map(|()| self.next.bump());
        self.pdf.catalog(catalog).pages(pages);
        self.pdf.pages(pages).count(1).kids([page]);
        self.pdf.stream(contents, &content.finish());
        {
            let mut page = self.pdf.page(page);
            page.parent(pages).contents(contents).media_box(pdf_writer::Rect::new(0.0, 0.0, paper.x, paper.y));
            page.group().transparency().isolated(true).color_space().device_rgb();
            let mut resources = page.resources();
            resources.x_objects().pairs(objects.iter().map(named));
            resources.ext_g_states().pairs(states.iter().map(named));
        }
        Ok(self.pdf.finish())
    }

    /// The image of an emoji, written on its first use.
    fn emoji(&mut self, glyph: Glyph, bitmap: &Bitmap) -> Result<Ref> {
        if let Some(&(_, image)) = self.images.iter().find(|(known, _)| *known == glyph) {
            return Ok(image);
        }
        let image = self.image(&bitmap.pixels, bitmap.size)?;
        self.images.push((glyph, image));
        Ok(image)
    }

    fn image(&mut self, pixels: &[[u8; 4]], size: UVec2) -> Result<Ref> {
        let [image, mask] = [(); 2].map(|()| self.next.bump());
        for (id, channels) in [(image, 0..3), (mask, 3..4)] {
            let samples: Vec<u8> = pixels.iter().flat_map(|pixel| &pixel[channels.clone()]).copied().collect();
            let mut packed = Vec::new();
            flate2::read::ZlibEncoder::new(&samples[..], flate2::Compression::default()).read_to_end(&mut packed)?;
            let mut object = self.pdf.image_xobject(id, &packed);
            object.width(size.x as i32).height(size.y as i32).bits_per_component(8);
            object.filter(Filter::FlateDecode);
            match id == image {
                true => object.s_mask(mask).color_space().device_rgb(),
                false => object.color_space().device_gray(),
            }
        }
        Ok(image)
    }
}

/// A matrix that scales, and turns a space of this height upside down: a PDF's y points up.
fn upside_down(scale: Vec2, height: f32) -> [f32; 6] {
    Affine2::from_scale_angle_translation(scale * Vec2::new(1.0, -1.0), 0.0, Vec2::Y * height).to_cols_array()
}

fn named((name, object): &(String, Ref)) -> (Name<'_>, Ref) {
    (Name(name.as_bytes()), *object)
}
