//! Edges for `splines=ortho`. They run straight down through each row's band. Between two rows lies a *channel*, in
//! which an edge goes sideways on a *track*.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::gates::GateLine;
use super::grid::RowGrid;
use graphmaps_graph::geometry::{Curve, Point};

/// In points: between two tracks, and the most that a channel takes.
const TRACK_GAP: f64 = 7.0;
const WIDEST_CHANNEL: f64 = 700.0;
/// An edge moves aside by this much where it would run down along another, and goes straight on to avoid so small a
/// step.
const NUDGE: f64 = 3.0;

/// The height of a channel in which edges go from one x to another by these `steps`.
pub fn channel_height(steps: &[[f64; 2]]) -> f64 {
    let count = tracks(steps).into_iter().flatten().max().map_or(0, |last| last + 1);
    (count as f64 * TRACK_GAP).min(WIDEST_CHANNEL)
}

/// For each of `steps` that goes sideways, its track, counted from the top. Of two that go the same way, the one that
/// starts further along turns first, so they cross only if their ends are in another order.
fn tracks(steps: &[[f64; 2]]) -> Vec<Option<usize>> {
    let mut order: Vec<usize> = (0..steps.len()).filter(|&step| steps[step][0] != steps[step][1]).collect();
    order.sort_by_key(|&step| {
        let [from, to] = steps[step].map(|x| x as i64);
        if from < to { (0, -from, -to) } else { (1, from, to) }
    });
    let mut found = vec![None; steps.len()];
    // From each x on, how many tracks are taken.
    let mut taken = BTreeMap::from([(i64::MIN, 0)]);
    for step in order {
        let [from, to] = steps[step];
        let [left, right] = [from.min(to) - NUDGE, from.max(to) + NUDGE].map(|x| x as i64);
        let at = |x: i64| taken.range(..=x).next_back().map_or(0, |(_, &count)| count);
        let [at_left, at_right] = [at(left), at(right)];
        let track = taken.extract_if(left..right, |_, _| true).map(|(_, count)| count).fold(at_left, usize::max);
        taken.extend([(left, track + 1), (right, at_right)]);
        found[step] = Some(track);
    }
    found
}

/// The curve of each of `lines`, whose gates have slid. `channels` has the top and bottom of that below each row.
pub fn curves(lines: &mut [GateLine], grid: &RowGrid, channels: &[[f64; 2]]) -> Vec<Curve> {
    // For each channel, the edges in it, each with the place in its chain of the vertex above.
    let mut passing = vec![Vec::new(); grid.rows.len()];
    for (edge, line) in lines.iter_mut().enumerate().filter(|(_, line)| !line.points.is_empty()) {
        line.points[0].x = line.points[line.gates[0][1]].x;
        for turn in 0..line.gates.len() - 1 {
            passing[grid.vertex(grid.chains[edge][turn]).row].push((edge, turn));
        }
    }
    let mut corners: Vec<Vec<Point>> = lines.iter().map(|line| Vec::from_iter(line.points.first().copied())).collect();
    for (passing, &[top, bottom]) in passing.iter().zip(channels) {
        let steps: Vec<[f64; 2]> = passing.iter().map(|&(edge, turn)| step_below(&lines[edge], turn)).collect();
        let tracks = tracks(&steps);
        let count = tracks.iter().flatten().max().map_or(0, |last| last + 1);
        let turns_at: FxHashMap<i64, Option<usize>> =
            steps.iter().zip(&tracks).map(|(step, &track)| (step[0].round() as i64, track)).collect();
        for ((&(edge, turn), [from, mut to]), track) in passing.iter().zip(steps).zip(tracks) {
            let line = &mut lines[edge];
            if let Some(track) = track {
                let is_taken = |x: i64| turns_at.get(&x).is_some_and(|&other| other > Some(track));
                if (-1..=1).any(|beside| is_taken(to.round() as i64 + beside)) && can_move(line, turn + 1) {
                    to += NUDGE * (from - to).signum();
                }
                let y = top + (bottom - top) * (track as f64 + 0.5) / count as f64;
                corners[edge].extend([Point::new(from, y), Point::new(to, y)]);
            }
            for gate in line.gates[turn + 1] {
                line.points[gate].x = to;
            }
        }
    }
    let curve = |(mut corners, line): (Vec<Point>, &GateLine)| {
        corners.extend(line.points.last());
        Curve::line(&corners)
    };
    corners.into_iter().zip(lines.iter()).map(curve).collect()
}

/// From which x to which `line` goes below the vertex at this `turn` of its chain.
fn step_below(line: &GateLine, turn: usize) -> [f64; 2] {
    let [from, to] = [line.gates[turn][1], line.gates[turn + 1][0]].map(|gate| line.points[gate].x);
    [from, if (from - to).abs() <= NUDGE + 0.01 && can_move(line, turn + 1) { from } else { to }]
}

/// A port cannot.
fn can_move(line: &GateLine, turn: usize) -> bool {
    turn + 1 < line.gates.len() || !line.is_upright[1]
}
