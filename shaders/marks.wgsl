// Draws every mark, and blends the two ends of a morph.
//
// A piece is one quad: four vertices, found from the vertex index. It holds both ends of its morph, and its
// points are offsets from the anchors of its nodes, so a frame of motion uploads no more than the anchors.
// Edges are smoothed from the distance to the shape, which costs far less than multisampling.
// `Pane` must match `PaneUniform` in src/gpu/marks/renderer.rs, and `Piece` and `End` src/gpu/marks/pieces.rs.

const BAR = 0u;
const SEGMENT = 1u;
const LINK = 2u;
const HEAD = 3u;
const POLYGON = 4u;
const KIND = 7u;
const LEAVING = 8u;
const ENTERING = 16u;
const FIXED = 32u;
const EDGE = 64u;
// The trail's step is in the upper half of the flags.
const TRAIL = 128u;
// A node's mark that recedes by fading, as an edge's does.
const THIN_LINE = 256u;
// A piece of the highlight, which has its look already.
const HIGHLIGHT = 512u;
// A piece of a crowd. It is summed, or drawn as far as it is too large for that, and recedes with its crowd.
const CROWD = 1024u;
const RAISED_CROWD = 2048u;
const NO_NODE = 0xffffffffu;

const ARCTAN = 1u;
const LINEAR = 2u;
const ARCTAN_STEEPNESS = 3.0;
const STAGE = 0.55;
const FADE = 0.45;
const TRAIL_STEPS = 32.0;
const TRAIL_FADE = 0.08;
const DISC_GROWTH = 0.5;
// As in src/view/overlays/highlight.rs.
const RECEDED_NODE = 0.2;
const RECEDED_EDGE = 0.22;
// As in src/view/core/crowd.rs and src/raster/batch.rs.
const DEEPEST = 2.5;
const SUMMED_RADII = vec2f(1.0, 1.6);
// 256 for each of the 2048 texels along the atlas's side.
const ATLAS_STEPS = 524288.0;
const TAU = 6.28318530718;
// As in src/gpu/marks/polygons.rs, which says how a polygon's bounds are kept in `points`.
const FEW_POINTS = 16u;
// After so many tests, a pixel takes every run of sides that is left for its chord. An outline needs fewer than two
// for each of its points, and only one whose sides pass by in thousands comes near that.
const MOST_TESTS = 4096u;
// The level at which a polygon is drawn as its box, not as slices.
const BOX = 31u;

struct Pane {
    target_size: vec2f,
    origin: vec2f,
    camera_offset: vec2f,
    fit_offset: vec2f,
    pixels_per_point: f32,
    zoom: f32,
    fit_scale: f32,
    // Nodes below this row take the far end of their way from `live`.
    live_count: u32,
    time: f32,
    stagger: f32,
    easing: u32,
    staged: u32,
    // Whether the nodes are at the far end already, whatever the time.
    arrived: u32,
    width: f32,
    // The share of the edges to draw.
    edge_share: f32,
    // Whether a highlight lies over the marks.
    is_highlighted: u32,
    // How far they have receded under it, from 0 to 1, and toward which colour.
    receded: f32,
    background: u32,
    // The share of its opacity that the crowd of nodes keeps.
    crowd_kept: f32,
    // How far its tiny discs are summed.
    summed_discs: f32,
}

struct End {
    // Bar and segment: both points. Link and head: how far back both points are, bend, bow.
    // Polygon: its bounds. Glyph: a corner and the side along the text, then its place in the atlas.
    place: vec4f,
    // Radius, roundness, growth, blur. Segment: mitres for roundness and blur.
    // Polygon: for radius and roundness, first point and count at the old end, and slice and slices at the next.
    // Glyph: the side across the text.
    form: vec4f,
    // Fill, fill at the far end, outline, and the bits of the outline's width.
    paint: vec4u,
}

struct Piece {
    nodes: vec2u,
    flags: u32,
    // Where its two points lie between its two nodes.
    span: u32,
    old: End,
    next: End,
}

@group(0) @binding(0) var<uniform> pane: Pane;
@group(0) @binding(1) var<storage> anchors: array<vec4f>;
@group(0) @binding(2) var<storage> live: array<vec2f>;
@group(0) @binding(3) var atlas: texture_2d<f32>;
@group(0) @binding(4) var atlas_sampler: sampler;
// A bit for each node: whether the highlight draws it, and its edges to other such nodes.
@group(0) @binding(5) var<storage> raised: array<u32>;
@group(1) @binding(0) var<storage> pieces: array<Piece>;
@group(1) @binding(1) var<storage> points: array<vec4f>;

struct Varyings {
    @builtin(position) position: vec4f,
    // Premultiplied.
    @location(0) fill: vec4f,
    // Pixels along and across the shape (for a glyph, the place in the atlas), and the half thickness there.
    @location(1) local: vec3f,
    // Half length and corner radius (for a polygon, the pixel that its points are measured from), width of the
    // smoothed border, width of the outline.
    @location(2) @interpolate(flat) shape: vec4f,
    @location(3) @interpolate(flat) outline: vec4f,
    // First point, count, share of the morph, pixels for each unit of the points.
    @location(4) @interpolate(flat) polygon: vec4f,
    // The spine's first point, its slices, the level of the runs of slices that are drawn, and this run's first slice.
    @location(5) @interpolate(flat) spine: vec4u,
}

// The sides and chords that this pixel has been tested against.
var<private> tests: u32;

fn smooth_ease(time: f32) -> f32 {
    let t = saturate(time);
    return t * t * (3.0 - 2.0 * t);
}

fn ease(time: f32) -> f32 {
    let t = saturate(time);
    if pane.easing == ARCTAN {
        return 0.5 + 0.5 * atan(ARCTAN_STEEPNESS * (2.0 * t - 1.0)) / atan(ARCTAN_STEEPNESS);
    }
    return select(smooth_ease(t), t, pane.easing == LINEAR);
}

// Where a node is now, and how far it has changed shape.
fn node_state(node: u32) -> vec3f {
    if node == NO_NODE {
        return vec3f(0.0, 0.0, ease(pane.time));
    }
    let ends = anchors[node];
    var goal = ends.zw;
    if node < pane.live_count {
        goal = live[node] * pane.fit_scale + pane.fit_offset;
    }
    let own = (pane.time - pane.stagger * saturate(ends.x / pane.width)) / (1.0 - pane.stagger);
    let times = select(vec2f(own), vec2f(own / STAGE, (own - 1.0) / STAGE + 1.0), pane.staged != 0u);
    return vec3f(select(mix(ends.xy, goal, ease(times.x)), goal, pane.arrived != 0u), ease(times.y));
}

fn cone_roots(color: vec3f) -> vec3f {
    let light = select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
    let cones = light * mat3x3f(
        0.41222147, 0.53633255, 0.051445995,
        0.2119035, 0.6806995, 0.10739696,
        0.08830246, 0.28171885, 0.6299787,
    );
    return pow(max(cones, vec3f(1e-12)), vec3f(1.0 / 3.0));
}

// Blends in Oklab, as `Color::mix` does, and premultiplies.
fn blend_color(old_bits: u32, next_bits: u32, share: f32) -> vec4f {
    let old = unpack4x8unorm(old_bits);
    let next = unpack4x8unorm(next_bits);
    var color = select(old.rgb, next.rgb, old.a == 0.0);
    if any(old.rgb != next.rgb) && old.a > 0.0 && next.a > 0.0 {
        let roots = mix(cone_roots(old.rgb), cone_roots(next.rgb), share);
        let light = saturate((roots * roots * roots) * mat3x3f(
            4.0767417, -3.3077116, 0.23096994,
            -1.268438, 2.6097574, -0.34131938,
            -0.004196086, -0.7034186, 1.7076147,
        ));
        color = select(1.055 * pow(max(light, vec3f(1e-12)), vec3f(1.0 / 2.4)) - 0.055, light * 12.92, light <= vec3f(0.0031308));
    }
    return vec4f(color, 1.0) * mix(old.a, next.a, share);
}

fn perpendicular(vector: vec2f) -> vec2f {
    return vec2f(-vector.y, vector.x);
}

fn direction(start: vec2f, end: vec2f) -> vec2f {
    let along = end - start;
    let square = dot(along, along);
    // Neither choice may be NaN: under fast math, one that is not chosen can still spoil the result.
    return select(vec2f(1.0, 0.0), along * inverseSqrt(max(square, 1e-8)), square > 1e-8);
}

fn link_point(source: vec2f, goal: vec2f, is_loop: bool, bend: f32, bow: f32, at: f32, back: f32) -> vec2f {
    let span = select(distance(source, goal), TAU * abs(bend), is_loop);
    let share = max(at - back / max(span, 1e-3), 0.0);
    if is_loop {
        let outward = vec2f(0.70710678, -0.70710678) * abs(bend);
        return source + outward - outward * cos(TAU * share) - perpendicular(outward) * sin(TAU * share);
    }
    let height = (bend + bow * span) * 4.0 * share * (1.0 - share);
    return mix(source, goal, share) + perpendicular(direction(source, goal)) * height;
}

fn clip_position(pixel: vec2f) -> vec4f {
    return vec4f((pixel / pane.target_size * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

// The same edges are always the first to go, so thinning does not flicker.
fn is_thinned_out(nodes: vec2u) -> bool {
    let mixed = (nodes.x * 0x9e3779b1u) ^ (nodes.y * 0x85ebca6bu);
    return f32(((mixed ^ (mixed >> 15u)) * 0x2c1b3c6du) >> 8u) >= pane.edge_share * 16777216.0;
}

fn is_raised(node: u32) -> bool {
    return ((raised[node / 32u] >> (node % 32u)) & 1u) != 0u;
}

// An entry of `points` at this instant, in pixels.
fn blended(index: u32, polygon: vec4f) -> vec2f {
    let ends = points[index];
    return mix(ends.xy, ends.zw, polygon.z) * polygon.w;
}

// How far from its chord the run of 2^level sides or slices from `start` reaches, in pixels.
fn run_radius(radii: u32, start: u32, level: u32, polygon: vec4f) -> f32 {
    let entry = points[radii + start + ((1u << level) >> 1u)];
    let ends = select(entry.xy, entry.zw, level == 0u);
    return mix(ends.x, ends.y, polygon.z) * polygon.w;
}

// The level at which the runs of slices cover the fewest pixels. A thin shape may grow thick in a morph.
fn cheapest_level(spine: u32, slices: u32, polygon: vec4f, margin: f32, box_size: vec2f) -> u32 {
    var least = (box_size.x + 2.0 * margin) * (box_size.y + 2.0 * margin);
    var cheapest = BOX;
    for (var level = 0u; (slices >> level) > 0u; level++) {
        let mean = blended(spine + 2u * slices + 1u + level, polygon);
        let width = 2.0 * (mean.y + margin);
        let area = f32(slices >> level) * (mean.x + width) * width;
        cheapest = select(cheapest, level, area < least);
        least = min(least, area);
    }
    return cheapest;
}

@vertex
fn glyph_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let piece = pieces[index / 4u];
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u));
    var out: Varyings;
    out.position = clip_position(pane.origin + piece.old.place.xy + piece.old.place.zw * corner.x + piece.old.form.xy * corner.y);
    out.local = vec3f((piece.next.place.zw - piece.next.place.xy) * corner, 0.0);
    out.shape = piece.next.place;
    out.fill = blend_color(piece.old.paint.x, piece.old.paint.x, 0.0);
    return out;
}

@vertex
fn mark_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    return corner_of_mark(index, false);
}

@vertex
fn summed_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    return corner_of_mark(index, true);
}

// A hollow disc is summed in the colour of its outline.
fn summed_paint(paint: vec4u) -> vec4u {
    return vec4u(select(paint.xy, paint.zz, paint.xy == vec2u(pane.background)), paint.zw);
}

fn corner_of_mark(index: u32, is_summed: bool) -> Varyings {
    let piece = pieces[index / 4u];
    let kind = piece.flags & KIND;
    let far = (index & 1u) != 0u;
    let corner = vec2f(f32(index & 1u), f32((index >> 1u) & 1u)) * 2.0 - 1.0;
    let source = node_state(piece.nodes.x);
    let goal = node_state(piece.nodes.y);
    var share = (source.z + goal.z) / 2.0;
    var opacity = 1.0;
    if (piece.flags & LEAVING) != 0u {
        share = smooth_ease(pane.time / FADE);
    } else if (piece.flags & ENTERING) != 0u {
        share = smooth_ease((pane.time - 1.0) / FADE + 1.0);
    } else if (piece.flags & TRAIL) != 0u {
        share = saturate(pane.time * TRAIL_STEPS - f32(piece.flags >> 16u));
        opacity = select(0.0, smooth_ease((1.0 - pane.time) / TRAIL_FADE), share > 0.0);
    }

    var out: Varyings;
    var old_paint = piece.old.paint;
    var next_paint = piece.next.paint;
    if is_summed {
        old_paint = summed_paint(old_paint);
        next_paint = summed_paint(next_paint);
    }
    let opacities = (vec2u(old_paint.x | old_paint.y | old_paint.z, next_paint.x | next_paint.y | next_paint.z) >> vec2u(24u));
    let is_edge = (piece.flags & EDGE) != 0u;
    if mix(f32(opacities.x), f32(opacities.y), share) * opacity < 0.25 || is_edge && is_thinned_out(piece.nodes) {
        return out;
    }
    let fixed = (piece.flags & FIXED) != 0u;
    let zoom = select(pane.zoom, 1.0, fixed);
    let form = mix(piece.old.form, piece.next.form, share);
    let radius = form.x * pow(zoom, form.z) * pane.pixels_per_point;
    var drawn = 0.0;
    if kind == BAR && (piece.flags & (CROWD | RAISED_CROWD)) != 0u {
        drawn = min(max(smoothstep(SUMMED_RADII.x, SUMMED_RADII.y, radius), 1.0 - pane.summed_discs), form.z / DISC_GROWTH);
    }
    var color_share = share;
    if (piece.flags & (CROWD | RAISED_CROWD)) != 0u {
        if select(drawn, 1.0 - drawn, is_summed) <= 0.0 {
            return out;
        }
        opacity *= select(drawn * select(1.0, pane.crowd_kept, (piece.flags & CROWD) != 0u), 1.0, is_summed);
    } else if pane.is_highlighted != 0u && (piece.flags & HIGHLIGHT) == 0u && piece.nodes.x != NO_NODE {
        if is_raised(piece.nodes.x) && is_raised(piece.nodes.y) {
            return out;
        }
        let kept = mix(1.0, select(RECEDED_NODE, RECEDED_EDGE, is_edge), pane.receded);
        if (piece.flags & (EDGE | THIN_LINE)) != 0u {
            opacity *= kept;
        } else {
            // Under a highlight both ends are the same, so the blend is free to start from the background.
            old_paint = vec4u((old_paint.xyz & vec3u(0xff000000u)) | vec3u(pane.background & 0xffffffu), old_paint.w);
            color_share = kept;
        }
    }
    out.fill = opacity * blend_color(select(old_paint.x, old_paint.y, far), select(next_paint.x, next_paint.y, far), color_share);
    if is_summed {
        let depth = min(-log(max(1.0 - out.fill.a, 1e-3)), DEEPEST);
        out.fill *= depth / max(out.fill.a, 1e-6) * (1.0 - drawn) / select(1.0, pane.edge_share, is_edge);
    } else if is_edge && pane.edge_share < 1.0 {
        // The edges that remain stand in for the others.
        out.fill *= clamp(0.5 / max(out.fill.a, 1e-3), 1.0, inverseSqrt(pane.edge_share));
    }

    let scale = zoom * pane.pixels_per_point;
    let origin = pane.origin + select(pane.camera_offset, vec2f(0.0), fixed) * pane.pixels_per_point;
    let place = mix(piece.old.place, piece.next.place, share);
    let span = unpack2x16unorm(piece.span);
    let source_pixel = origin + source.xy * scale;
    let goal_pixel = origin + goal.xy * scale;
    var start = mix(source_pixel, goal_pixel, span.x) + place.xy * scale;
    var end = mix(source_pixel, goal_pixel, span.y) + place.zw * scale;

    if kind == BAR || kind == POLYGON {
        let border = 1.0 + 2.0 * form.w * pane.pixels_per_point;
        let outline_width = mix(bitcast<f32>(old_paint.w), bitcast<f32>(next_paint.w), share) * pane.pixels_per_point;
        out.outline = opacity * blend_color(old_paint.z, next_paint.z, color_share);
        if kind == POLYGON {
            let polygon = vec4f(piece.old.form.xy, share, scale);
            let base = mix(source_pixel, goal_pixel, 0.5);
            let count = u32(polygon.y);
            let spine = u32(polygon.x) + select(count, 2u * count, count > FEW_POINTS);
            let slice = u32(piece.next.form.x);
            let slices = u32(piece.next.form.y);
            // A quad reaches a little beyond the pixels that it answers for, which rounding must not take from it.
            let margin = border / 2.0 + 0.25;
            let level = cheapest_level(spine, slices, polygon, margin, (place.zw - place.xy) * scale);
            if slice % (1u << level) != 0u {
                return out;
            }
            // Blended points never leave the blended bounds.
            var pixel = mix(start, end, corner * 0.5 + 0.5) + corner * border / 2.0;
            if level != BOX {
                let tail = blended(spine + slice, polygon);
                let head = blended(spine + slice + (1u << level), polygon);
                let along = direction(tail, head);
                let reach = corner * (run_radius(spine + slices + 1u, slice, level, polygon) + margin);
                pixel = base + select(tail, head, far) + along * reach.x + perpendicular(along) * reach.y;
            }
            out.position = clip_position(pixel);
            out.shape = vec4f(base, border, outline_width);
            out.polygon = polygon;
            out.spine = vec4u(spine, slices, level, slice);
            return out;
        }
        // The direction comes from the offsets, which are exact where the two pixels might round apart.
        let along = direction(vec2f(0.0), place.zw - place.xy + (goal.xy - source.xy) * (span.y - span.x));
        let half_length = distance(start, end) / 2.0;
        let reach = corner * (vec2f(half_length + radius * form.y, radius) + border / 2.0);
        out.position = clip_position((start + end) / 2.0 + along * reach.x + perpendicular(along) * reach.y);
        out.local = vec3f(reach, radius);
        out.shape = vec4f(half_length, radius * form.y, border, outline_width);
        return out;
    }

    if kind != SEGMENT {
        let lengths = place.xyz * pow(zoom, DISC_GROWTH) * pane.pixels_per_point;
        let is_loop = piece.nodes.x == piece.nodes.y;
        start = link_point(source_pixel, goal_pixel, is_loop, lengths.z, place.w, span.x, lengths.x);
        end = link_point(source_pixel, goal_pixel, is_loop, lengths.z, place.w, span.y, lengths.y);
    }
    let along = direction(start, end);
    let across = corner.y * (radius + 0.5);
    let mitre = select(form.y, form.w, far);
    out.position = clip_position(select(start, end, far) + (perpendicular(along) + along * mitre) * across);
    out.local = vec3f(0.0, across, select(radius, 0.0, kind == HEAD && far));
    // Seen as a bar, it has no ends: the next piece continues it.
    out.shape = vec4f(1e6, 0.0, 1.0, 0.0);
    return out;
}

// The colour at a signed distance from the border. `most` caps the coverage of a shape thinner than a pixel.
fn shade(in: Varyings, beyond: f32, most: f32) -> vec4f {
    let ramps = saturate(0.5 - (beyond + vec2f(0.0, in.shape.w)) / in.shape.z);
    let coverage = min(select(ramps, ramps * ramps * (3.0 - 2.0 * ramps), in.shape.z > 1.0), vec2f(most));
    return in.fill * coverage.y + in.outline * (coverage.x - coverage.y);
}

fn shade_bar(in: Varyings) -> vec4f {
    let radius = in.local.z;
    let outside = abs(in.local.xy) - vec2f(in.shape.x, radius - in.shape.y);
    let beyond = length(max(outside, vec2f(0.0))) + min(max(outside.x, outside.y), 0.0) - in.shape.y;
    return shade(in, beyond, saturate(2.0 * radius) * saturate(2.0 * (in.shape.x + in.shape.y)));
}

// The distance from the origin to a side or chord.
fn test_side(start: vec2f, end: vec2f) -> f32 {
    tests++;
    let side = end - start;
    return length(start + side * saturate(-dot(start, side) / max(dot(side, side), 1e-12)));
}

// The quads of a polygon overlap, so a pixel is left to the first run of slices that reaches it.
fn is_own_pixel(in: Varyings, pixel: vec2f) -> bool {
    let spine = in.spine.x;
    let slices = in.spine.y;
    if (slices >> in.spine.z) <= 1u {
        return true;
    }
    var level = firstLeadingBit(slices) - 1u;
    var at = 0u;
    while at <= in.spine.w {
        let next = at + (1u << level);
        let apart = test_side(blended(spine + at, in.polygon) - pixel, blended(spine + next, in.polygon) - pixel);
        if apart > run_radius(spine + slices + 1u, at, level, in.polygon) + in.shape.z / 2.0 {
            at = next;
            level = countTrailingZeros(at);
        } else if level == in.spine.z {
            return at == in.spine.w;
        } else {
            level--;
        }
    }
    return false;
}

// The winding number is counted for each pixel, so any outline fills correctly at every instant. A run of sides that
// stays clear of the pixel winds round it as its chord does.
fn shade_polygon(in: Varyings) -> vec4f {
    // Unlike an interpolated place, this is the very same in each of the polygon's quads.
    let pixel = in.position.xy - in.shape.xy;
    if !is_own_pixel(in, pixel) {
        return vec4f(0.0);
    }
    let first = u32(in.polygon.x);
    let count = u32(in.polygon.y);
    // Farther from the outline than this, the distance no longer changes the colour.
    let reach = in.shape.z / 2.0 + in.shape.w;
    let top = select(0u, firstLeadingBit(count - 1u), count > FEW_POINTS);
    let opening = blended(first, in.polygon) - pixel;
    var start = opening;
    var nearest = 1e15;
    var winding = 0;
    var level = top;
    var at = 0u;
    while at < count {
        let next = min(at + (1u << level), count);
        let end = select(blended(first + min(next, count - 1u), in.polygon) - pixel, opening, next == count);
        let apart = test_side(start, end);
        if level > 0u && tests < MOST_TESTS && apart <= run_radius(first + count, at, level, in.polygon) + reach {
            level--;
        } else {
            nearest = min(nearest, apart);
            let turn = start.x * end.y - start.y * end.x;
            winding += i32(start.y <= 0.0 && end.y > 0.0 && turn > 0.0) - i32(end.y <= 0.0 && start.y > 0.0 && turn < 0.0);
            start = end;
            at = next;
            // The longest run that begins here and has a second half.
            level = min(min(top, countTrailingZeros(at)), 32u - countLeadingZeros(count - at - 1u));
        }
    }
    return shade(in, select(nearest, -nearest, winding != 0), 1.0);
}

// Each chunk of pieces is drawn with the cheapest of these that serves all of it.

@fragment
fn line_fragment(in: Varyings) -> @location(0) vec4f {
    return in.fill * saturate(min(in.local.z + 0.5 - abs(in.local.y), 2.0 * in.local.z));
}

@fragment
fn bar_fragment(in: Varyings) -> @location(0) vec4f {
    return shade_bar(in);
}

@fragment
fn any_fragment(in: Varyings) -> @location(0) vec4f {
    if in.polygon.y > 0.0 {
        return shade_polygon(in);
    }
    return shade_bar(in);
}

@fragment
fn glyph_fragment(in: Varyings) -> @location(0) vec4f {
    // Rounding before the glyph's place is added keeps pixels from depending on what the atlas held before it.
    let within = round(in.local.xy * ATLAS_STEPS) / ATLAS_STEPS;
    return in.fill * textureSampleLevel(atlas, atlas_sampler, in.shape.xy + within, 0.0);
}

// A bar is summed as the rectangle of its area, of which the pixels together get exactly all.
@fragment
fn summed_fragment(in: Varyings) -> @location(0) vec4f {
    let half = vec2f(in.shape.x + in.shape.y * TAU / 8.0, in.local.z);
    let covered = saturate(min(half + 0.5 - abs(in.local.xy), 2.0 * half));
    return in.fill * covered.x * covered.y;
}
