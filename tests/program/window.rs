//! The main job, done in the real window.

use glam::Vec2;
use serde_json::{Value, json};

use crate::support::{Program, Window};

fn positions(state: &Value) -> Vec<Vec2> {
    state["panes"][0]["nodes"]
        .as_object()
        .unwrap()
        .values()
        .map(|at| serde_json::from_value(at.clone()).unwrap())
        .collect()
}

/// Two parties of 30, each tied within itself and nearly as much to the other.
fn write_parties(program: &Program) {
    let mut random = fastrand::Rng::with_seed(3);
    let nodes = (0..60).map(|node| format!("node [ id {node} label \"blog{node}\" side {} ]\n", node % 2));
    let edges = (0..200).map(|edge| format!("edge [ source {} target {} ]\n", edge % 60, random.usize(..60)));
    program.write("parties.gml", format!("graph [\n{}]", nodes.chain(edges).collect::<String>()));
}

/// The distance between the parties' middles, over the nodes' spread around them.
fn separation(state: &Value) -> f32 {
    let all = positions(state);
    let middles = [0, 1].map(|side| all.iter().skip(side).step_by(2).sum::<Vec2>() / 30.0);
    let spread = all.iter().enumerate().map(|(node, at)| at.distance(middles[node % 2])).sum::<f32>() / 60.0;
    middles[0].distance(middles[1]) / spread
}

#[test]
fn a_graph_is_explored_shaped_refocused_morphed_and_saved() {
    let program = Program::new();
    write_parties(&program);
    let mut window = Window::open(&program, "parties.gml --backend gpu --set labels=0");
    let plain = window.state();
    let node = window.node(0, "4");
    let [red, _, blue] = window.screenshot("plain").pixel(node);
    assert!(blue > 150 && red < 90, "the node is not drawn where the picture has it");

    window.move_to(node);
    window.find("blog4");
    window.click_at(node);
    assert_eq!(window.rest()["scene"]["selection"], json!(["4"]));
    window.screenshot("selected");
    window.key("Escape");
    assert_eq!(window.rest()["scene"]["selection"], Value::Null);

    let corner = Vec2::new(310.0, 90.0);
    window.drag(corner, corner + 40.0);
    window.rest();
    assert!(window.node(0, "4").distance(node + 40.0) < 1.5, "a drag on the background pans");
    window.xdotool("click --repeat 3 4");
    window.wait("the zoom", |state| state["scene"]["panes"][0]["camera"]["zoom"].as_f64() > Some(1.1));
    window.rest();
    window.key("f");
    window.rest();
    window.drag(node, node + Vec2::new(50.0, 30.0));
    assert!(window.rest()["scene"]["panes"][0]["pins"]["4"].is_array());
    window.key("ctrl+z");
    assert_eq!(window.rest()["scene"]["panes"][0]["pins"], Value::Null, "a drag is one step of undo");

    window.choose("Shape by", "side");
    window.choose("Function", "cluster-similar");
    let shaped = window.rest();
    window.screenshot("shaped");
    assert!(separation(&shaped) > 2.0 * separation(&plain).max(1.0));

    window.click("radial");
    window.rest();
    let centre =
        window.find("1").with_y(0.0) + Vec2::Y * positions(&window.state()).iter().map(|at| at.y).sum::<f32>() / 60.0;
    let off_centre =
        |state: &Value| (0..60).max_by_key(|&node| positions(state)[node].distance(centre) as u32).unwrap().to_string();
    let (old, new) = (window.state(), off_centre(&window.state()));
    window.click_at(window.node(0, &new));
    assert_eq!(window.rest()["scene"]["panes"][0]["settings"]["focus"], *new);
    assert!(
        positions(&old).iter().any(|at| at.distance(window.node(0, &new)) < 0.01),
        "the new focus takes the old one's place"
    );
    window.screenshot("radial");

    window.click("scatter");
    window.click("parallel");
    window.rest();
    window.find("clustering");
    window.screenshot("parallel");

    window.key("ctrl+s");
    window.key("ctrl+a");
    window.type_text("my scene.ron");
    window.key("Return");
    window.wait("the saved scene", |_| program.path("my scene.ron").exists());
    program.write("parties.ron", program.read("my scene.ron"));
    assert_eq!(window.rest()["errors"], json!([]));
    assert_eq!(program.geometry("parties.ron")["nodes"][0]["polygons"].as_array().unwrap().len(), 2);
}

#[test]
fn an_untouched_window_sleeps_between_frames_and_wakes_by_itself() {
    let program = Program::new();
    let mut window = Window::open(&program, "sample:florentine");
    for _ in 0..3 {
        let frame = window.asleep()["frame"].as_u64();
        window.wait("a frame with no input", |state| state["frame"].as_u64() > frame);
    }
}

#[test]
fn a_window_fits_a_screen_that_is_smaller_than_its_usual_size() {
    let program = Program::new();
    let mut window = Window::of(&program, program.command("sample:florentine"));
    let state = window.rest();
    let places =
        state["texts"].as_array().unwrap().iter().map(|text| serde_json::from_value(text["at"].clone()).unwrap());
    let furthest = places.fold(Vec2::ZERO, Vec2::max);
    assert!(furthest.cmplt(Vec2::new(1280.0, 720.0)).all() && furthest.y > 680.0, "{furthest}");
}

#[test]
fn at_twice_the_scale_a_node_is_drawn_and_clicked_at_twice_its_place() {
    let program = Program::new();
    let mut command = program.command("sample:florentine --size 640x360 --set labels=0 --set legend=false");
    command.env("WINIT_X11_SCALE_FACTOR", "2");
    let mut window = Window::of(&program, command);
    window.rest();
    let pixel = 2.0 * window.node(0, "Medici");
    let [red, _, blue] = window.screenshot("double").pixel(pixel);
    assert!(blue > 150 && red < 90, "the node is not drawn at {pixel}");
    window.click_at(pixel);
    assert_eq!(window.rest()["scene"]["selection"], json!(["Medici"]));
}

#[test]
fn clicks_drags_and_keys_within_one_slow_frame_all_count() {
    let program = Program::new();
    let mut window = Window::open(&program, "sample:florentine");
    let to = |at: Vec2| format!("mousemove {:.0} {:.0}", at.x, at.y);
    let [medici, pazzi, strozzi] = ["Medici", "Pazzi", "Strozzi"].map(|id| to(window.node(0, id)));
    let slider = to(Vec2::new(190.0, window.find("Node size").y));
    window.in_one_slow_frame(&format!(
        "{slider} click 1 {medici} click 1 keydown shift {pazzi} click 1 keyup shift mousemove 600 4"
    ));
    let state = window.rest();
    assert_eq!(state["scene"]["selection"], json!(["Medici", "Pazzi"]));
    assert!(state["scene"]["panes"][0]["settings"]["node_scale"].is_number(), "{}", state["scene"]["panes"]);

    window
        .in_one_slow_frame(&format!("key Escape {strozzi} mousedown 1 mousemove_relative 30 30 mouseup 1 key ctrl+d"));
    let state = window.rest();
    assert!(
        state["scene"]["panes"][0]["pins"]["Strozzi"].is_array() && state["scene"]["theme"] == "Dark",
        "{}",
        state["scene"]
    );
}
