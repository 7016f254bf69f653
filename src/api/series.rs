use graphmaps_graph::read::frames;
use graphmaps_graph::series::to_attribute;
use graphmaps_map::table::RowKind;

use crate::{Error, Graph, Map, Progress, ReadOptions, Result, Series};

/// # Tables in memory
impl Graph {
    /// Makes a graph of a table of `edges`, whose first two columns hold their ends, and one of `nodes`, whose first
    /// column holds their ids. That may have no columns. [`Series::find_ends`] and [`Series::find_ids`] find those three.
    ///
    /// The other columns become attributes, and `label`, `x`, `weight` and the like mean what they do in a file. The
    /// listed nodes come first, in their order. An end that is one of [`Values::Nodes`](crate::Values::Nodes) is a row
    /// of `nodes`. Of the `options`, only `directed`, `label`, `reverse` and `date_order` count.
    ///
    /// ```
    /// use graphmaps::{Graph, Progress, ReadOptions, Series, Values};
    /// let edges = [
    ///     Series::new("from", Values::Integers(vec![Some(7), Some(8)])),
    ///     Series::new("to", Values::Integers(vec![Some(8), Some(9)])),
    ///     Series::new("weight", Values::Floats(vec![Some(0.5), None])),
    /// ];
    /// let graph = Graph::from_tables(&edges, &[], &ReadOptions::default(), &Progress::default())?;
    /// assert_eq!((graph.node_count(), graph.edge_count()), (3, 2));
    /// # Ok::<(), graphmaps::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Input`] if the columns of a table differ in length, or no listed node is an end of an edge.
    pub fn from_tables(
        edges: &[Series<'_>],
        nodes: &[Series<'_>],
        options: &ReadOptions,
        progress: &Progress,
    ) -> Result<Self> {
        frames::read(edges, nodes, options, &progress.0).map(Self::wrap)
    }
}

/// # Tables in memory
impl Map {
    /// The same map with more attributes of its `nodes` and its `edges`, for a style to use. Nothing is built.
    ///
    /// Each column has a value for every node or edge, by its index, and replaces any attribute of its name.
    ///
    /// # Errors
    /// [`Error::Request`] if a column has another length.
    pub fn with_attributes(&self, nodes: &[Series<'_>], edges: &[Series<'_>]) -> Result<Self> {
        let mut graph = self.inner.graph()?.clone();
        for (kind, columns) in [(RowKind::Nodes, nodes), (RowKind::Edges, edges)] {
            let rows = kind.count(&graph);
            let attributes =
                if kind == RowKind::Nodes { &mut graph.node_attributes } else { &mut graph.edge_attributes };
            for Series { name, values, .. } in columns {
                if values.len() != rows {
                    return Err(Error::Request(format!(
                        "`{name}` needs a value for each {}: {rows}, not {}",
                        kind.noun(),
                        values.len()
                    )));
                }
                attributes.remove(name);
                attributes.overlay(name, to_attribute(values, |row| Some(row as u32)));
            }
        }
        self.inner.with_attributes_of(&graph).map(Self::wrap)
    }
}
