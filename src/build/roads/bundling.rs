//! How strongly routes share rails.

use super::network::{PLANNED, UNUSED};
use crate::build::state::State;
use crate::geometry::tile::{WINDOW, pixel};

/// Loads beyond this make a rail no cheaper.
const HIGHWAY: usize = 64;
/// Prices at full strength, where new road costs 1: of a rail with one route, of a highway, and of a planned road.
const LANE_PRICE: f64 = 0.56;
const HIGHWAY_PRICE: f64 = 0.36;
const PLANNED_PRICE: f64 = 0.7;
const ESTIMATE: f64 = 0.66;
/// At full strength, links up to this many pixels long are straight.
const DIRECT_REACH: f64 = 56.0;

/// What a search pays for each unit of length.
#[derive(Clone)]
pub struct Prices {
    by_load: [f64; HIGHWAY + 1],
    /// What it expects to pay for the distance left. This is above the cheapest price, which makes
    /// routes a little longer and searches far shorter.
    pub estimate: f64,
}

impl Prices {
    fn new(strength: f64) -> Self {
        let discounted = |share: f64| 1.0 - strength * (1.0 - share);

        let by_load = std::array::from_fn(|load| match load as u32 {
            UNUSED => 1.0,
            PLANNED => discounted(PLANNED_PRICE),
            _ => discounted(
                LANE_PRICE - (LANE_PRICE - HIGHWAY_PRICE) * ((load - 1) as f64).log2() / (HIGHWAY as f64).log2(),
            ),
        });
        Self { by_load, estimate: discounted(ESTIMATE) }
    }

    #[inline]
    pub fn of(&self, load: u32) -> f64 {
        self.by_load[(load as usize).min(HIGHWAY)]
    }
}

#[derive(Clone)]
pub struct Bundling {
    pub strength: f64,
    pub usual: Prices,
    /// Planned roads follow what is there, but not so far that later routes would stray.
    pub planning: Prices,
    /// For a node that has failed the rail quota before: reuse at almost any detour.
    pub thrifty: Prices,
    /// Links up to this many pixels long are drawn straight.
    pub direct_reach: f64,
    /// A node with this many spokes gets no more straight ones.
    pub direct_spokes: u32,
    /// A node with this many gets no more at all, since no zoom parts the rails that meet in its centre.
    pub most_spokes: u32,
}

impl Bundling {
    pub fn new(wanted: Option<f64>, state: &State, tile_rails: usize) -> Self {
        let strength = wanted.unwrap_or_else(|| suited_strength(state));
        let most_spokes = (tile_rails / 4).min(10_000) as f64;
        let mut thrifty = Prices::new(1.0);
        thrifty.by_load[UNUSED as usize] = 2.5;
        Self {
            strength,
            // Weak bundling sends only the links of hubs through the mesh, and these must merge.
            usual: Prices::new(strength.max(0.5)),
            planning: Prices::new(1.0),
            thrifty,
            direct_reach: DIRECT_REACH / strength.powi(3),
            direct_spokes: (most_spokes / 2.0).min(7.0 + most_spokes * 0.3 * (1.0 - strength).powi(3)) as u32,
            most_spokes: most_spokes as u32,
        }
    }
}

/// Bundling is for graphs whose straight edges would fill the view with ink.
fn suited_strength(state: &State) -> f64 {
    /// Pixels of line for each pixel of a view of 100 nodes: below the first, straight edges are legible.
    const INK: [f64; 2] = [0.09, 0.3];
    const FEW_LINKS: usize = 260;
    let position = |node: u32| state.nodes[node as usize].position;
    let length: f64 = state.links.all.iter().map(|link| position(link.ends[0]).distance(position(link.ends[1]))).sum();
    let views = (state.nodes.len() as f64 / 100.0).max(1.0);
    let ink = length / pixel(0) / views.sqrt() / (WINDOW.x * WINDOW.y * 0.6);
    if ink < INK[0] || state.links.all.len() <= FEW_LINKS {
        return 0.0;
    }
    let strength = 0.55 + 0.45 * ((ink - INK[0]) / (INK[1] - INK[0])).min(1.0);
    (strength * 100.0).round() / 100.0
}
