//! A crowd in SVG: an image, or if asked for, a shape for each of its marks.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use glam::{UVec2, Vec2};

use super::{Number, Svg, Target};
use crate::export::{Size, png};
use crate::motion::{PanePicture, Picture};
use crate::raster::{self, Region};
use crate::view::{CrowdLayer, Frame, Rect, Tier};
use crate::{Progress, Result};

/// An image has twice the pixels of its figure each way, for print, as far as that stays within so many.
const MOST_PIXELS: f32 = 16e6;

/// One layer of a pane's crowds.
pub(in crate::export) struct CrowdImage {
    /// Rows of RGBA that are not premultiplied.
    pub pixels: Vec<[u8; 4]>,
    pub size: UVec2,
    /// Where it lies on the canvas.
    pub area: Rect,
}

/// The pixels for each point.
pub(super) fn resolution(picture: &Picture, size: Size) -> f32 {
    (2.0 * size.0.x as f32 / picture.size.x).min((MOST_PIXELS / picture.size.element_product()).sqrt())
}

impl Svg {
    /// The marks that become shapes, where the pane shows them.
    pub(super) fn marks_of(&self, pane: &PanePicture) -> Frame {
        let has_images = self.resolution.is_some() && pane.crowds().layers().next().is_some();
        let mut frame =
            if has_images { pane.frozen().frame.projected(pane.projection()) } else { pane.marks_on_screen() };
        for layer in frame.crowds.layers() {
            let gain = frame.crowds.tone(layer).map_or(1.0, |tone| tone.gain(pane.camera.zoom));
            let marks = if layer.is_of_edges() { &mut frame.edges } else { &mut frame.nodes };
            marks.retain(|mark| !has_images || mark.tier != layer.tier());
            for mark in marks.iter_mut().filter(|mark| mark.tier == layer.tier() && mark.as_disc().is_none()) {
                // Fainter than this, viewers round a line away.
                mark.paint = mark
                    .paint
                    .map_colors(|color| color.with_alpha((color.alpha() * gain).max(color.alpha().min(0.008))));
                mark.tier = Tier::Plain;
            }
        }
        frame
    }

    pub(super) fn crowd(&mut self, pane: &PanePicture, layer: CrowdLayer, progress: &Progress) -> Result<()> {
        let crowds = pane.crowds();
        let Some(pixels_per_point) = self.resolution.filter(|_| crowds.tone(layer).is_some()) else { return Ok(()) };
        let size = (pane.area.size() * pixels_per_point).ceil().as_uvec2().max(UVec2::ONE);
        let image = raster::paint(pane, layer, Region { corner: Vec2::ZERO, size, pixels_per_point }, 1.0, progress)?;
        let straight = png::channels(image.as_flattened(), true);
        let fade = |&[red, green, blue, alpha]: &[u8; 4]| {
            [red, green, blue, (f32::from(alpha) * crowds.kept(layer) + 0.5) as u8]
        };
        let (pixels, extent): (Vec<_>, _) =
            (straight.as_chunks().0.iter().map(fade).collect(), size.as_vec2() / pixels_per_point);
        if self.target == Target::Pdf {
            // The converter takes no images, so the drawing ends here and another begins above the image.
            self.line(format_args!("</g>\n</svg>"));
            let drawing = std::mem::replace(&mut self.document.text, self.opening.clone());
            self.document
                .beneath
                .push((drawing, CrowdImage { pixels, size, area: Rect::new(pane.area.min, pane.area.min + extent) }));
            self.open_pane(pane.area);
            return Ok(());
        }
        let (data, [width, height]) =
            (BASE64_STANDARD.encode(png::of_straight_pixels(&pixels, size)?), extent.to_array().map(Number));
        let class = if layer.is_of_edges() { "edges" } else { "nodes" };
        self.line(format_args!(
            r#"<image class="{class}" width="{width}" height="{height}" preserveAspectRatio="none" xlink:href="data:image/png;base64,{data}"/>"#
        ));
        Ok(())
    }
}
