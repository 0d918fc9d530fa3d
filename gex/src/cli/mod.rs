//! The command line of `gex`.

mod allocator;
mod arguments;
mod automaton;
mod batch;
mod cells;
mod exit;
mod ignored;
mod listeners;
mod progress;
mod recovery;
mod trace;
mod trees;
mod view;
mod views;

use std::path::{Path, PathBuf};

use cfg5_portable::recovery::driver::DEFAULT_MOST_ERRORS;
use clap::{Args, Parser};

pub use allocator::ExitWhenFull;
pub use arguments::arguments;
pub use exit::{Exit, complain, report, use_colour, write_failure};

use self::batch::{Batch, Subject};
use self::progress::Progress;
use self::view::View;
use crate::pushdown::Pushdown;
use crate::{Grammar, LoadError};

/// Parses input with a compiled cfg5 grammar.
#[derive(Parser)]
#[command(name = "gex", version, after_help = AFTER_HELP)]
struct Arguments {
    /// A binary grammar, from `gen FILE binary`
    grammar: PathBuf,
    #[command(flatten)]
    run: RunArguments,
}

const AFTER_HELP: &str = "\
Examples:
  gen json.cfg5 binary -o json.bin
  gex json.bin data.json --tree
  gex json.bin *.json

Exit codes: 0 accepted, 1 invalid grammar, 2 rejected, 3 wrong usage or unreadable file, 4 limit reached";

/// What `gex` and `gen run` both take.
#[derive(Args)]
pub struct RunArguments {
    /// Files to parse; standard input if none, or for `-`
    inputs: Vec<PathBuf>,
    /// Parse from this start symbol, of those that `@Main` lists
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    #[command(flatten)]
    view: View,
    /// With --tokens, --tree or --json: print ignored text too, so that the leaves spell the input
    #[arg(long)]
    ignored: bool,
    /// Go on after an error, and report each with its repair
    #[arg(long)]
    recover: bool,
    /// With --recover: stop reporting after this many errors [default: 100]
    #[arg(long, value_name = "N", requires = "recover", value_parser = clap::value_parser!(u32).range(1..1_000_000_000))]
    max_errors: Option<u32>,
}

pub fn main() -> Exit {
    let run = |arguments: Arguments| Ok(run(&load(&arguments.grammar)?, &arguments.run));
    arguments().and_then(run).unwrap_or_else(|exit| exit)
}

fn load(path: &Path) -> Result<Grammar, Exit> {
    let name = path.display();
    let bytes =
        std::fs::read(path).map_err(|error| complain(Exit::Usage, format!("cannot read {name}: {error}")))?;
    Grammar::from_bytes(&bytes).map_err(|error| {
        let help = match error {
            LoadError::NotAGrammar if bytes.is_empty() => "it is empty; did `gen` report an error?".into(),
            LoadError::NotAGrammar => {
                format!("compile it with `gen {name} binary -o grammar.bin`, or use `gen run {name}`")
            }
            LoadError::TooNew(_) => "update gex, or compile the grammar again with this release's gen".into(),
            LoadError::Damaged(_) => "compile it again with `gen FILE binary -o PATH`".into(),
        };
        complain(Exit::InvalidGrammar, format!("{name}: {error}\n  = help: {help}"))
    })
}

/// Parses each input, and gives the highest of their exit codes.
pub fn run(grammar: &Grammar, arguments: &RunArguments) -> Exit {
    match arguments.start.as_deref().map(|name| grammar.starting_at(name)) {
        None => run_batch(Subject::Grammar(grammar), grammar, arguments),
        Some(Ok(grammar)) => run_batch(Subject::Grammar(&grammar), &grammar, arguments),
        Some(Err(unknown)) => complain(Exit::Usage, unknown),
    }
}

/// The same for an automaton.
pub fn run_automaton(machine: &Pushdown, arguments: &RunArguments) -> Exit {
    if arguments.start.is_some() {
        return complain(Exit::Usage, "an automaton has no start symbols to choose from");
    }
    if arguments.recover {
        return complain(
            Exit::Usage,
            "an automaton cannot recover, since it has no rules to build a tree from",
        );
    }
    match automaton::refusal(machine, arguments.view) {
        Some(reason) => complain(Exit::Usage, reason),
        None => run_batch(Subject::Automaton(machine), &machine.grammar, arguments),
    }
}

fn run_batch(subject: Subject, grammar: &Grammar, arguments: &RunArguments) -> Exit {
    let standard_input = [PathBuf::from("-")];
    let inputs = if arguments.inputs.is_empty() { &standard_input[..] } else { &arguments.inputs };
    let most_errors = arguments.max_errors.map_or(DEFAULT_MOST_ERRORS, |most| most as usize);
    let most_errors = arguments.recover.then_some(most_errors);
    let view = View { ignored: arguments.ignored, most_errors, ..arguments.view };
    if let Some(reason) = grammar.recovery_refusal().filter(|_| arguments.recover) {
        return complain(Exit::Usage, reason);
    }
    if view.ignored && !(view.tokens || view.tree || view.json) {
        let help = "add --tokens, --tree or --json";
        return complain(Exit::Usage, format!("--ignored needs a view that shows tokens\n  = help: {help}"));
    }
    let prints = arguments.view != View::default() || !grammar.runtime.tables.grammar.outputs.is_empty();
    Batch { subject, inputs, view, progress: Progress::new(inputs, prints) }.run()
}
