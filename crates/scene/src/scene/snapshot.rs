//! A finished scene in one call, for pictures made without a window.

use super::Scene;
use super::camera::Camera;
use super::compose::compose;
use super::fades::Fades;
use super::frame::{Frame, Overlays};
use super::look::Look;
use super::tiles::{Tiles, hints_for};
use graphmaps_graph::Result;
use graphmaps_map::Map;
use graphmaps_map::map::Geography;

pub struct Snapshot<'a> {
    pub camera: Camera,
    /// Device pixels for each pixel of the scene.
    pub pixel_ratio: f64,
    pub look: &'a Look,
    pub geography: Option<&'a Geography>,
    pub overlays: Overlays<'a>,
}

impl Snapshot<'_> {
    /// Loads all that the view needs, and composes it with every fade at its end.
    pub fn compose(&self, map: &Map) -> Result<Scene> {
        let Self { camera, look, geography, overlays, .. } = *self;
        let summary = map.summary();
        let hints = hints_for(&camera, self.pixel_ratio, map, look, 0);
        let tiles = Tiles::for_view(map, &camera, look, &hints, &graphmaps_graph::Progress::default())?;
        let mut fades = Fades::default();
        fades.begin(f32::MAX);
        let details = Some(map.details()?);
        Ok(compose(
            &Frame { summary, details, geography, camera, look, tiles: &tiles, hints: &hints, overlays },
            &mut fades,
        ))
    }
}
