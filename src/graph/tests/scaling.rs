use std::sync::Arc;

use crate::graph::Column;
use crate::graph::scaling::{ScaledColumn, Scaling};

fn scaled(values: &[f64], scaling: Scaling) -> ScaledColumn {
    ScaledColumn::new(Arc::new(Column::numbers("value", values.to_vec())), scaling)
}

#[track_caller]
fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 2e-3, "{found} is not {wanted}");
}

#[test]
fn each_scaling_places_values_by_its_formula() {
    let values = [1.0, 10.0, 10.0, 1000.0, f64::NAN];
    for (scaling, middle) in [(Scaling::Linear, 9.0 / 999.0), (Scaling::Log, 1.0 / 3.0), (Scaling::Rank, 0.5)] {
        let scaled = scaled(&values, scaling);
        assert_eq!([0, 3, 4].map(|row| scaled.position(row)), [Some(0.0), Some(1.0), None]);
        assert_close(scaled.position_of(10.0), middle);
        assert_close(scaled.value_at(scaled.position_of(77.0)), 77.0);
    }
}

#[test]
fn auto_spreads_skewed_values_and_knows_codes() {
    let chosen = |value: fn(f64) -> f64| {
        scaled(&(0..200).map(f64::from).map(value).collect::<Vec<_>>(), Scaling::Auto).scaling()
    };
    assert_eq!(chosen(|row| row * 3.0), Scaling::Linear);
    assert_eq!(chosen(|row| 1e4 / (row + 1.0)), Scaling::Log);
    assert_eq!(chosen(|row| if row == 0.0 { 1e9 } else { 500.0 + row }), Scaling::Rank);
    assert_eq!(chosen(|row| row % 7.0), Scaling::Categories);
    assert_eq!(chosen(|row| 20.0 + row % 7.0), Scaling::Linear);
}

#[test]
fn only_the_largest_categories_are_kept() {
    let values: Vec<f64> = (0..100).chain(90..100).map(f64::from).collect();
    let scaled = scaled(&values, Scaling::Categories);
    assert_eq!(scaled.levels().len(), 64);
    assert!(scaled.position(95).is_some() && scaled.position(80).is_none());
    assert_eq!(scaled.left_out(), 36);
}
