//! Making a map file with wrong content under right checksums, for the fuzzers.

use super::chunks::Directory;
use super::codec::Writer;
use super::container::{Assembly, Container, Packed, Section};
use super::{Root, RouteIndex};
use crate::Map;
use graphmaps_graph::Result;

/// A copy of `map` in which the content of each section has gone through `change`. The root comes last.
pub fn resealed(map: &Map, mut change: impl FnMut(Vec<u8>) -> Vec<u8>) -> Result<Vec<u8>> {
    let container = &map.container;
    let mut file = Assembly::new();
    let content = |section: Section| container.decode(section, |from| Ok(from.rest.to_vec()));
    let mut add = |bytes: Vec<u8>| file.add(Packed::of(&change(bytes)));
    let mut root = container.decode(container.root()?, Root::read)?;
    for section in &mut root.directories {
        let mut directory = container.decode(*section, Directory::read)?;
        let mut out = Writer::default();
        for entry in directory.nodes.iter_mut().chain(&mut directory.rails) {
            entry.section = add(content(entry.section)?);
        }
        directory.write(&mut out);
        *section = add(out.bytes);
    }
    let routes = map.route_index()?;
    let mut out = Writer::default();
    let chunks = routes.chunks.iter().map(|&chunk| content(chunk).map(&mut add)).collect::<Result<Vec<_>>>()?;
    RouteIndex::write(&chunks, &routes.route_of, &mut out);
    root.route_index = add(out.bytes);
    let optional = [
        &mut root.graph_groups,
        &mut root.dot_source,
        &mut root.images,
        &mut root.figures,
        &mut root.node_regions,
        &mut root.geography,
    ]
    .into_iter()
    .flatten();
    for section in [&mut root.graph_nodes, &mut root.graph_edges, &mut root.clusters].into_iter().chain(optional) {
        *section = add(content(*section)?);
    }
    let root = serde_json::to_vec(&root).map_err(|cause| container.damage(cause))?;
    let mut bytes = Vec::new();
    Container::of_pieces(file.finish(&change(root)), "")
        .copy_to(&mut bytes)
        .map_err(|cause| container.damage(cause))?;
    Ok(bytes)
}
