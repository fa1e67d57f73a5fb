use super::*;
use crate::force::Measure;
use crate::graph::Expression;
use crate::graph::scaling::ScaledColumn;
use crate::graph::scaling::Scaling;

fn expression(source: &str) -> Transfer {
    transfer(Function::Expression(Expression::parse(source).unwrap()))
}

/// Skewed incomes, two of them on either side of 50,000.
fn incomes() -> Vec<f64> {
    (1..=400).map(|rank| 4e6 / f64::from(rank)).chain([49_999.9, 50_000.1]).collect()
}

#[test]
fn thresholds_in_an_expression_are_exact_for_every_node() -> Result<()> {
    let values = incomes();
    let only_g = Transfer { drives: Some(Term::Repulsion), ..expression("a > 50000 and b < 20000") };
    for symmetric in [false, true] {
        let model = model_of(&graph_of(numbers(&values), &[]), Transfer { symmetric, ..only_g.clone() })?;
        assert!(model.repulsion.size <= 6);
        assert_eq!(model.stiffness, crate::force::Grid::constant(1.0));
        let holds = |a: usize, b: usize| values[a] > 50_000.0 && values[b] < 20_000.0;
        for (a, b) in (0..values.len()).flat_map(|a| (0..values.len()).map(move |b| (a, b))) {
            assert_close(repulsion(&model, a, b), if holds(a, b) || (symmetric && holds(b, a)) { 1.9 } else { 0.1 });
        }
    }
    Ok(())
}

#[test]
fn an_affinity_lowers_repulsion_and_length_and_raises_stiffness() -> Result<()> {
    let model = model_of(&graph_of(names(&["x", "y", "z"]), &[(0, 1), (1, 2)]), expression("a == 'x' and b == 'y'"))?;
    let ratio = |grid: &crate::force::Grid| grid.at(0.0, 0.5) / grid.at(0.0, 1.0);
    assert!(ratio(&model.repulsion) < 0.5 && ratio(&model.stiffness) > 2.0 && ratio(&model.length) < 1.0);
    Ok(())
}

#[test]
fn an_expression_knows_only_a_and_b() {
    let error = model_of(&graph_of(numbers(&[1.0]), &[]), expression("a + c")).unwrap_err().to_string();
    assert!(error.starts_with("line 1, column 5: unknown variable `c`"), "{error}");
}

#[test]
fn missing_values_and_zero_strength_leave_the_law_alone() -> Result<()> {
    let graph = graph_of(numbers(&[0.0, 5.0, f64::NAN]), &[(0, 1)]);
    let similar = transfer(Function::ClusterSimilar { tolerance: 0.25 });
    assert_close(repulsion(&model_of(&graph, similar.clone())?, 0, 2), 1.0);
    assert_close(repulsion(&model_of(&graph, Transfer { strength: 0.0, ..similar })?, 0, 1), 1.0);
    Ok(())
}

#[test]
fn ranges_and_differences_pick_out_their_pairs() -> Result<()> {
    let graph = graph_of(numbers(&(0..100).map(f64::from).collect::<Vec<_>>()), &[]);
    let intervals = texts(&["10..20", "80.."]);
    let ranges = model_of(&graph, transfer(Function::Ranges(intervals.clone())))?;
    let differences = model_of(&graph, transfer(Function::Differences(intervals)))?;
    let is_together = |model: &Model, (a, b)| repulsion(model, a, b) < 0.9;
    let pairs = [(10, 20), (80, 99), (15, 90), (9, 10), (20, 21), (40, 50)];
    assert_eq!(pairs.map(|pair| is_together(&ranges, pair)), [true, true, false, false, false, false]);
    assert_eq!(pairs.map(|pair| is_together(&differences, pair)), [false, false, true, false, false, false]);
    assert!(model_of(&graph, transfer(Function::Ranges(texts(&["9..1"])))).is_err());
    Ok(())
}

#[test]
fn a_table_reads_and_writes_names_with_separators() -> Result<()> {
    let axis = ScaledColumn::new(names(&["a:b", "c=d", "e"]).into(), Scaling::Auto);
    let table = CategoryTable::parse(&texts(&["*:e=0.5", "a:b:c=d=0.25"]), &axis, true)?;
    assert_eq!([table.get(0, 0), table.get(1, 0), table.get(2, 0), table.get(2, 2)], [1.0, 0.25, 0.5, 0.5]);
    assert_eq!(CategoryTable::parse(&table.entries(&axis), &axis, true)?, table);
    let error = CategoryTable::parse(&texts(&["e:ee=1"]), &axis, true).unwrap_err().to_string();
    assert_eq!(error, "in the entry `e:ee=1`: unknown category `ee`; did you mean `e`?");
    Ok(())
}

#[test]
fn wgsl_without_a_device_asks_for_the_gpu() -> Result<()> {
    let shader = transfer(Function::Shader(UserShader::parse(UserShader::EXAMPLE)?));
    assert!(model_of(&graph_of(numbers(&[1.0]), &[]), shader).unwrap_err().to_string().contains("GPU back end"));
    Ok(())
}

#[test]
fn edges_and_masses_run_between_their_bounds() -> Result<()> {
    let mut builder = GraphBuilder::new("test", false);
    let [a, b, c] = ["a", "b", "c"].map(|id| builder.node(id));
    for (source, target) in [(a, b), (a, a), (b, c), (c, a)] {
        builder.edge(source, target);
    }
    builder.edge_column(Column::numbers("calls", vec![0.0, 5.0, 10.0, f64::NAN]));
    builder.edge_column(Column::numbers("mails", vec![7.0, 5.0, 3.0, f64::NAN]));
    builder.node_column(numbers(&[10.0, 20.0, f64::NAN]));
    let graph = builder.build();
    let stiffnesses = |attributes: &[&str]| -> Result<Vec<f32>> {
        let edges = EdgeFunction {
            attributes: texts(attributes),
            stiffness: Range { low: 2.0, high: 4.0 },
            ..Default::default()
        };
        Ok(Design { edges, ..Design::default() }
            .compile(&graph, None)?
            .0
            .springs
            .iter()
            .map(|spring| spring.stiffness)
            .collect())
    };
    assert_eq!(stiffnesses(&["calls"])?, [2.0, 4.0, 1.0]);
    assert_eq!(stiffnesses(&["calls", "mails"])?, [3.0, 3.0, 1.0]);
    let mass = Mass { attribute: "value".into(), scaling: Scaling::Auto, range: Range { low: 2.0, high: 5.0 } };
    assert_eq!(Design { mass: Some(mass), ..Design::default() }.compile(&graph, None)?.0.masses, [2.0, 5.0, 1.0]);
    Ok(())
}

#[test]
fn weights_pull_in_proportion_unless_that_is_switched_off() -> Result<()> {
    let stiffnesses = |weights: &[f64], weighted: bool| -> Result<Vec<f32>> {
        let graph = graph_of(numbers(&[0.0; 2]), &vec![(0, 1); weights.len()]);
        let graph = graph.with_edge_column(Column::numbers("weight", weights.to_vec()));
        let design = Design { edges: EdgeFunction { weighted, ..Default::default() }, ..Design::default() };
        Ok(design.compile(&graph, None)?.0.springs.iter().map(|spring| spring.stiffness).collect())
    };
    assert_eq!(stiffnesses(&[50.0, 100.0, 200.0, f64::NAN, 0.0, -3.0], true)?, [0.5, 1.0, 2.0, 1.0, 0.05, 0.05]);
    assert_eq!(stiffnesses(&[1e-9, 1e9], true)?, [0.05, 20.0]);
    for (weights, weighted) in [([7.0, 7.0], true), ([0.0, -1.0], true), ([1.0, 9.0], false)] {
        assert_eq!(stiffnesses(&weights, weighted)?, [1.0; 2]);
    }
    Ok(())
}

#[test]
fn any_two_categories_are_wholly_unlike() -> Result<()> {
    let pairs = Pairs::Similarity {
        attributes: texts(&["value"]),
        scaling: Scaling::Auto,
        measure: Measure::Distance,
        threshold: 1.0,
    };
    let graph = graph_of(names(&["a", "b", "c", "d", "e", "f", "g", "h", "i", "j"]), &[]);
    let similarity = Design { pairs, ..Design::default() }.compile(&graph, None)?.0.similarity.unwrap();
    let vectors: Vec<&[f32]> = similarity.vectors.chunks(similarity.dimensions).collect();
    for other in &vectors[1..] {
        let squared: f32 = vectors[0].iter().zip(*other).map(|(a, b)| (a - b).powi(2)).sum();
        assert_close(1.0 - 2.0 * (squared / similarity.dimensions as f32).sqrt(), -1.0);
    }
    Ok(())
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
