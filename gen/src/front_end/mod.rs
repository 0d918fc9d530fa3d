//! From the text of a grammar to plain rules, with every name resolved.

pub(crate) mod notation;
pub(crate) mod resolve;
pub(crate) mod syntax;

// What another reader of the text needs, for the bootstrap.
pub use self::syntax::builder::BodyBuilder;
pub use self::syntax::{
    Annotation, Argument, Atom, Entry, Macro, Name, Output, Quantifier, Regulation, Rule, Statement,
};
pub use crate::support::diagnostics::Problems;
pub use crate::support::source::{FileId, Span, Spanned};
