//! Work on every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{iter, thread};

/// Maps, keeping the order. A thread takes one item at a time, since some take far longer than others.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (next, threads) = (AtomicUsize::new(0), thread::available_parallelism().map_or(1, usize::from));
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        Some((index, work(items.get(index)?)))
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let spawn = |_| scope.spawn(|| Vec::from_iter(iter::from_fn(&take)));
        let workers = Vec::from_iter((0..threads.min(items.len())).map(spawn));
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
