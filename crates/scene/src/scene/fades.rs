use rustc_hash::FxHashMap;

use super::tiles::PartKey;
use graphmaps_map::filter::view::Block;

const SECONDS: f32 = 0.2;
share_with_the_page!(SECONDS);

/// Something that fades, known by an id that stays the same from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fading {
    Tile(PartKey),
    /// The nodes, and the rails, that a layer of a filtered map adds.
    Nodes(u8),
    Rails(u8),
    /// A node's label on one of its sides.
    Label(u32, u8),
    /// A region's parts, and its name.
    Parts(u32),
    Name(u32),
    TrunkRoad(usize),
    Dimming,
    Diagram,
    /// Outside a diagram: a node's figure, the change from rails to edges that are drawn one by one, and one of those.
    Figure(u32),
    Edges,
    Edge(u32),
    /// An edge, which of its labels, and the place of that.
    EdgeLabel(u32, u8, u8),
    /// A cluster, and the place of its name.
    ClusterName(u32, u8),
}

/// Opacities that are carried across frames. What a frame does not mention is forgotten.
#[derive(Default)]
pub struct Fades {
    last: FxHashMap<Fading, f32>,
    next: FxHashMap<Fading, f32>,
    step: f32,
    /// That of a filtered map which the last frame drew.
    pub block: Option<Block>,
    /// Whether the last frame left anything half-way.
    pub is_moving: bool,
}

impl Fades {
    /// Starts a frame that comes `seconds` after the last.
    pub fn begin(&mut self, seconds: f32) {
        std::mem::swap(&mut self.last, &mut self.next);
        self.next.clear();
        (self.step, self.is_moving) = (seconds / SECONDS, false);
    }

    /// Moves `item` toward being `shown` or not, and returns its opacity.
    pub fn opacity(&mut self, item: Fading, shown: bool) -> f32 {
        let opacity = (self.previous(item) + if shown { self.step } else { -self.step }).clamp(0.0, 1.0);
        if opacity > 0.0 {
            self.next.insert(item, opacity);
        }
        self.is_moving |= opacity != f32::from(shown);
        opacity
    }

    pub fn previous(&self, item: Fading) -> f32 {
        self.last.get(&item).copied().unwrap_or(0.0)
    }

    /// What showed in the last frame and has not been mentioned in this one.
    pub fn unmentioned(&self) -> Vec<Fading> {
        self.last.keys().copied().filter(|item| !self.next.contains_key(item)).collect()
    }
}
