//! What the card of a selected node tells, and what else only a selected node needs.

use std::collections::BTreeMap;

use serde::Serialize;

use super::chunk::is_default;
use super::columns::Integers;
use super::publisher::Publisher;
use crate::scene::foreground::MOST_LINKS;
use crate::scene::{neighbours, notes};
use graphmaps_map::map::close_up::Item;
use graphmaps_map::map::label::Label;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct FactTable<'a> {
    edges: Integers,
    /// Of the bold labels that they have while they are chosen.
    widths: Integers,
    /// The innermost of each. By those, the numbers and names of all regions from the outside in.
    regions: Integers,
    lineages: BTreeMap<u32, Vec<(u32, &'a str)>>,
    extras: Vec<Extras<'a>>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Extras<'a> {
    /// The file's label, and that on the map, unless they are the node's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    caption: Option<String>,
    /// If it has many neighbours, the numbers of those whose edges are drawn in full.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    foremost: Vec<u32>,
    #[serde(skip_serializing_if = "is_default")]
    readable_from: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    attributes: Vec<(&'a str, &'a str)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tooltip: Option<String>,
}

impl<'a> FactTable<'a> {
    pub fn new(publisher: &Publisher<'a>, nodes: &[u32]) -> Self {
        let details = publisher.details;
        let labels: Vec<Label> = nodes.iter().map(|&node| publisher.chosen_label(node)).collect();
        let regions = || nodes.iter().map(|&node| publisher.details.innermost_region(node));
        let mut lineages = BTreeMap::new();
        for region in regions() {
            lineages.entry(region).or_insert_with(|| publisher.lineage(region));
        }
        Self {
            edges: nodes.iter().map(|&node| details.incidence.edges_at(node).len() as u32).collect(),
            widths: Integers::steps(labels.iter().map(|label| label.width)),
            regions: Integers::steps(regions()),
            lineages,
            extras: nodes.iter().zip(labels).map(|(&node, label)| extras(publisher, node, label.text)).collect(),
        }
    }
}

fn extras<'a>(publisher: &Publisher<'a>, node: u32, caption: String) -> Extras<'a> {
    let Publisher { details, graph, summary, options, .. } = *publisher;
    let name = publisher.name(node);
    let label = graph.labels.get(node).filter(|label| !label.trim().is_empty());
    let mut extras = Extras {
        text: label.filter(|&label| label != name),
        caption: Some(caption).filter(|caption| caption != name),
        foremost: foremost(publisher, node),
        readable_from: summary.is_for_reading().then(|| details.close_up.scale_for_reading(node, summary, 0.0)),
        ..Extras::default()
    };
    if options.has_attributes {
        extras.attributes = graph.node_attributes.row(node).filter(|(name, _)| notes::is_for_people(name)).collect();
        extras.link = notes::link(graph, Item::Node(node)).map(|link| link.address().to_owned());
        extras.tooltip = notes::tooltip(graph, Item::Node(node)).filter(|note| Some(note.as_str()) != label);
    }
    extras
}

fn foremost(publisher: &Publisher<'_>, node: u32) -> Vec<u32> {
    let details = publisher.details;
    let edges = Some(details.incidence.edges_at(node)).filter(|edges| edges.len() > MOST_LINKS);
    let edges: Vec<u32> = edges.into_iter().flatten().copied().filter(|&edge| publisher.is_drawn(edge)).collect();
    let mut strongest = neighbours::of_edges(details, &edges, |other| other != node);
    strongest.truncate(if strongest.len() > MOST_LINKS { MOST_LINKS } else { 0 });
    strongest.iter().map(|neighbour| publisher.number(neighbour.node)).collect()
}
