//! What `gen` takes on its command line.

use std::env;
use std::path::{Path, PathBuf};

use cfg5_gex::cli::{RunArguments, report};
use clap::{Args, Parser, Subcommand, ValueEnum};

/// Checks a cfg5 grammar and turns it into a parser.
#[derive(Parser)]
#[command(name = "gen", version, after_help = AFTER_HELP)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The grammar, a BISON-- source (FILE.bmm), or with --dot an automaton (FILE.pda)
    #[arg(required = true)]
    pub file: Option<PathBuf>,
    /// What to write; overrides @Binary and @Regulated
    #[arg(ignore_case = true)]
    pub strategy: Option<Strategy>,
    #[command(flatten)]
    pub target: Target,
}

const AFTER_HELP: &str = "\
Examples:
  gen run json.cfg5 data.json --tree      try a grammar
  gen json.cfg5 binary -o json.bin        compile it for gex
  gen json.cfg5 -o src/json.rs            emit a parser

Exit codes: 0 done, 1 invalid grammar, 3 wrong usage or unreadable file, 4 limit reached";

/// After wrong usage: shows the same words with `run` before them, if that is what they lack.
pub fn suggest_run() {
    let words = Vec::from_iter(env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    let Some((grammar, rest)) = words.split_first() else { return };
    // Any other word is more likely a misspelt strategy or command.
    let is_file = |word: &String| Path::new(word).is_file() || Path::new(word).extension().is_some();
    if !is_file(grammar) || !rest.iter().all(|word| word.starts_with('-') || is_file(word)) {
        return;
    }
    let command = ["gen", "run"].into_iter().chain(words.iter().map(String::as_str));
    if Arguments::try_parse_from(command).is_ok() {
        report(&format!("\nhelp: to parse input with this grammar, write `gen run {}`\n", words.join(" ")));
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Strategy {
    /// Tables for gex
    Binary,
    /// Source code (the default)
    Regulated,
}

#[derive(Args)]
pub struct Target {
    /// Write here, not to @OutputFile or standard output; `-` is standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub language: LanguageArguments,
    /// Draw a .pda file, or the automata of a BISON-- source, for Graphviz
    #[arg(long, conflicts_with_all = ["main", "lang", "no_recovery"])]
    pub dot: bool,
}

#[derive(Args)]
pub struct LanguageArguments {
    /// A built-in language, or the folder of an interface; by default, what the output's extension says
    #[arg(long, value_name = "LANGUAGE|DIR")]
    pub lang: Option<PathBuf>,
    /// Make the parser a whole program
    #[arg(long)]
    pub main: bool,
    /// Leave out the code that goes on after an error, for a smaller parser
    #[arg(long)]
    pub no_recovery: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report every error and warning, and the grammar's class and method
    Check {
        /// The grammar
        file: PathBuf,
    },
    /// Compile in memory, then parse input as gex does
    Run {
        /// The grammar, as text or binary, or an automaton (FILE.pda)
        file: PathBuf,
        #[command(flatten)]
        run: RunArguments,
    },
    /// Print an automaton of a grammar, as a .pda file or for Graphviz
    Automaton(AutomatonArguments),
    /// Turn a yacc or bison grammar into cfg5
    Import {
        /// The yacc or bison file
        file: PathBuf,
        /// Write here, not to standard output
        #[arg(short, long, value_name = "PATH")]
        output: Option<PathBuf>,
    },
    /// Print, as JSON, the model that a language interface's templates read
    Model {
        /// The grammar
        file: PathBuf,
        #[command(flatten)]
        language: LanguageArguments,
    },
    /// Print random sentences that the grammar's parser accepts
    Sample {
        /// The grammar, as text or binary
        file: PathBuf,
        /// How many
        #[arg(long, value_name = "N", default_value_t = 1)]
        count: usize,
        /// The same seed gives the same sentences; by default each run has a new one
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// Print each as a JSON string, so that each is one line whatever it holds
        #[arg(long)]
        json: bool,
    },
    /// List what gen makes of a grammar
    Show {
        /// The grammar, as text or binary
        file: PathBuf,
        #[command(flatten)]
        listing: Listing,
    },
}

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Listing {
    /// The desugared rules, as valid cfg5
    #[arg(long)]
    pub rules: bool,
    /// Empty, First, Follow and Predict
    #[arg(long)]
    pub sets: bool,
    /// The parse table
    #[arg(long)]
    pub table: bool,
}

#[derive(Args)]
pub struct AutomatonArguments {
    /// The grammar, or with --dot an automaton (FILE.pda)
    pub file: PathBuf,
    /// Which automaton of the grammar
    #[arg(long, ignore_case = true)]
    pub kind: Option<Kind>,
    /// Draw it for Graphviz
    #[arg(long)]
    pub dot: bool,
    /// Print the indexed right-linear grammar that the reduced automaton is made from
    #[arg(long, conflicts_with = "dot")]
    pub indexed: bool,
    /// Write here, not to standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// Expands and compares; a run gives the left parse
    TopDown,
    /// Shifts and reduces; a run gives the right parse
    BottomUp,
    /// Pushes or pops at most one symbol in a move
    Reduced,
    /// The scanner; only with --dot
    Scanner,
    /// The LR automaton; only with --dot
    Lr,
    /// The transducer of the finite method; only with --dot
    Finite,
}
