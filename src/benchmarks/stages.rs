//! What each kind of change costs the window, which is only the stages that it outdates: `cargo bench -- stages NODES...`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::App;

use super::Outcome;
use super::motion::{at_rest, report, run_until, settled_app, timed};
use crate::scene::{Edit, Filter};
use crate::world::{Command, Document, Entities, Hovered, Tween};

const REPEATS: usize = 5;

/// The time from an edit to the first picture of its transition.
fn answer(app: &mut App, edit: Edit) -> Duration {
    let transition =
        |app: &mut App| Some(Arc::as_ptr(&app.world_mut().query::<&Tween>().single(app.world()).ok()?.transition));
    let (before, began) = (transition(app), Instant::now());
    app.world_mut().write_message(Command::edit(0, edit));
    app.update();
    while transition(app) == before {
        std::thread::sleep(Duration::from_micros(100));
        app.update();
    }
    let spent = began.elapsed();
    run_until(app, at_rest);
    spent
}

fn measure(nodes: usize) -> Outcome {
    let (mut app, title) = settled_app(nodes)?;
    let graph = app.world().resource::<Document>().data().graphs[0].clone();
    let id = |turn: usize| graph.id((turn + 1) * graph.node_count() / (REPEATS + 2)).to_owned();
    let hover = |turn: usize| {
        let entities: Vec<_> = app.world().resource::<Entities>().with_id(&id(turn)).collect();
        entities.iter().for_each(|&entity| _ = app.world_mut().entity_mut(entity).insert(Hovered));
        let ((), spent) = timed(|| app.update());
        entities.iter().for_each(|&entity| _ = app.world_mut().entity_mut(entity).remove::<Hovered>());
        spent
    };
    report(&format!("{title}: hover"), (0..REPEATS).map(hover));
    report(
        &format!("{title}: the first selection"),
        std::iter::once(answer(&mut app, Edit::Select(vec![id(REPEATS)]))),
    );
    report(&format!("{title}: select a node"), (0..REPEATS).map(|turn| answer(&mut app, Edit::Select(vec![id(turn)]))));
    answer(&mut app, Edit::Select(Vec::new()));
    let color = |turn: usize| Edit::Set(crate::view::keys::COLOR.name.into(), ["degree", "none"][turn % 2].into());
    report(&format!("{title}: recolour"), (0..REPEATS).map(|turn| answer(&mut app, color(turn))));
    let filter = |turn: usize| Edit::Filters(vec![Filter::Nodes(format!("degree > {}", turn + 3))]);
    report(&format!("{title}: filter"), (0..REPEATS).map(|turn| answer(&mut app, filter(turn))));
    Ok(())
}

pub(super) fn run(sizes: &[String]) -> Outcome {
    println!("Medians, from the edit to the picture; uploading and drawing it are left out.");
    let sizes: Vec<usize> = sizes.iter().map(|size| size.parse()).collect::<Result<_, _>>()?;
    (if sizes.is_empty() { vec![15_000, 150_000, 1_500_000] } else { sizes }).into_iter().try_for_each(measure)
}
