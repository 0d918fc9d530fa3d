//! The driver that every Rust contestant shares: `PROGRAM FILE REPS` prints `<count> <best MB/s>`.

use std::hint::black_box;
use std::time::Instant;
use std::{env, fs};

/// Times `parse`, and the dropping of its result. `count` then reads one more result, untimed.
pub fn bench<T>(parse: impl Fn(&'static str) -> Option<T>, count: impl FnOnce(T) -> usize) {
    let arguments: Vec<String> = env::args().collect();
    let [.., file, repetitions] = &arguments[..] else { panic!("usage: FILE REPS") };
    let text: &'static str = fs::read_to_string(file).expect("FILE").leak();
    let time = |_: u32| {
        let start = Instant::now();
        black_box(parse(black_box(text)).expect("rejected"));
        start.elapsed()
    };
    let best = (0..repetitions.parse().expect("REPS")).map(time).min().expect("REPS > 0");
    println!("{} {:.6}", count(parse(text).expect("rejected")), text.len() as f64 / best.as_secs_f64() / 1e6);
}
