//! Runs a parser on many files, in one process where that is possible.

use crate::parallel::in_parallel;
use crate::process::{Output, run};
use crate::repository::repository;
use crate::targets::{Parser, Target};

/// Ends what a driver prints for one file.
const MARK: &str = "<the-end-of-a-run>";

impl Parser<'_> {
    /// What running with `flag` on each file gives.
    pub fn run_each(&self, flag: Option<&str>, files: &[&str]) -> Vec<Output> {
        let together = match self.target {
            Target::Java => Some(self.driven("Batch.java", flag, files)),
            Target::Python => Some(self.driven("batch.py", flag, files)),
            // What a flag prints does not say which file it is about.
            Target::Gex if flag.is_none() => self.in_one_gex(files),
            _ => None,
        };
        together.unwrap_or_else(|| in_parallel(files, |file| self.run_with(flag.into_iter().chain([*file]))))
    }

    fn run_with<'w>(&'w self, arguments: impl IntoIterator<Item = &'w str>) -> Output {
        let mut words = self.command.split(' ').chain(arguments);
        run(self.folder.command(words.next().unwrap()).args(words), b"")
    }

    /// `driver` loads the parser once, and calls its `main` on each file.
    fn driven(&self, driver: &str, flag: Option<&str>, files: &[&str]) -> Vec<Output> {
        let (interpreter, parser) = self.command.rsplit_once(' ').unwrap();
        let mut words = interpreter.split(' ');
        let mut command = self.folder.command(words.next().unwrap());
        command.args(words).arg(repository().join("tests/src").join(driver));
        command.args([parser, MARK]).args(flag);
        let all = run(&mut command, files.join("\n").as_bytes());
        assert_eq!(all.exit, 0, "{}", all.stderr.rsplit(MARK).next().unwrap());
        let output = |(bytes, stderr): (&[u8], &str)| {
            let (stderr, exit) = stderr.rsplit_once('\n').unwrap();
            Output { exit: exit.parse().unwrap(), bytes: bytes.into(), stderr: stderr.into() }
        };
        let mark = regex::bytes::Regex::new(MARK).unwrap();
        let outputs: Vec<_> =
            mark.split(&all.bytes).zip(all.stderr.split_terminator(MARK)).map(output).collect();
        assert_eq!(outputs.len(), files.len());
        outputs
    }

    /// `gex` gives only the highest exit code, so this gives up unless that is 0 or 2, and reads every error as 2.
    fn in_one_gex(&self, files: &[&str]) -> Option<Vec<Output>> {
        let mut outputs: Vec<Output> = Vec::new();
        // A command line has a limited length.
        for chunk in files.chunks(2000) {
            let all = self.run_with(chunk.iter().copied());
            if ![0, 2].contains(&all.exit) || !all.bytes.is_empty() {
                return None;
            }
            for line in all.stderr.split_inclusive('\n') {
                if line
                    .strip_suffix(": accepted\n")
                    .is_some_and(|name| files.get(outputs.len()) == Some(&name))
                {
                    outputs.push(Output { exit: 0, bytes: Vec::new(), stderr: String::new() });
                } else if line.starts_with("error: ") {
                    outputs.push(Output { exit: all.exit, bytes: Vec::new(), stderr: line.into() });
                } else {
                    outputs.last_mut()?.stderr += line;
                }
            }
        }
        (outputs.len() == files.len()).then_some(outputs)
    }
}
