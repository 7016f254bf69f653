//! What is searched for, and its hits.

use std::sync::Arc;

use eframe::egui;

use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::Rule;
use graphmaps_map::map::Geography;
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::search::{self, GraphIndex, Index};
use graphmaps_scene::scene::thinning::Points;

/// Nobody scrolls past so many hits, so only those are compared for namesakes.
const MOST_COMPARED: usize = 5_000;

#[derive(Clone, Default, PartialEq)]
pub struct SearchInput {
    pub query: String,
    /// The user is at the search field, and has not moved on to a hit or to the map.
    pub is_active: bool,
}

impl SearchInput {
    pub fn lists_hits(&self) -> bool {
        self.is_active && !self.is_blank()
    }

    fn is_blank(&self) -> bool {
        self.query.trim().is_empty()
    }
}

/// The text, and the regions with their present names.
pub type SearchQuery = (String, Option<Same<Geography>>);

pub struct Hits {
    /// Best first.
    pub all: Vec<Target>,
    /// Of the nodes among them.
    pub marks: Points,
    /// The nodes among them that have the title of another.
    pub namesakes: Vec<u32>,
    /// If the query compares an attribute.
    pub rule: Option<Rule>,
}

#[derive(Default)]
pub struct Finder {
    input: SearchInput,
    /// Reading the map's placed graph is the first step of making this.
    index: Derived<(), Arc<GraphIndex>>,
    /// Reads the map's details, which a hit needs once it is chosen, and so do the hints and the panels.
    details: Derived<(), ()>,
    hits: Derived<SearchQuery, Arc<Hits>>,
}

impl Finder {
    pub fn input(&self) -> &SearchInput {
        &self.input
    }

    pub fn hits(&self) -> &Derived<SearchQuery, Arc<Hits>> {
        &self.hits
    }

    pub(super) fn set_input(&mut self, input: SearchInput) {
        self.input = input;
    }

    /// The index stays, as it has all nodes and none of their places.
    pub(super) fn renew(&mut self) {
        self.hits.renew();
    }

    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        map: &Arc<Map>,
        geography: Option<&Arc<Geography>>,
    ) -> Result<()> {
        self.index.follow(context, Some(&()), |()| {
            let map = map.clone();
            move |_: &Progress| Ok(Arc::new(GraphIndex::new(&map.placed_graph()?.graph)))
        })?;
        let Some(index) = self.index.current() else { return Ok(()) };
        self.details.follow(context, Some(&()), |()| {
            let map = map.clone();
            move |_: &Progress| map.details().map(drop)
        })?;
        let query = (!self.input.is_blank()).then(|| (self.input.query.clone(), geography.cloned().map(Same)));
        self.hits.follow(context, query.as_ref(), |(text, geography)| {
            let map = map.clone();
            let index = index.clone();
            move |progress: &Progress| {
                let regions = Index::of_regions(geography.as_ref().map(|Same(geography)| &**geography));
                let placed_graph = map.placed_graph()?;
                let by_name = || search::find(placed_graph, &index, &regions, &text);
                let by_rule = search::rule_for(&text, &placed_graph.graph)
                    .map(|rule| (search::find_by_rule(placed_graph, &rule), Some(rule)));
                // A label can look like a comparison too.
                let (all, rule) = by_rule.filter(|(all, _)| !all.is_empty()).unwrap_or_else(|| (by_name(), None));
                progress.check()?;
                let nodes = all.iter().filter_map(|hit| hit.node());
                let listed: Vec<u32> = nodes.clone().take(MOST_COMPARED).collect();
                let namesakes = search::namesakes(&placed_graph.graph, &listed);
                let marks = Points::new(nodes.map(|node| (placed_graph.position(node), node)).collect());
                Ok(Arc::new(Hits { all, marks, namesakes, rule }))
            }
        })
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        !self.index.has_started() || self.index.is_working() || self.details.is_working() || self.hits.is_working()
    }
}
