//! `graphmaps query`.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::args::ReadArgs;
use super::input::{FilterArgs, Input};
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::graph::on_one_line;
use graphmaps_graph::questions::{self, Arcs, Dominated, Roots, USUAL_WAYS, Ways};
use graphmaps_graph::wording::counted;
use graphmaps_graph::{Error, Graph, Progress, Result};
use graphmaps_map::BuildOptions;

pub const EXAMPLES: &str = "\
Examples:
  graphmaps query Cargo.lock why memchr
  graphmaps query example: only-through gimp --sum installed_kib
  graphmaps query example: cycles --hide libc6 --json";

/// In the text, a group of cycles names no more of its nodes.
const MOST_MEMBERS: usize = 30;

#[derive(Args)]
pub struct QueryArgs {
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
    /// For `why`: the most ways to list [default: 100]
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
    /// The ways from the roots to ID, shortest first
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

impl QueryArgs {
    /// What is wrong with these arguments together, if anything.
    pub fn misuse(&self) -> Option<String> {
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
    nodes: Vec<u32>,
    stand_ins: Option<Vec<u32>>,
    ways: Option<Ways>,
    cycles: Option<Vec<questions::Cycle>>,
}

/// Returns what to print.
pub fn run(args: &QueryArgs, progress: &Progress) -> Result<String> {
    let input = Input::load(&args.source, &args.read, &args.filter, progress)?;
    let whole = input.loaded.graph()?;
    let start = Instant::now();
    let graph = &*input.graph(&BuildOptions::default(), progress)?;
    progress.begin("Answering")?;
    let find = |name: &String| {
        let id = whole.ids.get(whole.only_node_called(name)?);
        graph.find(id).map(|node| node.0).ok_or_else(|| Error::Request(format!("the filter hides `{name}`")))
    };
    let (nodes, from) =
        (args.names.iter().map(find).collect::<Result<Vec<_>>>()?, args.from.as_ref().map(find).transpose()?);
    let reply = answer(args, graph, &nodes, from);
    let sum = args.sum.as_ref().map(|name| sum(name, whole, graph, &reply.nodes).map(|sum| (name, sum))).transpose()?;
    if args.timings {
        progress.note(format!("the answer took {:.3} s", start.elapsed().as_secs_f64()));
    }
    if !graph.directed && !matches!(args.question, Query::Nodes | Query::Reach) {
        progress.note("the graph is undirected, so each edge leads both ways");
    }
    let sum = sum.as_ref().map(|&(name, sum)| (name.as_str(), sum));
    Ok(if args.json { as_json(&reply, graph, sum).to_string() } else { as_text(&reply, graph, sum) })
}

fn answer(args: &QueryArgs, graph: &Graph, nodes: &[u32], from: Option<u32>) -> Reply {
    let (arcs, title) = (&Arcs::of(graph), |node: u32| on_one_line(graph.title(node)));
    let listing = |nodes: Vec<u32>, words: String| Reply {
        headline: format!("{} {words}", counted(nodes.len(), "node")),
        nodes,
        ..Reply::default()
    };
    match (args.question, nodes) {
        (Query::Why, &[goal]) => {
            let ways = Ways::find(arcs, from, goal, args.limit.map_or(USUAL_WAYS, |limit| limit as usize));
            Reply {
                headline: format!(
                    "{} from {} to {}",
                    ways.number(),
                    from.map_or("the roots".to_owned(), title),
                    title(goal)
                ),
                nodes: ways.nodes.clone(),
                stand_ins: Some(ways.stand_ins.clone()),
                ways: Some(ways),
                cycles: None,
            }
        }
        (Query::OnlyThrough, &[gate]) => {
            let Dominated { nodes, stand_ins } = questions::only_through(arcs, gate);
            Reply { stand_ins: Some(stand_ins), ..listing(nodes, format!("only through {}", title(gate))) }
        }
        (Query::Reach, &[start]) => {
            let direction = args.direction.unwrap_or(Direction::Out);
            let words = match direction {
                Direction::Out => "reached from",
                Direction::In => "leading to",
                Direction::Both => "reached from or leading to",
            };
            listing(
                questions::reach(arcs, start, direction, args.depth.unwrap_or(u32::MAX)),
                format!("{words} {}", title(start)),
            )
        }
        (Query::Between, &[a, b]) => {
            listing(questions::between(arcs, a, b), format!("on walks from {} to {}", title(a), title(b)))
        }
        (Query::Cycles, _) => {
            let cycles = questions::cycles(arcs, None);
            Reply {
                headline: format!("{} of nodes that all reach each other", counted(cycles.len(), "group")),
                nodes: cycles.iter().flat_map(|cycle| cycle.group.iter().copied()).collect(),
                cycles: Some(cycles),
                ..Reply::default()
            }
        }
        (Query::Roots, _) => {
            let Roots { real, stand_ins } = Roots::of(arcs);
            Reply { stand_ins: Some(stand_ins), ..listing(real, "that no other points to".to_owned()) }
        }
        _ => listing((0..graph.node_count() as u32).collect(), format!("and {}", counted(graph.edge_count(), "edge"))),
    }
}

/// The attribute must hold numbers in the `whole` graph, even if the filter leaves none of them.
fn sum(name: &str, whole: &Graph, graph: &Graph, nodes: &[u32]) -> Result<f64> {
    if !whole.node_attributes.column_ignoring_case(name).is_some_and(|column| column.is_numeric()) {
        let columns = whole.node_attributes.columns.iter().filter(|(_, column)| column.is_numeric());
        let names: Vec<String> = columns.map(|(name, _)| format!("`{name}`")).collect();
        let others =
            if names.is_empty() { "there is none".to_owned() } else { format!("there are {}", names.join(", ")) };
        return Err(Error::Request(format!("`{name}` is no node attribute that holds numbers; {others}")));
    }
    Ok(graph.node_attributes.column_ignoring_case(name).map_or(0.0, |column| questions::sum(column, nodes)))
}

fn as_json(reply: &Reply, graph: &Graph, sum: Option<(&str, f64)>) -> Value {
    let ids = |nodes: &Vec<u32>| nodes.iter().map(|&node| graph.ids.get(node)).collect::<Value>();
    let mut json = match &reply.cycles {
        Some(cycles) => json!({
            "cycles": cycles.iter().map(|cycle| ids(&cycle.group)).collect::<Value>(),
            "examples": cycles.iter().map(|cycle| ids(&cycle.example)).collect::<Value>(),
        }),
        None => json!({"nodes": ids(&reply.nodes)}),
    };
    if let Some(ways) = &reply.ways {
        json["ways"] = ways.listed.iter().map(ids).collect();
        json["way_count"] = json!(ways.count);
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
    let titles = |nodes: &[u32], between: &str| {
        nodes.iter().map(|&node| on_one_line(graph.title(node))).collect::<Vec<_>>().join(between)
    };
    let mut lines = vec![
        reply.headline.clone() + &sum.map(|(name, sum)| format!(", with {name} {sum} in all")).unwrap_or_default(),
    ];
    if let Some(ways) = &reply.ways {
        lines.extend(ways.listed.iter().map(|way| format!("  {}", titles(way, " -> "))));
        if ways.count != Some(ways.listed.len() as u64) {
            let (listed, nodes) = (ways.listed.len(), counted(ways.nodes.len(), "node"));
            lines.push(format!("These are the shortest {listed}. All ways lie among {nodes}, which --json lists."));
        }
    } else if let Some(cycles) = &reply.cycles {
        for questions::Cycle { group, example } in cycles {
            let more = if group.len() > MOST_MEMBERS { ", …" } else { "" };
            lines.push(format!(
                "{}: {}{more}",
                counted(group.len(), "node"),
                titles(&group[..group.len().min(MOST_MEMBERS)], ", ")
            ));
            lines.push(format!("  {}", titles(&[example, &example[..1]].concat(), " -> ")));
        }
    } else {
        lines.extend(reply.nodes.iter().map(|&node| format!("  {}", graph.title_with_id(node))));
    }
    if let Some(stand_ins) = reply.stand_ins.as_ref().filter(|stand_ins| !stand_ins.is_empty()) {
        lines.push(questions::about_stand_ins(graph, stand_ins));
    }
    lines.join("\n")
}
