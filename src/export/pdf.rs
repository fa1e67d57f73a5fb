//! PDF files: the SVG converted, with the glyphs that it uses embedded as fonts.

use std::sync::Arc;

use svg2pdf::usvg::{self, fontdb};

use super::{Size, svg};
use crate::motion::Picture;
use crate::view::typeset;
use crate::{Error, Result};

/// Pixels to the inch, as in CSS, so that the page is as large as the SVG prints.
const PIXELS_PER_INCH: f32 = 96.0;

pub(super) fn of(picture: &Picture, size: Size) -> Result<Vec<u8>> {
    let failed = |cause: &dyn std::fmt::Display| Error::system(format!("cannot make the PDF: {cause}"));
    let tree = parse(&svg::of(picture, size, svg::Blur::Sharp)).map_err(|error| failed(&error))?;
    let page = svg2pdf::PageOptions { dpi: PIXELS_PER_INCH };
    svg2pdf::to_pdf(&tree, svg2pdf::ConversionOptions::default(), page).map_err(|error| failed(&error))
}

/// Reads an SVG with the canvas's fonts: the embedded ones, then the system's for other scripts.
pub(super) fn parse(svg: &str) -> Result<usvg::Tree, usvg::Error> {
    let mut options = usvg::Options::default();
    for font in typeset::FONTS {
        options.fontdb_mut().load_font_source(fontdb::Source::Binary(Arc::new(font)));
    }
    if !svg.is_ascii() {
        options.fontdb_mut().load_system_fonts();
    }
    usvg::Tree::from_str(svg, &options)
}
