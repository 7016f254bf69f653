//! What is on the screen: the tiles in memory, their loader, the colours, the fades, and the scene made of them.

use std::sync::Arc;

use eframe::egui;

use super::loader::Loader;
use crate::viewer::jobs::{Derived, discard};
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::Geography;
use graphmaps_scene::scene::Scene;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::coloring::{Coloring, Palette};
use graphmaps_scene::scene::compose::{MARGIN, compose};
use graphmaps_scene::scene::fades::Fades;
use graphmaps_scene::scene::frame::{Frame, Overlays};
use graphmaps_scene::scene::look::{Look, LookChoice};
use graphmaps_scene::scene::theme::Theme;
use graphmaps_scene::scene::tiles::{PartRequest, Tiles, hints_for};

/// A map, with those of its parts that are in memory.
struct Supply {
    map: Arc<Map>,
    tiles: Tiles,
    loader: Loader,
}

pub struct Stage {
    shown: Supply,
    /// The same map with more layers. It takes over once it has all that the view needs, so that nothing blinks.
    deeper: Option<Supply>,
    fades: Fades,
    look: Arc<Look>,
    chosen_look: Derived<LookChoice, Arc<Look>>,
    /// Counts the looks, so that hint tiles of an earlier one are replaced.
    edition: u32,
    scene: Scene,
    is_loading: bool,
    has_shown: bool,
    /// Damage that was found in the map, until it is reported.
    fault: Option<Error>,
}

impl Stage {
    pub(super) fn new(context: &egui::Context, map: Arc<Map>, theme: Theme) -> Self {
        Self {
            look: Arc::new(Look::usual(map.summary(), theme)),
            chosen_look: Derived::default(),
            shown: Supply::new(context, map),
            deeper: None,
            fades: Fades::default(),
            edition: 0,
            scene: Scene::default(),
            is_loading: true,
            has_shown: false,
            fault: None,
        }
    }

    pub(super) fn deepen(&mut self, context: &egui::Context, map: Arc<Map>) {
        discard(self.deeper.replace(Supply::new(context, map)));
    }

    /// The look that is drawn. It lags the one that was chosen while that is worked out.
    pub fn look(&self) -> &Arc<Look> {
        &self.look
    }

    pub fn palette(&self) -> &Palette {
        &self.look.palette
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Whether the last frame lacked anything that it should have shown.
    pub fn is_loading(&self) -> bool {
        self.is_loading
    }

    /// Whether any frame so far has been complete.
    pub fn has_shown(&self) -> bool {
        self.has_shown
    }

    pub fn is_fading(&self) -> bool {
        self.fades.is_moving
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.is_loading || self.deeper.is_some() || self.chosen_look.is_working()
    }

    pub(super) fn take_fault(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }

    /// Works out the look for `choice` in the background, and takes it on when it is ready.
    pub(super) fn follow_look(&mut self, context: &egui::Context, choice: LookChoice) -> Result<()> {
        let is_usual = choice.coloring == Coloring::usual(self.shown.map.summary()) && !choice.mode.is_whole();
        // The usual look needs no work but for its legend, so it changes theme in the same frame as the panels.
        if is_usual && choice.theme != self.look.palette.theme {
            self.set_look(Arc::new(Look::usual(self.shown.map.summary(), choice.theme)));
        }
        if self.shown.map.loaded_details().is_none() {
            return Ok(());
        }
        self.chosen_look.follow(context, Some(&choice), |choice| {
            let map = self.shown.map.clone();
            move |progress: &Progress| Look::new(choice, &map, progress).map(Arc::new)
        })?;
        if let Some(look) = self.chosen_look.current() {
            self.set_look(look.clone());
        }
        Ok(())
    }

    fn set_look(&mut self, look: Arc<Look>) {
        if !Arc::ptr_eq(&look, &self.look) && (look.choice() != self.look.choice() || look.mode.is_whole()) {
            self.edition += 1;
        }
        self.look = look;
    }

    /// Makes the scene for `camera`, `seconds` after the last, from what is in memory now.
    pub(super) fn compose(
        &mut self,
        geography: Option<&Geography>,
        camera: Camera,
        pixel_ratio: f64,
        seconds: f32,
        overlays: Overlays<'_>,
    ) {
        let look = &self.look;
        let edition = self.edition;
        let mut restock = |supply: &mut Supply| {
            if let Err(fault) = supply.loader.collect(&mut supply.tiles) {
                self.fault = Some(fault);
            }
            let hints = match supply.map.loaded_details() {
                Some(_) => hints_for(&camera, pixel_ratio, supply.map.summary(), look, edition),
                None => Vec::new(),
            };
            (supply.request_parts(&camera, &hints, look), hints)
        };
        if let Some(deeper) = self.deeper.take_if(|deeper| restock(deeper).0) {
            discard(Some(std::mem::replace(&mut self.shown, deeper)));
            // The whole graph's edges are indexed by where their ends were.
            self.chosen_look.renew();
        }
        let (is_complete, hints) = restock(&mut self.shown);
        self.is_loading = !is_complete;
        self.has_shown |= is_complete;
        self.fades.begin(seconds);
        let summary = self.shown.map.summary();
        let details = self.shown.map.loaded_details();
        let frame = Frame {
            summary,
            details,
            geography,
            camera,
            look: &self.look,
            tiles: &self.shown.tiles,
            hints: &hints,
            overlays,
        };
        self.scene = compose(&frame, &mut self.fades);
    }
}

impl Supply {
    fn new(context: &egui::Context, map: Arc<Map>) -> Self {
        Self { loader: Loader::new(&map, context), map, tiles: Tiles::default() }
    }

    /// Asks for what the view lacks, and returns whether that is nothing.
    fn request_parts(&mut self, camera: &Camera, hints: &[PartRequest], look: &Arc<Look>) -> bool {
        let summary = self.map.summary();
        let layer = summary.layer_at(camera.zoom());
        let mut wanted = self.tiles.chunks_for(camera, summary, MARGIN, layer);
        wanted.extend(hints);
        let is_awaited = |key| self.tiles.get(key).is_none() && !self.loader.has_failed(key);
        let is_complete = !wanted.iter().map(PartRequest::key).any(is_awaited);
        // The next layer is fetched ahead, so that zooming in finds it there.
        wanted.extend(self.tiles.chunks_for(camera, summary, 0.0, (layer + 1).min(summary.last_layer())));
        self.loader.request(&mut self.tiles, wanted, look);
        is_complete
    }
}
