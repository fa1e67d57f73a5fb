//! The measurements behind docs/performance.md.

mod data;
mod explore;
mod layout;
mod motion;
mod record;
mod stages;
mod table;
mod trees;
mod usage;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Benchmark = (&'static str, fn(&[String]) -> Outcome);

const BENCHMARKS: &[Benchmark] = &[
    ("layout", layout::run),
    ("data", data::run),
    ("motion", motion::run),
    ("stages", stages::run),
    ("explore", explore::run),
    ("table", table::run),
    ("trees", trees::run),
    ("record", record::run),
];

/// Runs the benchmark that the command line names, or all of them. It serves `cargo bench` and is no part of the API.
#[doc(hidden)]
pub fn run_benchmark() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let outcome = match words.split_first() {
        None => BENCHMARKS.iter().try_for_each(|(_, run)| run(&[])),
        Some((name, arguments)) => match BENCHMARKS.iter().find(|benchmark| benchmark.0 == name) {
            Some((_, run)) => run(arguments),
            None => {
                Err(crate::Error::unknown("benchmark", name, BENCHMARKS.iter().map(|benchmark| benchmark.0)).into())
            }
        },
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
