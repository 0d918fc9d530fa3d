//! Runs a parser on many inputs, in one process where that is possible.

use std::fs;

use crate::java;
use crate::parallel::in_parallel;
use crate::process::{Output, run};
use crate::repository::repository;
use crate::targets::{Parser, Target};

/// Ends what a driver prints for one file.
const MARK: &str = "<the-end-of-a-run>";

impl Parser<'_> {
    /// What running with `flag` on each file gives.
    pub fn run_each(&self, flag: Option<&str>, files: &[&str]) -> Vec<Output> {
        if self.is_slow_to_start() {
            return self.driven(&Vec::from_iter(files.iter().map(|&file| (flag.unwrap_or_default(), file))));
        }
        // What a flag prints does not say which file it is about.
        let together =
            (self.target == Target::Gex && flag.is_none()).then(|| self.in_one_gex(files)).flatten();
        together.unwrap_or_else(|| in_parallel(files, |file| self.run_with(flag.into_iter().chain([*file]))))
    }

    /// What [`Self::run`] gives for each flag, which may be empty, and input.
    pub fn run_all(&self, runs: &[(&str, &[u8])]) -> Vec<Output> {
        if !self.is_slow_to_start() {
            return runs.iter().map(|(flag, input)| self.run(flag, input)).collect();
        }
        // A process has only one standard input, so files stand in for it.
        let files = Vec::from_iter((0..runs.len()).map(|index| format!("standard-input-{index}")));
        files.iter().zip(runs).for_each(|(file, (_, input))| self.folder.write(file, input));
        let lines = Vec::from_iter(runs.iter().zip(&files).map(|(&(flag, _), file)| (flag, file.as_str())));
        let renamed = |(output, file): (Output, &String)| Output {
            stderr: output.stderr.replace(file, "<stdin>"),
            ..output
        };
        self.driven(&lines).into_iter().zip(&files).map(renamed).collect()
    }

    fn is_slow_to_start(&self) -> bool {
        matches!(self.target, Target::Java | Target::Python)
    }

    fn run_with<'w>(&'w self, arguments: impl IntoIterator<Item = &'w str>) -> Output {
        let mut words = self.command.split(' ').chain(arguments);
        run(self.folder.command(words.next().unwrap()).args(words), b"")
    }

    /// A driver loads the parser once, and calls its `main` with each flag and file.
    fn driven(&self, runs: &[(&str, &str)]) -> Vec<Output> {
        let sources = repository().join("tests/src");
        let driver = if self.target == Target::Java {
            self.folder.write("Batch.java", fs::read(sources.join("Batch.java")).unwrap());
            java::compile(&self.folder.path("Batch.java"));
            "Batch".into()
        } else {
            sources.join("batch.py")
        };
        let (interpreter, parser) = self.command.rsplit_once(' ').unwrap();
        let mut words = interpreter.split(' ');
        let mut command = self.folder.command(words.next().unwrap());
        let lines = String::from_iter(runs.iter().map(|(flag, file)| format!("{flag}\t{file}\n")));
        let all = run(command.args(words).arg(driver).args([parser, MARK]), lines.as_bytes());
        assert_eq!(all.exit, 0, "{}", all.stderr.rsplit(MARK).next().unwrap());
        let output = |(bytes, stderr): (&[u8], &str)| {
            let (stderr, exit) = stderr.rsplit_once('\n').unwrap();
            Output { exit: exit.parse().unwrap(), bytes: bytes.into(), stderr: stderr.into() }
        };
        let mark = regex::bytes::Regex::new(MARK).unwrap();
        let outputs: Vec<_> =
            mark.split(&all.bytes).zip(all.stderr.split_terminator(MARK)).map(output).collect();
        assert_eq!(outputs.len(), runs.len());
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
