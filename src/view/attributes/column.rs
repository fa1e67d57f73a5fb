//! The comparative column: each node once, leaning toward the graph that is more certain of it (Cesario's
//! "Visualizing Uncertainty in Graphs").

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, ColumnKind};
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::attribute_axes::{self, AXIS_SCALE, PlotAttributes};
use crate::view::shared::compared_graphs::ComparedGraphs;
use crate::view::shared::partition::{self, Partition};
use crate::view::shared::plot_items;
use crate::view::style::force_attributes::ATTRIBUTES;
use crate::view::style::nodes::COLOR;
use crate::view::{
    Axis, Changes, Color, Context, Frame, Layer, Legend, Mark, Rect, Scale, Setting, Settings, Side, Spacing, Subject,
    Swatch, Text, Theme, View,
};
use crate::{Error, Result};

choices! {
    enum Comparison {
        Auto = "auto",
        Uncertainty = "uncertainty",
        Value = "value",
        Difference = "difference",
    }
}

choices! {
    enum Hues {
        BlueOrange = "blue-orange",
        RedGreen = "red-green",
    }
}

const COMPARE: Key<Comparison> = Key::choice(
    "compare",
    "Compare",
    "Two graphs' uncertainties or values, or two attributes of one; auto takes the first that the data has",
);
const VERSUS: Key<usize> =
    Key::integer("versus", "Versus graph", 1, 1..=16, "How many graphs on from the pane's own the one on the right is");
const SIDES: Key<Hues> = Key::choice("sides", "Hues", "The hues of the two sides, unless a colour is chosen");

/// The widest that a column may be, as a multiple of its height.
const WIDEST: f32 = 1.1;

pub(crate) struct ComparativeColumn;

impl View for ComparativeColumn {
    fn name(&self) -> &'static str {
        "column"
    }

    fn help(&self) -> &'static str {
        "Each node leans toward the graph that is more certain of it, and certain ones are on top. With one graph, it leans toward its higher attribute."
    }

    fn settings(&self) -> Vec<Setting> {
        let help =
            "The attributes that get a column each; for a difference, the two to subtract and the one for the height";
        let mut settings = attribute_axes::settings(ATTRIBUTES.with_help(help));
        settings.extend([
            COMPARE.declare(),
            partition::setting(
                "The attribute whose types get a column each; by default the first, unless attributes are chosen",
            ),
            VERSUS.declare(),
            SIDES.declare(),
        ]);
        [settings, unused::edges_and(&[])].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        plot_items::subject(settings, false)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        plot_items::follow_up(self, before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let ColumnContents { plots, split, shown, meaning, leanings } = ColumnContents::new(context)?;
        let by_position = context.settings.get(COLOR).is_none();
        let shrinkage = plot_items::shrinkage(plots.len() * split.names.len());
        let style = plot_items::style(context, frame, shrinkage, if by_position { &[COLOR] } else { &[] })?;
        let (theme, hues) = (context.theme, hues(context.settings, context.theme));
        let count = plots.len() * split.names.len();
        let upright = |plot: &Plot, area: Rect| {
            let [start, end] = if plot.runs_down { [area.min, area.at(Vec2::Y)] } else { [area.at(Vec2::Y), area.min] };
            Axis::new(plot.height.clone(), Side::Left, start, end)
        };
        // Columns whose heights mean the same share the first one's axis.
        let shares_axis = plots.iter().all(|plot| plot.height.title() == plots[0].height.title());
        let gutter = plots.iter().map(|plot| upright(plot, context.area).depth()).fold(0.0, f32::max) + 24.0;
        let area = context.area.inset(if shares_axis { gutter } else { 0.0 }, 46.0, 0.0, 46.0);
        let width = area.size().x.min(area.size().y * WIDEST * count as f32);
        let area = Rect::around(area.centre(), Vec2::new(width, area.size().y) / 2.0);
        let mut cells = area.divided(count, 1).into_iter();

        let (mut columns, mut plates) = (Vec::new(), Vec::new());
        for plot in &plots {
            for (part, cell) in cells.by_ref().take(split.names.len()).enumerate() {
                let has_axis = columns.is_empty() || !shares_axis && part == 0;
                let cell = cell.inset(if has_axis && !shares_axis { gutter } else { 0.0 }, 0.0, 0.0, 0.0);
                let plate = cell.shrink(Vec2::X * 5.0);
                let inner = plate.shrink(Vec2::new(14.0, 8.0).min(plate.size() / 6.0));
                let across = Axis::new(
                    plot.lean.clone(),
                    Side::Bottom,
                    Vec2::new(inner.min.x, plate.max.y),
                    Vec2::new(inner.max.x, plate.max.y),
                );
                let up = upright(plot, Rect::new(Vec2::new(plate.min.x, inner.min.y), inner.max));
                let title = match (split.divides(), plots.len()) {
                    (false, _) => plot.title.clone(),
                    (true, 1) => split.names[part].clone(),
                    (true, _) => format!("{}: {}", split.names[part], plot.title),
                };
                draw_column(frame, plate, &across, &up, &title, hues);
                plates.push(plate);
                if has_axis {
                    up.draw(frame, Layer::Under);
                    up.draw_title(frame);
                }
                columns.push((part, across, up));
            }
        }
        name_sides(frame, &plates, &plots[0].sides, hues);
        // Columns by type are titled with their types alone.
        let meaning = if split.divides() && plots.len() == 1 { plots[0].lean.title() } else { meaning };
        let meaning = Text::new(meaning, area.at(Vec2::new(0.5, 1.0)) + Vec2::Y * 36.0, 12.0, theme.ink());
        frame.text(meaning.bold().fitted(context.area.size().x));

        for node in style.largest_first().into_iter().filter(|&node| shown[node]) {
            for (_, across, up) in columns.iter().filter(|(part, ..)| *part == split.of(node)) {
                let centre = Vec2::new(across.place(node).x, up.place(node).y);
                let shares = across.scale.of_row(node).zip(up.scale.of_row(node));
                let mut disc = plot_items::disc(&style, frame, node, centre, shares.is_none());
                if let Some((lean, height)) = shares.filter(|_| by_position) {
                    let depth = if up.start.y < up.end.y { height } else { 1.0 - height };
                    let color = position_color(hues, lean, depth);
                    let rim = (style.radius(node) * 0.25).min(0.9);
                    disc = Mark::disc(centre, style.radius(node), color)
                        .outlined(rim, color.mix(Color::hex(0x1d232c), 0.45));
                }
                plot_items::place(frame, node, centre, disc);
            }
        }
        if by_position {
            let colors = (0..=8).map(|step| position_color(hues, step as f32 / 8.0, 0.0)).collect();
            let [title, left, right] = leanings;
            let ticks = vec![(0.0, left), (0.5, "equal".into()), (1.0, right)];
            frame.legends.insert(0, Legend::Ramp { title, colors, ticks });
            let shade =
                |depth, meaning: &str| (Swatch::Disc(position_color(hues, 0.0, depth), 5.0), meaning.to_owned());
            let title = if shares_axis { plots[0].height.title() } else { "mean value".into() };
            let [top, bottom] = if plots[0].runs_down { ["low", "high"] } else { ["high", "low"] };
            frame.legends.insert(1, Legend::Swatches { title, entries: vec![shade(0.0, top), shade(1.0, bottom)] });
        }
        plot_items::label(context, frame, &style);
        Ok(())
    }
}

fn hues(settings: &Settings, theme: Theme) -> [Color; 2] {
    match settings.get(SIDES) {
        Hues::RedGreen => [Color::hex(0xe0261c), Color::hex(0x19a83f)],
        Hues::BlueOrange => [theme.category(0), theme.category(1)],
    }
}

/// One hue for each side, white between, darker downward. Small leans are the usual ones, so they get colour early.
fn position_color(hues: [Color; 2], lean: f32, depth: f32) -> Color {
    let strength = ((2.0 * lean - 1.0).abs() * 1.3).min(1.0).powf(0.7);
    Color::hex(0xffffff).mix(hues[usize::from(lean > 0.5)], strength).mix(Color::hex(0), 0.5 * depth.clamp(0.0, 1.0))
}

fn draw_column(frame: &mut Frame, plate: Rect, across: &Axis, up: &Axis, title: &str, hues: [Color; 2]) {
    let theme = frame.theme;
    frame.guide(Layer::Under, Mark::rect(plate, theme.plate()));
    up.draw_grid(frame, plate.size().x);
    let foot = across.start.midpoint(across.end);
    frame.guide(Layer::Under, Mark::stroke(foot, foot.with_y(plate.min.y), 1.0, theme.missing()));
    across.draw(frame, Layer::Under);
    frame.text(
        Text::new(title, plate.at(Vec2::X * 0.5) - Vec2::Y * 34.0, 12.5, theme.ink()).bold().fitted(plate.size().x),
    );
    let ends = [plate.min.x, foot.x, plate.max.x].map(|x| Vec2::new(x, plate.min.y));
    for (side, hue) in hues.into_iter().enumerate() {
        frame.guide(Layer::Under, Mark::rect(Rect::new(ends[side] - Vec2::Y * 3.0, ends[side + 1]), hue));
    }
}

/// Names the two sides above each column or, where those are too narrow, once above them all.
fn name_sides(frame: &mut Frame, plates: &[Rect], sides: &[String; 2], hues: [Color; 2]) {
    let name = |plate: &Rect, side: usize| {
        let corner = plate.at(Vec2::X * side as f32) - Vec2::Y * 12.0;
        Text::new(&sides[side], corner, 10.5, hues[side]).aligned(side as f32, 0.5)
    };
    let fits = |plate: &Rect| [0, 1].iter().all(|&side| name(plate, side).extent().x < plate.size().x / 2.0 - 2.0);
    let whole = plates.iter().copied().reduce(Rect::union);
    for plate in if plates.iter().all(fits) { plates } else { whole.as_slice() } {
        frame.guides.texts.extend([0, 1].map(|side| name(plate, side).fitted(plate.size().x / 2.0 - 2.0)));
    }
}

/// What one column shows.
struct Plot {
    title: String,
    /// What the left and the right side stand for.
    sides: [String; 2],
    lean: Scale,
    height: Scale,
    runs_down: bool,
}

struct ColumnContents {
    plots: Vec<Plot>,
    split: Partition,
    /// Whether each node is in both graphs.
    shown: Vec<bool>,
    /// What the level axes show.
    meaning: String,
    /// The legend's title, and its words for the left and the right.
    leanings: [String; 3],
}

impl ColumnContents {
    fn new(context: &Context) -> Result<Self> {
        let (own, loaded, mode) = (context.graph_index, context.graphs.len(), context.settings.get(COMPARE));
        if mode == Comparison::Difference || mode == Comparison::Auto && loaded < 2 {
            return Self::of_difference(context);
        }
        let versus = context.settings.get(VERSUS);
        let other = (own + versus) % loaded;
        if versus >= loaded {
            let wanted = versus + 1;
            return Err(Error::usage(format!(
                "the column needs {wanted} graphs, but there are {loaded}; add one with --compare"
            )));
        }
        let sides = ComparedGraphs::new(context, [own, other]);
        let names = [0, 1].map(|side| sides.name(side));
        let shown: Vec<bool> = (0..context.graph.node_count()).map(|node| sides.row(1, node).is_some()).collect();
        if !shown.is_empty() && !shown.contains(&true) {
            let [first, second] = names;
            return Err(Error::input(format!(
                "`{first}` and `{second}` have no id in common, so there is nothing to compare"
            )));
        }
        let mut attributes = PlotAttributes::new(context.settings, &sides, ATTRIBUTES);
        let by_uncertainty = mode == Comparison::Uncertainty || mode == Comparison::Auto && attributes.are_uncertain();
        let split = Partition::new(context, !attributes.are_chosen)?;
        attributes.fill(1);
        if split.divides() && !attributes.are_chosen {
            attributes.names.truncate(1);
        }
        let [first, second] = &names;
        let meaning = match by_uncertainty {
            true => format!("uncertainty in {first} − in {second}"),
            false => format!("value in {second} − in {first}"),
        };
        let absent = shown.iter().filter(|&&shown| !shown).count();
        let plot = |scales: Vec<Scale>| {
            let title = scales[0].column().name().to_owned();
            let name = format!("{title}: {meaning}");
            let (lean, height) = if by_uncertainty {
                let pair = [0, 1].map(|side| scales[side].uncertainty());
                let mean = combined("mean uncertainty", &pair, f64::midpoint);
                (combined(&name, &pair, |first, second| first - second), Scale::of_shares(mean))
            } else {
                let mean = Arc::new(combined(&format!("mean {title}"), &scales, f64::midpoint));
                let height = Scale::new(mean, context.settings.get(AXIS_SCALE)).rounded();
                (combined(&name, &scales, |first, second| second - first), height)
            };
            let [lean, height] = [centred(lean), height].map(|scale| scale.with_absent(absent));
            Plot { title, sides: names.clone(), lean, height, runs_down: by_uncertainty }
        };
        let mut plots: Vec<Plot> = attributes.scales()?.into_iter().map(plot).collect();
        if by_uncertainty {
            // Uncertainties have one unit, so their columns share a range.
            let reach = plots.iter().map(|plot| plot.lean.value_at(1.0)).fold(0.2, f64::max).min(1.0);
            plots.iter_mut().for_each(|plot| plot.lean = plot.lean.clone().with_range(-reach, reach));
        }
        let leanings =
            [if by_uncertainty { "more certain in" } else { "higher in" }.to_owned(), first.clone(), second.clone()];
        Ok(Self { plots, split, shown, meaning, leanings })
    }

    /// The general form: one attribute less another across, and a third upward.
    fn of_difference(context: &Context) -> Result<Self> {
        let sides = ComparedGraphs::new(context, [context.graph_index]);
        let mut attributes = PlotAttributes::new(context.settings, &sides, ATTRIBUTES);
        attributes.fill(3);
        let scales: Vec<Scale> = attributes.scales()?.into_iter().flatten().collect();
        let shown = vec![true; context.graph.node_count()];
        let [first, second] = [0, 1].map(|index| scales[index].column().name().to_owned());
        let difference = |first: f64, second: f64| first - second;
        let lean = if have_like_units(scales[0].column(), scales[1].column()) {
            combined(&format!("{first} − {second}"), &scales, difference)
        } else {
            let shares = [0, 1].map(|index| {
                let rows = (0..shown.len()).map(|node| scales[index].of_row(node).map_or(f64::NAN, f64::from));
                Scale::of_shares(Column::numbers("", rows.collect()))
            });
            let [first, second] = [0, 1].map(|index| scales[index].title());
            combined(&format!("{first} − {second}, each scaled from 0 to 1"), &shares, difference)
        };
        let meaning = lean.name().to_owned();
        let leanings = ["higher in".to_owned(), second.clone(), first.clone()];
        let plot = Plot {
            title: String::new(),
            sides: [second, first],
            lean: centred(lean),
            height: scales[2].clone(),
            runs_down: false,
        };
        Ok(Self { plots: vec![plot], split: Partition::new(context, false)?, shown, meaning, leanings })
    }
}

/// Whether two attributes' ranges are near enough for their plain difference to show both.
fn have_like_units(first: &Column, second: &Column) -> bool {
    let Some(((low, high), (other_low, other_high))) = first.range().zip(second.range()) else { return true };
    let narrower = (high - low).min(other_high - other_low);
    first.kind() == ColumnKind::Number
        && second.kind() == first.kind()
        && high.max(other_high) - low.min(other_low) <= 4.0 * narrower
}

/// A function of the first two scales' values, missing where either is.
fn combined(name: &str, scales: &[Scale], combine: fn(f64, f64) -> f64) -> Column {
    let [first, second] = [0, 1].map(|index| scales[index].column());
    let value =
        |node: usize| Some(combine(first.number(node)?, second.number(node)?)).filter(|value| value.is_finite());
    Column::numbers(name, (0..first.rows()).map(|node| value(node).unwrap_or(f64::NAN)).collect())
}

/// A scale with 0 in the middle.
fn centred(column: Column) -> Scale {
    let reach = column.range().map_or(1.0, |(low, high)| low.abs().max(high.abs()));
    Scale::new(Arc::new(column), Spacing::Linear).with_range(-reach, reach).rounded()
}
