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
    if !has(Channel::NodeSize) {
        all.push(json!({ "title": "Dots", "remark": "Larger ones matter more. Zoom in for the others." }));
    }
    if publisher.summary.edges > 0 {
        all.extend(of_lines(publisher, has(Channel::EdgeWidth)));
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

fn of_lines(publisher: &Publisher<'_>, has_widths: bool) -> [Value; 2] {
    let row = |color: fn(Theme) -> Rgb, text: &str| json!([publisher.color(|frame| color(frame.theme())), text, ""]);
    let mut usual = Vec::new();
    if !publisher.styled.changes_edges() {
        usual.push(row(|theme| theme.rail(0.7), "Edges"));
        if publisher.geography.is_some_and(|geography| !geography.trunk_roads.is_empty()) {
            usual.push(row(
                |theme| if theme == Theme::Dark { theme.trunk_road() } else { theme.trunk_road_casing() },
                "Between two regions",
            ));
        }
    }
    let remark = if has_widths { "Edges share lines." } else { "Edges share lines. Wider ones carry more." };
    let mut selected = match publisher.summary.directed {
        true => {
            vec![row(Theme::outgoing, "Outgoing"), row(Theme::incoming, "Incoming"), row(Theme::linked, "Both ways")]
        }
        false => vec![row(Theme::linked, "To its neighbours")],
    };
    if publisher.options.start.selected().is_some_and(|selected| selected.has_emphasis()) {
        selected.push(row(Theme::mark, "Emphasised"));
    }
    [
        json!({ "title": "Lines", "isOfEdges": true, "rows": usual, "remark": remark }),
        json!({ "title": "Edges of the selection", "isOfEdges": true, "rows": selected }),
    ]
}
