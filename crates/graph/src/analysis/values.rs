//! The result of a metric.

/// A value for each node or each edge. One that has none has NaN.
pub struct Values {
    pub values: Vec<f64>,
    /// The graph is too large for the exact values.
    pub is_estimate: bool,
}

impl From<Vec<f64>> for Values {
    fn from(values: Vec<f64>) -> Self {
        Self { values, is_estimate: false }
    }
}
