//! Finding the border of a triangle mesh that has too few border edges to go round it, as a Delaunay triangulation has.
//!
//! An edge inside a mesh lies in two triangles, and one on its border in one. Leaves, stray edges and small holes
//! change that only where they are, so the border is the longest ring of such edges.

use graphmaps_graph::analysis::components;
use graphmaps_graph::analysis::traversal::BreadthFirst;
use graphmaps_graph::graph::Adjacency;
use graphmaps_graph::thresholds::UNFOLDED_MESH_MIN_NODES;

/// A shorter ring is a small hole in a closed surface.
const SHORTEST_RING: usize = 6;
/// The border is at least this many times as long as any hole. A tube has two alike, and no flat drawing.
const LONGER_THAN_HOLES: f64 = 1.5;
/// The share of the edges that must lie in two triangles, and about how many are looked at to tell.
const MESH_SHARE: f64 = 0.75;
const SAMPLE: usize = 2000;

/// The nodes on the border of a connected `graph`, in their order round it, if it is a mesh with a short one.
pub fn short_border(graph: &Adjacency) -> Option<Vec<u32>> {
    if graph.len() < UNFOLDED_MESH_MIN_NODES || !is_mostly_mesh(graph) {
        return None;
    }
    let mut rings = longest_rings(&border_edges(graph));
    rings.sort_by_key(Vec::len);
    let border = rings.pop()?;
    let longest_hole = rings.last().map_or(0, Vec::len);
    let is_clear = border.len() >= SHORTEST_RING && border.len() as f64 >= LONGER_THAN_HOLES * longest_hole as f64;
    // A square grid's border has about twice this many nodes, and springs lay that out well.
    let is_short = (border.len() as f64) < 2.0 * (graph.len() as f64).sqrt();
    (is_clear && is_short).then_some(border)
}

/// The third corners of the triangles on the edge from `a` to `b`.
pub fn common_neighbours(graph: &Adjacency, a: u32, b: u32) -> impl Iterator<Item = u32> {
    let (few, many) = if graph.degree(a) < graph.degree(b) { (a, b) } else { (b, a) };
    graph[few].iter().copied().filter(move |third| graph[many].binary_search(third).is_ok())
}

fn is_mostly_mesh(graph: &Adjacency) -> bool {
    let sample = graph.pairs().step_by(1 + graph.items.len() / 2 / SAMPLE);
    let inner = sample.clone().filter(|&(a, b)| common_neighbours(graph, a, b).count() == 2);
    inner.count() as f64 >= MESH_SHARE * sample.count() as f64
}

/// The edges that lie in just one triangle, and those that close a gap of one edge between them.
fn border_edges(graph: &Adjacency) -> Adjacency {
    let is_kept = without_ornaments(graph);
    let edges = graph.pairs().filter(|&(a, b)| is_kept[a as usize] && is_kept[b as usize]);
    let triangles = |a, b| common_neighbours(graph, a, b).filter(|&third| is_kept[third as usize]).count();
    let border = Adjacency::from_pairs(graph.len(), edges.clone().filter(|&(a, b)| triangles(a, b) == 1));
    let is_loose_end = |node: u32| border.degree(node) % 2 == 1;
    let gaps = edges.filter(|&(a, b)| is_loose_end(a) && is_loose_end(b));
    Adjacency::from_pairs(graph.len(), border.pairs().chain(gaps))
}

/// Which nodes are left once leaves, and nodes on an edge or inside a triangle, are taken off, again and again.
/// Those add nothing to the shape, and their triangles would hide a border edge.
fn without_ornaments(graph: &Adjacency) -> Vec<bool> {
    let mut is_kept = vec![true; graph.len()];
    let mut degrees: Vec<usize> = graph.rows().map(<[u32]>::len).collect();
    let mut suspects: Vec<u32> = graph.indices().collect();
    while let Some(node) = suspects.pop() {
        if !is_kept[node as usize] || degrees[node as usize] > 3 {
            continue;
        }
        let neighbours: Vec<u32> = graph[node].iter().copied().filter(|&other| is_kept[other as usize]).collect();
        let are_linked = |a: &u32, b: &u32| a == b || graph[*a].binary_search(b).is_ok();
        if neighbours.iter().all(|a| neighbours.iter().all(|b| are_linked(a, b))) {
            is_kept[node as usize] = false;
            for other in neighbours {
                degrees[other as usize] -= 1;
                suspects.push(other);
            }
        }
    }
    is_kept
}

/// For each connected set of `edges`, the longest ring that one edge closes in a breadth-first tree of it.
fn longest_rings(edges: &Adjacency) -> Vec<Vec<u32>> {
    let mut search = BreadthFirst::new(edges.len());
    let mut rings = Vec::new();
    for members in components::of(edges).members().rows() {
        let hops = &search.run(edges, members[0]).hops;
        let pairs = members.iter().flat_map(|&a| edges[a].iter().map(move |&b| (a, b))).filter(|(a, b)| a < b);
        rings.extend(pairs.map(|(a, b)| ring_through(edges, hops, a, b)).max_by_key(Vec::len));
    }
    rings
}

/// The ways up the tree from `a` and from `b` to where they meet, as one.
fn ring_through(edges: &Adjacency, hops: &[u32], mut a: u32, mut b: u32) -> Vec<u32> {
    let parent = |node: u32| edges[node].iter().copied().min_by_key(|&other| hops[other as usize]).unwrap_or(node);
    let mut up = Vec::new();
    let mut down = Vec::new();
    while a != b {
        if hops[a as usize] >= hops[b as usize] {
            up.push(a);
            a = parent(a);
        } else {
            down.push(b);
            b = parent(b);
        }
    }
    up.push(a);
    up.extend(down.into_iter().rev());
    up
}
