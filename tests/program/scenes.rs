//! Scene files from the command line, and what a machine without a display or a driver is told.

use std::process::Command;

use crate::support::Program;

#[test]
fn moved_and_changed_data_are_reported_and_embedded_data_needs_no_file() {
    let program = Program::new();
    program.write("ties.csv", "source,target\na,b\nb,c\nc,a\nc,d\n");
    program.run("save ties.csv --core 2 -o linked.ron");
    program.run("save linked.ron --embed -o whole.ron");
    let before = program.geometry("linked.ron");

    program.write("ties.csv", "source,target\na,b\nb,c\n");
    let output = program.command("layout linked.ron -o -").output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("changed since the scene was saved"));
    std::fs::remove_file(program.path("ties.csv")).unwrap();
    assert!(program.refusal("render linked.ron -o out.json", 1).contains("if it has moved"));
    assert_eq!(program.geometry("whole.ron"), before);
}

#[test]
fn a_shared_story_opens_whole_in_an_empty_folder() {
    let (author, reader) = (Program::new(), Program::new());
    std::fs::create_dir(author.path("talk")).unwrap();
    author.write("talk/ties.csv", "source,target\na,b\nb,c\nc,a\nc,d\n");
    author.write("talk/like.wgsl", "fn affinity(a: f32, b: f32) -> f32 { return 1.0 - abs(a - b); }");
    author.write("talk/patch.ron", "(length: (heights: [[0, 1], [1, 0]]))");
    author.write(
        "talk/story.ron",
        r#"(version: 1, data: [(files: ["ties.csv"])],
            panes: [(settings: {"attribute": "degree", "wgsl_file": "like.wgsl"})],
            steps: [(edits: [Set("transfer", "patch"), Set("patch_file", "patch.ron")])])"#,
    );
    author.run("save talk/story.ron -o linked.ron");
    author.run("save linked.ron --embed -o shared.ron");
    reader.write("shared.ron", author.read("shared.ron"));
    for flags in ["--seed 3", "--step 1"] {
        assert_eq!(reader.geometry(&format!("shared.ron {flags}")), author.geometry(&format!("linked.ron {flags}")));
    }
}

#[test]
fn data_and_options_beside_a_scene_change_only_what_they_name() {
    let program = Program::new();
    program.write("ties.csv", "1,a,b\n2,b,c\n");
    program.run("save ties.csv --columns kind,source,target --derive twice=2*degree -o work.ron");
    let table = |arguments: &str| program.run(&format!("convert work.ron {arguments} -o -"));
    assert_eq!(table("--derive more=twice+1"), "id,twice,more\na,2,3\nb,4,5\nc,2,3\n");
    program.write("other.csv", "source,target\nx,y\n");
    assert_eq!(table("other.csv"), "id,twice\nx,2\ny,2\n");
    std::fs::create_dir(program.path("moved")).unwrap();
    std::fs::rename(program.path("ties.csv"), program.path("moved/ties.csv")).unwrap();
    assert!(program.refusal("info work.ron", 1).contains("if it has moved"));
    assert_eq!(table("moved/ties.csv"), "id,twice\na,2\nb,4\nc,2\n");
}

#[test]
fn a_save_that_is_killed_halfway_leaves_the_old_scene() {
    let program = Program::new();
    program.run("save sample:florentine -o work.ron");
    let before = program.read("work.ron");
    // The system kills a process that writes beyond this limit, which stops the save in the middle of its file.
    let output = program
        .shell("ulimit -c 0; ulimit -f 2; exec kinegraph save sample:grid-400 --backend cpu -o work.ron")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), None);
    let mut names = std::fs::read_dir(program.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert!(names.any(|name| name.to_string_lossy().ends_with(".part")), "it was not killed while writing");
    assert_eq!(program.read("work.ron"), before);
}

#[test]
fn a_missing_display_or_driver_is_named_with_its_remedy() {
    let program = Program::new();
    assert!(program.refusal("sample:florentine", 1).contains("set DISPLAY"));
    let output = program.command("sample:florentine").env("WAYLAND_DISPLAY", program.path("gone")).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && message.contains("check DISPLAY") && !message.contains("panicked"),
        "{message}"
    );
    let mut command: Command = program.command("render sample:florentine -o figure.png");
    command.env("WGPU_BACKEND", "vulkan").env("VK_DRIVER_FILES", "none.json").env("VK_ICD_FILENAMES", "none.json");
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("mesa-vulkan-drivers"));
}

#[test]
fn each_script_is_drawn_with_letters_of_its_own() {
    let program = Program::new();
    let picture = |label: &str| {
        program.write("one.gml", format!("graph [ node [ id 1 label \"{label}\" ] ]"));
        program.image("one.gml --size 300x200 --set legend=false")
    };
    // Two words of the same length would look alike if both came out as boxes.
    for [word, other] in [["网络", "图形"], ["ねこ", "いぬ"], ["شبكة", "مدار"], ["רשת", "גרף"], ["🦊", "🐙"]]
    {
        assert!(picture(word) != picture(other), "{word}");
    }
}
