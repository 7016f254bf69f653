//! Drawing a scene: on the GPU, for the window and for PNG files alike, or as SVG.

#[cfg(feature = "viewer")]
pub mod gpu;
mod svg;

use std::path::Path;

use crate::scene::Scene;
use crate::{Error, Result, output};

/// Checks that `path` is named as a picture that [`save`] writes.
pub fn check_name(path: &Path) -> Result<()> {
    match output::extension(path).as_str() {
        "svg" | "png" => Ok(()),
        _ => Err(Error::Request(format!("{}: a picture's name must end in .png or .svg", path.display()))),
    }
}

/// Saves `scene` as SVG or PNG, whichever `path` is named as. A PNG has `scale` pixels for each of the scene's.
pub fn save(scene: &Scene, scale: f64, path: &Path) -> Result<()> {
    check_name(path)?;
    if output::extension(path) == "svg" {
        return output::write_file(path, |out| svg::write(scene, out));
    }
    let picture = rasterize(scene, scale)?;
    output::write_file(path, |out| {
        picture.write_with_encoder(image::codecs::png::PngEncoder::new(out)).map_err(std::io::Error::other)
    })
}

#[cfg(feature = "viewer")]
use gpu::offscreen::rasterize;

#[cfg(not(feature = "viewer"))]
fn rasterize(_: &Scene, _: f64) -> Result<image::RgbaImage> {
    Err(Error::Graphics("PNG needs the `viewer` feature, which this build lacks; write an .svg".into()))
}
