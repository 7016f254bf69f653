//! A seeded fuzzer for the sections' content. Checksums stop random damage before it is decoded,
//! so this changes a section's content and then seals the file again.

use super::chunks::Directory;
use super::codec::Writer;
use super::container::{Assembly, Section, deflate};
use super::{Root, RouteIndex};
use crate::Map;

const SOUND: &[u8] = include_bytes!("../../../tests/fixtures/version-1/team.gmap");

/// A copy of `map` in which about one section has a few bytes changed.
fn tampered(map: &Map, rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut file = Assembly::new();
    let mut change = |mut bytes: Vec<u8>| {
        for _ in 0..if rng.u8(..14) == 0 { rng.u8(1..4) } else { 0 } {
            let at = rng.usize(..bytes.len().max(1));
            let new = [rng.u8(..), rng.u8(..4), 0xff, rng.u8(b'0'..=b'9')][rng.usize(..4)];
            bytes.splice(at..(at + rng.usize(..3).min(1)).min(bytes.len()), vec![new; [1, 1, 1, 0, 9][rng.usize(..5)]]);
        }
        bytes
    };
    let content = |section: Section| map.container.decode(section, |from| Ok(from.rest.to_vec())).unwrap();
    let mut add = |bytes: Vec<u8>| file.add(&deflate(&change(bytes)));
    let mut root = map.container.decode(map.container.root().unwrap(), Root::read).unwrap();
    for section in &mut root.directories {
        let (mut directory, mut out) = (map.container.decode(*section, Directory::read).unwrap(), Writer::default());
        for entry in directory.nodes.iter_mut().chain(&mut directory.rails) {
            entry.section = add(content(entry.section));
        }
        directory.write(&mut out);
        *section = add(out.bytes);
    }
    let (routes, mut out) = (&map.details().unwrap().routes, Writer::default());
    RouteIndex::write(
        &routes.chunks.iter().map(|&chunk| add(content(chunk))).collect::<Vec<_>>(),
        &routes.route_of,
        &mut out,
    );
    root.route_index = add(out.bytes);
    for section in [&mut root.graph_nodes, &mut root.graph_edges, &mut root.clusters] {
        *section = add(content(*section));
    }
    file.finish(&change(serde_json::to_vec(&root).unwrap()))
}

#[test]
fn wrong_content_under_right_checksums_never_panics() {
    let (sound, mut rng) = (Map::from_bytes(SOUND.to_vec(), "sound").unwrap(), fastrand::Rng::with_seed(1));
    let use_all = |map: Map| {
        let checked = map.check();
        map.view(map.bounds())?;
        for edge in map.graph()?.edges() {
            map.route(edge)?;
            map.details()?.bends(&map, edge.0);
        }
        checked
    };
    let mut outcomes = [0, 0];
    for _ in 0..4000 {
        outcomes[usize::from(Map::from_bytes(tampered(&sound, &mut rng), "fuzzed").and_then(use_all).is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 400), "{outcomes:?}");
}
