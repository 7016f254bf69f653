//! The table of the data panel, as it is saved or copied.

use crate::viewer::document::Document;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::table::{Column, RowKind, Table};

/// The work of making it. It has the panel's rows or, while that is closed, all that the filter leaves. One that
/// `is_for_a_file` has the columns of `graphmaps table` and those that were added, and any other those of the panel.
pub fn prepare(document: &Document, is_for_a_file: bool) -> impl FnOnce(&Progress) -> Result<Table> + use<> {
    let map = document.map().clone();
    let geography = document.geography().cloned();
    let settings = document.table().settings().clone();
    let listed = document.table().rows().cloned();
    move |progress| {
        let details = map.details()?;
        let kind = settings.kind;
        let mut fields = if is_for_a_file { kind.usual_fields(&details.graph) } else { Vec::new() };
        for field in settings.fields(details) {
            if !fields.contains(&field) {
                fields.push(field);
            }
        }
        let column = |field| Ok(Column::of_map(field, kind, &map, progress)?.with_names(geography.as_ref()));
        let columns: Vec<Column> = fields.iter().map(column).collect::<Result<_>>()?;
        let mut rows = match listed {
            Some(rows) => rows.to_vec(),
            None if kind == RowKind::Edges => details.edges().collect(),
            None => details.nodes().collect(),
        };
        // The panel's order may still lag a click.
        if let Some((sort, by)) =
            settings.sort().and_then(|sort| Some((sort, columns.iter().find(|own| own.field == sort.field)?)))
        {
            by.sort(&mut rows, sort.is_descending);
        }
        Ok(Table { columns, rows })
    }
}
