//! The views, in the real window and on the command line.

use glam::Vec2;
use serde_json::{Value, json};

use crate::support::{Program, Window};

fn setting(window: &mut Window, name: &str) -> Value {
    window.rest()["scene"]["panes"][0]["settings"][name].clone()
}

fn double_click(window: &mut Window, id: &str) {
    window.move_to(window.node(0, id));
    window.xdotool("click --repeat 2 --delay 20 1");
}

#[test]
fn a_treemap_is_drilled_into_and_left_by_its_breadcrumb() {
    let program = Program::new();
    program.write("firm.csv", "id,parent\nroot,\nsales,root\nlab,root\ns1,sales\ns2,sales\nl1,lab\n");
    let mut window = Window::open(&program, "firm.csv --view treemap");
    double_click(&mut window, "s1");
    window.wait("the drill", |state| state["scene"]["panes"][0]["settings"]["drill"] == json!("sales"));
    assert_eq!(window.rest()["scene"]["selection"], Value::Null);
    window.screenshot("drilled");
    let is_root = |text: &&Value| text["text"] == json!("root");
    let state = window.state();
    let crumb = state["panes"][0]["texts"].as_array().unwrap().iter().find(is_root).unwrap();
    window.click_at(serde_json::from_value::<Vec2>(crumb["at"].clone()).unwrap());
    assert_eq!(setting(&mut window, "drill"), json!(""));
}

#[test]
fn a_filter_or_interval_that_matches_nothing_is_reported() {
    let program = Program::new();
    program.write("items.csv", "id,mass\na,1\nb,2.5\nc,4\n");
    let said = |flags: &str| {
        let output = program.command(&format!("render items.csv --backend cpu -o out.svg {flags}")).output().unwrap();
        assert!(output.status.success());
        [String::from_utf8(output.stderr).unwrap(), program.read("out.svg")]
    };
    assert!(said("--filter mass>9").iter().all(|text| text.contains("filters hide every node")));
    assert!(
        said("--set attribute=mass --set intervals=20..30").iter().all(|text| text.contains("no mass lies in 20..30"))
    );
    let matching = said("--filter mass>2 --set attribute=mass --set intervals=2..3");
    assert!(matching.iter().all(|text| !text.contains("filters hide") && !text.contains("lies in")));
}

#[test]
fn an_edge_is_selected_by_its_id_with_its_ends_in_either_order() {
    let program = Program::new();
    program.write("ties.csv", "source,target\na,b\nb,c\n");
    let save = |id: &str| {
        program.command("save ties.csv --direction undirected -o scene.ron --select").arg(id).status().unwrap()
    };
    assert!(save("c – b").success() && program.read("scene.ron").contains("\"b – c\""));
    assert!(!save("a – c").success());
}
