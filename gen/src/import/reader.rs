//! Reads a yacc or bison file, and notes all that cfg5 has no place for.

use std::collections::{BTreeMap, HashMap, HashSet};

use pest::Parser;
use pest::iterators::Pair;

use crate::c_text::unescape;
use crate::diagnostics::Problems;
use crate::source::{FileId, Span, Spanned};
use crate::syntax::strings::shown;

#[derive(pest_derive::Parser)]
#[grammar = "import/yacc.pest"]
#[grammar = "c_text.pest"]
struct Tokens;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Name(String),
    Character(String),
    String(String),
}

#[derive(Default)]
pub struct Alternative {
    pub left: String,
    /// `None` for an action.
    pub body: Vec<Spanned<Option<Symbol>>>,
    pub prec: Option<Spanned<Symbol>>,
}

#[derive(Default)]
pub struct Yacc {
    pub tokens: HashSet<Symbol>,
    /// Each token's string.
    pub aliases: HashMap<Symbol, String>,
    /// The token with the number 0.
    pub end: Option<Symbol>,
    pub levels: Vec<(&'static str, Vec<Symbol>)>,
    pub start: Option<Spanned<Symbol>>,
    /// The sum of `%expect` and `%expect-rr`, if there is either.
    pub expected: Option<u64>,
    pub alternatives: Vec<Alternative>,
    /// The left side of each rule.
    pub lefts: Vec<Spanned<String>>,
    /// What is not carried over, and where.
    pub losses: BTreeMap<String, Vec<Span>>,
}

impl Yacc {
    pub fn lose(&mut self, what: &str, span: Span) {
        self.losses.entry(what.into()).or_default().push(span);
    }
}

struct Reader<'a> {
    file: FileId,
    tokens: Vec<Pair<'a, Rule>>,
    next: usize,
    yacc: Yacc,
    problems: &'a mut Problems,
}

/// `None` after reporting an error.
pub fn read(file: FileId, text: &str, problems: &mut Problems) -> Option<Yacc> {
    let tokens = Tokens::parse(Rule::file, text).map_or(Vec::new(), Iterator::collect);
    if !tokens.iter().any(|token| matches!(token.as_rule(), Rule::separator | Rule::stray)) {
        problems.error(Span::new(file, 0..0), "this is no yacc file: it has no `%%` before its rules");
        return None;
    }
    let mut reader = Reader { file, tokens, next: 0, yacc: Yacc::default(), problems };
    let mut has_rules = false;
    loop {
        let span = reader.span();
        match reader.kind(0) {
            Rule::directive => reader.declaration(),
            Rule::name if has_rules && reader.starts_rule() => reader.rule()?,
            Rule::EOI => return Some(reader.yacc),
            kind @ (Rule::separator | Rule::semicolon | Rule::prologue | Rule::epilogue) => {
                has_rules |= kind == Rule::separator;
                let text = reader.take();
                if matches!(kind, Rule::prologue | Rule::epilogue) && !text[2..].trim().is_empty() {
                    reader.yacc.lose("code outside the rules", span);
                }
            }
            _ => return reader.unexpected(if has_rules { "a rule" } else { "a declaration or `%%`" }),
        }
    }
}

impl<'a> Reader<'a> {
    fn kind(&self, ahead: usize) -> Rule {
        self.tokens.get(self.next + ahead).map_or(Rule::EOI, Pair::as_rule)
    }

    fn span(&self) -> Span {
        let span = self.tokens[self.next].as_span();
        Span::new(self.file, span.start()..span.end())
    }

    fn take(&mut self) -> &'a str {
        self.next += 1;
        self.tokens[self.next - 1].as_str()
    }

    fn unexpected<T>(&mut self, expected: &str) -> Option<T> {
        let (span, text) = (self.span(), self.tokens[self.next].as_str());
        let first: String = text.chars().take(1).collect();
        let message = match self.kind(0) {
            Rule::stray if text != first => format!("this `{first}` opens something that is never closed"),
            Rule::EOI => format!("expected {expected}"),
            _ => format!("expected {expected}, found {}", shown(&text.chars().take(20).collect::<String>())),
        };
        self.problems.error(Span { end: span.start + first.len(), ..span }, message);
        None
    }

    fn starts_rule(&self) -> bool {
        self.kind(0) == Rule::name
            && self.kind(1 + usize::from(self.kind(1) == Rule::reference)) == Rule::colon
    }

    fn symbol(&mut self) -> Option<Spanned<Symbol>> {
        let (span, kind) = (self.span(), self.kind(0));
        let text = matches!(kind, Rule::name | Rule::character | Rule::string).then(|| self.take())?;
        let mut decoded = || {
            let bytes = unescape(text, span, self.problems);
            String::from_utf8(bytes)
                .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
        };
        let value = match kind {
            Rule::name => Symbol::Name(text.into()),
            Rule::character => Symbol::Character(decoded()),
            _ => Symbol::String(decoded()),
        };
        Some(Spanned { value, span })
    }

    fn declaration(&mut self) {
        let (span, directive) = (self.span(), self.take().replace('_', "-"));
        let (mut symbols, mut numbers) = (Vec::new(), Vec::new());
        loop {
            match self.kind(0) {
                Rule::name | Rule::character | Rule::string if !self.starts_rule() => {
                    symbols.extend(self.symbol())
                }
                Rule::number => numbers.push((symbols.len(), self.take().parse().unwrap_or(u64::MAX))),
                Rule::tag => {
                    self.yacc.lose("the types of values", self.span());
                    self.take();
                }
                Rule::code => drop(self.take()),
                Rule::stray if self.tokens[self.next].as_str() == "=" => drop(self.take()),
                _ => break,
            }
        }
        let (yacc, values) =
            (&mut self.yacc, Vec::from_iter(symbols.iter().map(|symbol| symbol.value.clone())));
        let annotation = match directive.as_str() {
            "%token" | "%term" => {
                for pair in values.windows(2) {
                    if let [token @ (Symbol::Name(_) | Symbol::Character(_)), Symbol::String(alias)] = pair {
                        yacc.aliases.insert(token.clone(), alias.clone());
                    }
                }
                for &(count, number) in &numbers {
                    match number {
                        0 => yacc.end = values[..count].last().cloned(),
                        _ => yacc.lose("the numbers of tokens", span),
                    }
                }
                return yacc.tokens.extend(values);
            }
            "%start" if symbols.len() == 1 => return yacc.start = symbols.pop(),
            "%expect" | "%expect-rr" => {
                let count = numbers.first().map_or(0, |number| number.1);
                return yacc.expected = Some(yacc.expected.unwrap_or(0).saturating_add(count));
            }
            "%type" | "%nterm" => return,
            "%left" => "Left",
            "%nonassoc" | "%binary" => "NonAssoc",
            "%right" => "Right",
            "%precedence" => {
                yacc.lose("%precedence is written @Right, so a tie shifts without a warning", span);
                "Right"
            }
            _ => return yacc.lose(&directive, span),
        };
        yacc.tokens.extend(values.iter().cloned());
        yacc.levels.push((annotation, values));
    }

    fn rule(&mut self) -> Option<()> {
        let (span, left) = (self.span(), self.take());
        self.yacc.lefts.push(Spanned { value: left.into(), span });
        loop {
            let span = self.span();
            match self.kind(0) {
                Rule::colon | Rule::bar => {
                    self.take();
                    self.yacc.alternatives.push(Alternative { left: left.into(), ..Alternative::default() });
                }
                Rule::semicolon if self.kind(1) == Rule::bar => drop(self.take()),
                Rule::name if self.starts_rule() => return Some(()),
                Rule::name | Rule::character | Rule::string | Rule::code => {
                    let value = self.symbol().map(|symbol| symbol.value);
                    self.next += usize::from(value.is_none());
                    self.yacc.alternatives.last_mut()?.body.push(Spanned { value, span });
                }
                Rule::reference => self.skip("named references, which only the actions' code reads"),
                Rule::tag => self.skip("the types of values"),
                Rule::predicate => self.skip("semantic predicates"),
                Rule::directive => match self.tokens[self.next].as_str() {
                    "%empty" => drop(self.take()),
                    "%prec" => {
                        self.take();
                        let symbol = self.symbol().or_else(|| self.unexpected("a token after %prec"))?;
                        self.yacc.alternatives.last_mut()?.prec = Some(symbol);
                    }
                    directive @ ("%dprec" | "%merge" | "%expect" | "%expect-rr") => {
                        self.skip(&format!("{directive} in a rule"));
                        self.next += usize::from(matches!(self.kind(0), Rule::number | Rule::tag));
                        self.yacc.expected = None;
                    }
                    _ => return Some(()),
                },
                _ => return Some(()),
            }
        }
    }

    fn skip(&mut self, what: &str) {
        self.yacc.lose(what, self.span());
        self.take();
    }
}
