//! The attributes that make a node a package, which stays the same package when its version changes.

pub const NAME: &str = "name";
pub const VERSION: &str = "version";
/// Tells apart packages of one name, as Maven's group does.
pub const GROUP: &str = "package_group";

impl super::Graph {
    pub(crate) fn is_package(&self, node: u32) -> bool {
        [NAME, VERSION].iter().all(|name| self.node_attributes.get(node, name).is_some())
    }
}
