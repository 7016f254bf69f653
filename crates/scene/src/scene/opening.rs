//! The opening view: the whole map, as large as it can be with no label cut by the window or under a panel.

use super::camera::Camera;
use graphmaps_graph::Result;
use graphmaps_graph::geometry::tile::{WINDOW, WORLD};
use graphmaps_graph::geometry::{Point, Rect};
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::thresholds::EXACT_OPENING_MAX_NODES;
use graphmaps_map::Map;
use graphmaps_map::map::Summary;
use graphmaps_map::map::close_up::{Caption, CloseUp};
use graphmaps_map::map::label::{Label, dot_rect};

/// Round the nodes at the first try, in pixels. A map that is smaller than its tile grows by no more than this.
const MARGIN: Point = Point::new(70.0, 30.0);
const MOST_GROWTH: f64 = 1.5;
/// Round a diagram, in pixels. A small one is shown at up to this many times its natural size.
const DIAGRAM_MARGIN: Point = Point::new(10.0, 10.0);
const DIAGRAM_GROWTH: f64 = 1.3;
/// Each further try shrinks the map to this share, down to about half in all.
const SHRINKING: f64 = 0.98;
const TRIES: i32 = 33;
/// The map is moved toward each side in so many steps of so many pixels.
const SHIFTS: i32 = 4;
const SHIFT: f64 = 12.0;
/// Between the window's border and anything on the map, in pixels.
const BORDER: f64 = 4.0;
/// What the window's cards take of its corners: the search, and the folded legend or the buttons.
/// `render` has none, but leaves the same room, so that it shows what the window does.
const SEARCH_CARD: Point = Point::new(302.0, 60.0);
const SMALL_CARD: Point = Point::new(206.0, 60.0);
/// In a smaller window, that would leave too little for the map.
const LEAST_SIZE_FOR_CARDS: Point = Point::new(600.0, 400.0);
/// With no more layers than this, nobody zooms far enough to get lost.
const LAYERS_WITHOUT_MINIMAP: usize = 2;

pub fn has_minimap(summary: &Summary) -> bool {
    summary.layers.len() > LAYERS_WITHOUT_MINIMAP
}

/// In pixels, over a map of this `width`. In a small window it gives way to the map.
pub fn minimap_size(width: f64) -> Point {
    WINDOW * ((width / 7.0).min(173.0) / WINDOW.x)
}

/// What the opening view must show.
pub struct Opening {
    nodes: Rect,
    /// Round the nodes and the land.
    bounds: Rect,
    items: Vec<Item>,
    has_minimap: bool,
    diagram: Option<DiagramOutline>,
}

struct DiagramOutline {
    bounds: Rect,
    /// Of its nodes and titles.
    boxes: Vec<Rect>,
    /// The scale from which it shows, and that at which a point of it is a pixel.
    from_scale: f64,
    natural_scale: f64,
}

impl DiagramOutline {
    fn new(close_up: &CloseUp, summary: &Summary) -> Option<Self> {
        let diagram = close_up.diagram()?;
        let units = summary.units;
        let titles = [&close_up.title].into_iter().chain(close_up.clusters.iter().skip(1).map(|look| &look.title));
        let titles = titles
            .zip(&diagram.clusters)
            .filter_map(|(title, cluster)| Some(title.as_ref()?.bounds.shifted(cluster.as_ref()?.title)));
        Some(Self {
            bounds: units.paper_to_world(diagram.bounds()),
            boxes: diagram.boxes.iter().copied().chain(titles).map(|rect| units.paper_to_world(rect)).collect(),
            from_scale: summary.diagram_from()?,
            natural_scale: units.pixel * close_up.figure_scale,
        })
    }
}

/// A dot, a label or a name.
struct Item {
    anchor: Point,
    /// In pixels from the anchor, with y up.
    rect: Rect,
    from_scale: f32,
}

impl Opening {
    pub fn read(map: &Map) -> Result<Self> {
        let nodes = map.summary().extent();
        let mut items = Vec::new();
        for entry in map.directory(0)?.nodes {
            for node in map.node_chunk(0, &entry)?.iter().filter(|node| !node.style.invisible) {
                let anchor = node.place.position;
                let item = |label: &Label| Item { anchor, rect: label.rect(), from_scale: label.from_scale };
                items.extend([Item { anchor, rect: dot_rect(), from_scale: 0.0 }, item(&node.label)]);
                items.extend(node.label.grown.as_deref().map(item));
            }
        }
        let mut bounds = nodes;
        if let Some(geography) = map.geography()? {
            bounds = bounds.union(geography.outline(WHOLE).bounds);
            for region_label in geography
                .regions
                .iter()
                .flat_map(|region| &region.region_label)
                .filter(|region_label| region_label.steps.contains(&0))
            {
                items.push(Item {
                    anchor: region_label.center,
                    rect: region_label.rect(),
                    from_scale: region_label.from_scale,
                });
            }
        }
        let mut opening = Self { nodes, bounds, items, has_minimap: has_minimap(map.summary()), diagram: None };
        opening.add_close_up(map)?;
        Ok(opening)
    }

    fn add_close_up(&mut self, map: &Map) -> Result<()> {
        let summary = map.summary();
        let Some(own) = &summary.close_up else { return Ok(()) };
        if let Some(Caption { anchor: [x, y], rect }) = own.caption {
            self.items.push(Item { anchor: Point::new(x, y), rect: Rect::from_array(rect), from_scale: 0.0 });
        }
        // Next to no node of a large graph opens from so far, and its first view must not wait for its details.
        if summary.nodes > EXACT_OPENING_MAX_NODES {
            return Ok(());
        }
        let details = map.details()?;
        self.diagram = DiagramOutline::new(&details.close_up, summary);
        for (place, node) in details.places.iter().zip(0..).filter(|(place, _)| place.layer == 0) {
            let bounds = details.close_up.bounds_of(node);
            self.items.extend(bounds.map(|bounds| Item {
                anchor: place.position,
                rect: bounds.rect,
                from_scale: bounds.from_scale,
            }));
        }
        Ok(())
    }

    pub fn camera(&self, size: Point) -> Camera {
        let Some(diagram) = &self.diagram else { return self.camera_for_dots(size) };
        let whole = Camera::fitting(diagram.bounds, size, DIAGRAM_MARGIN);
        let largest = whole.scale.min(DIAGRAM_GROWTH * diagram.natural_scale);
        if largest < diagram.from_scale {
            let camera = self.camera_for_dots(size);
            return if camera.scale <= largest { camera } else { Camera { scale: largest, ..whole } };
        }
        let details =
            (0..TRIES).map(|turn| largest * SHRINKING.powi(turn)).take_while(|&scale| scale >= diagram.from_scale);
        let cards = self.cards(size);
        let tries = details.filter_map(|scale| self.least_covered(Camera { scale, ..whole }, diagram.bounds, &cards));
        tries.min_by_key(|&(_, covered)| covered).map_or(Camera { scale: largest, ..whole }, |(camera, _)| camera)
    }

    fn camera_for_dots(&self, size: Point) -> Camera {
        let whole = Camera::fitting(WORLD, size, Point::ZERO);
        let largest = Camera::fitting(self.nodes, size, MARGIN).scale.clamp(whole.scale, MOST_GROWTH * whole.scale);
        // Below the scale for which layer 0 was labelled, labels drop out fast.
        let floor = whole.scale.min(1.0);
        let shrinking = |from: f64| (0..TRIES).map(move |turn| from * SHRINKING.powi(turn));
        let roomy = || shrinking(largest).take_while(|&scale| scale > floor).chain([floor]);
        let shown_at = |scale: f64| self.boxes(Camera { scale, ..whole }).count();
        let still_labelled = shrinking(floor).take_while(|&scale| shown_at(scale) == shown_at(floor));

        let cards = self.cards(size);
        let at = |scale: f64| Camera { scale, ..whole };
        let clear = |scale: f64, bounds: Rect| {
            self.least_covered(at(scale), bounds, &cards).filter(|&(_, covered)| covered == 0)
        };
        // The coast is given up first, and then the room for the cards.
        let with_coast = roomy().find_map(|scale| clear(scale, self.bounds));
        let beside_cards = || roomy().chain(still_labelled).find_map(|scale| clear(scale, self.nodes));
        let uncut = || shrinking(floor).find_map(|scale| self.least_covered(at(scale), self.nodes, &cards));
        with_coast.or_else(beside_cards).or_else(uncut).map_or(whole, |(camera, _)| camera)
    }

    /// The boxes on the screen of all that shows through `camera`.
    pub fn boxes(&self, camera: Camera) -> impl Iterator<Item = Rect> {
        let open = self.diagram.as_ref().filter(|diagram| camera.scale >= diagram.from_scale);
        let shown = self.items.iter().filter(move |item| open.is_none() && f64::from(item.from_scale) <= camera.scale);
        let boxes = open.into_iter().flat_map(|diagram| &diagram.boxes).map(move |&rect| camera.rect_to_screen(rect));
        shown.map(move |item| item.rect.flipped().shifted(camera.to_screen(item.anchor))).chain(boxes)
    }

    fn cards(&self, size: Point) -> Vec<Rect> {
        if size.x < LEAST_SIZE_FOR_CARDS.x || size.y < LEAST_SIZE_FOR_CARDS.y {
            return Vec::new();
        }
        let minimap = if self.has_minimap { minimap_size(size.x).y + BORDER } else { 0.0 };
        vec![
            Rect::new(Point::ZERO, SEARCH_CARD),
            Rect::new(Point::new(size.x - SMALL_CARD.x, 0.0), Point::new(size.x, SMALL_CARD.y)),
            Rect::new(size - SMALL_CARD - Point::new(0.0, minimap), size),
        ]
    }

    /// `camera`, moved as little as it takes to have `bounds` and all items on the screen and the fewest under `cards`,
    /// with the count of those.
    fn least_covered(&self, camera: Camera, bounds: Rect, cards: &[Rect]) -> Option<(Camera, usize)> {
        let boxes: Vec<Rect> = self.boxes(camera).collect();
        let all = boxes.iter().copied().fold(camera.rect_to_screen(bounds), Rect::union).inflated(BORDER);
        let allowed = Rect { min: Point::ZERO - all.min, max: camera.size - all.max };
        if allowed.size().x < 0.0 || allowed.size().y < 0.0 {
            return None;
        }
        let steps = || (-SHIFTS..=SHIFTS).map(|step| f64::from(step) * SHIFT);
        let mut offsets: Vec<Point> = steps().flat_map(|x| steps().map(move |y| Point::new(x, y))).collect();
        offsets.sort_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
        let covered = |shift: Point| {
            boxes.iter().filter(|rect| cards.iter().any(|card| rect.shifted(shift).meets(*card))).count()
        };
        let shifts = offsets.into_iter().map(|offset| allowed.clamp(allowed.center() + offset));
        shifts.map(|shift| (camera.panned(shift), covered(shift))).min_by_key(|&(_, covered)| covered)
    }
}
