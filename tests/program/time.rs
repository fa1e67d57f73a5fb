//! Timelines and live graphs, from the command line and in the window.

use std::io::Write;
use std::process::Stdio;

use crate::support::{Program, Window};

const PAPERS: &str = "source,target,year\na,b,2001\nb,c,2001\nc,d,2002\nd,a,2003\n";

#[test]
fn a_window_of_time_is_drawn_and_a_timeline_is_recorded() {
    let program = Program::new();
    program.write("papers.csv", PAPERS);
    let edges = |flags: &str| {
        let geometry = program.geometry(&format!("papers.csv {flags}"));
        geometry["edges"].as_array().unwrap().iter().filter(|edge| !edge["polygons"][0].is_null()).count()
    };
    assert_eq!(["", "--when 2001", "--when ..2002", "--when 2001 --to-when 2003"].map(edges), [4, 2, 3, 1]);
    assert_eq!(program.run("record papers.csv --play --fps 10 --count").trim(), "6");
    program.run("record papers.csv --play --fps 5 --size 200x200 -o years.gif");
    assert!(program.refusal("render sample:florentine --when 3 -o a.json", 2).contains("no times"));
    assert!(program.refusal("record papers.csv --play --until 1999 -o a.gif", 2).contains("ends before it begins"));
}

#[test]
fn standard_input_is_followed_and_its_bad_lines_are_named() {
    let program = Program::new();
    let mut command = program.command("convert --follow - -o nodes.csv");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"{\"an\":{\"a\":{}}}\nnonsense\n{\"an\":{\"b\":{}}}").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("-:2:"));
    assert_eq!(program.read("nodes.csv").lines().collect::<Vec<_>>(), ["id,messages", "a,0", "b,0"]);
    assert!(program.refusal("info --follow absent.jsonl", 1).contains("absent.jsonl: there is no such file"));
}

#[test]
fn the_keyboard_refocuses_goes_back_and_steps_through_time() {
    let program = Program::new();
    program.write("papers.csv", PAPERS);
    let mut window = Window::open(&program, "papers.csv --view radial --set focus=a");
    let centre = window.node(0, "a");
    for (keys, is_in_the_middle) in [(&["Down", "Return"][..], false), (&["alt+Left"], true), (&["alt+Right"], false)] {
        for key in keys {
            window.key(key);
            window.rest();
        }
        assert_eq!(window.node(0, "a").distance(centre) < 1.0, is_in_the_middle, "{keys:?}");
    }
    window.click("Play");
    window.find("at 2003");
    window.key("comma");
    window.find("at 2002");
}

#[test]
fn a_click_on_a_simulated_host_shows_its_counts_and_traces_a_query() {
    let program = Program::new();
    let mut window = Window::open(&program, "sample:gnutella --when 1");
    window.click_at(window.node(0, "viewer"));
    window.find("messages");
    window.click("Play");
    window.find("relayed the trace");
}
