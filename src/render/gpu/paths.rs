//! Breaking a path into the lines and triangles that the device draws. Only what is near the screen is kept.

use graphmaps_graph::geometry::outline::clipped;
use graphmaps_graph::geometry::{Point, Rect, Segment};
use graphmaps_scene::scene::{DrawnPath, Paint, Stroke};

/// In device pixels: how far a flattened curve may stray, and the line that smooths the edge of a fill.
const TOLERANCE: f64 = 0.1;
const HAIRLINE: f64 = 0.5;

pub enum PathPiece {
    /// With its width.
    Line(Segment, f64),
    Triangle([Point; 3]),
}

/// `pixel_ratio` is the device pixels for each of the scene's. An opaque fill gets a smooth edge.
pub fn for_each_piece(
    path: &DrawnPath,
    paint: Paint,
    screen: Rect,
    pixel_ratio: f64,
    mut visit: impl FnMut(PathPiece, Paint),
) {
    let tolerance = TOLERANCE / pixel_ratio;
    if let Some(stroke) = path.stroke {
        return lines(&path.curve.flattened(tolerance), stroke, screen, &mut |piece| visit(piece, paint));
    }
    let mut fill = |corners: Vec<Point>, paint: Paint| {
        let mut visit = |piece| visit(piece, paint);
        triangles(clipped(corners.clone(), screen.inflated(1.0)), &mut visit);
        if paint.opacity == 1.0 {
            lines(&corners, Stroke { width: HAIRLINE / pixel_ratio, dashes: None }, screen, &mut visit);
        }
    };
    match &path.gradient {
        None => fill(path.curve.flattened(tolerance), paint),
        // Bands that fade would show through each other.
        Some(gradient) if paint.opacity < 1.0 => {
            fill(
                path.curve.flattened(tolerance),
                Paint { color: gradient.colors[0].mix(gradient.colors[1], 0.5), ..paint },
            );
        }
        Some(_) => {
            path.bands(tolerance).into_iter().for_each(|(corners, color)| fill(corners, Paint { color, ..paint }))
        }
    }
}

fn lines(corners: &[Point], Stroke { width, dashes }: Stroke, screen: Rect, visit: &mut impl FnMut(PathPiece)) {
    let mut travelled = 0.0;
    for whole in Segment::along(corners) {
        let before = travelled;
        travelled += whole.length();
        let Some(piece) = whole.clipped(screen.inflated(width)) else { continue };
        let Some([dash, gap]) = dashes else {
            visit(PathPiece::Line(piece, width));
            continue;
        };
        let phase = (before + whole.from.distance(piece.from)) % (dash + gap);
        let length = piece.length();
        let at = |distance: f64| piece.from + (piece.to - piece.from).unit() * distance.clamp(0.0, length);
        let starts = (0..).map(|turn| f64::from(turn) * (dash + gap) - phase).take_while(|&start| start < length);
        for start in starts.filter(|start| start + dash > 0.0) {
            visit(PathPiece::Line(Segment::new(at(start), at(start + dash)), width));
        }
    }
}

fn triangles(corners: Vec<Point>, visit: &mut impl FnMut(PathPiece)) {
    let mut indices: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(corners.iter().map(|corner| corner.array()), &[], &mut indices);
    for triangle in indices.as_chunks().0 {
        visit(PathPiece::Triangle(triangle.map(|index| corners[index as usize])));
    }
}
