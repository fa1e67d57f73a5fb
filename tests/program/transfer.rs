//! Transfer functions from the command line, from scene files, and in their editors.

use glam::Vec2;
use serde_json::{Value, json};

use crate::support::{Program, Window};

const PEOPLE: usize = 60;
const LIKE: &str = "fn affinity(a: f32, b: f32) -> f32 {\n    return 1.0 - abs(a - b);\n}\n";

/// Two teams by parity, whom the edges ignore, with ages from 20 to 79.
fn people() -> Program {
    let (program, mut random) = (Program::new(), fastrand::Rng::with_seed(3));
    let node = |node: usize| format!("node [ id {node} team \"{}\" age {} ]\n", ["red", "blue"][node % 2], 20 + node);
    let edges = (0..200).map(|edge| format!("edge [ source {} target {} ]\n", edge % PEOPLE, random.usize(..PEOPLE)));
    program.write("people.gml", format!("graph [\n{}]", (0..PEOPLE).map(node).chain(edges).collect::<String>()));
    program
}

/// The share of people whose nearest neighbour is on their team.
fn team_spirit(at: &[Vec2]) -> f32 {
    let nearest = |node: usize| {
        let others = (0..PEOPLE).filter(|&other| other != node);
        others.min_by(|&a, &b| at[node].distance(at[a]).total_cmp(&at[node].distance(at[b]))).unwrap()
    };
    (0..PEOPLE).filter(|&node| nearest(node) % 2 == node % 2).count() as f32 / PEOPLE as f32
}

fn layout(program: &Program, arguments: &str) -> Vec<Vec2> {
    let position =
        |line: &str| Vec2::from_slice(&line.split(',').skip(1).map(|cell| cell.parse().unwrap()).collect::<Vec<f32>>());
    program.run(&format!("layout {arguments} -o -")).lines().skip(1).map(position).collect()
}

fn shown(window: &mut Window) -> Vec<Vec2> {
    let state = window.rest();
    (0..PEOPLE)
        .map(|node| serde_json::from_value(state["panes"][0]["nodes"][node.to_string()].clone()).unwrap())
        .collect()
}

fn setting(window: &mut Window, name: &str) -> Value {
    window.frames(2);
    window.state()["scene"]["panes"][0]["settings"][name].clone()
}

fn says(state: &Value, words: &str) -> bool {
    state["texts"].as_array().unwrap().iter().any(|shown| shown["text"].as_str().unwrap().contains(words))
}

/// The middle of the heat map's cell for the first category with itself, found from the labels on its axes.
fn first_cell(window: &mut Window) -> Vec2 {
    let state = window.rest();
    let labels = state["texts"].as_array().unwrap().iter().filter(|shown| shown["text"] == "blue");
    let places: Vec<Vec2> = labels.map(|label| serde_json::from_value(label["at"].clone()).unwrap()).collect();
    Vec2::new(places[0].x, places[1].y)
}

#[test]
fn every_kind_of_function_gathers_the_teams() {
    let program = people();
    program.write("like.wgsl", LIKE);
    program.write(
        "like.xml",
        "<transfer><repulsion low='-0.5' high='2'><row>0 1</row><row>1 0</row></repulsion></transfer>",
    );
    assert!(team_spirit(&layout(&program, "people.gml")) < 0.7);
    for settings in [
        "",
        "--backend gpu",
        "--set transfer=ranges",
        "--set expression=a==b",
        "--set table=red:blue=0.1",
        "--set repulsion_patch=0,1/1,0 --set stiffness_patch=1,0/0,1",
        "--set patch_file=like.xml",
        "--set wgsl_file=like.wgsl",
        "--view cross-links",
        "--view similar-nodes",
    ] {
        let found = team_spirit(&layout(&program, &format!("people.gml --set attribute=team {settings}")));
        assert!(found > 0.9, "{settings}: {found}");
    }
}

#[test]
fn a_table_with_no_edges_is_laid_out_by_similarity() {
    let program = Program::new();
    let row =
        |node: usize| format!("{node},{},{}\n", 150 + 30 * (node % 2) + node % 7, 50 + 25 * (node % 2) + node % 5);
    program.write("table.csv", format!("id,height,mass\n{}", (0..PEOPLE).map(row).collect::<String>()));
    for measure in ["distance", "centred-cosine"] {
        assert_eq!(team_spirit(&layout(&program, &format!("table.csv --set measure={measure}"))), 1.0);
    }
}

#[test]
fn a_scene_finds_its_function_beside_itself() {
    let program = people();
    std::fs::create_dir(program.path("talk")).unwrap();
    program.write("talk/like.wgsl", LIKE);
    program.run("save people.gml --set attribute=team --set wgsl_file=talk/like.wgsl -o talk/scene.ron");
    let scene = program.read("talk/scene.ron");
    assert!(scene.contains("\"like.wgsl\"") && scene.contains("version: 2"), "{scene}");
    assert!(team_spirit(&layout(&program, "talk/scene.ron --seed 5")) > 0.9);
}

#[test]
fn mistakes_are_refused_with_their_place() {
    let program = people();
    program.write("like.wgsl", LIKE);
    program.write("endless.wgsl", "fn affinity(a: f32, b: f32) -> f32 {\n  loop {}\n  return a;\n}");
    for (settings, status, words) in [
        ("--set expression=a+*b", 2, "line 1, column 3"),
        ("--set wgsl_file=endless.wgsl", 1, "endless.wgsl:2:3: this loop might never end"),
        ("--set wgsl_file=like.wgsl --backend cpu", 2, "needs the GPU back end"),
        ("--set table=red:bleu=1", 2, "did you mean `blue`"),
        ("--set stiffness_range=-1,1", 2, "setting `stiffness_range`"),
    ] {
        let message = program.refusal(&format!("layout people.gml --set attribute=team {settings} -o -"), status);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_finishing_passes_leave_no_discs_overlapping() {
    let arguments = "people.gml --size 600x400 --set attribute=team --set anneal=true --set remove_overlap=true";
    let geometry = people().geometry(arguments);
    let disc = |node: &Value| {
        let centre = crate::support::centre_of(node);
        (centre, centre.distance(serde_json::from_value(node["polygons"][0][0].clone()).unwrap()))
    };
    let discs: Vec<(Vec2, f32)> = geometry["nodes"].as_array().unwrap().iter().map(disc).collect();
    assert!((0..PEOPLE).all(|a| (0..a).all(|b| discs[a].0.distance(discs[b].0) >= discs[a].1 + discs[b].1)));
}

#[test]
fn a_template_is_opened_as_a_patch_tuned_saved_and_loaded() {
    let program = people();
    let mut window = Window::open(&program, "people.gml --set attribute=team --set labels=0");
    window.screenshot("template");
    window.click("Open as patch");
    assert_eq!(setting(&mut window, "repulsion_patch"), "0 1 / 1 0");
    let (cell, before) = (first_cell(&mut window), shown(&mut window));
    window.drag(cell, cell - Vec2::Y * 96.0);
    assert_eq!(setting(&mut window, "repulsion_patch"), "0.8 1 / 1 0");
    let blue_over_red = |at: &[Vec2]| {
        let spread =
            |first: usize| (first..PEOPLE - 2).step_by(2).map(|node| at[node].distance(at[node + 2])).sum::<f32>();
        spread(1) / spread(0)
    };
    assert!(blue_over_red(&shown(&mut window)) > 1.15 * blue_over_red(&before), "more repulsion spreads the blue team");
    window.screenshot("patch");

    let name_file = |window: &mut Window, button: &str| {
        window.click(button);
        window.key("ctrl+a");
        window.type_text("tuned.xml");
        window.key("Return");
    };
    name_file(&mut window, "Save…");
    assert!(program.read("tuned.xml").contains("<row>0.8 1</row>"));
    window.key("ctrl+z");
    assert_eq!(setting(&mut window, "repulsion_patch"), "0 1 / 1 0");
    name_file(&mut window, "Load…");
    assert_eq!(setting(&mut window, "repulsion_patch"), "0.8 1 / 1 0");
}

#[test]
fn intervals_tables_and_expressions_are_edited_in_place() {
    let program = people();
    let mut window = Window::open(&program, "people.gml --set attribute=age --set transfer=ranges --set labels=0");
    let list = window.find("20 to 34");
    window.drag(list + Vec2::new(85.0, -50.0), list + Vec2::new(135.0, -50.0));
    let intervals = setting(&mut window, "intervals");
    assert!(intervals[0] == "20..34" && intervals[2].as_str().unwrap().starts_with('4'), "{intervals}");
    window.rest();
    window.screenshot("ranges");

    window.choose("Shape by", "team");
    window.choose("Function", "table");
    let cell = first_cell(&mut window);
    window.drag(cell, cell + Vec2::Y * 30.0);
    assert_eq!(setting(&mut window, "table"), json!(["blue:blue=0.75"]));
    window.screenshot("table");

    window.choose("Function", "expression");
    window.click("a == b");
    window.key("ctrl+a");
    window.type_text("a != b");
    let mixed = shown(&mut window);
    assert!(team_spirit(&mixed) < 0.6);
    window.type_text("b");
    window.wait("the mistake", |state| says(state, "line 1, column 6: unknown variable `bb`"));
    window.screenshot("expression");
    assert_eq!((setting(&mut window, "expression"), shown(&mut window)), (json!("a != b"), mixed));
}

#[test]
fn wgsl_follows_its_file_and_survives_a_mistake() {
    let program = people();
    program.write("like.wgsl", LIKE.replace("1.0 - ", ""));
    let mut window = Window::open(&program, "people.gml --backend gpu --set attribute=team --set wgsl_file=like.wgsl");
    let mixed = shown(&mut window);
    assert!(team_spirit(&mixed) < 0.6);
    program.write("like.wgsl", LIKE.replace("abs", "absolute"));
    window.wait("the mistake", |state| says(state, "like.wgsl:2:18"));
    assert_eq!(shown(&mut window), mixed);
    program.write("like.wgsl", LIKE);
    window.wait("the mended file", |state| !says(state, "like.wgsl:2"));
    assert!(team_spirit(&shown(&mut window)) > 0.9);

    window.click("Stop following the file");
    let texts = |state: &Value| state["texts"].as_array().unwrap().clone();
    let is_code = |shown: &Value| shown["text"].as_str().unwrap().contains("fn affinity(");
    let state = window.wait("the example", |state| texts(state).iter().any(is_code));
    let code = serde_json::from_value(texts(&state).into_iter().find(is_code).unwrap()["at"].clone()).unwrap();
    window.click_at(code);
    window.key("ctrl+End");
    window.type_text("oops");
    window.wait("the mistake", |state| says(state, "line 6, column 1"));
    window.screenshot("wgsl");
}

#[test]
fn a_command_says_which_law_it_chose_and_an_old_scene_keeps_its_own() {
    let program = Program::new();
    let edges = (1..150).map(|node| format!("{node},{},{}\n", node / 3, 1 + node % 7));
    program.write("tree.csv", format!("source,target,weight\n{}", edges.collect::<String>()));
    program.write("old.ron", "(version: 1)");
    let layout = |flags: &str| {
        let output = program.command(&format!("layout tree.csv {flags} -o -")).output().unwrap();
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap())
    };
    let [chosen, note] = layout("");
    assert!(note.contains("law=auto chose neighbourhood, since the graph is a tree"), "{note}");
    assert_eq!(layout("--set law=neighbourhood"), [chosen.clone(), String::new()]);
    assert_ne!(layout("--set weighted=false")[0], chosen);
    assert_eq!(layout("old.ron"), layout("--set law=spring-electrical --set weighted=false"));
}
