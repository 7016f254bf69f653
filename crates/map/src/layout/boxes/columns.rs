//! *Columns*: vertices in consecutive rows that share one x. A long edge mostly runs straight down anyway, so in a
//! large grid its waypoints are placed a column at a time, which leaves the simplex method far fewer variables.

use super::grid::{Role, RowGrid};

/// Columns are made so high that the waypoints fill about this many.
const FREE_WAYPOINTS: usize = 4000;

/// For each vertex, the number of its column, and how many there are. Walls and nodes have one each.
pub fn find(grid: &RowGrid) -> (Vec<u32>, usize) {
    let is_waypoint = |vertex: u32| grid.vertex(vertex).role == Role::Waypoint;
    let waypoints = grid.vertices.iter().filter(|vertex| vertex.role == Role::Waypoint).count();
    let height = waypoints.div_ceil(FREE_WAYPOINTS).max(1);
    let mut above = vec![None; grid.vertices.len()];
    let inner_steps = grid.chains.iter().flat_map(|chain| chain.windows(2).map(|pair| [pair[0], pair[1]]));
    for [upper, lower] in inner_steps.filter(|pair| pair.iter().all(|&vertex| is_waypoint(vertex))) {
        above[lower as usize] = Some(upper);
    }
    for [upper, lower] in grid.wall_steps() {
        above[lower as usize] = Some(upper);
    }
    let places = grid.places();
    let mut column_of = vec![None; grid.vertices.len()];
    let mut count = 0;
    for (number, row) in grid.rows.iter().enumerate() {
        if number % height != 0 {
            let steps: Vec<[u32; 2]> = row.iter().filter_map(|&lower| Some([above[lower as usize]?, lower])).collect();
            for [upper, lower] in uncrossed(&steps, grid, &places) {
                column_of[lower as usize] = column_of[upper as usize];
            }
        }
        for &vertex in row {
            column_of[vertex as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
    }
    (column_of.into_iter().flatten().collect(), count as usize)
}

/// The most `steps` of edges that cross neither each other nor a wall. They come in the order of their lower ends.
fn uncrossed(steps: &[[u32; 2]], grid: &RowGrid, places: &[u32]) -> Vec<[u32; 2]> {
    let upper_place = |step: &[u32; 2]| places[step[0] as usize];
    let is_wall = |step: &[u32; 2]| grid.vertex(step[0]).is_wall();
    let mut found = Vec::new();
    let mut left = 0;
    for part in steps.split_inclusive(is_wall) {
        let right = part.last().filter(|step| is_wall(step)).map_or(u32::MAX, upper_place);
        let between: Vec<[u32; 2]> =
            part.iter().filter(|step| (left..right).contains(&upper_place(step))).copied().collect();
        let keys: Vec<u32> = between.iter().map(upper_place).collect();
        found.extend(longest_rising(&keys).into_iter().map(|at| between[at]));
        left = right;
    }
    found
}

/// The places of a longest rising subsequence of `keys`, from its end.
fn longest_rising(keys: &[u32]) -> Vec<usize> {
    // For each length, where the subsequence with the least last key ends.
    let mut ends: Vec<usize> = Vec::new();
    let mut before = Vec::with_capacity(keys.len());
    for (at, &key) in keys.iter().enumerate() {
        let length = ends.partition_point(|&end| keys[end] < key);
        before.push(ends[..length].last().copied());
        match ends.get_mut(length) {
            Some(end) => *end = at,
            None => ends.push(at),
        }
    }
    std::iter::successors(ends.last().copied(), |&at| before[at]).collect()
}
