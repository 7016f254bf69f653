use super::*;
use crate::GraphBuilder;

/// 1,000 nodes on a ring. `fill` gives each its title and its attributes, and `date` is that of the edge to the next.
fn ring(fill: impl Fn(u32) -> (String, Vec<(&'static str, String)>), date: impl Fn(u32) -> String) -> Graph {
    let mut builder = GraphBuilder::new(false);
    let nodes: Vec<_> = (0..1000)
        .map(|number| {
            let (title, attributes) = fill(number);
            let node = builder.node(&format!("{title} {number}"));
            for (name, value) in attributes {
                builder.set_node_attribute(node, name, &value);
            }
            node
        })
        .collect();
    for number in 0..1000 {
        let edge = builder.edge(nodes[number], nodes[(number + 1) % 1000]);
        builder.set_edge_attribute(edge, "played", &date(number as u32));
    }
    builder.finish()
}

fn traits_of(graph: &Graph, nodes: Range<u32>, surroundings: Option<Range<u32>>) -> Vec<Trait> {
    let describer = Describer::new(graph, Scope::All);
    let lists = [Some(nodes), surroundings].map(|range| range.map(Vec::from_iter));
    let [own, outer] =
        lists.each_ref().map(|list| list.as_ref().map(|list| describer.subset(list, &list[..list.len() - 1])));
    describer.describe(graph, &own.unwrap(), outer.as_ref())
}

#[test]
fn words_values_numbers_and_dates_are_found_with_their_shares() {
    let graph = ring(
        |node| {
            let title = if node < 200 && node % 10 == 0 || node == 500 { "x/RobotArm" } else { "x/thing" };
            let country = if (120..984).contains(&node) { "USA" } else { "SWE" };
            let color = if node < 200 { "red" } else { "blue" };
            (title.into(), vec![("country", country.into()), ("wins", node.to_string()), ("color", color.into())])
        },
        |node| format!("{}-06-01", 1970 + node / 20),
    );
    let traits = traits_of(&graph, 0..200, None);
    let mut found: Vec<_> =
        traits.iter().map(|found| (found.text(), found.count, (found.outside * 800.0).round())).collect();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    let expected = [
        ("Arm", 20, 1.0),
        ("Robot", 20, 1.0),
        ("country SWE", 120, 16.0),
        ("edge played 1970–1978", 180, 0.0),
        ("wins 20–179", 160, 0.0),
    ];
    assert_eq!(found, expected.map(|(text, count, outside)| (text.to_owned(), count, outside)));
    assert!(traits.is_sorted_by(|a, b| a.strength >= b.strength));
}

#[test]
fn chance_makes_no_trait() {
    for seed in 0..20 {
        let random = std::cell::RefCell::new(fastrand::Rng::with_seed(seed));
        let below = |limit: u32| random.borrow_mut().u32(..limit);
        let graph = ring(
            |_| {
                (
                    format!("word{} word{}", below(50), below(300)),
                    vec![("team", below(8).to_string()), ("age", below(90).to_string())],
                )
            },
            |_| format!("{}-01-01", 1950 + below(70)),
        );
        assert!(traits_of(&graph, 0..150, None).is_empty(), "{seed}");
    }
}

#[test]
fn what_a_part_shares_with_its_surroundings_comes_last() {
    let title = |node| ["android camera", "android", "other"][usize::from(node >= 20) + usize::from(node >= 300)];
    let graph = ring(|node| (title(node).into(), Vec::new()), |_| String::new());
    let traits = traits_of(&graph, 0..100, Some(0..300));
    assert_eq!(
        traits.iter().map(|found| (&*found.value, found.strength > 0.0)).collect::<Vec<_>>(),
        [("camera", true), ("android", false)]
    );
}

#[test]
fn missing_values_make_no_range() {
    let height = |node: u32| {
        Vec::from_iter((node < 200 || node.is_multiple_of(10)).then(|| ("height", (150 + node * 7 % 41).to_string())))
    };
    assert!(traits_of(&ring(|node| ("x".into(), height(node)), |_| String::new()), 0..200, None).is_empty());
}
