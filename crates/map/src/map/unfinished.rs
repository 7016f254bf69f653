//! An *unfinished* map has the layers that a build has done so far. It can be browsed and searched, but not stored.
//!
//! It has empty layers down to where the last is expected. The nodes that wait count as being in that one, where the
//! layout put them, and their edges have no routes.

use std::sync::Arc;

use super::close_up::{CloseUp, Plan};
use super::content::Content;
use super::details;
use super::file::{self, RouteIndex};
use super::label::{ELLIPSIS, Label};
use super::placed_graph::ShortTexts;
use super::{Details, Map, Place, PlacedGraph};
use graphmaps_graph::graph::Incidence;
use graphmaps_graph::{Graph, Result};

/// What all unfinished maps of one build have in common.
pub struct Shared {
    graph: Arc<Graph>,
    incidence: Arc<Incidence>,
    short_texts: Arc<ShortTexts>,
}

impl Shared {
    /// Each of `labels` comes with its node.
    pub fn new<'a>(graph: Arc<Graph>, labels: impl Iterator<Item = (u32, &'a Label)>) -> Self {
        let short = labels.filter(|(_, label)| label.text.contains(ELLIPSIS));
        let short_texts = Arc::new(short.map(|(node, label)| (node, label.text.as_str().into())).collect());
        Self { incidence: Arc::new(Incidence::among(graph.node_count(), &graph.edges)), graph, short_texts }
    }
}

impl Map {
    /// `places` has all nodes, and `content` only those that have a layer.
    pub fn unfinished(shared: &Shared, places: Vec<Place>, mut content: Content) -> Result<Self> {
        // What grows with the whole graph is handed over as it is, and only the layers are packed.
        let route_of = std::mem::take(&mut content.route_of);
        let region_of = std::mem::take(&mut content.region_of);
        let (pieces, tree) =
            rayon::join(|| file::encode(&Graph::default(), &content), || details::tree_of(&places, &shared.graph));
        let mut map = Self::from_pieces(pieces)?;
        map.root.summary = content.summary;
        let routes = map.container.decode(map.root.route_index, RouteIndex::read)?;
        map.route_index = Arc::new(RouteIndex { route_of, ..routes }.into());
        let geography = content.geography.map(Arc::new);
        if let Some(geography) = &geography {
            map.geography = geography.clone().into();
        }
        let placed_graph = Arc::new(PlacedGraph {
            graph: shared.graph.clone(),
            places,
            short_texts: shared.short_texts.clone(),
            filtered: None,
        });
        map.placed_graph = placed_graph.clone().into();
        map.details = Details {
            placed_graph,
            incidence: shared.incidence.clone(),
            close_up: CloseUp::new(Plan::Dots, &shared.graph, None).into(),
            clusters: content.clusters.into(),
            tree: tree.into(),
            geography,
            region_of: region_of.into(),
            describer: Default::default(),
        }
        .into();
        Ok(map)
    }
}
