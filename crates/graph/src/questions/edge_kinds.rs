//! What to say of the edges of a path that are not normal dependencies.

use rustc_hash::FxHashMap;

use crate::Graph;
use crate::graph::on_one_line;
use crate::graph::package::{DEV_GROUP, EXTRA, KIND, Need};

/// For each step of some paths, its edge. Of several between two nodes, a normal one if there is any.
#[derive(Default)]
pub struct EdgeKinds(FxHashMap<(u32, u32), Option<u32>>);

impl EdgeKinds {
    /// Of the edges whose number `counts`.
    pub fn along(graph: &Graph, paths: &[Vec<u32>], counts: impl Fn(u32) -> bool) -> Self {
        if graph.edge_attributes.column(KIND).is_none() {
            return Self::default();
        }
        let mut edges: FxHashMap<_, _> =
            paths.iter().flat_map(|path| path.windows(2)).map(|step| ((step[0], step[1]), None)).collect();
        for (number, edge) in (0..).zip(&graph.edges).filter(|&(number, _)| counts(number)) {
            if let Some(best) = edges.get_mut(&(edge.source, edge.target))
                && best.is_none_or(|best| need(graph, number) < need(graph, best))
            {
                *best = Some(number);
            }
        }
        Self(edges)
    }

    /// Such as `dev`, `dev, group lint` or `extra proxy`. Nothing for a normal dependency.
    pub fn mark(&self, graph: &Graph, from: u32, to: u32) -> Option<String> {
        let edge = (*self.0.get(&(from, to))?)?;
        let need = need(graph, edge);
        let named = |name: &str| {
            let value = graph.edge_attributes.get(edge, name).filter(|&value| name == EXTRA || value != need.name())?;
            Some(format!("{name} {}", on_one_line(value)))
        };
        let parts = [
            (need != Need::Normal).then(|| need.name().to_owned()),
            named(DEV_GROUP).filter(|_| need == Need::Dev),
            named(EXTRA),
        ];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|mark| !mark.is_empty())
    }
}

fn need(graph: &Graph, edge: u32) -> Need {
    let kind = graph.edge_attributes.get(edge, KIND);
    Need::ALL.into_iter().find(|need| Some(need.name()) == kind).unwrap_or_default()
}
