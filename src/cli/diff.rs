//! `graphmaps diff`, without a window.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::args::{BuildArgs, ReadArgs, ViewArgs};
use super::input::{FilterArgs, Input};
use super::publish::PageArgs;
use super::render;
use crate::source::{Loaded, Source};
use graphmaps_graph::change::{Change, Diff, Entry};
use graphmaps_graph::graph::on_one_line;
use graphmaps_graph::output::Output;
use graphmaps_graph::{Error, Graph, Progress, Result};
use graphmaps_map::{Map, filter};
use graphmaps_scene::publish::{self, Destination};

pub const EXAMPLES: &str = "\
Examples:
  graphmaps diff <(git show HEAD~9:Cargo.lock) Cargo.lock
  graphmaps diff old.dot new.dot -o change.png
  graphmaps diff old.dot new.dot -o change.html
  graphmaps diff old.json new.json --text";

#[derive(Args)]
pub struct DiffArgs {
    /// The earlier graph or map
    pub old: PathBuf,
    /// The later one
    pub new: PathBuf,
    /// Write a .gmap, a .png, an .svg, an .html page or the folder of a site in place of opening the window
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// List the changes in place of opening the window
    #[arg(long, conflicts_with = "json")]
    text: bool,
    /// List the changes as JSON in place of opening the window
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub view: ViewArgs,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    pub read: ReadArgs,
    #[command(flatten)]
    pub filter: FilterArgs,
    #[command(flatten)]
    pub build: BuildArgs,
}

/// What `-o` asks for.
pub enum Written {
    Map(Output),
    Picture(Output),
    Page(Destination),
}

impl DiffArgs {
    pub fn wants_window(&self) -> bool {
        self.output.is_none() && !self.text && !self.json
    }

    /// Fails now if it could not be written later.
    pub fn output(&self) -> Result<Option<Written>> {
        let Some(path) = &self.output else { return Ok(None) };
        let output = Output::named(path, None);
        if output.is_standard_output() && (self.text || self.json) {
            return Err(Error::Request("the list goes to standard output, so the picture needs a file".into()));
        }
        let others = self.read.nodes.iter().chain(&self.build.layout.like);
        let inputs = super::files_of([&self.old, &self.new].into_iter().chain(others));
        Ok(Some(match output.format.as_str() {
            "gmap" => output.check(&inputs).map(|()| Written::Map(output))?,
            _ if crate::render::check_format(&output).is_ok() => {
                output.check(&inputs).map(|()| Written::Picture(output))?
            }
            "html" | "htm" | "" => Written::Page(Destination::named(path, &inputs)?),
            _ => {
                let name = output.name().display();
                let choices = "the name must end in .gmap, .png, .svg or .html, or be a folder's";
                return Err(Error::Request(format!("{name}: {choices}")));
            }
        }))
    }
}

/// Writes any `output`, and returns anything that is to be printed.
pub fn run(args: &DiffArgs, output: Option<&Written>, progress: &Progress) -> Result<Option<String>> {
    let load = |path: &PathBuf| Input::load(path, &args.read, &FilterArgs::default(), progress);
    let (old, new, rules) = (load(&args.old)?, load(&args.new)?, args.filter.rules());
    progress.begin("Comparing")?;
    let mut diff = Diff::of(old.loaded.graph()?, new.loaded.graph()?);
    if output.is_some() || !rules.is_empty() {
        // The rules are about both graphs as one, as in the window. Else a node that passes a rule in only one of
        // them would seem to be added or removed.
        let names = [&args.old, &args.new].map(|path| Source::named(path.clone()).short_name());
        let union = diff.union([&names[0], &names[1]]);
        let needs_map = output.is_some() || filter::needs_regions(&rules);
        let mut map = needs_map.then(|| map_of(&union, [&old, &new], &args.build, progress)).transpose()?;
        if !rules.is_empty() {
            let left = filter::leave(&rules, &union, map.as_ref().map(Map::details).transpose()?, progress)?;
            diff.narrow_to(&left.nodes, &left.edges);
            if let Some(map) = map.as_mut().filter(|_| output.is_some()) {
                *map = map.with_only(&left, &args.build.options(), progress)?;
            }
        }
        match map.zip(output) {
            Some((map, Written::Map(output))) => map.write(output)?,
            Some((map, Written::Picture(output))) => _ = render::run(&map, &args.view, output, progress)?,
            Some((map, Written::Page(destination))) => {
                let options = args.page.options(names.join(" → "), args.view.color.clone(), args.view.theme);
                publish::write(&map, &options, destination, progress)?;
            }
            None => {}
        }
    }
    Ok(if args.json { Some(as_json(&diff).to_string()) } else { args.text.then(|| as_text(&diff)) })
}

/// It looks like a map that the user knows.
fn map_of(union: &Graph, [old, new]: [&Input; 2], build: &BuildArgs, progress: &Progress) -> Result<Map> {
    match (&old.loaded, &new.loaded) {
        (Loaded::Map(known), _) | (_, Loaded::Map(known)) if build.layout.like.is_none() => {
            known.with_graph(union, &build.options(), progress)
        }
        _ => new.build(build, progress)?.with_graph(union, &build.options(), progress),
    }
}

fn as_json(diff: &Diff<'_>) -> Value {
    let node = |entry: &Entry| json!(diff.graph_of(entry).ids.get(entry.number));
    let edge = |entry: &Entry| json!(ends(diff, entry).map(|end| diff.graph_of(entry).ids.get(end)));
    let mut json = json!({});
    for change in Change::ALL {
        let is_such = |entry: &&Entry| entry.change == change;
        json[format!("{}_nodes", change.name())] = diff.nodes.iter().filter(is_such).map(node).collect();
        json[format!("{}_edges", change.name())] = diff.edges.iter().filter(is_such).map(edge).collect();
    }
    let ids = |&[old, new]: &[u32; 2]| json!([diff.old.ids.get(old), diff.new.ids.get(new)]);
    json["renamed_nodes"] = diff.renamed.iter().map(ids).collect();
    json
}

fn as_text(diff: &Diff<'_>) -> String {
    let line =
        |entry: &Entry, name: String| format!("{} {name}  {}", entry.change.sign(), entry.note).trim_end().to_owned();
    let nodes = diff.nodes.iter().map(|entry| line(entry, diff.graph_of(entry).title_with_id(entry.number)));
    let edges = diff.edges.iter().map(|entry| {
        let graph = diff.graph_of(entry);
        let sign = if graph.edges[entry.number as usize].directed { " -> " } else { " -- " };
        line(entry, ends(diff, entry).map(|end| on_one_line(graph.title(end))).join(sign))
    });
    [diff.summary()].into_iter().chain(nodes).chain(edges).collect::<Vec<_>>().join("\n")
}

fn ends(diff: &Diff<'_>, entry: &Entry) -> [u32; 2] {
    let edge = diff.graph_of(entry).edges[entry.number as usize];
    [edge.source, edge.target]
}
