//! Pointing at and clicking the parts of the diagram.

use eframe::egui;

use crate::viewer::action::Action;
use crate::viewer::document::{DiagramEdit, Document, Edit};
use crate::viewer::panels::{rows, tooltip};
use crate::viewer::{point, style, vector};
use graphmaps_graph::NodeId;
use graphmaps_graph::wording::counted;
use graphmaps_map::map::Details;
use graphmaps_scene::focus::paint::View;
use graphmaps_scene::focus::{FocusDiagram, Key, Side, Spot, Step};

/// How many points the pointer may miss an arrow by.
const SLACK: f64 = 5.0;
/// A tooltip names so many of an arrow's edges, or of a box's nodes.
const NAMED: usize = 4;

/// Returns the spot under the pointer. Each is a control of its own, so that keys and screen readers reach it.
pub fn interact(
    ui: &egui::Ui,
    canvas: &egui::Response,
    diagram: &FocusDiagram,
    view: View,
    document: &Document,
) -> (Option<Spot>, Vec<Action>) {
    let Some(details) = document.map().loaded_details() else { return (None, Vec::new()) };
    let mut responses = Vec::new();
    for (spot, rect) in diagram.spots() {
        let [min, max] = [rect.min, rect.max].map(|corner| canvas.rect.min + vector(view.to_screen(corner)));
        let rect = egui::Rect::from_min_max(min, max).intersect(canvas.rect);
        if rect.is_positive() {
            let response = ui.interact(rect, egui::Id::unique(("spot", spot)), egui::Sense::click());
            responses.push((spot, style::named(response, egui::Role::Button, &name(diagram, spot))));
        }
    }
    let on_canvas = canvas.hover_pos().or(canvas.interact_pointer_pos());
    let arrow =
        on_canvas.and_then(|at| diagram.arrow_at(view.to_diagram(point(at - canvas.rect.min)), SLACK / view.scale));
    responses.splice(0..0, arrow.map(|spot| (spot, canvas.clone())));

    let adds = ui.input(|input| input.modifiers.shift);
    let mut actions = Vec::new();
    for (spot, response) in &responses {
        let selection = || diagram.selection(*spot, details);
        let select = || selection().map(|selection| DiagramEdit::Select { selection, adds });
        let edit = if response.double_clicked() {
            // The first click has selected it, or has moved something else under the pointer.
            let is_node = matches!((spot, diagram.key_of(*spot)), (Spot::Box(_), Some(Key::Node(_))));
            (is_node && selection().as_ref() == Some(document.selection())).then_some(DiagramEdit::Open)
        } else if response.secondary_clicked() || (response.clicked() && adds) {
            select()
        } else if response.clicked() {
            diagram.after_click(*spot).map(DiagramEdit::Change).or_else(select)
        } else {
            None
        };
        actions.extend(edit.map(Action::from));
    }
    if canvas.clicked()
        && arrow.is_none()
        && *document.selection() != diagram.focus.subject
        && !document.selection().is_empty()
    {
        actions.push(Edit::ClearSelection.into());
    }

    let hovered = responses.iter().rfind(|(_, response)| response.hovered() && !canvas.dragged());
    if let Some(((spot, _), pointer)) = hovered.zip(ui.ctx().pointer_hover_pos()) {
        ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        let [title, note, facts] = explanation(diagram, *spot, details);
        tooltip::card(ui.ctx(), pointer, [&title, &note, &facts]);
    }
    (hovered.or(responses.iter().find(|(_, response)| response.has_focus())).map(|(spot, _)| *spot), actions)
}

fn edges_on(side: Side, count: usize) -> String {
    format!("{} {}", counted(count, "more edge"), if side == Side::In { "to" } else { "from" })
}

/// What a click does.
fn name(diagram: &FocusDiagram, spot: Spot) -> String {
    let name = diagram.name(spot);
    match (spot, diagram.key_of(spot)) {
        (Spot::Button(_, side), Some(Key::Node(node))) if diagram.focus.steps.contains(&Step::Add(node, side)) => {
            format!("Take away what was added {} {name}", if side == Side::In { "before" } else { "after" })
        }
        (Spot::Button(number, side), _) => {
            format!("Add {} {name}", edges_on(side, diagram.counts[number].hidden_edges[side as usize]))
        }
        (Spot::Box(_), Some(Key::Node(_))) => format!("Box of {name}"),
        (Spot::Box(_), _) => format!("Unfold {name}"),
        (Spot::Title(_), _) if diagram.after_click(spot).is_some() => format!("Fold {name}"),
        (Spot::Title(_), _) => format!("Frame of {name}"),
        (Spot::Arrow(_), _) => format!("Arrow {name}"),
    }
}

/// The title, the note and the facts of a tooltip.
fn explanation(diagram: &FocusDiagram, spot: Spot, details: &Details) -> [String; 3] {
    let some_of = |items: &[u32], name: &dyn Fn(u32) -> String| {
        let names = items.iter().take(NAMED).map(|&item| name(item));
        names.chain((items.len() > NAMED).then(|| "…".to_owned())).collect::<Vec<_>>().join("\n")
    };
    match (spot, diagram.key_of(spot)) {
        (Spot::Box(_), Some(Key::Node(node))) => {
            let edges = counted(details.incidence.edges_at(node).len(), "edge");
            let label = style::clipped(details.graph.label(NodeId(node)), 400);
            [label, String::new(), format!("{edges} · double-click for its own diagram")]
        }
        (Spot::Box(number), _) => {
            let nodes = &diagram.boxes()[number].nodes;
            let inside = counted(diagram.counts[number].inner_edges, "edge");
            let facts = format!("{} · {inside} inside · click to unfold", counted(nodes.len(), "node"));
            [diagram.name(spot), some_of(nodes, &|node| style::one_line(details.graph.title(node))), facts]
        }
        (Spot::Arrow(number), _) => {
            let arrow = &diagram.arrows[number];
            let cycle = if arrow.closes_cycle { " · closes a cycle" } else { "" };
            let edges = some_of(&arrow.edges, &|edge| rows::edge_name(details, edge));
            [diagram.name(spot), edges, counted(arrow.edges.len(), "edge") + cycle]
        }
        _ => [name(diagram, spot), String::new(), String::new()],
    }
}
