use std::sync::Arc;

use super::*;

fn axis(values: &[f64], scaling: Scaling) -> Axis {
    Axis::new(Arc::new(numbers(values)), scaling)
}

#[test]
fn each_scaling_places_values_by_its_formula() {
    let values = [1.0, 10.0, 10.0, 1000.0, f64::NAN];
    for (scaling, middle) in [(Scaling::Linear, 9.0 / 999.0), (Scaling::Log, 1.0 / 3.0), (Scaling::Rank, 0.5)] {
        let axis = axis(&values, scaling);
        assert_eq!([0, 3, 4].map(|row| axis.position(row)), [Some(0.0), Some(1.0), None]);
        assert_close(axis.position_of(10.0), middle);
        assert_close(axis.value_at(axis.position_of(77.0)), 77.0);
    }
}

#[test]
fn auto_spreads_skewed_values_and_knows_codes() {
    let chosen =
        |value: fn(f64) -> f64| axis(&(0..200).map(f64::from).map(value).collect::<Vec<_>>(), Scaling::Auto).scaling();
    assert_eq!(chosen(|row| row * 3.0), Scaling::Linear);
    assert_eq!(chosen(|row| 1e4 / (row + 1.0)), Scaling::Log);
    assert_eq!(chosen(|row| if row == 0.0 { 1e9 } else { 500.0 + row }), Scaling::Rank);
    assert_eq!(chosen(|row| row % 7.0), Scaling::Categories);
    assert_eq!(chosen(|row| 20.0 + row % 7.0), Scaling::Linear);
}

#[test]
fn awkward_columns_give_finite_forces_under_every_function() -> Result<()> {
    let columns: [&[f64]; 6] =
        [&[], &[f64::NAN; 2], &[3.0; 2], &[-0.0, 0.0], &[-f64::MAX, 0.0, f64::MAX], &[1e-320, 1.0]];
    let functions = [
        Function::ClusterSimilar { tolerance: 0.25 },
        Function::EmphasizeHigh,
        Function::Ranges(Vec::new()),
        Function::Differences(Vec::new()),
        Function::Patches(PatchSet { patches: PerTerm::from_fn(|_| Some(Patch::default())), ..PatchSet::default() }),
        Function::Expression(crate::graph::Expression::parse("a / b")?),
        Function::Table(Vec::new()),
    ];
    for (values, function) in columns.iter().flat_map(|values| functions.iter().map(move |function| (values, function)))
    {
        for (_, scaling) in Scaling::NAMED {
            let model = model_of(&graph_of(numbers(values), &[]), Transfer { scaling, ..transfer(function.clone()) })?;
            let grids = [&model.repulsion, &model.stiffness, &model.length];
            assert!(grids.iter().all(|grid| grid.size >= 2 && grid.heights.iter().all(|height| height.is_finite())));
            assert!(
                model.values.iter().zip(*values).all(|(place, value)| (0.0..=1.0).contains(place) != value.is_nan())
            );
        }
    }
    Ok(())
}

#[test]
fn only_the_largest_categories_are_kept() {
    let values: Vec<f64> = (0..100).chain(90..100).map(f64::from).collect();
    let axis = axis(&values, Scaling::Categories);
    assert_eq!(axis.levels().len(), 64);
    assert!(axis.position(95).is_some() && axis.position(80).is_none());
    assert_eq!(axis.left_out(), 36);
}
