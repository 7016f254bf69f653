//! A map as a web page, whose code is in `page/`.
//!
//! The page reads the map in *chunks*: named pieces of JSON, which `page/src/types.js` describes. One file holds them
//! all, and a *site* is a folder with a file for each. Whatever does not depend on the view is decided here, by the
//! code that draws the window, so that the page repeats little of it. That includes every colour, in both themes.

mod bends;
mod chunk;
mod columns;
mod constants;
mod diagram;
mod facts;
mod haze;
mod hints;
mod index;
mod land;
mod layers;
mod legend;
mod links;
mod marks;
mod nodes;
mod one_file;
mod publisher;
mod rails;
mod region_facts;
mod search;
mod shell;
mod single;
mod site;
mod start;

use std::path::PathBuf;
use std::sync::Arc;

use chunk::Sink;
use one_file::OneFile;
use publisher::Publisher;
use site::Site;
pub use start::Start;

use crate::scene::camera::Camera;
use crate::scene::coloring::Coloring;
use crate::scene::frame::{Frame, Overlays};
use crate::scene::look::{Look, LookChoice};
use crate::scene::theme::Theme;
use crate::scene::tiles::Tiles;
use graphmaps_graph::geometry::tile::{WINDOW, WORLD};
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::build::memory;
use graphmaps_map::map::Geography;
use graphmaps_map::map::styled::Styled;
use graphmaps_map::regions::without_attributes;
use graphmaps_map::style::{ScaleOptions, Style};
use graphmaps_map::{BuildOptions, Map};

pub struct Options {
    pub title: String,
    /// Nothing for the map's usual one.
    pub coloring: Option<Coloring>,
    pub color_scale: ScaleOptions,
    pub style: Style,
    /// Nothing for the reader's own.
    pub theme: Option<Theme>,
    pub has_attributes: bool,
    pub start: Start,
    /// Gives the regions of the map that is published, in place of its own, if some have been renamed.
    pub rename: Option<Rename>,
}

/// It gets the map that is published, which under a style is another than the one that was given.
pub type Rename = Box<dyn Fn(&Map) -> Result<Option<Arc<Geography>>> + Send + Sync>;

pub enum Destination {
    OneFile(Output),
    Site(PathBuf),
}

impl Destination {
    /// Fails now, and not after a long build, if `output` cannot be written or is one of the `inputs`.
    pub fn new(output: Output, inputs: &[PathBuf]) -> Result<Self> {
        if matches!(output.format.as_str(), "html" | "htm") || output.is_standard_output() {
            return output.check(inputs).map(|()| Self::OneFile(output));
        }
        let path = output.name();
        // Nobody means a folder by the name of a file. A site may be called after its domain, though.
        let is_of_a_file = output.format == "zip" || output.check_own_format(&["net"]).is_err();
        if is_of_a_file && !path.is_dir() {
            let cause = "a page's name must end in .html, or be a folder's";
            return Err(Error::Request(format!("{}: {cause}", path.display())));
        }
        site::check(path).map(|()| Self::Site(path.to_owned()))
    }
}

/// Writes all of the page, or leaves what was there.
pub fn write(map: &Map, options: &Options, destination: &Destination, progress: &Progress) -> Result<()> {
    let (styled, rebuilt) = options.style.build_in(map, &BuildOptions::default(), progress)?;
    let map = rebuilt.as_ref().unwrap_or(map);
    progress.begin("Publishing")?;
    memory::check_page(map.summary().nodes, map.summary().edges)?;
    map.note_images(progress)?;
    match destination {
        Destination::OneFile(output) => {
            let file = OneFile::new(output);
            let index = write_chunks(map, &styled, options, &file, progress)?;
            file.finish(&options.title, &index)
        }
        Destination::Site(folder) => {
            let site = Site::begin(folder)?;
            let index = write_chunks(map, &styled, options, &site, progress)?;
            site.finish(&options.title, &index)
        }
    }
}

/// Returns the one chunk that the page starts from.
fn write_chunks(map: &Map, styled: &Styled, options: &Options, sink: &dyn Sink, progress: &Progress) -> Result<String> {
    let summary = map.summary();
    let details = map.details()?;
    let tiles = Tiles::default();
    let coloring = options.coloring.clone().unwrap_or(Coloring::usual(summary));
    let look = |theme| {
        let choice = LookChoice { color_scale: options.color_scale, ..LookChoice::plain(coloring.clone(), theme) };
        let mut look = Look::new(choice, map, progress)?;
        look.palette.has_colored_edges = styled.edge_colors.is_some();
        Ok::<_, Error>(look)
    };
    let looks = [look(Theme::Light)?, look(Theme::Dark)?];
    let renamed = options.rename.as_ref().map(|rename| rename(map)).transpose()?.flatten();
    let geography = renamed.as_deref().or(details.geography.as_deref());
    let reworded = geography
        .filter(|_| !options.has_attributes)
        .map(|current| without_attributes(map, current))
        .transpose()?
        .flatten();
    // Only colours and sizes are asked of these frames, so any camera will do.
    let frames = looks.each_ref().map(|look| Frame {
        summary,
        details: Some(details),
        geography: reworded.as_deref().or(geography),
        camera: Camera { center: WORLD.center(), scale: 1.0, size: WINDOW },
        look,
        tiles: &tiles,
        hints: &[],
        overlays: Overlays::default(),
    });
    let publisher = Publisher::new(map, styled, &frames, options, sink, progress)?;

    let levels = layers::write(&publisher)?;
    marks::write_images(&publisher)?;
    progress.advance(0.3)?;
    let (name_chunks, word_starts) = search::write(&publisher)?;
    region_facts::write(&publisher)?;
    progress.advance(0.4)?;
    let link_starts = links::write(&publisher)?;
    index::encode(&publisher, &index::Contents { levels, name_chunks, word_starts, link_starts })
}
