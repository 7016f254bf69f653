//! *Pointers*: the names of the selection's neighbours that are out of view, at the edge of the map on their way.

use eframe::egui::{self, Pos2, Rect, Vec2};

use crate::viewer::action::Action;
use crate::viewer::document::{Document, Edit};
use crate::viewer::{style, vector};
use graphmaps_scene::scene::highlight::Flow;
use graphmaps_scene::scene::pick::Target;

/// So many of the most important neighbours are looked at, and at most so many get a pointer.
const MOST_TRIED: usize = 300;
const MOST: usize = 8;
/// In pixels: the room for a name, for the arrow before it, and round both.
const TEXT_WIDTH: f64 = 150.0;
const ARROW_WIDTH: f32 = 14.0;
const PADDING: Vec2 = Vec2::new(6.0, 2.5);
/// Between a pointer and the map's border, a card or another pointer.
const GAP: f32 = 3.0;
/// A pointer whose place is taken tries up to so many others each way along the edge.
const SIDESTEPS: i8 = 4;

/// `cards` are where the panels lie over the `map`.
pub fn show(ui: &egui::Ui, map: Rect, cards: &[Rect], document: &Document) -> Option<Action> {
    // The diagram names them all, and leaves the map little room.
    let details = document.map().loaded_details().filter(|_| !document.shows_diagram_of_selection())?;
    let reach = document.selector().reach()?;
    let spot = |node: u32| map.min + vector(document.camera().to_screen(details.position(node)));
    let is_in_view = |at: Pos2| map.contains(at) && !cards.iter().any(|card| card.contains(at));
    // Lines of sight start at a chosen node, as its edges do.
    let start = reach.chosen.iter().map(|&node| spot(node)).find(|&at| is_in_view(at)).unwrap_or(map.center());
    let others = if reach.foreground.is_some() { reach.foremost() } else { &reach.by_rank };
    let others = others.iter().filter(|node| reach.nodes.contains_key(node) && !reach.chosen.contains(node));
    let hidden = reach
        .chosen
        .iter()
        .filter(|node| reach.nodes.contains_key(node))
        .chain(others)
        .take(MOST_TRIED)
        .filter(|&&node| !is_in_view(spot(node)));
    if document.selection().nodes.is_empty() || document.selection().group.is_some() || document.navigator().is_moving()
    {
        return None;
    }

    let mut taken = cards.to_vec();
    let mut action = None;
    for &node in hidden {
        if taken.len() == cards.len() + MOST {
            break;
        }
        let name = style::one_line(details.caption(node, TEXT_WIDTH));
        let text =
            ui.painter().layout_no_wrap(name.clone(), egui::FontId::proportional(12.0), ui.visuals().text_color());
        let size = text.size() + PADDING * 2.0 + Vec2::new(ARROW_WIDTH, 0.0);
        let direction = (spot(node) - start).normalized();
        let Some(rect) = place(size, start, direction, map, cards, &taken) else { continue };
        taken.push(rect);

        let response = ui.interact(rect, egui::Id::unique(("pointer", node)), egui::Sense::click());
        let fill =
            if response.hovered() { ui.visuals().widgets.hovered.weak_bg_fill } else { ui.visuals().window_fill };
        let color = style::color(Flow::color(reach.nodes[&node], document.stage().palette().theme));
        ui.painter().rect(rect, rect.height() / 2.0, fill, (1.0, color), egui::StrokeKind::Inside);
        draw_arrow(ui, rect.left_center() + Vec2::new(PADDING.x + ARROW_WIDTH / 3.0, 0.0), direction, color);
        ui.painter().galley(rect.min + PADDING + Vec2::new(ARROW_WIDTH, 0.0), text, ui.visuals().text_color());
        let response = style::named(response, egui::Role::Button, &format!("Out of view: {name}"));
        if response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            action =
                Some(Edit::Visit { target: Target::Node(node), adds: ui.input(|input| input.modifiers.shift) }.into());
        }
    }
    action
}

/// A box of `size` near where the line of sight from `start` leaves the view, that meets nothing `taken`.
fn place(size: Vec2, start: Pos2, direction: Vec2, map: Rect, cards: &[Rect], taken: &[Rect]) -> Option<Rect> {
    let reach = size / 2.0 + Vec2::splat(GAP + 1.0);
    let free = map.shrink2(reach);
    if !free.is_positive() || !direction.is_finite() {
        return None;
    }
    let start = free.clamp(start);
    // For each axis, the distances at which the line enters and leaves a box.
    let crossings = |rect: Rect| {
        let (a, b) = ((rect.min - start) / direction, (rect.max - start) / direction);
        (a.min(b), a.max(b))
    };
    let leaving = crossings(free).1;
    let mut distance = leaving.min_elem();
    let mut is_upright = leaving.x < leaving.y;
    for (enters, leaves) in cards.iter().map(|card| crossings(card.expand2(reach))) {
        if (0.0..distance.min(leaves.min_elem())).contains(&enters.max_elem()) {
            (distance, is_upright) = (enters.max_elem(), enters.x > enters.y);
        }
    }
    let sidestep = if is_upright { Vec2::new(0.0, size.y + GAP + 1.0) } else { Vec2::new(size.x / 3.0, 0.0) };
    let steps = (0..=SIDESTEPS).flat_map(|step| [step, -step]);
    let mut tries = steps.map(|step| {
        Rect::from_center_size(free.clamp(start + direction * distance + sidestep * f32::from(step)), size)
    });
    tries.find(|rect| !taken.iter().any(|taken| taken.expand(GAP).intersects(*rect)))
}

fn draw_arrow(ui: &egui::Ui, middle: Pos2, direction: Vec2, color: egui::Color32) {
    let base = middle - direction * 4.0;
    let side = direction.rot90() * 3.2;
    ui.painter().add(egui::Shape::convex_polygon(
        vec![middle + direction * 5.0, base - side, base + side],
        color,
        egui::Stroke::NONE,
    ));
}
