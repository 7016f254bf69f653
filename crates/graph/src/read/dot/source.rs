//! Keeping what the file wrote, where giving attributes their meaning loses something.

use super::label;
use crate::graph::{Attributes, Column, ColumnBuilder, DotSource, Kind};

/// Turns each HTML string into a plain label that shows the same text.
/// Returns the attributes that have any or that are labels, as they were.
pub fn replace_html(attributes: &mut Attributes) -> Attributes {
    let mut written = Attributes::default();
    for (name, column) in &mut attributes.columns {
        let has_html = column.kinds.contains(&Kind::Html);
        if has_html || name.ends_with("label") {
            written.columns.push((name.clone(), column.clone()));
        }
        if has_html {
            let mut plain = ColumnBuilder::default();
            plain.convert(column, Some, |value, kind| {
                Some((if kind == Kind::Html { label::from_html(value) } else { value.to_owned() }, Kind::Unstated))
            });
            *column = plain.finish();
        }
    }
    written
}

/// The values of `written` that say more than what is now `shown` for their name and row.
pub fn differing<'a>(written: &Attributes, shown: impl Fn(&str, u32) -> Option<&'a str>) -> Attributes {
    let mut kept = Attributes::default();
    for (name, column) in &written.columns {
        let differs = |row| {
            let is_lost =
                |(value, kind)| kind == Kind::Html || (name.ends_with("label") && Some(value) != shown(name, row));
            column.get_with_kind(row).is_some_and(is_lost).then_some(row)
        };
        let mut values = ColumnBuilder::default();
        values.copy(column, differs);
        kept.overlay(name, values.finish());
    }
    kept
}

/// Gives back their names to the attributes that our writer hid from Graphviz. `source` remembers that it did.
pub fn restore_data_names(attributes: &mut Attributes, source: &mut Attributes) {
    let is_hidden = |(name, _): &mut (String, Column)| name.starts_with(DotSource::DATA_PREFIX);
    for (name, column) in attributes.columns.extract_if(.., is_hidden).collect::<Vec<_>>() {
        attributes.overlay(&name[DotSource::DATA_PREFIX.len()..], column.clone());
        source.overlay(&name, column);
    }
}
