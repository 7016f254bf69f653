//! What the writers of all chunks share.

use flate2::Compression;
use rayon::prelude::*;
use serde::Serialize;

use super::Options;
use super::chunk::{self, Sink};
use super::columns::Points;
use crate::scene::changes::Changes;
use crate::scene::frame::Frame;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::{Graph, Progress, Result, change};
use graphmaps_map::Map;
use graphmaps_map::map::label::{Face, Label, WIDEST, WIDEST_GROWN};
use graphmaps_map::map::styled::Styled;
use graphmaps_map::map::{Details, Geography, Summary};

/// Places are rounded to at most this share of a pixel, at the zoom that shows the last label.
const PRECISION: f64 = 1.0 / 32.0;

/// 0xrrggbb in the light theme, and in the dark.
pub type Color = [u32; 2];

pub fn color_of(themes: [Rgb; 2]) -> Color {
    themes.map(|Rgb([red, green, blue])| u32::from_be_bytes([0, red, green, blue]))
}

pub struct Publisher<'a> {
    pub map: &'a Map,
    pub styled: &'a Styled,
    pub summary: &'a Summary,
    pub details: &'a Details,
    pub graph: &'a Graph,
    pub geography: Option<&'a Geography>,
    pub changes: Option<&'a Changes>,
    /// In the light theme, and in the dark.
    pub frames: &'a [Frame<'a>; 2],
    pub options: &'a Options,
    pub sink: &'a dyn Sink,
    pub progress: &'a Progress,
    /// The nodes in an order in which near ones are near. The page knows a node by its place in it, its *number*.
    pub order: &'a [u32],
    pub numbers: &'a [u32],
    /// The visible nodes, the most important first.
    pub by_rank: &'a [u32],
}

impl<'a> Publisher<'a> {
    pub fn add(&self, name: &str, chunk: &impl Serialize) -> Result<()> {
        self.sink.add(name, self.encode(chunk)?)
    }

    pub fn encode(&self, chunk: &impl Serialize) -> Result<String> {
        self.progress.check()?;
        // The best takes too long for a large site.
        let effort = if self.sink.is_site() { Compression::default() } else { Compression::best() };
        chunk::encode(chunk, effort)
    }

    /// Adds what `make` gives for each of `parts` as `prefix-0`, `prefix-1` and so on, and returns what else it gives.
    pub fn add_each<Part: Sync, Chunk: Serialize, Note: Send>(
        &self,
        prefix: &str,
        parts: &[Part],
        make: impl Fn(&Part) -> Result<(Chunk, Note)> + Sync,
    ) -> Result<Vec<Note>> {
        let add = |(index, part): (usize, &Part)| {
            let (chunk, note) = make(part)?;
            self.add(&format!("{prefix}-{index}"), &chunk).map(|()| note)
        };
        parts.par_iter().enumerate().map(add).collect()
    }

    pub fn number(&self, node: u32) -> u32 {
        self.numbers[node as usize]
    }

    pub fn rank(&self, node: u32) -> u32 {
        self.details.places[node as usize].rank
    }

    /// The number and the name of `region` and of those round it, from the outside in.
    pub fn lineage(&self, region: u32) -> Vec<(u32, &'a str)> {
        let Some(geography) = self.geography else { return Vec::new() };
        let named = |region: u32| (region, geography.region(region).name.as_str());
        let mut lineage: Vec<_> = geography.nesting.lineage(region).map(named).collect();
        lineage.reverse();
        lineage
    }

    /// What lists call `node`: its whole title or, if it has a blank one, its id.
    pub fn name(&self, node: u32) -> &'a str {
        let has_label = self.graph.labels.get(node).is_some_and(|label| !label.trim().is_empty());
        if has_label { self.graph.title(node) } else { self.graph.ids.get(node) }
    }

    /// The one that it has while it is selected.
    pub fn chosen_label(&self, node: u32) -> Label {
        Label::measure(self.details.caption(node, WIDEST), Face::Bold, WIDEST_GROWN)
    }

    /// The file's own shapes and lines would hide what a style shows.
    pub fn may_open(&self) -> bool {
        self.styled.sizes.is_none() && !self.styled.changes_edges()
    }

    pub fn is_drawn(&self, edge: u32) -> bool {
        !self.graph.edges[edge as usize].invisible
    }

    pub fn is_visible(&self, node: u32) -> bool {
        !self.graph.styles[node as usize].invisible
    }

    /// In a diff, the number by which the page knows what has happened to `edge`.
    pub fn edge_change(&self, edge: u32) -> Option<u8> {
        self.changes.as_ref().and_then(|_| change::edge_change(self.graph, edge)).map(|change| change as u8)
    }

    pub fn color(&self, in_theme: impl Fn(&Frame<'a>) -> Rgb) -> Color {
        color_of(self.frames.each_ref().map(in_theme))
    }

    pub fn node_color(&self, node: u32) -> Color {
        self.color(|frame| frame.look.palette.color_in(self.details, node))
    }

    pub fn packed(&self, points: impl IntoIterator<Item = Point>) -> Vec<i64> {
        chunk::packed(points, self.precision())
    }

    pub fn points(&self) -> Points {
        Points::new(self.precision())
    }

    fn precision(&self) -> f64 {
        PRECISION * (pixel(0) / self.summary.full_scale).min(pixel(self.summary.last_layer()))
    }
}
