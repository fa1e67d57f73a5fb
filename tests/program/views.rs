//! The tree views' gestures, in the real window.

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
