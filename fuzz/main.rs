//! Feeds libFuzzer's inputs to the target that `FUZZ_TARGET` names. `scripts/fuzz` runs it.
#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("FUZZ_TARGET").expect("FUZZ_TARGET must be set"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    _ = graphmaps::fuzz::run(&TARGET, input);
});
