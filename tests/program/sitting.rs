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

    window.choose("size", "betweenness");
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

#[test]
fn work_survives_a_kill_and_a_lost_device() {
    let program = Program::new();
    let copies = || {
        let runs = std::fs::read_dir(program.path(".home/kinegraph/recovery")).into_iter().flatten();
        runs.filter_map(|run| std::fs::read_to_string(run.unwrap().path().join("scene.ron")).ok()).collect::<String>()
    };
    let mut window = Window::open(&program, "sample:florentine");
    window.click_at(window.node(0, "Medici"));
    window.wait("the autosaved copy", |_| copies().contains("selection"));
    let placed = window.rest()["panes"][0]["nodes"].clone();
    // Dropping it sends the signal that no process can catch.
    drop(window);

    let mut window = Window::open(&program, "");
    window.screenshot("recovery");
    window.click("Recover");
    window.find("florentine (edited)");
    let recovered = window.rest();
    assert_eq!((&recovered["scene"]["selection"], &recovered["panes"][0]["nodes"]), (&json!(["Medici"]), &placed));
    window.key("ctrl+q");
    window.click("Cancel");
    window.key("ctrl+d");
    program.write("probe.lose-device", "");
    assert_eq!(window.ending().code(), Some(1));
    assert!(copies().contains("theme: Dark"));
}
