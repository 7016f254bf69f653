//! New layers for the visible nodes. Each takes the first in which its tile has quota and its dot has room.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::ranking::Fate;
use super::view::labels::{self, USUAL_SCALE};
use crate::Map;
use crate::map::filtered::{DOT_GAP, HIDDEN, RISEN_SEPARATION};
use crate::map::label::{BOLD_LABELS, Label, SPACING, Side, last_contact};
use crate::map::styled::{FULL_SIZE_SCALE, GREATEST_RADIUS, Styled};
use crate::map::{Details, MapNode};
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{MAX_LAYERS, Tile, WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Visible;

/// A layer keeps room for labels if fewer nodes than this came before it. Deeper ones hold too many to measure at once.
const MOST_BEFORE_LABELS: usize = 1000;
/// A label takes the side that covers least of so many of the best nodes that wait.
const RIVALS: usize = 100;
/// So many of the largest sized dots go before labels, and may stand this near to others, in pixels of a layer.
const LARGEST_DOTS: u32 = 20;
const SEPARATION_OF_THE_LARGEST: f64 = 10.0;
/// Sizes are mostly chosen beside the table, which leaves the opening view about this scale.
const OPENING_SCALE_OF_SIZES: f64 = 0.75;

pub struct Risen {
    /// By node.
    pub layers: Vec<u8>,
    /// The nodes of the layers that keep room for labels, and those labels.
    pub first_nodes: Vec<u32>,
    pub reserved_labels: FxHashMap<u32, Label>,
}

#[derive(Clone, Copy)]
struct Entry {
    position: Point,
    node: u32,
    rank: u32,
    stored_layer: u8,
    fate: Fate,
    is_placed: bool,
}

impl Entry {
    /// The best few go before all that has a place already.
    fn is_leading(&self) -> bool {
        (self.rank as usize) < BOLD_LABELS
    }

    fn waits(&self) -> bool {
        !self.is_placed && self.fate != Fate::Unseen
    }
}

/// A tile in which nodes wait, with all its nodes by rank.
type OpenTile = (Tile, Vec<Entry>);

/// `order` is that of [`ranking::order`](super::ranking::order).
pub fn rise(map: &Map, visible: &Visible, order: &[(u32, Fate)], styled: &Styled) -> Result<Risen> {
    let whole = map.details()?;
    let summary = map.summary();
    let is_sized = styled.sizes.is_some();
    let last = (summary.last_layer() + u8::from(is_sized)).min(MAX_LAYERS - 1);
    let entry = |(rank, &(node, fate)): (usize, &(u32, Fate))| {
        let place = whole.places[node as usize];
        // The build has left no room for a sized dot, so each counts as having risen.
        let stored_layer = if is_sized { HIDDEN } else { place.layer };
        Entry { position: place.position, node, rank: rank as u32, stored_layer, fate, is_placed: false }
    };
    let mut tiles: Vec<OpenTile> = vec![(Tile::TOP, order.par_iter().enumerate().map(entry).collect())];
    let thinning = |all: usize, left: usize| all as f64 / left.max(1) as f64;
    let mut placer = Placer {
        whole,
        styled,
        tile_quota: summary.node_quota / 4,
        thinning: match is_sized {
            true => f64::INFINITY,
            false => thinning(summary.nodes, visible.node_count()).max(thinning(summary.edges, visible.edge_count())),
        },
        are_few: order.iter().filter(|(_, fate)| matches!(fate, Fate::Intact | Fate::Weakened)).count()
            <= summary.node_quota / 4,
        layer: 0,
        stored: None,
        risen: Risen {
            layers: vec![HIDDEN; order.len()],
            first_nodes: Vec::new(),
            reserved_labels: FxHashMap::default(),
        },
    };
    // In the last layer, the build has made room for all.
    for layer in 0..last {
        let keeps_room = placer.risen.first_nodes.len() < MOST_BEFORE_LABELS;
        placer.layer = layer;
        let staying =
            || if styled.changes_nodes() { Ok(FxHashMap::default()) } else { staying_nodes(map, layer, &tiles) };
        placer.stored = keeps_room.then(staying).transpose()?;
        for (tile, entries) in &mut tiles {
            placer.fill(*tile, entries);
        }
        tiles = tiles.into_par_iter().flat_map_iter(children).collect();
        if tiles.is_empty() {
            break;
        }
    }

    let mut risen = placer.risen;
    // An unfinished map has no layer with room for all, so there the rest stay specks.
    let rest = if summary.built_layers.is_some() { last + 1 } else { last };
    for (layer, node) in
        risen.layers.iter_mut().zip(0..).filter(|(layer, node)| **layer == HIDDEN && visible.has_node(*node))
    {
        // What the file hides takes no room, and only its edges show.
        *layer = if whole.graph.styles[node as usize].invisible { whole.places[node as usize].layer } else { rest };
    }
    Ok(risen)
}

/// Among others, the intact nodes of these `tiles` that the whole map adds in `layer`.
fn staying_nodes(map: &Map, layer: u8, tiles: &[OpenTile]) -> Result<FxHashMap<u32, MapNode>> {
    let entries = tiles.iter().flat_map(|(_, entries)| entries);
    let staying = entries.filter(|entry| entry.waits() && entry.fate == Fate::Intact && entry.stored_layer == layer);
    let positions: Vec<Point> = staying.map(|entry| entry.position).collect();
    labels::stored_nodes(map, layer..=layer, |bounds| positions.iter().any(|&position| bounds.contains(position)))
}

fn children((tile, entries): OpenTile) -> impl Iterator<Item = OpenTile> {
    let mut parts = tile.children().map(|child| (child, Vec::new()));
    if entries.iter().any(Entry::waits) {
        let middle = tile.rect().center();
        for entry in entries {
            parts[usize::from(entry.position.x >= middle.x) + 2 * usize::from(entry.position.y >= middle.y)]
                .1
                .push(entry);
        }
    }
    parts.into_iter().filter(|(_, entries)| entries.iter().any(Entry::waits))
}

struct Placer<'a> {
    whole: &'a Details,
    styled: &'a Styled,
    tile_quota: usize,
    /// How many times fewer nodes, or edges, there are.
    thinning: f64,
    /// Whether one tile has quota for all that is left. Then no label or name keeps a dot from showing.
    are_few: bool,
    layer: u8,
    /// If the layer keeps room for labels: the nodes that could stay in it, with theirs.
    stored: Option<FxHashMap<u32, MapNode>>,
    risen: Risen,
}

/// A box that keeps its size in pixels, and the point that it is tied to.
#[derive(Clone, Copy)]
struct Tied {
    rect: Rect,
    anchor: Point,
}

impl Tied {
    /// Whether the two come too near, now or further in.
    fn meets(self, other: Self) -> bool {
        let own = self.rect.inflated(SPACING);
        let offset = other.anchor - self.anchor;
        // Zooming in only makes the offset longer, so most pairs are ruled out without a division.
        let may_meet =
            Rect::new(own.min - other.rect.max, own.max - other.rect.min).union(Rect::at(Point::ZERO)).contains(offset);
        may_meet && last_contact(own, other.rect, offset) > 1.0
    }
}

/// What a tile shows so far, in pixels at the [scale](Placer::scale) of its layer.
#[derive(Default)]
struct Taken {
    /// The build has set those that have not risen apart from each other.
    staying: Vec<Tied>,
    risen: Vec<Tied>,
    /// The labels of nodes that are as the build has placed them, and the others.
    old_labels: Vec<Tied>,
    new_labels: Vec<Tied>,
    /// Of regions.
    names: Vec<Tied>,
}

impl Placer<'_> {
    fn fill(&mut self, tile: Tile, entries: &mut [Entry]) {
        let mut taken = Taken { names: self.names_in(tile), ..Taken::default() };
        for entry in entries.iter().filter(|entry| entry.is_placed) {
            self.take(entry, &mut taken);
        }
        // Where the rails kept the whole map under its quota, they would do so still if little is hidden.
        let stored = entries.iter().filter(|entry| entry.stored_layer <= self.layer).count();
        let quota = self.tile_quota.min((stored.max(1) as f64 * self.thinning) as usize);
        let takes_idle = !entries.iter().any(|entry| entry.waits() && entry.fate != Fate::Idle);

        // The nodes that were here and have lost little go first, so that a small filter makes a small change.
        for goes_first in [true, false] {
            for index in 0..entries.len() {
                if taken.staying.len() + taken.risen.len() >= quota {
                    return;
                }
                let entry = &entries[index];
                let is_its_turn = goes_first == (self.stays(entry) || entry.is_leading());
                let may_come = entry.waits() && (takes_idle || entry.fate != Fate::Idle);
                if is_its_turn && may_come && self.has_room(entry, tile, &taken) {
                    self.place(entry, &entries[index + 1..], &taken);
                    self.take(entry, &mut taken);
                    entries[index].is_placed = true;
                }
            }
        }
    }

    fn stays(&self, entry: &Entry) -> bool {
        entry.fate == Fate::Intact && entry.stored_layer <= self.layer
    }

    fn in_pixels(&self, position: Point) -> Point {
        position * (self.scale() / pixel(self.layer))
    }

    /// That at which the layer keeps room for labels.
    fn scale(&self) -> f64 {
        if self.styled.sizes.is_some() && self.layer == 0 { OPENING_SCALE_OF_SIZES } else { USUAL_SCALE }
    }

    fn dot(&self, entry: &Entry) -> Tied {
        Tied { rect: labels::dot_rect(self.styled, entry.node, self.scale()), anchor: self.in_pixels(entry.position) }
    }

    /// In pixels of a layer, between the centre of `entry` and that of a dot with this `radius`, if one has risen.
    fn separation(&self, entry: &Entry, radius: f64) -> f64 {
        let least = if entry.rank < LARGEST_DOTS { SEPARATION_OF_THE_LARGEST } else { RISEN_SEPARATION };
        match self.styled.sizes {
            Some(_) => ((self.styled.radius(entry.node) + radius + DOT_GAP) / FULL_SIZE_SCALE).max(least),
            None => RISEN_SEPARATION,
        }
    }

    /// The boxes of the regions' names, if the layer keeps room for labels.
    fn names_in(&self, tile: Tile) -> Vec<Tied> {
        let regions =
            self.whole.geography.iter().filter(|_| self.stored.is_some()).flat_map(|geography| &geography.regions);
        let names = regions.flat_map(|region| &region.region_label);
        let shown = names.filter(|name| name.steps.contains(&self.layer) && tile.rect().contains(name.center));
        shown.map(|name| Tied { rect: name.rect(), anchor: self.in_pixels(name.center) }).collect()
    }

    fn take(&self, entry: &Entry, taken: &mut Taken) {
        let center = self.in_pixels(entry.position);
        if entry.stored_layer > self.layer {
            taken.risen.push(self.dot(entry))
        } else {
            taken.staying.push(self.dot(entry))
        }
        if self.stored.is_some()
            && let Some(label) = self.risen.reserved_labels.get(&entry.node)
        {
            let labels = if label.from_scale.is_finite() { &mut taken.old_labels } else { &mut taken.new_labels };
            labels.push(Tied { rect: label.rect(), anchor: center });
        }
    }

    fn has_room(&self, entry: &Entry, tile: Tile, taken: &Taken) -> bool {
        let dot = self.dot(entry);
        let rises = entry.stored_layer > self.layer;
        let is_near = |other: &Tied| {
            let radius = other.rect.max.x / labels::dot_scale(self.styled, self.scale());
            (other.anchor - dot.anchor).length_squared() < (self.scale() * self.separation(entry, radius)).powi(2)
        };
        if taken.risen.iter().any(is_near) || (rises && taken.staying.iter().any(is_near)) {
            return false;
        }
        let covers = |boxes: &[Tied]| boxes.iter().any(|other| other.meets(dot));
        let covers_a_label = covers(&taken.new_labels) || (rises && covers(&taken.old_labels));
        let goes_before_labels = self.are_few || (self.styled.sizes.is_some() && entry.rank < LARGEST_DOTS);
        if !goes_before_labels && (covers_a_label || (rises && !entry.is_leading() && covers(&taken.names))) {
            return false;
        }
        let reach = self.separation(entry, GREATEST_RADIUS) * pixel(self.layer);
        let is_in_the_way = |position: Point, other: u32| {
            self.risen.layers[other as usize] <= self.layer
                && (rises || self.whole.places[other as usize].layer > self.layer)
                && position.distance(entry.position)
                    <= self.separation(entry, self.styled.radius(other)) * pixel(self.layer)
        };
        let has_no_tile_near = self.layer == 0 || tile.rect().inflated(-reach).contains(entry.position);
        has_no_tile_near || !self.whole.tree.any_within(entry.position, reach, is_in_the_way)
    }

    /// `later` are the nodes of its tile that have worse ranks.
    fn place(&mut self, entry: &Entry, later: &[Entry], taken: &Taken) {
        self.risen.layers[entry.node as usize] = self.layer;
        let Some(stored) = &self.stored else { return };
        let label = labels::label_of(self.whole, self.styled, entry.node, entry.rank, stored.get(&entry.node));
        let is_due = f64::from(label.from_scale) <= USUAL_SCALE * 2f64.powi(self.layer.into());
        let reserved = match self.stays(entry) {
            true if is_due => Some(label),
            true if label.from_scale.is_finite() && !entry.is_leading() => None,
            _ => self.best_side(entry, &label, later, taken).map(|side| Label {
                side,
                from_scale: f32::INFINITY,
                ..label
            }),
        };
        self.risen.first_nodes.push(entry.node);
        self.risen.reserved_labels.extend(reserved.map(|label| (entry.node, label)));
    }

    /// Of the sides that are free, the one that hides no name, and then costs the `later` nodes least.
    fn best_side(&self, entry: &Entry, label: &Label, later: &[Entry], taken: &Taken) -> Option<Side> {
        let box_on = |side: Side| Tied { rect: label.rect_on(side), anchor: self.in_pixels(entry.position) };
        let is_free = |&side: &Side| {
            let own = box_on(side);
            let dots = taken.staying.iter().chain(&taken.risen).copied();
            let is_on_the_map =
                self.layer > 0 || WORLD.encloses(own.rect.shifted(own.anchor).scaled(pixel(0) / self.scale()));
            let labels = taken.old_labels.iter().chain(&taken.new_labels).copied();
            is_on_the_map && !dots.chain(labels).any(|other| other.meets(own))
        };
        let rivals =
            later.iter().take_while(|other| other.fate != Fate::Unseen).filter(|other| other.waits()).take(RIVALS);
        let rivals: Vec<(Tied, u32)> = rivals.map(|other| (self.dot(other), other.rank)).collect();
        let cost = |&side: &Side| {
            let own = box_on(side);
            let covered = rivals.iter().filter(|&&(dot, _)| own.meets(dot));
            let worth: u64 = covered.map(|&(_, rank)| u64::from(u32::MAX) / (u64::from(rank) + 1)).sum();
            (taken.names.iter().any(|name| name.meets(own)), worth)
        };
        [label.side].into_iter().chain(Side::ALL).filter(is_free).min_by_key(cost)
    }
}
