//! Kept placements change no picture, and outlast what only changes the paint.

use std::sync::Arc;

use super::{measured, measured_tree, positions, random_value, resolved};
use crate::view::settings::unused;
use crate::view::shared::hierarchy::tests::SIZE;
use crate::view::{Frame, Placements, Request, Theme, Value, Views};

/// All that shows of a frame, in a form in which NaN equals itself.
fn described(frame: &Frame) -> String {
    let ends: Vec<_> = frame.graph.all_ends().collect();
    let Frame { anchors, nodes, edges, labels, guides, controls, motion, .. } = frame;
    format!("{:?}", (ends, anchors, nodes, edges, labels, guides, controls, motion))
}

#[test]
fn after_any_changes_a_frame_from_kept_placements_equals_a_fresh_one() {
    let (mut random, views) = (fastrand::Rng::with_seed(1), Views::default());
    for (view, graph) in views.iter().flat_map(|view| [(view, measured()), (view, measured_tree())]) {
        let (declared, mut own) = (view.drawing_settings(), view.settings());
        own.retain(|setting| !unused::is_common(setting));
        let (placements, positions, mut values, mut drawn) = (Placements::default(), positions(&graph), Vec::new(), 0);
        for step in 0..40 {
            let from = if random.u8(..3) > 0 { &own } else { &declared };
            let setting = &from[random.usize(..from.len())];
            values.push((setting.name.to_owned(), random_value(setting, &graph, &mut random)));
            let settings = resolved(&declared, &values);
            let hidden: Vec<bool> = (0..graph.edge_count()).map(|edge| edge % 4 == step / 10).collect();
            let request = Request {
                positions: &positions,
                hidden_edges: &hidden,
                selected: &[step / 7],
                asks_for_selection: true,
                ..Request::new(&graph, &settings, SIZE - (step / 15 * 200) as f32)
            };
            let kept = Request { placements: Some(&placements), ..request }.paint(view);
            // A view of its own shares no cache with the other either.
            let fresh = request.paint(&**Views::default().get(view.name()).unwrap());
            let [kept, fresh] = [kept, fresh].map(|frame| frame.map(|frame| described(&frame)));
            assert!(kept == fresh, "{} after {values:?}", view.name());
            match fresh {
                Ok(_) => drawn += 1,
                Err(_) => drop(values.pop()),
            }
        }
        assert!(drawn >= 20, "{} drew {drawn} times", view.name());
    }
}

#[test]
fn colour_theme_filters_labels_and_selection_redo_no_placement() {
    // Their marks lie at the values of attributes, so there is no layout to keep.
    const UNPLACED: [&str; 6] = ["scatter", "parallel", "bullseye", "column", "glyph", "substrate"];
    let views = Views::default();
    for (view, graph) in views.iter().flat_map(|view| [(view, measured()), (view, measured_tree())]) {
        let (declared, placements, positions) = (view.drawing_settings(), Placements::default(), positions(&graph));
        let mut values: Vec<(String, Value)> = match view.name() {
            "force" => vec![
                ("anneal".into(), true.into()),
                ("remove_overlap".into(), true.into()),
                ("attribute".into(), "mass".into()),
            ],
            "ego" => vec![("egos".into(), graph.id(0).into())],
            _ => Vec::new(),
        };
        let settings = resolved(&declared, &values);
        let request = Request {
            positions: &positions,
            placements: Some(&placements),
            asks_for_selection: true,
            ..Request::new(&graph, &settings, SIZE)
        };
        let first = request.paint(view).unwrap();
        let results = placements.results();
        assert_eq!(results.is_empty(), UNPLACED.contains(&view.name()), "{}", view.name());

        let hidden: Vec<bool> = (0..graph.node_count()).map(|node| node == 3).collect();
        for (name, value) in [("color_ramp", "blues"), ("labels", "3"), ("color", "age"), ("edge_tint", "plain")] {
            values.push((name.into(), value.into()));
            let settings = resolved(&declared, &values);
            let changed =
                Request { settings: &settings, theme: Theme::Dark, hidden_nodes: &hidden, selected: &[2], ..request };
            let (frame, now) = (changed.paint(view).unwrap(), placements.results());
            let case = format!("{name} in {}", view.name());
            assert!(now.iter().all(|result| results.iter().any(|old| Arc::ptr_eq(old, result))), "{case}");
            assert_eq!(now.is_empty(), results.is_empty(), "{case}");
            assert!(Arc::ptr_eq(&frame.graph, &first.graph), "{case}");
        }
    }
}
