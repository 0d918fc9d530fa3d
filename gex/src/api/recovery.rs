//! Parses that go on after an error. A fast machine runs up to the first, and the shared runtime does the rest.

use cfg5_portable::errors::messages::finite_refusal;
use cfg5_portable::grammar::Grammar as PortableGrammar;
use cfg5_portable::host::{Host, TASK_TREE};
use cfg5_portable::parser::machine::Machine;
use cfg5_portable::recovery::driver::{DEFAULT_MOST_ERRORS, OUTCOME_MENDED};
use cfg5_portable::tree::builder::{LARGEST_WORD, TreeBuilder};

use crate::api::driver::Parser;
use crate::api::grammar::{Grammar, Plan, RecoveryTables};
use crate::machine_tables::{machine_flags, write_for_runtime, write_machine, write_recovery};
use crate::parsers::common::outcome::Failure;
use crate::parsers::lr::LrMachine;
use crate::results::error::Error;
use crate::results::listener::Listener;
use crate::results::tree::{Builder, Forest, Tree, finish, has_root};
use crate::results::tree_reader::TreeReader;
use crate::tables::text::worded;

/// The errors that were repaired, and then the tree, or else the error that has ended the parse.
pub(crate) type Recovered<'a> = (Vec<Error>, Result<Tree<'a>, Error>);

/// How a fast machine has ended.
enum Attempt<'a> {
    Finished(Result<Tree<'a>, Error>),
    /// What it has built, and the offset of the error if `@same` needs that.
    Rejected(Box<TreeBuilder>, usize),
}

impl Grammar {
    /// Parses `input` into a tree whatever errors it has, and gives the first 100 of those, each with its repair.
    ///
    /// `Err` means that there is no tree: a limit was reached, the grammar is at fault, or its method cannot recover.
    pub fn recover<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
    ) -> Result<(Tree<'a>, Vec<Error>), Error> {
        self.recover_with(input, false, DEFAULT_MOST_ERRORS)
    }

    /// The same with a tree that may be [lossless](Self::lossless_tree), and up to `max_errors` errors. 0 stands for 100.
    pub fn recover_with<'a>(
        &'a self,
        input: &'a (impl AsRef<[u8]> + ?Sized),
        is_lossless: bool,
        max_errors: usize,
    ) -> Result<(Tree<'a>, Vec<Error>), Error> {
        let (errors, tree) = self.recover_tree(input.as_ref(), is_lossless, max_errors);
        Ok((tree?, errors))
    }

    /// Why the grammar's method cannot recover, if it cannot.
    pub(crate) fn recovery_refusal(&self) -> Option<String> {
        match *self.plan {
            Plan::Predictive(_) | Plan::Lr(_) => None,
            Plan::Finite(_) => Some(worded(finite_refusal().into())),
            Plan::General(..) => Some(
                "the general method cannot recover, since it follows many parses and has no one to repair"
                    .into(),
            ),
        }
    }

    pub(crate) fn recover_tree<'a>(
        &'a self,
        input: &'a [u8],
        is_lossless: bool,
        most_errors: usize,
    ) -> Recovered<'a> {
        if let Some(reason) = self.recovery_refusal() {
            return (Vec::new(), Err(Error::unsupported(&reason)));
        }
        let (mut tree, offset) = match self.attempt(input, is_lossless) {
            Attempt::Finished(result) => return (Vec::new(), result),
            Attempt::Rejected(tree, offset) => (*tree, offset),
        };
        tree.keeps_ignored = is_lossless;
        let mut machine = self.machine_after(offset);
        machine.actions.tree = tree;
        let outcome = machine.repair(self.recovery_tables(), &mut Task(TASK_TREE), input, most_errors, false);
        let (errors, result) = self.errors_of(&mut machine, outcome);
        (errors, result.map(|()| Tree::new(&self.runtime, input, machine.actions.tree.flat)))
    }

    /// All the errors of an input on which a parse has left `points`, and has failed at `offset`.
    /// Only the last can be one that has ended the parse.
    #[cfg(feature = "cli")]
    pub(crate) fn all_errors(
        &self,
        input: &[u8],
        offset: usize,
        mut points: cfg5_portable::recovery::resume_points::ResumePoints,
        most_errors: usize,
    ) -> Vec<Error> {
        use cfg5_portable::{host::TASK_CHECK, recovery::driver::OUTCOME_GIVEN_UP};

        let mut machine = self.machine_after(offset);
        points.fault_offset = offset as u64;
        machine.resume_points = points;
        if input.len() as u64 > LARGEST_WORD {
            return Vec::new();
        }
        let outcome = machine.repair(self.recovery_tables(), &mut Task(TASK_CHECK), input, most_errors, true);
        // To build a tree and go on from that is faster than the scout alone.
        let (mut errors, result) = if outcome == OUTCOME_GIVEN_UP {
            let (errors, tree) = self.recover_tree(input, false, most_errors);
            (errors, tree.map(drop))
        } else {
            self.errors_of(&mut machine, outcome)
        };
        errors.extend(result.err());
        errors
    }

    fn attempt<'a>(&'a self, input: &'a [u8], is_lossless: bool) -> Attempt<'a> {
        let runtime = &*self.runtime;
        let ordinary =
            || Attempt::Finished(if is_lossless { self.lossless_tree(input) } else { self.tree(input) });
        if input.len() as u64 > LARGEST_WORD {
            return ordinary();
        }
        let (Plan::Lr(plan), Some(table)) = (&*self.plan, runtime.tables.lr()) else {
            let mut builder = Builder::new(runtime, input.len());
            return match self.first_error(input, &mut builder) {
                Ok(Some(offset)) => Attempt::Rejected(builder.tree.into(), offset),
                Ok(None) if has_root(&builder.tree.flat, &runtime.tree_reader().portable) => {
                    finish(runtime, input, is_lossless, builder.tree)
                        .map_or_else(ordinary, |tree| Attempt::Finished(Ok(tree)))
                }
                _ => ordinary(),
            };
        };
        // Of all actions only outputs can fail, so the others need not run.
        let checked = if runtime.tables.grammar.outputs.is_empty() {
            Ok(None)
        } else {
            self.first_error(input, &mut ())
        };
        let (Ok(offset), Some(mut forest)) = (checked, Forest::new(runtime, input.len())) else {
            return ordinary();
        };
        let grown =
            LrMachine::new(runtime, plan, table, self.start).grow(&runtime.window(input), &mut forest);
        if grown.is_none() || offset.is_some() {
            return Attempt::Rejected(forest.tree.into(), offset.unwrap_or(0));
        }
        forest
            .into_tree(runtime, input, is_lossless)
            .map_or_else(ordinary, |tree| Attempt::Finished(Ok(tree)))
    }

    /// Where the input is wrong, if it is. `Err` if something else ends the parse.
    fn first_error<L: Listener>(&self, input: &[u8], listener: &mut L) -> Result<Option<usize>, Failure> {
        let window = self.runtime.window(input);
        let mut parser = Parser::new(self, &window);
        match parser.run::<L, false>(&window, listener) {
            Ok(_) => Ok(None),
            Err(Failure::Unexpected | Failure::Blocked) => {
                Ok(Some(window.offset + parser.cursor().lookahead.start))
            }
            Err(Failure::Differs(_)) => Ok(Some(window.offset + parser.cursor().matched.start)),
            Err(failure) => Err(failure),
        }
    }

    /// A machine to take over from one that has failed at `offset`.
    fn machine_after(&self, offset: usize) -> Machine {
        let mut machine = Machine::default();
        machine.actions.comparisons.start = offset;
        machine.start_index = self.start;
        machine
    }

    fn errors_of(&self, machine: &mut Machine, outcome: usize) -> (Vec<Error>, Result<(), Error>) {
        let error = |report| Error::reported(report, &self.runtime.terminal_names);
        let result =
            if outcome == OUTCOME_MENDED { Ok(()) } else { Err(error(std::mem::take(&mut machine.error))) };
        (machine.errors.drain(..).map(error).collect(), result)
    }

    fn recovery_tables(&self) -> &PortableGrammar {
        let make = || {
            let tables = &self.runtime.tables;
            let mut named = TreeReader::tables(tables, &self.runtime.tree_reader().fields);
            write_machine(&mut named, tables);
            write_for_runtime(&mut named, tables);
            write_recovery(&mut named, tables);
            let flags = machine_flags(tables).into_iter().chain([("has_starts", self.starts().count() > 1)]);
            named.flags.extend(flags.map(|(name, is_set)| (name.into(), is_set)));
            RecoveryTables(PortableGrammar::new(named))
        };
        &self.recovery.get_or_init(make).0
    }
}

/// The host of a repaired input, in which no action runs.
struct Task(usize);

impl Host for Task {
    fn task(&self) -> usize {
        self.0
    }

    fn push_token(&mut self, _: usize, _: usize, _: usize, _: usize) {}

    fn push_text(&mut self, _: usize, _: &[u8]) {}

    fn read_stack(&mut self, _: usize, _: usize, _: &mut Vec<u8>) -> bool {
        false
    }

    fn call(&mut self, _: usize) -> bool {
        true
    }

    fn write(&mut self, _: &[u8]) -> bool {
        true
    }

    fn stop_reason(&self) -> Vec<u8> {
        Vec::new()
    }

    fn parse_directly(&mut self, _: &mut Machine) -> bool {
        false
    }

    fn parse_round(&mut self, _: &mut Machine, _: &[u8], _: usize, _: usize) -> usize {
        cfg5_portable::NONE
    }
}
