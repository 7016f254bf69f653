//! How edges look: as texture from afar, and as routes up close.

use crate::common::*;

#[test]
fn the_opening_view_of_a_mesh_shows_its_edges_as_texture() {
    for side in [25, 90] {
        let edges = grid(side);
        let sandbox = Sandbox::with(&[("g", &edge_list(&edges))]);
        sandbox.run("build g -o g.gmap");
        let hinted = |options: &str| {
            sandbox.json(&format!("render g.gmap -o v.svg --json {options}"))["hinted_edges"].as_u64().unwrap() as usize
        };
        assert!((edges.len() * 4 / 5..=edges.len()).contains(&hinted("")), "{} of {}", hinted(""), edges.len());
        assert_eq!((hinted("--zoom 4096"), hinted("--whole")), (0, 0));
    }
}

#[cfg(feature = "viewer")]
#[test]
fn a_dense_knot_of_short_edges_does_not_turn_black() {
    // A clique in a spot of a few pixels, whose nodes all wait for deep layers.
    let knot = (0..150)
        .map(|node| format!("k{node} [pos=\"{},{}\"]\n", 500.0 + f64::from(node % 12), 300.0 + f64::from(node / 12)));
    let edges = (0..150).flat_map(|a| (0..a).map(move |b| format!("k{a} -- k{b}\n")));
    let text = format!("graph {{ a [pos=\"0,0\"] b [pos=\"1000,600\"] {} }}", knot.chain(edges).collect::<String>());
    let sandbox = Sandbox::with(&[("g", &text)]);
    let view = sandbox.json("render g -o v.png --regions none --json");
    assert!(view["hinted_edges"].as_u64() > Some(10_000));
    let picture = image::open(sandbox.path("v.png")).unwrap().to_luma8();
    let dark = (620..680).flat_map(|x| (360..420).map(move |y| (x, y))).filter(|&at| picture[at].0[0] < 110).count();
    assert!(dark < 150, "{dark} dark pixels, which is more than a dot and its label");
}

#[test]
fn routes_seldom_turn_by_more_than_a_right_angle() {
    let mut random = fastrand::Rng::with_seed(5);
    let dense: Vec<_> = (0..900).map(|_| (random.usize(..120), random.usize(..120))).collect();
    for edges in [dense, scale_free(1500, 4, 1)] {
        let export = Export::of_text(&edge_list(&edges), "--bundling 1");
        let turns_back = |edge: &&serde_json::Value| {
            let points: Vec<Vec<f64>> = list(edge, "route").iter().map(numbers).collect();
            points
                .windows(3)
                .any(|p| (p[1][0] - p[0][0]) * (p[2][0] - p[1][0]) + (p[1][1] - p[0][1]) * (p[2][1] - p[1][1]) < 0.0)
        };
        let zigzags = list(&export.0, "edges").iter().filter(turns_back).count();
        assert!(zigzags * 40 < edges.len(), "{zigzags} of {}", edges.len());
    }
}
