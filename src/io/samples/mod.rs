//! The embedded samples. To add one, write a function that fills a builder and list it in `SAMPLES`.

mod any_size;
mod communities;
mod families;
mod surveys;
mod tree;

use super::limits;
use crate::graph::{Graph, GraphBuilder};
use crate::{Error, Result};

/// A graph that needs no file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    /// What follows `sample:`.
    pub name: &'static str,
    /// What a menu calls it.
    pub title: &'static str,
    /// What it is and where it comes from.
    pub description: &'static str,
    pub(super) build: fn() -> GraphBuilder,
}

const SAMPLES: &[Sample] = &[
    communities::SAMPLE,
    families::FLORENTINE,
    tree::SAMPLE,
    families::PEDIGREE,
    surveys::FIRST,
    surveys::SECOND,
    super::stream::SAMPLE,
];

/// Makes a graph of about the given number of nodes.
type Generator = fn(usize) -> GraphBuilder;

/// Samples of any size, named with the number of nodes after the prefix.
const SIZED: [(&str, Generator); 2] = [("scale-free-", any_size::scale_free), ("grid-", any_size::grid)];

/// The samples to offer, the default first. `scale-free-N` and `grid-N` exist too, for any N.
pub(crate) fn samples() -> &'static [Sample] {
    SAMPLES
}

/// The sample called `name`.
pub(crate) fn sample(name: &str) -> Result<Graph> {
    let input = format!("sample:{name}").into();
    super::read(&[input], &Default::default(), &Default::default()).map(|import| import.graph)
}

pub(super) fn builder(name: &str) -> Result<GraphBuilder> {
    let any_size = SIZED.iter().find_map(|(prefix, build)| Some((build, name.strip_prefix(prefix)?.parse().ok()?)));
    let mut builder = match (SAMPLES.iter().find(|sample| sample.name == name), any_size) {
        (Some(sample), _) => (sample.build)(),
        (None, Some((build, nodes))) => limits::check(nodes, limits::NODES, "nodes").map(|()| build(nodes))?,
        (None, None) => {
            let any_size = SIZED.iter().map(|(prefix, _)| format!("{prefix}1000"));
            return Err(Error::unknown(
                "sample",
                name,
                SAMPLES.iter().map(|sample| sample.name.to_owned()).chain(any_size),
            ));
        }
    };
    name.clone_into(&mut builder.name);
    Ok(builder)
}

/// Roughly normal, with mean 0 and deviation 1.
fn normal(random: &mut fastrand::Rng) -> f64 {
    (0..12).map(|_| random.f64()).sum::<f64>() - 6.0
}

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals)
}

/// Adds a node whose id is a new, short, made-up word.
fn add_made_up_node(builder: &mut GraphBuilder, random: &mut fastrand::Rng) -> usize {
    const STARTS: [&str; 40] = [
        "ax", "blip", "brim", "cog", "dap", "drif", "fen", "fizz", "flux", "glim", "grid", "hex", "hop", "ink", "jet",
        "kelp", "lum", "mesh", "mox", "nib", "nim", "orb", "pix", "plum", "quill", "rill", "rune", "sift", "snap",
        "tarn", "tik", "twig", "umb", "vex", "volt", "wick", "wisp", "yarn", "zap", "zen",
    ];
    const ENDS: [&str; 16] = [
        "kit", "lab", "box", "let", "ify", "ware", "pad", "dex", "lib", "port", "base", "form", "loop", "tron",
        "works", "net",
    ];
    loop {
        let word = [STARTS[random.u32(..40) as usize], ENDS[random.u32(..16) as usize]].concat();
        if builder.ids.find(&word).is_none() {
            return builder.node(&word);
        }
    }
}
