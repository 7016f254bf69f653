//! The groups by which a diagram is folded.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::MOST_BOXES;
use graphmaps_graph::graph::{Nesting, WHOLE, title};
use graphmaps_graph::{Error, Result};
use graphmaps_map::map::{Details, Geography};
use graphmaps_map::regions::AROUND;

/// The map's regions or, if it has none, the file's clusters. Without those, a large graph has its communities.
pub struct Regions<'a> {
    pub nesting: Nesting,
    names: Vec<Cow<'a, str>>,
    /// Empty if there are none.
    of_node: Cow<'a, [u32]>,
}

impl<'a> Regions<'a> {
    /// `renamed` has the user's names.
    pub fn of(details: &'a Details, renamed: Option<&'a Geography>) -> Self {
        if let Some(geography) = renamed.or(details.geography.as_deref()) {
            let names = geography.parts.indices().map(|region| geography.region(region).name.as_str().into()).collect();
            return Self { nesting: geography.nesting.clone(), names, of_node: details.region_of[..].into() };
        }
        match &details.graph.groups {
            Some(groups) => Self {
                nesting: groups.nesting.clone(),
                names: groups.names.iter().map(|name| title(name).into()).collect(),
                of_node: groups.of_node[..].into(),
            },
            None if details.graph.node_count() > MOST_BOXES => Self::of_communities(details),
            None => Self::none(),
        }
    }

    fn none() -> Self {
        Self { nesting: Nesting::default(), names: vec!["".into()], of_node: Cow::default() }
    }

    /// Each is named after its top node. A filter changes neither their names nor their numbers.
    fn of_communities(details: &Details) -> Self {
        let places = &details.places;
        let mut members: BTreeMap<u32, (usize, u32)> = BTreeMap::new();
        for (node, place) in (0..).zip(places.iter()) {
            let (count, top) = members.entry(place.community).or_insert((0, node));
            *count += 1;
            if place.rank < places[*top as usize].rank {
                *top = node;
            }
        }
        let mut regions = Self::none();
        let mut region_of = FxHashMap::default();
        for (community, (_, top)) in members.into_iter().filter(|(_, (count, _))| *count > 1) {
            region_of.insert(community, regions.nesting.add(WHOLE));
            regions.names.push(format!("{AROUND}{}", details.graph.title(top)).into());
        }
        let of_node = places.iter().map(|place| region_of.get(&place.community).copied().unwrap_or(WHOLE));
        Self { of_node: of_node.collect(), ..regions }
    }

    /// The innermost.
    pub fn of_node(&self, node: u32) -> u32 {
        self.of_node.get(node as usize).copied().unwrap_or(WHOLE)
    }

    pub fn name(&self, region: u32) -> &str {
        &self.names[region as usize]
    }

    /// The names of `region` and of those round it, from the outside in.
    pub fn path(&self, region: u32) -> Vec<String> {
        let mut names: Vec<String> = self.nesting.lineage(region).map(|region| self.name(region).to_owned()).collect();
        names.reverse();
        names
    }

    pub fn with_path(&self, path: &[String]) -> Option<u32> {
        (0..self.nesting.len() as u32).find(|&region| self.path(region) == path)
    }

    /// The innermost region that holds all `nodes`.
    pub(super) fn round(&self, nodes: &[u32]) -> u32 {
        let regions = nodes.iter().map(|&node| self.of_node(node));
        regions.reduce(|a, b| if a == WHOLE { WHOLE } else { self.nesting.common(a, b) }).unwrap_or(WHOLE)
    }

    /// The part of `outer` that holds `node`, unless that lies straight in it.
    pub(super) fn part_with(&self, outer: u32, node: u32) -> Option<u32> {
        self.nesting.part_with(outer, self.of_node(node))
    }

    /// The region that a user means: by its name, by the end of its path with any separator, or by its id.
    ///
    /// # Errors
    /// If there is none, or if several of one depth fit.
    pub fn find(&self, wanted: &str) -> Result<u32> {
        let words = |text: &str| -> Vec<String> {
            let words = text.split(['/', '\\', '.', ':', '›', '>']).map(str::trim).filter(|word| !word.is_empty());
            words.map(str::to_lowercase).collect()
        };
        let wanted_words = words(wanted);
        let path_words = |region: u32| words(&self.path(region).join("/"));
        // A box cuts a long name short.
        let start = wanted.strip_suffix('…').filter(|start| !start.is_empty());
        let is_named = |region: u32| {
            self.name(region) == wanted || start.is_some_and(|start| self.name(region).starts_with(start))
        };
        let ends_so = |region: u32| !wanted_words.is_empty() && path_words(region).ends_with(&wanted_words);
        let has_id = |region: u32| wanted.parse().ok() == Geography::public_id(region);
        // A name leaves out the start that all nodes share, which a user may well write.
        let is_the_end = |region: u32| wanted_words.ends_with(&path_words(region)) && !path_words(region).is_empty();
        let tests: [&dyn Fn(u32) -> bool; 4] = [&is_named, &ends_so, &has_id, &is_the_end];
        for (turn, test) in tests.into_iter().enumerate() {
            let mut found: Vec<u32> = self.nesting.proper().filter(|&region| test(region)).collect();
            let distance = |region: u32| i64::from(self.nesting.depth(region)) * if turn == 3 { -1 } else { 1 };
            let nearest = found.iter().map(|&region| distance(region)).min();
            found.retain(|&region| Some(distance(region)) == nearest);
            match found[..] {
                [] => {}
                [region] => return Ok(region),
                _ => {
                    let paths = self.listed(found.into_iter());
                    return Err(Error::Request(format!("several regions are called `{wanted}`; name one of {paths}")));
                }
            }
        }
        let outermost = self.nesting.proper().filter(|&region| self.nesting.depth(region) == 1);
        Err(Error::Request(match self.nesting.len() {
            1 => format!("there is no region `{wanted}`, as the map has none; choose some with --regions"),
            _ => format!("there is no region `{wanted}`; the outermost are {}", self.listed(outermost)),
        }))
    }

    fn listed(&self, regions: impl Iterator<Item = u32>) -> String {
        const MOST: usize = 12;
        let mut paths: Vec<String> =
            regions.take(MOST + 1).map(|own| format!("`{}`", self.path(own).join("/"))).collect();
        if let Some(last) = paths.get_mut(MOST) {
            *last = "…".into();
        }
        paths.join(", ")
    }
}
