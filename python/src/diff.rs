//! What has changed between two graphs.

use graphmaps::{BuildOptions, Change, Diff};
use pyo3::prelude::*;

use crate::graph::Graph;
use crate::job::{Watcher, quietly};
use crate::map::Map;

#[pyclass(frozen, module = "graphmaps._native")]
pub struct Changes {
    #[pyo3(get)]
    summary: String,
    /// Each with what has happened to it, its id, its label and a note.
    #[pyo3(get)]
    nodes: Vec<(&'static str, String, String, String)>,
    /// Likewise, with the ids of its ends.
    #[pyo3(get)]
    edges: Vec<(&'static str, String, String, String)>,
    graphs: [graphmaps::Graph; 2],
}

#[pymethods]
impl Changes {
    #[new]
    fn new(py: Python<'_>, old: &Graph, new: &Graph) -> PyResult<Self> {
        quietly(py, |_| {
            let diff = Diff::new(&old.0, &new.0);
            let changes = diff.changes();
            let nodes = changes.nodes.into_iter().map(|entry| {
                let graph = diff.graph_of(entry.change);
                (word(entry.change), graph.id(entry.node).to_owned(), graph.label(entry.node).to_owned(), entry.note)
            });
            let edges = changes.edges.into_iter().map(|entry| {
                let graph = diff.graph_of(entry.change);
                let (source, target) = graph.ends(entry.edge);
                (word(entry.change), graph.id(source).to_owned(), graph.id(target).to_owned(), entry.note)
            });
            let graphs = [old.0.clone(), new.0.clone()];
            Ok(Self { summary: changes.summary, nodes: nodes.collect(), edges: edges.collect(), graphs })
        })
    }

    /// Both graphs on one map that looks like `base`. It calls them by these `names`.
    fn map(&self, base: &Map, names: [String; 2], watcher: Watcher<'_>) -> PyResult<Map> {
        let [old, new] = &self.graphs;
        watcher.run(|progress| {
            Diff::new(old, new).map(&base.0, [&names[0], &names[1]], &BuildOptions::default(), progress).map(Map)
        })
    }
}

fn word(change: Change) -> &'static str {
    match change {
        Change::Added => "added",
        Change::Removed => "removed",
        Change::Changed => "changed",
    }
}
