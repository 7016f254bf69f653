// Lines, dots, rings and arrowheads. Each is a quad round the axis from `start` to `end`,
// and its distance function gives the antialiased edge. Positions are in device pixels.

struct Instance {
    @location(0) start: vec2<f32>,
    @location(1) end: vec2<f32>,
    // The radius; and above zero a ring's half width, below zero the mark of an arrowhead.
    @location(2) form: vec2<f32>,
    @location(3) color: vec4<f32>,
    // Above zero for a flat triangle, whose corners are `start`, `end` and `form`.
    @location(4) is_triangle: f32,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // Along and across the axis, from its start.
    @location(0) local: vec2<f32>,
    // The instance's form, the length of its axis, and for an arrowhead 1 over the length of its flank.
    @location(1) @interpolate(flat) form: vec4<f32>,
    // Multiplied by its opacity.
    @location(2) @interpolate(flat) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, shape: Instance) -> Fragment {
    let corner = index & 3u;
    let color = vec4(shape.color.rgb, 1.0) * shape.color.a;
    if shape.is_triangle > 0.0 {
        // Each of its fragments is the centre of a dot.
        let at = select(select(shape.form, shape.end, corner == 1u), shape.start, corner == 0u);
        return Fragment(clip_from_pixel(at), vec2(0.0), vec4(1.0, 0.0, 0.0, 0.0), color);
    }
    let span = distance(shape.start, shape.end);
    let along = select(vec2(1.0, 0.0), (shape.end - shape.start) / span, span > 1e-4);
    // The edge fades out half a pixel beyond the shape.
    let reach = shape.form.x + max(shape.form.y, 0.0) + 0.5;
    let local = vec2(select(-reach, span + reach, (corner & 1u) == 1u), select(-reach, reach, corner >= 2u));
    let pixel = shape.start + along * local.x + vec2(-along.y, along.x) * local.y;
    let form = vec4(shape.form, span, 1.0 / max(length(vec2(shape.form.x, span)), 1e-4));
    return Fragment(clip_from_pixel(pixel), local, form, color);
}

// A software renderer runs every branch, so all three forms are kept short.
@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = in.form.x;
    let span = in.form.z;
    let line = length(vec2(in.local.x - clamp(in.local.x, 0.0, span), in.local.y)) - radius;
    let ring = abs(line) - in.form.y;
    let arrowhead = max(((in.local.x - span) * radius + abs(in.local.y) * span) * in.form.w, -in.local.x);
    let outside = select(select(line, ring, in.form.y > 0.0), arrowhead, in.form.y < 0.0);
    return in.color * clamp(0.5 - outside, 0.0, 1.0);
}
