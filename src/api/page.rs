use std::fmt;

use graphmaps_scene::publish::LivePage;

use crate::{Error, Map, NodeId, Progress, PublishOptions, Result};

/// The published page for a frame inside a program of yours, such as a notebook, which hands it the map piece by piece.
///
/// The page posts messages to the window round its frame. `docs/publishing.md` lists them, and the methods here give
/// the answers. What is in those is between this type and its page, and can change with any release.
pub struct Page {
    inner: LivePage,
    node_count: usize,
}

impl fmt::Debug for Page {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Page").field("node_count", &self.node_count).finish_non_exhaustive()
    }
}

impl Page {
    /// The document for the frame. It is small, whatever the size of the map.
    pub fn html(&self) -> &str {
        &self.inner.markup
    }

    /// The chunk that the page has asked for, if there is one of that `name`. It is made now if need be.
    ///
    /// # Errors
    /// If the map is damaged, or `progress` is cancelled.
    pub fn chunk(&self, name: &str, progress: &Progress) -> Result<Option<String>> {
        self.inner.chunk(name, &progress.0)
    }

    /// The nodes that the reader has picked by a click, a region or a lasso, from the JSON that the page has posted.
    ///
    /// # Errors
    /// If that is no such JSON.
    pub fn picked(&self, json: &str) -> Result<Vec<NodeId>> {
        self.inner.picked(json).map(NodeId::wrap_all)
    }

    /// The JSON that has the page select `nodes`: one with its neighbours, or several as a group.
    ///
    /// # Errors
    /// If a node is of another graph, or the map is damaged.
    pub fn selecting(&self, nodes: &[NodeId], progress: &Progress) -> Result<String> {
        if nodes.iter().any(|node| node.index() >= self.node_count) {
            return Err(Error::Request("a node is of another graph".into()));
        }
        self.inner.selecting(nodes.iter().map(|node| node.0).collect(), &progress.0)
    }
}

/// # Publishing
impl Map {
    /// Prepares the page for a frame. Sizes and labels take another build, unless the `previous` page of this map has
    /// the same.
    ///
    /// # Errors
    /// As [`Map::render`], for the options that both have.
    pub fn page(&self, options: &PublishOptions, previous: Option<&Page>, progress: &Progress) -> Result<Page> {
        let previous = previous.map(|page| &page.inner);
        let inner = LivePage::new(&self.inner, options.inner(&self.inner)?, previous, &progress.0)?;
        Ok(Page { inner, node_count: self.inner.summary().nodes })
    }
}
