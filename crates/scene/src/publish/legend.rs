//! The legend of the page: what the window's says, and what else a reader cannot guess.

use serde_json::{Value, json};

use super::chunk::hundredths;
use super::publisher::{Color, Publisher, color_of};
use crate::scene::legend::{Channel, Legend, Section, sections};
use crate::scene::theme::Theme;
use graphmaps_graph::change::Change;
use graphmaps_graph::graph::Rgb;
use graphmaps_graph::wording::grouped;

/// A ramp is a gradient through so many of its colours.
const RAMP_STOPS: usize = 9;

/// Returns its sections, and whether any tells what colours or sizes stand for.
pub fn all(publisher: &Publisher<'_>) -> (Vec<Value>, bool) {
    let [light, dark] =
        publisher.frames.each_ref().map(|frame| sections(frame.look, publisher.styled, publisher.summary, 1.0));
    let is_public = |(section, _): &(&Section, &Section)| {
        let tells_of_the_file = matches!(section.channel, Channel::FileNodes | Channel::FileEdges);
        publisher.options.has_attributes || !(tells_of_the_file || matches!(section.legend, Legend::Remark(_)))
    };
    let in_dark = |section| (section, dark.iter().find(|other| is_alike(section, other)).unwrap_or(section));
    let public: Vec<(&Section, &Section)> = light.iter().map(in_dark).filter(is_public).collect();
    let has_key = public.iter().any(|(section, _)| !matches!(section.legend, Legend::Remark(_) | Legend::None));
    let has = |channel: Channel| public.iter().any(|(section, _)| section.channel == channel);
    let mut all: Vec<Value> = public.iter().map(|&(light, dark)| for_page(light, dark)).collect();
    all.extend(of_changes(publisher));
    // A diagram's boxes and curves explain themselves.
    let is_diagram = publisher.details.close_up.diagram().is_some() && publisher.may_open();
    if !has(Channel::NodeSize) && !is_diagram {
        let more = if publisher.summary.last_layer() > 0 { " Zoom in for more." } else { "" };
        all.push(json!({ "title": "Dots", "remark": format!("Larger ones matter more.{more}") }));
    }
    if publisher.summary.edges > 0 {
        all.extend((!is_diagram).then(|| of_lines(publisher, has(Channel::EdgeWidth))));
        all.push(of_the_selection(publisher));
    }
    (all, has_key)
}

fn is_alike(one: &Section, other: &Section) -> bool {
    one.channel == other.channel && one.title == other.title
}

fn for_page(light: &Section, dark: &Section) -> Value {
    let mut section = json!({ "title": light.title, "isOfEdges": light.channel.is_of_edges() });
    match (&light.legend, &dark.legend) {
        (Legend::Categories(light), Legend::Categories(dark)) => {
            let row = |(own, dark): (&(Rgb, String, usize), &(Rgb, String, usize))| {
                json!([color_of([own.0, dark.0]), own.1, grouped(own.2)])
            };
            section["rows"] = light.iter().zip(dark).map(row).collect();
        }
        (
            Legend::Ramp { colors, end_texts, is_logarithmic, of_missing },
            Legend::Ramp { colors: dark, of_missing: missing_in_dark, .. },
        ) => {
            let steps = (0..RAMP_STOPS).map(|stop| stop * (colors.len() - 1) / (RAMP_STOPS - 1));
            let stops: Vec<Color> = steps.map(|step| color_of([colors[step], dark[step]])).collect();
            section["ramp"] = json!({ "stops": stops, "ends": end_texts, "isLogarithmic": is_logarithmic });
            let missing = of_missing.zip(*missing_in_dark);
            section["rows"] =
                missing.iter().map(|&(light, dark)| json!([color_of([light, dark]), "no value", ""])).collect();
        }
        (Legend::Sizes(samples), _) => {
            section["sizes"] = samples.iter().map(|(size, text)| json!([hundredths(*size), text])).collect();
        }
        (Legend::Remark(remark), _) => section["remark"] = remark.as_str().into(),
        _ => {}
    }
    section
}

fn of_changes(publisher: &Publisher<'_>) -> Option<Value> {
    let row = |change: Change| json!([publisher.color(|frame| frame.theme().change(change)), change.name(), ""]);
    publisher.changes.as_ref().map(|_| json!({ "title": "Changes", "isOfChanges": true, "rows": Change::ALL.map(row) }))
}

fn row(publisher: &Publisher<'_>, color: fn(Theme) -> Rgb, text: &str) -> Value {
    json!([publisher.color(|frame| color(frame.theme())), text, ""])
}

fn of_lines(publisher: &Publisher<'_>, has_widths: bool) -> Value {
    let mut rows = Vec::new();
    if !publisher.styled.changes_edges() {
        rows.push(row(publisher, |theme| theme.rail(0.7), "Edges"));
        // Of its two colours, the one that shows on a card.
        let of_road = |theme: Theme| if theme == Theme::Dark { theme.trunk_road() } else { theme.trunk_road_casing() };
        if publisher.geography.is_some_and(|geography| !geography.trunk_roads.is_empty()) {
            rows.push(row(publisher, of_road, "Between two regions"));
        }
    }
    let remark = if has_widths { "Edges share lines." } else { "Edges share lines. Wider ones carry more." };
    json!({ "title": "Lines", "isOfEdges": true, "rows": rows, "remark": remark })
}

fn of_the_selection(publisher: &Publisher<'_>) -> Value {
    let mut rows = Vec::new();
    if publisher.summary.directed {
        rows.extend([row(publisher, Theme::outgoing, "Outgoing"), row(publisher, Theme::incoming, "Incoming")]);
    }
    rows.push(row(publisher, Theme::linked, if publisher.summary.directed { "Both ways" } else { "To neighbours" }));
    if publisher.options.start.selected().is_some_and(|selected| selected.has_emphasis()) {
        rows.push(row(publisher, Theme::mark, "Emphasised"));
    }
    json!({ "title": "Edges of the selection", "isOfEdges": true, "rows": rows })
}
