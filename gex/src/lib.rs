//! The cfg5 runtime: loads a grammar that `gen` compiled, and parses with it.
//!
//! ```
//! # let source = "@Lex Number \"[0-9]+\"\n<list> -> Number (, Number)*";
//! # let bytes = cfg5_gen::compile_str("list.cfg5", source).unwrap().to_binary();
//! // `bytes` holds what `gen list.cfg5 binary` wrote.
//! let grammar = cfg5_gex::Grammar::from_bytes(&bytes)?;
//!
//! let tree = grammar.tree("1,22")?;
//! let texts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
//! assert_eq!(texts, ["1", ",", "22"]);
//!
//! let error = grammar.check("1,,").unwrap_err();
//! assert_eq!(error.to_string(), "1:3: unexpected \",\", expected Number");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Grammar`] gives a verdict, events for a [`Listener`], a [`Tree`] or a [`Stepper`].
//!
//! # Vocabulary
//!
//! - A *terminal* is a *literal* (exact text), a *lexeme* (a named pattern) or the end of input. A
//!   *token* is a piece of input that matched one.
//! - A *rule* is one alternative of one nonterminal. Its *body* is a sequence of *symbols*:
//!   terminals, nonterminals and *actions* (pushes, calls and outputs).
//! - A *step* applies one rule, or all the rules of a matrix. It is *near* if it starts on top of
//!   the sentential *form*, and *deep* otherwise.
//! - A nonterminal is *tracked* if regulation rewrites or tests it.

mod api;
mod input;
mod machine_tables;
mod parsers;
mod pushdown;
mod results;
mod scanner;
mod tables;

pub use api::grammar::Grammar;
pub use api::starts::UnknownStart;
pub use api::stepper::{Reduction, Step, Stepper};
pub use input::Position;
pub use results::error::{Error, ErrorKind};
pub use results::listener::{Listener, Stop};
pub use results::rule::Rule;
pub use results::token::Token;
pub use results::tree::{Node, Tree};
pub use tables::Class;
pub use tables::binary::LoadError;

/// The `gex` program, which `gen run` also acts as. Not for other users: it changes without notice.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// What `gen` shares with the runtime. Not for other users: it changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::decode::read_all;
    pub use crate::parsers::predictive::{paths, program, shortcuts};
    pub use crate::parsers::regulation::{explain, guards, regulator};
    pub use crate::results::runtime_tables;
    pub use crate::scanner::{ByteRange, FAR, PerfectHash};
    pub use crate::tables::binary::{MAGIC, decode, encode};

    pub mod fields {
        pub use crate::results::field_tables::*;
    }

    pub mod machine_tables {
        pub use crate::machine_tables::*;
    }

    pub mod pushdown {
        pub use crate::pushdown::*;
    }

    pub mod tables {
        pub use crate::tables::*;
    }

    pub mod text {
        pub use crate::tables::text::*;
    }

    /// A grammar from tables that `gen` has just built, and that thus need no validation.
    pub fn grammar(tables: tables::Tables) -> crate::Grammar {
        crate::Grammar::new(tables)
    }
}
