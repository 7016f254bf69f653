//! The chunks of what the page tells of a selected region, and of its links to others.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::chunk;
use super::land::region_label;
use super::publisher::Publisher;
use super::search::{Entry, EntryTable};
use crate::scene::region_graph::{self, Grouping, RegionLink};
use graphmaps_graph::Result;
use graphmaps_graph::csr::Csr;
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::wording::percent;
use graphmaps_map::map::Geography;
use graphmaps_map::regions;

pub const FACTS_PER_CHUNK: usize = 48;
const TOP_NODES: usize = 12;
const TRAITS: usize = 5;
/// Of a region's links, so many of the strongest are listed.
const MOST_LINKS: usize = 60;

pub fn write(publisher: &Publisher<'_>) -> Result<()> {
    let Some(geography) = publisher.geography else { return Ok(()) };
    let mut top_nodes = vec![Vec::new(); geography.regions.len()];
    for &node in publisher.by_rank {
        for region in geography.nesting.lineage(publisher.details.region_of[node as usize]) {
            if top_nodes[region as usize].len() < TOP_NODES {
                top_nodes[region as usize].push(node);
            }
        }
    }
    let pairs =
        geography.parts.indices().flat_map(|inner| geography.nesting.lineage(inner).map(move |outer| (outer, inner)));
    let within = Csr::group(geography.regions.len(), pairs.collect::<Vec<_>>().iter().copied());
    let all_traits = regions::all_traits(publisher.details);
    let all_links = region_graph::round_each(publisher.details, geography);
    let facts = |&region: &u32| {
        let own = geography.region(region);
        let outline = geography.outline(region);
        let mut around = publisher.lineage(region);
        around.pop();
        let bounds = outline.polygons.first().map_or(publisher.summary.extent(), |largest| largest.bounds);
        let top: Vec<_> =
            top_nodes[region as usize].iter().map(|&node| Entry::of_node(publisher, node).cut()).collect();
        let traits = all_traits[region as usize].iter();
        let published = traits.filter(|found| found.attribute.is_none() || publisher.options.has_attributes);
        let traits: Vec<_> =
            published.take(TRAITS).map(|found| [found.text(), percent(found.inside), percent(found.outside)]).collect();
        let (links, inner_edges) = &all_links[region as usize];
        json!({
            "name": own.name,
            "regionLabel": own.region_label.as_ref().map(|own| region_label(own, None)),
            "traits": traits,
            "size": own.size,
            "bounds": chunk::bounds(bounds),
            "around": around,
            "within": &within[region],
            "innerEdges": inner_edges,
            "links": lists_of_links(region, links),
            "top": EntryTable::new(top.iter()),
        })
    };
    let regions: Vec<u32> = geography.parts.indices().collect();
    let parts: Vec<&[u32]> = regions.chunks(FACTS_PER_CHUNK).collect();
    let chunk = |regions: &&[u32]| {
        let linked_with = |&region: &u32| {
            all_links[region as usize].0.iter().take(MOST_LINKS).map(move |(link, _)| link.other_end(region))
        };
        let mut others = BTreeMap::new();
        for other in regions.iter().flat_map(linked_with) {
            others.entry(other).or_insert_with(|| as_linked(publisher, geography, other));
        }
        Ok((json!({ "facts": regions.iter().map(facts).collect::<Value>(), "others": others }), ()))
    };
    publisher.add_each("regions", &parts, chunk).map(drop)
}

/// The outgoing, the incoming and those without a direction. Each list has the counts of all its regions and edges, and
/// for the strongest links the other region, the number of edges and whether it has an arrow.
fn lists_of_links(region: u32, links: &[(RegionLink, usize)]) -> [Value; 3] {
    let drawn = region_graph::worth_drawing(links, Grouping::Around(region));
    let list_of = |link: RegionLink| if link.is_directed { usize::from(link.to == region) } else { 2 };
    [0, 1, 2].map(|list| {
        let own = || links.iter().enumerate().filter(move |(_, (link, _))| list_of(*link) == list);
        let listed = own().take_while(|&(turn, _)| turn < MOST_LINKS);
        let row = |(_, entry): (usize, &(RegionLink, usize))| {
            json!([entry.0.other_end(region), entry.1, drawn.contains(entry)])
        };
        let edges: usize = own().map(|(_, (_, edges))| edges).sum();
        json!({ "regions": own().count(), "edges": edges, "strongest": listed.map(row).collect::<Value>() })
    })
}

/// What it takes to list `region` and to point at its name, which may be far from the land that has loaded.
fn as_linked(publisher: &Publisher<'_>, geography: &Geography, region: u32) -> Value {
    let own = geography.region(region);
    json!({
        "number": region,
        "name": if region == WHOLE { "No region" } else { &own.name },
        "tint": publisher.color(|frame| frame.look.palette.land(geography, region)),
        "ink": publisher.color(|frame| frame.look.palette.name(geography, region)),
        "regionLabel": own.region_label.as_ref().map(|own| region_label(own, None)),
    })
}
