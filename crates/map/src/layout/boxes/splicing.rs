//! *Splicing* two orders of one grid. In a long diagram, each is better in some stretches of rows, so each row is taken
//! from one or the other, as makes the fewest crossings in all.

use super::ties::Ties;

/// The vertices of each row, and each vertex's place in its row.
#[derive(Clone)]
pub struct Arrangement {
    pub rows: Vec<Vec<u32>>,
    pub places: Vec<u32>,
}

/// Gives `best` the rows of `other` that improve it, and returns what its crossings then cost.
pub fn splice(best: &mut Arrangement, other: &Arrangement, ties: &Ties<'_>) -> i64 {
    let both = [&*best, other];
    // For each choice in the present row, the least cost of all rows before it.
    let mut costs = [0, 0];
    // For each row and each choice in the row below, the best choice in it.
    let mut choices: Vec<[usize; 2]> = Vec::with_capacity(best.rows.len());
    for row in 0..best.rows.len() {
        let best_before = [0, 1].map(|lower| {
            let cost_with = |upper: usize| {
                let places = [&both[upper].places[..], &both[lower].places];
                let is_possible = upper == lower || ties.keeps_walls_apart(&both[upper].rows[row], places[1]);
                is_possible.then(|| (costs[upper] + ties.cost_of_row(&both[upper].rows[row], places), upper))
            };
            (0..2).filter_map(cost_with).min().unwrap_or_default()
        });
        costs = best_before.map(|(cost, _)| cost);
        choices.push(best_before.map(|(_, upper)| upper));
    }
    let mut choice = 0;
    for (row, before) in choices.iter().enumerate().rev() {
        choice = before[choice];
        if choice == 1 {
            best.rows[row].clone_from(&other.rows[row]);
            for &vertex in &other.rows[row] {
                best.places[vertex as usize] = other.places[vertex as usize];
            }
        }
    }
    costs[0]
}
