// Lines, dots, rings and arrowheads. Each is a quad round the axis from `start` to `end`,
// and its distance function gives the antialiased edge. Positions are in device pixels.

struct Instance {
    @location(0) start: vec2<f32>,
    @location(1) end: vec2<f32>,
    // The radius; and above zero a ring's half width, below zero the mark of an arrowhead.
    @location(2) form: vec2<f32>,
    @location(3) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // Along and across the axis, from its start.
    @location(0) local: vec2<f32>,
    @location(1) @interpolate(flat) form: vec3<f32>,
    @location(2) @interpolate(flat) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, shape: Instance) -> Fragment {
    let span = distance(shape.start, shape.end);
    let along = select(vec2(1.0, 0.0), (shape.end - shape.start) / span, span > 1e-4);
    let reach = shape.form.x + max(shape.form.y, 0.0) + 1.0;
    let local = vec2(select(-reach, span + reach, (corner & 1u) == 1u), select(-reach, reach, corner >= 2u));
    let pixel = shape.start + along * local.x + vec2(-along.y, along.x) * local.y;
    return Fragment(clip_from_pixel(pixel), local, vec3(shape.form, span), shape.color);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let radius = in.form.x;
    let span = in.form.z;
    var outside = length(vec2(in.local.x - clamp(in.local.x, 0.0, span), in.local.y)) - radius;
    if in.form.y > 0.0 {
        outside = abs(outside) - in.form.y;
    } else if in.form.y < 0.0 {
        let flank = dot(vec2(in.local.x - span, abs(in.local.y)), normalize(vec2(radius, span)));
        outside = max(flank, -in.local.x);
    }
    let opacity = in.color.a * clamp(0.5 - outside, 0.0, 1.0);
    return vec4(in.color.rgb * opacity, opacity);
}
