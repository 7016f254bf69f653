//! What a file adds to a node or an edge for whoever points at it: a tooltip, and a link.

use html_escape::decode_html_entities;

use graphmaps_graph::{Graph, NodeId};
use graphmaps_map::figure::DotAttributes;
use graphmaps_map::map::close_up::Item;

/// A file can come from anywhere, so no link may start a program or show a local file.
const SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];
/// In bytes. No tooltip is read beyond this, and no browser takes a longer address.
const LONGEST: usize = 8000;

/// An address with one of the `SCHEMES`, and no character that a shell would read.
#[derive(Clone, Debug, PartialEq)]
pub struct Hyperlink(String);

impl Hyperlink {
    pub fn new(address: &str) -> Option<Self> {
        let has_scheme =
            |scheme: &&str| address.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
        let scheme = SCHEMES.into_iter().find(has_scheme).filter(|_| address.len() < LONGEST)?;
        let mut safe = scheme.to_owned();
        for byte in address[scheme.len()..].bytes() {
            if byte.is_ascii_graphic() && !br#""<>\^`{|}"#.contains(&byte) {
                safe.push(byte.into());
            } else {
                safe += &format!("%{byte:02X}");
            }
        }
        Some(Self(safe))
    }

    pub fn address(&self) -> &str {
        &self.0
    }
}

/// Whether the attribute with this `name` is worth listing. The drawing commands of `dot -Txdot` are not.
pub fn is_for_people(name: &str) -> bool {
    !name.ends_with("draw_")
}

pub fn tooltip(graph: &Graph, item: Item) -> Option<String> {
    first_of(&["tooltip", "edgetooltip", "labeltooltip"], graph, item)
}

/// Where the file says that it leads, if that makes a [`Hyperlink`].
pub fn link(graph: &Graph, item: Item) -> Option<Hyperlink> {
    Hyperlink::new(&first_of(&["URL", "href", "edgeURL", "edgehref", "labelURL", "labelhref"], graph, item)?)
}

fn first_of(names: &[&str], graph: &Graph, item: Item) -> Option<String> {
    let (attributes, ends) = match item {
        Item::Node(node) => (DotAttributes::of_node(graph, node), [node; 2]),
        Item::Edge(edge) => (
            DotAttributes::of_edge(graph, edge),
            [graph.edges[edge as usize].source, graph.edges[edge as usize].target],
        ),
    };
    let text = names.iter().filter_map(|name| attributes.whole(name)).map(str::trim).find(|text| !text.is_empty())?;
    let text = &text[..text.floor_char_boundary(LONGEST)];
    if !attributes.is_dot() {
        return Some(text.to_owned());
    }
    let [tail, head] = ends.map(|end| graph.ids.get(end));
    let label = match item {
        Item::Node(node) => graph.label(NodeId(node)),
        Item::Edge(_) => attributes.whole("label").unwrap_or_default(),
    };
    let mut resolved = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next().filter(|_| resolved.len() < LONGEST) {
        match if character == '\\' { characters.next() } else { None } {
            Some('n' | 'l' | 'r') => resolved.push('\n'),
            Some('N' | 'T') => resolved.push_str(tail),
            Some('H') => resolved.push_str(head),
            Some('L') => resolved.push_str(label),
            Some('E') => resolved.extend([tail, if graph.directed { "->" } else { "--" }, head]),
            Some('\\') | None => resolved.push(character),
            Some(other) => resolved.extend([character, other]),
        }
    }
    Some(decode_html_entities(resolved.trim()).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_web_and_mail_addresses_are_links() {
        let link = |address| Hyperlink::new(address).map(|link| link.0);
        assert_eq!(
            link("HTTPS://example.org/a b?q=\"ü\"&r").as_deref(),
            Some("https://example.org/a%20b?q=%22%C3%BC%22&r")
        );
        assert_eq!(link("mailto:ada@example.org").as_deref(), Some("mailto:ada@example.org"));
        for other in
            ["file:///tmp/a", "javascript:alert(1)", "$classA.html", "-x http://a", "smb://host", "http:", "üüüü"]
        {
            assert_eq!(link(other), None, "{other}");
        }
    }
}
