//! The *focus diagram*: a small layered drawing of a selection, an answer or the whole graph.
//!
//! A [`Focus`] says what is wanted. `scope` finds its nodes and edges, `folding` puts them into a few boxes, and
//! `arrows` counts the edges between those. `layers` orders the boxes, `placing` lays them out, and `paint` makes a
//! scene.

mod arrows;
mod captions;
mod dot;
mod folding;
mod layers;
pub mod paint;
mod pick;
pub mod picture;
mod placing;
mod regions;
mod request;
mod scope;
#[cfg(test)]
mod tests;

pub use arrows::{Arrow, Counts};
pub use folding::{FoldedBox, Key};
pub use pick::Spot;
pub use regions::Regions;
pub use request::{Focus, ListId, SectionId, Side, Step};

use captions::{Caption, TITLE_HEIGHT, Writer};
use folding::Folded;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::Nesting;
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_graph::{Progress, Result};
use graphmaps_map::map::{Details, Geography};
use placing::Places;
use scope::{Kind, Scope};

/// More cannot be read at a glance.
pub const MOST_BOXES: usize = 60;

pub struct FocusDiagram {
    pub focus: Focus,
    kind: Kind,
    chosen: Vec<u32>,
    regions: Nesting,
    folded: Folded,
    /// By node.
    box_of: Vec<u8>,
    /// These three are by box. A column tells on which side of the subject it lies.
    pub counts: Vec<Counts>,
    captions: Vec<Caption>,
    columns: Vec<i32>,
    /// By frame.
    titles: Vec<Caption>,
    pub arrows: Vec<Arrow>,
    /// If so, the arrows that close a cycle are too many to be marked.
    pub is_tangle: bool,
    places: Places,
    /// For a box that a node's button has brought: that node.
    origins: Vec<Option<u32>>,
}

impl FocusDiagram {
    /// `renamed` has the user's names for the regions. If a `previous` diagram has the same subject, what the two share
    /// keeps its place as far as it can.
    pub fn new(
        focus: Focus,
        details: &Details,
        renamed: Option<&Geography>,
        previous: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self> {
        let regions = &Regions::of(details, renamed);
        let scope = Scope::of(&focus, details, regions);
        progress.check()?;
        let framed = focus.subject.region.filter(|_| !focus.subject.has_reach());
        let folded = folding::fold(&scope, &focus.steps, regions, framed);
        let box_of = arrows::box_of_each(&folded, details);
        let (mut arrows, counts) = arrows::find(&folded, &box_of, &scope, details);
        let layers = layers::arrange(&folded, &mut arrows, &scope, details.graph.directed, progress)?;

        let writer = Writer { details, regions, folded: &folded, focus: &focus, chosen: &scope.chosen };
        let sections = || folded.boxes.iter().map(|own| &scope.sections[own.section]);
        let origin = |id: SectionId| if let SectionId::Added(node, _) = id { Some(node) } else { None };
        let mut diagram = Self {
            captions: counts.iter().enumerate().map(|(number, counts)| writer.of_box(number, counts)).collect(),
            titles: folded.frames.iter().map(|frame| writer.of_frame(frame)).collect(),
            columns: sections().map(|section| section.column).collect(),
            origins: sections().map(|section| origin(section.id)).collect(),
            kind: scope.kind,
            is_tangle: layers::is_tangle(&arrows),
            chosen: scope.chosen.clone(),
            regions: regions.nesting.clone(),
            places: Places::default(),
            focus,
            folded,
            box_of,
            counts,
            arrows,
        };
        captions::align(&mut diagram.captions, &diagram.folded, &scope);
        let previous = previous.filter(|previous| previous.has_subject_of(&diagram));
        diagram.places = placing::place(&diagram, &layers, previous, progress)?;
        Ok(diagram)
    }

    pub fn has_subject_of(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|diagram| (&diagram.focus.subject, diagram.focus.has_all_edges));
        own == other && !self.boxes().is_empty()
    }

    pub fn boxes(&self) -> &[FoldedBox] {
        &self.folded.boxes
    }

    /// The box that holds `node`.
    pub fn box_with(&self, node: u32) -> Option<usize> {
        self.box_of.get(node as usize).map(|&number| usize::from(number)).filter(|&number| number < self.boxes().len())
    }

    /// What a box says, without its counts.
    pub fn text(&self, number: usize) -> &str {
        &self.captions[number].name
    }

    pub fn rect(&self, number: usize) -> Rect {
        self.places.boxes[number]
    }

    pub fn bounds(&self) -> Rect {
        self.places.bounds()
    }

    /// Whether it is of some nodes and edges that may have other edges among them.
    pub fn can_have_more_edges(&self) -> bool {
        !self.focus.subject.is_empty() && self.kind != Kind::Architecture
    }

    fn marks_cycle(&self, arrow: &Arrow) -> bool {
        arrow.closes_cycle && !self.is_tangle
    }

    /// The arrows that are marked as closing a cycle, by their places, with the fewest edges first.
    pub fn cycle_arrows(&self) -> Vec<usize> {
        let mut found: Vec<usize> =
            (0..self.arrows.len()).filter(|&arrow| self.marks_cycle(&self.arrows[arrow])).collect();
        found.sort_by_key(|&arrow| self.arrows[arrow].present_edges());
        found
    }

    /// Such as "120 nodes in 14 boxes".
    pub fn summary(&self) -> String {
        let nodes: usize = self.boxes().iter().map(|own| own.nodes.len()).sum();
        let edges: usize = self.arrows.iter().map(|arrow| arrow.edges.len()).sum();
        match self.boxes().len() {
            boxes if boxes == nodes => format!("{} · {}", counted(nodes, "node"), counted(edges, "edge")),
            1 => counted(nodes, "node"),
            boxes => format!(
                "{} in {} boxes · {} between them",
                counted(nodes, "node"),
                grouped(boxes),
                counted(edges, "edge")
            ),
        }
    }

    /// The part that matters most: what the latest step has opened, or else what the diagram is about.
    pub fn center_of_interest(&self, previous: Option<&Self>) -> Rect {
        let round = |is_wanted: &dyn Fn(usize) -> bool| {
            (0..self.boxes().len())
                .filter(|&number| is_wanted(number))
                .map(|number| self.rect(number))
                .reduce(Rect::union)
        };
        let is_new =
            |number: usize| previous.is_some_and(|previous| previous.same_box(&self.boxes()[number]).is_none());
        round(&is_new).or_else(|| round(&|number| self.is_chosen(number))).unwrap_or(self.bounds())
    }

    fn is_chosen(&self, number: usize) -> bool {
        matches!(self.boxes()[number].key, Key::Node(node) if self.chosen.contains(&node))
    }

    fn same_box(&self, other: &FoldedBox) -> Option<usize> {
        self.boxes().iter().position(|own| own.key == other.key)
    }

    /// Where a box of another diagram is in this one, or where it comes out of.
    fn place_for(&self, other: &FoldedBox) -> Option<Rect> {
        let same = self.same_box(other).map(|number| self.rect(number));
        let holder = || self.box_with(*other.nodes.first()?).map(|number| self.rect(number));
        same.or_else(|| self.frame_for(other.key)).or_else(holder)
    }

    fn frame_for(&self, key: Key) -> Option<Rect> {
        let frame = self.folded.nesting.proper().find(|&frame| self.folded.frames[frame as usize].key == key)?;
        Some(self.places.frames[frame as usize])
    }

    /// The title of `frame`, if that is drawn in `rect`.
    fn title_in(&self, frame: u32, rect: Rect) -> Rect {
        let corner = rect.min + Point::new(1.0, 3.0);
        Rect::new(corner, corner + Point::new(self.titles[frame as usize].width(), TITLE_HEIGHT + 2.0))
    }
}
