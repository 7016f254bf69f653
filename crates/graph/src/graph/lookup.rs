//! Finding a node by what a person would call it.

use super::{Graph, NodeId, package};
use crate::{Error, Result};

impl Graph {
    /// The nodes whose id, label, title or package is `name`. A package can be named with its version, as `syn@2.0.1`.
    pub fn nodes_called<'a>(&'a self, name: &'a str) -> impl Iterator<Item = u32> + 'a {
        let [names, versions] = [package::NAME, package::VERSION].map(|column| self.node_attributes.column(column));
        let is_package = move |node: u32| {
            let rest = name.strip_prefix(names?.get(node)?)?;
            let version = versions?.get(node)?;
            Some(rest.is_empty() || rest.strip_prefix(['@', ' ']) == Some(version))
        };
        (0..self.node_count() as u32).filter(move |&node| {
            let label = self.label(NodeId(node));
            let is_labelled = label == name || (label.contains(name) && super::title(label) == name);
            self.ids.get(node) == name || is_labelled || is_package(node) == Some(true)
        })
    }

    /// The title of `node` on one line, with its id in brackets unless the title is enough to find it.
    pub fn title_with_id(&self, node: u32) -> String {
        let [title, id] = [self.title(node), self.ids.get(node)].map(super::on_one_line);
        if title == id || self.is_package(node) { title } else { format!("{title} ({id})") }
    }

    /// The node with the id `name`, or else the only one with that label, or else the only one that is called so.
    pub fn only_node_called(&self, name: &str) -> Result<u32> {
        if let Some(node) = self.find(name) {
            return Ok(node.0);
        }
        let called: Vec<u32> = self.nodes_called(name).collect();
        let labelled: Vec<u32> = called.iter().copied().filter(|&node| self.label(NodeId(node)) == name).collect();
        match (&labelled[..], &called[..]) {
            (&[only], _) | (_, &[only]) => Ok(only),
            (_, []) => Err(Error::NoSuchNode { name: name.to_owned() }),
            _ => {
                let ids = called.iter().map(|&node| self.ids.get(node).to_owned()).collect();
                Err(Error::AmbiguousNode { name: name.to_owned(), ids })
            }
        }
    }
}
