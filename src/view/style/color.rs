//! Colours, blended in Ottosson's Oklab. `shaders/marks.wgsl` has the same conversions.

use std::fmt;

use glam::{Mat3, Vec2, Vec3};

/// An sRGB colour with straight alpha: red, green, blue, alpha.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 4]);

// Each row of a matrix is written as a column here, and the product taken with the transpose.
const CONES_FROM_RGB: Mat3 = Mat3::from_cols_array_2d(&[
    [0.412_221_47, 0.536_332_55, 0.051_445_995],
    [0.211_903_5, 0.680_699_5, 0.107_396_96],
    [0.088_302_46, 0.281_718_85, 0.629_978_7],
]);
const RGB_FROM_CONES: Mat3 = Mat3::from_cols_array_2d(&[
    [4.076_741_7, -3.307_711_6, 0.230_969_94],
    [-1.268_438, 2.609_757_4, -0.341_319_38],
    [-0.004_196_086, -0.703_418_6, 1.707_614_7],
]);

const OKLAB_FROM_ROOTS: Mat3 = Mat3::from_cols_array_2d(&[
    [0.210_454_26, 0.793_617_8, -0.004_072_047],
    [1.977_998_5, -2.428_592_2, 0.450_593_7],
    [0.025_904_037, 0.782_771_77, -0.808_675_77],
]);

impl Color {
    /// No colour at all.
    pub const CLEAR: Self = Self([0; 4]);

    /// An opaque colour from `0xrrggbb`.
    pub const fn hex(rgb: u32) -> Self {
        Self([(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8, 255])
    }

    /// Reads `#rrggbb` or `#rrggbbaa`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        let value = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            6 => Some(Self::hex(value)),
            8 => Some(Self(value.to_be_bytes())),
            _ => None,
        }
    }

    /// The colour at a share of a gradient.
    pub(crate) fn along(gradient: colorous::Gradient, share: f64) -> Self {
        let color = gradient.eval_continuous(share);
        Self([color.r, color.g, color.b, 255])
    }

    /// The opacity, from 0 to 1.
    pub(crate) fn alpha(self) -> f32 {
        f32::from(self.0[3]) / 255.0
    }

    /// The same colour with this opacity.
    pub fn with_alpha(self, alpha: f32) -> Self {
        Self([self.0[0], self.0[1], self.0[2], to_byte(alpha)])
    }

    /// The same colour with its opacity multiplied.
    pub fn faded(self, factor: f32) -> Self {
        self.with_alpha(self.alpha() * factor)
    }

    /// Perceived lightness, from 0 to 1.
    pub(crate) fn lightness(self) -> f32 {
        self.cone_roots().dot(OKLAB_FROM_ROOTS.x_axis)
    }

    /// How far apart two colours look: their distance in Oklab.
    pub(crate) fn distance(self, other: Self) -> f32 {
        (OKLAB_FROM_ROOTS.transpose() * (self.cone_roots() - other.cone_roots())).length()
    }

    /// The colour with this lightness and these two opponent coordinates, or the nearest that sRGB has.
    pub(crate) fn of_oklab(lightness: f32, hue: Vec2) -> Self {
        Self::of_roots(OKLAB_FROM_ROOTS.transpose().inverse() * Vec3::new(lightness, hue.x, hue.y), 1.0)
    }

    /// Black or white, whichever reads better on this colour.
    pub fn contrasting(self) -> Self {
        if self.lightness() > 0.64 { Self::hex(0x14181f) } else { Self::hex(0xffffff) }
    }

    /// The colour a `share` of the way to `other`, in Oklab.
    pub fn mix(self, other: Self, share: f32) -> Self {
        let alpha = self.alpha() + (other.alpha() - self.alpha()) * share;
        // A clear colour has no hue to contribute.
        if self.0[..3] == other.0[..3] || other.0[3] == 0 {
            return self.with_alpha(alpha);
        } else if self.0[3] == 0 {
            return other.with_alpha(alpha);
        }
        // Oklab is a linear map of the cone roots, so blending those is blending in Oklab.
        Self::of_roots(self.cone_roots().lerp(other.cone_roots(), share), alpha)
    }

    fn of_roots(roots: Vec3, alpha: f32) -> Self {
        let [red, green, blue] = (RGB_FROM_CONES.transpose() * (roots * roots * roots)).to_array().map(encode);
        Self([red, green, blue, to_byte(alpha)])
    }

    fn cone_roots(self) -> Vec3 {
        let linear = Vec3::new(decode(self.0[0]), decode(self.0[1]), decode(self.0[2]));
        (CONES_FROM_RGB.transpose() * linear).map(f32::cbrt)
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:08x}", u32::from_be_bytes(self.0))
    }
}

fn to_byte(share: f32) -> u8 {
    (share * 255.0 + 0.5) as u8
}

fn decode(byte: u8) -> f32 {
    let value = f32::from(byte) / 255.0;
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn encode(linear: f32) -> u8 {
    to_byte(if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::Theme;

    #[test]
    fn lightness_matches_the_published_values_of_the_primaries() {
        for (rgb, lightness) in [(0xff0000, 0.628), (0x00ff00, 0.866), (0x0000ff, 0.452), (0xffffff, 1.0)] {
            assert!((Color::hex(rgb).lightness() - lightness).abs() < 1e-3);
        }
    }

    #[test]
    fn blends_keep_their_ends_and_are_even_in_lightness() {
        assert_eq!(Color::hex(0).mix(Color::hex(0xffffff), 0.5), Color::hex(0x636363));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (from, to) = (Color::hex(random.u32(..)), Color::hex(random.u32(..)));
            assert_eq!((from.mix(to, 0.0), from.mix(to, 1.0)), (from, to));
            assert!((from.mix(to, 0.5).lightness() - (from.lightness() + to.lightness()) / 2.0).abs() < 0.02);
        }
    }

    /// The colour in Oklab, as seen through a matrix on linear RGB.
    fn seen(color: Color, vision: [[f32; 3]; 3]) -> Vec3 {
        let linear = Vec3::from_array([0, 1, 2].map(|channel| decode(color.0[channel])));
        let linear = (Mat3::from_cols_array_2d(&vision).transpose() * linear).clamp(Vec3::ZERO, Vec3::ONE);
        let oklab = [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]];
        Mat3::from_cols_array_2d(&oklab).transpose() * (CONES_FROM_RGB.transpose() * linear).map(f32::cbrt)
    }

    #[test]
    fn categories_stay_as_far_apart_for_dichromats_as_okabe_and_itos_colours() {
        // Normal vision, then protanopia, deuteranopia and tritanopia by Machado, Oliveira and Fernandes (2009).
        let visions = [
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
            [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.052]],
            [[0.3673, 0.8606, -0.228], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
            [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
        ];
        let closest = |colors: &[Color]| {
            let pairs = (0..colors.len()).flat_map(|one| (0..one).map(move |other| (colors[one], colors[other])));
            let gaps =
                pairs.flat_map(|(one, other)| visions.map(|vision| seen(one, vision).distance(seen(other, vision))));
            gaps.fold(f32::MAX, f32::min)
        };
        let reference = [0xe69f00, 0x56b4e9, 0x009e73, 0xf0e442, 0x0072b2, 0xd55e00, 0xcc79a7].map(Color::hex);
        for theme in [Theme::Light, Theme::Dark] {
            // The colour beyond the last category is that of missing values.
            let colors: Vec<Color> = (0..=Theme::CATEGORY_COUNT).map(|index| theme.category(index)).collect();
            assert!(closest(&colors) >= closest(&reference), "{theme:?}");
        }
    }

    #[test]
    fn text_reads_back() {
        let color = Color([1, 171, 32, 200]);
        assert_eq!(Color::parse(&color.to_string()), Some(color));
        assert_eq!(Color::parse("#+12345"), None);
    }
}
