//! The focus diagram, as an analysis has it. Nodes are named by id, and regions by their paths.

use serde::{Deserialize, Serialize};

use super::selection::SavedSelection;
use graphmaps_map::map::Details;
use graphmaps_scene::focus::{Focus, ListId, Regions, SectionId, Side, Step};
use graphmaps_scene::scene::highlight::Selection;

#[derive(Serialize, Deserialize)]
pub struct SavedDiagram {
    pub subject: SavedSelection,
    #[serde(default)]
    all_edges: bool,
    #[serde(default)]
    steps: Vec<SavedStep>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedStep {
    Unfold(SavedList),
    More(SavedList, [u32; 2]),
    Add(String, Side),
}

#[derive(Serialize, Deserialize)]
struct SavedList {
    section: SavedSection,
    region: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedSection {
    Layer(i32),
    Added(String, Side),
}

impl SavedDiagram {
    pub fn of(focus: &Focus, details: &Details) -> Self {
        let regions = Regions::of(details, None);
        let id = |node: u32| details.graph.ids.get(node).to_owned();
        let list = |list: &ListId| SavedList {
            section: match list.section {
                SectionId::Layer(layer) => SavedSection::Layer(layer),
                SectionId::Added(node, side) => SavedSection::Added(id(node), side),
            },
            region: regions.path(list.region),
        };
        let step = |step: &Step| match step {
            Step::Unfold(own) => SavedStep::Unfold(list(own)),
            Step::More(own, range) => SavedStep::More(list(own), [range.start as u32, range.end as u32]),
            Step::Add(node, side) => SavedStep::Add(id(*node), *side),
        };
        Self {
            subject: SavedSelection::of(&focus.subject, Some(details)),
            all_edges: focus.has_all_edges,
            steps: focus.steps.iter().map(step).collect(),
        }
    }

    /// With its `subject` restored already. A step goes if the graph no longer has its node or its region.
    pub fn restored(&self, subject: Selection, details: &Details) -> Focus {
        let regions = Regions::of(details, None);
        let node = |id: &str| details.graph.find(id).map(|node| node.0);
        let list = |list: &SavedList| {
            let section = match &list.section {
                SavedSection::Layer(layer) => SectionId::Layer(*layer),
                SavedSection::Added(id, side) => SectionId::Added(node(id)?, *side),
            };
            Some(ListId { section, region: regions.with_path(&list.region)? })
        };
        let step = |step: &SavedStep| {
            Some(match step {
                SavedStep::Unfold(own) => Step::Unfold(list(own)?),
                SavedStep::More(own, [start, end]) => Step::More(list(own)?, *start as usize..*end as usize),
                SavedStep::Add(id, side) => Step::Add(node(id)?, *side),
            })
        };
        let mut focus = Focus { has_all_edges: self.all_edges, ..Focus::of(subject) };
        self.steps.iter().filter_map(step).for_each(|step| focus.take(step));
        focus
    }
}
