//! `--recover`. A tree is of the repaired input. Any other view ends at the first error, as it does without the flag.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use cfg5_portable::recovery::resume_points::ResumePoints;

use super::exit::{Exit, exit_for};
use super::listeners::Problem;
use super::trees::{print_json, print_tree};
use super::view::View;
use super::views;
use crate::{Error, Grammar};

/// Keeps what is read from an input that cannot be read twice.
struct Copying<R> {
    reader: R,
    copy: Option<Vec<u8>>,
}

impl<R: Read> Read for Copying<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if let Some(copy) = &mut self.copy {
            copy.extend(&buffer[..count]);
        }
        Ok(count)
    }
}

/// `input` reads `file`, if there is one.
pub(super) fn show(
    grammar: &Grammar,
    input: impl Read,
    file: Option<&File>,
    view: View,
    out: &mut impl Write,
) -> Result<(), Problem> {
    let most_errors = view.most_errors.unwrap_or(1);
    if view.tree || view.json {
        let input = grammar.runtime.read_all(input).map_err(Error::from)?;
        return show_tree(grammar, &input, view, most_errors, out);
    }
    let file = file.filter(|file| file.metadata().is_ok_and(|about| about.is_file()));
    let mut input = Copying { reader: input, copy: file.is_none().then(Vec::new) };
    let mut points = ResumePoints::default();
    points.want();
    let first = match views::show(grammar, &mut input, view, out, &mut points) {
        Err(Problem::Parse(error)) if exit_for(error.kind()) == Exit::Rejected => error,
        other => return other,
    };
    let whole = match (file, input.copy) {
        (Some(mut file), _) => file.seek(SeekFrom::Start(0)).and_then(|_| grammar.runtime.read_all(file)),
        (None, copy) => {
            grammar.runtime.read_all(io::Cursor::new(copy.unwrap_or_default()).chain(input.reader))
        }
    };
    let errors = grammar.all_errors(&whole.map_err(Error::from)?, first.offset(), points, most_errors);
    // The file may have changed since it was first read.
    Err(if errors.is_empty() { Problem::Parse(first) } else { Problem::Errors(errors) })
}

fn show_tree(
    grammar: &Grammar,
    input: &[u8],
    view: View,
    most_errors: usize,
    out: &mut impl Write,
) -> Result<(), Problem> {
    let (mut errors, tree) = grammar.recover_tree(input, view.ignored, most_errors);
    match tree {
        Ok(tree) => {
            let printed =
                if view.json { print_json(&tree, Some(&errors), out) } else { print_tree(&tree, out) };
            printed.map_err(if errors.is_empty() { Problem::WriteAccepted } else { Problem::Write })?;
        }
        Err(error) => errors.push(error),
    }
    if errors.is_empty() { Ok(()) } else { Err(Problem::Errors(errors)) }
}
