use std::collections::BTreeMap;
use std::sync::Arc;

use super::image::Image;
use super::{Attributes, Graph};

/// What a DOT file wrote, where the graph has lost something of it: the fields of a record, the markup of a label,
/// an edge's `dir` and spline, a cluster's attributes. With this, we and Graphviz draw it as the source meant.
#[derive(Clone, Debug, Default)]
pub struct DotSource {
    /// In row 0.
    pub graph: Attributes,
    pub nodes: Attributes,
    pub edges: Attributes,
    /// By group, with the subgraph's own name as [`DotSource::CLUSTER_ID`].
    pub clusters: Attributes,
    /// Those that could be read, by the names that the file has for them.
    pub images: BTreeMap<String, Arc<Image>>,
}

impl DotSource {
    /// The label that shows a node's id.
    pub const NODE_NAME: &str = "\\N";
    pub const CLUSTER_ID: &str = "subgraph";
    /// Of a node in a subgraph that has a `rank`: `min`, `source`, `max`, `sink`, or `same` and a name of its set.
    pub const RANK_SET: &str = "subgraph";
    /// Goes before the name of an attribute that Graphviz is not to take for its own, such as a screen's `width`.
    pub const DATA_PREFIX: &str = "graphmaps_";

    /// Attributes of an edge that belong to the node at one end, and stay there when the edge is turned round.
    pub const AT_NODES: [[&str; 2]; 9] = [
        ["headlabel", "taillabel"],
        ["headport", "tailport"],
        ["lhead", "ltail"],
        ["headclip", "tailclip"],
        ["samehead", "sametail"],
        ["headURL", "tailURL"],
        ["headhref", "tailhref"],
        ["headtooltip", "tailtooltip"],
        ["headtarget", "tailtarget"],
    ];
    /// The attributes by which a node names an image.
    pub const IMAGES: [&str; 2] = ["image", "shapefile"];
    pub const ARROWS: [&str; 2] = ["arrowhead", "arrowtail"];

    /// Whether an edge's two [`ARROWS`](Self::ARROWS) differ. A blank one is the usual.
    pub fn are_unlike(arrows: [&str; 2]) -> bool {
        let [head, tail] = arrows.map(|name| if name.is_empty() { "normal" } else { name });
        head != tail
    }
}

impl Graph {
    /// The way in which the rows of a layered drawing follow each other: `TB`, `BT`, `LR` or `RL`.
    pub fn rankdir(&self) -> String {
        self.attributes.get(0, "rankdir").unwrap_or("TB").to_ascii_uppercase()
    }

    /// Only a layout writes the bounding box `bb`.
    pub fn is_laid_out_by_graphviz(&self) -> bool {
        self.dot_source.is_some() && self.attributes.column("bb").is_some()
    }

    pub fn flows_sideways(&self) -> bool {
        matches!(self.rankdir().as_str(), "LR" | "RL")
    }
}
