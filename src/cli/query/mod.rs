//! `graphmaps query`.

mod regions;
mod reply;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use graphmaps_graph::wording::counted;
use regions::RegionList;
use reply::{Answer, Reply, distinct, titles};

use super::flags::{FilterArgs, ReadArgs};
use super::input::Input;
use super::terminal::{print, say, watched};
use crate::{BuildOptions, Direction, Error, Filter, Graph, NodeId, OnlyThrough, Regions, Result, Roots};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps query Cargo.lock why memchr
  graphmaps query example: only-through gimp --sum installed_kib
  graphmaps query example: cycles --hide libc6 --json
  graphmaps query example: regions
  graphmaps query . duplicates
  graphmaps query . nodes --keep openssl --fail-if-any";

/// For `--fail-if-any`. Bad input gives 1 and bad usage 2.
const FOUND_ANY: u8 = 3;
const DEFAULT_LIMIT: u32 = 100;

#[derive(Args)]
pub struct QueryCommand {
    /// A graph file, a project's folder, `-` for standard input, or a .gmap
    source: PathBuf,
    /// What to ask
    question: Query,
    /// The node or nodes that it is about, by id, label or package name
    #[arg(value_name = "ID", allow_negative_numbers = true)]
    names: Vec<String>,
    /// For `reach`: which way to follow edges [default: out]
    #[arg(long)]
    direction: Option<Direction>,
    /// For `reach`: the most edges to follow [default: any number]
    #[arg(long, value_name = "N")]
    depth: Option<u32>,
    /// For `why`: start at this node, not at the roots
    #[arg(long, value_name = "ID", allow_hyphen_values = true)]
    from: Option<String>,
    /// For `why`: the most paths to list [default: 100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    limit: Option<u32>,
    /// For `regions`: what they are made of, as for `build` [default: auto, or those of a .gmap]
    #[arg(long)]
    regions: Option<Regions>,
    /// Add up this attribute over the nodes of the answer
    #[arg(long, value_name = "ATTR")]
    sum: Option<String>,
    /// Exit with 3 if the answer is not empty. A filter that leaves nothing is then an empty answer, and no error
    #[arg(long)]
    fail_if_any: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the time that the answer took once the graph was read, to standard error
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    filter: FilterArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Query {
    /// The paths from the roots to ID, shortest first
    Why,
    /// What no root would reach without all of the IDs
    OnlyThrough,
    /// All that ID reaches
    Reach,
    /// Every node on a walk from one ID to another
    Between,
    /// The groups of nodes that all reach each other, largest first
    Cycles,
    /// The packages that come in several versions, and who needs each
    Duplicates,
    /// The nodes that no other points to
    Roots,
    /// All nodes that the filter leaves
    Nodes,
    /// The regions of the map, and what sets each apart
    Regions,
}

impl QueryCommand {
    pub fn run(&self) -> Result<ExitCode> {
        if let Some(misuse) = self.misuse() {
            clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, misuse + "\n").exit();
        }
        let input = watched("Reading", |progress| {
            Input::load(&self.source, self.read.options(), self.filter.filter(), progress)
        })?;
        if self.question == Query::Regions {
            return self.list_regions(input);
        }
        let whole = input.loaded.graph()?;
        let (graph, answer, time) = watched("Answering", |progress| {
            let start = Instant::now();
            let graph = match input.graph(&BuildOptions::default(), progress) {
                Err(Error::NothingLeft) if self.fail_if_any => Graph::default(),
                graph => graph?,
            };
            let answer = self.answer(whole, &graph)?;
            Ok::<_, Error>((graph, answer, start.elapsed()))
        })?;
        let nodes = answer.nodes();
        let sum = match &self.sum {
            Some(name) => Some((name.as_str(), sum(name, whole, &graph, &nodes)?)),
            None => None,
        };
        self.report_time(time);
        if !whole.is_directed() && !matches!(self.question, Query::Nodes | Query::Reach) {
            say("note: the graph is undirected, so each edge leads both ways");
        }
        if self.question == Query::Duplicates && whole.nodes().all(|node| whole.version(node).is_none()) {
            say("note: no node has a name and a version");
        }
        let text = if self.json { answer.as_json(&graph, sum).to_string() } else { answer.as_text(&graph, sum) };
        self.finish(&text, !nodes.is_empty())
    }

    /// A graph's map is built first, as `build` would.
    fn list_regions(&self, input: Input) -> Result<ExitCode> {
        let start = Instant::now();
        let list = watched("Answering", |progress| {
            let mut options = BuildOptions::default();
            options.regions = self.regions.clone().unwrap_or_default();
            let map_and_filter = match self.regions {
                None => input.into_any_map_and_filter(&options, progress),
                Some(_) => input.build_afresh(&options, progress).map(|map| (map, Filter::default())),
            };
            match map_and_filter.and_then(|(map, filter)| RegionList::of(&map, &filter, progress)) {
                Err(Error::NothingLeft) if self.fail_if_any => Ok(RegionList::default()),
                list => list,
            }
        })?;
        self.report_time(start.elapsed());
        self.finish(&if self.json { list.as_json().to_string() } else { list.as_text() }, !list.regions.is_empty())
    }

    fn report_time(&self, time: Duration) {
        if self.timings {
            say(format_args!("note: the answer took {:.3} s", time.as_secs_f64()));
        }
    }

    fn finish(&self, answer: &str, has_found_any: bool) -> Result<ExitCode> {
        let printed = print(answer);
        // The check has failed even if nobody reads why.
        if self.fail_if_any && has_found_any { Ok(FOUND_ANY.into()) } else { printed.map(|()| ExitCode::SUCCESS) }
    }

    /// The nodes that `name` stands for in `graph`, which is what the filter leaves of the `whole` one.
    fn find(&self, name: &str, takes_versions: bool, whole: &Graph, graph: &Graph) -> Result<Vec<NodeId>> {
        let named = if takes_versions { whole.lookup_versions(name)? } else { vec![whole.lookup(name)?] };
        let left: Vec<NodeId> = named.into_iter().filter_map(|node| graph.find(whole.id(node))).collect();
        if left.is_empty() && !self.fail_if_any {
            return Err(Error::Request(format!("the filter hides `{name}`")));
        }
        Ok(left)
    }

    fn answer(&self, whole: &Graph, graph: &Graph) -> Result<Answer> {
        let named = self.names.iter().map(|name| self.find(name, self.question != Query::Between, whole, graph));
        let nodes = named.collect::<Result<Vec<_>>>()?.concat();
        let mut stand_ins = None;
        let reply = match self.question {
            Query::Why => {
                let from = self.from.as_ref().map(|name| self.find(name, false, whole, graph)).transpose()?;
                let goals = nodes.iter().filter(|_| from.as_ref().is_none_or(|from| !from.is_empty()));
                let from = from.as_ref().and_then(|from| from.first().copied());
                let limit = self.limit.unwrap_or(DEFAULT_LIMIT) as usize;
                let by_goal: Vec<_> = goals.map(|&goal| (goal, graph.why(goal, from, limit))).collect();
                stand_ins = Some(distinct(by_goal.iter().flat_map(|(_, paths)| &paths.stand_ins).copied()));
                Reply::Paths { from, by_goal }
            }
            Query::OnlyThrough => {
                let gates = distinct(nodes);
                let OnlyThrough { nodes, stand_ins: own_stand_ins } = graph.only_through_all(&gates);
                stand_ins = Some(own_stand_ins);
                Reply::Nodes(nodes, format!("only through {}", titles(graph, &gates)))
            }
            Query::Reach => {
                let direction = self.direction.unwrap_or(Direction::Out);
                let words = match direction {
                    Direction::Out => "reached from",
                    Direction::In => "leading to",
                    Direction::Both => "reached from or leading to",
                };
                let reached = distinct(nodes.iter().flat_map(|&start| graph.reach(start, direction, self.depth)));
                Reply::Nodes(reached, format!("{words} {}", titles(graph, &nodes)))
            }
            Query::Between => match nodes[..] {
                [a, b] => {
                    Reply::Nodes(graph.between(a, b), format!("on walks from {} to {}", graph.title(a), graph.title(b)))
                }
                _ => Reply::Nodes(Vec::new(), "on walks, since the filter hides an end".to_owned()),
            },
            Query::Cycles => Reply::Cycles(graph.cycles()),
            Query::Duplicates => Reply::Duplicates(graph.duplicates()),
            Query::Roots => {
                let Roots { nodes, stand_ins: own_stand_ins } = graph.roots();
                stand_ins = Some(own_stand_ins);
                Reply::Nodes(nodes, "that no other points to".to_owned())
            }
            // `list_regions` has answered the latter.
            Query::Nodes | Query::Regions => {
                Reply::Nodes(graph.nodes().collect(), format!("and {}", counted(graph.edge_count(), "edge")))
            }
        };
        Ok(Answer { reply, stand_ins })
    }

    /// What is wrong with these arguments together, if anything.
    fn misuse(&self) -> Option<String> {
        let name =
            |query: Query| query.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        let (wanted, words) = match self.question {
            Query::Between => (2..=2, "two nodes"),
            Query::Why | Query::Reach => (1..=1, "one node"),
            Query::OnlyThrough => (1..=usize::MAX, "one node or more"),
            Query::Cycles | Query::Duplicates | Query::Roots | Query::Nodes | Query::Regions => (0..=0, "no node"),
        };
        if !wanted.contains(&self.names.len()) {
            return Some(format!("`{}` takes {words}", name(self.question)));
        }
        if self.question == Query::Regions && self.sum.is_some() {
            return Some("--sum does not go with `regions`".to_owned());
        }
        let flags = [
            ("--regions", self.regions.is_some(), Query::Regions),
            ("--direction", self.direction.is_some(), Query::Reach),
            ("--depth", self.depth.is_some(), Query::Reach),
            ("--from", self.from.is_some(), Query::Why),
            ("--limit", self.limit.is_some(), Query::Why),
        ];
        let (flag, _, owner) = flags.into_iter().find(|&(_, is_given, owner)| is_given && owner != self.question)?;
        Some(format!("{flag} goes with `{}` only", name(owner)))
    }
}

/// The sum is taken in the `whole` graph, where the attribute holds numbers even if the filter leaves none of them.
fn sum(attribute: &str, whole: &Graph, graph: &Graph, nodes: &[NodeId]) -> Result<f64> {
    whole.sum(attribute, &nodes.iter().filter_map(|&node| whole.find(graph.id(node))).collect::<Vec<_>>())
}
