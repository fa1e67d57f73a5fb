// Sums over each body, and from them how it moves as a whole. Twin of src/force/cpu/survey.rs, which says why.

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
    weight: f32,
    gravity: f32,
}

struct Sums {
    // Push, then pull.
    forces: vec4<f32>,
    // Moment, charge, and how many nodes are held.
    mass: vec4<f32>,
    // xx, xy, yy, each times the squared offset, then the squared offset.
    spread: vec4<f32>,
    // Outward, inward, and the squared offset times the charge.
    work: vec4<f32>,
}

@group(0) @binding(6) var<storage, read> chunks: array<Chunk>;
@group(0) @binding(7) var<storage, read> bodies: array<Body>;
@group(0) @binding(8) var<storage, read_write> sums: array<Sums>;
@group(0) @binding(9) var<storage, read_write> drifts: array<Drift>;
@group(0) @binding(10) var<storage, read_write> frame: Frame;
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
fn forget(@builtin(global_invocation_id) id: vec3<u32>) {
    let body = job.first + id.x;
    if body >= job.end { return; }
    drifts[body] = Drift();
}

@compute @workgroup_size(64)
fn survey_chunks(@builtin(global_invocation_id) id: vec3<u32>) {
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
        sum.work += vec4(dot(state.push + state.pull, offset), state.inward, square * charge, 0.0);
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

fn growth(sum: Sums, squeeze: f32) -> f32 {
    if sum.mass.w > 0.0 || sum.work.y <= 0.0 { return 0.0; }
    let outward = sum.work.x - dot(sum.forces.xy + sum.forces.zw, sum.mass.xy / sum.mass.z) - squeeze * sum.work.z;
    let excess = outward / (sum.work.y + squeeze * sum.work.z);
    return limit(vec2(0.1 * job.gain * excess, 0.0), job.growth).x;
}

// Twin of `Halo::new`.
fn set_halo(sum: Sums, share: f32) {
    let measured = sum.spread.xyz * (4.0 / (sum.spread.w + TINY));
    let even = 0.5 * (measured.x + measured.z);
    let spread = mix(vec3(even, 0.0, even), measured, 0.85 * share) + vec3(0.25, 0.0, 0.25);
    let area = sqrt(spread.x * spread.z - spread.y * spread.y);
    let girth = sqrt(spread.x + spread.z + 2.0 * area);
    let strength = rules.repulsion * sum.mass.z * select(1.0, 2.0 / girth, rules.inverse_square == 1u);
    let inverse_root = mat2x2(spread.z + area, -spread.y, -spread.y, spread.x + area);
    frame.halo = inverse_root * (2.0 / (girth * girth * area) * strength);
    frame.halo_mean = 4.0 * strength / (girth * girth);
}

@compute @workgroup_size(64)
fn survey_main(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= job.end { return; }
    frame.high = vec2(take_extreme(0u), take_extreme(1u));
    frame.low = -vec2(take_extreme(2u), take_extreme(3u));
    let extent = frame.high - frame.low;
    frame.radius = max(0.5 * max(extent.x, extent.y), 0.5);
    let body = bodies[0];
    let sum = total(body);
    let charge = sum.mass.z;
    set_halo(sum, f32(body.nodes) / f32(job.nodes));
    let squeeze = rules.squeeze * frame.halo_mean * body.weight / charge;
    let centre = drifts[0].centre + sum.mass.xy / charge;
    let force = -(sum.forces.xy + sum.forces.zw) / charge;
    drifts[0] = Drift(centre, force, vec2(0.0), squeeze, squeeze, growth(sum, squeeze));
}

@compute @workgroup_size(64)
fn survey_others(@builtin(global_invocation_id) id: vec3<u32>) {
    if job.first + id.x >= job.end { return; }
    let index = job.first + id.x + 1u;
    let body = bodies[index];
    let sum = total(body);
    let charge = sum.mass.z;
    let centre = drifts[index].centre + sum.mass.xy / charge;
    let away = centre - drifts[0].centre;
    let fall = frame.halo * away * -body.gravity;
    var shift = away * drifts[0].growth;
    if body.nodes > 1u {
        let slide = (fall + sum.forces.xy) / (10.0 * frame.halo_mean * body.gravity + TINY);
        shift += limit(slide * job.gain, job.stride * frame.radius);
    }
    shift = select(shift, vec2(0.0), sum.mass.w > 0.0);
    let stiffness = 2.0 * frame.halo_mean * body.gravity / charge;
    drifts[index] = Drift(centre, (fall - sum.forces.zw) / charge, shift, stiffness, 0.0, growth(sum, 0.0));
}
