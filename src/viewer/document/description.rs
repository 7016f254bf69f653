//! What the panel says of the selection that takes time to find out.

use std::sync::Arc;

use eframe::egui;

use super::Selector;
use crate::viewer::jobs::{Derived, Same};
use graphmaps_graph::traits::Trait;
use graphmaps_graph::{Progress, Result, questions};
use graphmaps_map::{Map, regions};
use graphmaps_scene::scene::highlight::Reach;

#[derive(Clone, PartialEq)]
enum Subject {
    Region(u32),
    Group(Same<Reach>),
}

#[derive(Default)]
pub struct Description {
    traits: Derived<Subject, Vec<Trait>>,
    has_dependencies: Derived<(), bool>,
}

impl Description {
    /// Those of the selected region or group, once they are known.
    pub fn traits(&self) -> Option<&[Trait]> {
        self.traits.current().map(Vec::as_slice)
    }

    /// Whether it makes sense to ask why a node is there.
    pub fn has_dependencies(&self) -> bool {
        self.has_dependencies.current() == Some(&true)
    }

    pub(super) fn renew(&mut self) {
        self.traits.renew();
    }

    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        whole: &Arc<Map>,
        shown: &Arc<Map>,
        selector: &Selector,
    ) -> Result<()> {
        let selection = &selector.selection;
        let group =
            selector.reach().filter(|_| selection.group.is_some()).map(|reach| Subject::Group(Same(reach.clone())));
        self.traits.follow(context, selection.region.map(Subject::Region).or(group).as_ref(), |subject| {
            let map = shown.clone();
            move |_: &Progress| {
                Ok(match subject {
                    Subject::Region(region) => regions::traits_of(region, map.details()?),
                    Subject::Group(Same(reach)) => regions::traits_of_nodes(&reach.by_rank, map.details()?),
                })
            }
        })?;
        if selection.nodes.is_empty() && !self.has_dependencies.is_working() {
            return Ok(());
        }
        self.has_dependencies.follow(context, Some(&()), |()| {
            let whole = whole.clone();
            move |_: &Progress| Ok(questions::are_dependencies(whole.graph()?))
        })
    }

    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.traits.is_working() || self.has_dependencies.is_working()
    }
}
