//! What can be saved from the window.

use std::path::PathBuf;

use super::gmview::{self, SavedAnalysis};
use crate::scene::highlight::Reach;
use crate::scene::still::Still;
use crate::viewer::document::Document;
use crate::{Error, Graph, Map, NodeId, Progress, Result, output, render, write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SaveKind {
    Map,
    View,
    Analysis,
    /// What is marked or selected, as a graph.
    Part,
}

impl SaveKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Map => "Save the map",
            Self::View => "Save the view",
            Self::Analysis => "Save the analysis",
            Self::Part => "Save the marked part",
        }
    }

    /// The usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Map => &["gmap"],
            Self::View => &["png", "svg"],
            Self::Analysis => &[gmview::EXTENSION],
            Self::Part => &["json", "dot"],
        }
    }
}

/// The nodes of `part`, and the graph that it makes.
pub fn subgraph(map: &Map, part: Option<&Reach>) -> Result<(Vec<u32>, Graph)> {
    let (graph, part) = (map.graph()?, part.ok_or_else(|| Error::Request("nothing is marked or selected".into()))?);
    let mut edges: Vec<u32> = part.edges.keys().copied().collect();
    let ends = edges.iter().map(|&edge| graph.edges[edge as usize]).flat_map(|edge| [edge.source, edge.target]);
    let mut nodes: Vec<u32> = ends.chain(part.nodes.iter().copied()).collect();
    edges.sort_unstable();
    nodes.sort_unstable();
    nodes.dedup();
    let graph = graph.subgraph(&nodes, &edges);
    Ok((nodes, graph))
}

/// The work of saving `what` as the document is now.
pub fn prepare(
    what: SaveKind,
    path: PathBuf,
    document: &Document,
    scale: f64,
) -> impl FnOnce(&Progress) -> Result<PathBuf> + use<> {
    let (map, inputs) = (document.map().clone(), document.origin().paths().collect::<Vec<_>>());
    let (camera, look) = (document.camera(), document.stage().look().clone());
    let (overlays, part) = (document.lasting_overlays(), document.part());
    let analysis = SavedAnalysis::of(document, &path);
    move |_| {
        for input in &inputs {
            output::refuse_overwrite(input, &path)?;
        }
        match what {
            SaveKind::Map => map.save(&path)?,
            SaveKind::View => {
                let scene = Still { camera, scale, look: &look, overlays: overlays.borrowed() }.compose(&map)?;
                render::save(&scene, scale, &path)?;
            }
            SaveKind::Analysis => analysis?.write(&path)?,
            SaveKind::Part => {
                let (nodes, graph) = subgraph(&map, part.as_deref())?;
                let positions = nodes.into_iter().map(|node| map.position(NodeId(node))).collect::<Result<Vec<_>>>()?;
                write::graph(&graph, &positions, &path)?;
            }
        }
        Ok(path)
    }
}
