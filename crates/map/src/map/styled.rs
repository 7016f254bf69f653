//! What a [style](crate::style) makes of a map's nodes and edges. It knows no theme, and so no colours.

use smallvec::SmallVec;

use super::NODE_RADIUS;
use graphmaps_graph::graph::Strings;
use graphmaps_graph::names::Named;

/// The class of a row that has no value, or one too rare for a colour of its own.
pub const NO_CLASS: u8 = u8::MAX;
/// On a scale, the classes run from 0 to this.
pub const TOP_CLASS: u8 = NO_CLASS - 1;

/// In pixels: the radii of sized dots, and the widths of lines.
pub const LEAST_RADIUS: f64 = 2.6;
pub const GREATEST_RADIUS: f64 = 16.0;
pub const LEAST_WIDTH: f64 = 1.0;
/// Sized dots have their full size in a window of about 1,230 pixels, which shows a layer from this scale on.
pub const FULL_SIZE_SCALE: f64 = 1.6;

#[derive(Default)]
pub struct Styled {
    pub sizes: Option<Sizes>,
    pub labels: Option<Labels>,
    pub edge_colors: Option<Classes>,
    pub edge_widths: Option<Sizes>,
}

impl Styled {
    /// For a map that has no style.
    pub const NONE: &Self = &Self { sizes: None, labels: None, edge_colors: None, edge_widths: None };

    /// The most room that the dot of `node` takes.
    pub fn radius(&self, node: u32) -> f64 {
        self.sizes.as_ref().map_or(NODE_RADIUS, |sizes| sizes.radius(sizes.shares[node as usize]))
    }

    /// If so, the build's labels have no say, and nor have the file's shapes.
    pub fn changes_nodes(&self) -> bool {
        self.sizes.is_some() || self.labels.is_some()
    }

    /// Whether both give each node the same share of the sizes, and the same label.
    pub fn has_same_nodes_as(&self, other: &Self) -> bool {
        // A missing share is NaN, which equals nothing.
        let shares = |styled: &Self| {
            styled.sizes.as_ref().map(|sizes| sizes.shares.iter().map(|share| share.to_bits()).collect::<Vec<_>>())
        };
        let [texts, other_texts] = [self, other].map(|styled| styled.labels.as_ref().map(|labels| &labels.texts));
        texts == other_texts && shares(self) == shares(other)
    }

    pub fn changes_edges(&self) -> bool {
        self.edge_colors.is_some() || self.edge_widths.is_some()
    }
}

pub struct Labels {
    /// Of the column.
    pub name: String,
    /// By node. One that has no value has a blank, and keeps its title.
    pub texts: Strings,
}

/// The areas of dots, or the widths of lines.
pub struct Sizes {
    /// Of the column.
    pub name: String,
    /// By row: 1 for the greatest size, more for an outlier, and NaN without a value.
    pub shares: Vec<f32>,
    /// The radius or the width at a share of 1.
    pub greatest: f64,
    /// The numbers at the shares of 0 and 1.
    pub range: [f64; 2],
    pub are_dates: bool,
    /// For a legend: some shares with their numbers, the greatest first.
    pub samples: Vec<(f32, String)>,
}

impl Sizes {
    pub fn radius(&self, share: f32) -> f64 {
        (self.greatest * f64::from(share.clamp(0.0, 1.0)).sqrt()).max(LEAST_RADIUS)
    }

    pub fn width(&self, share: f32) -> f64 {
        (LEAST_WIDTH + (self.greatest - LEAST_WIDTH) * f64::from(share.clamp(0.0, 1.0))).max(LEAST_WIDTH)
    }
}

/// Rows of one *class* have one colour.
#[derive(Clone, Debug, PartialEq)]
pub struct Classes {
    /// Of the column.
    pub name: String,
    pub of_row: Vec<u8>,
    pub meaning: Meaning,
    pub scheme: Scheme,
    pub is_reversed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    /// By class, its value and the number of its visible rows. Then the number of those of [`NO_CLASS`].
    Categories(Vec<(String, usize)>, usize),
    Scale {
        range: [f64; 2],
        are_dates: bool,
        end_texts: [String; 2],
        is_logarithmic: bool,
        lacks_values: bool,
    },
}

/// A palette.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scheme {
    /// The theme's own.
    #[default]
    Auto,
    Viridis,
    Cividis,
    Magma,
    Blues,
    Oranges,
    BlueRed,
    PurpleOrange,
    BrownGreen,
    Tableau,
    Dark,
    Paired,
    /// Each value of a node is a colour as CSS writes it.
    Identity,
}

impl Named for Scheme {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("auto", Self::Auto),
        ("viridis", Self::Viridis),
        ("cividis", Self::Cividis),
        ("magma", Self::Magma),
        ("blues", Self::Blues),
        ("oranges", Self::Oranges),
        ("blue-red", Self::BlueRed),
        ("purple-orange", Self::PurpleOrange),
        ("brown-green", Self::BrownGreen),
        ("tableau", Self::Tableau),
        ("dark", Self::Dark),
        ("paired", Self::Paired),
        ("identity", Self::Identity),
    ];
}

impl Scheme {
    pub fn is_diverging(self) -> bool {
        matches!(self, Self::BlueRed | Self::PurpleOrange | Self::BrownGreen)
    }

    /// Nothing for one that is only for scales.
    pub fn categories(self) -> Option<usize> {
        match self {
            Self::Auto | Self::Paired => Some(12),
            Self::Tableau => Some(10),
            Self::Dark => Some(8),
            _ => None,
        }
    }

    pub fn is_for_scales(self) -> bool {
        self == Self::Auto || (self.categories().is_none() && self != Self::Identity)
    }
}

/// The edges that one line stands for, as far as a style tells them apart.
#[derive(Clone, Debug, Default)]
pub struct EdgeMix {
    /// Each class with the number of its edges.
    classes: SmallVec<[(u8, u32); 4]>,
    /// The greatest share of a width among them.
    pub widest: f32,
}

impl EdgeMix {
    pub fn of(edges: &[u32], styled: &Styled) -> Self {
        let mut mix = Self::default();
        for &edge in edges {
            if let Some(classes) = &styled.edge_colors {
                mix.count(classes.of_row[edge as usize], 1);
            }
            if let Some(widths) = &styled.edge_widths {
                mix.widest = mix.widest.max(widths.shares[edge as usize]);
            }
        }
        mix
    }

    pub fn add(&mut self, other: &Self) {
        other.classes.iter().for_each(|&(class, edges)| self.count(class, edges));
        self.widest = self.widest.max(other.widest);
    }

    fn count(&mut self, class: u8, edges: u32) {
        match self.classes.iter_mut().find(|(known, _)| *known == class) {
            Some((_, count)) => *count += edges,
            None => self.classes.push((class, edges)),
        }
    }

    /// The *strands* that are drawn side by side, each a class with its share of the width. On a scale it is the mean
    /// alone. Of categories it is the commonest few, and a `spotlit` one however rare it is.
    pub fn strands(&self, classes: &Classes, spotlit: Option<u8>) -> SmallVec<[(u8, f64); 4]> {
        const MOST: usize = 3;
        const LEAST_SHARE: f64 = 0.15;
        let total = |counts: &[(u8, u32)]| counts.iter().map(|&(_, edges)| f64::from(edges)).sum::<f64>();
        let mut counts = self.classes.clone();
        if matches!(classes.meaning, Meaning::Scale { .. }) {
            counts.retain(|(class, _)| *class != NO_CLASS);
            let sum: f64 = counts.iter().map(|&(class, edges)| f64::from(class) * f64::from(edges)).sum();
            let mean = if counts.is_empty() { NO_CLASS } else { (sum / total(&counts)).round() as u8 };
            return smallvec::smallvec![(mean, 1.0)];
        }
        let least = LEAST_SHARE * total(&counts);
        counts.sort_unstable_by_key(|&(class, edges)| (Some(class) != spotlit, std::cmp::Reverse(edges), class));
        counts.truncate(
            counts.iter().take(MOST).skip(1).take_while(|&&(_, edges)| f64::from(edges) >= least).count() + 1,
        );
        // So a colour keeps to its side along a line.
        counts.sort_unstable();
        let weights = counts.iter().map(|&(class, edges)| (class, f64::from(edges).max(2.0 * least)));
        let sum: f64 = weights.clone().map(|(_, weight)| weight).sum();
        weights.map(|(class, weight)| (class, weight / sum)).collect()
    }
}
