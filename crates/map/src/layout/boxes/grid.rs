//! The rows, and the *vertices* that stand in them: nodes, a *waypoint* for each edge that passes, and a left and a
//! right *wall* for each cluster that reaches through. Walls nest like brackets.
//!
//! If any edge has a label, every other row holds no nodes. A waypoint there takes the room of its edge's labels.

use rustc_hash::FxHashMap;

use super::input::BoxInput;
use crate::diagram::splines::LABEL_GAP;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Nesting;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Node,
    Waypoint,
    LeftWall,
    RightWall,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub role: Role,
    /// The innermost cluster round it, or that which it is a wall of.
    pub group: u32,
    pub row: usize,
    /// How far it reaches to the left and to the right.
    pub reach: [f64; 2],
    pub height: f64,
}

impl Vertex {
    pub fn thin(role: Role, group: u32, row: usize) -> Self {
        Self { role, group, row, reach: [0.0; 2], height: 0.0 }
    }

    pub fn is_wall(&self) -> bool {
        matches!(self.role, Role::LeftWall | Role::RightWall)
    }

    /// A waypoint without labels.
    pub fn is_bare(&self) -> bool {
        self.role == Role::Waypoint && self.height == 0.0
    }
}

#[derive(Clone)]
pub struct RowGrid {
    /// The nodes come first.
    pub vertices: Vec<Vertex>,
    pub rows: Vec<Vec<u32>>,
    /// The least room for edges below each row.
    pub gaps: Vec<f64>,
    /// For each edge, its vertices from its upper end to its lower. Empty if both ends lie in one row.
    pub chains: Vec<Vec<u32>>,
    /// For each edge, the waypoints that carry the labels at its upper end, its middle and its lower end.
    pub carriers: Vec<[Option<u32>; 3]>,
    pub most_vertices: usize,
}

impl RowGrid {
    /// With rows in no order. Nothing if it would be too large.
    pub fn new(input: &BoxInput<'_>, ranks: &[u32], most_vertices: usize) -> Option<Self> {
        let has_labels = input.edges.iter().any(|edge| {
            let spans_rows = ranks[edge.ends[0] as usize] != ranks[edge.ends[1] as usize];
            spans_rows && (0..3).any(|which| input.label_size(edge, which).is_some())
        });
        let rows_per_rank = 1 + usize::from(has_labels);
        let row_count = *ranks.iter().max()? as usize * rows_per_rank + 1;
        let mut grid = Self {
            vertices: Vec::new(),
            rows: vec![Vec::new(); Some(row_count).filter(|&count| count < most_vertices)?],
            gaps: vec![input.row_gap / rows_per_rank as f64; row_count],
            chains: Vec::new(),
            carriers: Vec::new(),
            most_vertices,
        };
        for ((node, &rank), (reach, height)) in input.nodes.iter().zip(ranks).zip(input.extents(ranks)) {
            grid.add(Vertex { role: Role::Node, group: node.group, row: rank as usize * rows_per_rank, reach, height });
        }
        let spans = grid.spans(input);
        for edge in 0..input.edges.len() {
            grid.add_chain(input, edge, &spans);
            grid.check_size()?;
        }
        for (rows, group) in spans.into_iter().zip(0..).skip(1) {
            for row in rows.into_iter().flat_map(|[first, last]| first..=last) {
                grid.add(Vertex::thin(Role::LeftWall, group, row));
                grid.add(Vertex::thin(Role::RightWall, group, row));
            }
            grid.check_size()?;
        }
        Some(grid)
    }

    pub fn check_size(&self) -> Option<()> {
        (self.vertices.len() <= self.most_vertices).then_some(())
    }

    /// At the right end of its row.
    pub fn add(&mut self, vertex: Vertex) -> u32 {
        self.rows[vertex.row].push(self.vertices.len() as u32);
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }

    pub fn vertex(&self, vertex: u32) -> &Vertex {
        &self.vertices[vertex as usize]
    }

    fn add_chain(&mut self, input: &BoxInput<'_>, edge: usize, spans: &[Option<[usize; 2]>]) {
        let edge = &input.edges[edge];
        let [upper, lower] = edge.ends.map(|end| *self.vertex(end));
        let mut chain = Vec::new();
        let mut carriers = [None; 3];
        if upper.row != lower.row {
            chain.push(edge.ends[0]);
            chain.extend(waypoints(upper, lower, &input.nesting, spans).map(|waypoint| self.add(waypoint)));
            chain.push(edge.ends[1]);
            let places = [1, (chain.len() - 2) / 4 * 2 + 1, chain.len() - 2];
            for (which, place) in places.into_iter().enumerate() {
                if let Some(size) = input.label_size(edge, which) {
                    self.vertices[chain[place] as usize].carry(size, input.turn.label_side());
                    carriers[which] = Some(chain[place]);
                }
            }
        }
        self.chains.push(chain);
        self.carriers.push(carriers);
    }

    /// The first and the last row of each cluster that holds anything.
    pub fn spans(&self, input: &BoxInput<'_>) -> Vec<Option<[usize; 2]>> {
        let mut spans: Vec<Option<[usize; 2]>> = vec![None; input.clusters.len()];
        let widen = |span: &mut Option<[usize; 2]>, [first, last]: [usize; 2]| {
            *span = Some(span.map_or([first, last], |known| [known[0].min(first), known[1].max(last)]));
        };
        for vertex in &self.vertices {
            widen(&mut spans[vertex.group as usize], [vertex.row; 2]);
        }
        for group in input.nesting.proper().rev() {
            if let Some(span) = spans[group as usize] {
                widen(&mut spans[input.nesting.parent(group) as usize], span);
            }
        }
        spans
    }

    /// Each vertex's place in its row.
    pub fn places(&self) -> Vec<u32> {
        let mut places = vec![0; self.vertices.len()];
        for (&vertex, place) in self.rows.iter().flat_map(|row| row.iter().zip(0..)) {
            places[vertex as usize] = place;
        }
        places
    }

    /// Each pair of vertices in which a wall goes on from one row to the next.
    pub fn wall_steps(&self) -> impl Iterator<Item = [u32; 2]> {
        let mut last_of_wall = FxHashMap::default();
        self.rows.iter().flatten().filter(|&&vertex| self.vertex(vertex).is_wall()).filter_map(move |&lower| {
            let wall = (self.vertex(lower).group, self.vertex(lower).role == Role::LeftWall);
            Some([last_of_wall.insert(wall, lower)?, lower])
        })
    }

    /// The edges between two nodes of one row.
    pub fn level_edges(&self, input: &BoxInput<'_>) -> impl Iterator<Item = usize> {
        let is_level =
            |&edge: &usize| self.chains[edge].is_empty() && input.edges[edge].ends[0] != input.edges[edge].ends[1];
        (0..input.edges.len()).filter(is_level).collect::<Vec<_>>().into_iter()
    }
}

/// Those of an edge between two nodes. It stays inside each cluster of its ends for as long as that has rows, so it
/// passes the border of each just once.
fn waypoints(
    upper: Vertex,
    lower: Vertex,
    nesting: &Nesting,
    spans: &[Option<[usize; 2]>],
) -> impl Iterator<Item = Vertex> {
    let common = nesting.common(upper.group, lower.group);
    (upper.row + 1..lower.row).map(move |row| {
        let has_row = |&group: &u32| spans[group as usize].is_some_and(|[first, last]| (first..=last).contains(&row));
        let round = |end: Vertex| nesting.lineage(end.group).take_while(|&group| group != common).find(has_row);
        let [nearer, further] = if 2 * row <= upper.row + lower.row { [upper, lower] } else { [lower, upper] };
        Vertex::thin(Role::Waypoint, round(nearer).or_else(|| round(further)).unwrap_or(common), row)
    })
}

impl Vertex {
    /// Makes room for a label of this `size` on one `side`, after any that it has.
    fn carry(&mut self, size: Point, side: f64) {
        let reach = &mut self.reach[usize::from(side > 0.0)];
        *reach = reach.max(size.x + LABEL_GAP);
        self.height += size.y + LABEL_GAP;
    }
}
