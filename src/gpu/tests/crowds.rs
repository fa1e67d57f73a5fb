//! Crowds on the canvas: summed by the shader and by the CPU, at rest and in motion.

use std::time::Duration;

use super::*;
use crate::motion::PanePicture;
use crate::scene::{Filter, Planted};
use crate::view::{Camera, Color, Theme};

fn screen(is_hardware: bool) -> impl FnMut(PanePicture) -> Vec<u8> {
    let mut offscreen = Offscreen::new(&posing(Gpu::shared(), is_hardware), Planted::SIZE.as_uvec2()).unwrap();
    move |pane| offscreen.draw(&Planted::picture_of(pane)).unwrap()
}

/// The mean difference of a channel, out of 255.
fn apart(one: &[u8], other: &[u8]) -> f32 {
    one.iter().zip(other).map(|(one, other)| u32::from(one.abs_diff(*other))).sum::<u32>() as f32 / one.len() as f32
        * 4.0
        / 3.0
}

fn selecting(planted: &Planted, nodes: impl Iterator<Item = usize>) -> Planted {
    planted.edited(&[Edit::Select(nodes.map(|node| format!("n{node}")).collect())])
}

#[test]
fn the_shader_and_the_cpu_draw_a_crowd_alike() {
    assert!(Gpu::shared().device.features().contains(wgpu::Features::FLOAT32_BLENDABLE));
    let (planted, small) = (Planted::new(12_000, 50_000, 6), Planted::new(300, 2_500, 6).with(&["crowds=on"]));
    let zoomed = |zoom| planted.edited(&[Edit::Camera(Camera { centre: Vec2::new(0.2, 0.3), zoom })]).pane();
    let panes = [
        planted.pane(),
        zoomed(5.0),
        zoomed(40.0),
        planted.toward(&planted.with(&["color=value", "size=value", "stagger=0.4"]))(0.5),
        selecting(&planted, (0..12_000).step_by(2)).layered_pane(),
        small.with(&["bundle=0.8"]).edited(&[Edit::Theme(Theme::Dark)]).pane(),
        small.with(&["edge_scale=3", "fan=on"]).pane(),
        small.with(&["scatter"]).toward(&small.with(&["parallel"]))(0.3),
    ];
    let (mut on_gpu, mut on_cpu) = (screen(true), screen(false));
    for (index, pane) in panes.into_iter().enumerate() {
        let (by_shader, by_cpu) = (on_gpu(pane.clone()), on_cpu(pane));
        let blank: Vec<u8> = by_cpu[..4].repeat(by_cpu.len() / 4);
        assert!(
            by_shader != by_cpu && apart(&by_shader, &by_cpu) < 0.08 * apart(&blank, &by_cpu),
            "{index}: {}",
            apart(&by_shader, &by_cpu)
        );
    }
}

#[test]
fn a_selection_over_a_crowd_looks_as_it_does_in_an_export() {
    let (planted, mut draw) = (Planted::new(12_000, 50_000, 6), screen(false));
    let plain = draw(planted.pane());
    for selected in [
        selecting(&planted, 3..4),
        selecting(&planted, 0..300),
        selecting(&planted, (0..12_000).filter(|node| node % 6 < 3)),
    ] {
        let (layered, flat) = (draw(selected.layered_pane()), draw(selected.pane()));
        assert!(
            apart(&layered, &flat) < 0.2 * apart(&plain, &flat),
            "{} {}",
            apart(&layered, &flat),
            apart(&plain, &flat)
        );
    }
}

#[test]
fn dimmed_lines_keep_their_colour_however_many_pile_up() {
    let lines = Planted::new(20_000, 10, 2).with(&["parallel", "axes=value,degree,value", "color=none"]);
    for theme in [Theme::Light, Theme::Dark] {
        let mut pane = selecting(&lines, std::iter::empty()).edited(&[Edit::Theme(theme)]).frame();
        pane.crowds.recede(0.2, 0.2);
        pane.guides = Default::default();
        let pixels = screen(false)(Planted::pane_of(Arc::new(pane), Camera::default()));
        let [canvas, ink] = [theme.background(), theme.category(0)]
            .map(|color: Color| glam::U8Vec4::from(color.0).as_vec4().truncate());
        let shares = pixels.as_chunks::<4>().0.iter().map(|&pixel| {
            let offset = glam::U8Vec4::from(pixel).as_vec4().truncate() - canvas;
            assert!(offset.reject_from(ink - canvas).length() < 2.0, "{pixel:?}");
            offset.length() / ink.distance(canvas)
        });
        assert!((0.12..0.2).contains(&shares.fold(0.0, f32::max)));
    }
}

#[test]
fn a_film_of_a_crowd_has_no_jump_where_a_transition_begins_or_ends() {
    let (planted, mut draw) = (Planted::new(3_000, 20_000, 6).with(&["labels=0"]), screen(false));
    let few = planted.edited(&[Edit::Filters(vec![Filter::Nodes("value > 0.8".into())])]);
    assert!(few.frame().crowds.layers().next().is_none());
    for other in [
        few,
        planted.with(&["bundle=1"]),
        planted.with(&["parallel"]),
        planted.with(&["circular"]),
        selecting(&planted, 0..1_500),
    ] {
        let (at, ends) = (planted.toward(&other), [draw(planted.pane()), draw(other.pane())]);
        let jumps = [apart(&ends[0], &draw(at(0.002))), apart(&ends[1], &draw(at(0.998)))];
        assert!(
            jumps.iter().all(|&jump| jump < 0.1 * apart(&ends[0], &ends[1])),
            "{jumps:?} of {} toward {:?}",
            apart(&ends[0], &ends[1]),
            (&other.loaded.scene.panes[0].view, &other.loaded.scene.panes[0].settings)
        );
    }
}

#[test]
fn the_window_gets_a_rough_crowd_at_once_and_a_whole_one_at_rest() {
    let (gpu, size) = (posing(Gpu::shared(), false), Planted::SIZE.as_uvec2());
    let (mut renderer, target) =
        (Renderer::new(&gpu).unwrap(), gpu.texture("", size, wgpu::TextureUsages::RENDER_ATTACHMENT).unwrap());
    let (pool, pane) =
        (rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap(), Planted::new(3_000, 120_000, 6).pane());
    let draw = |renderer: &mut Renderer, zoom: f32, urgency| {
        let picture = Planted::picture_of(PanePicture { camera: Camera { zoom, ..Camera::default() }, ..pane.clone() });
        pool.install(|| renderer.draw(&picture, &target, Viewport { urgency, ..Viewport::whole(size, 1.0) }, &[]))
            .unwrap();
    };
    for zoom in [1.0, 3.0] {
        draw(&mut renderer, zoom, Urgency::Moving);
        assert!(renderer.is_rough() && renderer.progress().is_none());
        for _ in 0..60_000 {
            if renderer.can_refine(Urgency::Resting) {
                draw(&mut renderer, zoom, Urgency::Resting);
            } else if renderer.is_rough() {
                std::thread::sleep(Duration::from_millis(2));
            }
        }
        assert!(!renderer.is_rough());
        draw(&mut renderer, zoom, Urgency::Moving);
        assert!(!renderer.is_rough() && !renderer.can_refine(Urgency::Resting));
    }
    let mut offscreen = Offscreen::new(&gpu, size).unwrap().with_renderer(renderer);
    let zoomed = PanePicture { camera: Camera { zoom: 3.0, ..Camera::default() }, ..pane };
    assert!(offscreen.draw(&Planted::picture_of(zoomed.clone())).unwrap() == screen(false)(zoomed));
}
