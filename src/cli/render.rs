//! `graphmaps render`.

use std::sync::Arc;

use serde_json::{Value, json};

use super::args::ViewArgs;
use crate::render;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Graph, Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::Geography;
use graphmaps_scene::scene::Scene;
use graphmaps_scene::scene::changes::Changes;
use graphmaps_scene::scene::close_up::full;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::frame::Overlays;
use graphmaps_scene::scene::highlight::{Highlight, Reach, Routes, Selection};
use graphmaps_scene::scene::look::{Look, LookChoice, Mode};
use graphmaps_scene::scene::opening::Opening;
use graphmaps_scene::scene::still::Still;
use graphmaps_scene::scene::texture::Texture;
use graphmaps_scene::scene::whole::EdgePalette;

/// Draws the view, and returns what was drawn.
pub fn run(map: &Map, view: &ViewArgs, output: &Output, progress: &Progress) -> Result<Value> {
    progress.begin("Drawing")?;
    let (summary, details) = (map.summary(), map.details()?);
    let mut camera = Opening::read(map)?.camera(view.size);
    if let Some(name) = &view.focus {
        let node = details.graph.only_node_called(name)?;
        let place = details.places[node as usize];
        camera = camera.showing(place.position, place.layer);
        camera.detail = details.close_up.detail_for_reading(node, summary, camera.detail);
    }
    // Beyond this there is nothing to see, and pixels would lose their precision.
    let near = WORLD.inflated(1000.0 * WORLD.max.x);
    camera.center = view.center.map_or(camera.center, |center| near.clamp(summary.units.to_world(center)));
    camera = view.zoom.map_or(camera, |zoom| camera.with_zoom(zoom));

    let nodes = view.select.iter().map(|name| details.graph.only_node_called(name)).collect::<Result<_>>()?;
    let selection =
        Selection { nodes, depth: view.depth, direction: view.direction, question: view.ask, ..Selection::default() };
    let reach = Reach::of(&selection, details);
    let highlight =
        Highlight { routes: Some(Arc::new(Routes::read(&reach, map, view.whole, progress)?)), reach: Arc::new(reach) };
    let edge_metric = || view.edge_color.clone().unwrap_or_else(|| EdgePalette::usual_metric(&details.graph));
    let mode = if view.whole { Mode::Whole(edge_metric()) } else { Mode::Map };
    let coloring = view.color.clone().unwrap_or(Coloring::usual(summary));
    let look = &Look::new(LookChoice { coloring, mode, theme: view.theme.unwrap_or_default() }, map, progress)?;
    let selection = selection.has_reach().then_some(&highlight);
    let geography = map.geography()?.map(Arc::as_ref);
    let changes = Changes::of(map, view.whole, progress)?;
    let overlays = Overlays { selection, changes: changes.as_ref(), ..Overlays::default() };
    if view.full {
        let scene = full::compose(map, look, overlays)?;
        let scale =
            if output.format == "png" { scale_for_png(scene.size, view.scale, output, progress)? } else { view.scale };
        render::save(&scene, scale, output)?;
        return Ok(report(&scene, &details.graph, geography, 0));
    }
    let scene = Still { camera, scale: view.scale, look, geography, overlays }.compose(map)?;
    render::save(&scene, view.scale, output)?;
    let mut hinted_edges = 0;
    let shows_every_edge = view.whole || (scene.opened.diagram == 1.0 && summary.fits_one_view());
    if !shows_every_edge {
        Texture::new(details, summary, scene.layer).for_each_in(camera.viewport(), |_| hinted_edges += 1);
    }
    Ok(report(&scene, &details.graph, geography, hinted_edges))
}

/// The `wanted` scale for a full picture of this `size`, or a smaller one at which it fits a PNG and can still be read.
fn scale_for_png(size: Point, wanted: f64, output: &Output, progress: &Progress) -> Result<f64> {
    const LONGEST_SIDE: f64 = 16_384.0;
    const MOST_PIXELS: f64 = 120e6;
    const LEAST_LEGIBLE: f64 = 0.5;
    let fitting = (LONGEST_SIDE / size.x.max(size.y)).min((MOST_PIXELS / size.x / size.y).sqrt());
    if wanted <= fitting {
        return Ok(wanted);
    }
    let (name, Point { x, y }, millions) = (output.name().display().to_string(), size * wanted, MOST_PIXELS / 1e6);
    let cause = format!(
        "{name}: the full picture takes {x:.0}x{y:.0} pixels, and a PNG may have {LONGEST_SIDE} a side and {millions} million in all"
    );
    if fitting < LEAST_LEGIBLE {
        return Err(Error::Request(format!("{cause}; an .svg has no limit")));
    }
    progress.note(format!("{cause}, so it is drawn at a scale of {fitting:.2}"));
    Ok(fitting)
}

fn report(scene: &Scene, graph: &Graph, geography: Option<&Geography>, hinted_edges: usize) -> Value {
    let names = scene.names.iter().filter_map(|name| {
        let (id, text) = (Geography::public_id(name.region), &geography?.region(name.region).name);
        Some(json!({"id": id, "text": text, "box": name.rect.array()}))
    });
    let nodes = scene.nodes.iter().rev().map(|node| {
        let mut entry = json!({"id": graph.ids.get(node.id), "x": node.center.x, "y": node.center.y, "radius": node.radius, "highlighted": node.highlighted});
        if let Some(rect) = node.figure {
            entry["box"] = json!(rect.array());
        }
        entry
    });
    let labels = scene
        .labels
        .iter()
        .map(|label| json!({"id": graph.ids.get(label.id), "box": label.rect.array(), "text": label.text}));
    let open = scene.nodes.iter().filter_map(|node| {
        Some(json!({"id": graph.ids.get(node.id), "box": node.text?.array(), "text": graph.title(node.id)}))
    });
    json!({
        "zoom": scene.zoom,
        "layer": scene.layer,
        "rails": scene.rails.len() + scene.curve_count,
        "size": scene.size.array(),
        "highlighted_edges": scene.highlighted_edges,
        "hinted_edges": hinted_edges,
        "nodes": nodes.collect::<Vec<_>>(),
        "labels": labels.chain(open).collect::<Vec<_>>(),
        "region_labels": names.collect::<Vec<_>>(),
    })
}
