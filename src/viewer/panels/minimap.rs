//! The whole graph in small, with the viewport marked.

use eframe::egui::{self, Role};
use image::RgbaImage;

use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit};
use crate::viewer::gestures::zoom_factor;
use crate::viewer::jobs::{Derived, Same};
use crate::viewer::{point, style, vector};
use graphmaps_graph::geometry::tile::{WINDOW, WORLD};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::{Details, Geography};
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::coloring::{Coloring, HintColors, Palette};
use graphmaps_scene::scene::look::Look;
use graphmaps_scene::scene::raster::Raster;

/// The nodes share this much ink, so that any graph looks about as dark. Below `SOLID_NODES`, each is solid.
const ALL_INK: f32 = 60_000.0;
const SOLID_NODES: f32 = 8000.0;
/// Small patches need deeper tints to be told apart, so they move this far toward their names' colours.
const DEEPENING: f32 = 0.14;
/// The least seconds between two pictures.
const PAUSE: f64 = 0.25;

#[derive(Default)]
pub struct Minimap {
    picture: Derived<Same<Look>, egui::TextureHandle>,
    /// What that is to show, and since when by egui's clock.
    wanted: Option<(Same<Look>, f64)>,
}

impl Minimap {
    pub fn show(&mut self, ui: &mut egui::Ui, size: egui::Vec2, document: &Document) -> Option<Action> {
        let map = document.map();
        let look = map.loaded_details().map(|_| self.look_to_show(ui.ctx(), document));
        // The details are in memory, so this cannot fail.
        _ = self.picture.follow(ui.ctx(), look.as_ref(), |Same(look)| {
            let map = map.clone();
            let context = ui.ctx().clone();
            move |_: &Progress| {
                Ok(context.load_texture("minimap", draw(&map, &look.palette)?, egui::TextureOptions::LINEAR))
            }
        });
        let (rect, response) = ui.allocate_exact_size(size, egui::Sense::CLICK | egui::Sense::DRAG);
        let response = style::named(response, Role::Image, "Minimap");
        let small = Camera::fitting(WORLD, point(rect.size()), Point::ZERO);
        let mut camera = document.camera();
        if let Some(pointer) = response.interact_pointer_pos() {
            camera.center = small.to_world(point(pointer - rect.min));
        }
        if response.hovered() && zoom_factor(ui) != 1.0 {
            camera = camera.zoomed(zoom_factor(ui), camera.size * 0.5, map.summary());
        }
        let has_moved = camera != document.camera();
        let camera = camera.bounded(map.summary());
        self.paint(ui, rect, small.rect_to_screen(camera.viewport()), document.geography().is_some());
        has_moved.then(|| Edit::Jump(camera).into())
    }

    /// Each step of a filter brings a new look. Following them all would take time from the map.
    fn look_to_show(&mut self, context: &egui::Context, document: &Document) -> Same<Look> {
        let now = context.input(|input| input.time);
        let look = Same(document.stage().look().clone());
        let (wanted, since) = self.wanted.get_or_insert((look.clone(), now));
        if *wanted != look && now - *since < PAUSE {
            context.request_repaint_after_secs(PAUSE as f32);
        } else if *wanted != look {
            *wanted = look;
            *since = now;
        }
        wanted.clone()
    }

    /// `viewport` is in the minimap's own pixels.
    fn paint(&self, ui: &egui::Ui, rect: egui::Rect, viewport: Rect, has_regions: bool) {
        let painter = ui.painter_at(rect);
        let theme = style::theme(ui.ctx());
        painter.rect_filled(rect, 4.0, style::color(if has_regions { theme.sea() } else { theme.background() }));
        if let Some((_, picture)) = self.picture.latest() {
            painter.image(
                picture.id(),
                rect,
                egui::Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
                egui::Color32::WHITE,
            );
        }
        let marker = egui::Rect::from_center_size(
            rect.min + vector(viewport.center()),
            vector(viewport.size()).max(egui::vec2(6.0, 5.0)),
        );
        if !marker.contains_rect(rect.shrink(8.0)) {
            painter.rect_stroke(
                marker.intersect(rect),
                1.0,
                (1.5, style::color(theme.text())),
                egui::StrokeKind::Inside,
            );
        }
    }
}

fn draw(map: &Map, palette: &Palette) -> Result<egui::ColorImage> {
    let mut picture = RgbaImage::new(WINDOW.x as u32 / 2, WINDOW.y as u32 / 2);
    if let Some(geography) = map.geography()? {
        draw_land(&mut picture, geography, palette);
    }
    if palette.coloring != Coloring::Region || map.narrowed().is_some() {
        image::imageops::overlay(&mut picture, &specks(map.details()?, palette), 0, 0);
    }
    Ok(egui::ColorImage::from_rgba_unmultiplied([picture.width() as usize, picture.height() as usize], &picture))
}

/// The regions of the opening view, row by row.
fn draw_land(picture: &mut RgbaImage, geography: &Geography, palette: &Palette) {
    let (width, height) = picture.dimensions();
    let pixel = WORLD.size().x / f64::from(width);
    for region in geography.parts.indices().filter(|&region| geography.has_own_hue(region)) {
        let Rgb([red, green, blue]) = palette.land(geography, region).mix(palette.name(geography, region), DEEPENING);
        for row in 0..height {
            for span in geography.outline(region).spans_at(WORLD.max.y - (f64::from(row) + 0.5) * pixel) {
                for column in (span.start / pixel).round() as u32..((span.end / pixel).round() as u32).min(width) {
                    picture[(column, row)] = image::Rgba([red, green, blue, 255]);
                }
            }
        }
    }
}

fn specks(details: &Details, palette: &Palette) -> RgbaImage {
    let mut raster = Raster::new(WORLD);
    let colors = HintColors::new(palette, details);
    let ink = ALL_INK / (details.node_count() as f32 + SOLID_NODES);
    details.tree.for_each_in(WORLD, |position, node| {
        if details.has_node(node) {
            raster.add_speck(position, colors.of(node), ink);
        }
    });
    let full = raster.finish(1.0);
    // Each pixel takes the strongest of those that it replaces, so that lone nodes stay visible.
    RgbaImage::from_fn(full.width() / 2, full.height() / 2, |x, y| {
        (0..4)
            .map(|corner| full[(2 * x + corner % 2, 2 * y + corner / 2)])
            .max_by_key(|pixel| pixel[3])
            .unwrap_or(image::Rgba([0; 4]))
    })
}
