//! XML as a stream of elements, without namespaces. Entities that a file defines are never expanded.

use html_escape::decode_html_entities;
use quick_xml::events::{BytesStart, Event};

use super::limits;
use super::text::Text;
use crate::{Error, Result};

/// An opening tag. Names have no prefix, and the element's is in lower case.
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }
}

pub struct Xml<'t, 'a> {
    reader: quick_xml::Reader<&'t mut Text<'a>>,
    buffer: Vec<u8>,
    depth: usize,
    /// The text that the last call of [`Xml::child`] passed over.
    content: String,
    has_own_entities: bool,
}

impl<'t, 'a> Xml<'t, 'a> {
    pub fn new(text: &'t mut Text<'a>) -> Self {
        let mut reader = quick_xml::Reader::from_reader(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), depth: 0, content: String::new(), has_own_entities: false }
    }

    pub fn text(&self) -> &Text<'a> {
        self.reader.get_ref()
    }

    /// Opens the document's root, which must be called `name`.
    pub fn root(&mut self, name: &str) -> Result<()> {
        match self.child()? {
            Some(root) if root.name == name => Ok(()),
            _ => Err(self.text().error(format!("expected <{name}>"))),
        }
    }

    /// Refuses a second root, which would be left unread.
    pub fn end(&mut self) -> Result<()> {
        self.child()?.map_or(Ok(()), |_| Err(self.text().error("a second document starts here")))
    }

    pub fn required<'e>(&self, element: &'e Element, name: &str) -> Result<&'e str> {
        element.get(name).ok_or_else(|| self.text().error(format!("this <{}> has no `{name}`", element.name)))
    }

    /// Opens the next child of the open element, or closes that element.
    pub fn child(&mut self) -> Result<Option<Element>> {
        self.content.clear();
        loop {
            self.buffer.clear();
            self.reader.get_mut().mark();
            let event = self.reader.read_event_into(&mut self.buffer);
            let fault = |cause: String| -> Error { self.reader.get_ref().error(cause) };
            match event.map_err(|cause| fault(cause.to_string()))? {
                Event::Start(_) if self.depth == limits::NESTING => {
                    return Err(fault(limits::past(limits::NESTING, "nested elements")));
                }
                Event::Start(tag) => {
                    self.depth += 1;
                    return element(&tag).map(Some).map_err(fault);
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Event::Eof if self.depth > 0 => return Err(fault("the file ends inside an element".to_owned())),
                Event::Eof => return Ok(None),
                Event::Text(text) => self.content.push_str(&text.into_inner()),
                Event::CData(text) => self.content.push_str(&text.into_inner()),
                Event::GeneralRef(name) => {
                    self.content.push_str(&decode_html_entities(&format!("&{};", name.into_inner())))
                }
                Event::DocType(text) if text.borrow().into_inner().contains("<!ENTITY") && !self.has_own_entities => {
                    self.has_own_entities = true;
                    self.reader.get_ref().note("the entities that it defines are not expanded, and stay as written");
                }
                _ => {}
            }
            if self.content.len() > limits::TOKEN_BYTES {
                return Err(self.text().error(limits::past(limits::TOKEN_BYTES >> 20, "MiB for one value")));
            }
        }
    }

    /// Reads to the end of the open element, handing each child to `visit`, which must close it.
    /// Returns the element's own text.
    pub fn content(&mut self, mut visit: impl FnMut(&mut Self, Element) -> Result<()>) -> Result<String> {
        let mut text = String::new();
        loop {
            let child = self.child()?;
            if text.len() < limits::TOKEN_BYTES {
                text.push_str(&self.content);
            }
            match child {
                Some(child) => visit(self, child)?,
                None => return Ok(text.trim().to_owned()),
            }
        }
    }

    /// Closes the open element, and returns its own text.
    pub fn close(&mut self) -> Result<String> {
        self.content(|xml, _| xml.close().map(drop))
    }
}

fn element(tag: &BytesStart<'_>) -> Result<Element, String> {
    let mut attributes = Vec::new();
    // The check for repeated names takes quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|cause| format!("a broken attribute: {cause}"))?;
        let name = attribute.key.local_name().into_inner().to_owned();
        attributes.push((name, decode_html_entities(&attribute.value).into_owned()));
    }
    Ok(Element { name: tag.local_name().into_inner().to_ascii_lowercase(), attributes })
}
