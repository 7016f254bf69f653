//! DOT's lists of colours, such as `red;0.3:blue`.

use smallvec::SmallVec;

use graphmaps_graph::graph::{Rgb, parse_number};

/// A longer list is cut.
const MOST_COLORS: usize = 32;

/// What the file says of a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ink {
    /// Nothing, or nothing that is known.
    #[default]
    Usual,
    Clear,
    Color(Rgb),
}

impl Ink {
    pub fn color(self) -> Option<Rgb> {
        if let Self::Color(color) = self { Some(color) } else { None }
    }

    pub fn or(self, other: Self) -> Self {
        if self == Self::Usual { other } else { self }
    }
}

/// It has at least one colour.
#[derive(Clone, Debug)]
pub struct ColorList {
    /// Each with its share. Those add up to 1.
    pub parts: SmallVec<[(Ink, f64); 2]>,
    /// Whether the file gives any share.
    pub has_shares: bool,
}

impl ColorList {
    pub fn of(ink: Ink) -> Self {
        Self { parts: smallvec::smallvec![(ink, 1.0)], has_shares: false }
    }

    /// The colours without a share divide what the others leave. `ink` reads one colour.
    pub fn parse(text: &str, ink: impl Fn(&str) -> Ink) -> Self {
        let mut left = 1.0;
        let mut parts: SmallVec<[(Ink, f64); 2]> = SmallVec::new();
        for part in text.split(':').filter(|part| !part.trim().is_empty()).take(MOST_COLORS) {
            let (color, share) = part.split_once(';').unwrap_or((part, ""));
            let share = parse_number(share).unwrap_or(0.0).clamp(0.0, left);
            parts.push((ink(color.trim()), share));
            left -= share;
            if left < 1e-5 {
                break;
            }
        }
        let open = parts.iter().filter(|part| part.1 == 0.0).count();
        let has_shares = open < parts.len();
        let Some(last) = parts.last_mut() else { return Self::of(Ink::Usual) };
        if open == 0 {
            last.1 += left;
        }
        for part in parts.iter_mut().filter(|part| part.1 == 0.0) {
            part.1 = left / open as f64;
        }
        Self { parts, has_shares }
    }

    pub fn first(&self) -> Ink {
        self.parts[0].0
    }

    /// Each colour with where it starts and ends, from 0 to 1.
    pub fn spans(&self) -> impl Iterator<Item = (Ink, [f64; 2])> {
        self.parts.iter().scan(0.0, |end, &(ink, share)| Some((ink, [std::mem::replace(end, *end + share), *end])))
    }
}
