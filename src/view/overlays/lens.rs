//! The targeted fisheye: a lens over any view that magnifies, and clears other nodes from around its focus.

use glam::Vec2;

use crate::graph::{ColumnKind, Graph};
use crate::view::geometry::{distance_to_segment, sides};
use crate::view::settings::{Key, choices};
use crate::view::style::nodes::COLOR;
use crate::view::{Changes, Frame, Handle, Layer, Mark, Rect, Setting, Settings, Shape, Text};
use crate::{Error, Result};

choices! {
    enum LensOthers {
        Fade = "fade",
        Cut = "cut",
    }
}

pub(crate) const LENS: Key<bool> =
    Key::flag("lens", "Lens", false, "Magnify part of the picture; drag the lens to move it").in_group("Lens");
const LENS_POWER: Key<f64> =
    Key::number("lens_power", "Magnification", 3.0, 1.0..=10.0, "The magnification at the focus")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_RADIUS: Key<f64> =
    Key::number("lens_radius", "Lens radius", 0.25, 0.02..=1.0, "The radius, as a share of the pane's shorter side")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_X: Key<f64> =
    Key::number("lens_x", "Lens across", 0.45, 0.0..=1.0, "The focus, as a share of the pane's width")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_Y: Key<f64> =
    Key::number("lens_y", "Lens down", 0.5, 0.0..=1.0, "The focus, as a share of the pane's height")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_ATTRIBUTE: Key<String> =
    Key::attribute("lens_attribute", "Target by", "The attribute that picks the targets; by default the colour's")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_TARGET: Key<String> =
    Key::text("lens_target", "Target value", "The targets' value, or a range such as 2..5; if empty, all are targets")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_OTHERS: Key<LensOthers> =
    Key::choice("lens_others", "Other nodes", "Whether other nodes fade toward the focus or vanish near it")
        .in_group("Lens")
        .shown_with(LENS);
const LENS_REACH: Key<f64> = Key::number(
    "lens_reach",
    "Clearing reach",
    0.8,
    0.05..=1.0,
    "How far from the focus they do so, as a share of the radius",
)
.in_group("Lens")
.shown_with(LENS);

/// The length of the pieces into which lines are cut to bend under the lens, in points.
const PIECE: f32 = 8.0;
/// How near the rim the pointer can take hold of it, in points.
const GRIP: f32 = 6.0;
/// The opacity left at the focus to nodes that fade.
const FAINTEST: f32 = 0.04;

pub(crate) fn settings() -> Vec<Setting> {
    vec![
        LENS.declare(),
        LENS_POWER.declare(),
        LENS_RADIUS.declare(),
        LENS_X.declare(),
        LENS_Y.declare(),
        LENS_ATTRIBUTE.declare(),
        LENS_TARGET.declare(),
        LENS_OTHERS.declare(),
        LENS_REACH.declare(),
    ]
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lens {
    pub focus: Vec2,
    radius: f32,
    power: f32,
}

impl Lens {
    /// The lens on a frame of this size, if it is on.
    pub fn of(settings: &Settings, size: Vec2) -> Option<Self> {
        if !settings.get(LENS) {
            return None;
        }
        let number = |key: Key<f64>| settings.get(key) as f32;
        let (focus, radius) =
            (Vec2::new(number(LENS_X), number(LENS_Y)) * size, number(LENS_RADIUS) * size.min_element());
        (radius > 0.0).then_some(Self { focus, radius, power: number(LENS_POWER) })
    }

    pub fn holds(self, point: Vec2) -> bool {
        point.distance(self.focus) <= self.radius + GRIP
    }

    pub fn has_on_rim(self, point: Vec2) -> bool {
        (point.distance(self.focus) - self.radius).abs() <= GRIP
    }

    /// How much further from the focus a point ends up: Sarkar and Brown's curve, which is 1 at the rim.
    fn stretch(self, point: Vec2) -> f32 {
        self.power / ((self.power - 1.0) * (point.distance(self.focus) / self.radius).min(1.0) + 1.0)
    }

    fn moved(self, point: Vec2) -> Vec2 {
        if point.distance(self.focus) < self.radius {
            self.focus + (point - self.focus) * self.stretch(point)
        } else {
            point
        }
    }

    /// A line through the lens: each segment's start, and more points where it passes inside.
    fn bent(self, segments: impl Iterator<Item = (Vec2, Vec2)>) -> Vec<Vec2> {
        let mut points = Vec::new();
        for (from, to) in segments {
            points.push(self.moved(from));
            if self.touches(from, to) {
                let pieces = (from.distance(to) / PIECE).ceil().min(400.0) as usize;
                let between = (1..pieces).map(|piece| from.lerp(to, piece as f32 / pieces as f32));
                points.extend(
                    between
                        .filter(|point| point.distance(self.focus) < self.radius + PIECE)
                        .map(|point| self.moved(point)),
                );
            }
        }
        points
    }

    fn touches(self, from: Vec2, to: Vec2) -> bool {
        distance_to_segment(self.focus, from, to) < self.radius
    }

    fn bent_line(self, points: &[Vec2], radius: f32) -> Shape {
        let mut bent = self.bent(points.windows(2).map(|pair| (pair[0], pair[1])));
        bent.extend(points.last().map(|&last| self.moved(last)));
        Shape::Path { points: bent, radius }
    }

    pub(super) fn magnify(self, mark: &mut Mark) {
        match mark.shape {
            Shape::Bar { from, to, .. } if !mark.is_area() && from == to => {
                mark.shape.map_points(|point, _| self.moved(point));
                mark.shape.thicken(self.stretch(from).powf(mark.growth));
            }
            Shape::Bar { from, to, radius, .. } if !mark.is_area() => {
                if self.touches(from, to) {
                    mark.shape = self.bent_line(&[from, to], radius);
                }
            }
            Shape::Path { ref points, radius } => mark.shape = self.bent_line(points, radius),
            Shape::Link(_) => {}
            Shape::Bar { .. } | Shape::Polygon(_) => {
                let outline = mark.shape.outline();
                if sides(&outline).any(|(from, to)| self.touches(from, to)) {
                    mark.shape = Shape::Polygon(self.bent(sides(&outline)));
                }
            }
        }
    }
}

/// The settings that put the focus on a point of a frame of this size.
pub(crate) fn centred_on(point: Vec2, size: Vec2) -> Changes {
    let share = (point / size.max(Vec2::ONE)).clamp(Vec2::ZERO, Vec2::ONE).as_dvec2();
    vec![LENS_X.to(share.x), LENS_Y.to(share.y)]
}

/// Applies the lens, if it is on, to a frame drawn from `graph`.
pub(crate) fn apply(frame: &mut Frame, graph: &Graph, settings: &Settings) -> Result<()> {
    let Some(lens) = Lens::of(settings, frame.size) else { return Ok(()) };
    (frame.motion.space, frame.selection.lens) = (None, Some(lens));
    frame.anchors.iter_mut().for_each(|anchor| *anchor = lens.moved(*anchor));
    let guides = frame.guides.marks.iter_mut().filter(|guide| guide.layer != Layer::Fixed).map(|guide| &mut guide.mark);
    frame.nodes.iter_mut().chain(&mut frame.edges).chain(guides).for_each(|mark| lens.magnify(mark));
    frame.guides.texts.iter_mut().filter(|text| !text.fixed).for_each(|text| text.at = lens.moved(text.at));
    for Handle { area, .. } in frame.controls.handles.iter_mut().filter(|handle| !handle.fixed) {
        *area = Rect::around(lens.moved(area.centre()), area.size() / 2.0 * lens.stretch(area.centre()).sqrt());
    }
    for label in frame.labels.iter_mut().flatten().filter(|label| label.at.distance(lens.focus) < lens.radius) {
        let stretch = lens.stretch(label.at);
        (label.at, label.clearance) = (lens.moved(label.at), label.clearance * stretch.sqrt());
        // Along the radius, the lens squeezes what lies near its rim.
        label.room = label.room.map(|room| room * stretch * stretch / lens.power);
        label.cell = label.cell.map(|cell| cell.scaled(stretch * stretch / lens.power));
    }
    let (theme, reach) = (frame.theme, lens.radius * settings.get(LENS_REACH) as f32);
    if let Some((name, targets)) = targets(graph, settings)? {
        let is_target = |node| graph.row(frame.graph.id(node)).is_none_or(|row| targets[row]);
        let targets: Vec<bool> = (0..frame.anchors.len()).map(is_target).collect();
        clear_others(frame, &targets, lens.focus, reach, settings.get(LENS_OTHERS) == LensOthers::Cut);
        frame.keyed_guide("lens reach", Layer::Over, Mark::ring(lens.focus, reach, 0.75, theme.muted().faded(0.5)));
        let caption = Text::new(name, lens.focus - Vec2::Y * (lens.radius + 10.0), 11.5, theme.ink()).bold();
        frame.text(caption.with_halo(theme.background()).fitted(260.0));
    }
    frame.keyed_guide("lens", Layer::Over, Mark::ring(lens.focus, lens.radius, 1.75, theme.ink().faded(0.7)));
    // The lens is where the reader looks, so its labels go first.
    frame
        .labels
        .iter_mut()
        .for_each(|labels| labels.sort_by_key(|label| !label.bold && label.at.distance(lens.focus) > reach));
    Ok(())
}

/// Words for the targets, and whether each node is one; none if all are.
fn targets(graph: &Graph, settings: &Settings) -> Result<Option<(String, Vec<bool>)>> {
    let Some(wanted) = settings.get(LENS_TARGET) else { return Ok(None) };
    let column = match settings.get(LENS_ATTRIBUTE).or(settings.get(COLOR).filter(|name| *name != "none")) {
        Some(name) => graph.node_attribute(name)?,
        None => crate::view::style::first_grouping(graph)
            .cloned()
            .ok_or_else(|| Error::usage("setting `lens_target` needs a `lens_attribute` to look in"))?,
    };
    let nodes = 0..graph.node_count();
    let targets: Vec<bool> = if column.kind() == ColumnKind::Number {
        let (low, high) = wanted.split_once("..").unwrap_or((wanted, wanted));
        let bound = |text: &str, open: f64| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
        let refusal = || {
            Error::usage(format!("setting `lens_target`: expected a number or a range such as 2..5, found `{wanted}`"))
        };
        let (low, high) = bound(low, f64::MIN).zip(bound(high, f64::MAX)).ok_or_else(refusal)?;
        nodes.map(|node| column.number(node).is_some_and(|value| (low..=high).contains(&value))).collect()
    } else if nodes.clone().any(|node| column.text(node).as_deref() == Some(wanted)) {
        nodes.map(|node| column.text(node).as_deref() == Some(wanted)).collect()
    } else {
        let known: std::collections::BTreeSet<String> = nodes.filter_map(|node| column.text(node)).collect();
        return Err(Error::unknown("value", wanted, known).within("setting `lens_target`"));
    };
    Ok(Some((format!("{}: {wanted}", column.name()), targets)))
}

/// Fades or removes the marks of other nodes within `reach` of the focus, with their edges and labels.
fn clear_others(frame: &mut Frame, targets: &[bool], focus: Vec2, reach: f32, cuts: bool) {
    let kept = |node: usize, distance: f32| match distance / reach {
        share if targets[node] || share >= 1.0 || share.is_nan() => 1.0,
        _ if cuts => 0.0,
        share => FAINTEST + (1.0 - FAINTEST) * share.powi(4),
    };
    let keep = |mark: &mut Mark, share: f32| {
        mark.paint = mark.paint.faded(share);
        share > 0.0
    };
    frame.nodes.retain_mut(|mark| {
        let distance = match &mark.shape {
            Shape::Path { points, .. } => points.iter().map(|point| point.distance(focus)).fold(f32::MAX, f32::min),
            shape => shape.bounds().map_or(f32::MAX, |bounds| bounds.centre().distance(focus)),
        };
        keep(mark, kept(mark.row(), distance))
    });
    frame.edges.retain_mut(|mark| {
        let (source, target) = frame.graph.ends(mark.row());
        let [first, second] = [source, target].map(|node| kept(node, frame.anchors[node].distance(focus)));
        keep(mark, first.min(second))
    });
    frame.labels.iter_mut().for_each(|labels| labels.retain(|label| kept(label.node, label.at.distance(focus)) >= 1.0));
}
