//! Figures and recordings, read back with ffmpeg, and what happens when writing them fails.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use glam::Vec2;

use crate::support::{Image, Program, Window};

const MORPH: &str = "sample:florentine --view radial --to scatter --size 320x180";

fn names(program: &Program, folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(program.path(folder)).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn probe(program: &Program, name: &str, entries: &str) -> String {
    let mut ffprobe = Command::new("ffprobe");
    ffprobe.args(["-v", "error", "-of", "csv=p=0", "-show_entries", entries]).arg(program.path(name));
    String::from_utf8(ffprobe.output().unwrap().stdout).unwrap().trim().to_owned()
}

#[test]
fn every_format_holds_the_same_frames_and_parts_are_those_of_the_whole() {
    let program = Program::new();
    let record = |rest: &str| program.run(&format!("record {MORPH} --seconds 1 --fps 6 {rest}"));
    assert_eq!(record("--count"), "6\n");
    record("-o whole");
    let whole = Image::frames(&program.path("whole/frame-%06d.png"));
    assert!(whole.len() == 6 && whole.windows(2).all(|pair| pair[0] != pair[1]));
    for (name, tolerance) in [("-dash.mp4", 2.5), ("a.webm", 2.5), ("a.gif", 0.3)] {
        record(&format!("--output={name}"));
        let frames = Image::frames(&program.path(name));
        assert_eq!((frames.len(), probe(&program, name, "format=duration").as_str()), (6, "1.000000"), "{name}");
        assert!(frames.iter().zip(&whole).all(|(own, exact)| own.difference(exact) < tolerance), "{name}");
    }
    // With few colours, what moved still leaves no trail on the background.
    record("--colors 6 -o few.gif");
    let last = Image::frames(&program.path("few.gif")).remove(5);
    assert!(last.pixels.chunks(3).zip(whole[5].pixels.chunks(3)).all(|(own, exact)| exact != [255; 3] || own == exact));
    let tags = probe(&program, "-dash.mp4", "stream=codec_name,pix_fmt,color_space,color_transfer,color_primaries");
    assert_eq!(tags, "h264,yuv420p,bt709,iec61966-2-1,bt709");
    let video = std::fs::read(program.path("-dash.mp4")).unwrap();
    let place = |atom: &[u8]| video.windows(4).position(|bytes| bytes == atom).unwrap();
    assert!(place(b"moov") < place(b"mdat"), "the index is not at the front");

    record("--frames 4..99 -o parts");
    assert_eq!(names(&program, "parts"), ["frame-000004.png", "frame-000005.png"]);
    record("--frames ..4 -o parts");
    assert!(Image::frames(&program.path("parts/frame-%06d.png")) == whole);
}

#[test]
fn a_video_keeps_the_colours_of_the_picture() {
    let program = Program::new();
    let scene = "sample:florentine --view radial --set node_scale=4 --set labels=0 --theme dark --size 320x180";
    let centre = crate::support::centre_of(&program.geometry(scene)["nodes"][0]);
    let still = program.image(scene);
    program.run(&format!("record {scene} --to scatter --seconds 0.1 -o a.mp4"));
    let frame = Image::frames(&program.path("a.mp4")).remove(0);
    for at in [centre, Vec2::splat(2.0)] {
        let (own, exact) = (frame.pixel(at), still.pixel(at));
        assert!(own.iter().zip(exact).all(|(own, exact)| own.abs_diff(exact) <= 6), "{own:?} is not {exact:?}");
    }
}

#[test]
fn colour_tags_survive_an_ffmpeg_that_takes_them_only_from_the_frames() {
    let program = Program::new();
    std::fs::create_dir(program.path("tools")).unwrap();
    let script = r#"#!/bin/sh
        for word; do
          shift
          case "$last $word" in *-color_primaries* | *-color_trc*) ;; *) set -- "$@" "$word" ;; esac
          last=$word
        done
        PATH=${PATH#*:} exec ffmpeg "$@""#;
    program.write("tools/ffmpeg", script);
    std::fs::set_permissions(program.path("tools/ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", program.path("tools").display(), std::env::var("PATH").unwrap());
    for name in ["a.mp4", "a.webm"] {
        let mut record = program.command(&format!("record {MORPH} --seconds 0.1 -o {name}"));
        assert!(record.env("PATH", &path).status().unwrap().success());
        assert_eq!(probe(&program, name, "stream=color_transfer,color_primaries"), "iec61966-2-1,bt709", "{name}");
    }
}

#[test]
fn every_run_gives_the_same_pdf() {
    let program = Program::new();
    program.write("names.csv", "source,target\nNorth,東京\n東京,القاهرة\nالقاهرة,🙂\n");
    let render = |_| {
        program.run("render names.csv --view circular --set color=degree -o a.pdf");
        std::fs::read(program.path("a.pdf")).unwrap()
    };
    let files = [(); 4].map(render);
    assert!(files.iter().all(|file| *file == files[0]));
    let text = String::from_utf8_lossy(&files[0]);
    assert!(text.matches("/Subtype /Type0").count() >= 4, "too few fonts for their order to matter");
    let (table, _) = text.rsplit_once("\nxref\n").unwrap().1.split_once("trailer").unwrap();
    for (number, entry) in table.lines().skip(1).enumerate().skip(1) {
        assert!(files[0][entry[..10].parse().unwrap()..].starts_with(format!("{number} 0 obj").as_bytes()));
    }
}

#[test]
fn vector_figures_need_no_gpu_and_a_png_may_be_wider_than_any_texture() {
    let program = Program::new();
    for (name, start) in [("a figure.svg", "<?xml"), ("a figure.pdf", "%PDF")] {
        let mut render = program.command("render sample:florentine --set color=wealth -o");
        assert!(render.arg(name).env("WGPU_BACKEND", "none").status().unwrap().success());
        assert!(std::fs::read(program.path(name)).unwrap().starts_with(start.as_bytes()));
    }
    let svg = program.read("a figure.svg");
    assert!(svg.contains(">Medici</text>") && svg.contains(">wealth</text>") && svg.matches("<circle").count() >= 16);
    program.run("render sample:florentine --size 33000x40 --transparent -o wide.png");
    assert_eq!(probe(&program, "wide.png", "stream=width,height,pix_fmt"), "33000,40,rgba");
}

#[test]
fn a_recording_that_fails_says_why_and_leaves_the_old_file() {
    let program = Program::new();
    program.write("kept.mp4", "earlier work");
    program.write("kept.gif", "earlier work");
    std::fs::create_dir(program.path("tools")).unwrap();
    let with_tools = |arguments: &str| {
        let output =
            program.command(&format!("record {arguments}")).env("PATH", program.path("tools")).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    let stand_in = |script: &str| {
        program.write("tools/ffmpeg", format!("#!/bin/sh\n{script}\n"));
        std::fs::set_permissions(program.path("tools/ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    };
    // The data is missing too, so these two are found before anything is read or drawn.
    assert!(with_tools("absent.gml --to radial -o kept.mp4").contains("apt install ffmpeg"));
    stand_in("echo ' V..... mpeg4'");
    assert!(with_tools("absent.gml --to radial -o kept.mp4").contains("lacks the libx264 encoder"));
    stand_in("case $2 in -encoders) echo libx264;; *) echo out of luck >&2; exit 3;; esac");
    assert!(with_tools(&format!("{MORPH} -o kept.mp4")).contains("out of luck"));

    for (arguments, cause) in [
        ("--size 321x180 -o kept.mp4", "322x180"),
        ("--transparent -o kept.mp4", ".webm"),
        ("--frames 60.. -o frames", "has 60"),
        ("--frames 5..5 -o kept.mp4", "A..B"),
        ("--fps 60 -o kept.gif", "50"),
        ("-o kept.avi", ".mp4"),
        ("-o -", "standard output"),
    ] {
        let message = program.refusal(&format!("record sample:florentine --to radial {arguments}"), 2);
        assert!(message.contains(cause), "{arguments}: {message}");
    }

    // A limit on the size of files fails writes as a full disk does.
    for name in ["kept.mp4", "kept.gif", "frames"] {
        let script = format!("trap '' XFSZ; ulimit -f 2; exec \"$0\" record {MORPH} --seconds 0.2 -o {name}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_kinegraph")]).current_dir(program.path(""));
        let output = shell.env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{name}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(name));
    }
    assert_eq!([program.read("kept.mp4"), program.read("kept.gif")], ["earlier work"; 2]);
    assert_eq!(names(&program, ""), ["kept.gif", "kept.mp4", "tools"]);
}

#[test]
fn ctrl_c_leaves_the_old_file() {
    let program = Program::new();
    program.write("kept.mp4", "earlier work");
    let mut command = program.command(&format!("record {MORPH} --seconds 80000 -o kept.mp4"));
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    let is_under_way = |name: &String| name.ends_with(".part") && program.path(name).metadata().unwrap().len() > 0;
    while !names(&program, "").iter().any(is_under_way) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!((names(&program, ""), program.read("kept.mp4")), (vec!["kept.mp4".into()], "earlier work".into()));
}

#[test]
fn the_window_exports_a_figure() {
    let program = Program::new();
    let mut window = Window::open(&program, "sample:florentine --set color=wealth");
    window.key("ctrl+e");
    window.click("SVG");
    window.screenshot("export");
    window.click("Choose a file…");
    window.click("Export");
    window.find("Exported florentine.svg");
    assert!(program.read("florentine.svg").contains(">wealth</text>"));
}
