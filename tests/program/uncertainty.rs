//! Uncertainty and comparison, from the command line and in the real window.

use glam::Vec2;
use serde_json::{Value, json};

use crate::support::{Program, Window};

fn warnings(program: &Program, arguments: &str) -> String {
    let output = program.command(&format!("render {arguments} -o out.json")).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn bad_uncertainties_and_unrelated_graphs_are_reported() {
    let program = Program::new();
    program.write("stray.csv", "id,age,age_uncertainty\na,20,0.2\nb,30,0.4\nc,40,1.5\n");
    program.write("percent.csv", "id,age,age_confidence\nx,20,80\ny,30,45\n");
    assert!(warnings(&program, "stray.csv --view bullseye").contains("column `age_uncertainty`, row 3: 1.5 is not"));
    let refusal = program.refusal("info stray.csv --uncertainty age=age_uncertainty", 1);
    assert!(refusal.contains("row 3"), "{refusal}");
    let both = warnings(&program, "percent.csv --compare stray.csv --view bullseye");
    assert!(both.contains("read as a percentage") && both.contains("no id in common"), "{both}");
    let refusal = program.refusal("render percent.csv --compare stray.csv --view column -o column.json", 1);
    assert!(refusal.contains("nothing to compare"), "{refusal}");
}

#[test]
fn a_layout_leaves_the_lens_out_and_says_so() {
    let program = Program::new();
    let [plain, magnified] = ["false", "true"].map(|lens| {
        program.command(&format!("layout sample:florentine --view scatter --set lens={lens} -o -")).output().unwrap()
    });
    assert!(
        !plain.stdout.is_empty()
            && plain.stdout == magnified.stdout
            && !String::from_utf8_lossy(&plain.stderr).contains("warning")
    );
    assert!(String::from_utf8(magnified.stderr).unwrap().contains("`lens` changes the picture, not the layout"));
}

#[test]
fn a_graph_is_added_compared_sampled_and_magnified_in_the_window() {
    let program = Program::new();
    program.write("first.csv", "source,target,probability\na,b,0.9\na,c,0.5\nc,d,0.4\nb,d,0.6\n");
    program.write("second.csv", "source,target,probability\na,b,0.2\na,d,0.7\nd,e,1\n");
    let mut window = Window::open(&program, "first.csv");
    let choose = |window: &mut Window, entry: &str| {
        window.click("Compare");
        window.click(entry);
    };
    choose(&mut window, "Add a graph…");
    window.type_text("second.csv");
    window.key("Return");
    window.wait("the second graph", |state| state["scene"]["data"][1] != Value::Null);
    window.rest();
    choose(&mut window, "Graphs side by side");
    window.rest();
    let step = |id| window.node(1, id) - window.node(0, id);
    assert!(step("a").x > 100.0 && step("a").distance(step("d")) < 0.5, "the panes share a layout");

    let setting = |state: &Value, name: &str| state["scene"]["panes"][0]["settings"][name].clone();
    window.key("u");
    window.wait("the third sample", |state| setting(state, "sample").as_f64() >= Some(3.0));
    window.key("u");
    window.rest();
    window.screenshot("sampled");
    window.key("ctrl+z");
    assert_eq!(setting(&window.rest(), "sample"), Value::Null, "the whole run is one step of undo");

    window.key("m");
    window.rest();
    // The pane's middle is well inside the lens, and the nodes are pushed toward its rim.
    let [min, max]: [Vec2; 2] = serde_json::from_value(window.state()["panes"][0]["area"].clone()).unwrap();
    let focus = min + (max - min) * Vec2::new(0.45, 0.5);
    window.drag(focus, focus + Vec2::new(40.0, -60.0));
    let moved = window.rest();
    window.screenshot("lens");
    assert!(setting(&moved, "lens_x").as_f64() > Some(0.46) && setting(&moved, "lens_y").as_f64() < Some(0.49));
    assert_eq!(moved["errors"], json!([]));
}
