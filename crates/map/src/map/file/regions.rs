//! The sections that hold the regions, each node's region, and the groups that the graph's file gave.

use super::codec::{Decoded, Malformed, Reader, Writer, require};
use crate::map::Summary;
use crate::map::geography::{Border, DEEPEST, Geography, Land, NO_HUE, Region, RegionLabel, SHADES, TrunkRoad};
use crate::map::label::Face;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::geometry::tile::WORLD;
use graphmaps_graph::graph::{Groups, Nesting};

const REGION_LABEL_FACES: [Face; 3] = [Face::SmallName, Face::LargeName, Face::TinyName];

/// A coast can lie outside layer 0's tile, where no point can be stored. So borders are stored at half size.
fn halved(point: Point) -> Point {
    (point + WORLD.center()) / 2.0
}

fn doubled(point: Point) -> Point {
    point * 2.0 - WORLD.center()
}

fn write_nesting(nesting: &Nesting, out: &mut Writer) {
    out.count(nesting.proper().len());
    for group in nesting.proper() {
        out.number(nesting.parent(group));
    }
}

fn read_nesting(from: &mut Reader<'_>) -> Decoded<Nesting> {
    let mut nesting = Nesting::default();
    for _ in 0..from.count()? {
        nesting.add(from.index(nesting.len())?);
    }
    Ok(nesting)
}

pub fn write_geography(geography: &Geography, out: &mut Writer) {
    write_nesting(&geography.nesting, out);
    for region in &geography.regions[1..] {
        out.text(&region.name);
        out.number(region.size);
        out.number(region.top_node);
        out.bytes.extend([region.tint, region.opens_at, u8::from(region.region_label.is_some())]);
        if let Some(region_label) = &region.region_label {
            write_region_label(region_label, out);
        }
    }
    out.count(geography.land.borders.len());
    for border in &geography.land.borders {
        out.number(border.left);
        out.number(border.right.map_or(0, |right| right + 1));
        out.polyline(&border.points.iter().map(|&point| halved(point)).collect::<Vec<_>>());
    }
    out.count(geography.trunk_roads.len());
    for road in &geography.trunk_roads {
        for number in [road.regions[0], road.regions[1], road.edges, road.edge] {
            out.number(number);
        }
        out.byte(road.until_layer);
        out.polyline(&road.points);
    }
}

pub fn read_geography(from: &mut Reader<'_>, summary: &Summary) -> Decoded<Geography> {
    let nodes = summary.nodes;
    let nesting = read_nesting(from)?;
    let mut regions = vec![Region::default()];
    for number in nesting.proper() {
        let name = from.text()?.to_owned();
        let size = from.index(nodes + 1)?;
        let top_node = from.index(nodes)?;
        let tint = from.byte()?;
        let opens_at = from.byte()?;
        let region_label = if from.byte()? == 0 { None } else { Some(read_region_label(from)?) };
        let is_tint_known =
            if regions[nesting.parent(number) as usize].opens_at == 0 { tint <= NO_HUE } else { tint < SHADES };
        require(is_tint_known && nesting.depth(number) <= DEEPEST)?;
        regions.push(Region { name, size, top_node, tint, opens_at, region_label });
    }
    let borders = from.list(|from| {
        let (left, right) = (from.index(nesting.len())?, from.index(nesting.len() + 1)?.checked_sub(1));
        let points: Vec<Point> = from.polyline()?.into_iter().map(doubled).collect();
        require(points.len() >= 2 && right != Some(left))?;
        Ok(Border { left, right, points })
    })?;
    let land = Land::new(&nesting, borders).ok_or(Malformed)?;
    require(land.outlines.iter().all(|outline| outline.area > 0.0))?;
    let trunk_road = |from: &mut Reader<'_>| {
        let regions = [from.index(nesting.len())?, from.index(nesting.len())?];
        let edges = from.index(summary.edges.saturating_add(1))?;
        let edge = from.index(summary.edges)?;
        let until_layer = from.byte()?;
        let points = from.polyline()?;
        require(points.len() >= 2 && edges > 0)?;
        Ok(TrunkRoad { regions, edges, edge, points, until_layer })
    };
    let trunk_roads = if from.rest.is_empty() { Vec::new() } else { from.list(trunk_road)? };
    Ok(Geography { trunk_roads, ..Geography::new(nesting, regions, land) })
}

fn write_region_label(region_label: &RegionLabel, out: &mut Writer) {
    let face = REGION_LABEL_FACES.iter().position(|&face| face == region_label.face).unwrap_or(0);
    out.point(halved(region_label.center), Point::ZERO);
    out.bytes.extend([face as u8, region_label.width, region_label.steps.start, region_label.steps.end]);
    out.float(region_label.from_scale.into());
    out.count(region_label.lines.len());
    for line in &region_label.lines {
        out.text(line);
    }
}

fn read_region_label(from: &mut Reader<'_>) -> Decoded<RegionLabel> {
    let center = doubled(from.point(&mut Point::default())?);
    let face = *REGION_LABEL_FACES.get(usize::from(from.byte()?)).ok_or(Malformed)?;
    let width = from.byte()?;
    let steps = from.byte()?..from.byte()?;
    let from_scale = from.float()? as f32;
    let lines = from.list(|from| Ok(from.text()?.to_owned()))?;
    require((1..=2).contains(&lines.len()) && lines.iter().all(|line| line.len() <= 4096))?;
    Ok(RegionLabel { center, lines, face, width, steps, from_scale })
}

/// Each node's innermost region or group.
pub fn write_memberships(of_node: &[u32], out: &mut Writer) {
    for &group in of_node {
        out.number(group);
    }
}

pub fn read_memberships(from: &mut Reader<'_>, nodes: usize, nesting: &Nesting) -> Decoded<Vec<u32>> {
    (0..nodes).map(|_| from.index(nesting.len())).collect()
}

pub fn write_groups(groups: &Groups, out: &mut Writer) {
    write_nesting(&groups.nesting, out);
    for name in &groups.names {
        out.text(name);
    }
    write_memberships(&groups.of_node, out);
}

pub fn read_groups(from: &mut Reader<'_>, nodes: usize) -> Decoded<Groups> {
    let nesting = read_nesting(from)?;
    let names = (0..nesting.len()).map(|_| Ok(from.text()?.to_owned())).collect::<Decoded<_>>()?;
    Ok(Groups { of_node: read_memberships(from, nodes, &nesting)?, nesting, names })
}
