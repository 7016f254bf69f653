// Flat triangles, as quads whose last two corners are one.
// Their outer sides need no antialiasing, as borders are drawn over them.
// Positions are in device pixels.

struct Instance {
    @location(0) first: vec2<f32>,
    @location(1) second: vec2<f32>,
    @location(2) third: vec2<f32>,
    @location(3) color: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) @interpolate(flat) color: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, triangle: Instance) -> Fragment {
    let corner = index & 3u;
    let pixel = select(select(triangle.third, triangle.second, corner == 1u), triangle.first, corner == 0u);
    return Fragment(clip_from_pixel(pixel), vec4(triangle.color.rgb, 1.0) * triangle.color.a);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return in.color;
}
