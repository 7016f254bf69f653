//! The steps of a shortest path.

use eframe::egui;

use super::Sections;
use crate::viewer::document::Edit;
use crate::viewer::panels::rows;
use crate::viewer::style;
use graphmaps_graph::analysis::paths::Direction;
use graphmaps_graph::wording::counted;

impl Sections<'_> {
    pub(super) fn path(&mut self, ui: &mut egui::Ui) {
        self.heading(ui, "Shortest path");
        let Some(reach) = self.document.selector().reach() else { return };
        let Some(path) = &reach.path else {
            ui.label("Nothing links these two nodes.");
            return;
        };
        let manner = match path.direction {
            _ if !self.details.graph.directed => "",
            Direction::Out => ", along the arrows",
            Direction::In => ", against the arrows",
            Direction::Both => ", along and against the arrows",
        };
        ui.weak(format!("{}{manner}", counted(path.edges.len(), "step")));
        ui.spacing_mut().item_spacing.y = 0.0;
        // Nodes and edges take turns.
        let count = path.nodes.len() + path.edges.len();
        egui::ScrollArea::vertical().id_salt("path").show_rows(ui, style::ROW, count, |ui, shown| {
            for row in shown {
                let node = path.nodes[row / 2];
                if row % 2 == 1 {
                    self.step(ui, node, path.edges[row / 2]);
                } else if self.node_row(ui, node, "").clicked() {
                    self.actions.push(Edit::FlyToNode(node).into());
                }
            }
        });
    }

    /// An arrow between the node `above` and the one below, which points as `edge` does.
    fn step(&self, ui: &mut egui::Ui, above: u32, edge: u32) {
        let graph = &self.details.graph;
        let edge = self.details.graph.edges[edge as usize];
        let (rect, response) =
            ui.allocate_exact_size(egui::vec2(ui.available_width(), style::ROW), egui::Sense::hover());
        let half = egui::vec2(0.0, if edge.source == above { 9.0 } else { -9.0 });
        let middle = rect.left_center() + egui::vec2(11.0, 0.0);
        let stroke = egui::Stroke::new(1.6, style::color(self.document.stage().palette().theme.outgoing()));
        if edge.directed {
            ui.painter().arrow(middle - half, half * 2.0, stroke);
        } else {
            ui.painter().line_segment([middle - half, middle + half], stroke);
        }
        let count = counted(self.edges_from(edge.source, edge.target), "edge");
        let font = egui::FontId::proportional(11.5);
        ui.painter().text(
            middle + egui::vec2(13.0, 0.0),
            egui::Align2::LEFT_CENTER,
            &count,
            font,
            ui.visuals().weak_text_color(),
        );
        let text = rows::pair([edge.source, edge.target].map(|end| graph.title(end)), edge.directed);
        style::named(response, egui::Role::Label, &format!("{text}, {count}")).on_hover_text(text);
    }

    /// The number of edges along which a path can take this step.
    pub(super) fn edges_from(&self, from: u32, to: u32) -> usize {
        let edges = self.details.edges_between(from, to).map(|edge| self.details.graph.edges[edge as usize]);
        edges.filter(|edge| !edge.invisible && (!edge.directed || edge.source == from)).count()
    }
}
