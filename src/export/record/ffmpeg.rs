//! MP4 and WebM, encoded by an `ffmpeg` process that is fed raw frames.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use super::{Encoder, Recording};
use crate::export::png::channels;
use crate::io::PendingFile;
use crate::{Error, Result};

const REMEDY: &str = "install ffmpeg (Debian and Ubuntu: sudo apt install ffmpeg; macOS: brew install ffmpeg; \
    Windows: winget install ffmpeg), or record a .gif or a folder of PNG frames, which need none";
/// The screen's sRGB colours, stated so that no player has to guess.
const COLORS: &str = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
/// From version 8 on, ffmpeg takes those tags from the frames alone.
const FRAME_COLORS: &str = "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv";
/// An encoder's output depends on its number of threads, so that is the same on every machine.
const REPEATABLE: &str = "-threads 4 -fflags +bitexact";

pub(super) struct Codec {
    container: &'static str,
    encoder: &'static str,
    flags: &'static str,
    has_alpha: bool,
    needs_even_sides: bool,
}

/// H.264 that every player shows, with the index at the front.
pub(super) const H264: Codec = Codec {
    container: "mp4",
    encoder: "libx264",
    flags: "-preset veryfast -crf 15 -movflags +faststart",
    has_alpha: false,
    needs_even_sides: true,
};

/// VP9 at constant quality, which a bit rate of 0 asks for.
pub(super) const VP9: Codec = Codec {
    container: "webm",
    encoder: "libvpx-vp9",
    flags: "-crf 22 -b:v 0 -deadline good -cpu-used 5 -row-mt 1",
    has_alpha: true,
    needs_even_sides: false,
};

/// Declared in the order of dropping: the process ends before its file is removed.
pub(super) struct Ffmpeg {
    process: Process,
    file: PendingFile,
    transparent: bool,
}

struct Process {
    child: Child,
    complaints: File,
}

impl Ffmpeg {
    pub fn new(path: &Path, codec: &Codec, recording: &Recording) -> Result<Self> {
        let Recording { size, fps, transparent, .. } = *recording;
        let even = size.0 + size.0 % 2;
        if codec.needs_even_sides && size.0 != even {
            return Err(Error::usage(format!("MP4 needs an even width and height, such as {}x{}", even.x, even.y)));
        } else if transparent && !codec.has_alpha {
            return Err(Error::usage("MP4 cannot be transparent; record a .webm or a folder of PNG frames"));
        }
        let missing = |error: std::io::Error| Error::system(format!("cannot run ffmpeg ({error}); {REMEDY}"));
        let offered = command().args(["-hide_banner", "-encoders"]).stdin(Stdio::null()).output();
        if !String::from_utf8_lossy(&offered.map_err(missing)?.stdout)
            .split_whitespace()
            .any(|word| word == codec.encoder)
        {
            return Err(Error::system(format!("this ffmpeg lacks the {} encoder; {REMEDY}", codec.encoder)));
        }

        let (file, complaints) = (PendingFile::new(path)?, tempfile::tempfile()?);
        // The prefix keeps ffmpeg from reading any part of the name as a protocol or a flag.
        let mut target = OsString::from("file:");
        target.push(file.path());
        let (Codec { container, encoder, flags, .. }, [width, height]) = (codec, size.0.to_array());
        let pixels = if transparent { "yuva420p" } else { "yuv420p" };
        // Without `-xerror`, some versions report success after failing to write the end of the file.
        let arguments = format!(
            "-v error -xerror -y -f rawvideo -pixel_format rgba -video_size {width}x{height} -framerate {fps} \
             -i pipe:0 -vf scale=out_color_matrix=bt709:out_range=tv,format={pixels},{FRAME_COLORS} \
             -c:v {encoder} {flags} {COLORS} {REPEATABLE} -f {container}"
        );
        let mut command = command();
        command.args(arguments.split_whitespace()).arg(target);
        let child = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(complaints.try_clone()?).spawn();
        Ok(Self { process: Process { child: child.map_err(missing)?, complaints }, file, transparent })
    }
}

/// ffmpeg, kept from seeing Ctrl-C, which would make it finish a short video as if all were well.
fn command() -> Command {
    let mut command = Command::new("ffmpeg");
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    // This parts it from our console, and keeps it from opening one where we have none.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    command
}

impl Process {
    /// Closes the input and waits for the end, which must be a success.
    fn end(&mut self) -> Result<()> {
        let status = self.child.wait()?;
        if status.success() {
            return Ok(());
        }
        let mut complaints = Vec::new();
        self.complaints.rewind()?;
        self.complaints.read_to_end(&mut complaints)?;
        Err(Error::system(format!("ffmpeg failed ({status}) {}", String::from_utf8_lossy(&complaints)).trim_end()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Encoder for Ffmpeg {
    fn write(&mut self, _number: usize, pixels: &[u8]) -> Result<()> {
        let straight = self.transparent.then(|| channels(pixels, true));
        let input = self.process.child.stdin.as_mut();
        if input.is_some_and(|input| input.write_all(straight.as_deref().unwrap_or(pixels)).is_ok()) {
            return Ok(());
        }
        self.process.end().and(Err(Error::system("ffmpeg stopped before the last frame")))
    }

    fn flush(&mut self) -> Result<()> {
        self.process.end()
    }

    fn finish(self: Box<Self>) -> Result<()> {
        self.file.commit()
    }
}
