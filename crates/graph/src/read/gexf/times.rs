//! When a node or an edge of a dynamic graph exists, and when it has which value. Both become attributes, in the form
//! that Gephi's tables have.

use crate::graph::typed::SPELLS;
use crate::graph::{AttributesBuilder, Kind};
use crate::read::xml::Element;

/// Goes behind the name of an attribute that changes, for the one that lists all its values.
const OVER_TIME: &str = "_over_time";

#[derive(Default)]
pub struct Times {
    /// What its own tag says. That counts only if it lists no `spells`.
    lifetime: Vec<String>,
    spells: Vec<String>,
    /// Each with the name of its attribute.
    values: Vec<(String, String)>,
}

impl Times {
    pub fn of(element: &Element) -> Self {
        let listed = |name: &str| element.get(name).map(|list| list.trim().trim_matches(['<', '>']));
        let moments = listed("timestamps").into_iter().flat_map(|list| list.trim_matches(['[', ']']).split(','));
        let moments = moments.map(|moment| format!("[{0}, {0}]", moment.trim()));
        let lifetime = moments.chain(listed("intervals").map(str::to_owned)).chain(interval(element, None)).collect();
        Self { lifetime, spells: Vec::new(), values: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.lifetime.is_empty() && self.spells.is_empty() && self.values.is_empty()
    }

    /// Adds the times of `other`, which is another mention of the same node.
    pub fn append(&mut self, other: Self) {
        self.spells.extend(if other.spells.is_empty() { other.lifetime } else { other.spells });
        self.values.extend(other.values);
    }

    pub fn add_spell(&mut self, element: &Element) {
        self.spells.extend(interval(element, None));
    }

    pub fn add_value(&mut self, name: &str, value: &str, element: &Element) {
        self.values.extend(interval(element, Some(value)).map(|timed| (name.to_owned(), timed)));
    }

    pub fn store(mut self, into: &mut AttributesBuilder, row: u32) {
        let mut store = |name: &str, parts: &[String]| {
            into.set_with_kind(row, name, &format!("<{}>", parts.join("; ")), Kind::Text)
        };
        let spells = if self.spells.is_empty() { &self.lifetime } else { &self.spells };
        if !spells.is_empty() {
            store(SPELLS, spells);
        }
        self.values.sort_by(|a, b| a.0.cmp(&b.0));
        for same in self.values.chunk_by(|a, b| a.0 == b.0) {
            let parts: Vec<String> = same.iter().map(|(_, timed)| timed.clone()).collect();
            store(&format!("{}{OVER_TIME}", same[0].0), &parts);
        }
    }
}

/// Such as `[2001, 2005)`, with any `value` as a third item. Nothing if `element` has no time.
fn interval(element: &Element, value: Option<&str>) -> Option<String> {
    let given = |name: &str| element.get(name).map(str::trim).filter(|text| !text.is_empty());
    let end = |closed: &str, open: &str, [square, round]: [char; 2]| {
        let closed = given(closed).or(given("timestamp"));
        closed.map(|time| (time, square)).or(given(open).map(|time| (time, round)))
    };
    let first = end("start", "startopen", ['[', '(']);
    let last = end("end", "endopen", [']', ')']);
    first.or(last)?;
    let (first, opening) = first.unwrap_or(("-Infinity", '['));
    let (last, closing) = last.unwrap_or(("Infinity", ']'));
    let value = value.map(|value| format!(", {value}")).unwrap_or_default();
    Some(format!("{opening}{first}, {last}{value}{closing}"))
}
