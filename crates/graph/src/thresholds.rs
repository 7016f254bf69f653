//! The sizes of a graph at which graphmaps changes what it does, each with its reason.
//!
//! Sizes that only divide work among threads, and change no result, stay beside their loops. What a file may hold at
//! most is in `read/limits.rs`.

// Choosing a layout

/// `auto` takes `layered` up to this size without trying it. Beyond it, rows can be too long or too tangled to read.
pub const LAYERED_MAX_NODES: usize = 200;
/// Up to this size, `auto` takes `layered` for twice as many edges as usual, since few rows stay readable.
pub const DENSE_LAYERED_MAX_NODES: usize = 30;
/// A smaller graph is never taken for a mesh, since its degrees and distances say too little.
pub const MESH_MIN_NODES: usize = 16;
/// A smaller mesh has enough border for its size, so springs do not fold it.
pub const UNFOLDED_MESH_MIN_NODES: usize = 200;
/// Up to this size, `stress` has a term for every pair of nodes. Beyond it, that would take too much time and memory.
pub const FULL_STRESS_MAX_NODES: usize = 2500;
/// Below this many nodes and bends, `layered` has time to swap neighbours six times in each sweep, and not once.
pub const THOROUGH_ORDERING_MAX_VERTICES: usize = 20_000;
/// Fewer nodes have no density to even out.
pub const SPREAD_MIN_NODES: usize = 12;
/// A graph of up to this size is seen nearly whole, so it is spread more evenly to fit its labels.
pub const STRONG_SPREAD_MAX_NODES: usize = 300;

// Diagrams and figures

/// With more nodes, a diagram takes many seconds, and `layered` draws plain rows of dots.
pub const DIAGRAM_MAX_NODES: usize = 10_000;
/// The same limit for edges. Those that are drawn as one count as one.
pub const DIAGRAM_MAX_EDGES: usize = 30_000;
/// Up to this many parallel edges each get a curve. More could not be told apart, and are drawn as one.
pub const UNMERGED_PARALLEL_MAX_EDGES: usize = 16;
/// A laid-out file with more nodes and edges gets no diagram, which would take long to index when the map opens.
pub const GIVEN_DIAGRAM_MAX_ITEMS: usize = 60_000;
/// A laid-out file of up to this size is drawn as it says even if its boxes overlap, since its author could see that.
pub const OVERLAPPING_DIAGRAM_MAX_NODES: usize = 300;
/// Up to this size, most figures open at one zoom. Else the least important, which have most space, would stand out.
pub const OPEN_TOGETHER_MAX_NODES: usize = 300;
/// Up to this many edges are drawn one by one up close. More stay on their rails, which bound what a view holds.
pub const SINGLE_EDGES_MAX_EDGES: usize = 1000;
/// A larger graph never shows all its edges one by one, so it is not searched for loops and parallel edges.
pub const PARALLEL_EDGE_SEARCH_MAX_EDGES: usize = 1500;

// Regions

/// A smaller graph shows all its nodes at once, so `auto` gives it no regions.
pub const REGIONS_MIN_NODES: usize = 100;
/// In a smaller graph, communities cannot be told from chance.
pub const COMMUNITY_REGIONS_MIN_NODES: usize = 150;
/// A smaller community is seen at a glance, and needs no name.
pub const NAMED_COMMUNITY_MIN_NODES: usize = 12;
/// A folder with fewer nodes is too small for a region, and counts as part of the one that holds it.
pub const FOLDER_REGION_MIN_NODES: usize = 3;

// Building

/// A graph of up to this size is seen whole, so a node moves as far as it takes to fit its label.
pub const LABEL_FIRST_MAX_NODES: usize = 64;
/// Up to this many links are legible as straight lines, so `auto` does not bundle them.
pub const STRAIGHT_EDGES_MAX_LINKS: usize = 260;
/// With this many nodes to route, a layer is meshed only close to them. With fewer, a wide mesh costs little, and gives
/// routes more choice.
pub const NARROW_MESH_MIN_NODES: usize = 2000;
/// With this many nodes placed, a late layer plans roads only where it has no rails. With fewer, all cost little.
pub const DENSE_RAILS_MIN_NODES: usize = 20_000;
/// A build whose links plus four times its nodes reach this takes seconds. It places its regions after the first
/// layers, so that it can be browsed before it ends.
pub const EARLY_REGIONS_MIN_COST: usize = 400_000;
/// With more link ends than this, communities are worth finding on several threads, which gives slightly other ones.
pub const PARALLEL_LEIDEN_MIN_LINK_ENDS: usize = 400_000;
/// From this size on, a walk of the Barnes-Hut tree is slow enough to be shared by a larger group of nodes, and in
/// `atlas` by two rounds.
pub const GROUPED_REPULSION_MIN_NODES: usize = 40_000;

// Reading and drawing

/// With fewer nodes, a category can have distinct values by chance, and must not be taken for the labels.
pub const GUESSED_LABELS_MIN_NODES: usize = 10;
/// A graph of up to this size has space for larger dots.
pub const LARGE_DOTS_MAX_NODES: usize = 100;
/// Up to this size, reading the whole map takes no time, so the opening view is fitted to its figures too.
pub const EXACT_OPENING_MAX_NODES: usize = 3000;
/// From this size on, reading the whole map takes long enough to show rough specks meanwhile.
pub const FIRST_SPECKS_MIN_NODES: usize = 80_000;
/// Up to this many edges, the whole-graph view draws lines in order. More would slow each frame, and become images.
pub const VECTOR_EDGES_MAX_EDGES: usize = 1200;

/// Up to this size, a frame has time to check that a node's title is enough for the rule that hides it.
pub const HIDING_BY_TITLE_MAX_NODES: usize = 20_000;
