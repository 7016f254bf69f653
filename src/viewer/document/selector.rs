//! What is selected, and the highlight that follows it.

use std::sync::Arc;

use eframe::egui;

use super::highlighter::Highlighter;
use crate::viewer::lasso::Tool;
use graphmaps_graph::Result;
use graphmaps_map::Map;
use graphmaps_scene::scene::answer::Question;
use graphmaps_scene::scene::highlight::{Group, Highlight, Reach, Selection};
use graphmaps_scene::scene::pick::Target;

#[derive(Default)]
pub struct Selector {
    pub(super) selection: Selection,
    pub(super) awaits_path_end: bool,
    /// What the next drag on the map selects with.
    pub(super) tool: Option<Tool>,
    /// The selection and `awaits_path_end` as they were before the last click on the map.
    pub(super) before_click: Option<(Selection, bool)>,
    /// The camera should show the selection as soon as its reach is known.
    wants_fit: bool,
    highlighter: Highlighter<Selection>,
}

impl Selector {
    /// Whether the next node chosen becomes the far end of a path.
    pub fn awaits_path_end(&self) -> bool {
        self.awaits_path_end
    }

    pub fn tool(&self) -> Option<Tool> {
        self.tool
    }

    /// Nothing until it has been worked out for the present selection.
    pub fn reach(&self) -> Option<&Arc<Reach>> {
        self.highlighter.reach()
    }

    pub fn highlight(&self) -> Option<Highlight> {
        self.highlighter.highlight()
    }

    pub(super) fn choose(&mut self, target: Target, adds: bool) {
        let awaited_path_end = std::mem::take(&mut self.awaits_path_end);
        let Target::Node(node) = target else {
            self.selection = target.selection();
            return;
        };
        if awaited_path_end && self.selection.question == Some(Question::Why) {
            let goal = self.selection.nodes.iter().copied().take(1);
            return self.ask(Some(Question::Why), goal.chain([node]).collect());
        }
        let selection = &mut self.selection;
        selection.question = None;
        (selection.edge, selection.region, selection.link) = (None, None, None);
        selection.bundle = None;
        selection.is_path = awaited_path_end && selection.nodes.len() == 1 && selection.nodes[0] != node;
        if selection.is_path {
            selection.nodes.push(node);
            self.wants_fit = true;
        } else if !adds {
            selection.nodes = vec![node];
        } else if selection.has_node(node) {
            selection.nodes.retain(|&other| other != node);
        } else if selection.group.is_some() {
            selection.nodes.insert(selection.nodes.partition_point(|&other| other < node), node);
        } else {
            selection.nodes.push(node);
        }
        let stays_a_group = adds && selection.group.is_some() && selection.nodes.len() > 1 && !selection.is_path;
        selection.group = stays_a_group.then_some(Group::Plain);
    }

    pub(super) fn choose_group(&mut self, group: Group, mut nodes: Vec<u32>, adds: bool) {
        nodes.extend(self.selection.nodes.iter().filter(|_| adds));
        nodes.sort_unstable();
        nodes.dedup();
        // One node that was caught by itself is as good as clicked.
        let group = Some(group).filter(|group| nodes.len() > usize::from(*group == Group::Plain));
        self.selection = Selection { nodes, group, ..Selection::default() };
        self.tool = None;
        self.awaits_path_end = false;
    }

    pub(super) fn ask(&mut self, question: Option<Question>, nodes: Vec<u32>) {
        let Selection { direction, depth, .. } = self.selection;
        // All duplicates together lie all over the map, and their list is the answer.
        self.wants_fit = question.is_some_and(|question| question != Question::Duplicates || !nodes.is_empty());
        self.awaits_path_end = false;
        self.selection = Selection { nodes, question, direction, depth, ..Selection::default() };
    }

    pub(super) fn clear(&mut self) {
        self.selection = Selection::default();
        self.awaits_path_end = false;
    }

    pub(super) fn ask_for_fit(&mut self) {
        self.wants_fit = self.selection.has_reach();
    }

    /// Once after a fit was asked for, as soon as the reach is known.
    pub(super) fn take_reach_to_fit(&mut self) -> Option<Arc<Reach>> {
        let reach = self.reach().filter(|_| self.wants_fit)?.clone();
        self.wants_fit = false;
        Some(reach)
    }

    pub(super) fn renew(&mut self) {
        self.highlighter.renew();
    }

    pub(super) fn update(&mut self, context: &egui::Context, map: &Arc<Map>, is_whole: bool) -> Result<()> {
        let selection = Some(&self.selection).filter(|selection| selection.has_reach());
        self.highlighter.follow(context, map, selection, is_whole, Reach::of)
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.highlighter.is_working()
    }
}
