//! A graph: making one of tables, finding its nodes, and asking about them.

use graphmaps::Direction;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::columns::{Column, to_series};
use crate::errors;
use crate::job::{Watcher, quietly};
use crate::options::{Read, check_column, choice, indexes, node_at, nodes_at};

type Nodes = Vec<usize>;
/// The nodes of a path, and how each of its edges differs from a normal dependency.
type MarkedPath = (Nodes, Vec<Option<String>>);

#[pyclass(frozen, module = "graphmaps._native")]
pub struct Graph(pub graphmaps::Graph);

#[pymethods]
impl Graph {
    #[staticmethod]
    fn of_tables(edges: Vec<Py<Column>>, nodes: Vec<Py<Column>>, read: Read, watcher: Watcher<'_>) -> PyResult<Self> {
        watcher.run(|progress| {
            graphmaps::Graph::from_tables(&to_series(&edges), &to_series(&nodes), &read.options()?, progress).map(Self)
        })
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    #[getter]
    fn edge_count(&self) -> usize {
        self.0.edge_count()
    }

    #[getter]
    fn is_directed(&self) -> bool {
        self.0.is_directed()
    }

    fn attribute_names(&self, of_edges: bool) -> Vec<&str> {
        if of_edges { self.0.edge_attribute_names().collect() } else { self.0.node_attribute_names().collect() }
    }

    fn check_column(&self, name: &str, of_edges: bool) -> PyResult<()> {
        check_column(name, of_edges, &self.0).map_err(errors::to_python)
    }

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, self.0.nodes().map(|node| self.0.id(node)))
    }

    /// The sources of all edges, and their targets.
    fn ends(&self) -> (Nodes, Nodes) {
        self.0.edges().map(|edge| self.0.ends(edge)).map(|(source, target)| (source.index(), target.index())).unzip()
    }

    fn find(&self, id: &str) -> Option<usize> {
        self.0.find(id).map(|node| node.index())
    }

    /// By id, label or package name. A package can have several versions.
    fn lookup(&self, py: Python<'_>, name: &str, with_versions: bool) -> PyResult<Nodes> {
        quietly(py, |_| {
            let found = if with_versions { self.0.lookup_versions(name)? } else { vec![self.0.lookup(name)?] };
            Ok(indexes(&found))
        })
    }

    fn reach(&self, py: Python<'_>, start: usize, direction: String, depth: Option<u32>) -> PyResult<Nodes> {
        quietly(py, |_| {
            let direction: Direction = choice("direction", &Some(direction))?.unwrap_or_default();
            Ok(indexes(&self.0.reach(node_at(start, &self.0)?, direction, depth)))
        })
    }

    fn roots(&self, py: Python<'_>) -> PyResult<Nodes> {
        let roots = quietly(py, |_| Ok(self.0.roots()))?;
        Ok(indexes(&[roots.nodes, roots.stand_ins].concat()))
    }

    fn why(&self, py: Python<'_>, goal: usize, start: Option<usize>, limit: usize) -> PyResult<Vec<MarkedPath>> {
        quietly(py, |_| {
            let start = start.map(|start| node_at(start, &self.0)).transpose()?;
            let paths = self.0.why(node_at(goal, &self.0)?, start, limit);
            Ok(paths.shortest.iter().map(|path| indexes(path)).zip(paths.marks).collect())
        })
    }

    fn only_through(&self, py: Python<'_>, nodes: Nodes) -> PyResult<Nodes> {
        quietly(py, |_| Ok(indexes(&self.0.only_through_all(&nodes_at(&nodes, &self.0)?).nodes)))
    }

    fn between(&self, py: Python<'_>, start: usize, end: usize) -> PyResult<Nodes> {
        quietly(py, |_| Ok(indexes(&self.0.between(node_at(start, &self.0)?, node_at(end, &self.0)?))))
    }

    /// Each group, with a short cycle in it.
    fn cycles(&self, py: Python<'_>) -> PyResult<Vec<(Nodes, Nodes)>> {
        let groups = quietly(py, |_| Ok(self.0.cycles()))?;
        Ok(groups.iter().map(|group| (indexes(&group.nodes), indexes(&group.example))).collect())
    }

    /// Each package's name, with its nodes and their versions.
    fn duplicates(&self, py: Python<'_>) -> PyResult<Vec<(String, Nodes, Vec<String>)>> {
        let packages = quietly(py, |_| Ok(self.0.duplicates()))?;
        Ok(packages.into_iter().map(|package| (package.name, indexes(&package.nodes), package.versions)).collect())
    }
}
