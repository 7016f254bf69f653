//! The section that holds a map's diagram, or the bounds of its nodes' figures.

use super::codec::{Decoded, Malformed, Reader, Writer, require};
use crate::diagram::{ClusterBox, Diagram, Spline};
use crate::map::close_up::Plan;
use crate::map::close_up::figure_bounds::FigureBounds;
use graphmaps_graph::Graph;
use graphmaps_graph::geometry::{Curve, Point, Rect};

const DIAGRAM: u8 = 1;
const FIGURES: u8 = 2;
/// No coordinate of a diagram, in points, or of a figure's bounds, in pixels, is larger.
const FARTHEST: f64 = 1e12;

pub fn write(plan: &Plan, out: &mut Writer) {
    match plan {
        Plan::Dots => out.byte(0),
        Plan::Diagram(diagram) => {
            out.byte(DIAGRAM);
            write_diagram(diagram, out);
        }
        Plan::Figures(all_bounds) => {
            out.byte(FIGURES);
            for bounds in all_bounds {
                for side in bounds.rect.array() {
                    out.signed(side as i64);
                }
                out.number(bounds.from_scale.to_bits());
            }
        }
    }
}

/// For a `graph` that has all else. A kind of plan from a later release is none.
pub fn read(from: &mut Reader<'_>, graph: &Graph) -> Decoded<Plan> {
    Ok(match from.byte()? {
        DIAGRAM => Plan::Diagram(read_diagram(from, graph)?),
        FIGURES => Plan::Figures(graph.nodes().map(|_| read_bounds(from)).collect::<Decoded<_>>()?),
        _ => Plan::Dots,
    })
}

fn read_bounds(from: &mut Reader<'_>) -> Decoded<FigureBounds> {
    let mut corner = || within_bounds(Point::new(from.signed()? as f64, from.signed()? as f64));
    let rect = Rect::new(corner()?, corner()?);
    let from_scale = f32::from_bits(from.index(usize::MAX)?);
    require(from_scale > 0.0).map(|()| FigureBounds { rect, from_scale })
}

fn write_diagram(diagram: &Diagram, out: &mut Writer) {
    out.float(diagram.text_scale);
    for rect in &diagram.boxes {
        write_points(&[rect.min, rect.max], out);
    }
    for spline in &diagram.splines {
        write_points(spline.curve.points(), out);
        for center in spline.labels {
            write_points(center.as_slice(), out);
        }
    }
    for cluster in &diagram.clusters {
        write_points(
            &cluster.map_or(Vec::new(), |cluster| vec![cluster.rect.min, cluster.rect.max, cluster.title]),
            out,
        );
    }
}

fn read_diagram(from: &mut Reader<'_>, graph: &Graph) -> Decoded<Diagram> {
    let text_scale = from.float()?;
    require((0.01..=100.0).contains(&text_scale))?;
    let mut diagram = Diagram { boxes: Vec::new(), splines: Vec::new(), clusters: Vec::new(), text_scale };
    for _ in graph.nodes() {
        let [min, max] = read_points(from)?[..] else { return Err(Malformed) };
        diagram.boxes.push(Rect::new(min, max));
    }
    for _ in graph.edges() {
        let curve = Curve::from_points(read_points(from)?).ok_or(Malformed)?;
        let mut label = || Ok(read_points(from)?.pop());
        diagram.splines.push(Spline { curve, labels: [label()?, label()?, label()?] });
    }
    for _ in 0..graph.groups.as_ref().map_or(1, |groups| groups.nesting.len()) {
        diagram.clusters.push(match read_points(from)?[..] {
            [min, max, title] => Some(ClusterBox { rect: Rect::new(min, max), title }),
            [] => None,
            _ => return Err(Malformed),
        });
    }
    Ok(diagram)
}

fn write_points(points: &[Point], out: &mut Writer) {
    out.count(points.len());
    for coordinate in points.iter().flat_map(|point| point.array()) {
        out.float(coordinate);
    }
}

fn read_points(from: &mut Reader<'_>) -> Decoded<Vec<Point>> {
    from.list(|from| within_bounds(Point::new(from.float()?, from.float()?)))
}

fn within_bounds(point: Point) -> Decoded<Point> {
    require(point.x.abs().max(point.y.abs()) <= FARTHEST).map(|()| point)
}
