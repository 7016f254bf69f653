//! An open map, with what the user has done to it.

use std::sync::Arc;

use eframe::egui;

use super::analysis::Analysis;
use super::files::Origin;
use super::highlighter::Highlighter;
use super::jobs::Derived;
use super::navigator::{History, Navigator};
use super::stage::Stage;
use crate::geometry::{Point, Rect};
use crate::scene::Scene;
use crate::scene::camera::Camera;
use crate::scene::coloring::Coloring;
use crate::scene::frame::Overlays;
use crate::scene::highlight::{Highlight, Reach, Selection};
use crate::scene::look::{Look, LookChoice, Mode};
use crate::scene::metrics::Metric;
use crate::scene::pick::Target;
use crate::scene::search::Index;
use crate::scene::theme::Theme;
use crate::scene::thinning::Points;
use crate::{Map, Progress, Result};

/// The width that the panel of details hides at the left of the map.
pub const PANEL_WIDTH: f64 = 300.0;

pub struct Hits {
    pub nodes: Vec<u32>,
    pub marks: Points,
}

/// Owns what [`Overlays`] refer to.
pub struct Above {
    selection: Option<Highlight>,
    hits: Option<Arc<Hits>>,
    marked: Option<Highlight>,
    hides_rest: bool,
}

impl Above {
    pub fn overlays(&self) -> Overlays<'_> {
        let (selection, hits) = (self.selection.as_ref(), self.hits.as_ref().map(|hits| &hits.marks));
        Overlays { selection, preview: None, hits, marked: self.marked.as_ref(), hides_rest: self.hides_rest }
    }
}

pub struct Document {
    pub map: Arc<Map>,
    pub origin: Origin,
    pub stage: Stage,
    pub navigator: Navigator,
    pub history: History<(Camera, Selection)>,
    /// The last frame, which the pointer picks from.
    pub scene: Scene,
    pub selection: Selection,
    pub selected: Highlighter<Selection>,
    /// The next node chosen becomes the far end of a path.
    pub awaits_path_end: bool,
    /// The camera should show the selection as soon as its reach is known.
    wants_fit: bool,
    pub hover: Option<Target>,
    /// Where the pointer was in the last frame, and in which view.
    pub aim: Option<(Point, Camera)>,
    hovered: Highlighter<Selection>,
    pub coloring: Coloring,
    pub mode: Mode<Metric>,
    look: Derived<LookChoice, Arc<Look>>,
    pub analysis: Analysis,
    pub shows_minimap: bool,
    pub shows_overlay: bool,
    pub query: String,
    pub is_listing_hits: bool,
    pub hits: Derived<String, Arc<Hits>>,
    /// Reading the map's details is the first step of making this.
    index: Derived<(), Arc<Index>>,
    has_shown: bool,
}

impl Document {
    pub fn new(context: &egui::Context, map: Arc<Map>, origin: Origin, theme: Theme) -> Self {
        let waker = context.clone();
        Self {
            stage: Stage::new(map.clone(), theme, move || waker.request_repaint()),
            navigator: Navigator::new(map.summary(), super::point(context.content_rect().size())),
            coloring: Coloring::usual(map.summary()),
            mode: Mode::Map,
            analysis: Analysis::default(),
            shows_minimap: map.layer_count() > 2,
            shows_overlay: false,
            map,
            origin,
            history: History::new(),
            scene: Scene::default(),
            selection: Selection::default(),
            selected: Highlighter::default(),
            awaits_path_end: false,
            wants_fit: false,
            hover: None,
            aim: None,
            hovered: Highlighter::default(),
            look: Derived::default(),
            query: String::new(),
            is_listing_hits: false,
            hits: Derived::default(),
            index: Derived::default(),
            has_shown: false,
        }
    }

    /// Starts and collects the background work that the present state calls for.
    ///
    /// # Errors
    /// Once for each job that fails.
    pub fn update(&mut self, context: &egui::Context, theme: Theme) -> Result<()> {
        let map = &self.map;
        // The first view is shown before anything that grows with the graph is read.
        self.has_shown |= !self.stage.is_loading;
        self.index.follow(context, self.has_shown.then_some(&()), |()| {
            let (map, context) = (map.clone(), context.clone());
            move |_: &Progress| Ok(Arc::new(Index::new(map.details().inspect(|_| context.request_repaint())?)))
        })?;
        if self.stage.palette().theme != theme
            && self.coloring == Coloring::usual(map.summary())
            && !self.mode.is_whole()
        {
            self.stage.set_look(&Arc::new(Look::usual(map.summary(), theme)));
        }
        if map.loaded_details().is_none() {
            return self.stage.fault.take().map_or(Ok(()), Err);
        }
        let choice = LookChoice { coloring: self.coloring.clone(), mode: self.mode.clone(), theme };
        self.look.follow(context, Some(&choice), |choice| {
            let map = map.clone();
            move |progress: &Progress| Look::new(choice, &map, progress).map(Arc::new)
        })?;
        if let Some(look) = self.look.current() {
            self.stage.set_look(look);
        }
        if let Some(index) = self.index.current() {
            self.hits.follow(context, Some(&self.query).filter(|query| !query.trim().is_empty()), |query| {
                let (map, index) = (map.clone(), index.clone());
                move |progress: &Progress| {
                    let (nodes, details) = (index.find(&query), map.details()?);
                    progress.check()?;
                    Ok(Arc::new(Hits {
                        marks: Points::new(nodes.iter().map(|&node| (details.position(node), node)).collect()),
                        nodes,
                    }))
                }
            })?;
        }
        let is_whole = self.mode.is_whole();
        self.selected.follow(
            context,
            map,
            Some(&self.selection).filter(|selection| !selection.is_empty()),
            is_whole,
            Reach::of,
        )?;
        let hovered =
            self.hover.filter(|&target| !matches!(target, Target::Node(node) if self.selection.nodes.contains(&node)));
        self.hovered.follow(context, map, hovered.map(Selection::of).as_ref(), is_whole, Reach::of)?;
        self.analysis.update(context, map, &self.navigator.camera, self.selected.reach(), is_whole)?;
        if let Some(reach) = self.selected.reach().cloned().filter(|_| self.wants_fit) {
            self.wants_fit = false;
            self.fly_over(reach.nodes.iter().copied());
        }
        self.stage.fault.take().map_or(Ok(()), Err)
    }

    /// Whether anything is still being loaded or worked out.
    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        let jobs = [
            self.index.is_working(),
            self.look.is_working(),
            self.hits.is_working(),
            self.selected.is_working(),
            self.hovered.is_working(),
        ];
        self.stage.is_loading || !self.has_shown || jobs.contains(&true) || self.analysis.is_working()
    }

    /// What is drawn over the map now.
    pub fn layers_above(&self) -> Above {
        // Once a hit is chosen, the rings of the others would only hide its edges.
        let hits = self.hits.latest().filter(|_| self.is_listing_hits || self.selection.is_empty());
        Above {
            selection: self.selected.highlight(),
            hits: hits.map(|(_, hits)| hits.clone()),
            marked: self.analysis.marked.highlight(),
            hides_rest: self.analysis.filter.hides_rest,
        }
    }

    /// What is marked in the metric views or, if nothing is, what is selected.
    pub fn part(&self) -> Option<Arc<Reach>> {
        self.analysis.marked.reach().or(self.selected.reach()).cloned()
    }

    pub fn compose(&mut self, scale: f64, seconds: f32) {
        let (above, preview) = (self.layers_above(), self.hovered.highlight());
        self.scene = self.stage.frame(
            self.navigator.camera,
            scale,
            seconds,
            Overlays { preview: preview.as_ref(), ..above.overlays() },
        );
    }

    fn remember_place(&mut self) {
        self.history.leave((self.navigator.destination(), self.selection.clone()));
    }

    pub fn go(&mut self, back: bool) {
        if let Some((camera, selection)) = self.history.go(back, (self.navigator.destination(), self.selection.clone()))
        {
            self.selection = selection;
            self.navigator.fly(camera, self.map.summary());
        }
    }

    /// Selects `target`. With `adds`, a node joins the selection or leaves it.
    pub fn choose(&mut self, target: Target, adds: bool) {
        let mut selection = Selection { is_path: false, edge: None, ..self.selection.clone() };
        match (target, std::mem::take(&mut self.awaits_path_end)) {
            (Target::Node(node), true) if selection.nodes.len() == 1 && selection.nodes[0] != node => {
                selection.nodes.push(node);
                (selection.is_path, self.wants_fit) = (true, true);
            }
            (Target::Node(node), _) if adds && selection.nodes.contains(&node) => {
                selection.nodes.retain(|&other| other != node)
            }
            (Target::Node(node), _) if adds => selection.nodes.push(node),
            (Target::Node(node), _) => selection.nodes = vec![node],
            (Target::Edge(_), _) => selection = Selection::of(target),
        }
        if selection != self.selection {
            self.remember_place();
            self.selection = selection;
        }
    }

    /// Selects `node` and flies to it.
    pub fn visit(&mut self, node: u32, adds: bool) {
        if self.selection.nodes == [node] && !adds {
            self.remember_place();
        }
        self.choose(Target::Node(node), adds);
        if !self.selection.is_path {
            self.fly_to(node);
        }
    }

    pub fn fly_to(&mut self, node: u32) {
        let Some(place) = self.map.loaded_details().map(|details| details.places[node as usize]) else { return };
        let here = self.navigator.destination();
        let mut there = here.showing(place.position, place.layer);
        if self.map.layer_count() == 1 {
            there.detail = here.detail;
        }
        self.navigator.fly(there.panned(Point::new(self.covered_width() / 2.0, 0.0)), self.map.summary());
    }

    pub fn clear_selection(&mut self) {
        if !self.selection.is_empty() {
            self.remember_place();
        }
        (self.selection, self.awaits_path_end) = (Selection::default(), false);
    }

    /// Shows the whole map.
    pub fn fit(&mut self) {
        self.remember_place();
        self.navigator.fly(Camera::opening(self.map.summary(), self.navigator.camera.size), self.map.summary());
    }

    /// Shows all that is highlighted.
    pub fn fit_selection(&mut self) {
        self.remember_place();
        self.wants_fit = !self.selection.is_empty();
    }

    fn fly_over(&mut self, nodes: impl Iterator<Item = u32> + Clone) {
        let Some(details) = self.map.loaded_details() else { return };
        let Some(deepest) = nodes.clone().map(|node| details.places[node as usize].layer).max() else { return };
        let (rect, here, covered) =
            (Rect::around(nodes.map(|node| details.position(node))), self.navigator.camera, self.covered_width());
        let fitted = Camera::fitting(rect, here.size - Point::new(covered, 0.0), Point::new(100.0, 70.0));
        let there = Camera {
            detail: fitted.detail.min(here.showing(rect.center(), deepest).detail),
            size: here.size,
            ..fitted
        };
        self.navigator.fly(there.panned(Point::new(covered / 2.0, 0.0)), self.map.summary());
    }

    fn covered_width(&self) -> f64 {
        if self.selection.is_empty() || self.navigator.camera.size.x < 2.0 * PANEL_WIDTH { 0.0 } else { PANEL_WIDTH }
    }
}

impl Selection {
    fn of(target: Target) -> Self {
        match target {
            Target::Node(node) => Self { nodes: vec![node], ..Self::default() },
            Target::Edge(edge) => Self { edge: Some(edge), ..Self::default() },
        }
    }
}
