//! The page in a notebook's cell.

use pyo3::prelude::*;

use crate::job::{Watcher, quietly};
use crate::map::Map;
use crate::options::{View, indexes, nodes_at};

#[pyclass(frozen, module = "graphmaps._native")]
pub struct Page {
    page: graphmaps::Page,
    graph: graphmaps::Graph,
}

#[pymethods]
impl Page {
    #[new]
    fn new(map: &Map, view: View, previous: Option<&Self>, watcher: Watcher<'_>) -> PyResult<Self> {
        watcher.run(|progress| {
            let graph = map.0.graph()?.clone();
            let page = map.0.page(&view.for_page(&graph)?, previous.map(|previous| &previous.page), progress)?;
            Ok(Self { page, graph })
        })
    }

    #[getter]
    fn html(&self) -> &str {
        self.page.html()
    }

    fn chunk(&self, py: Python<'_>, name: &str) -> PyResult<Option<String>> {
        quietly(py, |progress| self.page.chunk(name, progress))
    }

    fn picked(&self, py: Python<'_>, json: &str) -> PyResult<Vec<usize>> {
        quietly(py, |_| self.page.picked(json).map(|nodes| indexes(&nodes)))
    }

    fn selecting(&self, py: Python<'_>, nodes: Vec<usize>) -> PyResult<String> {
        quietly(py, |progress| self.page.selecting(&nodes_at(&nodes, &self.graph)?, progress))
    }
}
