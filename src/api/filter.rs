use std::fmt;
use std::str::FromStr;

use graphmaps_map::filter::{self as inner, Test};

use crate::{BuildOptions, Error, Graph, Map, Progress, Result};

/// A test that a node or an edge matches or not. Parse it from the text that `--hide` takes.
///
/// | Text | Matches a node |
/// |---|---|
/// | `libc6`, `id:libc6` | With that id, title or package name; or with just that id. An edge is `app->log`. |
/// | `text:python`, `pattern:^lib` | With that text, or a match of that regular expression, in its id or label |
/// | `attr:kind=dev`, `attr:size>100` | By an attribute |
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
/// If there are rules that keep, only what matches one of them stays. Then anything that matches a rule that hides is
/// removed. An edge is also removed with either of its ends. A rule that matches nothing gets a note.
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
pub struct Filter(pub(super) Vec<inner::Rule>);

impl Filter {
    /// Adds a rule that hides the nodes that match it.
    pub fn hide(self, rule: Rule) -> Self {
        self.with(inner::Rule { keeps: false, is_of_edges: false, test: rule.0 })
    }

    /// Adds a rule that keeps the nodes that match it.
    pub fn keep(self, rule: Rule) -> Self {
        self.with(inner::Rule { keeps: true, is_of_edges: false, test: rule.0 })
    }

    /// Adds a rule that hides the edges that match it.
    pub fn hide_edges(self, rule: Rule) -> Self {
        self.with(inner::Rule { keeps: false, is_of_edges: true, test: rule.0 })
    }

    /// Adds a rule that keeps the edges that match it.
    pub fn keep_edges(self, rule: Rule) -> Self {
        self.with(inner::Rule { keeps: true, is_of_edges: true, test: rule.0 })
    }

    /// Whether it has no rules.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a rule names a region. Only a map has those.
    pub fn needs_regions(&self) -> bool {
        inner::needs_regions(&self.0)
    }

    fn with(mut self, rule: inner::Rule) -> Self {
        self.0.push(rule);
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
    /// [`Error::NothingLeft`], or [`Error::InvalidRule`] for a rule that cannot match edges.
    pub fn filtered(&self, filter: &Filter, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        if filter.is_empty() {
            return Ok(self.clone());
        }
        let map = filter.needs_regions().then(|| Map::build(self, options, progress)).transpose()?;
        let details = map.as_ref().map(|map| map.inner.details()).transpose()?;
        inner::apply(&filter.0, &self.inner, details, &progress.0).map(Self::wrap)
    }
}

/// # Filtering
impl Map {
    /// A map of what `filter` leaves, in which no node has moved. Its nodes and edges are numbered anew.
    ///
    /// It keeps the options that [`Map::info`] reports. Of the given `options`, only `bundling` and `spread` count.
    ///
    /// # Errors
    /// As [`Graph::filtered`] and [`Map::build`].
    pub fn filtered(&self, filter: &Filter, options: &BuildOptions, progress: &Progress) -> Result<Self> {
        let details = self.inner.details()?;
        let subgraph = inner::matching_subgraph(&filter.0, &details.graph, Some(details), &progress.0)?;
        self.inner.restricted_to(&subgraph, options, &progress.0).map(Self::wrap)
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
        inner::apply(&filter.0, &details.graph, Some(details), &progress.0).map(Graph::wrap)
    }
}
