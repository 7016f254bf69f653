//! The routes that remain in a pruned map, and the rails under them.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxHashMap;
use typed_index_collections::{TiVec, ti_vec};

use crate::Map;
use crate::build::handles::LinkId;
use crate::build::links::Links;
use crate::build::maximal;
use crate::filter::Subgraph;
use crate::map::content::NO_ROUTE;
use crate::map::file::codec::Writer;
use crate::map::file::container::Packed;
use crate::map::{Details, Rail, file};
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::{Progress, Result};

/// In units. Rounding has moved no point of a route further from its rail.
const ROUNDING: f64 = 48.0;
/// Neighbouring routes share most of their pieces, so each is looked up once for this many chunks of routes.
const CHUNKS_PER_BATCH: usize = 64;

/// As in a map's [`Content`](crate::map::content::Content).
pub struct Remaining {
    pub rails: Vec<Rail>,
    pub routes: Vec<Packed>,
    pub route_of: Vec<u32>,
}

/// `links` are those of the `subgraph`.
pub fn remaining(map: &Map, subgraph: &Subgraph, links: &Links, progress: &Progress) -> Result<Remaining> {
    let details = map.details()?;
    let rails = map.all_rails()?;
    let line = |rail: &Rail| Line::new(rail.segment.from.array(), rail.segment.to.array());
    let tree =
        RTree::bulk_load(rails.iter().zip(0..).map(|(rail, number)| GeomWithData::new(line(rail), number)).collect());
    let mut link_of = vec![None; details.graph.edge_count()];
    for (id, link) in links.all.iter_enumerated() {
        link_of[subgraph.edges[link.edge as usize] as usize] = Some(id);
    }
    let chunks = map.by_chunk(links.all.iter().map(|link| subgraph.edges[link.edge as usize]))?;
    let tracer = Tracer { map, details, links, link_of, rails, tree, progress };
    let batches: Result<Vec<Batch>> = chunks.par_chunks(CHUNKS_PER_BATCH).map(|chunks| tracer.trace(chunks)).collect();

    let mut uses: Vec<Option<Use>> = vec![None; tracer.rails.len()];
    let mut routes: Csr<u8> = Csr::default();
    let mut route_of_link: TiVec<LinkId, u32> = ti_vec![NO_ROUTE; links.all.len()];
    for batch in batches? {
        for (link, bytes) in batch.links.into_iter().zip(batch.routes.rows()) {
            route_of_link[link] = routes.len() as u32;
            routes.push_row(bytes.iter().copied());
        }
        for (rail, own) in batch.uses {
            let all = &mut uses[rail as usize];
            *all = Some(all.map_or(own, |all| all.and(own)));
        }
    }
    let mut rails: Vec<Rail> = uses.into_iter().flatten().map(|all| all.rail(links)).collect();
    rails.sort_by_key(|rail| rail.layer);
    maximal::keep_maximal(&mut rails);
    let route_of = links.of_edge.iter().map(|link| link.map_or(NO_ROUTE, |link| route_of_link[link])).collect();
    Ok(Remaining { rails, routes: file::pack_routes(&routes.rows().collect::<Vec<_>>()), route_of })
}

/// What routes do with one old rail.
#[derive(Clone, Copy)]
struct Use {
    /// How far they go toward the rail's start and toward its end.
    ends: [End; 2],
    /// The layer and the link of the route that shows first.
    first: (u8, LinkId),
    /// Of all their pieces on it together.
    length: f64,
}

#[derive(Clone, Copy)]
struct End {
    point: Point,
    /// How far along the old rail that is.
    share: f64,
    /// The first layer in which a route that comes here does not point at a node here.
    arrow_until: u8,
}

impl Use {
    fn and(self, other: Self) -> Self {
        let further = |side: usize, sign: f64| match (self.ends[side], other.ends[side]) {
            (a, b) if a.point == b.point => End { arrow_until: a.arrow_until.min(b.arrow_until), ..a },
            (a, b) if sign * a.share >= sign * b.share => a,
            (_, b) => b,
        };
        let ends = [further(0, -1.0), further(1, 1.0)];
        Self { ends, first: self.first.min(other.first), length: self.length + other.length }
    }

    /// The rail, as short and as late as its routes allow.
    fn rail(self, links: &Links) -> Rail {
        let (layer, link) = self.first;
        let segment = Segment::new(self.ends[0].point, self.ends[1].point);
        Rail {
            segment,
            layer,
            traffic: ((self.length / segment.length().max(1.0)).round() as u32).max(1),
            edge: links.all[link].edge,
            arrow_until: self.ends.map(|end| if end.arrow_until > layer { end.arrow_until } else { 0 }),
        }
    }
}

/// Some routes, encoded, each with its link, and their use of each rail that they run on.
#[derive(Default)]
struct Batch {
    links: Vec<LinkId>,
    routes: Csr<u8>,
    uses: FxHashMap<u32, Use>,
}

/// Follows the old routes along the old rails.
struct Tracer<'a> {
    map: &'a Map,
    details: &'a Details,
    links: &'a Links,
    /// By old edge, for the first of each link.
    link_of: Vec<Option<LinkId>>,
    rails: Vec<Rail>,
    tree: RTree<GeomWithData<Line<[f64; 2]>, u32>>,
    progress: &'a Progress,
}

impl Tracer<'_> {
    /// `chunks` hold old edges.
    fn trace(&self, chunks: &[Vec<u32>]) -> Result<Batch> {
        self.progress.check()?;
        let mut batch = Batch::default();
        let mut rail_of_piece = FxHashMap::default();
        for edges in chunks {
            for (&number, mut route) in edges.iter().zip(self.map.routes_of(edges)?) {
                let Some(link) = self.link_of[number as usize] else { continue };
                let edge = self.details.graph.edges[number as usize];
                let [source, target] = [edge.source, edge.target].map(|end| self.details.places[end as usize]);
                // A link and a stored route both start at the more important end.
                if source.rank > target.rank {
                    route.reverse();
                }
                let layer = source.layer.max(target.layer);
                let enters = self.links.all[link].enters;
                let entered = [route.first().filter(|_| enters[0]), route.last().filter(|_| enters[1])];
                for piece in Segment::along(&route) {
                    let key = (piece.from.bits(), piece.to.bits(), layer);
                    let found = *rail_of_piece.entry(key).or_insert_with(|| self.rail_under(piece, layer));
                    let rail = found.ok_or_else(|| self.map.damage("a route leaves its rails"))?;
                    let mut ends = [piece.from, piece.to].map(|point| End {
                        point,
                        share: self.rails[rail as usize].segment.nearest_share(point),
                        arrow_until: if entered.contains(&Some(&point)) { u8::MAX } else { layer },
                    });
                    if ends[0].share > ends[1].share {
                        ends.reverse();
                    }
                    let own = Use { ends, first: (layer, link), length: piece.length() };
                    batch.uses.entry(rail).and_modify(|all| *all = all.and(own)).or_insert(own);
                }
                let mut encoded = Writer::default();
                encoded.polyline(&route);
                batch.routes.push_row(encoded.bytes);
                batch.links.push(link);
            }
        }
        Ok(batch)
    }

    fn rail_under(&self, piece: Segment, layer: u8) -> Option<u32> {
        let near = self.tree.locate_in_envelope_intersecting(Rect::at(piece.middle()).inflated(ROUNDING).envelope());
        let with_distance =
            near.map(|found| found.data).filter(|&rail| self.rails[rail as usize].layer <= layer).map(|rail| {
                let segment = self.rails[rail as usize].segment;
                (segment.distance(piece.from).max(segment.distance(piece.to)), rail)
            });
        let nearest = with_distance.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.filter(|&(distance, _)| distance <= ROUNDING).map(|(_, rail)| rail)
    }
}
