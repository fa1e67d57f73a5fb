//! The canvas, and the inspector over it.

use super::*;
use crate::scene::Filter;

#[test]
fn the_inspector_lists_computed_metrics_and_keeps_to_the_canvas_corner() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.obey(Command::edit(0, Edit::Select(vec!["Medici".into()])));
    window.obey(Command::edit(0, Edit::Set("size".into(), "closeness".into())));
    assert!(window.find("closeness").x > 900.0);
    let before = window.find("Neighbours (8)");
    window.click("Table");
    assert!(window.find("Neighbours (8)").y < window.find("Node table").y && window.find("Neighbours (8)").x < 600.0);
    window.click("Table");
    assert_eq!(window.find("Neighbours (8)"), before);
}

#[test]
fn a_blank_canvas_says_why() {
    let mut window = HeadlessWindow::of("sample:florentine");
    window.obey(Command::edit(0, Edit::Filters(vec![Filter::Core(99)])));
    let says_why = |window: &mut HeadlessWindow| {
        window.drawn().guides.texts.iter().any(|text| text.content == "The filters hide every node")
    };
    assert!(says_why(&mut window));
    window.key(Modifiers::COMMAND, Key::Z);
    assert!(!says_why(&mut window));
}
