//! Which error to give, whichever machine failed. Its words come from the runtime of emitted parsers.
//! None of this costs anything before a failure.

use cfg5_portable::errors::expected::{KEPT_EXPECTED, MOST_EXPECTED};
use cfg5_portable::errors::messages;
use cfg5_portable::text::quoting::quoted;

use crate::input::decode::utf16_unit;
use crate::input::{Position, Window, first_character};
use crate::parsers::common::outcome::Failure;
use crate::parsers::errors::last_text::LastText;
use crate::parsers::regulation::explain;
use crate::results::error::{Error, ErrorKind};
use crate::results::runtime_grammar::RuntimeGrammar;
use crate::scanner::{Lexeme, Reach};
use crate::tables::text::{character_name, worded};
use crate::tables::{Bracket, Limit, Tables, TerminalId};

/// Where a machine failed.
pub(crate) struct Site<'a> {
    pub grammar: &'a RuntimeGrammar,
    pub window: &'a Window<'a>,
    pub matched: Lexeme,
    pub lookahead: Lexeme,
    /// Whether the lookahead is unfinished, so that only its start counts.
    pub starved: bool,
    /// The innermost bracket that is open.
    pub bracket: Option<(TerminalId, Position)>,
    /// From before the window.
    pub last_text: Option<LastText>,
}

/// What regulation had to do with a rejection.
#[derive(Default)]
pub(crate) struct Hindrance {
    pub notes: Vec<String>,
    /// From `@Explain`.
    pub explanation: Option<String>,
}

impl<'a> Site<'a> {
    pub fn between(
        grammar: &'a RuntimeGrammar,
        window: &'a Window,
        matched: Lexeme,
        lookahead: Lexeme,
    ) -> Self {
        Self { grammar, window, matched, lookahead, starved: false, bracket: None, last_text: None }
    }

    pub fn at(&self, kind: ErrorKind, lexeme: Lexeme, message: String) -> Error {
        Error::at(kind, self.window, lexeme.start..lexeme.end, message)
    }

    pub fn limit(&self, limit: Limit, help: Option<&str>) -> Error {
        let (limits, &Self { matched, lookahead, starved, .. }) = (&self.grammar.tables.grammar.limits, self);
        let place = match limit {
            _ if starved => Lexeme { end: lookahead.start, ..lookahead },
            Limit::Token => matched,
            _ => lookahead,
        };
        let error = self.at(ErrorKind::Limit, place, limits.message(limit));
        error.explained(Vec::new(), vec![limits.advice(limit)], help.map(String::from))
    }

    /// The error, unless it is a [`rejection`](Self::rejection), for which the machine must say more.
    pub fn fault(&self, failure: Failure) -> Option<Error> {
        let (definition, &Self { matched, lookahead, .. }) = (&self.grammar.tables.grammar, self);
        Some(match failure {
            Failure::Stopped(stop) => self.at(ErrorKind::Stopped, matched, stop.to_string()).caused_by(stop),
            Failure::EmptyStack(output, stack) => {
                self.at(ErrorKind::EmptyStack, matched, explain::empty_stack(definition, output, stack))
            }
            Failure::Conflict(one, other) => {
                let (one, other, found) =
                    (definition.rule_name(one), definition.rule_name(other), self.found(lookahead));
                let message = messages::conflict_message(one.as_bytes(), other.as_bytes(), &found);
                self.at(ErrorKind::Conflict, lookahead, worded(message))
                    .advising(&worded(messages::conflict_help()))
            }
            Failure::Idle(steps) => {
                let error = self.at(ErrorKind::Limit, lookahead, Limit::Idle.message(steps));
                let notes = vec![definition.limits.advice(Limit::Idle)];
                error.explained(Vec::new(), notes, Some(worded(messages::idle_help())))
            }
            Failure::Limit(limit) => self.limit(limit, None),
            Failure::TooManyWaiting => {
                let message = "limit reached: 2^30 events wait to be told".into();
                self.at(ErrorKind::Limit, lookahead, message)
                    .advising("parse the input in parts, or without a tree")
            }
            Failure::Differs(text) => {
                let message = messages::unexpected_message(&self.found(matched), &quoted(&text));
                self.at(ErrorKind::Syntax, matched, worded(message))
            }
            Failure::Unexpected | Failure::Blocked => return None,
        })
    }

    /// The lookahead is not one of `expected`. If that is just one terminal, `mends` says whether the parse
    /// would go on with it: to the lookahead, or for the end of input, to accept.
    pub fn rejection(
        &self,
        expected: &[TerminalId],
        Hindrance { mut notes, explanation }: Hindrance,
        mends: impl FnOnce(TerminalId) -> bool,
    ) -> Error {
        let (definition, &Self { matched, lookahead, .. }) = (&self.grammar.tables.grammar, self);
        let names: Vec<_> = expected.iter().map(|&terminal| definition.terminal_name(terminal)).collect();
        let is_lexical = lookahead.terminal == definition.invalid_terminal();
        let before = self.reach(matched.start, &|terminal| terminal == matched.terminal);
        let here = self.reach(lookahead.start, &|terminal| expected.contains(&terminal));
        // If a comment is at fault, its opening has been read as the one or two tokens at the error.
        let overshoots = |token: Lexeme, reach: &Reach| token.start < token.end && token.end < reach.stuck_at;
        let suspects = [
            (matched, &before, overshoots(matched, &before)),
            (lookahead, &here, is_lexical || overshoots(lookahead, &here)),
        ];
        let suspects = || {
            suspects
                .iter()
                .filter(|suspect| suspect.2)
                .map(|&(token, reach, _)| (token.start, reach.stuck_at))
        };
        if let Some((_, at)) = suspects().find(|&(_, stuck_at)| self.is_bad_encoding(stuck_at)) {
            return Error::not_utf8(self.window, at);
        }
        if let Some((name, closer)) = here.unclosed.as_ref().filter(|_| is_lexical) {
            let message = worded(messages::unclosed_message(name.as_bytes()));
            let help = worded(messages::unclosed_help(closer));
            return self.at(ErrorKind::Lexical, lookahead, message).explained(names, Vec::new(), Some(help));
        }
        let message = worded(messages::unexpected_message(&self.found(lookahead), &self.shortened(expected)));
        if let Some(explanation) = explanation.filter(|_| !is_lexical) {
            let notes = [message].into_iter().chain(self.last_text()).collect();
            return self.at(ErrorKind::Regulation, lookahead, explanation).explained(names, notes, None);
        }
        let kind = match (is_lexical, notes.is_empty()) {
            (true, _) => ErrorKind::Lexical,
            (false, true) => ErrorKind::Syntax,
            (false, false) => ErrorKind::Regulation,
        };
        let unfinished = self.unfinished_rival().or_else(|| {
            suspects().find_map(|(start, stuck_at)| self.unfinished_token(start, stuck_at, is_lexical))
        });
        let help = match *expected {
            _ if unfinished.is_some() => None,
            _ if is_lexical && self.is_at_utf16_mark() => Some(messages::utf16_help()),
            [only] if !is_lexical && mends(only) => Some(match only {
                TerminalId::END => messages::surplus_help(),
                _ => messages::missing_help(names[0].as_bytes()),
            }),
            _ => None,
        };
        notes.extend(self.reserved_word(expected));
        notes.extend(unfinished.or_else(|| self.open_bracket(expected)));
        notes.extend(self.last_text());
        self.at(kind, lookahead, message).explained(names, notes, help.map(worded))
    }

    /// For an error at the end of input, unless its own line shows that text.
    pub fn last_text(&self) -> Option<String> {
        if self.lookahead.terminal != TerminalId::END {
            return None;
        }
        let end = LastText::end(self.window, self.matched, self.lookahead);
        let LastText { line, text } = LastText::ending_at(self.window, end, self.last_text.clone())?;
        let is_earlier = line < self.window.position(self.lookahead.start).line;
        is_earlier.then(|| worded(messages::last_text_note(line as u64, text.as_bytes())))
    }

    /// If the lookahead is a keyword, and its text would otherwise have been a lexeme that can come.
    fn reserved_word(&self, expected: &[TerminalId]) -> Option<String> {
        let Tables { grammar, scanner, .. } = &self.grammar.tables;
        if grammar.is_contextual {
            return None;
        }
        let text = &self.window.bytes[self.lookahead.start..self.lookahead.end];
        let can_come =
            |terminal| expected.contains(&terminal) && grammar.terminals[terminal].kind.is_lexeme();
        let name = grammar.terminal_name(scanner.hidden_terminal(text, can_come)?);
        Some(worded(messages::reserved_note(text, name.as_bytes())))
    }

    /// A contextual scanner takes a shorter token where a longer one is never finished.
    fn unfinished_rival(&self) -> Option<String> {
        if !self.window.complete {
            return None;
        }
        let terminal = self.grammar.scanner.unfinished_rival(self.window.bytes, self.matched)?;
        let (name, place) =
            (&self.grammar.terminal_names[terminal], self.window.position(self.matched.start));
        Some(worded(messages::rival_note(place.place(), name.as_bytes())))
    }

    /// The names of `expected`; if they are many, of those that say most, and how many are left out.
    fn shortened(&self, expected: &[TerminalId]) -> Vec<u8> {
        let (definition, mut places) = (&self.grammar.tables.grammar, Vec::from_iter(0..expected.len()));
        if expected.len() > MOST_EXPECTED {
            places.sort_by_key(|&place| definition.rank(expected[place]));
            places.truncate(KEPT_EXPECTED);
            places.sort_unstable();
        }
        let mut names = Vec::from_iter(
            places.iter().map(|&place| definition.terminal_name(expected[place]).into_bytes()),
        );
        if places.len() < expected.len() {
            names.push(messages::more_phrase(expected.len() - places.len()));
        }
        let mut phrase = Vec::new();
        for (index, name) in names.iter().enumerate() {
            phrase.extend(messages::separator(index, names.len()));
            phrase.extend(name);
        }
        phrase
    }

    fn found(&self, token: Lexeme) -> Vec<u8> {
        let definition = &self.grammar.tables.grammar;
        let Some(terminal) = definition.terminals.get(token.terminal.index()) else {
            return describe_character(self.window, token.start);
        };
        let name = definition.terminal_name(token.terminal).into_bytes();
        if !terminal.kind.is_lexeme() {
            return name;
        }
        messages::lexeme_phrase(&name, &self.window.bytes[token.start..token.end])
    }

    /// With the place where the scanner gave up rounded down to the start of a character.
    fn reach(&self, start: usize, can_come: &dyn Fn(TerminalId) -> bool) -> Reach<'_> {
        let mut reach = self.grammar.scanner.reach(self.window.bytes, start, can_come);
        if !self.grammar.tables.grammar.is_bytes {
            let read = &self.window.bytes[start..reach.stuck_at];
            reach.stuck_at = start + read.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
        }
        reach
    }

    fn is_at_utf16_mark(&self) -> bool {
        self.window.offset + self.lookahead.start == 0 && utf16_unit(self.window.bytes).is_some()
    }

    fn is_bad_encoding(&self, at: usize) -> bool {
        let rest = &self.window.bytes[at..];
        !self.grammar.tables.grammar.is_bytes && !rest.is_empty() && first_character(rest).is_none()
    }

    fn unfinished_token(&self, start: usize, stuck_at: usize, is_lexical: bool) -> Option<String> {
        let is_here = start == self.lookahead.start;
        if stuck_at == start {
            None
        } else if stuck_at == self.window.bytes.len() {
            Some(worded(messages::cut_short_note(self.window.position(start).place(), is_here)))
        } else {
            let (character, position) =
                (describe_character(self.window, stuck_at), self.window.position(stuck_at));
            (is_here && is_lexical).then(|| worded(messages::stuck_note(&character, position.place())))
        }
    }

    /// Said only if leaving the bracket open may be the mistake.
    fn open_bracket(&self, expected: &[TerminalId]) -> Option<String> {
        let ((opener, position), lookahead) = (self.bracket?, self.lookahead);
        let closes =
            |terminal: &TerminalId| self.grammar.brackets.get(terminal.index()) == Some(&Bracket::Closing);
        let is_apart =
            closes(&lookahead.terminal) || position.line < self.window.position(lookahead.start).line;
        (lookahead.terminal == TerminalId::END || is_apart && expected.iter().any(closes)).then(|| {
            worded(messages::bracket_note(self.grammar.terminal_names[opener].as_bytes(), position.place()))
        })
    }
}

fn describe_character(window: &Window, at: usize) -> Vec<u8> {
    let Some(character) = first_character(&window.bytes[at..]) else {
        return messages::byte_phrase(window.bytes.get(at).copied().unwrap_or_default());
    };
    let name = character_name(character).unwrap_or_default();
    messages::character_phrase(&window.bytes[at..at + character.len_utf8()], name.as_bytes())
}
