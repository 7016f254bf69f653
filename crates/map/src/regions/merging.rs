//! Merging *units* of nodes, smallest first, until they are large and few enough.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use graphmaps_graph::graph::Adjacency;

/// For a node that takes no part.
pub const NO_UNIT: u32 = u32::MAX;

/// So a real link counts for more than a contact that was made up.
const CONTACTS_OF_A_LINK: u32 = 8;

/// What two units have to do with each other.
#[derive(Clone, Copy, Default)]
struct Bond {
    links: u32,
    /// How often the curve passes from one to the other, which it does only if they are neighbours on the map.
    contacts: u32,
}

pub struct Merger {
    /// Each unit, or one that it has joined.
    joined: Vec<u32>,
    sizes: Vec<usize>,
    bonds: Vec<FxHashMap<u32, Bond>>,
}

impl Merger {
    pub fn new(sizes: Vec<usize>) -> Self {
        Self { joined: (0..sizes.len() as u32).collect(), bonds: vec![FxHashMap::default(); sizes.len()], sizes }
    }

    /// Counts the links of `nodes`. `unit_of` is by node.
    pub fn add_links(&mut self, nodes: &[u32], adjacency: &Adjacency, unit_of: &[u32]) {
        for &node in nodes {
            let own = unit_of[node as usize];
            for other in adjacency[node].iter().map(|&other| unit_of[other as usize]) {
                if other != own && other != NO_UNIT {
                    self.bonds[own as usize].entry(other).or_default().links += 1;
                }
            }
        }
    }

    /// Each of `units` is a neighbour of the next.
    pub fn add_contacts(&mut self, units: impl Iterator<Item = u32> + Clone) {
        for (a, b) in units.clone().zip(units.skip(1)).filter(|(a, b)| a != b) {
            self.bonds[a as usize].entry(b).or_default().contacts += 1;
            self.bonds[b as usize].entry(a).or_default().contacts += 1;
        }
    }

    /// For when there is no map yet, which will put linked units side by side.
    pub fn take_links_for_contacts(&mut self) {
        for bond in self.bonds.iter_mut().flat_map(FxHashMap::values_mut) {
            bond.contacts += bond.links.min(1) * CONTACTS_OF_A_LINK;
        }
    }

    /// The unit that `unit` has become a part of.
    pub fn head(&self, mut unit: u32) -> u32 {
        while self.joined[unit as usize] != unit {
            unit = self.joined[unit as usize];
        }
        unit
    }

    /// A unit grows past `ample_size` only by one that has no other neighbour.
    pub fn run(&mut self, least_size: usize, ample_size: usize, most_units: usize) {
        let mut queue: BinaryHeap<_> = self.sizes.iter().copied().zip(0u32..).map(Reverse).collect();
        let mut left = self.sizes.len();
        while let Some(Reverse((size, unit))) = queue.pop() {
            if size != self.sizes[unit as usize] {
                continue;
            }
            if size >= least_size && left <= most_units {
                return;
            }
            // A large neighbour has many links to everything, so they count for less.
            let appeal = |(&other, bond): (&u32, &Bond)| {
                let other_size = self.sizes[other as usize];
                let strength = f64::from(bond.links + 1) * f64::from(bond.contacts) / other_size as f64;
                (strength > 0.0 && size + other_size <= ample_size, strength, other)
            };
            let best =
                self.bonds[unit as usize].iter().map(appeal).max_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
            let Some((.., host)) = best else { return };
            self.join(unit, host);
            queue.push(Reverse((self.sizes[host as usize], host)));
            left -= 1;
        }
    }

    fn join(&mut self, unit: u32, host: u32) {
        self.joined[unit as usize] = host;
        self.sizes[host as usize] += std::mem::take(&mut self.sizes[unit as usize]);
        for (other, bond) in std::mem::take(&mut self.bonds[unit as usize]) {
            self.bonds[other as usize].remove(&unit);
            if other != host {
                for (a, b) in [(host, other), (other, host)] {
                    let sum = self.bonds[a as usize].entry(b).or_default();
                    *sum = Bond { links: sum.links + bond.links, contacts: sum.contacts + bond.contacts };
                }
            }
        }
    }
}
