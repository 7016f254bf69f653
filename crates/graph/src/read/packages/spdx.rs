//! An SPDX SBOM in JSON, of version 2 or 3. Its packages are read, and its files are not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Need, PROJECT, Package, Packages, without_credentials};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

/// What the two versions call the same fields.
struct FieldNames {
    id: &'static str,
    version: &'static str,
    location: &'static str,
    from: &'static str,
    to: &'static str,
}

const VERSION_2: FieldNames = FieldNames {
    id: "SPDXID",
    version: "versionInfo",
    location: "downloadLocation",
    from: "spdxElementId",
    to: "relatedSpdxElement",
};
const VERSION_3: FieldNames = FieldNames {
    id: "spdxId",
    version: "software_packageVersion",
    location: "software_downloadLocation",
    from: "from",
    to: "to",
};

pub fn read(document: &Value, text: &Text<'_>) -> Result<Graph> {
    let elements = document.items_of("@graph");
    let names = if elements.is_empty() { &VERSION_2 } else { &VERSION_3 };
    let of_type = |ending: &'static str| {
        elements.iter().filter(move |element| element.text_of("type").is_some_and(|own| own.ends_with(ending)))
    };
    let relationships: Vec<&Value> = document.items_of("relationships").iter().chain(of_type("Relationship")).collect();
    let mut subjects: FxHashSet<&str> = texts(document.get("documentDescribes")).collect();
    subjects.extend(elements.iter().flat_map(|element| texts(element.get("rootElement"))));
    for relationship in &relationships {
        match kind_of(relationship).as_str() {
            "describes" => subjects.extend(texts(relationship.get(names.to))),
            "describedby" => subjects.extend(texts(relationship.get(names.from))),
            _ => {}
        }
    }

    let mut packages = Packages::default();
    let mut by_id = FxHashMap::default();
    for (own, number) in document.items_of("packages").iter().chain(of_type("Package")).zip(1..) {
        let lacks_id = || Error::input(&text.name, format!("package {number} has no `{}`", names.id));
        let id = own.text_of(names.id).ok_or_else(lacks_id)?;
        by_id.entry(id).or_insert_with(|| packages.add(package(own, id, subjects.contains(id), names)));
    }
    for relationship in relationships {
        let Some((need, is_turned)) = need_in(relationship) else { continue };
        let ends = |field: &str| texts(relationship.get(field)).filter_map(|id| by_id.get(id).copied());
        let Some(first) = ends(names.from).next() else { continue };
        for second in ends(names.to) {
            let (from, to) = if is_turned { (second, first) } else { (first, second) };
            packages.link(from, to, Some(need));
        }
    }
    packages.into_graph(text)
}

/// A string, or those in a list.
fn texts(value: Option<&Value>) -> impl Iterator<Item = &str> {
    value.into_iter().flat_map(|value| [value].into_iter().chain(value.items())).filter_map(Value::as_text)
}

fn package(own: &Value, id: &str, is_subject: bool, names: &FieldNames) -> Package {
    let stated = |field: &str| own.text_of(field).filter(|value| !matches!(*value, "NOASSERTION" | "NONE"));
    let references = own.items_of("externalRefs").iter();
    let mut purls = references.filter(|reference| reference.text_of("referenceType") == Some("purl"));
    let purl = purls.find_map(|reference| reference.text_of("referenceLocator")).or(stated("software_packageUrl"));
    let license = stated("licenseConcluded").or(stated("licenseDeclared"));
    Package {
        id: Some(id.to_owned()),
        name: stated("name").unwrap_or(id).to_owned(),
        version: stated(names.version).map(str::to_owned),
        source: stated(names.location).or(purl).map(without_credentials),
        kind: is_subject.then(|| PROJECT.to_owned()),
        facts: license.map(|license| ("license", license.to_owned())).into_iter().collect(),
        ..Package::default()
    }
}

/// Version 2 writes `DEPENDS_ON` and version 3 `dependsOn`. This gives `dependson` for both.
fn kind_of(relationship: &Value) -> String {
    relationship.text_of("relationshipType").unwrap_or_default().to_ascii_lowercase().replace('_', "")
}

/// The need that a relationship states, if any, and whether it names the needed package first.
fn need_in(relationship: &Value) -> Option<(Need, bool)> {
    let by_scope = match relationship.text_of("scope") {
        Some("build") => Need::Build,
        Some("development" | "test") => Need::Dev,
        _ => Need::Normal,
    };
    Some(match kind_of(relationship).as_str() {
        "dependson" | "contains" | "staticlink" | "dynamiclink" | "hasstaticlink" | "hasdynamiclink" => {
            (by_scope, false)
        }
        "hasprerequisite" | "hasprovideddependency" => (Need::Peer, false),
        "hasoptionaldependency" | "hasoptionalcomponent" => (Need::Optional, false),
        "dependencyof" | "runtimedependencyof" | "containedby" => (Need::Normal, true),
        "prerequisitefor" | "provideddependencyof" => (Need::Peer, true),
        "optionaldependencyof" | "optionalcomponentof" => (Need::Optional, true),
        "builddependencyof" | "buildtoolof" => (Need::Build, true),
        "devdependencyof" | "testdependencyof" | "devtoolof" | "testtoolof" => (Need::Dev, true),
        _ => return None,
    })
}
