//! dbt's `manifest.json`. An edge points from a model, a test or the like to what it reads. Macros are left out.

use rustc_hash::FxHashMap;

use super::{Package, Packages};
use crate::read::json::{self, Value};
use crate::read::text::Text;
use crate::{Error, Graph, Result};

/// Each has resources by their ids.
const SECTIONS: [&str; 8] =
    ["nodes", "sources", "exposures", "metrics", "semantic_models", "saved_queries", "unit_tests", "functions"];

/// A manifest holds all SQL of a project and can be huge, so it is read one resource at a time.
pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut packages = Packages::default();
    let mut by_id = FxHashMap::default();
    let mut parents: Vec<(usize, String)> = Vec::new();
    let mut schema = String::new();
    json::members(text, |text, section| {
        if section == "metadata" {
            json::value(text)?.text_of("dbt_schema_version").unwrap_or_default().clone_into(&mut schema);
        } else if text.skip_space() == Some(b'{') {
            json::members(text, |text, id| {
                let own = json::value(text)?;
                if SECTIONS.contains(&section) {
                    let index = *by_id.entry(id.to_owned()).or_insert_with(|| packages.add(resource(id, &own)));
                    let wanted = own.get("depends_on").map_or(&[][..], |all| all.items_of("nodes"));
                    parents.extend(wanted.iter().filter_map(Value::as_text).map(|parent| (index, parent.to_owned())));
                }
                Ok(())
            })?;
        } else {
            json::long_value(text)?;
        }
        Ok(())
    })?;
    json::expect_end(text)?;
    if !schema.contains("/manifest/") {
        return Err(Error::input(
            &text.name,
            "this is a file of dbt, but not its manifest; open the manifest.json beside it",
        ));
    }
    for (from, parent) in parents {
        let to = by_id.get(&parent).copied().unwrap_or_else(|| packages.unlisted(&parent));
        packages.link(from, to, None);
    }
    packages.into_graph(text)
}

fn resource(id: &str, own: &Value) -> Package {
    let name = own.text_of("name").unwrap_or(id);
    let facts = [
        ("project", own.text_of("package_name")),
        ("path", own.text_of("original_file_path")),
        ("schema", own.text_of("schema")),
        ("materialized", own.get("config").and_then(|config| config.text_of("materialized"))),
    ];
    Package {
        id: Some(id.to_owned()),
        name: own.text_of("source_name").map_or(name.to_owned(), |source| format!("{source}.{name}")),
        version: own.get("version").filter(|version| **version != Value::Null).map(Value::to_id),
        kind: own.text_of("resource_type").map(str::to_owned),
        facts: facts.into_iter().filter_map(|(name, value)| Some((name, value?.to_owned()))).collect(),
        ..Package::default()
    }
}
