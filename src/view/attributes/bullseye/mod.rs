//! The bullseye: angle is a value and radius its uncertainty, with a sector for each graph (Cesario's
//! "Visualizing Uncertainty in Graphs").

mod polar_axes;

use glam::Vec2;

use self::polar_axes::{PolarAxes, Sector, Span, parts};
use crate::Result;
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::attribute_axes::{self, PlotAttributes};
use crate::view::shared::compared_graphs::ComparedGraphs;
use crate::view::shared::ego_networks::{self, EgoNetworks, Role};
use crate::view::shared::partition::{self, Partition};
use crate::view::shared::plot_items::{self, GRAPHS, GraphsShown, ITEMS, ItemKind};
use crate::view::style::force_attributes::ATTRIBUTES;
use crate::view::{
    Changes, Context, Frame, Label, Layer, Legend, Mark, Scale, SelectionStyle, Setting, Settings, Style, Subject,
    Swatch, Text, View,
};

choices! {
    enum RadiusContent {
        Auto = "auto",
        Uncertainty = "uncertainty",
        Plain = "plain",
    }
}

const RADIUS: Key<RadiusContent> = Key::choice(
    "radius",
    "Radius",
    "Plain puts the next attribute on the radius; auto does so when nothing is uncertain",
);
const RINGS: Key<usize> = Key::integer("rings", "Bands", 4, 1..=20, "How many bands of confidence are shaded");
const THRESHOLD: Key<f64> = Key::number(
    "threshold",
    "Least confidence",
    0.0,
    0.0..=1.0,
    "Mark the values with at least this confidence; 0 for none",
);

/// The rings as shares of the rim: the only one, and the two of an ego comparison.
const WHOLE_RING: Span = [0.2, 1.0];
const COMMON_RING: Span = [0.12, 0.52];
const OTHER_RING: Span = [0.62, 1.0];

pub(crate) struct Bullseye;

impl View for Bullseye {
    fn name(&self) -> &'static str {
        "bullseye"
    }

    fn help(&self) -> &'static str {
        "Angle is the value, and certain values lie near the centre. Select one node or two to compare ego networks."
    }

    fn settings(&self) -> Vec<Setting> {
        let mut settings = attribute_axes::settings(ATTRIBUTES.with_help("The attributes that get a sector each"));
        settings.extend([
            RADIUS.declare(),
            partition::setting(
                "The attribute whose types get a sector each; by default the first, unless attributes are chosen",
            ),
            plot_items::graphs_setting(),
            RINGS.declare(),
            THRESHOLD.declare(),
        ]);
        [settings, ego_networks::settings(), unused::edges_and(&[])].concat()
    }

    fn subject(&self, settings: &Settings) -> Subject {
        plot_items::subject(settings, settings.get(GRAPHS) == GraphsShown::All)
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        plot_items::follow_up(self, before, after)
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (plain_sides, egos) = (ComparedGraphs::chosen(context), EgoNetworks::chosen_egos(context)?);
        let compares = context.settings.get(ITEMS) != ItemKind::Edges && egos.len() * plain_sides.count() > 1;
        let networks = compares.then(|| EgoNetworks::new(context, &egos));
        let sides = networks.as_ref().map_or(&plain_sides, |networks| &networks.sides);
        let plan = SectorContents::new(context, sides)?;
        let shrinkage = plot_items::shrinkage(sides.count() * plan.plots.len());
        let style = plot_items::style(context, frame, shrinkage, &[])?;

        let any_lacks = |scales: &[Scale]| scales.iter().any(Scale::has_missing);
        let axes =
            PolarAxes::new(context.area, sides.count() > 1, plan.plots.iter().any(|plot| any_lacks(&plot.outward)));
        let rings = if compares { vec![OTHER_RING, COMMON_RING] } else { vec![WHOLE_RING] };
        let rings: Vec<Span> = rings.into_iter().map(|ring| ring.map(|share| share * axes.rim)).collect();
        draw_rings(context, frame, &axes, &rings, plan.is_plain);

        let gap = axes.angle_of(if plan.is_plain { 60.0 } else { 22.0 });
        let mut sectors = Vec::new();
        for (side, angles) in parts(axes.turn(), sides.count(), gap.max(axes.angle_of(44.0))).enumerate() {
            if sides.count() > 1 {
                axes.draw_name(
                    frame,
                    angles,
                    &networks.as_ref().map_or_else(|| sides.name(side), |egos| egos.title(context, side)),
                );
            }
            let mut spans = parts(angles, plan.plots.len() * plan.split.names.len(), gap);
            for plot in &plan.plots {
                for (part, angles) in spans.by_ref().take(plan.split.names.len()).enumerate() {
                    let sector = Sector::new(&axes, plot.around[side].clone(), angles, any_lacks(&plot.around));
                    sector.draw(&axes, frame, rings[rings.len() - 1][0], &plan.title(plot, part));
                    for &ring in rings.iter().filter(|_| plan.is_plain) {
                        sector.draw_radial_scale(&axes, frame, &plot.outward[side], ring);
                    }
                    sectors.push((side, part, sector, &plot.outward[side]));
                }
            }
        }
        frame.legends.push(plan.legend(context, &axes, frame));

        let role = |side: usize, node: usize| networks.as_ref().map(|networks| networks.roles[side][node]);
        let mut marks = Vec::new();
        for node in style.largest_first() {
            for (side, part, sector, outward) in &sectors {
                if *part == plan.split.of(node) && sides.row(*side, node).is_some() {
                    let ring = rings[usize::from(role(*side, node) == Some(Role::Common))];
                    let centre = axes.at(sector.angle_of(node), axes.radius_of(outward, ring, node));
                    let is_missing = sector.scale.of_row(node).and(outward.of_row(node)).is_none();
                    marks.push((
                        role(*side, node),
                        node,
                        centre,
                        plot_items::disc(&style, frame, node, centre, is_missing),
                    ));
                }
            }
        }
        match &networks {
            Some(networks) => draw_networks(frame, &style, &axes, networks, marks),
            None => {
                marks.into_iter().for_each(|(_, node, centre, mark)| plot_items::place(frame, node, centre, mark));
                plot_items::label(context, frame, &style);
            }
        }
        Ok(())
    }
}

/// What one sector shows, with a scale for each graph.
struct Plot {
    around: Vec<Scale>,
    outward: Vec<Scale>,
}

/// The sectors of one graph: one for each plot and each part.
struct SectorContents {
    plots: Vec<Plot>,
    split: Partition,
    is_plain: bool,
}

impl SectorContents {
    fn new(context: &Context, sides: &ComparedGraphs) -> Result<Self> {
        let mut attributes = PlotAttributes::new(context.settings, sides, ATTRIBUTES);
        let is_plain = match context.settings.get(RADIUS) {
            RadiusContent::Auto => !attributes.names.iter().any(|name| attributes.is_uncertain(name)),
            radius => radius == RadiusContent::Plain,
        };
        let split = Partition::new(context, !is_plain && !attributes.are_chosen)?;
        attributes.fill(if is_plain { 2 } else { 1 });
        if split.divides() && !attributes.are_chosen {
            attributes.names.truncate(if is_plain { 2 } else { 1 });
        }
        let scales = attributes.scales()?;
        let plots = match is_plain {
            true => scales.windows(2).map(|pair| Plot { around: pair[0].clone(), outward: pair[1].clone() }).collect(),
            false => scales
                .into_iter()
                .map(|around| Plot { outward: around.iter().map(Scale::uncertainty).collect(), around })
                .collect(),
        };
        Ok(Self { plots, split, is_plain })
    }

    fn title(&self, plot: &Plot, part: usize) -> String {
        let shown = match self.is_plain {
            true => format!("{} around, {} outward", plot.around[0].title(), plot.outward[0].title()),
            false => plot.around[0].title(),
        };
        match (self.split.divides(), self.plots.len()) {
            (false, _) => shown,
            (true, 1) => self.split.names[part].clone(),
            (true, _) => format!("{}: {shown}", self.split.names[part]),
        }
    }

    /// Says what angle and radius mean, which the titles of sectors by type leave out.
    fn legend(&self, context: &Context, axes: &PolarAxes, frame: &Frame) -> Legend {
        let (ink, threshold) = (context.theme.muted(), context.settings.get(THRESHOLD));
        let arc = (0..=8).map(|step| (axes.at((step as f32 - 4.0) * 0.25, 8.0) - axes.centre) + Vec2::Y * 6.0);
        let (around, outward) = match &self.plots[..] {
            [plot] if self.is_plain => (plot.around[0].title(), plot.outward[0].title()),
            [plot] => (plot.around[0].title(), "less certain".into()),
            _ => ("value".into(), if self.is_plain { "next value" } else { "less certain" }.into()),
        };
        let mut entries = vec![
            (Swatch::Mark(Mark::path(arc.collect(), 1.5, ink)), around),
            (Swatch::Mark(Mark::stroke(Vec2::Y * 6.0, Vec2::Y * -6.0, 1.5, ink)), outward),
        ];
        if threshold > 0.0 && !self.is_plain {
            let color = polar_axes::threshold_color(frame);
            let disc = Mark::disc(Vec2::ZERO, 6.0, color.faded(0.1)).outlined(1.25, color);
            entries.push((Swatch::Mark(disc), format!("confidence ≥ {}", (threshold * 100.0).round() / 100.0)));
        }
        Legend::Swatches { title: "around and outward".into(), entries }
    }
}

fn draw_rings(context: &Context, frame: &mut Frame, axes: &PolarAxes, rings: &[Span], is_plain: bool) {
    let threshold = context.settings.get(THRESHOLD) as f32;
    if !is_plain {
        let keyed = || ["outer band", "inner band"].into_iter().zip(rings);
        keyed().for_each(|(key, &ring)| axes.draw_bands(frame, key, ring, context.settings.get(RINGS).max(1)));
        keyed().filter(|_| threshold > 0.0).for_each(|(key, &ring)| axes.draw_threshold(frame, key, ring, threshold));
    }
    axes.draw_radius_title(frame, if is_plain { "" } else { "uncertainty" });
}

/// Adds the marks of an ego comparison. Nodes outside the networks stay as faint dots, so another can be picked.
fn draw_networks(
    frame: &mut Frame,
    style: &Style,
    axes: &PolarAxes,
    networks: &EgoNetworks,
    mut marks: Vec<(Option<Role>, usize, Vec2, Mark)>,
) {
    let theme = frame.theme;
    marks.sort_by_key(|(role, ..)| *role);
    let mut labels = Vec::new();
    for (role, node, centre, mut mark) in marks {
        let radius = style.radius(node);
        let size = match role {
            Some(Role::Ego) => radius.max(8.0),
            Some(Role::Stranger) => radius.min(2.0),
            _ => radius.max(4.0),
        };
        mark.shape.thicken(size / radius);
        match role {
            Some(Role::Stranger) => mark = Mark::disc(centre, size, theme.missing().faded(0.45)),
            Some(Role::Ego) => mark = mark.outlined(2.0, theme.ink()),
            _ => {}
        }
        if role != Some(Role::Stranger) {
            labels.push(Label { bold: role == Some(Role::Ego), size: 10.5, ..Label::beside(node, centre, size) });
        }
        plot_items::place(frame, node, centre, mark);
    }
    labels.reverse();
    for share in [COMMON_RING[1], OTHER_RING[0]] {
        frame.guide(Layer::Under, Mark::ring(axes.centre, axes.rim * share, 1.25, theme.muted()));
    }
    let common = format!("inner ring: {} in common", networks.count(0, Role::Common));
    let between = axes.at(std::f32::consts::PI, axes.rim * (COMMON_RING[1] + OTHER_RING[0]) / 2.0);
    frame.text(Text::new(common, between, 11.5, theme.ink()).with_halo(theme.background()));
    (frame.labels, frame.selection.style) = (Some(labels), SelectionStyle::ByTheView);
}
