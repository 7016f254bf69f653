use super::Attributes;

/// What a DOT file wrote, where the graph has lost something of it: the fields of a record, the markup of a label,
/// an edge's `dir`, a cluster's attributes. With this, what we write is drawn by Graphviz as the source was.
#[derive(Clone, Debug, Default)]
pub(crate) struct DotSource {
    /// In row 0.
    pub graph: Attributes,
    pub nodes: Attributes,
    pub edges: Attributes,
    /// By group, with the subgraph's own name as [`DotSource::CLUSTER_ID`].
    pub clusters: Attributes,
}

impl DotSource {
    /// The label that shows a node's id.
    pub const NODE_NAME: &str = "\\N";
    pub const CLUSTER_ID: &str = "subgraph";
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
    pub const ARROWS: [&str; 2] = ["arrowhead", "arrowtail"];
}
