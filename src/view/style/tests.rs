use super::*;
use crate::graph::GraphBuilder;
use crate::view::{Link, Shape, Value};

/// Three nodes. The first two are joined three times, once backward; the last has two loops and no age.
fn style(changes: &[(&str, &str)]) -> Style {
    let mut builder = GraphBuilder::new("test", true);
    let [a, b, c] = ["a", "b", "c"].map(|id| builder.node(id));
    for (source, target) in [(a, b), (a, b), (b, a), (b, c), (c, c), (c, c)] {
        builder.edge(source, target);
    }
    builder.node_column(Column::numbers("age", vec![20.0, 60.0, f64::NAN]));
    builder.node_column(Column::numbers("wealth", vec![0.0, 1000.0, 250.0]));
    builder.edge_column(Column::numbers("calls", vec![1.0, 2.0, 3.0, 9.0, 5.0, 5.0]));
    let values: Vec<(String, Value)> = changes.iter().map(|&(key, value)| (key.into(), value.into())).collect();
    let settings = Settings::resolve(
        &[settings(), crate::view::overlays::sampling::settings()].concat(),
        values.iter().map(|(key, value)| (key, value)),
    )
    .unwrap();
    Style::new(&Arc::new(builder.build()), &settings, Theme::Light, Rect::new(Vec2::ZERO, Vec2::splat(600.0))).unwrap()
}

fn link(style: &Style, edge: usize) -> Link {
    let Shape::Link(link) = style.link(edge).shape else { panic!("not a link") };
    link
}

fn titles(style: &Style) -> Vec<&str> {
    style.legends().iter().map(|(Legend::Swatches { title, .. } | Legend::Ramp { title, .. })| title.as_str()).collect()
}

#[test]
fn areas_grow_in_step_with_the_value() {
    let style = style(&[("size", "wealth"), ("color", "none")]);
    let [least, greatest, quarter] = [0, 1, 2].map(|node| style.radius(node).powi(2));
    assert!(((quarter - least) / (greatest - least) - 0.25).abs() < 1e-4);
    assert_eq!(titles(&style), ["wealth"]);
}

#[test]
fn a_missing_value_makes_a_hollow_disc_and_a_legend() {
    let style = style(&[("color", "age"), ("size", "none")]);
    let is_hollow = |node| style.disc(node, Vec2::ZERO).paint.fill == Theme::Light.background();
    assert_eq!([0, 1, 2].map(is_hollow), [false, false, true]);
    assert_eq!(titles(&style), ["age", "missing"]);
}

#[test]
fn edges_show_their_attribute_three_ways() {
    let style = style(&[("edge_color", "calls"), ("edge_width", "calls"), ("edge_opacity", "calls")]);
    let (low, high) = (style.link(0).paint.fill, style.link(3).paint.fill);
    assert!(link(&style, 3).radius > 4.0 * link(&style, 0).radius && high.alpha() > 4.0 * low.alpha());
    assert!(high.lightness() < low.lightness() - 0.3);
    assert_eq!(titles(&style).iter().filter(|&&title| title == "calls").count(), 3);
}

#[test]
fn a_gradient_runs_from_the_sources_value_to_the_targets() {
    let style = style(&[("edge_gradient", "wealth")]);
    let (forward, backward) = (style.link(0).paint, style.link(2).paint);
    assert_ne!(forward.fill, forward.fill_end);
    assert_eq!((forward.fill, forward.fill_end), (backward.fill_end, backward.fill));
}

#[test]
fn parallel_edges_and_loops_lie_apart_and_arrows_stop_at_the_rim() {
    let style = style(&[]);
    // The third edge runs backward, so its bend counts the other way.
    let sides = [link(&style, 0).bend, link(&style, 1).bend, -link(&style, 2).bend];
    assert!(sides[0] > sides[1] + 2.0 && sides[1] > sides[2] + 2.0, "{sides:?}");
    assert_eq!(link(&style, 3).bend, 0.0);
    assert!(link(&style, 5).bend > link(&style, 4).bend + 2.0);
    assert!(link(&style, 3).head > 0.0 && link(&style, 3).clearance == style.radius(2));
}
