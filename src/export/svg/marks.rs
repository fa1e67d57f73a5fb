//! One mark as SVG, painted as `shaders/marks.wgsl` paints it.

use glam::Vec2;

use super::{Number, Point, Svg, Target, flat, hex, opacity};
use crate::motion::Easing;
use crate::view::core::mark::bar_direction;
use crate::view::{Color, Mark, Paint, Shape};

/// The deviation of the Gaussian nearest to the shader's smear, for each point of blur.
const DEVIATION_PER_BLUR: f32 = 0.45;
/// The steps of the gradient that stands for a blurred disc's rim.
const RIM_STEPS: usize = 12;

impl Svg {
    pub(super) fn mark(&mut self, Mark { shape, paint, .. }: &Mark) {
        let border = paint.outline_width.max(0.0);
        if paint.fill.0[3] == 0 && paint.fill_end.0[3] == 0 && (paint.outline.0[3] == 0 || border == 0.0) {
            return;
        }
        match *shape {
            Shape::Bar { radius, .. } | Shape::Path { radius, .. } if radius <= 0.0 => {}
            Shape::Bar { from, to, radius, roundness: 1.0.. } if from.distance(to) < 1e-3 && paint.blur > 0.0 => {
                self.blurred_disc(from, radius, paint);
            }
            Shape::Bar { from, to, radius, roundness } => {
                self.blurred(shape, paint.blur, |svg| svg.bar([from, to], radius, roundness, paint));
            }
            Shape::Path { ref points, radius } => {
                let [first, .., last] = points[..] else { return };
                let (stroke, width) = (self.ink("stroke", paint, [first, last]), Number(2.0 * radius));
                let points = listed(points);
                self.line(format_args!(
                    r#"<polyline points="{points}" fill="none"{stroke} stroke-width="{width}" stroke-miterlimit="2"/>"#
                ));
            }
            Shape::Polygon(ref points) => {
                let bounds = shape.bounds().unwrap_or_default();
                let across = [0.0, 1.0].map(|share| bounds.at(Vec2::new(share, 0.5)));
                self.blurred(shape, paint.blur, |svg| svg.polygon(&listed(points), across, paint));
            }
            Shape::Link(_) => {}
        }
    }

    fn bar(&mut self, [from, to]: [Vec2; 2], radius: f32, roundness: f32, paint: &Paint) {
        let (length, border) = (from.distance(to), paint.outline_width.clamp(0.0, radius));
        // A stroke straddles its shape's edge, where a mark's border lies inside it.
        let inset = if paint.outline.0[3] == 0 { border } else { border / 2.0 };
        let rim = match border > 0.0 && paint.outline.0[3] > 0 {
            true => format!(r#"{} stroke-width="{}""#, flat("stroke", paint.outline), Number(border)),
            false => String::new(),
        };
        if roundness >= 1.0 && length < 1e-3 {
            let ([x, y, radius], fill) = ([from.x, from.y, radius - inset].map(Number), flat("fill", paint.fill));
            return self.line(format_args!(r#"<circle cx="{x}" cy="{y}" r="{radius}"{fill}{rim}/>"#));
        } else if roundness >= 1.0 && border == 0.0 {
            let (stroke, width) = (self.ink("stroke", paint, [from, to]), Number(2.0 * radius));
            let [from, to] = [from, to].map(Point);
            return self.line(format_args!(
                r#"<path d="M{from} {to}" fill="none"{stroke} stroke-width="{width}" stroke-linecap="round"/>"#
            ));
        }
        let (centre, angle) = (from.midpoint(to), bar_direction(from, to).to_angle());
        let half = (Vec2::new(length / 2.0 + radius * roundness, radius) - inset).max(Vec2::splat(1e-3));
        let fill = self.ink("fill", paint, [-1.0, 1.0].map(|side| centre + Vec2::X * side * half.x));
        let [x, y] = (centre - half).to_array().map(Number);
        let [width, height, corner] = [2.0 * half.x, 2.0 * half.y, (radius * roundness - inset).max(0.0)].map(Number);
        let turn = match angle == 0.0 {
            true => String::new(),
            false => format!(r#" transform="rotate({} {})""#, Number(angle.to_degrees()), Point(centre)),
        };
        self.line(format_args!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{corner}"{turn}{fill}{rim}/>"#
        ));
    }

    fn polygon(&mut self, points: &str, across: [Vec2; 2], paint: &Paint) {
        let mut style = self.ink("fill", paint, across);
        if paint.outline_width > 0.0 && paint.outline.0[3] > 0 {
            // The outer half of a stroke twice as wide is clipped away.
            let clip = self.define("clipPath", "", format_args!(r#"<polygon points="{points}"/>"#));
            let (stroke, width) = (flat("stroke", paint.outline), Number(2.0 * paint.outline_width));
            style += &format!(r#"{stroke} stroke-width="{width}" stroke-linejoin="round" clip-path="{clip}""#);
        }
        self.line(format_args!(r#"<polygon points="{points}"{style}/>"#));
    }

    /// A radial gradient, which stays a vector in every format.
    fn blurred_disc(&mut self, centre: Vec2, radius: f32, paint: &Paint) {
        let (smear, outer) = (1.0 + 2.0 * paint.blur, radius + 0.5 + paint.blur);
        let inner = (outer - smear - paint.outline_width).max(0.0);
        let stops = (0..=RIM_STEPS).map(|step| {
            let distance = inner + (outer - inner) * step as f32 / RIM_STEPS as f32;
            let [whole, filled] =
                [0.0, paint.outline_width].map(|inset| Easing::Smooth.at((outer - inset - distance) / smear));
            let (fill, rim) = (paint.fill.alpha() * filled, paint.outline.alpha() * (whole - filled));
            let color = paint.fill.mix(paint.outline, rim / (fill + rim).max(1e-6));
            stop(distance / outer, color.with_alpha(fill + rim))
        });
        let fill = self.define("radialGradient", "", stops.collect::<String>());
        let [x, y, outer] = [centre.x, centre.y, outer].map(Number);
        self.line(format_args!(r#"<circle cx="{x}" cy="{y}" r="{outer}" fill="{fill}"/>"#));
    }

    fn blurred(&mut self, shape: &Shape, blur: f32, draw: impl FnOnce(&mut Self)) {
        let Some(bounds) = shape.bounds().filter(|_| blur > 0.0 && self.target == Target::Svg) else {
            return draw(self);
        };
        let area = bounds.shrink(Vec2::splat(-2.0 * blur));
        let [x, y, width, height] = [area.min.x, area.min.y, area.size().x, area.size().y].map(Number);
        let filter = self.define(
            "filter",
            format_args!(r#" filterUnits="userSpaceOnUse" x="{x}" y="{y}" width="{width}" height="{height}""#),
            format_args!(r#"<feGaussianBlur stdDeviation="{}"/>"#, Number(blur * DEVIATION_PER_BLUR)),
        );
        self.line(format_args!(r#"<g filter="{filter}">"#));
        draw(self);
        self.line(format_args!("</g>"));
    }

    /// The attributes that give `property` the paint's fill, shading from one point to the other.
    fn ink(&mut self, property: &str, paint: &Paint, [from, to]: [Vec2; 2]) -> String {
        if paint.fill == paint.fill_end || from.distance(to) < 0.01 {
            return flat(property, paint.fill.mix(paint.fill_end, 0.5));
        }
        // Opaque stops under one opacity spare a PDF a mask for each edge.
        let most = paint.fill.alpha().max(paint.fill_end.alpha());
        let stops = [(0.0, paint.fill), (1.0, paint.fill_end)]
            .map(|(offset, color)| stop(offset, color.with_alpha(color.alpha() / most.max(1e-6))));
        let [x1, y1, x2, y2] = [from.x, from.y, to.x, to.y].map(Number);
        let line = format!(r#" gradientUnits="userSpaceOnUse" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}""#);
        format!(r#" {property}="{}"{}"#, self.define("linearGradient", line, stops.concat()), opacity(property, most))
    }
}

fn stop(offset: f32, color: Color) -> String {
    format!(r#"<stop offset="{}" stop-color="{}"{}/>"#, Number(offset), hex(color), opacity("stop", color.alpha()))
}

fn listed(points: &[Vec2]) -> String {
    points.iter().map(|&point| Point(point).to_string()).collect::<Vec<_>>().join(" ")
}
