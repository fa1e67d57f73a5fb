mod polygons;

use std::sync::Arc;

use glam::{UVec2, Vec2};

use crate::gpu::{Gpu, Offscreen};
use crate::graph::{Graph, GraphBuilder};
use crate::motion::{self, PanePicture, Picture, Transition};
use crate::view::geometry::{encloses, signed_area};
use crate::view::{Camera, Color, Frame, Link, Mark, Rect, Settings, Text, Theme, Value};

const SIDE: usize = 160;
const SIZE: Vec2 = Vec2::splat(SIDE as f32);
const AREA: Rect = Rect { min: Vec2::ZERO, max: SIZE };
const WHITE: Color = Color::hex(0xffffff);

fn pair_of_nodes() -> Arc<Graph> {
    let mut builder = GraphBuilder::new("pair", true);
    let (a, b) = (builder.node("a"), builder.node("b"));
    builder.edge(a, b);
    builder.edge(b, b);
    Arc::new(builder.build())
}

fn frame(graph: &Arc<Graph>, marks: &[Mark]) -> Frame {
    let mut frame = Frame::new(graph.clone(), SIZE, Theme::Dark);
    for (row, mark) in marks.iter().enumerate() {
        frame.anchors[row] = mark.shape.bounds().unwrap().centre();
        frame.node(row, mark.clone());
    }
    frame
}

fn at_rest(frame: Frame) -> PanePicture {
    Transition::at_rest(Arc::new(frame)).picture(AREA, 1.0, Camera::default())
}

fn draw(offscreen: &mut Offscreen, pane: PanePicture) -> Vec<u8> {
    offscreen.draw(&Picture { size: SIZE, background: Color::hex(0), panes: vec![pane] }).unwrap()
}

fn offscreen() -> Offscreen {
    Offscreen::new(Gpu::shared(), UVec2::splat(SIDE as u32)).unwrap()
}

fn covered(pixels: &[u8]) -> f32 {
    pixels.iter().step_by(4).map(|&red| f32::from(red) / 255.0).sum()
}

fn horseshoe() -> Vec<Vec2> {
    [(20, 20), (140, 20), (140, 140), (110, 140), (110, 50), (50, 50), (50, 140), (20, 140)]
        .map(|(x, y)| Vec2::new(x as f32, y as f32))
        .into()
}

#[test]
fn every_shape_covers_its_true_area() {
    let (graph, mut offscreen) = (pair_of_nodes(), offscreen());
    let (from, to) = (Vec2::new(20.3, 30.7), Vec2::new(110.3, 150.7));
    for (mark, area) in [
        (Mark::disc(SIZE / 2.0 + 0.3, 30.0, WHITE), std::f32::consts::PI * 900.0),
        (Mark::stroke(from, to, 0.4, WHITE), 60.0),
        (Mark::rect(Rect::new(from, to), WHITE), 90.0 * 120.0),
        (Mark::path(vec![from, Vec2::new(to.x, from.y), to], 8.0, WHITE), 210.0 * 8.0),
        (Mark::polygon(horseshoe(), WHITE), signed_area(&horseshoe())),
    ] {
        let found = covered(&draw(&mut offscreen, at_rest(frame(&graph, std::slice::from_ref(&mark)))));
        assert!((found / area - 1.0).abs() < 0.04, "{found} for {area}: {mark:?}");
    }
}

#[test]
fn a_concave_polygon_fills_correctly_throughout_a_morph() {
    let (graph, mut offscreen) = (pair_of_nodes(), offscreen());
    let from = at_rest(frame(&graph, &[Mark::disc(SIZE / 3.0, 25.0, WHITE)])).frozen();
    let settings = Settings::resolve(&motion::settings(), []).unwrap();
    let transition = Transition::new(&from, Arc::new(frame(&graph, &[Mark::polygon(horseshoe(), WHITE)])), &settings);
    for time in [0.3, 0.6, 0.9] {
        let pane = transition.picture(AREA, time, Camera::default());
        let outline = pane.marks_on_screen().nodes[0].shape.outline();
        for (index, pixel) in draw(&mut offscreen, pane).chunks(4).enumerate() {
            let centre = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5;
            assert!(
                (100..=155).contains(&pixel[0]) || (pixel[0] > 127) == encloses(&outline, centre),
                "{centre} at {time}"
            );
        }
    }
}

#[test]
fn the_shader_blends_and_projects_as_the_cpu_does() {
    let (graph, mut offscreen) = (pair_of_nodes(), offscreen());
    let (orange, blue) = (Color::hex(0xff8000), Color::hex(0x2060ff));
    let end = |marks: &[Mark], link: Link, color: Color| {
        let mut frame = frame(&graph, marks);
        frame.edge(0, Mark::link(link, color));
        frame.edge(1, Mark::link(Link { bend: 14.0, ..link }, color));
        frame
    };
    let from = end(
        &[Mark::disc(Vec2::splat(30.0), 9.0, orange), Mark::disc(Vec2::new(120.0, 50.0), 6.0, blue)],
        Link::straight(2.0),
        blue,
    );
    let marks = [
        Mark::rect(Rect::around(Vec2::new(40.0, 120.0), Vec2::new(20.0, 8.0)), blue),
        Mark::disc(Vec2::splat(110.0), 8.0, orange),
    ];
    let to = Arc::new(end(&marks, Link { radius: 1.0, bend: 10.0, bow: 0.1, head: 12.0, clearance: 8.0 }, orange));
    let camera = Camera { centre: Vec2::new(0.45, 0.55), zoom: 1.3 };
    for (easing, staged, stagger) in [("smooth", false, 0.0), ("arctan", true, 0.0), ("linear", false, 0.6)] {
        let values = [("easing", Value::from(easing)), ("staged", staged.into()), ("stagger", stagger.into())]
            .map(|(name, value)| (name.to_owned(), value));
        let settings =
            Settings::resolve(&motion::settings(), values.iter().map(|(name, value)| (name, value))).unwrap();
        let pane = Transition::new(&at_rest(from.clone()).frozen(), to.clone(), &settings).picture(AREA, 0.62, camera);
        let by_cpu = draw(&mut offscreen, at_rest(pane.marks_on_screen()));
        let by_shader = draw(&mut offscreen, pane);
        let differing = by_cpu.iter().zip(&by_shader).filter(|(cpu, shader)| cpu.abs_diff(**shader) > 60).count();
        assert!(covered(&by_shader) > 100.0 && differing < 30, "{easing}: {differing} channels differ");
    }
}

#[test]
fn text_stays_inside_its_box() {
    let mut frame = frame(&pair_of_nodes(), &[]);
    let text = Text::new("Agile", SIZE / 2.0, 30.0, WHITE).turned(0.5);
    frame.text(text.clone());
    let pixels = draw(&mut offscreen(), at_rest(frame));
    assert!(covered(&pixels) > 200.0);
    for (index, _) in pixels.chunks(4).enumerate().filter(|(_, pixel)| pixel[0] > 127) {
        assert!(encloses(&text.corners(), Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5));
    }
}

#[test]
fn a_highlight_over_any_view_looks_like_one_worked_into_its_marks() {
    use crate::scene::Edit;
    use crate::world::tests::{self as window, app_with, come_to_rest, obey, shown};

    let mut offscreen = Offscreen::new(Gpu::shared(), window::SIZE.as_uvec2()).unwrap();
    let mut draw = |pane: PanePicture| {
        offscreen
            .draw(&Picture { size: window::SIZE, background: Theme::Light.background(), panes: vec![pane] })
            .unwrap()
    };
    let differing = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a.abs_diff(**b) > 24).count();
    let few = ["Medici"].as_slice();
    let selections = [few, &["Strozzi", "Pazzi", "Albizzi", "Guadagni", "Medici"], &["Medici – Pazzi"]];
    for view in crate::view::Views::default().iter() {
        let mut app = app_with("florentine", &[Edit::View(view.name().into())]);
        come_to_rest(&mut app);
        let plain = draw(shown(&app));
        for ids in selections {
            obey(&mut app, crate::world::Command::edit(0, Edit::Select(ids.iter().map(|&id| id.to_owned()).collect())));
            let layered = shown(&app);
            let flat = draw(Transition::at_rest(layered.frozen().frame).picture(layered.area, 1.0, layered.camera));
            let (error, effect) = (differing(&draw(layered), &flat), differing(&plain, &flat));
            assert!(
                error * 100 <= effect && (effect > 0 || ids != few),
                "{} {ids:?}: {error} of {effect}",
                view.name()
            );
        }
    }
}
