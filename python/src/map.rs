//! A map: building and opening one, reading its tables, and writing it out.

use std::path::{Path, PathBuf};

use graphmaps::{BuildOptions, Filter, Loaded, Output, OutputKind, Progress, Result, Source, TableOptions};
use pyo3::prelude::*;

use crate::columns::{self, Column, Exported, to_series};
use crate::errors;
use crate::graph::Graph;
use crate::job::{Watcher, quietly};
use crate::options::{Build, Read, Rules, View};

/// A region's id, name, level, parent, size, top node and traits.
type RegionRow = (usize, String, usize, Option<usize>, usize, usize, Vec<String>);

#[pyclass(frozen, module = "graphmaps._native")]
pub struct Map(pub graphmaps::Map);

/// The graph at `path`, the map if it is one, its name, and the file that was read.
#[pyfunction]
pub fn load(
    path: PathBuf,
    read: Read,
    watcher: Watcher<'_>,
) -> PyResult<(Graph, Option<Map>, String, Option<PathBuf>)> {
    watcher.run(|progress| {
        let source = Source::named(path);
        let loaded = source.load(&read.options()?, progress)?;
        let graph = Graph(loaded.graph()?.clone());
        let map = if let Loaded::Map(map) = loaded { Some(Map(*map)) } else { None };
        Ok((graph, map, source.short_name(), source.path().map(Path::to_owned)))
    })
}

#[pymethods]
impl Map {
    #[staticmethod]
    fn build(graph: &Graph, build: Build, like: Option<&Self>, watcher: Watcher<'_>) -> PyResult<Self> {
        watcher.run(|progress| {
            let options = build.options(&graph.0)?;
            let built = match like {
                Some(previous) => graphmaps::Map::build_incremental(&graph.0, &previous.0, &options, progress),
                None => graphmaps::Map::build(&graph.0, &options, progress),
            };
            built.map(Self)
        })
    }

    fn graph(&self, py: Python<'_>) -> PyResult<Graph> {
        quietly(py, |_| self.0.graph().cloned().map(Graph))
    }

    fn with_attributes(&self, py: Python<'_>, nodes: Vec<Py<Column>>, edges: Vec<Py<Column>>) -> PyResult<Self> {
        quietly(py, |_| self.0.with_attributes(&to_series(&nodes), &to_series(&edges)).map(Self))
    }

    fn filtered(&self, rules: Rules, watcher: Watcher<'_>) -> PyResult<Self> {
        watcher.run(|progress| self.0.filtered(&rules.filter()?, &BuildOptions::default(), progress).map(Self))
    }

    fn table<'py>(
        &self,
        of_edges: bool,
        rows: Option<Vec<usize>>,
        metrics: Vec<String>,
        rules: Option<Rules>,
        watcher: Watcher<'py>,
        py: Python<'py>,
    ) -> PyResult<Vec<Exported<'py>>> {
        let table = watcher.run(|progress| {
            let mut options = TableOptions::default();
            options.edges = of_edges;
            options.rows = rows;
            options.metrics = metrics;
            options.filter = rules.as_ref().map_or(Ok(Filter::default()), Rules::filter)?;
            self.0.table(&options, progress)
        })?;
        table.into_iter().map(|series| columns::export(py, series)).collect()
    }

    fn regions(&self, py: Python<'_>) -> PyResult<Vec<RegionRow>> {
        let regions = quietly(py, |progress| self.0.filtered_regions(&Filter::default(), progress))?;
        let rows = regions.into_iter().map(|(region, traits)| {
            let traits = traits.into_iter().map(|found| found.text).collect();
            (region.id, region.name, region.level, region.parent, region.size, region.top_node.index(), traits)
        });
        Ok(rows.collect())
    }

    /// This and the next two never replace one of the `inputs`.
    fn save(&self, path: PathBuf, inputs: Vec<PathBuf>, watcher: Watcher<'_>) -> PyResult<()> {
        watcher.run(|progress| self.0.write(checked(path, OutputKind::Map, &inputs)?, progress))
    }

    fn publish(&self, path: PathBuf, inputs: Vec<PathBuf>, view: View, watcher: Watcher<'_>) -> PyResult<()> {
        watcher.run(|progress| {
            self.0.publish(&view.for_page(self.0.graph()?)?, checked(path, OutputKind::Page, &inputs)?, progress)
        })
    }

    fn render(&self, path: PathBuf, inputs: Vec<PathBuf>, view: View, watcher: Watcher<'_>) -> PyResult<()> {
        watcher.run(|progress| {
            let options = view.for_picture(self.0.graph()?)?;
            let output =
                checked(path, if options.diagram { OutputKind::Diagram } else { OutputKind::Picture }, &inputs)?;
            self.0.render(&options, progress)?.save(output, progress)
        })
    }

    /// A JPEG.
    fn preview(&self, view: View, watcher: Watcher<'_>) -> PyResult<Vec<u8>> {
        watcher.run(|progress| self.picture(&view, progress)?.to_jpeg())
    }

    /// Fails if the `view` cannot be drawn.
    fn check_view(&self, view: View, watcher: Watcher<'_>) -> PyResult<()> {
        watcher.run(|progress| self.picture(&view, progress).map(drop))
    }

    /// It returns once the window is closed, and must be called on the main thread.
    fn show(&self, py: Python<'_>, name: &str, view: View) -> PyResult<()> {
        py.detach(|| self.0.show(name, &view.for_picture(self.0.graph()?)?, view.theme()?)).map_err(errors::to_python)
    }
}

impl Map {
    fn picture(&self, view: &View, progress: &Progress) -> Result<graphmaps::Picture> {
        self.0.render(&view.for_picture(self.0.graph()?)?, progress)
    }
}

fn checked(path: PathBuf, kind: OutputKind, inputs: &[PathBuf]) -> Result<Output> {
    let output = Output::from(path);
    output.check(kind, inputs).map(|()| output)
}
