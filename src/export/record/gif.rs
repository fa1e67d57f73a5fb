//! Animated GIF. Each frame holds only what changed, in a palette of its own.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use glam::UVec2;

use super::palette::{Palette, Rgb, census};
use super::{Encoder, Recording};
use crate::io::PendingFile;
use crate::{Error, Result};

/// Delays are in hundredths of a second, and browsers slow down any below two.
const HIGHEST_RATE: f64 = 50.0;

/// The difference in a channel from which a colour is plainly not the right one.
const VISIBLE_ERROR: u8 = 18;
/// One pixel in so many is looked at to find the colours that fill areas.
const SAMPLING: usize = 61;

pub(super) struct Gif {
    encoder: gif::Encoder<BufWriter<File>>,
    file: PendingFile,
    recording: Recording,
    /// The last frame as it was drawn; empty before the first.
    previous: Vec<u8>,
    written: usize,
}

impl Gif {
    pub fn new(path: &Path, recording: &Recording) -> Result<Self> {
        if recording.fps > HIGHEST_RATE {
            return Err(Error::usage(format!("a GIF plays at {HIGHEST_RATE} frames a second at most")));
        } else if recording.transparent {
            return Err(Error::usage("a GIF has no smooth transparency; record a .webm or a folder of PNG frames"));
        }
        let (file, size) = (PendingFile::new(path)?, recording.size.0.as_u16vec2());
        let output = BufWriter::new(File::create(file.path())?);
        let mut encoder = gif::Encoder::new(output, size.x, size.y, &[]).map_err(failed)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(failed)?;
        Ok(Self { encoder, file, recording: recording.clone(), previous: Vec::new(), written: 0 })
    }

    /// The first and last corner of what changed; one pixel if nothing did, since every frame needs one.
    fn changed_area(&self, pixels: &[u8]) -> (UVec2, UVec2) {
        let size = self.recording.size.0;
        if self.previous.is_empty() {
            return (UVec2::ZERO, size - 1);
        }
        let rows = pixels.chunks(4 * size.x as usize).zip(self.previous.chunks(4 * size.x as usize));
        let spans = rows.zip(0..).filter(|((new, old), _)| new != old).filter_map(|((new, old), row)| {
            let differs = || new.iter().zip(old).map(|(new, old)| new != old);
            let ends = (differs().position(|differs| differs)?, differs().rposition(|differs| differs)?);
            Some((UVec2::new(ends.0 as u32 / 4, row), UVec2::new(ends.1 as u32 / 4, row)))
        });
        spans.reduce(|area, span| (area.0.min(span.0), area.1.max(span.1))).unwrap_or_default()
    }
}

impl Encoder for Gif {
    fn write(&mut self, _number: usize, pixels: &[u8]) -> Result<()> {
        let ((first, last), width) = (self.changed_area(pixels), self.recording.size.0.x as usize);
        let (new, old) = (pixels.as_chunks::<4>().0, self.previous.as_chunks::<4>().0);
        let places =
            (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |x| row as usize * width + x as usize));
        let (color_at, has_changed) = (|at: usize| rgb(new[at]), |at: usize| old.get(at) != Some(&new[at]));
        let most = self.recording.colors.max(2);
        let flat = flat_colors(new, usize::from(most) / 2);
        let changed = places.clone().filter(|&at| has_changed(at)).map(color_at);
        let Palette { mut colors, indices } = Palette::of(changed, most, &flat);

        let (clear, mut remembered) = (colors.len() as u8, pixels.to_vec());
        let mut run = clear;
        let index = |at: usize| {
            // Runs compress well, so one goes on while its colour is about as near as the palette would get.
            let (color, is_new) = (color_at(at), has_changed(at));
            let leeway = if is_new && !flat.contains(&color) { (u8::MAX / most).min(VISIBLE_ERROR) - 1 } else { 0 };
            if colors.get(usize::from(run)).is_none_or(|&running| distance(running, color) > leeway) {
                run = if is_new { indices.get(&color).copied().unwrap_or(clear) } else { clear };
            }
            // A pixel that is plainly off is forgotten, so that the next frame paints it again.
            if colors.get(usize::from(run)).is_some_and(|&painted| distance(painted, color) > VISIBLE_ERROR) {
                remembered[4 * at + 3] = 0;
            }
            run
        };
        let buffer: Vec<u8> = places.map(index).collect();
        colors.push([0; 3]);
        // Rounding each frame's end, not its length, keeps the whole as long as it should be.
        let end_of = |frames: usize| (frames as f64 * 100.0 / self.recording.fps).round();
        let (corner, size) = (first.as_u16vec2(), (last - first + 1).as_u16vec2());
        let frame = gif::Frame {
            delay: (end_of(self.written + 1) - end_of(self.written)) as u16,
            dispose: gif::DisposalMethod::Keep,
            transparent: Some(clear),
            left: corner.x,
            top: corner.y,
            width: size.x,
            height: size.y,
            palette: Some(colors.into_flattened()),
            buffer: buffer.into(),
            ..gif::Frame::default()
        };
        self.previous = remembered;
        self.written += 1;
        self.encoder.write_frame(&frame).map_err(failed)
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.encoder.into_inner().map_err(failed)?.flush()?;
        self.file.commit()
    }
}

fn rgb([red, green, blue, _]: [u8; 4]) -> Rgb {
    [red, green, blue]
}

fn distance(own: Rgb, other: Rgb) -> u8 {
    (0..3).map(|channel| own[channel].abs_diff(other[channel])).fold(0, u8::max)
}

/// The colours that fill a twentieth of the frame. The slightest error in one shows as a trail of what moved over it.
fn flat_colors(pixels: &[[u8; 4]], most: usize) -> Vec<Rgb> {
    let counts = census(pixels.iter().copied().step_by(SAMPLING).map(rgb)).into_iter();
    counts
        .filter(|&(_, count)| count as usize * SAMPLING * 20 >= pixels.len())
        .map(|(color, _)| color)
        .take(most)
        .collect()
}

fn failed(error: gif::EncodingError) -> Error {
    Error::system(error.to_string())
}
