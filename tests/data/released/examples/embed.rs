//! Kinegraph inside another Bevy app, which brings its own graph, its own view and its own systems.
//!
//! Run it with `cargo run --release --example embed`.

use std::sync::Arc;

use bevy::prelude::{Added, App, DefaultPlugins, IntoScheduleConfigs, Query, Res, Update};
use glam::Vec2;
use kinegraph::graph::GraphBuilder;
use kinegraph::scene::{Dataset, Edit, Scene};
use kinegraph::ui::KinegraphPlugins;
use kinegraph::view::{Context, Frame, View, Views};
use kinegraph::world::{Document, Entities, Node, Selected, Step};

/// Places the nodes like the seeds of a sunflower. Being a view, it gets picking, filters, morphs and export.
struct Sunflower;

impl View for Sunflower {
    fn name(&self) -> &'static str {
        "sunflower"
    }

    fn help(&self) -> &'static str {
        "The first node is in the middle, and the rest spiral outward."
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> kinegraph::Result<()> {
        const GOLDEN_ANGLE: f32 = 2.399_963;
        let spacing = context.area.size().min_element() / 2.0 / (frame.anchors.len() as f32).sqrt();
        for (node, anchor) in frame.anchors.iter_mut().enumerate() {
            *anchor =
                context.area.centre() + Vec2::from_angle(node as f32 * GOLDEN_ANGLE) * spacing * (node as f32).sqrt();
        }
        context.style()?.draw_node_link(frame);
        Ok(())
    }
}

/// The numbers up to 120, each linked to itself divided by its least factor.
fn factors() -> Dataset {
    let mut builder = GraphBuilder::new("factors", true);
    builder.node("1");
    for number in 2..=120 {
        let factor = (2..number).find(|factor| number % factor == 0).unwrap_or(number);
        let (source, target) = (builder.node(&number.to_string()), builder.node(&(number / factor).to_string()));
        builder.edge(source, target);
    }
    builder.build().into()
}

/// Nodes are entities, so the app's own systems can query them.
fn announce(newly_selected: Query<&Node, Added<Selected>>, entities: Res<Entities>) {
    for &node in &newly_selected {
        println!("selected {}", entities.id(node));
    }
}

fn main() -> kinegraph::Result<()> {
    let mut views = Views::default();
    views.register(Sunflower);
    let scene = Scene::default().edited(0, &[Edit::View("sunflower".into())], &views)?;
    let mut document = Document::new(views);
    document.open(scene, Arc::new(factors()), None);
    App::new()
        .insert_resource(document)
        .add_plugins((DefaultPlugins, KinegraphPlugins))
        .add_systems(Update, announce.after(Step::Mirror))
        .run();
    Ok(())
}
