//! Dropping rails that lie within another. Straight routes between nodes on a grid or a line can coincide.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use crate::map::Rail;
use graphmaps_graph::geometry::Point;

/// A rail's line, exactly: its least whole direction and its offset. Then where the rail starts and ends on it.
fn locate(rail: &Rail) -> ((i64, i64, i128), i64, i64) {
    let mut ends = [rail.segment.from, rail.segment.to].map(|end| (end.x as i64, end.y as i64));
    ends.sort_unstable();
    let [(x, y), (far_x, far_y)] = ends;
    let mut divisor = far_x - x;
    let mut rest = (far_y - y).abs();
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let (dx, dy) = ((far_x - x) / divisor.max(1), (far_y - y) / divisor.max(1));
    let line = (dx, dy, i128::from(dx) * i128::from(y) - i128::from(dy) * i128::from(x));
    if dx == 0 { (line, y, far_y) } else { (line, x, far_x) }
}

/// The numbers of all rails that share their line with another, and of a few more. This is far quicker than [`locate`].
fn on_shared_lines(rails: &[Rail]) -> Vec<u32> {
    let hash_and_number = |(number, rail): (usize, &Rail)| {
        let Point { x, y } = rail.segment.from;
        let along = rail.segment.to - rail.segment.from;
        // Both are rounded from the exact value, and so are the same for any two points of a line.
        let line = if along.x == 0.0 {
            (u64::MAX, x as i64)
        } else {
            let [x, y, dx, dy] =
                [x, y, along.x.abs(), along.y * along.x.signum()].map(|value| i128::from(value as i64));
            ((along.y / along.x + 0.0).to_bits(), (y * dx - x * dy).div_euclid(dx) as i64)
        };
        FxBuildHasher.hash_one(line) << 32 | number as u64
    };
    let mut keys: Vec<u64> = rails.par_iter().enumerate().map(hash_and_number).collect();
    keys.par_sort_unstable();
    keys.chunk_by(|a, b| a >> 32 == b >> 32).filter(|same| same.len() > 1).flatten().map(|&key| key as u32).collect()
}

/// Merges each rail that lies within one of its own or an earlier layer into that one.
pub fn keep_maximal(rails: &mut Vec<Rail>) {
    let key = |index: u32| {
        let rail = &rails[index as usize];
        let (line, start, end) = locate(rail);
        (line, start, -end, rail.layer, index)
    };
    let mut keys: Vec<_> = on_shared_lines(rails).into_par_iter().map(key).collect();
    keys.par_sort_unstable();
    let mut is_kept = vec![true; rails.len()];
    for line in keys.chunk_by(|a, b| a.0 == b.0).filter(|line| line.len() > 1) {
        let mut open: Vec<(i64, u8, usize)> = Vec::new();
        for &(_, start, negated_end, layer, index) in line {
            open.retain(|&(end, ..)| end > start);
            match open.iter().find(|&&(end, first_layer, _)| end >= -negated_end && first_layer <= layer) {
                Some(&(.., outer)) => {
                    rails[outer] = merged(rails[outer], rails[index as usize]);
                    is_kept[index as usize] = false;
                }
                None => open.push((-negated_end, layer, index as usize)),
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    rails.retain(|_| is_kept.next() == Some(true));
}

fn merged(mut outer: Rail, inner: Rail) -> Rail {
    let ends = |rail: Rail| -> [Point; 2] { [rail.segment.from, rail.segment.to] };
    outer.traffic += (f64::from(inner.traffic) * inner.segment.length() / outer.segment.length()).round() as u32;
    for (end, until) in ends(outer).into_iter().zip(&mut outer.arrow_until) {
        if let Some(shared) = ends(inner).iter().position(|&other| other == end) {
            *until = (*until).min(inner.arrow_until[shared].max(inner.layer));
        }
    }
    outer
}
