//! When direct code may try the rounds of a loop, and how far it may go in one.
//!
//! All the work on a round that fails is lost. So a long round is given up early, and left to the loops inside it.

/// A round may always have this many bytes.
const SHORTEST_REACH: usize = 2048;
/// A round is short if the window has room for this many like it.
const ROUNDS_PER_WINDOW: usize = 12;
/// An attempt can read a token as long as the window and gain nothing. To allow only so many keeps that linear.
const MOST_ATTEMPTS: usize = 128;
/// Each of this many parts of a window has its own attempts.
const PARTS_PER_WINDOW: usize = 16;

/// What is known of the loops at one height of the stack. Offsets count from the start of the input.
#[derive(Default)]
pub struct LoopLevel {
    /// How many bytes a round may have beyond the shortest reach.
    extra_reach: usize,
    /// Where the round started that failed last.
    failed_at: u64,
    /// Whether it failed for its length.
    was_too_long: bool,
    /// No round that starts before this is tried.
    untried_from: u64,
}

/// The attempts at rounds so far.
#[derive(Default)]
pub struct Attempts {
    levels: Vec<LoopLevel>,
    /// How many bytes came before the window.
    pub window_start: u64,
    /// How many attempts are left for the part of the input that ends at `part_end`.
    left_in_part: usize,
    part_end: u64,
}

impl Attempts {
    /// Whether to try the round at `start`, with a stack of this height.
    pub fn begin(&mut self, height: usize, start: usize, window_length: usize) -> bool {
        let offset = self.window_start + start as u64;
        while self.levels.len() <= height {
            self.levels.push(LoopLevel::default());
        }
        if offset < self.levels[height].untried_from {
            return false;
        }
        if self.levels[height].was_too_long {
            self.levels[height].adapt_reach(offset, window_length);
        }
        if offset >= self.part_end {
            self.part_end = offset + (window_length / PARTS_PER_WINDOW) as u64;
            self.left_in_part = MOST_ATTEMPTS;
        }
        if self.left_in_part == 0 {
            return false;
        }
        self.left_in_part -= 1;
        true
    }

    /// How many bytes a round may have.
    pub fn reach(&self, height: usize) -> usize {
        SHORTEST_REACH + self.levels[height].extra_reach
    }

    /// Notes that the round at `start` has failed, and that none up to `failed_until` is worth trying.
    pub fn end(&mut self, height: usize, start: usize, failed_until: usize, was_too_long: bool) {
        self.levels[height].failed_at = self.window_start + start as u64;
        self.levels[height].untried_from = self.window_start + failed_until as u64 + 1;
        self.levels[height].was_too_long = was_too_long;
    }
}

impl LoopLevel {
    /// Learns from a round that was too long, and has turned out to go on until `end`.
    fn adapt_reach(&mut self, end: u64, window_length: usize) {
        let length = end - self.failed_at;
        if length <= (window_length / ROUNDS_PER_WINDOW) as u64 {
            self.extra_reach = 2 * length as usize;
        } else {
            self.extra_reach /= 2;
        }
        self.was_too_long = false;
    }
}
