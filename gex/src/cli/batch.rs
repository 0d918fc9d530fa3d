//! Parses the inputs on every core, and reports them in order.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;

use super::exit::{Exit, complain, exit_for, report, use_colour, write_failure};
use super::listeners::Problem;
use super::progress::{Progress, is_standard_input};
use super::view::View;
use super::{automaton, recovery, views};
use crate::Grammar;
use crate::pushdown::Pushdown;

/// Output that waits for its turn is bounded by these: then its parser waits too.
const CHUNK: usize = 1 << 16;
const CHUNKS_WAITING: usize = 4;
const INPUTS_WAITING: usize = 32;

enum Message {
    Output(Vec<u8>),
    Done(Result<(), Problem>),
}

struct Outbox(SyncSender<Message>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .send(Message::Output(bytes.into()))
            .map(|()| bytes.len())
            .map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What judges the inputs.
pub(super) enum Subject<'a> {
    Grammar(&'a Grammar),
    Automaton(&'a Pushdown),
}

pub(super) struct Batch<'a> {
    pub subject: Subject<'a>,
    pub inputs: &'a [PathBuf],
    pub view: View,
    pub progress: Progress,
}

impl Batch<'_> {
    /// Gives the highest of the inputs' exit codes.
    pub fn run(&self) -> Exit {
        if let ([path], false) = (self.inputs, self.progress.is_shown()) {
            return self
                .conclude(path, self.parse(path, &mut io::stdout().lock()))
                .unwrap_or_else(|exit| exit);
        }
        let reads_twice = self.inputs.iter().filter(|path| is_standard_input(path)).count() > 1;
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let (announce, announced) = mpsc::sync_channel(INPUTS_WAITING);
        // An input is announced under the lock that hands it out, so they are announced in order.
        let queue = Mutex::new((self.inputs.iter(), announce));
        let take = || {
            let mut queue = queue.lock().ok()?;
            let (path, (outbox, inbox)) = (queue.0.next()?, mpsc::sync_channel(CHUNKS_WAITING));
            queue.1.send(inbox).ok().map(|()| (path, outbox))
        };
        let work = || {
            for (path, outbox) in std::iter::from_fn(take) {
                let _ = outbox.send(Message::Done(self.parse(path, &mut Outbox(outbox.clone()))));
            }
        };
        thread::scope(|scope| {
            let wanted = if reads_twice { 1 } else { cores.min(self.inputs.len()) };
            match (0..wanted).filter(|_| thread::Builder::new().spawn_scoped(scope, work).is_ok()).count() {
                0 => complain(Exit::Limit, "limit reached: the system allows no more threads"),
                _ => self.print_in_order(announced),
            }
        })
    }

    /// `out` is `dyn`, or each machine would be compiled once more for every view.
    fn parse(&self, path: &Path, out: &mut dyn Write) -> Result<(), Problem> {
        let file =
            if is_standard_input(path) { None } else { Some(File::open(path).map_err(crate::Error::from)?) };
        let input: Box<dyn Read> = match &file {
            Some(file) => Box::new(file),
            None => Box::new(io::stdin()),
        };
        let mut out = BufWriter::with_capacity(CHUNK, out);
        let result = match self.subject {
            Subject::Grammar(grammar) if self.view.most_errors.is_some() => {
                recovery::show(grammar, self.progress.count(input), file.as_ref(), self.view, &mut out)
            }
            Subject::Grammar(grammar) => {
                views::show(grammar, self.progress.count(input), self.view, &mut out, &mut Default::default())
            }
            Subject::Automaton(machine) => {
                automaton::show(machine, self.progress.count(input), self.view, &mut out)
            }
        };
        match (result, out.flush()) {
            (Ok(()), flushed) => flushed.map_err(Problem::WriteAccepted),
            (_, Err(error)) if !is_closed_pipe(&error) => Err(Problem::Write(error)),
            (result, _) => result,
        }
    }

    fn print_in_order(&self, announced: Receiver<Receiver<Message>>) -> Exit {
        let mut worst = Exit::Success;
        for (path, inbox) in self.inputs.iter().zip(announced) {
            match self.conclude(path, self.forward(&inbox)) {
                Ok(exit) => worst = worst.max(exit),
                Err(exit) => return worst.max(exit),
            }
        }
        worst
    }

    /// Prints one input's output as it comes, and returns its result.
    fn forward(&self, inbox: &Receiver<Message>) -> Result<(), Problem> {
        let mut out = io::stdout().lock();
        loop {
            self.progress.draw();
            match inbox.recv_timeout(Progress::INTERVAL) {
                Ok(Message::Output(bytes)) => out.write_all(&bytes).and_then(|()| out.flush())?,
                Ok(Message::Done(result)) => return result,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("a parser thread ended early").into());
                }
            }
        }
    }

    /// Reports a result. `Err` means that nothing more can be printed.
    fn conclude(&self, path: &Path, result: Result<(), Problem>) -> Result<Exit, Exit> {
        self.progress.erase();
        let name = if is_standard_input(path) { "<stdin>".into() } else { path.display().to_string() };
        match result {
            Ok(()) if self.inputs.len() > 1 => report(&format!("{name}: accepted\n")),
            Ok(()) => {}
            Err(Problem::WriteAccepted(error)) if self.inputs.len() == 1 => {
                return Err(write_failure("standard output", &error));
            }
            // Even a closed pipe, of which nothing is said, must not pass for a verdict.
            Err(Problem::Write(error) | Problem::WriteAccepted(error)) => {
                return Err(write_failure("standard output", &error).max(Exit::Usage));
            }
            Err(Problem::Parse(error)) => {
                report(&error.report(&name, use_colour()));
                return Ok(exit_for(error.kind()));
            }
            Err(Problem::Errors(errors)) => {
                errors.iter().for_each(|error| report(&error.report(&name, use_colour())));
                return Ok(errors.last().map_or(Exit::Success, |last| exit_for(last.kind())));
            }
        }
        Ok(Exit::Success)
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}
