//! The file's own positions, with the nodes that have none placed among them.

use super::{Layout, Request, by_component};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Error, Graph, Result};

/// Enough for a correction to reach some dozen edges from a given node.
const SMOOTHING_ROUNDS: usize = 100;

pub fn positions(request: &Request<'_>) -> Result<Vec<Point>> {
    let graph = request.graph;
    if let Some(shared) = graph.shared_position {
        return Ok(vec![shared; graph.node_count()]);
    }
    if graph.positions.is_empty() && graph.node_count() > 0 {
        return Err(Error::Request("the graph has no positions for `--layout given`; choose another layout".into()));
    }
    if let Some(all) = graph.positions.iter().copied().collect() {
        return Ok(all);
    }
    let missing = graph.positions.iter().filter(|position| position.is_none()).count();
    request.progress.note(format!("{missing} of {} nodes have no position, and were placed", graph.node_count()));
    placed_among(request, &graph.positions)
}

/// The `known` positions, and for the other nodes those of a layout of the whole graph that is bent to meet them.
pub fn placed_among(request: &Request<'_>, known: &[Option<Point>]) -> Result<Vec<Point>> {
    let adjacency = request.adjacency;
    let free = by_component::lay_out(&Request { spread: None, ..*request }, Layout::Force)?;
    let given = |node: u32| known[node as usize];
    let bounds = Rect::around(known.iter().flatten().copied());
    let free_size = Rect::around(free.iter().copied()).longer_side().max(1.0);
    let usual_scale = Some(bounds.longer_side() / free_size).filter(|scale| scale.is_normal()).unwrap_or(1.0);

    // Each component's own layout is laid over its given nodes as well as it goes.
    let mut positions = free.clone();
    let mut errors = vec![Point::ZERO; free.len()];
    let mut loose = Vec::new();
    for members in request.components.members().rows() {
        let anchors: Vec<_> = members.iter().filter_map(|&node| Some((free[node as usize], given(node)?))).collect();
        if anchors.is_empty() {
            loose.extend_from_slice(members);
            continue;
        }
        let fit = best_fit(&anchors, usual_scale);
        for &node in members {
            positions[node as usize] = fit(free[node as usize]);
            errors[node as usize] = given(node).map_or(Point::ZERO, |given| given - positions[node as usize]);
        }
    }
    // What the given nodes are still off by fades out over their neighbours.
    for _ in 0..SMOOTHING_ROUNDS {
        request.progress.check()?;
        for node in adjacency.indices().filter(|&node| given(node).is_none()) {
            errors[node as usize] = Point::mean(adjacency[node].iter().map(|&other| errors[other as usize]));
        }
    }
    let loose_bounds = Rect::around(loose.iter().map(|&node| free[node as usize]));
    let corner = Point::new(bounds.max.x + free_size * usual_scale * 0.05, bounds.min.y);
    for node in loose {
        positions[node as usize] = corner + (free[node as usize] - loose_bounds.min) * usual_scale;
    }
    let placed =
        |node: u32| Some(positions[node as usize] + errors[node as usize]).filter(|position| position.is_finite());
    Ok(adjacency.indices().map(|node| given(node).or_else(|| placed(node)).unwrap_or(bounds.center())).collect())
}

/// The axis along which most directed edges point one way, as they do in a file that was laid out in rows.
pub fn flow(graph: &Graph, positions: &[Point]) -> Option<Point> {
    /// The edges that point one way must outnumber the others by this share of all.
    const LEAST_MAJORITY: f64 = 0.5;
    let arcs = graph.edges.iter().filter(|edge| edge.directed && edge.is_routed());
    let offsets = arcs.map(|edge| positions[edge.target as usize] - positions[edge.source as usize]);
    let majority = |axis: Point| {
        let with = offsets.clone().filter(|offset| offset.dot(axis) > 0.0).count();
        with.abs_diff(offsets.clone().filter(|offset| offset.dot(axis) < 0.0).count())
    };
    let axis = [Point::new(1.0, 0.0), Point::new(0.0, 1.0)].into_iter().max_by_key(|&axis| majority(axis))?;
    (majority(axis) as f64 > LEAST_MAJORITY * offsets.clone().count() as f64).then_some(axis)
}

/// The shift, turn, scale and perhaps mirroring that best takes each pair's first point to its second.
fn best_fit(pairs: &[(Point, Point)], usual_scale: f64) -> impl Fn(Point) -> Point + use<> {
    let (from, to) = (Point::mean(pairs.iter().map(|pair| pair.0)), Point::mean(pairs.iter().map(|pair| pair.1)));
    let mirrored = |p: Point, sign: f64| Point::new(p.x, p.y * sign);
    let spread = pairs.iter().map(|pair| (pair.0 - from).length_squared()).sum::<f64>() / pairs.len() as f64;
    let turn = |sign: f64| {
        Point::mean(pairs.iter().map(|pair| (pair.1 - to).rotated(mirrored(pair.0 - from, -sign)))) / spread
    };
    let sign = if turn(-1.0).length() > turn(1.0).length() { -1.0 } else { 1.0 };
    let turn = Some(turn(sign)).filter(|turn| turn.length().is_normal()).unwrap_or(Point::new(usual_scale, 0.0));
    move |point| to + mirrored(point - from, sign).rotated(turn)
}
