// The pull of each node's springs. Twin of src/force/cpu/springs.rs.
// A hub's links are cut into runs, each with its own thread.

const CONSTANT = 0u;
const LINEAR = 1u;
const SQUARE = 2u;
const HOOKE = 3u;
const FADING = 4u;
const STIFFEST = 1e9;

struct Link {
    other: u32,
    stiffness: f32,
    length: f32,
}

struct LinkRun {
    node: u32,
    first: u32,
    end: u32,
}

@group(0) @binding(6) var<storage, read> links: array<Link>;
@group(0) @binding(7) var<storage, read> link_runs: array<LinkRun>;
// For each run: force, stiffness, and pull times length.
@group(0) @binding(8) var<storage, read_write> spring_sums: array<vec4<f32>>;

// `link` with Ks and L applied. Twin of `LawTerms::shape`.
fn shape(link: Link, own: f32, other: f32, law: u32, patches: vec4<u32>) -> Link {
    let stiffness = height_at(Table(patches.x, patches.y), own, other);
    let stretch = height_at(Table(patches.z, patches.w), own, other);
    let slack = select(stretch, 1.0, law == HOOKE) * select(1.0, stretch, law != CONSTANT && law != HOOKE)
        * select(1.0, stretch, law == SQUARE);
    return Link(link.other, min(link.stiffness * stiffness / slack, STIFFEST), link.length * stretch);
}

// The runs are numbered from `job.low` in `spring_sums`. Ks and L apply if `job.high` is 1.
@compute @workgroup_size(64)
fn pull(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = job.first + id.x;
    if index >= job.end { return; }
    let link_run = link_runs[index];
    let own = positions[link_run.node];
    let value = nodes[link_run.node].value;
    let law = parameters.pull;
    let shapes = job.high == 1u;
    let patches = vec4(parameters.repulsion_and_stiffness.zw, parameters.length_and_channels.xy);
    let blur = job.blur;
    var sum = vec4(0.0);
    for (var at = link_run.first; at < link_run.end; at++) {
        var link = links[at];
        if shapes {
            link = shape(link, value, nodes[link.other].value, law, patches);
        }
        let offset = positions[link.other] - own;
        let square = dot(offset, offset) + SOFTENING;
        let span = sqrt(square);
        let inverse = inverseSqrt(square + blur);
        let growth = select(select(1.0, span, law == SQUARE), 1.0 / span, law == CONSTANT);
        let taut = link.stiffness * select(growth, inverse * sqrt(inverse), law == FADING);
        let tension = taut * select(1.0, 1.0 - link.length / span, law == HOOKE);
        sum += vec4(offset * tension, taut * select(1.0, 2.0, law == SQUARE), 0.5 * taut * square);
    }
    spring_sums[job.low + index] = sum;
}

@compute @workgroup_size(64)
fn join_link_runs(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    var sum = vec4(0.0);
    let end = nodes[node + 1u].first_link_run;
    for (var link_run = nodes[node].first_link_run; link_run < end; link_run++) {
        sum += spring_sums[link_run];
    }
    states[node].pull = sum.xy;
    states[node].pull_stiffness = sum.z;
    states[node].inward = sum.w;
}
