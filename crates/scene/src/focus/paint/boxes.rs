//! Painting the boxes, and the frames round what is unfolded.

use super::{Canvas, Painter};
use crate::focus::captions::{self, Caption, PADDING, SIGN_WIDTH, SMALL_SIZE, TEXT_SIZE};
use crate::focus::{Key, Side, Spot};
use crate::scene::coloring::Coloring;
use crate::scene::{DrawnNode, Scene, Shape, changes};
use graphmaps_graph::change::Change;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_graph::graph::{Rgb, WHOLE};
use graphmaps_map::font::Typeface;

/// All in pixels at full scale.
const CORNER: f64 = 5.0;
const DOT_RADIUS: f64 = 3.6;
const BADGE_RADIUS: f64 = 5.2;
/// A folded box has another behind it, which shows by this much.
const STACK: Point = Point::new(2.5, 2.5);

impl Painter<'_> {
    /// Its name and remarks, in a box or a title that takes `rect`. Returns the middle of the room for its sign.
    fn caption(&self, scene: &mut Scene, caption: &Caption, rect: Rect, color: Rgb) -> Point {
        let start = Point::new(rect.min.x + caption.button_width(Side::In) + PADDING, rect.center().y);
        let left = start + Point::new(if caption.has_sign { SIGN_WIDTH } else { 0.0 }, 0.0);
        let end = self.text(scene, &caption.name, caption.typeface(), TEXT_SIZE, left, color);
        self.remarks(
            scene,
            &caption.remarks,
            end + Point::new(0.0, 0.5),
            self.theme.card().mix(self.theme.text(), 0.72),
        );
        start + Point::new(DOT_RADIUS, 0.0)
    }

    /// The fill and the ink of `region`, as on the map.
    fn colors_of(&self, region: u32) -> [Rgb; 2] {
        let palette = self.canvas.palette;
        match self.canvas.details.geography.as_deref().filter(|_| region != WHOLE) {
            Some(geography) => [palette.land(geography, region), palette.name(geography, region)],
            None => [self.theme.card().mix(self.theme.neutral(), 0.14), self.theme.rail(1.0)],
        }
    }

    /// Round what is selected or pointed at.
    fn ring(&self, scene: &mut Scene, spot: Spot, rect: Rect) {
        if self.canvas.selected.contains(&spot) {
            self.outline(scene, rect, CORNER, 2.0, self.theme.text());
        } else if self.canvas.pointed.contains(&spot) {
            self.outline(scene, rect, CORNER, 1.6, self.theme.rail(1.0));
        }
    }

    /// Calls `draw` with each frame, the place that it has now, and its fill and its ink.
    fn each_frame(&self, scene: &mut Scene, draw: impl Fn(&mut Scene, u32, Rect, [Rgb; 2])) {
        for frame in self.diagram.folded.nesting.proper() {
            let own = &self.diagram.folded.frames[frame as usize];
            let here = self.diagram.places.frames[frame as usize];
            let twin = self.other.frame_for(own.key);
            let folded = self.other.boxes().iter().position(|other| other.key == own.key);
            let there = twin.or(folded.map(|number| self.other.rect(number))).unwrap_or(here);
            let rect = Rect::new(there.min.lerp(here.min, self.share), there.max.lerp(here.max, self.share));
            let [land, ink] = self.colors_of(if matches!(own.key, Key::Rest(_)) { WHOLE } else { own.region });
            let colors = [self.theme.background().mix(land, 0.6), ink];
            scene.with_opacity(self.opacity(twin.is_some()), |scene| draw(scene, frame, rect, colors));
        }
    }

    pub(super) fn frames(&self, scene: &mut Scene) {
        self.each_frame(scene, |scene, frame, rect, [fill, ink]| {
            self.fill(scene, rect, CORNER + 2.0, fill);
            self.outline(scene, rect, CORNER + 2.0, 1.0, fill.mix(ink, 0.4));
            self.ring(scene, Spot::Title(frame), rect);
        });
    }

    /// They hide the arrows that pass under them.
    pub(super) fn titles(&self, scene: &mut Scene) {
        self.each_frame(scene, |scene, frame, rect, [fill, ink]| {
            let caption = &self.diagram.titles[frame as usize];
            let title = self.diagram.title_in(frame, rect);
            self.fill(scene, title.inflated(-2.0), CORNER, fill);
            let sign = self.caption(scene, caption, title, ink);
            if caption.has_sign {
                let [from, to] =
                    [-DOT_RADIUS, DOT_RADIUS].map(|x| self.canvas.view.to_screen(sign + Point::new(x, 0.0)));
                let minus = Shape::Line { segment: Segment::new(from, to), width: 1.6 * self.canvas.view.scale };
                scene.shapes.push((minus, ink.with_opacity(1.0)));
            }
        });
    }

    pub(super) fn boxes(&self, scene: &mut Scene) {
        for (number, own) in self.diagram.boxes().iter().enumerate() {
            let rect = self.diagram.rect(number).shifted(self.moves[number]);
            let is_shared = self.share == 1.0 || self.other.same_box(own).is_some();
            scene.with_opacity(self.opacity(is_shared), |scene| {
                match own.key {
                    Key::Node(node) => self.node(scene, number, node, rect),
                    Key::Region(list) => self.folded_box(scene, number, list.region, rect),
                    Key::Rest(_) => self.folded_box(scene, number, WHOLE, rect),
                }
                self.ring(scene, Spot::Box(number), rect);
            });
        }
    }

    fn folded_box(&self, scene: &mut Scene, number: usize, region: u32, rect: Rect) {
        let [land, ink] = self.colors_of(region);
        for rect in [rect.shifted(STACK), rect] {
            self.fill(scene, rect, CORNER, land);
            self.outline(scene, rect, CORNER, 1.0, land.mix(ink, 0.55));
        }
        self.caption(scene, &self.diagram.captions[number], rect, self.theme.text());
    }

    fn node(&self, scene: &mut Scene, number: usize, node: u32, rect: Rect) {
        let Canvas { details, palette, view, .. } = *self.canvas;
        let caption = &self.diagram.captions[number];
        let change = Change::ALL.into_iter().find(|&change| self.diagram.counts[number].changes[change as usize] > 0);
        self.fill(scene, rect, CORNER, self.theme.card());
        for side in Side::BOTH {
            let (Some(text), Some(button)) = (&caption.buttons[side as usize], caption.button_in(rect, side)) else {
                continue;
            };
            let ink = match side {
                _ if !details.graph.directed => self.theme.linked(),
                Side::In => self.theme.incoming(),
                Side::Out => self.theme.outgoing(),
            };
            let is_pointed_at = self.canvas.pointed.contains(&Spot::Button(number, side));
            self.fill(
                scene,
                button.inflated(-2.0),
                CORNER - 2.0,
                self.theme.card().mix(ink, if is_pointed_at { 0.3 } else { 0.1 }),
            );
            let left = button.center() - Point::new(captions::small_width(text) / 2.0, 0.0);
            self.text(scene, text, Typeface::default(), SMALL_SIZE, left, ink.mix(self.theme.text(), 0.25));
        }
        let border = change
            .map_or(self.theme.rail(if caption.is_bold { 1.0 } else { 0.45 }), |change| self.theme.change(change));
        self.outline(scene, rect, CORNER, if caption.is_bold || change.is_some() { 1.6 } else { 1.0 }, border);
        let center = view.to_screen(self.caption(scene, caption, rect, self.theme.text()));
        let color = match (&palette.coloring, details.region_of.get(node as usize)) {
            (Coloring::Region, Some(&region)) => self.colors_of(region)[1].mix(self.colors_of(region)[0], 0.3),
            _ => palette.color_in(details, node),
        };
        let radius = DOT_RADIUS * view.scale;
        match change {
            Some(change) => changes::draw_badge(
                scene,
                change,
                center,
                BADGE_RADIUS * view.scale,
                [self.theme.change(change), self.theme.card(), self.theme.card()],
            ),
            None => scene.shapes.push((Shape::Dot { center, radius }, color.with_opacity(1.0))),
        }
        let figure = Some(view.rect_to_screen(rect));
        scene.nodes.push(DrawnNode { id: node, center, radius, highlighted: caption.is_bold, figure, text: figure });
    }
}
