//! The spline of each edge, on paper.

use super::gates::{self, GateLine};
use super::grid::RowGrid;
use super::input::{BoxInput, InputEdge, Routing};
use super::level_edges::EdgeForm;
use super::orthogonal;
use super::place::Placement;
use super::ports::{self, Exit};
use crate::diagram::Spline;
use crate::diagram::splines::{End, EndForm, LABEL_GAP, Loops};
use graphmaps_graph::geometry::{Curve, Point};

/// In points: how far the bends of a lane and those of an arch are rounded.
const LANE_ROUNDING: f64 = 12.0;
const ARCH_ROUNDING: f64 = 30.0;

pub fn draw(input: &BoxInput<'_>, grid: &RowGrid, placement: &Placement) -> Vec<Spline> {
    let nodes = input.nodes.len();
    let mut router =
        Router { input, grid, placement, lanes: vec![[0; 2]; nodes], loops: vec![Loops::default(); nodes] };
    let mut splines = router.between_rows();
    for &(edge, form) in &placement.level_edges.forms {
        splines[edge] = router.within_row(&input.edges[edge], form);
    }
    let finish = |(spline, edge): (Spline, &InputEdge)| match edge.ends {
        _ if !edge.is_visible => Spline::default(),
        [tail, head] if tail == head => router.own_loop(edge),
        _ => router.on_paper(spline, edge),
    };
    splines.into_iter().zip(&input.edges).map(finish).collect()
}

struct Router<'a> {
    input: &'a BoxInput<'a>,
    grid: &'a RowGrid,
    placement: &'a Placement,
    /// By node: how many lanes are taken on its left and right, and its loops so far.
    lanes: Vec<[usize; 2]>,
    loops: Vec<Loops>,
}

impl Router<'_> {
    fn center(&self, vertex: u32) -> Point {
        self.placement.center(self.grid, vertex)
    }

    /// The corners from the port at this `end` of `edge` to where it can run straight on as it is `facing`, if it has a
    /// port. Its next point lies at `next_x`.
    fn leg(&mut self, edge: &InputEdge, end: usize, facing: f64, next_x: f64) -> Option<Vec<Point>> {
        let node = edge.ends[end] as usize;
        let center = self.center(edge.ends[end]);
        let toward = if next_x < center.x { -1.0 } else { 1.0 };
        let exit = edge.ports[end]?.exit(facing, toward);
        let half = self.input.nodes[node].half;
        let Some(side) = exit.lane(facing, toward) else { return Some(vec![center + exit.at]) };
        let taken = &mut self.lanes[node][usize::from(side > 0.0)];
        let lane_x = side * (half.x + ports::lane_distance(*taken));
        *taken += 1;
        let mut corners = exit.path_to_lane(half, lane_x);
        corners.push(Point::new(lane_x, facing * self.placement.halves[self.grid.vertices[node].row]));
        Some(corners.into_iter().map(|corner| center + corner).collect())
    }

    /// By edge, in the frame. Other edges get an empty spline.
    fn between_rows(&mut self) -> Vec<Spline> {
        let Self { input, grid, placement, .. } = *self;
        let mut lines = Vec::new();
        let mut legs = Vec::new();
        for (edge, chain) in input.edges.iter().zip(&grid.chains) {
            let is_drawn = edge.is_visible && !chain.is_empty();
            let own = [(0, 1.0), (1, -1.0)].map(|(end, facing)| {
                let next = *chain.get([1, chain.len().wrapping_sub(2)][end]).filter(|_| is_drawn)?;
                self.leg(edge, end, facing, placement.xs[next as usize])
            });
            let fixed = [0, 1].map(|end| own[end].as_ref()?.last().copied());
            lines.push(if is_drawn { GateLine::new(chain, fixed, grid, placement) } else { GateLine::default() });
            legs.push(own.map(|leg| Curve::rounded(&leg.unwrap_or_default(), input.rounding(LANE_ROUNDING))));
        }
        gates::pull_taut(&mut lines, input, grid, placement);
        let drawn = |draw: fn(&GateLine) -> Curve| {
            lines.iter().map(|line| if line.points.is_empty() { Curve::default() } else { draw(line) }).collect()
        };
        let middles: Vec<Curve> = match input.routing {
            Routing::Curved | Routing::Flowing => drawn(GateLine::curve),
            Routing::Polyline => drawn(GateLine::polyline),
            Routing::Orthogonal => orthogonal::curves(&mut lines, grid, &placement.channels),
        };
        let spline = |(number, (middle, [mut curve, last])): (usize, (Curve, [Curve; 2]))| {
            if middle.points().is_empty() {
                return Spline::default();
            }
            curve.append(&middle);
            curve.append(&last.reversed());
            Spline { curve, labels: [0, 1, 2].map(|which| self.label_center(number, which, &lines[number])) }
        };
        middles.into_iter().zip(legs).enumerate().map(spline).collect()
    }

    /// A label at an end stands at that end of its waypoint's band, and the middle one in what they leave.
    fn label_center(&self, edge: usize, which: usize, line: &GateLine) -> Option<Point> {
        let carriers = self.grid.carriers[edge];
        let size_of = |which| self.input.label_size(&self.input.edges[edge], which);
        let carrier = carriers[which]?;
        let size = size_of(which)?;
        let side = self.input.turn.label_side();
        let turn = self.grid.chains[edge].iter().position(|&vertex| vertex == carrier)?;
        let [top, bottom] = line.gates[turn].map(|gate| line.points[gate]);
        let taken = |end: usize| size_of(end).filter(|_| carriers[end] == Some(carrier)).map_or(0.0, |size| size.y);
        let y = match which {
            0 => top.y + size.y / 2.0,
            1 => (top.y + taken(0)).midpoint(bottom.y - taken(2)),
            _ => bottom.y - size.y / 2.0,
        };
        Some(Point::new(side * ((side * top.x).max(side * bottom.x) + LABEL_GAP + size.x / 2.0), y))
    }

    fn within_row(&mut self, edge: &InputEdge, form: EdgeForm) -> Spline {
        let centers = edge.ends.map(|end| self.center(end));
        let toward = |end: usize| (centers[1 - end].x - centers[end].x).signum();
        let label = self.input.label_size(edge, 1);
        let spline = |curve: Curve, middle: Point, facing: f64| {
            let center = label.map(|size| middle + Point::new(0.0, facing * (size.y / 2.0 + 1.0)));
            Spline { curve, labels: [None, center, None] }
        };
        let (facing, height) = match form {
            EdgeForm::Arch { facing, height } => (facing, height),
            EdgeForm::Straight { bow } => {
                let at = |end: usize| {
                    centers[end] + edge.ports[end].and_then(|port| port.sideways_exit(toward(end))).unwrap_or_default()
                };
                let bow = if edge.ports.iter().any(Option::is_some) { 0.0 } else { bow };
                let beside = |end: usize| {
                    Point::new(
                        centers[end].x + toward(end) * self.input.nodes[edge.ends[end] as usize].half.x,
                        at(end).y + bow,
                    )
                };
                let middle = Point::new(beside(0).x.midpoint(beside(1).x), beside(0).y.min(beside(1).y));
                let level = |end: usize, x: f64| Point::new(x, beside(end).y);
                let between = match (self.input.routing == Routing::Orthogonal, bow == 0.0) {
                    (false, true) => vec![],
                    (false, false) => vec![beside(0), beside(1)],
                    (true, true) => vec![level(0, middle.x), level(1, middle.x)],
                    (true, false) => vec![level(0, at(0).x), level(1, at(1).x)],
                };
                let corners = [vec![at(0)], between, vec![at(1)]].concat();
                return spline(Curve::rounded(&corners, self.input.rounding(LANE_ROUNDING)), middle, -1.0);
            }
        };
        let top = centers[0].y + facing * (self.placement.halves[self.grid.vertex(edge.ends[0]).row] + height);
        let [first, mut second] = [0, 1].map(|end| {
            // Higher arches stand further out, so that they do not cross the lower.
            let inward = self.input.nodes[edge.ends[end] as usize].half.x * (0.5 - height / 80.0).max(-0.5);
            let plain = vec![centers[end] + Point::new(toward(end) * inward, 0.0)];
            let mut leg = self.leg(edge, end, facing, centers[1 - end].x).unwrap_or(plain);
            leg.push(Point::new(leg[leg.len() - 1].x, top));
            leg
        });
        second.reverse();
        // Over the nodes themselves, the label could meet an edge from another port.
        let side = |end: usize| centers[end].x + toward(end) * self.input.nodes[edge.ends[end] as usize].half.x;
        let middle = Point::new(side(0).midpoint(side(1)), top);
        // A wider bend would cut the corners of the boxes that it passes over.
        let rounding = self.input.rounding(ARCH_ROUNDING.min(1.5 * height));
        spline(Curve::rounded(&[first, second].concat(), rounding), middle, facing)
    }

    fn end(&self, node: u32) -> End<'_> {
        let figure = &self.input.nodes[node as usize].figure;
        End { center: self.input.turn.to_paper(self.center(node)), form: EndForm::Figure(figure) }
    }

    /// `spline`, from its source to its target, and cut off at the outlines of its ends.
    fn on_paper(&self, spline: Spline, edge: &InputEdge) -> Spline {
        let turn = self.input.turn;
        let mut curve = spline.curve.mapped(|point| turn.to_paper(point));
        for end in 0..2 {
            if let Some(cluster) = edge.stops[end].and_then(|group| self.placement.clusters[group as usize]) {
                curve = curve.leaving(|point| turn.rect_to_paper(cluster).contains(point));
            } else if edge.ports[end].is_none() {
                curve = curve.leaving(|point| self.end(edge.ends[end]).contains(point));
            }
            curve = curve.reversed();
        }
        let mut labels = spline.labels.map(|center| center.map(|center| turn.to_paper(center)));
        if edge.is_turned {
            labels.reverse();
            curve = curve.reversed();
        }
        Spline { curve, labels }
    }

    fn own_loop(&mut self, edge: &InputEdge) -> Spline {
        let node = edge.ends[0];
        let turn = self.input.turn;
        let side = turn.label_side();
        let half = self.input.nodes[node as usize].half;
        let mut loops = self.loops[node as usize];
        let label = self.input.label_size(edge, 1);
        let exit = |end: usize| {
            let plain = Exit { at: Point::new(0.0, [-0.4, 0.4][end] * half.y), out: Point::new(side, 0.0) };
            let beside = edge.ports[end].and_then(|port| port.sideways_exit(side)).map(|at| Exit { at, ..plain });
            beside.or(edge.ports[end].map(|port| port.exit([1.0, -1.0][end], side))).unwrap_or(plain)
        };
        let is_round = edge.ports.iter().all(Option::is_none) && self.input.routing != Routing::Orthogonal;
        let spline = if is_round || exit(0).at == exit(1).at {
            let (curve, center) =
                loops.draw(self.end(node), turn.to_paper(Point::new(side, 0.0)), label.map(|size| turn.size(size)));
            Spline { curve, labels: [None, center, None] }
        } else {
            let lane_x = side * (half.x + loops.add(label.map(|size| size.x)));
            let [mut first, mut second] = [0, 1].map(|end| exit(end).path_to_lane(half, lane_x));
            // Two ports on one side need not go as far as the lane.
            if exit(0).out == exit(1).out {
                first.truncate(2);
                second.truncate(2);
            }
            second.reverse();
            let curve = Curve::rounded(&[first, second].concat(), self.input.rounding(LANE_ROUNDING))
                .mapped(|point| point + self.center(node));
            let center =
                label.map(|size| self.center(node) + Point::new(lane_x + side * (LABEL_GAP + size.x / 2.0), 0.0));
            self.on_paper(Spline { curve, labels: [None, center, None] }, edge)
        };
        self.loops[node as usize] = loops;
        spline
    }
}
