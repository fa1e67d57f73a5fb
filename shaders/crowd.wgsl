// Lays a crowd on the picture: its sums mapped to tone, or the image that the CPU has made of it.
//
// `Layer` must match `LayerUniform` in src/gpu/marks/crowd_pipeline.rs, and the curve `ToneCurve` in src/view/core/crowd.rs.

struct Layer {
    // Left, top, right and bottom, as shares of the target.
    area: vec4f,
    knee: f32,
    roll_off: f32,
    ceiling: f32,
    kept: f32,
}

@group(0) @binding(0) var<uniform> layer: Layer;
@group(0) @binding(1) var crowd: texture_2d<f32>;
@group(0) @binding(2) var crowd_sampler: sampler;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) place: vec2f,
}

@vertex
fn layer_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    let place = mix(layer.area.xy, layer.area.zw, corner);
    return Varyings(vec4f((place * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0), corner);
}

@fragment
fn sum_fragment(in: Varyings) -> @location(0) vec4f {
    let sum = max(textureLoad(crowd, vec2u(in.position.xy), 0), vec4f(0.0));
    let compressed = 2.0 * sum.a / (1.0 + sqrt(1.0 + layer.knee * sum.a));
    let opacity = mix(1.0 - exp(-compressed), compressed * layer.ceiling / (layer.ceiling + compressed), layer.roll_off);
    return sum * (layer.kept * opacity / max(sum.a, 1e-9));
}

@fragment
fn image_fragment(in: Varyings) -> @location(0) vec4f {
    return textureSampleLevel(crowd, crowd_sampler, in.place, 0.0) * layer.kept;
}
