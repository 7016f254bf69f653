use std::fmt;
use std::str::FromStr;

use graphmaps_graph::Graph;
use graphmaps_graph::names::Named;
use graphmaps_map::map::styled::Scheme;
use graphmaps_map::metric::Metric;
use graphmaps_map::style::{self, Encoding, ScaleOptions};
use graphmaps_map::table::{Field, RowKind};
use graphmaps_scene::scene::{coloring, theme};

/// The colours of the background, the lines and the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Theme {
    /// Dark on light.
    #[default]
    Light,
    /// Light on dark.
    Dark,
}

impl Theme {
    pub(super) fn inner(self) -> theme::Theme {
        match self {
            Self::Light => theme::Theme::Light,
            Self::Dark => theme::Theme::Dark,
        }
    }
}

/// What the colours of nodes stand for. Parse it from `file`, `region`, `community`, `cluster`, `attr:NAME`, or
/// the name of a metric such as `coreness` or `degree`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coloring(pub(super) coloring::Coloring);

/// What the colours of edges stand for. Parse it from `edge:NAME`, for an attribute of any type, or from the name of
/// a metric such as `length` or `betweenness`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeColoring(pub(super) Metric);

/// The colours of a scale or of categories. Parse it from a name, with `-reversed` behind it for a scale's other way.
///
/// | For | Names |
/// |---|---|
/// | Either, and the default | `auto` |
/// | Numbers and dates | `viridis`, `cividis`, `magma`, `blues`, `oranges` |
/// | Numbers with a middle | `blue-red`, `purple-orange`, `brown-green` |
/// | Categories | `tableau`, `dark`, `paired` |
/// | Values of nodes that are CSS colours themselves | `identity` |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Palette {
    scheme: Scheme,
    is_reversed: bool,
}

/// Which columns give sizes, labels and widths, and how numbers are shown. The default changes nothing.
///
/// A column is an attribute or a metric, by its name. A range is that of the numbers at the two ends of a scale. By
/// default it holds all numbers but a few outliers.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// The column that gives the area of a dot. The largest dots show first.
    pub size_by: Option<String>,
    /// The column that gives the labels.
    pub label_by: Option<String>,
    /// The column of edges that gives their widths.
    pub width_by: Option<String>,
    /// For the colours of nodes.
    pub palette: Palette,
    /// For the colours of edges.
    pub edge_palette: Palette,
    /// For the colours of nodes.
    pub color_range: Option<[f64; 2]>,
    /// For the colours of edges.
    pub edge_color_range: Option<[f64; 2]>,
    /// For `size_by`.
    pub size_range: Option<[f64; 2]>,
    /// For `width_by`.
    pub width_range: Option<[f64; 2]>,
}

impl Palette {
    fn with_range(self, range: Option<[f64; 2]>) -> ScaleOptions {
        ScaleOptions { range, scheme: self.scheme, is_reversed: self.is_reversed }
    }
}

impl Style {
    pub(super) fn color_scale(&self) -> ScaleOptions {
        self.palette.with_range(self.color_range)
    }

    pub(super) fn edge_color_scale(&self) -> ScaleOptions {
        self.edge_palette.with_range(self.edge_color_range)
    }

    /// With its columns looked up in `graph`.
    pub(super) fn inner(&self, edge_color: Option<&Metric>, graph: &Graph) -> crate::Result<style::Style> {
        let ranges = [self.color_range, self.edge_color_range, self.size_range, self.width_range];
        if !ranges.iter().flatten().all(|[low, high]| low.is_finite() && high.is_finite() && low < high) {
            return Err(crate::Error::Request("a range must go from a lower number to a higher one".into()));
        }
        if self.edge_palette.scheme == Scheme::Identity {
            return Err(crate::Error::Request("the palette `identity` is only for nodes".into()));
        }
        let find =
            |name: &Option<String>, kind: RowKind| name.as_ref().map(|name| Field::find(name, kind, graph)).transpose();
        let encoding = |field: Option<Field>, scale: ScaleOptions| field.map(|field| Encoding { field, scale });
        let within = |range: Option<[f64; 2]>| Palette::default().with_range(range);
        Ok(style::Style {
            size: encoding(find(&self.size_by, RowKind::Nodes)?, within(self.size_range)),
            label: find(&self.label_by, RowKind::Nodes)?,
            edge_color: encoding(
                edge_color.map(|metric| Field::of_metric(metric.clone(), RowKind::Edges)),
                self.edge_color_scale(),
            ),
            edge_width: encoding(find(&self.width_by, RowKind::Edges)?, within(self.width_range)),
        })
    }
}

impl FromStr for Palette {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        let (name, is_reversed) = text.strip_suffix("-reversed").map_or((text, false), |name| (name, true));
        let scheme = Scheme::from_name(&name.to_ascii_lowercase()).ok_or_else(|| {
            let names: Vec<&str> = Scheme::all().map(|scheme| scheme.name()).collect();
            crate::Error::Request(format!("expected one of {}, perhaps with -reversed behind it", names.join(", ")))
        })?;
        Ok(Self { scheme, is_reversed })
    }
}

impl FromStr for Coloring {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        text.parse().map(Self).map_err(crate::Error::Request)
    }
}

impl FromStr for EdgeColoring {
    type Err = crate::Error;

    fn from_str(text: &str) -> crate::Result<Self> {
        text.parse().map(Self).map_err(crate::Error::Request)
    }
}

impl fmt::Display for Coloring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl fmt::Display for EdgeColoring {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
