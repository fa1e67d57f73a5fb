//! Scenes that the release saved show the same nodes in the same arrangement.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use crate::support::Program;

/// Leaves room for other margins and legends, which stretch a layout a little.
const MOST_DISPARITY: f64 = 0.02;

/// The rows of `kinegraph layout`.
fn positions(table: &str) -> BTreeMap<String, DVec2> {
    let row = |line: &str| {
        let [y, x, id] = line.rsplitn(3, ',').collect::<Vec<_>>()[..] else { panic!("not id,x,y: {line}") };
        (id.to_owned(), dvec2(x.parse().unwrap(), y.parse().unwrap()))
    };
    table.lines().skip(1).map(row).collect()
}

/// The share of one layout's variance that the other leaves unexplained, once moved and scaled to fit it.
///
/// This is the Procrustes disparity without its turn and mirror: a saved scene must also open the same way up.
fn disparity(layouts: [Vec<DVec2>; 2]) -> f64 {
    let [first, second] = layouts.map(|points| {
        let centre = points.iter().sum::<DVec2>() / points.len() as f64;
        let size = points.iter().map(|point| point.distance_squared(centre)).sum::<f64>().sqrt();
        points.into_iter().map(move |point| (point - centre) / size)
    });
    let likeness: f64 = first.zip(second).map(|(one, other)| one.dot(other)).sum();
    1.0 - likeness.max(0.0).powi(2)
}

#[test]
fn saved_scenes_are_laid_out_as_they_were() {
    let program = Program::new();
    let files = program.copy_from(&super::folder());
    let scenes: Vec<&str> = files.iter().filter_map(|file| file.strip_suffix(".ron")).collect();
    assert_eq!(scenes.len(), 7, "the release recorded seven scenes");
    for scene in scenes {
        let released = positions(&program.read(&format!("{scene}.csv")));
        let current = positions(&program.run(&format!("layout {scene}.ron -o -")));
        assert_eq!(Vec::from_iter(current.keys()), Vec::from_iter(released.keys()), "{scene}.ron shows other nodes");
        let disparity = disparity([released, current].map(|layout| layout.into_values().collect()));
        assert!(disparity < MOST_DISPARITY, "{scene}.ron is laid out differently: the disparity is {disparity:.3}");
    }
}

#[test]
fn a_layout_may_be_moved_and_scaled_but_not_mirrored_shuffled_or_collapsed() {
    let layout = vec![dvec2(0.0, 0.0), dvec2(4.0, 1.0), dvec2(3.0, 5.0), dvec2(-2.0, 2.0)];
    let after = |change: fn(DVec2) -> DVec2| disparity([layout.clone(), layout.iter().copied().map(change).collect()]);
    assert!(after(|at| at * 3.0 + 7.0) < 1e-9);
    assert!(after(|at| at * dvec2(1.0, -1.0)) > MOST_DISPARITY);
    assert!(after(|at| -at) > MOST_DISPARITY);
    assert!(after(|_| DVec2::ONE) > MOST_DISPARITY);
    assert!(disparity([layout.clone(), [1, 0, 2, 3].map(|node| layout[node]).into()]) > MOST_DISPARITY);
}
