//! Work on every core.

/// Maps on every core, keeping the order.
pub fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let spawn = |chunk| {
            let work = &work;
            scope.spawn(move || <[T]>::iter(chunk).map(work).collect::<Vec<_>>())
        };
        let workers: Vec<_> = items.chunks(items.len().div_ceil(threads).max(1)).map(spawn).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}
