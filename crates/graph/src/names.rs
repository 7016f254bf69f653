//! The names that options have in stored files and on the command line.

/// An option with a fixed set of named values.
///
/// This is a trait of our own, and not `FromStr`, so that it adds nothing to the public API.
pub trait Named: Clone + PartialEq + 'static {
    /// Each value with its name. A value that is listed again has an alias.
    const NAMES: &'static [(&'static str, Self)];

    fn from_name(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone())
    }

    /// Empty for a value that has no fixed name, such as one that holds an attribute's.
    fn name(&self) -> &'static str {
        Self::NAMES.iter().find(|(_, value)| value == self).map_or("", |(name, _)| name)
    }

    /// Each value once.
    fn all() -> impl Iterator<Item = Self> {
        Self::NAMES.iter().filter(|(name, value)| value.name() == *name).map(|(_, value)| value.clone())
    }
}
