//! The flags that say what to print.

use clap::Args;

#[derive(Args, Clone, Copy, Default, PartialEq)]
#[group(multiple = false)]
pub(super) struct View {
    /// Print the rule numbers in pre-order of the derivation tree
    #[arg(long)]
    pub left_parse: bool,
    /// Print the rule numbers in post-order of the derivation tree
    #[arg(long)]
    pub right_parse: bool,
    /// Print the rule numbers in the order applied
    #[arg(long)]
    pub order: bool,
    /// Print a line per `=>` and `$func`
    #[arg(long)]
    pub actions: bool,
    /// Print a line per token: position, terminal, text
    #[arg(long)]
    pub tokens: bool,
    /// Print the derivation tree
    #[arg(long)]
    pub tree: bool,
    /// Print the derivation tree as JSON
    #[arg(long)]
    pub json: bool,
    /// Print a row per step: stack, regulation context, remaining input, operation
    #[arg(long)]
    pub trace: bool,
    /// `--ignored`, which goes with some of the above.
    #[arg(skip)]
    pub ignored: bool,
    /// With `--recover`: how many errors to report.
    #[arg(skip)]
    pub most_errors: Option<usize>,
}
