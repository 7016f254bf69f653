//! A *live* page, which sits in a frame and asks the program round it, its *host*, for each chunk. A notebook is one.
//!
//! Chunks are made when they are first asked for, so a huge map opens long before a site of it would be written.
//! `page/src/host.js` has the other end of the messages here.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Deserialize;
use serde_json::json;

use super::chunk::Sink;
use super::links::{self, LinkWriter};
use super::prepared::Prepared;
use super::publisher::Publisher;
use super::start::Selected;
use super::{Options, index, land, layers, marks, region_facts, search, shell};
use crate::scene::highlight::{Group, Selection};
use crate::scene::pick::nodes_within;
use graphmaps_graph::geometry::tile::pixel;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::diagram::MergedEdges;
use graphmaps_map::{BuildOptions, Map};

pub struct LivePage {
    pub markup: String,
    prepared: Prepared,
    options: Options,
    chunks: Chunks,
    /// The lock is held while a batch is made, so that a second request for it waits.
    made: Mutex<FxHashSet<Batch>>,
    /// For each step, the boxes of its chunks of land.
    land: Vec<Vec<Rect>>,
    link_runs: Vec<Range<usize>>,
    merged: OnceLock<MergedEdges>,
}

/// Chunks that are made together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Batch {
    Level(u8),
    Search,
    Regions,
    WholeHighlights,
}

/// What the reader has picked.
#[derive(Deserialize)]
struct Picked {
    node: Option<u32>,
    region: Option<u32>,
    /// The corners of a lasso.
    ring: Option<Vec<[f64; 2]>>,
}

#[derive(Default)]
struct Chunks(Mutex<FxHashMap<String, String>>);

impl Sink for Chunks {
    fn add(&self, name: &str, text: String) -> Result<()> {
        locked(&self.0).insert(name.to_owned(), text);
        Ok(())
    }

    fn is_site(&self) -> bool {
        true
    }
}

impl LivePage {
    /// If a `previous` page of the same nodes and edges has the same sizes and labels, they take no new build.
    pub fn new(map: &Map, options: Options, previous: Option<&Self>, progress: &Progress) -> Result<Self> {
        let built_before = previous.map(|page| (&page.prepared.styled, &page.prepared.map));
        let (styled, rebuilt) = options.style.build_in(map, &BuildOptions::default(), built_before, progress)?;
        progress.begin("Publishing")?;
        let prepared = Prepared::new(rebuilt.unwrap_or_else(|| map.clone()), styled, &options, progress)?;
        let chunks = Chunks::default();
        let (land, link_runs, index) = prepared.publish(&options, &chunks, progress, |publisher| {
            let land = land::write(publisher)?;
            marks::write_images(publisher)?;
            let link_runs = links::runs(publisher);
            let contents = index::Contents { levels: land.len(), search: None, link_runs: &link_runs };
            let index = index::encode(publisher, &contents)?;
            Ok((land, link_runs, index))
        })?;
        let markup = shell::markup(&options.title, shell::Chunks::FromHost, &index);
        Ok(Self { markup, prepared, options, chunks, made: Mutex::default(), land, link_runs, merged: OnceLock::new() })
    }

    /// Nothing if the page has none of that `name`.
    pub fn chunk(&self, name: &str, progress: &Progress) -> Result<Option<String>> {
        let mut words = name.split('-');
        let kind = words.next().unwrap_or_default();
        let number = words.next().and_then(|word| word.parse::<usize>().ok());
        let level = number.filter(|&level| level < self.land.len());
        let batch = match kind {
            "links" => return number.map_or(Ok(None), |number| self.links(number, progress)),
            "directory" | "nodes" | "rails" | "hints" => level.map(|level| Batch::Level(level as u8)),
            "diagram" | "paper" => Some(Batch::Level(0)),
            "search" | "names" | "words" => Some(Batch::Search),
            "regions" => Some(Batch::Regions),
            "edges" | "changes" | "selection" => Some(Batch::WholeHighlights),
            _ => None,
        };
        let mut made = locked(&self.made);
        if let Some(batch) = batch.filter(|batch| !made.contains(batch)) {
            self.publish(progress, |publisher| self.make(batch, publisher))?;
            made.insert(batch);
        }
        Ok(locked(&self.chunks.0).get(name).cloned())
    }

    /// The nodes that the page's message of a click or a lasso stands for, in rising order.
    pub fn picked(&self, message: &str) -> Result<Vec<u32>> {
        let picked: Picked = serde_json::from_str(message)
            .map_err(|cause| Error::Request(format!("the page's message cannot be read: {cause}")))?;
        let details = self.prepared.map.details()?;
        let mut nodes = match (picked, &details.geography) {
            (Picked { node: Some(number), .. }, _) => {
                self.prepared.order.get(number as usize).into_iter().copied().collect()
            }
            (Picked { region: Some(region), .. }, Some(geography)) => {
                let is_inside =
                    |node: &u32| geography.nesting.lineage(details.innermost_region(*node)).any(|own| own == region);
                details.nodes().filter(is_inside).collect()
            }
            (Picked { ring: Some(corners), .. }, _) => {
                let ring: Vec<Point> = corners.iter().map(|&[x, y]| Point::new(x, y).flipped() * pixel(0)).collect();
                nodes_within(&ring, details)
            }
            _ => Vec::new(),
        };
        nodes.sort_unstable();
        Ok(nodes)
    }

    /// The message that has the page select `nodes`: one with its neighbours, or several as a group.
    pub fn selecting(&self, mut nodes: Vec<u32>, progress: &Progress) -> Result<String> {
        nodes.sort_unstable();
        nodes.dedup();
        let message = match nodes[..] {
            [] => json!({}),
            [node] => json!({ "node": self.prepared.numbers[node as usize] }),
            _ => {
                let selection = Selection { nodes, group: Some(Group::Plain), ..Selection::default() };
                let encode = |publisher: &Publisher<'_>| {
                    self.link_writer(publisher).encode_selected(&Selected::of(&selection, publisher.details))
                };
                json!({ "group": self.publish(progress, encode)? })
            }
        };
        Ok(message.to_string())
    }

    fn make(&self, batch: Batch, publisher: &Publisher<'_>) -> Result<()> {
        match batch {
            Batch::Level(level) => layers::write(publisher, level, &self.land[usize::from(level)]),
            Batch::Search => publisher.add("search", &search::write(publisher)?),
            Batch::Regions => region_facts::write(publisher),
            Batch::WholeHighlights => self.link_writer(publisher).write_whole_highlights(),
        }
    }

    /// These are most of a page, and quick to make one by one, so they are not kept.
    fn links(&self, number: usize, progress: &Progress) -> Result<Option<String>> {
        let encode = |run: &Range<usize>| {
            self.publish(progress, |publisher| self.link_writer(publisher).encode_run(run.clone()))
        };
        self.link_runs.get(number).map(encode).transpose()
    }

    fn link_writer<'a>(&'a self, publisher: &'a Publisher<'a>) -> LinkWriter<'a> {
        // It is made outside the lock, since the threads that help may be waiting for that.
        let merged = self.merged.get().unwrap_or_else(|| {
            let merged = links::merged_edges(publisher);
            self.merged.get_or_init(|| merged)
        });
        LinkWriter::new(publisher, merged)
    }

    fn publish<T>(&self, progress: &Progress, write: impl FnOnce(&Publisher<'_>) -> Result<T>) -> Result<T> {
        self.prepared.publish(&self.options, &self.chunks, progress, write)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
