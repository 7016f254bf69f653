use crate::csr::Csr;

/// The group that holds all others.
pub const WHOLE: u32 = 0;

/// Which group lies in which. Groups are numbered from [`WHOLE`], each after the one that holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Nesting {
    parents: Vec<u32>,
    depths: Vec<u32>,
}

impl Default for Nesting {
    fn default() -> Self {
        Self { parents: vec![WHOLE], depths: vec![0] }
    }
}

impl Nesting {
    /// Adds a group inside `parent`, and returns its number.
    pub fn add(&mut self, parent: u32) -> u32 {
        self.depths.push(self.depth(parent) + 1);
        self.parents.push(parent);
        self.parents.len() as u32 - 1
    }

    /// With [`WHOLE`].
    #[expect(clippy::len_without_is_empty, reason = "it is never empty")]
    pub fn len(&self) -> usize {
        self.parents.len()
    }

    /// All groups but [`WHOLE`].
    pub fn proper(&self) -> std::ops::Range<u32> {
        1..self.len() as u32
    }

    /// That of [`WHOLE`] is itself.
    pub fn parent(&self, group: u32) -> u32 {
        self.parents[group as usize]
    }

    /// 0 for [`WHOLE`], and 1 for the groups straight inside it.
    pub fn depth(&self, group: u32) -> u32 {
        self.depths[group as usize]
    }

    /// `group` and those round it, from the inside out, without [`WHOLE`].
    pub fn lineage(&self, group: u32) -> impl Iterator<Item = u32> + Clone {
        std::iter::successors(Some(group), |&group| Some(self.parent(group))).take_while(|&group| group != WHOLE)
    }

    /// The last of the [lineage](Self::lineage) of `group`. That of [`WHOLE`] is itself.
    pub fn outermost(&self, group: u32) -> u32 {
        self.part_with(WHOLE, group).unwrap_or(WHOLE)
    }

    /// The part of `outer` that is `inner` or holds it. `inner` lies in `outer`, or is that and gives nothing.
    pub fn part_with(&self, outer: u32, inner: u32) -> Option<u32> {
        self.lineage(inner).take_while(|&group| group != outer).last()
    }

    /// Whether `inner` is `outer` or lies in it.
    pub fn holds(&self, outer: u32, inner: u32) -> bool {
        self.common(outer, inner) == outer
    }

    /// The innermost group that holds both.
    pub fn common(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            if a > b {
                a = self.parent(a);
            } else {
                b = self.parent(b);
            }
        }
        a
    }

    /// The groups straight inside each.
    pub fn parts(&self) -> Csr<u32> {
        Csr::group(self.len(), self.proper().map(|group| (self.parent(group), group)))
    }

    /// For each group, how many of `found` are that group or lie in it.
    pub fn counts(&self, found: impl Iterator<Item = u32>) -> Vec<usize> {
        let mut counts = vec![0; self.len()];
        for group in found {
            counts[group as usize] += 1;
        }
        for group in self.proper().rev() {
            counts[self.parent(group) as usize] += counts[group as usize];
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn questions_about_a_small_tree() {
        let mut nesting = Nesting::default();
        let [a, b] = [WHOLE; 2].map(|parent| nesting.add(parent));
        let [a1, a2] = [a; 2].map(|parent| nesting.add(parent));
        assert_eq!(nesting.lineage(a2).collect::<Vec<_>>(), [a2, a]);
        assert_eq!([nesting.common(a1, a2), nesting.common(a1, b), nesting.common(a, a2)], [a, WHOLE, a]);
        assert!(nesting.holds(a, a1) && nesting.holds(WHOLE, b) && !nesting.holds(a1, a));
        assert_eq!(nesting.counts([a1, a1, a, b, WHOLE].into_iter()), [5, 3, 1, 2, 0]);
        assert_eq!(nesting.parts()[a], [a1, a2]);
    }
}
