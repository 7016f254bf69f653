//! The weights of edges, as widths. The usual edge keeps the usual width, so that only the exceptions stand out.

use super::Pen;
use graphmaps_graph::Graph;
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::graph::{Column, WEIGHT_ATTRIBUTES, parse_number};

/// In points: what the heaviest edge gains for each doubling of the usual weight and at most, and what the lightest
/// loses.
const GAIN_PER_DOUBLING: f64 = 1.3;
const MOST_GAIN: f64 = 4.0;
const MOST_LOSS: f64 = 0.35;
/// Below 1, so that edges a little above the usual differ from it too.
const POWER: f64 = 0.7;
/// So many edges tell the usual weight.
const SAMPLE: usize = 2000;
/// Weights are cut to this, so that their differences stay finite.
const HEAVIEST: f64 = 1e300;

#[derive(Clone, Copy, Debug)]
pub struct Weights {
    lightest: f64,
    usual: f64,
    heaviest: f64,
}

/// Gephi's `thickness` says the same as a weight.
fn column(graph: &Graph) -> Option<&Column> {
    ["thickness"].iter().chain(&WEIGHT_ATTRIBUTES).find_map(|name| graph.edge_attributes.column_ignoring_case(name))
}

fn weight(value: Option<&str>) -> f64 {
    value.and_then(parse_number).unwrap_or(1.0).clamp(-HEAVIEST, HEAVIEST)
}

impl Weights {
    /// Nothing unless they differ, or if the file has settled the widths of its edges.
    pub fn of(graph: &Graph) -> Option<Self> {
        let has_widths = graph.edge_attributes.column("penwidth").is_some() || graph.is_laid_out_by_graphviz();
        let column = column(graph).filter(|_| !has_widths)?;
        let unstated = (column.cells.len() < graph.edge_count()).then_some(None);
        let all = || column.values.iter().map(Some).chain(unstated).map(weight);
        let lightest = all().reduce(f64::min)?;
        let heaviest = all().reduce(f64::max)?;
        let sample = (0..graph.edge_count() as u32).step_by(graph.edge_count() / SAMPLE + 1);
        // Of two middle weights, the lighter.
        let usual = quantile(sample.map(|edge| weight(column.get(edge))).collect(), 0.49);
        (heaviest > lightest).then_some(Self { lightest, usual, heaviest })
    }

    /// In points.
    pub fn width(self, graph: &Graph, edge: u32) -> f64 {
        let Self { lightest, usual, heaviest } = self;
        let own = weight(column(graph).and_then(|column| column.get(edge)));
        let doublings = if usual > 0.0 { (heaviest / usual).log2() } else { f64::INFINITY };
        let change = match own - usual {
            more if more > 0.0 => {
                (GAIN_PER_DOUBLING * doublings).min(MOST_GAIN) * (more / (heaviest - usual)).powf(POWER)
            }
            less if less < 0.0 => MOST_LOSS * less / (usual - lightest),
            _ => 0.0,
        };
        Pen::PLAIN.width + change
    }
}
