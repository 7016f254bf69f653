//! What holds for every diagram, whatever is clicked in it.

use super::paint::{Canvas, View};
use super::*;
use crate::scene::coloring::Palette;
use crate::scene::highlight::{Group, Selection};
use crate::scene::pick::Target;
use crate::scene::theme::Theme;
use graphmaps_graph::geometry::Segment;
use graphmaps_graph::{GraphBuilder, NodeId};
use graphmaps_map::{BuildOptions, Map};

/// Files in three levels of folders. The first is a hub, and has a folder of 150 to itself.
fn project(is_directed: bool) -> Map {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut graph = GraphBuilder::new(is_directed);
    for node in 0..900 {
        let folder =
            if node < 150 { "flat".to_owned() } else { format!("top{}/mid{}/low{}", node / 150, node / 50, node / 10) };
        graph.node(&format!("{folder}/file{node}.rs"));
    }
    for node in (1..900).flat_map(|node| [node; 3]) {
        let earlier =
            [0, rng.u32(..node), rng.u32(node.saturating_sub(12)..node), rng.u32(node.saturating_sub(40)..node)];
        let target = if rng.u8(..40) == 0 { rng.u32(..900) } else { earlier[rng.usize(..4)] };
        graph.edge(NodeId(node), NodeId(target));
    }
    Map::build(&graph.finish(), &BuildOptions::default(), &Progress::default()).unwrap()
}

fn diagram(map: &Map, focus: Focus, previous: Option<&FocusDiagram>) -> FocusDiagram {
    FocusDiagram::new(focus, map.details().unwrap(), None, previous, &Progress::default()).unwrap()
}

fn clicked(map: &Map, before: &FocusDiagram, spot: Spot) -> FocusDiagram {
    diagram(map, before.after_click(spot).unwrap(), Some(before))
}

fn spot_called(diagram: &FocusDiagram, name: &str) -> Spot {
    diagram.spots().into_iter().map(|(spot, _)| spot).find(|&spot| diagram.name(spot) == name).unwrap()
}

fn keys(diagram: &FocusDiagram) -> Vec<Key> {
    diagram.boxes().iter().map(|own| own.key).collect()
}

fn assert_clear(diagram: &FocusDiagram) {
    let Places { boxes, frames, lines, .. } = &diagram.places;
    assert!(boxes.len() <= MOST_BOXES);
    for (number, (own, rect)) in diagram.boxes().iter().zip(boxes).enumerate() {
        assert!(boxes[..number].iter().all(|other| !other.meets(*rect)), "two boxes meet");
        for frame in diagram.folded.nesting.proper() {
            let is_member = diagram.folded.nesting.holds(frame, own.frame);
            let frame = frames[frame as usize];
            assert!(if is_member { frame.encloses(*rect) } else { !frame.meets(*rect) }, "a box is in the wrong frame");
        }
    }
    for (arrow, line) in diagram.arrows.iter().zip(lines) {
        for (end, point) in [(arrow.from, line[0]), (arrow.to, line[line.len() - 1])] {
            assert!(boxes[end].inflated(0.5).contains(point), "an arrow misses its box");
        }
        let passes = |rect: &Rect| Segment::along(line).any(|piece| piece.meets(rect.inflated(-2.0)));
        assert!(arrow.is_faint || !boxes.iter().any(passes), "an arrow runs through a box");
    }
}

/// The pairs of boxes that share a layer in both diagrams: how many have changed places, and how many there are.
fn swaps(before: &FocusDiagram, after: &FocusDiagram) -> [usize; 2] {
    let centers = |(number, own)| Some([before.rect(before.same_box(own)?), after.rect(number)].map(Rect::center));
    let kept: Vec<[Point; 2]> = after.boxes().iter().enumerate().filter_map(centers).collect();
    let [along, across] = if after.places.is_sideways { [1, 0] } else { [0, 1] };
    let pairs = kept
        .iter()
        .enumerate()
        .flat_map(|(turn, a)| kept[..turn].iter().map(move |b| [0, 1].map(|at| (a[at] - b[at]).array())));
    let in_layer: Vec<_> = pairs.filter(|apart| apart.iter().all(|apart| apart[across].abs() < 0.01)).collect();
    [in_layer.iter().filter(|[then, now]| then[along] * now[along] < 0.0).count(), in_layer.len()]
}

#[test]
fn random_clicks_keep_it_small_clear_and_in_order() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut all_swaps = [0; 2];
    for map in [project(true), project(false)] {
        let details = map.details().unwrap();
        let palette = &Palette::usual(map.summary(), Theme::Light);
        let subjects = [
            Selection::default(),
            Target::Node(0).selection(),
            Selection { depth: 3, ..Target::Node(400).selection() },
            Selection { nodes: vec![899, 333], is_path: true, ..Selection::default() },
            Selection { nodes: (100..300).collect(), group: Some(Group::Plain), ..Selection::default() },
            Target::Region(2).selection(),
        ];
        for subject in subjects {
            let mut before = diagram(&map, Focus::of(subject), None);
            let own_nodes: Vec<u32> = before.boxes().iter().flat_map(|own| &own.nodes).copied().collect();
            for _ in 0..30 {
                let spots = before.spots().into_iter().map(|(spot, _)| spot);
                let spots: Vec<Spot> = spots.filter(|&spot| before.after_click(spot).is_some()).collect();
                let after = clicked(&map, &before, spots[rng.usize(..spots.len())]);
                assert_clear(&after);
                assert!(own_nodes.iter().all(|&node| after.box_with(node).is_some()));
                all_swaps = [0, 1].map(|which| all_swaps[which] + swaps(&before, &after)[which]);
                let view = View { scale: 1.0, offset: Point::ZERO };
                let canvas =
                    Canvas { details, palette, size: Point::new(800.0, 800.0), view, selected: &[], pointed: &spots };
                assert!(
                    canvas.paint_between(&before, &after, 0.5).paths.iter().all(|path| path.curve.start().is_finite())
                );
                before = after;
            }
        }
    }
    assert!(all_swaps[0] * 50 < all_swaps[1], "{all_swaps:?}");
}

#[test]
fn a_click_unfolds_one_box_at_any_depth_and_another_folds_it() {
    let map = project(true);
    let whole = diagram(&map, Focus::default(), None);
    let top = clicked(&map, &whole, spot_called(&whole, "top2"));
    assert_eq!(top.boxes().len(), whole.boxes().len() + 2);
    let mid = clicked(&map, &top, spot_called(&top, "mid7"));
    let low = clicked(&map, &mid, spot_called(&mid, "low36"));
    assert_eq!(low.text(low.box_with(365).unwrap()), "file365.rs");
    assert_eq!(keys(&clicked(&map, &low, spot_called(&low, "low36"))), keys(&mid));
    assert_eq!(keys(&clicked(&map, &low, spot_called(&low, "top2"))), keys(&whole));
}

#[test]
fn an_animation_starts_from_the_diagram_before() {
    let map = project(true);
    let before = diagram(&map, Focus::of(Target::Node(500).selection()), None);
    let button = before.spots().into_iter().map(|(spot, _)| spot).find(|spot| matches!(spot, Spot::Button(..)));
    let after = clicked(&map, &before, button.unwrap());
    let palette = &Palette::usual(map.summary(), Theme::Light);
    let view = View { scale: 1.0, offset: Point::ZERO };
    let canvas =
        Canvas { details: map.details().unwrap(), palette, size: Point::ZERO, view, selected: &[], pointed: &[] };
    let centers = |scene: crate::scene::Scene| {
        let mut all: Vec<_> =
            scene.nodes.iter().map(|node| (node.id, node.figure.unwrap().center().snapped(0.5).bits())).collect();
        all.sort_unstable();
        all
    };
    assert!(after.boxes().len() > before.boxes().len());
    assert_eq!(centers(canvas.paint_between(&before, &after, 0.0)), centers(canvas.paint(&before)));
}

#[test]
fn every_node_of_a_long_list_gets_its_turn() {
    let map = project(true);
    let whole = diagram(&map, Focus::default(), None);
    let mut shown = clicked(&map, &whole, spot_called(&whole, "flat"));
    let mut seen = [false; 150];
    for _ in 0..8 {
        let is_rest = |own: &FoldedBox| matches!(own.key, Key::Rest(_));
        (0..150).for_each(|node| seen[node as usize] |= !is_rest(&shown.boxes()[shown.box_with(node).unwrap()]));
        assert!(keys(&whole).iter().filter(|key| !keys(&shown).contains(key)).count() == 1, "another folder has gone");
        shown = clicked(&map, &shown, Spot::Box(shown.boxes().iter().position(is_rest).unwrap()));
    }
    assert_eq!(seen, [true; 150]);
}
