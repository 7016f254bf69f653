//! `graphmaps render`.

use clap::Args;
use serde_json::{Value, json};

use super::environment;
use super::flags::{BuildArgs, FileArgs, ViewArgs};
use super::input::with_input;
use super::terminal::{print, refuse_terminal};
use crate::{Error, Graph, Output, OutputKind, Picture, PictureLabel, Rect, Result};

#[derive(Args)]
pub struct RenderCommand {
    #[command(flatten)]
    files: FileArgs,
    /// The format; dot is only for --diagram [default: by the file's name, or svg on standard output]
    #[arg(long, value_name = "FORMAT", value_parser = ["png", "svg", "pdf", "dot"])]
    to: Option<String>,
    #[command(flatten)]
    view: ViewArgs,
    /// A title above the map
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Print what was drawn, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    build: BuildArgs,
}

impl RenderCommand {
    pub fn run(&self) -> Result<()> {
        let output = Output::named(&self.files.output, self.to.as_deref());
        if matches!(output.format(), "png" | "pdf") {
            refuse_terminal(&output)?;
        }
        if output.format() == "png" {
            environment::prepare_for_graphics();
        }
        if self.json && output.is_standard_output() {
            return Err(Error::Request("--json prints to standard output, so the picture needs a file".into()));
        }
        let threads = self.build.layout.threads;
        let kind = if self.view.diagram { OutputKind::Diagram } else { OutputKind::Picture };
        let report = with_input(&self.files, &output, kind, threads, |input, progress| {
            let (map, filter) = input.into_map_and_filter(&self.build, progress)?;
            let picture = map.render(&self.view.options(&map, filter, self.title.clone())?, progress)?;
            picture.save(output.clone(), progress)?;
            let describe = if self.view.diagram { diagram_as_json } else { as_json };
            let graph = map.graph()?;
            Ok(self.json.then(|| describe(&picture, graph)))
        })?;
        report.map_or(Ok(()), |report| print(&report.to_string()))
    }
}

fn corners(rect: Rect) -> Value {
    json!([rect.min.x, rect.min.y, rect.max.x, rect.max.y])
}

fn diagram_as_json(picture: &Picture, graph: &Graph) -> Value {
    let boxes = picture.boxes.iter().map(|own| {
        json!({
            "nodes": own.nodes.iter().map(|&node| graph.id(node)).collect::<Value>(),
            "text": own.text,
            "box": corners(own.bounds),
            "region": own.region,
            "inner_edges": own.inner_edges,
            "hidden_edges": own.hidden_edges,
        })
    });
    let arrows = picture.arrows.iter().map(|arrow| {
        json!({
            "from": arrow.from,
            "to": arrow.to,
            "edges": arrow.edges.len(),
            "directed": arrow.directed,
            "closes_cycle": arrow.closes_cycle,
            "faint": arrow.faint,
        })
    });
    let closing = picture.arrows.iter().filter(|arrow| arrow.closes_cycle).flat_map(|arrow| &arrow.edges);
    let ends = closing.map(|&edge| graph.ends(edge)).map(|(from, to)| json!([graph.id(from), graph.id(to)]));
    let mut report = as_json(picture, graph);
    report["boxes"] = boxes.collect();
    report["arrows"] = arrows.collect();
    report["cycle_edges"] = ends.collect();
    report
}

fn as_json(picture: &Picture, graph: &Graph) -> Value {
    let nodes = picture.nodes.iter().map(|node| {
        let mut entry = json!({
            "id": graph.id(node.node),
            "x": node.center.x,
            "y": node.center.y,
            "radius": node.radius,
            "highlighted": node.highlighted,
        });
        if let Some(shape) = node.shape {
            entry["box"] = corners(shape);
        }
        entry
    });
    let label =
        |label: &PictureLabel<_>| json!({"id": graph.id(label.id), "box": corners(label.bounds), "text": label.text});
    let region_label =
        |label: &PictureLabel<usize>| json!({"id": label.id, "text": label.text, "box": corners(label.bounds)});
    json!({
        "zoom": picture.zoom,
        "layer": picture.layer,
        "rails": picture.rails,
        "size": [picture.size.x, picture.size.y],
        "highlighted_edges": picture.highlighted_edges,
        "hinted_edges": picture.hinted_edges,
        "nodes": nodes.collect::<Value>(),
        "labels": picture.labels.iter().map(label).collect::<Value>(),
        "region_labels": picture.region_labels.iter().map(region_label).collect::<Value>(),
    })
}
