//! Records a film. While one frame is drawn, the one before is read back and earlier ones are encoded.

mod captions;
mod ffmpeg;
mod folder;
mod gif;
mod palette;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};

use glam::UVec2;

use super::{Size, by_extension};
use crate::gpu::{Gpu, Offscreen};
use crate::io::PendingFile;
use crate::motion::Film;
use crate::view::Color;
use crate::{Error, Progress, Result};

/// Frames that may wait for the encoder, which bounds memory.
const QUEUED_FRAMES: usize = 2;

/// How to record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Recording {
    /// The size of each frame.
    pub size: Size,
    /// Frames a second.
    pub fps: f64,
    /// The length to stretch or squeeze the film to, if not its own.
    pub seconds: Option<f64>,
    /// Which of the whole recording's frames to write.
    pub frames: FrameRange,
    /// Whether to leave the background out; for PNG frames and WebM.
    pub transparent: bool,
    /// The most colours in one frame of a GIF.
    pub colors: u8,
    /// A WebVTT file for the film's cues.
    pub captions: Option<PathBuf>,
}

impl Recording {
    /// All of a film, opaque, with no subtitle file.
    pub fn new(size: Size, fps: f64) -> Self {
        let frames = FrameRange::default();
        Self { size, fps, seconds: None, frames, transparent: false, colors: u8::MAX, captions: None }
    }

    /// How many frames the whole of `film` has.
    pub fn frame_count(&self, film: &dyn Film) -> usize {
        (self.seconds.unwrap_or_else(|| film.seconds()) * self.fps).round() as usize
    }
}

/// Frames counted from 0, written `A..B`: from A up to but not including B. Either may be left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FrameRange {
    start: usize,
    end: Option<usize>,
}

impl FrameRange {
    /// An end beyond the last frame is cut short, so that a film can be split into equal parts.
    fn within(self, count: usize) -> Result<Range<usize>> {
        if self.start >= count {
            return Err(Error::usage(format!(
                "there is no frame {}: the film has {count}, counted from 0",
                self.start
            )));
        }
        Ok(self.start..self.end.map_or(count, |end| end.min(count)))
    }
}

impl FromStr for FrameRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bound = |bound: &str| if bound.is_empty() { Some(None) } else { bound.parse().ok().map(Some) };
        let range = text.split_once("..").and_then(|(start, end)| {
            let range = Self { start: bound(start)?.unwrap_or(0), end: bound(end)? };
            range.end.is_none_or(|end| end > range.start).then_some(range)
        });
        range.ok_or_else(|| Error::usage("expected A..B, such as 0..300, with A below B; frame B is not included"))
    }
}

/// Turns frames into a file. Dropping one before it finishes leaves the destination as it was.
trait Encoder: Send {
    /// Takes the frame with this number, as rows of premultiplied RGBA.
    fn write(&mut self, number: usize, pixels: &[u8]) -> Result<()>;

    /// Waits until every frame has been encoded.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }

    /// Moves the result into place.
    fn finish(self: Box<Self>) -> Result<()>;
}

#[derive(Clone, Copy)]
enum Format {
    Video(&'static ffmpeg::Codec),
    Gif,
    Frames,
}

impl Format {
    fn of(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Err(Error::usage("a recording cannot go to standard output; name a file or a folder"));
        }
        let ends_in_separator = path.to_string_lossy().ends_with(std::path::is_separator);
        if ends_in_separator || path.extension().is_none() {
            return Ok(Self::Frames);
        }
        let formats = [("mp4", Self::Video(&ffmpeg::H264)), ("webm", Self::Video(&ffmpeg::VP9)), ("gif", Self::Gif)];
        by_extension(path, &formats, ", or in / for a folder of PNG frames")
            .or_else(|error| if path.is_dir() { Ok(Self::Frames) } else { Err(error) })
    }
}

/// A recording that is ready for its film. Making it first finds a bad name or a missing codec before any long work.
pub(crate) struct Recorder {
    path: PathBuf,
    recording: Recording,
    encoder: Box<dyn Encoder>,
    captions: Option<PendingFile>,
}

impl Recorder {
    /// The extension gives the format: `.mp4`, `.webm`, `.gif`, or none for a folder of PNG frames.
    pub fn new(path: &Path, recording: Recording) -> Result<Self> {
        let encoder = || -> Result<Box<dyn Encoder>> {
            Ok(match Format::of(path)? {
                Format::Video(codec) => Box::new(ffmpeg::Ffmpeg::new(path, codec, &recording)?),
                Format::Gif => Box::new(gif::Gif::new(path, &recording)?),
                Format::Frames => Box::new(folder::Folder::new(path, &recording)?),
            })
        };
        let encoder = encoder().map_err(|error| error.in_file(path))?;
        let captions = recording.captions.as_deref().map(|path| {
            by_extension(path, &[("vtt", ())], "")?;
            PendingFile::new(path)
        });
        Ok(Self { path: path.to_owned(), captions: captions.transpose()?, recording, encoder })
    }

    /// Records a film that is drawn on the size's [canvas](Size::canvas).
    ///
    /// The whole has round(seconds × fps) frames, evenly spread from the film's first instant to its last.
    pub fn record(self, film: &mut dyn Film, gpu: &Gpu, progress: &Progress) -> Result<()> {
        let Self { path, recording, mut encoder, captions } = self;
        let count = recording.frame_count(film);
        if count == 0 {
            return Err(Error::usage(format!("at {} frames a second this is less than one frame", recording.fps)));
        }
        let frames = recording.frames.within(count)?;
        let (sender, queue) = sync_channel::<(usize, Arc<Vec<u8>>)>(QUEUED_FRAMES);
        let (drawn, encoded) = std::thread::scope(|scope| {
            let encoding =
                scope.spawn(|| queue.into_iter().try_for_each(|(number, pixels)| encoder.write(number, &pixels)));
            let drawn = draw(film, &recording, frames.clone(), gpu, sender, progress);
            (drawn, encoding.join().unwrap_or_else(|_| Err(Error::system("an internal fault stopped the encoder"))))
        });
        // Drawing stops when the encoder does, so the encoder's error is the cause.
        encoded.map_err(|error| error.in_file(&path)).and(drawn)?;
        encoder.flush().map_err(|error| error.in_file(&path))?;
        // A video that had to take another name still needs its subtitles.
        let placed = encoder.finish().map_err(|error| error.in_file(&path));
        let Some(captions) = captions else { return placed };
        let pace = count as f64 / recording.fps / film.seconds();
        let span = [frames.start, frames.end].map(|frame| frame as f64 / recording.fps);
        placed
            .and(captions.write(|output| Ok(output.write_all(captions::web_vtt(&film.cues(), pace, span).as_bytes())?)))
    }
}

fn draw(
    film: &mut dyn Film,
    recording: &Recording,
    frames: Range<usize>,
    gpu: &Gpu,
    queue: SyncSender<(usize, Arc<Vec<u8>>)>,
    progress: &Progress,
) -> Result<()> {
    let (seconds, last) = (film.seconds(), (recording.frame_count(film) - 1).max(1));
    let time = |frame: usize| seconds * (frame as f64 / last as f64);
    let mut offscreen = Offscreen::new(gpu, recording.size.0)?;
    let mut expose = |offscreen: &mut Offscreen, frame: usize| -> Result<_> {
        if frame == frames.end || frame > frames.start && film.is_still(time(frame - 1), time(frame)) {
            return Ok(None);
        }
        let mut picture = film.picture(time(frame))?;
        if recording.transparent {
            picture.background = Color::CLEAR;
        }
        Ok(Some(offscreen.expose(&picture, recording.size.pixels_per_point(), UVec2::ZERO)))
    };
    let (mut next, mut pixels) = (expose(&mut offscreen, frames.start)?, Arc::default());
    progress.begin("Recording", frames.len() as u64);
    for frame in frames.clone() {
        if let Some(exposure) = std::mem::replace(&mut next, expose(&mut offscreen, frame + 1)?) {
            pixels = Arc::new(offscreen.collect(exposure)?);
        }
        queue.send((frame, Arc::clone(&pixels))).map_err(|_| Error::system("the encoder stopped"))?;
        progress.advance(1)?;
    }
    Ok(())
}
