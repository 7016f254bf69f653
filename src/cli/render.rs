//! `graphmaps render`.

use std::sync::Arc;

use serde_json::{Value, json};

use super::args::ViewArgs;
use crate::geometry::tile::WORLD;
use crate::map::Geography;
use crate::output::Output;
use crate::scene::Scene;
use crate::scene::coloring::Coloring;
use crate::scene::frame::Overlays;
use crate::scene::highlight::{Highlight, Reach, Routes, Selection};
use crate::scene::look::{Look, LookChoice, Mode};
use crate::scene::opening::Opening;
use crate::scene::still::Still;
use crate::scene::texture::Texture;
use crate::scene::whole::EdgePalette;
use crate::{Error, Graph, Map, Progress, Result, render};

/// Draws the view, and returns what was drawn.
pub fn run(map: &Map, view: &ViewArgs, output: &Output, progress: &Progress) -> Result<Value> {
    progress.begin("Drawing")?;
    let (summary, details) = (map.summary(), map.details()?);
    let mut camera = Opening::read(map)?.camera(view.size);
    if let Some(name) = &view.focus {
        let place = details.places[find(&details.graph, name)? as usize];
        camera = camera.showing(place.position, place.layer);
    }
    // Beyond this there is nothing to see, and pixels would lose their precision.
    let near = WORLD.inflated(1000.0 * WORLD.max.x);
    camera.center = view.center.map_or(camera.center, |center| near.clamp(summary.units.to_world(center)));
    camera = view.zoom.map_or(camera, |zoom| camera.with_zoom(zoom));

    let nodes = view.select.iter().map(|name| find(&details.graph, name)).collect::<Result<_>>()?;
    let selection = Selection { nodes, depth: view.depth, direction: view.direction, ..Selection::default() };
    let reach = Reach::of(&selection, details);
    let highlight =
        Highlight { routes: Some(Arc::new(Routes::read(&reach, map, view.whole, progress)?)), reach: Arc::new(reach) };
    let edge_metric = || view.edge_color.clone().unwrap_or_else(|| EdgePalette::usual_metric(&details.graph));
    let mode = if view.whole { Mode::Whole(edge_metric()) } else { Mode::Map };
    let coloring = view.color.clone().unwrap_or(Coloring::usual(summary));
    let look = &Look::new(LookChoice { coloring, mode, theme: view.theme }, map, progress)?;
    let selection = selection.has_reach().then_some(&highlight);
    let geography = map.geography()?.map(Arc::as_ref);
    let scene =
        Still { camera, scale: view.scale, look, geography, overlays: Overlays { selection, ..Overlays::default() } }
            .compose(map)?;
    render::save(&scene, view.scale, output)?;
    let mut hinted_edges = 0;
    if !view.whole {
        Texture::new(details, summary, scene.layer).for_each_in(camera.viewport(), |_| hinted_edges += 1);
    }
    Ok(report(&scene, &details.graph, geography, hinted_edges))
}

/// The node with this id, or else the only one with this label.
fn find(graph: &Graph, name: &str) -> Result<u32> {
    let labelled =
        || <[_; 1]>::try_from(graph.nodes().filter(|&node| graph.label(node) == name).collect::<Vec<_>>()).ok();
    let found = graph.find(name).or_else(|| labelled().map(|[node]| node));
    found.map(|node| node.0).ok_or_else(|| Error::Request(format!("the graph has no node with the id `{name}`")))
}

fn report(scene: &Scene, graph: &Graph, geography: Option<&Geography>, hinted_edges: usize) -> Value {
    let names = scene.names.iter().filter_map(|name| {
        let (id, text) = (Geography::public_id(name.region), &geography?.region(name.region).name);
        Some(json!({"id": id, "text": text, "box": name.rect.array()}))
    });
    let nodes = scene.nodes.iter().rev().map(|node| {
        json!({"id": graph.ids.get(node.id), "x": node.center.x, "y": node.center.y, "radius": node.radius, "highlighted": node.highlighted})
    });
    let labels = scene
        .labels
        .iter()
        .map(|label| json!({"id": graph.ids.get(label.id), "box": label.rect.array(), "text": label.text}));
    json!({
        "zoom": scene.zoom,
        "layer": scene.layer,
        "rails": scene.rails.len(),
        "highlighted_edges": scene.highlighted_edges,
        "hinted_edges": hinted_edges,
        "nodes": nodes.collect::<Vec<_>>(),
        "labels": labels.collect::<Vec<_>>(),
        "region_labels": names.collect::<Vec<_>>(),
    })
}
