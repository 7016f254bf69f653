use super::{Nesting, WHOLE};
use crate::csr::Csr;

/// Nodes in named groups that nest, such as clusters, folders or communities.
#[derive(Clone, Debug, PartialEq)]
pub struct Groups {
    pub nesting: Nesting,
    /// By group. An empty one is still to be found.
    pub names: Vec<String>,
    /// Each node's innermost group.
    pub of_node: Vec<u32>,
}

impl Groups {
    /// So many `nodes`, all in [`WHOLE`].
    pub fn new(nodes: usize) -> Self {
        Self { nesting: Nesting::default(), names: vec![String::new()], of_node: vec![WHOLE; nodes] }
    }

    pub fn add(&mut self, parent: u32, name: String) -> u32 {
        self.names.push(name);
        self.nesting.add(parent)
    }

    /// The number of nodes in each group, with those of its parts.
    pub fn sizes(&self) -> Vec<usize> {
        self.nesting.counts(self.of_node.iter().copied())
    }

    /// The nodes of each group, with those of its parts. [`WHOLE`] gets none.
    pub fn members(&self) -> Csr<u32> {
        let of_lineage = |(&group, node)| self.nesting.lineage(group).map(move |group| (group, node));
        Csr::group(self.nesting.len(), self.of_node.iter().zip(0u32..).flat_map(of_lineage))
    }

    /// Dissolves each group that is not to be kept: its nodes and parts pass to the group round it.
    /// Returns what each old number has become.
    pub fn retain(&mut self, is_kept: impl Fn(u32) -> bool) -> Vec<u32> {
        let mut kept = Self::new(0);
        let mut numbers = vec![WHOLE];
        for group in self.nesting.proper() {
            let parent = numbers[self.nesting.parent(group) as usize];
            let name = std::mem::take(&mut self.names[group as usize]);
            numbers.push(if is_kept(group) { kept.add(parent, name) } else { parent });
        }
        kept.of_node = self.of_node.iter().map(|&group| numbers[group as usize]).collect();
        *self = kept;
        numbers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dissolved_group_passes_all_on_to_the_one_round_it() {
        let mut groups = Groups::new(0);
        let outer = groups.add(WHOLE, "outer".into());
        let middle = groups.add(outer, "middle".into());
        let inner = groups.add(middle, "inner".into());
        groups.of_node = vec![inner, middle, WHOLE];
        assert_eq!(groups.retain(|group| group != middle), [0, 1, 1, 2]);
        assert_eq!((groups.nesting.parent(2), &groups.of_node[..]), (1, &[2, 1, 0][..]));
        assert_eq!((groups.sizes(), &groups.members()[1]), (vec![3, 2, 1], &[0, 1][..]));
        assert_eq!(groups.names, ["", "outer", "inner"]);
    }
}
