//! The chunk that the page starts from. It is small, whatever the size of the map.

use std::ops::Range;

use flate2::Compression;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::publisher::Publisher;
use super::search::SearchIndex;
use super::{chunk, constants, legend, marks};
use crate::scene::camera::Camera;
use crate::scene::close_up::DARKNESS;
use crate::scene::opening::Opening;
use crate::scene::theme::Theme;
use crate::scene::tiles::within_label_reach;
use crate::scene::trunk_roads;
use graphmaps_graph::Result;
use graphmaps_graph::change::Change;
use graphmaps_graph::geometry::tile::{WORLD, pixel};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::counted;
use graphmaps_map::map::geography::TrunkRoad;
use graphmaps_map::map::label::MOST_EXTRA_GAP;

/// The opening view is worked out for screens of these sizes. The page scales that of the next smaller one.
const WIDTHS: [f64; 9] = [320.0, 360.0, 390.0, 600.0, 768.0, 1024.0, 1280.0, 1536.0, 1920.0];
const HEIGHTS: [f64; 7] = [320.0, 480.0, 600.0, 720.0, 800.0, 920.0, 1080.0];

/// What the other chunks have come to.
pub struct Contents<'a> {
    pub levels: usize,
    /// A live page has it in a chunk of its own.
    pub search: Option<SearchIndex>,
    pub link_runs: &'a [Range<usize>],
}

pub fn encode(publisher: &Publisher<'_>, contents: &Contents<'_>) -> Result<String> {
    let Publisher { summary, details, options, .. } = *publisher;
    let origin = summary.units.to_map(WORLD.min);
    let at_scale_1 = Camera { center: Point::ZERO, scale: 1.0, size: Point::ZERO };
    let reach = within_label_reach(Rect::at(Point::ZERO), &at_scale_1, summary).max / pixel(0);
    let reach = reach + Point::new(1.0, 1.0) * if publisher.styled.sizes.is_some() { MOST_EXTRA_GAP } else { 0.0 };
    let may_open = publisher.may_open();
    let (legend, has_key) = legend::all(publisher);
    let edition = edition(publisher);
    let mut index = json!({
        "title": options.title,
        "counts": format!("{}, {}", counted(summary.nodes, "node"), counted(summary.edges, "edge")),
        "constants": constants::all(),
        "theme": options.theme.map(|theme| u8::from(theme == Theme::Dark)),
        "nodeCount": summary.nodes,
        "isDirected": summary.directed,
        "hasSizes": publisher.styled.sizes.is_some(),
        "isDiff": publisher.changes.is_some(),
        "fitsOneView": summary.fits_one_view(),
        "nodeQuota": summary.node_quota,
        "railQuota": summary.rail_quota,
        "lastLayer": summary.last_layer(),
        "levels": contents.levels,
        "fullScale": summary.full_scale,
        "units": [origin.x, origin.y, summary.units.pixel],
        "extent": chunk::bounds(summary.extent()),
        "reach": reach.array(),
        "openings": openings(publisher)?,
        "colors": colors(publisher),
        "changeColors": Change::ALL.map(|change| publisher.color(|frame| frame.theme().change(change))),
        "legend": legend,
        "hasKey": has_key,
        "edition": edition,
        "start": options.start.address(publisher, &edition),
        "hasSelection": options.start.selected().is_some(),
        "figureScale": details.close_up.figure_scale,
        "diagramFrom": summary.diagram_from().filter(|_| details.close_up.diagram().is_some() && may_open),
        "edgesFrom": summary.close_up.as_ref().and_then(|close_up| close_up.edges_from).filter(|_| may_open),
        "caption": caption(publisher),
        "linkStarts": contents.link_runs.iter().map(|run| run.start).collect::<Vec<_>>(),
        "regionCount": publisher.geography.map_or(0, |geography| geography.regions.len()),
        "trunkRoads": trunk_roads(publisher),
        "search": contents.search,
    });
    if let Some(fields) = index.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    chunk::encode(&index, Compression::best())
}

fn openings(publisher: &Publisher<'_>) -> Result<Vec<[f64; 5]>> {
    let opening = Opening::read(publisher.map)?;
    let for_size = |size: Point| {
        let camera = opening.camera(size);
        let [x, y] = chunk::place(camera.center).map(chunk::hundredths);
        [size.x, size.y, x, y, camera.scale]
    };
    Ok(WIDTHS.par_iter().flat_map_iter(|&width| HEIGHTS.map(|height| for_size(Point::new(width, height)))).collect())
}

fn colors(publisher: &Publisher<'_>) -> Value {
    let of_theme = |color: fn(Theme) -> Rgb| publisher.color(|frame| color(frame.theme()));
    json!({
        "sea": publisher.color(|frame| frame.background()),
        "ground": publisher.color(|frame| frame.ground()),
        "border": publisher.color(|frame| frame.look.palette.border()),
        "paper": of_theme(Theme::background),
        "coast": of_theme(Theme::coast),
        "text": of_theme(Theme::text),
        "incoming": of_theme(Theme::incoming),
        "outgoing": of_theme(Theme::outgoing),
        "linked": of_theme(Theme::linked),
        "mark": of_theme(Theme::mark),
        "trunkRoad": of_theme(Theme::trunk_road),
        "trunkRoadCasing": of_theme(Theme::trunk_road_casing),
        "edge": of_theme(|theme| theme.rail(DARKNESS[0])),
        "edgeAmongFigures": of_theme(|theme| theme.rail(DARKNESS[1])),
    })
}

/// The busiest come last.
fn trunk_roads(publisher: &Publisher<'_>) -> Vec<Value> {
    let Some(geography) = publisher.geography.filter(|_| !publisher.styled.changes_edges()) else { return Vec::new() };
    let entry = |road: &TrunkRoad| {
        let points: Vec<_> = road.points.iter().map(|&point| chunk::place(point).map(chunk::hundredths)).collect();
        let band = trunk_roads::width(road.edges, geography);
        let widths = [band + 2.0 * trunk_roads::CASING, band].map(chunk::hundredths);
        json!({ "points": points, "widths": widths, "until": road.until_layer })
    };
    geography.trunk_roads.iter().rev().map(entry).collect()
}

fn caption(publisher: &Publisher<'_>) -> Option<Value> {
    let caption = publisher.summary.close_up.as_ref()?.caption?;
    let title = publisher.details.close_up.title.as_ref()?;
    let rect = Rect::from_array(caption.rect).flipped();
    Some(json!({
        "at": chunk::place(Point::new(caption.anchor[0], caption.anchor[1])),
        "offset": rect.center().array(),
        "scale": rect.size().x / title.size.x,
        "marks": marks::painted(&title.marks, Point::ZERO, &marks::plain_brushes(publisher)),
    }))
}

/// It differs between two builds in which a place, or a region's number, means something else.
fn edition(publisher: &Publisher<'_>) -> String {
    let mut hasher = crc32fast::Hasher::new();
    for &node in publisher.order {
        let place = publisher.summary.units.to_map(publisher.details.position(node));
        hasher.update(publisher.graph.ids.get(node).as_bytes());
        for number in [place.x, place.y, publisher.details.innermost_region(node).into()] {
            hasher.update(&number.to_le_bytes());
        }
    }
    format!("{:08x}", hasher.finalize())
}
