//! Pictures as files: figures of one picture, recordings of a [`Film`](crate::motion::Film), and a graph's look.

mod geometry;
pub(crate) mod look;
mod pdf;
mod png;
mod record;
mod svg;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::str::FromStr;

use glam::{UVec2, Vec2};

pub(crate) use record::{FrameRange, Recorder, Recording};

use crate::gpu::Backends;
use crate::io::PendingFile;
use crate::motion::Picture;
use crate::view::Color;
use crate::{Error, Progress, Result};

/// The size at which a point is a pixel. Text and strokes grow in proportion beyond it.
const PLAIN_SIZE: Vec2 = Vec2::new(1280.0, 720.0);
/// They shrink no further than this, which keeps small pictures readable.
const LEAST_SCALE: f32 = 0.7;
const LONGEST_SIDE: u32 = 65_535;

/// An output's size in pixels, written `WIDTHxHEIGHT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Size(pub UVec2);

impl Size {
    /// Pixels for each point.
    pub fn pixels_per_point(self) -> f32 {
        (self.0.as_vec2() / PLAIN_SIZE).min_element().max(LEAST_SCALE)
    }

    /// The size in points: the canvas to draw views on.
    pub fn canvas(self) -> Vec2 {
        self.0.as_vec2() / self.pixels_per_point()
    }
}

impl FromStr for Size {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
        let size =
            text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
        size.map(Self).ok_or_else(|| {
            Error::usage(format!("expected WIDTHxHEIGHT, such as 1920x1080, each from 1 to {LONGEST_SIDE}"))
        })
    }
}

#[derive(Clone, Copy)]
enum FigureFormat {
    Png,
    Svg,
    Pdf,
    Geometry,
}

/// A file that is ready for one picture. Making it first finds a bad name or folder before any long work.
pub(crate) struct Figure {
    format: FigureFormat,
    file: PendingFile,
    size: Size,
    transparent: bool,
    crowds_as_vectors: bool,
}

impl Figure {
    /// The extension gives the format: `.png`, `.svg`, `.pdf`, or `.json` for the marks as polygons.
    pub fn new(path: &Path, size: Size, transparent: bool) -> Result<Self> {
        use FigureFormat::{Geometry, Pdf, Png, Svg};
        let format = by_extension(path, &[("png", Png), ("svg", Svg), ("pdf", Pdf), ("json", Geometry)], "")?;
        Ok(Self { format, file: PendingFile::new(path)?, size, transparent, crowds_as_vectors: false })
    }

    /// Says whether SVG and PDF get a shape for every mark of a crowd, in place of an image of it.
    pub fn with_vectors(self, crowds_as_vectors: bool) -> Self {
        Self { crowds_as_vectors, ..self }
    }

    /// Writes a picture of the size's shape, such as one drawn on its [canvas](Size::canvas). Only PNG needs a GPU.
    pub fn write(self, mut picture: Picture, backends: &Backends, progress: &Progress) -> Result<()> {
        if self.transparent {
            picture.background = Color::CLEAR;
        }
        let document = |target| svg::of(&picture, self.size, target, self.crowds_as_vectors, progress);
        self.file.write(|output| {
            match self.format {
                FigureFormat::Png => png::draw(&picture, self.size, png::TILE_SIDE, backends.gpu()?, output, progress),
                FigureFormat::Svg => Ok(output.write_all(document(svg::Target::Svg)?.text.as_bytes())?),
                FigureFormat::Pdf => {
                    Ok(output.write_all(&pdf::of(&document(svg::Target::Pdf)?, picture.size, self.size)?)?)
                }
                FigureFormat::Geometry => geometry::write(&picture, self.size, output),
            }
            .and_then(|()| progress.advance(0))
        })
    }
}

fn by_extension<T: Copy>(path: &Path, formats: &[(&str, T)], otherwise: &str) -> Result<T> {
    let extension = path.extension().unwrap_or_default();
    let found = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    found.map(|&(_, format)| format).ok_or_else(|| {
        let names: Vec<String> = formats.iter().map(|(name, _)| format!(".{name}")).collect();
        Error::usage(format!("the name must end in one of {}{otherwise}", names.join(" "))).in_file(path)
    })
}
