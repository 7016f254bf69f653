//! What is under the pointer in a diagram, and what a click there does.

use super::folding::Key;
use super::request::{Focus, ListId, Side, Step};
use super::{Arrow, FocusDiagram};
use crate::scene::highlight::{Bundle, Group, Selection};
use crate::scene::pick::Target;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::WHOLE;
use graphmaps_map::map::Details;

/// The map previews no more nodes of a folded box than these, and shows its region instead.
const MOST_PREVIEWED: usize = 3000;

/// A part of a diagram, by its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Box(usize),
    /// Of a box.
    Button(usize, Side),
    /// Of a frame.
    Title(u32),
    Arrow(usize),
}

impl FocusDiagram {
    /// All that have a box of their own, each after those that it lies on.
    pub fn spots(&self) -> Vec<(Spot, Rect)> {
        let title = |frame: u32| (Spot::Title(frame), self.title_in(frame, self.places.frames[frame as usize]));
        let mut spots: Vec<_> = self.folded.nesting.proper().map(title).collect();
        for (number, count) in
            self.places.counts.iter().enumerate().filter(|(number, _)| !self.arrows[*number].is_faint)
        {
            spots.extend(count.map(|rect| (Spot::Arrow(number), rect)));
        }
        for (number, &rect) in self.places.boxes.iter().enumerate() {
            let button = |side: Side| Some((Spot::Button(number, side), self.captions[number].button_in(rect, side)?));
            spots.push((Spot::Box(number), rect));
            spots.extend(Side::BOTH.into_iter().filter_map(button));
        }
        spots
    }

    /// The arrow that passes nearest to `point`, within `slack`. A faint one has to be hit better.
    pub fn arrow_at(&self, point: Point, slack: f64) -> Option<Spot> {
        let miss = |number: usize| {
            let distance =
                Segment::along(&self.places.lines[number]).map(|piece| piece.distance(point)).fold(f64::MAX, f64::min);
            distance + if self.arrows[number].is_faint { slack / 2.0 } else { 0.0 }
        };
        let near = (0..self.arrows.len()).map(|number| (miss(number), number)).filter(|(miss, _)| *miss <= slack);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, number)| Spot::Arrow(number))
    }

    /// What a spot is called.
    pub fn name(&self, spot: Spot) -> String {
        match spot {
            Spot::Box(number) | Spot::Button(number, _) => self.text(number).to_owned(),
            Spot::Title(frame) => self.titles[frame as usize].name.clone(),
            Spot::Arrow(number) => {
                let Arrow { from, to, is_directed, .. } = self.arrows[number];
                format!("{} {} {}", self.text(from), if is_directed { "→" } else { "–" }, self.text(to))
            }
        }
    }

    /// The focus after a click on `spot`, unless that only selects.
    pub fn after_click(&self, spot: Spot) -> Option<Focus> {
        let mut focus = self.focus.clone();
        let forget_page = |focus: &mut Focus, list: ListId| {
            focus.steps.retain(|step| !matches!(step, Step::More(own, _) if *own == list))
        };
        match (spot, self.key_of(spot)?) {
            (Spot::Button(_, side), Key::Node(node)) if focus.steps.contains(&Step::Add(node, side)) => {
                focus.steps.retain(|step| *step != Step::Add(node, side));
                focus.fold(ListId { section: super::SectionId::Added(node, side), region: WHOLE }, &self.regions);
            }
            (Spot::Button(_, side), Key::Node(node)) => focus.take(Step::Add(node, side)),
            (Spot::Box(_), Key::Region(list)) => {
                focus.fold(list, &self.regions);
                focus.take(Step::Unfold(list));
            }
            (Spot::Box(number), Key::Rest(list)) => {
                forget_page(&mut focus, list);
                focus.steps.extend(self.boxes()[number].next_page.clone().map(|page| Step::More(list, page)));
            }
            (Spot::Title(_), Key::Region(list)) if list.region != WHOLE => focus.fold(list, &self.regions),
            (Spot::Title(_), Key::Rest(list)) => forget_page(&mut focus, list),
            _ => return None,
        }
        Some(focus)
    }

    pub fn key_of(&self, spot: Spot) -> Option<Key> {
        match spot {
            Spot::Box(number) | Spot::Button(number, _) => Some(self.boxes()[number].key),
            Spot::Title(frame) => Some(self.folded.frames[frame as usize].key),
            Spot::Arrow(_) => None,
        }
    }

    /// What `spot` is on the map.
    pub fn selection(&self, spot: Spot, details: &Details) -> Option<Selection> {
        let region =
            |region: u32| (region != WHOLE && details.geography.is_some()).then(|| Target::Region(region).selection());
        let number = match spot {
            Spot::Box(number) | Spot::Button(number, _) => number,
            Spot::Title(frame) => return region(self.folded.frames[frame as usize].region),
            Spot::Arrow(number) => {
                let edges = self.arrows[number].edges.clone();
                return Some(match edges[..] {
                    [edge] => Target::Edge(edge).selection(),
                    _ => Selection { bundle: Some(Bundle { name: self.name(spot), edges }), ..Selection::default() },
                });
            }
        };
        let own = &self.boxes()[number];
        let is_all_of = |region: u32| details.geography.is_some() && details.population(region).0 == own.nodes.len();
        match own.key {
            Key::Node(node) => Some(Target::Node(node).selection()),
            Key::Region(list) if is_all_of(list.region) || own.nodes.len() > MOST_PREVIEWED => region(list.region),
            _ => {
                let mut nodes: Vec<u32> = own.nodes.iter().copied().take(MOST_PREVIEWED).collect();
                nodes.sort_unstable();
                Some(Selection { nodes, group: Some(Group::Plain), ..Selection::default() })
            }
        }
    }

    /// The spots that stand for what is selected or pointed at, wherever that was done.
    pub fn spots_of(&self, selection: &Selection) -> Vec<Spot> {
        let mut spots: Vec<Spot> = Vec::new();
        let mut holds_one = vec![false; self.boxes().len()];
        selection.nodes.iter().filter_map(|&node| self.box_with(node)).for_each(|number| holds_one[number] = true);
        let is_region = |key: Key| matches!(key, Key::Region(list) if Some(list.region) == selection.region);
        let is_meant = |&number: &usize| holds_one[number] || is_region(self.boxes()[number].key);
        spots.extend((0..self.boxes().len()).filter(is_meant).map(Spot::Box));
        let frames = self.folded.nesting.proper().filter(|&frame| is_region(self.folded.frames[frame as usize].key));
        spots.extend(frames.map(Spot::Title));
        let edge = selection.bundle.as_ref().and_then(|bundle| bundle.edges.first().copied()).or(selection.edge);
        let has_it = |arrow: &Arrow| edge.is_some_and(|edge| arrow.edges.binary_search(&edge).is_ok());
        spots.extend(self.arrows.iter().position(has_it).map(Spot::Arrow));
        spots
    }
}
