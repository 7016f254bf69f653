//! What is searched for, and its hits.

use std::sync::Arc;

use eframe::egui;

use crate::scene::search::Index;
use crate::scene::thinning::Points;
use crate::viewer::jobs::Derived;
use crate::{Map, Progress, Result};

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

pub struct Hits {
    /// Best first.
    pub nodes: Vec<u32>,
    pub marks: Points,
}

#[derive(Default)]
pub struct Finder {
    input: SearchInput,
    /// Reading the map's details is the first step of making this.
    index: Derived<(), Arc<Index>>,
    hits: Derived<String, Arc<Hits>>,
}

impl Finder {
    pub fn input(&self) -> &SearchInput {
        &self.input
    }

    /// By query.
    pub fn hits(&self) -> &Derived<String, Arc<Hits>> {
        &self.hits
    }

    pub(super) fn set_input(&mut self, input: SearchInput) {
        self.input = input;
    }

    pub(super) fn update(&mut self, context: &egui::Context, map: &Arc<Map>) -> Result<()> {
        self.index.follow(context, Some(&()), |()| {
            let (map, context) = (map.clone(), context.clone());
            move |_: &Progress| {
                let details = map.details()?;
                // Hints and panels wait only for the details, not for the index.
                context.request_repaint();
                Ok(Arc::new(Index::new(details)))
            }
        })?;
        let Some(index) = self.index.current() else { return Ok(()) };
        let query = if self.input.is_blank() { None } else { Some(&self.input.query) };
        self.hits.follow(context, query, |query| {
            let (map, index) = (map.clone(), index.clone());
            move |progress: &Progress| {
                let (nodes, details) = (index.find(&query), map.details()?);
                progress.check()?;
                let marks = Points::new(nodes.iter().map(|&node| (details.position(node), node)).collect());
                Ok(Arc::new(Hits { nodes, marks }))
            }
        })
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        !self.index.has_started() || self.index.is_working() || self.hits.is_working()
    }
}
