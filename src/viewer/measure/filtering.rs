//! The filter benchmark: the time from a click to the scene that shows its result.

use std::path::Path;
use std::sync::Arc;

use serde_json::{Map as Row, Value, json};

use super::Pilot;
use crate::viewer::document::{Edit, Revisit, TimeEdit};
use graphmaps_graph::analysis::quantile;
use graphmaps_graph::wording::grouped;
use graphmaps_graph::{Error, Result};
use graphmaps_map::filter::{Effect, Rule, Test};

/// The ranges that are dragged along the timeline have so many bins.
const RANGES: [usize; 3] = [1, 10, 30];

impl Pilot {
    /// The milliseconds from `edit` to a scene that has its dots, labels and lines.
    fn wait_for(&mut self, edit: Edit) -> Result<f64> {
        let before = self.document().map().clone();
        self.document().apply(edit);
        self.until(|document| !Arc::ptr_eq(document.map(), &before) && !document.stage().is_loading())
    }
}

/// For the map at `path`, as the cells of a table's row: the longer wait for each of some filters, in the opening view
/// and far in, then the steps of a drag along its timeline if it has one.
pub fn measure_filtering(path: &Path) -> Result<Value> {
    let mut pilot = Pilot::opening(path);
    pilot.come_to_rest()?;
    let map = pilot.document().map().clone();
    let details = map.details()?;
    let hub = details.nodes().max_by_key(|&node| details.incidence.edges_at(node).len()).ok_or(Error::NothingLeft)?;
    let by_pattern = |effect: Effect, pattern: &str| {
        Edit::AddRule(Rule { effect, is_of_edges: false, test: Test::Pattern(pattern.into()) })
    };
    let filters: [(&str, &dyn Fn() -> Edit); 4] = [
        ("Hide the hub", &|| Edit::HideNode(hub)),
        ("By its name", &|| Edit::AddRule(Rule::hiding(Test::Name(details.graph.title(hub).to_owned())))),
        ("Hide half", &|| by_pattern(Effect::Hide, "[02468aeinr]$")),
        ("Keep a few", &|| by_pattern(Effect::Keep, "(777|nova)$")),
    ];
    let opening = pilot.document().camera();
    let far_in = opening.showing(details.position(hub), map.summary().last_layer().saturating_sub(2));

    let time = |milliseconds: f64| json!(format!("{milliseconds:.0} ms"));
    let mut row = Row::from_iter([("Nodes".to_owned(), json!(grouped(map.summary().nodes)))]);
    let mut longest_frame: f64 = 0.0;
    for (name, edit) in filters {
        let mut longest = [0.0; 2];
        for camera in [far_in, opening] {
            pilot.document().apply(Edit::Jump(camera));
            pilot.come_to_rest()?;
            let wait = pilot.wait_for(edit())?;
            let with_specks = wait + pilot.until(|document| !document.stage().has_stand_ins())?;
            longest = [wait.max(longest[0]), with_specks.max(longest[1])];
            longest_frame = longest_frame.max(pilot.come_to_rest()?);
            pilot.wait_for(Edit::Undo(Revisit::Back))?;
        }
        row.insert(name.to_owned(), json!(format!("{:.0} ms ({:.0})", longest[0], longest[1])));
    }
    row.insert("Longest frame".to_owned(), time(longest_frame));

    pilot.document().apply(Edit::Time(TimeEdit::Open(true)));
    pilot.come_to_rest()?;
    let bins = pilot.document().time().shown().map_or(0, |(_, bins)| bins.len());
    let ranges =
        RANGES.iter().flat_map(|length| (0..bins.saturating_sub(*length)).map(move |start| start..start + length));
    let steps =
        ranges.map(|range| pilot.wait_for(Edit::Time(TimeEdit::Select(Some(range))))).collect::<Result<Vec<f64>>>()?;
    for (name, share) in [("Step in time, median", 0.5), ("Step in time, slowest", 1.0)] {
        row.insert(name.to_owned(), if steps.is_empty() { json!("") } else { time(quantile(steps.clone(), share)) });
    }
    Ok(row.into())
}
