//! What the views of attributes share: which items they show, from which graphs, in what groups and style.

use std::sync::Arc;

use glam::Vec2;

use super::style::first_grouping;
use super::{
    Color, Context, Frame, Label, Mark, Rect, Request, Scale, Setting, SettingKind, Settings, Spacing, Style, Value,
    View,
};
use crate::graph::{Column, ColumnKind, Graph};
use crate::{Error, Result};

/// More groups than this could not be labelled.
const MOST_GROUPS: usize = 24;

/// The graph that a view wants as `context.graph`, when that is not simply its pane's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Subject {
    /// Each edge stands as a node; see [`Graph::edges_as_nodes`].
    pub(crate) edges: bool,
    /// Whose nodes it has.
    pub(crate) scope: Scope,
}

/// Whose nodes a view's graph has. Its edges are always those of the pane's graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Those of the pane's graph.
    #[default]
    Own,
    /// Those of every loaded graph.
    All,
    /// The same, placed by the forces of all their edges; those that the pane's graph lacks are hidden.
    SharedLayout,
}

pub(super) fn setting() -> Setting {
    Setting::choice("items", &["nodes", "edges"], "What each mark stands for; edges bring their own attributes")
}

pub(super) fn graphs_setting() -> Setting {
    Setting::choice("graphs", &["all", "own"], "Show every loaded graph, or only this pane's")
}

pub(super) fn split_setting(help: &'static str) -> Setting {
    Setting::new("split", SettingKind::Attribute, help).or_none()
}

pub(super) fn subject(settings: &Settings, compares: bool) -> Subject {
    Subject { edges: settings.text("items") == "edges", scope: if compares { Scope::All } else { Scope::Own } }
}

/// Nodes and edges have different attributes, so a change of items forgets the chosen ones.
pub(super) fn follow_up(view: &dyn View, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
    let mut stale = if before.get("items") == after.get("items") { Vec::new() } else { view.drawing_settings() };
    stale.retain(|setting| {
        matches!(setting.kind, SettingKind::Attribute | SettingKind::Attributes)
            && after.get(setting.name) != Some(&setting.default)
    });
    stale.into_iter().map(|setting| (setting.name.to_owned(), setting.default)).collect()
}

/// The nodes' style for a view without edges, with `changes` to its settings. Its legends go in the frame.
pub(super) fn style(context: &Context, frame: &mut Frame, scale: f64, changes: &[(&str, &str)]) -> Result<Style> {
    let unused = ["edge_color", "edge_gradient", "edge_width", "edge_opacity", "edge_probability", "blur"];
    let mut settings = context.settings.clone().with("node_scale", context.settings.number("node_scale") * scale);
    settings = settings.with("fan", "off").with("edge_tint", "plain").with("edge_similarity", "");
    for (name, value) in unused.map(|name| (name, "none")).iter().chain(changes) {
        settings = settings.with(name, *value);
    }
    let mut style = Style::new(context.graph, &settings, context.theme, context.area)?;
    // A crowd's discs are sized to lie among edges. Alone in a plot they would be lost.
    let nodes = context.graph.node_count();
    let wanted = (16.0 / (nodes as f64).powf(0.25)).clamp(0.9, 2.2) * context.settings.number("node_scale");
    let least = f64::from((0..nodes).map(|node| style.radius(node)).fold(f32::MAX, f32::min));
    if least < wanted {
        let scale = settings.number("node_scale") * wanted / least;
        style = Style::new(context.graph, &settings.with("node_scale", scale), context.theme, context.area)?;
    }
    frame.legends.extend_from_slice(style.legends());
    Ok(style)
}

/// An item's disc in a plot; hollow where its place is only that of the missing values.
pub(super) fn disc(style: &Style, frame: &Frame, node: usize, centre: Vec2, is_missing: bool) -> Mark {
    let (radius, crowd) = (style.radius(node), (frame.anchors.len() as f32).sqrt());
    let mut disc = match is_missing {
        true => Mark::disc(centre, radius, Color::CLEAR).outlined((radius * 0.45).min(1.3), style.color(node)),
        false => style.disc(node, centre),
    };
    disc.paint = disc.paint.faded((50.0 / crowd).clamp(0.35, 0.85));
    disc
}

/// Adds a mark; a node's first sets its anchor.
pub(super) fn place(frame: &mut Frame, node: usize, centre: Vec2, mark: Mark) {
    if !frame.anchors[node].is_finite() {
        frame.anchors[node] = centre;
    }
    frame.node(node, mark);
}

/// Offers labels where they would cover no other mark inside `bounds`. The rest appear on zooming in.
pub(super) fn label_the_clear(context: &Context, frame: &mut Frame, style: &Style, bounds: Rect) {
    const CELL: f32 = 6.0;
    const FEW_SELECTED: usize = 6;
    /// A line of text fits this from a zoom of about 3.
    const ROOM_WHEN_ZOOMED: Vec2 = Vec2::new(60.0, 4.5);
    const MOST_TRIED: usize = 3000;
    let cells = |area: Rect| {
        let (first, last) = ((area.min / CELL).floor().as_ivec2(), (area.max / CELL).floor().as_ivec2());
        (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| (x, y)))
    };
    let covered = frame.nodes.iter().filter_map(|mark| mark.shape.bounds()).filter(|area| area.size().is_finite());
    let bounds = bounds.shrink(Vec2::Y * -6.0);
    let mut taken: hashbrown::HashSet<(i32, i32)> = covered.flat_map(cells).collect();
    let is_selected = |node: usize| context.selected.binary_search(&node).is_ok();
    let mut order = style.largest_first();
    order.sort_by_cached_key(|&node| !is_selected(node));
    let (mut clear, mut rest) = (Vec::new(), Vec::new());
    for (rank, node) in order.into_iter().filter(|&node| frame.anchors[node].is_finite()).enumerate() {
        let (centre, radius) = (frame.anchors[node], style.radius(node));
        let label = Label::beside(node, centre, radius);
        let free_area = |side: f32| {
            let width = 6.4 * frame.graph.label(node).chars().count().min(30) as f32;
            let near = centre + Vec2::X * side * (radius + CELL + 0.5);
            let area = Rect::new(near - Vec2::Y * 5.0, near + Vec2::new(side * width, 5.0));
            let is_inside = bounds.contains(area.min) && bounds.contains(area.max);
            (is_inside && !cells(area).any(|cell| taken.contains(&cell))).then_some((side, area))
        };
        match [1.0, -1.0].into_iter().filter(|_| rank < MOST_TRIED).find_map(free_area) {
            Some((side, area)) => {
                taken.extend(cells(area));
                clear.push(Label { align: Vec2::new(f32::from(side < 0.0), 0.5), ..label });
            }
            None => rest.push(label),
        }
    }
    // An edge's name is twice as long as a node's.
    if context.settings.text("items") == "edges" {
        rest.extend(clear.split_off(clear.len().min(4)));
    }
    for label in rest.iter_mut().filter(|label| context.selected.len() > FEW_SELECTED || !is_selected(label.node)) {
        label.room = Some(ROOM_WHEN_ZOOMED);
    }
    let mut labels = [clear, rest].concat();
    // The rows of a plain table are only numbered, and the numbers say nothing.
    if context.graph.edge_count() == 0 {
        let is_named = |node: usize| frame.graph.label(node).parse::<usize>().is_err();
        labels.retain(|label| is_named(label.node) || is_selected(label.node));
    }
    frame.labels = Some(labels);
}

/// The stored attributes that measure something: not positions, two-valued codes or another's uncertainty.
pub(super) fn quantities(graph: &Graph) -> impl Iterator<Item = &Arc<Column>> {
    let varied = |column: &Column| {
        let between = |(low, high)| {
            (0..column.rows()).filter_map(|row| column.number(row)).any(|value| low < value && value < high)
        };
        column.uncertainty().is_some() || column.range().is_some_and(between)
    };
    let is_companion = |name: &str| {
        let name = name.to_lowercase();
        let stem = name.strip_suffix("uncertainty").or_else(|| name.strip_suffix("confidence"));
        let paired = stem.and_then(|stem| graph.node_table().get_ignoring_case(stem.strip_suffix(['_', ' ', '.'])?));
        paired.is_some_and(|column| column.uncertainty().is_some())
    };
    graph.node_table().columns().iter().filter(move |column| {
        matches!(column.kind(), ColumnKind::Number | ColumnKind::Time)
            && !["x", "y", "z", "label", "name"].contains(&column.name())
            && !is_companion(column.name())
            && varied(column)
    })
}

/// The graphs that a view shows together.
pub(super) struct Sides<'a> {
    graphs: Vec<&'a Arc<Graph>>,
    /// For each side, its row of each of the frame's nodes.
    rows: Vec<Vec<Option<usize>>>,
}

impl<'a> Sides<'a> {
    /// The loaded graphs with these indices. Graphs that share no id with the first cannot be compared.
    pub fn new(context: &Request<'a>, indices: impl IntoIterator<Item = usize>) -> Self {
        let graphs: Vec<_> = indices.into_iter().filter_map(|index| context.graphs.get(index)).collect();
        let nodes = 0..context.graph.node_count();
        let rows_in = |graph: &&Arc<Graph>| match Arc::ptr_eq(graph, context.graph) {
            true => nodes.clone().map(Some).collect(),
            false => nodes.clone().map(|node| graph.row(context.graph.id(node))).collect(),
        };
        Self { rows: graphs.iter().map(rows_in).collect(), graphs }
    }

    /// Every graph, or the pane's own, as the `graphs` setting says.
    pub fn chosen(context: &Context<'a>) -> Self {
        match context.settings.text("graphs") {
            "all" => Self::new(context, 0..context.graphs.len()),
            _ => Self::new(context, [context.graph_index]),
        }
    }

    pub fn count(&self) -> usize {
        self.graphs.len()
    }

    pub fn graph(&self, side: usize) -> &'a Graph {
        self.graphs[side]
    }

    /// The graph's name, numbered if another side has the same.
    pub fn name(&self, side: usize) -> String {
        let name = self.graphs[side].name();
        let is_shared = self.graphs.iter().filter(|graph| graph.name() == name).count() > 1;
        if is_shared { format!("{name} ({})", side + 1) } else { name.to_owned() }
    }

    /// A side's own row of one of the frame's nodes, if it has that node.
    pub fn row(&self, side: usize, node: usize) -> Option<usize> {
        self.rows[side][node]
    }

    /// Whether every side has an attribute of this name.
    pub fn have(&self, name: &str) -> bool {
        self.graphs.iter().all(|graph| graph.node_attribute(name).is_ok())
    }

    /// The attribute in each side, in the frame's rows, on one common scale.
    pub fn scales(&self, name: &str, spacing: Spacing) -> Result<Vec<Scale>> {
        if let Some(parts) = self.graphs.iter().map(|graph| graph.node_uncertainty(name)).collect::<Option<Vec<_>>>() {
            return Ok(self.divided(Scale::of_shares(Column::stacked(&parts))));
        }
        let column = |graph: &&Arc<Graph>| match graph.node_attribute(name) {
            Err(error) if self.count() > 1 => Err(error.within(format_args!("graph `{}`", graph.name()))),
            found => found,
        };
        let parts = self.graphs.iter().map(column).collect::<Result<Vec<_>>>()?;
        Ok(self.divided(Scale::new(Arc::new(Column::stacked(&parts)), spacing).rounded()))
    }

    /// Shares out a scale over all sides' rows, one after another.
    fn divided(&self, whole: Scale) -> Vec<Scale> {
        let mut offset = 0;
        let part = |(graph, rows): (&&Arc<Graph>, &Vec<Option<usize>>)| {
            let picks: Vec<_> = rows.iter().map(|row| row.map(|row| row + offset)).collect();
            offset += graph.node_count();
            whole.of_rows(&picks)
        };
        self.graphs.iter().zip(&self.rows).map(part).collect()
    }
}

/// The nodes divided by type.
pub(super) struct Groups {
    /// Each group's name; one empty name if the nodes are not divided.
    pub names: Vec<String>,
    of_node: Vec<usize>,
}

impl Groups {
    /// By the `split` setting. If that is left open and `by_default` is set, by the first attribute of types.
    pub fn new(context: &Context, by_default: bool) -> Result<Self> {
        let column = match context.settings.chosen("split") {
            Some("none") if context.graph.node_table().get("none").is_none() => None,
            Some(name) => Some(context.graph.node_attribute(name)?),
            None => first_grouping(context.graph).filter(|_| by_default).cloned(),
        };
        let Some(column) = column.filter(|column| column.rows() > 0) else {
            return Ok(Self { names: vec![String::new()], of_node: Vec::new() });
        };
        let key = |node| {
            let order = column.number(node).map(|value| value + 0.0);
            (column.is_missing(node), order, column.text(node).unwrap_or_else(|| "missing".into()))
        };
        let mut keys = Vec::new();
        for key in (0..column.rows()).map(key) {
            if let Err(place) = keys.binary_search_by(|other| compare_keys(other, &key)) {
                keys.insert(place, key);
            }
            if keys.len() > MOST_GROUPS {
                let name = column.name();
                return Err(Error::usage(format!(
                    "setting `split`: `{name}` has more than {MOST_GROUPS} different values"
                )));
            }
        }
        let group = |node| keys.binary_search_by(|other| compare_keys(other, &key(node))).unwrap_or(0);
        Ok(Self {
            of_node: (0..column.rows()).map(group).collect(),
            names: keys.into_iter().map(|key| key.2).collect(),
        })
    }

    pub fn of(&self, node: usize) -> usize {
        self.of_node.get(node).copied().unwrap_or(0)
    }

    pub fn are_split(&self) -> bool {
        !self.of_node.is_empty()
    }
}

fn compare_keys<Key: PartialOrd>(first: &Key, second: &Key) -> std::cmp::Ordering {
    first.partial_cmp(second).unwrap_or(std::cmp::Ordering::Equal)
}
