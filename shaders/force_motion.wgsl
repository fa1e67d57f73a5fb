// Moves each node by its force over its stiffness, with momentum. Twin of src/force/cpu/motion.rs.

@group(0) @binding(6) var<storage, read> drifts: array<Drift>;
@group(0) @binding(7) var<storage, read> globals: Globals;

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    let state = states[node];
    if state.held == 1u {
        states[node].velocity = vec2(0.0);
        return;
    }
    let drift = drifts[nodes[node].body];
    let charge = nodes[node].charge;
    let position = positions[node];
    let offset = position - drift.centre;
    let aspect = vec2(1.0 - parameters.flattening, 1.0 + parameters.flattening);
    let force = state.push + state.pull + (drift.force - offset * aspect * drift.squeeze) * charge;
    let stiffness = state.pull_stiffness + 0.5 * state.push_stiffness + drift.stiffness * charge + TINY;
    let velocity = limit(state.velocity * job.momentum + force * (job.gain / stiffness), job.stride * globals.radius);
    let jitter = scatter(node, job.tick) * (job.gain * (1e-4 + 1e-6 * max(abs(position.x), abs(position.y))));
    let moved = position + (velocity + drift.shift + offset * drift.growth + jitter);
    states[node].velocity = velocity;
    positions[node] = clamp(moved, vec2(-FARTHEST), vec2(FARTHEST));
}
