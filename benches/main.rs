//! `cargo bench -- NAME [ARGUMENT...]`. The benchmarks time private code, so they are in `src/benchmarks`.

fn main() -> std::process::ExitCode {
    kinegraph::run_benchmark()
}
