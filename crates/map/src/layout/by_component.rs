//! Laying out each connected component alone, and putting them side by side.

use std::borrow::Cow;

use rayon::prelude::*;

use super::component::Component;
use super::pack::DrawnComponent;
use super::{Layout, POINTS_PER_EDGE, Request, atlas, distances, force, islands, layered, ribbon, spread, stress};
use graphmaps_graph::Result;
use graphmaps_graph::analysis::communities::Communities;
use graphmaps_graph::analysis::components;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::geometry::Point;
use graphmaps_graph::graph::Weighted;

/// How far a layout may be stretched to fill the window. Communities should stay about round.
const MOST_STRETCH: f64 = 1.3;

/// A layout, with what it needs to know of the whole graph.
enum Method<'a> {
    Atlas(Weighted, Cow<'a, Communities>),
    Force,
    /// The length that the file gives to each edge.
    Stress(Option<Vec<Option<f64>>>),
    Layered,
}

impl<'a> Method<'a> {
    fn new(request: &Request<'a>, layout: Layout) -> Result<Self> {
        Ok(match layout {
            Layout::Atlas => {
                let links = Weighted::of(request.graph, request.adjacency);
                if let Some(groups) = request.groups {
                    let (links, communities) = atlas::grouping::regrouped(&links, groups, request.seed);
                    return Ok(Self::Atlas(links, Cow::Owned(communities)));
                }
                let communities = match request.communities {
                    Some(known) => Cow::Borrowed(known),
                    None => Cow::Owned(Communities::detect(&links, request.seed, request.progress)?),
                };
                Self::Atlas(links, communities)
            }
            Layout::Stress => Self::Stress(request.graph.positive_edge_numbers(&["len", "length", "distance"])),
            Layout::Layered => Self::Layered,
            _ => Self::Force,
        })
    }

    fn is_spread(&self, wanted: Option<bool>) -> bool {
        match self {
            // Rows are spread, if at all, once they are packed.
            Self::Layered => false,
            // Given lengths would be lost.
            Self::Stress(Some(_)) => wanted == Some(true),
            _ => wanted != Some(false),
        }
    }

    fn freedom(&self, spread: Option<bool>) -> islands::Freedom {
        let is_spread = self.is_spread(spread);
        let may_stretch = is_spread && !matches!(self, Self::Stress(_));
        islands::Freedom {
            most_stretch: if may_stretch { MOST_STRETCH } else { 1.0 },
            may_resize_islands: is_spread || matches!(self, Self::Atlas(..)),
        }
    }
}

/// A graph taken apart into its components.
struct Components<'a> {
    request: &'a Request<'a>,
    method: Method<'a>,
    members: Csr<u32>,
    /// The numbers of each component's edges, if the method needs them.
    edges: Csr<u32>,
    /// Each node's number in its component.
    local: Vec<u32>,
    largest: Option<u32>,
}

pub fn lay_out(request: &Request<'_>, layout: Layout) -> Result<Vec<Point>> {
    let method = Method::new(request, layout)?;
    // Made-up links join the components that a group has nodes in.
    let joined = match &method {
        Method::Atlas(links, _) if request.groups.is_some() => {
            let adjacency = links.map(|&(other, _)| other);
            Some((components::of(&adjacency), adjacency))
        }
        _ => None,
    };
    let request = match &joined {
        Some((components, adjacency)) => &Request { adjacency, components, ..*request },
        None => request,
    };
    let Request { graph, adjacency, components: partition, progress, .. } = *request;
    let component_of = |node: u32| partition.group_of[node as usize];
    let members = partition.members();
    let edges = if matches!(method, Method::Layered | Method::Stress(Some(_))) { &graph.edges[..] } else { &[] };
    let all = Components {
        request,
        method,
        edges: Csr::group(partition.count, edges.iter().map(|edge| component_of(edge.source)).zip(0u32..)),
        local: partition.numbers_within(),
        largest: members.indices().max_by_key(|&index| members[index].len()),
        members,
    };
    let mut pieces = all.members.indices().into_par_iter().map(|index| all.draw(index)).collect::<Result<Vec<_>>>()?;
    match all.method {
        Method::Layered => islands::arrange_in_rows(&mut pieces, request.seed, progress)?,
        _ => islands::arrange(&mut pieces, &all.method.freedom(request.spread), request.seed, progress)?,
    }
    let position = |node: u32| pieces[component_of(node) as usize].positions[all.local[node as usize] as usize];
    Ok(adjacency.indices().map(|node| position(node) * POINTS_PER_EDGE).collect())
}

impl Components<'_> {
    fn draw(&self, index: u32) -> Result<DrawnComponent> {
        let Request { adjacency, seed, progress, .. } = *self.request;
        let members = &self.members[index];
        let component = Component {
            members,
            adjacency: adjacency.induced(members, |node| Some(self.local[node as usize])),
            seed,
            progress: if Some(index) == self.largest { progress.clone() } else { progress.silent() },
        };
        let is_spread = self.method.is_spread(self.request.spread);
        let is_thin =
            matches!(self.method, Method::Stress(None) | Method::Force) && ribbon::is_thin(&component.adjacency);
        let as_ribbon = match self.method {
            Method::Stress(None) if is_thin => {
                ribbon::lay_out(&component.adjacency, is_spread, seed, &component.progress)?
            }
            _ => None,
        };
        let mut positions = match as_ribbon {
            Some(positions) => positions,
            None if members.len() == 1 => vec![Point::ZERO],
            None => self.positions(index, &component)?,
        };
        if is_spread {
            // A line that is given more area crumples.
            if !is_thin {
                spread::even_out(&mut positions, &component.progress)?;
            }
            spread::to_unit_density(&mut positions);
        }
        Ok(DrawnComponent { positions, adjacency: component.adjacency })
    }

    fn positions(&self, index: u32, component: &Component<'_>) -> Result<Vec<Point>> {
        let graph = self.request.graph;
        let edges = self.edges[index].iter().map(|&number| {
            let edge = graph.edges[number as usize];
            (number as usize, self.local[edge.source as usize], self.local[edge.target as usize])
        });
        let positions = match &self.method {
            Method::Layered => return layered::lay_out(graph, component, edges.map(|(_, a, b)| (a, b)).collect()),
            Method::Atlas(links, communities) => {
                let links = links.induced(component.members, |node| Some(self.local[node as usize]));
                atlas::lay_out(links, &communities.among(component.members), component.seed, &component.progress)?
            }
            Method::Force => force::lay_out(&component.adjacency, component.seed, &component.progress)?,
            Method::Stress(None) => stress::lay_out(component, None)?,
            Method::Stress(Some(lengths)) => {
                let given = edges.filter_map(|(edge, a, b)| Some((a, b, lengths[edge]?)));
                stress::lay_out(component, Some(&distances::lengths(&component.adjacency, given)))?
            }
        };
        Ok(turned_widest(positions))
    }
}

/// Centres `positions` and turns them so that they are widest from left to right, as windows are.
fn turned_widest(mut positions: Vec<Point>) -> Vec<Point> {
    let center = Point::mean(positions.iter().copied());
    // Doubling the angles makes opposite offsets add up.
    let doubled = Point::mean(positions.iter().map(|&p| (p - center).rotated(p - center)));
    let turn = Point::polar(1.0, -doubled.y.atan2(doubled.x) / 2.0);
    for p in &mut positions {
        *p = (*p - center).rotated(turn);
    }
    positions
}
