//! The chunks of nodes and of rails, and for each step the *directory* that lists all chunks with a place on the map.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::chunk::{self, hundredths, is_default, threshold};
use super::links::Facts;
use super::marks::{self, PageFigure};
use super::publisher::{Color, Publisher, color_of};
use super::{diagram, hints, regions};
use crate::scene::edge_style::EdgeStyle;
use crate::scene::rails::width_and_color;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::Rect;
use graphmaps_map::map::label::Label;
use graphmaps_map::map::{MapNode, Rail};
use graphmaps_map::style::{EdgeMixes, edge_mixes};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PageLabel {
    text: String,
    width: u16,
    #[serde(skip_serializing_if = "is_default")]
    is_bold: bool,
    #[serde(skip_serializing_if = "is_default")]
    side: u8,
    #[serde(skip_serializing_if = "is_default")]
    from: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    grown: Option<Box<PageLabel>>,
}

impl PageLabel {
    /// The page finds it a place.
    pub fn unplaced(label: Label) -> Self {
        Self { text: label.text, width: label.width, is_bold: label.face.is_bold(), ..Self::default() }
    }

    fn placed(mut label: Label) -> Self {
        let grown = label.grown.take().map(|grown| Box::new(Self::placed(*grown)));
        Self { side: label.side.0, from: threshold(label.from_scale), grown, ..Self::unplaced(label) }
    }
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PageNode<'a> {
    pub number: u32,
    pub rank: u32,
    pub layer: u8,
    pub color: Color,
    pub label: PageLabel,
    /// Under a style.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    /// The innermost.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub is_invisible: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub change: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub opens_from: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub figure: Option<PageFigure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facts: Option<Facts<'a>>,
}

impl PageNode<'_> {
    pub fn new(publisher: &Publisher<'_>, node: u32, label: PageLabel) -> Self {
        let place = publisher.details.places[node as usize];
        let number = publisher.number(node);
        let color = publisher.node_color(node);
        let radius = publisher.styled.sizes.as_ref().map(|_| hundredths(publisher.styled.radius(node)));
        Self { number, rank: place.rank, layer: place.layer, color, label, radius, ..Self::default() }
    }
}

#[derive(Serialize)]
struct Nodes {
    points: Vec<i64>,
    nodes: Vec<PageNode<'static>>,
}

#[derive(Serialize)]
struct Rails {
    points: Vec<i64>,
    styles: Vec<Value>,
    /// Three numbers for each: its style, and the layers until which its start and its end have an arrowhead.
    rails: Vec<usize>,
}

/// Returns the number of directories.
pub fn write(publisher: &Publisher<'_>) -> Result<usize> {
    let map = publisher.map;
    let mut land = regions::write_land(publisher)?;
    land.resize(land.len().max(map.layer_count()), Vec::new());
    for (land, level) in land.iter().zip(0u8..) {
        let mut lists = vec![("land", land.clone())];
        if level <= publisher.summary.last_layer() {
            let directory = map.directory(level)?;
            let of_nodes = publisher.add_each(&format!("nodes-{level}"), &directory.nodes, |entry| {
                Ok((nodes(publisher, map.node_chunk(level, entry)?), entry.bounds))
            })?;
            let mixes =
                publisher.styled.changes_edges().then(|| edge_mixes(map, level, publisher.styled, publisher.progress));
            let mixes = mixes.transpose()?.unwrap_or_default();
            let of_rails = publisher.add_each(&format!("rails-{level}"), &directory.rails, |entry| {
                Ok((rails(publisher, &map.rail_chunk(level, entry)?, &mixes), entry.bounds))
            })?;
            lists.extend([("nodes", of_nodes), ("rails", of_rails), ("hints", hints::write(publisher, level)?)]);
        }
        if level == 0 {
            lists.push(("diagram", diagram::write(publisher)?));
        }
        let lists: Vec<_> = lists.iter().map(|(kind, boxes)| (kind, listed(boxes, level))).collect();
        publisher.add(&format!("directory-{level}"), &json!({ "lists": lists }))?;
    }
    Ok(land.len())
}

/// Rounded outward to the pixels of `level`, which shortens them.
fn listed(boxes: &[Rect], level: u8) -> Vec<[f64; 4]> {
    let factor = 2f64.powi(level.into());
    let rounded = |&rect: &Rect| {
        let [left, top, right, bottom] = chunk::bounds(rect).map(|side| side * factor);
        [left.floor(), top.floor(), right.ceil(), bottom.ceil()].map(|side| side / factor)
    };
    boxes.iter().map(rounded).collect()
}

fn nodes(publisher: &Publisher<'_>, mut nodes: Vec<MapNode>) -> Nodes {
    nodes.retain(|node| !node.style.invisible);
    let points = publisher.packed(nodes.iter().map(|node| node.place.position));
    let for_page = |node: MapNode| {
        let bounds = publisher.details.close_up.bounds_of(node.id).filter(|_| publisher.styled.sizes.is_none());
        PageNode {
            region: publisher.details.region_of.get(node.id as usize).copied(),
            opens_from: bounds.map(|bounds| threshold(bounds.from_scale)),
            figure: bounds.map(|_| marks::of_loose_node(publisher, node.id)),
            ..PageNode::new(publisher, node.id, PageLabel::placed(node.label))
        }
    };
    Nodes { points, nodes: nodes.into_iter().map(for_page).collect() }
}

/// One stroke of a rail.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stroke {
    /// Of the strands of one rail, the later ones lie on top.
    turn: u8,
    traffic: u32,
    width_bits: u64,
    color: Color,
}

/// The page draws the strands of a rail inside each other, and not side by side, so it needs no code for them.
fn strokes(
    publisher: &Publisher<'_>,
    styles: &[Option<EdgeStyle<'_>>; 2],
    rail: &Rail,
    mixes: &EdgeMixes,
) -> Vec<Stroke> {
    let mix = mixes.get(&[rail.segment.from.bits(), rail.segment.to.bits()]);
    let [light, dark] = [0, 1].map(|theme| {
        let (width, color) = width_and_color(rail, &publisher.frames[theme]);
        match styles[theme].as_ref().zip(mix) {
            Some((style, mix)) => style.strands(mix, width, color).iter().map(|own| (own.width, own.color)).collect(),
            None => vec![(width, color)],
        }
    });
    let stroke = |turn: usize| Stroke {
        turn: turn as u8,
        traffic: rail.traffic,
        width_bits: hundredths(light[turn..].iter().map(|(width, _)| width).sum()).to_bits(),
        color: color_of([light[turn].1, dark[turn].1]),
    };
    (0..light.len()).map(stroke).collect()
}

fn rails(publisher: &Publisher<'_>, rails: &[Rail], mixes: &EdgeMixes) -> Rails {
    let edge_styles = publisher.frames.each_ref().map(|frame| EdgeStyle::of(publisher.styled, frame.look));
    let mut chunk = Rails { points: Vec::new(), styles: Vec::new(), rails: Vec::new() };
    let mut ends = Vec::new();
    let mut style_of = FxHashMap::default();
    for rail in rails {
        for stroke in strokes(publisher, &edge_styles, rail, mixes) {
            let style = *style_of.entry(stroke).or_insert_with(|| {
                // The page draws in the order of the traffic.
                let traffic = f64::from(stroke.traffic) + f64::from(stroke.turn) / 4.0;
                chunk.styles.push(
                    json!({ "traffic": traffic, "width": f64::from_bits(stroke.width_bits), "color": stroke.color }),
                );
                chunk.styles.len() - 1
            });
            let [at_start, at_end] = rail.arrow_until.map(|until| if stroke.turn == 0 { until.into() } else { 0 });
            chunk.rails.extend([style, at_start, at_end]);
            ends.extend([rail.segment.from, rail.segment.to]);
        }
    }
    Rails { points: publisher.packed(ends), ..chunk }
}
