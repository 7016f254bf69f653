//! An open map, with what the user has done to it.
//!
//! Each concern is a value in a file of its own. Anyone may read them, and only an [`Edit`] changes them.

mod analysis;
mod appearance;
mod description;
mod edit;
mod filtering;
mod finder;
mod focus;
mod framing;
mod handover;
mod highlighter;
mod hover;
mod loader;
mod metric_view;
mod naming;
mod navigator;
mod selector;
mod stage;
mod table;
mod time;
mod undo;

use std::sync::Arc;

use eframe::egui;

pub use analysis::{Analysis, AnalysisEdit};
pub use appearance::Appearance;
pub use description::Description;
pub use edit::Edit;
pub use filtering::Filtering;
pub use finder::{Finder, Hits, SearchInput};
pub use focus::{DiagramEdit, DiagramView};
pub use hover::{Aim, Hover};
pub use metric_view::{Dock, Histogram, MetricView, ViewSettings};
use naming::Naming;
pub use naming::{RegionKey, RegionNames, SavedName};
pub use navigator::{History, Navigator, Revisit};
pub use selector::Selector;
pub use stage::Stage;
pub use table::{Chart, ChartedColumn, DataTable, Slot, Sort, TableSettings};
pub use time::{Axis, Time, TimeEdit};
use undo::UndoStack;

use super::jobs::Derived;
use super::origin::Origin;
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::{Error, Progress, Result, change};
use graphmaps_map::Map;
use graphmaps_map::filter::Filter;
use graphmaps_map::map::Geography;
use graphmaps_map::style::Style;
use graphmaps_scene::focus::Focus;
use graphmaps_scene::scene::Scene;
use graphmaps_scene::scene::camera::Camera;
use graphmaps_scene::scene::changes::Changes;
use graphmaps_scene::scene::frame::{Overlays, RegionOverlay};
use graphmaps_scene::scene::highlight::{Highlight, Reach, Selection};
use graphmaps_scene::scene::look::LookChoice;
use graphmaps_scene::scene::metrics::marks::MarkFilter;
use graphmaps_scene::scene::opening::Opening;
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::region_graph::{Grouping, RegionGraph};
use graphmaps_scene::scene::theme::Theme;

/// The width that the panel of details hides at the left of the map.
pub const PANEL_WIDTH: f64 = 300.0;

pub struct Document {
    whole: Arc<Map>,
    /// What the metric views measure, and what is shown. Without a filter, both are the whole map.
    measured: Arc<Map>,
    map: Arc<Map>,
    /// It holds the present filter.
    origin: Origin,
    filtering: Filtering,
    /// Until the filter that it opens with has been applied, nothing is shown.
    awaits_filter: bool,
    time: Time,
    undo: UndoStack,
    appearance: Appearance,
    stage: Stage,
    navigator: Navigator,
    history: History<(Camera, Selection, Focus)>,
    /// Whether Back, and Forward, lead on to another map where the history of this one ends.
    has_other_map: [bool; 2],
    selector: Selector,
    hover: Hover,
    finder: Finder,
    analysis: Analysis,
    naming: Naming,
    table: DataTable,
    diagram: DiagramView,
    region_graph: Derived<Grouping, Arc<RegionGraph>>,
    description: Description,
    /// The key is whether the whole graph is shown. Only the map of a diff has any.
    changes: Derived<bool, Option<Arc<Changes>>>,
    /// Where cards lie over the map, in its pixels.
    cards: Vec<Rect>,
}

/// Some of the graph, which can be saved or opened as a map of its own.
pub enum Part {
    /// Its nodes, with all edges among them.
    Reach(Arc<Reach>),
    Region(u32),
    /// All that the filter leaves.
    All,
}

/// How a program wants its map to open.
pub struct Preset {
    pub look: LookChoice,
    pub style: Style,
    pub selection: Selection,
}

/// The state that a saved analysis brings back.
pub struct DocumentState {
    pub center: Point,
    pub scale: f64,
    pub selection: Selection,
    pub appearance: Appearance,
    pub views: Vec<MetricView>,
    pub filter: MarkFilter,
    pub names: Vec<SavedName>,
    pub table: TableSettings,
    /// If it is open.
    pub diagram: Option<Focus>,
}

impl Document {
    pub fn new(context: &egui::Context, map: Arc<Map>, opening: Opening, origin: Origin, theme: Theme) -> Self {
        Self {
            appearance: Appearance::usual(&map),
            stage: Stage::new(context, map.clone(), theme),
            navigator: Navigator::new(opening, super::point(context.content_rect().size())),
            history: History::new(),
            has_other_map: [false; 2],
            selector: Selector::default(),
            hover: Hover::default(),
            finder: Finder::default(),
            analysis: Analysis::default(),
            naming: Naming::default(),
            table: DataTable::default(),
            diagram: DiagramView::default(),
            region_graph: Derived::default(),
            description: Description::default(),
            changes: Derived::default(),
            filtering: Filtering::default(),
            awaits_filter: true,
            time: Time::default(),
            undo: UndoStack::default(),
            whole: map.clone(),
            measured: map.clone(),
            cards: Vec::new(),
            map,
            origin,
        }
    }

    pub fn with_names(mut self, names: RegionNames) -> Self {
        self.naming.names = names;
        self
    }

    pub fn start_with(&mut self, Preset { look, style, selection }: Preset) {
        let LookChoice { coloring, color_scale, mode, has_ghost, .. } = look;
        self.appearance =
            Appearance { coloring, color_scale, mode, style, shows_ghost: has_ghost, ..self.appearance.clone() };
        self.selector.selection = selection;
    }

    pub fn restore(&mut self, saved_state: DocumentState) {
        let DocumentState { center, scale, selection, appearance, views, filter, names, table, diagram } = saved_state;
        self.diagram.is_open = diagram.is_some();
        self.diagram.focus = diagram.unwrap_or_else(|| Focus::of(selection.clone()));
        self.table.settings = table;
        if let Some(details) = self.map.loaded_details() {
            SavedName::restore(&names, details, &mut self.naming.names);
        }
        self.navigator.jump(Camera { center, scale, ..self.camera() }.bounded(self.map.summary()));
        self.selector.selection = selection;
        self.appearance = appearance;
        self.analysis = Analysis::new(views, filter);
    }

    /// Starts and collects the background work that the present state calls for.
    ///
    /// # Errors
    /// Once for each job that fails.
    pub fn update(&mut self, context: &egui::Context, theme: Theme) -> Result<()> {
        self.update_filter(context)?;
        // The first view is shown before anything that grows with the graph is read.
        if self.stage.has_shown() {
            let geography = self.geography().cloned();
            self.finder.update(context, &self.map, geography.as_ref())?;
        }
        self.naming.update(context, &self.whole)?;
        self.stage.follow_look(context, self.appearance.look(theme))?;
        if self.map.loaded_details().is_some() {
            let map = &self.map;
            let is_whole = self.appearance.mode.is_whole();
            self.selector.update(context, map, is_whole)?;
            self.hover.update(context, map, &self.selector.selection, is_whole)?;
            self.analysis.update(context, &self.measured, &self.navigator.camera(), self.selector.reach(), is_whole)?;
            if let Some(reach) = self.selector.take_reach_to_fit() {
                self.fly_over(reach.span, &reach.chosen);
            }
            let matches = self.filtering.matches().filter(|(rules, _)| !rules.is_empty()).map(|(_, matches)| matches);
            self.time.update(context, &self.whole, self.origin.filter.period.as_ref(), matches)?;
            self.update_region_graph(context)?;
            self.description.update(context, &self.whole, &self.map, &self.selector)?;
            self.update_changes(context, is_whole)?;
            self.update_table(context)?;
            if !self.awaits_filter {
                self.update_diagram(context)?;
            }
        }
        self.stage.take_fault()
    }

    fn update_changes(&mut self, context: &egui::Context, is_whole: bool) -> Result<()> {
        let is_diff = self.map.loaded_details().is_some_and(|details| change::compared(&details.graph).is_some());
        let is_first = self.changes.latest().is_none();
        self.changes.follow(context, Some(&is_whole).filter(|_| is_diff), |is_whole| {
            let map = self.map.clone();
            move |progress: &Progress| Ok(Changes::of(&map, is_whole, progress)?.map(Arc::new))
        })?;
        if is_first && self.changes().is_some() && self.navigator.is_opening() {
            self.show_all_beside_the_panel();
        }
        Ok(())
    }

    fn update_region_graph(&mut self, context: &egui::Context) -> Result<()> {
        let among_all = self.shows_regions_alone().then(|| Grouping::AtStep(self.camera().step()));
        let grouping = self.selection().region.map(Grouping::Around).or(among_all);
        let Some(geography) = self.geography().cloned() else { return Ok(()) };
        self.region_graph.follow(context, grouping.as_ref(), |grouping| {
            let map = self.map.clone();
            move |_: &Progress| Ok(Arc::new(RegionGraph::of(grouping, map.details()?, &geography)))
        })
    }

    fn shows_regions_alone(&self) -> bool {
        self.appearance.shows_regions_alone && self.geography().is_some()
    }

    /// Moves the camera on by `seconds`, in a view that now has `size`.
    pub fn advance(&mut self, seconds: f64, size: Point) {
        let has_shrunk = size.x < self.camera().size.x;
        self.navigator.advance(seconds, size, self.map.summary());
        if has_shrunk && std::mem::take(&mut self.diagram.has_just_opened) {
            self.keep_selection_in_view();
        }
    }

    /// Makes the next [scene](Self::scene).
    pub fn compose(&mut self, pixel_ratio: f64, seconds: f32) {
        let lasting = self.lasting_overlays();
        let preview = self.hover.preview();
        let mut overlays = Overlays { preview: preview.as_ref(), ..lasting.borrowed() };
        match self.hover.target() {
            Some(Target::Region(region)) => overlays.regions.hovered = Some(region),
            Some(Target::Link(link)) => overlays.regions.hovered_link = Some(link),
            _ => overlays.regions.hovered = self.hover.selection().and_then(|pointed| pointed.region),
        }
        let geography = self.geography().cloned();
        self.stage.compose(geography.as_deref(), self.navigator.camera(), pixel_ratio, seconds, overlays);
    }

    /// What is drawn over the map now, but for the hover's preview.
    pub fn lasting_overlays(&self) -> OwnedOverlays {
        // Once a hit is chosen, the rings of the others would only hide its edges.
        let rings_hits = self.finder.input().lists_hits() || self.selection().is_empty();
        OwnedOverlays {
            selection: self.selector.highlight(),
            hits: self.finder.hits().latest().filter(|_| rings_hits).map(|(_, hits)| hits.clone()),
            // Where only that is left, nothing would stand out.
            marked: self.analysis.marked().highlight().filter(|_| !self.analysis.filter().hides_rest),
            regions: RegionOverlay {
                selected: self.selection().region,
                link: self.selection().link,
                is_alone: self.shows_regions_alone(),
                ..RegionOverlay::default()
            },
            region_graph: self.region_graph().cloned(),
            changes: self.changes().cloned(),
        }
    }

    /// What is marked in the metric views or, if nothing is, what is selected.
    pub fn part(&self) -> Option<Part> {
        let reach = self.analysis.marked().reach().or(self.selector.reach());
        reach.cloned().map(Part::Reach).or(self.selection().region.map(Part::Region))
    }

    /// The regions, with the user's names once those have their places.
    pub fn geography(&self) -> Option<&Arc<Geography>> {
        self.naming.geography().or(self.map.loaded_geography())
    }

    pub fn names(&self) -> &RegionNames {
        &self.naming.names
    }

    /// Whether `region` cannot have `name`, as a sibling has it. A blank stands for the map's own name.
    pub fn is_name_taken(&self, region: u32, name: &str) -> bool {
        self.map.loaded_geography().is_some_and(|geography| {
            let name = if name.is_empty() { &geography.region(region).name } else { name };
            naming::is_taken(geography, self.names(), region, name)
        })
    }

    pub fn description(&self) -> &Description {
        &self.description
    }

    /// From 1, among what the filter leaves. Sizes change only the order in which nodes show.
    pub fn rank_of(&self, node: u32) -> usize {
        self.map.measured().loaded_placed_graph().map_or(0, |placed| placed.places[node as usize].rank as usize + 1)
    }

    /// The links round the selected region, or among all while only regions show.
    pub fn region_graph(&self) -> Option<&Arc<RegionGraph>> {
        // That of an earlier step will do until the next is there.
        self.region_graph
            .latest()
            .filter(|(grouping, _)| grouping.focus() == self.selection().region)
            .map(|(_, region_graph)| region_graph)
    }

    pub fn changes(&self) -> Option<&Arc<Changes>> {
        self.changes.latest()?.1.as_ref()
    }

    pub fn filter(&self) -> &Filter {
        &self.origin.filter
    }

    pub fn filtering(&self) -> &Filtering {
        &self.filtering
    }

    pub fn time(&self) -> &Time {
        &self.time
    }

    /// Whether there is nothing to show yet.
    pub fn awaits_filter(&self) -> bool {
        self.awaits_filter
    }

    /// For what needs all layers, and must hold nothing that the filter hides.
    pub fn require_finished(&self) -> Result<()> {
        if self.awaits_filter {
            return Err(Error::Request("The filter has not been applied yet.".into()));
        }
        self.whole.require_finished()
    }

    /// Whether anything is still being loaded or worked out.
    #[cfg(any(test, feature = "measure"))]
    pub fn is_working(&self) -> bool {
        self.stage.is_working()
            || self.filtering.is_working()
            || self.time.is_working()
            || self.finder.is_working()
            || self.selector.is_working()
            || self.hover.is_working()
            || self.analysis.is_working()
            || self.naming.is_working()
            || self.region_graph.is_working()
            || self.description.is_working()
            || self.changes.is_working()
            || self.table.is_working()
            || self.diagram.is_working()
    }

    /// Without the filter.
    pub fn whole(&self) -> &Arc<Map> {
        &self.whole
    }

    /// As the filter leaves it.
    pub fn map(&self) -> &Arc<Map> {
        &self.map
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn appearance(&self) -> &Appearance {
        &self.appearance
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// The last frame, which the pointer picks from.
    pub fn scene(&self) -> &Scene {
        self.stage.scene()
    }

    pub fn navigator(&self) -> &Navigator {
        &self.navigator
    }

    pub fn camera(&self) -> Camera {
        self.navigator.camera()
    }

    pub fn can_go(&self, direction: Revisit) -> bool {
        self.has_visited(direction) || self.has_other_map[direction as usize]
    }

    /// Whether there is a place on this map to go to.
    pub fn has_visited(&self, direction: Revisit) -> bool {
        self.history.can_go(direction)
    }

    pub fn selector(&self) -> &Selector {
        &self.selector
    }

    pub fn selection(&self) -> &Selection {
        &self.selector.selection
    }

    pub fn hover(&self) -> &Hover {
        &self.hover
    }

    pub fn table(&self) -> &DataTable {
        &self.table
    }

    pub fn finder(&self) -> &Finder {
        &self.finder
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }
}

/// Owns what [`Overlays`] refer to, so that they can go to another thread.
pub struct OwnedOverlays {
    selection: Option<Highlight>,
    hits: Option<Arc<Hits>>,
    marked: Option<Highlight>,
    regions: RegionOverlay<'static>,
    region_graph: Option<Arc<RegionGraph>>,
    changes: Option<Arc<Changes>>,
}

impl OwnedOverlays {
    pub fn borrowed(&self) -> Overlays<'_> {
        let selection = self.selection.as_ref();
        let hits = self.hits.as_ref().map(|hits| &hits.marks);
        let regions = RegionOverlay { region_graph: self.region_graph.as_deref(), ..self.regions };
        Overlays {
            selection,
            preview: None,
            hits,
            marked: self.marked.as_ref(),
            regions,
            changes: self.changes.as_deref(),
        }
    }
}
