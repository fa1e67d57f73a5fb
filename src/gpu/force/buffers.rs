//! A plan on the device: its levels, and the room that the kernels work in.

use bytemuck::Pod;
use wgpu::BufferUsages;

use super::layouts::{self, Body, Node, Parameters, Run, State};
use crate::Result;
use crate::force::plan::{Level, Link, Plan, Pull, SimilarityVectors, tier_starts};
use crate::gpu::Gpu;
use crate::gpu::memory::Buffer;

/// The most links that one thread sums.
const LINK_RUN: usize = 128;
/// No buffer is empty, or smaller than one element of any array.
const SMALLEST: usize = 64;

/// Makes storage buffers within the device's limits.
pub(super) struct Allocator<'a>(pub &'a Gpu);

impl Allocator<'_> {
    const USAGE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC);

    fn largest(&self) -> usize {
        usize::try_from(self.0.largest_buffer(Self::USAGE)).unwrap_or(usize::MAX)
    }

    pub fn zeroed(&self, label: &str, bytes: usize) -> Result<Buffer> {
        self.0.zeroed_buffer(&format!("the layout's {label}"), bytes.max(SMALLEST) as u64, Self::USAGE)
    }

    pub fn filled<T: Pod>(&self, label: &str, items: &[T]) -> Result<Buffer> {
        if items.is_empty() {
            return self.zeroed(label, 0);
        }
        self.0.filled_buffer(&format!("the layout's {label}"), bytemuck::cast_slice(items), Self::USAGE)
    }
}

/// As many links as fit in one binding, with the runs that cover them.
pub(super) struct LinkBatch {
    pub links: Buffer,
    pub link_runs: Buffer,
    pub first_link_run: usize,
    pub link_run_count: usize,
}

pub(super) struct DeviceLevel {
    pub node_count: usize,
    pub body_count: usize,
    pub chunk_count: usize,
    pub link_run_count: usize,
    /// Whether the spring kernel must apply Ks and L.
    pub shapes: bool,
    pub centres_main_body: bool,
    pub tier_starts: Vec<usize>,
    pub nodes: Buffer,
    pub link_batches: Vec<LinkBatch>,
    pub chunks: Buffer,
    pub bodies: Buffer,
    pub tiers: Buffer,
    pub stencils: Buffer,
    pub positions: Buffer,
}

impl DeviceLevel {
    fn new(allocator: &Allocator, plan: &Plan, level: &Level) -> Result<Self> {
        let (mut nodes, mut link_runs) = (Vec::with_capacity(level.len() + 1), Vec::new());
        for (node, body) in level.body_of_each_node().into_iter().enumerate() {
            let first_link_run = link_runs.len() as u32;
            nodes.push(Node { charge: level.charges[node], value: level.values[node], body, first_link_run });
            link_runs.extend(cut(node, level.span(node), LINK_RUN));
        }
        nodes.push(Node { first_link_run: link_runs.len() as u32, ..Node::default() });
        let (mut bodies, mut chunks) = (Vec::new(), Vec::new());
        for (index, body) in level.bodies.iter().enumerate() {
            // One thread sums each chunk and one the chunks, so the square root keeps both loops short.
            let first_chunk = chunks.len() as u32;
            chunks.extend(cut(index, body.nodes.clone(), body.nodes.len().isqrt().max(16)));
            let (end_chunk, nodes) = (chunks.len() as u32, body.nodes.len() as u32);
            bodies.push(Body { first_chunk, end_chunk, nodes, gravity: body.gravity });
        }
        let tier_starts = tier_starts(level.len());
        Ok(Self {
            node_count: level.len(),
            body_count: bodies.len(),
            chunk_count: chunks.len(),
            link_run_count: link_runs.len(),
            centres_main_body: level.centres_main_body,
            shapes: !level.shaped && plan.grids.shapes_links(),
            nodes: allocator.filled("nodes", &nodes)?,
            link_batches: link_batch(allocator, &level.links, &mut link_runs)?,
            chunks: allocator.filled("components", &chunks)?,
            bodies: allocator.filled("components", &bodies)?,
            tiers: allocator.filled("tiers", &tier_starts.iter().map(|start| *start as u32).collect::<Vec<_>>())?,
            stencils: allocator.filled("nodes", &level.stencils)?,
            positions: allocator.zeroed("positions", 8 * level.len())?,
            tier_starts,
        })
    }
}

fn cut(owner: usize, items: std::ops::Range<usize>, longest: usize) -> impl Iterator<Item = Run> {
    let end = items.end;
    let run =
        move |first: usize| Run { owner: owner as u32, first: first as u32, end: end.min(first + longest) as u32 };
    items.step_by(longest).map(run)
}

fn link_batch(allocator: &Allocator, links: &[Link], mut link_runs: &mut [Run]) -> Result<Vec<LinkBatch>> {
    let most_links = (allocator.largest() / size_of::<Link>()).max(LINK_RUN);
    let (mut link_batches, mut first_link_run) = (Vec::new(), 0);
    while let Some(&Run { first, .. }) = link_runs.first() {
        let link_run_count = link_runs.partition_point(|link_run| (link_run.end - first) as usize <= most_links);
        let own;
        (own, link_runs) = link_runs.split_at_mut(link_run_count);
        let links = allocator.filled("edges", &links[first as usize..own[link_run_count - 1].end as usize])?;
        own.iter_mut()
            .for_each(|link_run| (link_run.first, link_run.end) = (link_run.first - first, link_run.end - first));
        link_batches.push(LinkBatch {
            links,
            link_runs: allocator.filled("edges", own)?,
            first_link_run,
            link_run_count,
        });
        first_link_run += link_run_count;
    }
    Ok(link_batches)
}

/// The names are those of the shaders' variables.
pub(super) struct Buffers {
    /// The graph itself, then the coarser ones that are left.
    pub levels: Vec<DeviceLevel>,
    pub parameters: Buffer,
    pub tables: Buffer,
    pub vectors: Buffer,
    pub rows: Buffer,
    pub states: Buffer,
    pub order: Buffer,
    pub merged: Buffer,
    pub sources: Buffer,
    pub cells: Buffer,
    pub emissions: Buffer,
    pub spring_sums: Buffer,
    pub sums: Buffer,
    pub drifts: Buffer,
    pub globals: Buffer,
    pub extremes: Buffer,
}

impl Buffers {
    pub fn new(gpu: &Gpu, plan: &Plan) -> Result<Self> {
        let allocator = Allocator(gpu);
        let levels = plan.levels.iter().map(|level| DeviceLevel::new(&allocator, plan, level));
        let levels = levels.collect::<Result<Vec<_>>>()?;
        let most = |count: fn(&DeviceLevel) -> usize| levels.iter().map(count).max().unwrap_or(0);
        let (nodes, cells) = (plan.node_count(), most(|level| level.tier_starts.last().copied().unwrap_or(0)));
        let (parameters, tables) = parameters_and_tables(plan);
        Ok(Self {
            parameters: gpu.filled_buffer("the layout", bytemuck::bytes_of(&parameters), BufferUsages::UNIFORM)?,
            tables: allocator.filled("patches", &tables)?,
            vectors: allocator
                .filled("attributes", &plan.similarity.as_ref().map(padded_vectors).unwrap_or_default())?,
            rows: allocator.filled("nodes", &plan.rows)?,
            states: allocator.zeroed("nodes", size_of::<State>() * nodes)?,
            order: allocator.zeroed("nodes", layouts::ENTRY * nodes)?,
            merged: allocator.zeroed("nodes", layouts::ENTRY * nodes)?,
            sources: allocator.zeroed("nodes", layouts::SOURCE * nodes)?,
            cells: allocator.zeroed("cells", layouts::CELL * cells)?,
            emissions: allocator.zeroed("channels", 4 * plan.grids.channels.count * cells)?,
            spring_sums: allocator.zeroed("edges", 16 * most(|level| level.link_run_count))?,
            sums: allocator.zeroed("components", layouts::SUMS * most(|level| level.chunk_count))?,
            drifts: allocator.zeroed("components", layouts::DRIFT * most(|level| level.body_count))?,
            globals: allocator.zeroed("bounds", layouts::GLOBALS)?,
            extremes: allocator.zeroed("bounds", 16)?,
            levels,
        })
    }
}

/// The model's numbers, and its patches and channels in one array.
fn parameters_and_tables(Plan { terms, grids, similarity, .. }: &Plan) -> (Parameters, Vec<f32>) {
    let (mut tables, mut places) = (Vec::new(), Vec::new());
    for patch in [&grids.repulsion, &grids.stiffness, &grids.length] {
        places.extend([tables.len() as u32, patch.size as u32]);
        tables.extend(&patch.heights);
    }
    for part in [&grids.channels.felt, &grids.channels.emitted] {
        places.push(tables.len() as u32);
        tables.extend(part);
    }
    let core = grids.core.unwrap_or_default();
    let parameters = Parameters {
        tables: std::array::from_fn(|at| places[at]),
        repulsion: terms.repulsion,
        squeeze: terms.squeeze,
        falloff: terms.falloff as u32,
        pull: match terms.pull {
            Pull::Constant => 0,
            Pull::Linear => 1,
            Pull::Square => 2,
            Pull::Hooke => 3,
            Pull::Fading => 4,
        },
        opening: grids.opening,
        core_height: core.height,
        core_softening: core.softening,
        quads: grids.channels.count as u32 / 4,
        threshold: similarity.as_ref().map_or(0.0, |similarity| similarity.threshold),
        reach: similarity.as_ref().map_or(0.0, |similarity| similarity.reach),
        rooted: similarity.as_ref().is_some_and(|similarity| similarity.rooted).into(),
        spacing: similarity.as_ref().map_or(0.0, |similarity| similarity.spacing),
        widest: terms.widest,
        crowding: grids.crowding,
        confinement: terms.confinement,
        flattening: terms.flattening,
        clearance: terms.clearance,
        padding: [0; 3],
    };
    (parameters, tables)
}

/// The vectors, each filled up with zeros to a multiple of four numbers.
fn padded_vectors(similarity: &SimilarityVectors) -> Vec<f32> {
    let padding = || std::iter::repeat_n(0.0, similarity.width.next_multiple_of(4) - similarity.width);
    similarity.vectors.chunks(similarity.width).flat_map(|vector| vector.iter().copied().chain(padding())).collect()
}
