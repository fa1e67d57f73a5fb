use super::*;
use crate::graph::{Column, ColumnKind, Graph, GraphBuilder};

/// The value as text, or the error. Every variable is missing.
fn outcome(source: &str) -> String {
    let run = || {
        let expression = Expression::parse(source)?;
        Ok(expression.evaluate(&|_| Datum::Missing)?.into_text().map_or("missing".into(), String::from))
    };
    run().unwrap_or_else(|error: Error| error.to_string())
}

fn assert_outcomes(cases: &[(&str, &str)]) {
    for (source, wanted) in cases {
        assert_eq!(outcome(source), *wanted, "{source}");
    }
}

fn people() -> Graph {
    let mut builder = GraphBuilder::new("people", true);
    let [north, south, east] = ["north", "south", "east"].map(|id| builder.node(id));
    builder.edge(north, south);
    builder.edge(south, east);
    builder.node_column(Column::numbers("net income", vec![60_000.0, 10_000.0, f64::NAN]));
    builder.node_column(Column::categories("party", [Some("left"), Some("left"), Some("right")].into_iter()));
    builder.edge_column(Column::numbers("weight", vec![2.0, 5.0]));
    builder.build()
}

fn texts(column: &Column) -> Vec<String> {
    (0..column.rows()).map(|row| column.text(row).unwrap_or("missing".into())).collect()
}

#[test]
fn operators_bind_as_in_mathematics() {
    assert_outcomes(&[
        ("1 + 2 * 3", "7"),
        ("10 - 4 - 3", "3"),
        ("-2^2", "-4"),
        ("2^3^2", "512"),
        ("2^-1 * 4", "2"),
        ("-7 % 3", "2"),
        ("1e-3 * 50_000", "50"),
        ("not 1 > 2 and 3 >= 3", "true"),
        ("true or false and false", "true"),
        ("1 < 3 < 2", "false"),
        ("3 > 2 > 1", "true"),
        ("1 + 1 in (2, 3) && !(4 not in (4))", "true"),
        ("1 # a comment\n + .5", "1.5"),
    ]);
}

#[test]
fn functions_and_text() {
    assert_outcomes(&[
        ("if(2 > 1, 'it''s', 1 + 'never')", "it's"),
        ("round(pi(), 2) == 3.14", "true"),
        ("clamp(5, 0, 1) + min(4, 2, 3) + log(8, 2)", "6"),
        ("upper('é') + text(1)", "É1"),
        ("'7' == 7 and 'seven' != 7 and 'a' < 'b'", "true"),
        ("date('1970-01-02')", "86400"),
        ("year(date('2004-11-02T23:00:00-05:00')) * 100 + day(date('2004-11-02T23:00:00-05:00'))", "200403"),
    ]);
}

#[test]
fn missing_spreads_unless_the_rest_decides() {
    assert_outcomes(&[
        ("x + 1", "missing"),
        ("x > 0", "missing"),
        ("x > 0 and false", "false"),
        ("x > 0 or true", "true"),
        ("not x", "missing"),
        ("1 / 0", "missing"),
        ("sqrt(-1)", "missing"),
        ("coalesce(x, missing, 3)", "3"),
        ("is_missing(max(x, 1))", "true"),
    ]);
}

#[test]
fn errors_name_line_column_and_cause() {
    assert_outcomes(&[
        ("", "line 1, column 1: expected a value, found the end"),
        ("a >\n  * b", "line 2, column 3: expected a value, found `*`"),
        ("(a + b", "line 1, column 7: expected `)`, found the end"),
        ("a b", "line 1, column 3: expected an operator, found `b`"),
        ("'é' + 'x", "line 1, column 7: this ' is never closed"),
        ("1 + sqr(2)", "line 1, column 5: unknown function `sqr`; did you mean `sqrt`?"),
        ("abs(1, 2)", "line 1, column 1: `abs` takes 1 argument, not 2"),
        ("2 * 'left'", "line 1, column 5: expected a number, found the text \"left\""),
    ]);
}

#[test]
fn depth_is_bounded() {
    for source in ["(".repeat(9000), "-".repeat(9000), "abs(".repeat(9000), "2^".repeat(9000)] {
        assert!(outcome(&source).contains("nested more than"));
    }
    assert!(outcome(&("1+".repeat(9000) + "1")).contains("operations in a row"));
    assert_eq!(outcome(&("1+".repeat(250) + "1")), "251");
}

#[test]
fn any_run_of_tokens_gives_a_value_or_a_placed_error() {
    let pieces: Vec<&str> = "1 . e x é ( ) ( ) , + - * ^ < == not in and if min ' \" ` # \n".split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let source: String = (0..random.usize(1..9)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let run = Expression::parse(&source).and_then(|parsed| parsed.evaluate(&|_| Datum::Number(2.0)).map(drop));
        assert!(run.err().is_none_or(|error| error.line().is_some()), "{source}");
    }
}

#[test]
fn node_columns_read_attributes_metrics_and_ids() -> Result<()> {
    let column = |source| Expression::parse(source)?.node_column(&people(), "new");
    assert_eq!(texts(&column("`net income` / 1000 + degree")?), ["61", "12", "missing"]);
    assert_eq!(column("party == 'left'")?.kind(), ColumnKind::Boolean);
    assert_eq!(texts(&column("if(degree > 1, id, party)")?), ["left", "south", "right"]);
    let low = Expression::parse("`net income` < 20000")?.node_column(&people(), "")?;
    assert_eq!([0, 1, 2].map(|row| low.number(row) == Some(1.0)), [false, true, false]);
    let error = column("1 + prty").unwrap_err().to_string();
    assert_eq!(error, "line 1, column 5: unknown attribute `prty`; did you mean `party`?");
    Ok(())
}

#[test]
fn edge_columns_read_both_ends() -> Result<()> {
    let column = |source| Expression::parse(source)?.edge_column(&people(), "new");
    assert_eq!(texts(&column("weight * (source.party == target.party)")?), ["2", "0"]);
    assert_eq!(texts(&column("target.`net income`")?), ["10000", "missing"]);
    let sent = Expression::parse("source == 'south'")?.edge_column(&people(), "")?;
    assert_eq!([0, 1].map(|row| sent.number(row)), [Some(0.0), Some(1.0)]);
    Ok(())
}

#[test]
fn the_manual_names_every_function() {
    let manual = include_str!("../../../docs/expressions.md");
    for name in functions::names() {
        assert!(manual.contains(&format!("`{name}(")), "{name}");
    }
}
