//! The names and types of a table's columns.

use rustc_hash::{FxHashMap, FxHashSet};

use super::row;
use crate::graph::{Attributes, AttributesBuilder, Kind};
use crate::read::conventions::unused_name;

#[derive(Default)]
pub struct Columns {
    pub names: Vec<String>,
    kinds: Vec<Kind>,
}

impl Columns {
    /// From the cells of a header. Each gets a name of its own, unless names `may_repeat`.
    pub fn named<'a>(cells: impl Iterator<Item = &'a str>, may_repeat: bool) -> Self {
        let mut columns = Self::default();
        let mut taken = FxHashSet::default();
        for cell in cells {
            let (name, kind) = without_type(cell);
            let name = if name.is_empty() { unnamed(columns.names.len()) } else { name.to_owned() };
            // The column's number makes a name unused at the first try, however many share it.
            let name =
                if may_repeat || !taken.contains(&name) { name } else { format!("{name}_{}", columns.names.len() + 1) };
            let name = if may_repeat { name } else { unused_name(&name, |name| !taken.insert(name.to_owned())) };
            columns.push(name, kind);
        }
        columns
    }

    pub fn with_kinds(mut self, stated: &[Kind]) -> Self {
        self.kinds.iter_mut().zip(stated).for_each(|(own, &kind)| *own = kind);
        self
    }

    pub fn push(&mut self, name: String, kind: Kind) {
        self.names.push(name);
        self.kinds.push(kind);
    }

    /// Makes `cell`, which stands in `column`, an attribute of `row`.
    pub fn store(&self, attributes: &mut AttributesBuilder, row: u32, column: usize, cell: &str, delimiter: char) {
        if cell.is_empty() {
            return;
        }
        let name = self.names.get(column).map_or_else(|| unnamed(column).into(), std::borrow::Cow::from);
        let kind = self.kinds.get(column).copied().unwrap_or_default();
        let is_text =
            kind == Kind::Text || ["label", "name", "title", "pos"].iter().any(|text| name.eq_ignore_ascii_case(text));
        let number = if is_text { None } else { row::plain_number(cell, delimiter != ',') };
        attributes.set_with_kind(row, &name, number.as_deref().unwrap_or(cell), kind);
    }

    /// Puts `attributes` in the order of the header. They were stored in the order in which each first had a value.
    pub fn arrange(&self, attributes: &mut Attributes) {
        let places: FxHashMap<&String, usize> = self.names.iter().zip(0..).collect();
        attributes.columns.sort_by_key(|(name, _)| places.get(name).copied().unwrap_or(usize::MAX));
    }
}

pub fn unnamed(column: usize) -> String {
    format!("column{}", column + 1)
}

/// Neo4j and Neptune write a column's type behind its name, as in `lat:double` and `tags:string[]`.
pub fn without_type(cell: &str) -> (&str, Kind) {
    let typed = cell.rsplit_once(':').filter(|(name, _)| !name.is_empty()).and_then(|(name, kind)| {
        let plain = Kind::named(kind.split(['(', '[', '{']).next()?.trim())?;
        Some((name.trim(), if kind.contains('[') { Kind::Text } else { plain }))
    });
    typed.unwrap_or((cell, Kind::Unstated))
}

/// A column's name in lower case, without the words and signs that tools add to it.
pub fn essence(cell: &str) -> String {
    // Neo4j gives a column's role behind a colon, as in `personId:ID(Person)` and `:START_ID`.
    let role = cell.split('(').next().and_then(|start| start.rsplit_once(':')).map(|(_, role)| role);
    let name = role.filter(|role| role.ends_with("ID")).unwrap_or(without_type(cell).0);
    let letters: String = name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
    let mut name = letters.as_str();
    for filler in ["id", "name", "node", "vertex"] {
        name = name.strip_suffix(filler).filter(|rest| !rest.is_empty()).unwrap_or(name);
    }
    name.strip_prefix("node").filter(|rest| rest.len() > 1).unwrap_or(name).to_owned()
}
