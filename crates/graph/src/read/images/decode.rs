//! From the bytes of a PNG, a JPEG or an SVG to an [`Image`].

use std::io::Cursor;
use std::sync::Arc;

use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};
use resvg::{tiny_skia, usvg};

use crate::geometry::Point;
use crate::graph::image::{Image, resized};

/// A pixel is a 96th of an inch, as in Graphviz.
const POINTS_PER_PIXEL: f64 = 0.75;
const MOST_PIXELS: u64 = 40_000_000;
/// An SVG is drawn at so many times its size, and at least so many pixels long, so that it is sharp up close.
const SVG_SCALE: f32 = 4.0;
const LEAST_SVG_SIDE: f32 = 512.0;
/// Drawing nested elements takes stack.
const DEEPEST_SVG: u32 = 64;
const FONT: &str = "Noto Sans";

/// It is kept at most `longest_side` pixels long. The error is a cause, for a note.
pub fn image(bytes: &[u8], longest_side: u32) -> Result<Image, String> {
    let (size, pixels) = match image::guess_format(bytes) {
        Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) => raster(bytes, format, longest_side)?,
        _ if memchr::memmem::find(bytes, b"<svg").is_some() => svg(bytes, longest_side)?,
        _ => return Err("it is no PNG, JPEG or SVG".to_owned()),
    };
    let mut png = Vec::new();
    pixels.write_with_encoder(image::codecs::png::PngEncoder::new(&mut png)).map_err(damaged)?;
    Ok(Image::new(size * POINTS_PER_PIXEL, png))
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it cannot be read ({cause})")
}

fn check_size(bytes: &[u8], format: ImageFormat) -> Result<(), String> {
    let (width, height) = ImageReader::with_format(Cursor::new(bytes), format).into_dimensions().map_err(damaged)?;
    if u64::from(width) * u64::from(height) > MOST_PIXELS {
        return Err(format!("it has over {} million pixels", MOST_PIXELS / 1_000_000));
    }
    Ok(())
}

/// Its own size in pixels, and its pixels at no more than `longest_side`.
fn raster(bytes: &[u8], format: ImageFormat, longest_side: u32) -> Result<(Point, RgbaImage), String> {
    check_size(bytes, format)?;
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(damaged)?;
    let orientation = decoder.orientation().map_err(damaged)?;
    let mut whole = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    whole.apply_orientation(orientation);
    let whole = whole.into_rgba8();
    let size = Point::new(whole.width().into(), whole.height().into());
    let scale = f64::from(longest_side) / size.x.max(size.y);
    if scale >= 1.0 {
        return Ok((size, whole));
    }
    Ok((size, resized(&whole, (size * scale).array().map(|side| (side.round() as u32).max(1)))))
}

/// As [`raster`].
fn svg(bytes: &[u8], longest_side: u32) -> Result<(Point, RgbaImage), String> {
    let tree = parse_svg(bytes)?;
    let size = tree.size();
    let longer = size.width().max(size.height());
    let scale = (SVG_SCALE * longer).max(LEAST_SVG_SIDE).min(longest_side as f32) / longer;
    Ok((Point::new(size.width().into(), size.height().into()), draw_svg(&tree, scale, longest_side)?))
}

/// With `scale` pixels for each of its own.
pub fn rasterize_svg(bytes: &[u8], scale: f32) -> Result<RgbaImage, String> {
    let tree = parse_svg(bytes)?;
    if tree.size().width() * tree.size().height() * scale * scale > MOST_PIXELS as f32 {
        return Err(format!("it would have over {} million pixels", MOST_PIXELS / 1_000_000));
    }
    draw_svg(&tree, scale, u32::MAX)
}

/// It gets no other file, and only the bundled font.
fn parse_svg(bytes: &[u8]) -> Result<usvg::Tree, String> {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        for file in [notosans::REGULAR_TTF, notosans::BOLD_TTF, notosans::ITALIC_TTF, notosans::BOLD_ITALIC_TTF] {
            fonts.load_font_source(usvg::fontdb::Source::Binary(Arc::new(file)));
        }
        // This is what an unknown family falls back on.
        fonts.set_serif_family(FONT);
        fonts
    });
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, data, _, _| match image::guess_format(&data).ok()? {
            ImageFormat::Png => check_size(&data, ImageFormat::Png).ok().map(|()| usvg::ImageKind::PNG(data)),
            ImageFormat::Jpeg => check_size(&data, ImageFormat::Jpeg).ok().map(|()| usvg::ImageKind::JPEG(data)),
            _ => None,
        }),
        resolve_string: Box::new(|_, _, _| None),
    };
    let options = usvg::Options { max_depth: DEEPEST_SVG, ..usvg::Options::default() };
    usvg::Tree::from_data(bytes, &options, &usvg::Resolvers { image_href, font: &font }).map_err(damaged)
}

fn draw_svg(tree: &usvg::Tree, scale: f32, longest_side: u32) -> Result<RgbaImage, String> {
    let sides = [tree.size().width(), tree.size().height()];
    let [width, height] = sides.map(|side| ((side * scale).round() as u32).clamp(1, longest_side));
    let mut canvas = tiny_skia::Pixmap::new(width, height).ok_or("it has no size")?;
    resvg::render(tree, tiny_skia::Transform::from_scale(scale, scale), &mut canvas.as_mut());
    Ok(RgbaImage::from_raw(width, height, canvas.take_demultiplied()).ok_or("it has no size")?)
}
