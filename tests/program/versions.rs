//! Files as the first release wrote them. They must open for ever, so nothing in `tests/data/version-1` is edited.

use glam::Vec2;
use serde_json::Value;

use crate::support::{Program, centre_of, in_project};

fn with_version_1() -> Program {
    let program = Program::new();
    program.copy_from(&in_project("tests/data/version-1"));
    program
}

/// The nodes or edges of a pane that have marks.
fn shown<'a>(geometry: &'a Value, items: &str, pane: usize) -> Vec<&'a Value> {
    let all = geometry[items].as_array().unwrap().iter();
    all.filter(|item| item["pane"] == pane && !item["polygons"][0].is_null()).collect()
}

fn ids(geometry: &Value, pane: usize) -> String {
    shown(geometry, "nodes", pane).iter().map(|node| node["id"].as_str().unwrap()).collect()
}

fn centres(geometry: &Value, pane: usize) -> Vec<Vec2> {
    shown(geometry, "nodes", pane).into_iter().map(centre_of).collect()
}

#[test]
fn a_scene_opens_as_it_was_saved() {
    let program = with_version_1();
    let (nodes, edges) = (program.run("convert scene.ron -o -"), program.run("convert scene.ron --table edges -o -"));
    assert!(
        nodes.starts_with("id,title,age,age_uncertainty,doubt,label,twice\na,Alpha,10,0.1,0.1,Alpha,6\n"),
        "{nodes}"
    );
    assert!(edges.contains("\na,b,kin,1.5,2001,1.5,90,"), "{edges}");
    assert!(!program.run("info scene.ron").contains("has changed"));

    let geometry = program.geometry("scene.ron --size 1200x800");
    assert_eq!([0, 1, 2].map(|pane| ids(&geometry, pane)), ["abcd", "abcd", "abc"]);
    assert_eq!(shown(&geometry, "edges", 0).len(), 4, "the diagonal comes after the time on show");
    let [first, second, third, fourth] = centres(&geometry, 0)[..] else { panic!("not four corners") };
    assert!((second - first).perp().distance(third - second) < 0.1 && (first + third).distance(second + fourth) < 0.1);
    assert!(centres(&geometry, 1).iter().all(|at| at.x > 800.0 && at.y < 400.0));
    assert!(centres(&geometry, 2)[1].distance(Vec2::new(1000.0, 600.0)) < 20.0, "the focus is not in the middle");
}

#[test]
fn saving_again_loses_no_word() {
    let program = with_version_1();
    for name in ["scene.ron", "story.ron", "stream.ron"] {
        program.run(&format!("save {name} -o again.ron"));
        let (old, new) = (program.read(name), program.read("again.ron"));
        let words = old.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        assert_eq!(words.filter(|word| !new.contains(word)).collect::<Vec<_>>(), [""; 0], "{name}");
    }
}

#[test]
fn stories_play_as_they_were_written() {
    let program = with_version_1();
    assert_eq!(program.run("record story.ron --fps 10 --count"), "130\n");
    let step = |name: &str, step: usize| program.geometry(&format!("{name} --step {step}"));
    let panes = step("story.ron", 3);
    assert!(ids(&panes, 1) == "abc" && ids(&panes, 0).contains("Medici") && !ids(&panes, 0).contains("Pucci"));
    let [left, middle, right] = centres(&step("story.ron", 4), 0)[..] else { panic!("not three nodes") };
    assert!(left.midpoint(right).distance(middle) < 0.1 && right.x > left.x + 100.0);
    let simulated = |flags: &str| ids(&program.geometry(&format!("sample:gnutella --seed 2 {flags}")), 0);
    assert_eq!([1, 2].map(|number| ids(&step("stream.ron", number), 0)), ["--when 1", "--when 6"].map(simulated));
}

#[test]
fn patches_mean_what_the_same_settings_do() {
    let program = with_version_1();
    program.write(
        "written.ron",
        r#"(version: 1, panes: [(settings: {
            "interpolation": "bezier", "symmetric": false,
            "repulsion_patch": "0 0.5 1 / 0.25 0 0.75 / 1 0.5 0", "repulsion_range": [-0.5, 2],
            "stiffness_patch": "1 0 / 0.25 1", "stiffness_range": [0.5, 3],
            "length_patch": "0 1 / 0.5 0",
        })])"#,
    );
    let layout = |rest: &str| program.run(&format!("layout sample:florentine --set attribute=wealth {rest} -o -"));
    let expected = layout("written.ron");
    assert_ne!(layout(""), expected);
    for name in ["patch.ron", "patch.xml"] {
        assert_eq!(layout(&format!("--set patch_file={name}")), expected, "{name}");
    }
}

#[test]
fn a_newer_version_is_refused_by_name_whatever_else_it_holds() {
    let program = with_version_1();
    let patched = "sample:florentine --set patch_file=";
    for (name, flags) in [("scene.ron", ""), ("story.ron", ""), ("patch.ron", patched), ("patch.xml", patched)] {
        let newer = program.read(name).replace("\n    version: 1,", "\n    version: 3, hologram: Deep((depth: 3)),");
        program.write(
            name,
            newer.replace("version=\"1\" interpolation=\"bezier\"", "version=\"3\" interpolation=\"new\""),
        );
        let message = program.refusal(&format!("layout {flags}{name} -o -"), 1);
        assert!(message.contains(name) && message.contains("format version 3"), "{message}");
    }
}

/// A table that the first release read as five nodes, and that is now read as calls among three.
const CALLS: &str = "id,caller,callee\n1,a,b\n2,b,c\n3,c,a\n4,a,c\n5,c,b\n";

fn counts(program: &Program, inputs: &str) -> [u64; 2] {
    let info: Value = serde_json::from_str(&program.run(&format!("info {inputs} --json"))).unwrap();
    ["nodes", "edges"].map(|items| info[items].as_u64().unwrap())
}

#[test]
fn a_table_is_read_as_it_was_when_the_scene_was_saved() {
    let program = with_version_1();
    program.write("calls.csv", CALLS);
    assert_eq!(counts(&program, "calls.csv"), [3, 5]);
    // The first holds its own copy of the table, which has a fourth caller.
    for (name, people) in [("guessed.ron", 4), ("guessed-scatter.ron", 3)] {
        assert_eq!(counts(&program, name), [5, 0], "{name}");
        assert_eq!(counts(&program, &format!("{name} --direction directed")), [5, 0]);
        assert_eq!(counts(&program, &format!("{name} --source caller --target callee")), [people, 5]);
        program.run(&format!("save {name} --embed -o again.ron"));
        assert_eq!(counts(&program, "again.ron"), [5, 0], "{name}");
    }
}

#[test]
fn a_scene_written_by_hand_gets_the_reading_that_its_nodes_fit() {
    let program = Program::new();
    program.write("calls.csv", CALLS);
    for (rest, expected) in
        [("", [3, 5]), (r#"selection: ["4"]"#, [5, 0]), (r#"panes: [(pins: {"a": (0, 0)})]"#, [3, 5])]
    {
        program.write("own.ron", format!(r#"(version: 1, data: [(files: ["calls.csv"])], {rest})"#));
        assert_eq!(counts(&program, "own.ron"), expected, "{rest}");
    }
}

#[test]
fn a_scene_keeps_its_reading_when_the_evidence_changes() {
    let program = Program::new();
    program.write("t.csv", "id,p,q\n1,a,b\n2,b,c\n");
    program.run("save t.csv -o t.ron");
    assert!(program.read("t.ron").contains(r#"source: "p""#));
    program.write("t.csv", "id,p,q\n1,a,a\n2,b,b\n3,c,d\n4,d,c\n5,e,e\n6,f,f\n");
    assert_eq!([counts(&program, "t.csv"), counts(&program, "t.ron")], [[6, 0], [6, 6]]);
}
