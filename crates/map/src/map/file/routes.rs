//! Chunks of routes, and the index that tells where each edge's is.

use super::codec::{Decoded, Reader, Writer};
use super::container::Section;
use graphmaps_graph::geometry::Point;

/// The last chunk of each layer may have fewer.
pub const ROUTES_PER_CHUNK: usize = 256;

/// The chunks of routes, and each edge's route.
pub struct RouteIndex {
    pub chunks: Vec<Section>,
    pub route_of: Vec<u32>,
}

impl RouteIndex {
    pub fn write(chunks: &[Section], route_of: &[u32], out: &mut Writer) {
        out.count(chunks.len());
        for section in chunks {
            section.write(out);
        }
        out.count(route_of.len());
        for route in route_of {
            out.number(route.wrapping_add(1));
        }
    }

    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let chunks = from.list(Section::read)?;
        let route_of = from.list(|from| Ok(from.index(chunks.len() * ROUTES_PER_CHUNK + 1)?.wrapping_sub(1)))?;
        Ok(Self { chunks, route_of })
    }
}

/// An inflated chunk. Few of its routes may be wanted, so each is decoded only when it is.
pub struct RouteChunk {
    bytes: Box<[u8]>,
    starts: Vec<usize>,
}

impl RouteChunk {
    pub fn read(from: &mut Reader<'_>) -> Decoded<Self> {
        let bytes: Box<[u8]> = from.rest.into();
        let starts = from.list(|from| {
            let start = bytes.len() - from.rest.len();
            from.skip_polyline().map(|()| start)
        })?;
        Ok(Self { bytes, starts })
    }

    /// Nothing if it is not there or is no line.
    pub fn route(&self, place: usize) -> Option<Vec<Point>> {
        Reader { rest: &self.bytes[*self.starts.get(place)?..] }.polyline().ok().filter(|points| points.len() >= 2)
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.bytes.len() + size_of_val(&self.starts[..])
    }
}
