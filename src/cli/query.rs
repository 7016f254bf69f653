//! `graphmaps query`.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use graphmaps_graph::wording::{about_stand_ins, at_least, counted};
use serde_json::{Value, json};

use super::flags::{FilterArgs, ReadArgs};
use super::input::Input;
use super::terminal::{print, say, watched};
use crate::{BuildOptions, CycleGroup, Direction, Error, Graph, NodeId, OnlyThrough, Paths, Result, Roots};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps query Cargo.lock why memchr
  graphmaps query example: only-through gimp --sum installed_kib
  graphmaps query example: cycles --hide libc6 --json";

/// In the text, a group of cycles names no more of its nodes.
const MOST_MEMBERS: usize = 30;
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
    /// Add up this attribute over the nodes of the answer
    #[arg(long, value_name = "ATTR")]
    sum: Option<String>,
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
    /// What no root would reach without ID
    OnlyThrough,
    /// All that ID reaches
    Reach,
    /// Every node on a walk from one ID to another
    Between,
    /// The groups of nodes that all reach each other, largest first
    Cycles,
    /// The nodes that no other points to
    Roots,
    /// All nodes that the filter leaves
    Nodes,
}

impl QueryCommand {
    pub fn run(&self) -> Result<()> {
        if let Some(misuse) = self.misuse() {
            clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, misuse + "\n").exit();
        }
        let input = watched("Reading", |progress| {
            Input::load(&self.source, self.read.options(), self.filter.filter(), progress)
        })?;
        let whole = input.loaded.graph()?;
        let (graph, reply, time) = watched("Answering", |progress| {
            let start = Instant::now();
            let graph = input.graph(&BuildOptions::default(), progress)?;
            let reply = self.answer(whole, &graph)?;
            Ok::<_, Error>((graph, reply, start.elapsed()))
        })?;
        let sum = match &self.sum {
            Some(name) => Some((name.as_str(), sum(name, whole, &graph, &reply.nodes)?)),
            None => None,
        };
        if self.timings {
            say(format_args!("note: the answer took {:.3} s", time.as_secs_f64()));
        }
        if !graph.is_directed() && !matches!(self.question, Query::Nodes | Query::Reach) {
            say("note: the graph is undirected, so each edge leads both ways");
        }
        print(&if self.json { as_json(&reply, &graph, sum).to_string() } else { as_text(&reply, &graph, sum) })
    }

    /// `graph` is what the filter leaves of the `whole` one.
    fn answer(&self, whole: &Graph, graph: &Graph) -> Result<Reply> {
        let find = |name: &String| {
            let id = whole.id(whole.lookup(name)?);
            graph.find(id).ok_or_else(|| Error::Request(format!("the filter hides `{name}`")))
        };
        let nodes = self.names.iter().map(find).collect::<Result<Vec<_>>>()?;
        let from = self.from.as_ref().map(find).transpose()?;
        let listing = |nodes: Vec<NodeId>, words: String| Reply {
            headline: format!("{} {words}", counted(nodes.len(), "node")),
            nodes,
            ..Reply::default()
        };
        Ok(match (self.question, &nodes[..]) {
            (Query::Why, &[goal]) => {
                let paths = graph.why(goal, from, self.limit.unwrap_or(DEFAULT_LIMIT) as usize);
                let start = from.map_or("the roots".to_owned(), |start| graph.title(start));
                // Scripts may read this text, so it keeps the word of the JSON fields.
                let number = at_least(paths.count, paths.shortest.len(), "way");
                Reply {
                    headline: format!("{number} from {start} to {}", graph.title(goal)),
                    nodes: paths.nodes.clone(),
                    stand_ins: Some(paths.stand_ins.clone()),
                    paths: Some(paths),
                    cycles: None,
                }
            }
            (Query::OnlyThrough, &[node]) => {
                let OnlyThrough { nodes, stand_ins } = graph.only_through(node);
                Reply { stand_ins: Some(stand_ins), ..listing(nodes, format!("only through {}", graph.title(node))) }
            }
            (Query::Reach, &[start]) => {
                let direction = self.direction.unwrap_or(Direction::Out);
                let words = match direction {
                    Direction::Out => "reached from",
                    Direction::In => "leading to",
                    Direction::Both => "reached from or leading to",
                };
                listing(graph.reach(start, direction, self.depth), format!("{words} {}", graph.title(start)))
            }
            (Query::Between, &[a, b]) => {
                listing(graph.between(a, b), format!("on walks from {} to {}", graph.title(a), graph.title(b)))
            }
            (Query::Cycles, _) => {
                let cycles = graph.cycles();
                Reply {
                    headline: format!("{} of nodes that all reach each other", counted(cycles.len(), "group")),
                    nodes: cycles.iter().flat_map(|group| group.nodes.iter().copied()).collect(),
                    cycles: Some(cycles),
                    ..Reply::default()
                }
            }
            (Query::Roots, _) => {
                let Roots { nodes, stand_ins } = graph.roots();
                Reply { stand_ins: Some(stand_ins), ..listing(nodes, "that no other points to".to_owned()) }
            }
            _ => listing(graph.nodes().collect(), format!("and {}", counted(graph.edge_count(), "edge"))),
        })
    }

    /// What is wrong with these arguments together, if anything.
    fn misuse(&self) -> Option<String> {
        let name =
            |query: Query| query.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        let (wanted, words) = match self.question {
            Query::Between => (2, "two nodes"),
            Query::Why | Query::OnlyThrough | Query::Reach => (1, "one node"),
            Query::Cycles | Query::Roots | Query::Nodes => (0, "no node"),
        };
        if self.names.len() != wanted {
            return Some(format!("`{}` takes {words}", name(self.question)));
        }
        let flags = [
            ("--direction", self.direction.is_some(), Query::Reach),
            ("--depth", self.depth.is_some(), Query::Reach),
            ("--from", self.from.is_some(), Query::Why),
            ("--limit", self.limit.is_some(), Query::Why),
        ];
        let (flag, _, owner) = flags.into_iter().find(|&(_, is_given, owner)| is_given && owner != self.question)?;
        Some(format!("{flag} goes with `{}` only", name(owner)))
    }
}

/// An answer, before it is put into words or JSON.
#[derive(Default)]
struct Reply {
    headline: String,
    nodes: Vec<NodeId>,
    stand_ins: Option<Vec<NodeId>>,
    paths: Option<Paths>,
    cycles: Option<Vec<CycleGroup>>,
}

/// The sum is taken in the `whole` graph, where the attribute holds numbers even if the filter leaves none of them.
fn sum(attribute: &str, whole: &Graph, graph: &Graph, nodes: &[NodeId]) -> Result<f64> {
    whole.sum(attribute, &nodes.iter().filter_map(|&node| whole.find(graph.id(node))).collect::<Vec<_>>())
}

fn as_json(reply: &Reply, graph: &Graph, sum: Option<(&str, f64)>) -> Value {
    let ids = |nodes: &Vec<NodeId>| nodes.iter().map(|&node| graph.id(node)).collect::<Value>();
    let mut json = match &reply.cycles {
        Some(cycles) => json!({
            "cycles": cycles.iter().map(|group| ids(&group.nodes)).collect::<Value>(),
            "examples": cycles.iter().map(|group| ids(&group.example)).collect::<Value>(),
        }),
        None => json!({"nodes": ids(&reply.nodes)}),
    };
    if let Some(paths) = &reply.paths {
        json["ways"] = paths.shortest.iter().map(ids).collect();
        json["way_marks"] = json!(paths.marks);
        json["way_count"] = json!(paths.count);
    }
    if let Some(stand_ins) = &reply.stand_ins {
        json["stand_ins"] = ids(stand_ins);
    }
    if let Some((_, sum)) = sum {
        json["sum"] = json!(sum);
    }
    json
}

fn as_text(reply: &Reply, graph: &Graph, sum: Option<(&str, f64)>) -> String {
    let titles =
        |nodes: &[NodeId], between: &str| nodes.iter().map(|&node| graph.title(node)).collect::<Vec<_>>().join(between);
    let mut lines = vec![
        reply.headline.clone() + &sum.map(|(name, sum)| format!(", with {name} {sum} in all")).unwrap_or_default(),
    ];
    if let Some(paths) = &reply.paths {
        for (path, marks) in paths.shortest.iter().zip(&paths.marks) {
            let steps = path[1..].iter().zip(marks).map(|(&node, mark)| match mark {
                Some(mark) => format!(" -> {} ({mark})", graph.title(node)),
                None => format!(" -> {}", graph.title(node)),
            });
            lines.push(format!("  {}{}", graph.title(path[0]), steps.collect::<String>()));
        }
        let listed = paths.shortest.len();
        if paths.count != Some(listed as u64) {
            let nodes = counted(paths.nodes.len(), "node");
            lines.push(format!("These are the shortest {listed}. All ways lie among {nodes}, which --json lists."));
        }
    } else if let Some(cycles) = &reply.cycles {
        for CycleGroup { nodes, example } in cycles {
            let more = if nodes.len() > MOST_MEMBERS { ", …" } else { "" };
            let members = titles(&nodes[..nodes.len().min(MOST_MEMBERS)], ", ");
            lines.push(format!("{}: {members}{more}", counted(nodes.len(), "node")));
            lines.push(format!("  {}", titles(&[example, &example[..1]].concat(), " -> ")));
        }
    } else {
        lines.extend(reply.nodes.iter().map(|&node| format!("  {}", graph.title_with_id(node))));
    }
    if let Some(stand_ins) = reply.stand_ins.as_ref().filter(|stand_ins| !stand_ins.is_empty()) {
        lines.push(about_stand_ins(stand_ins.iter().map(|&node| graph.title(node))));
    }
    lines.join("\n")
}
