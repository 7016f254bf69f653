//! What a command works on: a source, without what a filter hides.

use std::borrow::Cow;
use std::path::Path;

use clap::Args;

use super::args::{BuildArgs, ReadArgs};
use crate::source::{Loaded, Source};
use graphmaps_graph::{Graph, Progress, ReadOptions, Result};
use graphmaps_map::filter::{self, Rule, Test};
use graphmaps_map::{BuildOptions, Map};

#[derive(Args, Default)]
pub struct FilterArgs {
    /// Leave out these nodes: NAME, text:PART, pattern:REGEX, attr:NAME=VALUE, attr:NAME>NUMBER, region:NAME or outside:NAME
    #[arg(long, value_name = "RULE", help_heading = "Filtering")]
    hide: Vec<Test>,
    /// Leave out all nodes but these
    #[arg(long, value_name = "RULE", help_heading = "Filtering")]
    keep: Vec<Test>,
    /// Leave out these edges: A->B, or a rule as for --hide
    #[arg(long, value_name = "RULE", help_heading = "Filtering")]
    hide_edges: Vec<Test>,
    /// Leave out all edges but these
    #[arg(long, value_name = "RULE", help_heading = "Filtering")]
    keep_edges: Vec<Test>,
}

impl FilterArgs {
    pub fn rules(&self) -> Vec<Rule> {
        let lists = [
            (&self.keep, true, false),
            (&self.hide, false, false),
            (&self.keep_edges, true, true),
            (&self.hide_edges, false, true),
        ];
        let mut rules = Vec::new();
        for (tests, keeps, is_of_edges) in lists {
            rules.extend(tests.iter().map(|test| Rule { keeps, is_of_edges, test: test.clone() }));
        }
        rules
    }
}

pub struct Input {
    /// As it was read, with all that the filter hides.
    pub loaded: Loaded,
    read: ReadOptions,
    rules: Vec<Rule>,
}

impl Input {
    pub fn load(source: &Path, read: &ReadArgs, filter: &FilterArgs, progress: &Progress) -> Result<Self> {
        let read = read.options();
        Ok(Self { loaded: Source::named(source.to_owned()).load(&read, progress)?, read, rules: filter.rules() })
    }

    /// What the filter leaves. For a rule about regions, a graph's map is built first, with these `options`.
    pub fn graph(&self, options: &BuildOptions, progress: &Progress) -> Result<Cow<'_, Graph>> {
        let graph = self.loaded.graph()?;
        let left = match &self.loaded {
            _ if self.rules.is_empty() => return Ok(Cow::Borrowed(graph)),
            Loaded::Map(map) => filter::apply(&self.rules, graph, Some(map.details()?), progress),
            Loaded::Graph(_) if filter::needs_regions(&self.rules) => {
                filter::apply(&self.rules, graph, Some(Map::build(graph, options, progress)?.details()?), progress)
            }
            Loaded::Graph(_) => filter::apply(&self.rules, graph, None, progress),
        };
        left.map(Cow::Owned)
    }

    /// What `--like` names, if anything.
    pub fn earlier(&self, like: Option<&Path>, progress: &Progress) -> Result<Option<Loaded>> {
        like.map(|path| Source::named(path.to_owned()).load_earlier(&self.read, progress)).transpose()
    }

    /// A new map, even if the source is one.
    pub fn build(&self, args: &BuildArgs, progress: &Progress) -> Result<Map> {
        let options = args.options();
        let earlier = self.earlier(args.layout.like.as_deref(), progress)?;
        let earlier = earlier.map(|earlier| earlier.into_earlier_map(&options, progress)).transpose()?;
        Map::build_like(&*self.graph(&options, progress)?, &options, earlier.as_ref(), progress)
    }

    /// The map that the source is, with nothing moved for a filter, or else a new one.
    pub fn into_map(self, args: &BuildArgs, progress: &Progress) -> Result<Map> {
        let options = args.options();
        match &self.loaded {
            Loaded::Map(_) if args.layout.like.is_none() && self.rules.is_empty() => {
                self.loaded.into_map(&options, progress)
            }
            Loaded::Map(map) if args.layout.like.is_none() => {
                let left = filter::leave(&self.rules, map.graph()?, Some(map.details()?), progress)?;
                map.with_only(&left, &options, progress)
            }
            _ => self.build(args, progress),
        }
    }
}
