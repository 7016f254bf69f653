//! What the data panel shows: its columns, their charts, and its rows in their order. All is worked out in the
//! background, and the last result stays until the next is there.

use std::sync::Arc;

use eframe::egui;
use rayon::prelude::*;

use super::Document;
use crate::viewer::jobs::{Derived, Same, discard};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::Map;
use graphmaps_map::filter::{Filter, Matches};
use graphmaps_map::map::{Details, Geography};
use graphmaps_map::table::chart::{Histogram, ValueCounts};
use graphmaps_map::table::{Column, ColumnType, Field, RowKind};
use graphmaps_scene::scene::highlight::{Reach, Selection};
use graphmaps_scene::scene::notes;

/// Of a file with more attributes than these, the others are columns on request.
const MOST_ATTRIBUTES: usize = 40;

/// What the user has chosen. Each pair is for nodes and for edges.
#[derive(Clone, Debug, PartialEq)]
pub struct TableSettings {
    pub is_open: bool,
    pub kind: RowKind,
    pub shows_selection: bool,
    /// Beyond the usual columns.
    pub added: [Vec<Field>; 2],
    pub sorts: [Option<Sort>; 2],
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sort {
    pub field: Field,
    pub is_descending: bool,
}

impl Default for TableSettings {
    fn default() -> Self {
        let by_rank = Sort { field: Field::Rank, is_descending: false };
        Self {
            is_open: false,
            kind: RowKind::Nodes,
            shows_selection: false,
            added: Default::default(),
            sorts: [Some(by_rank), None],
        }
    }
}

impl TableSettings {
    pub fn added(&self) -> &[Field] {
        &self.added[self.kind as usize]
    }

    pub fn sort(&self) -> Option<&Sort> {
        self.sorts[self.kind as usize].as_ref()
    }

    /// The columns of the panel, from the left.
    pub fn fields(&self, details: &Details) -> Vec<Field> {
        let graph = &details.graph;
        let mut fields = match self.kind {
            RowKind::Nodes if graph.labels.cells.is_empty() => vec![Field::Id],
            RowKind::Nodes => vec![Field::Label, Field::Id],
            RowKind::Edges => vec![Field::Source, Field::Target],
        };
        let attributes = self.kind.attributes(graph).names().filter(|name| notes::is_for_people(name));
        fields.extend(attributes.take(MOST_ATTRIBUTES).map(|name| Field::Attribute(name.to_owned())));
        if self.kind == RowKind::Nodes {
            fields.push(Field::Rank);
            fields.extend(details.geography.as_ref().map(|_| Field::Region));
        }
        for field in self.added().iter().filter(|field| field.exists(self.kind, graph)) {
            if !fields.contains(field) {
                fields.push(field.clone());
            }
        }
        fields
    }
}

pub struct ChartedColumn {
    pub column: Column,
    /// For numbers and dates.
    pub histogram: Option<Histogram>,
}

/// How the rows that are listed spread over a column.
pub enum Chart {
    /// By bin of its histogram.
    Bins(Vec<u32>),
    Values(ValueCounts),
}

/// The rows that a chart counts.
#[derive(Clone, PartialEq)]
enum Basis {
    Listed(Same<Vec<u32>>),
    /// A chart with a pick counts what the rest of the filter leaves, so that the pick can be widened.
    LeftBy(Filter, Same<Map>),
}

/// What a column is computed from. Only the column of regions needs the geography.
type ColumnSource = (Same<Map>, Option<Same<Geography>>);

pub struct Slot {
    pub field: Field,
    kind: RowKind,
    column: Derived<ColumnSource, Arc<ChartedColumn>>,
    chart: Derived<(Same<ChartedColumn>, Basis), Chart>,
}

impl Slot {
    /// Nothing until it has been computed.
    pub fn column(&self) -> Option<&Arc<ChartedColumn>> {
        self.column.latest().map(|(_, column)| column)
    }

    /// From 0 to 1, while it is being computed.
    pub fn progress(&self) -> Option<f32> {
        self.column.progress().map(|progress| progress.stage().1)
    }

    /// With the column that it was counted for, which can be an earlier one.
    pub fn chart(&self) -> Option<(&ChartedColumn, &Chart)> {
        self.chart.latest().map(|((Same(column), _), chart)| (&**column, chart))
    }
}

/// Which rows are listed: those of a map, or only those of a selection in it.
#[derive(Clone, PartialEq)]
struct Listing {
    kind: RowKind,
    map: Same<Map>,
    selected: Option<(Selection, Option<Same<Reach>>)>,
}

type SortKey = (Same<Vec<u32>>, Same<ChartedColumn>, bool);

#[derive(Default)]
pub struct DataTable {
    pub(super) settings: TableSettings,
    slots: Vec<Slot>,
    /// In rising order.
    listed: Derived<Listing, Arc<Vec<u32>>>,
    sorted: Derived<SortKey, Arc<Vec<u32>>>,
}

impl DataTable {
    pub fn settings(&self) -> &TableSettings {
        &self.settings
    }

    pub fn slots(&self) -> impl Iterator<Item = &Slot> + Clone {
        self.slots.iter().filter(|slot| slot.kind == self.settings.kind)
    }

    fn listed(&self) -> Option<&Arc<Vec<u32>>> {
        self.listed.latest().filter(|(listing, _)| listing.kind == self.settings.kind).map(|(_, rows)| rows)
    }

    /// The nodes or the edges, from the top. Nothing while the panel is closed, or they are not known yet.
    pub fn rows(&self) -> Option<&Arc<Vec<u32>>> {
        let sorted = self.sorted.latest().filter(|((_, Same(by), _), _)| by.column.row_kind == self.settings.kind);
        sorted.map(|(_, rows)| rows).or(self.listed())
    }

    pub fn is_sorting(&self) -> bool {
        self.listed.is_working() || self.sorted.is_working()
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.is_sorting() || self.slots.iter().any(|slot| slot.column.is_working() || slot.chart.is_working())
    }

    /// Keeps what is known of the `fields` that have a slot already.
    fn make_slots(&mut self, fields: Vec<Field>) {
        let kind = self.settings.kind;
        if self.slots.iter().map(|slot| (slot.kind, &slot.field)).eq(fields.iter().map(|field| (kind, field))) {
            return;
        }
        let mut old = std::mem::take(&mut self.slots);
        for field in fields {
            let known = old
                .iter()
                .position(|slot| slot.kind == kind && slot.field == field)
                .map(|place| old.swap_remove(place));
            self.slots.push(known.unwrap_or(Slot {
                field,
                kind,
                column: Derived::default(),
                chart: Derived::default(),
            }));
        }
        discard(Some(old));
    }

    fn follow_order(&mut self, context: &egui::Context) -> Result<()> {
        let sort = self.settings.sort().filter(|_| self.settings.is_open);
        let column = |sort: &Sort| self.slots().find(|slot| slot.field == sort.field)?.column().cloned();
        let key = sort.and_then(|sort| Some((Same(self.listed()?.clone()), Same(column(sort)?), sort.is_descending)));
        self.sorted.follow_in_turn(context, key.as_ref(), |(Same(listed), Same(by), is_descending)| {
            move |_: &Progress| {
                let mut rows = listed.to_vec();
                by.column.sort(&mut rows, is_descending);
                Ok(Arc::new(rows))
            }
        })
    }
}

impl Document {
    pub(super) fn update_table(&mut self, context: &egui::Context) -> Result<()> {
        let TableSettings { is_open, kind, shows_selection, .. } = self.table.settings;
        let details = self.map.loaded_details().filter(|_| is_open && !self.awaits_filter);
        let fields = details.map(|details| self.table.settings.fields(details)).unwrap_or_default();
        let selected = || (self.selection().clone(), self.selector.reach().cloned().map(Same));
        let listing =
            details.map(|_| Listing { kind, map: Same(self.map.clone()), selected: shows_selection.then(selected) });
        self.table.make_slots(fields);
        self.table
            .listed
            .follow_in_turn(context, listing.as_ref(), |listing| move |_: &Progress| listing.rows().map(Arc::new))?;

        let geography = self.geography().cloned().map(Same);
        let listed = self.table.listed().cloned();
        for slot in &mut self.table.slots {
            let map = if slot.field.is_computed() { &self.measured } else { &self.whole };
            let key = (Same(map.clone()), geography.clone().filter(|_| slot.field == Field::Region));
            let field = &slot.field;
            slot.column.follow(context, Some(&key), |(Same(map), geography)| {
                let field = field.clone();
                move |progress: &Progress| {
                    let column =
                        Column::of_map(&field, kind, &map, progress)?.with_names(geography.map(|own| own.0).as_ref());
                    Ok(Arc::new(ChartedColumn { histogram: Histogram::of(&column), column }))
                }
            })?;

            let basis = match self.origin.filter.pick_of(kind, field).filter(|_| !shows_selection) {
                Some((own, _)) => {
                    let (mut rest, _) = self.origin.filter.split_at_metrics();
                    rest.rules.retain(|rule| rule != own);
                    Some(Basis::LeftBy(rest, Same(self.whole.clone())))
                }
                None => listed.clone().map(Same).map(Basis::Listed),
            };
            // No two nodes share an id, and few a label.
            let column = slot.column().filter(|_| !matches!(field, Field::Id | Field::Label));
            let key = column.cloned().map(Same).zip(basis);
            slot.chart.follow_in_turn(context, key.as_ref(), |(Same(column), basis)| {
                move |_: &Progress| column.chart(basis)
            })?;
        }
        self.table.follow_order(context)
    }
}

impl ChartedColumn {
    fn chart(&self, basis: Basis) -> Result<Chart> {
        let rows = match basis {
            Basis::Listed(Same(rows)) => rows,
            Basis::LeftBy(filter, Same(whole)) => {
                let details = whole.details()?;
                let left = filter.finish(&Matches::of(&filter.rules, &details.graph, Some(details)), &details.graph);
                Arc::new(self.column.rows().filter(|&row| self.column.row_kind.is_visible(row, &left)).collect())
            }
        };
        Ok(match (&self.histogram, self.column.value_type) {
            (Some(histogram), _) => Chart::Bins(histogram.count(&self.column, rows.par_iter().copied())),
            (None, ColumnType::Text) => Chart::Values(ValueCounts::of(&self.column, rows.iter().copied())),
            (None, _) => Chart::Bins(Vec::new()),
        })
    }
}

impl Listing {
    fn rows(&self) -> Result<Vec<u32>> {
        let details = self.map.0.details()?;
        let Some((selection, reach)) = &self.selected else {
            return Ok(if self.kind == RowKind::Edges { details.edges().collect() } else { details.nodes().collect() });
        };
        let are_several = selection.nodes.len() > 1 && !selection.is_path && selection.question.is_none();
        let mut nodes = match (selection.region.filter(|_| selection.link.is_none()), reach) {
            (Some(region), _) => details.members(region),
            _ if are_several => selection.nodes.clone(),
            (None, Some(Same(reach))) => reach.by_rank.clone(),
            (None, None) => Vec::new(),
        };
        nodes.retain(|&node| details.has_node(node));
        // One node has its own edges, and a path or an answer those that it takes. One edge comes with its repeats.
        let takes_all = are_several || selection.group.is_some() || selection.edge.is_some() || !selection.has_reach();
        let mut rows = match (self.kind, reach) {
            (RowKind::Nodes, _) => nodes,
            (RowKind::Edges, Some(Same(reach))) if !takes_all => {
                reach.edges.keys().copied().filter(|&edge| details.has_edge(edge)).collect()
            }
            (RowKind::Edges, _) => details.edges_among(&nodes),
        };
        rows.par_sort_unstable();
        Ok(rows)
    }
}
