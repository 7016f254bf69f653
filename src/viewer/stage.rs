//! What a frame needs besides the window: the tiles in memory, their loader, and the fades.

use std::sync::Arc;

use crate::render::loader::Loader;
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::coloring::Palette;
use crate::scene::compose::{Frame, MARGIN, Overlays};
use crate::scene::fades::Fades;
use crate::scene::theme::Theme;
use crate::scene::tiles::{Tiles, hints_for};
use crate::{Error, Map};

pub struct Stage {
    map: Arc<Map>,
    tiles: Tiles,
    loader: Loader,
    fades: Fades,
    palette: Arc<Palette>,
    /// Counts the palettes, so that hint tiles of an earlier one are replaced.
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
            palette: Arc::new(Palette::usual(map.summary(), theme)),
            map,
            tiles: Tiles::default(),
            fades: Fades::default(),
            edition: 0,
            is_loading: true,
            fault: None,
        }
    }

    pub fn palette(&self) -> &Arc<Palette> {
        &self.palette
    }

    pub fn set_palette(&mut self, palette: &Arc<Palette>) {
        if !Arc::ptr_eq(palette, &self.palette) {
            self.edition += u32::from(palette.choice() != self.palette.choice());
            self.palette = palette.clone();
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
        let hints = if details.is_some() {
            hints_for(&camera, scale, summary, &self.palette, self.edition)
        } else {
            Vec::new()
        };
        let mut wanted = self.tiles.chunks_for(&camera, MARGIN, layer);
        wanted.extend(&hints);
        self.is_loading = wanted
            .iter()
            .any(|request| self.tiles.get(request.key()).is_none() && !self.loader.has_failed(request.key()));
        // The next layer is fetched ahead, so that zooming in finds it there.
        wanted.extend(self.tiles.chunks_for(&camera, 0.0, (layer + 1).min(summary.last_layer())));
        self.loader.request(&mut self.tiles, wanted, &self.palette);

        self.fades.begin(seconds);
        Frame { summary, details, camera, palette: &self.palette, tiles: &self.tiles, hints: &hints, overlays }
            .compose(&mut self.fades)
    }
}
