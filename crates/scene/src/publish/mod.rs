//! A map as a web page, whose code is in `page/`.
//!
//! The page reads the map in *chunks*: named pieces of JSON, which `page/src/types.js` describes. One file holds them
//! all, and a *site* is a folder with a file for each. A [live](live) page asks a program for them. Whatever does not
//! depend on the view is decided here, by the code that draws the window, so that the page repeats little of it. That
//! includes every colour, in both themes.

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
mod live;
mod marks;
mod nodes;
mod one_file;
mod prepared;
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

pub use live::LivePage;
use one_file::OneFile;
use prepared::Prepared;
use publisher::Publisher;
use site::Site;
pub use start::Start;

use crate::scene::coloring::Coloring;
use crate::scene::theme::Theme;
use graphmaps_graph::output::Output;
use graphmaps_graph::wording::printable;
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::build::memory;
use graphmaps_map::map::Geography;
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
            return Err(Error::Request(format!("{}: {cause}", printable(path))));
        }
        site::check(path).map(|()| Self::Site(path.to_owned()))
    }
}

/// Writes all of the page, or leaves what was there.
pub fn write(map: &Map, options: &Options, destination: &Destination, progress: &Progress) -> Result<()> {
    let (styled, rebuilt) = options.style.build_in(map, &BuildOptions::default(), None, progress)?;
    progress.begin("Publishing")?;
    memory::check_page(map.summary().nodes, map.summary().edges, progress)?;
    map.note_images(progress)?;
    let prepared = Prepared::new(rebuilt.unwrap_or_else(|| map.clone()), styled, options, progress)?;
    match destination {
        Destination::OneFile(output) => {
            let file = OneFile::new(output);
            let index = prepared.publish(options, &file, progress, write_chunks)?;
            file.finish(&options.title, &index)
        }
        Destination::Site(folder) => {
            let site = Site::begin(folder)?;
            let index = prepared.publish(options, &site, progress, write_chunks)?;
            site.finish(&options.title, &index)
        }
    }
}

/// Returns the one chunk that the page starts from.
fn write_chunks(publisher: &Publisher<'_>) -> Result<String> {
    let land = land::write(publisher)?;
    for (boxes, level) in land.iter().zip(0..) {
        layers::write(publisher, level, boxes)?;
    }
    marks::write_images(publisher)?;
    publisher.progress.advance(0.3)?;
    let search = search::write(publisher)?;
    region_facts::write(publisher)?;
    publisher.progress.advance(0.4)?;
    let link_runs = links::write(publisher)?;
    index::encode(publisher, &index::Contents { levels: land.len(), search: Some(search), link_runs: &link_runs })
}
