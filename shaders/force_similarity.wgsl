// The forces of similarity clustering. Twin of src/force/cpu/similarity.rs.
// The host defines QUADS, the length of a node's vector in fours.

@group(0) @binding(6) var<storage, read> vectors: array<vec4<f32>>;

// Adds the nodes from `job.low` up to `job.high`.
@compute @workgroup_size(64)
fn similarity_forces(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    var own: array<vec4<f32>, QUADS>;
    for (var quad = 0u; quad < QUADS; quad++) {
        own[quad] = vectors[node * QUADS + quad];
    }
    let position = positions[node];
    let threshold = parameters.threshold;
    let reach = parameters.reach;
    let spacing = parameters.spacing;
    let rooted = parameters.rooted == 1u;
    var sum = vec3(0.0);
    let end = job.high;
    for (var other = job.low; other < end; other++) {
        var apart = 0.0;
        for (var quad = 0u; quad < QUADS; quad++) {
            let difference = own[quad] - vectors[other * QUADS + quad];
            apart += dot(difference, difference);
        }
        let charge = nodes[other].charge;
        let like = (1.0 - select(apart, sqrt(apart), rooted)) * charge;
        let offset = position - positions[other];
        let span = sqrt(dot(offset, offset) + SOFTENING);
        let drawn = max(like, 0.0);
        let crowded = spacing * max(threshold * threshold / (span * span) - 1.0, 0.0) * charge;
        let unlike = select(0.0, (drawn - like) / (span * span * span), span < reach);
        let push = select(0.0, unlike + crowded, any(offset != vec2(0.0)));
        let net = push - select(0.0, drawn * span, span > threshold);
        sum += vec3(offset * net, 4.0 * (push + drawn * max(span, threshold)));
    }
    sum *= job.strength * nodes[node].charge;
    if job.adds == 1u {
        sum += vec3(states[node].push, states[node].push_stiffness);
    }
    states[node].push = sum.xy;
    states[node].push_stiffness = sum.z;
}
