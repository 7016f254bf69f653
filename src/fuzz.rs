//! What the coverage-guided fuzzers do with an input. Any input may be refused, and none may panic.

use graphmaps_graph::change::{self, Change, Diff};
use graphmaps_graph::graph::package;
use graphmaps_graph::names::Named;
use graphmaps_graph::questions::{self, Arcs, DevEdges, Paths};
use graphmaps_graph::{Error, Format, Graph, Point, Progress, ReadOptions, Result};
use graphmaps_map::map::file::tampering::resealed;
use graphmaps_map::{BuildOptions, Layout, Map, Regions};
use graphmaps_scene::scene::close_up::full;
use graphmaps_scene::scene::coloring::Coloring;
use graphmaps_scene::scene::frame::Overlays;
use graphmaps_scene::scene::look::{Look, LookChoice};
use graphmaps_scene::scene::opening::Opening;
use graphmaps_scene::scene::snapshot::Snapshot;
use graphmaps_scene::scene::theme::Theme;

/// One of release 1, and one with regions and labels that grow.
const SOUND_MAPS: [&[u8]; 4] = [
    include_bytes!("../tests/fixtures/version-1/team.gmap"),
    include_bytes!("../tests/fixtures/version-1/regions.gmap"),
    include_bytes!("../tests/fixtures/version-1/diagram.gmap"),
    include_bytes!("../tests/fixtures/version-1/rooms.gmap"),
];
/// A larger graph would slow the fuzzer down, and show it nothing new.
const MOST_TO_BUILD: usize = 60;

/// Runs `target` on `input`. A target is a format's name, `guess` for a file of unknown format,
/// `packages` for the questions about a lock file or an SBOM, `build` for reading, building and checking, `gmap` or
/// `gmview`.
///
/// # Errors
/// If the input is refused.
pub fn run(target: &str, input: &[u8]) -> Result<()> {
    match target {
        "gmap" => open_edited_map(input),
        #[cfg(any(all(test, feature = "viewer"), feature = "measure"))]
        "gmview" => crate::viewer::fuzz::restore_analysis(input, sound_map(input, &SOUND_MAPS[..2])?),
        "build" => build(input),
        "packages" => ask_about_packages(input),
        "guess" => read(input, None).map(drop),
        name => read(input, Some(Format::from_name(name).expect("there is no such target"))).map(drop),
    }
}

/// The input's length chooses it from `maps`.
fn sound_map(input: &[u8], maps: &[&[u8]]) -> Result<Map> {
    Map::from_bytes(maps[input.len() % maps.len()].to_vec(), "sound")
}

fn read(input: &[u8], format: Option<Format>) -> Result<Graph> {
    let mut options = ReadOptions::default();
    options.format = format;
    Graph::read_from(input, "input", &options, &Progress::default())
}

fn ask_about_packages(input: &[u8]) -> Result<()> {
    let graph = read(input, None)?;
    if graph.node_attributes.column(package::NAME).is_none() {
        return Err(Error::Request("no packages".into()));
    }
    let arcs = Arcs::of(&graph);
    let dev = DevEdges::of(&graph);
    for goal in 0..graph.node_count() as u32 {
        let paths = Paths::find(&arcs, dev.as_ref(), None, goal, 3);
        assert!(!paths.listed.is_empty(), "some path leads to every package");
        _ = graph.versions_called(graph.title(goal));
    }
    questions::duplicates(&graph, 0..graph.node_count() as u32);
    let added: Vec<_> = (0..graph.node_count() as u32).map(|node| (node, Change::Added, "")).collect();
    change::groups(&graph, |_| true, &added);
    let diff = Diff::of(&graph, &graph);
    assert!(diff.nodes.is_empty() && diff.edges.is_empty(), "a graph is the same as itself");
    Ok(())
}

/// The input's length chooses the layout and the regions, so that a find is an ordinary graph file.
fn build(input: &[u8]) -> Result<()> {
    let graph = read(input, None)?;
    if graph.node_count().max(graph.edge_count()) > MOST_TO_BUILD {
        return Err(Error::Request("too large to fuzz".into()));
    }
    let layouts = Layout::NAMES;
    let mut options = BuildOptions::default();
    options.layout = layouts[input.len() % layouts.len()].1;
    // `auto` gives so small a graph none.
    options.regions = Regions::NAMES[input.len() / layouts.len() % Regions::NAMES.len()].1.clone();
    let map = Map::build(&graph, &options, &Progress::default())?;
    use_all_of(&map).expect("a map that was just built must be sound");
    Ok(())
}

/// Checksums stop random damage before it is decoded. So the input is a list of edits to the content of a sound
/// map's sections, and the file is sealed again after them.
fn open_edited_map(input: &[u8]) -> Result<()> {
    let edits = SectionEdit::list(input);
    let mut turn = 0;
    let file = resealed(&sound_map(input, &SOUND_MAPS)?, |mut content| {
        for edit in edits.iter().filter(|edit| edit.section == turn) {
            let start = edit.offset % (content.len() + 1);
            content.splice(start..(start + edit.removed).min(content.len()), edit.inserted.iter().copied());
        }
        turn += 1;
        content
    })?;
    use_all_of(&Map::from_bytes(file, "input")?)
}

struct SectionEdit<'a> {
    section: u8,
    offset: usize,
    removed: usize,
    inserted: &'a [u8],
}

impl<'a> SectionEdit<'a> {
    /// Each is a section's number, an offset in two bytes, a byte that holds both lengths, and the new bytes.
    fn list(mut input: &'a [u8]) -> Vec<Self> {
        let mut edits = Vec::new();
        while let Some((&[section, low, high, lengths], rest)) = input.split_first_chunk() {
            let (inserted, rest) = rest.split_at(usize::from(lengths % 16).min(rest.len()));
            let offset = u16::from_le_bytes([low, high]).into();
            edits.push(Self { section: section % 20, offset, removed: (lengths / 16).into(), inserted });
            input = rest;
        }
        edits
    }
}

/// The viewer does not check a map first, so each use goes ahead whatever the others found.
fn use_all_of(map: &Map) -> Result<()> {
    [map.check(), map.view(map.bounds()).map(drop), follow_routes(map), draw(map)].into_iter().collect()
}

fn follow_routes(map: &Map) -> Result<()> {
    for edge in map.graph()?.edges() {
        map.route(edge)?;
        map.details()?.bends(map, edge.0);
    }
    Ok(())
}

fn draw(map: &Map) -> Result<()> {
    let graph = map.graph()?;
    let some = graphmaps_graph::graph::Visible::all(graph).narrowed(graph, |node| node % 3 != 1, |edge| edge % 3 != 1);
    draw_views(map)?;
    draw_views(&map.filtered(some, &Progress::default())?)
}

fn draw_views(map: &Map) -> Result<()> {
    let choice = LookChoice { has_ghost: true, ..LookChoice::plain(Coloring::usual(map.summary()), Theme::Light) };
    let look = &Look::new(choice, map, &Progress::default())?;
    let opening = Opening::read(map)?.camera(Point::new(800.0, 600.0));
    for camera in [opening, opening.with_zoom(4.0)] {
        Snapshot {
            camera,
            pixel_ratio: 1.0,
            look,
            geography: map.geography()?.map(AsRef::as_ref),
            overlays: Overlays::default(),
        }
        .compose(map)?;
    }
    full::compose(map, look, Overlays::default(), &Progress::default()).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrong_content_under_right_checksums_never_panics() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut outcomes = [0, 0];
        for _ in 0..4000 {
            let mut input = Vec::new();
            for _ in 0..random.u8(1..3) {
                let removed = random.u8(..3).min(1);
                let inserted = [1, 1, 1, 0, 9][random.usize(..5)];
                let byte = [random.u8(..), random.u8(..4), 0xff, random.u8(b'0'..=b'9')][random.usize(..4)];
                input.extend([random.u8(..), random.u8(..), random.u8(..), 16 * removed + inserted]);
                input.extend(vec![byte; inserted.into()]);
            }
            outcomes[usize::from(run("gmap", &input).is_ok())] += 1;
        }
        assert!(outcomes.iter().all(|&count| count > 400), "{outcomes:?}");
    }

    #[cfg(feature = "viewer")]
    #[test]
    fn an_analysis_with_any_extreme_number_is_restored_or_refused() {
        let sound = include_str!("../tests/fixtures/version-1/analysis.gmview");
        let is_part_of_number = |c: char| c.is_ascii_digit() || c == '.' || c == '-';
        let mut outcomes = [0, 0];
        for (start, _) in sound.match_indices(is_part_of_number) {
            let (before, rest) = sound.split_at(start);
            if before.ends_with([' ', '[']) {
                for number in ["0", "-1", "65535", "4294967295", "1e38", "1e308", "-1e308", "5e-324"] {
                    let edited = [before, number, rest.trim_start_matches(is_part_of_number)].concat();
                    outcomes[usize::from(run("gmview", edited.as_bytes()).is_ok())] += 1;
                }
            }
        }
        assert!(outcomes.iter().all(|&count| count > 40), "{outcomes:?}");
    }
}
