//! What is on the screen: the tiles in memory, their loader, the colours, the fades, and the scene made of them.

use std::sync::Arc;

use eframe::egui;

use super::loader::Loader;
use crate::viewer::jobs::{Derived, discard};
use graphmaps_graph::thresholds::FIRST_SPECKS_MIN_NODES;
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

/// The hints of so many nodes and edges are drawn within a frame.
const MOST_FOR_QUICK_HINTS: usize = 10_000;

/// A map, with those of its parts that are in memory.
struct Supply {
    map: Arc<Map>,
    tiles: Tiles,
    loader: Loader,
    /// That of its first frame.
    first_camera: Option<Camera>,
}

/// All that decides which parts of a map a frame needs.
#[derive(Clone)]
pub struct Viewpoint {
    camera: Camera,
    pixel_ratio: f64,
    look: Arc<Look>,
    edition: u32,
}

impl Viewpoint {
    /// This waits for them, but not for the hints of a large graph, which take longer than all else.
    pub fn tiles(&self, map: &Map, progress: &Progress) -> Result<Tiles> {
        let details = map.details()?;
        let mut hints = hints_for(&self.camera, self.pixel_ratio, map, &self.look, self.edition);
        hints.retain(|_| details.node_count() + details.edge_count() <= MOST_FOR_QUICK_HINTS);
        Tiles::for_view(map, &self.camera, &self.look, &hints, progress)
    }
}

pub struct Stage {
    shown: Supply,
    /// The same map with more layers, or under another filter. It takes over once it has all that the view needs, so
    /// that nothing blinks.
    next: Option<Supply>,
    fades: Fades,
    look: Arc<Look>,
    chosen_look: Derived<LookChoice, Arc<Look>>,
    /// Counts the looks, so that hint tiles of an earlier one are replaced.
    edition: u32,
    scene: Scene,
    is_loading: bool,
    has_shown: bool,
    /// Whether the last frame had hints of an earlier map.
    has_stand_ins: bool,
    /// Damage that was found in the map, until it is reported.
    fault: Option<Error>,
}

impl Stage {
    pub(super) fn new(context: &egui::Context, map: Arc<Map>, theme: Theme) -> Self {
        Self {
            look: Arc::new(Look::usual(map.summary(), theme)),
            chosen_look: Derived::default(),
            shown: Supply::new(context, map),
            next: None,
            fades: Fades::default(),
            edition: 0,
            scene: Scene::default(),
            is_loading: true,
            has_shown: false,
            has_stand_ins: false,
            fault: None,
        }
    }

    /// Goes on with `map`, of which these `tiles` are in memory already.
    pub(super) fn switch_to(&mut self, context: &egui::Context, map: Arc<Map>, tiles: Tiles) {
        discard(self.next.replace(Supply { tiles, ..Supply::new(context, map) }));
        self.is_loading = true;
    }

    pub(super) fn viewpoint(&self, camera: Camera, pixel_ratio: f64) -> Viewpoint {
        Viewpoint { camera, pixel_ratio, look: self.look.clone(), edition: self.edition }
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

    pub fn has_stand_ins(&self) -> bool {
        self.has_stand_ins
    }

    pub fn is_fading(&self) -> bool {
        self.fades.is_moving
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.is_loading || self.has_stand_ins || self.chosen_look.is_working()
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
        let colors = |look: &Look| (look.palette.has_colored_edges, look.choice());
        // A filter changes the colours that a metric gives.
        let has_same_classes =
            || look.palette.classes().map(|new| &new.of_row) == self.look.palette.classes().map(|old| &old.of_row);
        if !Arc::ptr_eq(&look, &self.look)
            && (colors(&look) != colors(&self.look) || look.mode.is_whole() || !has_same_classes())
        {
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
        mut seconds: f32,
        overlays: Overlays<'_>,
    ) {
        let look = &self.look;
        let edition = self.edition;
        if let Some(next) = &mut self.next {
            next.tiles.borrow_hints(&self.shown.tiles, &hints_for(&camera, pixel_ratio, &next.map, look, edition));
        }
        let mut restock = |supply: &mut Supply| {
            if let Err(fault) = supply.loader.collect(&mut supply.tiles) {
                self.fault = Some(fault);
            }
            let hints = match supply.map.loaded_details() {
                Some(_) => hints_for(&camera, pixel_ratio, &supply.map, look, edition),
                None if supply.map.summary().nodes >= FIRST_SPECKS_MIN_NODES => vec![PartRequest::FirstSpecks],
                None => Vec::new(),
            };
            (supply.request_parts(&camera, &hints, look), hints)
        };
        if let Some(next) = self.next.take_if(|next| restock(next).0 || !self.has_shown) {
            // The two have no part in common, so all would fade in from nothing.
            if self.has_shown && next.map.visible().or(self.shown.map.visible()).is_some() {
                seconds = f32::MAX;
            }
            discard(Some(std::mem::replace(&mut self.shown, next)));
            // The whole graph's edges are indexed by where their ends were, and the legend counts what is visible.
            self.chosen_look.renew();
        }
        let (is_complete, hints) = restock(&mut self.shown);
        self.is_loading = !is_complete || self.next.is_some();
        self.has_shown |= is_complete;
        self.has_stand_ins = hints.iter().any(|hint| self.shown.tiles.is_stand_in(hint.key()));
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
        Self { loader: Loader::new(&map, context), map, tiles: Tiles::default(), first_camera: None }
    }

    /// Asks for what the view lacks, and returns whether that is nothing.
    fn request_parts(&mut self, camera: &Camera, hints: &[PartRequest], look: &Arc<Look>) -> bool {
        let mut wanted = self.tiles.parts_for(camera, &self.map, MARGIN, self.map.summary().layer_at(camera.zoom()));
        wanted.extend(hints);
        let is_awaited = |key| self.tiles.get(key).is_none() && !self.loader.has_failed(key);
        let is_complete = !wanted.iter().map(PartRequest::key).any(is_awaited);
        // While a range is dragged and the view rests, loading ahead would only take time from the next filter.
        if self.map.visible().is_none() || self.first_camera.get_or_insert(*camera) != camera {
            wanted.extend(self.tiles.parts_ahead(camera, &self.map, MARGIN));
        }
        self.loader.request(&mut self.tiles, wanted, look);
        is_complete
    }
}
