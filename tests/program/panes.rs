//! Linked panes, in the real window and without one.

use std::collections::BTreeSet;

use glam::Vec2;
use serde_json::Value;

use crate::support::{Program, Window, centre_of};

/// A chain of ten nodes whose `a` rises and `b` falls.
fn write_chain(program: &Program) {
    let nodes = (0..10).map(|node| format!("node [ id {node} a {node} b {} ]\n", 9 - node));
    let edges = (1..10).map(|node| format!("edge [ source {} target {node} ]\n", node - 1));
    program.write("chain.gml", format!("graph [\n{}]", nodes.chain(edges).collect::<String>()));
}

fn selection(state: &Value) -> String {
    serde_json::from_value::<BTreeSet<String>>(state["scene"]["selection"].clone())
        .unwrap_or_default()
        .into_iter()
        .collect()
}

#[test]
fn brushing_in_one_pane_shows_in_the_other_until_it_is_unlinked() {
    let program = Program::new();
    write_chain(&program);
    let mut window =
        Window::open(&program, "chain.gml --view scatter --set axes=a,b --set labels=0 --set legend=false");
    window.click("Split");
    window.click("New pane to the right");
    window.click("force");
    window.rest();
    let receded = |window: &Window, name: &str| -> String {
        let image = window.screenshot(name);
        (0..10).map(|node| node.to_string()).filter(|id| image.pixel(window.node(1, id))[0] > 150).collect()
    };
    assert_eq!(receded(&window, "panes"), "");

    // The node with the least `b` lies on the level axis.
    let (axis, x) = (window.node(0, "9").y + 3.0, |window: &Window, id: &str| window.node(0, id).x);
    window.drag(Vec2::new(x(&window, "2") - 6.0, axis), Vec2::new(x(&window, "6") + 6.0, axis));
    assert_eq!(selection(&window.rest()), "23456");
    // Folds the selection's panel away from the nodes.
    let title = window.find("5 nodes selected");
    window.move_to(title);
    window.xdotool("click --repeat 2 1");
    window.rest();
    assert_eq!(receded(&window, "brushed"), "01789");

    window.click("Linked");
    window.click("Box");
    window.drag(window.node(0, "0") - 8.0, window.node(0, "1") + 8.0);
    let state = window.rest();
    assert_eq!(state["scene"]["panes"][0]["unlinked"]["selection"], serde_json::json!(["0", "1"]));
    assert_eq!(selection(&state), "23456");

    let border = serde_json::from_value::<Vec2>(state["panes"][1]["area"][0].clone()).unwrap() + Vec2::Y * 100.0;
    window.drag(border, border - Vec2::X * 120.0);
    let moved = window.rest()["panes"][1]["area"][0][0].as_f64().unwrap() as f32;
    assert!((moved - (border.x - 120.0)).abs() < 1.5);
}

#[test]
fn linked_panes_render_and_record_without_a_window() {
    let program = Program::new();
    write_chain(&program);
    let scene = "chain.gml --pane scatter --set 1.axes=a,b --brush a=2..6 --size 800x400";
    for node in program.geometry(scene)["nodes"].as_array().unwrap() {
        let id: u8 = node["id"].as_str().unwrap().parse().unwrap();
        let red = u8::from_str_radix(&node["colors"][0].as_str().unwrap()[1..3], 16).unwrap();
        assert_eq!(red < 150, (2..=6).contains(&id), "{node}");
        assert_eq!(centre_of(node).x > 400.0, node["pane"] == 1);
    }
    program.run(&format!("record {scene} --to radial --seconds 0.2 --fps 10 -o panes.mp4"));
    let frames = crate::support::Image::frames(&program.path("panes.mp4"));
    assert!(frames[0].difference(&program.image(scene)) < 2.0 && frames[1] != frames[0]);
}

#[test]
fn a_morph_records_backward_and_as_a_loop() {
    let program = Program::new();
    let record = |flags: &str| {
        _ = std::fs::remove_dir_all(program.path("frames"));
        program.run(&format!(
            "record sample:florentine --view scatter --to parallel --size 320x200 --fps 1 {flags} -o frames"
        ));
        let files: BTreeSet<_> =
            std::fs::read_dir(program.path("frames")).unwrap().map(|entry| entry.unwrap().path()).collect();
        files.iter().flat_map(|file| crate::support::Image::frames(file)).collect::<Vec<_>>()
    };
    let [first, middle, last] = &record("--seconds 3")[..] else { panic!("not three frames") };
    assert!(record("--seconds 3 --reverse").iter().eq([last, middle, first]));
    assert!(record("--seconds 5 --loop").iter().eq([first, middle, last, middle, first]));
}
