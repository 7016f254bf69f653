//! Stored maps open whole, and damaged ones are refused.

use graphmaps::Map;

use crate::common::*;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/version-1/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn open(sandbox: &Sandbox, bytes: &[u8]) -> graphmaps::Result<Map> {
    std::fs::write(sandbox.path("m.gmap"), bytes).unwrap();
    Map::open(sandbox.path("m.gmap"))
}

/// Whether `found` has all that `expected` has. A later release may add fields.
fn includes(found: &serde_json::Value, expected: &serde_json::Value) -> bool {
    use serde_json::Value::{Array, Object};
    match (found, expected) {
        (Object(found), Object(expected)) => {
            expected.iter().all(|(name, value)| found.get(name).is_some_and(|found| includes(found, value)))
        }
        (Array(found), Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| includes(a, b))
        }
        _ => found == expected,
    }
}

/// Every release must pass this with the fixtures unchanged.
#[test]
fn a_map_of_version_1_opens_whole() {
    let sandbox = Sandbox::with(&[]);
    let map = open(&sandbox, &fixture("team.gmap")).unwrap();
    map.check().unwrap();
    assert!(map.layer_count() > 1 && *map.graph().unwrap() == read(fixture("team.dot")));
    sandbox.run("export m.gmap -o m.json");
    assert!(includes(&sandbox.file_json("m.json"), &serde_json::from_slice(&fixture("team.json")).unwrap()));
}

/// Every later release must pass this too.
#[test]
fn a_map_with_regions_and_labels_that_grow_opens_whole() {
    let sandbox = Sandbox::with(&[]);
    let map = open(&sandbox, &fixture("regions.gmap")).unwrap();
    map.check().unwrap();
    assert!(*map.graph().unwrap() == read(fixture("regions.dot")));
    sandbox.run("export m.gmap -o m.json");
    assert!(includes(&sandbox.file_json("m.json"), &serde_json::from_slice(&fixture("regions.json")).unwrap()));
    let view = sandbox.run("render m.gmap -o v.svg --focus B13 --zoom 64 --json");
    assert!(view.contains("org.example.shop.billing.store.internal.Component3"));
}

/// Every later release must pass this too.
#[test]
fn maps_that_open_up_close_do_so_whole() {
    let sandbox = Sandbox::with(&[]);
    for name in ["rooms.gmap", "diagram.gmap"] {
        let map = open(&sandbox, &fixture(name)).unwrap();
        map.check().unwrap();
        // The two differ in one way: release 2 took the edge with unlike arrowheads for undirected.
        let [stored, fresh] = [map.graph().unwrap(), &read(fixture("diagram.dot"))];
        assert_eq!(edges(stored), edges(fresh));
        assert_eq!(labels(stored), labels(fresh));
        for name in ["shape", "fillcolor", "cluster", "color", "label", "arrowhead", "headlabel", "headport"] {
            assert_eq!(node_values(stored, name), node_values(fresh, name));
            assert_eq!(edge_values(stored, name), edge_values(fresh, name));
        }
        let svg = sandbox.run("render m.gmap -o -");
        assert!(["total: money", "places", "Shop"].iter().all(|text| svg.contains(&format!(">{text}<"))), "{name}");
    }
    sandbox.run("export m.gmap -o m.json");
    assert!(includes(&sandbox.file_json("m.json"), &serde_json::from_slice(&fixture("diagram.json")).unwrap()));
}

#[test]
fn a_map_cut_short_or_from_a_later_release_is_refused() {
    let sandbox = Sandbox::with(&[]);
    let mut bytes = fixture("team.gmap");
    for length in 1..bytes.len() {
        assert!(open(&sandbox, &bytes[..length]).unwrap_err().to_string().contains("m.gmap: the map is damaged"));
    }
    bytes[8] = 2;
    assert!(open(&sandbox, &bytes).unwrap_err().to_string().contains("format version 2 and needs a newer graphmaps"));
}

#[test]
fn every_flipped_bit_is_noticed_and_no_query_goes_wrong() {
    let sandbox = Sandbox::with(&[]);
    let bytes = fixture("team.gmap");
    let sound = open(&sandbox, &bytes).unwrap();
    let view = sound.view(sound.bounds()).unwrap();
    let graph = sound.graph().unwrap().clone();
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << (at % 8);
        let Ok(map) = open(&sandbox, &damaged) else { continue };
        assert!(
            map.view(map.bounds()).ok().is_none_or(|found| found == view)
                && map.graph().ok().is_none_or(|found| *found == graph)
        );
        assert!(map.check().unwrap_err().to_string().contains("damaged"), "byte {at}");
    }
}

/// The offset and the length of each section in the list that a `packed` one starts with.
fn listed_sections(packed: &[u8]) -> Vec<[usize; 2]> {
    let mut content = Vec::new();
    std::io::copy(&mut flate2::read::DeflateDecoder::new(packed), &mut content).unwrap();
    let decode = |bytes: &[u8]| bytes.iter().rfold(0, |number, byte| number << 7 | usize::from(byte & 0x7f));
    let numbers: Vec<usize> = content.split_inclusive(|&byte| byte < 0x80).map(decode).collect();
    numbers[1..].chunks(3).take(numbers[0]).map(|section| [section[0], section[1]]).collect()
}

#[test]
fn a_view_reads_no_more_than_it_needs() {
    let sandbox = Sandbox::with(&[]);
    checked(&graph_of(3000, scale_free(3000, 3, 1), |_| None), |_| {}).save(sandbox.path("m.gmap")).unwrap();
    let mut bytes = std::fs::read(sandbox.path("m.gmap")).unwrap();
    let root_at = u64::from_le_bytes(bytes[12..20].try_into().unwrap()) as usize;
    let root: serde_json::Value =
        serde_json::from_reader(flate2::read::DeflateDecoder::new(&bytes[root_at..])).unwrap();
    let section = |name: &str| ["offset", "length"].map(|field| root[name][field].as_u64().unwrap() as usize);
    let route_chunks = listed_sections(&bytes[section("route_index")[0]..]);
    assert!(route_chunks.len() > 30);
    for [offset, length] in ["graph_nodes", "graph_edges", "route_index"].map(section).into_iter().chain(route_chunks) {
        bytes[offset..offset + length].fill(0);
    }
    let map = open(&sandbox, &bytes).unwrap();
    assert!(map.view(map.bounds()).unwrap().nodes.len() > 50 && map.graph().is_err());
}

#[test]
fn a_stored_map_keeps_the_types_of_values_and_what_its_dot_said() {
    let written = |name: &str, format: &str| {
        let path = format!("{}/tests/fixtures/version-1/{name}", env!("CARGO_MANIFEST_DIR"));
        let sandbox = Sandbox::with(&[]);
        let output = sandbox.command(&format!("layout -o - --to {format}")).arg(path).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert!(written("types.gmap", "json").contains(r#""ok":false,"tags":["a"],"zip":"12345""#));
    let dot = written("markup.gmap", "dot");
    for part in [r#""label"=<<b>B</b>>"#, r#""label"="<p> x|y""#, r#""dir"="back""#, r#"subgraph "cluster_a""#] {
        assert!(dot.contains(part), "{dot}");
    }
}
