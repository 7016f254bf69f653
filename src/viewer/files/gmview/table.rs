//! The data panel of a saved analysis.

use serde::{Deserialize, Serialize};

use crate::viewer::document::{Sort, TableSettings};
use graphmaps_map::table::RowKind;

#[derive(Serialize, Deserialize)]
pub struct SavedTable {
    open: bool,
    shows_edges: bool,
    shows_selection: bool,
    nodes: SavedColumns,
    edges: SavedColumns,
}

#[derive(Serialize, Deserialize)]
struct SavedColumns {
    added: Vec<String>,
    sort: Option<String>,
    descending: bool,
}

impl SavedTable {
    pub fn of(settings: &TableSettings) -> Self {
        let [nodes, edges] = [0, 1].map(|kind| SavedColumns {
            added: settings.added[kind].iter().map(ToString::to_string).collect(),
            sort: settings.sorts[kind].as_ref().map(|sort| sort.field.to_string()),
            descending: settings.sorts[kind].as_ref().is_some_and(|sort| sort.is_descending),
        });
        let shows_edges = settings.kind == RowKind::Edges;
        Self { open: settings.is_open, shows_edges, shows_selection: settings.shows_selection, nodes, edges }
    }

    pub fn restored(&self) -> Result<TableSettings, String> {
        let added = |own: &SavedColumns| own.added.iter().map(|name| name.parse()).collect::<Result<Vec<_>, _>>();
        let sort = |own: &SavedColumns| {
            own.sort
                .as_ref()
                .map(|name| name.parse().map(|field| Sort { field, is_descending: own.descending }))
                .transpose()
        };
        Ok(TableSettings {
            is_open: self.open,
            kind: RowKind::of(self.shows_edges),
            shows_selection: self.shows_selection,
            added: [added(&self.nodes)?, added(&self.edges)?],
            sorts: [sort(&self.nodes)?, sort(&self.edges)?],
        })
    }
}
