//! Drawing a scene: on the GPU, for the window and for PNG files alike, or as SVG or PDF.

#[cfg(feature = "viewer")]
pub mod gpu;
#[cfg(feature = "viewer")]
mod pdf;

use graphmaps_graph::output::Output;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Point, Progress, Result};
use graphmaps_scene::scene::Scene;
use graphmaps_scene::svg;

/// Checks that `output` is in a format that [`save`] writes.
pub fn check_format(output: &Output) -> Result<()> {
    match output.format.as_str() {
        "svg" | "png" | "pdf" => Ok(()),
        "" if output.is_standard_output() => Ok(()),
        _ => Err(Error::Request(format!(
            "{}: a picture's name must end in .png, .svg or .pdf",
            printable(output.name())
        ))),
    }
}

/// Whether `output` asks for a focus diagram as a graph, and not as a picture.
pub fn is_dot(output: &Output) -> bool {
    matches!(output.format.as_str(), "dot" | "gv")
}

pub fn check_diagram_format(output: &Output) -> Result<()> {
    if is_dot(output) || check_format(output).is_ok() {
        return Ok(());
    }
    Err(Error::Request(format!("{}: a diagram's name must end in .png, .svg, .pdf or .dot", printable(output.name()))))
}

/// Saves `scene` as PNG or PDF if that is asked for, or else as SVG. A PNG has `pixel_ratio` pixels for each of the scene's.
pub fn save(scene: &Scene, pixel_ratio: f64, output: &Output) -> Result<()> {
    check_format(output)?;
    if output.format == "pdf" {
        let bytes = encode_pdf(scene).map_err(Error::io(output.name()))?;
        return output.write(|out| out.write_all(&bytes));
    }
    if output.format != "png" {
        return output.write(|out| svg::write(scene, out));
    }
    let picture = rasterize(scene, pixel_ratio)?;
    output.write(|out| {
        picture.write_with_encoder(image::codecs::png::PngEncoder::new(out)).map_err(std::io::Error::other)
    })
}

/// The `wanted` pixel ratio for a full picture of this `size`, or a smaller one that fits a PNG and stays legible.
pub fn pixel_ratio_for_png(size: Point, wanted: f64, output: &Output, progress: &Progress) -> Result<f64> {
    const LONGEST_SIDE: f64 = 16_384.0;
    const MOST_PIXELS: f64 = 120e6;
    const LEAST_LEGIBLE: f64 = 0.5;
    let fitting = (LONGEST_SIDE / size.x.max(size.y)).min((MOST_PIXELS / size.x / size.y).sqrt());
    if wanted <= fitting {
        return Ok(wanted);
    }
    let Point { x, y } = size * wanted;
    let millions = MOST_PIXELS / 1e6;
    let cause = format!(
        "the full picture takes {x:.0}x{y:.0} pixels, and a PNG may have {LONGEST_SIDE} a side and {millions} million in all"
    );
    if fitting < LEAST_LEGIBLE {
        return Err(Error::TooLarge {
            path: output.name().to_owned(),
            cause: format!("{cause}; an .svg has no limit"),
        });
    }
    progress.note(format!("{}: {cause}, so it is drawn at a scale of {fitting:.2}", printable(output.name())));
    Ok(fitting)
}

#[cfg(feature = "viewer")]
use {gpu::offscreen::rasterize, pdf::encode as encode_pdf};

#[cfg(not(feature = "viewer"))]
fn encode_pdf(_: &Scene) -> std::io::Result<Vec<u8>> {
    Err(std::io::Error::other("PDF needs the `viewer` feature, which this build lacks; write an .svg"))
}

#[cfg(not(feature = "viewer"))]
fn rasterize(_: &Scene, _: f64) -> Result<image::RgbaImage> {
    Err(Error::Graphics("PNG needs the `viewer` feature, which this build lacks; write an .svg".into()))
}
