//! Feeds any bytes to format detection and to the reader that it picks.
#![no_main]

use graphmaps::{Graph, Progress, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = Graph::read_from(bytes, "fuzzed", &ReadOptions::default(), &Progress::default());
});
