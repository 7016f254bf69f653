//! The layer of each box, which arrows close a cycle, and which are faint.
//!
//! The items of each list are put in order by themselves, with an open region counting as one. So unfolding a region
//! changes neither the layers nor the cycles outside it.

use std::cmp::{Ordering, Reverse};

use super::arrows::Arrow;
use super::folding::{Folded, Key};
use super::request::SectionId;
use super::scope::{Kind, Scope};
use graphmaps_graph::analysis::feedback;
use graphmaps_graph::graph::WHOLE;
use graphmaps_graph::{Progress, Result};
use graphmaps_map::layout::plain::{Precedence, assign_layers};

/// An emphasised path points forward, however many edges run against it.
const EMPHASISED_WEIGHT: u64 = 1 << 32;
/// If more edges than these point backward, and more than this share, the graph has no layers to be at odds with.
const MOST_BACKWARD: usize = 200;
const MOST_BACKWARD_SHARE: f64 = 0.3;
/// No arrow is faint up to the first number for each box, and a few more that have a direction. Beyond it, the second
/// is drawn in full.
const ARROWS_PER_BOX: [f64; 2] = [2.0, 1.4];
const SPARE_ARROWS: f64 = 8.0;
/// An arrow within one layer is as hard to follow as one that goes so many layers on.
const LEVEL_ARROW: f64 = 3.0;
/// In a diff, an edge that has changed counts as so many more.
const CHANGE_WEIGHT: usize = 100;
/// In layers.
const SHORT_ARROW: u32 = 3;
/// With that many arrows, the layers are at most so many times the square root of the boxes, within this range.
const LAYERS_PER_ROOT: f64 = 2.1;
const MOST_LAYERS: [u32; 2] = [7, 13];

/// Returns the layer of each box, and marks the arrows.
pub fn arrange(
    folded: &Folded,
    arrows: &mut [Arrow],
    scope: &Scope,
    is_directed: bool,
    progress: &Progress,
) -> Result<Vec<u32>> {
    let orders = orient(folded, arrows, scope, is_directed);
    let boxes = folded.boxes.len();
    let [most_unfaded, most_full] =
        ARROWS_PER_BOX.map(|each| (each * boxes as f64 + if is_directed { SPARE_ARROWS } else { 0.0 }) as usize);
    let is_dense = arrows.len() > most_unfaded;
    let section = |number: usize| scope.sections[folded.boxes[number].section].id;
    let mut precedences = Vec::new();
    for (arrow, order) in arrows.iter().zip(orders).filter(|(_, order)| order.is_ne()) {
        let ends = if order.is_lt() { [arrow.from, arrow.to] } else { [arrow.to, arrow.from] };
        let may_share = is_dense && !arrow.is_emphasised && section(arrow.from) == section(arrow.to);
        precedences.push(Precedence { boxes: ends.map(|end| end as u32), edges: arrow.edges.len(), may_share });
    }
    // What points to the subject lies before all of it, and what it points to after.
    for (first, second) in (0..boxes).flat_map(|first| (0..boxes).map(move |second| (first, second))) {
        if let [SectionId::Layer(early), SectionId::Layer(late)] = [first, second].map(section)
            && early + 1 == late
        {
            precedences.push(Precedence { boxes: [first as u32, second as u32], edges: 0, may_share: false });
        }
    }
    if let Some(goal) = goal_box(folded, scope) {
        let others = (0..boxes).filter(|&other| other != goal && section(other) == section(goal));
        precedences.extend(others.map(|other| Precedence {
            boxes: [other as u32, goal as u32],
            edges: 0,
            may_share: false,
        }));
    }
    let most_layers = ((LAYERS_PER_ROOT * (boxes as f64).sqrt()) as u32).clamp(MOST_LAYERS[0], MOST_LAYERS[1]);
    // Without directions, layers mean little, and a round drawing has shorter lines.
    let most_layers = if is_directed { most_layers } else { most_layers.div_ceil(2) };
    let most_layers = if is_dense { most_layers } else { boxes as u32 };
    let frame_of: Vec<u32> = folded.boxes.iter().map(|own| own.frame).collect();
    let layers = assign_layers(&frame_of, &folded.nesting, &precedences, most_layers, progress)?;
    if is_dense {
        fade_the_weak(folded, arrows, &layers, scope, most_full);
    }
    Ok(layers)
}

/// For each arrow, whether its start comes before its end. Marks those that close a cycle.
fn orient(folded: &Folded, arrows: &mut [Arrow], scope: &Scope, is_directed: bool) -> Vec<Ordering> {
    let siblings: Vec<[u32; 2]> = arrows.iter().map(|arrow| siblings(folded, arrow)).collect();
    let is_rest = |item: u32| folded.boxes.iter().any(|own| own.leaf == item && matches!(own.key, Key::Rest(_)));
    let parts = folded.lists.parts();
    let mut levels = vec![0; folded.lists.len()];
    for list in folded.lists.proper().filter(|&list| parts[list].len() > 1) {
        let items = &parts[list];
        let mut weights = vec![vec![0; items.len()]; items.len()];
        for (arrow, ends) in arrows.iter().zip(&siblings).filter(|(arrow, _)| arrow.is_directed == is_directed) {
            if let [Ok(from), Ok(to)] = ends.map(|end| items.binary_search(&end)) {
                weights[from][to] += if arrow.is_emphasised { EMPHASISED_WEIGHT } else { arrow.present_edges() as u64 };
            }
        }
        let has_rest = items.last().is_some_and(|&item| is_rest(item));
        let own = if is_directed { along_arrows(&weights, has_rest) } else { from_the_middle(&weights) };
        items.iter().zip(own).for_each(|(&item, level)| levels[item as usize] = level);
    }

    if let Some(goal) = goal_box(folded, scope) {
        levels[folded.boxes[goal].leaf as usize] = i32::MAX;
    }

    let mut orders = Vec::new();
    for (arrow, &[from, to]) in arrows.iter_mut().zip(&siblings) {
        let sections = [arrow.from, arrow.to].map(|end| &scope.sections[folded.boxes[end].section]);
        let is_inside = folded.lists.parent(from) != WHOLE && !sections[0].is_flat;
        let [start, end] =
            if is_inside { [from, to].map(|item| levels[item as usize]) } else { sections.map(|own| own.column) };
        // The rest of a list is no real group, so a cycle through it means nothing.
        let is_real = is_inside && !is_rest(from) && !is_rest(to) && arrow.present_edges() > 0;
        arrow.closes_cycle = scope.kind == Kind::Architecture && arrow.is_directed && is_real && start > end;
        orders.push(start.cmp(&end));
    }
    orders
}

fn goal_box(folded: &Folded, scope: &Scope) -> Option<usize> {
    folded.boxes.iter().position(|own| Some(own.key) == scope.goal.map(Key::Node))
}

/// The two items of one list that hold the ends of `arrow`.
fn siblings(folded: &Folded, arrow: &Arrow) -> [u32; 2] {
    let leaves = [arrow.from, arrow.to].map(|end| folded.boxes[end].leaf);
    let list = folded.lists.common(leaves[0], leaves[1]);
    leaves.map(|leaf| folded.lists.part_with(list, leaf).unwrap_or(leaf))
}

/// For each item, its place in the order in which the fewest edges point backward. The rest, which is the last item,
/// has no say in the order of the others.
fn along_arrows(weights: &[Vec<u64>], has_rest: bool) -> Vec<i32> {
    let real = weights.len() - usize::from(has_rest);
    let mut order = feedback::cheapest_order(&weights[..real]);
    if has_rest {
        order.insert(feedback::cheapest_place(weights, &order, real).0, real);
    }
    let mut levels = vec![0; order.len()];
    order.into_iter().zip(0..).for_each(|(item, level)| levels[item] = level);
    levels
}

/// For each item, its depth in the tree of the strongest links. The busiest item is the root, and its branches go to
/// both sides in turn.
fn from_the_middle(weights: &[Vec<u64>]) -> Vec<i32> {
    let all = 0..weights.len();
    let link = |a: usize, b: usize| weights[a][b] + weights[b][a];
    let mut levels: Vec<Option<i32>> = vec![None; weights.len()];
    loop {
        let waiting = || all.clone().filter(|&item| levels[item].is_none());
        let placed = levels.iter().enumerate().filter_map(|(item, level)| Some((item, (*level)?)));
        let links =
            placed.flat_map(|(from, level)| waiting().map(move |to| (link(from, to), Reverse(level.abs()), level, to)));
        let on_side = |sign: i32| levels.iter().flatten().filter(|level| level.signum() == sign).count();
        let busiest =
            waiting().max_by_key(|&item| (all.clone().map(|other| link(item, other)).sum::<u64>(), Reverse(item)));
        let (item, level) = match (links.filter(|found| found.0 > 0).max(), busiest) {
            (Some((_, _, 0, item)), _) => (item, if on_side(1) <= on_side(-1) { 1 } else { -1 }),
            (Some((_, _, level, item)), _) => (item, level + level.signum()),
            (None, Some(root)) => (root, 0),
            (None, None) => return levels.into_iter().flatten().collect(),
        };
        levels[item] = Some(level);
    }
}

/// Whether so many edges point backward that marking them would tell nothing.
pub fn is_tangle(arrows: &[Arrow]) -> bool {
    let backward: usize = arrows.iter().filter(|arrow| arrow.closes_cycle).map(Arrow::present_edges).sum();
    let all: usize = arrows.iter().map(Arrow::present_edges).sum();
    backward > MOST_BACKWARD && backward as f64 > MOST_BACKWARD_SHARE * all as f64
}

/// An arrow is *weak* if it has few edges, or if it skips many layers, which say as much without it.
fn fade_the_weak(folded: &Folded, arrows: &mut [Arrow], layers: &[u32], scope: &Scope, most_full: usize) {
    let is_asked_for = |end: usize| match folded.boxes[end].key {
        Key::Node(node) if scope.kind == Kind::Neighbourhood => scope.pinned.contains(&node),
        key => Some(key) == scope.goal.map(Key::Node),
    };
    let mut strongest: Vec<usize> = (0..arrows.len()).collect();
    let marks_cycles = !is_tangle(arrows);
    let strength = |arrow: &Arrow| {
        let skipped = match layers[arrow.from].abs_diff(layers[arrow.to]) {
            0 => LEVEL_ARROW,
            span => f64::from(span),
        };
        let changes: usize = arrow.changes.iter().sum();
        (arrow.edges.len() + CHANGE_WEIGHT * changes) as f64
            / if arrow.closes_cycle && marks_cycles { skipped.sqrt() } else { skipped.powi(2) }
    };
    strongest.sort_by(|&a, &b| strength(&arrows[b]).total_cmp(&strength(&arrows[a])));
    for arrow in arrows.iter_mut() {
        arrow.is_faint = !(arrow.is_emphasised || is_asked_for(arrow.from) || is_asked_for(arrow.to));
    }
    // Each box keeps its strongest short arrow in and its strongest out. One that has neither keeps any.
    let mut has_one = vec![[false; 2]; folded.boxes.len()];
    for takes_any in [false, true] {
        for &arrow in &strongest {
            let arrow = &mut arrows[arrow];
            let sides = [(arrow.from, 0), (arrow.to, usize::from(arrow.is_directed))];
            let is_short =
                !arrow.closes_cycle && (1..=SHORT_ARROW).contains(&layers[arrow.from].abs_diff(layers[arrow.to]));
            let lacks_one = |&(end, side): &(usize, usize)| {
                if takes_any { has_one[end] == [false; 2] } else { is_short && !has_one[end][side] }
            };
            if sides.iter().any(lacks_one) {
                sides.iter().for_each(|&(end, side)| has_one[end][side] = true);
                arrow.is_faint = false;
            }
        }
    }
    let room = most_full.saturating_sub(arrows.iter().filter(|arrow| !arrow.is_faint).count());
    strongest.retain(|&arrow| arrows[arrow].is_faint);
    strongest.into_iter().take(room).for_each(|arrow| arrows[arrow].is_faint = false);
}
