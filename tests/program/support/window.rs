//! Drives the real window with real clicks and keys, on an X server of its own.
//!
//! With `KINEGRAPH_SCREENSHOTS` set to a folder, [`Window::screenshot`] also saves its pictures there.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use glam::Vec2;
use serde_json::Value;

use super::{Image, Program};

/// Far beyond any real wait; it only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(240);

/// A process that ends with the test.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Window<'a> {
    program: &'a Program,
    process: Process,
    display: String,
    _server: Process,
}

impl<'a> Window<'a> {
    /// Opens the window at 1280 x 720 and waits for it to come to rest.
    pub fn open(program: &'a Program, arguments: &str) -> Self {
        let mut window = Self::start(program, arguments);
        window.rest();
        window
    }

    /// Opens the window and waits only for its first frame.
    pub fn start(program: &'a Program, arguments: &str) -> Self {
        Self::of(program, program.command(&format!("{arguments} --size 1280x720")))
    }

    /// Like [`start`](Self::start), for any command that opens the window.
    pub fn of(program: &'a Program, mut command: Command) -> Self {
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -screen 0 1280x720x24 -nolisten tcp".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut server = Process(server.spawn().expect("Xvfb is missing; ./test installs it"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        _ = std::fs::remove_file(program.path("probe.json"));
        _ = std::fs::remove_dir(program.path("probe.part"));
        command.env("DISPLAY", &display).env("KINEGRAPH_PROBE", program.path("probe.json"));
        if command.get_envs().all(|(name, _)| name != "WINIT_X11_SCALE_FACTOR") {
            command.env("WINIT_X11_SCALE_FACTOR", "1");
        }
        let mut window = Self { program, process: Process(command.spawn().unwrap()), display, _server: server };
        window.wait("the first frames", |state| state["frame"].as_u64() > Some(3));
        // With no window manager, nothing else gives the window the keyboard.
        window.xdotool("search --onlyvisible --class kinegraph windowfocus");
        window
    }

    /// What the window showed in its last frame: `texts`, `panes`, `scene`, `errors` and `busy`.
    pub fn state(&self) -> Value {
        std::fs::read(self.program.path("probe.json"))
            .map_or(Value::Null, |bytes| serde_json::from_slice(&bytes).unwrap())
    }

    pub fn wait(&mut self, what: &str, condition: impl Fn(&Value) -> bool) -> Value {
        let began = Instant::now();
        loop {
            let state = self.state();
            if condition(&state) {
                return state;
            }
            assert_eq!(self.process.0.try_wait().unwrap(), None, "the program ended while waiting for {what}");
            assert!(began.elapsed() < PATIENCE, "never saw {what} among {}", state["texts"]);
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// Has the system kill the program, with no chance to react, as soon as it writes more than this of any file.
    ///
    /// That stops a save in its middle, which no `kill -9` from outside is sure to do. The state is not updated again.
    pub fn kill_when_it_writes_beyond(&mut self, bytes: usize) {
        // The description of the window is such a file too, so a folder takes its place.
        let description = self.program.path("probe.part");
        self.wait("a pause in the description", |_| std::fs::create_dir(&description).is_ok());
        let limits = [format!("--pid={}", self.process.0.id()), format!("--fsize={bytes}"), "--core=0".into()];
        assert!(Command::new("prlimit").args(limits).status().unwrap().success());
    }

    /// Waits for the program to end by itself.
    pub fn ending(mut self) -> std::process::ExitStatus {
        let began = Instant::now();
        while self.process.0.try_wait().unwrap().is_none() {
            assert!(began.elapsed() < PATIENCE, "the program never ended");
            std::thread::sleep(Duration::from_millis(10));
        }
        self.process.0.wait().unwrap()
    }

    /// Waits until all input so far has been seen and nothing moves any more.
    pub fn rest(&mut self) -> Value {
        self.frames(3);
        self.wait("rest", |state| state["busy"] == false)
    }

    /// Waits until Linux says that the main thread is blocked in its event loop.
    ///
    /// A window that has asked for another frame only polls there, however slow the machine, so it is never found so.
    pub fn asleep(&mut self) -> Value {
        let blocked_in = format!("/proc/{}/wchan", self.process.0.id());
        self.wait("the window asleep", |_| {
            let function = std::fs::read_to_string(&blocked_in).unwrap();
            function.contains("ep_poll") || function.contains("epoll_")
        });
        self.state()
    }

    /// Waits for some more frames. An idle window draws none, so the pointer is nudged without moving.
    pub fn frames(&mut self, count: u64) {
        for _ in 0..count {
            let seen = self.state()["frame"].as_u64();
            self.xdotool("mousemove_relative 1 0 mousemove_relative -- -1 0");
            self.wait("another frame", |state| state["frame"].as_u64() > seen);
        }
    }

    /// Sends input; the words are xdotool's.
    pub fn xdotool(&self, words: &str) {
        assert!(
            Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display).status().unwrap().success()
        );
    }

    /// Where the panels show exactly this text, or else the canvas does; the topmost if there are several.
    pub fn find(&mut self, text: &str) -> Vec2 {
        let place = |state: &Value| {
            let canvas = state["panes"].as_array()?.iter().filter_map(|pane| pane["texts"].as_array()).flatten();
            let found = state["texts"].as_array()?.iter().rev().chain(canvas).find(|shown| shown["text"] == text)?;
            serde_json::from_value(found["at"].clone()).ok()
        };
        place(&self.wait(text, |state| place(state).is_some())).unwrap()
    }

    /// Where the node with this id is in a pane.
    pub fn node(&self, pane: usize, id: &str) -> Vec2 {
        serde_json::from_value(self.state()["panes"][pane]["nodes"][id].clone()).unwrap()
    }

    pub fn move_to(&mut self, at: Vec2) {
        self.xdotool(&format!("mousemove {:.0} {:.0}", at.x, at.y));
        self.frames(2);
    }

    pub fn click_at(&mut self, at: Vec2) {
        self.move_to(at);
        self.xdotool("click 1");
        self.frames(2);
    }

    pub fn click(&mut self, text: &str) {
        let at = self.find(text);
        self.click_at(at);
    }

    /// Picks a value from the drop-down list beside a setting's name.
    pub fn choose(&mut self, setting: &str, value: &str) {
        for _ in 0..20 {
            if self.state()["texts"].as_array().unwrap().iter().any(|shown| shown["text"] == setting) {
                break;
            }
            self.move_to(Vec2::new(40.0, 110.0));
            self.xdotool("click 5");
            self.frames(12);
        }
        let name = self.find(setting);
        self.click_at(Vec2::new(200.0, name.y));
        self.click(value);
    }

    pub fn drag(&mut self, from: Vec2, to: Vec2) {
        self.move_to(from);
        self.xdotool("mousedown 1");
        self.frames(2);
        [0.5, 1.0].into_iter().for_each(|share| self.move_to(from.lerp(to, share)));
        self.xdotool("mouseup 1");
        self.frames(2);
    }

    /// Presses keys, such as `ctrl+z`. Modifiers stay down for a few frames, as they would under a finger.
    pub fn key(&mut self, keys: &str) {
        self.xdotool(&format!("key --delay 0 {keys}"));
        self.frames(5);
    }

    /// Gives the window all this input within one frame, which lasts longer than a click may.
    pub fn in_one_slow_frame(&mut self, words: &str) {
        let pid = self.process.0.id();
        let signal = |name: &str| {
            assert!(Command::new("sh").args(["-c", &format!("kill -{name} {pid}")]).status().unwrap().success())
        };
        signal("STOP");
        self.xdotool(&format!("{words} sleep 1"));
        signal("CONT");
        self.frames(12);
    }

    pub fn type_text(&mut self, text: &str) {
        assert!(
            Command::new("xdotool")
                .args(["type", "--", text])
                .env("DISPLAY", &self.display)
                .status()
                .unwrap()
                .success()
        );
        self.frames(2);
    }

    pub fn screenshot(&self, name: &str) -> Image {
        let grab = || {
            let mut ffmpeg = Command::new("ffmpeg");
            ffmpeg.args("-v error -y -f x11grab -draw_mouse 0 -i".split(' ')).args([&self.display, "-frames:v", "1"]);
            ffmpeg
        };
        if let Some(folder) = std::env::var_os("KINEGRAPH_SCREENSHOTS") {
            assert!(grab().arg(std::path::Path::new(&folder).join(format!("{name}.png"))).status().unwrap().success());
        }
        Image::decode(&mut grab()).remove(0)
    }
}
