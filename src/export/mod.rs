//! Pictures as files: images, geometry and video.

mod geometry;
mod png;
mod video;

use std::path::Path;
use std::str::FromStr;

use glam::{UVec2, Vec2};

pub use video::record;

use crate::gpu::{Backends, Offscreen};
use crate::io::Pending;
use crate::motion::Picture;
use crate::{Error, Result};

/// The size at which a point is a pixel. Text and strokes grow in proportion beyond it.
const PLAIN_SIZE: Vec2 = Vec2::new(1280.0, 720.0);
/// They shrink no further than this, which keeps small pictures readable.
const LEAST_SCALE: f32 = 0.7;
const LONGEST_SIDE: u32 = 65_535;

/// An output's size in pixels, written `WIDTHxHEIGHT`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub UVec2);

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

/// The kinds of file that one picture can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StillFormat {
    /// Pixels.
    Png,
    /// The marks as polygons, in JSON.
    Geometry,
}

impl StillFormat {
    /// The format that a file name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        by_extension(path, &[("png", Self::Png), ("json", Self::Geometry)])
    }
}

/// Writes one picture, which was drawn on `size.canvas()`.
pub fn render(picture: &Picture, size: Size, format: StillFormat, file: Pending, backends: &Backends) -> Result<()> {
    match format {
        StillFormat::Png => {
            let pixels = Offscreen::new(backends.gpu()?, size.0)?.draw(picture)?;
            file.write(|output| png::write(&pixels, size.0, output))
        }
        StillFormat::Geometry => file.write(|output| geometry::write(picture, size, output)),
    }
}

fn by_extension<T: Copy>(path: &Path, formats: &[(&str, T)]) -> Result<T> {
    let extension = path.extension().unwrap_or_default();
    let found = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
    found.map(|&(_, format)| format).ok_or_else(|| {
        let names: Vec<String> = formats.iter().map(|(name, _)| format!(".{name}")).collect();
        Error::usage(format!("the name must end in {}", names.join(" or "))).in_file(path)
    })
}
