//! Textbook automata: built from a grammar or read from a `.pda` file, and written or drawn.

mod builder;
mod construct;
pub mod drawing;
pub mod figures;
mod load;
mod numbering;
mod reduced;
mod settings;
pub mod text;

use cfg5_gex::internal::pushdown::Automaton;
use cfg5_gex::internal::tables::{Class, Definition};

pub use self::load::load;
pub use self::reduced::{indexed_grammar, priority_clash};

pub const EXTENSION: &str = "pda";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    TopDown,
    BottomUp,
    Reduced,
}

/// Why the grammar has no pushdown automaton, if it has none.
pub fn obstacle(grammar: &Definition) -> Option<String> {
    match grammar.class {
        Class::ContextFree => grammar.is_contextual.then(|| {
            "an automaton reads tokens that are scanned beforehand, so the grammar cannot be @Contextual"
                .into()
        }),
        class => Some(format!("a {class} grammar has no pushdown automaton: that takes a context-free one")),
    }
}

/// The error is the [`obstacle`].
pub fn construct(grammar: &Definition, construction: Construction) -> Result<Automaton, String> {
    obstacle(grammar).map_or(Ok(()), Err)?;
    Ok(match construction {
        Construction::TopDown => construct::top_down(grammar),
        Construction::BottomUp => construct::bottom_up(grammar),
        Construction::Reduced => reduced::build(grammar),
    })
}
