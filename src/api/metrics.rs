use graphmaps_graph::analysis::metrics;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::names::Named;
use graphmaps_map::write;

use crate::{Graph, NodeMetric, Output, Progress, Result};

/// A metric of every node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MetricValues {
    /// By the node's index.
    pub values: Vec<f64>,
    /// Whether the graph was too large for the exact values.
    pub is_estimate: bool,
}

/// # Metrics
impl Graph {
    /// Computes `metric` on rayon's current thread pool. The result does not depend on the number of threads.
    ///
    /// # Errors
    /// If `progress` is cancelled.
    pub fn metric(&self, metric: NodeMetric, progress: &Progress) -> Result<MetricValues> {
        self.measure(metric, &Adjacency::of(&self.inner), progress)
    }

    /// Writes CSV with a row for each node: its id, then its value in each of `metrics`. An estimate gets a note.
    ///
    /// # Errors
    /// If the output cannot be written, or `progress` is cancelled.
    pub fn write_metrics(&self, metrics: &[NodeMetric], output: impl Into<Output>, progress: &Progress) -> Result<()> {
        let adjacency = Adjacency::of(&self.inner);
        let mut columns = Vec::new();
        for &metric in metrics {
            let name = metric.name();
            let found = self.measure(metric, &adjacency, progress)?;
            if found.is_estimate {
                progress.0.note(format!("{name} is an estimate, as the graph is too large for the exact values"));
            }
            columns.push((name.to_owned(), found.values));
        }
        write::metrics(&self.inner, &columns, &output.into().0)
    }

    fn measure(&self, metric: NodeMetric, adjacency: &Adjacency, progress: &Progress) -> Result<MetricValues> {
        progress.0.begin("Measuring")?;
        let found = rayon::scope(|_| metrics::compute(metric, &self.inner, adjacency, &progress.0))?;
        Ok(MetricValues { values: found.values, is_estimate: found.is_estimate })
    }
}
