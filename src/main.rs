//! The `kinegraph` program.

fn main() {}
