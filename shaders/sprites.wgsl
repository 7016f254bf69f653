// Upright textured quads: hint tiles, and labels from the atlas. Positions are in device pixels.

@group(1) @binding(0) var sheet: texture_2d<f32>;
@group(1) @binding(1) var smooth_sampler: sampler;

struct Instance {
    @location(0) rect: vec4<f32>,
    @location(1) source: vec4<f32>,
    @location(2) color: vec4<f32>,
    @location(3) halo: vec4<f32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    @location(0) source: vec2<f32>,
    @location(1) @interpolate(flat) color: vec4<f32>,
    @location(2) @interpolate(flat) halo: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, sprite: Instance) -> Fragment {
    let corner = index & 3u;
    let share = vec2(f32(corner & 1u), f32(corner >> 1u));
    let clip = clip_from_pixel(mix(sprite.rect.xy, sprite.rect.zw, share));
    return Fragment(clip, mix(sprite.source.xy, sprite.source.zw, share), sprite.color, sprite.halo);
}

// The image's colours are multiplied by its opacity already.
@fragment
fn image(in: Fragment) -> @location(0) vec4<f32> {
    return textureSample(sheet, smooth_sampler, in.source) * in.color.a;
}

// The atlas has the letters in red and their halo in green.
@fragment
fn label(in: Fragment) -> @location(0) vec4<f32> {
    let cover = textureSample(sheet, smooth_sampler, in.source).rg * vec2(in.color.a, in.halo.a);
    return vec4(in.color.rgb, 1.0) * cover.r + vec4(in.halo.rgb, 1.0) * cover.g * (1.0 - cover.r);
}
