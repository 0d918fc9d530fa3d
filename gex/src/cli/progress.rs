//! A progress bar on standard error, for large files when that is a terminal.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::exit::report;

const LARGE: u64 = 32 << 20;
const CELLS: u64 = 30;

pub(super) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) struct Progress {
    /// 0 if no bar is shown.
    total: u64,
    read: AtomicU64,
    /// When the bar was last drawn, if it is on the screen.
    drawn: Mutex<Option<Instant>>,
}

struct Counted<'a, R>(R, &'a AtomicU64);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count as u64, Relaxed))
    }
}

impl Progress {
    pub const INTERVAL: Duration = Duration::from_millis(100);

    /// If the parse `prints` to the terminal, a bar would get in its way.
    pub fn new(inputs: &[PathBuf], prints: bool) -> Self {
        let size = |path: &PathBuf| {
            let path = if is_standard_input(path) { Path::new("/dev/stdin") } else { path };
            path.metadata().map_or(0, |metadata| metadata.len())
        };
        let has_room = io::stderr().is_terminal() && !(prints && io::stdout().is_terminal());
        let total = if has_room { inputs.iter().map(size).sum() } else { 0 };
        Self {
            total: if total < LARGE { 0 } else { total },
            read: AtomicU64::new(0),
            drawn: Mutex::new(None),
        }
    }

    pub fn is_shown(&self) -> bool {
        self.total > 0
    }

    pub fn count(&self, reader: impl Read) -> impl Read {
        Counted(reader, &self.read)
    }

    pub fn draw(&self) {
        let Ok(mut drawn) = self.drawn.lock() else { return };
        if self.is_shown() && drawn.is_none_or(|drawn| drawn.elapsed() >= Self::INTERVAL) {
            let read = self.read.load(Relaxed).min(self.total);
            let (bar, cells) = ("#".repeat((read * CELLS / self.total) as usize), CELLS as usize);
            report(&format!(
                "\r[{bar:cells$}] {:3}% of {} MB",
                read * 100 / self.total,
                self.total / 1_000_000
            ));
            *drawn = Some(Instant::now());
        }
    }

    pub fn erase(&self) {
        if self.drawn.lock().is_ok_and(|mut drawn| drawn.take().is_some()) {
            report("\r\x1b[K");
        }
    }
}
