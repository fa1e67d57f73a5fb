//! Parallel coordinates: one upright axis for each attribute, and a line across them for each node.

use glam::Vec2;

use crate::Result;
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::attribute_axes::{self, AXES, AXIS_SCALE, PlotAttributes};
use crate::view::shared::compared_graphs::ComparedGraphs;
use crate::view::shared::plot_items;
use crate::view::style::nodes::{NODE_SCALE, SIZE};
use crate::view::style::uncertain::BLUR;
use crate::view::{
    Axis, Changes, Context, Frame, Gesture, Handle, Label, Layer, Mark, Rect, Request, Scale, Setting, Settings, Side,
    Subject, Text, View,
};

choices! {
    enum AxisContent {
        Auto = "auto",
        Values = "values",
        Uncertainties = "uncertainties",
        Both = "both",
    }
}

const SHOW: Key<AxisContent> =
    Key::choice("show", "Show", "What the axes carry; auto adds the uncertainties unless several axes are chosen");
const FLIPPED: Key<Vec<String>> = Key::attributes("flipped", "Flipped axes", "The axes that run downward");

/// The height of the titles above the axes, and of the arrows that flip them, in points.
const TITLES: f32 = 32.0;
const ARROWS: f32 = 16.0;

pub(crate) struct Parallel;

impl View for Parallel {
    fn name(&self) -> &'static str {
        "parallel"
    }

    fn help(&self) -> &'static str {
        "Each node is a line that crosses every axis at its value. Drag a title to move its axis; click an arrow to flip it."
    }

    fn settings(&self) -> Vec<Setting> {
        let mut settings = attribute_axes::settings(AXES);
        settings.extend([SHOW.declare(), FLIPPED.declare()]);
        [settings, unused::edges_and(&[unused::SIZES, &[NODE_SCALE.name, BLUR.name]])].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        plot_items::subject(settings, false)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        plot_items::follow_up(self, before, after)
    }

    fn react(&self, gesture: Gesture, frame: &Frame, settings: &Settings) -> Changes {
        let Gesture::Drag { start, from, to } = gesture else { return Vec::new() };
        let mut names =
            axis_names(settings, &ComparedGraphs::new(&Request::new(&frame.graph, settings, frame.size), [0]));
        // The arrows, one above each axis, are the frame's first handles.
        let arrows: Vec<Rect> = frame.controls.handles.iter().map(|handle| handle.area).take(names.len()).collect();
        let nearest = |point: Vec2| {
            let distance = |index: &usize| (arrows[*index].centre().x - point.x).abs();
            (0..arrows.len()).min_by(|first, second| distance(first).total_cmp(&distance(second)))
        };
        let on_titles = arrows.first().is_some_and(|arrow| (arrow.min.y - TITLES..arrow.min.y).contains(&start.y));
        let Some((old, new)) = nearest(from).zip(nearest(to)).filter(|_| on_titles) else { return Vec::new() };
        let moved = names.remove(old);
        names.insert(new, moved);
        vec![AXES.to(names.iter().map(String::as_str).collect()), SHOW.to(AxisContent::Values)]
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (settings, sides) = (context.settings, ComparedGraphs::new(context, [context.graph_index]));
        let style = plot_items::style(context, frame, 1.0, &[SIZE])?;
        let (names, flipped) = (axis_names(settings, &sides), settings.get(FLIPPED));
        let gaps = (names.len() - 1) as f32;
        let plot = context.area.inset(52.0, TITLES + ARROWS, 52.0, 8.0);
        let mut axes = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let scale = sides.scales(name, settings.get(AXIS_SCALE))?.swap_remove(0);
            let [bottom, top] = [1.0, 0.0].map(|y| plot.at(Vec2::new(index as f32 / gaps, y)));
            let is_flipped = flipped.contains(&name.as_str());
            draw_title(frame, &scale, top, (plot.size().x / gaps - 8.0).min(140.0));
            let others = flipped.iter().copied().filter(|other| other != name);
            draw_arrow(frame, top, is_flipped, name, others.chain((!is_flipped).then_some(name.as_str())).collect());
            let [start, end] = if is_flipped { [top, bottom] } else { [bottom, top] };
            let axis = Axis::new(scale, Side::Left, start, end);
            axis.draw(frame, Layer::Over);
            axes.push(axis);
        }
        // Fainter and thinner as lines multiply, so that their density shows.
        let crowd = (context.graph.node_count() as f32).sqrt();
        let (opacity, width) = ((7.0 / crowd).clamp(0.04, 0.8), (14.0 / crowd).clamp(1.0, 2.0));
        for node in 0..context.graph.node_count() {
            let color = style.color(node).faded(opacity);
            for pair in axes.windows(2) {
                frame.node(node, Mark::stroke(pair[0].place(node), pair[1].place(node), width, color));
            }
            frame.anchors[node] = axes[0].place(node).midpoint(axes[1].place(node));
        }
        // A name cannot be told from its neighbours' among so many lines, so only the selection is labelled.
        let last = &axes[axes.len() - 1];
        let label = |node| Label { only_if_selected: true, ..Label::beside(node, last.place(node), 3.0) };
        frame.labels = Some((0..context.graph.node_count()).map(label).collect());
        Ok(())
    }
}

/// What each axis shows; at least two.
fn axis_names(settings: &Settings, sides: &ComparedGraphs) -> Vec<String> {
    let mut attributes = PlotAttributes::new(settings, sides, AXES);
    let show = match settings.get(SHOW) {
        AxisContent::Auto if attributes.are_chosen && attributes.names.len() > 1 => AxisContent::Values,
        AxisContent::Auto => AxisContent::Both,
        show => show,
    };
    let axes_of = |name: &String| {
        let uncertainty =
            (show != AxisContent::Values && attributes.is_uncertain(name)).then(|| format!("{name}_uncertainty"));
        (show != AxisContent::Uncertainties || uncertainty.is_none())
            .then(|| name.clone())
            .into_iter()
            .chain(uncertainty)
    };
    attributes.names = attributes.names.iter().flat_map(axes_of).collect();
    attributes.fill(2);
    attributes.names
}

/// A title that is too long goes on two lines.
fn draw_title(frame: &mut Frame, scale: &Scale, top: Vec2, width: f32) {
    let (title, ink) = (scale.title(), frame.theme.ink());
    let line = |content: &str, lift: f32| Text::new(content, top - Vec2::Y * (ARROWS + lift), 12.0, ink).bold();
    match title.rsplit_once(['_', ' ']).filter(|_| line(&title, 0.0).extent().x > width) {
        Some((first, second)) => {
            frame.guides.texts.extend([line(first, 23.0).fitted(width), line(second, 9.0).fitted(width)])
        }
        None => frame.text(line(&title, 9.0).fitted(width)),
    }
}

/// An arrowhead that points the way the values grow. A click on it sets `flipped` to `toggled`.
fn draw_arrow(frame: &mut Frame, top: Vec2, is_flipped: bool, name: &str, toggled: Vec<&str>) {
    let (centre, rise) = (top - Vec2::Y * (ARROWS / 2.0 + 2.0), if is_flipped { 3.0 } else { -3.0 });
    let corners = [Vec2::new(0.0, rise), Vec2::new(4.5, -rise), Vec2::new(-4.5, -rise)];
    let arrow = Mark::polygon(corners.map(|corner| centre + corner).into(), frame.theme.muted());
    frame.keyed_guide(format!("arrow of {name}"), Layer::Over, arrow);
    let area = Rect::around(centre, Vec2::new(10.0, ARROWS / 2.0 - 2.0));
    frame.controls.handles.push(Handle::new(area, format!("Flip {name}"), vec![FLIPPED.to(toggled)]));
}
