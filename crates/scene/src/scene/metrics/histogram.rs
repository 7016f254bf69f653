//! A metric along one axis of a view, in bins one pixel wide.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_map::map::Details;
use graphmaps_map::metric::Metric;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Aggregate {
    #[default]
    Sum,
    Minimum,
    Maximum,
    Mean,
}

/// How a view's nodes or edges fall into bins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Binning {
    pub viewport: Rect,
    /// Bins run up the y axis, not along x.
    pub is_vertical: bool,
    pub bins: usize,
    /// The box filter: each bin takes what lies within half this many bins of its middle.
    pub width: f64,
    pub aggregate: Aggregate,
}

/// A node or an edge in the viewport.
pub struct Projected {
    pub number: u32,
    pub value: f64,
    /// Its projection on the axis, in bins.
    pub span: [f64; 2],
}

impl Binning {
    /// Where `point` lies along the axis, in bins.
    pub fn offset(&self, point: Point) -> f64 {
        let axis = usize::from(self.is_vertical);
        (point - self.viewport.min).array()[axis] / self.viewport.size().array()[axis] * self.bins as f64
    }

    /// The point on the viewport's border that lies `offset` bins along the axis.
    pub fn point_at(&self, offset: f64) -> Point {
        let size = self.viewport.size() * (offset / self.bins as f64);
        self.viewport.min + if self.is_vertical { Point::new(0.0, size.y) } else { Point::new(size.x, 0.0) }
    }

    /// The bins whose filter takes in some of `span`.
    pub fn bins_of(&self, [low, high]: [f64; 2]) -> Range<usize> {
        let reach = self.width / 2.0;
        let first = ((low - reach + 0.5).max(0.0) as usize).min(self.bins);
        first..((high + reach + 0.5) as usize).clamp(first, self.bins)
    }

    /// Those of `numbers` that are in the viewport and have a value, whether the map shows them or not.
    pub fn elements<'a>(
        &'a self,
        metric: &'a Metric,
        values: &'a [f64],
        details: &'a Details,
        numbers: impl Iterator<Item = u32> + 'a,
    ) -> impl Iterator<Item = Projected> + 'a {
        let is_of_edges = metric.is_of_edges();
        numbers.filter_map(move |number| {
            let line = if is_of_edges {
                Some(details.line(number)).filter(|line| line.bounds().meets(self.viewport))?.clipped(self.viewport)?
            } else {
                Some(details.position(number))
                    .filter(|&at| self.viewport.contains(at))
                    .map(|at| Segment::new(at, at))?
            };
            let (from, to) = (self.offset(line.from), self.offset(line.to));
            let span = [from.min(to), from.max(to)];
            let value = if *metric == Metric::Coverage { self.coverage(line, span) } else { values[number as usize] };
            (!value.is_nan()).then_some(Projected { number, value, span })
        })
    }

    /// The share of each of its bins that a line one pixel wide covers.
    fn coverage(&self, line: Segment, span: [f64; 2]) -> f64 {
        line.length()
            / self.viewport.size().array()[usize::from(!self.is_vertical)]
            / self.bins_of(span).len().max(1) as f64
    }

    /// Each bin's aggregate, or NaN if it takes in nothing. The time does not depend on how wide the elements are.
    pub fn histogram(&self, elements: impl Iterator<Item = Projected>) -> Vec<f64> {
        let spans =
            elements.map(|element| (self.bins_of(element.span), element.value)).filter(|(bins, _)| !bins.is_empty());
        match self.aggregate {
            Aggregate::Minimum => self.extremes(spans, f64::min),
            Aggregate::Maximum => self.extremes(spans, f64::max),
            Aggregate::Sum | Aggregate::Mean => {
                let mut steps = vec![(0.0, 0i64); self.bins + 1];
                for (bins, value) in spans {
                    steps[bins.start] = (steps[bins.start].0 + value, steps[bins.start].1 + 1);
                    steps[bins.end] = (steps[bins.end].0 - value, steps[bins.end].1 - 1);
                }
                let running = |(sum, count): &mut (f64, i64), step: &(f64, i64)| {
                    (*sum, *count) = if *count + step.1 == 0 { (0.0, 0) } else { (*sum + step.0, *count + step.1) };
                    Some(if *count == 0 {
                        f64::NAN
                    } else if self.aggregate == Aggregate::Mean {
                        *sum / *count as f64
                    } else {
                        *sum
                    })
                };
                steps[..self.bins].iter().scan((0.0, 0), running).collect()
            }
        }
    }

    /// Each span is noted on two blocks whose length is a power of two, and the blocks are then halved down to bins.
    fn extremes(&self, spans: impl Iterator<Item = (Range<usize>, f64)>, pick: fn(f64, f64) -> f64) -> Vec<f64> {
        let mut blocks = vec![vec![f64::NAN; self.bins]; self.bins.max(1).ilog2() as usize + 1];
        for (bins, value) in spans {
            let level = bins.len().ilog2() as usize;
            for start in [bins.start, bins.end - (1 << level)] {
                blocks[level][start] = pick(blocks[level][start], value);
            }
        }
        for level in (1..blocks.len()).rev() {
            for start in 0..=self.bins - (1 << level) {
                for half in [start, start + (1 << (level - 1))] {
                    blocks[level - 1][half] = pick(blocks[level - 1][half], blocks[level][start]);
                }
            }
        }
        blocks.swap_remove(0)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use graphmaps_graph::geometry::tile::WORLD;
    use graphmaps_graph::{GraphBuilder, Progress};
    use graphmaps_map::{BuildOptions, Map};

    fn random_map(seed: u64) -> Map {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut builder = GraphBuilder::new(true);
        let nodes: Vec<_> = (0..150).map(|node| builder.node(&node.to_string())).collect();
        for &node in &nodes {
            builder.set_position(node, Point::new(rng.f64() * 1.5, rng.f64()));
            let edge = builder.edge(node, nodes[rng.usize(..150)]);
            builder.set_node_attribute(
                node,
                "v",
                &if rng.u8(..9) == 0 { "none".to_owned() } else { rng.i32(-9..99).to_string() },
            );
            builder.set_edge_attribute(edge, "v", &rng.i32(-9..99).to_string());
        }
        Map::build(&builder.finish(), &BuildOptions::default(), &Progress::default()).unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 100, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn histograms_agree_with_a_count_in_each_bin(
            seed in 0..1000u64,
            corners in prop::array::uniform4(0.0..1.0f64),
            (bins, width) in (1..200usize, 1.0..40.0f64),
            (is_vertical, of_edges) in any::<(bool, bool)>(),
            aggregate in prop::sample::select(vec![Aggregate::Sum, Aggregate::Minimum, Aggregate::Maximum, Aggregate::Mean]),
        ) {
            let map = random_map(seed);
            let details = map.details().unwrap();
            let [a, b] = [0, 2].map(|at| Point::new(corners[at] * WORLD.max.x, corners[at + 1] * WORLD.max.y));
            let binning = Binning { viewport: Rect::new(a, b), is_vertical, bins, width, aggregate };
            let metric = if of_edges { Metric::EdgeAttribute("v".into()) } else { Metric::NodeAttribute("v".into()) };
            let values = metric.compute(&map, &Progress::default()).unwrap().values;
            let histogram = binning.histogram(binning.elements(&metric, &values, details, 0..150));
            prop_assert_eq!(histogram.len(), bins);
            for (bin, found) in histogram.into_iter().enumerate() {
                // The strip of the viewport that this bin's filter covers.
                let [low, high] = [-0.5, 0.5].map(|side| binning.point_at((bin as f64 + 0.5 + side * width).clamp(0.0, bins as f64)));
                let Rect { max, .. } = binning.viewport;
                let strip = Rect::new(low, if is_vertical { Point::new(max.x, high.y) } else { Point::new(high.x, max.y) });
                let is_inside = |&number: &u32| if of_edges { details.line(number).meets(strip) } else { strip.contains(details.position(number)) };
                let inside: Vec<f64> = (0..150).filter(is_inside).map(|number| values[number as usize]).filter(|value| !value.is_nan()).collect();
                let expected = match aggregate {
                    Aggregate::Sum => inside.iter().copied().reduce(|a, b| a + b),
                    Aggregate::Minimum => inside.iter().copied().reduce(f64::min),
                    Aggregate::Maximum => inside.iter().copied().reduce(f64::max),
                    Aggregate::Mean => inside.iter().copied().reduce(|a, b| a + b).map(|sum| sum / inside.len() as f64),
                };
                prop_assert_eq!(Some(found).filter(|found| !found.is_nan()), expected);
            }
        }
    }
}
