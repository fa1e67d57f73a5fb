use std::sync::Arc;

use super::*;
use crate::graph::GraphBuilder;
use crate::scene::Planted;
use crate::view::geometry::encloses;
use crate::view::{Camera, Color, Frame, Mark, Theme, Tier, Tone};

const WHOLE: Region = Region { corner: Vec2::ZERO, size: UVec2::new(480, 320), pixels_per_point: 1.0 };

/// Marks as a crowd with no compression.
fn crowd_of(marks: &[Mark]) -> PanePicture {
    let mut builder = GraphBuilder::new("", false);
    builder.node("only");
    let mut frame = Frame::new(Arc::new(builder.build()), Planted::SIZE, Theme::Dark);
    marks.iter().for_each(|mark| frame.node(0, Mark { tier: Tier::Crowd, ..mark.clone() }));
    frame.anchors[0] = Vec2::ZERO;
    frame.crowds.tones[CrowdLayer::Nodes as usize] =
        Some(Tone { depths: [0.0; 2], limits: [1.0; 2], ceiling: 1.0, discs: 1.0 });
    Planted::pane_of(Arc::new(frame), Camera::default())
}

fn painted(pane: &PanePicture, layer: CrowdLayer, region: Region, share: f32) -> Vec<[u8; 4]> {
    paint(pane, layer, region, share, &Progress::default()).unwrap()
}

/// The summed depth in each block of 16 by 16 pixels.
fn blocks(pixels: &[[u8; 4]]) -> Vec<f32> {
    let mut blocks = vec![0.0; 30 * 20];
    for (at, pixel) in pixels.iter().enumerate() {
        blocks[at / 480 / 16 * 30 + at % 480 / 16] -= (1.0 - f32::from(pixel[3]) / 255.0).ln();
    }
    blocks
}

#[test]
fn strokes_leave_their_ink_where_testing_points_against_their_outlines_finds_it() {
    let mut random = fastrand::Rng::with_seed(3);
    for width in [0.4, 1.0, 1.5, 2.5, 6.0] {
        let mut point = || Vec2::new(random.f32() * 700.0 - 110.0, random.f32() * 500.0 - 90.0);
        let mut ends: Vec<[Vec2; 2]> = (0..6).map(|_| [point(), point()]).collect();
        ends.extend([[Vec2::new(20.3, 72.0), Vec2::new(300.0, 72.0)], [Vec2::new(479.5, -1e4), Vec2::new(479.5, 1e4)]]);
        let marks: Vec<Mark> =
            ends.iter().map(|&[from, to]| Mark::band(from, to, width, Color([255, 255, 255, 102]))).collect();
        let outlines: Vec<Vec<Vec2>> = marks.iter().map(|mark| mark.shape.outline()).collect();
        let mut expected = vec![0.0; 30 * 20];
        for sample in 0..480 * 320 * 4 {
            let pixel = sample / 4;
            let at = Vec2::new((pixel % 480) as f32 + random.f32(), (pixel / 480) as f32 + random.f32());
            let inside = outlines.iter().filter(|outline| encloses(outline, at)).count();
            expected[pixel / 480 / 16 * 30 + pixel % 480 / 16] -= inside as f32 / 4.0 * 0.6f32.ln();
        }
        let found = blocks(&painted(&crowd_of(&marks), CrowdLayer::Nodes, WHOLE, 1.0));
        let (total, apart) =
            (expected.iter().sum::<f32>(), expected.iter().zip(&found).map(|(a, b)| (a - b).abs()).sum::<f32>());
        assert!(
            (found.iter().sum::<f32>() / total - 1.0).abs() < 0.04 && apart < 0.17 * total,
            "{width}: {apart} of {total}"
        );
    }
}

#[test]
fn a_tiny_disc_has_the_same_ink_wherever_it_lies_within_a_pixel() {
    for step in 0..20 {
        let disc =
            Mark::disc(Vec2::new(100.0, 47.0) + Vec2::new(0.05, 0.11) * step as f32, 0.6, Color([255, 255, 255, 128]));
        let ink: f32 = blocks(&painted(&crowd_of(&[disc]), CrowdLayer::Nodes, WHOLE, 1.0)).iter().sum();
        assert!((ink / (0.36 * std::f32::consts::PI * 2f32.ln()) - 1.0).abs() < 0.03, "{step}: {ink}");
    }
}

#[test]
fn marks_with_no_place_or_length_are_left_out() {
    let (white, far) = (Color::hex(0xffffff), Vec2::splat(3e38));
    let ends = [[Vec2::NAN, Vec2::ONE], [Vec2::INFINITY, Vec2::ONE], [Vec2::ONE; 2], [far, -far], [far, far * 0.9]];
    let pane = crowd_of(&ends.map(|[from, to]| Mark::band(from, to, 1.0, white)));
    assert!(painted(&pane, CrowdLayer::Nodes, WHOLE, 1.0).iter().all(|pixel| pixel[3] == 0));
    let long = crowd_of(&[Mark::band(Vec2::splat(-1e9), Vec2::splat(1e9), 1.0, white)]);
    assert_eq!(painted(&long, CrowdLayer::Nodes, WHOLE, 1.0).len(), 480 * 320);
}

#[test]
fn neither_tiles_nor_threads_change_the_image() {
    let pane = Planted::new(12_000, 70_000, 6).pane();
    for layer in [CrowdLayer::Edges, CrowdLayer::Nodes] {
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| painted(&pane, layer, WHOLE, 1.0))
        };
        let whole = on(1);
        assert!(whole == on(3) && whole.iter().any(|pixel| pixel[3] > 50));
        let tile =
            painted(&pane, layer, Region { corner: Vec2::new(131.0, 77.0), size: UVec2::new(200, 111), ..WHOLE }, 1.0);
        for (at, pixel) in tile.iter().enumerate() {
            let other = whole[(77 + at / 200) * 480 + 131 + at % 200];
            assert!((0..4).all(|channel| pixel[channel].abs_diff(other[channel]) <= 2), "{layer:?} {at}");
        }
    }
}

#[test]
fn a_rough_image_has_the_tones_of_the_whole_one() {
    let pane = Planted::new(12_000, 200_000, 6).pane();
    let [rough, whole] = [0.25, 1.0].map(|share| blocks(&painted(&pane, CrowdLayer::Edges, WHOLE, share)));
    let apart: f32 = rough.iter().zip(&whole).map(|(a, b)| (a - b).abs()).sum();
    assert!(apart > 0.0 && apart < 0.05 * whole.iter().sum::<f32>(), "{apart}");
}

#[test]
fn drawing_can_be_cancelled() {
    let progress = Progress::default();
    progress.cancel();
    assert!(paint(&Planted::new(600, 9_000, 6).pane(), CrowdLayer::Edges, WHOLE, 1.0, &progress).is_err());
}
