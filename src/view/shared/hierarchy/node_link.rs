//! The colours, discs and links of a hierarchy.

use std::sync::Arc;

use glam::Vec2;

use super::whole_tree::Origin;
use super::{Hierarchy, Tree, branches};
use crate::graph::Column;
use crate::view::geometry::curve::{crowd_opacity, without_arrows};
use crate::view::settings::Key;
use crate::view::shared::grouping::communities;
use crate::view::style::edges::{EDGE_SCALE, EDGE_VISIBILITY};
use crate::view::style::node_colors;
use crate::view::style::nodes::{NODE_SCALE, SIZE};
use crate::view::{Color, Context, Frame, Legend, Link, Mark, Setting, Shape, Style, Swatch};
use crate::{ByAddress, Result};

const OTHER_EDGES: Key<bool> =
    Key::flag("other_edges", "Other edges", false, "Also draw the edges that are not part of the tree");

pub(super) fn settings() -> Vec<Setting> {
    vec![OTHER_EDGES.declare()]
}

/// The look of a hierarchy drawn as nodes and links.
pub(crate) struct NodeLinkStyle<'a> {
    hierarchy: &'a Hierarchy,
    context: &'a Context<'a>,
    style: Style,
    colors: Vec<Color>,
    group_radius: f32,
    /// The opacity of links.
    opacity: f32,
}

impl Hierarchy {
    /// Each row's colour. A parent with none takes the one that all its children have.
    fn row_colors(self: &Arc<Self>, context: &Context, frame: &mut Frame) -> Result<Vec<Option<Color>>> {
        let (data, whole) = (context.graph, &self.source.tree);
        let (first_legend, mut by_branch) = (frame.legends.len(), false);
        let mut colors = node_colors(context, frame, || match &self.source.origin {
            Origin::File => {
                by_branch = true;
                let column = context.placed(ByAddress::of(self), |context, hierarchy| {
                    Ok(hierarchy.branches(context.graph.node_count()).map(Arc::new))
                })?;
                Ok(Option::clone(&column))
            }
            Origin::Groups(column) => Ok(Some(column.clone())),
            Origin::Search => communities(data).map(Some),
        })?;
        colors.resize(whole.count(), None);
        for slot in whole.slots().rev() {
            let mut below = whole.children(slot).map(|child| colors[whole.row(child)]);
            let shared = below.next().flatten().filter(|&first| below.all(|other| other == Some(first)));
            colors[whole.row(slot)] = colors[whole.row(slot)].or(shared);
        }
        if let Some(Legend::Swatches { entries, .. }) = frame.legends.get_mut(first_legend) {
            self.trim_key(entries, &colors, by_branch, context.theme.missing());
        }
        Ok(colors)
    }

    /// The main branches of the subtree drilled into or, if that has none, of the whole tree.
    fn branches(&self, rows: usize) -> Option<Column> {
        let below = || Tree::grow(self.tree.row(0), |row, _, rows| rows.extend(self.source.children.of(row)));
        let own = self.is_drilled().then(|| branches(self.graph(), &below(), rows)).flatten();
        own.or_else(|| branches(self.graph(), &self.source.tree, rows))
    }

    /// Leaves in a key only the colours on show. The trunk is of no branch, which needs no entry.
    fn trim_key(&self, entries: &mut Vec<(Swatch, String)>, colors: &[Option<Color>], by_branch: bool, missing: Color) {
        let slots = || self.tree.slots().filter(|&slot| !by_branch || self.tree.is_leaf(slot));
        let is_shown = |color| slots().any(|slot| colors[self.tree.row(slot)].unwrap_or(missing) == color);
        entries.retain_mut(|(swatch, meaning)| match *swatch {
            Swatch::Disc(color, _) if by_branch && color == missing => {
                *meaning = "other branches".into();
                is_shown(color)
            }
            Swatch::Disc(color, _) if self.is_drilled() && color != Color::CLEAR => is_shown(color),
            _ => true,
        });
    }

    fn by_slot(&self, colors: &[Option<Color>], missing: Color) -> Vec<Color> {
        self.tree.slots().map(|slot| colors[self.tree.row(slot)].unwrap_or(missing)).collect()
    }

    /// Each slot's colour. The key goes in the frame.
    pub fn colors(self: &Arc<Self>, context: &Context, frame: &mut Frame) -> Result<Vec<Color>> {
        Ok(self.by_slot(&self.row_colors(context, frame)?, context.theme.missing()))
    }

    /// The look for nodes that lie about `spacing` points apart. Links that `fan` out side by side are paler than
    /// others. The keys go in the frame.
    pub fn node_link_style<'a>(
        self: &'a Arc<Self>,
        context: &'a Context<'a>,
        frame: &mut Frame,
        spacing: f32,
        fan: bool,
    ) -> Result<NodeLinkStyle<'a>> {
        let colors = self.row_colors(context, frame)?;
        let settings = without_arrows(context.settings).with(SIZE, context.settings.get(SIZE).unwrap_or("none"));
        let crowd = (self.tree.count() as f32).sqrt();
        let opacity = if fan { (26.0 / crowd).clamp(0.2, 0.7) } else { (70.0 / crowd).clamp(0.2, 1.0) };
        let style = Style::spaced(context, frame, settings, &colors[..context.graph.node_count()], spacing, opacity)?;
        let group_radius = (spacing * 0.5).clamp(2.5, 5.0) * context.settings.get(NODE_SCALE) as f32;
        let colors = self.by_slot(&colors, context.theme.missing());
        Ok(NodeLinkStyle { hierarchy: self, context, style, colors, group_radius, opacity })
    }
}

impl NodeLinkStyle<'_> {
    fn is_group(&self, slot: usize) -> bool {
        self.hierarchy.tree.row(slot) >= self.context.graph.node_count()
    }

    pub fn radius(&self, slot: usize) -> f32 {
        let plain =
            if self.is_group(slot) { self.group_radius } else { self.style.radius(self.hierarchy.tree.row(slot)) };
        match self.hierarchy.is_folded(slot) {
            true => plain + 3.0,
            false => plain * self.prominence(slot),
        }
    }

    pub fn color(&self, slot: usize) -> Color {
        self.colors[slot]
    }

    /// A fork with no name, as in a phylogeny, is only a joint.
    fn prominence(&self, slot: usize) -> f32 {
        let is_joint = !self.hierarchy.tree.is_leaf(slot) && !self.hierarchy.is_named(slot);
        if is_joint && self.context.settings.get(SIZE).is_none() { 0.55 } else { 1.0 }
    }

    /// A slot's disc at `scale` times its size. A group is hollow, and a folded node has a halo.
    pub fn disc(&self, slot: usize, centre: Vec2, scale: f32) -> Mark {
        let (color, background) = (self.colors[slot], self.context.theme.background());
        let mut disc = Mark::disc(centre, self.radius(slot), color);
        if self.hierarchy.is_folded(slot) {
            disc = disc.outlined(3.0, color.mix(background, 0.6));
        } else if self.is_group(slot) {
            disc = Mark::disc(centre, self.radius(slot), background).outlined(1.4, color);
        } else {
            disc = self.style.disc(self.hierarchy.tree.row(slot), centre);
            disc.shape.thicken(self.prominence(slot));
        }
        disc.shape.thicken(scale);
        disc.paint.outline_width *= scale;
        disc
    }

    /// Draws the edge from a slot's parent to the slot: through `points` in that order, or straight.
    pub fn draw_link(&self, frame: &mut Frame, slot: usize, points: Option<Vec<Vec2>>, scale: f32) {
        let (tree, settings) = (&self.hierarchy.tree, self.context.settings);
        let Some(edge) = self.hierarchy.source.links[tree.row(slot)].map(|edge| edge as usize) else { return };
        let crowd = (tree.count() as f32).sqrt();
        let mut link = match edge < self.context.graph.edge_count() {
            true => self.style.link(edge),
            false => {
                let width = (22.0 / crowd).clamp(0.7, 1.4) * settings.get(EDGE_SCALE) as f32;
                let opacity = (self.opacity * settings.get(EDGE_VISIBILITY) as f32).min(1.0);
                Mark::link(Link::straight(width), self.colors[slot].mix(frame.theme.edge(), 0.35).faded(opacity))
            }
        };
        if let Shape::Link(form) = &mut link.shape {
            (form.bend, form.bow, form.radius) = (0.0, 0.0, form.radius * scale);
        }
        match points {
            None => frame.edge(edge, link),
            Some(mut points) => {
                if frame.graph.ends(edge).0 == tree.row(slot) {
                    points.reverse();
                }
                frame.route(edge, &link, points);
            }
        }
    }

    /// The data's edges between shown nodes that are not part of the tree, if the user wants them.
    pub fn other_edges(&self) -> Vec<(usize, [usize; 2], Mark)> {
        let (data, tree, settings) = (self.context.graph, &self.hierarchy.tree, self.context.settings);
        if !settings.get(OTHER_EDGES) {
            return Vec::new();
        }
        let mut slots = vec![None; self.hierarchy.source.links.len()];
        tree.slots().for_each(|slot| slots[tree.row(slot)] = Some(slot));
        let other = |(edge, (source, target)): (usize, (usize, usize))| {
            let in_tree = [source, target].iter().any(|&end| self.hierarchy.source.links[end] == Some(edge as u32));
            let mut link = self.style.link(edge);
            link.paint = link.paint.faded(0.6 * crowd_opacity(data.edge_count()) / self.opacity);
            Some((edge, [slots[source]?, slots[target]?], link)).filter(|_| !in_tree)
        };
        data.all_ends().enumerate().filter_map(other).collect()
    }
}
