//! What a frame needs besides the window: the tiles in memory, their loader, and the fades.

use std::sync::Arc;

use super::loader::Loader;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::coloring::Palette;
use crate::scene::compose::{MARGIN, compose};
use crate::scene::fades::Fades;
use crate::scene::frame::{Frame, Overlays};
use crate::scene::look::Look;
use crate::scene::theme::Theme;
use crate::scene::tiles::{Tiles, hints_for};
use crate::{Error, Map};

pub struct Stage {
    map: Arc<Map>,
    tiles: Tiles,
    loader: Loader,
    fades: Fades,
    look: Arc<Look>,
    /// Counts the looks, so that hint tiles of an earlier one are replaced.
    edition: u32,
    /// Whether the last frame lacked anything that it should have shown.
    pub is_loading: bool,
    /// Damage that was found in the map, until it is reported.
    pub fault: Option<Error>,
}

impl Stage {
    /// `wake` is called when a new frame would show more.
    pub fn new(map: Arc<Map>, theme: Theme, wake: impl Fn() + Send + 'static) -> Self {
        Self {
            loader: Loader::new(map.clone(), wake),
            look: Arc::new(Look::usual(map.summary(), theme)),
            map,
            tiles: Tiles::default(),
            fades: Fades::default(),
            edition: 0,
            is_loading: true,
            fault: None,
        }
    }

    pub fn look(&self) -> &Arc<Look> {
        &self.look
    }

    pub fn palette(&self) -> &Palette {
        &self.look.palette
    }

    pub fn set_look(&mut self, look: &Arc<Look>) {
        if !Arc::ptr_eq(look, &self.look) {
            self.edition += u32::from(look.choice() != self.look.choice());
            self.look = look.clone();
        }
    }

    pub fn is_fading(&self) -> bool {
        self.fades.is_moving
    }

    /// The scene for `camera`, `seconds` after the last, from what is in memory now.
    pub fn frame(&mut self, camera: Camera, scale: f64, seconds: f32, overlays: Overlays<'_>) -> Scene {
        let (summary, details) = (self.map.summary(), self.map.loaded_details());
        if let Err(fault) = self.loader.collect(&mut self.tiles) {
            self.fault = Some(fault);
        }
        let layer = summary.layer_at(camera.zoom());
        let hints =
            if details.is_some() { hints_for(&camera, scale, summary, &self.look, self.edition) } else { Vec::new() };
        let mut wanted = self.tiles.chunks_for(&camera, MARGIN, layer);
        wanted.extend(&hints);
        self.is_loading = wanted
            .iter()
            .any(|request| self.tiles.get(request.key()).is_none() && !self.loader.has_failed(request.key()));
        // The next layer is fetched ahead, so that zooming in finds it there.
        wanted.extend(self.tiles.chunks_for(&camera, 0.0, (layer + 1).min(summary.last_layer())));
        self.loader.request(&mut self.tiles, wanted, &self.look);

        self.fades.begin(seconds);
        let frame = Frame { summary, details, camera, look: &self.look, tiles: &self.tiles, hints: &hints, overlays };
        compose(&frame, &mut self.fades)
    }
}
