//! How much an arc is used.

/// Unused, planned for deeper layers, or taken by some number of routes. More use compares as greater.
///
/// The top byte is its grade. The others count the routes that have taken this very arc, which leaves out those of
/// the arc that it is half of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Load(u32);

const GRADE_SHIFT: u32 = 24;
const MOST_ROUTES: u32 = (1 << GRADE_SHIFT) - 1;

impl Load {
    pub const UNUSED: Self = Self::from_grade(0);
    pub const PLANNED: Self = Self::from_grade(1);
    pub const ONE_ROUTE: Self = Self::from_grade(2);

    pub const fn from_grade(grade: u8) -> Self {
        Self((grade as u32) << GRADE_SHIFT)
    }

    /// 0 if unused, 1 if planned, and one more for each route, as far as that goes.
    pub fn grade(self) -> u8 {
        (self.0 >> GRADE_SHIFT) as u8
    }

    /// Whether it is planned or has routes.
    pub fn is_used(self) -> bool {
        self != Self::UNUSED
    }

    pub fn has_routes(self) -> bool {
        self >= Self::ONE_ROUTE
    }

    pub fn own_routes(self) -> u32 {
        self.0 & MOST_ROUTES
    }

    /// What each half of an arc starts with.
    pub fn inherited(self) -> Self {
        Self::from_grade(self.grade())
    }

    pub fn add_route(&mut self) {
        let grade = self.grade().max(Self::PLANNED.grade()).saturating_add(1);
        *self = Self(Self::from_grade(grade).0 | (self.own_routes() + 1).min(MOST_ROUTES));
    }
}
