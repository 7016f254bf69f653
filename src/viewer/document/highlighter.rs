//! A highlight that follows a key in the background: its nodes come at once, and then its routes.

use std::sync::Arc;

use eframe::egui;

use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::Details;
use graphmaps_scene::scene::highlight::{Highlight, Reach, Routes};

pub struct Highlighter<K> {
    reach: Derived<K, Arc<Reach>>,
    routes: Derived<(Same<Reach>, bool), Arc<Routes>>,
    /// The key whose reach was last renewed. Its old routes stay until the new ones are there, so that they do not blink.
    renewed: Option<K>,
}

impl<K> Default for Highlighter<K> {
    fn default() -> Self {
        Self { reach: Derived::default(), routes: Derived::default(), renewed: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static> Highlighter<K> {
    /// `find` gives the reach of a key. In the whole-graph view, `is_whole`, edges leave the rails.
    pub fn follow(
        &mut self,
        context: &egui::Context,
        map: &Arc<Map>,
        key: Option<&K>,
        is_whole: bool,
        find: fn(&K, &Details) -> Reach,
    ) -> Result<()> {
        self.renewed.take_if(|renewed| Some(&*renewed) != key);
        self.reach.follow_in_turn(context, key, |key| {
            let map = map.clone();
            move |_: &Progress| Ok(Arc::new(find(&key, map.details()?)))
        })?;
        let reach = self.reach.latest().map(|(_, reach)| (Same(reach.clone()), is_whole));
        self.routes.follow(context, reach.as_ref(), |(Same(reach), is_whole)| {
            let map = map.clone();
            move |progress: &Progress| Routes::read(&reach, &map, is_whole, progress).map(Arc::new)
        })
    }

    pub fn renew(&mut self) {
        self.renewed = self.reach.latest().map(|(key, _)| key.clone());
        self.reach.renew();
    }

    pub fn highlight(&self) -> Option<Highlight> {
        if let Some(((Same(reach), _), routes)) = self.routes.latest().filter(|_| self.renewed.is_some()) {
            return Some(Highlight { reach: reach.clone(), routes: Some(routes.clone()) });
        }
        Some(Highlight { reach: self.reach.latest()?.1.clone(), routes: self.routes.current().cloned() })
    }

    /// The reach of the present key.
    pub fn reach(&self) -> Option<&Arc<Reach>> {
        self.reach.current()
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.reach.is_working() || self.routes.is_working()
    }
}
