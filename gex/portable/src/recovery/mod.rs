//! Goes on after an error, by the cheapest repair that lets the parse get furthest.
//!
//! It starts from CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers", 2020).
//! A *scout* parses without actions, and can take its steps back. At each error it tries repairs, and writes the
//! best into a *script* of edits. The machine then follows that script to build the tree. `docs/recovery.md` has
//! an example.

pub mod comparisons;
pub mod completion;
pub mod costs;
pub mod driver;
pub mod feeding;
pub mod indentation;
pub mod mending;
pub mod openers;
pub mod pieces;
pub mod race;
pub mod regulated;
pub mod replay;
pub mod resume_points;
pub mod scout;
pub mod script;
pub mod search;
pub mod skipping;
pub mod unclosed;
pub mod wording;
