//! A regular expression as written, and its syntax.

use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast};

use crate::support::diagnostics::Problems;
use crate::support::source::Span;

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

    /// With only the bytes `inner` in place of the bytes `outer`, which hold them.
    pub fn narrowed(&self, outer: Range<usize>, inner: Range<usize>) -> Self {
        let Self { text, offsets, span } = self;
        Self {
            text: [&text[..outer.start], &text[inner.clone()], &text[outer.end..]].concat(),
            offsets: [&offsets[..outer.start], &offsets[inner], &offsets[outer.end..]].concat(),
            span: *span,
        }
    }
}

/// Checks the syntax alone, which does not depend on `@Bytes`. Also says whether the pattern starts with `\A`,
/// which it may if it `is_ignored`, and which is then taken off.
pub fn parse_pattern(pattern: &Pattern, is_ignored: bool, problems: &mut Problems) -> Option<(Ast, bool)> {
    let span = |span: &ast::Span| pattern.span_of(span.start.offset, span.end.offset);
    let tree = ast::parse::Parser::new().parse(&pattern.text);
    let mut tree = tree
        .map_err(|error| problems.error(span(error.span()), format!("invalid pattern: {}", error.kind())))
        .ok()?;
    let is_preamble = is_ignored && remove_anchor(&mut tree);
    let Err(assertion) = ast::visit(&tree, FindAssertion) else { return Some((tree, is_preamble)) };
    let error = problems.error(span(&assertion.span), "this assertion is not supported in patterns");
    match assertion.kind {
        AssertionKind::StartText => {
            error.help("`\\A` can only start an @Ignore pattern; put a choice after it in parentheses")
        }
        AssertionKind::StartLine if is_ignored => {
            error.help("for the start of the input, write `\\A`; for the character, `\\^`")
        }
        _ => error
            .note("a pattern matches right where the scanner stands, and the longest match already keeps a keyword out of a longer name")
            .help("remove it; for the character `^` or `$`, put a backslash before it"),
    };
    None
}

fn remove_anchor(tree: &mut Ast) -> bool {
    let Ast::Concat(concat) = tree else { return false };
    let is_anchor = |item: &Ast| matches!(item, Ast::Assertion(one) if one.kind == AssertionKind::StartText);
    let first = concat.asts.iter().position(|item| !matches!(item, Ast::Flags(_)));
    first.filter(|&first| is_anchor(&concat.asts[first])).map(|first| concat.asts.remove(first)).is_some()
}

struct FindAssertion;

impl ast::Visitor for FindAssertion {
    type Output = ();
    type Err = ast::Assertion;

    fn finish(self) -> Result<(), ast::Assertion> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), ast::Assertion> {
        if let Ast::Assertion(assertion) = tree { Err(*assertion.clone()) } else { Ok(()) }
    }
}
