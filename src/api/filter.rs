use std::fmt;
use std::str::FromStr;

use graphmaps_map::filter::{self as inner, Effect, Test};

use crate::{BuildOptions, Error, Graph, Map, Progress, Result};

/// A test that a node or an edge matches or not. Parse it from the text that `--hide` takes.
///
/// | Text | Matches a node |
/// |---|---|
/// | `libc6`, `id:libc6` | With that id, title or package name; or with just that id. An edge is `app->log`. |
/// | `text:python`, `pattern:^lib` | With that text, or a match of that regular expression, in its id or label |
/// | `attr:kind=dev`, `attr:size>100`, `attr:date>=1995-06-01` | By an attribute, or by `label` |
/// | `region:Python`, `outside:Python` | In that region, or not in it |
#[derive(Clone, Debug, PartialEq)]
pub struct Rule(Test);

impl FromStr for Rule {
    type Err = Error;

    /// Fails with [`Error::InvalidRule`].
    fn from_str(text: &str) -> Result<Self> {
        text.parse().map(Self).map_err(|cause| Error::InvalidRule { rule: text.to_owned(), cause })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// Rules that choose a part of a graph. The default has none, and leaves everything.
///
/// If there are rules that keep, only what matches one of them stays. Then anything is removed that matches a rule
/// that hides, or fails one that is required. An edge is also removed with either of its ends. A rule that matches
/// nothing gets a note.
///
/// ```
/// use graphmaps::{BuildOptions, Filter, Graph, Progress, ReadOptions};
/// let progress = Progress::default();
/// let dot = "digraph { app -> log; app -> mock; mock [kind=dev] }";
/// let graph = Graph::read_from(dot.as_bytes(), "deps.dot", &ReadOptions::default(), &progress)?;
/// let filter = Filter::default().hide("attr:kind=dev".parse()?);
/// assert_eq!(graph.filtered(&filter, &BuildOptions::default(), &progress)?.node_count(), 2);
/// # Ok::<(), graphmaps::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Filter(pub(super) inner::Filter);

impl Filter {
    /// Adds a rule that hides the nodes that match it.
    pub fn hide(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Hide, is_of_edges: false, test: rule.0 })
    }

    /// Adds a rule that keeps the nodes that match it.
    pub fn keep(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Keep, is_of_edges: false, test: rule.0 })
    }

    /// Adds a rule that hides the edges that match it.
    pub fn hide_edges(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Hide, is_of_edges: true, test: rule.0 })
    }

    /// Adds a rule that keeps the edges that match it.
    pub fn keep_edges(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Keep, is_of_edges: true, test: rule.0 })
    }

    /// Adds a rule that every node must match, whatever other rules keep. This is the command line's `--where`.
    #[doc(alias = "where")]
    pub fn require(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Require, is_of_edges: false, test: rule.0 })
    }

    /// Adds a rule that every edge must match.
    pub fn require_edges(self, rule: Rule) -> Self {
        self.with(inner::Rule { effect: Effect::Require, is_of_edges: true, test: rule.0 })
    }

    /// Also removes the nodes that the rules leave without an edge, or that never had one.
    pub fn drop_isolated(mut self) -> Self {
        self.0.drops_isolated = true;
        self
    }

    /// Whether it has no rules, and drops no node.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a rule names a region. Only a map has those.
    pub fn needs_regions(&self) -> bool {
        self.0.needs_regions()
    }

    fn with(mut self, rule: inner::Rule) -> Self {
        self.0.rules.push(rule);
        self
    }
}

/// # Filtering
impl Graph {
    /// The subgraph that `filter` leaves. Its nodes and edges are numbered anew.
    ///
    /// If a rule [needs regions](Filter::needs_regions), the graph's map is built first, with these `options`.
    ///
    /// # Errors
    /// [`Error::NothingLeft`], or [`Error::InvalidRule`] for a rule that cannot match edges, or that compares a
    /// date with an attribute that holds none.
    pub fn filtered(&self, filter: &Filter, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        if filter.is_empty() {
            return Ok(self.clone());
        }
        let map = filter.needs_regions().then(|| Map::build(self, options, progress)).transpose()?;
        let details = map.as_ref().map(|map| map.inner.details()).transpose()?;
        Ok(Self::wrap(filter.0.apply(&self.inner, details, &progress.0)?.subgraph(&self.inner)))
    }
}

/// # Filtering
impl Map {
    /// A new map of what `filter` leaves, in which no node has moved. Its nodes and edges are numbered anew.
    ///
    /// This takes about as long as a build. For a picture, [`RenderOptions::filter`](crate::RenderOptions::filter) is
    /// far quicker.
    ///
    /// It keeps the options that [`Map::info`] reports. Of the given `options`, only `bundling` and `spread` count.
    ///
    /// # Errors
    /// As [`Graph::filtered`] and [`Map::build`].
    pub fn filtered(&self, filter: &Filter, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        let details = self.inner.details()?;
        let visible = filter.0.apply(&details.graph, Some(details), &progress.0)?;
        self.inner.restricted_to(&visible, options, &progress.0).map(Self::wrap)
    }

    /// This map as it shows under `filter`, with the same numbers. Nothing if that is empty.
    pub(super) fn under(&self, filter: &Filter, progress: &Progress) -> Result<Option<graphmaps_map::Map>> {
        if filter.is_empty() {
            return Ok(None);
        }
        let details = self.inner.details()?;
        let visible = filter.0.apply(&details.graph, Some(details), &progress.0)?;
        self.inner.filtered(visible, &progress.0).map(Some)
    }

    /// Only the graph of [`Map::filtered`], which is far quicker to make.
    ///
    /// # Errors
    /// As [`Graph::filtered`].
    pub fn filtered_graph(&self, filter: &Filter, progress: &Progress) -> Result<Graph> {
        if filter.is_empty() {
            return self.graph().cloned();
        }
        let details = self.inner.details()?;
        Ok(Graph::wrap(filter.0.apply(&details.graph, Some(details), &progress.0)?.subgraph(&details.graph)))
    }
}
