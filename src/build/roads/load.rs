//! How much an arc is used.

/// Unused, planned for deeper layers, or taken by some number of routes. More use compares as greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Load(u32);

impl Load {
    pub const UNUSED: Self = Self(0);
    pub const PLANNED: Self = Self(1);
    pub const ONE_ROUTE: Self = Self(2);

    pub fn from_grade(grade: usize) -> Self {
        Self(grade as u32)
    }

    /// 0 if unused, 1 if planned, and one more for each route.
    pub fn grade(self) -> usize {
        self.0 as usize
    }

    /// Whether it is planned or has routes.
    pub fn is_used(self) -> bool {
        self != Self::UNUSED
    }

    pub fn has_routes(self) -> bool {
        self >= Self::ONE_ROUTE
    }

    pub fn routes(self) -> u32 {
        self.0.saturating_sub(Self::PLANNED.0)
    }

    pub fn add_route(&mut self) {
        *self = Self(self.0.max(Self::PLANNED.0) + 1);
    }
}
