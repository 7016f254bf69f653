//! Tests that draw need a graphics adapter, and fail without one.

use naga::back::{glsl, hlsl, msl};

use super::atlas::Atlas;
use super::context::with_prelude;
use super::labels::Labels;
use super::*;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::{Graph, Progress};
use graphmaps_map::Map;
use graphmaps_map::map::label::{Face, Label, WIDEST};
use graphmaps_scene::scene::DrawnLabel;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::look::Look;
use graphmaps_scene::scene::snapshot::Snapshot;
use graphmaps_scene::scene::theme::Theme;

#[test]
fn every_shader_is_valid_and_translates_to_metal_hlsl_and_glsl() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap();
    let paths: Vec<_> =
        folder.map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("prelude.wgsl")).collect();
    assert!(paths.len() >= 2);
    for path in paths {
        let module = naga::front::wgsl::parse_str(&with_prelude(&std::fs::read_to_string(path).unwrap())).unwrap();
        // With no capabilities, so that the least of adapters will do.
        let flags = naga::valid::ValidationFlags::all();
        let capabilities = naga::valid::Capabilities::empty();
        let info = naga::valid::Validator::new(flags, capabilities).validate(&module).unwrap();

        let (_, metal) = msl::write_string(&module, &info, &Default::default(), &Default::default()).unwrap();
        let mut text = String::new();
        let options = Default::default();
        let pipeline = Default::default();
        let direct3d = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None).unwrap();
        // An entry point that cannot be translated is reported only here.
        assert_eq!(metal.entry_point_names.iter().flatten().count(), module.entry_points.len());
        assert_eq!(direct3d.entry_point_names.iter().flatten().count(), module.entry_points.len());
        for entry in &module.entry_points {
            let options = glsl::Options { version: glsl::Version::new_gles(300), ..Default::default() };
            let pipeline =
                glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
            glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default())
                .unwrap()
                .write()
                .unwrap();
        }
    }
}

/// A column of labels, each with its number.
fn page(numbers: std::ops::Range<u32>) -> Scene {
    let label = |(id, row): (u32, u32)| {
        let label = Label::measure(&format!("label number {id}"), Face::Regular, WIDEST);
        let rect = label.rect().shifted(Point::new(0.0, 12.0 + 24.0 * f64::from(row)));
        let paint = Rgb([0; 3]).with_opacity(1.0);
        let halo = Rgb([200; 3]).with_opacity(1.0);
        DrawnLabel { id, text: label.text, face: label.face, rect, paint, halo }
    };
    let labels: Vec<DrawnLabel> = numbers.zip(0..).map(label).collect();
    Scene { size: Point::new(140.0, 24.0 * labels.len() as f64), background: Rgb([255; 3]), labels, ..Scene::default() }
}

fn renderer_with(atlas: Atlas) -> Renderer {
    let renderer = offscreen::renderer().unwrap();
    Renderer { labels: Labels::new(&renderer.context, atlas), ..renderer }
}

#[test]
fn an_atlas_that_fills_up_or_grows_draws_what_a_roomy_one_does() {
    let mut cramped = renderer_with(Atlas::new(128, 1024));
    let mut roomy = offscreen::renderer().unwrap();
    for (numbers, pixel_ratio) in [(0..3, 1.0), (2..6, 1.0), (6..9, 1.0), (0..60, 1.0), (50..70, 2.0), (0..3, 1.0)] {
        let scene = page(numbers.clone());
        let picture = roomy.picture(&scene, pixel_ratio).unwrap();
        assert!(picture.pixels().filter(|pixel| pixel[0] < 100).count() > 100 * numbers.len());
        assert!(cramped.picture(&scene, pixel_ratio).unwrap() == picture, "{numbers:?}");
    }
}

#[test]
fn an_atlas_sets_a_label_once_and_grows_only_for_one_crowded_frame() {
    let mut atlas = Atlas::new(128, 512);
    let mut place = |numbers| {
        let placed = atlas.place(&page(numbers).text(), 1.0);
        (placed.sprites.len(), placed.fresh.len(), placed.side)
    };
    assert_eq!(place(0..3), (3, 3, 128));
    assert_eq!(place(1..4), (3, 1, 128));
    assert_eq!(place(3..7), (4, 4, 128), "it starts again");
    assert_eq!(place(0..12), (12, 12, 256));
    let (drawn, _, side) = place(0..500);
    assert!((50..500).contains(&drawn) && side == 512, "{drawn} labels in {side} pixels");
}

/// The middle of the ink in a picture with a light background.
fn center_of_ink(picture: &image::RgbaImage) -> Point {
    let mut sum = Point::ZERO;
    let mut all_ink = 0.0;
    for (x, y, pixel) in picture.enumerate_pixels() {
        let center = Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        let ink = pixel[0].abs_diff(picture[(0, 0)][0]);
        sum += center * f64::from(ink);
        all_ink += f64::from(ink);
    }
    sum / all_ink
}

#[test]
fn nothing_jitters_at_the_deepest_zoom() {
    let text = r#"graph { a [pos="0,0"] b [pos="7,0"] lone [pos="3,5"] a -- b }"#;
    let progress = Progress::default();
    let graph = Graph::read_from(text.as_bytes(), "graph", &Default::default(), &progress).unwrap();
    let map = Map::build(&graph, &Default::default(), &progress).unwrap();
    let look = &Look::usual(map.summary(), Theme::Light);
    let mut renderer = offscreen::renderer().unwrap();
    let [a, b, lone] = [0, 1, 2].map(|node| map.details().unwrap().position(node));
    let size = Point::new(64.0, 64.0);
    let mut ink_near = |center: Point, offset: Point| {
        // Past the deepest layer that a map can have. A 32-bit float would be off by whole screens here.
        let camera = Camera { center, scale: 2f64.powi(33), size }.panned(offset);
        let mut scene = Snapshot { camera, pixel_ratio: 1.0, look, geography: None, overlays: Default::default() }
            .compose(&map)
            .unwrap();
        scene.labels.clear();
        center_of_ink(&renderer.picture(&scene, 1.0).unwrap()) - size * 0.5
    };
    for step in 0..20 {
        let offset = Point::new(0.37, 0.11) * f64::from(step);
        assert!(ink_near(lone, offset).distance(offset) < 0.1, "the dot, at {offset:?}");
        // The ends of this rail are far off the screen.
        assert!((ink_near(a.lerp(b, 0.5), offset).y - offset.y).abs() < 0.1, "the rail, at {offset:?}");
    }
}
