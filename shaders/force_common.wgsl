// What every force kernel shares. It is put before each of the other force_*.wgsl files.
// The structures that the host writes or reads have twins in src/gpu/force/layouts.rs.

const SOFTENING = 1e-6;
const FARTHEST = 1e7;
const TINY = 1e-30;
const LEAF = 8u;
const FAN = 4u;
// Values of `Falloff`.
const INVERSE_SQUARE = 1u;
const CROWDED = 2u;

// One dispatch: threads `first` up to `end`.
struct Job {
    first: u32,
    end: u32,
    // What else the kernel works on: a run of sources, a tier of cells or a run's width.
    low: u32,
    high: u32,
    gain: f32,
    momentum: f32,
    stride: f32,
    growth: f32,
    tick: u32,
    nodes: u32,
    strength: f32,
    // Whether to add to the sums of an earlier dispatch.
    adds: u32,
    // The bits of the least length that `limit` refuses. It says why they are no constant.
    wild_bits: u32,
    // The law's blur in this iteration.
    blur: f32,
}

// Where a patch starts in `tables`, and its control points along a side.
struct Table {
    start: u32,
    size: u32,
}

// The model's numbers.
struct Parameters {
    // Where G, Ks and L start in `tables` and their sizes, then where the channels' felt and emitted parts start.
    repulsion_and_stiffness: vec4<u32>,
    length_and_channels: vec4<u32>,
    repulsion: f32,
    squeeze: f32,
    falloff: u32,
    pull: u32,
    opening: f32,
    core_height: f32,
    core_softening: f32,
    // Channels, in fours.
    quads: u32,
    threshold: f32,
    reach: f32,
    rooted: u32,
    spacing: f32,
    widest: f32,
    crowding: f32,
    confinement: f32,
    flattening: f32,
    clearance: f32,
}

struct Node {
    charge: f32,
    // The attribute in [0, 1], or -1 where it is missing.
    value: f32,
    body: u32,
    first_link_run: u32,
}

struct State {
    push: vec2<f32>,
    pull: vec2<f32>,
    velocity: vec2<f32>,
    push_stiffness: f32,
    pull_stiffness: f32,
    inward: f32,
    held: u32,
}

// A node in sorted order.
struct Source {
    position: vec2<f32>,
    charge: f32,
    value: f32,
}

struct Cell {
    centre: vec2<f32>,
    charge: f32,
    radius: f32,
}

struct Entry {
    code: u32,
    node: u32,
}

// What all nodes of a body share in one iteration. Forces and stiffness are for each unit of charge.
struct Drift {
    centre: vec2<f32>,
    force: vec2<f32>,
    shift: vec2<f32>,
    stiffness: f32,
    squeeze: f32,
    growth: f32,
}

// The whole picture: its bounds, and the pull on lesser bodies.
struct Globals {
    low: vec2<f32>,
    high: vec2<f32>,
    anchor: vec2<f32>,
    central_pull: mat2x2<f32>,
    mean_central_pull: f32,
    radius: f32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<uniform> parameters: Parameters;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read> nodes: array<Node>;
@group(0) @binding(4) var<storage, read_write> positions: array<vec2<f32>>;
@group(0) @binding(5) var<storage, read_write> states: array<State>;

fn repulsion_table() -> Table {
    return Table(parameters.repulsion_and_stiffness.x, parameters.repulsion_and_stiffness.y);
}

// A value's place along a table: whole slots, and the share of the way to the next.
fn locate(table: Table, value: f32) -> f32 {
    return select(value * f32(table.size - 1u), f32(table.size), value < 0.0);
}

// The bilinear patch: the factor that a node with value `own` feels from one with value `other`.
fn height_at(table: Table, own: f32, other: f32) -> f32 {
    let place = vec2(locate(table, own), locate(table, other));
    let along = fract(place);
    let width = table.size + 2u;
    let corner = table.start + u32(place.x) * width + u32(place.y);
    let upper = mix(tables[corner], tables[corner + 1u], along.y);
    let lower = mix(tables[corner + width], tables[corner + width + 1u], along.y);
    return mix(upper, lower, along.x);
}

// Four channels of the felt or emitted part of G that begins at `start`.
fn channels_at(start: u32, value: f32, quad: u32) -> vec4<f32> {
    let place = locate(repulsion_table(), value);
    let low = start + 4u * (u32(place) * parameters.quads + quad);
    let high = low + 4u * parameters.quads;
    return mix(
        vec4(tables[low], tables[low + 1u], tables[low + 2u], tables[low + 3u]),
        vec4(tables[high], tables[high + 1u], tables[high + 2u], tables[high + 3u]),
        fract(place),
    );
}

// A point of [-1, 1]^2 that depends only on the arguments.
fn scatter(node: u32, salt: u32) -> vec2<f32> {
    var bits = ((node + 1u) * 0x9E3779B9u) ^ (salt * 0x85EBCA6Bu);
    bits = (bits ^ (bits >> 16u)) * 0x7FEB352Du;
    bits = (bits ^ (bits >> 15u)) * 0x846CA68Bu;
    bits ^= bits >> 16u;
    return vec2(f32(bits & 0xFFFFu), f32(bits >> 16u)) / 32768.0 - 1.0;
}

// `wish`, shortened to `longest`, or nothing if it is no number or too long to measure.
// Metal compiles with fast math, so it takes every float for finite, and may fold a test of its bits against a constant.
// It cannot fold one against a value from the host. The choice is between integers, before any arithmetic.
fn limit(wish: vec2<f32>, longest: f32) -> vec2<f32> {
    let bits = bitcast<vec2<u32>>(wish);
    let is_tame = max(bits.x & 0x7FFFFFFFu, bits.y & 0x7FFFFFFFu) < job.wild_bits;
    let tame = bitcast<vec2<f32>>(select(vec2(0u), bits, is_tame));
    return tame * (longest / max(length(tame), longest + TINY));
}
