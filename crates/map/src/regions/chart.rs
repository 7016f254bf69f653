//! Regions that have their land, their names and their tints. Their signs go up as the layers under them are done.

use std::ops::Range;

use super::fitting::Cadastre;
use super::{Regions, signs};
use crate::map::{Geography, MapNode};
use graphmaps_graph::geometry::Point;

/// A sign must keep clear of the dots of all layers in which it shows, and it shows for about so many.
pub const STEPS_OF_A_SIGN: u8 = 4;

pub struct Chart {
    pub made_of: Regions,
    pub geography: Geography,
    /// Each node's innermost region.
    pub region_of: Vec<u32>,
    pub(super) cadastre: Cadastre,
    /// By region, the steps of its sign, until that is up.
    pub(super) signs_to_come: Vec<Option<Range<u8>>>,
}

impl Chart {
    pub fn are_on_the_same_land(&self, a: Point, b: Point) -> bool {
        self.cadastre.owner_at(&self.geography.land, a) == self.cadastre.owner_at(&self.geography.land, b)
    }

    /// Whether any sign can go up once so many `layers` are done.
    pub fn has_signs_for(&self, layers: u8) -> bool {
        self.signs_to_come.iter().flatten().any(|steps| steps.start + STEPS_OF_A_SIGN <= layers)
    }

    /// Puts up the signs that need no more than the first so many `layers`, which have these `nodes`.
    pub fn put_up_first_signs(&mut self, layers: u8, nodes: &[MapNode]) {
        let due = self.signs_to_come.iter_mut().map(|steps| {
            let steps = steps.take_if(|steps| steps.start + STEPS_OF_A_SIGN <= layers)?;
            Some(steps.start..steps.end.min(layers))
        });
        signs::place_all(&mut self.geography, due.collect(), nodes);
    }

    /// Puts up the other signs. `nodes` are all that the map has.
    pub fn finish(&mut self, nodes: &[MapNode]) {
        signs::place_all(&mut self.geography, std::mem::take(&mut self.signs_to_come), nodes);
    }
}
