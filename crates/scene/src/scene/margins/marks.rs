//! The sections that a picture's legend has and the window's has not.

use crate::scene::Scene;
use crate::scene::frame::Overlays;
use crate::scene::highlight::Flow;
use crate::scene::legend::{Channel, Legend, Section};
use crate::scene::theme::Theme;
use graphmaps_graph::change::Change;
use graphmaps_graph::graph::Rgb;

/// What a picture's legend says beyond the `sections` of its look: the marks that the window explains in other ways.
pub fn with_the_rest(mut sections: Vec<Section>, scene: &Scene, overlays: &Overlays<'_>, theme: Theme) -> Vec<Section> {
    let has = |channel: Channel| sections.iter().any(|section| section.channel == channel);
    let mut rest = Vec::new();
    let mut add =
        |channel: Channel, title: &str, legend: Legend| rest.push(Section { channel, title: title.to_owned(), legend });
    if !has(Channel::NodeSize) && scene.nodes.iter().any(|node| node.figure.is_none()) {
        add(Channel::NodeSize, "Dots", Legend::Remark("Larger ones matter more".to_owned()));
    }
    if !has(Channel::EdgeWidth) && !scene.rails.is_empty() {
        add(Channel::EdgeWidth, "Lines", Legend::Remark("Wider ones carry more edges".to_owned()));
    }
    if !scene.trunk_roads.is_empty() {
        let road = (theme.trunk_road_casing(), "Between two regions".to_owned(), 0);
        add(Channel::EdgeColor, "Main routes", Legend::Categories(vec![road]));
    }
    if let Some(selection) = overlays.selection.filter(|selection| !selection.reach.edges.is_empty()) {
        let name = |flow: u8| match flow {
            _ if let Some(change) = Flow::change(flow) => change.name(),
            _ if flow & Flow::MARKED != 0 => "Emphasised",
            Flow::IN => "Incoming",
            Flow::OUT => "Outgoing",
            _ => "Linked",
        };
        let mut entries: Vec<(Rgb, String, usize)> = Vec::new();
        for &flow in selection.reach.edges.values() {
            match entries.iter_mut().find(|entry| entry.1 == name(flow)) {
                Some(entry) => entry.2 += 1,
                None => entries.push((Flow::color(flow, theme), name(flow).to_owned(), 1)),
            }
        }
        entries.sort_by(|a, b| a.1.cmp(&b.1));
        add(Channel::EdgeColor, "Selected edges", Legend::Categories(entries));
    }
    if overlays.changes.is_some() {
        let entries = Change::ALL.map(|change| (theme.change(change), change.name().to_owned(), 0));
        add(Channel::NodeColor, "Changes", Legend::Categories(entries.into()));
    }
    if overlays.marked.is_some() || overlays.hits.is_some() {
        let name = if overlays.hits.is_some() { "Found by the search" } else { "In the metric views" };
        add(Channel::NodeColor, "Marked", Legend::Categories(vec![(theme.mark(), name.to_owned(), 0)]));
    }
    // A category that the filter has emptied explains nothing.
    for section in &mut sections {
        if let Legend::Categories(entries) = &mut section.legend {
            entries.retain(|entry| entry.2 > 0);
        }
    }
    [sections, rest].concat()
}
