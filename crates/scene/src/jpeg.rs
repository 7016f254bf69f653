//! A scene as a small preview, drawn without a GPU. Its text has only the bundled font.

use std::io;

use image::codecs::jpeg::JpegEncoder;
use image::{ExtendedColorType, ImageEncoder};

use crate::scene::Scene;
use crate::svg;
use graphmaps_graph::read::rasterize_svg;

/// Below this, small labels get a visible halo.
const QUALITY: u8 = 85;

pub fn encode(scene: &Scene, pixel_ratio: f64) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    svg::write(scene, &mut text)?;
    let pixels = rasterize_svg(&text, pixel_ratio as f32).map_err(io::Error::other)?;
    // A scene is opaque.
    let colors: Vec<u8> = pixels.as_raw().chunks_exact(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    let mut jpeg = Vec::new();
    let encoder = JpegEncoder::new_with_quality(&mut jpeg, QUALITY);
    encoder.write_image(&colors, pixels.width(), pixels.height(), ExtendedColorType::Rgb8).map_err(io::Error::other)?;
    Ok(jpeg)
}
