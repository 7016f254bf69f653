//! The spanning tree of the [simplex method](super::simplex). Each variable has a *link* to its parent: the number of a
//! constraint.

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Branch {
    parent: u32,
    link: u32,
    /// The variables in its subtree.
    size: u32,
    first_child: u32,
    /// The child of its parent before it, and that after it.
    siblings: [u32; 2],
}

/// By variable. The last is the root.
pub struct SpanningTree {
    branches: Vec<Branch>,
    /// The variables that a shift has yet to go through.
    open: Vec<u32>,
}

impl SpanningTree {
    /// Each variable before `root` is its child. Their links count up from `first_link`.
    pub fn star(root: u32, first_link: u32) -> Self {
        let leaf = Branch { parent: NONE, link: NONE, size: 1, first_child: NONE, siblings: [NONE; 2] };
        let mut tree = Self { branches: vec![leaf; root as usize + 1], open: Vec::new() };
        for variable in 0..root {
            tree.attach(variable, root, first_link + variable);
        }
        tree.branches[root as usize].size = root + 1;
        tree
    }

    fn branch(&self, variable: u32) -> &Branch {
        &self.branches[variable as usize]
    }

    pub fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            if self.branch(a).size < self.branch(b).size {
                a = self.branch(a).parent;
            } else {
                b = self.branch(b).parent;
            }
        }
        a
    }

    /// From `variable` up to just below `top`, each with its link.
    pub fn path(&self, mut variable: u32, top: u32) -> impl Iterator<Item = (u32, usize)> {
        std::iter::from_fn(move || {
            let own = Some(variable).filter(|&own| own != top)?;
            variable = self.branch(own).parent;
            Some((own, self.branch(own).link as usize))
        })
    }

    /// Adds `step` to the `values` of the subtree of `top`. Where the rest is smaller, that moves the other way
    /// instead. Returns how many moved.
    pub fn shift(&mut self, top: u32, step: i64, values: &mut [i64]) -> usize {
        let inside = self.branch(top).size as usize;
        let outside = self.branches.len() - inside;
        let root = self.branches.len() as u32 - 1;
        let (start, step) = if inside <= outside { (top, step) } else { (root, -step) };
        self.open.push(start);
        while let Some(variable) = self.open.pop() {
            values[variable as usize] += step;
            let mut child = self.branch(variable).first_child;
            while child != NONE {
                if child != top {
                    self.open.push(child);
                }
                child = self.branch(child).siblings[1];
            }
        }
        inside.min(outside)
    }

    /// Takes the subtree of `cut` off, and hangs it by its variable `inner` from `outer`. Both places lie under `top`.
    pub fn reattach(&mut self, cut: u32, [inner, outer]: [u32; 2], top: u32, mut link: u32) {
        let size = self.branch(cut).size;
        for (mut variable, change) in [(self.branch(cut).parent, -(size as i32)), (outer, size as i32)] {
            while variable != top {
                let branch = &mut self.branches[variable as usize];
                branch.size = branch.size.saturating_add_signed(change);
                variable = branch.parent;
            }
        }
        // The path from `inner` to `cut` turns round.
        let mut variable = inner;
        let mut parent = outer;
        let mut left_behind = 0;
        loop {
            let old = *self.branch(variable);
            self.detach(variable);
            self.attach(variable, parent, link);
            self.branches[variable as usize].size = size - left_behind;
            if variable == cut {
                return;
            }
            (parent, variable, link, left_behind) = (variable, old.parent, old.link, old.size);
        }
    }

    fn attach(&mut self, variable: u32, parent: u32, link: u32) {
        let next = std::mem::replace(&mut self.branches[parent as usize].first_child, variable);
        if next != NONE {
            self.branches[next as usize].siblings[0] = variable;
        }
        let branch = &mut self.branches[variable as usize];
        *branch = Branch { parent, link, siblings: [NONE, next], ..*branch };
    }

    fn detach(&mut self, variable: u32) {
        let Branch { parent, siblings: [before, after], .. } = *self.branch(variable);
        if before == NONE {
            self.branches[parent as usize].first_child = after;
        } else {
            self.branches[before as usize].siblings[1] = after;
        }
        if after != NONE {
            self.branches[after as usize].siblings[0] = before;
        }
    }
}
