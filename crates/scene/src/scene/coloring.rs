//! What the colour of a node stands for.

use std::fmt;
use std::str::FromStr;

use super::color_keys::{self, ColorKey};
use super::theme::Theme;
use super::tints::Tone;
use graphmaps_graph::analysis::cores::Cores;
use graphmaps_graph::graph::{Adjacency, Column, NodeStyle, Rgb};
use graphmaps_graph::{Error, Result};
use graphmaps_map::map::{Details, Geography, Place, PlacedGraph, Summary};

/// More distinct numbers than this are a scale, not categories.
const MOST_NUMERIC_CATEGORIES: usize = 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coloring {
    File,
    /// The land has the colours, and all nodes the same.
    Region,
    Community,
    Coreness,
    /// A DOT cluster is the attribute `cluster`.
    Attribute(String),
}

impl Coloring {
    pub fn usual(summary: &Summary) -> Self {
        match (summary.colored, &summary.regions) {
            (true, _) => Self::File,
            (false, Some(_)) => Self::Region,
            (false, None) if summary.diagram_from().is_some() => Self::File,
            (false, None) => Self::Community,
        }
    }
}

impl FromStr for Coloring {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        match (text, text.strip_prefix("attr:")) {
            (_, Some(name)) => Ok(Self::Attribute(name.to_owned())),
            ("cluster", _) => Ok(Self::Attribute(text.to_owned())),
            ("file", _) => Ok(Self::File),
            ("region", _) => Ok(Self::Region),
            ("community", _) => Ok(Self::Community),
            ("coreness", _) => Ok(Self::Coreness),
            _ => Err("expected file, region, community, coreness, cluster or attr:NAME".into()),
        }
    }
}

impl fmt::Display for Coloring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Attribute(name) => write!(out, "attr:{name}"),
            other => out.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Legend {
    #[default]
    None,
    /// Colours with a name and the number of their nodes.
    Categories(Vec<(Rgb, String, usize)>),
    /// The values at the ends of the theme's scale, and whether it is logarithmic.
    Scale(f64, f64, bool),
}

/// A colouring in a theme.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    pub coloring: Coloring,
    pub theme: Theme,
    pub legend: Legend,
    /// What the file's own colours stand for, where they show.
    pub keys: Vec<ColorKey>,
    /// Empty for the colourings that a node's own record answers.
    by_node: Vec<Rgb>,
}

impl Palette {
    /// The map's usual colouring, which needs none of its details. It has no legend.
    pub fn usual(summary: &Summary, theme: Theme) -> Self {
        Self { coloring: Coloring::usual(summary), theme, legend: Legend::None, keys: Vec::new(), by_node: Vec::new() }
    }

    pub fn new(coloring: Coloring, theme: Theme, details: &Details) -> Result<Self> {
        let graph = &details.graph;
        let (by_node, legend) = match &coloring {
            Coloring::File | Coloring::Region => (Vec::new(), Legend::None),
            Coloring::Community => (Vec::new(), community_legend(details, theme)),
            Coloring::Coreness => scale(
                &Cores::of(&Adjacency::of(graph)).coreness.into_iter().map(|k| Some(k.into())).collect::<Vec<_>>(),
                theme,
            ),
            Coloring::Attribute(name) => match graph.node_attributes.column_ignoring_case(name) {
                None => {
                    let cause = format!("cannot colour by `{name}`: no node has that attribute");
                    return Err(Error::NoSuchAttribute { name: name.clone(), cause });
                }
                Some(column) if column.is_numeric() && column.values.len() > MOST_NUMERIC_CATEGORIES => {
                    scale(&column.numbers(graph.node_count()), theme)
                }
                Some(column) => categories(column, details, theme),
            },
        };
        let of_nodes = if coloring == Coloring::File { color_keys::of_nodes(graph, theme) } else { None };
        let keys = of_nodes.into_iter().chain(color_keys::of_edges(graph, theme)).collect();
        Ok(Self { coloring, theme, legend, keys, by_node })
    }

    pub fn color(&self, node: u32, place: &Place, style: NodeStyle) -> Rgb {
        let own = match self.coloring {
            Coloring::File => style.color.map(|color| self.theme.legible(color)),
            Coloring::Region => Some(self.theme.ink()),
            Coloring::Community => community_color(place.community, self.theme),
            _ => self.by_node.get(node as usize).copied(),
        };
        own.unwrap_or(self.theme.neutral())
    }

    /// The land goes plain when the user has asked for the nodes' colours to tell something.
    fn has_tints(&self) -> bool {
        matches!(self.coloring, Coloring::File | Coloring::Region)
    }

    pub fn land(&self, geography: &Geography, region: u32) -> Rgb {
        Tone::of_land(self.theme)
            .color(geography, region)
            .filter(|_| self.has_tints())
            .unwrap_or(self.theme.plain_land())
    }

    /// The colour of a region's name.
    pub fn name(&self, geography: &Geography, region: u32) -> Rgb {
        Tone::of_names(self.theme).color(geography, region).filter(|_| self.has_tints()).unwrap_or(self.theme.rail(1.0))
    }

    pub fn border(&self) -> Rgb {
        self.theme.border(self.has_tints())
    }

    pub fn color_in(&self, placed_graph: &PlacedGraph, node: u32) -> Rgb {
        self.color(node, &placed_graph.places[node as usize], placed_graph.graph.styles[node as usize])
    }
}

/// The colours of hints. Where the land has the colours, they are a deeper shade of it, like relief.
pub struct HintColors<'a> {
    palette: &'a Palette,
    details: &'a Details,
    by_region: Vec<Rgb>,
}

impl<'a> HintColors<'a> {
    pub fn new(palette: &'a Palette, details: &'a Details) -> Self {
        let mut by_region = Vec::new();
        if let Some(geography) = details.geography.as_ref().filter(|_| palette.coloring == Coloring::Region) {
            let color =
                |region| Tone::of_hints(palette.theme).color(geography, region).unwrap_or(palette.theme.neutral());
            by_region = geography.parts.indices().map(color).collect();
        }
        Self { palette, details, by_region }
    }

    pub fn of(&self, node: u32) -> Rgb {
        if self.by_region.is_empty() {
            return self.palette.color_in(self.details, node);
        }
        self.by_region[self.details.region_of[node as usize] as usize]
    }
}

/// As on a political map, smaller communities take the colours again, so that each stands out from those beside it.
pub fn community_color(community: u32, theme: Theme) -> Option<Rgb> {
    theme.category(community as usize % 12)
}

/// The largest communities, each named after its most important node.
fn community_legend(details: &Details, theme: Theme) -> Legend {
    const LISTED: usize = 8;
    let mut found = [(0, u32::MAX, 0); LISTED];
    for (place, node) in details.places.iter().zip(0..).filter(|&(_, node)| details.has_node(node)) {
        if let Some((size, rank, leader)) = found.get_mut(place.community as usize) {
            *size += 1;
            (*rank, *leader) = (*rank, *leader).min((place.rank, node));
        }
    }
    let entry = |(&(size, _, leader), community)| {
        Some((community_color(community, theme)?, details.graph.title(leader).to_owned(), size))
    };
    Legend::Categories(found.iter().zip(0..).filter(|(found, _)| found.0 > 0).filter_map(entry).collect())
}

/// A filter changes the legend's counts, and no colour.
fn categories(column: &Column, details: &Details, theme: Theme) -> (Vec<Rgb>, Legend) {
    let mut counts = vec![0; column.values.len()];
    let mut visible_counts = counts.clone();
    for &(node, value) in &column.cells {
        counts[value as usize] += 1;
        visible_counts[value as usize] += usize::from(details.has_node(node));
    }
    let mut commonest: Vec<usize> = (0..counts.len()).filter(|&value| counts[value] > 0).collect();
    commonest.sort_by_key(|&value| std::cmp::Reverse(counts[value]));
    let mut colors = vec![theme.neutral(); counts.len()];
    let mut entries = Vec::new();
    for (value, color) in commonest.into_iter().zip((0..).map_while(|index| theme.category(index))) {
        colors[value] = color;
        entries.push((color, column.values.at(value).to_owned(), visible_counts[value]));
    }
    let others = details.node_count() - entries.iter().map(|entry| entry.2).sum::<usize>();
    if others > 0 {
        entries.push((theme.neutral(), "other or none".to_owned(), others));
    }
    let mut by_node = vec![theme.neutral(); details.places.len()];
    for &(node, value) in &column.cells {
        by_node[node as usize] = colors[value as usize];
    }
    (by_node, Legend::Categories(entries))
}

/// Colours for numbers. Those that span orders of magnitude get a logarithmic scale.
pub struct Scale {
    low: f64,
    high: f64,
    is_logarithmic: bool,
    theme: Theme,
}

impl Scale {
    pub fn over(values: impl Iterator<Item = f64>, theme: Theme) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        Self { low, high, is_logarithmic: low > 0.0 && high > 30.0 * low, theme }
    }

    pub fn color(&self, value: Option<f64>) -> Rgb {
        let Self { low, high, is_logarithmic, theme } = *self;
        let warp = |value: f64| if is_logarithmic { value.ln() } else { value / 2.0 };
        let share = |value: f64| if high > low { (warp(value) - warp(low)) / (warp(high) - warp(low)) } else { 0.7 };
        value.map_or(theme.neutral(), |value| theme.scale(share(value)))
    }

    pub fn legend(&self) -> Legend {
        if self.low <= self.high { Legend::Scale(self.low, self.high, self.is_logarithmic) } else { Legend::None }
    }
}

fn scale(values: &[Option<f64>], theme: Theme) -> (Vec<Rgb>, Legend) {
    let scale = Scale::over(values.iter().flatten().copied(), theme);
    (values.iter().map(|&value| scale.color(value)).collect(), scale.legend())
}
