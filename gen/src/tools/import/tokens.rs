//! The tokens of a yacc or bison file, one after another.

use pest::Parser;
use pest::iterators::Pair;

use super::yacc::Symbol;
use crate::front_end::syntax::strings::shown;
use crate::support::diagnostics::Problems;
use crate::support::source::{FileId, Span, Spanned};
use crate::tools::c_text::unescape_as_bison;

#[derive(pest_derive::Parser)]
#[grammar = "tools/import/yacc.pest"]
#[grammar = "tools/c_text.pest"]
struct Scanner;

pub struct Tokens<'a> {
    file: FileId,
    list: Vec<Pair<'a, Rule>>,
    next: usize,
    problems: &'a mut Problems,
}

impl<'a> Tokens<'a> {
    /// `None` after reporting an error.
    pub fn scan(file: FileId, text: &'a str, problems: &'a mut Problems) -> Option<Self> {
        let list = Scanner::parse(Rule::file, text).map_or(Vec::new(), Iterator::collect);
        if !list.iter().any(|token| matches!(token.as_rule(), Rule::separator | Rule::stray)) {
            problems.error(Span::new(file, 0..0), "this is no yacc file: it has no `%%` before its rules");
            return None;
        }
        Some(Self { file, list, next: 0, problems })
    }

    pub fn kind(&self) -> Rule {
        self.kind_after(0)
    }

    fn kind_after(&self, skipped: usize) -> Rule {
        self.list.get(self.next + skipped).map_or(Rule::EOI, Pair::as_rule)
    }

    pub fn span(&self) -> Span {
        let span = self.list[self.next].as_span();
        Span::new(self.file, span.start()..span.end())
    }

    pub fn text(&self) -> &'a str {
        self.list[self.next].as_str()
    }

    /// Old files have `_` where new ones have `-`.
    pub fn directive(&self) -> String {
        self.text().replace('_', "-")
    }

    pub fn advance(&mut self) {
        self.next += 1;
    }

    pub fn starts_rule(&self) -> bool {
        let has_reference = self.kind_after(1) == Rule::reference;
        self.kind() == Rule::name && self.kind_after(1 + usize::from(has_reference)) == Rule::colon
    }

    /// Takes a symbol, unless it starts the next rule.
    pub fn symbol(&mut self) -> Option<Spanned<Symbol>> {
        let span = self.span();
        let value = match self.kind() {
            Rule::name if !self.starts_rule() => Symbol::named(self.text()),
            Rule::character => Symbol::Character(self.decoded()),
            Rule::string | Rule::message => {
                Symbol::String { text: self.decoded(), written: self.text().into() }
            }
            _ => return None,
        };
        self.advance();
        Some(Spanned { value, span })
    }

    /// Bytes that are not UTF-8 are taken as Latin-1.
    fn decoded(&mut self) -> String {
        let bytes = unescape_as_bison(self.text(), self.span(), self.problems);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
    }

    /// Takes a number.
    pub fn number(&mut self) -> Option<u64> {
        if self.kind() != Rule::number {
            return None;
        }
        let text = self.text().to_ascii_lowercase();
        self.advance();
        let number = match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16),
            None => text.parse(),
        };
        Some(number.unwrap_or(u64::MAX))
    }

    pub fn unexpected<T>(&mut self, expected: &str) -> Option<T> {
        let (span, text) = (self.span(), self.text());
        let first_length = text.chars().next().map_or(0, char::len_utf8);
        let long_opening = ["%{", "/*", "_(\""].into_iter().find(|opening| text.starts_with(opening));
        let first = long_opening.unwrap_or(&text[..first_length]);
        let message = match self.kind() {
            Rule::stray if text != first => format!("this `{first}` opens something that is never closed"),
            Rule::EOI => format!("expected {expected}"),
            _ => format!("expected {expected}, found {}", shown(&text.chars().take(20).collect::<String>())),
        };
        self.problems.error(Span { end: span.start + first.len(), ..span }, message);
        None
    }
}
