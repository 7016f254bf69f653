//! What can be saved from the window.

use std::path::{Path, PathBuf};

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

type Writing = Box<dyn FnOnce(&Path) -> Result<()> + Send>;

/// The work of saving `what` as the document is now.
pub fn prepare(
    what: SaveKind,
    path: PathBuf,
    document: &Document,
    scale: f64,
) -> impl FnOnce(&Progress) -> Result<PathBuf> + use<> {
    let inputs: Vec<PathBuf> = document.origin().paths().collect();
    let map = document.map().clone();
    let write: Writing = match what {
        SaveKind::Map => Box::new(move |path| map.save(path)),
        SaveKind::View => {
            let (camera, look) = (document.camera(), document.stage().look().clone());
            let overlays = document.lasting_overlays();
            Box::new(move |path| {
                let scene = Still {
                    camera,
                    scale,
                    look: &look,
                    geography: map.geography()?.map(AsRef::as_ref),
                    overlays: overlays.borrowed(),
                }
                .compose(&map)?;
                render::save(&scene, scale, path)
            })
        }
        SaveKind::Analysis => {
            let analysis = SavedAnalysis::of(document, &path);
            Box::new(move |path| analysis?.write(path))
        }
        SaveKind::Part => {
            let part = document.part();
            Box::new(move |path| write_part(&map, part.as_deref(), path))
        }
    };
    move |_| {
        for input in &inputs {
            output::refuse_overwrite(input, &path)?;
        }
        write(&path)?;
        Ok(path)
    }
}

fn write_part(map: &Map, part: Option<&Reach>, path: &Path) -> Result<()> {
    let (nodes, graph) = subgraph(map, part)?;
    let positions = nodes.into_iter().map(|node| map.position(NodeId(node))).collect::<Result<Vec<_>>>()?;
    write::graph(&graph, &positions, path)
}
