//! `graphmaps diff`.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::environment;
use super::flags::{BuildArgs, FilterArgs, PageArgs, ReadArgs, ViewArgs};
use super::input::{Input, files_of, prepare_window, use_threads};
use super::terminal::{print, watched};
use crate::{
    Change, ChangeGroup, Changes, Diff, EdgeChange, Error, Filter, Loaded, Map, NodeChange, Output, OutputKind,
    Progress, Result, Source, Window,
};
use graphmaps_graph::wording::printable;

pub const EXAMPLES: &str = "\
Examples:
  graphmaps diff <(git show HEAD~9:Cargo.lock) Cargo.lock
  graphmaps diff old.dot new.dot -o change.png
  graphmaps diff old.dot new.dot -o change.html
  graphmaps diff old.json new.json --text";

#[derive(Args)]
pub struct DiffCommand {
    /// The earlier graph or map
    old: PathBuf,
    /// The later one
    new: PathBuf,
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
    view: ViewArgs,
    #[command(flatten)]
    page: PageArgs,
    #[command(flatten)]
    read: ReadArgs,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    build: BuildArgs,
}

impl DiffCommand {
    pub fn run(&self) -> Result<()> {
        if self.output.is_none() && !self.wants_list() {
            let window = prepare_window(&self.read, &self.filter, &self.build)?;
            let [diff_from, source] = [&self.old, &self.new].map(|path| Some(Source::named(path)));
            return Window { source, diff_from, theme: self.view.theme, ..window }.show();
        }
        let output = self.checked_output()?;
        if output.as_ref().is_some_and(|(output, _)| output.format() == "png") {
            environment::prepare_for_graphics();
        }
        use_threads(self.build.layout.threads)?;
        watched("Reading", |progress| self.compare(output, progress))?.map_or(Ok(()), |list| print(&list))
    }

    fn wants_list(&self) -> bool {
        self.text || self.json
    }

    /// What `-o` asks for. This fails now if it could not be written later.
    fn checked_output(&self) -> Result<Option<(Output, OutputKind)>> {
        let Some(path) = &self.output else { return Ok(None) };
        let output = Output::named(path, None);
        if output.is_standard_output() && self.wants_list() {
            return Err(Error::Request("the list goes to standard output, so the picture needs a file".into()));
        }
        let kind = match output.format() {
            _ if self.view.diagram => OutputKind::Diagram,
            "gmap" => OutputKind::Map,
            "png" | "svg" | "pdf" => OutputKind::Picture,
            "" if output.is_standard_output() => OutputKind::Picture,
            "html" | "htm" | "" => OutputKind::Page,
            _ => {
                let choices = "the name must end in .gmap, .png, .svg, .pdf or .html, or be a folder's";
                return Err(Error::Request(format!("{}: {choices}", printable(path))));
            }
        };
        let others = self.read.nodes.iter().chain(&self.build.layout.like);
        output.check(kind, &files_of([&self.old, &self.new].into_iter().chain(others)))?;
        Ok(Some((output, kind)))
    }

    /// Writes any `output`, and returns the list if one is wanted.
    fn compare(&self, output: Option<(Output, OutputKind)>, progress: &Progress) -> Result<Option<String>> {
        let read = Source::named(&self.old).options_for_diff(&Source::named(&self.new), &self.read.options(), progress);
        // The filter is for both graphs as one. Else a node that passes it in only one would seem added or removed.
        let old = Input::load(&self.old, read.clone(), Filter::default(), progress)?;
        let new = Input::load(&self.new, read, Filter::default(), progress)?;
        let filter = self.filter.filter();
        let diff = Diff::new(old.loaded.graph()?, new.loaded.graph()?);
        let needs_map = output.is_some() || filter.needs_regions();
        let map = needs_map.then(|| self.map_of(&diff, [&old, &new], progress)).transpose()?;

        let mut list_progress = progress.clone();
        if let (Some(map), Some((output, kind))) = (&map, output) {
            self.write(map, &filter, output, kind, progress)?;
            // The filter has made its notes already.
            list_progress = Progress::default();
        }
        if !self.wants_list() {
            return Ok(None);
        }
        let changes = diff.filtered_changes(&filter, map.as_ref(), &list_progress)?;
        Ok(Some(if self.json { as_json(&diff, &changes).to_string() } else { as_text(&diff, &changes) }))
    }

    fn names(&self) -> [String; 2] {
        [&self.old, &self.new].map(|path| Source::named(path).short_name())
    }

    /// It looks like a map that the user knows.
    fn map_of(&self, diff: &Diff<'_>, [old, new]: [&Input; 2], progress: &Progress) -> Result<Map> {
        let names = self.names();
        let based_on = |base: &Map| diff.map(base, [&names[0], &names[1]], &self.build.options(), progress);
        match (&old.loaded, &new.loaded) {
            (Loaded::Map(known), _) | (_, Loaded::Map(known)) if self.build.layout.like.is_none() => based_on(known),
            _ => based_on(&new.build(&self.build, progress)?),
        }
    }

    fn write(&self, map: &Map, filter: &Filter, output: Output, kind: OutputKind, progress: &Progress) -> Result<()> {
        if matches!(kind, OutputKind::Picture | OutputKind::Diagram) {
            return map
                .render(&self.view.options(map, filter.clone(), self.page.title.clone())?, progress)?
                .save(output, progress);
        }
        let filtered =
            (!filter.is_empty()).then(|| map.filtered(filter, &self.build.options(), progress)).transpose()?;
        let map = filtered.as_ref().unwrap_or(map);
        match kind {
            OutputKind::Page => {
                let options = self.page.options(self.names().join(" → "), &self.view.style, self.view.theme);
                map.publish(&self.view.subject.applied_to(options, map)?, output, progress)
            }
            _ => map.write(output, progress),
        }
    }
}

fn as_json(diff: &Diff<'_>, changes: &Changes) -> Value {
    let mut json = json!({});
    for change in Change::ALL {
        let graph = diff.graph_of(change);
        let nodes = changes.nodes.iter().filter(|entry| entry.change == change);
        let ends = changes.edges.iter().filter(|entry| entry.change == change).map(|entry| graph.ends(entry.edge));
        json[format!("{}_nodes", change.name())] = nodes.map(|entry| graph.id(entry.node)).collect();
        json[format!("{}_edges", change.name())] = ends.map(|(a, b)| json!([graph.id(a), graph.id(b)])).collect();
    }
    let [old, new] = [Change::Removed, Change::Added].map(|change| diff.graph_of(change));
    json["renamed_nodes"] = changes.renamed.iter().map(|&(was, is)| json!([old.id(was), new.id(is)])).collect();
    let ids = |group: &ChangeGroup| group.nodes.iter().map(|entry| new.id(entry.node)).collect::<Value>();
    let versions = changes.groups.iter().find(|group| group.has_new_versions);
    json["changed_versions"] = versions.map_or(json!([]), ids);
    let brought = |group: &ChangeGroup| Some(json!({"dependency": new.id(group.brought_by?), "nodes": ids(group)}));
    json["brought_by"] = changes.groups.iter().filter_map(brought).collect();
    json
}

fn as_text(diff: &Diff<'_>, changes: &Changes) -> String {
    let line =
        |change: Change, name: String, note: &str| format!("{} {name}  {note}", change.sign()).trim_end().to_owned();
    let node =
        |entry: &NodeChange| line(entry.change, diff.graph_of(entry.change).title_with_id(entry.node), &entry.note);
    let edge = |entry: &EdgeChange| {
        let graph = diff.graph_of(entry.change);
        let (source, target) = graph.ends(entry.edge);
        let arrow = if graph.is_edge_directed(entry.edge) { "->" } else { "--" };
        line(entry.change, format!("{} {arrow} {}", graph.title(source), graph.title(target)), &entry.note)
    };
    let mut lines = vec![changes.summary.clone()];
    for group in &changes.groups {
        lines.push(format!("\n{} ({}):", group.heading, group.nodes.len()));
        lines.extend(group.nodes.iter().map(node));
    }
    if changes.groups.is_empty() {
        lines.extend(changes.nodes.iter().map(node));
    } else if !changes.edges.is_empty() {
        lines.push(format!("\nEdges ({}):", changes.edges.len()));
    }
    lines.extend(changes.edges.iter().map(edge));
    lines.join("\n")
}
