//! Textbook automata and their drawings, for an editor.

use std::path::Path;

pub use cfg5_gex::internal::pushdown::{Automaton, Configuration, Pushdown, Transition};
use cfg5_gex::internal::tables::Tables;

use super::{Problem, Reach, problem};
use crate::support::source::Source;
pub use crate::tools::automata::drawing::{Drawing, Edge, State, dot};
pub use crate::tools::automata::text::Text;
pub use crate::tools::automata::{
    Construction, EXTENSION, construct, figures, indexed_grammar, obstacle, priority_clash,
};

/// Reads `text` as if it were the `.pda` file at `path`. The tables have its terminals and actions.
pub fn load(path: &Path, text: &str, reach: Reach) -> (Option<(Pushdown, Tables)>, Vec<Problem>) {
    let (loaded, diagnostics) =
        crate::tools::automata::load(Source::new(path, text.as_bytes()).within(reach));
    let problems = diagnostics
        .iter()
        .flat_map(|file| file.problems.iter().map(|found| problem(found, &file.sources, path)));
    (loaded, problems.collect())
}
