//! The images that a DOT file names, as the graph keeps them.

use std::collections::BTreeSet;
use std::io::Cursor;
use std::sync::{Arc, LazyLock, OnceLock};

use image::imageops::FilterType;
use image::{ImageFormat, ImageReader, RgbaImage};
use regex::Regex;

use super::{DotSource, Graph, Kind, on_one_line};
use crate::geometry::Point;
use crate::wording::counted;

/// In pixels. A larger image is kept at this size.
pub const LONGEST_SIDE: u32 = 1024;

/// Whatever its file was, it is kept as a PNG of our own, so that no script and no metadata comes with it.
pub struct Image {
    /// In points, as it is drawn unless it is scaled.
    pub size: Point,
    pub png: Vec<u8>,
    pixels: OnceLock<Option<Mipmap>>,
}

/// An image, and copies of it that are each half as large as the one before.
pub struct Mipmap {
    levels: Vec<Arc<RgbaImage>>,
    /// Whether it lets its background through and is mostly dark, so that it cannot be seen on a dark one.
    pub needs_light_ground: bool,
}

impl Image {
    pub fn new(size: Point, png: Vec<u8>) -> Self {
        Self { size, png, pixels: OnceLock::new() }
    }

    /// The first call decodes it. Nothing if a stored one is damaged.
    pub fn pixels(&self) -> Option<&Mipmap> {
        let decode = || {
            let mut reader = ImageReader::with_format(Cursor::new(&self.png), ImageFormat::Png);
            let mut limits = image::Limits::default();
            limits.max_image_width = Some(LONGEST_SIDE);
            limits.max_image_height = Some(LONGEST_SIDE);
            reader.limits(limits);
            Some(Mipmap::new(reader.decode().ok()?.into_rgba8()))
        };
        self.pixels.get_or_init(decode).as_ref()
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        self.size == other.size && self.png == other.png
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "an image of {:?} points in {} bytes", self.size.array(), self.png.len())
    }
}

impl Mipmap {
    pub fn new(whole: RgbaImage) -> Self {
        /// The brightest channel of a dark colour, and the opacity of a pixel that lets the ground through.
        const DARK: u8 = 90;
        const CLEAR: u8 = 240;
        let halved = |last: &Arc<RgbaImage>| {
            let (width, height) = last.dimensions();
            (width.max(height) > 1).then(|| Arc::new(resized(last, [width.div_ceil(2), height.div_ceil(2)])))
        };
        let levels: Vec<_> = std::iter::successors(Some(Arc::new(whole)), halved).collect();
        let mean = levels.last().and_then(|last| last.pixels().next()).map_or([0; 4], |pixel| pixel.0);
        Self { levels, needs_light_ground: mean[3] < CLEAR && mean[..3].iter().all(|&channel| channel < DARK) }
    }

    /// The smallest copy that is at least so many pixels wide, or else the largest.
    pub fn at_least(&self, width: f64) -> &Arc<RgbaImage> {
        self.levels.iter().rfind(|level| f64::from(level.width()) >= width).unwrap_or(&self.levels[0])
    }
}

/// The colours of clear pixels do not bleed into the others.
pub fn resized(image: &RgbaImage, [width, height]: [u32; 2]) -> RgbaImage {
    let weighted = image::ImageBuffer::from_fn(image.width(), image.height(), |x, y| {
        let [red, green, blue, alpha] = image.get_pixel(x, y).0.map(u16::from);
        image::Rgba([red * alpha, green * alpha, blue * alpha, 255 * alpha])
    });
    let small = image::imageops::resize(&weighted, width, height, FilterType::Triangle);
    RgbaImage::from_fn(width, height, |x, y| {
        let [red, green, blue, alpha] = small.get_pixel(x, y).0.map(f32::from);
        let [red, green, blue] = [red, green, blue].map(|channel| 255.0 * channel / alpha.max(1.0));
        image::Rgba([red, green, blue, alpha / 255.0].map(|channel| channel.round() as u8))
    })
}

impl Graph {
    /// The files that the nodes and the HTML labels of a DOT file name, as it names them.
    pub fn image_names(&self) -> BTreeSet<String> {
        static IMG: LazyLock<Option<Regex>> =
            LazyLock::new(|| Regex::new(r#"(?is)<!--.*?-->|<img\s[^>]*?src\s*=\s*(?:"([^"]*)"|'([^']*)')"#).ok());
        let mut names = BTreeSet::new();
        let Some(source) = &self.dot_source else { return names };
        let is_data = |name: &&str| source.nodes.column(&format!("{}{name}", DotSource::DATA_PREFIX)).is_some();
        let of_nodes = DotSource::IMAGES.into_iter().filter(|name| !is_data(name));
        for column in of_nodes.filter_map(|name| self.node_attributes.column(name)) {
            let values: BTreeSet<&str> = column.iter().map(|(_, name)| name.trim()).collect();
            names.extend(values.into_iter().map(str::to_owned));
        }
        let tables = [&source.graph, &source.nodes, &source.edges, &source.clusters];
        for (_, column) in tables.into_iter().flat_map(|table| &table.columns) {
            let of_html = column.cells.iter().zip(&column.kinds).filter(|(_, kind)| **kind == Kind::Html);
            for value in of_html.map(|(cell, _)| cell.1).collect::<BTreeSet<u32>>() {
                let markup = column.values.get(value);
                let may_have_one = markup.as_bytes().windows(4).any(|bytes| bytes.eq_ignore_ascii_case(b"<img"));
                let found =
                    may_have_one.then(|| IMG.as_ref()).flatten().into_iter().flat_map(|img| img.captures_iter(markup));
                let written = found.filter_map(|found| found.get(1).or(found.get(2)));
                names.extend(written.map(|name| html_escape::decode_html_entities(name.as_str().trim()).into_owned()));
            }
        }
        names.remove("");
        names
    }

    /// Forgets the images that nothing names any more.
    pub(crate) fn drop_unused_images(&mut self) {
        let names = if self.has_images() { self.image_names() } else { return };
        if let Some(source) = &mut self.dot_source {
            source.images.retain(|name, _| names.contains(name));
        }
    }

    pub fn has_images(&self) -> bool {
        self.dot_source.as_ref().is_some_and(|source| !source.images.is_empty())
    }

    /// For whoever saves or publishes it, and may not know what its file has drawn in.
    pub fn note_on_images(&self) -> Option<String> {
        let images = &self.dot_source.as_ref().filter(|_| self.has_images())?.images;
        let names: Vec<String> = images.keys().map(|name| on_one_line(name).to_string()).collect();
        Some(format!(
            "this takes in {}: {}; --no-images leaves them out",
            counted(names.len(), "image"),
            names.join(", ")
        ))
    }
}
