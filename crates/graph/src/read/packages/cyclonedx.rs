//! A CycloneDX SBOM in JSON.

use rustc_hash::FxHashMap;

use super::{PROJECT, Package, Packages, without_credentials};
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

#[derive(Default)]
struct Components<'a> {
    packages: Packages,
    by_reference: FxHashMap<&'a str, usize>,
}

pub fn read(bom: &Value, text: &Text<'_>) -> Result<Graph> {
    let mut components = Components::default();
    if let Some(subject) = bom.get("metadata").and_then(|metadata| metadata.get("component")) {
        components.add(subject, Some(PROJECT), text)?;
    }
    components.add_parts(bom, text)?;
    for (entry, number) in bom.items_of("dependencies").iter().zip(1..) {
        let fault = |cause: &str| Error::input(&text.name, format!("entry {number} of `dependencies` {cause}"));
        let from = components.find(entry.text_of("ref").ok_or_else(|| fault("has no `ref`"))?);
        for wanted in entry.items_of("dependsOn") {
            let to = components.find(wanted.as_text().ok_or_else(|| fault("depends on something that is no string"))?);
            components.packages.link(from, to, None);
        }
    }
    components.packages.into_graph(text)
}

impl<'a> Components<'a> {
    fn add_parts(&mut self, whole: &'a Value, text: &Text<'_>) -> Result<()> {
        for component in whole.items_of("components") {
            self.add(component, None, text)?;
        }
        for service in whole.items_of("services") {
            self.add(service, Some("service"), text)?;
        }
        Ok(())
    }

    fn add(&mut self, component: &'a Value, kind: Option<&str>, text: &Text<'_>) -> Result<()> {
        let reference = component.text_of("bom-ref");
        // Some tools list the subject of the SBOM among its components too.
        if reference.is_none_or(|reference| !self.by_reference.contains_key(reference)) {
            let package = package(component, kind).ok_or_else(|| {
                Error::input(&text.name, format!("component {} has no `name`", self.packages.all.len() + 1))
            })?;
            let index = self.packages.add(package);
            // Older tools leave `bom-ref` out, and refer to a component by its purl.
            self.by_reference.extend(reference.or(component.text_of("purl")).map(|reference| (reference, index)));
        }
        self.add_parts(component, text)
    }

    fn find(&mut self, reference: &'a str) -> usize {
        *self.by_reference.entry(reference).or_insert_with(|| self.packages.unlisted(reference))
    }
}

fn package(component: &Value, kind: Option<&str>) -> Option<Package> {
    let id = component.text_of("bom-ref");
    let group = component.text_of("group");
    let name = component.text_of("name").or(id)?;
    // An npm scope is a part of the name. Maven's group is not.
    let scope = group.filter(|group| group.starts_with('@') && !name.starts_with('@'));
    let license = component.items_of("licenses").first().and_then(|choice| {
        let named = choice.get("license").and_then(|license| license.text_of("id").or(license.text_of("name")));
        named.or(choice.text_of("expression"))
    });
    let facts = [
        (crate::graph::package::GROUP, group.filter(|_| scope.is_none())),
        ("scope", component.text_of("scope")),
        ("license", license),
    ];
    Some(Package {
        id: id.map(str::to_owned),
        name: scope.map_or(name.to_owned(), |scope| format!("{scope}/{name}")),
        version: component.text_of("version").map(str::to_owned),
        source: component.text_of("purl").map(without_credentials),
        kind: kind.or(component.text_of("type")).map(str::to_owned),
        facts: facts.into_iter().filter_map(|(name, value)| Some((name, value?.to_owned()))).collect(),
        ..Package::default()
    })
}
