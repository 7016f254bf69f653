//! Where tools put the fields of one node or edge.

use super::value::{Fields, Value};

pub const END_NAMES: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["src", "dst"]];

/// For an item of a list that mixes nodes and edges. Cytoscape says which it is in `group`.
pub fn is_node(element: &Value) -> bool {
    let data = element.get("data");
    let group = element.get("group").and_then(Value::as_text);
    let fields = data.unwrap_or(element);
    let ends_named = |names: &[&str; 2]| names.iter().filter(|name| fields.get(name).is_some()).count();
    match (data, group, END_NAMES.iter().map(ends_named).max()) {
        (Some(_), Some("nodes"), _) => true,
        (Some(_), Some("edges"), _) | (_, _, Some(2)) => false,
        (None, _, Some(1)) => false,
        _ => data.is_some() || fields.get("id").is_some(),
    }
}

/// Removes the first field that `is_wanted`, and returns its value.
pub fn take(fields: &mut Fields, is_wanted: impl Fn(&str, &Value) -> bool) -> Option<Value> {
    let at = fields.iter().position(|(name, value)| is_wanted(name, value))?;
    Some(fields.remove(at).1)
}

/// Lifts the fields of the inner objects in which tools keep attributes. Outer fields keep their names.
pub fn flatten(mut fields: Fields) -> Fields {
    if fields.iter().any(|(name, value)| name == "data" && matches!(value, Value::Object(_))) {
        take(&mut fields, |name, value| name == "group" && matches!(value.as_text(), Some("nodes" | "edges")));
    }
    for holder in ["position", "data", "attributes", "metadata"] {
        let is_holder = |name: &str, value: &Value| name == holder && matches!(value, Value::Object(_));
        let Some(Value::Object(inner)) = take(&mut fields, is_holder) else { continue };
        let taken: rustc_hash::FxHashSet<String> = fields.iter().map(|(name, _)| name.clone()).collect();
        for (name, value) in inner {
            let clashes = taken.contains(&name) || (name == "id" && taken.contains("key"));
            let value = match value {
                // Cytoscape's y points down, as a screen's does.
                Value::Number(y) if holder == "position" && name == "y" => {
                    Value::Number(y.strip_prefix('-').map_or_else(|| format!("-{y}"), str::to_owned))
                }
                other => other,
            };
            fields.push((if clashes { format!("{holder}.{name}") } else { name }, value));
        }
    }
    fields
}

/// In an export, the map's own fields hide the graph's attributes of the same names, which this brings back.
/// The fields that are `dropped` mean nothing without the map. Those that are `kept` serve as attributes.
pub fn restore_hidden(fields: &mut Fields, dropped: &[&str], kept: &[&str]) {
    fields.retain(|(name, value)| !(dropped.contains(&name.as_str()) && matches!(value, Value::List(_))));
    for &own in dropped.iter().chain(kept) {
        if let Some(value) = take(fields, |name, _| name.strip_prefix("attributes.") == Some(own)) {
            take(fields, |name, _| name == own);
            fields.push((own.to_owned(), value));
        }
    }
}
