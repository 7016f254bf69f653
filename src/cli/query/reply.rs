//! An answer, and how it is put into words or JSON.

use graphmaps_graph::wording::{about_stand_ins, at_least, counted};
use serde_json::{Value, json};

use crate::{CycleGroup, Direction, Duplicate, Graph, NodeId, Paths};

/// In the text, a line names no more nodes.
const MOST_IN_A_LINE: usize = 30;

pub enum Reply {
    /// With the words that follow their number.
    Nodes(Vec<NodeId>, String),
    /// The paths to each version of a package.
    Paths {
        from: Option<NodeId>,
        by_goal: Vec<(NodeId, Paths)>,
    },
    Cycles(Vec<CycleGroup>),
    Duplicates(Vec<Duplicate>),
}

pub struct Answer {
    pub reply: Reply,
    /// Only for the questions that start at the roots.
    pub stand_ins: Option<Vec<NodeId>>,
}

/// Each node once, where it first comes.
pub fn distinct(nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
    // An answer can have a million nodes, so they are flagged and not hashed.
    let mut is_seen = Vec::new();
    let is_new = |node: &NodeId| {
        is_seen.resize(is_seen.len().max(node.index() + 1), false);
        !std::mem::replace(&mut is_seen[node.index()], true)
    };
    nodes.into_iter().filter(is_new).collect()
}

/// The first titles of `nodes`.
pub fn titles(graph: &Graph, nodes: &[NodeId]) -> String {
    let shown: Vec<String> = nodes.iter().take(MOST_IN_A_LINE).map(|&node| graph.title(node)).collect();
    shown.join(", ") + if nodes.len() > MOST_IN_A_LINE { ", …" } else { "" }
}

impl Answer {
    pub fn nodes(&self) -> Vec<NodeId> {
        match &self.reply {
            Reply::Nodes(nodes, _) => nodes.clone(),
            Reply::Paths { by_goal, .. } => distinct(by_goal.iter().flat_map(|(_, paths)| &paths.nodes).copied()),
            Reply::Cycles(groups) => groups.iter().flat_map(|group| &group.nodes).copied().collect(),
            Reply::Duplicates(all) => all.iter().flat_map(|duplicate| &duplicate.nodes).copied().collect(),
        }
    }

    pub fn as_json(&self, graph: &Graph, sum: Option<(&str, f64)>) -> Value {
        let ids = |nodes: &Vec<NodeId>| nodes.iter().map(|&node| graph.id(node)).collect::<Value>();
        let mut json = match &self.reply {
            Reply::Nodes(nodes, _) => json!({"nodes": ids(nodes)}),
            Reply::Paths { by_goal, .. } => {
                let all = || by_goal.iter().map(|(_, paths)| paths);
                json!({
                    "nodes": ids(&self.nodes()),
                    "ways": all().flat_map(|paths| &paths.shortest).map(ids).collect::<Value>(),
                    "way_marks": all().flat_map(|paths| &paths.marks).collect::<Vec<_>>(),
                    "way_count": all().try_fold(0u64, |sum, paths| sum.checked_add(paths.count?)),
                })
            }
            Reply::Cycles(groups) => json!({
                "cycles": groups.iter().map(|group| ids(&group.nodes)).collect::<Value>(),
                "examples": groups.iter().map(|group| ids(&group.example)).collect::<Value>(),
            }),
            Reply::Duplicates(all) => {
                let entry = |Duplicate { name, nodes, versions }: &Duplicate| {
                    let needed_by: Value =
                        nodes.iter().map(|&node| ids(&graph.neighbours(node, Direction::In))).collect();
                    json!({"name": name, "nodes": ids(nodes), "versions": versions, "needed_by": needed_by})
                };
                json!({"duplicates": all.iter().map(entry).collect::<Value>()})
            }
        };
        if let Some(stand_ins) = &self.stand_ins {
            json["stand_ins"] = ids(stand_ins);
        }
        if let Some((_, sum)) = sum {
            json["sum"] = json!(sum);
        }
        json
    }

    pub fn as_text(&self, graph: &Graph, sum: Option<(&str, f64)>) -> String {
        let mut lines = match &self.reply {
            Reply::Nodes(nodes, words) => {
                let listed = nodes.iter().map(|&node| format!("  {}", graph.title_with_id(node)));
                [format!("{} {words}", counted(nodes.len(), "node"))].into_iter().chain(listed).collect()
            }
            Reply::Paths { by_goal, .. } if by_goal.is_empty() => vec![counted(0, "way")],
            Reply::Paths { from, by_goal } => {
                by_goal.iter().flat_map(|(goal, paths)| path_lines(graph, *from, *goal, paths)).collect()
            }
            Reply::Cycles(groups) => cycle_lines(graph, groups),
            Reply::Duplicates(all) => duplicate_lines(graph, all),
        };
        if let Some((name, sum)) = sum {
            lines[0] += &format!(", with {name} {sum} in all");
        }
        if let Some(stand_ins) = self.stand_ins.as_ref().filter(|stand_ins| !stand_ins.is_empty()) {
            lines.push(about_stand_ins(stand_ins.iter().map(|&node| graph.title(node))));
        }
        lines.join("\n")
    }
}

fn path_lines(graph: &Graph, from: Option<NodeId>, goal: NodeId, paths: &Paths) -> Vec<String> {
    let listed = paths.shortest.len();
    let start = from.map_or("the roots".to_owned(), |start| graph.title(start));
    // Scripts may read this text, so it keeps the word of the JSON fields.
    let mut lines = vec![format!("{} from {start} to {}", at_least(paths.count, listed, "way"), graph.title(goal))];
    for (path, marks) in paths.shortest.iter().zip(&paths.marks) {
        let steps = path[1..].iter().zip(marks).map(|(&node, mark)| match mark {
            Some(mark) => format!(" -> {} ({mark})", graph.title(node)),
            None => format!(" -> {}", graph.title(node)),
        });
        lines.push(format!("  {}{}", graph.title(path[0]), steps.collect::<String>()));
    }
    if paths.count != Some(listed as u64) {
        let nodes = counted(paths.nodes.len(), "node");
        lines.push(format!("These are the shortest {listed}. All ways lie among {nodes}, which --json lists."));
    }
    if listed == 0 && from.is_some_and(|from| !graph.between(from, goal).is_empty()) {
        lines.push("Only another package's dev dependency leads there. Ask without --from to see it.".to_owned());
    }
    lines
}

fn cycle_lines(graph: &Graph, groups: &[CycleGroup]) -> Vec<String> {
    let mut lines = vec![format!("{} of nodes that all reach each other", counted(groups.len(), "group"))];
    for CycleGroup { nodes, example } in groups {
        let steps: Vec<String> = example.iter().chain(&example[..1]).map(|&node| graph.title(node)).collect();
        lines.push(format!("{}: {}", counted(nodes.len(), "node"), titles(graph, nodes)));
        lines.push(format!("  {}", steps.join(" -> ")));
    }
    lines
}

fn duplicate_lines(graph: &Graph, all: &[Duplicate]) -> Vec<String> {
    let mut lines = vec![format!("{} in several versions", counted(all.len(), "package"))];
    for Duplicate { name, nodes, versions } in all {
        lines.push(name.clone());
        for (&node, version) in nodes.iter().zip(versions) {
            let dependants = graph.neighbours(node, Direction::In);
            let who = if dependants.is_empty() { "nothing".to_owned() } else { titles(graph, &dependants) };
            lines.push(format!("  {version} is needed by {who}"));
        }
    }
    lines
}
