//! The flags that say what colours, sizes, labels and widths stand for.

use clap::Args;

use super::flags::two;
use crate::{Coloring, EdgeColoring, Palette, Style};

#[derive(Args)]
pub struct StyleArgs {
    /// What colours stand for: file, region, community, cluster, attr:NAME or a metric such as degree [default: the first of these that the map has]
    #[arg(long, help_heading = "Style")]
    pub color: Option<Coloring>,
    /// The attribute or metric that gives the area of a dot
    #[arg(long, value_name = "COLUMN", help_heading = "Style")]
    size_by: Option<String>,
    /// The attribute or metric that gives the labels; unlike --label, a picture needs no build for it
    #[arg(long, value_name = "COLUMN", help_heading = "Style")]
    label_by: Option<String>,
    /// What the colours of edges stand for: edge:NAME, or a metric such as length [default: with --whole, their weight]
    #[arg(long, value_name = "METRIC", help_heading = "Style")]
    pub edge_color: Option<EdgeColoring>,
    /// The attribute or metric that gives the width of an edge
    #[arg(long, value_name = "COLUMN", help_heading = "Style")]
    width_by: Option<String>,
    /// For --color: viridis, cividis, magma, blues, oranges, blue-red, purple-orange or brown-green, each also with -reversed; for categories, tableau, dark or paired; identity if the values are colours
    #[arg(long, value_name = "NAME", requires = "color", help_heading = "Style")]
    palette: Option<Palette>,
    /// The same for the colours of edges
    #[arg(long, value_name = "NAME", help_heading = "Style")]
    edge_palette: Option<Palette>,
    /// The numbers at the two ends of the colours [default: all but outliers]
    #[arg(long, value_name = "LOW,HIGH", requires = "color", value_parser = range, allow_hyphen_values = true, help_heading = "Style")]
    color_range: Option<[f64; 2]>,
    /// The same for the colours of edges
    #[arg(long, value_name = "LOW,HIGH", value_parser = range, allow_hyphen_values = true, help_heading = "Style")]
    edge_color_range: Option<[f64; 2]>,
    /// The same for --size-by
    #[arg(long, value_name = "LOW,HIGH", requires = "size_by", value_parser = range, allow_hyphen_values = true, help_heading = "Style")]
    size_range: Option<[f64; 2]>,
    /// The same for --width-by
    #[arg(long, value_name = "LOW,HIGH", requires = "width_by", value_parser = range, allow_hyphen_values = true, help_heading = "Style")]
    width_range: Option<[f64; 2]>,
}

impl StyleArgs {
    pub fn style(&self) -> Style {
        Style {
            size_by: self.size_by.clone(),
            label_by: self.label_by.clone(),
            width_by: self.width_by.clone(),
            palette: self.palette.unwrap_or_default(),
            edge_palette: self.edge_palette.unwrap_or_default(),
            color_range: self.color_range,
            edge_color_range: self.edge_color_range,
            size_range: self.size_range,
            width_range: self.width_range,
        }
    }
}

fn range(text: &str) -> Result<[f64; 2], String> {
    let rises = |[low, high]: &[f64; 2]| low.is_finite() && high.is_finite() && low < high;
    Some(two::<f64, ','>(text)?).filter(rises).ok_or_else(|| "expected a lower number and a higher one".into())
}
