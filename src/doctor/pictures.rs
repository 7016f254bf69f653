//! Drawing known views, and comparing them with stored ones. Together they use every shader.
//!
//! The maps are stored too, so that neither a better layout nor another platform's rounding changes them. After a change
//! that is meant to show, `graphmaps doctor --pictures assets/doctor` renews the pictures.

use std::path::Path;

use image::{RgbImage, buffer::ConvertBuffer};
use serde_json::json;

use super::Finding;
use crate::render::gpu::Renderer;
use crate::{Error, Map, Progress, RenderOptions, Result, Theme};
use graphmaps_graph::output;
use graphmaps_scene::scene::Scene;

pub const ADVICE: &str = "Update the graphics driver, or try another backend with WGPU_BACKEND=vulkan, gl or dx12. \
    For a report, add the pictures that `graphmaps doctor --pictures FOLDER` saves.";
/// Adapters round differently, so a channel may be off by this much of 255, and a few pixels by more.
const TOLERANCE: u8 = 12;
const MOST_WRONG_PIXELS: usize = 24;

const REGIONS: &[u8] = include_bytes!("../../assets/doctor/regions.gmap");
const DIAGRAM: &[u8] = include_bytes!("../../assets/doctor/diagram.gmap");

struct KnownView {
    name: &'static str,
    map: &'static [u8],
    choose: fn(&Map, &mut RenderOptions) -> Result<()>,
    png: &'static [u8],
}

const VIEWS: [KnownView; 4] = [
    KnownView {
        name: "opening",
        map: REGIONS,
        choose: |_, _| Ok(()),
        png: include_bytes!("../../assets/doctor/opening.png"),
    },
    KnownView {
        name: "selection",
        map: REGIONS,
        choose: |map, options| {
            options.select = vec![map.graph()?.lookup("ruby")?];
            options.theme = Theme::Dark;
            options.size = [320, 220];
            options.pixel_ratio = 1.5;
            Ok(())
        },
        png: include_bytes!("../../assets/doctor/selection.png"),
    },
    KnownView {
        name: "whole",
        map: REGIONS,
        choose: |_, options| {
            options.whole = true;
            options.size = [300, 200];
            Ok(())
        },
        png: include_bytes!("../../assets/doctor/whole.png"),
    },
    KnownView {
        name: "diagram",
        map: DIAGRAM,
        choose: |_, options| {
            options.full = true;
            Ok(())
        },
        png: include_bytes!("../../assets/doctor/diagram.png"),
    },
];

pub fn compare(renderer: &mut Renderer, folder: Option<&Path>) -> Result<Finding> {
    let mut faults = Vec::new();
    let mut greatest = 0;
    for view in VIEWS {
        let drawn = match view.draw(renderer) {
            Err(Error::Graphics(cause)) => return Ok(Finding::ok("pictures", cause).failing(ADVICE)),
            drawn => drawn?,
        };
        if let Some(folder) = folder {
            std::fs::create_dir_all(folder).map_err(Error::io(folder))?;
            output::write_file(&folder.join(view.name).with_extension("png"), |out| {
                drawn.write_with_encoder(image::codecs::png::PngEncoder::new(out)).map_err(std::io::Error::other)
            })?;
        }
        let stored = image::load_from_memory(view.png).map(|stored| stored.to_rgb8()).unwrap_or_default();
        let difference = Difference::between(&drawn, &stored);
        greatest = greatest.max(difference.greatest);
        if difference.wrong_pixels > MOST_WRONG_PIXELS {
            faults.push(format!("`{}` has {} wrong pixels", view.name, difference.wrong_pixels));
        }
    }
    let finding = if faults.is_empty() {
        Finding::ok("pictures", format!("{} views match the stored ones, to within {greatest} of 255", VIEWS.len()))
    } else {
        Finding::ok("pictures", faults.join(", ")).failing(ADVICE)
    };
    Ok(finding.with_facts(json!({"views": VIEWS.len(), "wrong_views": faults.len(), "greatest_difference": greatest})))
}

impl KnownView {
    fn draw(&self, renderer: &mut Renderer) -> Result<RgbImage> {
        let (scene, pixel_ratio) = self.compose()?;
        Ok(renderer.picture(&scene, pixel_ratio)?.convert())
    }

    /// With its pixel ratio.
    fn compose(&self) -> Result<(Scene, f64)> {
        let map = Map::wrap(graphmaps_map::Map::from_bytes(self.map.to_vec(), self.name)?);
        let mut options = RenderOptions { size: [480, 320], ..RenderOptions::default() };
        (self.choose)(&map, &mut options)?;
        Ok((map.render(&options, &Progress::default())?.scene, options.pixel_ratio))
    }
}

#[derive(Debug, PartialEq)]
struct Difference {
    /// Those that are off by more than the [`TOLERANCE`].
    wrong_pixels: usize,
    /// Of any channel.
    greatest: u8,
}

impl Difference {
    fn between(drawn: &RgbImage, stored: &RgbImage) -> Self {
        if drawn.dimensions() != stored.dimensions() {
            return Self { wrong_pixels: drawn.pixels().len(), greatest: u8::MAX };
        }
        let by_pixel = drawn.pixels().zip(stored.pixels());
        let offs = by_pixel.map(|(a, b)| (0..3).map(|channel| a[channel].abs_diff(b[channel])).fold(0, u8::max));
        Self { wrong_pixels: offs.clone().filter(|&off| off > TOLERANCE).count(), greatest: offs.fold(0, u8::max) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_views_have_all_that_the_renderer_draws() {
        let scenes = VIEWS.map(|view| view.compose().unwrap().0);
        let kinds = |scene: &Scene| {
            [
                scene.land.iter().len(),
                scene.images.len(),
                scene.rails.len(),
                scene.paths.len(),
                scene.runs.len(),
                scene.labels.len(),
            ]
        };
        for kind in 0..6 {
            assert!(scenes.iter().any(|scene| kinds(scene)[kind] > 0), "kind {kind}");
        }
    }

    #[test]
    fn rounding_passes_and_a_missing_label_does_not() {
        let stored = image::load_from_memory(VIEWS[0].png).unwrap().to_rgb8();
        let mut rounded = stored.clone();
        rounded.iter_mut().for_each(|channel| *channel = channel.saturating_sub(5));
        assert_eq!(Difference::between(&rounded, &stored), Difference { wrong_pixels: 0, greatest: 5 });

        let mut renderer = crate::render::gpu::offscreen::renderer().unwrap();
        let (mut scene, _) = VIEWS[0].compose().unwrap();
        let mut wrong_pixels =
            |scene: &_| Difference::between(&renderer.picture(scene, 1.0).unwrap().convert(), &stored).wrong_pixels;
        assert!(wrong_pixels(&scene) <= MOST_WRONG_PIXELS);
        scene.labels.pop();
        assert!(wrong_pixels(&scene) > MOST_WRONG_PIXELS);
    }
}
