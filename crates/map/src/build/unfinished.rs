//! Handing out [unfinished maps](Map::unfinished) while a large one is built.

use std::sync::Arc;

use super::{Build, BuildOptions, assemble};
use crate::Map;
use crate::map::close_up::Plan;
use crate::map::content::{Content, LayerSummary};
use crate::map::unfinished::Shared;
use graphmaps_graph::{Graph, Progress, Result};

/// Each costs a packing of all that is there, so the next must have this many times the nodes.
const LEAST_GROWTH: f64 = 1.3;

impl Map {
    /// As [`Map::build_incremental`], and the map is the same. On the way it `shows` the first layers, and then ever
    /// more.
    pub fn build_showing(
        graph: &Arc<Graph>,
        options: &BuildOptions,
        previous_map: Option<&Map>,
        progress: &Progress,
        shows: &(dyn Fn(Map) + Sync),
    ) -> Result<Self> {
        let mut shared = None;
        let mut last_shown = 0;
        let mut show = |build: &Build<'_>| {
            let shown = build.state.shown.len();
            if build.has_placed_regions && shown as f64 >= LEAST_GROWTH * last_shown as f64 {
                progress.time("Showing");
                let labels = build.order.iter().copied().zip(&build.state.labels);
                let shared = shared.get_or_insert_with(|| Shared::new(graph.clone(), labels));
                shows(Map::unfinished(shared, assemble::places(build), content_so_far(build))?);
                last_shown = shown;
            }
            Ok(())
        };
        Self::build_with(graph, options, previous_map, progress, Some(&mut show))
    }
}

fn content_so_far(build: &Build<'_>) -> Content {
    let state = &build.state;
    let mut layers = build.layers.clone();
    let mut nodes = assemble::shown_nodes(build);
    let rails = assemble::rails(state, &mut layers);
    // When a label has room to grow is known only at the end.
    for node in &mut nodes {
        node.label.grown = None;
    }
    let built_layers = layers.len() as u8;
    layers.resize(usize::from(build.last_layer()) + 1, layers.last().copied().unwrap_or(LayerSummary::default()));
    let mut summary = assemble::summary(build, &nodes, &rails, layers);
    summary.built_layers = Some(built_layers);
    Content {
        summary,
        nodes,
        rails,
        routes: state.route_chunks.clone(),
        route_of: assemble::route_of_edges(state),
        clusters: build.clusters.clone(),
        geography: state.placed_regions.as_ref().map(|placed_regions| placed_regions.geography.clone()),
        region_of: state
            .placed_regions
            .as_ref()
            .map(|placed_regions| placed_regions.region_of.clone())
            .unwrap_or_default(),
        plan: Plan::Dots,
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::Regions;
    use graphmaps_graph::GraphBuilder;

    /// Large enough to get its regions early, and for each step to use several threads. Its labels are shortened paths.
    fn large() -> Arc<Graph> {
        const FOLDER: usize = 1500;
        let mut builder = GraphBuilder::new(true);
        let mut rng = fastrand::Rng::with_seed(1);
        let name = |node: usize| format!("source/package{}/a_rather_long_name_of_file{node}.rs", node / FOLDER);
        let nodes: Vec<_> = (0..60_000).map(|node| builder.node(&name(node))).collect();
        for turn in 0..210_000 {
            let node = turn % nodes.len();
            let other = match rng.u32(..30) {
                0 => rng.usize(..nodes.len()),
                1..6 => node / FOLDER * FOLDER + rng.usize(..FOLDER),
                _ => node / 50 * 50 + rng.usize(..50),
            };
            builder.edge(nodes[node], nodes[other]);
        }
        Arc::new(builder.finish())
    }

    fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
    }

    /// The unfinished maps, and the finished one.
    fn stages(graph: &Arc<Graph>, options: &BuildOptions) -> (Vec<Map>, Map) {
        let shown = Mutex::new(Vec::new());
        let show = |map: Map| shown.lock().unwrap().push(map);
        let map = on_threads(3, || Map::build_showing(graph, options, None, &Progress::default(), &show)).unwrap();
        (shown.into_inner().unwrap(), map)
    }

    fn assert_only_adds(early: &Map, map: &Map) {
        let built = early.summary().built_layers.unwrap();
        let nodes = |map: &Map| {
            let mut nodes = map.all_nodes().unwrap();
            nodes.retain(|node| node.place.layer < built);
            nodes.sort_by_key(|node| node.id);
            nodes
        };
        assert_eq!(nodes(early).len(), nodes(map).len());
        for (early, late) in nodes(early).into_iter().zip(nodes(map)) {
            assert_eq!((early.id, early.place, &early.label.text), (late.id, late.place, &late.label.text));
            let spot = |node: &crate::map::MapNode| (node.label.side, node.label.from_scale);
            assert!(early.label.from_scale.is_infinite() || spot(&early) == spot(&late));
        }
        let rails = |map: &Map| {
            let rails = map.all_rails().unwrap().into_iter().filter(|rail| rail.layer < built);
            rails
                .map(|rail| (rail.segment.from.bits(), rail.segment.to.bits()))
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert!(rails(early) == rails(map));

        let routes = |map: &Map| map.routes_in(map.details().unwrap(), 0..map.summary().edges as u32).unwrap();
        let early_routes = routes(early);
        let places = &map.details().unwrap().places;
        for ((edge, early), late) in map.graph().unwrap().edges.iter().zip(early_routes).zip(routes(map)) {
            let is_built = [edge.source, edge.target].iter().all(|&end| places[end as usize].layer < built);
            assert_eq!(early, if is_built { late } else { Vec::new() });
        }

        let [before, after] = [early, map].map(|map| map.geography().unwrap().unwrap());
        assert!(before.land.borders == after.land.borders);
        assert!(
            before
                .regions
                .iter()
                .any(|region| region.region_label.as_ref().is_some_and(|region_label| region_label.steps.start == 0))
        );
        for (early, late) in before.regions.iter().zip(&after.regions) {
            assert_eq!((&early.name, early.tint, early.size), (&late.name, late.tint, late.size));
            assert!(early.region_label.is_none() || early.region_label == late.region_label);
        }
    }

    #[test]
    fn a_large_map_only_grows_and_is_the_same_unwatched_on_one_thread() {
        let graph = large();
        let options = BuildOptions { regions: Regions::Community, ..BuildOptions::default() };
        let (shown, map) = stages(&graph, &options);
        assert!(shown.len() >= 2);
        map.check().unwrap();
        for early in &shown {
            assert_only_adds(early, &map);
        }
        let folder = tempfile::tempdir().unwrap();
        let bytes =
            |map: &Map| map.save(folder.path().join("map")).map(|()| std::fs::read(folder.path().join("map")).unwrap());
        let plain = on_threads(1, || Map::build(&graph, &options, &Progress::default())).unwrap();
        assert!(bytes(&map).unwrap() == bytes(&plain).unwrap());
        assert!(bytes(&shown[0]).is_err());
    }

    #[test]
    fn regions_that_are_facts_keep_their_nodes_though_they_are_drawn_early() {
        let (shown, map) = stages(&large(), &BuildOptions::default());
        assert_eq!(map.summary().regions.as_deref(), Some("path"));
        map.check().unwrap();
        assert_only_adds(&shown[0], &map);
    }
}
