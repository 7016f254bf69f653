//! *Cards* are the panels that float over the map. Each gives way to those that the frame has shown before it.

use eframe::egui::{self, Align2, Rect, Vec2};

use super::style::INSET;

/// Between two cards.
const GAP: f32 = 6.0;

/// The cards of one pass of egui.
#[derive(Clone)]
struct Shown {
    pass: u64,
    area: Rect,
    rects: Vec<Rect>,
}

/// Cards stay within this `area` for the rest of the frame.
pub fn keep_within(context: &egui::Context, area: Rect) {
    let pass = context.cumulative_pass_nr();
    context.data_mut(|data| data.insert_temp(list_id(), Shown { pass, area, rects: Vec::new() }));
}

fn list_id() -> egui::Id {
    egui::Id::unique("cards")
}

/// A card at `corner` of `bounds`, or as near to that as there is room.
pub fn show<R>(
    context: &egui::Context,
    name: &str,
    bounds: Rect,
    corner: Align2,
    content: impl FnOnce(&mut egui::Ui) -> R,
) -> egui::InnerResponse<R> {
    let pass = context.cumulative_pass_nr();
    let shown = context.data(|data| data.get_temp::<Shown>(list_id())).filter(|shown| shown.pass == pass);
    let mut shown = shown.unwrap_or(Shown { pass, area: bounds, rects: Vec::new() });

    let id = egui::Id::unique(name);
    let size = context.memory(|memory| memory.area_rect(id)).map_or(Vec2::ZERO, |last| last.size());
    let wanted = corner.align_size_within_rect(size, bounds.shrink(INSET));
    let place = nearest_free(wanted, shown.area.shrink(INSET), &shown.rects);
    let area = egui::Area::new(id).pivot(corner).fixed_pos(corner.pos_in_rect(&place)).constrain(false);
    let card = area.show(context, |ui| egui::Frame::window(ui.style()).inner_margin(8).show(ui, content).inner);
    if (card.response.rect.size() - size).length() > 0.5 {
        context.request_repaint();
    }
    shown.rects.push(card.response.rect);
    context.data_mut(|data| data.insert_temp(list_id(), shown));
    card
}

/// Where the cards are that show.
pub fn rects(context: &egui::Context) -> Vec<Rect> {
    context.memory(|memory| {
        let cards = memory.areas().visible_layer_ids().into_iter().filter(|layer| layer.order == egui::Order::Middle);
        cards.filter_map(|layer| memory.area_rect(layer.id)).collect()
    })
}

/// `wanted`, moved as little as it takes to clear the `others` inside the `area`. If it cannot, it covers least.
fn nearest_free(wanted: Rect, area: Rect, others: &[Rect]) -> Rect {
    let shifts = |axis: usize| {
        let beside =
            |other: &Rect| [other.max[axis] + GAP - wanted.min[axis], other.min[axis] - GAP - wanted.max[axis]];
        let at_borders = [area.min[axis] - wanted.min[axis], area.max[axis] - wanted.max[axis]];
        let is_inside = |shift: &f32| (at_borders[0]..=at_borders[1]).contains(shift);
        [0.0]
            .into_iter()
            .chain(others.iter().flat_map(beside).chain(at_borders).filter(is_inside))
            .collect::<Vec<f32>>()
    };
    let covered = |rect: Rect| {
        others.iter().map(|other| other.intersect(rect)).filter(Rect::is_positive).map(|part| part.area()).sum::<f32>()
    };
    let upright = shifts(1);
    let all = shifts(0).into_iter().flat_map(|x| upright.iter().map(move |&y| Vec2::new(x, y)));
    wanted.translate(
        all.min_by_key(|&shift| (covered(wanted.translate(shift)) as u32, shift.length() as u32)).unwrap_or_default(),
    )
}
