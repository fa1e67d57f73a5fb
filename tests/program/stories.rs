//! Stories, recorded from the command line and authored and presented in the window.

use glam::Vec2;
use serde_json::Value;

use crate::support::{Image, Program, Window};

const STORY: &str = r#"(
    version: 1,
    data: [(files: ["sample:florentine"])],
    steps: [
        (title: "Ties & <wealth>", hold: 0.5),
        (caption: "Rings", seconds: 1, hold: 0.5, edits: [View("radial"), Set("focus", "Pazzi")]),
    ],
)"#;

#[test]
fn a_story_records_with_its_holds_and_subtitles_and_renders_at_any_step() {
    let program = Program::new();
    program.write("talk.ron", STORY);
    program.run("record talk.ron --size 480x270 --fps 4 --captions talk.vtt -o frames");
    let frames = Image::frames(&program.path("frames/frame-%06d.png"));
    let moved: Vec<bool> = frames.windows(2).map(|pair| pair[0] != pair[1]).collect();
    assert_eq!(moved, [false, true, true, true, true, true, false]);
    assert!(program.image("talk.ron --size 480x270 --step 1") == frames[0]);
    assert!(program.image("talk.ron --size 480x270 --at 1") == frames[7]);
    assert_eq!(
        program.read("talk.vtt"),
        "WEBVTT\n\n00:00:00.000 --> 00:00:00.500\nTies &amp; &lt;wealth&gt;\n\n00:00:00.500 --> 00:00:02.000\nRings\n"
    );
    assert!(program.refusal("render talk.ron --step 3 -o a.png", 2).contains("has 2"));
    assert!(program.refusal("present sample:florentine", 2).contains("not a story"));
    program.write("talk.ron", STORY.replace("Pazzi", "Pazi"));
    let message = program.refusal("record talk.ron -o talk.mp4", 1);
    assert!(message.contains("talk.ron:6:88: step 2") && message.contains("`Pazzi`"), "{message}");
}

#[test]
fn a_story_with_faults_is_refused_with_all_of_them_and_is_still_presented_and_mended() {
    let program = Program::new();
    let story = STORY
        .replace("Pazzi", "Pazi")
        .replace("hold: 0.5),", r#"edits: [Set("color", "welth"), Graph(1)], callouts: [(node: "Medichi")]),"#);
    program.write("talk.ron", story);
    let message = program.refusal("record talk.ron -o talk.mp4", 1);
    assert_eq!(message.lines().filter(|line| line.contains("talk.ron:")).count(), 4, "{message}");
    assert!(!program.path("talk.mp4").exists());

    let mut window = Window::open(&program, "present talk.ron --windowed");
    window.key("space");
    let state = window.wait("the second step", shows_view("radial"));
    assert!(!state["texts"].to_string().contains("not apply"));
    drop(window);

    let mut window = Window::open(&program, "talk.ron");
    window.screenshot("faults");
    for remedy in ["Use wealth", "Use Medici", "Use Pazzi", "Remove"] {
        window.click(remedy);
        window.rest();
    }
    window.key("ctrl+s");
    window.rest();
    assert_eq!(program.run("record talk.ron --count --fps 2"), "13\n");
}

fn shows_view(view: &str) -> impl Fn(&Value) -> bool {
    move |state| state["scene"]["panes"][0]["view"] == view && state["busy"] == false
}

#[test]
fn a_story_is_authored_saved_reloaded_and_presented_in_the_window() {
    let program = Program::new();
    let mut window = Window::open(&program, "sample:florentine --view radial");
    window.key("ctrl+Return");
    window.find("Step 1");
    window.rest();
    window.click_at(window.node(0, "Pazzi"));
    window.rest();
    window.click("Add step");
    window.find("Step 2");
    window.rest();
    window.click("Title");
    window.type_text("Plot");
    let (from, to) = (window.find("2. Plot"), window.find("Step 1"));
    window.rest();
    window.drag(from - Vec2::Y * 30.0, to - Vec2::Y * 30.0);
    window.find("1. Plot");
    window.rest();
    window.screenshot("story");
    window.key("ctrl+s");
    window.key("Return");
    window.wait("the file", |_| program.path("florentine.ron").exists());
    window.rest();
    assert_eq!(program.run("record florentine.ron --count --fps 1"), "8\n");

    // A text editor saves a mistake, and then mends it.
    program.write("florentine.ron", STORY.replace("radial", "radail"));
    window.wait("the error", |state| state["errors"].to_string().contains("florentine.ron:6:64"));
    window.find("1. Plot");
    program.write("florentine.ron", STORY);
    window.find("1. Ties & <wealth>");
    assert_eq!(window.rest()["errors"], serde_json::json!([]));

    // Saving it once more, unchanged in meaning, must not leave the panel waiting.
    program.write("florentine.ron", format!("{STORY}\n"));
    window.rest();

    window.key("F5");
    window.key("Next");
    let state = window.wait("the second step", shows_view("radial"));
    assert!(!state["texts"].to_string().contains("Add step"));
    let corner = Vec2::new(1270.0, 400.0);
    let seen = |window: &mut Window| {
        window.move_to(corner);
        window.rest();
        let mut image = window.screenshot("presenting");
        // The controls come and go at the top.
        image.pixels[..3 * 1280 * 70].fill(0);
        image
    };
    let presented = seen(&mut window);
    let mut recorded = program.image("florentine.ron --step 2 --size 1280x720");
    recorded.pixels[..3 * 1280 * 70].fill(0);
    assert!(presented.difference(&recorded) < 0.05, "{}", presented.difference(&recorded));

    window.click_at(window.node(0, "Strozzi"));
    window.find("Exploring. Space returns to the story.");
    assert!(seen(&mut window).difference(&presented) > 0.2);
    window.key("space");
    assert!(seen(&mut window).difference(&presented) < 0.05);
    // The window still comes to rest with the notes open.
    window.key("n");
    window.rest();
    window.key("n");
    window.rest();
    window.key("Left");
    window.wait("the first step", shows_view("force"));
    window.key("Escape");
    window.find("Add step");
}
