//! An SPDX SBOM in JSON, of version 2 or 3. Its packages are read, and its files are not.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sbom::{Sbom, license_expression};
use super::{Dependency, Need, PROJECT, Package, Packages, without_credentials};
use crate::csr::Csr;
use crate::questions::{Arcs, Roots};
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

    let licenses = linked_licenses(elements, &relationships);

    let mut sbom = Sbom::default();
    let mut by_id = FxHashMap::default();
    let mut are_containers = FxHashSet::default();
    for (own, number) in document.items_of("packages").iter().chain(of_type("Package")).zip(1..) {
        let lacks_id = || Error::input(&text.name, format!("package {number} has no `{}`", names.id));
        let id = own.text_of(names.id).ok_or_else(lacks_id)?;
        let is_subject = subjects.contains(id);
        let package = package(own, id, is_subject, licenses.get(id), names);
        let index = *by_id.entry(id).or_insert_with(|| sbom.add(package, purl(own)));
        if is_subject || purl(own).is_none() {
            are_containers.insert(index);
        }
    }
    let mut packages = sbom.packages;
    let mut contents = Vec::new();
    for relationship in relationships {
        let Some((need, is_turned)) = need_in(relationship) else { continue };
        let ends = |field: &str| texts(relationship.get(field)).filter_map(|id| by_id.get(id).copied());
        let Some(first) = ends(names.from).next() else { continue };
        let is_containment = kind_of(relationship).starts_with("contain");
        for second in ends(names.to).filter(|&second| second != first) {
            let (from, to) = if is_turned { (second, first) } else { (first, second) };
            let dependency = Dependency { from, to, need: Some(need), fact: None };
            if is_containment && are_containers.contains(&from) {
                contents.push(dependency);
            } else {
                packages.dependencies.push(dependency);
            }
        }
    }
    if packages.dependencies.is_empty() && !contents.is_empty() {
        text.note("it says only what contains each package, not which needs which");
    }
    link_contents(&mut packages, contents);
    packages.into_graph(text)
}

/// A scanner says that a folder, an image or a lock file contains every package in it. Such an *inventory* would make
/// all of them direct dependencies, so it leads only to those that nothing else needs. A container that lacks
/// something that its packages need lists just the direct ones, and keeps them.
fn link_contents(packages: &mut Packages, mut contents: Vec<Dependency>) {
    let contained: FxHashSet<(usize, usize)> = contents.iter().map(|content| (content.from, content.to)).collect();
    let arcs = packages.dependencies.iter().map(|dependency| (dependency.from as u32, dependency.to));
    let needed = Csr::group(packages.all.len(), arcs);
    let needs_more = |content: &&Dependency| {
        needed[content.to as u32].iter().any(|&next| next != content.from && !contained.contains(&(content.from, next)))
    };
    let list_direct_ones: FxHashSet<usize> = contents.iter().filter(needs_more).map(|content| content.from).collect();
    contents.sort_by_key(|content| content.from);
    let mut kept = FxHashSet::default();
    for inventory in contents.chunk_by(|a, b| a.from == b.from).filter(|own| !list_direct_ones.contains(&own[0].from)) {
        let places: FxHashMap<usize, u32> = inventory.iter().map(|content| content.to).zip(0..).collect();
        let pairs = places.iter().flat_map(|(&package, &place)| {
            needed[package as u32].iter().filter_map(|next| places.get(next)).map(move |&next| (place, next))
        });
        let roots = Roots::of(&Arcs::from_pairs(inventory.len(), pairs.collect::<Vec<_>>().into_iter())).all();
        let roots = roots.into_iter().filter(|&root| places[&inventory[root as usize].to] == root);
        kept.extend(roots.map(|root| (inventory[0].from, inventory[root as usize].to)));
    }
    contents.retain(|content| list_direct_ones.contains(&content.from) || kept.contains(&(content.from, content.to)));
    packages.dependencies.extend(contents);
}

/// In version 3 a licence is an element, to which a package has a relationship. A concluded one beats a declared one.
fn linked_licenses<'a>(elements: &'a [Value], relationships: &[&'a Value]) -> FxHashMap<&'a str, String> {
    let written = |element: &'a Value| element.text_of("simplelicensing_licenseExpression").or(element.text_of("name"));
    let by_id: FxHashMap<&str, &str> =
        elements.iter().filter_map(|element| Some((element.text_of("spdxId")?, written(element)?))).collect();
    // A licence of SPDX's own list needs no element.
    let license = |id: &'a str| by_id.get(id).copied().or(id.split_once("spdx.org/licenses/").map(|(_, name)| name));
    let mut licenses = FxHashMap::default();
    for kind in ["hasdeclaredlicense", "hasconcludedlicense"] {
        let mut found = FxHashMap::<_, Vec<_>>::default();
        for relationship in relationships.iter().filter(|relationship| kind_of(relationship) == kind) {
            let named = texts(relationship.get("to")).filter_map(license).filter(|license| is_stated(license));
            found.entry(relationship.text_of("from").unwrap_or_default()).or_default().extend(named);
        }
        licenses.extend(found.into_iter().filter_map(|(id, all)| Some((id, license_expression(all.into_iter())?))));
    }
    licenses
}

fn is_stated(value: &str) -> bool {
    !matches!(value, "NOASSERTION" | "NONE")
}

fn purl(package: &Value) -> Option<&str> {
    let located = |list: &str, kind: &str, purl_kind: &str, field: &str| {
        package.items_of(list).iter().find(|own| own.text_of(kind) == Some(purl_kind))?.text_of(field)
    };
    located("externalRefs", "referenceType", "purl", "referenceLocator")
        .or(package.text_of("software_packageUrl"))
        .or(located("externalIdentifier", "externalIdentifierType", "packageUrl", "identifier"))
}

/// A string, or those in a list.
fn texts(value: Option<&Value>) -> impl Iterator<Item = &str> {
    value.into_iter().flat_map(|value| [value].into_iter().chain(value.items())).filter_map(Value::as_text)
}

fn package(own: &Value, id: &str, is_subject: bool, license: Option<&String>, names: &FieldNames) -> Package {
    let stated = |field: &str| own.text_of(field).filter(|value| is_stated(value));
    let license = stated("licenseConcluded").or(stated("licenseDeclared")).or(license.map(String::as_str));
    Package {
        id: Some(id.to_owned()),
        name: stated("name").unwrap_or(id).to_owned(),
        version: stated(names.version).map(str::to_owned),
        source: stated(names.location).or(purl(own)).map(without_credentials),
        kind: is_subject.then(|| PROJECT.to_owned()),
        facts: license.map(|license| ("license", license.to_owned())).into_iter().collect(),
        ..Package::default()
    }
}

/// Version 2 writes `DEPENDS_ON` and version 3 `dependsOn`. This gives `dependson` for both.
fn kind_of(relationship: &Value) -> String {
    relationship.text_of("relationshipType").unwrap_or_default().to_ascii_lowercase().replace(['_', ' ', '.'], "")
}

/// The need that a relationship states, if any, and whether it names the needed package first.
fn need_in(relationship: &Value) -> Option<(Need, bool)> {
    let (need, is_turned) = match kind_of(relationship).as_str() {
        "dependson" | "contains" | "staticlink" | "dynamiclink" | "hasstaticlink" | "hasdynamiclink" => {
            (Need::Normal, false)
        }
        "hasprerequisite" | "hasprovideddependency" => (Need::Peer, false),
        "hasoptionaldependency" | "hasoptionalcomponent" => (Need::Optional, false),
        "usestool" => (Need::Build, false),
        "dependencyof" | "runtimedependencyof" | "containedby" => (Need::Normal, true),
        "prerequisitefor" | "provideddependencyof" => (Need::Peer, true),
        "optionaldependencyof" | "optionalcomponentof" => (Need::Optional, true),
        "builddependencyof" | "buildtoolof" => (Need::Build, true),
        "devdependencyof" | "testdependencyof" | "devtoolof" | "testtoolof" => (Need::Dev, true),
        _ => return None,
    };
    let need = match relationship.text_of("scope") {
        Some("build") => Need::Build,
        Some("design" | "development" | "test") => Need::Dev,
        Some("runtime") if need == Need::Build => Need::Normal,
        _ => need,
    };
    Some((need, is_turned))
}
