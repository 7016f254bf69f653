//! What is known of a region, and of a link between two or an arrow.

use eframe::egui::{self, RichText};

use super::{Sections, traits};
use crate::viewer::commands::Command;
use crate::viewer::document::Edit;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_graph::wording::{counted, grouped};
use graphmaps_map::filter::{MakeTest, Rule, Test};
use graphmaps_scene::scene::pick::Target;
use graphmaps_scene::scene::region_graph::{RegionGraph, RegionLink};

/// A region's lists show so many rows at a time. The half row tells that there are more.
const ROWS: f32 = 4.5;
const ROWS_OF_EDGES: f32 = 16.5;

impl Sections<'_> {
    /// A line that names `region` and those round it, from the outside in.
    pub(super) fn whereabouts(&mut self, ui: &mut egui::Ui, region: u32) {
        let Some(geography) = self.document.geography().filter(|_| region != WHOLE) else { return };
        let lineage: Vec<u32> = geography.nesting.lineage(region).collect();
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (egui::vec2(4.0, 0.0), 0.0);
            for (turn, &region) in lineage.iter().rev().enumerate() {
                ui.weak(if turn == 0 { "In" } else { "›" });
                let color = style::color(self.document.stage().palette().name(geography, region));
                if ui.link(RichText::new(style::one_line(&geography.region(region).name)).color(color)).clicked() {
                    self.actions.push(Edit::Visit { target: Target::Region(region), adds: false }.into());
                }
            }
        });
    }

    pub(super) fn region(&mut self, ui: &mut egui::Ui, region: u32) {
        let Some(geography) = self.document.geography() else { return };
        let region_graph =
            self.document.region_graph().filter(|region_graph| region_graph.grouping.focus() == Some(region));
        self.heading(ui, &geography.region(region).name);
        let inside =
            region_graph.map(|region_graph| format!(" · {} inside", counted(region_graph.inner_edges, "edge")));
        ui.weak(rows::population(self.details, region) + &inside.unwrap_or_default());
        self.whereabouts(ui, geography.nesting.parent(region));
        ui.horizontal(|ui| {
            self.button(ui, "Zoom to fit", Command::FitSelection);
            self.button(ui, "Open as map", Command::OpenPart);
            self.button(ui, "Rename…", Command::Rename);
        });
        ui.horizontal(|ui| {
            for (text, make) in [("Hide", Test::Region as MakeTest), ("Hide all else", Test::Outside)] {
                // A rule has the map's own name, which is there whenever the map is opened.
                if let Some(stored) = self.details.geography.as_ref().filter(|_| ui.button(text).clicked()) {
                    let test = make(Test::region_path(stored, region));
                    self.actions.push(Edit::AddRule(Rule::hiding(test)).into());
                }
            }
        });
        if let Some(traits) = self.document.description().traits() {
            traits::show(ui, traits);
        }
        let Some(region_graph) = region_graph else { return };
        self.scrolled(ui, "Top nodes".into(), &region_graph.top_nodes, ROWS, |sections, ui, &node| {
            sections.node_to_visit(ui, node, &format!("#{}", grouped(sections.document.rank_of(node))));
        });
        if !region_graph.linking_nodes.is_empty() {
            let title = "Most linked to other regions".into();
            self.scrolled(ui, title, &region_graph.linking_nodes, ROWS, |sections, ui, &(node, edges)| {
                sections.node_to_visit(ui, node, &counted(edges, "edge"));
            });
        }
        let theme = self.document.stage().palette().theme;
        self.links(ui, "Links to", theme.outgoing(), region_graph, |link| link.is_directed && link.from == region);
        self.links(ui, "Links from", theme.incoming(), region_graph, |link| link.is_directed && link.to == region);
        self.links(ui, "Linked with", theme.linked(), region_graph, |link| !link.is_directed);
        self.parts(ui, &geography.parts[region]);
    }

    fn links(
        &mut self,
        ui: &mut egui::Ui,
        title: &str,
        color: Rgb,
        region_graph: &RegionGraph,
        is_listed: impl Fn(RegionLink) -> bool,
    ) {
        let links: Vec<(RegionLink, usize)> =
            region_graph.links.iter().copied().filter(|&(link, _)| is_listed(link)).collect();
        let Some(focus) = region_graph.grouping.focus().filter(|_| !links.is_empty()) else { return };
        let edges = counted(links.iter().map(|(_, edges)| edges).sum(), "edge");
        let title =
            RichText::new(format!("{title} {} · {edges}", counted(links.len(), "region"))).color(style::color(color));
        self.scrolled(ui, title, &links, ROWS, |sections, ui, &(link, edges)| {
            if rows::region(ui, sections.document, link.other_end(focus), &grouped(edges), false).clicked() {
                sections.actions.push(Edit::Choose { target: Target::Link(link), adds: false }.into());
            }
        });
    }

    fn parts(&mut self, ui: &mut egui::Ui, parts: &[u32]) {
        if parts.is_empty() {
            return;
        }
        let mut parts = parts.to_vec();
        parts.sort_by_key(|&part| std::cmp::Reverse(self.details.population(part).0));
        self.scrolled(ui, counted(parts.len(), "part").into(), &parts, ROWS, |sections, ui, &part| {
            visit_on_click(sections, ui, part, &counted(sections.details.population(part).0, "node"));
        });
    }

    pub(super) fn link(&mut self, ui: &mut egui::Ui, link: RegionLink) {
        let Some(geography) = self.document.geography() else { return };
        self.heading(ui, &rows::link_name(geography, link));
        let roles = if link.is_directed { ["from", "to"] } else { ["end", "end"] };
        for (end, role) in [link.from, link.to].into_iter().zip(roles) {
            visit_on_click(self, ui, end, role);
        }
        self.listed_edges(ui);
    }

    /// The edges of an arrow in the focus diagram.
    pub(super) fn bundle(&mut self, ui: &mut egui::Ui, name: &str) {
        self.heading(ui, name);
        self.listed_edges(ui);
    }

    fn listed_edges(&mut self, ui: &mut egui::Ui) {
        self.button(ui, "Zoom to fit", Command::FitSelection);
        let Some(reach) = self.document.selector().reach() else { return };
        let title = counted(reach.listed_edges.len(), "edge").into();
        self.scrolled(ui, title, &reach.listed_edges, ROWS_OF_EDGES, |sections, ui, &number| {
            if rows::plain(ui, &rows::edge_name(sections.details, number), "", false).clicked() {
                sections.actions.push(Edit::Visit { target: Target::Edge(number), adds: false }.into());
            }
        });
    }
}

fn visit_on_click(sections: &mut Sections<'_>, ui: &mut egui::Ui, region: u32, remark: &str) {
    if rows::region(ui, sections.document, region, remark, false).clicked() && region != WHOLE {
        sections.actions.push(Edit::Visit { target: Target::Region(region), adds: false }.into());
    }
}
