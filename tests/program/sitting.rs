//! One sitting of a new user who has only the window.

use glam::Vec2;
use serde_json::{Value, json};

use crate::support::{Program, Window};

/// Three teams of twelve. Each has a lead who knows all its members and the other leads.
fn write_teams(program: &Program) {
    let name = |team: usize, member: usize| format!("{}-{member}", ["north", "south", "west"][team % 3]);
    let mut table = String::from("from;to;hours\n");
    for team in 0..3 {
        let within = (1..12).map(|member| (0, member)).chain((1..8).map(|member| (member, member + 1)));
        table.extend(within.map(|(from, to)| format!("{};{};{to},5\n", name(team, from), name(team, to))));
        table += &format!("{};{};9\n", name(team, 0), name(team + 1, 0));
    }
    program.write("teams.csv", table);
}

fn shows(state: &Value, text: &str) -> bool {
    state["texts"].as_array().unwrap().iter().any(|shown| shown["text"] == text)
}

#[test]
fn a_new_user_opens_explores_saves_reopens_and_exports() {
    let program = Program::new();
    write_teams(&program);
    let mut window = Window::open(&program, "");
    window.screenshot("welcome");
    window.click("Open a file…");
    window.screenshot("open");
    window.click("teams.csv");
    window.find("57 edges");
    window.screenshot("preview");
    window.click("Import");
    window.find("36 nodes, 57 edges");
    window.rest();

    window.choose("Size by", "betweenness");
    window.key("ctrl+k");
    window.type_text("colour community");
    window.screenshot("palette");
    window.key("Return");
    assert_eq!(window.rest()["scene"]["panes"][0]["settings"], json!({"color": "community", "size": "betweenness"}));
    window.key("h");
    window.find("community 1");

    window.click("Filters");
    window.click("Add a filter");
    window.click("Node range");
    let bars = window.find("from") - Vec2::new(0.0, 50.0);
    window.drag(bars, bars + Vec2::new(18.0, 0.0));
    window.find("27 of 36 nodes, 48 of 57 edges");
    assert_eq!(window.rest()["scene"]["panes"][0]["camera"], Value::Null, "a drag on a panel reached the canvas");
    window.screenshot("filtered");

    window.key("ctrl+f");
    window.type_text("WEST-0");
    window.find("13 neighbours");
    window.screenshot("search");
    window.key("Return");
    assert_eq!(window.rest()["scene"]["selection"], json!(["west-0"]));
    window.key("n");
    assert_eq!(window.rest()["scene"]["selection"].as_array().unwrap().len(), 11);
    window.key("t");
    window.find("27 rows");
    window.click("Only the selection");
    window.find("11 rows");
    window.click("id");
    let first = window.find("id ↑") + Vec2::new(0.0, 20.0);
    window.screenshot("table");
    window.click_at(first);
    assert_eq!(window.rest()["scene"]["selection"], json!(["north-0"]));
    window.key("t");
    let left = window.rest();

    window.key("ctrl+w");
    window.find("Don't save");
    window.screenshot("unsaved");
    window.click("Save");
    window.key("Return");
    window.find("Try a sample");
    window.click("teams.ron");
    window.find("27 of 36 nodes, 48 of 57 edges");
    let reopened = window.rest();
    assert_eq!((&reopened["panes"], &reopened["errors"]), (&left["panes"], &json!([])));
    assert!(shows(&reopened, "teams.ron"), "the reopened scene counts as edited");
    window.key("Escape");
    window.key("ctrl+d");
    window.key("F1");
    window.screenshot("keys");
    window.click("Close");

    window.click("File");
    window.screenshot("menu");
    window.click("Export a figure…");
    ["SVG", "Choose a file…", "Export"].iter().for_each(|button| window.click(button));
    window.find("Exported teams.svg");
    window.screenshot("dark");
    let figure = program.read("teams.svg");
    for text in ["betweenness", "community", "community 1", "west-0"] {
        assert!(figure.contains(&format!(">{text}</text>")), "{text}");
    }
    assert!(!figure.contains("west-11"), "a node that was filtered out is in the figure");
}

/// The files in the folders of autosaved copies whose names end so.
fn kept(program: &Program, ending: &str) -> Vec<String> {
    let inside = |folder| std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let files = inside(program.path(".home/kinegraph/recovery")).flat_map(inside);
    let files = files.filter(|file| file.to_string_lossy().ends_with(ending));
    files.filter_map(|file| std::fs::read_to_string(file).ok()).collect()
}

/// Opens the window with its standard error in a file, and recovers the work of the last run.
fn recover(program: &Program) -> Window<'_> {
    let mut command = program.command("--size 1280x720");
    command.stderr(std::fs::File::create(program.path("errors")).unwrap()).env("MESA_SHADER_CACHE_DISABLE", "true");
    let mut window = Window::of(program, command);
    window.click("Recover");
    window.find("florentine (edited)");
    window
}

#[test]
fn work_survives_a_kill_between_two_copies_and_in_the_middle_of_one() {
    const LIMIT: usize = 200;
    let program = Program::new();
    let mut window = Window::open(&program, "sample:florentine");
    window.click_at(window.node(0, "Medici"));
    window.wait("the autosaved copy", |_| kept(&program, "scene.ron").concat().contains("selection"));
    let work = |state: Value| (state["scene"]["selection"].clone(), state["panes"][0]["nodes"].clone());
    let left = work(window.rest());
    // Dropping it sends the signal that no process can catch.
    drop(window);

    let mut window = recover(&program);
    assert_eq!(work(window.rest()), left);
    window.key("ctrl+d");
    window.wait("one dark copy", |_| matches!(&kept(&program, "scene.ron")[..], [only] if only.contains("Dark")));
    window.kill_when_it_writes_beyond(LIMIT);
    window.xdotool("key Escape");
    assert_eq!(window.ending().code(), None);
    assert_eq!(kept(&program, ".part").concat().len(), LIMIT, "it was not killed while writing its copy");

    let recovered = recover(&program).rest();
    assert_eq!((recovered["scene"]["theme"].clone(), work(recovered)), (json!("Dark"), left));
}

#[test]
fn recovered_work_still_finds_its_data_once_the_copy_has_gone() {
    let program = Program::new();
    program.write("edges.csv", "source,target\na,b\nb,c\n");
    let mut window = Window::open(&program, "edges.csv");
    for theme in ["Dark", "Light"] {
        window.key("ctrl+d");
        window.wait("the only copy", |_| matches!(&kept(&program, "scene.ron")[..], [only] if only.contains(theme)));
        drop(window);
        window = Window::open(&program, "");
        window.click("Recover");
        window.find("edges (edited)");
        window.rest();
    }
    window.key("ctrl+s");
    window.key("Return");
    window.wait("the copies to go", |_| kept(&program, "scene.ron").is_empty());
    assert!(program.read("edges.ron").contains(r#""edges.csv""#), "{}", program.read("edges.ron"));
    program.run("render edges.ron -o edges.svg");
}

#[test]
fn a_lost_device_keeps_the_work_and_ends_with_one_message() {
    let program = Program::new();
    let lose_device = |window: Window, kept_text: &str| {
        program.write("probe.lose-device", "");
        assert_eq!(window.ending().code(), Some(1));
        let errors = program.read("errors");
        assert!(errors.starts_with("error: the graphics device was lost") && errors.lines().count() == 1, "{errors}");
        let (_, copy) = errors.split_once("your work is in ").unwrap();
        assert!(std::fs::read_to_string(copy.split_once(", and").unwrap().0).unwrap().contains(kept_text));
    };
    let mut command = program.command("sample:florentine --size 1280x720");
    command.stderr(std::fs::File::create(program.path("errors")).unwrap());
    let mut window = Window::of(&program, command);
    window.key("ctrl+d");
    window.rest();
    lose_device(window, "Dark");

    // While the picture moves, the loss may be met in the middle of a frame.
    let mut window = recover(&program);
    window.click("radial");
    window.click("Loop");
    lose_device(window, "radial");
}
