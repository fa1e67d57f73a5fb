//! The images of crowds that the CPU draws. The window gets a rough one at once, and a whole one from the background.

use std::sync::{Arc, LazyLock, Weak, mpsc};

use glam::Vec2;

use super::Urgency;
use crate::gpu::Gpu;
use crate::gpu::memory::Texture;
use crate::motion::{HighlightLayer, Morph, PanePicture, Placement};
use crate::raster::{self, Region};
use crate::view::{CrowdLayer, Rect, ScaleShift, Tier};
use crate::{Progress, Result};

/// The strokes that each thread sums for a rough image. A layer of no more than that is always drawn whole, at once.
const ROUGH_STROKES: usize = 50_000;

/// Threads of its own, since the window's short work would wait behind a long drawing in the common pool.
static BACKGROUND: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| rayon::ThreadPoolBuilder::new().build().ok());

/// All that an image depends on, besides the camera.
#[derive(Clone)]
struct Subject {
    morph: Weak<Morph>,
    highlight: Weak<HighlightLayer>,
    time: f32,
    placement: Placement,
    region: Region,
}

impl Subject {
    fn of(pane: &PanePicture, layer: CrowdLayer, region: Region) -> Self {
        // A highlight leaves the image of the crowd beneath it as it is.
        let highlight = pane.highlight.as_ref().filter(|_| layer.tier() == Tier::Raised);
        let time = if pane.morph.is_still() && highlight.is_none() { 1.0 } else { pane.time };
        let (morph, highlight) = (Arc::downgrade(&pane.morph), highlight.map(Arc::downgrade).unwrap_or_default());
        Self { morph, highlight, time, placement: pane.placement.clone(), region }
    }
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.morph.ptr_eq(&other.morph)
            && self.highlight.ptr_eq(&other.highlight)
            && (self.time, self.region) == (other.time, other.region)
            && self.placement.is_same_as(&other.placement)
    }
}

/// What an image shows of its subject.
#[derive(Clone, Copy, PartialEq)]
struct Version {
    /// From the frame to the image.
    projection: ScaleShift,
    is_whole: bool,
}

struct Drawing {
    version: Version,
    progress: Progress,
    result: mpsc::Receiver<Vec<[u8; 4]>>,
}

impl Drop for Drawing {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// One layer of one pane.
pub(super) struct CrowdImage {
    subject: Subject,
    texture: Texture,
    pub view: wgpu::TextureView,
    shown: Version,
    /// The camera of the last picture.
    wanted: ScaleShift,
    // A mutex only so that the window may hold it.
    drawing: Option<std::sync::Mutex<Drawing>>,
    arrived: Option<(Version, Vec<[u8; 4]>)>,
}

impl CrowdImage {
    /// Brings the `old` image up to date, as far as the `urgency` allows.
    pub fn updated(
        old: Option<Self>,
        gpu: &Gpu,
        pane: &PanePicture,
        layer: CrowdLayer,
        region: Region,
        urgency: Urgency,
    ) -> Result<Self> {
        let (subject, wanted) = (Subject::of(pane, layer, region), region.projection(pane));
        let rough = match urgency {
            Urgency::Exact => 1.0,
            _ => ((ROUGH_STROKES * rayon::current_num_threads()) as f32 / raster::strokes_in(pane, layer) as f32)
                .min(1.0),
        };
        let whole = Version { projection: wanted, is_whole: true };
        let mut image = match old {
            Some(old) if old.subject == subject && (rough < 1.0 || old.shown == whole) => Self { wanted, ..old },
            old => {
                let (size, usage) = (region.size, wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST);
                let kept = old.filter(|old| old.subject.region.size == size).map(|old| old.texture);
                let texture = kept.map_or_else(|| gpu.texture("a crowd", size, usage), Ok)?;
                let (view, shown) =
                    (texture.create_view(&Default::default()), Version { is_whole: rough >= 1.0, ..whole });
                let arrived = Some((shown, raster::paint(pane, layer, region, rough, &Progress::default())?));
                Self { subject, texture, view, shown, wanted, drawing: None, arrived }
            }
        };
        image.receive();
        if let Some((version, pixels)) = image.arrived.take() {
            let layout =
                wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * region.size.x), rows_per_image: None };
            gpu.queue.write_texture(image.texture.as_image_copy(), pixels.as_flattened(), layout, image.texture.size());
            image.shown = version;
        }
        // A rough image for an earlier camera is still worth having, and soon there.
        image.drawing.take_if(|drawing| {
            drawing.get_mut().is_ok_and(|drawing| drawing.version.is_whole && drawing.version != whole)
        });
        let next = Version { is_whole: image.shown.projection == wanted, ..whole };
        if image.drawing.is_none() && image.shown != whole && !(next.is_whole && urgency == Urgency::Moving) {
            image.begin(pane.clone(), layer, next, if next.is_whole { 1.0 } else { rough });
        }
        Ok(image)
    }

    fn begin(&mut self, pane: PanePicture, layer: CrowdLayer, version: Version, share: f32) {
        let ((sender, result), progress, region) = (mpsc::channel(), Progress::default(), self.subject.region);
        self.drawing = Some(Drawing { version, progress: progress.clone(), result }.into());
        let work = move || {
            raster::paint(&pane, layer, region, share, &progress).into_iter().for_each(|pixels| _ = sender.send(pixels))
        };
        match &*BACKGROUND {
            Some(pool) => pool.spawn(work),
            None => rayon::spawn(work),
        }
    }

    /// Takes in what the background has finished. True if there is then something new to show.
    pub fn receive(&mut self) -> bool {
        if let Some(Ok(drawing)) = self.drawing.as_mut().map(std::sync::Mutex::get_mut)
            && let Ok(pixels) = drawing.result.try_recv()
        {
            (self.arrived, self.drawing) = (Some((drawing.version, pixels)), None);
        }
        self.arrived.is_some()
    }

    pub fn is_finished(&self) -> bool {
        self.shown == Version { projection: self.wanted, is_whole: true }
    }

    /// The progress of the drawing that is under way, and whether that is the whole one.
    pub fn progress(&self) -> Option<(Progress, bool)> {
        let drawing = self.drawing.as_ref()?.lock().ok()?;
        Some((drawing.progress.clone(), drawing.version.is_whole))
    }

    /// The pixels of its region that it covers under the last camera.
    pub fn area(&self) -> Rect {
        let size = self.subject.region.size.as_vec2();
        match self.shown.projection == self.wanted {
            true => Rect::new(Vec2::ZERO, size),
            false => {
                let [min, max] =
                    [Vec2::ZERO, size].map(|corner| self.wanted.apply(self.shown.projection.invert(corner)));
                Rect::new(min, max)
            }
        }
    }
}
