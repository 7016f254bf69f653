//! Breaking long rows into several *lines*, on which their nodes stand in turn. Edges pass between the nodes of the
//! other lines and nothing changes its order, so a wide diagram gets narrower without one more crossing.

use super::grid::{Role, RowGrid, Vertex};
use super::input::BoxInput;

/// Between the lines of one row, in points.
const LINE_GAP: f64 = 14.0;

/// `grid` with its longest row on so many `lines`, and others on as many as they need. Nothing if no row can be broken.
pub fn rows(grid: &RowGrid, input: &BoxInput<'_>, lines: f64) -> Option<RowGrid> {
    let lengths = breakable_lengths(grid, input);
    let longest = lengths.iter().copied().reduce(f64::max).filter(|&length| length > 0.0)?;
    let mut new = RowGrid {
        vertices: grid.vertices[..input.nodes.len()].to_vec(),
        rows: Vec::new(),
        gaps: Vec::new(),
        chains: vec![Vec::new(); grid.chains.len()],
        carriers: grid.carriers.clone(),
        most_vertices: grid.most_vertices,
    };
    let passing = passing_edges(grid, input);
    let mut renumbered = vec![0; grid.vertices.len()];
    for ((row, length), &gap) in grid.rows.iter().zip(lengths).zip(&grid.gaps) {
        let count = ((length / longest * lines).ceil() as usize).max(1);
        for line in 0..count {
            let here = new.rows.len();
            let mut nodes_before = 0;
            new.rows.push(Vec::new());
            new.gaps.push(if line + 1 == count { gap } else { LINE_GAP });
            for &old in row {
                let vertex = Vertex { row: here, ..*grid.vertex(old) };
                let [above, below] = &passing[old as usize];
                if vertex.role != Role::Node {
                    renumbered[old as usize] = new.add(vertex);
                    for &edge in above {
                        new.chains[edge].push(renumbered[old as usize]);
                    }
                    continue;
                }
                let own_line = nodes_before % count;
                nodes_before += 1;
                if line == own_line {
                    new.vertices[old as usize] = vertex;
                    new.rows[here].push(old);
                    for &edge in above.iter().chain(below) {
                        new.chains[edge].push(old);
                    }
                    continue;
                }
                for &edge in if line < own_line { above } else { below } {
                    let waypoint = new.add(Vertex::thin(Role::Waypoint, vertex.group, here));
                    new.chains[edge].push(waypoint);
                }
            }
            new.check_size()?;
        }
    }
    for carrier in new.carriers.iter_mut().flatten().flatten() {
        *carrier = renumbered[*carrier as usize];
    }
    Some(new)
}

/// The length of the nodes of each row, or 0 if the file wants any of them level with another.
fn breakable_lengths(grid: &RowGrid, input: &BoxInput<'_>) -> Vec<f64> {
    let mut lengths = vec![0.0; grid.rows.len()];
    for node in &grid.vertices[..input.nodes.len()] {
        lengths[node.row] += node.reach[0] + node.reach[1] + input.node_gap;
    }
    let in_level_edges = grid.level_edges(input).map(|edge| input.edges[edge].ends[0]);
    for node in in_level_edges.chain((0..input.nodes.len() as u32).filter(|&node| input.has_rank_set(node))) {
        lengths[grid.vertex(node).row] = 0.0;
    }
    lengths
}

/// For each vertex, the edges that reach it from above and those that go on below, each from left to right.
fn passing_edges(grid: &RowGrid, input: &BoxInput<'_>) -> Vec<[Vec<usize>; 2]> {
    let places = grid.places();
    let mut found = vec![[Vec::new(), Vec::new()]; grid.vertices.len()];
    for (edge, chain) in grid.chains.iter().enumerate() {
        let offset = |vertex: u32, end: usize| {
            if grid.vertex(vertex).role == Role::Node { input.edges[edge].offset(end) as i64 } else { 0 }
        };
        for pair in chain.windows(2) {
            let [upper, lower] = [0, 1].map(|end| (places[pair[end] as usize], offset(pair[end], end)));
            found[pair[0] as usize][1].push((upper.1, lower, edge));
            found[pair[1] as usize][0].push((lower.1, upper, edge));
        }
    }
    let in_order = |mut edges: Vec<(i64, (u32, i64), usize)>| {
        edges.sort_unstable();
        edges.into_iter().map(|(.., edge)| edge).collect()
    };
    found.into_iter().map(|sides| sides.map(in_order)).collect()
}
