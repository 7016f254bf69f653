//! How the map of a saved analysis is read and built.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{name, named};
use graphmaps_graph::ReadOptions;
use graphmaps_map::BuildOptions;

#[derive(Serialize, Deserialize)]
pub struct SavedOptions {
    format: Option<String>,
    nodes: Option<PathBuf>,
    encoding: Option<String>,
    graph: Option<usize>,
    #[serde(default)]
    all_graphs: bool,
    label: Option<String>,
    #[serde(default)]
    reverse: bool,
    directed: Option<bool>,
    header: Option<bool>,
    delimiter: Option<char>,
    columns: Option<[String; 2]>,
    #[serde(default)]
    no_manifest: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    no_images: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    image_path: Option<PathBuf>,
    date_order: Option<String>,
    sheet: Option<String>,
    layout: String,
    spread: Option<bool>,
    rank: String,
    /// Release 1 has none.
    regions: Option<String>,
    node_quota: usize,
    rail_quota: usize,
    fill: String,
    bundling: Option<f64>,
    seed: u64,
    pub rebuild: bool,
    #[serde(rename = "like")]
    pub previous: Option<PathBuf>,
    pub before: Option<PathBuf>,
}

impl SavedOptions {
    /// The paths of the `previous` map and the graph `before` are as they are to be saved, and `relative` makes others so.
    pub fn of(
        read: ReadOptions,
        build: BuildOptions,
        rebuilds: bool,
        [previous, before]: [Option<PathBuf>; 2],
        relative: impl Fn(PathBuf) -> PathBuf,
    ) -> Self {
        let ReadOptions {
            format,
            node_table,
            encoding,
            graph,
            all_graphs,
            label,
            reverse,
            directed,
            header,
            delimiter,
            columns,
            ignore_manifest,
            ignore_images,
            image_path,
            date_order,
            sheet,
            ..
        } = read;
        let BuildOptions { layout, spread, rank, regions, node_quota, rail_quota, fill, bundling, seed, .. } = build;
        let format = format.as_ref().map(name);
        let nodes = node_table.map(&relative);
        let image_path = image_path.map(relative);
        let layout = name(&layout);
        let rank = rank.to_string();
        let fill = name(&fill);
        Self {
            format,
            nodes,
            encoding,
            graph,
            all_graphs,
            label,
            reverse,
            directed,
            header,
            delimiter,
            columns,
            no_manifest: ignore_manifest,
            no_images: ignore_images,
            image_path,
            date_order: date_order.as_ref().map(name),
            sheet,
            layout,
            spread,
            rank,
            regions: Some(regions.to_string()),
            node_quota,
            rail_quota,
            fill,
            bundling,
            seed,
            rebuild: rebuilds,
            previous,
            before,
        }
    }

    /// A relative path starts at `folder`.
    pub fn read(&self, folder: &Path) -> Result<ReadOptions, String> {
        let mut options = ReadOptions::default();
        options.format = self.format.as_ref().map(|format| named("format", format)).transpose()?;
        options.node_table = self.nodes.as_ref().map(|nodes| folder.join(nodes));
        options.encoding = self.encoding.clone();
        options.graph = self.graph;
        options.all_graphs = self.all_graphs;
        options.label = self.label.clone();
        options.reverse = self.reverse;
        options.directed = self.directed;
        options.header = self.header;
        options.delimiter = self.delimiter;
        options.columns = self.columns.clone();
        options.ignore_manifest = self.no_manifest;
        options.ignore_images = self.no_images;
        options.image_path = self.image_path.as_ref().map(|path| folder.join(path));
        options.date_order = self.date_order.as_ref().map(|order| named("date order", order)).transpose()?;
        options.sheet = self.sheet.clone();
        Ok(options)
    }

    pub fn build(&self) -> Result<BuildOptions, String> {
        let mut options = BuildOptions::default();
        options.layout = named("layout", &self.layout)?;
        options.spread = self.spread;
        options.rank = self.rank.parse()?;
        options.regions = self.regions.as_deref().map(str::parse).transpose()?.unwrap_or_default();
        options.node_quota = self.node_quota;
        options.rail_quota = self.rail_quota;
        options.fill = named("fill", &self.fill)?;
        options.bundling = self.bundling;
        options.seed = self.seed;
        Ok(options)
    }
}
