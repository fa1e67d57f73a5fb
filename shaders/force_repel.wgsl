// Repulsion, over all pairs or over the tree. Twin of src/force/cpu/repel.rs.
// The host defines QUADS (channels in fours), FALLOFF and CORE.

@group(0) @binding(6) var<storage, read> order: array<Entry>;
@group(0) @binding(7) var<storage, read> sources: array<Source>;
@group(0) @binding(8) var<storage, read> cells: array<Cell>;
@group(0) @binding(9) var<storage, read> emissions: array<vec4<f32>>;
// Where each tier of cells starts, leaves first.
@group(0) @binding(10) var<storage, read> tiers: array<u32>;

// A walk opens no cell after this many visits: Mesa's software driver ends a thread's loops after 65,535 rounds.
const MOST_VISITS = 56000u / (QUADS + LEAF + 3u);
const SPREAD = 0.6;

// Copies of uniforms, which a software driver would read again for each lane in each round of a loop.
var<private> table: Table;
var<private> core: vec2<f32>;
var<private> crowding: f32;
var<private> blur: f32;

fn copy_rules() {
    table = repulsion_table();
    core = vec2(parameters.core_height, parameters.core_softening);
    crowding = parameters.crowding;
    blur = job.blur;
}

fn falloff(square: f32) -> f32 {
    if FALLOFF == INVERSE_SQUARE {
        let inverse = inverseSqrt(square);
        return inverse * inverse * inverse;
    }
    return 1.0 / square;
}

// The force and its stiffness from a source of `charge`, felt as `felt`. The node itself adds nothing.
fn push_from(offset: vec2<f32>, charge: f32, radius: f32, felt: f32) -> vec3<f32> {
    let apart = dot(offset, offset);
    let square = apart + SOFTENING;
    var push = felt * falloff(square);
    if CORE {
        let inner = core.x * charge;
        push = (felt - inner) * falloff(square + core.y) + inner * falloff(square);
    }
    if FALLOFF == CROWDED {
        // A cell is nearer than its radius only where the walk was cut short.
        push += crowding * charge / (square + blur - SPREAD * min(radius * radius, square)) * falloff(square);
    }
    push = select(0.0, push, apart > 0.0);
    return vec3(offset * push, abs(push));
}

fn near(own: Source, first: u32, end: u32) -> vec3<f32> {
    var sum = vec3(0.0);
    for (var place = first; place < end; place++) {
        let position = sources[place].position;
        let charge = sources[place].charge;
        var felt = charge;
        if QUADS > 0u {
            felt *= height_at(table, own.value, sources[place].value);
        }
        sum += push_from(own.position - position, charge, 0.0, felt);
    }
    return sum;
}

// Adds the sources from `job.low` up to `job.high`.
@compute @workgroup_size(64)
fn repel_pairs(@builtin(global_invocation_id) id: vec3<u32>) {
    let place = job.first + id.x;
    if place >= job.end { return; }
    copy_rules();
    let own = sources[place];
    let node = order[place].node;
    var sum = near(own, job.low, job.high) * (job.strength * own.charge);
    if job.adds == 1u {
        sum += vec3(states[node].push, states[node].push_stiffness);
    }
    states[node].push = sum.xy;
    states[node].push_stiffness = sum.z;
}

// Walks the tree depth first from tier `job.high`. A cell's index gives its parent and children, so there is no stack.
@compute @workgroup_size(64)
fn repel_tree(@builtin(global_invocation_id) id: vec3<u32>) {
    let place = job.first + id.x;
    if place >= job.end { return; }
    copy_rules();
    let own = sources[place];
    var by_channel: array<vec4<f32>, max(QUADS, 1u)>;
    for (var quad = 0u; quad < QUADS; quad++) {
        by_channel[quad] = channels_at(parameters.length_and_channels.z, own.value, quad);
    }
    // Neighbours in the order judge by their shared leaf, and so take the same path.
    let home = cells[place / LEAF];
    let opening = parameters.opening;
    var sum = vec3(0.0);
    let top = job.high;
    let count = job.nodes;
    var tier = top;
    var index = 0u;
    for (var visits = 0u; tier <= top; visits++) {
        let at = tiers[tier] + index;
        let cell = cells[at];
        let gap = max(distance(cell.centre, home.centre) - home.radius, 1e-4);
        if cell.radius <= opening * gap || visits > MOST_VISITS {
            var felt = select(0.0, cell.charge, QUADS == 0u);
            for (var quad = 0u; quad < QUADS; quad++) {
                felt += dot(by_channel[quad], emissions[at * QUADS + quad]);
            }
            sum += push_from(own.position - cell.centre, cell.charge, cell.radius, felt);
        } else if tier == 0u {
            sum += near(own, index * LEAF, min(index * LEAF + LEAF, count));
        } else {
            tier--;
            index *= FAN;
            continue;
        }
        index++;
        let rise = countTrailingZeros(index) / 2u;
        tier += rise;
        index >>= 2u * rise;
    }
    sum *= job.strength * own.charge;
    let node = order[place].node;
    states[node].push = sum.xy;
    states[node].push_stiffness = sum.z;
}
