//! The window's table, scrolled and sorted: `cargo bench -- table [ROWS]`.

use std::sync::Arc;
use std::time::Instant;

use bevy_egui::egui::{self, Event};

use super::Outcome;
use crate::graph::{Column, GraphBuilder};
use crate::scene::{Edit, Items, Scene, Table};
use crate::ui::HeadlessWindow;
use crate::world::{Command, Document};

const FRAMES: usize = 300;
/// A place in the window that the table covers.
const POINTER: egui::Pos2 = egui::pos2(700.0, 620.0);

pub(super) fn run(arguments: &[String]) -> Outcome {
    let most: usize = arguments.first().map_or(Ok(1_000_000), |rows| rows.parse())?;
    println!("The table, in ms\n     rows  of     a scrolled frame: median   worst  sorting by a number  by text");
    for rows in [most / 1000, most].map(|rows| rows.max(100)) {
        let mut window = HeadlessWindow::new(document(rows)?);
        for (of, noun, text) in [(Items::Nodes, "nodes", "id"), (Items::Edges, "edges", "source")] {
            let mut listing = |sort: Option<&str>| {
                let table = Table { open: true, of, sort: sort.map(Into::into), ..Table::default() };
                let began = Instant::now();
                window.app.world_mut().write_message(Command::edit(0, Edit::Table(table)));
                window.come_to_rest();
                began.elapsed().as_secs_f64() * 1e3
            };
            let [_, by_number, by_text] = [None, Some("score"), Some(text)].map(&mut listing);
            let drawn = |window: &mut HeadlessWindow| window.frame(Vec::new()).shapes.clone();
            let mut frames: Vec<f64> = (0..FRAMES / 4).map(|frame| scroll(&mut window, frame, rows)).collect();
            let halfway = drawn(&mut window);
            frames.extend((FRAMES / 4..FRAMES).map(|frame| scroll(&mut window, frame, rows)));
            if drawn(&mut window) == halfway {
                return Err("the table did not scroll".into());
            }
            frames.sort_by(f64::total_cmp);
            let (median, worst) = (frames[FRAMES / 2], frames[FRAMES - 1]);
            println!("{rows:>9}  {noun} {median:>25.1} {worst:>7.1} {by_number:>20.0} {by_text:>8.0}");
        }
    }
    Ok(())
}

/// A random graph with this many nodes and as many edges, in a view that needs no layout.
fn document(rows: usize) -> Outcome<Document> {
    let (mut builder, mut random) = (GraphBuilder::new("table", false), fastrand::Rng::with_seed(1));
    (0..rows).for_each(|row| _ = builder.node(&format!("n{:x}-{row}", random.u32(..))));
    (0..rows).for_each(|_| _ = builder.edge(random.usize(..rows), random.usize(..rows)));
    let mut numbers = |name| Column::numbers(name, (0..rows).map(|_| random.f64()).collect::<Vec<_>>());
    builder.node_column(numbers("score"));
    builder.node_column(numbers("age"));
    builder.edge_column(numbers("score"));
    let mut document = Document::default();
    let scene = Scene::default().edited(0, &[Edit::View("scatter".into())], document.views())?;
    document.open(scene, Arc::new(builder.build().into()), None);
    Ok(document)
}

/// The milliseconds of one frame, from its input to its triangles. The frames go down the table and up again.
fn scroll(window: &mut HeadlessWindow, frame: usize, rows: usize) -> f64 {
    let points = rows as f32 * 20.0 / (FRAMES / 2) as f32;
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: egui::vec2(0.0, if frame < FRAMES / 2 { -points } else { points }),
        phase: egui::TouchPhase::Move,
        modifiers: egui::Modifiers::NONE,
    };
    let began = Instant::now();
    let screen = window.frame(vec![Event::PointerMoved(POINTER), wheel]);
    std::hint::black_box(screen.context.tessellate(screen.shapes.clone(), 1.0));
    began.elapsed().as_secs_f64() * 1e3
}
