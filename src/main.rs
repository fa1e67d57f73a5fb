//! The `kinegraph` program.

fn main() -> std::process::ExitCode {
    kinegraph::cli::run(kinegraph::view::Views::default())
}
