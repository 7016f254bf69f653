// What every shader starts with.

struct Screen {
    size: vec2<f32>,
    unused: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;

// `pixel` is in device pixels from the top left.
fn clip_from_pixel(pixel: vec2<f32>) -> vec4<f32> {
    return vec4((pixel / screen.size * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

