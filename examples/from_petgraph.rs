//! Turns a petgraph graph into a map that `graphmaps divisors.gmap` opens.
//!
//!     cargo run --release --example from_petgraph -- divisors.gmap

use graphmaps::{BuildOptions, Graph, Map, Progress, Rank};

fn main() -> graphmaps::Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "divisors.gmap".to_owned());

    // Each number points to the primes that divide it.
    let mut divisors = petgraph::Graph::<usize, ()>::new();
    let mut primes = Vec::new();
    for number in 2..3000 {
        let node = divisors.add_node(number);
        let factors: Vec<_> = primes.iter().copied().filter(|&prime| number % divisors[prime] == 0).collect();
        if factors.is_empty() {
            primes.push(node);
        }
        divisors.extend_with_edges(factors.into_iter().map(|prime| (node, prime)));
    }

    let mut options = BuildOptions::default();
    options.rank = Rank::Degree;
    let map = Map::build(&Graph::from_petgraph(&divisors, usize::to_string), &options, &Progress::default())?;
    map.save(&path)?;
    println!("{path}: {} layers", map.layer_count());
    Ok(())
}
