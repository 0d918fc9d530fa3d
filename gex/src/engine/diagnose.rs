//! Works out the error from the state that a machine failed in. None of this costs anything before.

use super::explain;
use super::machine::{Failure, Machine};
use super::regulator::Obstacle;
use crate::error::{Error, ErrorKind};
use crate::general::{Reason, Refusal};
use crate::input::{Window, first_character};
use crate::scanner::Lexeme;
use crate::tables::{NonterminalId, RuleId, Symbol, TerminalId, TerminalKind};
use crate::text::{character_name, listed, quoted, quoted_start};

/// How much of an unexpected token a message quotes.
const QUOTED_CHARACTERS: usize = 40;

impl Machine<'_> {
    pub fn diagnose(&mut self, window: &Window, failure: Failure) -> Error {
        let definition = &self.grammar.tables.grammar;
        let at = |kind, lexeme: Lexeme, message| Error::at(kind, window, lexeme.start..lexeme.end, message);
        let reason = self.refusal.as_ref().map(|refusal| &refusal.reason);
        match failure {
            _ if matches!(reason, Some(Reason::Budget)) => {
                let message = "limit reached: the search for a derivation got this far within its budget";
                at(ErrorKind::Limit, self.lookahead, message.into())
                    .help("look for rules that can add symbols without lengthening the word")
            }
            _ if matches!(reason, Some(Reason::Regulation)) => {
                let notes = vec!["no derivation of the right length got past this place".into()];
                let message = "the regulation allows no derivation of this input".into();
                at(ErrorKind::Regulation, self.lookahead, message).explained(Vec::new(), notes, None)
            }
            Failure::Stopped(stop) => at(ErrorKind::Stopped, self.matched, stop.to_string()).caused_by(stop),
            Failure::EmptyStack(output, stack) => {
                at(ErrorKind::EmptyStack, self.matched, explain::empty_stack(definition, output, stack))
            }
            Failure::Conflict(one, other) => {
                let (one, other) = (definition.rule_name(one), definition.rule_name(other));
                let found = self.found(window);
                let message =
                    format!("conflict in the grammar: rules {one} and {other} both apply before {found}");
                at(ErrorKind::Conflict, self.lookahead, message)
                    .help("change their regulation or their first terminals, so that only one can apply")
            }
            Failure::Idle(limit) => {
                let message = format!("limit reached: {limit} steps in a row consumed no input");
                at(ErrorKind::Limit, self.lookahead, message)
                    .help("look for regulated rules that can repeat without reading a terminal")
            }
            Failure::Unexpected | Failure::Blocked => match self.bad_encoding(window) {
                Some(offset) => Error::not_utf8(window, offset),
                None => self.rejection(window, matches!(failure, Failure::Blocked)),
            },
        }
    }

    fn rejection(&mut self, window: &Window, blocked: bool) -> Error {
        let definition = &self.grammar.tables.grammar;
        let Lexeme { terminal, start, end } = self.lookahead;
        let expected = self.expected(window);
        let names: Vec<_> = expected.iter().map(|&terminal| definition.terminal_name(terminal)).collect();
        let mut message = format!("unexpected {}", self.found(window));
        if !names.is_empty() {
            message += &format!(", expected {}", listed(&names, "or"));
        }
        let mut notes: Vec<_> =
            self.forced.iter().map(|&rule| explain::already_applied(definition, rule)).collect();
        if let Some(top) = self.tracked_top().filter(|_| blocked) {
            let rules = self.grammar.tables.predictive().choice(top, terminal).map(|choice| &choice.rules);
            notes.extend(rules.into_iter().flatten().filter_map(|&rule| self.why_not(rule)));
        }
        let kind = match (terminal == definition.invalid_terminal(), notes.is_empty()) {
            (true, _) => ErrorKind::Lexical,
            (false, true) => ErrorKind::Syntax,
            (false, false) => ErrorKind::Regulation,
        };
        let unfinished = self.unfinished_token(window).filter(|_| kind == ErrorKind::Lexical);
        let help = match (&expected[..], &unfinished) {
            (_, Some(_)) => None,
            _ if kind == ErrorKind::Lexical => {
                Some("remove it, or add it to a terminal or to @Ignore".into())
            }
            ([TerminalId::END], _) => Some("remove this and what follows".into()),
            ([_], _) => Some(format!("{} may be missing here", names[0])),
            _ => None,
        };
        notes.extend(unfinished);
        Error::at(kind, window, start..end, message).explained(names, notes, help)
    }

    /// Why regulation does not allow the step that starts with `rule`, whose left side occurs.
    pub fn why_not(&mut self, rule: RuleId) -> Option<String> {
        let (definition, counts) = (&self.grammar.tables.grammar, self.form.counts());
        self.regulator.follow_failures(counts);
        Some(match self.regulator.obstacle(rule, counts)? {
            Obstacle::Guard(guard) => explain::failed_guard(definition, rule, guard),
            Obstacle::NotNextInProgram => {
                explain::not_next(definition, rule, &self.regulator.next_in_program(counts)?)
            }
        })
    }

    /// The terminals that could have come next: those that start a nonterminal which was on top
    /// before this lookahead, or that start what is left of the form.
    fn expected(&mut self, window: &Window) -> Vec<TerminalId> {
        if let Some(Refusal { reason: Reason::Expected(expected), .. }) = &self.refusal {
            return expected.clone();
        }
        let (definition, table) = (&self.grammar.tables.grammar, self.grammar.tables.predictive());
        let offset = window.offset + self.lookahead.start;
        let mut starting: Vec<_> = self.on_top_at.iter().map(|&at| at == offset).collect();
        for (address, _) in (0..).zip(&self.passed_at).filter(|&(_, &at)| at == offset) {
            let passed = self.grammar.program.symbols(address).filter_map(Symbol::nonterminal);
            passed.for_each(|symbol| starting[symbol] = true);
        }
        let mut last = Some(TerminalId::END);
        for symbol in self.symbols() {
            match symbol {
                Symbol::Terminal(terminal) => last = Some(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    starting[nonterminal] = true;
                    if table.empty[nonterminal] {
                        continue;
                    }
                    last = None;
                }
                Symbol::Action(_) => continue,
            }
            break;
        }
        let starting: Vec<_> = definition.nonterminal_ids().filter(|&symbol| starting[symbol]).collect();
        let starts =
            |symbol, terminal| table.choice(symbol, terminal).is_some_and(|choice| choice.consuming > 0);
        let counts = self.form.counts();
        let stuck = self.tracked_top().filter(|&top| self.regulator.deep(table, top, counts).is_none());
        // The end of input reads best at the end of the list.
        (definition.terminal_ids().skip(1).chain([TerminalId::END]))
            .filter(|&terminal| {
                last == Some(terminal) || starting.iter().any(|&symbol| starts(symbol, terminal))
            })
            .filter(|&terminal| terminal != self.lookahead.terminal)
            .collect::<Vec<_>>()
            .into_iter()
            .filter(|&terminal| stuck.is_none_or(|top| self.has_near_step(top, terminal)))
            .collect()
    }

    /// False only if rules of `top` predict `terminal` and regulation allows none of them.
    fn has_near_step(&mut self, top: NonterminalId, terminal: TerminalId) -> bool {
        self.grammar.tables.predictive().choice(top, terminal).is_none_or(|choice| {
            choice.rules.iter().any(|&rule| self.regulator.obstacle(rule, self.form.counts()).is_none())
        })
    }

    fn found(&self, window: &Window) -> String {
        let definition = &self.grammar.tables.grammar;
        let Lexeme { terminal, start, .. } = self.lookahead;
        match definition.terminals.get(terminal.index()).map(|terminal| &terminal.kind) {
            None => describe_character(window, start),
            Some(TerminalKind::Pattern(_)) => {
                let text = quoted_start(self.grammar.token(window, self.lookahead).text(), QUOTED_CHARACTERS);
                format!("{} {text}", definition.terminal_name(terminal))
            }
            Some(_) => definition.terminal_name(terminal),
        }
    }

    /// Where the scanner gave up on a token at `start`, rounded down to the start of a character.
    fn stuck_at(&self, window: &Window, start: usize) -> usize {
        let stuck_at = self.grammar.scanner.attempt(window.bytes, start).stuck_at;
        start + window.bytes[start..stuck_at].utf8_chunks().next().map_or(0, |chunk| chunk.valid().len())
    }

    /// Finds bytes that are not UTF-8 and that kept the scanner from a token. If they are inside a
    /// comment, its opening has been read as the one or two tokens at the error.
    fn bad_encoding(&self, window: &Window) -> Option<usize> {
        let is_lexical = self.lookahead.terminal == self.grammar.tables.grammar.invalid_terminal();
        [(self.matched, false), (self.lookahead, is_lexical)].into_iter().find_map(|(lexeme, is_lexical)| {
            let stuck_at = self.stuck_at(window, lexeme.start);
            let was_token = lexeme.end > lexeme.start && stuck_at > lexeme.end;
            let is_bad =
                stuck_at < window.bytes.len() && first_character(&window.bytes[stuck_at..]).is_none();
            (is_bad && (is_lexical || was_token)).then_some(stuck_at)
        })
    }

    fn unfinished_token(&self, window: &Window) -> Option<String> {
        let stuck_at = self.stuck_at(window, self.lookahead.start);
        if stuck_at == self.lookahead.start {
            None
        } else if stuck_at == window.bytes.len() {
            Some("a token starts here, but the input ends before it does".into())
        } else {
            let (character, position) = (describe_character(window, stuck_at), window.position(stuck_at));
            Some(format!("a token starts here, but cannot go on with the {character} at {position}"))
        }
    }
}

fn describe_character(window: &Window, at: usize) -> String {
    let character = first_character(&window.bytes[at..]).unwrap_or(char::REPLACEMENT_CHARACTER);
    let text = quoted(character.encode_utf8(&mut [0; 4]));
    match character_name(character) {
        Some(name) => format!("character {text} ({name})"),
        None => format!("character {text}"),
    }
}
