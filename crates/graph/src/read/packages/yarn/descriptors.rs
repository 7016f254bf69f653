//! Which entry of a `yarn.lock` a dependency means. A *descriptor* is a name with a range, such as `log@^1.2`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::read::packages::npm::split_at_version;

#[derive(Default)]
pub struct Descriptors<'a> {
    exact: FxHashMap<(&'a str, &'a str), usize>,
    /// For each name, the packages that a range which is not in the file could mean.
    fallbacks: FxHashMap<&'a str, Vec<usize>>,
}

/// Berry adds a protocol to a plain range, and to a folder the package that names it.
fn plain(range: &str) -> &str {
    range.trim_start_matches("npm:").split("::").next().unwrap_or(range)
}

impl<'a> Descriptors<'a> {
    /// Each of the `entries` is a list of descriptors and its package. `wanted` are all dependencies.
    ///
    /// A catalog or `resolutions` replaces a range, and the file has only the new one. So a range that is not in the
    /// file means an entry that nothing asks for, or else any of that name.
    pub fn new(entries: &[(&'a str, usize)], wanted: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let wanted: FxHashSet<(&str, &str)> = wanted.map(|(name, range)| (name, plain(range))).collect();
        let mut descriptors = Self::default();
        let mut unclaimed = FxHashMap::<_, Vec<usize>>::default();
        for &(list, package) in entries {
            for (name, range) in list.split(',').filter_map(|descriptor| split_at_version(descriptor.trim())) {
                descriptors.exact.insert((name, plain(range)), package);
                descriptors.fallbacks.entry(name).or_default().push(package);
                // Yarn patches some packages unasked.
                if !wanted.contains(&(name, plain(range))) && !range.contains("builtin<") {
                    unclaimed.entry(name).or_default().push(package);
                }
            }
        }
        descriptors.fallbacks.extend(unclaimed);
        for packages in descriptors.fallbacks.values_mut() {
            packages.sort_unstable();
            packages.dedup();
        }
        descriptors
    }

    pub fn exact(&self, name: &str, range: &str) -> Option<usize> {
        self.exact.get(&(name, plain(range))).copied()
    }

    pub fn fallbacks(&self, name: &str) -> &[usize] {
        self.fallbacks.get(name).map_or(&[], Vec::as_slice)
    }
}
