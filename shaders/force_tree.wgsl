// Sorts the nodes along a Hilbert curve and sums runs of them into cells. Twin of src/force/cpu/tree.rs.

@group(0) @binding(6) var<storage, read_write> order: array<Entry>;
@group(0) @binding(7) var<storage, read_write> merged: array<Entry>;
@group(0) @binding(8) var<storage, read> globals: Globals;
@group(0) @binding(9) var<storage, read_write> sources: array<Source>;
@group(0) @binding(10) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(11) var<storage, read_write> emissions: array<vec4<f32>>;

// Starts a level: the nodes are at rest and in their own order.
@compute @workgroup_size(64)
fn reset(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    order[node] = Entry(0u, node);
    states[node] = State();
}

fn hilbert(corner: vec2<u32>) -> u32 {
    var point = corner;
    var code = 0u;
    for (var bit = 16u; bit > 0u; bit--) {
        let side = (point >> vec2(bit - 1u)) & vec2(1u);
        code = (code << 2u) | ((3u * side.x) ^ side.y);
        point = select(point, select(point.yx, ~point.yx, side.x == 1u), side.y == 0u);
    }
    return code;
}

@compute @workgroup_size(64)
fn encode(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    let extent = globals.high - globals.low;
    let share = (positions[node] - globals.low) / max(max(extent.x, extent.y), 1e-20);
    order[node] = Entry(hilbert(vec2<u32>(saturate(share) * 65535.0)), node);
}

// One round of a stable merge sort: each entry of a run of width `job.low` finds its rank in the run beside it.
@compute @workgroup_size(64)
fn merge(@builtin(global_invocation_id) id: vec3<u32>) {
    let place = job.first + id.x;
    if place >= job.end { return; }
    let entry = order[place];
    let width = job.low;
    let second = (place & width) != 0u;
    let beside = min((place & ~(width - 1u)) ^ width, job.nodes);
    var low = beside;
    var high = min(beside + width, job.nodes);
    while low < high {
        let middle = (low + high) / 2u;
        let code = order[middle].code;
        let before = code < entry.code || (second && code == entry.code);
        low = select(low, middle + 1u, before);
        high = select(middle, high, before);
    }
    merged[(place & ~width) + low - beside] = entry;
}

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3<u32>) {
    let place = job.first + id.x;
    if place >= job.end { return; }
    let node = order[place].node;
    sources[place] = Source(positions[node], nodes[node].charge, nodes[node].value);
}

@compute @workgroup_size(64)
fn build_leaves(@builtin(global_invocation_id) id: vec3<u32>) {
    let cell = job.first + id.x;
    if cell >= job.end { return; }
    let first = cell * LEAF;
    let end = min(first + LEAF, job.nodes);
    let origin = sources[min(first, job.nodes - 1u)].position;
    var sum = Cell();
    for (var place = first; place < end; place++) {
        sum.centre += (sources[place].position - origin) * sources[place].charge;
        sum.charge += sources[place].charge;
    }
    sum.centre = origin + sum.centre / max(sum.charge, TINY);
    for (var place = first; place < end; place++) {
        sum.radius = max(sum.radius, distance(sources[place].position, sum.centre));
    }
    cells[cell] = sum;
    for (var quad = 0u; quad < parameters.quads; quad++) {
        var emitted = vec4(0.0);
        for (var place = first; place < end; place++) {
            emitted += sources[place].charge
                * channels_at(parameters.length_and_channels.w, sources[place].value, quad);
        }
        emissions[cell * parameters.quads + quad] = emitted;
    }
}

// Builds the tier that starts at `job.high` from the one that starts at `job.low`.
@compute @workgroup_size(64)
fn build_tier(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = job.first + id.x;
    if index >= job.end { return; }
    let cell = job.high + index;
    let first = job.low + index * FAN;
    let end = min(first + FAN, job.high);
    let origin = cells[min(first, job.high - 1u)].centre;
    var sum = Cell();
    for (var child = first; child < end; child++) {
        sum.centre += (cells[child].centre - origin) * cells[child].charge;
        sum.charge += cells[child].charge;
    }
    sum.centre = origin + sum.centre / max(sum.charge, TINY);
    for (var child = first; child < end; child++) {
        let part = cells[child];
        sum.radius = max(sum.radius, select(0.0, distance(part.centre, sum.centre) + part.radius, part.charge > 0.0));
    }
    cells[cell] = sum;
    for (var quad = 0u; quad < parameters.quads; quad++) {
        var emitted = vec4(0.0);
        for (var child = first; child < end; child++) {
            emitted += emissions[child * parameters.quads + quad];
        }
        emissions[cell * parameters.quads + quad] = emitted;
    }
}
