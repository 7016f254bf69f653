//! Prints what ever smaller viewports show round a map's most important node.
//!
//!     cargo run --release --example viewport -- divisors.gmap

use graphmaps::{Map, Rect};

fn main() -> graphmaps::Result<()> {
    let map = Map::open(std::env::args().nth(1).unwrap_or_else(|| "divisors.gmap".to_owned()))?;
    let graph = map.graph()?;
    let bounds = map.bounds();
    let Some(center) = map.view(bounds)?.nodes.first().map(|node| node.position) else { return Ok(()) };
    for layer in 0..map.layer_count() {
        let half = (bounds.max - bounds.min) * (0.45 / 2f64.powi(layer as i32));
        let view = map.view(Rect::new(center - half, center + half))?;
        let leaders: Vec<&str> = view.nodes.iter().take(5).map(|shown| graph.label(shown.node)).collect();
        println!(
            "layer {}: {} nodes, {} rails, led by {}",
            view.layer,
            view.nodes.len(),
            view.rails.len(),
            leaders.join(", ")
        );
    }
    Ok(())
}
