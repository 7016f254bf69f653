//! The graph itself in a map, so that the map opens without its source.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::codec::{Decoded, Reader, Writer, require};
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::image::Image;
use graphmaps_graph::graph::{
    Attributes, Cluster, Clusters, Column, DotSource, Edge, Graph, Kind, NodeStyle, Rgb, Strings,
};

pub fn write_style(style: NodeStyle, out: &mut Writer) {
    out.byte(u8::from(style.color.is_some()) | u8::from(style.invisible) << 1);
    out.bytes.extend(style.color.iter().flat_map(|color| color.0));
}

pub fn read_style(from: &mut Reader<'_>) -> Decoded<NodeStyle> {
    let flags = from.byte()?;
    let color = if flags & 1 == 1 { Some(Rgb([from.byte()?, from.byte()?, from.byte()?])) } else { None };
    Ok(NodeStyle { color, invisible: flags & 2 != 0 })
}

pub fn write_nodes(graph: &Graph, out: &mut Writer) {
    write_strings(&graph.ids, out);
    write_column(&graph.labels, out);
    for &style in &graph.styles {
        write_style(style, out);
    }
    out.count(graph.positions.len());
    for position in &graph.positions {
        out.byte(position.is_some().into());
        for coordinate in position.iter().flat_map(|position| position.array()) {
            out.float(coordinate);
        }
    }
    write_attributes(&graph.node_attributes, out);
    write_attributes(&graph.attributes, out);
    write_kinds(&[&graph.node_attributes, &graph.attributes], out);
}

/// A graph that has no edges yet.
pub fn read_nodes(from: &mut Reader<'_>) -> Decoded<Graph> {
    let ids = read_strings(from)?;
    let nodes = ids.len();
    let labels = read_column(from, nodes)?;
    let styles = (0..nodes).map(|_| read_style(from)).collect::<Decoded<_>>()?;
    let positions = from.list(|from| if from.byte()? == 0 { Ok(None) } else { read_position(from).map(Some) })?;
    require(positions.is_empty() || positions.len() == nodes)?;
    let mut node_attributes = read_attributes(from, nodes)?;
    let mut attributes = read_attributes(from, 1)?;
    read_kinds(from, &mut [&mut node_attributes, &mut attributes])?;
    Ok(Graph { ids, labels, styles, positions, node_attributes, attributes, ..Graph::default() })
}

pub fn write_edges(graph: &Graph, out: &mut Writer) {
    out.count(graph.edges.len());
    let mut last = 0;
    for edge in &graph.edges {
        out.signed(i64::from(edge.source) - std::mem::replace(&mut last, edge.source.into()));
        out.number(u64::from(edge.target) << 2 | u64::from(edge.invisible) << 1 | u64::from(edge.directed));
    }
    write_attributes(&graph.edge_attributes, out);
    write_kinds(&[&graph.edge_attributes], out);
}

pub fn read_edges(from: &mut Reader<'_>, nodes: usize) -> Decoded<(Vec<Edge>, Attributes)> {
    let mut source = 0i64;
    let edges = from.list(|from| {
        source = source.saturating_add(from.signed()?);
        let rest = from.number()?;
        require((0..nodes as i64).contains(&source) && rest >> 2 < nodes as u64)?;
        Ok(Edge {
            source: source as u32,
            target: (rest >> 2) as u32,
            directed: rest & 1 == 1,
            invisible: rest & 2 != 0,
        })
    })?;
    let mut attributes = read_attributes(from, edges.len())?;
    read_kinds(from, &mut [&mut attributes])?;
    Ok((edges, attributes))
}

pub fn write_dot_source(source: &DotSource, out: &mut Writer) {
    let tables = [&source.graph, &source.nodes, &source.edges, &source.clusters];
    for table in tables {
        write_attributes(table, out);
    }
    write_kinds(&tables, out);
}

/// For a `graph` that has all else.
pub fn read_dot_source(from: &mut Reader<'_>, graph: &Graph) -> Decoded<DotSource> {
    let mut source = DotSource {
        graph: read_attributes(from, 1)?,
        nodes: read_attributes(from, graph.node_count())?,
        edges: read_attributes(from, graph.edge_count())?,
        clusters: read_attributes(from, graph.groups.as_ref().map_or(1, |groups| groups.nesting.len()))?,
        ..DotSource::default()
    };
    read_kinds(from, &mut [&mut source.graph, &mut source.nodes, &mut source.edges, &mut source.clusters])?;
    Ok(source)
}

pub fn write_images(source: &DotSource, out: &mut Writer) {
    out.count(source.images.len());
    for (name, image) in &source.images {
        out.text(name);
        out.float(image.size.x);
        out.float(image.size.y);
        out.count(image.png.len());
        out.bytes.extend(&image.png);
    }
}

pub fn read_images(from: &mut Reader<'_>) -> Decoded<BTreeMap<String, Arc<Image>>> {
    let images = from.list(|from| {
        let name = from.text()?.to_owned();
        let size = read_position(from)?;
        require(size.x.is_normal() && size.y.is_normal() && size.x > 0.0 && size.y > 0.0)?;
        let length = from.count()?;
        Ok((name, Arc::new(Image::new(size, from.take(length)?.to_vec()))))
    })?;
    Ok(images.into_iter().collect())
}

pub fn write_clusters(clusters: &Clusters, out: &mut Writer) {
    out.count(clusters.all.len());
    for cluster in &clusters.all {
        out.number(cluster.parent);
        for value in [cluster.center.x, cluster.center.y, cluster.radius] {
            out.float(value);
        }
    }
    out.count(clusters.of_node.len());
    for &cluster in &clusters.of_node {
        out.number(cluster);
    }
}

pub fn read_clusters(from: &mut Reader<'_>) -> Decoded<Clusters> {
    let all = from.list(|from| {
        Ok(Cluster { parent: from.index(usize::MAX)?, center: read_position(from)?, radius: from.float()? })
    })?;
    require(all.iter().enumerate().all(|(index, cluster)| (index..all.len()).contains(&(cluster.parent as usize))))?;
    Ok(Clusters { of_node: from.list(|from| from.index(all.len()))?, all })
}

fn read_position(from: &mut Reader<'_>) -> Decoded<Point> {
    Ok(Point::new(from.float()?, from.float()?))
}

fn write_strings(strings: &Strings, out: &mut Writer) {
    out.count(strings.len());
    for text in strings.iter() {
        out.text(text);
    }
}

fn read_strings(from: &mut Reader<'_>) -> Decoded<Strings> {
    let mut strings = Strings::default();
    from.list(|from| from.text().map(|text| _ = strings.push(text)))?;
    Ok(strings)
}

fn write_column(column: &Column, out: &mut Writer) {
    write_strings(&column.values, out);
    out.count(column.cells.len());
    let mut next = 0;
    for &(row, value) in &column.cells {
        out.number(row - std::mem::replace(&mut next, row + 1));
        out.number(value);
    }
}

fn read_column(from: &mut Reader<'_>, rows: usize) -> Decoded<Column> {
    let values = read_strings(from)?;
    let mut next = 0;
    let cells = from.list(|from| {
        let row = next + from.index(rows - next as usize)?;
        next = row + 1;
        Ok((row, from.index(values.len())?))
    })?;
    Ok(Column { cells, values, ..Column::default() })
}

fn write_attributes(attributes: &Attributes, out: &mut Writer) {
    out.count(attributes.columns.len());
    for (name, column) in &attributes.columns {
        out.text(name);
        write_column(column, out);
    }
}

fn read_attributes(from: &mut Reader<'_>, rows: usize) -> Decoded<Attributes> {
    Ok(Attributes { columns: from.list(|from| Ok((from.text()?.to_owned(), read_column(from, rows)?)))? })
}

/// They come last in their section, where release 1 does not look.
fn write_kinds(tables: &[&Attributes], out: &mut Writer) {
    for (_, column) in tables.iter().flat_map(|table| &table.columns) {
        out.count(column.kinds.len());
        out.bytes.extend(column.kinds.iter().map(|&kind| kind as u8));
    }
}

fn read_kinds(from: &mut Reader<'_>, tables: &mut [&mut Attributes]) -> Decoded<()> {
    if from.rest.is_empty() {
        return Ok(());
    }
    for (_, column) in tables.iter_mut().flat_map(|table| &mut table.columns) {
        // A later release may know more kinds.
        column.kinds = from.list(|from| Ok(Kind::ALL.get(usize::from(from.byte()?)).copied().unwrap_or_default()))?;
    }
    Ok(())
}
