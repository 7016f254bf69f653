//! What is worked out once for a page, before any of its chunks.

use std::sync::Arc;

use rayon::prelude::*;

use super::Options;
use super::chunk::Sink;
use super::publisher::Publisher;
use crate::scene::camera::Camera;
use crate::scene::changes::Changes;
use crate::scene::coloring::Coloring;
use crate::scene::frame::{Frame, Overlays};
use crate::scene::look::{Look, LookChoice};
use crate::scene::theme::Theme;
use crate::scene::tiles::Tiles;
use graphmaps_graph::geometry::tile::{WINDOW, WORLD, hilbert_index};
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::Geography;
use graphmaps_map::map::styled::Styled;
use graphmaps_map::regions::without_attributes;

pub struct Prepared {
    pub map: Map,
    pub styled: Styled,
    /// In the light theme, and in the dark.
    looks: [Look; 2],
    geography: Option<Arc<Geography>>,
    changes: Option<Changes>,
    /// These three are as in [`Publisher`].
    pub order: Vec<u32>,
    pub numbers: Vec<u32>,
    by_rank: Vec<u32>,
}

impl Prepared {
    /// `map` has been built for any sizes and labels that are `styled`.
    pub fn new(map: Map, styled: Styled, options: &Options, progress: &Progress) -> Result<Self> {
        let details = map.details()?;
        let coloring = options.coloring.clone().unwrap_or(Coloring::usual(map.summary()));
        let look = |theme| {
            let choice = LookChoice { color_scale: options.color_scale, ..LookChoice::plain(coloring.clone(), theme) };
            let mut look = Look::new(choice, &map, progress)?;
            look.palette.has_colored_edges = styled.edge_colors.is_some();
            Ok::<_, Error>(look)
        };
        let looks = [look(Theme::Light)?, look(Theme::Dark)?];
        let renamed = options.rename.as_ref().map(|rename| rename(&map)).transpose()?.flatten();
        let geography = renamed.or(details.geography.clone());
        let to_reword = geography.as_ref().filter(|_| !options.has_attributes);
        let reworded = to_reword.map(|current| without_attributes(&map, current)).transpose()?.flatten();

        let mut order: Vec<u32> = (0..details.places.len() as u32).collect();
        order.par_sort_by_cached_key(|&node| hilbert_index(details.position(node)));
        let mut numbers = vec![0; order.len()];
        for (&node, number) in order.iter().zip(0..) {
            numbers[node as usize] = number;
        }
        let mut by_rank = order.clone();
        by_rank.retain(|&node| !details.graph.styles[node as usize].invisible);
        by_rank.par_sort_unstable_by_key(|&node| details.places[node as usize].rank);
        let changes = Changes::of(&map, false, progress)?;
        Ok(Self { map, styled, looks, geography: reworded.or(geography), changes, order, numbers, by_rank })
    }

    /// Lets `write` add chunks to `sink`.
    pub fn publish<T>(
        &self,
        options: &Options,
        sink: &dyn Sink,
        progress: &Progress,
        write: impl FnOnce(&Publisher<'_>) -> Result<T>,
    ) -> Result<T> {
        let summary = self.map.summary();
        let details = self.map.details()?;
        let geography = self.geography.as_deref();
        let tiles = Tiles::default();
        // Only colours and sizes are asked of these frames, so any camera will do.
        let frames = self.looks.each_ref().map(|look| Frame {
            summary,
            details: Some(details),
            geography,
            camera: Camera { center: WORLD.center(), scale: 1.0, size: WINDOW },
            look,
            tiles: &tiles,
            hints: &[],
            overlays: Overlays::default(),
        });
        write(&Publisher {
            map: &self.map,
            styled: &self.styled,
            summary,
            details,
            graph: &details.graph,
            geography,
            changes: self.changes.as_ref(),
            frames: &frames,
            options,
            sink,
            progress,
            order: &self.order,
            numbers: &self.numbers,
            by_rank: &self.by_rank,
        })
    }
}
