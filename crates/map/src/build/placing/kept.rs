//! Positions that are *kept*: each says something, as the file's own do and those in rows.

use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use crate::build::fit::FINEST;
use crate::build::handles::RankId;
use crate::build::links::Links;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::WORLD;

/// A node moves toward a neighbour by less than half of their link, so that even a push at both ends cannot turn it
/// round.
const SHARE_OF_LINK: f64 = 0.45;
/// A link that rises by less than this share of its length is level, and points neither with the flow nor against it.
const LEVEL: f64 = 0.001;

pub struct Kept {
    /// Where the layout put each node.
    pub spots: TiVec<RankId, Point>,
    /// The axis along which edges point, if the layout has one.
    pub flow: Option<Point>,
    /// The longest push. In a diagram, a dot must stay in the middle of its box.
    pub slack: f64,
    /// In a diagram: the corners of the curve of each link, from its more important end, for its route to follow.
    pub guides: FxHashMap<[RankId; 2], Vec<Point>>,
    /// In an incremental map: the nodes that were in layer 0 there, by rank.
    pub shown_first: Vec<RankId>,
}

impl Kept {
    /// Whether all links of `rank` keep their direction if it goes `to` another spot, wherever their other ends may go.
    pub fn allows(&self, links: &Links, rank: RankId, to: Point) -> bool {
        let from = self.spots[rank];
        from.distance(to) <= self.slack
            && links.at[rank].iter().all(|neighbour| {
                let link = self.part_along_flow(self.spots[neighbour.node] - from);
                // Without a least step, no depth would part nodes that are as good as in one place.
                let longest_step = (SHARE_OF_LINK * link.length()).max(FINEST * WORLD.max.x);
                (to - from).dot(link.unit()) <= longest_step
            })
    }

    /// All of `link` if it is level, or there is no flow.
    fn part_along_flow(&self, link: Point) -> Point {
        match self.flow {
            Some(flow) if link.dot(flow).abs() > LEVEL * link.length() => flow * link.dot(flow),
            _ => link,
        }
    }
}
