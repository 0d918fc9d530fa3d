//! A regular expression as written, and its syntax.

use regex_syntax::ast::{self, Ast};

use crate::diagnostics::Problems;
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub text: String,
    /// With the quotes.
    pub span: Span,
    /// For each byte of `text` and for its end: where that is written, after the opening quote.
    pub(super) offsets: Vec<usize>,
}

impl Pattern {
    /// Where the bytes `start..end` of `text` were written.
    pub fn span_of(&self, start: usize, end: usize) -> Span {
        let written = |offset: usize| self.span.start + 1 + self.offsets[offset];
        Span::new(self.span.file, written(start)..written(end))
    }
}

/// Checks the syntax alone, which does not depend on `@Bytes`.
pub fn parse_pattern(pattern: &Pattern, problems: &mut Problems) -> Option<Ast> {
    let span = |span: &ast::Span| pattern.span_of(span.start.offset, span.end.offset);
    let tree = ast::parse::Parser::new().parse(&pattern.text);
    let tree = tree
        .map_err(|error| problems.error(span(error.span()), format!("invalid pattern: {}", error.kind())))
        .ok()?;
    let Err(assertion) = ast::visit(&tree, FindAssertion) else { return Some(tree) };
    problems
        .error(span(&assertion), "assertions are not supported in patterns")
        .note("a pattern matches right where the scanner stands, and the longest match already keeps a keyword out of a longer name")
        .help("remove it; for the character `^` or `$`, put a backslash before it");
    None
}

struct FindAssertion;

impl ast::Visitor for FindAssertion {
    type Output = ();
    type Err = ast::Span;

    fn finish(self) -> Result<(), ast::Span> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), ast::Span> {
        if let Ast::Assertion(assertion) = tree { Err(assertion.span) } else { Ok(()) }
    }
}
