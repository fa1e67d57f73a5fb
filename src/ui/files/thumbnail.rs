//! A small picture of a graph, for a card.

use std::collections::VecDeque;
use std::sync::Arc;

use bevy_egui::egui::{self, vec2};
use glam::Vec2;

use crate::force::{CpuSolver, Solver};
use crate::graph::Graph;
use crate::scene::{Dataset, Edit, LoadedScene, Scene, SettledScene};
use crate::ui::shared::set;
use crate::ui::widgets::color;
use crate::view::keys::LEGEND;
use crate::view::{Frame, Shape, Theme};
use crate::{Progress, Result};

/// The picture is drawn this wide and then reduced, so that its nodes are in proportion.
const DRAWN_WIDTH: f32 = 510.0;
const MOST_NODES: usize = 400;
const MOST_EDGES: usize = 700;

pub(super) struct Thumbnail {
    frame: Frame,
    reduction: f32,
}

impl Thumbnail {
    /// The graph, or a part of a large one, as the program would first show it. `loaded` gives the views.
    pub fn of(graph: &Graph, size: egui::Vec2, loaded: LoadedScene, progress: &Progress) -> Result<Self> {
        let graph = if graph.node_count() > MOST_NODES { graph.induced(&connected_part(graph)) } else { graph.clone() };
        let edits = [Edit::Theme(loaded.scene.theme), set(LEGEND.to(false))];
        let scene = Scene::default().edited(0, &edits, &loaded.views)?;
        let loaded = LoadedScene { data: Arc::new(Dataset::from(graph)), ..loaded.with_scene(scene) };
        let on_cpu = |model, start| Ok(Box::new(CpuSolver::new(model, start)?) as Box<dyn Solver>);
        let (settled, reduction) = (SettledScene::settle(loaded, None, &on_cpu, progress)?, DRAWN_WIDTH / size.x);
        Ok(Self {
            frame: settled.loaded.frame(0, Vec2::new(size.x, size.y) * reduction, settled.positions(0))?,
            reduction,
        })
    }

    pub fn paint(&self, painter: &egui::Painter, corner: egui::Pos2, theme: Theme) {
        let Self { frame, reduction } = self;
        let at = |point: Vec2| corner + vec2(point.x, point.y) / *reduction;
        let stroke =
            egui::Stroke::new(0.6, color(theme.edge().with_alpha(if frame.edges.len() < 100 { 0.9 } else { 0.45 })));
        for mark in frame.edges.iter().step_by(frame.edges.len() / MOST_EDGES + 1) {
            painter.line_segment(frame.edge_anchors(mark.row()).map(at), stroke);
        }
        let least = if frame.nodes.len() < 40 { 2.0 } else { 0.8 };
        // The smaller the picture, the more its discs would hide the edges.
        let shrunk = reduction * (reduction / 2.5).max(1.0).sqrt();
        for mark in &frame.nodes {
            if let Shape::Bar { from, radius, .. } = mark.shape {
                // Loose nodes are placed by all their attributes, and would be hollow where any is missing.
                let fill = if frame.edges.is_empty() { theme.category(0) } else { mark.paint.fill };
                painter.circle_filled(at(from), (radius / shrunk).max(least), color(fill));
            }
        }
    }
}

/// Nodes that hang together as far as they can. Each brings in only a few neighbours, or one hub would fill the picture.
fn connected_part(graph: &Graph) -> Vec<usize> {
    const BROUGHT: usize = 6;
    let (mut taken, mut waiting) = (std::collections::BTreeSet::new(), VecDeque::new());
    let mut starts = graph.all_ends().map(|ends| ends.0).chain(0..graph.node_count());
    while taken.len() < MOST_NODES / 2 {
        let Some(node) = waiting.pop_front().or_else(|| starts.next()) else { break };
        taken.insert(node);
        let neighbours = graph.adjacency().of(node).iter().map(|&other| other as usize);
        waiting.extend(neighbours.filter(|&other| taken.insert(other)).take(BROUGHT));
    }
    taken.into_iter().collect()
}
