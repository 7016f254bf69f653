//! The values of one column, whatever they come from.

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;

use super::field::{Field, RowKind, attribute_index};
use crate::Map;
use crate::map::{Details, Geography};
use crate::metric::Metric;
use graphmaps_graph::analysis::values::Values;
use graphmaps_graph::calendar::Unit;
use graphmaps_graph::graph::typed::Typed;
use graphmaps_graph::graph::{self, WHOLE, on_one_line, parse_number};
use graphmaps_graph::wording::rounded;
use graphmaps_graph::{Error, Graph, NodeId, Progress, Result};

/// In a column of numbers, one of so many distinct values may be none, such as `unknown`.
const VALUES_PER_FAULT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColumnType {
    Text,
    Number,
    /// Exact to this unit. As a number, a date is its seconds since 1970.
    Date(Unit),
}

impl ColumnType {
    /// A number of such a column, for a legend or a chart.
    pub fn text(self, number: f64) -> String {
        if let Self::Date(unit) = self { unit.max(Unit::Minute).text(number as i64) } else { rounded(number) }
    }
}

/// Rows that hold the same share a *value*, which is an index below [`value_count`](Self::value_count).
#[derive(Clone)]
pub struct Column {
    pub field: Field,
    pub row_kind: RowKind,
    pub value_type: ColumnType,
    graph: Arc<Graph>,
    source: Source,
}

#[derive(Clone)]
enum Source {
    Ids,
    Labels,
    Sources,
    Targets,
    /// Its place among the attributes.
    Attribute(usize),
    Regions {
        region_of: Arc<Vec<u32>>,
        stored: Arc<Geography>,
        /// With the user's names.
        shown: Arc<Geography>,
    },
    /// One for each row.
    Numbers(Arc<Values>),
    Empty,
}

impl Column {
    /// Rank and metrics are those of what the map's filter leaves.
    pub fn of_map(field: &Field, row_kind: RowKind, map: &Map, progress: &Progress) -> Result<Self> {
        let map = map.measured();
        let details = map.details()?;
        let places = || details.places.par_iter().enumerate();
        let coordinates = |axis: usize| {
            let all = places().map(|(_, place)| map.summary().units.to_map(place.position).array()[axis]);
            Arc::new(all.collect::<Vec<_>>().into())
        };
        let values = match field {
            _ if !field.exists(row_kind, &details.graph) => return Err(field.missing(row_kind, &details.graph)),
            Field::Rank => {
                let rank = |node: usize, rank: u32| {
                    if details.has_node(node as u32) { f64::from(rank) + 1.0 } else { f64::NAN }
                };
                Arc::new(places().map(|(node, place)| rank(node, place.rank)).collect::<Vec<_>>().into())
            }
            Field::X => coordinates(0),
            Field::Y => coordinates(1),
            Field::Metric(metric) if row_kind == RowKind::Edges && !metric.is_of_edges() => {
                Arc::new(mean_of_ends(metric, map, progress)?)
            }
            Field::Metric(metric) => map.remembered(metric.to_string(), || metric.compute(map, progress))?,
            _ => return Self::stored(field, row_kind, details),
        };
        let graph = details.graph.clone();
        Ok(Self {
            field: field.clone(),
            row_kind,
            value_type: ColumnType::Number,
            graph,
            source: Source::Numbers(values),
        })
    }

    /// One that takes no computing.
    pub fn stored(field: &Field, row_kind: RowKind, details: &Details) -> Result<Self> {
        let mut column = Self::of_graph(field, row_kind, &details.graph)?;
        if let (Field::Region, Some(stored)) = (field, details.geography.clone()) {
            column.source = Source::Regions { region_of: details.region_of.clone(), shown: stored.clone(), stored };
        }
        Ok(column)
    }

    /// One that only a map has is empty.
    pub fn of_graph(field: &Field, row_kind: RowKind, graph: &Arc<Graph>) -> Result<Self> {
        let attributes = row_kind.attributes(graph);
        let source = match field {
            _ if !field.exists(row_kind, graph) => return Err(field.missing(row_kind, graph)),
            Field::Id => Source::Ids,
            Field::Label => Source::Labels,
            Field::Source => Source::Sources,
            Field::Target => Source::Targets,
            Field::Attribute(name) => attribute_index(attributes, name).map_or(Source::Empty, Source::Attribute),
            _ => Source::Empty,
        };
        let mut column =
            Self { field: field.clone(), row_kind, value_type: ColumnType::Text, graph: graph.clone(), source };
        column.value_type = match column.attribute() {
            Some((_, Typed::Numbers(_))) => ColumnType::Number,
            Some((_, Typed::Dates(dates))) => ColumnType::Date(dates.unit),
            Some((own, Typed::Categories)) if holds_mostly_numbers(own) => ColumnType::Number,
            _ => ColumnType::Text,
        };
        Ok(column)
    }

    /// Regions go by their names in `geography`.
    pub fn with_names(mut self, geography: Option<&Arc<Geography>>) -> Self {
        if let (Source::Regions { shown, .. }, Some(geography)) = (&mut self.source, geography) {
            *shown = geography.clone();
        }
        self
    }

    pub(super) fn attribute(&self) -> Option<(&graph::Column, &Typed)> {
        let Source::Attribute(index) = self.source else { return None };
        let (name, column) = &self.row_kind.attributes(&self.graph).columns[index];
        Some((column, self.graph.typed(name, column)))
    }

    pub fn row_count(&self) -> usize {
        self.row_kind.count(&self.graph)
    }

    pub fn value_count(&self) -> usize {
        match &self.source {
            Source::Sources | Source::Targets => self.graph.node_count(),
            Source::Attribute(_) => self.attribute().map_or(0, |(column, _)| column.values.len()),
            Source::Regions { stored, .. } => stored.regions.len(),
            Source::Ids | Source::Labels | Source::Numbers(_) => self.row_count(),
            Source::Empty => 0,
        }
    }

    pub fn value_of(&self, row: u32) -> Option<u32> {
        match &self.source {
            Source::Ids | Source::Labels => Some(row),
            Source::Sources => Some(self.graph.edges[row as usize].source),
            Source::Targets => Some(self.graph.edges[row as usize].target),
            Source::Attribute(_) => {
                let (column, _) = self.attribute()?;
                column.value_of(row).filter(|&value| !column.values.get(value).trim().is_empty())
            }
            Source::Regions { region_of, stored, .. } => {
                stored.nesting.lineage(region_of[row as usize]).last().filter(|&region| region != WHOLE)
            }
            Source::Numbers(values) => (!values.values[row as usize].is_nan()).then_some(row),
            Source::Empty => None,
        }
    }

    /// As the file has it, or with all its digits.
    pub fn value_text(&self, value: u32) -> Cow<'_, str> {
        match &self.source {
            Source::Ids | Source::Sources | Source::Targets => self.graph.ids.get(value).into(),
            Source::Labels => self.graph.label(NodeId(value)).into(),
            Source::Regions { shown, .. } => shown.region(value).name.as_str().into(),
            Source::Numbers(values) => values.values[value as usize].to_string().into(),
            Source::Attribute(_) | Source::Empty => {
                self.attribute().map_or("", |(column, _)| column.values.get(value)).into()
            }
        }
    }

    /// For people: an end by its title, a computed number rounded, and a date that is a bare number as a date.
    pub fn shown_text(&self, value: u32) -> Cow<'_, str> {
        match &self.source {
            Source::Labels | Source::Sources | Source::Targets => self.graph.title(value).into(),
            Source::Numbers(values) => rounded(values.values[value as usize]).into(),
            _ if let Some((column, Typed::Dates(dates))) = self.attribute()
                && let Some(time) = dates.of_value[value as usize]
                && parse_number(column.values.get(value)).is_some() =>
            {
                dates.unit.text(time).into()
            }
            _ => self.value_text(value),
        }
    }

    /// What a filter knows it by, which a renaming does not change.
    pub fn value_key(&self, value: u32) -> Cow<'_, str> {
        match &self.source {
            Source::Regions { stored, .. } => stored.region(value).name.as_str().into(),
            _ => self.value_text(value),
        }
    }

    pub fn text(&self, row: u32) -> Cow<'_, str> {
        self.value_of(row).map_or("".into(), |value| self.value_text(value))
    }

    /// Nothing in a column of text.
    pub fn number(&self, row: u32) -> Option<f64> {
        if let Source::Numbers(values) = &self.source {
            return Some(values.values[row as usize]).filter(|number| !number.is_nan());
        }
        let (column, typed) = self.attribute().filter(|_| self.value_type != ColumnType::Text)?;
        let value = column.value_of(row)?;
        match typed {
            Typed::Numbers(numbers) => numbers[value as usize],
            Typed::Dates(dates) => dates.of_value[value as usize].map(|time| time as f64),
            _ => parse_number(column.values.get(value)),
        }
    }

    /// The numbers of all rows in turn.
    pub fn numbers(&self) -> impl IndexedParallelIterator<Item = Option<f64>> {
        self.rows().map(|row| self.number(row))
    }

    pub fn rows(&self) -> impl IndexedParallelIterator<Item = u32> + use<> {
        (0..self.row_count() as u32).into_par_iter().with_min_len(4096)
    }

    /// Whether its values were worked out here, so that none is a slip of the pen.
    pub fn is_computed(&self) -> bool {
        matches!(self.source, Source::Numbers(_))
    }

    /// Whether the graph was too large for the exact values.
    pub fn is_estimate(&self) -> bool {
        matches!(&self.source, Source::Numbers(values) if values.is_estimate)
    }

    /// The error for a `purpose`, such as "size dots", that needs numbers and finds none here.
    pub fn lacks_numbers(&self, purpose: &str) -> Error {
        let texts = (0..self.value_count() as u32).map(|value| self.shown_text(value));
        let mut words = texts.filter(|text| !graph::Column::is_missing(text) && parse_number(text).is_none());
        let cause = match words.next() {
            Some(text) => format!("it holds no numbers, but text such as `{:.40}`", on_one_line(&text)),
            None if self.value_type == ColumnType::Text && self.value_count() > 0 => "it holds no numbers".to_owned(),
            None => format!("no {} has a value", self.row_kind.noun()),
        };
        Error::Request(format!("cannot {purpose} by `{}`: {cause}", on_one_line(&self.field.name())))
    }
}

fn holds_mostly_numbers(column: &graph::Column) -> bool {
    let mut faults =
        column.values.iter().filter(|text| !graph::Column::is_missing(text) && parse_number(text).is_none());
    faults.nth(column.values.len() / VALUES_PER_FAULT).is_none()
        && column.values.iter().any(|text| parse_number(text).is_some())
}

fn mean_of_ends(metric: &Metric, map: &Map, progress: &Progress) -> Result<Values> {
    let of_nodes = Column::of_map(&Field::of_metric(metric.clone(), RowKind::Nodes), RowKind::Nodes, map, progress)?;
    if of_nodes.value_type == ColumnType::Text {
        return Err(of_nodes.lacks_numbers("measure edges"));
    }
    let mean = |edge: &graph::Edge| Some(of_nodes.number(edge.source)?.midpoint(of_nodes.number(edge.target)?));
    let values = map.graph()?.edges.par_iter().map(|edge| mean(edge).unwrap_or(f64::NAN)).collect();
    Ok(Values { values, is_estimate: of_nodes.is_estimate() })
}
