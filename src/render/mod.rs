//! Drawing a scene: on the GPU, for the window and for PNG files alike, or as SVG.

#[cfg(feature = "viewer")]
pub mod gpu;

use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Result};
use graphmaps_scene::scene::Scene;
use graphmaps_scene::svg;

/// Checks that `output` is in a format that [`save`] writes.
pub fn check_format(output: &Output) -> Result<()> {
    match output.format.as_str() {
        "svg" | "png" => Ok(()),
        "" if output.is_standard_output() => Ok(()),
        _ => Err(Error::Request(format!("{}: a picture's name must end in .png or .svg", output.name().display()))),
    }
}

/// Saves `scene` as PNG if that is asked for, or else as SVG. A PNG has `scale` pixels for each of the scene's.
pub fn save(scene: &Scene, scale: f64, output: &Output) -> Result<()> {
    check_format(output)?;
    if output.format != "png" {
        return output.write(|out| svg::write(scene, out));
    }
    let picture = rasterize(scene, scale)?;
    output.write(|out| {
        picture.write_with_encoder(image::codecs::png::PngEncoder::new(out)).map_err(std::io::Error::other)
    })
}

#[cfg(feature = "viewer")]
use gpu::offscreen::rasterize;

#[cfg(not(feature = "viewer"))]
fn rasterize(_: &Scene, _: f64) -> Result<image::RgbaImage> {
    Err(Error::Graphics("PNG needs the `viewer` feature, which this build lacks; write an .svg".into()))
}
