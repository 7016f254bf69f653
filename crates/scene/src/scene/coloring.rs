//! What the colour of a node stands for.

use std::fmt;
use std::str::FromStr;

use rayon::prelude::*;

use super::color_keys::{self, ColorKey};
use super::legend::Legend;
use super::schemes::ClassColors;
use super::theme::Theme;
use super::tints::Tone;
use graphmaps_graph::analysis::metrics::NodeMetric;
use graphmaps_graph::graph::{NodeStyle, Rgb, on_one_line};
use graphmaps_graph::{Error, Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::map::styled::{Classes, Meaning, NO_CLASS, Scheme};
use graphmaps_map::map::{Details, Geography, Place, PlacedGraph, Summary};
use graphmaps_map::metric::Metric;
use graphmaps_map::style::ScaleOptions;
use graphmaps_map::table::{Column, Field, RowKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coloring {
    File,
    /// The land has the colours, and all nodes the same.
    Region,
    Community,
    /// A DOT cluster is the attribute `cluster`.
    Column(Field),
}

impl Coloring {
    pub const CORENESS: Self = Self::Column(Field::Metric(Metric::Graph(NodeMetric::Coreness)));

    /// To follow "Nodes by".
    pub fn name(&self) -> String {
        if let Self::Column(field) = self { field.name() } else { self.to_string() }
    }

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
        match text {
            "cluster" => Ok(Self::Column(Field::Attribute(text.to_owned()))),
            "file" => Ok(Self::File),
            "region" => Ok(Self::Region),
            "community" => Ok(Self::Community),
            _ => match text.parse() {
                Ok(Field::Metric(metric)) => Ok(Self::Column(Field::of_metric(metric, RowKind::Nodes))),
                Ok(field) => Ok(Self::Column(field)),
                Err(_) => Err("expected file, region, community, cluster, attr:NAME or a metric such as degree".into()),
            },
        }
    }
}

impl fmt::Display for Coloring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column(field) => field.fmt(out),
            other => out.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

/// A colouring in a theme.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    pub coloring: Coloring,
    pub theme: Theme,
    pub legend: Legend,
    /// What the file's own colours stand for, where they show.
    pub keys: Vec<ColorKey>,
    pub scale: ScaleOptions,
    /// By a style.
    pub has_colored_edges: bool,
    /// Nothing for the colourings that a node's own record answers.
    classes: Option<(Classes, ClassColors)>,
    /// By node, if the values of a column are colours.
    spelled_out: Vec<Option<Rgb>>,
}

impl Palette {
    /// The map's usual colouring, which needs none of its details. It has no legend.
    pub fn usual(summary: &Summary, theme: Theme) -> Self {
        let scale = ScaleOptions::default();
        Self {
            coloring: Coloring::usual(summary),
            theme,
            legend: Legend::None,
            keys: Vec::new(),
            scale,
            has_colored_edges: false,
            classes: None,
            spelled_out: Vec::new(),
        }
    }

    pub fn new(coloring: Coloring, scale: ScaleOptions, theme: Theme, map: &Map, progress: &Progress) -> Result<Self> {
        let details = map.details()?;
        let graph = &details.graph;
        let mut spelled_out = Vec::new();
        let (classes, legend) = match &coloring {
            Coloring::File | Coloring::Region => (None, Legend::None),
            Coloring::Community => (None, community_legend(details, theme)),
            Coloring::Column(field) if scale.scheme == Scheme::Identity => {
                spelled_out = colors_in(&Column::of_map(field, RowKind::Nodes, map, progress)?)?;
                (None, Legend::None)
            }
            Coloring::Column(field) => {
                let column = Column::of_map(field, RowKind::Nodes, map, progress)?;
                let classes = Classes::of(&column, &scale, details.visible(), progress)?;
                let colors = ClassColors::new(&classes, theme);
                let legend = colors.legend(&classes);
                (Some((classes, colors)), legend)
            }
        };
        let of_nodes = if coloring == Coloring::File { color_keys::of_nodes(graph, theme) } else { None };
        let keys = of_nodes.into_iter().chain(color_keys::of_edges(graph, theme)).collect();
        Ok(Self {
            coloring,
            theme,
            legend,
            keys,
            scale,
            has_colored_edges: details.styled().edge_colors.is_some(),
            classes,
            spelled_out,
        })
    }

    pub fn classes(&self) -> Option<&Classes> {
        self.classes.as_ref().map(|(classes, _)| classes)
    }

    /// The nodes, hidden ones too, that the entry at this place in its legend stands for. The file's own colours have
    /// their key for a legend.
    pub fn nodes_of_entry(&self, entry: usize, map: &PlacedGraph) -> Vec<u32> {
        let all = 0..map.places.len() as u32;
        match (&self.coloring, self.classes()) {
            (_, Some(classes @ Classes { meaning: Meaning::Categories(categories, _), .. })) => {
                let class = if entry < categories.len() { entry as u8 } else { NO_CLASS };
                all.filter(|&node| classes.of_row[node as usize] == class).collect()
            }
            (Coloring::Community, _) => {
                let community = listed_communities(map).nth(entry).map(|(community, ..)| community);
                all.filter(|&node| Some(map.places[node as usize].community) == community).collect()
            }
            _ => {
                let key = self.keys.iter().find(|key| !key.is_of_edges);
                let color = key.and_then(|key| key.entries.get(entry)).map(|&(color, ..)| color);
                all.filter(|&node| Some(self.color_in(map, node)) == color).collect()
            }
        }
    }

    pub fn color(&self, node: u32, place: &Place, style: NodeStyle) -> Rgb {
        let own = match self.coloring {
            Coloring::File => style.color.map(|color| self.theme.legible(color)),
            Coloring::Region => Some(self.theme.ink()),
            Coloring::Community => community_color(place.community, self.theme),
            Coloring::Column(_) if !self.spelled_out.is_empty() => self.spelled_out[node as usize],
            Coloring::Column(_) => {
                self.classes.as_ref().map(|(classes, colors)| colors.of(classes.of_row[node as usize]))
            }
        };
        own.unwrap_or(self.theme.neutral())
    }

    /// The land goes plain when the user has asked for the colours of nodes or edges to tell something.
    fn has_tints(&self) -> bool {
        matches!(self.coloring, Coloring::File | Coloring::Region) && !self.has_colored_edges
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

    /// The colour of the hints in each region. Empty if they have those of their nodes.
    pub fn hints_by_region(&self, geography: Option<&Geography>) -> Vec<Rgb> {
        let Some(geography) = geography.filter(|_| self.coloring == Coloring::Region && self.has_tints()) else {
            return Vec::new();
        };
        let color = |region| Tone::of_hints(self.theme).color(geography, region).unwrap_or(self.theme.neutral());
        geography.parts.indices().map(color).collect()
    }

    pub fn border(&self) -> Rgb {
        self.theme.border(self.has_tints())
    }

    pub fn color_in(&self, placed_graph: &PlacedGraph, node: u32) -> Rgb {
        self.color(node, &placed_graph.places[node as usize], placed_graph.graph.styles[node as usize])
    }
}

/// By node, the colour that its value spells out.
fn colors_in(column: &Column) -> Result<Vec<Option<Rgb>>> {
    let color = |value: u32| {
        let text = column.value_text(value);
        Rgb::from_css_name(&text).ok_or_else(|| {
            let [name, text] = [column.field.name().as_str(), &text].map(on_one_line);
            Error::Request(format!("the palette `identity` needs colours such as #1b9e77, but `{name}` has `{text}`"))
        })
    };
    column.rows().map(|node| column.value_of(node).map(color).transpose()).collect()
}

/// The colours of hints. Where the land has the colours, they are a deeper shade of it, like relief.
pub struct HintColors<'a> {
    palette: &'a Palette,
    details: &'a Details,
    by_region: Vec<Rgb>,
}

impl<'a> HintColors<'a> {
    pub fn new(palette: &'a Palette, details: &'a Details) -> Self {
        Self { palette, details, by_region: palette.hints_by_region(details.geography.as_deref()) }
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

/// Those of the largest communities that are visible, each with its size and its most important node.
fn listed_communities(map: &PlacedGraph) -> impl Iterator<Item = (u32, usize, u32)> {
    const LISTED: usize = 8;
    let mut found = [(0, u32::MAX, 0); LISTED];
    for (place, node) in map.places.iter().zip(0..).filter(|&(_, node)| map.has_node(node)) {
        if let Some((size, rank, leader)) = found.get_mut(place.community as usize) {
            *size += 1;
            (*rank, *leader) = (*rank, *leader).min((place.rank, node));
        }
    }
    (0..).zip(found).map(|(community, (size, _, leader))| (community, size, leader)).filter(|&(_, size, _)| size > 0)
}

fn community_legend(details: &Details, theme: Theme) -> Legend {
    let entry = |(community, size, leader)| {
        Some((community_color(community, theme)?, details.graph.title(leader).to_owned(), size))
    };
    Legend::Categories(listed_communities(details).filter_map(entry).collect())
}
