//! Tells a change in a picture from the noise of another driver.
//!
//! Drivers round colours differently, and spread the ink of an edge differently over its pixels. So both pictures are
//! blurred, and a pixel differs only if its colour lies outside the range of those around it in the other picture.
//! Nothing is averaged over the whole picture, where one lost label would vanish.

use crate::support::Image;

/// How far a channel, of 255, may lie outside that range.
const SLACK: u8 = 6;
/// So many differing pixels are still noise.
const STRAY_PIXELS: usize = 14;

/// Where two pictures of one size differ.
pub struct Difference(Vec<bool>);

impl Difference {
    pub fn between(first: &Image, second: &Image) -> Self {
        let blurred = |image| filtered(image, |near| (near.map(u32::from).iter().sum::<u32>() / 9) as u8);
        let (first, second) = (blurred(first), blurred(second));
        let either = outside(&first, &second).into_iter().zip(outside(&second, &first));
        Self(either.map(|(one, other)| one || other).collect())
    }

    pub fn pixels(&self) -> usize {
        self.0.iter().filter(|&&differs| differs).count()
    }

    pub fn is_noise(&self) -> bool {
        self.pixels() <= STRAY_PIXELS
    }

    /// The differing pixels in red, on a pale copy of `picture`.
    pub fn over(&self, picture: &Image) -> Image {
        let paint = |(pixel, &differs): (&[u8], &bool)| if differs { [255, 0, 0] } else { [192 + pixel[1] / 4; 3] };
        Image { pixels: picture.pixels.chunks(3).zip(&self.0).flat_map(paint).collect(), ..*picture }
    }
}

/// For each pixel of `picture`, whether `other` has nothing like it nearby.
fn outside(picture: &Image, other: &Image) -> Vec<bool> {
    let least = filtered(other, |near| near.into_iter().fold(u8::MAX, u8::min).saturating_sub(SLACK)).pixels;
    let most = filtered(other, |near| near.into_iter().fold(0, u8::max).saturating_add(SLACK)).pixels;
    let is_outside = |index: usize| !(least[index]..=most[index]).contains(&picture.pixels[index]);
    (0..picture.pixels.len()).step_by(3).map(|red| (red..red + 3).any(is_outside)).collect()
}

/// Replaces each channel of each pixel by a function of the nine around it.
fn filtered(image: &Image, combine: impl Fn([u8; 9]) -> u8) -> Image {
    let around = |place: usize, size: usize| [place.saturating_sub(1), place, (place + 1).min(size - 1)];
    let mut pixels = Vec::with_capacity(image.pixels.len());
    for rows in (0..image.height).map(|row| around(row, image.height)) {
        for columns in (0..image.width).map(|column| around(column, image.width)) {
            let starts: [usize; 9] = std::array::from_fn(|near| 3 * (rows[near / 3] * image.width + columns[near % 3]));
            pixels.extend([0, 1, 2].map(|channel| combine(starts.map(|start| image.pixels[start + channel]))));
        }
    }
    Image { pixels, ..*image }
}

mod tests {
    use super::super::{file, render, with_inputs};
    use super::*;

    const GRAPH: &str = "graph { a [x=0, y=0]; b [x=400, y=0]; c [x=400, y=250]; d [x=0, y=250]; e [x=150, y=100];
        a -- b -- c -- d -- a -- e -- c }";

    #[test]
    fn rounding_and_other_antialiasing_are_noise() {
        let picture = render(&with_inputs(), "communities.ron");
        let mut random = fastrand::Rng::with_seed(1);
        let mut each = |change: &mut dyn FnMut(&mut fastrand::Rng, usize, u8) -> u8| {
            let pixels = picture.pixels.iter().enumerate().map(|(index, &level)| change(&mut random, index, level));
            Image { pixels: pixels.collect(), ..picture }
        };
        // Vulkan lets a driver snap vertices to sixteenths of a pixel.
        let shifted = |index: usize, level: u8, by: usize| {
            ((15 * u32::from(level) + u32::from(picture.pixels[index.saturating_sub(by)]) + 8) / 16) as u8
        };
        let noisy = [
            ("random rounding", each(&mut |random, _, level| level.saturating_add_signed(random.i8(-3..=3)))),
            ("biased rounding", each(&mut |_, _, level| level.saturating_sub(3))),
            ("snapped across", each(&mut |_, index, level| shifted(index, level, 3))),
            ("snapped down", each(&mut |_, index, level| shifted(index, level, 3 * picture.width))),
        ];
        let stored = file::decode(&file::compact(&picture));
        for (what, other) in noisy {
            let difference = Difference::between(&stored, &other);
            assert!(other != picture && difference.is_noise(), "{what}: {} pixels", difference.pixels());
        }
    }

    #[test]
    fn the_least_change_that_a_reader_would_see_is_caught() {
        let program = with_inputs();
        let draw = |graph: &str, flags: &str| {
            program.write("graph.dot", graph);
            render(&program, &format!("graph.dot --set size=none --set legend=false {flags}"))
        };
        let picture = draw(GRAPH, "");
        let node = crate::support::centre_of(
            &program.geometry("graph.dot --set size=none --set legend=false --size 560x350")["nodes"][4],
        );
        let mut tinted = picture.clone();
        for (index, pixel) in tinted.pixels.chunks_mut(3).enumerate() {
            let at = glam::vec2((index % picture.width) as f32, (index / picture.width) as f32);
            if at.distance(node) < 10.0 && *pixel == picture.pixel(node) {
                pixel[0] += 16;
            }
        }
        let changed = [
            ("a node moved by three pixels", draw(&GRAPH.replace("x=150", "x=152.5"), "")),
            ("one node a shade redder", tinted),
            ("a lost label of one letter", draw(&GRAPH.replace("x=150", "label=\".\", x=150"), "")),
            ("a lost edge", draw(&GRAPH.replace("e -- c", "e"), "")),
            ("fainter edges", draw(GRAPH, "--set edge_visibility=0.6")),
        ];
        for (what, other) in changed {
            let difference = Difference::between(&picture, &other);
            assert!(!difference.is_noise(), "{what}: {} pixels", difference.pixels());
        }
    }
}
