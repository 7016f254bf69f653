//! The attributes that give positions.

use super::conventions::{some_of, take_column};
use super::text::Text;
use crate::Graph;
use crate::geometry::Point;
use crate::graph::Column;

const PLAIN_NAMES: [[&str; 2]; 2] = [["x", "y"], ["fx", "fy"]];
const DEGREE_NAMES: [[&str; 2]; 4] = [["longitude", "latitude"], ["lon", "lat"], ["lng", "lat"], ["long", "lat"]];
/// Mercator's projection has the poles at infinity. Online maps end here too.
const FARTHEST_LATITUDE: f64 = 85.0;

/// Nodes with the position that the file gives, or none if that cannot be read.
type Given = Vec<(u32, Option<Point>)>;

/// Takes positions written as `pos="x,y"`, with or without brackets, a third number or a `!`.
pub fn take_pos_attribute(graph: &mut Graph, text: &Text<'_>) {
    let read = |value: &str| {
        let value = &value[..value.floor_char_boundary(200)];
        let mut numbers = value.split(|c| ",!()[] \t\n".contains(c)).filter(|n| !n.is_empty()).map(str::parse);
        Some(Point::new(numbers.next()?.ok()?, numbers.next()?.ok()?))
    };
    // In a graph of words, `pos` is the part of speech.
    let holds_points = |column: &Column| column.values.iter().any(|value| read(value).is_some());
    if graph.node_attributes.column("pos").is_some_and(holds_points) {
        let column = graph.node_attributes.remove("pos").unwrap_or_default();
        let given = column.iter().filter(|(_, value)| !value.trim().is_empty());
        set_positions(graph, given.map(|(node, value)| (node, read(value))).collect(), text);
    }
}

/// Takes positions from a pair of the attributes called `names`.
pub fn take_coordinates(graph: &mut Graph, names: &[String], text: &Text<'_>) {
    let is_offered = |pair: &&[&str; 2]| names.iter().any(|name| name.eq_ignore_ascii_case(pair[0]));
    let first_of = |pairs: &[[&'static str; 2]]| {
        pairs.iter().filter(is_offered).find_map(|&pair| Some((pair, read_pair(graph, pair)?)))
    };
    let plain = first_of(&PLAIN_NAMES);
    let degrees = first_of(&DEGREE_NAMES).map(|(_, given)| given);
    let Some((pair, given)) = plain else {
        return set_positions(graph, projected(degrees.unwrap_or_default()), text);
    };
    // What we write has projected `x` and `y` beside the degrees and the `crs` that they came from.
    let are_degrees = match &degrees {
        Some(degrees) => degrees
            .iter()
            .all(|entry| given.binary_search_by_key(&entry.0, |own| own.0).is_ok_and(|at| given[at] == *entry)),
        None => has_crs_of_degrees(graph),
    };
    set_positions(graph, if are_degrees { projected(given) } else { given }, text);
    if pair[0] == "x" {
        for (name, in_degrees) in pair.into_iter().zip(DEGREE_NAMES[0]) {
            if let Some(column) = take_column(graph, name).filter(|_| are_degrees && degrees.is_none()) {
                graph.node_attributes.overlay(in_degrees, column);
            }
        }
    }
}

/// Tools that know no positions write the same one for every node.
pub fn drop_if_all_equal(graph: &mut Graph, text: &Text<'_>) {
    let mut given = graph.positions.iter().flatten();
    let Some(&first) = given.next() else { return };
    if given.clone().next().is_some() && given.all(|&other| other == first) {
        text.note("all its positions are the same, so they were left to the layout");
        (graph.positions, graph.shared_position) = (Vec::new(), Some(first));
    }
}

fn read_pair(graph: &Graph, names: [&str; 2]) -> Option<Given> {
    let holds_numbers = |column: &&Column| column.values.iter().any(|value| value.trim().parse::<f64>().is_ok());
    let [xs, ys] = names.map(|name| graph.node_attributes.column_ignoring_case(name).filter(holds_numbers));
    let xs = xs?;
    let ys = ys?;
    let read = |x: &str, y: &str| Some(Point::new(x.trim().parse().ok()?, y.trim().parse().ok()?));
    Some(xs.iter().map(|(node, x)| (node, read(x, ys.get(node).unwrap_or_default()))).collect())
}

/// Whether the graph's coordinate reference system, as OSMnx and GeoPandas state it, is one of longitude and latitude.
fn has_crs_of_degrees(graph: &Graph) -> bool {
    let crs = graph.attributes.column_ignoring_case("crs").and_then(|column| column.get(0)).unwrap_or_default();
    let crs = crs.to_ascii_lowercase().replace(' ', "");
    let is_projected = ["utm", "projcs", "projcrs"].iter().any(|word| crs.contains(word));
    let names = ["4326", "4269", "4258", "crs84", "longlat", "latlong"];
    crs == "wgs84" || (!is_projected && names.iter().any(|name| crs.contains(name)))
}

/// Mercator's projection, which keeps shapes as online maps show them. Numbers that are no degrees stay as they are.
fn projected(mut given: Given) -> Given {
    let points = || given.iter().filter_map(|(_, point)| point.filter(|point| point.is_finite()));
    if points().any(|point| point.x.abs() > 360.0 || point.y.abs() > 90.0) {
        return given;
    }
    // Places on both sides of the date line belong together.
    let spans_date_line = points().all(|point| point.x.abs() > 90.0) && points().any(|point| point.x > 0.0);
    for point in given.iter_mut().filter_map(|(_, point)| point.as_mut().filter(|point| point.is_finite())) {
        if spans_date_line && point.x < 0.0 {
            point.x += 360.0;
        }
        point.y = point.y.clamp(-FARTHEST_LATITUDE, FARTHEST_LATITUDE).to_radians().tan().asinh().to_degrees();
    }
    given
}

/// Sets the positions that are finite, and warns of the others.
fn set_positions(graph: &mut Graph, given: Given, text: &Text<'_>) {
    let mut faulty = Vec::new();
    for (node, position) in given {
        match position.filter(|position| position.is_finite()) {
            Some(position) => {
                graph.positions.resize(graph.ids.len(), None);
                graph.positions[node as usize] = Some(position);
            }
            None => faulty.push(node),
        }
    }
    if !faulty.is_empty() {
        let names = some_of(faulty.iter().map(|&node| graph.ids.get(node)));
        text.note(format_args!("the position is not two finite numbers, and is left to the layout, for {names}"));
    }
}
