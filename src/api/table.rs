use std::sync::Arc;

use graphmaps_map::table::{Column, Field, RowKind, Table};

use crate::{Error, Filter, Graph, Map, Output, Progress, Result, Series};

/// Which table to write. Start from the default, which has all nodes in the order of the input.
///
/// A node's row has `id`, `label`, its attributes, `rank`, `region`, `x` and `y`. An edge's has `source`, `target` and
/// its attributes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TableOptions {
    /// A row for each edge, repeats too, in place of one for each node.
    pub edges: bool,
    /// More columns, such as `degree` or `betweenness`. They measure what the filter leaves.
    pub metrics: Vec<String>,
    /// The column to sort by, the largest first. A metric that is named here becomes a column too.
    pub sort: Option<String>,
    /// Sorts the smallest first.
    pub ascending: bool,
    /// The rows to leave out.
    pub filter: Filter,
    /// Only the nodes or edges with these indexes, in this order unless the table is sorted.
    pub rows: Option<Vec<usize>>,
}

impl TableOptions {
    /// If not, [`Graph::write_edge_table`] will do, and no map need be built.
    pub fn needs_map(&self, graph: &Graph) -> bool {
        let has_metric = |(fields, _): (Vec<Field>, _)| fields.iter().any(Field::is_computed);
        !self.edges || self.filter.needs_regions() || self.fields(&graph.inner).is_ok_and(has_metric)
    }

    /// The columns, and the place of the one to sort by.
    fn fields(&self, graph: &graphmaps_graph::Graph) -> Result<(Vec<Field>, Option<usize>)> {
        let kind = RowKind::of(self.edges);
        let mut fields = kind.usual_fields(graph);
        for name in &self.metrics {
            let field = Field::of_metric(name.trim().parse().map_err(Error::Request)?, kind);
            if !fields.contains(&field) {
                fields.push(field);
            }
        }
        let Some(name) = &self.sort else { return Ok((fields, None)) };
        // As in the headings, a bare name is that of our own column first.
        let by_heading = name.parse().ok().filter(|field| fields.contains(field));
        let field = by_heading.map_or_else(|| Field::find(name, kind, graph), Ok)?;
        let place = fields.iter().position(|own| *own == field).unwrap_or(fields.len());
        fields.extend((place == fields.len()).then_some(field));
        Ok((fields, Some(place)))
    }

    fn table(
        &self,
        graph: &graphmaps_graph::Graph,
        mut rows: Vec<u32>,
        column: impl Fn(&Field) -> Result<Column>,
        progress: &Progress,
    ) -> Result<Table> {
        let (fields, sorted_by) = self.fields(graph)?;
        if let Some(wanted) = &self.rows {
            let count = RowKind::of(self.edges).count(graph);
            if let Some(row) = wanted.iter().find(|&&row| row >= count) {
                return Err(Error::Request(format!("the table has {count} rows, and none with the index {row}")));
            }
            rows = wanted.iter().map(|&row| row as u32).filter(|row| rows.binary_search(row).is_ok()).collect();
        }
        progress.0.begin("Measuring")?;
        let columns: Vec<Column> = fields.iter().map(column).collect::<Result<_>>()?;
        for column in columns.iter().filter(|column| column.is_estimate()) {
            progress.0.note(format!("{} is an estimate, as the graph is too large for the exact values", column.field));
        }
        if let Some(place) = sorted_by {
            columns[place].sort(&mut rows, !self.ascending);
        }
        Ok(Table { columns, rows })
    }
}

/// # Tables
impl Map {
    /// Writes the nodes or the edges as Parquet or TSV if that is the output's format, or else as CSV. There, text that
    /// a spreadsheet would run as a formula gets an apostrophe in front.
    ///
    /// # Errors
    /// [`Error::NoSuchAttribute`] if there is no such column to sort by. Also if a metric is unknown or the output
    /// cannot be written, and as [`Graph::filtered`].
    pub fn write_table(&self, options: &TableOptions, output: impl Into<Output>, progress: &Progress) -> Result<()> {
        self.inner_table(options, progress)?.write(&output.into().0, &progress.0)
    }

    /// The same table in memory. A column has a type if that loses nothing of any value, and is text otherwise. `id`,
    /// `source` and `target` hold [nodes](crate::Values::Nodes).
    ///
    /// # Errors
    /// As [`Map::write_table`].
    pub fn table(&self, options: &TableOptions, progress: &Progress) -> Result<Vec<Series<'static>>> {
        Ok(self.inner_table(options, progress)?.to_series())
    }

    fn inner_table(&self, options: &TableOptions, progress: &Progress) -> Result<Table> {
        let filtered = self.under(&options.filter, progress)?;
        let map = filtered.as_ref().unwrap_or(&self.inner);
        let details = map.details()?;
        let rows = if options.edges { details.edges().collect() } else { details.nodes().collect() };
        let column = |field: &Field| Column::of_map(field, RowKind::of(options.edges), map, &progress.0);
        options.table(&details.graph, rows, column, progress)
    }
}

/// # Tables
impl Graph {
    /// As [`Map::write_table`], for a table that [needs no map](TableOptions::needs_map).
    ///
    /// # Errors
    /// As that, and if it does need one.
    pub fn write_edge_table(
        &self,
        options: &TableOptions,
        output: impl Into<Output>,
        progress: &Progress,
    ) -> Result<()> {
        if options.needs_map(self) {
            return Err(Error::Request("this table needs a map".into()));
        }
        let rows = options.filter.0.apply(&self.inner, None, &progress.0)?.edges().collect();
        let graph = Arc::new(self.inner.clone());
        let column = |field: &Field| Column::of_graph(field, RowKind::Edges, &graph);
        options.table(&graph, rows, column, progress)?.write(&output.into().0, &progress.0)
    }
}
