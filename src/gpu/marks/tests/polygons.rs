//! That the polygons' bounds change no pixel, and what they save.

use std::f32::consts::TAU;

use super::*;
use crate::gpu::marks::{Renderer, SOURCE};
use crate::scene::{Edit, LoadedScene, Scene, SceneTransition, SettledScene};
use crate::view::core::space::Sector;
use crate::view::geometry::{distance_to_segment, sides};
use crate::view::{Shape, Views};

fn polar(centre: Vec2, radius: f32, angle: f32) -> Vec2 {
    centre + Vec2::from_angle(angle) * radius
}

fn sector(radii: [f32; 2], angles: [f32; 2]) -> Vec<Vec2> {
    Sector { centre: SIZE / 2.0, radii, angles }.mark(WHITE).shape.outline()
}

fn awkward_outlines() -> Vec<Vec<Vec2>> {
    let (centre, mut random) = (SIZE / 2.0, fastrand::Rng::with_seed(5));
    let coil = |gap: f32| (0..60).map(move |step| polar(centre, 10.0 + step as f32 + gap, step as f32 * 0.25));
    vec![
        sector([70.0, 70.4], [0.0, TAU]),
        sector([60.0, 64.0], [0.3, 5.0]),
        sector([5.0, 75.0], [0.8, 0.82]),
        sector([0.0, 70.0], [1.0, 5.5]),
        coil(0.0).chain(coil(3.0).rev()).collect(),
        // It winds round its middle twice.
        (0..33).map(|step| polar(centre, 40.0 + step as f32, step as f32 * 2.0 * TAU / 33.0)).collect(),
        (0..70).map(|step| polar(centre, 20.0 + 55.0 * random.f32(), step as f32 * TAU / 70.0)).collect(),
        (0..19).map(|_| Vec2::new(random.f32(), random.f32()) * SIZE).collect(),
        Rect::around(centre, Vec2::new(70.0, 30.0)).corners().into(),
    ]
}

/// Holds each pixel to a test against every side. The paint is half clear, so a pixel that is drawn twice shows.
fn assert_exact(offscreen: &mut Offscreen, pane: PanePicture, case: &str) {
    let mark = pane.marks_on_screen().nodes[0].clone();
    let (outline, paint) = (mark.shape.outline(), mark.paint);
    let ramp = |beyond: f32| {
        let share = (0.5 - beyond / (1.0 + 2.0 * paint.blur)).clamp(0.0, 1.0);
        if paint.blur > 0.0 { share * share * (3.0 - 2.0 * share) } else { share }
    };
    for (index, pixel) in draw(offscreen, pane).chunks(4).enumerate() {
        let centre = Vec2::new((index % SIDE) as f32, (index / SIDE) as f32) + 0.5;
        let distance = sides(&outline).map(|(from, to)| distance_to_segment(centre, from, to)).fold(f32::MAX, f32::min);
        let beyond = if encloses(&outline, centre) { -distance } else { distance };
        let [whole, inner] = [ramp(beyond), ramp(beyond + paint.outline_width)];
        let expected = 255.0 * (paint.fill.alpha() * inner + paint.outline.alpha() * (whole - inner));
        assert!((f32::from(pixel[0]) - expected).abs() < 6.0, "{case}: {} for {expected} at {centre}", pixel[0]);
    }
}

#[test]
fn each_pixel_is_as_if_tested_against_every_side() {
    let (graph, mut offscreen, outlines) = (pair_of_nodes(), offscreen(), awkward_outlines());
    let settings = Settings::resolve(&motion::settings(), []).unwrap();
    let frame_of = |index: usize| {
        let mark = Mark::polygon(outlines[index % outlines.len()].clone(), WHITE.faded(0.5));
        let mark = mark.outlined(2.0 * (index % 2) as f32, WHITE.faded(0.25)).blurred(f32::from(index % 3 == 2));
        frame(&graph, &[mark])
    };
    for (index, outline) in outlines.iter().enumerate() {
        let still = Transition::at_rest(Arc::new(frame_of(index)));
        let close =
            Camera { centre: outline[outline.len() / 3] / SIZE, zoom: if index % 2 == 0 { 300.0 } else { 6.0 } };
        for camera in [Camera::default(), close] {
            assert_exact(&mut offscreen, still.picture(AREA, 1.0, camera), &format!("{index} at {}", camera.zoom));
        }
        let morph = Transition::new(&at_rest(frame_of(index)).frozen(), Arc::new(frame_of(index + 1)), &settings);
        let time = [0.15, 0.5, 0.85][index % 3];
        assert_exact(&mut offscreen, morph.picture(AREA, time, Camera::default()), &format!("{index} morphing"));
    }
}

#[test]
fn an_outline_that_is_not_finite_or_has_no_size_harms_no_other() {
    let (graph, mut offscreen) = (pair_of_nodes(), offscreen());
    let good = frame(&graph, &[Mark::polygon(sector([60.0, 64.0], [0.3, 5.0]), WHITE)]);
    let expected = draw(&mut offscreen, at_rest(good.clone()));
    let spoilt = |wild: f32| [sector([70.0, 71.0], [0.0, 3.0]), vec![Vec2::splat(wild)]].concat();
    for outline in [spoilt(f32::NAN), spoilt(f32::INFINITY), vec![Vec2::splat(-5.0); 40]] {
        let mut both = good.clone();
        both.anchors[1] = Vec2::ZERO;
        both.nodes.insert(0, Mark { row: 1, ..Mark::polygon(outline, WHITE) });
        assert!(draw(&mut offscreen, at_rest(both)) == expected);
    }
}

/// The sides and chords that the shader tests, counted by the shader itself. Each pixel's count is rounded at random
/// to a multiple of `unit`, and blending adds them up.
fn tests_made(picture: &Picture, size: UVec2, unit: u32) -> f64 {
    let counting = format!(
        "_ = shade_polygon(in);
        var noise = (u32(in.position.x) * 0x9E3779B9u) ^ (u32(in.position.y) * 0x85EBCA6Bu) ^ u32(in.polygon.x);
        noise = (noise ^ (noise >> 16u)) * 0x7FEB352Du;
        noise = (noise ^ (noise >> 15u)) * 0x846CA68Bu;
        return vec4f(f32((tests + (noise >> 16u) % {unit}u) / {unit}u) / 255.0, 0.0, 0.0, 0.0);"
    );
    let source = SOURCE.replace("return shade_polygon(in);", &counting);
    let source = source
        .replace("return shade_bar(in);", "return vec4f(0.0);")
        .replace("return in.fill * s", "return vec4f(0.0) * s");
    let renderer = Renderer::with_shader(Gpu::shared(), &source).unwrap();
    let mut picture = Picture { background: Color::CLEAR, ..picture.clone() };
    picture.panes.iter_mut().for_each(|pane| (pane.texts, pane.labels) = Default::default());
    let pixels = Offscreen::new(Gpu::shared(), size).unwrap().with_renderer(renderer).draw(&picture).unwrap();
    let counts = || pixels.iter().step_by(4);
    assert!(counts().all(|&count| count < u8::MAX), "the unit is too small");
    counts().map(|&count| f64::from(count)).sum::<f64>() * f64::from(unit)
}

/// The tests if each pixel of each box met every side, and the pixels that lie in the polygons or on their borders.
fn unbounded_tests_and_pixels(picture: &Picture, size: UVec2) -> [f64; 2] {
    let (scale, marks) = (size.x as f32 / picture.size.x, picture.panes[0].marks_on_screen());
    let each = marks.nodes.iter().filter_map(|mark| {
        let (Shape::Polygon(points), Some(bounds)) = (&mark.shape, mark.shape.bounds()) else { return None };
        let [min, max] =
            [bounds.min * scale - 0.5, bounds.max * scale + 0.5].map(|at| at.clamp(Vec2::ZERO, size.as_vec2()));
        let border: f32 = sides(points).map(|(from, to)| from.distance(to)).sum();
        let own = signed_area(points).abs() * scale * scale + border * scale / 2.0;
        Some(glam::Vec2::new((max - min).element_product() * points.len() as f32, own).as_dvec2())
    });
    each.sum::<glam::DVec2>().into()
}

/// A tree whose node `n` hangs from `parent(n)`, in a sunburst and then three times on the way to each of `edits`.
fn sunburst_and_after(nodes: usize, parent: fn(usize) -> usize, edits: &[Edit]) -> Vec<Picture> {
    let mut builder = GraphBuilder::new("tree", true);
    (0..nodes).for_each(|node| _ = builder.node(&node.to_string()));
    (1..nodes).for_each(|node| _ = builder.edge(parent(node), node));
    let views = Views::default();
    let scene = Scene::default().edited(0, &[Edit::View("sunburst".into())], &views).unwrap();
    let loaded = LoadedScene { scene: Arc::new(scene), data: Arc::new(builder.build().into()), views };
    let settle = |loaded| SettledScene::settle(loaded, None, &|_, _| unreachable!(), &Default::default()).unwrap();
    let (sunburst, canvas) = (settle(loaded.clone()), Vec2::new(1280.0, 720.0));
    let mut pictures = vec![SceneTransition::at_rest(&sunburst, canvas).unwrap().picture(1.0)];
    for edit in edits {
        let edited = loaded.scene.edited(0, std::slice::from_ref(edit), &loaded.views).unwrap();
        let transition = SceneTransition::between(&sunburst, &settle(loaded.with_scene(edited)), canvas).unwrap();
        pictures.extend([0.1, 0.5, 0.9].map(|time| transition.picture(time)));
    }
    pictures
}

fn ladder(node: usize) -> usize {
    (node - 1) / 2 * 2
}

#[test]
fn sectors_cost_their_own_area_at_rest_in_a_flow_and_in_a_morph() {
    let size = UVec2::new(1280, 720);
    let edits = [Edit::Set("drill".into(), "40".into()), Edit::View("icicle".into()), Edit::View("tree".into())];
    let pictures = [sunburst_and_after(201, ladder, &edits), sunburst_and_after(2000, |_| 0, &[])].concat();
    for (index, picture) in pictures.iter().enumerate() {
        let ([unbounded, pixels], made) = (unbounded_tests_and_pixels(picture, size), tests_made(picture, size, 64));
        println!("{index}: {made:.2e} tests for {pixels:.2e} pixels, not {unbounded:.2e}");
        assert!(made > pixels && made < 150.0 * pixels, "{index}: {made:.2e} tests for {pixels:.2e} pixels");
    }
}

#[test]
fn a_pixel_s_tests_are_bounded_for_any_outline_and_few_for_a_coastline() {
    let (graph, mut random, size) = (pair_of_nodes(), fastrand::Rng::with_seed(1), UVec2::splat(SIDE as u32));
    let wave =
        |angle: f32| (1..10).map(|octave| (angle * (1 << octave) as f32).sin() / 1.8_f32.powi(octave)).sum::<f32>();
    let angles = (0..20_000).map(|step| step as f32 * TAU / 20_000.0);
    let coast: Vec<Vec2> = angles.map(|angle| polar(SIZE / 2.0, 55.0 + 20.0 * wave(angle), angle)).collect();
    let scribble = (0..20_000).map(|_| Vec2::new(random.f32(), random.f32()) * SIZE).collect();
    let close = Camera { centre: coast[700] / SIZE, zoom: 200.0 };
    for (outline, camera, most) in
        [(&coast, Camera::default(), 60.0), (&coast, close, 100.0), (&scribble, close, 4200.0)]
    {
        let still = Transition::at_rest(Arc::new(frame(&graph, &[Mark::polygon(outline.clone(), WHITE)])));
        let picture = Picture { size: SIZE, background: WHITE, panes: vec![still.picture(AREA, 1.0, camera)] };
        let each = tests_made(&picture, size, 32) / f64::from(size.element_product());
        println!("{each:.0} tests for each pixel");
        assert!(each > 1.0 && each < most, "{each} tests for each pixel");
    }
}

#[test]
#[ignore = "it prints the figures of docs/performance.md"]
fn count_the_tests_of_large_sunbursts() {
    let (size, edits) =
        (UVec2::new(3840, 2160), [Edit::Set("drill".into(), "800".into()), Edit::View("icicle".into())]);
    for picture in [sunburst_and_after(3999, ladder, &edits), sunburst_and_after(20_001, |_| 0, &[])].concat() {
        let ([unbounded, pixels], made) = (unbounded_tests_and_pixels(&picture, size), tests_made(&picture, size, 256));
        println!("{made:.2e} tests for {pixels:.2e} pixels, not {unbounded:.2e}");
    }
}
