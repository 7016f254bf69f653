//! The changes that a user can make to a document.

use super::{Aim, AnalysisEdit, Appearance, DiagramEdit, Document, Revisit, SearchInput, TableSettings, TimeEdit};
use crate::viewer::lasso::Tool;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_map::filter::{Effect, Rule, Test};
use graphmaps_map::table::{Field, RowKind};
use graphmaps_scene::focus::Focus;
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::highlight::{Group, Selection, Span};
use graphmaps_scene::scene::pick::Target;

pub enum Edit {
    /// Put the camera there at once.
    Jump(Camera),
    Fly(Camera),
    /// Let the map slide on, at so many pixels a second.
    Glide(Point),
    StopGliding,
    FlyToNode(u32),
    FlyOver(Vec<u32>),
    FlyOverRegion(u32),
    FitMap,
    FitSelection,
    Go(Revisit),
    /// Whether there is a map to go back to, and one to go forward to.
    Adjoin([bool; 2]),
    /// Cards now lie there, in pixels of the map. Flights keep what they show clear of them.
    Cover(Vec<Rect>),

    /// Select `target`. With `adds`, a node joins the selection or leaves it.
    Choose {
        target: Target,
        adds: bool,
    },
    /// On the map: choose `target`, or without one clear the selection.
    Click {
        target: Option<Target>,
        adds: bool,
    },
    /// The last click was the first of a double-click, which only zooms.
    TakeBackClick,
    /// Choose `target`, and fly to it.
    Visit {
        target: Target,
        adds: bool,
    },
    /// Select many nodes at once. With `adds`, those that are selected stay so.
    SelectGroup {
        group: Group,
        nodes: Vec<u32>,
        adds: bool,
    },
    /// The next drag on the map selects with it, and does not move the map.
    TakeTool(Option<Tool>),
    ClearSelection,
    /// Which edges of the selection are brought out, and how many steps far.
    Follow {
        direction: Direction,
        depth: u32,
    },
    /// The next node chosen becomes the far end of a path.
    AwaitPathEnd,
    /// Switch between the path that joins the two selected nodes and their neighbourhoods.
    TogglePath,
    /// Select `nodes`, and show the answer to a `question` about them or else their neighbourhoods.
    Ask {
        question: Option<Question>,
        nodes: Vec<u32>,
    },
    /// By its place in the answer's list.
    EmphasisePath(usize),

    Hover {
        target: Option<Target>,
        aim: Option<Aim>,
    },
    /// What the pointer is on in the diagram or the table.
    PointAt(Option<Selection>),
    Diagram(DiagramEdit),
    Search(SearchInput),
    /// Clear the search, and stop waiting for a path's end.
    EndSearch,
    /// A blank brings back the map's own name.
    Rename(u32, String),
    Appearance(Box<Appearance>),
    Analysis(AnalysisEdit),
    AddRule(Rule),
    RemoveRule(Rule),
    /// Add the rule that hides just this node, and take it out of the selection.
    HideNode(u32),
    /// Replace the rule that was picked in the chart of a column.
    Pick(RowKind, Field, Option<Rule>),
    Table(TableSettings),
    DropIsolated(bool),
    Time(TimeEdit),
    /// Back undoes, and forward redoes.
    Undo(Revisit),
    /// No drag and no playback is under way, so the next change is undone by itself.
    EndGesture,
}

impl From<Appearance> for Edit {
    fn from(appearance: Appearance) -> Self {
        Self::Appearance(Box::new(appearance))
    }
}

impl Document {
    pub(super) fn carry_out(&mut self, edit: Edit) {
        match edit {
            Edit::Jump(camera) => self.navigator.jump(camera),
            Edit::Fly(camera) => self.fly(camera),
            Edit::Glide(velocity) => self.navigator.glide(velocity),
            Edit::StopGliding => self.navigator.stop(),
            Edit::FlyToNode(node) => self.fly_to(node),
            Edit::FlyOver(nodes) => {
                self.fly_over(self.map.loaded_details().and_then(|details| Span::of(&nodes, details)), &[])
            }
            Edit::FlyOverRegion(region) => self.fly_over_region(region),
            Edit::FitMap => {
                self.remember_place();
                self.fly(self.navigator.home());
            }
            Edit::FitSelection => self.fit_selection(),
            Edit::Go(direction) => self.go(direction),
            Edit::Adjoin(has_other_map) => self.has_other_map = has_other_map,
            Edit::Cover(cards) => self.cards = cards,
            Edit::Choose { target, adds } => self.choose(target, adds),
            Edit::Click { target, adds } => self.click(target, adds),
            Edit::TakeBackClick => self.take_back_click(),
            Edit::Visit { target, adds } => self.visit(target, adds),
            Edit::SelectGroup { group, nodes, adds } => {
                self.remember_place();
                self.selector.choose_group(group, nodes, adds);
            }
            Edit::TakeTool(tool) => self.selector.tool = tool,
            Edit::ClearSelection => self.clear_selection(),
            Edit::Follow { direction, depth } => {
                self.selector.selection.direction = direction;
                self.selector.selection.depth = depth;
            }
            Edit::AwaitPathEnd => {
                self.selector.awaits_path_end = true;
                self.finder.set_input(SearchInput::default());
            }
            Edit::TogglePath => {
                self.selector.selection.question = None;
                self.selector.selection.is_path = !self.selector.selection.is_path;
                self.fit_selection();
            }
            Edit::Ask { question, nodes } => {
                self.remember_place();
                self.selector.ask(question, nodes);
            }
            Edit::EmphasisePath(number) => self.selector.selection.emphasised_path = number,
            Edit::Hover { target, aim } => self.hover.point_at(target, aim),
            Edit::PointAt(selection) => self.hover.point_elsewhere(selection),
            Edit::Diagram(edit) => self.edit_diagram(edit),
            Edit::Search(input) => self.finder.set_input(input),
            Edit::EndSearch => {
                self.selector.awaits_path_end = false;
                self.finder.set_input(SearchInput::default());
            }
            Edit::Rename(region, name) => self.naming.rename(region, name),
            Edit::Appearance(appearance) => self.appearance = *appearance,
            Edit::Analysis(edit) => self.analysis.apply(edit),
            Edit::AddRule(rule) => self.add_rule(rule),
            Edit::RemoveRule(rule) => self.origin.filter.rules.retain(|known| *known != rule),
            Edit::HideNode(node) => self.hide_node(node),
            Edit::Pick(kind, field, rule) => self.pick(kind, &field, rule),
            Edit::Table(settings) => self.table.settings = settings,
            Edit::DropIsolated(drops) => self.origin.filter.drops_isolated = drops,
            Edit::Time(edit) => self.time.apply(edit, &mut self.origin.filter.period),
            Edit::Undo(direction) => self.undo(direction),
            Edit::EndGesture => self.undo.end_gesture(),
        }
    }

    fn add_rule(&mut self, rule: Rule) {
        if matches!((rule.effect, &rule.test), (Effect::Hide, Test::Region(_))) && self.selection().region.is_some() {
            self.selector.clear();
        }
        if !self.origin.filter.rules.contains(&rule) {
            self.origin.filter.rules.push(rule);
        }
    }

    fn pick(&mut self, kind: RowKind, field: &Field, rule: Option<Rule>) {
        let filter = &mut self.origin.filter;
        let old = filter.pick_of(kind, field).and_then(|(old, _)| filter.rules.iter().position(|rule| rule == old));
        let end = filter.rules.len();
        filter.rules.splice(old.map_or(end..end, |place| place..place + 1), rule);
    }

    fn hide_node(&mut self, node: u32) {
        let Some(details) = self.whole.loaded_details() else { return };
        self.add_rule(Rule::hiding(Test::of_node(&details.graph, node)));
        self.selector.selection.nodes.retain(|&other| other != node);
    }

    /// What Back returns to.
    fn place(&self) -> (Camera, Selection, Focus) {
        (self.navigator.destination(), self.selection().clone(), self.diagram.focus.clone())
    }

    pub(super) fn remember_place(&mut self) {
        self.history.leave(self.place());
    }

    fn go(&mut self, direction: Revisit) {
        if let Some((camera, selection, focus)) = self.history.go(direction, self.place()) {
            self.diagram.focus = focus;
            self.selector.selection = selection;
            self.fly(camera);
        }
    }

    pub(super) fn choose(&mut self, target: Target, adds: bool) {
        let before = self.place();
        self.selector.choose(target, adds);
        if *self.selection() != before.1 {
            self.history.leave(before);
        }
    }

    fn click(&mut self, target: Option<Target>, adds: bool) {
        self.selector.before_click = Some((self.selection().clone(), self.selector.awaits_path_end));
        self.diagram.before_click = Some(self.diagram.focus.clone());
        match target {
            // Only nodes can be added.
            _ if adds && target.and_then(Target::node).is_none() => {}
            Some(target) => self.choose(target, adds),
            None => self.clear_selection(),
        }
    }

    fn take_back_click(&mut self) {
        let Some((selection, awaited_path_end)) = self.selector.before_click.take() else { return };
        if *self.selection() != selection {
            self.history.forget_last();
        }
        (self.selector.selection, self.selector.awaits_path_end) = (selection, awaited_path_end);
        self.diagram.focus = self.diagram.before_click.take().unwrap_or_default();
    }

    fn visit(&mut self, target: Target, adds: bool) {
        let before = self.selection().clone();
        self.choose(target, adds);
        // The selection may stay as it is, but the flight should still be undone by Back.
        if *self.selection() == before {
            self.remember_place();
        }
        match target {
            Target::Node(_) if self.selection().is_path || self.selection().question.is_some() => {}
            Target::Node(node) => self.fly_to(node),
            Target::Region(region) => self.fly_over_region(region),
            Target::Edge(_) | Target::Link(_) => self.selector.ask_for_fit(),
        }
    }

    fn clear_selection(&mut self) {
        if !self.selection().is_empty() {
            self.remember_place();
        } else if !self.diagram.focus.subject.is_empty() {
            self.remember_place();
            self.diagram.focus = Focus::default();
        }
        self.selector.clear();
    }

    fn fit_selection(&mut self) {
        self.remember_place();
        match self.selection() {
            &Selection { region: Some(region), link: None, .. } => self.fly_over_region(region),
            _ => self.selector.ask_for_fit(),
        }
    }
}
