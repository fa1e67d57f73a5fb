//! Video, encoded by an `ffmpeg` process that is fed raw frames.

use std::ffi::OsString;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::{Size, by_extension};
use crate::gpu::{Backends, Offscreen};
use crate::io::Pending;
use crate::motion::Picture;
use crate::{Error, Progress, Result};

/// H.264 that every player shows, with the screen's sRGB colours stated and the index at the front.
const MP4: &str = "-vf scale=out_color_matrix=bt709:out_range=tv,format=yuv420p -c:v libx264 -preset medium -crf 17 \
    -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv -movflags +faststart -f mp4";

/// Records `frames` pictures, each drawn on `size.canvas()`, at `fps` frames a second.
pub fn record(
    path: &Path,
    size: Size,
    fps: f64,
    frames: usize,
    picture: &dyn Fn(usize) -> Picture,
    backends: &Backends,
    progress: &Progress,
) -> Result<()> {
    let encoding = by_extension(path, &[("mp4", MP4)])?;
    if size.0 % 2 != glam::UVec2::ZERO {
        return Err(Error::usage("MP4 needs an even width and height"));
    }
    let (file, mut complaints) = (Pending::new(path)?, tempfile::tempfile()?);
    let mut offscreen = Offscreen::new(backends.gpu()?, size.0)?;
    // The prefix keeps ffmpeg from reading any part of the name as a protocol or a flag.
    let mut target = OsString::from("file:");
    target.push(file.path());
    let input = format!(
        "-v error -y -f rawvideo -pixel_format rgba -video_size {}x{} -framerate {fps} -i pipe:0",
        size.0.x, size.0.y
    );
    let mut encoder = Command::new("ffmpeg")
        .args(input.split(' ').chain(encoding.split_whitespace()))
        .arg(target)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(complaints.try_clone()?)
        .spawn()
        .map_err(|error| {
            Error::system(format!(
                "cannot run ffmpeg: {error}; install it (on Debian and Ubuntu: sudo apt install ffmpeg)"
            ))
        })?;

    progress.begin("Recording", frames as u64);
    let fed = encoder.stdin.take().map_or(Ok(()), |mut pipe| {
        (0..frames).try_for_each(|frame| {
            pipe.write_all(&offscreen.draw(&picture(frame))?)?;
            progress.advance(1)
        })
    });
    if !encoder.wait()?.success() {
        let mut text = String::new();
        complaints.rewind()?;
        complaints.read_to_string(&mut text)?;
        return Err(Error::system(format!("ffmpeg failed: {}", text.trim())).in_file(path));
    }
    fed.and_then(|()| file.commit())
}
