//! A *style* says which columns give the sizes and labels of dots, and the colours and widths of lines.
//!
//! Like a filter, it moves nothing and needs no build: it is applied by [`Map::with_style`](crate::Map::with_style). The
//! colours of dots take no room, so they are left to the scene.

mod classes;
mod sizes;
mod stored;

pub use stored::{EdgeMixes, edge_mixes};

use rayon::prelude::*;

use crate::Map;
use crate::map::styled::{Classes, Labels, Scheme, Sizes, Styled};
use crate::table::{Column, Field, RowKind, Scale};
use graphmaps_graph::graph::{Strings, Visible, title};
use graphmaps_graph::{Graph, Progress, Result};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Style {
    pub size: Option<Encoding>,
    pub label: Option<Field>,
    pub edge_color: Option<Encoding>,
    pub edge_width: Option<Encoding>,
}

/// A column, and how its numbers are to be shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Encoding {
    pub field: Field,
    pub scale: ScaleOptions,
}

impl From<Field> for Encoding {
    fn from(field: Field) -> Self {
        Self { field, scale: ScaleOptions::default() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ScaleOptions {
    /// In place of that of all numbers but the outliers.
    pub range: Option<[f64; 2]>,
    /// These two are only for colours.
    pub scheme: Scheme,
    pub is_reversed: bool,
}

impl ScaleOptions {
    fn scale(&self, column: &Column) -> Option<Scale> {
        let scale = Scale::of(column)?;
        Some(match self.range {
            Some(range) if range[0] < range[1] => scale.with_range(range),
            _ if self.scheme.is_diverging() => scale.centered(),
            _ => scale,
        })
    }
}

impl Style {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Without what `graph` has no column for.
    pub fn suited_to(mut self, graph: &Graph) -> Self {
        self.size.take_if(|size| !size.field.exists(RowKind::Nodes, graph));
        self.label.take_if(|label| !label.exists(RowKind::Nodes, graph));
        for encoding in [&mut self.edge_color, &mut self.edge_width] {
            encoding.take_if(|encoding| !encoding.field.exists(RowKind::Edges, graph));
        }
        self
    }

    /// The legend counts what is `visible`, or without that all.
    ///
    /// # Errors
    /// If a column is missing, or cannot serve.
    pub fn apply(&self, map: &Map, visible: Option<&Visible>, progress: &Progress) -> Result<Styled> {
        let details = map.details()?;
        let column = |field: &Field, kind: RowKind| Column::of_map(field, kind, map, progress);
        let sizes = |size: &Encoding| Sizes::of_dots(&column(&size.field, RowKind::Nodes)?, &size.scale, details);
        let colors =
            |color: &Encoding| Classes::of(&column(&color.field, RowKind::Edges)?, &color.scale, visible, progress);
        let widths = |width: &Encoding| Sizes::of_lines(&column(&width.field, RowKind::Edges)?, &width.scale);
        Ok(Styled {
            sizes: self.size.as_ref().map(sizes).transpose()?,
            labels: self.label.as_ref().map(|field| column(field, RowKind::Nodes).map(labels)).transpose()?,
            edge_colors: self.edge_color.as_ref().map(colors).transpose()?,
            edge_widths: self.edge_width.as_ref().map(widths).transpose()?,
        })
    }
}

fn labels(column: Column) -> Labels {
    let all: Vec<_> = column.rows().map(|node| column.value_of(node).map(|value| column.shown_text(value))).collect();
    let mut texts = Strings::default();
    for text in &all {
        texts.push(text.as_deref().map_or("", title));
    }
    Labels { name: column.field.name(), texts }
}
