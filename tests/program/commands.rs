//! The commands that need no window.

use glam::Vec2;
use serde_json::Value;

use crate::support::{Image, Program, centre_of};

#[test]
fn layout_geometry_and_image_show_the_same_picture() {
    let program = Program::new();
    for view in ["force", "radial"] {
        let arguments = format!("sample:florentine --view {view} --size 800x600 --set labels=0");
        let (table, geometry) = (program.run(&format!("layout {arguments} -o -")), program.geometry(&arguments));
        let image = program.image(&arguments);
        assert_eq!((image.width, image.height, table.lines().count()), (800, 600, 17));
        for (row, node) in table.lines().skip(1).zip(geometry["nodes"].as_array().unwrap()) {
            let fields: Vec<&str> = row.split(',').collect();
            let centre = Vec2::new(fields[1].parse().unwrap(), fields[2].parse().unwrap());
            assert_eq!(node["id"], fields[0]);
            assert!(centre.distance(centre_of(node)) < 0.05, "{view}: {row}");
            let [red, green, blue] = image.pixel(centre);
            assert_eq!(node["colors"][0], format!("#{red:02x}{green:02x}{blue:02x}ff"));
        }
    }
}

#[test]
fn a_video_has_exactly_the_rendered_frames_and_repeats() {
    let program = Program::new();
    let transition = "sample:communities --view scatter --to parallel --size 480x270";
    let record = |name: &str| {
        program.run(&format!("record {transition} --seconds 0.5 --fps 10 -o {name}"));
        Image::frames(&program.path(name))
    };
    let frames = record("a.mp4");
    assert!(frames.len() == 5 && frames == record("b.mp4"));
    let stills = [0.0, 0.5, 1.0].map(|at| program.image(&format!("{transition} --at {at}")));
    for (index, still) in stills.iter().enumerate() {
        let nearest = (0..5).min_by(|&a, &b| still.difference(&frames[a]).total_cmp(&still.difference(&frames[b])));
        assert_eq!(nearest, Some(2 * index));
        assert!(still.difference(&frames[2 * index]) < 4.0);
    }
}

#[test]
fn a_saved_layout_stays_until_its_forces_change() {
    let program = Program::new();
    program.run("save sample:communities --seed 4 -o saved.ron");
    let table = |arguments: &str| program.run(&format!("layout {arguments} -o -"));
    assert_eq!(table("saved.ron --set color=degree"), table("sample:communities --seed 4"));
    assert_ne!(table("saved.ron"), table("saved.ron --set attribute=group"));
    assert_ne!(table("saved.ron"), table("sample:communities"));
}

#[test]
fn every_view_draws_awkward_graphs_at_any_size() {
    let program = Program::new();
    program.write("empty.gml", "graph [ ]");
    program.write("one.gml", "graph [ node [ id 1 ] ]");
    program.write("odd.gml", "graph [ directed 1 node [ id 1 a 5 ] node [ id 2 a 5 ] node [ id 3 ] edge [ source 1 target 1 ] edge [ source 1 target 2 ] edge [ source 1 target 2 ] ]");
    let views: Vec<Value> = serde_json::from_str(&program.run("views --json")).unwrap();
    assert!(views.len() >= 4);
    for view in views.iter().map(|view| view["name"].as_str().unwrap()) {
        for (file, size, nodes) in
            [("empty.gml", "600x400", 0), ("one.gml", "600x400", 1), ("odd.gml", "600x400", 3), ("odd.gml", "1x1", 3)]
        {
            let geometry = program.geometry(&format!("{file} --to {view} --at 0.5 --size {size}"));
            assert!(geometry["nodes"].as_array().unwrap().len() >= nodes, "{view} of {file}");
            assert!(!geometry.to_string().contains("null"), "{view} of {file} at {size} is not finite");
        }
    }
}

#[test]
fn mistakes_are_named_and_leave_the_output_alone() {
    let program = Program::new();
    program.write("cut.gml", "graph [\n  node [ id 1 ]\n  node [ id");
    program.write("kept.png", "earlier work");
    for (arguments, status, cause) in [
        ("cut.gml", 1, "cut.gml:3"),
        ("absent.gml", 1, "absent.gml"),
        ("sample:florentine --view radail", 2, "`radial`"),
        ("sample:florentine --set colour=wealth", 2, "`color`"),
        ("sample:florentine --set color=welth", 2, "`wealth`"),
        ("sample:florentine --view radial --to-set focus=Medichi", 2, "`Medici`"),
        ("sample:florentine --to radial --at 2", 2, "from 0 to 1"),
        ("sample:florentine --size 0x9", 2, "WIDTHxHEIGHT"),
    ] {
        let message = program.refusal(&format!("render {arguments} -o kept.png"), status);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(program.read("kept.png"), "earlier work");
    assert!(
        std::fs::read_dir(program.path(""))
            .unwrap()
            .all(|entry| entry.unwrap().path().extension() != Some("part".as_ref()))
    );
    assert!(program.refusal("sample:florentine", 1).contains("no display"));
}

#[test]
fn no_command_replaces_its_data() {
    let program = Program::new();
    let data = r#"{"nodes": [{"id": "a", "age": 3}], "links": []}"#;
    program.write("graph.json", data);
    for command in ["convert", "layout", "render"] {
        assert!(program.refusal(&format!("{command} graph.json -o ./graph.json"), 2).contains("this is an input"));
    }
    assert_eq!(program.read("graph.json"), data);
}

#[test]
fn layout_leaves_out_what_is_hidden_and_moves_nothing() {
    let program = Program::new();
    program.write("ties.csv", "source,target,year\na,b,2001\nb,c,2001\nc,d,2002\n");
    let rows = |flags: &str| program.run(&format!("layout ties.csv {flags} -o -"));
    let whole = rows("");
    let picked = |lines: &[usize]| lines.iter().map(|&line| whole.lines().nth(line).unwrap()).collect::<Vec<_>>();
    assert_eq!(rows("--filter degree>1").lines().collect::<Vec<_>>(), picked(&[0, 2, 3]));
    assert_eq!(rows("--when 2002").lines().collect::<Vec<_>>(), picked(&[0, 3, 4]));
}

#[test]
fn a_transition_can_change_any_pane() {
    let program = Program::new();
    let nodes = |flags: &str| {
        program.geometry(&format!("sample:florentine --view arc --pane scatter {flags}"))["nodes"].clone()
    };
    assert_eq!(nodes("--to-set 1.axes=wealth,degree"), nodes("--set 1.axes=wealth,degree"));
    assert!(program.refusal("render sample:florentine --to-set 1.color=wealth -o a.json", 2).contains("no pane 1"));
}
