//! A CycloneDX SBOM in XML. What is read of it gets the shape that it has in JSON.

use super::cyclonedx;
use crate::read::json::{Fields, Value};
use crate::read::text::Text;
use crate::read::xml::{Element, Xml};
use crate::{Graph, Result};

pub fn read(text: &mut Text<'_>) -> Result<Graph> {
    let mut xml = Xml::new(text);
    xml.root("bom")?;
    let bom = object(&mut xml, Vec::new())?;
    xml.end()?;
    cyclonedx::read(&bom, text)
}

/// The open element, whose attributes are the first `fields`.
fn object(xml: &mut Xml<'_, '_>, mut fields: Fields) -> Result<Value> {
    xml.content(|xml, child| {
        let value = match child.name.as_str() {
            "metadata" | "component" | "license" => object(xml, attributes(&child))?,
            "components" | "services" => list(xml, |xml, item| object(xml, attributes(&item)))?,
            "licenses" => list(xml, license)?,
            "properties" => list(xml, property)?,
            "dependencies" => {
                let mut entries = Vec::new();
                add_dependencies(xml, &mut entries)?;
                Value::List(entries)
            }
            "group" | "name" | "version" | "scope" | "purl" | "id" => Value::Text(xml.close()?),
            _ => return xml.close().map(drop),
        };
        fields.push((child.name, value));
        Ok(())
    })?;
    Ok(Value::Object(fields))
}

fn attributes(element: &Element) -> Fields {
    let wanted = ["bom-ref", "type", "name"].into_iter();
    wanted.filter_map(|name| Some((name.to_owned(), Value::Text(element.get(name)?.to_owned())))).collect()
}

fn list(xml: &mut Xml<'_, '_>, item: impl Fn(&mut Xml<'_, '_>, Element) -> Result<Value>) -> Result<Value> {
    let mut items = Vec::new();
    xml.content(|xml, child| item(xml, child).map(|value| items.push(value)))?;
    Ok(Value::List(items))
}

fn license(xml: &mut Xml<'_, '_>, element: Element) -> Result<Value> {
    let value = if element.name == "license" { object(xml, Vec::new())? } else { Value::Text(xml.close()?) };
    Ok(Value::Object(vec![(element.name, value)]))
}

fn property(xml: &mut Xml<'_, '_>, element: Element) -> Result<Value> {
    let mut fields = attributes(&element);
    fields.push(("value".to_owned(), Value::Text(xml.close()?)));
    Ok(Value::Object(fields))
}

/// Adds an entry for each `<dependency>` in the open element, at any depth. Returns the references of the outermost.
fn add_dependencies(xml: &mut Xml<'_, '_>, entries: &mut Vec<Value>) -> Result<Vec<Value>> {
    let mut references = Vec::new();
    xml.content(|xml, child| {
        if child.name != "dependency" {
            return xml.close().map(drop);
        }
        let reference = Value::Text(xml.required(&child, "ref")?.to_owned());
        let needed = Value::List(add_dependencies(xml, entries)?);
        entries.push(Value::Object(vec![("ref".to_owned(), reference.clone()), ("dependsOn".to_owned(), needed)]));
        references.push(reference);
        Ok(())
    })?;
    Ok(references)
}
