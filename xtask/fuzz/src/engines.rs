//! Every way to parse one input.

use std::io::{self, Read};

use cfg5_gex::internal::tables::{Limit, Method, Tables};
use cfg5_gex::{Error, ErrorKind, Grammar, Step};

/// A stepper shows its state for this many steps, since each look is as long as the stack.
const SHOWN_STEPS: usize = 40;

/// Lowers the limits on a parse, so that reaching one is quick.
pub fn bounded(mut tables: Tables) -> Vec<u8> {
    let low = [(Limit::Stack, 5_000), (Limit::Token, 10_000), (Limit::Idle, 200), (Limit::Search, 20_000)];
    tables.grammar.limits.0.extend(low);
    if let Method::Finite(transducer) = &mut tables.method {
        transducer.grammar.limits.0.extend(low);
    }
    cfg5_gex::internal::encode(&tables)
}

/// Gives a few bytes at a time, so that tokens and characters are cut.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(1 + self.0.len() % 7);
        self.0.read(&mut buffer[..count])
    }
}

fn tree(grammar: &Grammar, input: &[u8]) -> Result<(), Error> {
    let tree = grammar.tree(input)?;
    for node in tree.walk().take(200).map(|(_, node)| node).chain([tree.root()]) {
        std::hint::black_box((node.name(), node.bytes(), node.children().count()));
    }
    Ok(())
}

fn step(grammar: &Grammar, input: &[u8]) -> Result<(), Error> {
    let mut stepper = grammar.stepper(input);
    for count in 0.. {
        if count < SHOWN_STEPS {
            std::hint::black_box((stepper.stack().take(4).count(), stepper.options()));
        }
        if let Step::Accept = stepper.step()? {
            break;
        }
    }
    Ok(())
}

/// The results of `check`, `tree`, `stepper` and `parse_reader`, with each error's report rendered.
pub fn run(grammar: &Grammar, input: &[u8]) -> Vec<Result<(), Error>> {
    let mut results = vec![grammar.check(input), tree(grammar, input), step(grammar, input)];
    // Only a reader decodes UTF-16.
    let streamed = grammar.parse_reader(Trickle(input), &mut String::new());
    if !matches!(input, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        results.push(streamed);
    }
    if let Ok((tree, errors)) = grammar.recover_with(input, true, 3) {
        let leaves = tree.walk().map(|(_, node)| node).filter(|node| node.rule().is_none());
        std::hint::black_box((leaves.map(|leaf| leaf.bytes().len()).sum::<usize>(), errors));
    }
    let warning = grammar.ambiguity(input);
    for error in results.iter().filter_map(|result| result.as_ref().err()).chain(&warning) {
        error.report("input", false);
    }
    results
}

/// Each counts its own stack, so one that reaches a limit is left out.
pub fn compare(grammar: &Grammar, input: &[u8]) {
    let results = run(grammar, input);
    let errors = results.iter().map(|result| result.as_ref().err());
    let mut offsets = errors
        .filter(|error| error.is_none_or(|error| error.kind() != ErrorKind::Limit))
        .map(|error| error.map(Error::offset));
    let first = offsets.next();
    assert!(offsets.all(|offset| Some(offset) == first), "the engines differ: {results:#?}");
}
