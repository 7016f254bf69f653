//! How strongly routes share rails. The *strength* runs from 0, for straight lines, to 1.

use rayon::prelude::*;

use super::load::Load;
use crate::build::handles::{Handle, RankId};
use crate::build::links::Neighbour;
use crate::build::state::{NodeState, State};
use graphmaps_graph::geometry::tile::{WINDOW, pixel};
use graphmaps_graph::thresholds::STRAIGHT_EDGES_MAX_LINKS;

/// A *highway* is a rail with about this many routes. More make it no cheaper.
const HIGHWAY: usize = 64;
/// Prices at full strength, where new road costs 1: of a rail with one route, of a highway, and of a planned road.
const LANE_PRICE: f64 = 0.56;
const HIGHWAY_PRICE: f64 = 0.36;
const PLANNED_PRICE: f64 = 0.7;
/// This is above the cheapest price, which makes routes a little longer and searches far shorter.
const ESTIMATED_PRICE: f64 = 0.66;
/// What new road costs a thrifty node: about seven times a highway.
const THRIFTY_PRICE: f64 = 2.5;
/// Weak bundling sends only the links of hubs through the mesh, and these must merge at least this strongly.
const LEAST_STRENGTH_IN_MESH: f64 = 0.5;
/// At full strength, links up to this many pixels long are straight.
const DIRECT_REACH: f64 = 56.0;
/// One node's spokes may take one in so many of a tile's rails, which leaves room for its neighbours'.
const RAILS_PER_SPOKE: usize = 4;
/// This bounds them where the quota is as good as off.
const MOST_SPOKES: usize = 10_000;
/// At full strength a node gets this many straight spokes, which can still be told apart round its dot.
const LEAST_DIRECT_SPOKES: f64 = 7.0;
/// Without bundling it gets this share of all its spokes more.
const DIRECT_SHARE_OF_SPOKES: f64 = 0.3;

/// What a search pays for each unit of length.
#[derive(Clone)]
pub struct Prices {
    by_load: [f64; 256],
    /// What it expects to pay for the distance left.
    pub estimate: f64,
}

impl Prices {
    fn new(strength: f64) -> Self {
        let discounted = |full_price: f64| 1.0 - strength * (1.0 - full_price);
        let by_load = std::array::from_fn(|grade| match Load::from_grade(grade as u8) {
            Load::UNUSED => 1.0,
            Load::PLANNED => discounted(PLANNED_PRICE),
            _ => {
                let doublings = (grade.min(HIGHWAY) as f64 - 1.0).log2();
                discounted(LANE_PRICE - (LANE_PRICE - HIGHWAY_PRICE) * doublings / (HIGHWAY as f64).log2())
            }
        });
        Self { by_load, estimate: discounted(ESTIMATED_PRICE) }
    }

    #[inline]
    pub fn of(&self, load: Load) -> f64 {
        self.by_load[usize::from(load.grade())]
    }
}

#[derive(Clone)]
pub struct Bundling {
    pub strength: f64,
    pub usual: Prices,
    /// Planned roads follow what is there, but not so far that later routes would stray.
    pub planning: Prices,
    pub thrifty: Prices,
    /// Links up to this many pixels long are drawn straight.
    pub direct_reach: f64,
    /// A node with this many spokes gets no more straight ones for its short links.
    pub direct_spokes: u32,
    /// A node with this many gets no more from the mesh, since no zoom parts the rails that meet in its centre.
    pub most_spokes: u32,
}

impl Bundling {
    pub fn new(wanted: Option<f64>, state: &State, tile_rails: usize) -> Self {
        let strength = wanted.unwrap_or_else(|| suited_strength(state));
        let most_spokes = (tile_rails / RAILS_PER_SPOKE).min(MOST_SPOKES) as f64;
        let direct_spokes = LEAST_DIRECT_SPOKES + most_spokes * DIRECT_SHARE_OF_SPOKES * (1.0 - strength).powi(3);
        let mut thrifty = Prices::new(1.0);
        thrifty.by_load[usize::from(Load::UNUSED.grade())] = THRIFTY_PRICE;
        Self {
            strength,
            usual: Prices::new(strength.max(LEAST_STRENGTH_IN_MESH)),
            planning: Prices::new(1.0),
            thrifty,
            direct_reach: DIRECT_REACH / strength.powi(3),
            direct_spokes: direct_spokes.min(most_spokes / 2.0) as u32,
            most_spokes: most_spokes as u32,
        }
    }

    /// A node whose routes did not fit the quota is *thrifty*: it then reuses rails at almost any detour.
    /// Without bundling, it tries straight lines once more first.
    pub fn is_thrifty(&self, node: &NodeState) -> bool {
        let failures_allowed = if self.strength == 0.0 { 1 } else { 0 };
        node.waits_for_rails > failures_allowed
    }

    /// Whether a node with so many `spokes` must leave the rest to the mesh, and gets no straight one by choice.
    pub fn is_crowded(&self, spokes: u32) -> bool {
        spokes >= self.most_spokes / 2
    }
}

/// Bundling is for graphs whose straight edges would fill the view with *ink*: pixels of line for each pixel of a view.
fn suited_strength(state: &State) -> f64 {
    /// With less ink, or with so few links, straight edges are legible.
    const LEGIBLE_INK: f64 = 0.09;
    /// From this much ink on, they are a blot.
    const SOLID_INK: f64 = 0.3;
    /// Bundling starts this strong, as less would bend the edges without merging them. More ink adds the rest.
    const LEAST_STRENGTH: f64 = 0.55;
    const REST_OF_STRENGTH: f64 = 0.45;
    /// A view shows about this many nodes, on this share of the window.
    const NODES_IN_VIEW: f64 = 100.0;
    const FILLED_SHARE: f64 = 0.6;

    let length_at = |rank: RankId| {
        let length = |other: &Neighbour| state.nodes[rank].position.distance(state.nodes[other.node].position);
        state.links.at[rank].iter().filter(|other| other.node < rank).map(length).sum()
    };
    // They are added in their order, so that the threads do not change the rounding.
    let length: f64 = RankId::par_range(0..state.nodes.len()).map(length_at).collect::<Vec<f64>>().iter().sum();
    let views = (state.nodes.len() as f64 / NODES_IN_VIEW).max(1.0);
    let ink = length / pixel(0) / views.sqrt() / (WINDOW.x * WINDOW.y * FILLED_SHARE);
    if ink < LEGIBLE_INK || state.links.all.len() <= STRAIGHT_EDGES_MAX_LINKS {
        return 0.0;
    }
    let strength = LEAST_STRENGTH + REST_OF_STRENGTH * ((ink - LEGIBLE_INK) / (SOLID_INK - LEGIBLE_INK)).min(1.0);
    // Two decimals can be read in `info` and typed back as `--bundling`.
    (strength * 100.0).round() / 100.0
}
