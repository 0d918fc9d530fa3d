//! The runtime of every emitted parser, written once.
//!
//! This is ordinary Rust, in a subset that `cfg5-lang` lowers to neutral statements when it is built.
//! `gen` keeps the part that a grammar uses, and a language interface spells it. `docs/runtime.md`
//! gives the rules of the subset. Start reading at [`entry_points`].
//!
//! For cfg5's own crates. It changes without notice.

#![doc(hidden)]
// The subset has no iterators or ranges as values, and a test of a flag stands apart so that it can be dropped.
#![allow(clippy::collapsible_if, clippy::manual_div_ceil, clippy::manual_range_contains)]
#![allow(clippy::explicit_counter_loop, clippy::needless_range_loop)]
#![allow(clippy::ptr_arg, clippy::too_many_arguments, clippy::vec_init_then_push)]

/// Joins texts into a new `Vec<u8>`.
macro_rules! join {
    ($($part:expr),+ $(,)?) => {
        [$(AsRef::<[u8]>::as_ref(&$part)),+].concat()
    };
}

pub mod actions;
pub mod direct_entry_points;
pub mod entry_points;
pub mod errors;
pub mod grammar;
pub mod host;
pub mod parser;
pub mod program;
pub mod recovery;
pub mod regulation;
pub mod scanner;
pub mod text;
pub mod tree;

/// Stands for no index. It is greater than any other, and each language chooses its value.
pub const NONE: usize = usize::MAX;

macro_rules! sources {
    ($($path:literal),+ $(,)?) => {
        &[$(($path, include_str!($path))),+]
    };
}

/// The path and text of each file that is lowered, in the order in which parsers have them.
pub const SOURCES: &[(&str, &str)] = sources![
    "host.rs",
    "entry_points.rs",
    "direct_entry_points.rs",
    "scanner/automaton.rs",
    "scanner/backing_up.rs",
    "scanner/patterns.rs",
    "scanner/pieces.rs",
    "parser/machine.rs",
    "parser/passes.rs",
    "parser/predictive.rs",
    "parser/lr.rs",
    "parser/waiting.rs",
    "parser/contextual.rs",
    "parser/stack_memo.rs",
    "regulation/steps.rs",
    "regulation/regulator.rs",
    "regulation/form.rs",
    "regulation/form_order.rs",
    "regulation/marks.rs",
    "regulation/direct_marks.rs",
    "actions/dispatch.rs",
    "actions/outputs.rs",
    "tree/nodes.rs",
    "tree/walk.rs",
    "tree/builder.rs",
    "tree/bottom_up.rs",
    "tree/direct.rs",
    "tree/fields.rs",
    "tree/field_search.rs",
    "tree/gaps.rs",
    "tree/rewinding.rs",
    "errors/diagnosis.rs",
    "errors/expected.rs",
    "errors/notes.rs",
    "errors/brackets.rs",
    "errors/messages.rs",
    "errors/report.rs",
    "recovery/driver.rs",
    "recovery/script.rs",
    "recovery/scout.rs",
    "recovery/feeding.rs",
    "recovery/regulated.rs",
    "recovery/mending.rs",
    "recovery/search.rs",
    "recovery/costs.rs",
    "recovery/race.rs",
    "recovery/openers.rs",
    "recovery/indentation.rs",
    "recovery/pieces.rs",
    "recovery/unclosed.rs",
    "recovery/skipping.rs",
    "recovery/completion.rs",
    "recovery/wording.rs",
    "recovery/comparisons.rs",
    "recovery/replay.rs",
    "recovery/resume_points.rs",
    "program/command_line.rs",
    "program/options.rs",
    "program/starts.rs",
    "program/stream.rs",
    "program/window_end.rs",
    "program/rounds.rs",
    "program/all_errors.rs",
    "program/attempts.rs",
    "program/checkpoints.rs",
    "program/printer.rs",
    "text/position.rs",
    "text/quoting.rs",
    "text/unicode.rs",
];
