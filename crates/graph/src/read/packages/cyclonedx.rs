//! A CycloneDX SBOM in JSON.

use rustc_hash::FxHashMap;

use super::sbom::{Sbom, license_expression};
use super::{Need, PROJECT, Package, Packages, without_credentials};
use crate::read::conventions::some_of;
use crate::read::json::Value;
use crate::read::text::Text;
use crate::{Error, Graph, Result};

#[derive(Default)]
struct Components<'a> {
    sbom: Sbom,
    by_reference: FxHashMap<&'a str, usize>,
    count: usize,
}

pub fn read(bom: &Value, text: &Text<'_>) -> Result<Graph> {
    let mut components = Components::default();
    let subject = bom.get("metadata").and_then(|metadata| metadata.get("component"));
    let subject = subject.map(|subject| components.add(subject, Some(PROJECT), text)).transpose()?;
    components.add_parts(bom, text)?;
    for (entry, number) in bom.items_of("dependencies").iter().zip(1..) {
        let fault = |cause: &str| Error::input(&text.name, format!("entry {number} of `dependencies` {cause}"));
        let from = components.find(entry.text_of("ref").ok_or_else(|| fault("has no `ref`"))?);
        for wanted in entry.items_of("dependsOn") {
            let to = components.find(wanted.as_text().ok_or_else(|| fault("depends on something that is no string"))?);
            components.sbom.packages.link(from, to, None);
        }
    }
    let mut packages = components.sbom.packages;
    if let Some(subject) = subject {
        check_subject(&mut packages, subject, text);
    }
    // A component's type says less than that it is only for development.
    for package in packages.all.iter_mut().filter(|package| package.need == Some(Need::Dev) && !package.is_project()) {
        package.kind = None;
    }
    packages.into_graph(text)
}

/// A scanner says what is in an image or a folder, and often not what that `subject` itself needs.
fn check_subject(packages: &mut Packages, subject: usize, text: &Text<'_>) {
    if packages.dependencies.iter().any(|dependency| dependency.from == subject) {
        let mut loose = packages.needed_by_no_other(|_| true);
        loose.retain(|&package| package != subject);
        if !loose.is_empty() {
            let names = some_of(loose.iter().map(|&package| packages.all[package].name.as_str()));
            text.note(format_args!("it does not say what needs {names}, so answers count them as roots"));
        }
    } else if packages.all.len() > 1 {
        let lack =
            if packages.dependencies.is_empty() { "which package needs which" } else { "what its subject needs" };
        text.note(format_args!("it does not say {lack}, so the subject leads to all that nothing else needs"));
        for package in packages.needed_by_no_other(|package| package != subject) {
            packages.link(subject, package, None);
        }
    }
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

    fn add(&mut self, component: &'a Value, kind: Option<&str>, text: &Text<'_>) -> Result<usize> {
        self.count += 1;
        let reference = component.text_of("bom-ref");
        let purl = component.text_of("purl");
        // Some tools list the subject of the SBOM among its components too.
        let index = match reference.and_then(|reference| self.by_reference.get(reference)) {
            Some(&known) => known,
            None => {
                let lacks_name = || Error::input(&text.name, format!("component {} has no `name`", self.count));
                self.sbom.add(package(component, kind).ok_or_else(lacks_name)?, purl)
            }
        };
        // Older tools leave `bom-ref` out, and refer to a component by its purl.
        self.by_reference.extend(reference.or(purl).map(|reference| (reference, index)));
        self.add_parts(component, text)?;
        Ok(index)
    }

    fn find(&mut self, reference: &'a str) -> usize {
        self.by_reference.get(reference).copied().unwrap_or_else(|| self.sbom.packages.unlisted(reference))
    }
}

fn package(component: &Value, kind: Option<&str>) -> Option<Package> {
    let id = component.text_of("bom-ref");
    let group = component.text_of("group");
    let name = component.text_of("name").or(id)?;
    // An npm scope is a part of the name. Maven's group is not.
    let scope = group.filter(|group| group.starts_with('@') && !name.starts_with('@'));
    let licenses = component.items_of("licenses").iter().filter_map(|choice| {
        let named = choice.get("license").and_then(|license| license.text_of("id").or(license.text_of("name")));
        named.or(choice.text_of("expression"))
    });
    let facts = [("scope", component.text_of("scope").map(str::to_owned)), ("license", license_expression(licenses))];
    Some(Package {
        id: id.map(str::to_owned),
        group: group.filter(|_| scope.is_none()).map(str::to_owned),
        name: scope.map_or(name.to_owned(), |scope| format!("{scope}/{name}")),
        version: component.text_of("version").map(str::to_owned),
        source: component.text_of("purl").map(without_credentials),
        kind: kind.or(component.text_of("type")).map(str::to_owned),
        need: Some(if is_for_development(component) { Need::Dev } else { Need::Normal }),
        place: None,
        facts: facts.into_iter().filter_map(|(name, value)| Some((name, value?))).collect(),
    })
}

/// By its scope, or by the properties that the tools for npm, Composer and Poetry write.
fn is_for_development(component: &Value) -> bool {
    let values = |name: &'static str| {
        let properties = component.items_of("properties").iter();
        properties.filter(move |property| property.text_of("name") == Some(name)).filter_map(|own| own.text_of("value"))
    };
    let is_set = |name| values(name).any(|value| value == "true");
    let groups: Vec<&str> = values("cdx:poetry:group").collect();
    component.text_of("scope") == Some("excluded")
        || is_set("cdx:npm:package:development")
        || is_set("cdx:composer:package:isDevRequirement")
        || (!groups.is_empty() && !groups.contains(&"main"))
}
