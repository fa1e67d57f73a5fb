// Sums over each body, and from them how it moves as a whole. Twin of src/force/cpu/body_motion.rs, which says why.

const MOST_SQUEEZE = 0.85;

// A run of one body's nodes.
struct Chunk {
    body: u32,
    first: u32,
    end: u32,
}

struct Body {
    first_chunk: u32,
    end_chunk: u32,
    nodes: u32,
    gravity: f32,
}

struct Sums {
    // Push, then pull.
    forces: vec4<f32>,
    // Moment, charge, and how many nodes are held.
    mass: vec4<f32>,
    // xx, xy, yy, each times the squared offset, then the squared offset.
    spread: vec4<f32>,
    // Push times offset, pull times offset, charge times squared offset, and pull times length.
    work: vec4<f32>,
}

@group(0) @binding(6) var<storage, read> chunks: array<Chunk>;
@group(0) @binding(7) var<storage, read> bodies: array<Body>;
@group(0) @binding(8) var<storage, read_write> sums: array<Sums>;
@group(0) @binding(9) var<storage, read_write> drifts: array<Drift>;
@group(0) @binding(10) var<storage, read_write> globals: Globals;
// The greatest x, y, -x and -y, as ranks. A maximum is the same in any order.
@group(0) @binding(11) var<storage, read_write> extremes: array<atomic<u32>, 4>;

// Bits that order as the number does.
fn rank(value: f32) -> u32 {
    let bits = bitcast<u32>(value);
    return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

fn take_extreme(side: u32) -> f32 {
    let bits = atomicExchange(&extremes[side], 0u);
    return bitcast<f32>(select(~bits, bits & 0x7FFFFFFFu, bits >= 0x80000000u));
}

// Starts a level.
@compute @workgroup_size(64)
fn reset_drifts(@builtin(global_invocation_id) id: vec3<u32>) {
    let body = job.first + id.x;
    if body >= job.end { return; }
    drifts[body] = Drift();
}

@compute @workgroup_size(64)
fn sum_chunks(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = job.first + id.x;
    if index >= job.end { return; }
    let chunk = chunks[index];
    let centre = drifts[chunk.body].centre;
    var sum = Sums();
    var extreme = vec4(-2.0 * FARTHEST);
    for (var node = chunk.first; node < chunk.end; node++) {
        let position = positions[node];
        let state = states[node];
        let charge = nodes[node].charge;
        let offset = position - centre;
        let square = dot(offset, offset);
        sum.forces += vec4(state.push, state.pull);
        sum.mass += vec4(offset * charge, charge, f32(state.held));
        sum.spread += vec4(offset.xxy * offset.xyy, 1.0) * square;
        sum.work += vec4(dot(state.push, offset), dot(state.pull, offset), square * charge, state.inward);
        extreme = max(extreme, vec4(position, -position));
    }
    sums[index] = sum;
    for (var side = 0u; side < 4u; side++) {
        atomicMax(&extremes[side], rank(extreme[side]));
    }
}

fn total(body: Body) -> Sums {
    var sum = Sums();
    for (var chunk = body.first_chunk; chunk < body.end_chunk; chunk++) {
        let part = sums[chunk];
        sum = Sums(sum.forces + part.forces, sum.mass + part.mass, sum.spread + part.spread, sum.work + part.work);
    }
    return sum;
}

fn inertia(sum: Sums) -> f32 {
    return max(sum.work.z - dot(sum.mass.xy, sum.mass.xy / sum.mass.z), 0.0);
}

fn own_drift(index: u32, sum: Sums) -> Drift {
    let charge = sum.mass.z;
    let moved = sum.mass.xy / charge;
    var drift = Drift(drifts[index].centre + moved, -sum.forces.zw / charge, vec2(0.0), 0.0, 0.0, 0.0);
    if sum.work.w > 0.0 {
        let count = f32(bodies[index].nodes);
        let pushed_out = sum.work.x - dot(sum.forces.xy, moved);
        let pulled_out = sum.work.y - dot(sum.forces.zw, moved);
        let evenness = sum.spread.w / count * (sum.spread.w / (sum.spread.x + sum.spread.z + TINY));
        let squeezed = min(parameters.squeeze * evenness, MOST_SQUEEZE) * (1.0 - 2.0 / count) * max(pushed_out, 0.0);
        drift.squeeze = squeezed / (inertia(sum) + 1e-4 * charge) + parameters.confinement;
        let wideness = (sum.spread.x - sum.spread.z) / (sum.spread.x + sum.spread.z + TINY);
        let confined = parameters.confinement * inertia(sum) * (1.0 - parameters.flattening * wideness);
        drift.stiffness = drift.squeeze;
        let excess = (pushed_out + pulled_out - squeezed - confined) / sum.work.w;
        drift.growth = 0.1 * job.gain * excess;
    } else {
        drift.growth = 0.1 * job.gain * min(1.0 - sqrt(inertia(sum) / charge) / parameters.widest, 0.0);
    }
    drift.growth = select(limit(vec2(drift.growth, 0.0), job.growth).x, 0.0, sum.mass.w > 0.0);
    return drift;
}

// Twin of `CentralPull::new`.
fn set_central_pull(sum: Sums, share: f32) {
    let measured = sum.spread.xyz * (parameters.clearance / (sum.spread.w + TINY));
    let even = select(3.0 * inertia(sum) / sum.mass.z, 0.5 * (measured.x + measured.z), share > 0.0);
    let spread = mix(vec3(even, 0.0, even), measured, 0.85 * share) + vec3(0.25, 0.0, 0.25);
    let area = sqrt(spread.x * spread.z - spread.y * spread.y);
    let girth = sqrt(spread.x + spread.z + 2.0 * area);
    let strength = parameters.repulsion * sum.mass.z * select(1.0, 2.0 / girth, parameters.falloff == INVERSE_SQUARE);
    let inverse_root = mat2x2(spread.z + area, -spread.y, -spread.y, spread.x + area);
    globals.central_pull = inverse_root * (2.0 / (girth * girth * area) * strength);
    globals.mean_central_pull = 4.0 * strength / (girth * girth);
}

// The main body keeps the middle if `job.low` is 1, and is otherwise left to `drift_other_bodies`.
@compute @workgroup_size(64)
fn drift_main_body(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.end { return; }
    globals.high = vec2(take_extreme(0u), take_extreme(1u));
    globals.low = -vec2(take_extreme(2u), take_extreme(3u));
    let extent = globals.high - globals.low;
    globals.radius = max(0.5 * max(extent.x, extent.y), 0.5);
    let sum = total(bodies[0]);
    set_central_pull(sum, f32(job.low * bodies[0].nodes) / f32(job.nodes));
    if job.low == 1u {
        var drift = own_drift(0u, sum);
        drift.force -= sum.forces.xy / sum.mass.z;
        drifts[0] = drift;
        globals.anchor = drift.centre;
    } else if job.gain == 0.0 {
        // The gain is 0 only as a level starts.
        globals.anchor = 0.5 * (globals.low + globals.high);
    }
}

@compute @workgroup_size(64)
fn drift_other_bodies(@builtin(global_invocation_id) id: vec3<u32>) {
    if job.first + id.x >= job.end { return; }
    let index = job.first + id.x + job.low;
    let body = bodies[index];
    let sum = total(body);
    let free = sum.mass.w == 0.0;
    var drift = own_drift(index, sum);
    let away = drift.centre - globals.anchor;
    let fall = globals.central_pull * away * -body.gravity;
    let stiffness = 2.0 * globals.mean_central_pull * body.gravity;
    drift.force += fall / sum.mass.z;
    drift.stiffness += stiffness / sum.mass.z;
    if job.low == 1u && free {
        drift.shift = away * drifts[0].growth;
    }
    if body.nodes > 1u && free {
        drift.shift += limit((fall + sum.forces.xy) / (5.0 * stiffness + TINY) * job.gain, job.stride * globals.radius);
    }
    drifts[index] = drift;
}
