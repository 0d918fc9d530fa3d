//! Reads a yacc or bison file, and notes all that cfg5 has no place for.

use super::tokens::{Rule, Tokens};
use super::yacc::{Alternative, Fixity, Losses, Part, Symbol, Yacc};
use crate::support::source::{Span, Spanned};

/// With these an action changes what the parser accepts.
const STEERING_MACROS: &[&str] = &["YYACCEPT", "YYABORT", "YYERROR", "YYBACKUP", "yyclearin"];

struct Reader<'a> {
    tokens: Tokens<'a>,
    yacc: Yacc,
    losses: &'a mut Losses,
}

/// What follows a directive.
#[derive(Default)]
struct Arguments {
    symbols: Vec<Spanned<Symbol>>,
    /// Each with the symbol before it.
    numbers: Vec<(Option<Symbol>, u64)>,
    /// Without its braces.
    code: Option<String>,
}

/// `None` after reporting an error.
pub fn read<'a>(tokens: Tokens<'a>, losses: &'a mut Losses) -> Option<Yacc> {
    let mut reader = Reader { tokens, yacc: Yacc::default(), losses };
    let mut is_among_rules = false;
    loop {
        match reader.tokens.kind() {
            Rule::directive => reader.declaration(),
            Rule::name if is_among_rules && reader.tokens.starts_rule() => reader.rule()?,
            Rule::separator => {
                is_among_rules = true;
                reader.tokens.advance();
            }
            Rule::epilogue if reader.tokens.text().trim_end() == "%%" => reader.tokens.advance(),
            Rule::prologue | Rule::epilogue => reader.skip("code outside the rules"),
            Rule::semicolon => reader.tokens.advance(),
            Rule::EOI => return Some(reader.yacc),
            _ if is_among_rules => return reader.tokens.unexpected("a rule"),
            _ => return reader.tokens.unexpected("a declaration or `%%`"),
        }
    }
}

impl Reader<'_> {
    fn skip(&mut self, what: &str) {
        self.losses.add(what, self.tokens.span());
        self.tokens.advance();
    }

    fn arguments(&mut self) -> Arguments {
        let mut arguments = Arguments::default();
        loop {
            if let Some(symbol) = self.tokens.symbol() {
                arguments.symbols.push(symbol);
                continue;
            }
            if let Some(number) = self.tokens.number() {
                arguments.numbers.push((arguments.symbols.last().map(|last| last.value.clone()), number));
                continue;
            }
            match self.tokens.kind() {
                Rule::tag => self.skip("the types of values"),
                Rule::code => {
                    arguments.code = Some(self.tokens.text().trim_matches(['{', '}']).trim().into());
                    self.tokens.advance();
                }
                Rule::equals => self.tokens.advance(),
                _ => return arguments,
            }
        }
    }

    fn declaration(&mut self) {
        let (directive, span) = (self.tokens.directive(), self.tokens.span());
        self.tokens.advance();
        let arguments = self.arguments();
        let first = arguments.symbols.first().map_or("", |symbol| symbol.value.text());
        let count = arguments.numbers.first().map_or(0, |number| number.1);
        let options = &mut self.yacc.options;
        match directive.as_str() {
            "%token" | "%term" => {
                self.declare_tokens(&arguments, span);
                self.declare_aliases(&arguments.symbols);
            }
            "%left" => self.declare_level(Fixity::Left, arguments, span),
            "%right" => self.declare_level(Fixity::Right, arguments, span),
            "%nonassoc" | "%binary" => self.declare_level(Fixity::NonAssoc, arguments, span),
            "%precedence" => {
                self.losses.add("%precedence is written @Right, so a tie shifts without a warning", span);
                self.declare_level(Fixity::Undeclared, arguments, span);
            }
            "%type" => {}
            "%nterm" => self.yacc.nonterminals.extend(arguments.symbols.into_iter().map(|name| name.value)),
            "%start" => self.yacc.starts.extend(arguments.symbols),
            "%expect" => options.expected_conflicts = Some(count),
            "%expect-rr" => options.expects_other_conflicts |= count > 0,
            "%default-prec" => options.needs_prec = false,
            "%no-default-prec" => options.needs_prec = true,
            "%nondeterministic-parser" => options.is_nondeterministic = true,
            "%glr-parser" => {
                options.is_nondeterministic = true;
                options.has_glr_skeleton = true;
            }
            "%skeleton" => {
                options.has_glr_skeleton |= first.contains("glr");
                self.losses.add(&directive, span);
            }
            "%define" if first == "lr.type" => self.define_lr_type(&arguments, span),
            _ => self.losses.add(&directive, span),
        }
    }

    fn declare_tokens(&mut self, arguments: &Arguments, span: Span) {
        self.yacc.tokens.extend(arguments.symbols.iter().map(|symbol| symbol.value.clone()));
        for (token, number) in &arguments.numbers {
            match (token, number) {
                (Some(Symbol::Name(_)), 0) => self.yacc.end.clone_from(token),
                _ => self.losses.add("the numbers of tokens", span),
            }
        }
    }

    fn declare_aliases(&mut self, symbols: &[Spanned<Symbol>]) {
        let is_string = |symbol: &Spanned<Symbol>| matches!(symbol.value, Symbol::String { .. });
        for pair in symbols.windows(2) {
            if !is_string(&pair[0]) && is_string(&pair[1]) {
                self.yacc.aliases.push((pair[0].value.clone(), pair[1].clone()));
            }
        }
    }

    fn declare_level(&mut self, fixity: Fixity, arguments: Arguments, span: Span) {
        self.declare_tokens(&arguments, span);
        self.yacc.levels.push((fixity, arguments.symbols));
    }

    fn define_lr_type(&mut self, arguments: &Arguments, span: Span) {
        let value = arguments.symbols.get(1).map(|value| value.value.text());
        match value.or(arguments.code.as_deref()) {
            Some("lalr") => self.yacc.options.splits_states = false,
            Some("ielr" | "canonical-lr") => self.yacc.options.splits_states = true,
            _ => self.losses.add("this lr.type, so the two parsers may accept different inputs", span),
        }
    }

    fn rule(&mut self) -> Option<()> {
        let left = Spanned { value: Symbol::named(self.tokens.text()), span: self.tokens.span() };
        self.tokens.advance();
        if self.tokens.kind() == Rule::reference {
            self.skip_reference();
        }
        loop {
            let alternative = self.alternative(&left)?;
            self.yacc.alternatives.push(alternative);
            while self.tokens.kind() == Rule::semicolon {
                self.tokens.advance();
            }
            if self.tokens.kind() != Rule::bar {
                return Some(());
            }
        }
    }

    /// Starts at a `:` or `|`.
    fn alternative(&mut self, left: &Spanned<Symbol>) -> Option<Alternative> {
        let opening = self.tokens.span();
        self.tokens.advance();
        let (mut body, mut prec) = (Vec::new(), None);
        loop {
            if let Some(Spanned { value, span }) = self.tokens.symbol() {
                body.push(Spanned { value: Part::Symbol(value), span });
                continue;
            }
            let span = self.tokens.span();
            match self.tokens.kind() {
                Rule::code => {
                    body.push(Spanned { value: Part::Action, span });
                    self.skip_action();
                }
                Rule::predicate => {
                    body.push(Spanned { value: Part::Predicate, span });
                    self.skip("semantic predicates");
                }
                Rule::reference => self.skip_reference(),
                Rule::tag => self.skip("the types of values"),
                // The oldest files have this before an action.
                Rule::equals => self.tokens.advance(),
                Rule::directive => match self.tokens.directive().as_str() {
                    "%empty" => self.tokens.advance(),
                    "%prec" => prec = Some(self.prec()?),
                    directive @ ("%dprec" | "%merge" | "%expect" | "%expect-rr") => {
                        self.skip_option(directive)
                    }
                    _ => break,
                },
                _ => break,
            }
        }
        let span = body.first().map_or(opening, |part| part.span);
        Some(Alternative { left: left.clone(), span, body, prec })
    }

    fn prec(&mut self) -> Option<Spanned<Symbol>> {
        self.tokens.advance();
        let token = self.tokens.symbol().or_else(|| self.tokens.unexpected("a token after %prec"))?;
        // It needs no other declaration.
        self.yacc.tokens.insert(token.value.clone());
        Some(token)
    }

    fn skip_action(&mut self) {
        let words = self.tokens.text().split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        for word in words.filter(|word| STEERING_MACROS.contains(word)) {
            self.losses.add(&format!("what {word} in an action does to the parse"), self.tokens.span());
        }
        self.tokens.advance();
    }

    fn skip_reference(&mut self) {
        self.skip("named references, which only the actions' code reads");
    }

    fn skip_option(&mut self, directive: &str) {
        self.skip(&format!("{directive} in a rule"));
        if matches!(self.tokens.kind(), Rule::number | Rule::tag) {
            self.tokens.advance();
        }
        self.yacc.options.expects_other_conflicts = true;
    }
}
