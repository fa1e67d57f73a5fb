//! Reading and writing, tested through whole files.

mod archives;
mod building;
mod damage;
mod foreign;
mod format_cases;
mod format_list;
mod formats;
mod gephi;
mod json_forms;
mod lineages;
mod metadata;
mod network_programs;
mod other_writers;
mod parquet;
mod round_trip;
mod samples;
mod saved;
mod spelled;
mod table_cases;
mod table_habits;
mod table_kinds;
mod tables;
mod workbook;

use std::path::Path;

use super::read::read_bytes;
use super::{Import, ReadOptions, read};
use crate::graph::{ColumnKind, Graph};
use crate::{Progress, Result};

fn options(flags: &str) -> ReadOptions {
    ReadOptions::from_flags(flags)
}

fn attempt(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Result<Import> {
    read_bytes(Path::new(name), content.as_ref(), &options(flags), &Progress::default())
}

#[track_caller]
fn load(name: &str, content: impl AsRef<[u8]>) -> Import {
    attempt(name, content, "").unwrap()
}

#[track_caller]
fn refusal(name: &str, content: impl AsRef<[u8]>, flags: &str) -> String {
    attempt(name, content, flags).unwrap_err().to_string()
}

fn load_together(files: &[(&str, &str)], flags: &str) -> Result<Import> {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.path().join(name)).collect();
    paths.iter().zip(files).for_each(|(path, (_, content))| std::fs::write(path, content).unwrap());
    read(&paths, &options(flags), &Progress::default())
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

/// The edges as `a>b` when directed and `a-b` when not.
fn edges_of(graph: &Graph) -> String {
    let edge = |(edge, (source, target))| {
        format!("{}{}{}", graph.id(source), if graph.edge_is_directed(edge) { '>' } else { '-' }, graph.id(target))
    };
    graph.all_ends().enumerate().map(edge).collect::<Vec<_>>().join(" ")
}

impl Import {
    fn ids(&self) -> String {
        (0..self.graph.node_count()).map(|node| self.graph.id(node)).collect::<Vec<_>>().join(" ")
    }

    fn edges(&self) -> String {
        edges_of(&self.graph)
    }

    /// A node attribute's values with bars between them.
    #[track_caller]
    fn node(&self, name: &str) -> String {
        let column = self.graph.node_attribute(name).unwrap();
        (0..column.rows()).map(|row| column.text(row).unwrap_or_default()).collect::<Vec<_>>().join("|")
    }

    #[track_caller]
    fn edge(&self, name: &str) -> String {
        let column = self.graph.edge_attribute(name).unwrap();
        (0..column.rows()).map(|row| column.text(row).unwrap_or_default()).collect::<Vec<_>>().join("|")
    }

    #[track_caller]
    fn kind(&self, name: &str) -> ColumnKind {
        self.graph.node_attribute(name).or_else(|_| self.graph.edge_attribute(name)).unwrap().kind()
    }

    fn parents(&self) -> String {
        let parents = self.graph.parents().unwrap_or_default().iter();
        parents.map(|parent| parent.map_or("", |row| self.graph.id(row as usize))).collect::<Vec<_>>().join("|")
    }

    #[track_caller]
    fn assert_warns(&self, words: &str) {
        let warnings = self.report.warnings();
        assert!(warnings.iter().any(|warning| warning.contains(words)), "no `{words}` in {warnings:?}");
    }
}
