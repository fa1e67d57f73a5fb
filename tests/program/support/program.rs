//! Runs commands in an empty folder, with no display.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use glam::Vec2;
use serde_json::Value;

pub fn in_project(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

pub struct Program {
    folder: tempfile::TempDir,
}

impl Program {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// Copies the files of a folder here, and gives their names in order.
    pub fn copy_from(&self, folder: &Path) -> Vec<String> {
        let files = folder.read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file());
        let mut names: Vec<String> = files.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names.iter().for_each(|name| self.write(name, std::fs::read(folder.join(name)).unwrap()));
        names
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program with these arguments, which are split at spaces. The user's own folders are out of its reach.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kinegraph"));
        command.args(arguments.split_whitespace());
        self.confined(command)
    }

    /// A line of shell, in which `kinegraph` is the program.
    pub fn shell(&self, line: &str) -> Command {
        let own = Path::new(env!("CARGO_BIN_EXE_kinegraph")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).env("PATH", format!("{}:{}", own.display(), std::env::var("PATH").unwrap()));
        self.confined(command)
    }

    fn confined(&self, mut command: Command) -> Command {
        command.current_dir(self.folder.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env("XDG_RUNTIME_DIR", self.folder.path());
        command.env("KINEGRAPH_DIALOGS", "typed");
        for name in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
            command.env(name, self.path(".home"));
        }
        command
    }

    /// Standard output of a run that must succeed.
    pub fn run(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "{arguments}: {status}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// Standard error of a run that must fail with `status`.
    pub fn refusal(&self, arguments: &str, status: i32) -> String {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        message
    }

    pub fn geometry(&self, arguments: &str) -> Value {
        self.run(&format!("render {arguments} -o geometry.json"));
        serde_json::from_str(&self.read("geometry.json")).unwrap()
    }

    pub fn image(&self, arguments: &str) -> Image {
        self.run(&format!("render {arguments} -o image.png"));
        Image::frames(&self.path("image.png")).remove(0)
    }
}

/// The middle of an item's polygons in a geometry file.
pub fn centre_of(item: &Value) -> Vec2 {
    let points: Vec<Vec2> = serde_json::from_value::<Vec<Vec<Vec2>>>(item["polygons"].clone()).unwrap().concat();
    points.iter().copied().reduce(Vec2::min).unwrap().midpoint(points.iter().copied().reduce(Vec2::max).unwrap())
}

/// RGB pixels, decoded by ffmpeg and so independently of the program.
#[derive(Clone, PartialEq)]
pub struct Image {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<u8>,
}

impl Image {
    /// Every frame of an image or video file.
    pub fn frames(path: &Path) -> Vec<Self> {
        Self::decode(Command::new("ffmpeg").args(["-v", "error", "-i"]).arg(path))
    }

    pub(super) fn decode(ffmpeg: &mut Command) -> Vec<Self> {
        let output =
            ffmpeg.args("-fps_mode passthrough -pix_fmt rgb24 -c:v ppm -f image2pipe -".split(' ')).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let (mut rest, mut frames) = (&output.stdout[..], Vec::new());
        while !rest.is_empty() {
            let fields: Vec<&[u8]> = rest.splitn(5, |byte| byte.is_ascii_whitespace()).collect();
            let [width, height] = [fields[1], fields[2]].map(|field| str::from_utf8(field).unwrap().parse().unwrap());
            let (pixels, after) = fields[4].split_at(3 * width * height);
            frames.push(Self { width, height, pixels: pixels.to_vec() });
            rest = after;
        }
        frames
    }

    pub fn pixel(&self, at: Vec2) -> [u8; 3] {
        self.pixels[3 * (at.y as usize * self.width + at.x as usize)..][..3].try_into().unwrap()
    }

    /// The mean difference of a channel, from 0 to 255.
    pub fn difference(&self, other: &Self) -> f64 {
        assert_eq!((self.width, self.height), (other.width, other.height));
        let sum: u64 = self.pixels.iter().zip(&other.pixels).map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
        sum as f64 / self.pixels.len() as f64
    }
}
