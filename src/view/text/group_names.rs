//! Names the groups that colours show, where they lie. Zooming in on a group gives way to the names of its nodes.

use glam::Vec2;

use super::labels::{LABEL_SIZE, LABELS, Shown};
use super::obstacles::Obstacles;
use super::wrap::Part;
use crate::view::settings::Key;
use crate::view::style::group_map::GroupMap;
use crate::view::style::nodes::MAP_STYLE;
use crate::view::{Frame, Request, ScaleShift, Setting, Style, Text};

pub(crate) const GROUP_NAMES: Key<usize> =
    Key::integer("group_names", "Group names", 64, 0..=64, "How many of the coloured groups are named where they lie")
        .in_group("Labels")
        .shown_with(MAP_STYLE);

/// Among fewer nodes, their own names say more.
const FEWEST_NODES: usize = 300;
/// A group is named only if this share of it lies in one region.
const LEAST_GATHERED: f32 = 0.4;
const WIDEST: f32 = 150.0;

pub(crate) fn settings() -> Vec<Setting> {
    vec![GROUP_NAMES.declare()]
}

/// A group's name, which follows the member at its middle.
#[derive(Clone, Debug)]
pub(crate) struct GroupName {
    pub node: usize,
    /// The name in full, which its text may cut short.
    pub title: String,
    text: Text,
    /// The magnification from which the group fills most of the pane, and is no longer named.
    last_zoom: f32,
    /// About how far the group reaches from its middle.
    radius: f32,
}

impl GroupName {
    /// The name at its node's `anchor`, if that is in view and has room, which it takes.
    pub(super) fn shown(&self, anchor: Vec2, projection: ScaleShift, obstacles: &mut Obstacles) -> Option<Shown> {
        let placed =
            |drop: f32| (Vec2::Y * drop, Text { at: projection.apply(anchor) + Vec2::Y * drop, ..self.text.clone() });
        // A name would hide a small group, so it goes above or below that.
        let (radius, size) = (self.radius * projection.scale, self.text.size);
        let beside = radius + 0.8 * size;
        let places = if radius < 1.1 * size { [-beside, beside, 0.0] } else { [0.0, -0.7 * size, 0.7 * size] };
        let places = places.into_iter().filter(|_| projection.scale < self.last_zoom);
        let (shift, text) = places.map(placed).find(|(_, text)| obstacles.is_free(text.corners()))?;
        obstacles.take(text.bounds().shrink(Vec2::X * -text.size * 0.4).corners());
        Some(Shown { node: self.node, edge: None, offset: Vec2::ZERO, shift, text, part: Part::LineOf(1) })
    }
}

/// Gives a frame of discs the names of those of the style's groups that lie together, the largest first.
pub(crate) fn place(frame: &mut Frame, request: &Request, style: &Style) {
    let (settings, theme) = (request.settings, frame.theme);
    let is_node_link = frame.edge_mark_count() > 0 || frame.motion.fitted_to.is_some();
    let has_discs = frame.nodes.len() >= FEWEST_NODES && frame.nodes[0].as_disc().is_some() && is_node_link;
    let Some(groups) = style.groups().filter(|_| has_discs && settings.get(MAP_STYLE) && settings.get(LABELS) > 0)
    else {
        return;
    };
    // Two colours are told apart at a glance, and the legend has their names.
    if groups.names.len() <= 2 {
        return;
    }
    // Places come from all nodes, so that no name moves while a filter or the time changes.
    let mut regions = GroupMap::new(groups, &frame.anchors).regions();
    let mut shown = vec![0; groups.names.len()];
    let stride = frame.nodes.len() / 20_000 + 1;
    frame
        .nodes
        .iter()
        .step_by(stride)
        .filter_map(|mark| groups.of(mark.row()))
        .for_each(|group| shown[group] += stride);
    regions.retain(|region| {
        let is_coloured = groups.colors[region.group] != theme.missing();
        is_coloured && region.gathered >= LEAST_GATHERED && shown[region.group] >= (frame.nodes.len() / 500).max(5)
    });
    regions.sort_by_key(|region| std::cmp::Reverse(groups.counts[region.group]));
    let largest = regions.first().map_or(1, |region| groups.counts[region.group]) as f32;
    for region in regions.into_iter().take(settings.get(GROUP_NAMES)) {
        let size =
            (10.5 + 4.0 * (groups.counts[region.group] as f32 / largest).sqrt()) * settings.get(LABEL_SIZE) as f32;
        let color = groups.colors[region.group].mix(theme.ink(), 0.6);
        let text = Text::new(&*groups.titles[region.group], Vec2::ZERO, size, color).bold();
        let text = text.with_halo(theme.background().faded(0.9)).fitted(WIDEST * size / 12.0);
        let last_zoom = (0.8 * frame.size.min_element() / region.width).max(1.6);
        frame.group_names.push(GroupName {
            node: region.middle,
            title: groups.titles[region.group].clone(),
            text,
            last_zoom,
            radius: region.width / 2.0,
        });
    }
}
