// Carries positions between levels, and between the model's rows and the solver's nodes.

struct Stencil {
    parent: u32,
    guides: array<u32, 7>,
}

struct Pin {
    place: vec2<f32>,
    row: u32,
    node: u32,
}

@group(0) @binding(6) var<storage, read> stencils: array<Stencil>;
@group(0) @binding(7) var<storage, read> coarse: array<vec2<f32>>;
@group(0) @binding(8) var<storage, read> rows: array<u32>;
@group(0) @binding(9) var<storage, read> pins: array<Pin>;
@group(0) @binding(10) var<storage, read_write> shown: array<vec2<f32>>;

// Twin of `Stencil::place`.
@compute @workgroup_size(64)
fn refine(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    let home = coarse[stencils[node].parent];
    var lean = vec2(0.0);
    var reach = 0.0;
    for (var guide = 0u; guide < 7u; guide++) {
        let offset = coarse[stencils[node].guides[guide]] - home;
        lean += offset;
        reach += dot(offset, offset);
    }
    positions[node] = home + lean * (0.7 / 7.0) + scatter(node, 0u) * (0.3 + 0.1 * sqrt(reach / 7.0));
}

@compute @workgroup_size(64)
fn show(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    shown[rows[node]] = positions[node];
}

@compute @workgroup_size(64)
fn take_shown(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    positions[node] = shown[rows[node]];
}

@compute @workgroup_size(64)
fn release(@builtin(global_invocation_id) id: vec3<u32>) {
    let node = job.first + id.x;
    if node >= job.end { return; }
    states[node].held = 0u;
}

@compute @workgroup_size(64)
fn hold(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = job.first + id.x;
    if index >= job.end { return; }
    let pin = pins[index];
    positions[pin.node] = pin.place;
    states[pin.node].held = 1u;
}

@compute @workgroup_size(64)
fn show_pins(@builtin(global_invocation_id) id: vec3<u32>) {
    let index = job.first + id.x;
    if index >= job.end { return; }
    shown[pins[index].row] = pins[index].place;
}
