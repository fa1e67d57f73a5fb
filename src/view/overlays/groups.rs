//! Groups of nodes in any view of discs: hulls around them, or each drawn as a single node.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;

use super::collapse;
use crate::Result;
use crate::graph::{Column, Graph};
use crate::view::geometry::hull;
use crate::view::guides::scale::grouped;
use crate::view::settings::{Key, choices};
use crate::view::shared::grouping;
use crate::view::{Changes, Color, Frame, Handle, Layer, Mark, Rect, Request, Setting, Text};

choices! {
    pub(crate) enum GroupDisplay {
        Off = "off",
        Hulls = "hulls",
        Collapsed = "collapsed",
    }
}

pub(crate) const GROUPS: Key<GroupDisplay> =
    Key::choice("groups", "Show groups", "Draw a hull around each group, or each group as one node").in_group("Groups");
pub(crate) const GROUP_BY: Key<String> =
    Key::attribute("group_by", "Group by", "The attribute that makes the groups; community if not given")
        .in_group("Groups")
        .shown_when(GROUPS, &[GroupDisplay::Hulls.word(), GroupDisplay::Collapsed.word()]);
const MOST_HULLS: Key<usize> =
    Key::integer("most_hulls", "Most hulls", 24, 1..=500, "How many of the largest groups get a hull")
        .in_group("Groups")
        .shown_when(GROUPS, &[GroupDisplay::Hulls.word(), GroupDisplay::Collapsed.word()]);
pub(crate) const OPEN_GROUPS: Key<Vec<String>> =
    Key::texts("open_groups", "Open groups", "The groups that stay expanded while the others are collapsed")
        .in_group("Groups")
        .shown_when(GROUPS, &[GroupDisplay::Collapsed.word()]);

const HULL_MARGIN: f32 = 7.0;

pub(crate) fn settings() -> Vec<Setting> {
    vec![GROUPS.declare(), GROUP_BY.declare(), MOST_HULLS.declare(), OPEN_GROUPS.declare()]
}

/// The shown nodes that share a value.
pub(crate) struct Group {
    pub value: String,
    pub title: String,
    pub color: Color,
    pub members: Vec<usize>,
    /// The members' centres and radii, for each of the plots in which a view shows every node.
    pub plots: Vec<Vec<(Vec2, f32)>>,
}

/// For each node, the row that shows it: its own or its collapsed group's. Empty if no group is collapsed.
#[derive(Clone, Debug, Default)]
pub(crate) struct StandIns(Vec<usize>);

impl StandIns {
    pub fn of(&self, node: usize) -> usize {
        self.0.get(node).copied().unwrap_or(node)
    }

    /// Whether the frame shows collapsed groups and no other node.
    pub fn are_all_of(&self, frame: &Frame) -> bool {
        !self.0.is_empty() && frame.nodes.iter().all(|mark| mark.row() >= self.0.len())
    }
}

/// Draws the hulls and collapses the groups that the settings ask for. A caption says what could not be done.
pub(crate) fn apply(frame: &mut Frame, request: &Request, captions: &mut Vec<String>) -> Result<StandIns> {
    let (settings, mode) = (request.settings, request.settings.get(GROUPS));
    if mode == GroupDisplay::Off || frame.nodes.is_empty() {
        return Ok(StandIns::default());
    }
    frame.motion.has_untied_marks = true;
    // The tree views take a list under the same name, outermost first.
    let name = settings.carried(GROUP_BY).or(settings.carried(GROUP_BY.several()).first().copied());
    let column = request.graph.node_attribute(name.unwrap_or("community"))?;
    let Some(groups) = gather(frame, request.graph, &column) else {
        captions.push("this view cannot show groups".into());
        return Ok(StandIns::default());
    };
    if groups.is_empty() {
        captions.push(format!("no two nodes have the same {}", column.name()));
    }
    let listed = settings.get(OPEN_GROUPS);
    let (open, closed): (Vec<Group>, Vec<Group>) =
        groups.into_iter().partition(|group| mode == GroupDisplay::Hulls || listed.contains(&&*group.value));
    let middle = Rect::enclosing(frame.nodes.iter().map(|mark| frame.anchors[mark.row()])).unwrap_or_default().centre();
    let most = settings.get(MOST_HULLS);
    for group in open.iter().take(most) {
        draw_hulls(frame, group, middle, opening(open.iter().filter(|other| other.value != group.value)));
    }
    if open.len() > most {
        captions.push(format!("hulls around the largest {most} of {} groups", grouped(open.len())));
    }
    Ok(StandIns(if closed.is_empty() { Vec::new() } else { collapse::apply(frame, &closed, &open) }))
}

/// The changes that leave exactly these groups expanded.
pub(crate) fn opening<'a>(groups: impl Iterator<Item = &'a Group>) -> Changes {
    vec![GROUPS.to(GroupDisplay::Collapsed), OPEN_GROUPS.to(groups.map(|group| &*group.value).collect())]
}

/// The groups of two or more by a `column` of `graph`, largest first; none unless all nodes are as many discs.
fn gather(frame: &Frame, graph: &Arc<Graph>, column: &Column) -> Option<Vec<Group>> {
    let mut marks: Vec<&Mark> = frame.nodes.iter().collect();
    marks.sort_by_key(|mark| mark.row());
    let nodes = || marks.chunk_by(|first, second| first.row() == second.row());
    let plots = nodes().next()?.len();
    if nodes().any(|own| own.len() != plots) || marks.iter().any(|mark| mark.as_disc().is_none()) {
        return None;
    }
    let is_own = Arc::ptr_eq(&frame.graph, graph);
    let value = |node: usize| column.text(if is_own { node } else { graph.row(frame.graph.id(node))? });
    let mut by_value = BTreeMap::<String, Vec<&[&Mark]>>::new();
    for own in nodes() {
        if let Some(value) = value(own[0].row()) {
            by_value.entry(value).or_default().push(own);
        }
    }
    let group = |(value, members): (String, Vec<&[&Mark]>)| Group {
        title: grouping::title(column, &value),
        value,
        color: usual_color(&members, frame).unwrap_or(frame.theme.muted()),
        members: members.iter().map(|own| own[0].row()).collect(),
        plots: (0..plots).map(|plot| members.iter().filter_map(|own| own[plot].as_disc()).collect()).collect(),
    };
    let mut groups: Vec<Group> = by_value.into_iter().filter(|(_, members)| members.len() > 1).map(group).collect();
    groups.sort_by_key(|group| Reverse(group.members.len()));
    Some(groups)
}

/// The colour of most of the members, if there is one. Any other would contradict the legend.
fn usual_color(members: &[&[&Mark]], frame: &Frame) -> Option<Color> {
    let mut counts = BTreeMap::new();
    let filled = members.iter().map(|own| own[0].paint.fill).filter(|&fill| fill != Color::CLEAR);
    filled.for_each(|fill| *counts.entry(fill.with_alpha(1.0).0).or_insert(0) += 1);
    let (color, _) = counts.into_iter().find(|&(_, count)| 2 * count > members.len())?;
    Some(Color(color)).filter(|&color| color != frame.theme.background())
}

fn draw_hulls(frame: &mut Frame, group: &Group, middle: Vec2, collapsing: Changes) {
    let outlines: Vec<Vec<Vec2>> = group.plots.iter().map(|discs| hull::around(discs, HULL_MARGIN)).collect();
    draw_title(frame, group, &outlines[0], middle, collapsing);
    for (plot, outline) in outlines.into_iter().enumerate() {
        let plate = Mark::polygon(outline, group.color.with_alpha(0.1)).outlined(1.0, group.color.with_alpha(0.55));
        frame.keyed_guide(format!("hull {plot} {}", group.value), Layer::Under, plate);
    }
}

/// Names a hull above or below it, if there is room. A click on the name makes the `collapsing` changes.
fn draw_title(frame: &mut Frame, group: &Group, outline: &[Vec2], middle: Vec2, collapsing: Changes) {
    let highest = outline.iter().copied().min_by(|a, b| a.y.total_cmp(&b.y)).map(|point| point - 9.0 * Vec2::Y);
    let lowest = outline.iter().copied().max_by(|a, b| a.y.total_cmp(&b.y)).map(|point| point + 9.0 * Vec2::Y);
    let pane = Rect::new(Vec2::ZERO, frame.size.with_y(frame.guides.floor));
    // The side away from the middle of the graph is the less crowded.
    let mut places: Vec<Vec2> = highest.into_iter().chain(lowest).collect();
    places.sort_by(|a, b| b.distance(middle).total_cmp(&a.distance(middle)));
    for at in places {
        let title = Text::new(&*group.title, at, 12.0, group.color.mix(frame.theme.ink(), 0.35)).bold();
        let title = title.fitted(180.0).with_halo(frame.theme.background().faded(0.85));
        let area = title.bounds();
        let fits = pane.contains(area.min) && pane.contains(area.max);
        if fits && !frame.guides.texts.iter().any(|other| other.bounds().overlaps(area)) {
            frame.text(title);
            frame.controls.handles.push(Handle::new(area, format!("Collapse {}", group.title), collapsing));
            return;
        }
    }
}
