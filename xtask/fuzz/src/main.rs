//! The fuzz targets, in one program so that it is linked once. `CFG5_FUZZ` names the target to run.
//! With `CFG5_SEED` set to a folder, it fills that with the target's corpus instead.

#![no_main]

mod engines;
mod project;
mod seeds;
mod targets;
mod words;

use std::path::Path;
use std::sync::LazyLock;
use std::{env, process};

static NAME: LazyLock<String> = LazyLock::new(|| env::var("CFG5_FUZZ").expect("CFG5_FUZZ names a target"));

fn seed_if_asked() {
    if let Some(folder) = env::var_os("CFG5_SEED") {
        seeds::write(&NAME, Path::new(&folder));
        process::exit(0);
    }
}

libfuzzer_sys::fuzz_target!(init: seed_if_asked(), |data: &[u8]| match NAME.as_str() {
    "cfg5" => targets::cfg5(data),
    "yacc" => targets::yacc(data),
    "bmm" => targets::bmm(data),
    "pda" => targets::pda(data),
    "binary" => targets::binary(data),
    "engines" => targets::engines(data),
    name => panic!("there is no target {name}"),
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, capacity: usize, seed: u32| {
    let is_text = !matches!(NAME.as_str(), "binary" | "engines");
    match (is_text && !seed.is_multiple_of(4)).then(|| words::mutate(&data[..size], NAME.as_str(), seed)) {
        Some(mutant) if mutant.len() <= capacity => {
            data[..mutant.len()].copy_from_slice(&mutant);
            mutant.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, capacity),
    }
});
