//! Chunks of nodes and of rails, and the directory that lists a layer's chunks.

use super::codec::{Decoded, Reader, Writer, require};
use super::container::Section;
use super::graph::{read_style, write_style};
use crate::map::content::{MapNode, Place, Rail, Summary};
use crate::map::label::{Face, Label, Side};
use graphmaps_graph::geometry::{Point, Rect, Segment};

/// A chunk, with the box round what it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChunkEntry {
    pub bounds: Rect,
    pub section: Section,
}

/// The chunks of what one layer adds.
#[derive(Default)]
pub struct Directory {
    pub nodes: Vec<ChunkEntry>,
    pub rails: Vec<ChunkEntry>,
}

impl Directory {
    pub fn write(&self, out: &mut Writer) {
        for entries in [&self.nodes, &self.rails] {
            out.count(entries.len());
            for entry in entries {
                out.point(entry.bounds.min, Point::ZERO);
                out.point(entry.bounds.max, entry.bounds.min);
                entry.section.write(out);
            }
        }
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let entry = |from: &mut Reader<'_>| {
            let mut last = Point::ZERO;
            Ok(ChunkEntry {
                bounds: Rect::new(from.point(&mut last)?, from.point(&mut last)?),
                section: Section::read(from)?,
            })
        };
        Ok(Self { nodes: from.list(entry)?, rails: from.list(entry)? })
    }
}

pub fn write_nodes(nodes: &[&MapNode], out: &mut Writer) {
    out.count(nodes.len());
    let mut last = Point::ZERO;
    for MapNode { id, place, style, label } in nodes {
        out.point(place.position, std::mem::replace(&mut last, place.position));
        for number in [*id, place.rank, place.community] {
            out.number(number);
        }
        write_style(*style, out);
        out.byte(label.side.0 | (label.face as u8) << 3);
        out.byte(label.width as u8);
        write_scale(label.from_scale, out);
        out.text(&label.text);
    }
    let grown: Vec<_> =
        nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.label.grown.as_ref()?))).collect();
    if !grown.is_empty() {
        out.count(grown.len());
    }
    for (index, label) in grown {
        out.count(index);
        out.number(label.width);
        write_scale(label.from_scale, out);
        out.text(&label.text);
    }
}

/// Details are round numbers, whose low bytes are zero.
fn write_scale(scale: f32, out: &mut Writer) {
    out.number(scale.to_bits().swap_bytes());
}

fn read_scale(from: &mut Reader<'_>) -> Decoded<f32> {
    let scale = f32::from_bits((from.number()? as u32).swap_bytes());
    require(scale > 0.0).map(|()| scale)
}

fn read_label_text<'a>(from: &mut Reader<'a>) -> Decoded<&'a str> {
    let text = from.text()?;
    require(text.len() <= 4096).map(|()| text)
}

/// Visits each node, with its label's text apart, as that costs the most to keep.
pub fn visit_nodes<'a>(
    from: &mut Reader<'a>,
    layer: u8,
    summary: &Summary,
    mut visit: impl FnMut(MapNode, &'a str),
) -> Decoded<()> {
    let mut last = Point::ZERO;
    for _ in 0..from.count()? {
        let position = from.point(&mut last)?;
        let id = from.index(summary.nodes)?;
        let rank = from.index(summary.nodes)?;
        let community = from.index(summary.nodes)?;
        let style = read_style(from)?;
        let flags = from.byte()?;
        let width = from.byte()?;
        let face = if flags & 8 == 0 { Face::Regular } else { Face::Bold };
        let from_scale = read_scale(from)?;
        let text = read_label_text(from)?;
        let label = Label { face, width: width.into(), side: Side(flags & 7), from_scale, ..Label::default() };
        visit(MapNode { id, place: Place { position, rank, community, layer }, style, label }, text);
    }
    Ok(())
}

pub fn read_nodes(from: &mut Reader<'_>, layer: u8, summary: &Summary) -> Decoded<Vec<MapNode>> {
    let mut nodes = Vec::new();
    visit_nodes(from, layer, summary, |mut node, text| {
        node.label.text = text.to_owned();
        nodes.push(node);
    })?;
    let grown_count = if from.rest.is_empty() { 0 } else { from.count()? };
    for _ in 0..grown_count {
        let index = from.index(nodes.len())?;
        let width = from.index(usize::from(summary.widest_grown) + 1)? as u16;
        let from_scale = read_scale(from)?;
        let text = read_label_text(from)?.to_owned();
        let short = &mut nodes[index as usize].label;
        short.grown = Some(Box::new(Label {
            extra_gap: 0.0,
            text,
            face: short.face,
            width,
            side: short.side,
            from_scale,
            grown: None,
        }));
    }
    Ok(nodes)
}

pub fn write_rails(rails: &[&Rail], out: &mut Writer) {
    out.count(rails.len());
    let mut last = Point::ZERO;
    for rail in rails {
        out.point(rail.segment.from, std::mem::replace(&mut last, rail.segment.from));
        out.point(rail.segment.to, last);
        out.number(rail.traffic);
        out.number(rail.edge);
        out.bytes.extend(rail.arrow_until);
    }
}

pub fn read_rails(from: &mut Reader<'_>, layer: u8, summary: &Summary) -> Decoded<Vec<Rail>> {
    let mut last = Point::ZERO;
    from.list(|from| {
        let mut start = from.point(&mut last)?;
        let segment = Segment::new(last, from.point(&mut start)?);
        let traffic = from.index(usize::MAX)?;
        let edge = from.index(summary.edges)?;
        Ok(Rail { segment, layer, traffic, edge, arrow_until: [from.byte()?, from.byte()?] })
    })
}
