//! Chunks of nodes and of rails, and the directory that lists a layer's chunks.

use super::codec::{Decoded, Reader, Writer, require};
use super::container::Section;
use super::graph::{read_style, write_style};
use crate::geometry::{Point, Rect, Segment};
use crate::map::content::{MapNode, Place, Rail, Summary};
use crate::map::label::{Face, Label, Side};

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
        out.byte(label.width);
        out.number(label.from_detail.to_bits().swap_bytes());
        out.text(&label.text);
    }
}

pub fn read_nodes(from: &mut Reader<'_>, layer: u8, summary: &Summary) -> Decoded<Vec<MapNode>> {
    let mut last = Point::ZERO;
    from.list(|from| {
        let position = from.point(&mut last)?;
        let (id, rank, community) =
            (from.index(summary.nodes)?, from.index(summary.nodes)?, from.index(summary.nodes)?);
        let (style, flags, width) = (read_style(from)?, from.byte()?, from.byte()?);
        let from_detail = f32::from_bits((from.number()? as u32).swap_bytes());
        let (face, text) = (if flags & 8 == 0 { Face::Regular } else { Face::Bold }, from.text()?.to_owned());
        require(from_detail > 0.0 && text.len() <= 4096)?;
        let label = Label { text, face, width, side: Side(flags & 7), from_detail };
        Ok(MapNode { id, place: Place { position, rank, community, layer }, style, label })
    })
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
        let (traffic, edge) = (from.index(usize::MAX)?, from.index(summary.edges)?);
        Ok(Rail { segment, layer, traffic, edge, arrow_until: [from.byte()?, from.byte()?] })
    })
}
