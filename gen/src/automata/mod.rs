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

/// The error says why the grammar has no such automaton.
pub fn construct(grammar: &Definition, construction: Construction) -> Result<Automaton, String> {
    if grammar.class != Class::ContextFree {
        return Err(format!(
            "a {} grammar has no pushdown automaton: that takes a context-free one",
            grammar.class
        ));
    }
    if grammar.is_contextual {
        return Err(
            "an automaton reads tokens that are scanned beforehand, so the grammar cannot be @Contextual"
                .into(),
        );
    }
    Ok(match construction {
        Construction::TopDown => construct::top_down(grammar),
        Construction::BottomUp => construct::bottom_up(grammar),
        Construction::Reduced => reduced::build(grammar),
    })
}
