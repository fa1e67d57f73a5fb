//! How fast files load and in how much memory, and exact betweenness against igraph.
//!
//! `cargo bench -- data [EDGE_LIST]`. Betweenness runs on the given file, or on a generated graph; igraph is
//! run through `$PYTHON` (default `python3`) if it is installed there.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use super::{Outcome, usage};
use crate::Progress;
use crate::graph::Graph;
use crate::graph::metrics::Accuracy;
use crate::io::{self, ReadOptions, TableKind};

const RUNS: usize = 2;

const IGRAPH: &str = "import sys, time, igraph
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False).simplify()
start = time.perf_counter()
graph.betweenness()
print(time.perf_counter() - start)";

pub(super) fn run(arguments: &[String]) -> Outcome {
    if let [flag, path] = arguments
        && flag == "--load"
    {
        return load_and_report(Path::new(path));
    }
    let folder = tempfile::tempdir()?;
    println!(
        "{:<22}{:>10}{:>9}{:>9}{:>9}{:>9}{:>20}",
        "file", "edges", "file MB", "seconds", "CPU s", "peak MB", "CPU for 10x edges"
    );
    for (name, prefix) in [("CSV, numeric ids", ""), ("CSV, text ids", "user_")] {
        compare_sizes(name, &folder.path().join("edges.csv"), 5_000_000, |path, edges| {
            random_table(path, prefix, edges)
        })?;
    }
    for extension in ["gexf", "graphml", "gml", "dot", "json"] {
        compare_sizes(extension, &folder.path().join(format!("graph.{extension}")), 1_000_000, |path, edges| {
            Ok(io::write(&io::sample(&format!("scale-free-{}", edges / 3))?, None, path, TableKind::Edges)?)
        })?;
    }
    betweenness(arguments.first().map_or("sample:scale-free-6000", String::as_str), folder.path())
}

fn read(path: &Path) -> Outcome<Graph> {
    Ok(io::read(&[path.to_owned()], &ReadOptions::default(), &Progress::default())?.graph)
}

/// Runs in a process of its own, so that the peak is this file's.
fn load_and_report(path: &Path) -> Outcome {
    let start = Instant::now();
    let graph = read(path)?;
    let seconds = start.elapsed().as_secs_f64();
    let (peak, processor) = (usage::peak_megabytes(), usage::cpu_seconds());
    println!("{seconds} {peak} {} {processor}", graph.edge_count());
    Ok(())
}

fn numbers_from(command: &mut Command) -> Outcome<Vec<f64>> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned().into());
    }
    Ok(String::from_utf8(output.stdout)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}

fn compare_sizes(name: &str, path: &Path, edges: usize, make: impl Fn(&Path, usize) -> Outcome) -> Outcome {
    let measure = |edges| -> Outcome<Vec<f64>> {
        make(path, edges)?;
        let runs =
            (0..RUNS).map(|_| numbers_from(Command::new(std::env::current_exe()?).args(["data", "--load"]).arg(path)));
        Ok(runs.collect::<Outcome<Vec<_>>>()?.into_iter().min_by(|a, b| a[0].total_cmp(&b[0])).unwrap_or_default())
    };
    let (small, large) = (measure(edges / 10)?, measure(edges)?);
    let megabytes = path.metadata()?.len() as f64 / 1e6;
    println!(
        "{name:<22}{:>10}{megabytes:>9.0}{:>9.2}{:>9.2}{:>9.0}{:>19.1}x",
        large[2],
        large[0],
        large[3],
        large[1],
        large[3] / small[3]
    );
    Ok(())
}

/// Weighted edges between random nodes, one node for every five edges: the worst order for a cache.
fn random_table(path: &Path, prefix: &str, edges: usize) -> Outcome {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), fastrand::Rng::with_seed(1));
    writeln!(out, "source,target,weight")?;
    for _ in 0..edges {
        let [source, target] = [(); 2].map(|()| random.usize(..edges / 5));
        writeln!(out, "{prefix}{source},{prefix}{target},{:.3}", random.f64())?;
    }
    Ok(out.flush()?)
}

fn betweenness(input: &str, folder: &Path) -> Outcome {
    let graph = read(&PathBuf::from(input))?;
    let list = folder.join("pairs.txt");
    std::fs::write(&list, graph.all_ends().map(|(source, target)| format!("{source} {target}\n")).collect::<String>())?;
    println!("\nexact betweenness of {}: {} nodes, {} edges", graph.name(), graph.node_count(), graph.edge_count());
    let python = std::env::var("PYTHON").unwrap_or_else(|_| "python3".into());
    let theirs =
        numbers_from(Command::new(python).args(["-c", IGRAPH]).arg(&list)).ok().and_then(|all| all.first().copied());
    match theirs {
        Some(seconds) => println!("{:<22}{seconds:>7.2} s", "igraph"),
        None => println!("igraph is not installed"),
    }
    for threads in [1, rayon::current_num_threads()] {
        let (fresh, pool) =
            (read(&PathBuf::from(input))?, rayon::ThreadPoolBuilder::new().num_threads(threads).build()?);
        let start = Instant::now();
        pool.install(|| fresh.metric("betweenness", Accuracy::Exact, &Progress::default()))?;
        let seconds = start.elapsed().as_secs_f64();
        let ratio = theirs.map(|theirs| format!("{:>7.1}x igraph's speed", theirs / seconds)).unwrap_or_default();
        println!("{:<22}{seconds:>7.2} s{ratio}", format!("Kinegraph, {threads} threads"));
    }
    Ok(())
}
