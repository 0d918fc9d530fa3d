//! The driver of the races between trees, which all run in one process.
//!
//! `PROGRAM FILE TURNS` prints a line for each contestant, with tabs between its name, what it counted, its
//! best MB/s, and its peak memory per byte of input.

use std::hint::black_box;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs};

/// The least time of one contestant's turn.
const TURN: Duration = Duration::from_millis(50);
/// The first tree of a turn meets the caches and the heap as another contestant left them.
const LEAST_TREES_PER_TURN: usize = 2;
/// Names the one contestant whose memory this process is to measure.
const MEMORY_OF: &str = "CFG5_MEMORY_OF";

pub trait Contestant {
    fn name(&self) -> &'static str;

    /// Runs before each `build_and_drop`, outside the time and the memory that are measured.
    fn prepare(&mut self) {}

    fn build_and_drop(&mut self);

    /// Builds one more tree, and counts in it what all contestants must agree on.
    fn count(&mut self) -> usize;
}

/// A contestant that needs no preparation.
pub struct Plain<Build, Count> {
    name: &'static str,
    build: Build,
    count: Count,
}

impl<Tree, Build: FnMut() -> Tree, Count: FnMut(Tree) -> usize> Plain<Build, Count> {
    pub fn new(name: &'static str, build: Build, count: Count) -> Self {
        Self { name, build, count }
    }
}

impl<Tree, Build: FnMut() -> Tree, Count: FnMut(Tree) -> usize> Contestant for Plain<Build, Count> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn build_and_drop(&mut self) {
        black_box((self.build)());
    }

    fn count(&mut self) -> usize {
        (self.count)((self.build)())
    }
}

/// The text of `FILE`.
pub fn input() -> &'static str {
    let file = env::args().nth_back(1).expect("usage: FILE TURNS");
    black_box(fs::read_to_string(file).expect("FILE").leak())
}

pub fn race(input: &str, contestants: &mut [&mut dyn Contestant]) {
    if let Ok(name) = env::var(MEMORY_OF) {
        let contestant = contestants.iter_mut().find(|contestant| contestant.name() == name);
        let peak = peak_memory(*contestant.expect(MEMORY_OF));
        return print!("{}", peak.map_or("?".into(), |peak| format!("{:.1}", peak / input.len() as f64)));
    }
    let turns: usize = env::args().next_back().and_then(|turns| turns.parse().ok()).expect("TURNS");
    let mut times = vec![Duration::MAX; contestants.len()];
    for _ in 0..turns {
        for (contestant, time) in contestants.iter_mut().zip(&mut times) {
            *time = best_of_turn(*contestant).min(*time);
        }
    }
    for (contestant, time) in contestants.iter_mut().zip(times) {
        let name = contestant.name();
        let rate = input.len() as f64 / time.as_secs_f64() / 1e6;
        println!("{name}\t{}\t{rate:.6}\t{}", contestant.count(), memory_in_fresh_process(name));
    }
}

fn best_of_turn(contestant: &mut dyn Contestant) -> Duration {
    let turn = Instant::now();
    let mut best = Duration::MAX;
    let mut trees = 0;
    while trees < LEAST_TREES_PER_TURN || turn.elapsed() < TURN {
        contestant.prepare();
        let start = Instant::now();
        contestant.build_and_drop();
        best = best.min(start.elapsed());
        trees += 1;
    }
    best
}

/// In this process, a tree would reuse memory that is resident already.
fn memory_in_fresh_process(name: &str) -> String {
    let mut command = Command::new(env::current_exe().expect("this program"));
    let output = command.args(env::args().skip(1)).env(MEMORY_OF, name).output().expect("this program");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into()
}

/// By how many bytes one tree raises the peak of resident memory, without the code that is paged in.
fn peak_memory(contestant: &mut dyn Contestant) -> Option<f64> {
    #[cfg(target_os = "linux")]
    refuse_huge_pages();
    contestant.prepare();
    // Resets the peak to what is resident now.
    fs::write("/proc/self/clear_refs", "5").ok()?;
    let before = peak_without_code()?;
    contestant.build_and_drop();
    Some((peak_without_code()? - before).max(0.0))
}

fn peak_without_code() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = |key: &str| -> Option<f64> {
        status.lines().find_map(|line| line.strip_prefix(key)?.trim().strip_suffix(" kB")?.parse().ok())
    };
    Some((kilobytes("VmHWM:")? - kilobytes("RssFile:")?) * 1024.0)
}

/// With huge pages, touching one byte could make 2 MB resident.
#[cfg(target_os = "linux")]
fn refuse_huge_pages() {
    use std::ffi::{c_int, c_ulong};

    const PR_SET_THP_DISABLE: c_int = 41;
    const YES: c_ulong = 1;
    const UNUSED: c_ulong = 0;
    unsafe extern "C" {
        fn prctl(option: c_int, ...) -> c_int;
    }
    // SAFETY: This option takes four numbers and no pointer.
    unsafe { prctl(PR_SET_THP_DISABLE, YES, UNUSED, UNUSED, UNUSED) };
}
