//! A graph of plain groups with its own positions, for pictures of crowds that wait for no layout.

use std::sync::Arc;

use glam::Vec2;

use crate::graph::{Column, Graph, GraphBuilder};
use crate::motion::{PanePicture, Picture, Transition};
use crate::scene::{Dataset, Edit, LoadedScene, Scene};
use crate::view::{Camera, Frame, Highlighted, Rect, Views};

#[derive(Clone)]
pub(crate) struct Planted {
    pub loaded: LoadedScene,
    pub positions: Vec<Vec2>,
}

impl Planted {
    pub const SIZE: Vec2 = Vec2::new(480.0, 320.0);

    /// Node n is of group n % `groups`. The groups lie on a grid, and a fifth of the edges leave theirs.
    pub fn new(nodes: usize, edges: usize, groups: usize) -> Self {
        let (mut builder, mut random) = (GraphBuilder::new("planted", false), fastrand::Rng::with_seed(7));
        (0..nodes).for_each(|node| _ = builder.node(&format!("n{node}")));
        for _ in 0..edges {
            // Low rows become hubs.
            let source = (random.f32().powi(2) * nodes as f32) as usize;
            let inside = random.usize(..nodes / groups) * groups + source % groups;
            builder.edge(source, if random.u8(..5) == 0 { random.usize(..nodes) } else { inside });
        }
        let names: Vec<String> = (0..nodes).map(|node| format!("g{}", node % groups)).collect();
        builder.node_column(Column::categories("group", names.iter().map(|name| Some(&**name))));
        builder.node_column(Column::numbers("value", (0..nodes).map(|_| random.f64()).collect()));
        let columns = (groups as f32 * 1.5).sqrt().ceil() as usize;
        let place = |node: usize| {
            let centre = Vec2::new((node % groups % columns) as f32, (node % groups / columns) as f32);
            centre + Vec2::from_angle(random.f32() * 7.0) * 0.3 * random.f32()
        };
        Self { positions: (0..nodes).map(place).collect(), ..Self::of(builder.build()) }.with(&["legend=false"])
    }

    /// Any graph, with its nodes on a line.
    pub fn of(graph: Graph) -> Self {
        let positions = (0..graph.node_count()).map(|node| Vec2::splat(node as f32)).collect();
        let loaded = LoadedScene {
            scene: Arc::new(Scene::default()),
            data: Arc::new(Dataset::from(graph)),
            views: Views::default(),
        };
        Self { loaded, positions }
    }

    pub fn edited(&self, edits: &[Edit]) -> Self {
        Self {
            loaded: self.loaded.with_scene(self.loaded.scene.edited(0, edits, &self.loaded.views).unwrap()),
            ..self.clone()
        }
    }

    /// With settings written as `NAME=VALUE`, or views by their names.
    pub fn with(&self, changes: &[&str]) -> Self {
        let edit = |change: &&str| {
            change
                .split_once('=')
                .map_or(Edit::View((*change).into()), |(name, value)| Edit::Set(name.into(), value.into()))
        };
        self.edited(&changes.iter().map(edit).collect::<Vec<_>>())
    }

    pub fn frame(&self) -> Frame {
        self.loaded.frame(0, Self::SIZE, &self.positions).unwrap()
    }

    pub fn pane_of(target: impl Into<Highlighted>, camera: Camera) -> PanePicture {
        Transition::at_rest(target).picture(Rect::new(Vec2::ZERO, Self::SIZE), 1.0, camera)
    }

    pub fn pane(&self) -> PanePicture {
        Self::pane_of(Arc::new(self.frame()), self.loaded.scene.panes[0].camera)
    }

    /// As the window shows it, with the selection over the marks.
    pub fn layered_pane(&self) -> PanePicture {
        let frame = Arc::new(self.edited(&[Edit::Select(Vec::new())]).frame());
        let nodes: std::collections::BTreeSet<_> =
            self.loaded.scene.selection.iter().filter_map(|id| frame.graph.row(id)).collect();
        let selection = crate::view::Selection { nodes: nodes.into_iter().collect(), ..Default::default() };
        let highlight = crate::view::Highlight::new(&frame, &frame.graph, &selection).map(Arc::new);
        Self::pane_of(Highlighted { frame, highlight }, self.loaded.scene.panes[0].camera)
    }

    /// The pictures on the way to `other`.
    pub fn toward(&self, other: &Self) -> impl Fn(f32) -> PanePicture + use<> {
        let transition =
            Transition::new(&self.pane().frozen(), Arc::new(other.frame()), &other.loaded.settings(0).unwrap());
        move |time| transition.picture(Rect::new(Vec2::ZERO, Self::SIZE), time, Camera::default())
    }

    pub fn picture_of(pane: PanePicture) -> Picture {
        Picture { size: Self::SIZE, background: pane.morph.ends[1].theme.background(), panes: vec![pane] }
    }
}
