//! A diagram as DOT: a node for each box, a cluster for each frame and an edge for each arrow.

use super::captions;
use super::{Arrow, FocusDiagram, Key};
use crate::scene::theme::Theme;
use graphmaps_graph::Graph;
use graphmaps_graph::change::Change;
use graphmaps_graph::graph::WHOLE;
use graphmaps_map::write::dot_strings;

impl FocusDiagram {
    /// Box n is called `bn`. One that is a single node has its id in the attribute `node_id`.
    pub fn to_dot(&self, graph: &Graph) -> String {
        let mut lines = vec![format!("{} {{", if graph.directed { "digraph" } else { "graph" })];
        lines.push(format!("  rankdir={}", if self.places.is_sideways { "LR" } else { "TB" }));
        lines.push("  node [shape=box, style=rounded]".into());
        self.add_members(WHOLE, graph, &mut lines);
        lines.extend(self.arrows.iter().map(|arrow| self.edge(arrow, graph.directed)));
        lines.join("\n") + "\n}\n"
    }

    fn add_members(&self, frame: u32, graph: &Graph, lines: &mut Vec<String>) {
        let nesting = &self.folded.nesting;
        let indent = "  ".repeat(nesting.depth(frame) as usize + 1);
        for (number, own) in self.boxes().iter().enumerate().filter(|(_, own)| own.frame == frame) {
            let counts = self.counts[number];
            let mut attributes = match own.key {
                Key::Node(node) => vec![
                    format!("label={}", dot_strings::label(graph.title(node))),
                    format!("node_id={}", dot_strings::id(graph.ids.get(node))),
                    format!("hidden_edges={}", counts.hidden_edges.iter().sum::<usize>()),
                ],
                _ => {
                    let remarks = self.captions[number].remarks.iter().map(|(text, _)| format!(" ({text})"));
                    let label = self.text(number).to_owned() + &remarks.collect::<String>();
                    vec![
                        format!("label={}", dot_strings::label(&label)),
                        format!("nodes={}", own.nodes.len()),
                        "shape=folder, style=solid".into(),
                    ]
                }
            };
            if let Some(change) =
                Change::ALL.into_iter().find(|&change| counts.changes[change as usize] == own.nodes.len())
            {
                attributes.push(format!("change={}, color=\"{}\"", change.name(), Theme::Light.change(change)));
            }
            lines.push(format!("{indent}b{number} [{}]", attributes.join(", ")));
        }
        for inner in nesting.proper().filter(|&inner| nesting.parent(inner) == frame) {
            lines.push(format!("{indent}subgraph cluster_{inner} {{"));
            lines.push(format!("{indent}  label={}", dot_strings::label(&self.titles[inner as usize].name)));
            self.add_members(inner, graph, lines);
            lines.push(format!("{indent}}}"));
        }
    }

    fn edge(&self, arrow: &Arrow, is_digraph: bool) -> String {
        let label: Vec<String> = captions::of_arrow(arrow).into_iter().map(|(text, _)| text).collect();
        let mut attributes = vec![format!("edges={}", arrow.edges.len())];
        // Hundreds of labels and constraints would keep dot busy for a minute.
        attributes.extend(
            (!label.is_empty() && !arrow.is_faint).then(|| format!("label={}", dot_strings::label(&label.join(" ")))),
        );
        attributes.extend((is_digraph && !arrow.is_directed).then(|| "dir=none".to_owned()));
        attributes.extend(arrow.closes_cycle.then(|| "closes_cycle=true".to_owned()));
        attributes.extend((arrow.closes_cycle || arrow.is_faint).then(|| "constraint=false".to_owned()));
        attributes.extend(arrow.change().map(|change| format!("change={}", change.name())));
        let mark = (self.marks_cycle(arrow) || arrow.is_emphasised).then_some(Theme::Light.mark());
        let ink = arrow.change().map(|change| Theme::Light.change(change)).or(mark);
        attributes
            .extend(ink.or(arrow.is_faint.then_some(Theme::Light.rail(0.0))).map(|ink| format!("color=\"{ink}\"")));
        format!("  b{} {} b{} [{}]", arrow.from, if is_digraph { "->" } else { "--" }, arrow.to, attributes.join(", "))
    }
}
